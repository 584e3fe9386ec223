//! The front at one α, without a decision.

use super::Problem;
use crate::grey::{Alpha, Grey};
use crate::model::Model;
use crate::seed::Seed;
use crate::solver::{Auto, Exact, GreyNsga2, Memetic, Solver};
use crate::work::Stop;

/// A way to find a front, at its default settings. A scenario can set every parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// `Exact` for some seconds of work, then `Memetic` if the proof is unfinished.
    Auto,
    /// The complete front, however long that takes.
    Exact,
    /// An anytime search for what is too big to prove.
    Memetic,
    /// Grey NSGA-II at the paper's settings.
    GreyNsga2,
}

/// Portfolios of which none dominates another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// One portfolio for each vector of the objectives' means, in no particular order. The mean of
    /// an interval without a likely value or percentiles is its midpoint.
    pub solutions: Vec<Solution>,
    /// Whether the front is shown to be complete. An empty one then means that nothing is feasible.
    pub proven: bool,
}

/// A feasible portfolio with its sums.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The funded projects or options, as positions in [`Problem::project_ids`].
    pub projects: Vec<usize>,
    /// The share at which each of those is funded: 1 where it is whole.
    pub shares: Vec<f64>,
    /// The total cost.
    pub cost: Grey,
    /// The objectives, in the order of [`Problem::objective_names`].
    pub objectives: Vec<Grey>,
    /// The same with the minimised ones negated, so that more is better. This is what
    /// [`rank`](crate::rank()) takes.
    pub gains: Vec<Grey>,
}

/// Finds the front of `problem` at the support `alpha`. The same seed gives the same front.
pub fn solve(problem: &Problem, alpha: Alpha, method: Method, seed: u64) -> Front {
    let solver: &dyn Solver = match method {
        Method::Auto => &Auto::default(),
        Method::Exact => &Exact::default(),
        Method::Memetic => &Memetic::default(),
        Method::GreyNsga2 => &GreyNsga2::default(),
    };
    let problem = &problem.checked;
    let outcome = solver.search(&Model::new(problem, alpha), Seed(seed), Stop::default());
    let solution = |portfolio| {
        let evaluation = problem.evaluate(portfolio);
        let ways = problem.plan(&evaluation.portfolio).ways();
        let objectives = problem.objective_values(&evaluation);
        let directed = problem.objectives.iter().zip(&objectives);
        Solution {
            projects: ways.iter().map(|way| way.row).collect(),
            shares: ways.iter().map(|way| way.share.to_f64()).collect(),
            cost: evaluation.cost,
            gains: directed
                .map(|(own, &value)| own.sense.gain(value))
                .collect(),
            objectives,
        }
    };
    Front {
        solutions: outcome.front.into_iter().map(solution).collect(),
        proven: outcome.proven,
    }
}
