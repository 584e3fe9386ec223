//! A node of the search: some boxes, and a part of the choices. Relaxing it gives its bound.

use std::sync::Arc;

use super::pace::Pace;
use crate::lp::{Origins, Program, Relaxation, Relaxer, Row, WarmStart, common_divisor};
use crate::pareto::Points;
use crate::solver::exact::nadirs::{self, MOST_OBJECTIVES, Nadir};
use crate::solver::front::Front;
use crate::work::Meter;

/// Nodes share a program until their own is this much smaller, which saves memory.
const WORTH_KEEPING: f64 = 0.8;
/// A value this near to 0 or 1 counts as whole.
const NEARLY_WHOLE: f64 = 1e-6;

#[derive(Clone)]
pub struct Node {
    base: Arc<Program>,
    fixings: Vec<Option<bool>>,
    start: Arc<WarmStart>,
    pub state: State,
}

/// What a node hands down to its children.
#[derive(Clone)]
pub struct State {
    pub nadirs: Vec<Nadir>,
    /// How many of the archive's slots the nadirs take into account.
    seen: usize,
    pub bound: Bound,
    pub pace: Pace,
    /// How often the node's ancestors branched on a count.
    pub counts: usize,
    /// Whether the [relaxation](Relaxer) is centred. `None` if the search never tries that.
    pub is_centred: Option<bool>,
}

/// Whatever a node has yet to find has `weights · (objectives − origin) ≤ limit`.
#[derive(Clone, Copy, Default)]
pub struct Bound {
    pub weights: [f64; MOST_OBJECTIVES],
    origin: [i64; MOST_OBJECTIVES],
    pub limit: f64,
}

/// A node with its own program, and that program's relaxation.
pub struct Relaxed {
    pub state: State,
    base: Arc<Program>,
    origins: Origins,
    pub program: Arc<Program>,
    /// For each nadir, the heights that a point in its box must reach.
    pub targets: Points<i64>,
    pub relaxer: Relaxer,
    pub relaxation: Relaxation,
    /// The solution of the linear relaxation, and where to start a related one.
    pub values: Vec<f64>,
    pub start: Arc<WarmStart>,
    /// The most that a choice can lose and still reach a target.
    pub slack: f64,
}

impl Bound {
    /// Below 0, nothing is left at or above `point`.
    pub fn slack(&self, point: &[i64; MOST_OBJECTIVES]) -> f64 {
        let term = |j: usize| self.weights[j] * (point[j] - self.origin[j]) as f64;
        self.limit - (0..MOST_OBJECTIVES).map(term).sum::<f64>()
    }
}

impl State {
    /// Raises the nadirs to the known front, and drops those that the bound closes. It gets only
    /// part of the way if the meter runs out, or if the nadirs become so many that a split is due.
    pub fn catch_up(&mut self, known: &Front, meter: &Meter) {
        /// The meter is read after this many points.
        const POINTS_AT_ONCE: usize = 16;
        const TOO_MANY: usize = 2000;
        while self.seen < known.archive.slots()
            && meter.ticks_left() > 0
            && self.nadirs.len() < TOO_MANY
        {
            let slots = self.seen..known.archive.slots().min(self.seen + POINTS_AT_ONCE);
            self.seen = slots.end;
            meter.charge(nadirs::update(&mut self.nadirs, &known.archive, slots));
        }
        let is_open = |nadir: &Nadir| self.bound.slack(&nadir.least) >= 0.0;
        self.nadirs.retain(is_open);
        meter.charge(100 + 20 * self.nadirs.len());
    }
}

impl Node {
    pub fn root(program: &Arc<Program>, pace: Pace, may_centre: bool) -> Self {
        let objectives = 0..program.objectives;
        let lowest: Vec<i64> = objectives.map(|row| program.span(row).lowest).collect();
        Self {
            base: Arc::clone(program),
            fixings: vec![None; program.variables()],
            start: Arc::default(),
            state: State {
                nadirs: vec![Nadir::of_everything(&lowest)],
                seen: 0,
                bound: Bound::default(),
                pace,
                counts: 0,
                is_centred: may_centre.then_some(false),
            },
        }
    }

    /// Seeks only what beats `best` on the one objective, whatever else is known.
    pub fn above(mut self, best: i64) -> Self {
        self.state.nadirs = vec![Nadir::of_everything(&[best + 1])];
        self
    }

    /// The ticks that relaxing it takes if no pivot is needed.
    pub fn least_cost(&self) -> f64 {
        20.0 * self.base.size() as f64 + 2000.0
    }

    pub fn bytes(&self) -> usize {
        // A share of the program and of the start is included.
        let shared = 2 * self.base.size() + 8 * self.base.rows.len();
        size_of::<Self>() + size_of_val(&self.state.nadirs[..]) + self.fixings.len() + shared
    }

