//! The best portfolios met so far: one for each vector of midpoints, the cheaper on a tie.

use super::repair::Draft;
use crate::model::Model;
use crate::pareto::Archive;
use crate::problem::Portfolio;
use crate::work::Stop;

/// How many dearer twins a project may replace. It keeps the swaps linear in the projects.
const NEAREST_TWINS: usize = 32;

/// Large fronts of large tables try fewer twins, so that all swaps take a fraction of a second.
const MOST_SWAPS: usize = 10_000_000;

/// One saving seldom opens the way to another, so later passes are rare.
const MOST_PASSES: usize = 8;

pub struct Front<'a> {
    model: &'a Model,
    pub archive: Archive<Portfolio>,
}

impl<'a> Front<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            archive: Archive::new(model.objectives),
        }
    }

    /// An empty front of the same model.
    pub fn emptied(&self) -> Self {
        Self::new(self.model)
    }

    /// Each objective's largest magnitude on the front, and at least one step.
    pub fn magnitudes(&self) -> Vec<f64> {
        let mut magnitudes = vec![1.0_f64; self.model.objectives];
        for (point, _) in self.archive.iter() {
            for (magnitude, value) in magnitudes.iter_mut().zip(point) {
                *magnitude = magnitude.max(value.abs() as f64);
            }
        }
        magnitudes
    }

    /// Keeps a feasible portfolio, whose objectives are `point`, unless a member is better.
    pub fn offer(&mut self, point: &[i64], portfolio: &Portfolio) {
        let Some(slot) = self.archive.covering(point) else {
            debug_assert!(self.model.sums(&portfolio.0).starts_with(point));
            self.archive.insert(point, portfolio.clone());
            return;
        };
        if self.archive.point(slot) == point
            && let Some(member) = self.archive.item_mut(slot)
            && self.model.prefers(portfolio, member)
        {
            member.clone_from(portfolio);
        }
    }

    pub fn evaluate_and_offer(&mut self, portfolio: &Portfolio) {
        self.offer_if_feasible(portfolio, &self.model.sums(&portfolio.0));
    }

    pub fn offer_if_feasible(&mut self, portfolio: &Portfolio, sums: &[i64]) {
        if self.model.violation(&portfolio.0, sums) == 0.0 {
            self.offer(&sums[..self.model.objectives], portfolio);
        }
    }

    /// The members, each made as cheap as simple changes can make it.
    pub fn into_portfolios(self) -> Vec<Portfolio> {
        let members = self.archive.into_items().collect();
        cheapened(self.model, members, &Stop::default())
    }
}

/// Makes each feasible portfolio as cheap as simple changes can, until `stop` interrupts.
pub fn cheapened(model: &Model, mut portfolios: Vec<Portfolio>, stop: &Stop) -> Vec<Portfolio> {
    let affordable = MOST_SWAPS / (portfolios.len() * model.variables).max(1);
    let changes = neutral_changes(model, affordable.clamp(1, NEAREST_TWINS));
    for portfolio in &mut portfolios {
        if changes.is_empty() || stop.interruption().is_some() {
            break;
        }
        cheapen(model, portfolio, &changes);
    }
    portfolios
}

/// Flips that leave the objectives as they are. A search has no reason to visit them.
enum NeutralChange {
    /// A project that adds nothing.
    Flip([usize; 1]),
    /// A project and a dearer twin, which adds the same.
    Swap([usize; 2]),
}

impl NeutralChange {
    fn flips(&self) -> &[usize] {
        match self {
            Self::Flip(project) => project,
            Self::Swap(twins) => twins,
        }
    }

    fn saves_money(&self, model: &Model, portfolio: &Portfolio) -> bool {
        match *self {
            Self::Flip([project]) if portfolio.has(project) => model.costs[project] > 0,
            Self::Flip([project]) => model.costs[project] < 0,
            Self::Swap([cheaper, dearer]) => portfolio.has(dearer) && !portfolio.has(cheaper),
        }
    }
}

fn neutral_changes(model: &Model, nearest_twins: usize) -> Vec<NeutralChange> {
    let mut projects: Vec<usize> = model.free.funded().collect();
    projects.sort_by_key(|&project| (model.gains(project), model.costs[project]));
    let mut changes = Vec::new();
    for twins in projects.chunk_by(|&a, &b| model.gains(a) == model.gains(b)) {
        let add_nothing = model.gains(twins[0]).iter().all(|&gain| gain == 0);
        for &project in twins {
            if add_nothing {
                changes.push(NeutralChange::Flip([project]));
                // A crowd of these are prerequisites, and none can stand in for another.
                if twins.len() > NEAREST_TWINS {
                    continue;
                }
            }
            let no_dearer =
                twins.partition_point(|&twin| model.costs[twin] <= model.costs[project]);
            for &twin in twins[no_dearer..].iter().take(nearest_twins) {
                changes.push(NeutralChange::Swap([project, twin]));
            }
        }
    }
    changes
}

/// Makes the changes that save money and break no rule, pass after pass.
fn cheapen(model: &Model, cheapest: &mut Portfolio, changes: &[NeutralChange]) {
    let mut draft = Draft::new(model, cheapest.clone());
    let point = draft.sums[..model.objectives].to_vec();
    for _ in 0..MOST_PASSES {
        let mut improved = false;
        for change in changes {
            // Only an interaction can change the objectives after all, or undo the saving.
            let is_better = |changed: &Draft, violation: f64| {
                violation == 0.0
                    && changed.sums.starts_with(&point)
                    && (model.triggers.is_empty() || model.prefers(&changed.portfolio, cheapest))
            };
            if change.saves_money(model, cheapest) && draft.attempt(change.flips(), is_better) {
                cheapest.clone_from(&draft.portfolio);
                improved = true;
            }
        }
        if !improved {
            break;
        }
    }
}
