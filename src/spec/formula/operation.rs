//! What a formula can do with intervals. Each result holds every value that its operands allow.

use crate::error::{Error, Result};
use crate::grey::{Amount, Estimate, Grey};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    /// `npv(rate, y0, y1, …)`.
    NetPresentValue,
    /// `range(lo, hi)` or `range(lo, likely, hi)`.
    Range,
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
            Self::NetPresentValue => net_present_value(first.bounds, &operands[1..]),
            Self::Range => {
                let likely = (operands.len() == 3).then(|| centre(operands[1]));
                Estimate::new(first.bounds.lo(), likely, last.bounds.hi())
            }
        }
    }
}

/// The likely value, or else the midpoint.
fn centre(value: Estimate) -> Amount {
    let midpoint = Amount::from_units(value.bounds.twice_midpoint() / 2);
    value.shape.centre().unwrap_or(midpoint)
}

/// Each of the four operations has its extremes where both operands are at a bound.
fn combine(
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
        likely = Some(at(centre(left), centre(right))?.clamp(lo, hi));
    }
    Estimate::new(lo, likely, hi)
}

fn too_large() -> Error {
    Error::input("the result is past the limit of 1e18").help("use a larger unit")
}

fn add(a: Amount, b: Amount) -> Option<Amount> {
    Some(a + b).filter(|sum| sum.abs() <= Amount::LARGEST)
}

fn multiply(a: Amount, b: Amount) -> Option<Amount> {
    a.times(b).or(b.times(a)).map(Amount::without_noise)
}

fn held(value: f64) -> Option<Amount> {
    Amount::from_f64(value).ok().map(Amount::without_noise)
}

fn quotient(dividend: Estimate, divisor: Estimate) -> Result<Estimate> {
    if (divisor.bounds.lo()..=divisor.bounds.hi()).contains(&Amount::ZERO) {
        return Err(Error::input(format!("it divides by {}", divisor.bounds))
            .help("a divisor cannot be 0, or reach it"));
    }
    combine(dividend, divisor, |a, b| held(a.to_f64() / b.to_f64()))
}

/// The first flow is not discounted.
fn net_present_value(rate: Grey, flows: &[Estimate]) -> Result<Estimate> {
    if rate.magnitude() >= Amount::ONE {
        return Err(Error::input(format!("{rate} is no discount rate"))
            .help("npv takes the rate first, with its sign, such as 8%"));
    }
    let mut total = Estimate::default();
    for (&flow, year) in flows.iter().zip(0..) {
        let discount = |flow: Amount, rate: Amount| {
            held(flow.to_f64() / libm::pow(1.0 + rate.to_f64(), f64::from(year)))
        };
        total = combine(total, combine(flow, rate.into(), discount)?, add)?;
    }
    Ok(total)
}
