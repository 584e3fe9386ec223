//! Which column the budget pays for.

use super::Reader;
use super::columns::{Candidate, Column};
use crate::error::{Choice, Error, Message, Pick, Question, Result, Under, message};
use crate::input::roles::vocabulary::{EFFORT, PARTIAL, WHOLE};
use crate::input::roles::{Kind, Role, Series};
use crate::input::table::title::{
    Bound, COST, MONEY, SUM_OF_MONEY, Vocabulary, Words, without_unit,
};
use crate::input::table::{Cell, Spread, is_title};
use crate::spec::quoted_name;
use crate::spec::setting;
use crate::words::some_of;

/// How much a column looks like the cost. The likeliest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Derived,
    WholeCost,
    Cost,
    SumOfMoney,
    PartOfCost,
    Effort,
    Number,
    Burden,
    Benefit,
}

/// A grant pays what is requested, and not the whole project.
fn is_requested(candidate: &Candidate) -> bool {
    let words = Words::of(without_unit(&candidate.title));
    words.has(Vocabulary("requested")) || words.ends_in(Vocabulary("request ask"))
}

fn likeness(candidate: &Candidate) -> Option<Likeness> {
    let words = Words::of(&candidate.title);
    let is_money = words.has(SUM_OF_MONEY) || words.are_all_in(MONEY);
    Some(match candidate.kind {
        Kind::Cost if candidate.field().is_none() => Likeness::Derived,
        Kind::Money if is_requested(candidate) => Likeness::WholeCost,
        Kind::Cost if words.has(PARTIAL) => Likeness::PartOfCost,
        Kind::Cost if words.has(WHOLE) => Likeness::WholeCost,
        Kind::Cost => Likeness::Cost,
        Kind::Unknown | Kind::Measure | Kind::Money | Kind::Burden
            if is_money && !words.has(PARTIAL) =>
        {
            Likeness::SumOfMoney
        }
        Kind::Burden if words.has(EFFORT) => Likeness::Effort,
        Kind::Burden => Likeness::Burden,
        Kind::Unknown | Kind::Measure | Kind::Money | Kind::Untitled => Likeness::Number,
        Kind::Benefit => Likeness::Benefit,
        _ => return None,
    })
}

/// In a list of purchases, the price is for each unit.
fn price_times_quantity(candidates: &[Candidate]) -> Option<String> {
    const PRICE: Vocabulary = Vocabulary("price preis prix precio preco prezzo prijs unit");
    const QUANTITY: Vocabulary = Vocabulary("qty quantity menge anzahl quantite cantidad");
    let price = candidates.first().filter(|own| {
        let words = Words::of(&own.title);
        own.kind == Kind::Cost && words.has(PRICE) && !words.has(WHOLE)
    })?;
    let mut others = candidates.iter();
    let quantity = others.find(|own| Words::of(&own.title).ends_in(QUANTITY))?;
    let factors = [price, quantity].map(|own| quoted_name(&own.name));
    Some(format!("cost={}", factors.join("*")))
}

