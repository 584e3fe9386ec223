//! Why nothing is feasible: a minimal set of rules that conflict, and what would resolve it.

use crate::chance;
use crate::formulate::{Formulation, Origin};
use crate::grey::{Alpha, Amount, Grey};
use crate::problem::{Caution, Constraint, Kind, Problem, Wanted};
use crate::seed::Seed;
use crate::solver::{Outcome, memetic};
use crate::work::Stop;

/// The work allowed for one question, and for the whole explanation.
const EFFORT_EACH: u64 = 30_000_000;
const EFFORT_IN_ALL: u64 = 1_500_000_000;

/// An unfinished proof is followed by a memetic search with its work divided by this.
const FALLBACK_DIVISOR: u64 = 8;
/// For more projects than this, a conflict does not list that each has one option.
const MOST_PROJECTS_SPELLED_OUT: usize = 3;

#[derive(Clone, Debug)]
pub struct Conflict {
    /// The positions of rules that cannot all hold.
    pub rules: Vec<usize>,
    /// Whether it was shown that without any one of them the rest can.
    pub is_minimal: bool,
    /// A nearby budget at which all rules can be met.
    pub budget: Option<Grey>,
    /// The highest α that was found, in hundredths, at which all rules can be met.
    pub alpha: Option<Alpha>,
    /// Likewise the highest chance, in whole percent, where one is wanted.
    pub chance: Option<f64>,
}

impl Conflict {
    /// Explains a problem that is known to be infeasible at `alpha`. It has an effort of its own,
    /// and obeys the deadline and cancellation of `stop`. Cut short, it says less, but truly.
    pub fn find(problem: &Problem, alpha: Alpha, stop: &Stop) -> Self {
        let mut inquiry = Inquiry {
            infeasible: &Formulation::new(problem, alpha),
            stop: stop.renewed(Some(EFFORT_IN_ALL)),
        };
        let (rules, is_minimal) = inquiry.minimal_rules();
        Self {
            rules,
            is_minimal,
            budget: inquiry.resolving_budget(),
            alpha: inquiry.resolving_alpha(),
            chance: inquiry.resolving_chance(),
        }
    }

