//! Portfolios as a decision describes them: alone, and against another.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

use super::{Difference, Funding, Interval};
use crate::decision::{Basis, Front};
use crate::grey::Grey;
use crate::problem::{Evaluation, Problem};
use crate::risk::Risk;

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Totals {
    pub cost: Interval,
    /// Each in its own direction: a minimised objective is not negated.
    pub objectives: IndexMap<String, Interval>,
}

impl Totals {
    pub fn of(problem: &Problem, portfolio: &Evaluation) -> Self {
        let values = problem.objective_values(portfolio);
        Self::new(problem, portfolio.cost, values.into_iter())
    }

    pub fn of_way(problem: &Problem, way: usize) -> Self {
        let objectives = problem.objectives.iter();
        let values = objectives.map(|own| own.sense.gain(own.stated_gains()[way]));
        Self::new(problem, problem.cost[way], values)
    }

    fn new(problem: &Problem, cost: Grey, values: impl Iterator<Item = Grey>) -> Self {
        let mut objectives = IndexMap::new();
        for (objective, value) in problem.objectives.iter().zip(values) {
            objectives.insert(objective.name.clone(), Interval(value));
        }
        Self {
            cost: Interval(cost),
            objectives,
        }
    }
}

/// A portfolio of a front.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Ranked {
    /// Its place on its front, from 1: the column `portfolio` of `fronts.csv`.
    pub place: usize,
    #[serde(flatten)]
    pub funding: Funding,
    #[serde(flatten)]
    pub totals: Totals,
    pub value: f64,
    /// TOPSIS-Grey's, from 0 to 1.
    pub closeness: f64,
    /// The support of "no other portfolio of the front dominates it".
    pub paretian_degree: f64,
    /// The highest α at which it keeps the budget.
    pub support: f64,
    /// If each cost and the budget vary independently.
    pub independent: Safety,
    /// If all costs move together.
    pub together: Safety,
}

impl Ranked {
    pub fn new(basis: &Basis, front: &Front, position: usize) -> Self {
        let member = &front.members[position];
        Self {
            place: position + 1,
            funding: Funding::of(&basis.problem, &member.evaluation.portfolio),
            totals: Totals::of(&basis.problem, &member.evaluation),
            value: front.values[position],
            closeness: member.standing.closeness,
            paretian_degree: member.standing.paretian_degree,
            support: member.support,
            independent: front.risks[position].independent.into(),
            together: front.risks[position].together.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
pub struct Safety {
    /// Of keeping the budget.
    pub chance: f64,
    /// The mean excess over the budget, over all outcomes.
    pub expected_overrun: f64,
}

impl From<Risk> for Safety {
    fn from(risk: Risk) -> Self {
        Self {
            chance: risk.keep_chance,
            expected_overrun: risk.expected_overrun,
        }
    }
}

/// By how much the cost's midpoint and the objectives' means change from one portfolio to another.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Change {
    pub cost: f64,
    pub objectives: IndexMap<String, f64>,
}

impl Change {
    pub fn between(problem: &Problem, from: &Evaluation, to: &Evaluation) -> Self {
        let mut objectives = IndexMap::new();
        for (position, objective) in problem.objectives.iter().enumerate() {
            let gained = to.gains[position] + -from.gains[position];
            objectives.insert(
                objective.name.clone(),
                objective.sense.gain(gained).midpoint(),
            );
        }
        Self {
            cost: (to.cost + -from.cost).midpoint(),
            objectives,
        }
    }
}

/// A portfolio by how it differs from another.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Swap {
    /// Its place on the front, from 1, if it was taken from there.
    pub place: Option<usize>,
    #[serde(flatten)]
    pub difference: Difference,
    pub change: Change,
    /// How much less value it has.
    pub loss: f64,
}

impl Swap {
    pub fn between(basis: &Basis, from: &Evaluation, to: &Evaluation) -> Self {
        Self {
            place: None,
            difference: Difference::between(&basis.problem, &from.portfolio, &to.portfolio),
            change: Change::between(&basis.problem, from, to),
            loss: basis.difference(to, from),
        }
    }

    pub fn on_front(basis: &Basis, from: &Evaluation, front: &Front, position: usize) -> Self {
        Self {
            place: Some(position + 1),
            ..Self::between(basis, from, front.at(position))
        }
    }
}