impl Reader<'_> {
    pub(super) fn choose_cost(&mut self) -> Result<Column> {
        let name = self.spec.cost_column();
        let is_stated = self.spec.cost.is_some() || self.has(name);
        let cost = match self.column(name) {
            Ok(cost) => cost,
            Err(_) if self.seems_transposed() => return Err(self.ask_to_transpose()),
            Err(_) if !is_stated => self.guess_cost()?,
            Err(error) => {
                let remedy = message![
                    "name the cost column with ",
                    setting::cost,
                    Message::either(", or `cost:` in a problem file", "")
                ];
                return Err(error.also(remedy)).under("cost");
            }
        };
        self.check_sign(&cost)?;
        self.note_bounds(&cost);
        self.claim(&cost, Role::Cost);
        Ok(cost)
    }

    fn seems_transposed(&self) -> bool {
        let has_cost = self.kinds.contains(&Kind::Cost);
        !self.spec.transpose && !has_cost && self.table.seems_transposed(self.spec.cost_column())
    }

    fn ask_to_transpose(&self) -> Error {
        let heading = "the costs stand in a row, so each project seems to be a column";
        self.ask(
            heading,
            &[],
            Question::suggestion([setting::transpose.on()]),
        )
    }

    /// Takes the cost where only one column can be it, and else asks.
    fn guess_cost(&mut self) -> Result<Column> {
        let mut candidates = self.free_columns();
        candidates.retain(|candidate| likeness(candidate).is_some());
        candidates.sort_by_key(|own| (likeness(own), !is_requested(own)));
        let is_figure = |own: &Candidate| !is_title(&Cell::from_text(&own.title));
        if !candidates.is_empty() && candidates.iter().all(is_figure) {
            let error = Error::input("the table has no header: numbers stand where titles belong")
                .help(message![
                    "add a first row with a title for each column, or name it with ",
                    setting::header_row
                ]);
            return Err(self.table.blame(error));
        }
        let count = |range: std::ops::RangeInclusive<Likeness>| {
            let alike = candidates.iter().filter_map(likeness);
            alike.filter(|own| range.contains(own)).count()
        };
        let is_clear = match candidates.first().and_then(likeness) {
            Some(Likeness::Derived) => count(Likeness::Derived..=Likeness::Derived) == 1,
            Some(Likeness::WholeCost | Likeness::Cost) => {
                count(Likeness::WholeCost..=Likeness::Cost) == 1
            }
            Some(Likeness::SumOfMoney) => count(Likeness::SumOfMoney..=Likeness::PartOfCost) == 1,
            _ => false,
        };
        if !is_clear || (self.may_ask && price_times_quantity(&candidates).is_some()) {
            return Err(self.which_cost(&candidates));
        }
        let cost = candidates.swap_remove(0);
        if let Some(field) = cost.field() {
            self.table.header.check_whole(field).under("cost")?;
        }
        let sentence = format!("`{}` is taken as the cost.", cost.title);
        self.notes.assume(sentence);
        Ok(cost.column)
    }

    /// `candidates` has the likeliest first.
    fn which_cost(&self, candidates: &[Candidate]) -> Error {
        let mut choices = Vec::new();
        for candidate in candidates {
            let edit = setting::cost.to(&candidate.name);
            choices.push(Choice::new(&candidate.title, [edit]));
        }
        let count = Choice::new("count: each project costs 1", [setting::cost.to("count")]);
        let best = candidates.first().and_then(likeness);
        let are_all_benefits = best.is_none_or(|best| best == Likeness::Benefit);
        let place = if are_all_benefits { 0 } else { choices.len() };
        choices.insert(place, count);
        if best != Some(Likeness::WholeCost) {
            let formula = price_times_quantity(candidates)
                .or_else(|| self.cost_from_series(candidates))
                .or_else(|| self.cost_from_outlay(candidates));
            let derive = |formula: String| Choice::new(&formula, [setting::columns.to(&formula)]);
            choices.splice(..0, formula.map(derive));
        }
        choices[0].is_guess = true;

        let is_named_so = |own: &&Candidate| likeness(own) <= Some(Likeness::PartOfCost);
        let named: Vec<&Candidate> = candidates.iter().filter(is_named_so).collect();
        let quoted = |own: &Candidate| format!("`{}`", own.title);
        let doubt = match &named[..] {
            [] if candidates.is_empty() => "no column holds amounts".to_owned(),
            [] => {
                let titles = some_of(candidates.iter().map(quoted), 6);
                format!("no column is called so; the amounts are {titles}")
            }
            [only] => format!(
                "{} may be only a part of it, or for each unit",
                quoted(only)
            ),
            _ => format!(
                "the candidates are {}",
                some_of(named.into_iter().map(quoted), 4)
            ),
        };
        let remedy = message![
            setting::cost,
            " names it, and ",
            setting::columns.to("cost=a*b"),
            " derives it"
        ];
        let question = Question {
            prompt: "Which column is the cost?",
            pick: Pick::One,
            choices,
        };
        self.ask(
            "it is not clear which column is the cost",
            &[doubt.into(), remedy],
            question,
        )
    }

    /// Costs by year add up. Cash flows start with the cost, as a negative flow.
    fn cost_from_series(&self, candidates: &[Candidate]) -> Option<String> {
        let has_cost = candidates.iter().any(|own| own.kind == Kind::Cost);
        let name = |field| quoted_name(&self.table.header.plain_name(field));
        for series in &Series::among(candidates.iter().filter_map(Candidate::field)) {
            let is_bare = !has_cost && series.words.are_all_in(Vocabulary("fy budget"));
            let formula = if self.is_negative(series.fields[0].lo) {
                format!("cost=-{}", name(&series.fields[0]))
            } else if series.words.has(COST) || is_bare {
                let terms: Vec<String> = series.fields.iter().map(name).collect();
                format!("cost={}", terms.join("+"))
            } else {
                continue;
            };
            return Some(formula);
        }
        None
    }

    /// Where no title names a cost, a column of negative amounts is likely to be the outlay.
    fn cost_from_outlay(&self, candidates: &[Candidate]) -> Option<String> {
        if candidates.iter().any(|own| own.kind == Kind::Cost) {
            return None;
        }
        let is_outlay = |own: &&Candidate| own.field().is_some_and(|own| self.is_negative(own.hi));
        let outlay = candidates.iter().find(is_outlay)?;
        Some(format!("cost=-{}", quoted_name(&outlay.name)))
    }

    pub(super) fn is_negative(&self, column: usize) -> bool {
        let mut figures = self.table.figures(column);
        figures.clone().all(|figure| figure <= 0.0) && figures.any(|figure| figure < 0.0)
    }

    /// Accounts write outlays as negative numbers. Read as they stand, everything would fit.
    fn check_sign(&self, cost: &Column) -> Result<()> {
        let Column::Field(field) = cost else {
            return Ok(());
        };
        if !self.may_ask || self.spec.cost.is_some() || !self.is_negative(field.hi) {
            return Ok(());
        }
        let heading = format!(
            "no `{}` is above 0, so every project would fit",
            field.title
        );
        let formula = format!("cost=-{}", quoted_name(&self.name_of(cost)));
        let doubt = message!["name it with ", setting::cost, " if it is meant so"];
        let question = Question::suggestion([setting::columns.to(formula)]);
        Err(self.ask(&heading, &[doubt], question))
    }

    /// Says where the bounds of the cost are not what a reader might take them for.
    fn note_bounds(&mut self, cost: &Column) {
        let Column::Field(field) = cost else { return };
        let header = &self.table.header;
        let title = &header.titles[field.hi];
        let bounds = Bound::readings(title);
        if field.is_pair() && bounds.iter().any(|bound| bound.stem.is_empty()) {
            let columns = header.describe(&self.table.oriented(field));
            self.notes
                .assume(format!("The cost is taken to be {columns}."));
        }
        let has_percentile = bounds.iter().any(|bound| bound.percentile().is_some());
        if field.is_pair() && field.spread == Spread::Bounds && has_percentile {
            self.notes.assume(format!(
                "`{}` and `{title}` are taken as the bounds of the cost. Only one is a percentile, so \
                 the chances ignore that a cost can pass it.",
                header.titles[field.lo]
            ));
        }
        let mut fields = header.fields.iter();
        let whole = fields.find(|own| own.is_pair() && own.columns().any(|at| at == field.lo));
        if let Some(whole) = whole.filter(|whole| !field.is_pair() && whole.hi != field.lo) {
            let ignored = &header.titles[whole.hi];
            let name = header.plain_name(whole);
            self.caution(message![
                format!("The cost is `{title}` alone, so the chances ignore `{ignored}`; "),
                Message::either(format!("--cost '{name}'"), setting::cost.to(&name)),
                " uses it.",
            ]);
        }
    }
}
