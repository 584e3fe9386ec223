//! The share at which a project is funded: the paper's partial support.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::{Error, Result};
use crate::grey::notation::{Reading, read_setting};
use crate::grey::{Amount, Grey, from_yaml, scalar_text};

const HOW_TO_WRITE: &str = "give a share above 0% and up to 100%, such as 50%";

/// Above 0 and at most 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Share(Amount);

impl Share {
    pub const WHOLE: Self = Self(Amount::ONE);
    pub const DEFAULT_STEP: Self = Self(Amount::from_units(Amount::ONE.units() / 10));

    pub fn new(fraction: Grey) -> Result<Self> {
        let share = Self(fraction.lo());
        let fault = if !fraction.is_plain() {
            format!("{share} to {} is a range", Self(fraction.hi()))
        } else if share.0 <= Amount::ZERO {
            format!("{share} is not above 0%")
        } else if share > Self::WHOLE {
            format!("{share} is above 100%")
        } else {
            return Ok(share);
        };
        Err(Error::input(fault).help(HOW_TO_WRITE))
    }

    /// A number without a percent sign is a fraction.
    pub fn of_reading(reading: Reading) -> Result<Self> {
        if !reading.percent && reading.value.is_plain() && reading.value.lo() > Amount::ONE {
            let message = format!("{} is above 1, which is 100%", reading.value);
            return Err(Error::input(message).help(HOW_TO_WRITE));
        }
        Self::new(reading.value)
    }

    pub fn fraction(self) -> Grey {
        Grey::plain(self.0)
    }

    pub fn is_whole(self) -> bool {
        self == Self::WHOLE
    }

    pub fn to_f64(self) -> f64 {
        self.0.to_f64()
    }

    pub fn of(self, whole: Grey) -> Grey {
        if self.is_whole() {
            return whole;
        }
        whole.times(self.0).expect("a part is no larger")
    }

    /// This least share, each multiple of `step` above it, and the whole.
    pub fn and_above(self, step: Self) -> impl Iterator<Item = Self> {
        let multiples = self.multiples_between(step);
        let between = multiples.map(move |times| Self(Amount::from_units(times * step.0.units())));
        let least = (!self.is_whole()).then_some(self);
        least.into_iter().chain(between).chain([Self::WHOLE])
    }

    /// How many shares [`Self::and_above`] has, without listing them.
    pub fn count_above(self, step: Self) -> usize {
        let multiples = self.multiples_between(step);
        let between = (multiples.end - multiples.start).max(0) as usize;
        usize::from(!self.is_whole()) + between + 1
    }

    /// The multipliers of `step` that lie strictly between this share and the whole.
    fn multiples_between(self, step: Self) -> std::ops::Range<i128> {
        let step = step.0.units();
        self.0.units() / step + 1..(Amount::ONE.units() - 1) / step + 1
    }
}

impl FromStr for Share {
    type Err = Error;

    /// Reads `50%` or `0.5`.
    fn from_str(text: &str) -> Result<Self> {
        Self::of_reading(read_setting(text).map_err(|error| error.help(HOW_TO_WRITE))?)
    }
}

impl fmt::Display for Share {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}%", Amount::from_units(self.0.units() * 100))
    }
}

/// The least share at which a project may be funded.
#[derive(Clone, Debug, PartialEq)]
pub enum Partial {
    All(Share),
    /// A column of amounts that holds each row's own, as a fraction.
    Column(String),
}

impl FromStr for Partial {
    type Err = Error;

    /// What reads as a number is a share, and anything else names a column.
    fn from_str(text: &str) -> Result<Self> {
        match read_setting(text) {
            Ok(_) => text.parse().map(Self::All),
            Err(_) => Ok(Self::Column(text.to_owned())),
        }
    }
}

impl fmt::Display for Partial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All(share) => share.fmt(out),
            Self::Column(name) => name.fmt(out),
        }
    }
}

/// Both are stored as people write them.
macro_rules! stored_as_text {
    ($($name:ident),*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                out.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                from_yaml(input, |value| scalar_text(value)?.parse())
            }
        }

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({"type": ["number", "string"]})
            }
        }
    )*};
}

stored_as_text!(Share, Partial);

#[cfg(test)]
mod tests {
    use super::*;

    fn percent(number: usize) -> Share {
        format!("{number}%").parse().unwrap()
    }

    #[test]
    fn the_shares_are_the_least_the_multiples_of_the_step_above_it_and_the_whole() {
        for least in 1..=100 {
            for step in 1..=100 {
                let is_allowed =
                    |&share: &usize| share == least || share % step == 0 || share == 100;
                let expected: Vec<Share> = (least..=100).filter(is_allowed).map(percent).collect();
                let (least, step) = (percent(least), percent(step));
                assert_eq!(Vec::from_iter(least.and_above(step)), expected);
                assert_eq!(least.count_above(step), expected.len());
            }
        }
    }

    #[test]
    fn what_is_no_share_is_refused_with_its_value() {
        let faults = [
            ("120%", "120% is above 100%"),
            ("0", "0% is not above 0%"),
            ("-5%", "-5% is not above 0%"),
            ("50", "50 is above 1"),
            ("40%..60%", "40% to 60% is a range"),
        ];
        for (text, fault) in faults {
            let error = text.parse::<Partial>().unwrap_err().to_string();
            assert!(error.contains(fault), "{error}");
        }
        assert_eq!("0.5".parse::<Partial>().unwrap(), Partial::All(percent(50)));
    }
}
