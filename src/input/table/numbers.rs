//! Reading a table's numeric columns.

use super::families::MEDIAN;
use super::title::Words;
use super::{Cell, Fault, Faults, Field, Row, Spread, Table};
use crate::error::{Error, Result};
use crate::grey::notation::{self, Decimal, Reading};
use crate::grey::{Amount, Estimate, Grey};
use crate::problem::Notes;
use crate::words::count;

impl Table {
    /// Whether a column is meant to hold numbers: most of its cells do, gaps aside.
    pub fn is_numeric(&self, column: usize) -> bool {
        const SAMPLE: usize = 500;
        let sample = self
            .cells(column)
            .filter(|cell| !cell.is_gap())
            .take(SAMPLE);
        let is_number = |cell: &&Cell| cell.is_numeric() || matches!(cell, Cell::Uncalculated(_));
        let numbers = sample.clone().filter(is_number).count();
        numbers > 0 && 2 * numbers >= sample.count()
    }

    /// A cell's midpoint before the decimal mark is settled. It serves to tell what a column is.
    pub fn rough(&self, cell: &Cell) -> Option<f64> {
        let figure = cell.figure()?;
        Some(match self.likelier_mark() {
            Decimal::Point => figure.with_point,
            Decimal::Comma => figure.with_comma,
        })
    }

    /// The rough values of a column's numeric cells.
    pub fn figures(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.cells(column).filter_map(|cell| self.rough(cell))
    }

    /// A field's value in each row. Bad cells give `None` and go to `faults`, so that all are
    /// reported at once.
    pub fn estimates(
        &self,
        field: &Field,
        decimal: Decimal,
        faults: &mut Faults,
        notes: &mut Notes,
    ) -> Vec<Option<Estimate>> {
        let mut reader = FieldReader {
            table: self,
            field: self.oriented(field),
            decimal,
            faults,
            currency: None,
            percentages: 0,
            rounded: 0,
            first_rounded: String::new(),
        };
        let values: Vec<_> = self.rows.iter().map(|row| reader.estimate(row)).collect();
        reader.note(&values, notes);
        self.warn_of_slips(field, &values, notes);
        values
    }

    /// The field with its lower bound first. Most rows decide; the others are then at fault.
    pub fn oriented(&self, field: &Field) -> Field {
        let mut field = field.clone();
        if field.may_be_reversed {
            let order = |row: &Row| {
                let lo = self.rough(row.cell(field.lo))?;
                Some(lo.total_cmp(&self.rough(row.cell(field.hi))?) as isize)
            };
            if self.rows.iter().filter_map(order).sum::<isize>() > 0 {
                std::mem::swap(&mut field.lo, &mut field.hi);
                if let Spread::Percentiles { tails } = &mut field.spread {
                    tails.reverse();
                }
            }
        }
        field
    }

    /// What reading a field takes for granted, beyond what its titles say.
    pub fn assumption(&self, field: &Field) -> Option<String> {
        let title = &self.header.titles[field.likely?];
        let needs_median = matches!(field.spread, Spread::Percentiles { .. });
        (needs_median && !Words::of(title).has(MEDIAN))
            .then(|| format!("`{title}` is taken as the P50 of `{}`.", field.name()))
    }
}

/// Reads one field, and keeps count of how its cells are written.
struct FieldReader<'a> {
    table: &'a Table,
    field: Field,
    decimal: Decimal,
    faults: &'a mut Faults,
    currency: Option<&'static str>,
    percentages: usize,
    rounded: usize,
    first_rounded: String,
}

