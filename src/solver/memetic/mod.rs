//! An anytime search for the front, on any number of objectives and under any rules.
//!
//! Weights on the objectives give a [`relaxation`], which puts [`prices`] on the budget and the
//! other wide rows. At those prices each move of the [`walker`] has a *loss*, and the front lies
//! where little is lost. So every step combines the few moves that lose the least:
//!
//! | operator | does |
//! | --- | --- |
//! | start | rounds the relaxation for new weights, and repairs and fills the result |
//! | recombine | crosses two earlier starts, at prices between theirs |
//! | explore | Pareto local search: tries a member's small sets of moves |
//! | kick | forces a costly move on a member, and mends the rest around it |
//! | beam | searches a member's large sets of moves |
//!
//! The [`schedule`] shares the work among them.

mod beam;
mod bounded;
mod forecast;
mod greedy;
mod guides;
mod improve;
mod moves;
mod neighbours;
mod prices;
mod relaxation;
mod schedule;
mod starts;
mod structure;
#[cfg(test)]
mod tests;
mod trial;
mod walker;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::bounded::BoundedFront;
use self::guides::Guides;
use self::moves::Moves;
use self::relaxation::Relaxation;
use self::schedule::{Operator, Schedule};
use self::structure::Structure;
use self::walker::Walker;
use super::front::cheapened;
use super::{Limits, Outcome, Snapshot, Solver};
use crate::error::Result;
use crate::model::Model;
use crate::problem::Portfolio;
use crate::seed::{Rng, Seed};
use crate::work::{Meter, Stop};

/// One unit of effort: the time of a flip and a look at its sums.
const TICKS_PER_UNIT: u64 = 13;

/// For each project and non-zero, about what a first rounded relaxation takes. It is not counted,
/// so that the least effort still buys a portfolio.
const SET_UP_TICKS: u64 = 400;

const MOST_DEFAULT_EFFORT: u64 = 200_000_000;

/// Choosing a step and its random numbers.
const TICKS_PER_STEP: usize = 100;

/// A snapshot of the front is taken whenever the work has grown by this factor.
const SNAPSHOT_GROWTH: u64 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Memetic(pub Limits);

impl Solver for Memetic {
    fn version(&self) -> u32 {
        2
    }

    fn describe(&self) -> String {
        format!("memetic search{}", self.0)
    }

    fn validate(&self) -> Result<()> {
        self.0.validate()
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        let stop = self.0.tighten(stop).or_effort(effort_by_itself(model));
        search(model, stop, seed)
    }
}

/// Fronts grow with the projects, and faster with the objectives until they fill their capacity.
/// This comes to between a hundredth of a second and three seconds.
pub fn default_effort(model: &Model) -> u64 {
    let objectives = (model.objectives as u64).min(4);
    (100_000 * model.variables as u64 * objectives.pow(2)).clamp(1_000_000, MOST_DEFAULT_EFFORT)
}

/// Where no proof has gone before. With more shared rows than a budget and the paper's five
/// classes and regions, neighbours on the front lie many moves apart, and only wide beams find them.
fn effort_by_itself(model: &Model) -> u64 {
    const FEW_SHARED_ROWS: usize = 6;
    const FACTOR_FOR_MANY: u64 = 6;
    if structure::shared_rows(model).len() <= FEW_SHARED_ROWS {
        return default_effort(model);
    }
    (FACTOR_FOR_MANY * default_effort(model)).min(MOST_DEFAULT_EFFORT)
}

pub fn search(model: &Model, stop: Stop, seed: Seed) -> Outcome {
    search_and_thin(model, stop, seed, |front| front)
}

