//! Value: the weighted sum of a portfolio's objectives, as portfolio decision analysis uses it.
//!
//! ```text
//! value = Σ weight · mean of the gain / total, over the objectives
//! ```
//!
//! Unlike closeness, a portfolio's value does not depend on the rest of the front.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::grey::Grey;
use crate::problem::Problem;

/// How objectives are brought to one scale for value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scale {
    /// Each counts as a share of what all projects together offer of it.
    #[default]
    Share,
    /// They are on one scale already.
    None,
}

impl std::str::FromStr for Scale {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "share" => Ok(Self::Share),
            "none" => Ok(Self::None),
            _ => Err(Error::input(format!("`{text}` is no scale")).help("say `share` or `none`")),
        }
    }
}

/// The totals that a problem's objectives are divided by.
#[derive(Clone, Debug)]
pub struct Valuation {
    totals: Vec<f64>,
}

impl Valuation {
    pub fn new(problem: &Problem, scale: Scale) -> Self {
        let total = |gains: &[Grey]| {
            // Each project counts once, by its largest way.
            let largest = |project| {
                let ways = gains[problem.ways.of(project)].iter().copied();
                ways.max_by_key(|gain| gain.twice_midpoint().abs())
            };
            let interactions = gains[problem.size()..].iter().copied();
            match (scale, magnitude(problem.all_projects().flat_map(largest))) {
                (Scale::None, _) => 1.0,
                // An objective that only interactions feed must not lose its weight.
                (Scale::Share, 0.0) => magnitude(interactions),
                (Scale::Share, total) => total,
            }
        };
        let objectives = problem.objectives.iter();
        Self {
            totals: objectives
                .map(|objective| total(&objective.gains))
                .collect(),
        }
    }

    /// An amount of one objective on the common scale. An all-zero objective adds nothing.
    pub fn scaled(&self, objective: usize, amount: f64) -> f64 {
        let total = self.totals[objective];
        if total == 0.0 { 0.0 } else { amount / total }
    }

    pub fn value(&self, gains: &[Grey], weights: &[f64]) -> f64 {
        let mut value = 0.0;
        for (objective, (gain, weight)) in gains.iter().zip(weights).enumerate() {
            value += weight * self.scaled(objective, gain.midpoint());
        }
        value
    }

    /// The value of one unit of each objective.
    pub fn rates(&self, weights: &[f64]) -> Vec<f64> {
        let rate = |(objective, &weight): (usize, &f64)| self.scaled(objective, weight);
        weights.iter().enumerate().map(rate).collect()
    }
}

/// The sum of the midpoints' magnitudes. It is exact, so the order of the rows cannot show.
fn magnitude(gains: impl Iterator<Item = Grey>) -> f64 {
    let upright = |gain: Grey| {
        if gain.twice_midpoint() < 0 {
            -gain
        } else {
            gain
        }
    };
    gains.map(upright).sum::<Grey>().midpoint()
}
