//! A grey number with a distribution.

use std::ops::Neg;

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};

use super::amount::divide_rounding;
use super::{Amount, Grey};
use crate::error::{Error, Result};
use crate::words::list;

/// How many standard deviations a normal's P90 lies above its mean.
pub const Z_OF_P90: f64 = 1.281_551_565_544_600_4;

/// The percentage of outcomes below P10, and above P90.
pub const TAIL_OF_BOUNDS: u8 = 10;

/// A cell's value, or that of a quantity's two or three cells.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// What the paper's rules go by.
    pub bounds: Grey,
    pub shape: Shape,
}

/// How an amount is distributed, given its bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    #[default]
    Uniform,
    /// With its peak at this likely value.
    Triangular(Amount),
    /// The bounds are P10 and P90, and this is P50. Each side of it is half of a normal, so the
    /// amount passes each bound one time in ten. With P50 midway, it is a normal.
    Percentiles(Amount),
}

impl Shape {
    /// The likely value or P50.
    pub fn centre(self) -> Option<Amount> {
        match self {
            Self::Uniform => None,
            Self::Triangular(centre) | Self::Percentiles(centre) => Some(centre),
        }
    }

    pub fn is_percentiles(self) -> bool {
        matches!(self, Self::Percentiles(_))
    }

    pub fn map(self, change: impl FnOnce(Amount) -> Amount) -> Self {
        match self {
            Self::Uniform => self,
            Self::Triangular(likely) => Self::Triangular(change(likely)),
            Self::Percentiles(median) => Self::Percentiles(change(median)),
        }
    }
}

impl From<Grey> for Estimate {
    fn from(bounds: Grey) -> Self {
        Self {
            bounds,
            shape: Shape::Uniform,
        }
    }
}

impl Estimate {
    /// Triangular with a likely value, and uniform without.
    pub fn new(lo: Amount, likely: Option<Amount>, hi: Amount) -> Result<Self> {
        let bounds = Grey::new(lo, hi)?;
        if let Some(likely) = likely.filter(|likely| !(lo..=hi).contains(likely)) {
            let message = format!("the likely value {likely} lies outside {bounds}");
            return Err(Error::input(message).help("put it between the bounds"));
        }
        let shape = likely.map_or(Shape::Uniform, Shape::Triangular);
        Ok(Self { bounds, shape })
    }

    /// A missing P50 lies midway.
    pub fn percentiles(p10: Amount, p50: Option<Amount>, p90: Amount) -> Result<Self> {
        let median = p50.unwrap_or(midway(p10, p90));
        if p10 > p90 || !(p10..=p90).contains(&median) {
            let stated = list([p10].into_iter().chain(p50).chain([p90]));
            let message = format!("the percentiles {stated} are out of order");
            return Err(Error::input(message).help("make them rise from the first to the last"));
        }
        let bounds = Grey::between(p10, p90);
        if bounds.magnitude() > Amount::LARGEST {
            return Err(too_wide());
        }
        let shape = Shape::Percentiles(median);
        Ok(Self { bounds, shape })
    }

    /// From any two percentiles, which leave `tails` percent below and above them: 5 and 5 for P5
    /// and P95.
    pub fn other_percentiles(
        lo: Amount,
        p50: Option<Amount>,
        hi: Amount,
        tails: [u8; 2],
    ) -> Result<Self> {
        let stated = Self::percentiles(lo, p50, hi)?;
        let median = stated.centre();
        let z = |tail: u8| Normal::standard().inverse_cdf(1.0 - f64::from(tail) / 100.0);
        let moved = |bound: Amount, tail: u8| match tail {
            TAIL_OF_BOUNDS => Ok(bound),
            _ => beside(median, (bound - median).to_f64() * Z_OF_P90 / z(tail)),
        };
        if stated.is_normal() && tails[0] == tails[1] && tails[0] != TAIL_OF_BOUNDS {
            return Self::normal(median, (hi - median).to_f64() / z(tails[0]));
        }
        Self::percentiles(moved(lo, tails[0])?, Some(median), moved(hi, tails[1])?)
    }

    /// Its three points share their last digit, so it is still even when it is written and read.
    pub fn normal(mean: Amount, deviation: f64) -> Result<Self> {
        if deviation < 0.0 {
            let message = format!("the standard deviation {deviation} is negative");
            return Err(Error::input(message).help("give 0 or more"));
        }
        let radius = Amount::from_f64(Z_OF_P90 * deviation).map_err(|_| too_wide())?;
        let place = (mean.abs() + radius).last_place();
        let [mean, radius] = [mean, radius].map(|own| own.round_to(place));
        Self::percentiles(mean - radius, Some(mean), mean + radius)
    }

    pub fn is_normal(self) -> bool {
        self.shape == Shape::Percentiles(midway(self.bounds.lo(), self.bounds.hi()))
    }

    /// A plain number has no shape, however it was stated.
    pub fn simplified(self) -> Self {
        if self.bounds.is_plain() {
            self.bounds.into()
        } else {
            self
        }
    }

