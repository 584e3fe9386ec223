//! Keeps the rows that `where` asks for.

use indexmap::IndexSet;

use super::Reader;
use super::columns::Column;
use super::values::Values;
use crate::error::{Error, Result, message};
use crate::grey::Grey;
use crate::input::roles::Role;
use crate::input::table::Cell;
use crate::spec::{Condition, setting};
use crate::words::{count, fold, list, suggest};

/// For each row, whether it meets a condition. `None` where its cell cannot be read.
type Verdicts = Vec<Option<bool>>;

/// A column that a condition reads. It must be readable in the rows that stay.
pub enum Compared {
    AsText(usize),
    AsNumbers(Column),
}

impl Reader<'_> {
    pub(super) fn filter_rows(&mut self) -> Result<Vec<Compared>> {
        if self.spec.skip_hidden {
            let hidden = self.keep_rows(|_, row| !row.is_hidden);
            let note = format!("{} left out", count(hidden, "hidden row"));
            self.notes.reading.push(note);
        }
        let conditions = &self.spec.r#where;
        let mut stays = vec![true; self.table.rows.len()];
        let mut compared = Vec::new();
        for condition in conditions {
            let (verdicts, column) = self.test(condition)?;
            for (stays, verdict) in stays.iter_mut().zip(verdicts) {
                *stays &= verdict != Some(false);
            }
            compared.push(column);
        }
        let others = self.keep_rows(|index, _| stays[index]);
        if self.table.rows.is_empty() {
            return Err(Error::input("no row is left").help("ask for less, so that some rows stay"));
        }
        if !conditions.is_empty() {
            let note = format!(
                "only rows where {}: {} left out",
                list(conditions),
                count(others, "row")
            );
            self.notes.reading.push(note);
        }
        Ok(compared)
    }

    /// The rows that meet a condition. Every row must be readable, or one might be missed.
    pub(super) fn ids_meeting(&mut self, condition: &Condition) -> Result<Vec<String>> {
        let (verdicts, compared) = self.test(condition)?;
        if let Compared::AsText(column) = compared {
            self.uses.entry(column).or_insert(Role::Rule);
        }
        let mut ids = Vec::new();
        for (row, verdict) in self.table.rows.iter().zip(verdicts) {
            let unreadable = || {
                let row = self.table.row_name(row);
                Error::input(format!("{row} cannot be tested for {condition}")).help(message![
                    "mend its cell, or leave it out with ",
                    setting::r#where
                ])
            };
            if verdict.ok_or_else(unreadable)? {
                ids.push(self.table.id_of(row));
            }
        }
        Ok(ids)
    }

    fn test(&self, condition: &Condition) -> Result<(Verdicts, Compared)> {
        let column = self.column(&condition.column)?;
        if let Column::Field(field) = &column {
            if !condition.comparison.is_order() {
                return Ok((
                    self.match_texts(field.lo, condition)?,
                    Compared::AsText(field.lo),
                ));
            }
            if is_iso_date(&condition.values[0]) {
                return Ok((
                    self.compare_dates(field.lo, condition)?,
                    Compared::AsText(field.lo),
                ));
            }
        }
        let verdicts = self.compare_numbers(&column, condition)?;
        Ok((verdicts, Compared::AsNumbers(column)))
    }

    fn match_texts(&self, column: usize, condition: &Condition) -> Result<Verdicts> {
        let mut is_listed = vec![false; self.table.rows.len()];
        for value in &condition.values {
            let matches = self.cells_equal_to(column, value);
            if !matches.contains(&true) && !value.is_empty() {
                let known = IndexSet::<String>::from_iter(self.table.texts(column));
                let message = format!("no row has `{value}` as its {}", condition.column);
                return Err(Error::input(message).help(suggest(value, known)));
            }
            for (is_listed, matches) in is_listed.iter_mut().zip(matches) {
                *is_listed |= matches;
            }
        }
        let verdict = |(cell, is_listed): (&Cell, bool)| match cell {
            Cell::Error(_) | Cell::Uncalculated(_) if !is_listed => None,
            _ => Some(is_listed == condition.is_equality()),
        };
        Ok(self
            .table
            .cells(column)
            .zip(is_listed)
            .map(verdict)
            .collect())
    }

    /// `yes` finds `Y` and `1`. `2027` finds `2027.0`, but only where no cell spells it alike.
    fn cells_equal_to(&self, column: usize, value: &str) -> Vec<bool> {
        let cells = || self.table.cells(column);
        let typed = Cell::from_text(value);
        let is_yes = typed.mark() == Some(true);
        if is_yes && cells().all(|cell| cell.mark().is_some()) {
            return cells().map(|cell| cell.mark() == Some(true)).collect();
        }
        let key = fold(value);
        let alike: Vec<bool> = cells().map(|cell| fold(&cell.text()) == key).collect();
        match typed.figure().filter(|_| !alike.contains(&true)) {
            None => alike,
            Some(number) => cells()
                .map(|cell| self.table.rough(cell) == Some(number.with_point))
                .collect(),
        }
    }

    /// ISO dates sort as text. A row without a date meets no condition on it.
    fn compare_dates(&self, column: usize, condition: &Condition) -> Result<Verdicts> {
        let bound = condition.values[0].as_str();
        let mut verdicts = Vec::new();
        for cell in self.table.cells(column) {
            let text = cell.text();
            verdicts.push(
                match text.get(..bound.len()).filter(|day| is_iso_date(day)) {
                    Some(day) => Some(condition.comparison.accepts(day.cmp(bound))),
                    None if matches!(cell, Cell::Error(_) | Cell::Uncalculated(_)) => None,
                    None if cell.is_gap() => Some(false),
                    None => {
                        return Err(Error::input(format!(
                            "`{text}` cannot be compared with a date"
                        ))
                        .help("write the dates like 2027-01-31"));
                    }
                },
            );
        }
        Ok(verdicts)
    }

    /// Intervals are compared by their midpoints, as everywhere.
    fn compare_numbers(&self, column: &Column, condition: &Condition) -> Result<Verdicts> {
        let bounds = condition.values.iter().map(|value| value.parse());
        let bounds: Vec<Grey> = bounds.collect::<Result<_>>()?;
        let meets = |value: Grey| {
            let order = |bound: &Grey| value.twice_midpoint().cmp(&bound.twice_midpoint());
            let nearest = bounds.iter().map(order).min_by_key(|order| order.is_ne());
            nearest.is_some_and(|order| condition.comparison.accepts(order))
        };
        let values = Values::new(self, [column.clone()])?.of(column);
        let verdicts = values
            .iter()
            .map(|value| value.map(|own| meets(own.bounds)));
        Ok(verdicts.collect())
    }
}

fn is_iso_date(text: &str) -> bool {
    let shape = text.replace(|c: char| c.is_ascii_digit(), "0");
    shape == "0000-00-00"
}
