//! The work on one node after another, from a waiting node down to a leaf.

use super::moves::Moves;
use super::node::{Node, Relaxed};
use super::variables::{Observation, Pseudocosts};
use super::{branching, passes, rounding};
use crate::solver::exact::worker::Worker;
use crate::work::{Device, Meter};

/// Once a portfolio is known, a dive ends after this many ticks, so that the best node of
/// all gets its turn.
const LONGEST_DIVE: u64 = 20_000_000;
/// Splitting a node takes up to about this many relaxations.
const RELAXATIONS_PER_SPLIT: f64 = 4.0;

pub struct Dive<'a, 'b> {
    pub worker: &'a mut Worker<'b>,
    pub pseudocosts: &'a Pseudocosts,
    pub observations: &'a mut Vec<Observation>,
    /// Where the parts that the dive leaves open go.
    pub open: &'a mut Vec<Node>,
}

impl Dive<'_, '_> {
    pub fn from(&mut self, node: Node) {
        if !self.worker.meter.reserve(node.least_cost()) {
            return self.open.push(node);
        }
        let deadline = self.worker.meter.ticks() + LONGEST_DIVE;
        let mut next = node.relax(&self.worker.meter);
        while let Some(relaxed) = next {
            next = self.visit(relaxed);
            let can_rest = self.worker.known.archive.len() > 0;
            if can_rest && self.worker.meter.ticks() > deadline {
                self.open.extend(next.take().map(|part| part.shelved()));
            }
        }
    }

    /// Closes a node, shelves it or splits it. Returns the part with more slack, to go on with.
    fn visit(&mut self, mut relaxed: Relaxed) -> Option<Relaxed> {
        let worker = &mut *self.worker;
        if relaxed.program.variables() == 0 {
            worker.offer(&relaxed.program.portfolio(|_| false));
            return None;
        }
        relaxed = narrower_relaxation(relaxed, &worker.meter)?;
        let may_look = relaxed.state.pace.is_time_to_look();
        if !worker.meter.is_used_up() && passes::enumerate(&mut relaxed, may_look, worker) {
            return None;
        }
        let is_whole = relaxed.fractional().next().is_none();
        // Whatever the limit, an answer is better than none.
        let may_round = !worker.meter.is_used_up()
            || worker.known.archive.len() + worker.finds.archive.len() == 0;
        if may_round && (is_whole || (may_look && Device::Rounding.is_on())) && !worker.has_news() {
            rounding::round(&relaxed, worker);
        }
        // New points raise the nadirs, which may spare the branching.
        if worker.has_news()
            || !worker
                .meter
                .reserve(RELAXATIONS_PER_SPLIT * relaxed.typical_cost())
        {
            relaxed.state.pace.found_something();
            self.open.push(relaxed.shelved());
            return None;
        }

        let Some(mut parts) =
            branching::branch(&relaxed, self.pseudocosts, self.observations, worker)
        else {
            self.open.push(relaxed.shelved());
            return None;
        };
        parts.sort_by(|a, b| a.slack.total_cmp(&b.slack));
        let next = parts.pop();
        self.open.extend(parts.iter().map(Relaxed::shelved));
        next
    }
}

/// Of the plain and the centred relaxation, the one that leaves fewer choices. `None` if the other
/// closes the node.
fn narrower_relaxation(relaxed: Relaxed, meter: &Meter) -> Option<Relaxed> {
    let Some(is_centred) = relaxed.state.is_centred else {
        return Some(relaxed);
    };
    let freedom = |relaxed: &Relaxed| Moves::of(relaxed).freedom(relaxed.slack);
    if relaxed.state.pace.can_afford(freedom(&relaxed)) || meter.is_used_up() {
        return Some(relaxed);
    }
    let mut node = relaxed.shelved();
    node.state.is_centred = Some(!is_centred);
    let other = node.relax(meter)?;
    let is_narrower = other.program.variables() > 0 && freedom(&other) < freedom(&relaxed);
    Some(if is_narrower { other } else { relaxed })
}
