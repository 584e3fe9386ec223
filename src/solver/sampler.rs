//! Random feasible portfolios, for first populations and for the random search.

use std::rc::Rc;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::genes::Genes;
use super::repair::Draft;
use crate::model::Model;
use crate::problem::Portfolio;
use crate::seed::Rng;
use crate::work::Stop;

/// Fewer trials than this fill a budget too roughly.
const FEWEST_TRIALS: u64 = 16;

pub struct Sampler<'a> {
    model: &'a Model,
    genes: Option<Rc<Genes>>,
    /// What every portfolio starts from.
    least: Portfolio,
    /// The free ways, shuffled anew for each portfolio.
    order: Vec<usize>,
    /// When funding can hurt, full portfolios are not the only good ones.
    more_is_better: bool,
    /// How many projects are tried together, as one evaluation.
    batch: usize,
    /// The most evaluations that one portfolio may take.
    allowed: u64,
}

impl<'a> Sampler<'a> {
    /// A portfolio takes about one evaluation for each project. Where that is more than `trials`,
    /// projects are tried several at a time.
    pub fn new(model: &'a Model, trials: u64) -> Self {
        let order: Vec<usize> = model.free.funded().collect();
        let never_hurts = |&project: &usize| model.gains(project).iter().all(|&gain| gain >= 0);
        let trials = trials.max(FEWEST_TRIALS);
        let genes = Genes::of(model).map(Rc::new);
        let projects = genes.as_ref().map_or(order.len(), |genes| genes.list.len());
        Self {
            model,
            least: (genes.as_ref()).map_or(model.forced.clone(), |genes| genes.least(model)),
            genes,
            more_is_better: order.iter().all(never_hurts),
            batch: (projects as u64).div_ceil(trials).max(1) as usize,
            // As much again for the repair.
            allowed: trials.saturating_mul(2),
            order,
        }
    }

    /// Funds projects in a random order: first until the rules hold, then while they do. The result
    /// is infeasible where that fails.
    pub fn draw(&mut self, rng: &mut Rng, stop: &mut Stop) -> Draft<'a> {
        let order = &mut self.order;
        order.shuffle(rng);
        let mut draft = Draft::new(self.model, self.least.clone());
        draft.genes = self.genes.clone();
        draft.limit(self.allowed, stop);
        if self.batch > 1 {
            draft.repair_in_batches(order, self.batch);
        }
        draft.repair(order);
        let one_way_each = self.genes.as_ref().map(|genes| genes.first_of_each(order));
        let order = one_way_each.as_ref().unwrap_or(order);
        let offered = if self.more_is_better {
            order.len()
        } else {
            rng.random_range(0..=order.len() as u32) as usize
        };
        draft.fill(&order[..offered], self.batch);
        stop.spend(draft.evaluations);
        draft
    }
}
