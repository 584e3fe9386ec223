//! Workbooks: xlsx, xls and ods.

mod archive;
mod cells;
mod formats;
mod markup;
mod records;
mod xml;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Reader, SheetType, SheetVisible, Sheets, Xls};

pub use self::formats::Formats;
use self::markup::Markup;
use super::sheet::{Merge, Row, Sheet};
use crate::error::{Choice, Error, Message, Pick, Question, Result, message};
use crate::problem::Notes;
use crate::spec::setting;
use crate::words::{fold, list, suggest};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("this workbook cannot be read: {cause}"))
        .help("save it again as xlsx or CSV, without a password")
}

/// How well a sheet's header suits a table of projects.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    None,
    /// It has a column that may be the cost.
    Likely,
    /// It has the column that is looked for.
    Exact,
}

/// Reads the `wanted` sheet. Without one: the sheet that fits best; of several, the one called
/// "projects".
pub fn read(
    bytes: &[u8],
    wanted: Option<&str>,
    fit: impl Fn(&[Row]) -> Fit,
    notes: &mut Notes,
) -> Result<Sheet> {
    if bytes.starts_with(ZIP) {
        archive::check_unpacked_size(bytes)?;
    }
    let read = || {
        let mut workbook = Workbook::open(bytes)?;
        let page = match wanted {
            Some(name) => workbook.named(name)?,
            None => workbook.likeliest(fit)?,
        };
        workbook.finish(page, notes)
    };
    // The parsers trust a file's own offsets in places.
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("it is damaged")))
}

struct Workbook<'a> {
    bytes: &'a [u8],
    sheets: Sheets<Cursor<&'a [u8]>>,
}

/// The cells of one sheet.
#[derive(Default)]
struct Page {
    name: String,
    rows: Vec<Row>,
    has_durations: bool,
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self> {
        let sheets = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { bytes, sheets })
    }

    fn named(&mut self, wanted: &str) -> Result<Page> {
        let names = self.sheets.sheet_names();
        match names.iter().find(|name| fold(name) == fold(wanted)) {
            Some(name) => self.page(name),
            None => {
                Err(Error::input(format!("there is no sheet `{wanted}`"))
                    .help(suggest(wanted, &names)))
            }
        }
    }

    fn visible_names(&self) -> Vec<String> {
        let sheets = self.sheets.sheets_metadata().iter();
        sheets
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    /// A sheet that cannot be read matters only if it may be the one.
    fn likeliest(&mut self, fit: impl Fn(&[Row]) -> Fit) -> Result<Page> {
        let is_called_projects = |name: &str| fold(name) == "projects";
        let mut names = self.visible_names();
        names.sort_by_key(|name| !is_called_projects(name));
        let mut best_fit = Fit::None;
        let mut best: Vec<Page> = Vec::new();
        let mut failure = None;
        for name in names {
            let page = match self.page(&name) {
                Ok(page) if page.rows.is_empty() => continue,
                Ok(page) => page,
                Err(error) if is_called_projects(&name) => return Err(error),
                Err(error) => {
                    failure.get_or_insert(error.also(format!("it is on the sheet `{name}`")));
                    continue;
                }
            };
            let own_fit = fit(&page.rows);
            if own_fit == Fit::Exact && is_called_projects(&name) {
                return Ok(page);
            }
            if own_fit > best_fit {
                best_fit = own_fit;
                best.clear();
            }
            if own_fit == best_fit {
                best.push(page);
            }
        }
        if let Some(error) = failure.filter(|_| best_fit == Fit::None) {
            return Err(error);
        }
        if best.len() > 1 && !is_called_projects(&best[0].name) {
            return Err(which_sheet(&best));
        }
        Ok(best.into_iter().next().unwrap_or_default())
    }

    /// Adds what the sheet shows beside its values.
    fn finish(&self, mut page: Page, notes: &mut Notes) -> Result<Sheet> {
        let markup = match &self.sheets {
            _ if page.rows.is_empty() => Markup::default(),
            Sheets::Xlsx(_) => Markup::of_xlsx(self.bytes, &page.name)?,
            Sheets::Ods(_) => Markup::of_ods(self.bytes, &page.name)?,
            Sheets::Xls(xls) => self.markup_of_xls(xls, &page.name)?,
            _ => Markup::default(),
        };
        for row in &mut page.rows {
            row.is_hidden = markup.hides(row.number);
        }
        if page.has_durations {
            notes.reading.push("durations are read as hours".to_owned());
        }
        Ok(Sheet {
            rows: page.rows,
            description: format!("workbook, sheet `{}`", page.name),
            delimiter: None,
            merges: markup.merges,
            formats: markup.formats,
        })
    }

    fn markup_of_xls(&self, xls: &Xls<Cursor<&[u8]>>, sheet: &str) -> Result<Markup> {
        let areas = xls.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
        let merge = |area: calamine::Dimensions| Merge {
            rows: area.start.0 as usize + 1..=area.end.0 as usize + 1,
            columns: area.start.1 as usize..=area.end.1 as usize,
        };
        let names = xls.sheet_names();
        let position = names.iter().take_while(|name| *name != sheet).count();
        let hidden = records::hidden_rows(self.bytes, position);
        let hidden = hidden.ok_or_else(|| damaged("a sheet is missing"))?;
        Ok(Markup {
            hidden: hidden.into_iter().map(|row| row..row + 1).collect(),
            merges: areas.into_iter().map(merge).collect(),
            formats: Formats::default(),
        })
    }
}

/// The guess is the first of the longest.
fn which_sheet(pages: &[Page]) -> Error {
    let longest = pages.iter().rev().max_by_key(|page| page.rows.len());
    let choice = |page: &Page| {
        Choice::new(&page.name, [setting::sheet.to(&page.name)])
            .guessed(longest.is_some_and(|longest| longest.name == page.name))
    };
    let names = list(pages.iter().map(|page| format!("`{}`", page.name)));
    Error::input(format!("the projects could be on the sheets {names}"))
        .help(message![
            "choose one with ",
            setting::sheet,
            Message::either(", or `projects: {file: …, sheet: …}`", "")
        ])
        .asking(Question {
            prompt: "Which sheet holds the projects?",
            pick: Pick::One,
            choices: pages.iter().map(choice).collect(),
        })
}
