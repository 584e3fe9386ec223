//! The front at one α, in the order of its ranking method. Where weights or scores are imprecise,
//! the robust set takes its place.

use rayon::prelude::*;

use super::preferences::is_tie;
use super::{Finding, Preferences, Question};
use crate::error::Result;
use crate::grey::Alpha;
use crate::problem::{Evaluation, Problem};
use crate::rank::Method;
use crate::rank::pool::{self, Member};
use crate::risk::Risk;

#[derive(Clone)]
pub struct Front {
    pub finding: Finding,
    pub method: &'static dyn Method,
    /// The best first.
    pub members: Vec<Member>,
    /// One for each member.
    pub risks: Vec<Risks>,
    pub values: Vec<f64>,
    /// See [`pool::benefits`].
    pub benefit: Option<f64>,
}

/// The risk to the budget under both assumptions.
#[derive(Clone, Copy)]
pub struct Risks {
    pub independent: Risk,
    pub together: Risk,
}

impl Risks {
    pub fn of(problem: &Problem, evaluation: &Evaluation) -> Self {
        let costs = problem.plan(&evaluation.portfolio).cost_estimates();
        Self {
            independent: Risk::of(&costs, problem.budget(), 0.0),
            together: Risk::of(&costs, problem.budget(), 1.0),
        }
    }
}

impl Front {
    pub fn new(
        problem: &Problem,
        question: &Question,
        preferences: &Preferences,
        finding: Finding,
    ) -> Result<Self> {
        let method = question.method(finding.outcome.proven)?;
        let mut front = pool::evaluate(problem, &finding.outcome.front);
        // A robust set keeps its ties, and portfolios that only their midpoints would rule out.
        if question.imprecision.is_none() {
            front = pool::front(problem, front, None);
        }
        let front = preferences.ranked(problem, front, method);
        let risks = front
            .par_iter()
            .map(|portfolio| Risks::of(problem, portfolio))
            .collect();
        let mut values = Vec::from_iter(front.iter().map(|own| preferences.value(own)));
        // The cheapest of the best values must not seem to fall short of the others.
        let best = values.iter().copied().fold(f64::MIN, f64::max);
        if let Some(first) = values.first_mut().filter(|first| is_tie(**first, best)) {
            *first = best;
        }
        Ok(Self {
            finding,
            method,
            risks,
            values,
            members: pool::members(problem, front, &question.weights),
            benefit: None,
        })
    }

    pub fn alpha(&self) -> Alpha {
        self.finding.alpha
    }

    pub fn is_proven(&self) -> bool {
        self.finding.outcome.proven
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The portfolio at a position of the ranking, from 0.
    pub fn at(&self, position: usize) -> &Evaluation {
        &self.members[position].evaluation
    }

    pub fn best_value(&self) -> Option<f64> {
        self.values.iter().copied().reduce(f64::max)
    }

    /// The best-ranked of the portfolios of best value.
    pub fn of_best_value(&self) -> Option<&Evaluation> {
        let best = self.best_value()?;
        Some(self.at(self.values.iter().position(|&value| value == best)?))
    }

    pub fn evaluations(&self) -> impl Iterator<Item = &Evaluation> {
        self.members.iter().map(|member| &member.evaluation)
    }
}
