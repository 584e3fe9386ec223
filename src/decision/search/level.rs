//! What is known at one α so far, and how each search adds to it.

use rayon::prelude::*;

use super::task::Goal;
use super::{Search, spread};
use crate::decision::WhatIfs;
use crate::decision::weighted::WeightedSum;
use crate::error::{Error, Result};
use crate::grey::Alpha;
use crate::problem::{Evaluation, Portfolio, Problem};
use crate::rank::pool;
use crate::solver::Outcome;
use crate::work::Ending;

#[derive(Clone)]
pub struct Level {
    pub alpha: Alpha,
    /// The best portfolios so far; none dominates another.
    pub front: Vec<Evaluation>,
    pub is_front_proven: bool,
    pub is_value_proven: bool,
    /// Whether it has had the full effort.
    pub is_deepened: bool,
    /// The winners that need no further search for a cheaper tie.
    pub matched: Vec<Portfolio>,
    value_bound: Option<f64>,
    evaluations: u64,
    ending: Ending,
    /// A proof makes up for any search that was cut short, but not for one for a cheaper tie.
    ending_of_ties: Ending,
    pub seconds: f64,
}

/// All that was found at one α. A decision can be rebuilt from its findings without a search.
#[derive(Clone, Debug)]
pub struct Finding {
    pub alpha: Alpha,
    pub outcome: Outcome,
    /// For an unproven front: no feasible portfolio has a higher value.
    pub value_bound: Option<f64>,
    /// Empty but at the recommended α.
    pub what_ifs: WhatIfs,
    pub seconds: f64,
}

impl Finding {
    pub fn ending(&self) -> Ending {
        self.outcome.ending.max(self.what_ifs.ending)
    }
}

impl Level {
    pub fn new(alpha: Alpha) -> Self {
        Self {
            alpha,
            front: Vec::new(),
            is_front_proven: false,
            is_value_proven: false,
            is_deepened: false,
            matched: Vec::new(),
            value_bound: None,
            evaluations: 0,
            ending: Ending::Finished,
            ending_of_ties: Ending::Finished,
            seconds: 0.0,
        }
    }

    pub fn needs(&self, goal: &Goal) -> bool {
        match goal {
            Goal::BestValue(_) if self.is_value_proven => false,
            _ => !self.is_front_proven,
        }
    }

    fn add_to_front(&mut self, problem: &Problem, mut found: Vec<Evaluation>) {
        if !self.is_front_proven {
            found.append(&mut self.front);
        }
        self.front = pool::front(problem, found, None);
    }

    fn add_to_robust_set(&mut self, goal: &Goal, mut found: Vec<Evaluation>) {
        // A robust search has weighed all that was known, unless it was stopped before it began.
        let replaces_known = matches!(goal, Goal::RobustSet(..)) && !found.is_empty();
        if !self.is_front_proven && !replaces_known {
            self.front.retain(|known| !found.contains(known));
            found.append(&mut self.front);
        }
        self.front = found;
    }

    fn tighten_value_bound(&mut self, bound: f64) {
        self.value_bound = Some(self.value_bound.map_or(bound, |known| known.min(bound)));
    }
}

impl Search<'_> {
    pub(super) fn absorb(&self, level: &mut Level, goal: &Goal, outcome: Outcome) -> Result<()> {
        level.evaluations += outcome.evaluations;
        level.ending = level.ending.max(outcome.ending);
        self.check_feasible(&outcome.front, level.alpha)?;
        let found = pool::evaluate(self.problem, &outcome.front);

        if let Goal::Cheapest { winner, .. } = goal {
            if outcome.ending.is_interruption() {
                level.ending_of_ties = level.ending_of_ties.max(outcome.ending);
            }
            level.matched.push(winner.clone());
            level.matched.extend(outcome.front);
            let all = [found, std::mem::take(&mut level.front)].concat();
            level.front = pool::front(self.problem, all, None);
            return Ok(());
        }
        if let (Goal::BestValue(rates), Some(best)) = (goal, found.first()) {
            let value = self.preferences.value(best);
            if outcome.proven {
                level.is_value_proven = true;
                level.tighten_value_bound(value);
            } else if let Some(gap) = outcome.gap {
                let sum = WeightedSum::new(self.problem, rates);
                level
                    .tighten_value_bound(value + sum.shortfall(self.problem, &best.portfolio, gap));
            }
        }
        let is_whole_front =
            matches!(goal, Goal::Front | Goal::RobustSet(..)) || !self.has_trade_offs();
        level.is_front_proven |= outcome.proven && (is_whole_front || found.is_empty());
        if self.is_robust() {
            level.add_to_robust_set(goal, found);
        } else {
            level.add_to_front(self.problem, found);
        }
        Ok(())
    }

    /// No solver is trusted: its answers are checked again in plain grey arithmetic.
    fn check_feasible(&self, portfolios: &[Portfolio], alpha: Alpha) -> Result<()> {
        let broken = (portfolios.par_iter())
            .find_map_first(|portfolio| self.problem.plan(portfolio).broken_rules(alpha).next());
        match broken {
            None => Ok(()),
            Some(rule) => Err(
                Error::failure(format!("a solver's portfolio breaks {rule}"))
                    .help("this is a fault in harness; please report it with the problem"),
            ),
        }
    }

    pub(super) fn findings(&self, mut levels: Vec<Level>) -> Vec<Finding> {
        self.share_between(&mut levels);
        let most = spread::most_portfolios(self.problem, levels.len());
        let finding = |mut level: Level| {
            if level.is_front_proven {
                level.ending = level.ending_of_ties;
                level.value_bound = None;
            } else if !self.is_robust() {
                level.front = spread::thinned(self.problem, level.front, most, |portfolio| {
                    self.preferences.value(portfolio)
                });
            }
            let alpha = self.alpha_of(&level);
            let front = level
                .front
                .into_iter()
                .map(|evaluation| evaluation.portfolio);
            Finding {
                alpha,
                outcome: Outcome {
                    front: front.collect(),
                    evaluations: level.evaluations,
                    proven: level.is_front_proven,
                    ending: level.ending,
                    ..Outcome::default()
                },
                value_bound: level.value_bound,
                what_ifs: WhatIfs::default(),
                seconds: level.seconds,
            }
        };
        levels.into_par_iter().map(finding).collect()
    }

    /// Under a wanted chance α decides nothing, and tells the support that the winner has.
    fn alpha_of(&self, level: &Level) -> Alpha {
        let method = self.question.method(level.is_front_proven).ok();
        let support = |method| {
            let winners = self.preferences.winners(self.problem, &level.front, method);
            Some(
                level.front[*winners.first()?]
                    .cost
                    .support_within(self.problem.budget()),
            )
        };
        match method
            .filter(|_| self.question.needs_chance)
            .and_then(support)
        {
            Some(support) => Alpha::from_percent(((100.0 * support) as u32).max(1)),
            None => level.alpha,
        }
    }

    /// Raising α only tightens the rules. So what is feasible at one α is feasible at each lower
    /// one, and what is impossible is impossible at each higher one.
    fn share_between(&self, levels: &mut [Level]) {
        for stricter in (1..levels.len()).rev() {
            if !levels[stricter - 1].is_front_proven && !self.is_robust() {
                let both = [&levels[stricter - 1].front[..], &levels[stricter].front].concat();
                levels[stricter - 1].front = pool::front(self.problem, both, None);
            }
        }
        for stricter in 1..levels.len() {
            let looser = &levels[stricter - 1];
            if looser.is_front_proven && looser.front.is_empty() {
                levels[stricter].is_front_proven = true;
            }
        }
    }
}
