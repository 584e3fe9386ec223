//! The front at each α in brief, and what each step of α costs.

use schemars::JsonSchema;
use serde::Serialize;

use super::portfolio::{Change, Ranked};
use crate::decision::{Basis, Front};
use crate::grey::Alpha;

const MOST_LISTED: usize = 20;
/// Fewer portfolios are listed where one front's would name more ids than this.
const MOST_IDS: usize = 20_000;

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct FrontSummary {
    pub alpha: Alpha,
    /// How many portfolios it has.
    pub size: usize,
    /// Whether it is shown to be complete. If it is empty too, nothing is feasible at this α.
    pub proven: bool,
    /// The method that ordered it.
    pub rank: &'static str,
    /// Of its first portfolio.
    pub value: Option<f64>,
    /// From the recommendation to its first portfolio.
    pub value_change: Option<f64>,
    /// No feasible portfolio at this α has a higher value.
    pub value_bound: Option<f64>,
    /// Its best weighted sum of midpoints, each objective as a share of the largest on any front.
    pub benefit: Option<f64>,
    /// From the next lower α that has a portfolio: the price of robustness.
    pub step: Option<Step>,
    /// Its first portfolios, the best first. `fronts.csv` has them all.
    pub best: Vec<Ranked>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Step {
    pub from: Alpha,
    /// The change in the front's `benefit`.
    pub benefit: f64,
    /// From that front's first portfolio to this one's.
    pub value: f64,
    pub change: Change,
}

impl FrontSummary {
    pub fn all(basis: &Basis) -> Vec<Self> {
        let listed = (MOST_IDS / basis.problem.project_count()).clamp(1, MOST_LISTED);
        let mut summaries = Vec::new();
        let mut below: Option<&Front> = None;
        for front in &basis.fronts {
            let positions = 0..front.members.len().min(listed);
            summaries.push(Self {
                alpha: front.alpha(),
                size: front.members.len(),
                proven: front.is_proven(),
                rank: front.method.name(),
                value_bound: basis.value_bound(front),
                value: front.values.first().copied(),
                value_change: value_change(basis, front),
                benefit: front.benefit,
                step: below.and_then(|below| Step::between(basis, below, front)),
                best: positions
                    .map(|position| Ranked::new(basis, front, position))
                    .collect(),
            });
            if !front.is_empty() {
                below = Some(front);
            }
        }
        summaries
    }
}

fn value_change(basis: &Basis, front: &Front) -> Option<f64> {
    let first = front.evaluations().next()?;
    Some(basis.difference(basis.chosen()?.at(0), first))
}

impl Step {
    /// `None` where either front is empty.
    fn between(basis: &Basis, from: &Front, to: &Front) -> Option<Self> {
        let benefit = to.benefit? - from.benefit?;
        Some(Self {
            from: from.alpha(),
            benefit,
            value: basis.difference(from.at(0), to.at(0)),
            change: Change::between(&basis.problem, from.at(0), to.at(0)),
        })
    }
}
