//! What is worth saying about a recommendation's chances.

use serde::Serialize;

use crate::decision::Decision;
use crate::decision::answer::{LimitChance, SafetyPoint};
use crate::grey::Shape;

/// A limit with a higher chance is as good as sure, and goes unmentioned.
const ALL_BUT_SURE: f64 = 0.9995;

#[derive(Serialize)]
pub struct Safety<'a> {
    laws: Laws,
    has_uncertain_benefits: bool,
    /// Where some limit is in doubt.
    weakest_limit: Option<&'a LimitChance>,
    /// A portfolio of more value that has the wanted chance too, though no α that was tried gives it.
    tighter_plan: Option<&'a SafetyPoint>,
    /// The best at the highest lower chance at which something is funded.
    bolder_plan: Option<&'a SafetyPoint>,
    /// The best at the wanted chance, where the recommendation falls short of that.
    safer_plan: Option<&'a SafetyPoint>,
}

/// How the costs are taken to vary.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Laws {
    Uniform,
    Triangular,
    Percentiles,
}

impl<'a> Safety<'a> {
    pub fn of(decision: &'a Decision) -> Self {
        let limits = decision.risk.iter().flat_map(|risk| &risk.limits);
        let mut benefits = decision
            .risk
            .iter()
            .flat_map(|risk| risk.objectives.values());
        let weakest = limits.min_by(|a, b| a.chance.total_cmp(&b.chance));
        let funding = || {
            decision
                .safety
                .iter()
                .filter(|point| !point.funding.fund.is_empty())
        };
        let wanted = funding().find(|point| point.chance == decision.wanted_chance);
        let reaches_chance = decision
            .recommendation
            .as_ref()
            .map(|own| own.reaches_chance);
        let gains = |point: &&SafetyPoint| point.value_change.is_some_and(|change| change > 0.0);
        Self {
            laws: laws(decision),
            has_uncertain_benefits: benefits.any(|own| own.p10 != own.p90),
            weakest_limit: weakest.filter(|limit| limit.chance < ALL_BUT_SURE),
            tighter_plan: wanted
                .filter(gains)
                .filter(|_| reaches_chance == Some(true)),
            bolder_plan: funding().rfind(|point| point.chance < decision.wanted_chance),
            safer_plan: wanted.filter(|_| reaches_chance == Some(false)),
        }
    }
}

fn laws(decision: &Decision) -> Laws {
    let problem = &decision.basis.problem;
    match problem.projects.shapes.get(&problem.rules.cost) {
        None => Laws::Uniform,
        Some(shapes)
            if shapes
                .iter()
                .any(|own| matches!(own, Shape::Percentiles(_))) =>
        {
            Laws::Percentiles
        }
        Some(_) => Laws::Triangular,
    }
}
