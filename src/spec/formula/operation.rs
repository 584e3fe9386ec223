//! What a formula can do with intervals. Each result holds every value that its operands allow.

use super::npv::net_present_value;
use crate::error::{Error, Result};
use crate::grey::{Amount, Estimate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    /// `npv(rate, y0, y1, …)`.
    NetPresentValue,
}

/// A function that states an estimate by its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// `range(lo, hi)` or `range(lo, likely, hi)`.
    Range,
    /// `normal(mean, sd)`.
    Normal,
    /// `percentiles(p10, p90)` or `percentiles(p10, p50, p90)`.
    Percentiles,
}

impl Statement {
    /// The parser has checked the number of operands.
    pub fn estimate(self, operands: &[Estimate]) -> Result<Estimate> {
        let interval = operands.iter().find(|own| !own.bounds.is_plain());
        if let Some(interval) = interval.filter(|_| self != Self::Range) {
            let message = format!(
                "{} is an interval, where one number belongs",
                interval.bounds
            );
            return Err(Error::input(message).help("name a single column, or give a number"));
        }
        let first = operands[0].bounds.lo();
        let middle = (operands.len() == 3).then(|| operands[1].centre());
        let last = operands[operands.len() - 1].bounds.hi();
        let estimate = match self {
            Self::Range => Estimate::new(first, middle, last),
            Self::Normal => Estimate::normal(first, last.to_f64()),
            Self::Percentiles => Estimate::percentiles(first, middle, last),
        };
        estimate.map(Estimate::simplified)
    }
}

impl Operation {
    /// The parser has checked the number of operands.
    pub fn apply(self, operands: &[Estimate]) -> Result<Estimate> {
        let first = operands[0];
        let last = operands[operands.len() - 1];
        match self {
            Self::Add => combine(first, last, add),
            Self::Subtract => combine(first, last, |a, b| add(a, -b)),
            Self::Negate => combine(Estimate::default(), first, |a, b| add(a, -b)),
            Self::Multiply => combine(first, last, multiply),
            Self::Divide => quotient(first, last),
            Self::NetPresentValue => net_present_value(first, &operands[1..]),
        }
    }
}

/// Each of the four operations has its extremes where both operands are at a bound.
pub fn combine(
    left: Estimate,
    right: Estimate,
    operate: impl Fn(Amount, Amount) -> Option<Amount>,
) -> Result<Estimate> {
    let at = |a: Amount, b: Amount| operate(a, b).ok_or_else(too_large);
    let mut lo = at(left.bounds.lo(), right.bounds.lo())?;
    let mut hi = lo;
    if !left.bounds.is_plain() || !right.bounds.is_plain() {
        for a in [left.bounds.lo(), left.bounds.hi()] {
            for b in [right.bounds.lo(), right.bounds.hi()] {
                let corner = at(a, b)?;
                lo = lo.min(corner);
                hi = hi.max(corner);
            }
        }
    }
    let mut likely = None;
    if left.shape.centre().or(right.shape.centre()).is_some() {
        likely = Some(at(left.centre(), right.centre())?.clamp(lo, hi));
    }
    Estimate::new(lo, likely, hi).map(Estimate::simplified)
}

fn too_large() -> Error {
    Error::input("the result is past the limit of 1e18").help("use a larger unit")
}

pub fn add(a: Amount, b: Amount) -> Option<Amount> {
    Some(a + b).filter(|sum| sum.abs() <= Amount::LARGEST)
}

fn multiply(a: Amount, b: Amount) -> Option<Amount> {
    a.times(b).or(b.times(a)).map(Amount::without_noise)
}

pub fn held(value: f64) -> Option<Amount> {
    Amount::from_f64(value).ok().map(Amount::without_noise)
}

fn quotient(dividend: Estimate, divisor: Estimate) -> Result<Estimate> {
    if (divisor.bounds.lo()..=divisor.bounds.hi()).contains(&Amount::ZERO) {
        return Err(Error::input(format!("it divides by {}", divisor.bounds))
            .help("a divisor cannot be 0, or reach it"));
    }
    combine(dividend, divisor, |a, b| held(a.to_f64() / b.to_f64()))
}
