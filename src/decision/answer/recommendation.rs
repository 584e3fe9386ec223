//! The recommended portfolio, and how firmly it stands.

use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::Serialize;

use super::portfolio::{Ranked, Swap};
use super::rule::in_words;
use super::ties::Ties;
use super::{Difference, Interval};
use crate::decision::what_if::{LimitAnswer, MOST_ALTERNATIVES};
use crate::decision::{Basis, Front, twins};
use crate::problem::{Constraint, Plan, Portfolio, Problem, Resource};
use crate::rank::stable_range;

/// Trying each project by itself takes time in the square of their number.
const MOST_TRIED_ALONE: usize = 3000;

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Recommendation {
    #[serde(flatten)]
    pub portfolio: Ranked,
    /// Whether the budget, and each limit without an α of its own, reaches `wanted_chance`.
    pub reaches_chance: bool,
    /// How many interactions its totals hold.
    pub interactions: usize,
    /// If it funds nothing because no project fits by itself: the rules in the way.
    pub obstacles: Vec<String>,
    /// Its use of the budget and of each limit.
    pub limits: Vec<LimitUse>,
    /// Portfolios that really differ from it, and from each other: the best-ranked of a proven
    /// front, or else those of best value.
    pub alternatives: Vec<Swap>,
    /// For each objective, the weights from and to which it stays first, while the other weights
    /// keep their proportions.
    pub weight_ranges: IndexMap<String, [f64; 2]>,
    /// Another portfolio with the same midpoints on every objective, if one was met.
    pub tie: Option<Swap>,
    /// Sets of projects that differ in nothing but their names. They share a core index.
    pub identical: Vec<Vec<String>>,
    /// Sets of projects with the same benefits, which can take each other's place on the front.
    pub interchangeable: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct LimitUse {
    /// Its key in the problem file.
    pub rule: String,
    /// The whole rule.
    pub words: String,
    /// What it adds up.
    pub on: String,
    /// `at most` or `at least`.
    pub side: &'static str,
    pub limit: Interval,
    pub used: Interval,
    /// The midpoint of `used` over that of `limit`, where that is above 0.
    pub share: Option<f64>,
    /// The highest α at which it holds.
    pub support: f64,
    /// What it costs. It is null for the budget, and where the effort did not reach.
    pub price: Option<Price>,
}

/// The best portfolio without one limit, against the best value with it.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Price {
    /// In value. At 0 the limit does not bind.
    pub gain: f64,
    #[serde(flatten)]
    pub difference: Difference,
    pub proven: bool,
}

impl Recommendation {
    pub fn new(basis: &Basis, front: &Front, ties: &Ties) -> Self {
        let problem = &basis.problem;
        let winner = front.at(0);
        let terms = problem.plan(&winner.portfolio).terms().count();
        let named = |sets: &[Vec<usize>]| {
            sets.iter()
                .map(|set| basis.project_ids(set.iter().copied()))
                .collect()
        };
        Self {
            portfolio: Ranked::new(basis, front, 0),
            reaches_chance: basis.question.is_safe_enough(problem, &winner.portfolio),
            interactions: terms - winner.portfolio.cardinality(),
            obstacles: obstacles(problem, front).unwrap_or_default(),
            limits: limit_uses(basis, front),
            alternatives: alternatives(basis, front),
            weight_ranges: weight_ranges(basis, front),
            tie: ties
                .portfolios
                .first()
                .map(|tie| Swap::between(basis, winner, tie)),
            identical: named(&ties.identical),
            interchangeable: named(&twins::interchangeable(problem, front)),
        }
    }
}

fn limit_uses(basis: &Basis, front: &Front) -> Vec<LimitUse> {
    let answers = &front.finding.what_ifs.limits;
    let mut uses = Vec::new();
    let plan = basis.problem.plan(&front.at(0).portfolio);
    for (position, resource) in basis.problem.resources() {
        let answer = answers.iter().find(|answer| answer.rule == position);
        let price = answer.and_then(|answer| Price::new(basis, front, answer));
        let rule = &basis.problem.constraints[position];
        uses.push(LimitUse::new(rule, resource, plan, price));
    }
    uses
}

