//! Building feasible portfolios greedily.

use std::rc::Rc;

use super::genes::Genes;
use crate::model::Model;
use crate::problem::Portfolio;
use crate::work::Stop;

/// How many projects take part in the paired flips that get a stuck repair going again.
const PAIR_CANDIDATES: usize = 40;

/// Up to this many rows, looking at all of them is quicker than keeping track of the broken ones.
const FEW_ROWS: usize = 32;

/// The clock is read once in so many trials.
const TRIALS_PER_LOOK: u64 = 256;

/// A portfolio under construction, with its sums, its violation and the evaluations spent on it.
pub struct Draft<'a> {
    model: &'a Model,
    pub portfolio: Portfolio,
    pub sums: Vec<i64>,
    pub violation: f64,
    pub evaluations: u64,
    /// Once it has had so many evaluations, or `stop` interrupts, every attempt fails untried.
    allowed: u64,
    stop: Option<Stop>,
    /// Where there are many rows: the broken ones, in order.
    broken: Option<Vec<usize>>,
    /// With these, a way takes the place of its project's other way.
    pub genes: Option<Rc<Genes>>,
    /// The flips of the attempt in hand.
    trail: Vec<usize>,
}

impl<'a> Draft<'a> {
    pub fn new(model: &'a Model, portfolio: Portfolio) -> Self {
        let sums = model.sums(&portfolio.0);
        let mut draft = Self {
            model,
            violation: model.violation(&portfolio.0, &sums),
            portfolio,
            sums,
            evaluations: 1,
            allowed: u64::MAX,
            stop: None,
            broken: None,
            genes: None,
            trail: Vec::new(),
        };
        if model.rows.len() > FEW_ROWS {
            draft.broken = Some(Vec::new());
            draft.review_rows(0..model.rows.len());
        }
        draft
    }

    /// Allows `most` evaluations in all, and no more than `stop` does. The caller spends them.
    pub fn limit(&mut self, most: u64, stop: &Stop) {
        self.allowed = most.min(stop.left());
        self.stop = Some(stop.clone());
    }

    #[inline]
    fn must_stop(&self) -> bool {
        let is_interrupted = |stop: &Stop| stop.interruption().is_some();
        let looks = self.evaluations.is_multiple_of(TRIALS_PER_LOOK);
        self.evaluations >= self.allowed
            || (looks && self.stop.as_ref().is_some_and(is_interrupted))
    }

    /// Starts again from a portfolio that has been evaluated already.
    pub fn resume(&mut self, portfolio: &[u64], sums: &[i64]) {
        self.portfolio.0.copy_from_slice(portfolio);
        self.sums.copy_from_slice(sums);
        self.review_rows(0..self.model.rows.len());
        self.violation = self.measure_violation();
        self.evaluations = 0;
    }

    /// One pass of repair, which flips `batch` projects at a time.
    pub fn repair_in_batches(&mut self, order: &[usize], batch: usize) {
        for flips in order.chunks(batch) {
            if self.violation == 0.0 {
                break;
            }
            // Ways are many, and few of them bear on a broken rule.
            if self.genes.is_none() || flips.iter().any(|&way| self.may_mend_a_row(way)) {
                self.lessens_violation(flips);
            }
        }
    }

    /// Flips projects, the earliest in `order` first, until no rule is broken or nothing helps.
    pub fn repair(&mut self, order: &[usize]) {
        while self.violation > 0.0 {
            let helped = self.repair_singly(order) || self.repair_by_a_pair(order);
            if !helped {
                break;
            }
        }
        debug_assert!(self.is_consistent());
    }

    /// One pass of single flips. Returns whether any helped.
    fn repair_singly(&mut self, order: &[usize]) -> bool {
        let before = self.violation;
        self.repair_in_batches(order, 1);
        self.violation < before
    }

