//! The values of settings that are numbers.

use std::time::Duration;

use serde::{Deserialize, Deserializer};

use super::entry::{Either, Entry, Form};
use crate::capacity;
use crate::error::{Error, Result};
use crate::grey::{Alpha, Amount, Grey, Quantity, from_yaml};
use crate::work::check_time_limit;

impl Entry for usize {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        let refusal = || Error::input(format!("`{text}` is no whole number"));
        text.parse()
            .map_err(|_| refusal().help("give a whole number from 0 up"))
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl Entry for Alpha {
    type Shape = Self;
    const FORM: Form = Form::Series;

    fn read(text: &str) -> Result<Self> {
        text.parse()
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl Entry for Quantity {
    type Shape = Self;
    const FORM: Form = Form::Series;

    fn read(text: &str) -> Result<Self> {
        text.parse()
    }

    fn write(&self) -> String {
        let percent = |share: Amount| format!("{}%", Amount::from_units(share.units() * 100));
        match *self {
            Self::Absolute(amount) => range(amount.lo(), amount.hi()),
            Self::Share(share) => range(percent(share.lo()), percent(share.hi())),
        }
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::deserialize(input)
    }
}

/// `lo..hi`, or the one number.
pub fn range<T: PartialEq + std::fmt::Display>(lo: T, hi: T) -> String {
    if lo == hi {
        lo.to_string()
    } else {
        format!("{lo}..{hi}")
    }
}

/// Where 95% is 0.95.
pub fn as_number(quantity: Quantity) -> Grey {
    let (Quantity::Absolute(number) | Quantity::Share(number)) = quantity;
    number
}

/// As a key, a number may also be a pair `[lo, hi]`.
fn from_quantity<'de, T: Entry, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
    from_yaml(input, |value| {
        T::read(&super::entry::part::<Quantity>(value)?.write())
    })
}

#[derive(Clone, Copy, Debug)]
pub struct Chance(pub f64);

impl Chance {
    pub fn checked(self) -> Result<Self> {
        if self.0 > 0.0 && self.0 <= 1.0 {
            return Ok(self);
        }
        Err(Error::input(format!("{} is no chance", self.0))
            .help("give a chance above 0 and up to 1, such as 0.95 or 95%"))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Correlation(pub f64);

impl Correlation {
    pub fn checked(self) -> Result<Self> {
        if (0.0..=1.0).contains(&self.0) {
            return Ok(self);
        }
        Err(
            Error::input(format!("the correlation {} lies outside 0 to 1", self.0)).help(
                "give 0 for estimates that err independently, 1 for all together, or such as 0.3",
            ),
        )
    }
}

impl Entry for Correlation {
    type Shape = Either<f64, String>;

    fn read(text: &str) -> Result<Self> {
        let value: Grey = text.parse()?;
        if !value.is_plain() {
            return Err(
                Error::input(format!("{value} is a range")).help("give one number, such as 0.3")
            );
        }
        Self(value.midpoint()).checked()
    }

    fn write(&self) -> String {
        self.0.to_string()
    }
}

impl Entry for Chance {
    type Shape = Quantity;

    fn read(text: &str) -> Result<Self> {
        Self(text.parse::<Grey>()?.midpoint()).checked()
    }

    fn write(&self) -> String {
        self.0.to_string()
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        from_quantity(input)
    }
}

/// In the units in which searches count their work.
#[derive(Clone, Copy, Debug)]
pub struct Effort(pub u64);

impl Entry for Effort {
    type Shape = Quantity;

    fn read(text: &str) -> Result<Self> {
        const REMEDY: &str = "give a number from 1 up, such as 4e9";
        // A float reaches past the largest amount, and an amount may be written 4bn.
        let as_amount = |_| text.parse().map(Grey::midpoint);
        match text.parse::<f64>().or_else(as_amount) {
            Ok(effort) if effort >= 1.0 => Ok(Self(effort as u64)),
            Ok(_) => Err(Error::input("this allows no work").help(REMEDY)),
            Err(error) => Err(error.help(REMEDY)),
        }
    }

    fn write(&self) -> String {
        self.0.to_string()
    }
}

/// A number of projects.
#[derive(Clone, Copy, Debug)]
pub struct Examine(pub usize);

impl Entry for Examine {
    type Shape = Either<usize, String>;

    fn read(text: &str) -> Result<Self> {
        if text == "all" {
            return Ok(Self(capacity::PROJECTS.most));
        }
        text.parse().map(Self).map_err(|_| {
            Error::input(format!("`{text}` is no number of projects")).help("give one, or `all`")
        })
    }

    fn write(&self) -> String {
        if self.0 == capacity::PROJECTS.most {
            return "all".to_owned();
        }
        self.0.to_string()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Seconds(f64);

impl Seconds {
    pub fn duration(self) -> Duration {
        Duration::from_secs_f64(self.0)
    }
}

impl Entry for Seconds {
    type Shape = f64;

    fn read(text: &str) -> Result<Self> {
        let seconds = text.parse().map_err(|_| {
            Error::input(format!("`{text}` is no time limit"))
                .help("give a number of seconds, such as 30")
        })?;
        check_time_limit(Some(seconds)).map_err(Error::without_keys)?;
        Ok(Self(seconds))
    }

    fn write(&self) -> String {
        self.0.to_string()
    }
}