impl LimitUse {
    fn new(rule: &Constraint, resource: &Resource, plan: Plan, price: Option<Price>) -> Self {
        let used = plan.usage(resource);
        let (smaller, larger) = resource.side.in_order(used, resource.bound);
        let limit = resource.bound.midpoint();
        Self {
            rule: rule.key.clone(),
            words: in_words(rule),
            on: rule.subject.clone(),
            side: resource.side.words(),
            limit: Interval(resource.bound),
            used: Interval(used),
            share: (limit > 0.0).then(|| used.midpoint() / limit),
            support: smaller.support_within(larger),
            price,
        }
    }
}

impl Price {
    fn new(basis: &Basis, front: &Front, answer: &LimitAnswer) -> Option<Self> {
        let with = front.of_best_value()?;
        let without = basis.problem.evaluate(answer.best.portfolio.clone()?);
        let gain = basis.difference(with, &without).max(0.0);
        // A portfolio that merely ties is no consequence of the limit.
        let without = if gain > 0.0 { &without } else { with };
        Some(Self {
            gain,
            difference: Difference::between(&basis.problem, &with.portfolio, &without.portfolio),
            proven: answer.best.proven && basis.is_best_value_proven(front),
        })
    }
}

fn alternatives(basis: &Basis, front: &Front) -> Vec<Swap> {
    let winner = front.at(0);
    let searched = &front.finding.what_ifs.alternatives;
    if searched.is_empty() {
        let swap = |position| Swap::on_front(basis, winner, front, position);
        return differing_on_front(front).into_iter().map(swap).collect();
    }
    let swap = |portfolio: &Portfolio| {
        Swap::between(basis, winner, &basis.problem.evaluate(portfolio.clone()))
    };
    searched.iter().map(swap).collect()
}

/// `None` unless nothing is funded and each way, funded alone, breaks a rule.
fn obstacles(problem: &Problem, front: &Front) -> Option<Vec<String>> {
    if front.at(0).portfolio.cardinality() > 0 || problem.size() > MOST_TRIED_ALONE {
        return None;
    }
    let mut rules = IndexSet::new();
    for way in 0..problem.size() {
        let alone = Portfolio::of(problem.size(), [way]);
        let mut broken = problem.plan(&alone).broken_rules(front.alpha());
        rules.insert(in_words(broken.next()?));
    }
    Some(rules.into_iter().collect())
}

/// Portfolios really differ when they disagree on two fifths as many projects as the winner and
/// the portfolio least like it do.
fn differing_on_front(front: &Front) -> Vec<usize> {
    let positions = 1..front.members.len();
    let distance = |a: usize, b: usize| front.at(a).portfolio.distance(&front.at(b).portfolio);
    let farthest = positions.clone().map(|other| distance(0, other)).max();
    let far_enough = (2 * farthest.unwrap_or(0)).div_ceil(5).max(1);

    let mut chosen = Vec::new();
    for candidate in positions {
        let differs_from = |other: usize| distance(candidate, other) >= far_enough;
        if differs_from(0) && chosen.iter().copied().all(differs_from) {
            chosen.push(candidate);
        }
        if chosen.len() == MOST_ALTERNATIVES {
            break;
        }
    }
    chosen
}

fn weight_ranges(basis: &Basis, front: &Front) -> IndexMap<String, [f64; 2]> {
    let weights = &basis.question.weights;
    let mut ranges = IndexMap::new();
    if basis.question.imprecision.is_some() || weights.len() == 1 || front.members.len() == 1 {
        return ranges;
    }
    let candidates = basis
        .preferences
        .candidates(&basis.problem, front.evaluations());
    let scorer = front.method.scorer(&candidates);
    for (objective, name) in basis.problem.objective_names().into_iter().enumerate() {
        let range = stable_range(&scorer, front.members.len(), weights, objective);
        ranges.insert(name.to_owned(), [range.from, range.to]);
    }
    ranges
}
