//! How a recommendation differs from an earlier one, whose question was another.

use std::collections::HashSet;

use indexmap::IndexMap;
use serde::Serialize;

use super::facts::Facts;
use super::titles;
use crate::decision::Decision;
use crate::decision::answer::{Recommendation, Swap};
use crate::grey::Grey;
use crate::problem::{Evaluation, Problem, Sense};

/// The earlier decision, and the flags by which the later question differs from its own.
pub struct Baseline<'a> {
    pub decision: &'a Decision,
    pub added: Vec<Setting>,
    pub removed: Vec<Setting>,
}

#[derive(Serialize)]
pub struct Setting {
    pub name: &'static str,
    /// Empty for a switch.
    pub value: String,
}

#[derive(Serialize)]
pub struct Change<'a> {
    earlier: Earlier<'a>,
    added: Vec<Setting>,
    removed: Vec<Setting>,
    entered: Vec<String>,
    left: Vec<String>,
    /// From the earlier portfolio to the later, both by the later objectives and weights. None
    /// where the two tables do not agree on the earlier portfolio's figures.
    swap: Option<Swap>,
}

#[derive(Serialize)]
struct Earlier<'a> {
    budget: Grey,
    wanted_chance: f64,
    chance: Option<f64>,
    objectives: &'a IndexMap<String, Sense>,
    weights: &'a IndexMap<String, f64>,
    proven: bool,
    recommendation: &'a Option<Recommendation>,
}

impl<'a> Change<'a> {
    /// Adds to `facts` the titles of the projects that only the earlier table has.
    pub fn new(baseline: Baseline<'a>, facts: &mut Facts<'a>) -> Self {
        let earlier = baseline.decision;
        let later = facts.decision;
        for (id, title) in titles::of_projects(&earlier.basis.problem) {
            facts.titles.entry(id).or_insert(title);
        }
        for (tag, title) in titles::of_ways(&earlier.basis.problem) {
            facts.ways.entry(tag).or_insert(title);
        }
        Self {
            earlier: Earlier {
                budget: earlier.budget.0,
                wanted_chance: earlier.wanted_chance,
                chance: earlier.chance(),
                objectives: &earlier.objectives,
                weights: &earlier.weights,
                proven: earlier.proven,
                recommendation: &earlier.recommendation,
            },
            added: baseline.added,
            removed: baseline.removed,
            entered: funded_only_by(later, earlier),
            left: funded_only_by(earlier, later),
            swap: swap(earlier, later),
        }
    }
}

fn funded_only_by(own: &Decision, other: &Decision) -> Vec<String> {
    let others: HashSet<String> = other.funded_tags().into_iter().collect();
    let mut only = own.funded_tags();
    only.retain(|tag| !others.contains(tag));
    only
}

fn swap(earlier: &Decision, later: &Decision) -> Option<Swap> {
    let problem = &later.basis.problem;
    let from = problem.evaluate(problem.tags().portfolio(earlier.funded_tags()).ok()?);
    let to = later.basis.chosen()?.at(0);
    has_same_totals(earlier, problem, &from).then(|| Swap::between(&later.basis, &from, to))
}

/// Whether `again`, the earlier portfolio in the later problem, still costs and gives what it did.
fn has_same_totals(earlier: &Decision, problem: &Problem, again: &Evaluation) -> bool {
    let is_same = |total: Option<Grey>, now: Grey| {
        total.is_none_or(|total| total.twice_midpoint() == now.twice_midpoint())
    };
    let names = problem.objective_names().into_iter();
    let mut totals = names.zip(problem.objective_values(again));
    is_same(earlier.cost(), again.cost)
        && totals.all(|(name, total)| is_same(earlier.total(name), total))
}