    /// The likely value or P50, or else the midpoint.
    pub fn centre(self) -> Amount {
        let midpoint = midway(self.bounds.lo(), self.bounds.hi());
        self.shape.centre().unwrap_or(midpoint)
    }

    /// The bounds, moved so that their midpoint is the mean.
    pub fn around_mean(self) -> Grey {
        self.bounds + Grey::plain(self.skew())
    }

    /// How far the mean lies above the midpoint.
    fn skew(self) -> Amount {
        let twice_offset = |centre: Amount| 2 * centre.units() - self.bounds.twice_midpoint();
        Amount::from_units(match self.shape {
            Shape::Uniform => 0,
            Shape::Triangular(likely) => divide_rounding(twice_offset(likely), 6),
            // The mean is P50 + (upper deviation − lower deviation) / √(2π).
            Shape::Percentiles(median) => {
                let share = 0.5 - 1.0 / (Z_OF_P90 * std::f64::consts::TAU.sqrt());
                (twice_offset(median) as f64 * share).round() as i128
            }
        })
    }

    /// `None` past the largest amount.
    pub fn times(self, factor: Amount) -> Option<Self> {
        let bounds = self.bounds.times(factor)?;
        let scaled = |centre: Amount| centre.times(factor).expect("it lies between the bounds");
        let shape = self.shape.map(scaled);
        Some(Self { bounds, shape })
    }
}

fn midway(lo: Amount, hi: Amount) -> Amount {
    Amount::from_units((lo + hi).units() / 2)
}

/// `centre + offset`, to the precision of input, and never on the wrong side of `centre`.
pub fn beside(centre: Amount, offset: f64) -> Result<Amount> {
    let exact = centre + Amount::from_f64(offset).map_err(|_| too_wide())?;
    let held = exact.without_noise();
    let is_same_side = held.cmp(&centre) == exact.cmp(&centre);
    Ok(if is_same_side { held } else { centre })
}

fn too_wide() -> Error {
    Error::input("its P10 or P90 is past the limit of 1e18").help("use a larger unit")
}

impl Neg for Estimate {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            bounds: -self.bounds,
            shape: self.shape.map(Amount::neg),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// The mean as the integral of the quantile function, by the midpoint rule.
    fn integral(quantile: impl Fn(f64) -> f64) -> f64 {
        const STEPS: u32 = 20_000;
        let heights = (0..STEPS).map(|step| quantile((f64::from(step) + 0.5) / f64::from(STEPS)));
        heights.sum::<f64>() / f64::from(STEPS)
    }

    #[test]
    fn means_match_a_numerical_integral() {
        let mut rng = crate::seed::Seed(5).rng();
        let z = |share: f64| Normal::standard().inverse_cdf(share);
        for _ in 0..20 {
            let mut points = [(); 3].map(|()| rng.random_range(-100_i64..100));
            points.sort_unstable();
            let [lo, centre, hi] = points.map(Amount::from);
            let [a, c, b] = points.map(|point| point as f64);

            let triangle = Estimate::new(lo, Some(centre), hi).unwrap();
            let expected = integral(|u| match u * (b - a) < c - a {
                true => a + (u * (b - a) * (c - a)).sqrt(),
                false => b - ((1.0 - u) * (b - a) * (b - c)).sqrt(),
            });
            assert!((triangle.around_mean().midpoint() - expected).abs() < 1e-3);

            let tails = [(); 2].map(|()| [1, 5, 10, 25][rng.random_range(0..4)]);
            let [below, above] = tails.map(|tail| -z(f64::from(tail) / 100.0));
            let skewed = Estimate::other_percentiles(lo, Some(centre), hi, tails).unwrap();
            let quantile = |u: f64| match u < 0.5 {
                true => c + z(u) * (c - a) / below,
                false => c + z(u) * (b - c) / above,
            };
            assert!((skewed.around_mean().midpoint() - integral(quantile)).abs() < 1e-2);
            assert!((skewed.bounds.lo().to_f64() - quantile(0.1)).abs() < 1e-7);
            assert!((skewed.bounds.hi().to_f64() - quantile(0.9)).abs() < 1e-7);

            for estimate in [triangle, skewed] {
                assert_eq!((-estimate).around_mean(), -estimate.around_mean());
            }
        }
    }

    #[test]
    fn a_normal_is_even_at_the_precision_of_input() {
        for (mean, deviation) in [("0.333333333333", 7e4), ("-5", 9.85), ("1e15", 0.37)] {
            let normal = Estimate::normal(mean.parse().unwrap(), deviation).unwrap();
            let points = [normal.bounds.lo(), normal.centre(), normal.bounds.hi()];
            assert!(normal.is_normal());
            assert_eq!(points.map(Amount::without_noise), points);
        }
        assert!(Estimate::normal(Amount::LARGEST, 1.0).is_err());
    }
}
