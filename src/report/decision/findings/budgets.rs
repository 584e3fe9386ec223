//! What other budgets would buy.

use serde::Serialize;

use crate::decision::Decision;
use crate::decision::answer::CurvePoint;
use crate::grey::Grey;
use crate::problem::{Problem, Sense};
use crate::report::decision::measure::is_same;
use crate::words::fold;

/// The sentence on other budgets quotes the points that are nearest to this much more and less.
const TELLING_CHANGE: f64 = 0.1;

#[derive(Clone, Copy, Serialize)]
pub struct Budget<'a> {
    pub point: &'a CurvePoint,
    /// Against the best value at the user's own budget.
    value_change: Option<f64>,
}

#[derive(Serialize)]
pub struct OtherBudget<'a> {
    #[serde(flatten)]
    pub budget: Budget<'a>,
    /// As a share of the user's own. `None` if the user named it, or if a share has no meaning.
    pub change: Option<f64>,
}

/// A problem that minimises its cost needs no budget, and gets one that holds every project.
pub fn has_budget(problem: &Problem) -> bool {
    let minimises_cost = problem.objectives.iter().any(|objective| {
        objective.sense == Sense::Min && fold(&objective.name) == fold(&problem.rules.cost)
    });
    !minimises_cost || problem.budget().lo() < problem.highest_cost()
}

pub fn rising_budgets(decision: &Decision) -> Vec<Budget<'_>> {
    let change = |(own, other): (f64, f64)| {
        if is_same(own, other) {
            0.0
        } else {
            other - own
        }
    };
    let mut budgets = Vec::new();
    for point in &decision.curve {
        let value_change = decision.best_value.zip(point.value).map(change);
        budgets.push(Budget {
            point,
            value_change,
        });
    }
    budgets.sort_by_key(|budget| budget.point.budget.0.twice_midpoint());
    budgets
}

pub fn nearby(decision: &Decision) -> Vec<OtherBudget<'_>> {
    if !decision.curve_is_named && !has_budget(&decision.basis.problem) {
        return Vec::new();
    }
    let budgets = rising_budgets(decision);
    let own = decision.budget.0;
    let has_shares = !decision.curve_is_named && own.midpoint() > 0.0;
    let both_ends = |budget: Grey| budget.lo().to_f64() + budget.hi().to_f64();
    let nearest = |direction: f64| {
        let step = |other: &Budget| direction * (other.point.budget.0.midpoint() - own.midpoint());
        let miss = |other: &Budget| (step(other) - TELLING_CHANGE * own.midpoint().abs()).abs();
        let on_this_side = budgets.iter().filter(|other| step(other) > 0.0);
        let budget = *on_this_side.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
        let change = has_shares.then(|| both_ends(budget.point.budget.0) / both_ends(own) - 1.0);
        Some(OtherBudget { budget, change })
    };
    [-1.0, 1.0].into_iter().filter_map(nearest).collect()
}
