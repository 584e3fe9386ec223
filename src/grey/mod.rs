//! Grey numbers and their comparisons, in exact arithmetic (the paper's Section 3.1).
//!
//! The portfolio problem of Eq. 1 becomes that of Eq. 17 when its numbers are grey. Solving it
//! takes three things from here:
//!
//! | The paper | Here |
//! | :-- | :-- |
//! | Sums of costs and benefits (Eqs. 13 and 16) | `+`, bound by bound |
//! | The order `D < E` (Eq. 2 and rules i to iv) | [`Grey::twice_midpoint`] |
//! | `D ≤α E`, as in the budget (Eq. 14) | [`Grey::at_most`] |

mod alpha;
pub(crate) mod alphas;
mod amount;
mod estimate;
pub(crate) mod notation;
mod serial;

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Neg};

pub use alpha::Alpha;
pub use amount::Amount;
pub(crate) use estimate::{Estimate, Shape, TAIL_OF_BOUNDS, Z_OF_P90, beside};
pub(crate) use serial::{Quantity, from_yaml, scalar_text};

use crate::error::{Error, Result};

/// A quantity known only to lie in `[lo, hi]`. A plain number has `lo = hi`.
///
/// Grey numbers have no natural `<`, so each comparison has a name.
///
/// ```
/// use harness::Grey;
///
/// let cost: Grey = "9..13".parse()?;
/// let budget: Grey = "11..15".parse()?;
/// assert_eq!(cost.possibility_at_most(budget), 0.75);
/// assert!(cost.at_most(budget, "0.75".parse()?));
/// assert!(!cost.at_most(budget, "0.9".parse()?));
/// # Ok::<(), harness::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Grey {
    lo: Amount,
    hi: Amount,
}

impl Grey {
    /// The interval `[lo, hi]`. Fails when it is reversed.
    pub fn new(lo: Amount, hi: Amount) -> Result<Self> {
        if lo > hi {
            let message = format!("the interval [{lo}, {hi}] is reversed");
            let remedy = format!("put the lower bound first: [{hi}, {lo}]");
            return Err(Error::input(message).help(remedy));
        }
        Ok(Self { lo, hi })
    }

    /// A number without uncertainty.
    pub const fn plain(value: Amount) -> Self {
        Self {
            lo: value,
            hi: value,
        }
    }

    /// The interval between two amounts, in either order.
    pub(crate) fn between(a: Amount, b: Amount) -> Self {
        Self {
            lo: a.min(b),
            hi: a.max(b),
        }
    }

    /// `centre ± radius`. `None` past the largest amount.
    pub(crate) fn around(centre: Amount, radius: Amount) -> Option<Self> {
        let below = (centre - radius).without_noise();
        let above = (centre + radius).without_noise();
        let grey = Self::between(below, above);
        (grey.magnitude() <= Amount::LARGEST).then_some(grey)
    }

    /// The lower bound.
    pub fn lo(self) -> Amount {
        self.lo
    }

    /// The upper bound.
    pub fn hi(self) -> Amount {
        self.hi
    }

    /// The paper's length `L`.
    pub(crate) fn width(self) -> Amount {
        self.hi - self.lo
    }

    pub(crate) fn is_plain(self) -> bool {
        self.lo == self.hi
    }

    /// The largest absolute value in the interval.
    pub(crate) fn magnitude(self) -> Amount {
        self.lo.abs().max(self.hi.abs())
    }

    /// `lo + hi`, by which grey numbers are ordered without a division.
    ///
    /// The paper calls `E` greater than `D` when `P(D ≤ E) > 0.5` (rules i to iv). By Eq. 2, that
    /// is so exactly when `E` has the higher midpoint.
    pub(crate) fn twice_midpoint(self) -> i128 {
        self.lo.units() + self.hi.units()
    }

    pub(crate) fn midpoint(self) -> f64 {
        amount::units_to_f64(self.twice_midpoint()) / 2.0
    }

    /// `None` past the largest amount.
    pub(crate) fn times(self, factor: Amount) -> Option<Self> {
        let of_lo = self.lo.times(factor)?;
        let of_hi = self.hi.times(factor)?;
        Some(Self::between(of_lo, of_hi))
    }

