//! How many digits of a problem's amounts its sums can hold.

use crate::grey::{Amount, Grey};

/// The most that a lane's magnitudes add up to. Differences of sums then fit 64 bits with room to
/// spare.
pub const LANE_TOTAL: i128 = 1 << 60;

/// What a sum that is too large is scaled down to. The other half is room for rounding.
pub const SCALED_TOTAL: i128 = LANE_TOTAL / 2;

/// The greatest common divisor, or 1 when all values are 0.
pub fn common_divisor(values: impl Iterator<Item = i128>) -> i128 {
    values.fold(0, greatest_common_divisor).max(1)
}

fn greatest_common_divisor(mut a: i128, mut b: i128) -> i128 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b.abs()
}

/// The largest amount, in units, that divides `lo + hi` and `hi − lo` of every gain.
pub fn objective_unit(gains: &[Grey]) -> i128 {
    let stored = |gain: &Grey| [gain.twice_midpoint(), gain.width().units()];
    common_divisor(gains.iter().flat_map(stored))
}

/// Rounds an objective until its sums fit a lane: about 17 digits. Returns the step, if it had to.
pub fn fit_objective(gains: &mut [Grey]) -> Option<Amount> {
    let total: i128 = gains.iter().map(|gain| 2 * gain.magnitude().units()).sum();
    if total / objective_unit(gains) <= LANE_TOTAL {
        return None;
    }
    let surplus_digits = (total / SCALED_TOTAL).ilog10() + 1;
    let step = Amount::from_units(10_i128.pow(surplus_digits));
    for gain in gains {
        *gain = Grey::between(gain.lo().round_to(step), gain.hi().round_to(step));
    }
    Some(step)
}
