//! The validated problem, in exact grey arithmetic.
//!
//! Every sum runs over *terms*: the projects, and after them the interactions. A project's term is
//! active when it is funded; an interaction's when the count of its funded projects is in range.
//! This module evaluates the slow, obvious way. A `Model` is the fast form that solvers search.

mod compile;
mod defaults;
mod definition;
mod ids;
mod notes;
pub(crate) mod portfolio;
mod precision;
#[cfg(test)]
pub(crate) mod sample;
mod valuation;

use std::ops::RangeInclusive;

pub(crate) use defaults::Defaults;
pub use definition::Sense;
pub(crate) use definition::{Interaction, Label, Limit, OneOrMore, Projects, Rules};
pub(crate) use ids::{IdIndex, join_ids};
pub use notes::Notes;
pub(crate) use portfolio::Portfolio;
pub(crate) use precision::{
    LANE_TOTAL, SCALED_TOTAL, common_divisor, fit_objective, objective_unit,
};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub use valuation::Scale;
pub(crate) use valuation::Valuation;

use crate::grey::{Alpha, Amount, Grey};
use crate::pareto::Points;

/// Projects, objectives, a budget and rules, checked and ready to solve.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) projects: Projects,
    pub(crate) rules: Rules,
    /// The cost of each term.
    pub(crate) cost: Vec<Grey>,
    pub(crate) objectives: Vec<Objective>,
    /// Every rule as an inequality. The budget is the first.
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) triggers: Vec<Trigger>,
    /// How it was read. They are no part of its identity, so they are stored beside it.
    pub(crate) notes: Notes,
    /// The user's own portfolio. It too is stored beside the problem.
    pub(crate) proposal: Option<Portfolio>,
    pub(crate) defaults: Defaults,
}

#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub name: String,
    pub sense: Sense,
    /// The value of each term, negated where the objective is minimised.
    pub gains: Vec<Grey>,
}

/// When an interaction applies.
#[derive(Clone, Debug)]
pub(crate) struct Trigger {
    pub members: Vec<usize>,
    pub funded: RangeInclusive<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// The rule's key in the problem file, such as `limits[0].max`.
    pub key: String,
    /// What the rule is about, such as "cost where class is health".
    pub subject: String,
    /// Whether the rule bounds an amount (the budget or a limit) rather than a choice.
    pub is_limit: bool,
    pub terms: Vec<(usize, Grey)>,
    pub side: Side,
    pub bound: Grey,
    /// The rule's own support, in place of the run's.
    pub alpha: Option<Alpha>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    AtMost,
    AtLeast,
}

/// A portfolio with its true sums.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Evaluation {
    pub portfolio: Portfolio,
    pub cost: Grey,
    pub gains: Vec<Grey>,
}

impl Problem {
    /// The ids of the projects, in table order.
    pub fn project_ids(&self) -> &[String] {
        &self.projects.ids
    }

    /// The names of the objectives, in order.
    pub fn objective_names(&self) -> Vec<&str> {
        self.objectives
            .iter()
            .map(|objective| objective.name.as_str())
            .collect()
    }

    /// The money available.
    pub fn budget(&self) -> Grey {
        self.rules.budget
    }

    pub(crate) fn size(&self) -> usize {
        self.projects.ids.len()
    }

    /// The number of rules and interactions. `include` and `exclude` fix a project, and do not count.
    pub(crate) fn rule_count(&self) -> usize {
        let fixings = self.rules.include.len() + self.rules.exclude.len();
        self.constraints.len().saturating_sub(fixings) + self.triggers.len()
    }

    /// A project as people know it: by its name where it has one.
    pub(crate) fn title(&self, project: usize) -> &str {
        let name = self.projects.names.as_ref().map(|names| &names[project]);
        name.filter(|name| !name.is_empty())
            .unwrap_or(&self.projects.ids[project])
    }

    /// Whether α can change what is feasible.
    pub(crate) fn depends_on_alpha(&self) -> bool {
        let is_grey = |rule: &Constraint| {
            !rule.bound.is_plain() || rule.terms.iter().any(|(_, term)| !term.is_plain())
        };
        self.constraints
            .iter()
            .any(|rule| rule.alpha.is_none() && is_grey(rule))
    }

