//! Why nothing is feasible: a minimal set of rules that conflict, and what would resolve it.

use crate::grey::{Alpha, Amount, Grey, Quantity};
use crate::model::Model;
use crate::problem::{Constraint, Objective, Problem, Rules, Sense, fit_objective};
use crate::seed::Seed;
use crate::solver::{Exact, Outcome, Solver, memetic};
use crate::work::Stop;

/// The work allowed for one question, and for the whole explanation.
const EFFORT_EACH: u64 = 30_000_000;
const EFFORT_IN_ALL: u64 = 1_500_000_000;

/// An unfinished proof is followed by a memetic search with its work divided by this.
const FALLBACK_DIVISOR: u64 = 8;

#[derive(Clone, Debug)]
pub struct Conflict {
    /// Rules that cannot all hold.
    pub rules: Vec<Constraint>,
    /// Whether it was shown that without any one of them the rest can.
    pub is_minimal: bool,
    /// A nearby budget at which all rules can be met.
    pub budget: Option<Grey>,
    /// The highest α that was found, in hundredths, at which all rules can be met.
    pub alpha: Option<Alpha>,
}

impl Conflict {
    /// Explains a problem that is known to be infeasible at `alpha`. It has an effort of its own,
    /// and obeys the deadline and cancellation of `stop`. Cut short, it says less, but truly.
    pub fn find(problem: &Problem, alpha: Alpha, stop: &Stop) -> Self {
        let mut inquiry = Inquiry {
            problem,
            alpha,
            stop: stop.renewed(Some(EFFORT_IN_ALL)),
        };
        let (rules, is_minimal) = inquiry.minimal_rules();
        Self {
            rules: inquiry.rules_at(&rules),
            is_minimal,
            budget: inquiry.resolving_budget(),
            alpha: inquiry.resolving_alpha(),
        }
    }

    /// Only the positions of the conflicting rules, with the work counted on `stop`.
    pub fn minimal_rules(problem: &Problem, alpha: Alpha, stop: &mut Stop) -> Vec<usize> {
        let mut inquiry = Inquiry {
            problem,
            alpha,
            stop: stop.clone(),
        };
        let (rules, _) = inquiry.minimal_rules();
        *stop = inquiry.stop;
        rules
    }
}

/// Whether some rules can all hold.
#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Feasible,
    Infeasible,
    /// The search was stopped first.
    Unknown,
}

/// Questions about changed forms of one problem, which share a limit on their work.
struct Inquiry<'a> {
    problem: &'a Problem,
    alpha: Alpha,
    stop: Stop,
}

impl Inquiry<'_> {
    /// Drops rules, in ever smaller blocks, for as long as the rest still conflict.
    /// Returns their positions, and whether none of them can be dropped.
    fn minimal_rules(&mut self) -> (Vec<usize>, bool) {
        let mut rules: Vec<usize> = (0..self.problem.constraints.len()).collect();
        let mut is_minimal = true;
        let mut block = rules.len();
        let mut start = 0;
        while block > 0 {
            if start >= rules.len() {
                block /= 2;
                start = 0;
                continue;
            }
            if self.stop.is_reached() {
                is_minimal = false;
                break;
            }
            let end = (start + block).min(rules.len());
            let rest = [&rules[..start], &rules[end..]].concat();
            match self.can_hold(&self.rules_at(&rest), self.alpha) {
                Answer::Infeasible => rules = rest,
                Answer::Feasible => start = end,
                Answer::Unknown => {
                    // A block gets another try, rule by rule; a single rule does not.
                    is_minimal &= block > 1;
                    start = end;
                }
            }
        }
        (rules, is_minimal)
    }

    fn rules_at(&self, positions: &[usize]) -> Vec<Constraint> {
        let rule = |&position: &usize| self.problem.constraints[position].clone();
        positions.iter().map(rule).collect()
    }

    /// Lowering α only ever loosens the rules, so bisection finds the highest that works.
    fn resolving_alpha(&mut self) -> Option<Alpha> {
        let problem = self.problem;
        if !problem.depends_on_alpha() {
            return None;
        }
        let hundredths = (1..=100).map(Alpha::from_percent);
        let lower: Vec<Alpha> = hundredths.filter(|&alpha| alpha < self.alpha).collect();
        let mut highest = None;
        let mut untried = &lower[..];
        while !untried.is_empty() {
            let middle = untried.len() / 2;
            if self.can_hold(&problem.constraints, untried[middle]) == Answer::Feasible {
                highest = Some(untried[middle]);
                untried = &untried[middle + 1..];
            } else {
                untried = &untried[..middle];
            }
        }
        highest
    }

    fn resolving_budget(&mut self) -> Option<Grey> {
        if let Some(raised) = self.budget_for_cheapest()
            && self.budget_works(raised)
        {
            return Some(raised);
        }
        // Limits that are shares move with the budget, so a smaller one may be the remedy.
        if !has_shares(&self.problem.rules) {
            return None;
        }
        nearby_budgets(self.problem.budget()).find(|&budget| self.budget_works(budget))
    }

    fn budget_works(&mut self, budget: Grey) -> bool {
        if self.stop.is_reached() {
            return false;
        }
        let rules = Rules {
            budget,
            ..self.problem.rules.clone()
        };
        let Ok(changed) = Problem::new(self.problem.projects.clone(), rules) else {
            return false;
        };
        self.can_hold(&changed.constraints, self.alpha) == Answer::Feasible
    }

    /// The budget, moved up just far enough for the cheapest portfolio that meets the other rules.
    fn budget_for_cheapest(&mut self) -> Option<Grey> {
        let problem = self.problem;
        let alpha = self.alpha;
        let saving = |cost: &Grey| plain_units(-cost.as_demand(alpha) / Alpha::BLENDED_UNIT);
        let mut savings: Vec<Grey> = problem.cost.iter().map(saving).collect();
        fit_objective(&mut savings);
        let other_rules = &problem.constraints[1..];
        let cheapest = self.optimise(other_rules, savings, alpha).front.pop()?;

        let cost = problem.evaluate(cheapest).cost;
        let missing = cost.as_demand(alpha) - problem.budget().as_supply(alpha);
        let rounded_up = (missing + Alpha::BLENDED_UNIT - 1) / Alpha::BLENDED_UNIT;
        Some(problem.budget() + plain_units(rounded_up))
    }

    fn can_hold(&mut self, rules: &[Constraint], alpha: Alpha) -> Answer {
        let no_gains = vec![Grey::default(); self.problem.cost.len()];
        let outcome = self.optimise(rules, no_gains, alpha);
        if !outcome.front.is_empty() {
            Answer::Feasible
        } else if outcome.proven {
            Answer::Infeasible
        } else {
            Answer::Unknown
        }
    }

    /// Searches for the best portfolio on one objective under `rules`.
    fn optimise(&mut self, rules: &[Constraint], gains: Vec<Grey>, alpha: Alpha) -> Outcome {
        if self.stop.is_reached() {
            return Outcome::default();
        }
        let objective = Objective {
            name: String::new(),
            sense: Sense::Max,
            gains,
        };
        let question = Problem {
            objectives: vec![objective],
            constraints: rules.to_vec(),
            ..self.problem.clone()
        };
        let model = Model::new(&question, alpha);
        let mut outcome = Exact::default().search(
            &model,
            Seed(0),
            self.unwatched(self.stop.left().min(EFFORT_EACH)),
        );
        if outcome.front.is_empty() && !outcome.proven {
            let stop = self.unwatched(outcome.evaluations / FALLBACK_DIVISOR);
            outcome.front = memetic::search(&model, stop, Seed(0)).front;
        }
        self.stop
            .spend(outcome.evaluations + set_up_work(self.problem));
        outcome
    }

    /// The limits of one search, whose progress is not the explanation's.
    fn unwatched(&self, effort: u64) -> Stop {
        self.stop.renewed(Some(effort)).watched_by(|_| ())
    }
}