/// [`search`], for a caller who wants only a part of the front. The rest is spared the final polish.
pub fn search_and_thin(
    model: &Model,
    mut stop: Stop,
    seed: Seed,
    thin: impl FnOnce(Vec<Portfolio>) -> Vec<Portfolio>,
) -> Outcome {
    let structure = Structure::new(model);
    let meter = Meter::new(stop.clone(), TICKS_PER_UNIT);
    let limit = meter.limit().saturating_add(set_up_ticks(&structure));
    let meter = meter.with_limit(limit);
    let mut search = Search::new(model, &structure, &meter, seed);
    search.run();

    stop.spend(search.evaluations());
    let mut trace = search.trace;
    let front = cheapened(model, thin(search.front.into_portfolios()), &stop);
    if meter.was_used_up() {
        // This records the reason.
        stop.is_reached();
    }
    trace.retain(|snapshot| snapshot.evaluations < stop.spent());
    Outcome {
        trace,
        ..Outcome::new(front, &stop)
    }
}

fn set_up_ticks(structure: &Structure) -> u64 {
    SET_UP_TICKS * structure.size as u64
}

/// Its operators are in [`starts`] and [`improve`].
struct Search<'a> {
    model: &'a Model,
    structure: &'a Structure,
    meter: &'a Meter,
    rng: Rng,
    schedule: Schedule,
    relaxation: Relaxation<'a>,
    /// The number of relaxations solved so far.
    starts: usize,
    guides: Guides<'a>,
    walker: Walker<'a>,
    moves: Moves,
    front: BoundedFront<'a>,
    trace: Vec<Snapshot>,
}

impl<'a> Search<'a> {
    fn new(model: &'a Model, structure: &'a Structure, meter: &'a Meter, seed: Seed) -> Self {
        Self {
            model,
            structure,
            meter,
            rng: seed.rng(),
            schedule: Schedule::new(structure),
            relaxation: Relaxation::new(model, structure, meter),
            starts: 0,
            guides: Guides::new(structure, meter),
            walker: Walker::new(model, structure, meter),
            moves: Moves::default(),
            front: BoundedFront::new(model, meter),
            trace: Vec::new(),
        }
    }

    fn run(&mut self) {
        // Whatever else happens, the least that must be funded is tried.
        greedy::mend_local_rows(&mut self.walker);
        self.offer();
        // The middle of the front and its ends come before any polish.
        while self.starts <= self.model.objectives && !self.meter.is_used_up() {
            self.start();
            self.record_trace();
        }
        while !self.meter.is_used_up() && !self.schedule.has_stalled(self.meter, &self.front) {
            let operator = self.schedule.next_operator();
            let before = self.meter.ticks();
            self.meter.charge(TICKS_PER_STEP);
            match operator {
                Operator::Start => self.start(),
                Operator::Recombine => self.recombine(),
                Operator::Explore => self.explore_next(),
                Operator::Kick => self.kick(),
                Operator::Beam => self.beam_from_a_member(),
            }
            self.schedule
                .record(operator, self.meter.ticks() - before, &self.front);
            self.record_trace();
        }
        debug_assert!(self.walker.is_consistent());
    }

    /// Offers the front the portfolio in hand, if it is feasible.
    fn offer(&mut self) {
        if self.walker.is_feasible() {
            self.front.offer(&self.walker, None);
        }
    }

    /// Runs `work` with these projects held as they are.
    fn with_pinned<T>(&mut self, pinned: &[usize], work: impl FnOnce(&mut Self) -> T) -> T {
        self.walker.set_pinned(pinned, true);
        let result = work(self);
        self.walker.set_pinned(pinned, false);
        result
    }

    /// The effort used. The step in hand when it ran out is, like the set-up, not counted.
    fn evaluations(&self) -> u64 {
        let ticks = self.meter.ticks().min(self.meter.limit());
        ticks.saturating_sub(set_up_ticks(self.structure)) / TICKS_PER_UNIT
    }

    fn record_trace(&mut self) {
        let evaluations = self.evaluations();
        let last = self.trace.last().map_or(0, |last| last.evaluations);
        if evaluations > SNAPSHOT_GROWTH * last {
            let snapshot = Snapshot::new(self.model, evaluations, self.front.points());
            self.trace.push(snapshot);
        }
    }
}
