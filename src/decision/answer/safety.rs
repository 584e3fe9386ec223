//! The price of safety: the best value against the chance.

use schemars::JsonSchema;
use serde::Serialize;

use super::portfolio::Totals;
use super::{Difference, Funding};
use crate::decision::what_if::SafetyAnswer;
use crate::decision::{Basis, Front};

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct SafetyPoint {
    /// That the budget, and each limit without an α of its own, has at least.
    pub chance: f64,
    /// It is null where nothing has that chance, or where nothing was found and `proven` is false.
    pub value: Option<f64>,
    /// Against the best value that was found for the question as it was asked.
    pub value_change: Option<f64>,
    pub proven: bool,
    #[serde(flatten)]
    pub funding: Funding,
    #[serde(flatten)]
    pub totals: Option<Totals>,
    /// From the recommendation.
    #[serde(flatten)]
    pub difference: Difference,
}

impl SafetyPoint {
    pub fn all(basis: &Basis, front: &Front) -> Vec<Self> {
        let answers = front.finding.what_ifs.safety.iter();
        answers
            .map(|answer| Self::new(basis, front, answer))
            .collect()
    }

    fn new(basis: &Basis, front: &Front, answer: &SafetyAnswer) -> Self {
        let problem = &basis.problem;
        let best = answer
            .best
            .portfolio
            .clone()
            .map(|own| problem.evaluate(own));
        let best = best.as_ref();
        let pair = front.evaluations().next().zip(best);
        let difference =
            pair.map(|(from, to)| Difference::between(problem, &from.portfolio, &to.portfolio));
        Self {
            chance: answer.chance,
            value: best.map(|own| basis.value(own)),
            value_change: (front.of_best_value().zip(best))
                .map(|(from, to)| basis.difference(from, to)),
            proven: answer.best.proven,
            funding: best.map_or_else(Funding::default, |own| Funding::of(problem, &own.portfolio)),
            totals: best.map(|own| Totals::of(problem, own)),
            difference: difference.unwrap_or_default(),
        }
    }
}
