//! The best value against the budget.

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;

use super::portfolio::Totals;
use super::{Difference, Funding, Interval, Switch};
use crate::decision::what_if::BudgetAnswer;
use crate::decision::{Basis, Front};
use crate::risk::chance_within;

/// Limits that are shares of the budget move with it.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct CurvePoint {
    pub budget: Interval,
    /// It is null where nothing is feasible, or where nothing was found and `proven` is false.
    pub value: Option<f64>,
    #[serde(flatten)]
    pub funding: Funding,
    pub proven: bool,
    /// That its portfolio keeps this budget, at the correlation of `risk`.
    pub chance: Option<f64>,
    #[serde(flatten)]
    pub totals: Option<Totals>,
    /// Against the next lower budget that has a portfolio.
    pub enters: Vec<String>,
    pub leaves: Vec<String>,
    /// The projects among those that only change their way.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub switches: Vec<Switch>,
    /// Whether it is the problem's own budget.
    pub is_own: bool,
}

impl CurvePoint {
    pub fn all(basis: &Basis, front: &Front) -> Vec<Self> {
        let curve = &front.finding.what_ifs.curve;
        curve
            .par_iter()
            .map(|answer| Self::new(basis, answer, curve))
            .collect()
    }

    fn new(basis: &Basis, answer: &BudgetAnswer, curve: &[BudgetAnswer]) -> Self {
        let mut point = Self {
            budget: Interval(answer.budget),
            value: None,
            funding: Funding::default(),
            proven: answer.best.proven,
            chance: None,
            totals: None,
            enters: Vec::new(),
            leaves: Vec::new(),
            switches: Vec::new(),
            is_own: answer.budget == basis.problem.budget(),
        };
        let Some(portfolio) = &answer.best.portfolio else {
            return point;
        };
        let evaluation = basis.problem.evaluate(portfolio.clone());
        let costs = basis.problem.plan(portfolio).cost_estimates();
        let correlation = basis.question.wanted().correlation;
        point.chance = Some(chance_within(&costs, answer.budget, correlation));
        point.value = Some(basis.value(&evaluation));
        point.funding = Funding::of(&basis.problem, portfolio);
        point.totals = Some(Totals::of(&basis.problem, &evaluation));

        let size = |answer: &BudgetAnswer| answer.budget.twice_midpoint();
        let below = curve
            .iter()
            .filter(|other| size(other) < size(answer) && other.best.portfolio.is_some());
        if let Some(lower) = below
            .max_by_key(|other| size(other))
            .and_then(|other| other.best.portfolio.as_ref())
        {
            let difference = Difference::between(&basis.problem, lower, portfolio);
            point.enters = difference.adds;
            point.leaves = difference.drops;
            point.switches = difference.switches;
        }
        point
    }
}