    fn is_active(&self, term: usize, portfolio: &Portfolio) -> bool {
        let Some(interaction) = term.checked_sub(self.size()) else {
            return portfolio.has(term);
        };
        let trigger = &self.triggers[interaction];
        let members = trigger.members.iter();
        let funded = members.filter(|&&project| portfolio.has(project)).count();
        trigger.funded.contains(&funded)
    }

    pub(crate) fn active_terms(
        &self,
        portfolio: &Portfolio,
    ) -> impl Iterator<Item = usize> + Clone {
        portfolio
            .funded()
            .chain((self.size()..self.cost.len()).filter(|&term| self.is_active(term, portfolio)))
    }

    /// The bounds of each cost that a portfolio incurs, with its likely value if it has one.
    pub(crate) fn cost_estimates(&self, portfolio: &Portfolio) -> Vec<(Grey, Option<Amount>)> {
        let likely = |term: usize| self.projects.likely_costs.get(term).copied().flatten();
        self.active_terms(portfolio)
            .map(|term| (self.cost[term], likely(term)))
            .collect()
    }

    pub(crate) fn evaluate(&self, portfolio: Portfolio) -> Evaluation {
        let terms: Vec<usize> = self.active_terms(&portfolio).collect();
        let sum = |column: &[Grey]| terms.iter().map(|&term| column[term]).sum();
        let gains = self
            .objectives
            .iter()
            .map(|objective| sum(&objective.gains))
            .collect();
        Evaluation {
            cost: sum(&self.cost),
            gains,
            portfolio,
        }
    }

    pub(crate) fn gains_of<'a>(
        &self,
        portfolios: impl IntoIterator<Item = &'a Evaluation>,
    ) -> Points<Grey> {
        Points::from_rows(
            self.objectives.len(),
            portfolios
                .into_iter()
                .map(|evaluation| evaluation.gains.iter().copied()),
        )
    }

    /// The objectives in their own direction, as users read them.
    pub(crate) fn objective_values(&self, evaluation: &Evaluation) -> Vec<Grey> {
        self.objectives
            .iter()
            .zip(&evaluation.gains)
            .map(|(objective, &gain)| objective.sense.gain(gain))
            .collect()
    }

    /// The sum that `rule` bounds.
    pub(crate) fn usage(&self, rule: &Constraint, portfolio: &Portfolio) -> Grey {
        rule.terms
            .iter()
            .filter(|(term, _)| self.is_active(*term, portfolio))
            .map(|&(_, value)| value)
            .sum()
    }

    pub(crate) fn broken_rules(
        &self,
        portfolio: &Portfolio,
        alpha: Alpha,
    ) -> impl Iterator<Item = &Constraint> {
        self.constraints.iter().filter(move |rule| {
            let (smaller, larger) = rule.in_order(self.usage(rule, portfolio));
            !smaller.at_most(larger, rule.alpha.unwrap_or(alpha))
        })
    }

    pub(crate) fn is_feasible(&self, portfolio: &Portfolio, alpha: Alpha) -> bool {
        self.broken_rules(portfolio, alpha).next().is_none()
    }
}

impl Constraint {
    /// A term or the bound as it stands in the rule's `≤` form: a lower limit is negated.
    pub fn as_upper_limit(&self, value: Grey) -> Grey {
        if self.side == Side::AtMost {
            value
        } else {
            -value
        }
    }

    /// The sum and the bound, with the one that must be smaller first.
    pub fn in_order(&self, usage: Grey) -> (Grey, Grey) {
        match self.side {
            Side::AtMost => (usage, self.bound),
            Side::AtLeast => (self.bound, usage),
        }
    }
}

impl std::fmt::Display for Constraint {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.side {
            _ if !self.is_limit => write!(out, "{}: {}", self.key, self.subject),
            Side::AtMost => write!(out, "{}: {} at most {}", self.key, self.subject, self.bound),
            Side::AtLeast => write!(
                out,
                "{}: {} at least {}",
                self.key, self.subject, self.bound
            ),
        }
    }
}

/// A problem is stored as its definition, and checked again when it is read.
impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        (&self.projects, &self.rules).serialize(out)
    }
}

impl<'de> Deserialize<'de> for Problem {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let (projects, rules) = Deserialize::deserialize(input)?;
        Self::new(projects, rules).map_err(serde::de::Error::custom)
    }
}
