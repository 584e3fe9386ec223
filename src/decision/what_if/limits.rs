//! What does each limit cost? The best value without it.

use serde::{Deserialize, Serialize};

use super::{Best, Inquiry, Worked};
use crate::decision::search::effort;
use crate::formulate::Origin;
use crate::problem::Resource;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LimitAnswer {
    /// Its position among the problem's constraints.
    pub rule: usize,
    pub best: Best,
}

impl Inquiry<'_> {
    /// The tightest limits come first. The budget has its curve instead.
    pub(super) fn price_limits(&self) -> Vec<LimitAnswer> {
        let resources = self.basis.problem.resources();
        let limits = resources.filter(|(_, resource)| !resource.is_budget());
        let mut by_slack = Vec::from_iter(limits.map(|(rule, limit)| (self.slack(limit), rule)));
        by_slack.sort_by(|(a, _), (b, _)| a.total_cmp(b));

        let allowance = self.allowance(effort::LIMITS);
        self.in_batches(&by_slack, allowance.total, |&(_, rule)| {
            let changed = self.valued.without(|origin| origin == Origin::Rule(rule));
            let Worked { answer: best, work } = self.best_value(&changed, allowance.each);
            Worked {
                answer: LimitAnswer { rule, best },
                work,
            }
        })
    }

    /// What the recommendation leaves, as a share of the limit.
    fn slack(&self, resource: &Resource) -> f64 {
        let plan = self.basis.problem.plan(&self.recommended().portfolio);
        let used = plan.usage(resource).midpoint();
        let limit = resource.bound.midpoint();
        (limit - used).abs() / limit.abs().max(f64::MIN_POSITIVE)
    }
}
