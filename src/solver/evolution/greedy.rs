//! `repair: greedy`. An infeasible child drops its projects of least benefit for the money until it
//! fits (Zitzler and Thiele 1999). Where a rule asks for more, it then adds those of most benefit.

use std::rc::Rc;

use super::population::Individuals;
use super::weights::share_scales;
use crate::model::Model;
use crate::solver::genes::Genes;
use crate::solver::repair::Draft;
use crate::work::Stop;

pub struct GreedyRepair<'a> {
    /// The free projects, by rising benefit for the money.
    order: Vec<usize>,
    draft: Draft<'a>,
}

impl<'a> GreedyRepair<'a> {
    pub fn new(model: &'a Model) -> Self {
        let scales = share_scales(model);
        let ratios: Vec<f64> = (0..model.variables)
            .map(|project| best_ratio(model, &scales, project))
            .collect();
        let mut order: Vec<usize> = model.free.funded().collect();
        order.sort_by(|&a, &b| ratios[a].total_cmp(&ratios[b]));
        let mut draft = Draft::new(model, model.forced.clone());
        draft.genes = Genes::of(model).map(Rc::new);
        Self { order, draft }
    }

    /// Repairs the individual in `slot` as far as single flips can. Returns whether it changed.
    #[inline(never)]
    pub fn apply(&mut self, individuals: &mut Individuals, slot: u32, stop: &mut Stop) -> bool {
        let draft = &mut self.draft;
        draft.resume(individuals.genes(slot), individuals.sums(slot));
        draft.limit(u64::MAX, stop);
        let mut has_changed = false;
        while draft.violation > 0.0 {
            let before = draft.violation;
            flip_in_turn(draft, self.order.iter(), true);
            flip_in_turn(draft, self.order.iter().rev(), false);
            if draft.violation == before {
                break;
            }
            has_changed = true;
        }
        stop.spend(draft.evaluations);
        individuals.store(slot, draft);
        has_changed
    }
}

/// Flips the funded projects, or the others, wherever that lessens the violation.
fn flip_in_turn<'a>(draft: &mut Draft, order: impl Iterator<Item = &'a usize>, funded: bool) {
    for &project in order {
        if draft.violation == 0.0 {
            return;
        }
        if draft.portfolio.has(project) == funded && draft.may_mend_a_row(project) {
            draft.lessens_violation(&[project]);
        }
    }
}

/// A project's largest share of any objective, over its cost. One that is free costs the least unit.
fn best_ratio(model: &Model, scales: &[f64], project: usize) -> f64 {
    let gains = model.gains(project).iter().zip(scales);
    let shares = gains.map(|(&gain, scale)| gain as f64 * scale);
    shares.fold(f64::NEG_INFINITY, f64::max) / model.costs[project].max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Portfolio, sample};

    #[test]
    fn the_worst_ratios_go_first_and_each_trial_is_counted() {
        // Costs and two benefits. The best ratios are 4, 1, 3 and 2, and both totals are 140.
        let rows = [[10, 40, 10], [20, 20, 20], [20, 20, 60], [30, 60, 50]];
        let (problem, alpha) = sample::knapsack(&rows, 35);
        let model = Model::new(&problem, alpha);
        let mut individuals = Individuals::new(&model, 1);
        individuals.store(0, &Draft::new(&model, Portfolio::of(4, 0..4)));

        let mut stop = Stop::default();
        assert!(GreedyRepair::new(&model).apply(&mut individuals, 0, &mut stop));
        assert_eq!(individuals.genes(0), Portfolio::of(4, [0, 2]).0);
        assert_eq!(individuals.violation(0), 0.0);
        assert_eq!(stop.spent(), 2);
    }
}
