//! Where the budget comes from: the user, the projects' file, or nowhere.

use super::Loader;
use crate::error::{Error, Message, Question, Result, Under, message};
use crate::grey::{Amount, Grey, Quantity};
use crate::input::draft::Draft;
use crate::problem::Notes;
use crate::problem::{Limit, Sense};
use crate::spec::setting;
use crate::words::{fold, thousands};

impl Loader {
    pub(super) fn settle_budget(&self, draft: &Draft, notes: &mut Notes) -> Result<Grey> {
        let total: Grey = draft.projects.full_costs(&draft.rules)?.into_iter().sum();
        let centre = Grey::plain(Amount::from_units(total.twice_midpoint() / 2));
        if let Some(budget) = self.spec.budget.or(draft.budget.map(Quantity::Absolute)) {
            return budget.of(centre).under("budget");
        }
        if needs_no_budget(draft) {
            let sentence = "No budget was given, so the cost is only minimised.";
            notes.assume(sentence);
            return Ok(highest_cost(draft));
        }
        if let Some(budget) = self.fallback_budget {
            let warning = "there is no budget yet, so the cost of all projects stands in; ";
            notes.warn(message![warning, "`solve` needs ", setting::budget]);
            return budget.of(centre).under("budget");
        }
        let total = thousands(centre.lo());
        Err(Error::input(format!(
            "there is no budget: put yours in place of 50%, which is of the {total} that all \
             projects cost"
        ))
        .help(message![
            "write ",
            setting::budget.to("240000..260000"),
            Message::either(", or `budget: [240000, 260000]` in a problem file", "")
        ])
        .asking(Question::suggestion([setting::budget.to("50%")])))
    }
}

/// Whether the cost is minimised, and no limit is a share of the budget.
fn needs_no_budget(draft: &Draft) -> bool {
    let amounts = &draft.projects.amounts;
    let costs = amounts.get(&draft.rules.cost);
    let minimises_cost = |(name, &sense): (&String, &Sense)| {
        sense == Sense::Min && costs.is_some() && amounts.get(name) == costs
    };
    let is_share = |limit: &Limit| {
        let mut bounds = limit.min.iter().chain(&limit.max);
        bounds.any(|bound| matches!(bound, Quantity::Share(_)))
    };
    draft.rules.objectives.iter().any(minimises_cost) && !draft.rules.limits.iter().any(is_share)
}

/// A budget that no portfolio can pass.
fn highest_cost(draft: &Draft) -> Grey {
    let rules = &draft.rules;
    let mut costs = draft.projects.amounts[&rules.cost].clone();
    for (name, &extra) in rules.interactions.iter().flat_map(|own| &own.add) {
        if fold(name) == "cost" || fold(name) == fold(&rules.cost) {
            costs.push(extra);
        }
    }
    let highest = |cost: Grey| Grey::plain(cost.hi().max(Amount::ZERO));
    costs.into_iter().map(highest).sum()
}
