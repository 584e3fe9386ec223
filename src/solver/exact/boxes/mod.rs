//! The strategy for few objectives: prove that the boxes above the front's nadirs are empty.
//!
//! It is branch and bound. A node owns some neighbouring boxes and a part of the choices, and one
//! linear relaxation bounds them all. Where few choices lie between that bound and the nadirs, they
//! are enumerated. Elsewhere the node is split in two. `dive.rs` holds that loop.

mod branching;
mod dive;
mod moves;
mod neighbourhoods;
mod node;
mod pace;
mod passes;
mod rounding;
mod splits;
mod variables;

use std::sync::Arc;

use self::dive::Dive;
use self::neighbourhoods::Neighbourhoods;
use self::node::{Node, State};
use self::pace::Pace;
use self::variables::{Observation, Pseudocosts};
use super::nadirs::{MOST_OBJECTIVES, Nadir};
use super::rounds::Strategy;
use super::worker::Worker;
use crate::lp::{Program, Span};
use crate::pareto::extent;
use crate::solver::front::Front;
use crate::work::Meter;

/// A node with more nadirs is split at once.
const MOST_NADIRS: usize = 48;
/// A step starts no further dive after this many ticks. They are enough to be worth a thread.
const SHORTEST_STEP: u64 = 300_000;

/// The ticks that may go into making the gap tight, which happens after a limit is reached.
const TIME_FOR_THE_GAP: u64 = 10_000_000;

pub struct Boxes {
    program: Arc<Program>,
    pace: Pace,
    may_centre: bool,
    pseudocosts: Pseudocosts,
    neighbourhoods: Neighbourhoods,
}

#[derive(Default)]
pub struct Lesson {
    observations: Vec<Observation>,
    /// The ticks that went into the proof.
    proving: u64,
    /// Their state, if this step searched them.
    neighbourhoods: Option<Neighbourhoods>,
}

impl Boxes {
    /// `eagerness` says how readily to enumerate rather than branch. It is 1, except in tests.
    pub fn new(program: Program, eagerness: f64) -> Self {
        Self {
            program: Arc::new(program),
            pace: Pace::new(eagerness),
            may_centre: false,
            pseudocosts: Pseudocosts::default(),
            neighbourhoods: Neighbourhoods::new(eagerness),
        }
    }

    /// Lets each node choose between the plain relaxation and the centred one.
    pub fn with_centring(self, may_centre: bool) -> Self {
        Self { may_centre, ..self }
    }

    /// Keeps enough work back to round a relaxation. Where there is too little for one, guesses.
    fn make_sure_of_an_answer(&self, node: &Node, worker: &mut Worker) {
        let rounding = rounding::cost(&self.program);
        let spare = worker.meter.ticks_left() as f64 - rounding as f64;
        if (0.0..2.0 * node.least_cost()).contains(&spare) {
            rounding::guess(&self.program, worker);
        } else {
            worker.meter.hold_back(rounding);
        }
    }

    /// Dives from `node`, and then from what that leaves open, for a short while.
    fn prove(
        &self,
        node: Node,
        worker: &mut Worker,
        observations: &mut Vec<Observation>,
    ) -> Vec<Node> {
        let mut open = vec![node];
        while let Some(mut node) = open.pop() {
            node.state.catch_up(worker.known, &worker.meter);
            if node.state.nadirs.len() > MOST_NADIRS {
                open.extend(splits::by_nadirs(node, &self.program.scales));
                break;
            }
            if !node.state.nadirs.is_empty() {
                let mut dive = Dive {
                    worker,
                    pseudocosts: &self.pseudocosts,
                    observations,
                    open: &mut open,
                };
                dive.from(node);
            }
            let is_long = worker.meter.ticks() > SHORTEST_STEP || worker.meter.is_used_up();
            if is_long || worker.has_news() {
                break;
            }
        }
        open
    }
}

impl Strategy for Boxes {
    type Task = Node;
    type Lesson = Lesson;

    fn program(&self) -> &Program {
        &self.program
    }

    fn root(&self) -> Node {
        Node::root(&self.program, self.pace, self.may_centre)
    }

    fn step(&self, node: Node, worker: &mut Worker, lesson: &mut Lesson) -> Vec<Node> {
        if worker.is_first && self.program.objectives == 1 && self.neighbourhoods.are_due() {
            let neighbourhoods = lesson.neighbourhoods.insert(self.neighbourhoods.clone());
            neighbourhoods.search(node.clone(), &self.pseudocosts, worker);
            if worker.has_news() {
                return vec![node];
            }
        }
        if worker.known.archive.len() == 0 {
            self.make_sure_of_an_answer(&node, worker);
        }
        let before = worker.meter.ticks();
        let open = self.prove(node, worker, &mut lesson.observations);
        lesson.proving = worker.meter.ticks() - before;
        open
    }

    fn learn(&mut self, lesson: Lesson) {
        for observation in &lesson.observations {
            self.pseudocosts.record(observation);
        }
        if let Some(neighbourhoods) = lesson.neighbourhoods {
            self.neighbourhoods = neighbourhoods;
        }
        self.neighbourhoods.earn(lesson.proving);
    }

    /// With one objective, the bound itself. With more, the slack.
    fn priority(&self, node: &Node) -> f64 {
        let state = &node.state;
        if self.program.objectives == 1 {
            return state
                .bound
                .slack(&[self.program.constants[0]; MOST_OBJECTIVES]);
        }
        let slacks = state.nadirs.iter().map(|at| state.bound.slack(&at.least));
        extent(slacks).1
    }

    fn bytes(&self, node: &Node) -> usize {
        node.bytes()
    }

    /// A missing point, lowered by more than the gap, would be in no box: so the front covers it.
    fn gap(&self, nodes: &[&Node], known: &Front, scales: &[f64]) -> f64 {
        let spans: Vec<Span> = (0..scales.len()).map(|j| self.program.span(j)).collect();
        let gap_of = |state: &State| {
            let rise = |nadir| rise(nadir, state, &spans, scales);
            state.nadirs.iter().map(rise).fold(0.0, f64::max)
        };
        let meter = Meter::unlimited().with_limit(TIME_FOR_THE_GAP);
        let mut gap = 0.0;
        for node in nodes {
            // Catching up is dear, and is needed only where it can lower the result.
            if gap_of(&node.state) > gap {
                let mut state = node.state.clone();
                state.catch_up(known, &meter);
                gap = gap_of(&state).max(gap);
            }
        }
        // A nadir lies one step above the points that define it.
        gap + 1.0 / extent(scales.iter().copied()).0
    }
}

/// How far, in units of `scales`, a nadir can rise off all its walls before nothing is left above
/// it. A box that reaches the bottom of an objective cannot be left that way.
fn rise(nadir: &Nadir, state: &State, spans: &[Span], scales: &[f64]) -> f64 {
    let mut slope = 0.0;
    let mut to_highest = f64::INFINITY;
    for objective in (0..scales.len()).filter(|&objective| nadir.has_wall(objective)) {
        slope += state.bound.weights[objective] * scales[objective];
        let headroom = (spans[objective].highest - nadir.least[objective]) as f64;
        to_highest = to_highest.min(headroom / scales[objective]);
    }
    to_highest.min(state.bound.slack(&nadir.least) / slope)
}
