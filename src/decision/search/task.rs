//! One search at one α.

use indexmap::IndexSet;
use serde::Serialize;

use super::{Level, Search, spread};
use crate::chance;
use crate::decision::Preferences;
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

/// Under a wanted chance each portfolio of a sample gets a test of some milliseconds.
const MOST_TESTED: usize = 60;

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
        let known = level.front.iter().map(|known| known.portfolio.clone());
        let known = match goal {
            Goal::RobustSet(..) => known.collect(),
            Goal::Spread(_) => known.skip(level.front.len() / 2).take(1).collect(),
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
        let wanted = self.question.needs_chance.then(|| self.question.wanted());
        let key = (task, self.most_portfolios(), wanted);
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
        let best = |sum: WeightedSum, stop| chance::best(&sum.as_objective_of(&rules), &[], stop);
        let most = self.most_portfolios();
        match task.goal {
            Goal::Front => {
                let front = |linear: &Formulation, stop| {
                    Exact::default().search(&linear.model(), Seed(1), stop)
                };
                let mut outcome = chance::all_best(&rules, stop, front);
                if !outcome.proven {
                    outcome.front = spread::evenly(outcome.front, most);
                }
                outcome
            }
            Goal::RobustSet(..) => {
                let mut outcome = self.robust_set(&rules, &task.known, stop);
                if !outcome.proven {
                    outcome.front = spread::with_all_doubts(outcome.front, most);
                }
                outcome
            }
            Goal::BestValue(rates) => best(WeightedSum::new(problem, rates), stop),
            &Goal::BestObjective(objective) => best(WeightedSum::of_one(problem, objective), stop),
            Goal::Cheapest { winner, rates } => {
                let question = self.as_good_for_less(&rules, winner, rates.as_deref());
                chance::best(&question, std::slice::from_ref(winner), stop)
            }
            Goal::Spread(_) => {
                let thinned = |front: Vec<Portfolio>| self.thinned(&front, most);
                let spread = |linear: &Formulation, stop| {
                    memetic::search_and_thin(&linear.model(), stop, Seed(1), thinned)
                };
                chance::sample(&rules, task.known.first(), MOST_TESTED, stop, spread)
            }
        }
    }

    fn robust_set(&self, rules: &Formulation, known: &[Portfolio], stop: Stop) -> Outcome {
        let Preferences {
            weight_set,
            gamma,
            valuation,
            ..
        } = &self.preferences;
        let search = |linear: &Formulation, stop| {
            robust::search(linear, weight_set, *gamma, valuation, known, stop)
        };
        if rules.wanted().is_none() {
            return search(rules, stop);
        }
        let half = || stop.share(2).with_time_share(0.5);
        let mut outcome = chance::all_best(rules, half(), search);
        if !outcome.proven {
            let sample = chance::sample(rules, known.first(), MOST_TESTED, half(), search);
            outcome.front.extend(sample.front);
            outcome.evaluations += sample.evaluations;
        }
        let found = IndexSet::<Portfolio>::from_iter(known.iter().cloned().chain(outcome.front));
        outcome.front = robust::undominated(
            rules,
            weight_set,
            *gamma,
            valuation,
            found.into_iter().collect(),
        );
        outcome
    }

    fn thinned(&self, front: &[Portfolio], most: usize) -> Vec<Portfolio> {
        let found = pool::evaluate(self.problem, front);
        let value = |portfolio: &Evaluation| self.preferences.value(portfolio);
        let kept = spread::thinned(self.problem, found, most, value);
        kept.into_iter().map(|kept| kept.portfolio).collect()
    }
}
