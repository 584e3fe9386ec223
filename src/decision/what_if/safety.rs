//! The price of safety: the best value at each of some chances.

use serde::{Deserialize, Serialize};

use super::{Best, Inquiry, Worked};
use crate::decision::search::effort;
use crate::problem::{Caution, Portfolio, Wanted};

const CHANCES: [f64; 5] = [0.5, 0.8, 0.9, 0.95, 0.99];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SafetyAnswer {
    /// For the budget, and for each limit without an α of its own.
    pub chance: f64,
    pub best: Best,
}

impl Inquiry<'_> {
    pub(super) fn price_safety(&self) -> Vec<SafetyAnswer> {
        if !self.basis.problem.has_margin() {
            return Vec::new();
        }
        let own = self.basis.question.wanted();
        let mut chances = Vec::from(CHANCES);
        chances.retain(|&chance| chance != own.chance);
        chances.push(own.chance);
        chances.sort_by(f64::total_cmp);
        let allowance = self.allowance(effort::SAFETY);
        let at = |chance| {
            self.valued
                .with_caution(Caution::Chance(Wanted { chance, ..own }))
        };
        let mut answers = self.in_batches(&chances, allowance.total, |&chance| {
            let Worked { answer: best, work } = match self.valued.wanted() {
                Some(wanted) if wanted.chance == chance => self.own_best(),
                _ => self.optimise(&at(chance), allowance.each),
            };
            let answer = SafetyAnswer { chance, best };
            Worked { answer, work }
        });
        // What has one chance has every lower one.
        let mut safer: Option<Portfolio> = None;
        for SafetyAnswer { best, .. } in answers.iter_mut().rev() {
            let total =
                |portfolio: &Option<Portfolio>| portfolio.as_ref().map(|own| self.total(own));
            if total(&safer) > total(&best.portfolio) {
                best.portfolio = safer;
            }
            safer = best.portfolio.clone();
        }
        answers
    }
}