    /// Bounds the node, and drops the nadirs that the bound closes. `None` if that is all of them.
    pub fn relax(self, meter: &Meter) -> Option<Relaxed> {
        let mut state = self.state;
        let restriction = self.base.restricted(self.fixings, meter)?;
        let program = Arc::new(restriction.program);
        let targets = targets(&program, &mut state.nadirs);
        if targets.is_empty() {
            return None;
        }

        let mut start = self.start.restricted(&restriction.origins);
        if start.is_empty() {
            start = WarmStart::first(&program, meter);
        }
        let is_centred = state.is_centred == Some(true);
        let mut relaxer = Relaxer::with_centring(&program, &targets, &start, is_centred);
        relaxer.solve(meter);
        meter.charge(2 * program.size() + 100 * targets.len());
        let closes_all = |ray: Relaxation| targets.iter().all(|target| ray.slack(target) < 0.0);
        if relaxer.refutation().is_some_and(closes_all) {
            return None;
        }
        let relaxation = relaxer.relaxation();
        let slacks: Vec<f64> = targets.iter().map(|at| relaxation.slack(at)).collect();
        let open: Vec<usize> = (0..slacks.len()).filter(|&at| slacks[at] >= 0.0).collect();
        let slack = open.iter().map(|&at| slacks[at]).reduce(f64::max)?;
        state.nadirs = open.iter().map(|&at| state.nadirs[at]).collect();

        let objectives = program.objectives;
        state.bound.weights[..objectives].copy_from_slice(&relaxation.multipliers[..objectives]);
        state.bound.origin[..objectives].copy_from_slice(&program.constants[..objectives]);
        state.bound.limit = relaxation.dual_bound;
        Some(Relaxed {
            state,
            base: self.base,
            origins: restriction.origins,
            program,
            targets: targets.select(&open),
            values: relaxer.values(),
            start: Arc::new(relaxer.warm_start(&relaxation)),
            relaxer,
            relaxation,
            slack,
        })
    }
}

/// Each nadir as heights, raised to values that the objectives can take. Those that are out of
/// reach are dropped.
fn targets(program: &Program, nadirs: &mut Vec<Nadir>) -> Points<i64> {
    let objectives = program.objectives;
    let spans: Vec<_> = (0..objectives).map(|row| program.span(row)).collect();
    nadirs.retain(|nadir| (0..objectives).all(|row| nadir.least[row] <= spans[row].highest));

    let mut heights = vec![0; nadirs.len() * objectives];
    for (row, span) in spans.iter().enumerate() {
        let step = common_divisor(program.rows[row].iter().map(|entry| entry.value));
        for (target, nadir) in heights.chunks_exact_mut(objectives).zip(nadirs.iter()) {
            target[row] = nadir.least[row].max(span.lowest) - program.constants[row];
            if step > 1 {
                target[row] += (-target[row]).rem_euclid(step);
            }
        }
    }
    Points::new(objectives, heights)
}

impl Relaxed {
    /// The ticks that relaxing a node like this one takes.
    pub fn typical_cost(&self) -> f64 {
        (40 * self.program.size() + 300 * self.targets.len() + 10_000) as f64
    }

    pub fn fractional(&self) -> impl Iterator<Item = usize> {
        let is_fractional = |&variable: &usize| {
            let value = self.values[variable];
            value.min(1.0 - value) > NEARLY_WHOLE
        };
        self.start.basic.iter().copied().filter(is_fractional)
    }

    /// Fixes each variable whose other value alone would lose more than the slack.
    pub fn fixings(&self) -> Vec<Option<bool>> {
        let relaxation = &self.relaxation;
        relaxation.fixings_within(relaxation.generous(self.slack))
    }

    /// The node again, without its relaxation.
    pub fn shelved(&self) -> Node {
        self.child(self.fixings())
    }

    /// A node for the part of this one that has these `fixings` of its program.
    pub fn child(&self, fixings: Vec<Option<bool>>) -> Node {
        if (self.program.size() as f64) < WORTH_KEEPING * self.base.size() as f64 {
            return self.child_on(Arc::clone(&self.program), fixings);
        }
        let mut lifted = self.origins.fixings.clone();
        for (&variable, fixing) in self.origins.variables.iter().zip(fixings) {
            lifted[variable] = fixing;
        }
        Node {
            base: Arc::clone(&self.base),
            fixings: lifted,
            start: Arc::new(WarmStart::clone(&self.start).lifted(&self.origins)),
            state: self.state.clone(),
        }
    }

    /// A node for the part of this one that meets one more constraint.
    pub fn child_with(&self, row: Row) -> Node {
        let program = Program::clone(&self.program).with_rows([row]);
        self.child_on(Arc::new(program), self.fixings())
    }

    fn child_on(&self, base: Arc<Program>, fixings: Vec<Option<bool>>) -> Node {
        Node {
            base,
            fixings,
            start: Arc::clone(&self.start),
            state: self.state.clone(),
        }
    }
}
