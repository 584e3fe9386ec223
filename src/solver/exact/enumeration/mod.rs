//! Finds every choice that reaches a target and loses at most a given *depth* of a dual bound.
//!
//! Rules over few variables tie them into *blocks*, whose feasible fillings are listed first. A
//! *flip* swaps a block's best filling for another, and most blocks are one project. The other
//! rows, which link the blocks, ride along as *lanes* while sets of flips are tried.

mod blocks;
mod census;
mod collector;
mod fillings;
mod flips;
mod merge;
mod table;
mod tail;
mod walk;

use self::census::Census;
use self::collector::Collector;
use self::flips::Flips;
use self::merge::merge;
use self::tail::TailPlan;
use self::walk::walk;
use super::worker::Worker;
use crate::lp::{Program, Relaxation};
use crate::pareto::Points;
use crate::work::{Device, Meter};

const MOST_LANES: usize = 32;

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub program: &'a Program,
    pub relaxation: &'a Relaxation,
    pub targets: &'a Points<i64>,
}

/// An enumeration that is ready to run.
pub struct Pass<'a> {
    scope: &'a Scope<'a>,
    depth: f64,
    flips: Flips,
    census: Census,
    /// About how many sets of flips fit into the depth.
    sets: f64,
    tail: TailPlan,
}

/// Why there are no flips to try.
pub enum EarlyEnd {
    NothingFits,
    /// Listing the blocks' fillings took more than was allowed.
    TooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Walk,
    /// Only where [`Pass::merging_cost`] is known.
    Merge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Incomplete,
    Complete,
    /// With one objective: complete, and it found a choice that nothing deeper can beat.
    Unbeatable,
}

impl<'a> Pass<'a> {
    /// Lists the flips, unless that takes more ticks than are `allowed`.
    pub fn prepare(
        scope: &'a Scope,
        depth: f64,
        allowed: u64,
        meter: &Meter,
    ) -> Result<Self, EarlyEnd> {
        let allowed = allowed.min(meter.ticks_left());
        let flips = Flips::new(scope, scope.relaxation.generous(depth), allowed, meter)?;
        let census = Census::new(&flips);
        meter.charge(200 + 20 * flips.losses.len());
        Ok(Self {
            scope,
            depth,
            sets: census.total(),
            census,
            tail: TailPlan::new(&flips),
            flips,
        })
    }

    pub fn depth(&self) -> f64 {
        self.depth
    }

    /// About how many ticks a walk takes.
    pub fn walking_cost(&self) -> f64 {
        self.tail.walking_cost(self.sets)
    }

    /// About how many ticks a merge takes, if it can be used.
    pub fn merging_cost(&self) -> Option<f64> {
        let has_few_lanes = self.flips.lanes.len() <= merge::MOST_LANES && Device::Merge.is_on();
        (has_few_lanes && self.scope.program.is_trusted).then(|| merge::cost(&self.flips))
    }

    /// Makes the pass shallower, until a walk takes about `most` ticks.
    pub fn limit_walking_cost(&mut self, most: f64) {
        while self.sets > 1.0 && self.walking_cost() > most {
            self.sets *= (most / self.walking_cost()).clamp(1e-3, 0.7);
        }
        let loss = self
            .scope
            .relaxation
            .generous(self.census.loss_for(self.sets));
        let excess = (self.flips.left - loss).max(0.0);
        self.flips.left -= excess;
        self.depth -= excess;
    }

    /// Offers `worker` the best choices within the depth, unless that takes more than is `allowed`.
    pub fn run(&self, method: Method, allowed: u64, worker: &mut Worker) -> Completion {
        let allowed = allowed.min(worker.meter.ticks_left());
        let flips = &self.flips;
        let tail = self.tail.for_sets(self.sets, allowed);
        let mut collector = Collector::new(self.scope, flips, self.depth, allowed, worker.model);
        match (method, flips.lanes.len()) {
            (Method::Merge, ..=2) => merge::<2>(flips, &mut collector),
            (Method::Merge, ..=4) => merge::<4>(flips, &mut collector),
            (Method::Merge, _) => merge::<{ merge::MOST_LANES }>(flips, &mut collector),
            (Method::Walk, ..=4) => walk::<4>(flips, &tail, &mut collector),
            (Method::Walk, ..=8) => walk::<8>(flips, &tail, &mut collector),
            (Method::Walk, ..=16) => walk::<16>(flips, &tail, &mut collector),
            (Method::Walk, _) => walk::<MOST_LANES>(flips, &tail, &mut collector),
        }
        let completion = collector.completion();
        collector.hand_over(worker);
        completion
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use rand::RngExt;

    use super::*;
    use crate::lp::{Relaxer, WarmStart};
    use crate::model::Model;
    use crate::problem::sample;
    use crate::seed::Seed;
    use crate::solver::front::Front;

    /// The objectives of the feasible choices that reach the target within the depth.
    fn by_brute_force(scope: &Scope, depth: f64) -> Vec<Vec<i64>> {
        let program = scope.program;
        let mut points = Vec::new();
        for bits in 0..1_u32 << program.variables() {
            let is_on: Vec<bool> = (0..program.variables())
                .map(|at| bits >> at & 1 == 1)
                .collect();
            let value = |row| program.value(row, &is_on);
            let height = |row| value(row) - program.constants[row];
            let heights: Vec<i64> = (0..program.objectives).map(height).collect();
            if program.constraints().all(|row| value(row) >= 0)
                && crate::pareto::covers(&heights, &scope.targets[0])
                && scope.relaxation.slack(&heights) <= depth
            {
                points.push((0..program.objectives).map(value).collect());
            }
        }
        points
    }

    #[test]
    fn every_method_covers_all_that_lies_within_the_depth() {
        let mut compared = 0;
        for seed in 0..sample::cases(600) {
            let (problem, alpha) = sample::shaped_problem(seed, 12);
            let model = Model::new(&problem, alpha);
            let Some(program) = Program::new(&model, true).map(Arc::new) else {
                continue;
            };
            let lowest = |row| program.span(row).lowest - program.constants[row];
            let objectives = program.objectives;
            let targets = &Points::new(objectives, (0..objectives).map(lowest).collect());
            let mut relaxer = Relaxer::new(&program, targets, &WarmStart::default());
            relaxer.solve(&Meter::unlimited());
            let relaxation = &relaxer.relaxation();
            let depth =
                relaxation.slack(&targets[0]).max(0.0) * Seed(seed).rng().random_range(0.0..0.6);
            let scope = Scope {
                program: &program,
                relaxation,
                targets,
            };

            let expected = by_brute_force(&scope, depth);
            let Ok(mut pass) = Pass::prepare(&scope, depth, u64::MAX, &Meter::unlimited()) else {
                assert!(expected.is_empty(), "seed {seed}");
                continue;
            };
            let mut ways = vec![(Method::Walk, 1), (Method::Walk, 6), (Method::Walk, 200)];
            ways.extend(pass.merging_cost().map(|_| (Method::Merge, 1)));
            for (method, tail_size) in ways {
                pass.tail = TailPlan::of_size(&pass.flips, tail_size);
                let known = Front::new(&model);
                let mut worker = Worker::new(&model, &known, Meter::unlimited());
                assert_ne!(
                    pass.run(method, u64::MAX, &mut worker),
                    Completion::Incomplete
                );
                let is_covered = |point: &Vec<i64>| worker.finds.archive.covering(point).is_some();
                assert!(
                    expected.iter().all(is_covered),
                    "seed {seed}, {method:?}, {tail_size}"
                );
                compared += expected.len();
            }
        }
        assert!(compared > 10_000, "{compared}");
    }
}
