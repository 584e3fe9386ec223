//! Checks in integers the sets of flips that seem to reach a target, and keeps the best.

use super::flips::Flips;
use super::{Completion, MOST_LANES, Scope};
use crate::model::Model;
use crate::pareto::{Points, covers};
use crate::problem::Portfolio;
use crate::solver::exact::nadirs::MOST_OBJECTIVES;
use crate::solver::exact::worker::{Finds, Worker};

/// For this many ticks a pass also looks at ties, so that the cheaper portfolio is kept.
const TIME_FOR_TIES: u64 = 50_000;

pub struct Collector<'a> {
    scope: &'a Scope<'a>,
    flips: &'a Flips,
    model: &'a Model,
    /// The targets, as heights above the lowest.
    targets: Points<i64>,
    start: Portfolio,
    /// The best choices, by their objectives in the program.
    best: Finds,
    depth: f64,
    /// Whether a find has made a part of the depth needless.
    has_lowered_the_depth: bool,
    pub ticks: u64,
    allowed: u64,
    is_given_up: bool,
}

impl<'a> Collector<'a> {
    pub fn new(
        scope: &'a Scope,
        flips: &'a Flips,
        depth: f64,
        allowed: u64,
        model: &'a Model,
    ) -> Self {
        Self {
            scope,
            flips,
            model,
            targets: scope
                .targets
                .map(|objective, height| height - flips.floor[objective]),
            start: scope.program.portfolio(|variable| flips.start[variable]),
            best: Finds::new(scope.program.objectives),
            depth,
            has_lowered_the_depth: false,
            ticks: 300,
            allowed,
            is_given_up: false,
        }
    }

    /// Whether `more` ticks would be too many. Once that is so, the pass is incomplete.
    #[inline]
    pub fn is_used_up(&mut self, more: u64) -> bool {
        let handing_over = self.best.len() * Worker::cost_of_an_offer(self.model);
        self.is_given_up |= self.ticks + more + handing_over as u64 > self.allowed;
        self.is_given_up
    }

    pub fn completion(&self) -> Completion {
        if self.is_given_up {
            Completion::Incomplete
        } else if self.has_lowered_the_depth {
            Completion::Unbeatable
        } else {
            Completion::Complete
        }
    }

    /// The slacks at the start, raised by more than adding flips to them as floats can lose.
    pub fn generous_slacks(&self) -> Vec<f64> {
        let program = self.scope.program;
        let generous = |(&slack, &row): (&i64, &usize)| {
            let magnitude = program.largest(row) as f64 * program.rows[row].len() as f64;
            if magnitude < (1_u64 << (f64::MANTISSA_DIGITS - 1)) as f64 {
                return slack as f64;
            }
            let span = program.span(row);
            let roundings = (program.variables() + 2) as f64;
            slack as f64 + roundings * f64::EPSILON * (span.highest - span.lowest) as f64
        };
        self.flips
            .slacks
            .iter()
            .zip(&self.flips.lanes)
            .map(generous)
            .collect()
    }

    /// Looks at a set of flips whose lanes are at most `heights`. Returns the depth that it saves.
    #[inline(never)]
    pub fn examine(&mut self, heights: &[f64], path: impl Iterator<Item = usize> + Clone) -> f64 {
        let mut slacks = [0; MOST_LANES];
        let objectives = self.targets.dimension();
        for (slack, &height) in slacks.iter_mut().zip(&heights[..objectives]) {
            *slack = height as i64;
        }
        if !self.reaches_a_target(&slacks) {
            return 0.0;
        }
        let slacks = &mut slacks[..self.flips.lanes.len()];
        slacks.copy_from_slice(&self.flips.slacks);
        for flip in path.clone() {
            for (slack, change) in slacks.iter_mut().zip(self.flips.changes(flip)) {
                *slack += change;
            }
        }
        self.ticks += 50;
        self.examine_exactly(slacks, path)
    }

    /// The same for a set whose lanes are exactly `slacks`.
    #[inline(never)]
    pub fn examine_exactly(&mut self, slacks: &[i64], path: impl Iterator<Item = usize>) -> f64 {
        let is_feasible = slacks.iter().all(|&slack| slack >= 0);
        if !is_feasible || self.is_used_up(0) || !self.reaches_a_target(slacks) {
            return 0.0;
        }
        let program = self.scope.program;
        let mut point = [0; MOST_OBJECTIVES];
        let point = &mut point[..program.objectives];
        for (row, value) in point.iter_mut().enumerate() {
            *value = program.constants[row] + self.flips.floor[row] + slacks[row];
        }
        self.ticks += 50;
        let wants_ties = self.ticks < TIME_FOR_TIES;
        let rival = self.best.covering(point);
        if rival.is_some_and(|slot| !wants_ties || self.best.point(slot) != point) {
            return self.lower_depth(wants_ties);
        }

        let mut portfolio = self.start.clone();
        for entry in path.flat_map(|flip| &self.flips.variables[flip]) {
            if let Some(project) = program.project(entry.index) {
                portfolio.flip(project);
            }
        }
        self.ticks += 200 + self.model.variables as u64 / 4;
        if program.is_trusted || self.is_feasible(&portfolio) {
            self.keep(point, portfolio, rival);
        }
        self.lower_depth(wants_ties)
    }

    /// Of two portfolios that tie, the cheaper stays.
    fn keep(&mut self, point: &[i64], portfolio: Portfolio, rival: Option<usize>) {
        let Some(slot) = rival else {
            return self.best.insert(point, portfolio);
        };
        if let Some(kept) = self.best.item_mut(slot)
            && self.model.prefers(&portfolio, kept)
        {
            *kept = portfolio;
        }
    }

    fn reaches_a_target(&mut self, heights: &[i64]) -> bool {
        let reached = self
            .targets
            .iter()
            .position(|target| covers(heights, target));
        self.ticks += 10 + 2 * reached.unwrap_or(self.targets.len()) as u64;
        reached.is_some()
    }

    fn is_feasible(&mut self, portfolio: &Portfolio) -> bool {
        let sums = self.model.sums(&portfolio.0);
        self.ticks += Worker::cost_of_an_offer(self.model) as u64;
        self.model.violation(&portfolio.0, &sums) == 0.0
    }

    /// With one objective, only what beats the best find is of use. Returns the depth saved.
    fn lower_depth(&mut self, wants_ties: bool) -> f64 {
        let Scope {
            program,
            relaxation,
            ..
        } = self.scope;
        if program.objectives > 1 || self.best.slots() == 0 {
            return 0.0;
        }
        let best = self.best.point(self.best.slots() - 1)[0];
        let height = best - program.constants[0] + i64::from(!wants_ties);
        let slack = relaxation.slack(&[height]);
        let saved = (self.depth - slack).max(0.0);
        self.has_lowered_the_depth |= saved > 0.0;
        self.depth -= saved;
        saved
    }

    pub fn hand_over(self, worker: &mut Worker) {
        worker.meter.charge(self.ticks as usize);
        for (_, portfolio) in self.best.iter() {
            worker.offer(portfolio);
        }
    }
}