/// The work of copying a problem and making its model, which no search counts.
pub fn set_up_work(problem: &Problem) -> u64 {
    /// Each project and each rule has names to copy, and 128-bit numbers to divide.
    const WORK_PER_ITEM: usize = 32;
    (WORK_PER_ITEM * (problem.size() + problem.constraints.len())) as u64
}

fn plain_units(units: i128) -> Grey {
    Grey::plain(Amount::from_units(units))
}

/// Whether some limit is a share of the budget.
pub fn has_shares(rules: &Rules) -> bool {
    let mut bounds = rules.limits.iter().flat_map(|limit| [limit.min, limit.max]);
    bounds.any(|bound| matches!(bound, Some(Quantity::Share(_))))
}

/// 101%, 99%, 102% and so on of a budget, then from twice to twenty times in halves.
fn nearby_budgets(budget: Grey) -> impl Iterator<Item = Grey> {
    let near = (1..100).flat_map(|step| [100 + step, 100 - step]);
    let far = (200..=2000).step_by(50);
    near.chain(far).filter_map(move |percent: i128| {
        budget.times(Amount::from_units(percent * Amount::ONE.units() / 100))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::sample;

    fn is_solvable(problem: &Problem, alpha: Alpha) -> bool {
        sample::all_portfolios(problem).any(|portfolio| problem.is_feasible(&portfolio, alpha))
    }

    fn infeasible_samples() -> impl Iterator<Item = (Problem, Alpha)> {
        let samples = (0..400).map(|seed| sample::problem(seed, 7));
        samples.filter(|(problem, alpha)| !is_solvable(problem, *alpha))
    }

    fn can_hold(problem: &Problem, constraints: Vec<Constraint>, alpha: Alpha) -> bool {
        let changed = Problem {
            constraints,
            ..problem.clone()
        };
        is_solvable(&changed, alpha)
    }

    #[test]
    fn conflicts_are_minimal_and_their_remedies_work() {
        let mut budgets = 0;
        let mut alphas = 0;
        for (problem, alpha) in infeasible_samples() {
            let conflict = Conflict::find(&problem, alpha, &Stop::default());
            assert!(conflict.is_minimal);
            assert!(!can_hold(&problem, conflict.rules.clone(), alpha));
            for dropped in 0..conflict.rules.len() {
                let mut rest = conflict.rules.clone();
                rest.remove(dropped);
                assert!(can_hold(&problem, rest, alpha));
            }
            if let Some(budget) = conflict.budget {
                budgets += 1;
                let rules = Rules {
                    budget,
                    ..problem.rules.clone()
                };
                let changed = Problem::new(problem.projects.clone(), rules).unwrap();
                assert!(is_solvable(&changed, alpha));
            }
            let lowest_works = is_solvable(&problem, Alpha::from_percent(1));
            assert_eq!(conflict.alpha.is_some(), lowest_works);
            if let Some(lower) = conflict.alpha {
                alphas += 1;
                assert!(is_solvable(&problem, lower));
            }
        }
        assert!(budgets > 10 && alphas > 5, "{budgets} {alphas}");
    }

    #[test]
    fn a_cancelled_explanation_claims_nothing_that_it_has_not_shown() {
        let stop = Stop::default();
        stop.cancel();
        for (problem, alpha) in infeasible_samples() {
            let conflict = Conflict::find(&problem, alpha, &stop);
            assert_eq!(conflict.rules.len(), problem.constraints.len());
            assert!(!conflict.is_minimal);
            assert!(conflict.budget.is_none() && conflict.alpha.is_none());
        }
    }
}
