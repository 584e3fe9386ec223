//! The ranked fronts of a decision, and which of their portfolios is recommended.

use std::ops::Range;

use rayon::prelude::*;

use super::{Finding, Front, Preferences, Question};
use crate::error::Result;
use crate::grey::Grey;
use crate::problem::{Choice, Evaluation, Problem, Valuation};
use crate::rank::pool;

/// What a decision's figures are computed from.
#[derive(Clone)]
pub struct Basis {
    pub problem: Problem,
    pub question: Question,
    pub valuation: Valuation,
    pub preferences: Preferences,
    /// By rising α.
    pub fronts: Vec<Front>,
    /// The position of the front whose first portfolio is recommended.
    pub recommended: Option<usize>,
}

impl Basis {
    pub fn new(problem: &Problem, question: &Question, findings: Vec<Finding>) -> Result<Self> {
        let problem = question.posed(problem);
        let preferences = Preferences::new(&problem, question)?;
        let rank = |finding| Front::new(&problem, question, &preferences, finding);
        let mut fronts: Vec<Front> = findings.into_par_iter().map(rank).collect::<Result<_>>()?;
        let members: Vec<_> = fronts.iter().map(|front| &front.members[..]).collect();
        let benefits = pool::benefits(&members, &question.weights);
        for (front, benefit) in fronts.iter_mut().zip(benefits) {
            front.benefit = benefit;
        }

        // The lowest α that is safe enough buys the most. Failing that, the safest there is.
        let is_safe_enough = |front: &Front| {
            let winner = front.evaluations().next();
            winner.is_some_and(|own| question.is_safe_enough(&problem, &own.portfolio))
        };
        let safest = fronts.iter().rposition(|front| !front.is_empty());
        let recommended = fronts.iter().position(is_safe_enough).or(safest);
        Ok(Self {
            problem: problem.into_owned(),
            question: question.clone(),
            valuation: preferences.valuation.clone(),
            preferences,
            recommended,
            fronts,
        })
    }

    pub fn chosen(&self) -> Option<&Front> {
        Some(&self.fronts[self.recommended?])
    }

    /// Where questions are asked and proposals judged: the recommended α, or else the lowest.
    pub fn focus(&self) -> usize {
        self.recommended.unwrap_or(0)
    }

    pub fn value(&self, portfolio: &Evaluation) -> f64 {
        self.preferences.value(portfolio)
    }

    /// The value gained from one portfolio to another. A tie gives exactly 0.
    pub fn difference(&self, from: &Evaluation, to: &Evaluation) -> f64 {
        /// Gains and losses that cancel to this share of themselves differ only by rounding.
        const NOISE: f64 = 1e-13;
        let mut net = 0.0;
        let mut gross = 0.0;
        for (objective, weight) in self.question.weights.iter().enumerate() {
            let gained = (to.gains[objective] + -from.gains[objective]).midpoint();
            let value = weight * self.valuation.scaled(objective, gained);
            net += value;
            gross += value.abs();
        }
        if net.abs() <= NOISE * gross { 0.0 } else { net }
    }

    /// The value of one way or interaction.
    pub fn value_of_term(&self, term: usize) -> f64 {
        self.valuation
            .value(&self.gains_of_term(term), &self.question.weights)
    }

    pub fn gains_of_term(&self, term: usize) -> Vec<Grey> {
        self.problem
            .objectives
            .iter()
            .map(|objective| objective.gains[term])
            .collect()
    }

    /// Of the projects, as rules and questions name them.
    pub fn project_ids(&self, projects: impl IntoIterator<Item = usize>) -> Vec<String> {
        let id = |project| self.problem.id(Choice::Project(project)).to_owned();
        projects.into_iter().map(id).collect()
    }

    /// No feasible portfolio at this α has a higher value. `None` for an empty front.
    pub fn value_bound(&self, front: &Front) -> Option<f64> {
        let best = front.best_value()?;
        if front.is_proven() {
            return Some(best);
        }
        let on_offer = || {
            let best = |terms: Range<usize>| {
                let values = terms.map(|term| self.value_of_term(term));
                values.fold(0.0, f64::max)
            };
            self.problem.exclusive_terms().map(best).sum()
        };
        // A bound below what was found, by more than rounding, would be a solver's fault.
        let is_credible = |&bound: &f64| bound >= best - 1e-9 * best.abs();
        let searched = front.finding.value_bound.filter(is_credible);
        Some(searched.unwrap_or_else(on_offer).max(best))
    }

    /// How far the best possible value may lie above the winner's, as a share of that bound.
    pub fn gap(&self, front: &Front) -> Option<f64> {
        let bound = self.value_bound(front)?;
        let shortfall = bound - front.values[0];
        Some(if shortfall <= 0.0 {
            0.0
        } else if bound == 0.0 {
            // There is no share of 0; all of the value's magnitude is in doubt.
            1.0
        } else {
            shortfall / bound.abs()
        })
    }

    pub fn is_winner_proven(&self, front: &Front) -> bool {
        front.is_proven() || (front.method.picks_best_value() && self.gap(front) == Some(0.0))
    }

    pub fn is_best_value_proven(&self, front: &Front) -> bool {
        front.is_proven() || (!front.is_empty() && self.value_bound(front) == front.best_value())
    }
}

/// Whole fronts would drown the rest of a printed decision.
impl std::fmt::Debug for Basis {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Basis").finish_non_exhaustive()
    }
}
