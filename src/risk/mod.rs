//! Chances: that a sum of uncertain amounts keeps a bound.
//!
//! Amounts of one kind share a factor. With a correlation R, each is its quantile at
//! `Φ(√R · factor + √(1 − R) · Z)`. A bound that is a range is uniform on it, and independent.

mod bounded;
mod floor;
mod joint;
mod lattice;
mod law;
mod mixture;
mod normal;
mod sample;
#[cfg(test)]
mod tests;
mod total;

pub use self::floor::{Floor, Part};
pub use self::joint::{Condition, chance_of_all};
use self::law::Law;
pub use self::normal::score_of;
use self::sample::Sample;
pub use self::total::Total;
use crate::grey::{Estimate, Grey, Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Risk {
    pub keep_chance: f64,
    /// The mean of `max(0, cost − budget)`, over all outcomes.
    pub expected_overrun: f64,
}

impl Risk {
    pub fn of(costs: &[Estimate], budget: Grey, correlation: f64) -> Self {
        let closed = Self::in_closed_form(costs, budget, correlation);
        closed.unwrap_or_else(|| Total::new(costs, correlation).risk(budget))
    }

    fn in_closed_form(costs: &[Estimate], budget: Grey, correlation: f64) -> Option<Self> {
        let mut uncertain = costs.iter().filter(|cost| !cost.bounds.is_plain());
        if uncertain
            .clone()
            .any(|cost| matches!(cost.shape, Shape::Percentiles(_)))
        {
            None
        } else if correlation == 1.0 {
            Some(Self::together_of(costs, budget))
        } else {
            let is_apart = correlation == 0.0 || uncertain.nth(1).is_none();
            is_apart.then(|| Self::independent_of(costs, budget))
        }
    }
}

/// The work of [`chance_within`], as the searches count it.
pub fn work_of_chance(amounts: &[Estimate], correlation: f64) -> u64 {
    const PER_OUTCOME: u64 = 6;
    const PER_CONVOLUTION: u64 = 20_000;
    const PER_AMOUNT: u64 = 100;
    /// A correlation takes a convolution at each of many values of the factor.
    const FACTORS: u64 = 12;
    let mut laws = Vec::from_iter(amounts.iter().map(Law::of));
    laws.retain(|law| !law.is_certain());
    let has_closed_form =
        laws.len() == 1 || laws.iter().all(|law| law.normal_deviation().is_some());
    let of_amounts = PER_AMOUNT * amounts.len() as u64;
    if has_closed_form {
        of_amounts
    } else if Sample::is_needed_for(&laws, correlation) {
        PER_OUTCOME * u64::from(Sample::size(&laws))
    } else {
        (PER_CONVOLUTION + of_amounts) * if correlation > 0.0 { FACTORS } else { 1 }
    }
}

/// The `keep_chance` of [`Risk::of`], for less work.
pub fn chance_within(amounts: &[Estimate], bound: Grey, correlation: f64) -> f64 {
    match Risk::in_closed_form(amounts, bound, correlation) {
        Some(risk) => risk.keep_chance,
        None => Total::new(amounts, correlation).chance_within(bound),
    }
}

/// About each amount's part in the variance of their sum. It is exact for normal amounts.
pub fn parts_of_variance(amounts: &[Estimate], correlation: f64) -> Vec<f64> {
    let deviations = Vec::from_iter(amounts.iter().map(deviation));
    let together: f64 = deviations.iter().sum();
    let part = |own: &f64| own * (correlation * together + (1.0 - correlation) * own);
    deviations.iter().map(part).collect()
}

pub fn deviation(amount: &Estimate) -> f64 {
    Law::of(amount).variance().sqrt()
}

/// The point of [0, 1] up to which `holds` is true.
fn last_where(holds: impl Fn(f64) -> bool) -> f64 {
    let mut below = 0.0;
    let mut above = 1.0;
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (below + above) / 2.0;
        if holds(middle) {
            below = middle;
        } else {
            above = middle;
        }
    }
    below
}

/// The midpoint rule.
fn integral(from: f64, to: f64, height: impl Fn(f64) -> f64) -> f64 {
    /// Gives five digits, although a quantile rises like a square root at its ends.
    const STEPS: u32 = 512;
    let step = (to - from) / f64::from(STEPS);
    let heights = (0..STEPS).map(|index| height(from + (f64::from(index) + 0.5) * step));
    heights.sum::<f64>() * step
}
