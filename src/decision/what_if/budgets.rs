//! What would another budget buy, and what is the least that matches the user's proposal?

use serde::{Deserialize, Serialize};

use super::{Best, Inquiry, Worked};
use crate::decision::search::effort;
use crate::grey::{Alpha, Amount, Grey};
use crate::problem::Portfolio;

/// The default curve, in percent of the budget. Those that matter most come first, in case the
/// effort does not cover all.
const PERCENTS: [i64; 12] = [110, 90, 120, 80, 150, 50, 105, 95, 130, 70, 140, 60];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BudgetAnswer {
    pub budget: Grey,
    pub best: Best,
}

impl Inquiry<'_> {
    /// Named budgets keep their order; the default ones rise.
    pub(super) fn curve(&self) -> Vec<BudgetAnswer> {
        let named = &self.basis.question.budgets;
        let mut curve = if named.is_empty() {
            self.default_curve()
        } else {
            self.named_curve(named)
        };

        // What fits one budget may be better than what a search found for another.
        let found: Vec<Portfolio> = curve
            .iter()
            .flat_map(|point| point.best.portfolio.clone())
            .collect();
        for point in curve.iter_mut().filter(|point| !point.best.proven) {
            if let Ok(changed) = self.valued.with_budget(point.budget) {
                self.improve(&mut point.best, &changed, &found);
            }
        }
        curve
    }

    fn default_curve(&self) -> Vec<BudgetAnswer> {
        let own = self.basis.problem.budget();
        let mut budgets: Vec<Grey> = PERCENTS
            .iter()
            .filter_map(|&percent| percent_of(own, percent))
            .collect();
        budgets.retain(|&budget| budget != own);
        let allowance = self.allowance(effort::CURVE);
        let mut curve = self.in_batches(&budgets, allowance.total, |&budget| {
            self.best_at(budget, allowance.each)
        });
        curve.push(self.best_at(own, 0).answer);
        curve.sort_by_key(|point| point.budget.twice_midpoint());
        curve
    }

    fn named_curve(&self, budgets: &[Grey]) -> Vec<BudgetAnswer> {
        let effort = self.effort_when_named(budgets.len());
        let mut curve = self.in_batches(budgets, u64::MAX, |&budget| self.best_at(budget, effort));
        // Each named budget gets its point, even when the time is up.
        for &budget in &budgets[curve.len()..] {
            curve.push(BudgetAnswer {
                budget,
                best: Best::default(),
            });
        }
        curve
    }

    fn best_at(&self, budget: Grey, effort: u64) -> Worked<BudgetAnswer> {
        let mut worked = Worked {
            answer: Best::default(),
            work: 0,
        };
        if budget == self.basis.problem.budget() {
            worked = self.own_best();
        } else if let Ok(changed) = self.valued.with_budget(budget) {
            worked = self.best_value(&changed, effort);
        }
        Worked {
            answer: BudgetAnswer {
                budget,
                best: worked.answer,
            },
            work: worked.work,
        }
    }

    /// The budget, scaled to just hold the cheapest portfolio with at least the proposal's value.
    pub(super) fn match_proposal(&self, curve: &[BudgetAnswer]) -> Option<BudgetAnswer> {
        let problem = &self.basis.problem;
        let proposal = self.basis.question.proposal.as_ref()?;
        let cheapest = self.cheapest_as_good_as(proposal);
        let alpha = self.front.alpha();

        let mut candidates = curve.to_vec();
        for point in &mut candidates {
            point.best.proven = false;
        }
        if let Some(portfolio) = &cheapest.portfolio {
            let cost = problem.evaluate(portfolio.clone()).cost;
            let budget = scaled_to_hold(problem.budget(), cost, alpha);
            let budget = self
                .valued
                .budget_for_the_chance(portfolio, budget)
                .unwrap_or(budget);
            // Shares were held at their present amounts, and move with this budget.
            let changed = self.valued.with_budget(budget);
            if changed.is_ok_and(|changed| changed.admits(portfolio)) {
                let proven = cheapest.proven
                    && !problem.has_shares_of_budget()
                    && self.valued.wanted().is_none();
                candidates.insert(
                    0,
                    BudgetAnswer {
                        budget,
                        best: Best { proven, ..cheapest },
                    },
                );
            }
        }
        candidates.retain(|point| {
            let reaches = |portfolio| self.total(portfolio) >= self.total(proposal);
            point.best.portfolio.as_ref().is_some_and(reaches)
        });
        candidates
            .into_iter()
            .min_by_key(|point| point.budget.as_supply(alpha))
    }

    fn cheapest_as_good_as(&self, proposal: &Portfolio) -> Best {
        let (thrifty, is_exact) = self.valued.minimising_demand();
        let as_good = self.sum.at_least_that_of(&self.basis.problem, proposal);
        let changed = thrifty.with_budget_replaced(as_good);
        let mut cheapest = self.optimise(&changed, self.effort_when_named(1)).answer;
        cheapest.proven &= is_exact;
        cheapest
    }
}

fn percent_of(budget: Grey, percent: i64) -> Option<Grey> {
    budget.times(Amount::from_units(Amount::from(percent).units() / 100))
}

/// `budget` in the same proportions, just large enough for `cost` at the support `alpha`.
fn scaled_to_hold(budget: Grey, cost: Grey, alpha: Alpha) -> Grey {
    let demand = cost.as_demand(alpha);
    let ratio = Amount::from_f64(demand as f64 / budget.as_supply(alpha) as f64).ok();
    let scaled = ratio
        .filter(|&ratio| ratio >= Amount::ZERO)
        .and_then(|ratio| budget.times(ratio));
    let scaled = scaled.unwrap_or(budget);
    // The ratio was rounded; this shift makes up for that exactly.
    let missing = demand - scaled.as_supply(alpha);
    let shift = -(-missing).div_euclid(Alpha::BLENDED_UNIT);
    scaled + Grey::plain(Amount::from_units(shift))
}
