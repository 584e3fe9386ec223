//! Builds a portfolio greedily, in about the time of a few looks at the program.

use super::node::Relaxed;
use crate::lp::{Partial, Program};
use crate::solver::exact::worker::Worker;

/// Values are compared in this many steps, so that rounding errors make no order.
const STEPS: f64 = 1e6;
/// A decision that fails can take long. After this many times the usual cost, no more is taken.
const MOST_OVERRUN: u64 = 8;
const SORTING_COST: usize = 30;

/// About how many ticks it takes.
pub fn cost(program: &Program) -> usize {
    SORTING_COST * program.variables() + 8 * program.size()
}

/// Takes the variables that the relaxation likes best while they fit, with all that they need.
pub fn round(relaxed: &Relaxed, worker: &mut Worker) {
    let program = &*relaxed.program;
    let gains = gains(program, &relaxed.relaxation.multipliers);
    let shortfall = |variable: usize| (STEPS * (1.0 - relaxed.values[variable])).round() as u32;
    let is_wanted = |variable: usize| gains[variable] > 0.0 || shortfall(variable) == 0;
    let mut wanted: Vec<usize> = (0..gains.len()).filter(|&each| is_wanted(each)).collect();
    wanted.sort_by_cached_key(|&variable| {
        let size = gains[variable].abs().max(f64::MIN_POSITIVE);
        let rate = -relaxed.relaxation.reduced_costs[variable] / size;
        (shortfall(variable), (STEPS * rate) as i64)
    });
    take_in_order(program, &wanted, worker);
}

/// Without a relaxation: takes first what gains the most for the share of slack that it uses.
pub fn guess(program: &Program, worker: &mut Worker) {
    let gains = gains(program, &program.scales);
    let mut usage = vec![f64::MIN_POSITIVE; gains.len()];
    for row in program.constraints() {
        let slack = (program.span(row).highest + 1) as f64;
        for entry in &program.rows[row] {
            usage[entry.index] += (-entry.value).max(0) as f64 / slack;
        }
    }
    let mut wanted: Vec<usize> = (0..gains.len()).filter(|&each| gains[each] > 0.0).collect();
    wanted.sort_by_cached_key(|&variable| (usage[variable] / gains[variable]).to_bits());
    take_in_order(program, &wanted, worker);
}

/// Each variable's weighted sum of the objectives.
fn gains(program: &Program, weights: &[f64]) -> Vec<f64> {
    let mut gains = vec![0.0; program.variables()];
    for (objective, weight) in weights[..program.objectives].iter().enumerate() {
        for entry in &program.rows[objective] {
            gains[entry.index] += weight * entry.value as f64;
        }
    }
    gains
}

/// Takes each wanted variable that fits, and then drops each other one that can be spared.
fn take_in_order(program: &Program, wanted: &[usize], worker: &mut Worker) {
    let usual = cost(program) as u64;
    let allowed = (MOST_OVERRUN * usual).min(worker.meter.ticks_left().max(usual));
    let mut partial = Partial::new(program, vec![None; program.variables()]);
    let mut is_feasible = partial.propagate();
    for &variable in wanted {
        if is_feasible && (partial.ticks as u64) < allowed {
            is_feasible = partial.prefer(variable, true);
        }
    }
    for variable in 0..program.variables() {
        let has_time = (partial.ticks as u64) < allowed + usual;
        is_feasible = is_feasible && has_time && partial.prefer(variable, false);
    }
    worker
        .meter
        .charge(partial.ticks + SORTING_COST * wanted.len());
    if is_feasible {
        worker.offer(&program.portfolio(|variable| partial.fixings[variable] == Some(true)));
    }
}
