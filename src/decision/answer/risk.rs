//! How safe a portfolio is: its chances, and the spread of what it costs and gives.

use indexmap::IndexMap;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;

use super::rule::in_words;
use crate::decision::Basis;
use crate::grey::Estimate;
use crate::problem::{Choice, Measure, Plan, Portfolio, Problem, Resource, Side};
use crate::risk::{Condition, Total, chance_of_all, chance_within, parts_of_variance};

/// Where no correlation is stated, the chance is also given at these.
const OTHER_CORRELATIONS: [f64; 2] = [0.3, 1.0];
const MOST_DRIVERS: usize = 5;
/// The chances at which the cost's curve is drawn.
const CURVE: [f64; 15] = [
    0.001, 0.01, 0.03, 0.07, 0.12, 0.2, 0.35, 0.5, 0.65, 0.8, 0.88, 0.93, 0.97, 0.99, 0.999,
];

/// Every figure is at `correlation`, unless it names another.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct RiskSummary {
    /// Of keeping the budget.
    pub chance: f64,
    /// How far estimates of one kind err together.
    pub correlation: f64,
    /// Where no correlation was stated: the chance of keeping the budget at some others.
    pub at_other_correlations: Vec<AtCorrelation>,
    /// That the budget and every limit hold at once. It is null where very many are in doubt.
    pub all: Option<f64>,
    /// Without the budget.
    pub limits: Vec<LimitChance>,
    pub cost: CostSpread,
    /// The cost's quantile at the wanted chance, less its mean. It is null where that has no bound.
    pub contingency: Option<f64>,
    pub objectives: IndexMap<String, Spread>,
    /// The projects that add most to the variance of the cost.
    pub drivers: Vec<Driver>,
    /// Costs, each with the chance of staying within it. It is empty for a certain cost.
    #[serde(skip)]
    pub cost_curve: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct AtCorrelation {
    pub correlation: f64,
    pub chance: f64,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct LimitChance {
    /// Its key in the problem file.
    pub rule: String,
    pub words: String,
    pub chance: f64,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct CostSpread {
    pub p10: f64,
    pub p50: f64,
    pub p80: f64,
    pub p90: f64,
    pub mean: f64,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Spread {
    pub p10: f64,
    pub p50: f64,
    pub p90: f64,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Driver {
    pub project: String,
    /// About its share of that variance.
    pub share: f64,
}

impl RiskSummary {
    pub fn new(basis: &Basis, portfolio: &Portfolio) -> Self {
        let problem = &basis.problem;
        let plan = problem.plan(portfolio);
        let wanted = basis.question.wanted();
        let correlation = wanted.correlation;
        let costs = plan.cost_estimates();
        let cost = Total::new(&costs, correlation);

        let resources = Vec::from_iter(problem.resources());
        let chance_of = |&(_, own): &(usize, &Resource)| plan.chance(own, own.bound, correlation);
        let chances: Vec<f64> = resources.par_iter().map(chance_of).collect();
        let limit = |(&(position, _), &chance): (&(usize, &Resource), &f64)| LimitChance {
            rule: problem.constraints[position].key.clone(),
            words: in_words(&problem.constraints[position]),
            chance,
        };
        let limits = resources
            .iter()
            .zip(&chances)
            .filter(|((_, own), _)| !own.is_budget());
        let at_other = |correlation| AtCorrelation {
            correlation,
            chance: chance_within(&costs, problem.budget(), correlation),
        };
        let others = OTHER_CORRELATIONS
            .into_iter()
            .filter(|_| basis.question.correlation.is_none());
        let is_uncertain = costs.iter().any(|own| !own.bounds.is_plain());
        let curve = CURVE.into_iter().filter(|_| is_uncertain);
        let objective = |(position, name): (usize, &str)| {
            let total = Total::new(&plan.objective_estimates(position), correlation);
            let [p10, p50, p90] = [0.1, 0.5, 0.9].map(|chance| total.quantile(chance));
            (name.to_owned(), Spread { p10, p50, p90 })
        };
        let [p10, p50, p80, p90] = [0.1, 0.5, 0.8, 0.9].map(|chance| cost.quantile(chance));
        let mean = cost.mean();
        Self {
            chance: chance_within(&costs, problem.budget(), correlation),
            correlation,
            at_other_correlations: others.map(at_other).collect(),
            all: all_at_once(problem, plan, &chances, correlation),
            limits: limits.map(limit).collect(),
            cost: CostSpread {
                p10,
                p50,
                p80,
                p90,
                mean,
            },
            contingency: Some(cost.quantile(wanted.chance) - mean).filter(|own| own.is_finite()),
            objectives: problem
                .objective_names()
                .into_iter()
                .enumerate()
                .map(objective)
                .collect(),
            drivers: drivers(problem, plan, &costs, correlation),
            cost_curve: curve
                .map(|chance| [cost.quantile(chance), chance])
                .collect(),
        }
    }
}

fn drivers(problem: &Problem, plan: Plan, costs: &[Estimate], correlation: f64) -> Vec<Driver> {
    let parts = parts_of_variance(costs, correlation);
    let variance: f64 = parts.iter().sum();
    let ways = plan.terms().map_while(|term| problem.ways.get(term));
    let mut parts = Vec::from_iter(ways.zip(parts).filter(|&(_, part)| part > 0.0));
    parts.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let largest = parts.into_iter().take(MOST_DRIVERS);
    Vec::from_iter(largest.map(|(way, part)| Driver {
        project: problem.id(Choice::Project(way.project)).to_owned(),
        share: part / variance,
    }))
}

/// The amounts of one column that a plan uses, and the limits on them.
#[derive(Default)]
struct Kind {
    /// By term.
    amounts: IndexMap<usize, Estimate>,
    conditions: Vec<Condition>,
}

/// Kinds are independent, so their chances multiply. `chances` has one for each resource.
fn all_at_once(problem: &Problem, plan: Plan, chances: &[f64], correlation: f64) -> Option<f64> {
    let active = Vec::from_iter(plan.terms());
    let mut kinds: IndexMap<Option<usize>, Kind> = IndexMap::new();
    for ((_, resource), &chance) in problem
        .resources()
        .zip(chances)
        .filter(|(_, chance)| **chance < 1.0)
    {
        let column = match resource.measure {
            Measure::Cost => problem.projects.amounts.get_index_of(&problem.rules.cost),
            Measure::Column { column, .. } => Some(column),
            Measure::Count { .. } => None,
        };
        let kind = kinds.entry(column).or_default();
        let mut estimates = problem.estimates_of(resource);
        estimates.retain(|(term, _)| active.binary_search(term).is_ok());
        let enter = |(term, estimate)| kind.amounts.insert_full(term, estimate).0;
        let members = estimates.into_iter().map(enter).collect();
        kind.conditions.push(Condition {
            members,
            bound: resource.bound,
            is_upper: resource.side == Side::AtMost,
            follows_budget: resource.is_budget() || resource.share_of_budget.is_some(),
            chance,
        });
    }
    let of_kind = |Kind {
                       amounts,
                       conditions,
                   }| {
        chance_of_all(
            &Vec::from_iter(amounts.into_values()),
            conditions,
            correlation,
        )
    };
    kinds.into_values().map(of_kind).product()
}
