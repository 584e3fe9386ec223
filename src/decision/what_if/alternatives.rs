//! What else is nearly as good, where no proven front has the answer?

use std::ops::Range;

use super::Inquiry;
use crate::decision::search::effort;
use crate::decision::twins;
use crate::formulate::Row;
use crate::problem::Portfolio;

pub const MOST_ALTERNATIVES: usize = 3;
/// Portfolios really differ when they disagree on one project for every this many that are funded.
const FUNDED_PER_DIFFERENCE: usize = 5;
/// One swap.
const FEWEST_DIFFERENCES: usize = 2;

impl Inquiry<'_> {
    /// Each is the best value that really differs from the recommendation and from those before it.
    pub(super) fn alternatives(&self) -> Vec<Portfolio> {
        if self.front.is_proven() && self.front.members.len() > 1 {
            return Vec::new();
        }
        let telling = self.telling_rows();
        let funds =
            |portfolio: &Portfolio, row: &Range<usize>| row.clone().any(|way| portfolio.has(way));
        let count_funded =
            |portfolio: &Portfolio| telling.iter().filter(|row| funds(portfolio, row)).count();
        let mut latest = self.recommended().portfolio.clone();
        let differences = count_funded(&latest)
            .div_ceil(FUNDED_PER_DIFFERENCE)
            .max(FEWEST_DIFFERENCES);
        let mut changed = self.valued.clone();
        let mut alternatives = Vec::new();
        while alternatives.len() < MOST_ALTERNATIVES {
            // The differences are the funded rows that leave, and the others that enter.
            let signed = |row: &Range<usize>| {
                let sign = if funds(&latest, row) { -1 } else { 1 };
                row.clone().map(move |way| (way, sign))
            };
            let least = differences as i128 - count_funded(&latest) as i128;
            changed = changed.with_row(Row::at_least(telling.iter().flat_map(signed), least));
            let effort = self.allowance(effort::ALTERNATIVES).each;
            match self.best_value(&changed, effort).answer.portfolio {
                Some(portfolio) if portfolio.cardinality() > 0 => latest = portfolio,
                _ => break,
            }
            alternatives.push(latest.clone());
        }
        alternatives
    }

    /// The ways of each row that counts. Another share makes no real difference, and nor does
    /// funding a project without value, or a twin for its twin.
    fn telling_rows(&self) -> Vec<Range<usize>> {
        let problem = &self.basis.problem;
        let mut is_twin = vec![false; problem.project_count()];
        for twin in twins::identical(problem).into_iter().flatten() {
            is_twin[twin] = true;
        }
        let rows = (0..problem.project_ids().len()).map(|row| problem.ways.of_row(row));
        let is_telling = |row: &Range<usize>| {
            let whole = row.end - 1;
            self.sum.gains()[whole] != 0 && !is_twin[problem.ways[whole].project]
        };
        rows.filter(is_telling).collect()
    }
}
