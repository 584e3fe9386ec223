//! Coordinate descent on the Lagrangian bound: sets each row's price in turn to its best.
//!
//! It does two things that the simplex method does not. A pass costs a few pivots, and is often
//! enough to adapt good prices to a branch. And where a whole range of prices is best, as for most
//! prerequisites and synergies, it takes the middle. At the ends of that range some variable has a
//! reduced cost of 0, so that deciding it would lower no bound.

use crate::lp::{Fixings, Program, Relaxation};
use crate::work::Meter;

/// The steps of one pass, for each entry of the program.
const STEPS_PER_ENTRY: usize = 16;

/// The price at which a variable changes its best value, and what that adds to the row.
struct Turn {
    price: f64,
    relief: i64,
}

/// One pass from the prices of `start`. The bound under these fixings gets no higher.
pub fn descend(
    program: &Program,
    start: &Relaxation,
    fixings: &Fixings,
    meter: &Meter,
) -> Relaxation {
    let mut prices = start.multipliers.clone();
    let mut reduced_costs = start.reduced_costs.clone();
    let mut turns = Vec::new();
    for row in program.constraints() {
        let mut value = program.constants[row];
        turns.clear();
        for entry in &program.rows[row] {
            let unpriced = reduced_costs[entry.index] - prices[row] * entry.value as f64;
            let fixing = fixings[entry.index];
            let is_on = fixing.unwrap_or(unpriced > 0.0);
            value += entry.value * i64::from(is_on);
            if fixing.is_none() && is_on == (entry.value < 0) {
                turns.push(Turn {
                    price: -unpriced / entry.value as f64,
                    relief: entry.value.abs(),
                });
            }
        }
        let price = clearing_price(value, &mut turns);
        let change = price - std::mem::replace(&mut prices[row], price);
        if change != 0.0 {
            for entry in &program.rows[row] {
                reduced_costs[entry.index] += change * entry.value as f64;
            }
        }
    }
    meter.charge(STEPS_PER_ENTRY * program.size());
    Relaxation::new(program, prices)
}

/// The middle of the prices at which a row just holds, given its `value` at no price.
fn clearing_price(mut value: i64, turns: &mut [Turn]) -> f64 {
    let mut price = 0.0;
    if value <= 0 {
        turns.sort_by(|a, b| a.price.total_cmp(&b.price));
    }
    for turn in turns {
        if value > 0 {
            break;
        }
        if value == 0 {
            return (price + turn.price) / 2.0;
        }
        price = turn.price;
        value += turn.relief;
    }
    price
}
