//! What a workbook says by its formatting, and no value shows.

use std::collections::HashSet;

use super::Reader;
use super::extract::Selection;
use crate::error::message;
use crate::input::table::Row;
use crate::spec::setting;
use crate::words::{list, some_of};

const MOST_NAMED: usize = 6;

impl Reader<'_> {
    pub(super) fn warn_of_formatting(&mut self, selection: &Selection) {
        if let Some(rows) = self.rows_that(|row| row.is_hidden) {
            self.caution(message![
                format!("Rows that the workbook hides can be funded too: {rows}. "),
                setting::skip_hidden.on(),
                " leaves them out, as do ",
                setting::r#where,
                " and ",
                setting::exclude,
                ".",
            ]);
        }
        let excluded: HashSet<&String> = selection.rules.exclude.iter().map(|id| &id.0).collect();
        let is_excluded = |row: &Row| excluded.contains(&self.table.id_of(row));
        let formats = &self.table.formats;
        if let Some(rows) = self.rows_that(|row| formats.strikes(row) && !is_excluded(row)) {
            self.caution(message![
                format!("Rows that are struck through can be funded too: {rows}. "),
                setting::exclude,
                " leaves them out."
            ]);
        }
        for amount in selection.amounts.values() {
            for column in self.sources(amount) {
                self.warn_of_column(column);
            }
        }
    }

    fn rows_that(&self, test: impl Fn(&Row) -> bool) -> Option<String> {
        let rows = self.table.rows.iter().filter(|row| test(row));
        let names = Vec::from_iter(rows.map(|row| self.table.row_name(row)));
        (!names.is_empty()).then(|| some_of(names, MOST_NAMED))
    }

    fn warn_of_column(&mut self, column: usize) {
        let title = self.table.header.titles[column].clone();
        if self.table.formats.hides_column(column) {
            self.caution(format!(
                "`{title}` is used, although the workbook hides it."
            ));
        }
        let currencies = self.table.formats.currencies(column, &self.table.rows);
        if currencies.len() > 1 {
            self.caution(format!(
                "`{title}` is shown in {}, but its numbers are added as they stand.",
                list(currencies)
            ));
        }
    }
}
