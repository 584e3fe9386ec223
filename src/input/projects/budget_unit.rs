//! Whether the budget and the costs are in one unit.

use super::Reader;
use super::columns::Column;
use crate::error::{Error, Question, Result};
use crate::grey::{Grey, Quantity};
use crate::input::draft::Draft;
use crate::input::table::title::{Vocabulary, Words};
use crate::spec::setting;
use crate::words::thousands;

/// Words by which a title says that its amounts are in a larger unit.
const SCALES: [(Vocabulary, f64); 5] = [
    (
        Vocabulary("k keur kusd teur tsd thousand thousands 000"),
        1e3,
    ),
    (Vocabulary("lakh lakhs"), 1e5),
    (
        Vocabulary("m mn mm mio mln meur musd million millions"),
        1e6,
    ),
    (Vocabulary("cr crore crores"), 1e7),
    (Vocabulary("b bn billion billions"), 1e9),
];

/// A budget this many times the cost of all projects is more likely a slip than plenty.
const SUSPECT_SURPLUS: f64 = 20.0;

impl Reader<'_> {
    /// A budget of 1.5M pays for everything in a column `Cost ($M)`.
    pub(super) fn check_budget_unit(&mut self, cost: &Column, draft: &Draft) -> Result<()> {
        let Some(Quantity::Absolute(budget)) = self.spec.budget else {
            return Ok(());
        };
        let costs = &draft.projects.amounts[0];
        let total = draft.projects.full_costs(&draft.rules)?.into_iter();
        let total = total.sum::<Grey>().hi().to_f64();
        let cheapest = costs.iter().map(|cost| cost.lo()).min().unwrap_or_default();
        let money = budget.lo().to_f64();
        let is_choice_left = |scale: f64| (cheapest.to_f64()..total).contains(&(money / scale));

        let title = self.title_of(cost);
        let words = Words::of(&title);
        let scale = SCALES.iter().find(|(vocabulary, _)| words.has(*vocabulary));
        if let Some(&(_, scale)) = scale
            && self.may_ask
            && money >= total
            && is_choice_left(scale)
        {
            return Err(self.ask_to_rescale(&title, budget, scale));
        }
        if total > 0.0 && money >= SUSPECT_SURPLUS * total {
            self.caution(format!(
                "The budget is {} times the sum of `{title}`; check that both are in one unit.",
                thousands((money / total).floor())
            ));
        }
        Ok(())
    }

    fn ask_to_rescale(&self, title: &str, budget: Grey, scale: f64) -> Error {
        let heading = format!(
            "the budget pays for everything, since `{title}` seems to be in units of {}",
            thousands(scale)
        );
        let lo = budget.lo().to_f64() / scale;
        let hi = budget.hi().to_f64() / scale;
        let rescaled = if lo == hi {
            lo.to_string()
        } else {
            format!("{lo}..{hi}")
        };
        let doubt = "give it in the column's unit".into();
        let question = Question::suggestion([setting::budget.to(rescaled)]);
        self.ask(&heading, &[doubt], question)
    }
}
