//! Why not this project? The best portfolio with its yes or no reversed.

use serde::{Deserialize, Serialize};

use super::margin::closest_calls_first;
use super::{Best, Inquiry, Worked};
use crate::decision::conflict::Conflict;
use crate::decision::search::effort;
use crate::formulate::{Formulation, Row};
use crate::problem::{Choice, Portfolio};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReversalAnswer {
    #[serde(rename = "project")]
    pub choice: Choice,
    pub best: Best,
    /// Where it is proven impossible: the positions of rules that together forbid it.
    pub forbidden_by: Vec<usize>,
}

impl Inquiry<'_> {
    pub(super) fn reverse_named_project(&self) -> Option<ReversalAnswer> {
        let choice = self.basis.question.why?;
        Some(self.reverse(choice, self.effort_when_named(1)).answer)
    }

    pub(super) fn reverse_closest_calls(&self) -> Vec<ReversalAnswer> {
        let question = &self.basis.question;
        let mut projects = closest_calls_first(self);
        projects.retain(|&project| Some(project) != question.why);
        let mut allowance = self.allowance(effort::REVERSALS);
        if let Some(count) = question.examine {
            projects.truncate(count);
            allowance.each = self.effort_when_named(1);
            allowance.total = u64::MAX;
        }
        let mut answers = self.in_batches(&projects, allowance.total, |&project| {
            self.reverse(project, allowance.each)
        });
        // A search that found nothing and proved nothing has not examined its project.
        answers.retain(|answer| answer.best.proven || answer.best.portfolio.is_some());
        answers
    }

    fn reverse(&self, choice: Choice, effort: u64) -> Worked<ReversalAnswer> {
        let plan = self.basis.problem.plan(&self.recommended().portfolio);
        let ways = self.basis.problem.ways.of(choice);
        let reversed = if plan.funds(choice) {
            Row::at_least(ways.map(|way| (way, -1)), 0)
        } else {
            Row::at_least(ways.map(|way| (way, 1)), 1)
        };
        let changed = self.valued.clone().with_row(reversed);
        let Worked {
            answer: mut best,
            mut work,
        } = self.best_value(&changed, effort);
        if !best.proven {
            let nearest: Vec<Portfolio> = plan.reversals(choice).collect();
            self.improve(&mut best, &changed, &nearest);
        }
        let mut forbidden_by = Vec::new();
        if best.proven && best.portfolio.is_none() {
            let obstacles = self.obstacles(&changed, effort);
            forbidden_by = obstacles.answer;
            work += obstacles.work;
        }
        Worked {
            answer: ReversalAnswer {
                choice,
                best,
                forbidden_by,
            },
            work,
        }
    }

    /// The problem's own rules that conflict with the what-if of `changed`.
    fn obstacles(&self, changed: &Formulation, effort: u64) -> Worked<Vec<usize>> {
        let mut stop = self.stop.renewed(Some(effort));
        Worked {
            answer: Conflict::minimal_rules(changed, &mut stop),
            work: stop.spent(),
        }
    }
}
