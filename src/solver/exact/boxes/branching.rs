//! Tries the ways to split a node, and takes the one that is forecast to leave the least work.

use super::moves::Moves;
use super::node::{Node, Relaxed};
use super::splits;
use super::variables::{Observation, Pseudocosts};
use crate::solver::exact::worker::Worker;
use crate::work::{Device, Meter};

// Work is counted in shares of the node's own.

/// What one part has left after each kind of split, if it has as much slack as before.
const AFTER_NADIRS: f64 = 0.9;
const AFTER_VARIABLE: f64 = 0.65;
const AFTER_COUNT: f64 = 0.75;
/// A split that leaves less than these is taken without trying the next kind.
const GOOD_FOR_NADIRS: f64 = 0.7;
const GOOD_FOR_A_VARIABLE: f64 = 0.9;
/// How often the work halves for each unit of freedom that goes with the slack.
const HALVINGS_PER_FREEDOM: f64 = 0.7;
/// Broader nodes are closed by bounds, whose work grows more slowly than that of passes.
const LARGEST_FREEDOM: f64 = 30.0;

/// The open parts of a split, and the work that they are forecast to hold.
struct Split {
    parts: Vec<Relaxed>,
    work: f64,
}

/// Returns the open parts of the best split. `None` if the meter ran out.
pub fn branch(
    relaxed: &Relaxed,
    pseudocosts: &Pseudocosts,
    observations: &mut Vec<Observation>,
    worker: &mut Worker,
) -> Option<Vec<Relaxed>> {
    let meter = &worker.meter;
    let mut best = Split {
        parts: Vec::new(),
        work: f64::INFINITY,
    };
    let can_part_nadirs = relaxed.state.nadirs.len() > 1;
    if can_part_nadirs {
        let parts = splits::by_nadirs(relaxed.shelved(), &relaxed.program.scales);
        best = Split::assess(relaxed, parts, AFTER_NADIRS, meter);
    }
    if best.work < GOOD_FOR_NADIRS {
        return Some(best.parts);
    }

    let mut variable = pseudocosts.choose(relaxed, observations, meter);
    if variable.is_none() && !can_part_nadirs {
        let variables = 0..relaxed.program.variables();
        variable = variables.min_by_key(|&each| relaxed.relaxation.loss(each).to_bits());
    }
    if meter.is_used_up() {
        return None;
    }
    if let Some(variable) = variable {
        meter.charge(3 * relaxed.program.size());
        let parts = splits::by_variable(relaxed, variable, worker.model);
        best = best.or(Split::assess(relaxed, parts, AFTER_VARIABLE, meter));
    }
    if best.work >= GOOD_FOR_A_VARIABLE
        && !meter.is_used_up()
        && Device::CountSplits.is_on()
        && let Some(parts) = splits::by_count(relaxed)
    {
        meter.charge(4 * relaxed.program.size());
        best = best.or(Split::assess(relaxed, parts, AFTER_COUNT, meter));
    }
    Some(best.parts)
}

impl Split {
    /// Relaxes the parts of `whole`. `share` is the work of one that has lost no slack.
    fn assess(whole: &Relaxed, parts: [Node; 2], share: f64, meter: &Meter) -> Self {
        /// The work grows as this power of the number of nadirs.
        const WEIGHT_OF_NADIRS: f64 = 0.3;
        let freedom = Moves::of(whole).freedom(whole.slack).min(LARGEST_FREEDOM);
        let parts: Vec<Relaxed> = parts
            .into_iter()
            .filter_map(|part| part.relax(meter))
            .collect();
        let mut work = 0.0;
        for part in &parts {
            let lost_slack = (1.0 - part.slack / whole.slack).clamp(-1.0, 1.0);
            let nadirs = part.targets.len() as f64 / whole.targets.len() as f64;
            let halvings = HALVINGS_PER_FREEDOM * freedom * lost_slack;
            // With no slack at all to lose, the share is not a number.
            let halvings = if halvings.is_nan() { 0.0 } else { halvings };
            work += share * libm::pow(nadirs, WEIGHT_OF_NADIRS) * libm::exp2(-halvings);
        }
        Self { parts, work }
    }

    fn or(self, other: Self) -> Self {
        if self.work < other.work { self } else { other }
    }
}
