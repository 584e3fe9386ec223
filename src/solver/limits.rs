//! The limits that a scenario may put on one search.

use std::fmt;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::error::Result;
use crate::problem::OneOrMore;
use crate::words::thousands;
use crate::work::{Stop, check_time_limit};

/// How much a search may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    /// A limit on work. Results repeat exactly.
    #[serde(
        alias = "effort",
        deserialize_with = "whole_number",
        skip_serializing_if = "Option::is_none"
    )]
    #[schemars(with = "Option<OneOrMore<u64>>")]
    pub evaluations: Option<u64>,
    /// A limit in seconds. A search that it cuts short may not repeat.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<OneOrMore<f64>>")]
    pub time_limit: Option<f64>,
}

/// Takes `1e8` too, which YAML calls a float.
pub fn whole_number<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    match f64::deserialize(input)? {
        number if number >= 1.0 && number.fract() == 0.0 => Ok(Some(number as u64)),
        number => Err(serde::de::Error::custom(format!(
            "{number} is no count; give a whole number from 1 up"
        ))),
    }
}

impl Limits {
    pub fn validate(&self) -> Result<()> {
        check_time_limit(self.time_limit)
    }

    /// `stop`, made stricter by these limits. The clock starts now.
    pub fn tighten(&self, mut stop: Stop) -> Stop {
        if let Some(evaluations) = self.evaluations {
            let effort = evaluations.min(stop.left());
            stop = stop.with_effort(effort);
        }
        if let Some(limit) = self.time_limit.map(Duration::from_secs_f64) {
            let time = stop.time_left().map_or(limit, |left| left.min(limit));
            stop = stop.with_time_limit(time);
        }
        stop
    }
}

/// Follows a solver's name: ", at most 1,000 evaluations".
impl fmt::Display for Limits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(evaluations) = self.evaluations {
            write!(out, ", at most {} evaluations", thousands(evaluations))?;
        }
        if let Some(seconds) = self.time_limit {
            write!(out, ", at most {seconds} s")?;
        }
        Ok(())
    }
}
