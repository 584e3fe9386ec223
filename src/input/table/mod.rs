//! Tables as people save them: CSV, TSV, workbooks and Pabulib files, with titles, totals and local
//! number formats.

mod decimal;
mod delimited;
mod families;
mod faults;
mod frame;
mod header;
mod heading;
mod labels;
mod layout;
mod numbers;
mod pabulib;
mod shares;
mod sheet;
mod slips;
pub mod title;
mod totals;
mod workbook;

use std::path::{Path, PathBuf};

pub use self::faults::{Fault, Faults};
pub use self::frame::Frame;
pub use self::header::{Field, Header, Spread};
pub use self::layout::is_title;
pub use self::pabulib::Election;
use self::sheet::Sheet;
pub use self::sheet::{Cell, Row, needs_guard, unguarded};
use self::title::{COST, SUM_OF_MONEY, Words};
pub use self::workbook::is_workbook;
use self::workbook::{Fit, Formats};
use super::text::{decode, file_name, read_bytes};
use crate::capacity;
use crate::error::{Error, Result, Under, message};
use crate::grey::notation::Decimal;
use crate::problem::Notes;
use crate::spec::{Spec, setting};
use crate::words::shorten;

/// What a user may say about a file where it does not speak for itself.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub sheet: Option<String>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<String>,
    pub header_row: Option<usize>,
    /// Whether each project is a column of the file.
    pub transpose: bool,
    /// The id column, in place of `id`.
    pub id: Option<String>,
    /// A column that the header is expected to have.
    pub hint: String,
}

impl Options {
    pub fn new(spec: &Spec, hint: &str) -> Self {
        Self {
            sheet: spec.sheet.clone(),
            decimal: spec.decimal,
            encoding: spec.encoding.clone(),
            header_row: spec.header_row,
            transpose: spec.transpose,
            id: spec.id.clone(),
            hint: hint.to_owned(),
        }
    }
}

pub struct Table {
    path: PathBuf,
    pub header: Header,
    pub rows: Vec<Row>,
    pub id_column: Option<usize>,
    /// Whether the rows' numbers stand in for missing ids, rather than their positions.
    are_numbers_ids: bool,
    pub election: Option<Election>,
    pub formats: Formats,
    decimal: Option<Decimal>,
    delimiter: Option<u8>,
}

/// Leaves room for titles and totals; the exact count is checked later.
fn check_row_count(rows: usize) -> Result<()> {
    const ROOM: usize = 1000;
    if rows > capacity::PROJECTS.most + ROOM {
        capacity::PROJECTS.check(rows)?;
    }
    Ok(())
}

impl Table {
    pub fn read(path: &Path, options: &Options, notes: &mut Notes) -> Result<Self> {
        let bytes = read_bytes(path, &capacity::FILE_BYTES)?;
        Self::parse(path, &bytes, options, notes)
    }