    /// Makes the first pair of flips that helps, if there is one.
    fn repair_by_a_pair(&mut self, order: &[usize]) -> bool {
        for (rank, &second) in order.iter().enumerate().take(PAIR_CANDIDATES) {
            for &first in &order[..rank] {
                if self.lessens_violation(&[first, second]) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether a flip could bring a broken row nearer to its range. This takes no evaluation.
    #[inline]
    pub fn may_mend_a_row(&self, way: usize) -> bool {
        let may_mend = |way: usize| self.may_mend_a_row_alone(way);
        may_mend(way) || self.partner(way).is_some_and(may_mend)
    }

    #[inline]
    fn may_mend_a_row_alone(&self, project: usize) -> bool {
        let model = self.model;
        let row_sums = &self.sums[model.row_lanes()];
        let is_funded = self.portfolio.has(project);
        for entry in model.entries(project) {
            let row = &model.rows[entry.row];
            let sum = row_sums[entry.row];
            let lowers = (entry.coefficient > 0) == is_funded;
            if (lowers && sum > row.most) || (!lowers && sum < row.least) {
                return true;
            }
        }
        !model.interactions_of(project).is_empty()
    }

    /// Makes the flips if they lessen the violation.
    pub fn lessens_violation(&mut self, flips: &[usize]) -> bool {
        self.attempt(flips, |draft, violation| violation < draft.violation)
    }

    /// Funds the projects in turn, `batch` at a time, where that breaks no rule further.
    pub fn fill(&mut self, order: &[usize], batch: usize) {
        let mut unfunded = order.to_vec();
        unfunded.retain(|&project| !self.portfolio.has(project));
        for flips in unfunded.chunks(batch) {
            self.attempt(flips, |draft, violation| violation <= draft.violation);
        }
        debug_assert!(self.is_consistent());
    }

    /// Makes the flips, and undoes them unless `accept` agrees. It is shown the changed draft,
    /// which still has its old violation, and the new violation.
    #[inline]
    pub fn attempt(&mut self, flips: &[usize], accept: impl Fn(&Self, f64) -> bool) -> bool {
        if self.must_stop() {
            return false;
        }
        self.evaluations += 1;
        let has_trail = self.flip_with_partners(flips);
        let violation = self.measure_violation();
        let is_accepted = accept(self, violation);
        if is_accepted {
            self.violation = violation;
        } else if has_trail {
            let trail = std::mem::take(&mut self.trail);
            self.flip_all(&trail);
            self.trail = trail;
        } else {
            self.flip_all(flips);
        }
        is_accepted
    }

    /// Returns whether there are genes. The trail then holds all that was flipped.
    #[inline(always)]
    fn flip_with_partners(&mut self, flips: &[usize]) -> bool {
        if self.genes.is_none() {
            self.flip_all(flips);
            return false;
        }
        self.trail.clear();
        for &way in flips {
            for flipped in self.partner(way).into_iter().chain([way]) {
                self.flip_all(&[flipped]);
                self.trail.push(flipped);
            }
        }
        true
    }

    fn partner(&self, way: usize) -> Option<usize> {
        self.genes.as_ref()?.partner(way, &self.portfolio)
    }

    #[inline(always)]
    fn flip_all(&mut self, projects: &[usize]) {
        for &project in projects {
            self.model
                .flip(&mut self.portfolio, &mut self.sums, project);
            if self.broken.is_some() {
                self.review_rows_of(project);
            }
        }
    }

    /// Looks again at the rows that a flip of `project` can have changed.
    fn review_rows_of(&mut self, project: usize) {
        let model = self.model;
        let interactions = model.interactions_of(project).iter();
        let terms = interactions.map(|interaction| model.variables + interaction);
        for term in terms.chain([project]) {
            self.review_rows(model.entries(term).iter().map(|entry| entry.row));
        }
    }

    fn review_rows(&mut self, rows: impl Iterator<Item = usize>) {
        let Some(broken) = &mut self.broken else {
            return;
        };
        let row_sums = &self.sums[self.model.row_lanes()];
        for row in rows {
            let is_broken = self.model.rows[row].excess(row_sums[row]) > 0;
            match (broken.binary_search(&row), is_broken) {
                (Ok(place), false) => _ = broken.remove(place),
                (Err(place), true) => broken.insert(place, row),
                _ => {}
            }
        }
    }

    /// [`Model::violation`] to the last bit, without a look at rows that are known to hold.
    #[inline(always)]
    fn measure_violation(&self) -> f64 {
        let model = self.model;
        let Some(broken) = &self.broken else {
            return model.violation(&self.portfolio.0, &self.sums);
        };
        let row_sums = &self.sums[model.row_lanes()];
        let mut violation = 0.0;
        for &row in broken {
            violation += model.rows[row].violation(row_sums[row]);
        }
        if violation == 0.0 && !model.fits_oversized(&self.portfolio.0, &self.sums) {
            return f64::MIN_POSITIVE;
        }
        violation
    }

    /// Whether the running sums and violation are what an evaluation from scratch gives.
    fn is_consistent(&self) -> bool {
        let sums = self.model.sums(&self.portfolio.0);
        sums == self.sums && self.violation == self.model.violation(&self.portfolio.0, &sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::sample;
    use crate::problem::sample::with_many_short_rules;

    #[test]
    fn tracking_broken_rows_builds_what_looking_at_all_rows_does() {
        for seed in 0..40 {
            let (problem, alpha) = with_many_short_rules(seed);
            let model = Model::new(&problem, alpha);
            let order: Vec<usize> = model.free.funded().collect();
            let start = Portfolio::of(model.variables, (0..model.variables).step_by(2));
            let mut tracking = Draft::new(&model, start.clone());
            let mut plain = Draft::new(&model, start);
            assert!(plain.broken.take().is_some());
            for draft in [&mut tracking, &mut plain] {
                draft.repair(&order);
                draft.fill(&order, 1);
            }
            assert_eq!(tracking.portfolio, plain.portfolio);
            assert_eq!(tracking.violation, plain.violation);
        }
    }

    #[test]
    fn an_interruption_ends_a_long_fill() {
        let (problem, alpha) = sample::knapsack(&[[1, 1, 1]; 1000], 900);
        let model = Model::new(&problem, alpha);
        let stop = Stop::default();
        let mut draft = Draft::new(&model, model.forced.clone());
        draft.limit(u64::MAX, &stop);
        stop.cancel();
        draft.fill(&model.free.funded().collect::<Vec<_>>(), 1);
        assert_eq!(draft.evaluations, TRIALS_PER_LOOK);
    }

    #[test]
    fn a_flip_that_may_mend_no_row_lessens_no_violation() {
        let mut ruled_out = 0;
        for seed in 0..200 {
            let (problem, alpha) = sample::problem(seed, 30);
            let model = Model::new(&problem, alpha);
            let start = Portfolio::of(model.variables, (0..model.variables).step_by(2));
            let mut draft = Draft::new(&model, start);
            for project in 0..model.variables {
                if draft.violation > f64::MIN_POSITIVE && !draft.may_mend_a_row(project) {
                    assert!(!draft.lessens_violation(&[project]));
                    ruled_out += 1;
                }
            }
        }
        assert!(ruled_out > 100);
    }
}
