//! How projects are told apart: the columns of ids and of names.

use std::collections::{HashMap, HashSet};

use super::Reader;
use super::columns::Candidate;
use crate::error::{Result, Under};
use crate::input::roles::vocabulary::{CLASS, ID, NAME, PLACE, REQUIRES, VARIANT};
use crate::input::roles::{Kind, Role};
use crate::input::table::title::{Vocabulary, Words, without_unit};
use crate::input::table::{Cell, Row};

impl Reader<'_> {
    /// A column that is called `id`, or named so by the user, has been found already.
    pub(super) fn choose_id(&mut self) {
        if self.table.id_column.is_none() {
            self.table.id_column = self.likely_id().filter(|&column| self.suits_rules(column));
        }
        if let Some(column) = self.table.id_column {
            self.uses.insert(column, Role::Id);
        }
    }

    fn likely_id(&self) -> Option<usize> {
        let is_called_id = |candidate: &Candidate| {
            let words = Words::of(without_unit(&candidate.title));
            let is_label = matches!(candidate.kind, Kind::Text | Kind::Other(_));
            // Far to the right, `sponsor_id` tells the rows apart only by chance.
            let leads = candidate.field().is_some_and(|field| field.lo < 2);
            let is_own = words.0.iter().all(|word| NAME.has(word) || ID.has(word));
            let is_anothers = words.has(PLACE) || words.has(CLASS) || words.has(REQUIRES);
            if is_anothers || !(leads || is_own) {
                return false;
            }
            // As in `BARID`.
            let is_run_together = candidate.title.ends_with("ID") && words.0.len() == 1;
            let is_project = words.are_all_in(NAME) && !words.has(Vocabulary("name title"));
            (is_label && words.ends_in(ID))
                || is_run_together
                || (is_label && is_project && self.holds_codes(candidate))
        };
        let candidates = self.candidates();
        let mut called: Vec<&Candidate> =
            candidates.iter().filter(|own| is_called_id(own)).collect();
        // `project id` comes before `code`, and that before `project`.
        called.sort_by_key(|candidate| {
            let words = Words::of(&candidate.title);
            (words.are_all_in(NAME), !words.has(NAME))
        });
        let mut columns = called.into_iter().filter_map(|own| Some(own.field()?.lo));
        // A blank id is a bad cell, which must not stop a problem file from opening.
        let most_blanks = if self.may_ask {
            self.table.rows.len() / 4
        } else {
            0
        };
        let blanks = |column: usize| {
            self.table
                .cells(column)
                .filter(|cell| cell.is_gap())
                .count()
        };
        columns.find(|&column| !self.repeats(column) && blanks(column) <= most_blanks)
    }

    /// Such as `P01` and `17`, rather than names.
    fn holds_codes(&self, candidate: &Candidate) -> bool {
        const LONGEST: usize = 12;
        let is_code = |cell: &Cell| {
            let text = cell.text();
            text.len() <= LONGEST && text.contains(char::is_numeric) && !text.contains(' ')
        };
        let field = candidate.field();
        field.is_some_and(|field| self.table.cells(field.lo).all(is_code))
    }

    /// Whether each row has a text of its own.
    pub(super) fn tells_apart(&self, column: usize) -> bool {
        !self.table.cells(column).any(Cell::is_gap) && !self.repeats(column)
    }

    pub(super) fn repeats(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        let mut filled = self.table.cells(column).filter(|cell| !cell.is_gap());
        filled.any(|cell| !seen.insert(cell.text()))
    }

    /// Without a column `id`, rules have always been able to name projects by their row numbers.
    fn suits_rules(&mut self, column: usize) -> bool {
        let rows: Vec<&Row> = self.table.rows.iter().chain(&self.dropped).collect();
        let ids: HashMap<_, _> = rows
            .iter()
            .map(|row| (row.cell(column).text(), row.position))
            .collect();
        let mut mentioned = self.spec.mentioned_ids();
        mentioned.retain(|id| !self.table.header.has(id));
        let position = |id: &str| id.parse().ok().filter(|at| (1..=rows.len()).contains(at));
        if !mentioned.iter().all(|id| position(id).is_some()) {
            return true;
        }
        let are_ids = mentioned.iter().all(|id| ids.contains_key(id.as_str()));
        let differs = |id: &&String| ids.get(id.as_str()).copied() != position(id);
        if let Some(id) = mentioned.iter().find(differs) {
            let title = &self.table.header.titles[column];
            self.caution(if are_ids {
                format!("The rules' `{id}` is taken as a `{title}`, and not as a row number.")
            } else {
                format!("The rules' `{id}` is taken as a row number, and not as a `{title}`.")
            });
        }
        are_ids
    }

    pub(super) fn choose_name(&mut self, options: Option<usize>) -> Result<Option<usize>> {
        if let Some(name) = &self.spec.name {
            return self.claim_text(name, Role::Name).map(Some).under("name");
        }
        let name = self
            .likely_name()
            .or_else(|| self.likely_option_name(options?));
        self.uses.extend(name.map(|column| (column, Role::Name)));
        Ok(name)
    }

    /// Such as `small` and `large`: texts that tell apart the rows of each project.
    fn likely_option_name(&self, options: usize) -> Option<usize> {
        let tells_options_apart = |column: usize| {
            let mut pairs = HashSet::new();
            let mut rows = self
                .table
                .rows
                .iter()
                .filter(|row| !row.cell(options).is_gap());
            rows.all(|row| pairs.insert((row.cell(options).text(), row.cell(column).text())))
        };
        let is_called_so = |own: &Candidate| {
            let words = Words::of(&own.title);
            words.has(VARIANT) || words.has(Vocabulary("size scope level tier version"))
        };
        let mut texts = self.candidates();
        texts.retain(|own| own.kind == Kind::Text && is_called_so(own));
        let mut columns = texts.iter().filter_map(|own| Some(own.field()?.lo));
        columns.find(|&column| tells_options_apart(column))
    }

    fn likely_name(&self) -> Option<usize> {
        /// Longer texts are descriptions.
        const LONGEST: usize = 150;
        let mut texts = self.candidates();
        texts.retain(|own| matches!(own.kind, Kind::Text | Kind::Mark));
        // The column that groups a project's variants is a rule.
        texts.retain(|own| {
            let repeats = own.field().is_some_and(|field| self.repeats(field.lo));
            !(self.has_variants(&Words::of(&own.title)) && repeats)
        });
        let first = |test: &dyn Fn(&Words, usize) -> bool| {
            let mut fields = texts.iter().filter_map(Candidate::field);
            let found = fields.find(|field| test(&Words::of(&field.title), field.lo));
            found.map(|field| field.lo)
        };
        let could_name = |column: usize| {
            let is_short = |cell: &Cell| !cell.is_numeric() && cell.text().len() < LONGEST;
            self.tells_apart(column) && self.table.cells(column).all(is_short)
        };
        let is_long_enough = self.table.rows.len() > 3;
        first(&|words, _| words.is(Vocabulary("name project projectname title")))
            .or_else(|| first(&|words, column| words.are_all_in(NAME) && could_name(column)))
            .or_else(|| first(&|_, column| (is_long_enough || column == 0) && could_name(column)))
    }
}
