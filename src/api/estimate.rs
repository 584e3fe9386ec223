//! Amounts as a Rust program writes them.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::grey::{self, Amount, Grey, Quantity, Shape};

/// An amount for a [`ProblemBuilder`](super::ProblemBuilder): `12`, `0.5`, `9..=12`, a [`Grey`], or
/// text such as `"10 ± 5%"`. A budget or a limit on cost may also be a percentage, such as `"35%"`.
///
/// An interval is uniform. A project's amounts may also be [triangular](Self::triangular),
/// [normal](Self::normal) or given by [percentiles](Self::percentiles). An objective counts at its
/// mean.
///
/// What is no amount, such as NaN or a reversed range, is refused when the problem is built.
#[derive(Clone, Debug)]
pub struct Estimate(Result<Quantity>, Shape);

impl Estimate {
    /// Between `lo` and `hi`, and most often near `likely`.
    pub fn triangular(lo: impl Into<Self>, likely: impl Into<Self>, hi: impl Into<Self>) -> Self {
        Self::from_points([lo.into(), likely.into(), hi.into()], |points| {
            grey::Estimate::new(points[0], Some(points[1]), points[2])
        })
    }

    /// Below `p10` one time in ten, and as often above `p90`. Those two are its bounds at an α.
    pub fn percentiles(p10: impl Into<Self>, p50: impl Into<Self>, p90: impl Into<Self>) -> Self {
        Self::from_points([p10.into(), p50.into(), p90.into()], |points| {
            grey::Estimate::percentiles(points[0], Some(points[1]), points[2])
        })
    }

    /// With a mean and a standard deviation. Its bounds at an α are its P10 and P90.
    pub fn normal(mean: impl Into<Self>, deviation: impl Into<Self>) -> Self {
        Self::from_points([mean.into(), deviation.into()], |points| {
            grey::Estimate::normal(points[0], points[1].to_f64())
        })
    }

    fn from_points(
        points: impl IntoIterator<Item = Self>,
        state: impl Fn(&[Amount]) -> Result<grey::Estimate>,
    ) -> Self {
        let points: Result<Vec<Amount>> = points.into_iter().map(Self::number).collect();
        match points
            .and_then(|points| state(&points))
            .map(grey::Estimate::simplified)
        {
            Ok(own) => Self(Ok(Quantity::Absolute(own.bounds)), own.shape),
            Err(error) => Self::uniform(Err(error)),
        }
    }

    fn uniform(quantity: Result<Quantity>) -> Self {
        Self(quantity, Shape::Uniform)
    }

    fn number(self) -> Result<Amount> {
        let value = self.grey()?;
        if !value.is_plain() {
            let message = format!("{value} is an interval, where one number belongs");
            return Err(Error::input(message).help("give a number"));
        }
        Ok(value.lo())
    }

    pub(super) fn quantity(self) -> Result<Quantity> {
        if self.1 != Shape::Uniform {
            return Err(
                Error::input("only a project's amounts can have a distribution")
                    .help("give a number or an interval"),
            );
        }
        self.0
    }

    /// As one of a project's amounts.
    pub(super) fn shaped(self) -> Result<grey::Estimate> {
        Ok(grey::Estimate {
            bounds: Self::uniform(self.0).grey()?,
            shape: self.1,
        })
    }

    /// Where there is nothing to be a share of, 12% is 0.12, as in a table.
    pub(super) fn grey(self) -> Result<Grey> {
        let (Quantity::Absolute(value) | Quantity::Share(value)) = self.quantity()?;
        Ok(value)
    }

    fn between(lo: Self, hi: Self) -> Result<Quantity> {
        Grey::new(lo.grey()?.lo(), hi.grey()?.hi()).map(Quantity::Absolute)
    }
}

impl From<Grey> for Estimate {
    fn from(value: Grey) -> Self {
        if value.magnitude() > Amount::LARGEST {
            let error = Error::input(format!("{value} is past the limit of 1e18"));
            return Self::uniform(Err(error.help("use a larger unit, such as thousands")));
        }
        Self::uniform(Ok(Quantity::Absolute(value)))
    }
}

impl From<&str> for Estimate {
    fn from(text: &str) -> Self {
        Self::uniform(text.parse())
    }
}

macro_rules! from_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Estimate {
            fn from(number: $number) -> Self {
                // Through its decimal text, so that 0.1 is exactly a tenth.
                Self::from(number.to_string().as_str())
            }
        }

        impl From<RangeInclusive<$number>> for Estimate {
            fn from(range: RangeInclusive<$number>) -> Self {
                let (lo, hi) = range.into_inner();
                Self::uniform(Self::between(lo.into(), hi.into()))
            }
        }
    )*};
}

from_numbers!(i32, i64, u32, u64, usize, f64);
