//! Exact decimal amounts.

use std::fmt;
use std::ops::{Add, Neg, Sub};
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::words::shorten;

/// A decimal held exactly to twelve places, so that 0.1 + 0.2 is 0.3.
///
/// Make one from a whole number, as in `Amount::from(250)`, or from text, as in `"12.5".parse()`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(i128);

/// The number 1, in the units of 10^-12 that an amount counts.
const UNIT: i128 = 10_i128.pow(Amount::DECIMALS);

/// [`Amount::LARGEST`] is this power of ten, in units.
const HIGHEST_PLACE: u32 = 18 + Amount::DECIMALS;

/// What a spreadsheet keeps of a number. Further digits are noise from its binary form.
const SIGNIFICANT_DIGITS: u32 = 15;

/// Money keeps its cents, however large it is.
const FEWEST_DECIMALS: u32 = 2;

/// How many characters of a faulty number an error shows.
const LONGEST_EXCERPT: usize = 40;

impl Amount {
    pub(crate) const DECIMALS: u32 = 12;
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(UNIT);
    /// The largest magnitude that is read: 10^18.
    pub(crate) const LARGEST: Self = Self(10_i128.pow(HIGHEST_PLACE));

    pub(crate) const fn from_units(units: i128) -> Self {
        Self(units)
    }

    /// The amount in multiples of 10^-12.
    pub(crate) const fn units(self) -> i128 {
        self.0
    }

    /// The amount as a float, for ranking and drawing.
    pub fn to_f64(self) -> f64 {
        units_to_f64(self.0)
    }

    /// The amount that a float's shortest decimal form names.
    pub(crate) fn from_f64(value: f64) -> Result<Self> {
        format!("{value:e}").parse()
    }

    /// The product, rounded to twelve places. `None` past [`Self::LARGEST`].
    pub(crate) fn times(self, factor: Self) -> Option<Self> {
        // In two parts, since the product of the units themselves would overflow much sooner.
        let of_whole = (self.0 / UNIT).checked_mul(factor.0)?;
        let of_fraction = divide_rounding((self.0 % UNIT).checked_mul(factor.0)?, UNIT);
        let product = Self(of_whole.checked_add(of_fraction)?);
        (product.abs() <= Self::LARGEST).then_some(product)
    }

    /// The nearest multiple of `step`.
    pub(crate) fn round_to(self, step: Self) -> Self {
        Self(divide_rounding(self.0, step.0) * step.0)
    }

    /// The precision that input is held to: fifteen significant digits, as in a spreadsheet, but
    /// never fewer than two decimals. It removes binary noise such as 1234567.1000000001.
    pub(crate) fn without_noise(self) -> Self {
        self.round_to(self.last_place())
    }

    /// The value of the last digit that [`Self::without_noise`] keeps.
    pub(super) fn last_place(self) -> Self {
        let leading_place = self.0.unsigned_abs().checked_ilog10().unwrap_or(0);
        let noisy_digits = (leading_place + 1).saturating_sub(SIGNIFICANT_DIGITS);
        let dropped_digits = noisy_digits.min(Self::DECIMALS - FEWEST_DECIMALS);
        Self(10_i128.pow(dropped_digits))
    }

    pub(crate) fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// Reads `-12.5` or `1.25e3`, times `10^shift`, and tells whether it had to be rounded.
    pub(crate) fn read(text: &str, shift: i64) -> Result<(Self, bool)> {
        let excerpt = || shorten(text, LONGEST_EXCERPT);
        let Some(numeral) = Numeral::parse(text) else {
            let message = format!("`{}` is not a number", excerpt());
            return Err(Error::input(message).help("write it like 1250.5"));
        };
        let Some(Magnitude { units, is_rounded }) = numeral.magnitude(shift) else {
            let message = format!("`{}` is past the limit of 1e18", excerpt());
            return Err(Error::input(message).help("use a larger unit, such as thousands"));
        };
        let amount = Self(if numeral.is_negative { -units } else { units });
        Ok((amount, is_rounded))
    }
}

/// A number as it is written: `-12.5e3` has the whole part `12` and the fraction `5`.
struct Numeral<'a> {
    is_negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: i32,
}

struct Magnitude {
    units: i128,
    /// Whether digits past the twelfth decimal were lost.
    is_rounded: bool,
}

