//! A grey number with a likely value.

use super::{Amount, Grey};
use crate::error::{Error, Result};

/// A cell's value, or that of a quantity's two or three cells.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    pub bounds: Grey,
    pub likely: Option<Amount>,
}

impl From<Grey> for Estimate {
    fn from(bounds: Grey) -> Self {
        Self {
            bounds,
            likely: None,
        }
    }
}

impl Estimate {
    pub fn new(lo: Amount, likely: Option<Amount>, hi: Amount) -> Result<Self> {
        let bounds = Grey::new(lo, hi)?;
        if let Some(likely) = likely.filter(|likely| !(lo..=hi).contains(likely)) {
            let message = format!("the likely value {likely} lies outside {bounds}");
            return Err(Error::input(message).help("put it between the bounds"));
        }
        Ok(Self { bounds, likely })
    }
}
