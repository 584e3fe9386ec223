//! Ranking a front. Objectives arrive as gains: more is better.
//!
//! To add a ranking method, implement [`Method`] in a file of its own, as `value.rs` does, and
//! name it in [`METHODS`]. `--rank`, the page and `decision.json` then know it.

mod degree;
mod maximin;
pub mod pool;
mod regret;
mod sensitivity;
mod topsis;
mod value;
mod weights;

pub use self::degree::{dominator_counts, paretian_degrees};
pub use self::sensitivity::stable_range;
pub use self::topsis::{Distances, Topsis};
pub use self::value::Value;
pub use self::weights::{by_objective, resolve_weights};
use crate::error::{Error, Result};
use crate::grey::Grey;
use crate::pareto::Points;
use crate::problem::{Portfolio, Problem, Valuation};
use crate::robust::{Gamma, WeightSet};
use crate::words::suggest;

/// The ways to choose one portfolio of a front.
pub const METHODS: &[&dyn Method] = &[
    &topsis::Topsis, // the default on a proven front
    &value::Value,   // the default on any other
    &maximin::Maximin,
    &regret::Regret,
];

/// A way to choose one portfolio of a front: the one with the highest score.
pub trait Method: Sync {
    /// What `--rank` calls it.
    fn name(&self) -> &'static str;

    /// Completes "the recommendation is …".
    fn winner(&self) -> &'static str;

    /// Prepares to score `front`. Whatever does not depend on the weights belongs here, since
    /// many weights are tried to see how firm the winner is.
    fn scorer<'a>(&self, front: &'a Candidates) -> Scorer<'a>;

    /// Whether the winner is the portfolio of best value, which can be proven without the front.
    fn picks_best_value(&self) -> bool {
        false
    }

    /// Whether it chooses from the robust set, even where nothing else asks for that.
    fn needs_robust_set(&self) -> bool {
        false
    }
}

/// The portfolios to choose from.
pub struct Candidates<'a> {
    pub problem: &'a Problem,
    pub portfolios: Vec<Portfolio>,
    /// Each one's total cost.
    #[allow(
        dead_code,
        reason = "no built-in method weighs the cost, but another may"
    )]
    pub costs: Vec<Grey>,
    /// `gains[portfolio][objective]`. A minimised objective is negated, so more is always better.
    pub gains: Points<Grey>,
    /// Brings the objectives to one scale.
    pub valuation: &'a Valuation,
    /// All weights that the user allows, and how many scores may go wrong at once.
    pub weight_set: &'a WeightSet,
    pub gamma: Gamma,
}

/// Takes a candidate's position, and one weight for each objective. The weights sum to 1.
pub type Scorer<'a> = Box<dyn Fn(usize, &[f64]) -> f64 + Sync + 'a>;

pub fn method(name: &str) -> Result<&'static dyn Method> {
    let found = METHODS.iter().find(|method| method.name() == name);
    found.copied().ok_or_else(|| {
        let names = METHODS.iter().map(|method| method.name());
        Error::input(format!("`{name}` is no ranking method")).help(suggest(name, names))
    })
}

/// How one alternative stands among the others.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// TOPSIS-Grey closeness, from 0 to 1. The highest is the best compromise.
    pub closeness: f64,
    /// The support of "no other alternative dominates this one".
    pub paretian_degree: f64,
}

/// Ranks alternatives, each with one grey value for each weight. The result is in input order.
///
/// More is better on every objective. For the portfolios that [`solve`](crate::solve) finds, pass
/// each one's [`gains`](crate::Solution::gains), in which minimised objectives are negated.
pub fn rank(alternatives: &[Vec<Grey>], weights: &[f64]) -> Result<Vec<Standing>> {
    let weights = weights::normalised(weights.to_vec())?;
    for (index, values) in alternatives.iter().enumerate() {
        if values.len() != weights.len() {
            let message = format!(
                "alternative {index} has {} values for {} weights",
                values.len(),
                weights.len()
            );
            return Err(Error::input(message).help("give one weight for each objective"));
        }
    }
    let gains = Points::from_rows(weights.len(), alternatives.iter().cloned());
    Ok(standings(&gains, &weights))
}

pub(crate) fn standings(gains: &Points<Grey>, weights: &[f64]) -> Vec<Standing> {
    let distances = Distances::new(gains);
    let standing = |(index, paretian_degree)| Standing {
        closeness: distances.closeness(index, weights),
        paretian_degree,
    };
    paretian_degrees(gains)
        .into_iter()
        .enumerate()
        .map(standing)
        .collect()
}
