//! Among equally good plans, the cheapest is recommended.
//!
//! A front holds one portfolio for each point, and a search returns whichever it meets first. So
//! each proven winner gets a second search: for the least cost at which it can be matched.

use super::effort::time_share;
use super::task::{Goal, Task};
use super::{Level, Search};
use crate::decision::weighted::WeightedSum;
use crate::error::Result;
use crate::formulate::Formulation;
use crate::grey::Grey;
use crate::problem::Portfolio;

/// The most such searches at one α. Several portfolios may share first place. And a cheaper one
/// with wider intervals may rank lower by TOPSIS-Grey, which makes another the winner.
const MOST_WINNERS_MATCHED: usize = 8;

impl Search<'_> {
    pub(super) fn economise(&self, levels: &mut [Level]) -> Result<()> {
        // A robust set holds its ties, so ranking it settles them.
        if self.is_robust() {
            return Ok(());
        }
        for _ in 0..MOST_WINNERS_MATCHED {
            let mut open = Vec::new();
            for level in levels.iter_mut() {
                if let Some(goal) = self.next_to_match(level)? {
                    open.push((level, goal));
                }
            }
            let (open, goals): (Vec<&mut Level>, Vec<Goal>) = open.into_iter().unzip();
            let effort = Some(self.efforts.cheapest);
            let task = |(level, goal): (&&mut Level, _)| Task::new(level, goal, effort);
            let tasks = Vec::from_iter(open.iter().zip(&goals).map(task));
            if tasks.is_empty() {
                break;
            }
            self.run_tasks(open, &tasks, time_share::GLANCE)?;
        }
        Ok(())
    }

    fn next_to_match(&self, level: &Level) -> Result<Option<Goal>> {
        let method = self.question.method(level.is_front_proven)?;
        let by_value = method.picks_best_value();
        if !(level.is_front_proven || by_value && level.is_value_proven) {
            return Ok(None);
        }
        let mut winners = self.preferences.winners(self.problem, &level.front, method);
        if by_value {
            // One search covers all that have this value.
            winners.truncate(1);
        }
        let mut portfolios = winners
            .into_iter()
            .map(|winner| &level.front[winner].portfolio);
        let unmatched = portfolios.find(|portfolio| !level.matched.contains(portfolio));
        Ok(unmatched.map(|winner| Goal::Cheapest {
            winner: winner.clone(),
            rates: by_value.then(|| self.rates.clone()),
        }))
    }

    /// Minimises the midpoint cost among the portfolios that match the winner. With `rates`, they
    /// must match its value, and each objective that has no weight. Without, each objective.
    pub(super) fn as_good_for_less<'a>(
        &self,
        rules: &Formulation<'a>,
        winner: &Portfolio,
        rates: Option<&[f64]>,
    ) -> Formulation<'a> {
        let problem = self.problem;
        let is_left_out = |&objective: &usize| rates.is_none_or(|rates| rates[objective] <= 0.0);
        let left_out = (0..problem.objectives.len()).filter(is_left_out);
        let singles = left_out.map(|objective| WeightedSum::of_one(problem, objective));
        let value = rates.map(|rates| WeightedSum::new(problem, rates));
        let (mut question, _) = rules.minimising(Grey::twice_midpoint);
        for sum in value.into_iter().chain(singles) {
            question = question.with_row(sum.at_least_that_of(problem, winner));
        }
        question
    }
}
