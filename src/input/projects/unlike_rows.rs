//! Signs that the rows are not what a sum takes them for: one project each, all in one unit.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::Reader;
use super::columns::{Candidate, Column};
use super::extract::Selection;
use crate::error::{Choice, Pick, Question, Result, message};
use crate::input::roles::Kind;
use crate::input::roles::vocabulary::{CURRENCY, UNIT};
use crate::input::table::title::{MONEY, Words};
use crate::spec::setting;
use crate::words::{count, quoted_if_needed, shorten, some_of};

const MOST_UNITS_OFFERED: usize = 10;

/// One value of a column of units.
struct Unit {
    spelling: String,
    rows: usize,
}

impl Reader<'_> {
    /// Asks before it adds dollars to yen, or thousands to millions.
    pub(super) fn look_for_mixed_units(&mut self, selection: &Selection) -> Result<()> {
        // A formula may convert, and `cost_usd` has been converted.
        let Column::Field(cost) = &selection.cost else {
            return Ok(());
        };
        if Words::of(&cost.title).has(MONEY) {
            return Ok(());
        }
        for candidate in self.candidates() {
            let units = self.units_in(&candidate);
            if units.len() < 2 {
                continue;
            }
            let spellings = units.iter().map(|unit| shorten(&unit.spelling, 20));
            let doubt = format!("`{}` has {}", candidate.title, some_of(spellings, 4));
            if self.may_ask {
                let remedy = message![
                    "convert them, keep one unit with ",
                    setting::r#where,
                    ", or ",
                    setting::ignore,
                    " the column"
                ];
                let question = which_unit(&candidate, &units);
                let heading = "the rows seem to be in different units";
                return Err(self.ask(heading, &[doubt.into(), remedy], question));
            }
            self.caution(format!("{doubt}, but the amounts are added as they stand."));
        }
        Ok(())
    }

    /// The commonest first. It is empty unless the column gives each row's currency or magnitude.
    fn units_in(&self, candidate: &Candidate) -> Vec<Unit> {
        let title = Words::of(&candidate.title);
        let may_give_units =
            candidate.kind == Kind::Text && (title.has(CURRENCY) || title.has(UNIT));
        let Some(field) = candidate.field().filter(|_| may_give_units) else {
            return Vec::new();
        };
        let mut units: IndexMap<String, Unit> = IndexMap::new();
        for cell in self.table.cells(field.lo).filter(|cell| !cell.is_gap()) {
            let spelling = cell.text().into_owned();
            let key = spelling.to_lowercase();
            units.entry(key).or_insert(Unit { spelling, rows: 0 }).rows += 1;
        }
        // `unit` also heads departments, and what quantities are measured in.
        let is_money = |unit: &Unit| Words::of(&unit.spelling).has(MONEY);
        if !title.has(CURRENCY) && !units.values().all(is_money) {
            return Vec::new();
        }
        let mut units = Vec::from_iter(units.into_values());
        units.sort_by_key(|unit| std::cmp::Reverse(unit.rows));
        units
    }

    /// A table with a row for each project and year would have parts of projects funded.
    pub(super) fn look_for_repeated_projects(&mut self, selection: &Selection) {
        let is_settled =
            self.table.id_column.or(selection.options).is_some() || selection.has_rule_columns();
        let Some(column) = selection.name.filter(|_| !is_settled) else {
            return;
        };
        let mut seen = HashSet::new();
        let filled = self.table.cells(column).filter(|cell| !cell.is_gap());
        let mut names = filled.map(|cell| cell.text());
        let Some(name) = names.find(|name| !seen.insert(name.to_lowercase())) else {
            return;
        };
        let sentence = format!(
            "`{}` has several rows, and each row is funded or not by itself; if they are one \
             project, give it one row, or name their column in ",
            shorten(&name, 40)
        );
        drop(names);
        self.caution(message![sentence, setting::options, "."]);
    }
}

fn which_unit(column: &Candidate, units: &[Unit]) -> Question {
    let name = quoted_if_needed(&column.name);
    let mut choices = Vec::new();
    for unit in units.iter().take(MOST_UNITS_OFFERED) {
        let label = format!("only the {} in {}", count(unit.rows, "row"), unit.spelling);
        let condition = format!("{name}={}", quoted_if_needed(&unit.spelling));
        let is_commonest = choices.is_empty();
        choices.push(Choice::new(label, [setting::r#where.to(condition)]).guessed(is_commonest));
    }
    let all = "all rows: the amounts are in one unit already";
    choices.push(Choice::new(all, [setting::ignore.to(name)]));
    Question {
        prompt: "Which rows can be compared?",
        pick: Pick::One,
        choices,
    }
}
