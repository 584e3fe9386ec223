//! What a decision's templates get: the decision itself, and some of it picked out or sorted.

use indexmap::IndexMap;
use serde::Serialize;

use super::calls::Calls;
use super::findings::{Budget, Findings, has_budget, rising_budgets};
use super::measure::{Measure, ValueForMoney};
use super::titles::{self, WayTitle};
use crate::decision::Decision;
use crate::decision::answer::{FrontSummary, LimitUse};
use crate::grey::Grey;
use crate::problem::{Sense, Share};
use crate::report::format::{quantity_titles, unit, with_unit};
use crate::report::render::Reader;
use crate::spec::Terms;

#[derive(Serialize)]
pub struct Facts<'a> {
    pub decision: &'a Decision,
    pub found: Findings<'a>,
    reader: Reader,
    /// The front of the recommendation.
    front: Option<&'a FrontSummary>,
    /// The fronts that have a portfolio.
    filled: Vec<&'a FrontSummary>,
    /// Of those, the first that recommends each portfolio.
    margins: Vec<Margin<'a>>,
    /// What the ranking method calls its first portfolio.
    winner: Option<&'static str>,
    objectives: Vec<&'a str>,
    with_unit: IndexMap<&'a str, String>,
    /// The cost and the objectives, with their units.
    quantities: Vec<String>,
    pub cost_unit: Option<&'a str>,
    /// By id: what a sentence calls a project.
    pub titles: IndexMap<&'a str, String>,
    /// By tag.
    pub ways: IndexMap<String, WayTitle<'a>>,
    /// The tags of the recommendation.
    funded_ways: Vec<String>,
    /// Where projects may be funded in part.
    step: Option<Share>,
    has_options: bool,
    pub measure: Measure,
    pub value_for_money: Option<ValueForMoney>,
    calls: Calls,
    /// By objective.
    reach: IndexMap<&'a str, Reach>,
    /// The curve by rising budget.
    pub budgets: Vec<Budget<'a>>,
    /// Without the budget; the dearest first, and then the tightest.
    pub limits: Vec<&'a LimitUse>,
    has_budget: bool,
    /// Whether any rule has a range, so that more or less caution is possible.
    has_margin: bool,
    /// Whether the mean of some objective is not the middle of its range.
    has_means: bool,
    /// The budget that resolves a conflict. Rounded, it might not.
    pub exact_budget: Option<String>,
}

#[derive(Serialize)]
struct Margin<'a> {
    front: &'a FrontSummary,
    is_recommended: bool,
}

/// How far the recommendation goes on one objective.
#[derive(Serialize)]
struct Reach {
    /// Of what all projects offer together, where such a share has a meaning.
    share: Option<f64>,
    /// The best midpoint on its front.
    best: f64,
    middle: f64,
}

impl<'a> Facts<'a> {
    pub fn in_terms(decision: &'a Decision, terms: Terms) -> Self {
        Self {
            reader: Reader::new(terms, &decision.basis.problem.notes),
            ..Self::new(decision)
        }
    }

    pub fn new(decision: &'a Decision) -> Self {
        let basis = &decision.basis;
        let problem = &basis.problem;
        let objectives = problem.objective_names();
        let conflict = decision.conflict.as_ref();
        let resolving_budget = conflict.and_then(|conflict| conflict.resolving_budget);
        let measure = Measure::of(decision);
        let value_for_money = ValueForMoney::of(decision, &measure);
        let calls = Calls::new(&decision.projects, value_for_money.as_ref());
        let limits = limits_by_price(decision);
        let summaries = &decision.summaries;
        Self {
            decision,
            reader: Reader::default(),
            found: Findings::new(decision, &calls, &limits),
            front: basis.recommended.map(|position| &summaries[position]),
            filled: summaries.iter().filter(|front| front.size > 0).collect(),
            margins: margins(decision),
            winner: basis.chosen().map(|front| front.method.winner()),
            with_unit: objectives
                .iter()
                .map(|&name| (name, with_unit(problem, name)))
                .collect(),
            objectives,
            quantities: quantity_titles(problem),
            cost_unit: unit(problem, "cost"),
            titles: titles::of_projects(problem),
            ways: titles::of_ways(problem),
            funded_ways: decision.funded_tags(),
            step: problem.ways.step(),
            has_options: problem.roster.has_options(),
            calls,
            measure,
            value_for_money,
            reach: reach(decision),
            budgets: rising_budgets(decision),
            limits,
            has_budget: has_budget(problem),
            has_margin: problem.has_margin(),
            has_means: problem.has_skewed_objectives(),
            exact_budget: resolving_budget.map(|budget| as_typed(budget.0)),
        }
    }
}

/// As `--budget` takes it.
fn as_typed(budget: Grey) -> String {
    if budget.is_plain() {
        budget.lo().to_string()
    } else {
        format!("{}..{}", budget.lo(), budget.hi())
    }
}

fn margins(decision: &Decision) -> Vec<Margin<'_>> {
    let first = |front: &FrontSummary| front.best.first().map(|best| best.funding.clone());
    let recommended = decision.recommendation.as_ref();
    let recommended = recommended.map(|chosen| chosen.portfolio.funding.clone());
    let mut margins: Vec<Margin> = Vec::new();
    for front in decision.summaries.iter().filter(|front| front.size > 0) {
        let funding = first(front);
        if margins.iter().all(|known| first(known.front) != funding) {
            margins.push(Margin {
                front,
                is_recommended: funding == recommended,
            });
        }
    }
    margins
}

fn reach(decision: &Decision) -> IndexMap<&str, Reach> {
    let problem = &decision.basis.problem;
    let mut reach = IndexMap::new();
    let Some(front) = decision.basis.chosen() else {
        return reach;
    };
    for (position, objective) in problem.objectives.iter().enumerate() {
        let gain = front.at(0).gains[position].midpoint();
        let gains = front.evaluations().map(|other| other.gains[position]);
        let best = gains.map(Grey::midpoint).fold(gain, f64::max);

        let offers = &objective.gains[..problem.size()];
        let largest = |project| {
            let ways = offers[problem.ways.of(project)].iter().copied();
            ways.max_by_key(|offer| offer.twice_midpoint())
        };
        let on_offer = problem.all_projects().flat_map(largest).sum::<Grey>();
        let on_offer = on_offer.midpoint();
        let has_share = objective.sense == Sense::Max
            && on_offer > 0.0
            && offers.iter().all(|offer| offer.twice_midpoint() >= 0);
        let entry = Reach {
            share: has_share.then(|| gain / on_offer),
            best: objective.sense.gain(best),
            middle: objective.sense.gain(gain),
        };
        reach.insert(objective.name.as_str(), entry);
    }
    reach
}

fn limits_by_price(decision: &Decision) -> Vec<&LimitUse> {
    let uses = decision.recommendation.iter();
    let uses = uses.flat_map(|chosen| &chosen.limits);
    let mut limits: Vec<&LimitUse> = uses.filter(|limit| limit.rule != "budget").collect();
    let gain = |limit: &LimitUse| limit.price.as_ref().map_or(0.0, |price| price.gain);
    let slack = |limit: &LimitUse| limit.share.map_or(f64::MAX, |share| (1.0 - share).abs());
    limits.sort_by(|a, b| {
        let by_gain = gain(b).total_cmp(&gain(a));
        by_gain.then(slack(a).total_cmp(&slack(b)))
    });
    limits
}