    /// The possibility `P(self ≤ other)`, from 0 to 1.
    ///
    /// This is the paper's Eq. 2, `P(D ≤ E) = max(0, L − max(0, D.hi − E.lo)) / L`, where `L` is
    /// the sum of both widths. That equals `(E.hi − D.lo) / L`, clamped to [0, 1]. Two plain
    /// numbers have `L = 0`, and give 1, 0.5 or 0 as `D` is below, at or above `E`.
    pub fn possibility_at_most(self, other: Self) -> f64 {
        let numerator = (other.hi - self.lo).units();
        let length = (self.width() + other.width()).units();
        if numerator == 0 && length == 0 {
            0.5
        } else if numerator <= 0 {
            0.0
        } else if numerator >= length {
            1.0
        } else {
            numerator as f64 / length as f64
        }
    }

    /// Whether `self ≤α other`, which the paper defines as `P(self ≤ other) ≥ α`.
    ///
    /// Multiplied out, Eq. 2 makes that linear: `(1 − α)·D.lo + α·D.hi ≤ α·E.lo + (1 − α)·E.hi`.
    /// Plain numbers follow this form too, so spending exactly a plain budget is allowed.
    pub fn at_most(self, other: Self, alpha: Alpha) -> bool {
        self.as_demand(alpha) <= other.as_supply(alpha)
    }

    /// The highest α at which `self ≤α other`. It is the possibility, except that two equal plain
    /// numbers have full support.
    pub(crate) fn support_within(self, other: Self) -> f64 {
        if self.hi <= other.lo {
            1.0
        } else {
            self.possibility_at_most(other)
        }
    }

    /// The left side of [`Self::at_most`], `(1 − α)·lo + α·hi`: what a cost counts for. It adds up
    /// over projects, which makes the budget one linear row.
    pub(crate) fn as_demand(self, alpha: Alpha) -> i128 {
        alpha.blend(self.lo, self.hi)
    }

    /// The right side of [`Self::at_most`], `α·lo + (1 − α)·hi`: what a budget counts for.
    pub(crate) fn as_supply(self, alpha: Alpha) -> i128 {
        alpha.blend(self.hi, self.lo)
    }
}

/// Bound by bound, as in the paper's Eqs. 13 and 16.
impl Add for Grey {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            lo: self.lo + other.lo,
            hi: self.hi + other.hi,
        }
    }
}

impl Neg for Grey {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            lo: -self.hi,
            hi: -self.lo,
        }
    }
}

impl Sum for Grey {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl fmt::Display for Grey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_plain() {
            write!(out, "{}", self.lo)
        } else {
            write!(out, "[{}, {}]", self.lo, self.hi)
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::seed::{Rng, Seed};

    /// Small whole bounds, so that intervals often touch or coincide.
    fn draw(rng: &mut Rng) -> Grey {
        let mut bound = || Amount::from(rng.random_range(-9..9_i64));
        Grey::between(bound(), bound())
    }

    #[test]
    fn the_linear_form_and_the_midpoint_order_agree_with_equation_2() {
        let mut rng = Seed(1).rng();
        for _ in 0..20_000 {
            let d = draw(&mut rng);
            let e = draw(&mut rng);
            let length = (d.width() + e.width()).units();
            if length == 0 {
                continue;
            }
            // As the paper prints it.
            let numerator = (length - (d.hi - e.lo).units().max(0)).max(0);
            let possibility = numerator as f64 / length as f64;
            assert_eq!(d.possibility_at_most(e), possibility);
            assert_eq!(d.twice_midpoint() < e.twice_midpoint(), possibility > 0.5);

            let percent = rng.random_range(1..=100);
            let reaches_alpha = numerator * 100 >= i128::from(percent) * length;
            assert_eq!(d.at_most(e, Alpha::from_percent(percent)), reaches_alpha);
        }
    }

    #[test]
    fn spending_exactly_a_plain_budget_has_full_support() {
        let four = Grey::plain(4.into());
        let five = Grey::plain(5.into());
        assert!(five.at_most(five, Alpha::ONE));
        assert_eq!(five.support_within(five), 1.0);
        assert_eq!(five.possibility_at_most(five), 0.5);
        assert_eq!(four.possibility_at_most(five), 1.0);
        assert_eq!(five.possibility_at_most(four), 0.0);
    }
}