    /// Only the positions of the conflicting rules, with the work counted on `stop`.
    pub fn minimal_rules(infeasible: &Formulation, stop: &mut Stop) -> Vec<usize> {
        let mut inquiry = Inquiry {
            infeasible,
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
    infeasible: &'a Formulation<'a>,
    stop: Stop,
}

impl Inquiry<'_> {
    /// The positions of rules that conflict, and whether none of them can be dropped.
    fn minimal_rules(&mut self) -> (Vec<usize>, bool) {
        let all = self.infeasible;
        let stated = all.origins(|origin| all.is_stated(origin));
        let (mut rules, is_minimal) = self.fewest(all, &stated);

        // That a project has one option goes without saying, unless the conflict turns on it.
        let is_about_options = |origin| {
            all.rule_of(origin)
                .is_some_and(|own| is_one_option(all.problem, own))
        };
        let rest = all.without(|own| all.is_stated(own) && rules.binary_search(&own).is_err());
        let (needed, are_needed) = self.fewest(&rest, &all.origins(is_about_options));
        if are_needed && needed.len() <= MOST_PROJECTS_SPELLED_OUT {
            rules.extend(needed);
        }
        (
            rules.into_iter().filter_map(Origin::rule).collect(),
            is_minimal,
        )
    }

    /// Drops `candidates`, in ever smaller blocks, for as long as the rest still conflict.
    fn fewest(&mut self, infeasible: &Formulation, candidates: &[Origin]) -> (Vec<Origin>, bool) {
        let mut rules = candidates.to_vec();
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
            let is_lifted = |origin| {
                candidates.binary_search(&origin).is_ok() && rest.binary_search(&origin).is_err()
            };
            match self.can_hold(&infeasible.without(is_lifted)) {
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

    fn resolving_alpha(&mut self) -> Option<Alpha> {
        let Formulation { problem, alpha, .. } = *self.infeasible;
        if !problem.has_margin() || self.infeasible.wanted().is_some() {
            return None;
        }
        let hundredths = (1..=100).map(Alpha::from_percent);
        let lower: Vec<Alpha> = hundredths.filter(|&lower| lower < alpha).collect();
        self.highest_that_works(&lower, |alpha| Formulation::new(problem, alpha))
    }

    fn resolving_chance(&mut self) -> Option<f64> {
        let all = self.infeasible;
        let wanted = all.wanted()?;
        let percents = (1..100).map(|percent| f64::from(percent) / 100.0);
        let lower: Vec<f64> = percents.filter(|&lower| lower < wanted.chance).collect();
        self.highest_that_works(&lower, |chance| {
            all.with_caution(Caution::Chance(Wanted { chance, ..wanted }))
        })
    }

    /// Less caution only ever loosens the rules, so bisection finds it.
    fn highest_that_works<'f, T: Copy>(
        &mut self,
        rising: &[T],
        at: impl Fn(T) -> Formulation<'f>,
    ) -> Option<T> {
        let mut highest = None;
        let mut untried = rising;
        while !untried.is_empty() {
            let middle = untried.len() / 2;
            if self.can_hold(&at(untried[middle])) == Answer::Feasible {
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
        let problem = self.infeasible.problem;
        if !problem.has_shares_of_budget() {
            return None;
        }
        nearby_budgets(problem.budget()).find(|&budget| self.budget_works(budget))
    }

    fn budget_works(&mut self, budget: Grey) -> bool {
        if self.stop.is_reached() {
            return false;
        }
        let changed = self.infeasible.with_budget(budget);
        changed.is_ok_and(|changed| self.can_hold(&changed) == Answer::Feasible)
    }

    /// The budget, moved up just far enough for the cheapest portfolio that meets the other rules.
    fn budget_for_cheapest(&mut self) -> Option<Grey> {
        let all_rules = self.infeasible;
        let Formulation { problem, alpha, .. } = *all_rules;
        let other_rules = all_rules.without(|origin| all_rules.is_budget(origin));
        let (thrifty, _) = other_rules.minimising_demand();
        let cheapest = self.optimise(&thrifty).front.pop()?;
        if let Some(budget) = all_rules.budget_for_the_chance(&cheapest, problem.budget()) {
            return Some(budget);
        }
        let cost = problem.evaluate(cheapest).cost;
        let missing = cost.as_demand(alpha) - problem.budget().as_supply(alpha);
        let rounded_up = (missing + Alpha::BLENDED_UNIT - 1) / Alpha::BLENDED_UNIT;
        Some(problem.budget() + Grey::plain(Amount::from_units(rounded_up)))
    }

    fn can_hold(&mut self, rules: &Formulation) -> Answer {
        let no_gains = vec![Grey::default(); rules.problem.cost.len()];
        let outcome = self.optimise(&rules.with_objective(no_gains));
        if !outcome.front.is_empty() {
            Answer::Feasible
        } else if outcome.proven {
            Answer::Infeasible
        } else {
            Answer::Unknown
        }
    }

    /// Searches for the best portfolio on one objective.
    fn optimise(&mut self, question: &Formulation) -> Outcome {
        if self.stop.is_reached() {
            return Outcome::default();
        }
        let mut outcome = chance::best(
            question,
            &[],
            self.unwatched(self.stop.left().min(EFFORT_EACH)),
        );
        if outcome.front.is_empty() && !outcome.proven && question.wanted().is_none() {
            let stop = self.unwatched(outcome.evaluations / FALLBACK_DIVISOR);
            outcome.front = memetic::search(&question.model(), stop, Seed(0)).front;
        }
        self.stop
            .spend(outcome.evaluations + self.infeasible.set_up_work());
        outcome
    }

    /// The limits of one search, whose progress is not the explanation's.
    fn unwatched(&self, effort: u64) -> Stop {
        self.stop.renewed(Some(effort)).watched_by(|_| ())
    }
}

fn is_one_option(problem: &Problem, rule: &Constraint) -> bool {
    matches!(rule.kind, Kind::OneWay(project) if problem.roster.projects()[project].rows.len() > 1)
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
    use crate::problem::{Rules, sample};

    fn is_solvable(problem: &Problem, alpha: Alpha) -> bool {
        sample::all_portfolios(problem).any(|portfolio| problem.is_feasible(&portfolio, alpha))
    }

    fn infeasible_samples() -> impl Iterator<Item = (Problem, Alpha)> {
        let plain = (0..400).map(|seed| sample::problem(seed, 7));
        let samples = plain.chain((0..300).map(sample::with_ways));
        samples.filter(|(problem, alpha)| !is_solvable(problem, *alpha))
    }

    fn can_hold(problem: &Problem, rules: &[usize], alpha: Alpha) -> bool {
        sample::all_portfolios(problem).any(|portfolio| {
            let keeps = |&rule: &usize| {
                let plan = problem.plan(&portfolio);
                plan.keeps(&problem.constraints[rule], alpha)
            };
            rules.iter().all(keeps)
        })
    }

    #[test]
    fn conflicts_are_minimal_and_their_remedies_work() {
        let mut budgets = 0;
        let mut alphas = 0;
        for (problem, alpha) in infeasible_samples() {
            let conflict = Conflict::find(&problem, alpha, &Stop::default());
            assert!(conflict.is_minimal);
            assert!(!can_hold(&problem, &conflict.rules, alpha));
            for dropped in 0..conflict.rules.len() {
                let mut rest = conflict.rules.clone();
                let is_stated = problem.constraints[rest.remove(dropped)].is_stated();
                assert_eq!(can_hold(&problem, &rest, alpha), is_stated);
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
            let stated = problem.constraints.iter().filter(|rule| rule.is_stated());
            assert_eq!(conflict.rules.len(), stated.count());
            assert!(!conflict.is_minimal);
            assert!(conflict.budget.is_none() && conflict.alpha.is_none());
        }
    }
}