    pub fn parse(path: &Path, bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<Self> {
        let in_file = |error: Error| error.at(path.display());
        let mut table = Self::find(path, bytes, options, notes).map_err(in_file)?;
        table.find_id_column(options)?;
        if table.election.is_none() {
            layout::drop_footnotes(&mut table.rows, notes);
            layout::drop_weights(&mut table.rows, &options.hint, notes);
            totals::drop_totals(&mut table.rows, table.id_column, notes);
            totals::drop_section_sums(&mut table.rows, table.id_column, notes);
        }
        if table.rows.is_empty() {
            let error = Error::input("there are no rows below the header");
            return Err(in_file(error.help("add one row for each project")));
        }
        for (row, position) in table.rows.iter_mut().zip(1..) {
            row.position = position;
        }
        Ok(table)
    }

    fn find(path: &Path, bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<Self> {
        let (mut sheet, election) = open(bytes, options, notes)?;
        if options.transpose {
            sheet.rows = layout::transposed(&sheet.rows)?;
            sheet.merges.clear();
            sheet.formats = Formats::default();
            sheet.description += ", with its columns as rows";
        }
        if sheet.rows.is_empty() {
            return Err(Error::input("the table is empty")
                .help("give it a header, and one row for each project"));
        }
        let index = match options.header_row {
            Some(number) => named_row(&sheet.rows, number)?,
            None if election.is_some() => 0,
            None => layout::header_row(&sheet.rows, &options.hint),
        };
        let heading = heading::take(&mut sheet, index, options.header_row.is_some(), notes)?;
        notes.reading.push(format!(
            "{}: {}, header in {}",
            file_name(path),
            sheet.description,
            heading.place
        ));
        Ok(Self {
            path: path.to_owned(),
            header: Header::new(heading.titles),
            rows: sheet.rows,
            id_column: None,
            are_numbers_ids: false,
            election,
            formats: sheet.formats,
            decimal: options.decimal,
            delimiter: sheet.delimiter,
        })
    }

    fn find_id_column(&mut self, options: &Options) -> Result<()> {
        if options.id.is_some() || self.header.has("id") {
            let name = options.id.as_deref().unwrap_or("id");
            self.id_column = Some(self.header.field(name).under("id")?.lo);
        }
        Ok(())
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// Whether the costs stand in a row, so that each project is a column.
    pub fn seems_transposed(&self, cost: &str) -> bool {
        let is_short = self.rows.len() <= capacity::OBJECTIVES.most * 3;
        let mut rows = self.rows.iter();
        is_short && rows.any(|row| layout::is_row_of_costs(row, cost))
    }

    /// A row's id, or else its position.
    pub fn id_of(&self, row: &Row) -> String {
        match self.id_column {
            Some(column) => row.cell(column).text().into_owned(),
            None if self.are_numbers_ids => row.number.to_string(),
            None => row.position.to_string(),
        }
    }

    /// Such as "row 4 (P3)".
    pub fn row_name(&self, row: &Row) -> String {
        let id = self.id_column.map(|column| row.cell(column).text());
        match id.filter(|id| !id.is_empty()) {
            Some(id) => format!("row {} ({})", row.number, shorten(&id, 30)),
            None => format!("row {}", row.number),
        }
    }

    fn place(&self, row: &Row, title: &str) -> String {
        format!("{}, column `{}`", self.row_name(row), shorten(title, 40))
    }

    /// Places an error in the table's file.
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.path.display())
    }
}

/// The cells of a file of any kind, and what it says of an election.
fn open(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<(Sheet, Option<Election>)> {
    if is_workbook(bytes) {
        let fit = |rows: &[Row]| fit(rows, &options.hint);
        let sheet = workbook::read(bytes, options.sheet.as_deref(), fit, notes)?;
        return Ok((sheet, None));
    }
    let decoded = decode(bytes, options.encoding.as_deref())?;
    if let Some(sheet) = &options.sheet {
        let warning = format!("this is no workbook, so the sheet `{sheet}` means nothing");
        notes.warn(warning);
    }
    if decoded.is_guess {
        notes.warn(message![
            "the encoding is guessed to be ",
            decoded.encoding,
            "; if names look wrong, set ",
            setting::encoding
        ]);
    }
    if pabulib::is_pabulib(&decoded.text) {
        let (sheet, election) = pabulib::read(&decoded.text, notes)?;
        return Ok((sheet, Some(election)));
    }
    Ok((delimited::read(&decoded.text, decoded.encoding)?, None))
}

fn fit(rows: &[Row], hint: &str) -> Fit {
    let index = layout::header_row(rows, hint);
    let may_be_cost = |cell: &Cell| {
        let words = Words::of(&cell.text());
        words.has(COST) || words.has(SUM_OF_MONEY)
    };
    if layout::has_column(rows, index, hint) {
        Fit::Exact
    } else if rows[index].filled().count() > 1 && rows[index].filled().any(may_be_cost) {
        Fit::Likely
    } else {
        Fit::None
    }
}

fn named_row(rows: &[Row], number: usize) -> Result<usize> {
    let found = rows.iter().position(|row| row.number == number);
    found.ok_or_else(|| {
        Error::input(format!("row {number} is empty, so it is no header")).help(message![
            "give ",
            setting::header_row,
            " the number that an editor shows, counted from 1"
        ])
    })
}
