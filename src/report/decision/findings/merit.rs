//! What may be claimed for the recommendation against its rivals.

use serde::Serialize;

use crate::decision::Decision;
use crate::report::decision::calls::Calls;

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Merit {
    /// Reversing a project found more value than the main search did.
    Outdone,
    BestOnOnlyObjective,
    BestValue,
    BestWorstCase,
    LeastRegret,
    /// The robust set has no other portfolio.
    OnlyContender,
    /// The front has no other portfolio.
    BestOnEveryObjective,
    BestBalance,
    /// By a method that has no sentence of its own.
    RankedFirst,
}

impl Merit {
    pub fn of(decision: &Decision, calls: &Calls) -> Option<Self> {
        let is_alone = decision.summaries[decision.basis.recommended?].size == 1;
        let is_robust = decision.robust.is_some();
        let has_one_objective = decision.objectives.len() == 1;
        Some(match decision.rank.as_str() {
            "value" if is_outdone(decision, calls) => Self::Outdone,
            "value" if has_one_objective => Self::BestOnOnlyObjective,
            "value" => Self::BestValue,
            _ if has_one_objective && !is_robust => Self::BestOnOnlyObjective,
            "maximin" => Self::BestWorstCase,
            "regret" => Self::LeastRegret,
            _ if is_alone && is_robust => Self::OnlyContender,
            _ if is_alone => Self::BestOnEveryObjective,
            "topsis" => Self::BestBalance,
            _ => Self::RankedFirst,
        })
    }
}

fn is_outdone(decision: &Decision, calls: &Calls) -> bool {
    let closest = calls.lost.first().into_iter().chain(calls.won.first());
    let mut losses = closest.filter_map(|&at| decision.projects[at].reversal.as_ref()?.loss);
    losses.any(|loss| loss < 0.0)
}

pub fn price_of_balance(decision: &Decision) -> Option<f64> {
    let price = decision.best_value? - decision.value?;
    (decision.rank == "topsis" && price > 0.0).then_some(price)
}
