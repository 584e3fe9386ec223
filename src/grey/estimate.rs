//! A grey number with a distribution.

use std::ops::Neg;

use serde::{Deserialize, Serialize};

use super::{Amount, Grey};
use crate::error::{Error, Result};

/// How many standard deviations a normal's P90 lies above its mean.
pub const Z_OF_P90: f64 = 1.281_551_565_544_600_4;

/// A cell's value, or that of a quantity's two or three cells.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// What the paper's rules go by.
    pub bounds: Grey,
    pub shape: Shape,
}

/// How an amount is distributed, given its bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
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

    #[allow(dead_code)]
    pub fn mean(self) -> f64 {
        self.bounds.midpoint() + self.skew()
    }

    /// How far the mean lies above the midpoint.
    pub fn skew(self) -> f64 {
        let twice_offset = |centre: Amount| {
            Amount::from_units(2 * centre.units() - self.bounds.twice_midpoint()).to_f64()
        };
        match self.shape {
            Shape::Uniform => 0.0,
            Shape::Triangular(likely) => twice_offset(likely) / 6.0,
            // The mean is P50 + (upper deviation − lower deviation) / √(2π).
            Shape::Percentiles(median) => {
                twice_offset(median) * (0.5 - 1.0 / (Z_OF_P90 * std::f64::consts::TAU.sqrt()))
            }
        }
    }

    /// `None` past the largest amount.
    pub fn times(self, factor: Amount) -> Option<Self> {
        let bounds = self.bounds.times(factor)?;
        let scaled = |centre: Amount| centre.times(factor).expect("it lies between the bounds");
        let shape = self.shape.map(scaled);
        Some(Self { bounds, shape })
    }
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
