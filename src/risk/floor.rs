//! A floor under a sum's quantile, in terms that add up over its amounts.
//!
//! For a score z, take any two scores whose squares add up to z²: one for the shared factor, and
//! one for all that is left of chance. With the means and the variances at that factor,
//!
//! ```text
//! quantile  ≥  Σ mean + other score · √(Σ variance) − allowance
//! ```
//!
//! For normal amounts that is exact at the best split, and needs no allowance. Other shapes depart
//! from it by the terms of Cornish and Fisher's expansion, which do not grow with the number of
//! amounts. The allowance is a multiple of those: it is no theorem, and the tests hold it against
//! the convolution on the most lopsided sums.

use super::law::{Given, Law};
use super::normal;
use crate::grey::{Estimate, Grey, Z_OF_P90};

/// How many times the expansion's terms the allowance is.
const SAFETY: f64 = 1.1;

/// What one amount adds to each sum of the floor.
#[derive(Clone, Copy, Debug, Default)]
pub struct Part {
    pub mean: f64,
    pub variance: f64,
    /// The allowance is the mean of these, each weighed by its variance.
    pub departure: f64,
}

impl std::ops::Add for Part {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let variance = self.variance + other.variance;
        let weighed = self.departure * self.variance + other.departure * other.variance;
        Self {
            mean: self.mean + other.mean,
            variance,
            departure: if variance > 0.0 {
                weighed / variance
            } else {
                0.0
            },
        }
    }
}

pub struct Floor {
    /// What multiplies the root of the variance. It is negative for a chance below a half.
    pub own_score: f64,
    score: f64,
    correlation: f64,
    given: Given,
    middle_factor: Given,
    unknown_factor: Given,
}

impl Floor {
    /// It is tightest for sums in which the factor has `shared` of the variance.
    pub fn new(chance: f64, correlation: f64, shared: f64) -> Self {
        let score = normal::score_of(chance);
        // Below the median the quantile is the least over all splits, so both scores go all the way.
        let [factor, own_score] = match score < 0.0 {
            true => [score; 2],
            false => [shared.sqrt() * score, (1.0 - shared).sqrt() * score],
        };
        Self {
            own_score,
            score,
            correlation,
            given: Given::new(factor, correlation),
            middle_factor: Given::new(0.0, correlation),
            unknown_factor: Given::new(0.0, 0.0),
        }
    }

    /// Of a sum's [`Part`]s, added up.
    pub fn of(&self, sum: Part) -> f64 {
        sum.mean + self.own_score * sum.variance.sqrt() - sum.departure
    }

    pub fn part(&self, amount: &Estimate) -> Part {
        let law = Law::of(amount);
        let moments = self.given.moments(&law);
        let own_variance = (1.0 - self.correlation) * law.variance();
        // What else is uncertain draws a median toward the mean. That fades out toward P90.
        let drawn = (1.0 - (self.score.max(0.0) / Z_OF_P90).powi(2)).max(0.0);
        let lean = (self.middle_factor.moments(&law).mean - law.mean()).max(0.0);
        Part {
            mean: amount.bounds.lo().to_f64() + moments.mean - drawn * lean,
            variance: if self.score < 0.0 {
                moments.variance.max(own_variance)
            } else {
                moments.variance
            },
            departure: self.departure(&law) * own_variance.sqrt(),
        }
    }

    /// A bound is one more amount, which is subtracted and shares no factor.
    pub fn part_of_bound(&self, bound: Grey) -> Part {
        let law = Law::of(&bound.into());
        Part {
            mean: -bound.midpoint(),
            variance: law.variance(),
            departure: self.departure(&law) * law.variance().sqrt(),
        }
    }

    /// In deviations.
    fn departure(&self, law: &Law) -> f64 {
        if law.normal_deviation().is_some() {
            return 0.0;
        }
        let moments = self.unknown_factor.moments(law);
        let skew = (moments.skew / moments.variance / moments.variance.sqrt()).abs();
        let tails = (moments.tails / moments.variance.powi(2)).abs();
        // Near the median the expansion's terms vanish, and those that it leaves out do not.
        let z = self.score.abs().max(Z_OF_P90);
        SAFETY * (skew * (1.0 + z * z) / 6.0 + tails * (z + z.powi(3) / 3.0) / 8.0)
    }
}
