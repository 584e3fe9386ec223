//! The kinds of rule, once their columns and ids are found in the table.

use std::fmt;
use std::ops::RangeInclusive;

use serde::Serialize;

use super::Choice;
use crate::error::Result;
use crate::grey::{Alpha, Grey, Quantity};

#[derive(Clone, Debug)]
pub struct Constraint {
    /// The rule's key in the problem file, such as `limits[0].max`.
    pub key: String,
    /// What the rule is about, such as "cost where class is health".
    pub subject: String,
    pub kind: Kind,
}

/// [`Plan::keeps`](super::Plan::keeps) says what each means, and `formulate` makes its rows.
#[derive(Clone, Debug)]
pub enum Kind {
    Resource(Resource),
    Funded(Choice),
    NotFunded(Choice),
    AtMostOne(Vec<Choice>),
    NeedsAll {
        dependant: Choice,
        needs: Vec<Choice>,
    },
    NeedsAny {
        dependant: Choice,
        needs: Vec<Choice>,
    },
    /// This interaction must not apply.
    Forbidden(usize),
    /// This project is funded in one way at most. Nobody states that, and nobody can lift it.
    OneWay(usize),
}

/// A bounded sum: the budget (Eq. 29), or one side of a limit (Eq. 30).
#[derive(Clone, Debug)]
pub struct Resource {
    pub measure: Measure,
    pub side: Side,
    pub bound: Grey,
    /// Set where the bound is a share of the budget, and so moves with it.
    pub share_of_budget: Option<Grey>,
    pub caution: Caution,
}

/// What a resource adds up.
#[derive(Clone, Debug)]
pub enum Measure {
    /// All that is spent, interactions included: the budget.
    Cost,
    /// The table's amounts at this position, each in proportion to its share.
    Column { column: usize, rows: Vec<usize> },
    /// Funded projects, at whichever share.
    Count { rows: Vec<usize> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    AtMost,
    AtLeast,
}

/// How surely a resource must keep its bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caution {
    /// At whichever α the problem is solved.
    Shared,
    Own(Alpha),
    /// With a true chance, in place of the shared α.
    Chance(Wanted),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Wanted {
    pub chance: f64,
    pub correlation: f64,
}

impl Wanted {
    pub fn is_met_by(self, chance: f64) -> bool {
        /// A chance that is just the wanted one may be computed a hair below it.
        const ROUNDING: f64 = 1e-13;
        chance >= self.chance - if self.chance < 1.0 { ROUNDING } else { 0.0 }
    }
}

/// When an interaction applies.
#[derive(Clone, Debug)]
pub struct Combination {
    pub members: Vec<Choice>,
    /// How many of them are then funded.
    pub funded: RangeInclusive<usize>,
}

impl Constraint {
    pub fn resource(&self) -> Option<&Resource> {
        match &self.kind {
            Kind::Resource(resource) => Some(resource),
            _ => None,
        }
    }

    pub fn is_budget(&self) -> bool {
        self.resource().is_some_and(Resource::is_budget)
    }

    /// Whether the user gave it, and so could lift it.
    pub fn is_stated(&self) -> bool {
        !matches!(self.kind, Kind::OneWay(_))
    }
}

impl Resource {
    pub fn is_budget(&self) -> bool {
        matches!(self.measure, Measure::Cost)
    }

    /// Its bound under another budget. It fails past the largest amount.
    pub fn bound_under(&self, budget: Grey) -> Result<Grey> {
        match self.share_of_budget {
            Some(share) => Quantity::Share(share).of(budget),
            None if self.is_budget() => Ok(budget),
            None => Ok(self.bound),
        }
    }
}

impl Side {
    /// The sum and its bound, with the one that must be smaller first.
    pub fn in_order(self, sum: Grey, bound: Grey) -> (Grey, Grey) {
        match self {
            Self::AtMost => (sum, bound),
            Self::AtLeast => (bound, sum),
        }
    }

    pub fn allows(self, sum: Grey, bound: Grey, alpha: Alpha) -> bool {
        let (smaller, larger) = self.in_order(sum, bound);
        smaller.at_most(larger, alpha)
    }

    /// An amount or a bound as it stands in an upper limit: a lower limit is negated.
    pub fn upright<T: std::ops::Neg<Output = T>>(self, amount: T) -> T {
        match self {
            Self::AtMost => amount,
            Self::AtLeast => -amount,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::AtMost => "at most",
            Self::AtLeast => "at least",
        }
    }
}

impl Caution {
    pub fn alpha(self, shared: Alpha) -> Alpha {
        match self {
            Self::Shared | Self::Chance(_) => shared,
            Self::Own(alpha) => alpha,
        }
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.key, self.subject)?;
        match self.resource() {
            Some(Resource { side, bound, .. }) => write!(out, " {} {bound}", side.words()),
            None => Ok(()),
        }
    }
}
