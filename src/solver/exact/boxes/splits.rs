//! The three ways to split a node in two. Together the parts always cover the whole.

use super::node::{Node, Relaxed};
use crate::lp::Program;
use crate::model::Model;
use crate::work::Device;

/// A count is worth rounding only where a constraint's upper quartile of coefficients is at most
/// this many times its lower one, and the count is at least this far from a whole number.
const MUCH_ALIKE: i64 = 3;
const LEAST_FRACTION: f64 = 0.01;
/// Keeps the tree finite whatever an inexact relaxation says.
const MOST_COUNTS: usize = 16;

/// Two nodes with half of the nadirs each, parted where they are most spread out.
pub fn by_nadirs(mut node: Node, scales: &[f64]) -> [Node; 2] {
    let nadirs = &mut node.state.nadirs;
    let spread = |&objective: &usize| {
        let mut values: Vec<i64> = nadirs.iter().map(|nadir| nadir.least[objective]).collect();
        values.sort_unstable();
        // Quartiles, since a few nadirs lie at the very bottom of an objective.
        let range = values[values.len() * 3 / 4] - values[values.len() / 4];
        (range as f64 * scales[objective]).to_bits()
    };
    let axis = (0..scales.len()).max_by_key(spread).unwrap_or(0);
    nadirs.sort_by_key(|nadir| nadir.least[axis]);
    let upper_half = nadirs.split_off(nadirs.len() / 2);
    let mut upper = node.clone();
    upper.state.nadirs = upper_half;
    [upper, node]
}

/// Two nodes that fix a variable. Taking it takes all that are as good on every row, and dropping
/// it drops all that are no better: swapping such a pair never hurts.
pub fn by_variable(relaxed: &Relaxed, variable: usize, model: &Model) -> [Node; 2] {
    let program = &*relaxed.program;
    let mut without = relaxed.fixings();
    let mut with = without.clone();
    if program.is_trusted && Device::Dominance.is_on() && with[variable].is_none() {
        for other in 0..program.variables() {
            if with[other].is_some() {
                continue;
            }
            if precedes(program, model, other, variable) {
                with[other] = Some(true);
            } else if precedes(program, model, variable, other) {
                without[other] = Some(false);
            }
        }
    }
    without[variable] = Some(false);
    with[variable] = Some(true);
    [relaxed.child(without), relaxed.child(with)]
}

/// Two nodes that round the number of projects under a binding constraint down and up. Where
/// projects cost much alike, this closes more of the gap than fixing any one of them does.
pub fn by_count(relaxed: &Relaxed) -> Option<[Node; 2]> {
    let program = &*relaxed.program;
    let is_suitable = |&row: &usize| {
        let entries = &program.rows[row];
        let quartile = |number: usize| entries[entries.len() * number / 4].value.abs();
        let is_binding = relaxed.relaxation.multipliers[row] > 0.0;
        is_binding && entries.len() > 4 && quartile(1) / MUCH_ALIKE <= quartile(3)
    };
    let fraction = |row: usize| {
        let count = program.count(row, &relaxed.values);
        (count - count.round()).abs()
    };
    let suitable = program.constraints().filter(is_suitable);
    let row = suitable.max_by_key(|&row| fraction(row).to_bits())?;
    if fraction(row) < LEAST_FRACTION || relaxed.state.counts >= MOST_COUNTS {
        return None;
    }
    let below = program.count(row, &relaxed.values).floor() as i64;
    let at_most = program.counting(row, below, -1);
    let at_least = program.counting(row, -(below + 1), 1);
    Some([at_most, at_least].map(|bound| {
        let mut child = relaxed.child_with(bound);
        child.state.counts += 1;
        child
    }))
}

/// Whether `a` is as good as `b` on every row, with twins in the order of their costs.
fn precedes(program: &Program, model: &Model, a: usize, b: usize) -> bool {
    let rank = |variable: usize| {
        let cost = program.project(variable).map(|at| model.costs[at]);
        (cost, variable)
    };
    is_as_good(program, a, b) && (!is_as_good(program, b, a) || rank(a) < rank(b))
}

/// Whether no coefficient of `a` is below that of `b`. Both columns are in the order of the rows.
fn is_as_good(program: &Program, a: usize, b: usize) -> bool {
    let mut of_b = program.columns[b].iter().peekable();
    for entry in &program.columns[a] {
        while let Some(only_in_b) = of_b.next_if(|other| other.index < entry.index) {
            if only_in_b.value > 0 {
                return false;
            }
        }
        let beside = of_b.next_if(|other| other.index == entry.index);
        if entry.value < beside.map_or(0, |other| other.value) {
            return false;
        }
    }
    of_b.all(|only_in_b| only_in_b.value < 0)
}
