//! Why not this project? The best portfolio with its yes or no reversed.

use serde::{Deserialize, Serialize};

use super::{Best, Inquiry, Worked, at_least};
use crate::decision::conflict::Conflict;
use crate::decision::search::effort;
use crate::problem::Problem;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReversalAnswer {
    pub project: usize,
    pub best: Best,
    /// Where it is proven impossible: the positions of rules that together forbid it.
    pub forbidden_by: Vec<usize>,
}

impl Inquiry<'_> {
    pub(super) fn reverse_named_project(&self) -> Option<ReversalAnswer> {
        let project = self.basis.question.why?;
        Some(self.reverse(project, self.effort_when_named(1)).answer)
    }

    pub(super) fn reverse_closest_calls(&self) -> Vec<ReversalAnswer> {
        let question = &self.basis.question;
        let mut projects = self.closest_calls_first();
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

    fn reverse(&self, project: usize, effort: u64) -> Worked<ReversalAnswer> {
        let mut changed = self.valued.clone();
        changed
            .constraints
            .push(if self.recommended().portfolio.has(project) {
                at_least([(project, -1)], 0)
            } else {
                at_least([(project, 1)], 1)
            });
        let Worked {
            answer: mut best,
            mut work,
        } = self.best_value(&changed, effort);
        if !best.proven {
            let mut flipped = self.recommended().portfolio.clone();
            flipped.flip(project);
            self.improve(&mut best, &changed, [&flipped]);
        }
        let mut forbidden_by = Vec::new();
        if best.proven && best.portfolio.is_none() {
            let obstacles = self.obstacles(&changed, effort);
            forbidden_by = obstacles.answer;
            work += obstacles.work;
        }
        Worked {
            answer: ReversalAnswer {
                project,
                best,
                forbidden_by,
            },
            work,
        }
    }

    /// The problem's own rules that conflict with the last rule of `changed`.
    fn obstacles(&self, changed: &Problem, effort: u64) -> Worked<Vec<usize>> {
        let mut stop = self.stop.renewed(Some(effort));
        let mut rules = Conflict::minimal_rules(changed, self.front.alpha(), &mut stop);
        rules.retain(|&rule| rule < self.valued.constraints.len());
        Worked {
            answer: rules,
            work: stop.spent(),
        }
    }

    /// A call is close when the project's value is near what its cost would buy at the margin.
    fn closest_calls_first(&self) -> Vec<usize> {
        let problem = &self.basis.problem;
        let alpha = self.front.alpha();
        let gains = self.sum.gains();
        let cost = |project: usize| problem.cost[project].as_demand(alpha) as f64;
        let yield_of = |project: usize| gains[project] as f64 / cost(project);

        // The margin is where funding by falling yield would spend what the recommendation does.
        let mut paying: Vec<usize> = (0..problem.size())
            .filter(|&project| cost(project) > 0.0)
            .collect();
        paying.sort_by(|&a, &b| yield_of(b).total_cmp(&yield_of(a)));
        let mut money = self.recommended().cost.as_demand(alpha) as f64;
        let mut marginal_yield = 0.0;
        for project in paying {
            money -= cost(project);
            if money < 0.0 {
                marginal_yield = yield_of(project).max(0.0);
                break;
            }
        }

        let distance = |project: usize| {
            // A project that neither costs nor gives anything is no call at all.
            if gains[project] == 0 && cost(project) == 0.0 {
                return f64::INFINITY;
            }
            (gains[project] as f64 - marginal_yield * cost(project)).abs()
        };
        let mut projects: Vec<usize> = (0..problem.size()).collect();
        projects.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        projects
    }
}