impl<'a> Numeral<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let numeral = Self {
            is_negative: text.starts_with('-'),
            whole,
            fraction,
            exponent: exponent.parse().ok()?,
        };
        let has_digits = !whole.is_empty() || !fraction.is_empty();
        let has_only_digits = numeral.digits().all(|byte| byte.is_ascii_digit());
        (has_digits && has_only_digits).then_some(numeral)
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.bytes().chain(self.fraction.bytes())
    }

    /// The value times `10^shift`, without its sign. `None` past [`Amount::LARGEST`].
    fn magnitude(&self, shift: i64) -> Option<Magnitude> {
        // A digit at place p is worth 10^p units.
        let place_of_ones = i64::from(self.exponent) + shift + i64::from(Amount::DECIMALS);
        let leading_place = place_of_ones + self.whole.len() as i64 - 1;
        let mut units = 0;
        let mut is_rounded = false;
        for (offset, byte) in self.digits().enumerate() {
            let digit = i128::from(byte - b'0');
            let place = leading_place - offset as i64;
            if digit == 0 {
                continue;
            }
            if place > i64::from(HIGHEST_PLACE) {
                return None;
            }
            if place >= 0 {
                units += digit * 10_i128.pow(place as u32);
            } else {
                let rounds_up = place == -1 && digit >= 5;
                units += i128::from(rounds_up);
                is_rounded = true;
            }
        }
        (units <= Amount::LARGEST.0).then_some(Magnitude { units, is_rounded })
    }
}

/// Converts the whole part and the fraction apart. Dividing one converted float would make whole
/// numbers inexact above 9,000 or so.
pub(super) fn units_to_f64(units: i128) -> f64 {
    // Both arms give the same, but most amounts fit 64 bits, where division is much faster.
    match i64::try_from(units) {
        Ok(small) => (small / UNIT as i64) as f64 + (small % UNIT as i64) as f64 / UNIT as f64,
        Err(_) => (units / UNIT) as f64 + (units % UNIT) as f64 / UNIT as f64,
    }
}

/// Rounds halves away from zero.
pub(super) fn divide_rounding(dividend: i128, divisor: i128) -> i128 {
    let toward_zero = dividend / divisor;
    let remainder = (dividend % divisor).abs();
    if 2 * remainder >= divisor {
        toward_zero + dividend.signum()
    } else {
        toward_zero
    }
}

impl From<i64> for Amount {
    fn from(whole: i64) -> Self {
        Self(i128::from(whole) * UNIT)
    }
}

impl FromStr for Amount {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (amount, _is_rounded) = Self::read(text.trim(), 0)?;
        Ok(amount)
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let whole = self.0.abs() / UNIT;
        let fraction = self.0.abs() % UNIT;
        if fraction == 0 {
            return write!(out, "{sign}{whole}");
        }
        let decimals = format!("{fraction:0width$}", width = Self::DECIMALS as usize);
        write!(out, "{sign}{whole}.{}", decimals.trim_end_matches('0'))
    }
}

impl fmt::Debug for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Add for Amount {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Amount {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Amount {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn amount(text: &str) -> Amount {
        text.parse().unwrap()
    }

    #[test]
    fn tenths_add_exactly() {
        assert_eq!(amount("0.1") + amount("0.2"), amount("0.3"));
    }

    #[test]
    fn long_fractions_round_and_say_so() {
        assert_eq!(
            Amount::read("0.30000000000000004", 0).unwrap(),
            (amount("0.3"), true)
        );
        assert_eq!(
            Amount::read("-0.6666666666666", 0).unwrap(),
            (amount("-0.666666666667"), true)
        );
        assert_eq!(
            Amount::read("12.5000000000000000", -2).unwrap(),
            (amount("0.125"), false)
        );
    }

    #[test]
    fn what_is_no_number_or_too_large_is_refused() {
        for text in [
            "",
            ".",
            "-",
            "1e",
            "NaN",
            "inf",
            "1,5",
            "1e19",
            "1000000000000000001",
            "1e99999999999",
        ] {
            assert!(text.parse::<Amount>().is_err(), "{text}");
        }
    }

    #[test]
    fn products_are_exact_or_refused() {
        assert_eq!(amount("260000").times(amount("0.2")), Some(amount("52000")));
        assert_eq!(amount("1e18").times(amount("1e18")), None);
    }
}
