//! One search at one α.

use serde::Serialize;

use super::{Level, Search, spread};
use crate::decision::weighted::WeightedSum;
use crate::error::Result;
use crate::formulate::Formulation;
use crate::grey::Alpha;
use crate::problem::{Evaluation, Portfolio, Scale};
use crate::rank::pool;
use crate::robust::{self, Gamma, WeightSet};
use crate::seed::Seed;
use crate::solver::{Exact, Outcome, Solver, memetic};
use crate::work::Stop;

#[derive(Serialize)]
pub struct Task<'a> {
    pub alpha: Alpha,
    pub goal: &'a Goal,
    pub effort: Option<u64>,
    /// Portfolios to start from.
    known: Vec<Portfolio>,
}

impl<'a> Task<'a> {
    pub fn new(level: &Level, goal: &'a Goal, effort: Option<u64>) -> Self {
        let known = match goal {
            Goal::RobustSet(..) => level
                .front
                .iter()
                .map(|known| known.portfolio.clone())
                .collect(),
            _ => Vec::new(),
        };
        Self {
            alpha: level.alpha,
            goal,
            effort,
            known,
        }
    }
}

/// Where a goal holds numbers, they are the value of one unit of each objective.
#[derive(Serialize)]
pub enum Goal {
    /// The whole front, with proof. It serves all weights.
    Front,
    RobustSet(WeightSet, Gamma, Scale),
    BestValue(Vec<f64>),
    BestObjective(usize),
    /// Good portfolios all along the front, without proof.
    Spread(Vec<f64>),
    /// The cheapest portfolio that is as good as the winner: in value, or else on each objective.
    Cheapest {
        winner: Portfolio,
        rates: Option<Vec<f64>>,
    },
}

impl Goal {
    pub fn activity(&self) -> &'static str {
        match self {
            Self::Front => "proving the front",
            Self::RobustSet(..) => "finding the robust set",
            Self::BestValue(_) => "proving the best value",
            Self::BestObjective(_) => "finding each objective's best",
            Self::Spread(_) => "spreading the front",
            Self::Cheapest { .. } => "looking for a cheaper tie",
        }
    }
}

impl Search<'_> {
    pub(super) fn perform(&self, task: &Task, stop: Stop) -> Result<Outcome> {
        let key = (task, self.most_portfolios());
        let kept = self.memo.recall::<Outcome>(&key);
        if let Some(outcome) = kept.filter(|outcome| outcome.fits(self.problem)) {
            return Ok(outcome);
        }
        if let Some(ending) = stop.interruption() {
            // Even setting a search up takes time.
            return Ok(Outcome {
                ending,
                ..Outcome::default()
            });
        }
        let outcome = self.solve(task, stop);
        if !outcome.ending.is_interruption() {
            self.memo.keep(&key, &outcome)?;
        }
        Ok(outcome)
    }

    fn most_portfolios(&self) -> usize {
        spread::most_portfolios(self.problem, self.question.alphas.len())
    }

    fn solve(&self, task: &Task, stop: Stop) -> Outcome {
        let problem = self.problem;
        let rules = Formulation::new(problem, task.alpha);
        let prove = |question: &Formulation| {
            Exact::default().search(&question.model(), Seed(1), stop.clone())
        };
        let most = self.most_portfolios();
        match task.goal {
            Goal::Front => {
                let mut outcome = prove(&rules);
                if !outcome.proven {
                    outcome.front = spread::evenly(outcome.front, most);
                }
                outcome
            }
            Goal::RobustSet(weights, gamma, _) => {
                let valuation = &self.preferences.valuation;
                let mut outcome = robust::search(
                    problem,
                    task.alpha,
                    weights,
                    *gamma,
                    valuation,
                    &task.known,
                    stop,
                );
                if !outcome.proven {
                    outcome.front = spread::with_all_doubts(outcome.front, most);
                }
                outcome
            }
            Goal::BestValue(rates) => {
                let sum = WeightedSum::new(problem, rates);
                prove(&sum.as_objective_of(&rules))
            }
            &Goal::BestObjective(objective) => {
                let sum = WeightedSum::of_one(problem, objective);
                prove(&sum.as_objective_of(&rules))
            }
            Goal::Cheapest { winner, rates } => {
                let model = self
                    .as_good_for_less(&rules, winner, rates.as_deref())
                    .model();
                Exact::default().search_from(&model, std::slice::from_ref(winner), stop)
            }
            Goal::Spread(_) => {
                let model = rules.model();
                memetic::search_and_thin(&model, stop, Seed(1), |front| self.thinned(&front, most))
            }
        }
    }

    fn thinned(&self, front: &[Portfolio], most: usize) -> Vec<Portfolio> {
        let found = pool::evaluate(self.problem, front);
        let value = |portfolio: &Evaluation| self.preferences.value(portfolio);
        let kept = spread::thinned(self.problem, found, most, value);
        kept.into_iter().map(|kept| kept.portfolio).collect()
    }
}
