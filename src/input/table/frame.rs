//! A table that a program hands over. Its header is known and its numbers are numbers, so little
//! is left to guess.

use std::path::Path;

use super::sheet::{Cell, Row};
use super::{Header, Options, Table, check_row_count, heading, layout, totals};
use crate::capacity;
use crate::error::{Error, Result};
use crate::problem::Notes;
use crate::words::count;

#[derive(Debug)]
#[cfg_attr(not(feature = "python"), allow(dead_code))]
pub struct Frame {
    pub titles: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// A distinct number for each row, which also serves as its id where no column does. Without
    /// them, messages count the rows from 0 as their owner does, and ids from 1 as in a file.
    pub labels: Option<Vec<usize>>,
}

impl Table {
    /// `name` stands for a path in messages.
    pub fn of_frame(
        name: &Path,
        frame: &Frame,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self> {
        check_options(options)?;
        Frame::check_size(frame.rows.len(), frame.titles.len())?;

        let mut rows = frame.header_and_rows();
        if options.transpose {
            rows = turned(&rows)?;
        }
        if rows.iter().skip(1).all(|row| row.width() == 0) {
            return Err(Error::input("there are no rows").help("add one row for each project"));
        }
        let mut titles = layout::titles_of(&rows.remove(0));
        for (row, position) in rows.iter_mut().zip(1..) {
            row.position = position;
        }
        drop_blanks(&mut rows, notes);
        heading::title_the_rest(&mut titles, &rows);

        let mut table = Self {
            path: name.to_owned(),
            header: Header::new(titles),
            rows,
            id_column: None,
            are_numbers_ids: frame.labels.is_some() && !options.transpose,
            election: None,
            decimal: options.decimal,
            delimiter: None,
            formats: Default::default(),
        };
        table.find_id_column(options)?;
        totals::drop_exact_totals(&mut table.rows, table.id_column, notes);
        Ok(table)
    }
}

impl Frame {
    pub fn check_size(rows: usize, columns: usize) -> Result<()> {
        check_row_count(rows)?;
        capacity::COLUMNS.check(columns)?;
        capacity::CELLS.check(rows * columns)
    }

    fn header_and_rows(&self) -> Vec<Row> {
        let titles = self.titles.iter().map(|title| Cell::from_text(title));
        let mut rows = vec![Row::new(0, titles.collect())];
        for (index, cells) in self.rows.iter().enumerate() {
            let label = self.labels.as_ref().map(|labels| labels[index]);
            rows.push(Row::new(label.unwrap_or(index), cells.clone()));
        }
        rows
    }
}

fn check_options(options: &Options) -> Result<()> {
    let for_files = [
        ("sheet", options.sheet.is_some()),
        ("encoding", options.encoding.is_some()),
        ("header_row", options.header_row.is_some()),
    ];
    match for_files.into_iter().find(|(_, is_given)| *is_given) {
        Some((key, _)) => Err(Error::input("this applies to a file, and not to a frame")
            .help("remove it; the names of the frame's columns are its header")
            .under(key)),
        None => Ok(()),
    }
}

/// The header, and then the rows counted from 0.
fn turned(rows: &[Row]) -> Result<Vec<Row>> {
    let mut turned = layout::transposed(rows)?;
    for (index, row) in turned.iter_mut().skip(1).enumerate() {
        row.number = index;
    }
    Ok(turned)
}

fn drop_blanks(rows: &mut Vec<Row>, notes: &mut Notes) {
    let before = rows.len();
    rows.retain(|row| row.width() > 0);
    if rows.len() < before {
        let blanks = count(before - rows.len(), "empty row");
        notes.reading.push(format!("{blanks} left out"));
    }
}