impl FieldReader<'_> {
    fn estimate(&mut self, row: &Row) -> Option<Estimate> {
        let lo = self.value(row, self.field.lo);
        if !self.field.is_pair() {
            return lo.map(Estimate::from);
        }
        let hi = self.value(row, self.field.hi);
        let likely = match self.field.likely {
            Some(column) if self.is_stated(row.cell(column)) => Some(self.value(row, column)?.lo()),
            _ => None,
        };
        let [lo, hi] = [lo?.lo(), hi?.lo()];
        let (estimate, at_fault) = match self.field.spread {
            Spread::Bounds => (Estimate::new(lo, likely, hi), self.field.lo),
            Spread::Normal => (Estimate::normal(lo, hi.to_f64()), self.field.hi),
            Spread::Percentiles { tails } => {
                let median = self.field.likely.filter(|_| lo <= hi);
                let estimate = Estimate::other_percentiles(lo, likely, hi, tails);
                (estimate, median.unwrap_or(self.field.lo))
            }
        };
        self.kept(estimate.map(Estimate::simplified), row, at_fault)
    }

    /// Whether a likely value's cell states one, rather than nothing or the interval once more.
    fn is_stated(&self, cell: &Cell) -> bool {
        let is_interval = |reading: Reading| !reading.value.is_plain();
        !cell.is_gap() && !read_cell(cell, self.decimal).is_ok_and(is_interval)
    }

    fn value(&mut self, row: &Row, column: usize) -> Option<Grey> {
        let reading = self.reading(row.cell(column));
        let reading = self.kept(reading, row, column)?;
        self.currency = self.currency.or(reading.currency);
        self.percentages += usize::from(reading.percent);
        self.rounded += usize::from(reading.rounded);
        if reading.rounded && self.rounded == 1 {
            let place = self.table.place(row, &self.table.header.titles[column]);
            self.first_rounded = format!("{place} is read as {}", reading.value);
        }
        Some(reading.value)
    }

    fn kept<T>(&mut self, outcome: Result<T>, row: &Row, column: usize) -> Option<T> {
        let fault = || Fault::of(row.cell(column));
        let report = |error| self.faults.add(self.table, row, column, fault(), error);
        outcome.map_err(report).ok()
    }

    fn reading(&self, cell: &Cell) -> Result<Reading> {
        let reading = read_cell(cell, self.decimal)?;
        if let (Some(own), Some(usual)) = (reading.currency, self.currency)
            && !same_currency(own, usual)
        {
            let message = format!("this is in {own}, earlier rows are in {usual}");
            return Err(Error::input(message));
        }
        if self.field.is_pair() && !reading.value.is_plain() {
            return Err(Error::input("a bound cannot itself be an interval"));
        }
        Ok(reading)
    }

    fn note(&self, values: &[Option<Estimate>], notes: &mut Notes) {
        /// In a column with a value this large, twelve decimals lose less than a billionth of it.
        const LOSES_NOTHING: f64 = 1e-3;
        let name = self.field.name();
        let sizes = values.iter().flatten().map(|own| own.bounds.magnitude());
        let largest = sizes.max().unwrap_or_default();
        if self.rounded > 0 && largest.to_f64() < LOSES_NOTHING {
            notes.warn(format!(
                "{} of `{name}` rounded to 12 decimals: {}; use a smaller unit",
                count(self.rounded, "value"),
                self.first_rounded
            ));
        } else if self.rounded > 0 {
            let note = format!("`{name}` is held to 15 digits and 12 decimals");
            notes.reading.push(note);
        }
        if (1..values.len()).contains(&self.percentages) && largest > Amount::ONE {
            notes.warn(format!(
                "`{name}` mixes percentages and plain numbers; 12% is read as 0.12"
            ));
        }
    }
}

fn same_currency(a: &str, b: &str) -> bool {
    const ALIASES: [[&str; 2]; 5] = [
        ["$", "USD"],
        ["€", "EUR"],
        ["£", "GBP"],
        ["zł", "PLN"],
        ["kr", "kr."],
    ];
    a == b || ALIASES.contains(&[a, b]) || ALIASES.contains(&[b, a])
}

pub(super) fn read_cell(cell: &Cell, decimal: Decimal) -> Result<Reading> {
    if let Some(error) = cell.formula_error() {
        return Err(error);
    }
    match cell {
        Cell::Text(text) => notation::read(text, decimal),
        Cell::Number(number) => notation::read(&format!("{number:e}"), Decimal::Point),
        Cell::Date(shown) => Err(Error::input(format!("{shown} is a date or a time"))
            .help("format the cell as a number, or an interval as text")),
        _ => Err(Error::input("the cell is empty").help("write 0 if that is what it means")),
    }
}
