//! Rules as people say them.

use schemars::JsonSchema;
use serde::Serialize;

use crate::grey::Grey;
use crate::problem::{Constraint, Resource};
use crate::words::thousands;

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Rule {
    /// Where the problem file states it, such as `limits[0].max`.
    pub key: String,
    pub words: String,
}

impl From<&Constraint> for Rule {
    fn from(rule: &Constraint) -> Self {
        Self {
            key: rule.key.clone(),
            words: in_words(rule),
        }
    }
}

/// "cost where area is north at most 120,000 to 130,000", or "P9 only with P7".
pub fn in_words(rule: &Constraint) -> String {
    let subject = &rule.subject;
    match rule.resource() {
        Some(Resource { side, bound, .. }) => {
            format!("{subject} {} {}", side.words(), range(*bound))
        }
        None => subject.clone(),
    }
}

fn range(value: Grey) -> String {
    if value.is_plain() {
        return thousands(value.lo());
    }
    format!("{} to {}", thousands(value.lo()), thousands(value.hi()))
}
