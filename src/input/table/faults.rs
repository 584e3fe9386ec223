//! The bad cells of a table, reported together and on one screen.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::{Cell, Row, Table};
use crate::error::{BadCell, Error, Message, Result, message};
use crate::words::{count, shorten, some_of};

/// Up to this many bad cells are each shown. Of more, each column shows its first.
const MOST_CELLS: usize = 10;
const MOST_COLUMNS: usize = 5;
/// In each column. The app shows this many where they are.
const MOST_EXPLAINED: usize = 100;

/// What is wrong with a cell. Of a row's faults, the last in this order decides its remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// It holds something that cannot be used.
    Wrong,
    /// It is blank, an error or a word such as `NA`.
    Gap,
    /// Its id is another row's too.
    Repeated,
    Uncalculated,
}

impl Fault {
    /// The fault of a cell that could not be read.
    pub fn of(cell: &Cell) -> Self {
        match cell {
            Cell::Uncalculated(_) => Self::Uncalculated,
            _ if cell.is_gap() => Self::Gap,
            _ => Self::Wrong,
        }
    }
}

struct Complaint {
    place: String,
    explanation: String,
}

impl Complaint {
    fn line(&self) -> String {
        format!("{}: {}", self.place, self.explanation)
    }
}

#[derive(Default)]
pub struct Faults {
    /// By title, and then by row number. Only the first of a column keep their message.
    columns: IndexMap<String, BTreeMap<usize, Option<Complaint>>>,
    rows: BTreeMap<usize, Fault>,
}

impl Faults {
    pub fn add(&mut self, table: &Table, row: &Row, column: usize, fault: Fault, error: Error) {
        self.add_titled(table, row, &table.header.titles[column], fault, error);
    }

    /// For a column that the file does not have, since it is derived.
    pub fn add_titled(
        &mut self,
        table: &Table,
        row: &Row,
        title: &str,
        fault: Fault,
        error: Error,
    ) {
        let worst = self.rows.entry(row.number).or_insert(fault);
        *worst = fault.max(*worst);
        let cells = self.columns.entry(title.to_owned()).or_default();
        let message = (cells.len() < MOST_EXPLAINED).then(|| Complaint {
            place: table.place(row, title),
            explanation: error.brief(),
        });
        cells.entry(row.number).or_insert(message);
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn of(&self, row: &Row) -> Option<Fault> {
        self.rows.get(&row.number).copied()
    }

    pub fn rows_with(&self, fault: Fault) -> usize {
        self.rows.values().filter(|&&own| own == fault).count()
    }

    /// The titles of the columns with bad cells, each with their number.
    pub fn columns(&self) -> impl Iterator<Item = (&str, usize)> {
        let columns = self.columns.iter();
        columns.map(|(title, cells)| (title.as_str(), cells.len()))
    }

    pub fn check(&self, table: &Table) -> Result<()> {
        if self.is_empty() {
            return Ok(());
        }
        Err(self.report(table, "mend the file"))
    }

    /// Leads with `remedy`, unless formulas have to be calculated first.
    pub fn report(&self, table: &Table, remedy: impl Into<Message>) -> Error {
        const UNCALCULATED: &str =
            "formulas were never calculated, so open the file in a spreadsheet and save it";
        let total = self.columns().map(|(_, cells)| cells).sum();
        let remedy = match self.rows_with(Fault::Uncalculated) {
            0 => remedy.into(),
            _ => UNCALCULATED.into(),
        };
        let heading = message![count(total, "cell"), " cannot be read: ", remedy];
        let mut lines = Vec::new();
        if total <= MOST_CELLS {
            let cells = self.columns.values().flat_map(BTreeMap::values);
            lines.extend(cells.flatten().map(Complaint::line));
        } else {
            lines.extend(self.summary());
        }
        table.blame(Error::input(heading.above(lines)).in_cells(self.cells()))
    }

    fn cells(&self) -> Vec<BadCell> {
        let mut all = Vec::new();
        for (title, cells) in &self.columns {
            all.extend(cells.iter().map(|(&row, message)| BadCell {
                row,
                column: title.clone(),
                explanation: message.as_ref().map(|own| own.explanation.clone()),
            }));
        }
        all
    }

    fn summary(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for cells in self.columns.values().take(MOST_COLUMNS) {
            lines.extend(cells.values().flatten().next().map(Complaint::line));
            if cells.len() > 1 {
                let rows = some_of(cells.keys().skip(1), 6);
                let noun = if cells.len() == 2 { "row" } else { "rows" };
                lines.push(format!("  more in that column: {noun} {rows}"));
            }
        }
        if self.columns.len() > MOST_COLUMNS {
            let others = self.columns.keys().skip(MOST_COLUMNS);
            let titles = others.map(|title| format!("`{}`", shorten(title, 24)));
            lines.push(format!("more in {}", some_of(titles, 3)));
        }
        lines
    }
}
