//! Writes tables as a workbook. Text is written as text, so no id can become a formula.

use indexmap::IndexSet;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

use crate::error::{Error, Result};
use crate::study::store::table::{Table, Value};
use crate::words::shorten;

/// In UTF-16 units: all that Excel allows in a cell.
const LONGEST_TEXT: usize = 32_767;
/// In characters.
const LONGEST_TITLE: usize = 1_000;
const SENTENCE_WIDTH: u32 = 110;
const WIDEST_COLUMN_PIXELS: u32 = 400;
/// Scores have nine decimals, as in the CSV files.
const SCORE_PRECISION: f64 = 1e9;

pub struct Sheet<'a> {
    name: &'static str,
    table: Table<'a>,
    /// Whether its last column is wide, and wraps.
    ends_in_sentences: bool,
}

impl<'a> Sheet<'a> {
    pub fn new(name: &'static str, table: Table<'a>) -> Self {
        Self {
            name,
            table,
            ends_in_sentences: false,
        }
    }

    pub fn of_sentences(name: &'static str, table: Table<'a>) -> Self {
        Self {
            ends_in_sentences: true,
            ..Self::new(name, table)
        }
    }
}

pub fn write(sheets: Vec<Sheet>) -> Result<Vec<u8>> {
    try_to_write(sheets)
        .map_err(|cause| Error::failure(format!("the workbook could not be made: {cause}")))
}

fn try_to_write(sheets: Vec<Sheet>) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed date keeps the file the same from day to day.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    for sheet in sheets {
        let worksheet = workbook.add_worksheet().set_name(sheet.name)?;
        let last = sheet.table.columns.len().saturating_sub(1) as u16;
        write_table(worksheet, sheet.table)?;
        if sheet.ends_in_sentences {
            let at_top = Format::new().set_align(FormatAlign::Top);
            worksheet.set_column_range_format(0, last, &at_top)?;
            worksheet.set_column_format(last, &at_top.set_text_wrap())?;
            worksheet.set_column_width(last, SENTENCE_WIDTH)?;
        }
    }
    workbook.save_to_buffer()
}

/// Text that is too long for its cell goes on in further columns, after all the others.
fn write_table(sheet: &mut Worksheet, table: Table) -> Result<(), XlsxError> {
    let mut continuations = IndexSet::new();
    for (values, row) in table.rows.zip(1..) {
        for (column, value) in values.into_iter().enumerate() {
            let Value::Text(text) = value else {
                write_number(sheet, row, column as u16, value)?;
                continue;
            };
            for (part, piece) in pieces(&text, LONGEST_TEXT).into_iter().enumerate() {
                let mut place = column;
                if part > 0 {
                    place = table.columns.len() + continuations.insert_full((column, part)).0;
                }
                sheet.write_string(row, place as u16, piece)?;
            }
        }
    }
    let shortened = |title: &String| shorten(title, LONGEST_TITLE);
    let mut titles: Vec<String> = table.columns.iter().map(shortened).collect();
    for (column, part) in continuations {
        titles.push(format!("{} (part {})", titles[column], part + 1));
    }
    sheet.write_row_with_format(0, 0, titles, &Format::new().set_bold())?;
    sheet.set_freeze_panes(1, 0)?;
    sheet.set_autofit_max_width(WIDEST_COLUMN_PIXELS).autofit();
    Ok(())
}

fn write_number(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    value: Value,
) -> Result<(), XlsxError> {
    match value {
        Value::Empty | Value::Text(_) => sheet,
        Value::Flag(flag) => sheet.write_boolean(row, column, flag)?,
        Value::Count(count) => sheet.write_number(row, column, count as f64)?,
        Value::Amount(amount) => sheet.write_number(row, column, amount.to_f64())?,
        Value::Score(score) | Value::Significance(score) => {
            let rounded = (score * SCORE_PRECISION).round() / SCORE_PRECISION;
            sheet.write_number(row, column, rounded)?
        }
    };
    Ok(())
}

/// Pieces of at most `most` UTF-16 units. A list of ids is parted between two of them, at a `;`
/// outside quotes, so that each piece is a list too.
fn pieces(text: &str, most: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some((piece, after)) = split_off(rest, most) {
        pieces.push(piece);
        rest = after;
    }
    pieces.push(rest);
    pieces
}

/// `None` where all of the text fits.
fn split_off(text: &str, most: usize) -> Option<(&str, &str)> {
    let mut units = 0;
    let mut is_quoted = false;
    let mut last_separator = None;
    for (at, c) in text.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            ';' if !is_quoted => last_separator = Some(at),
            _ => {}
        }
        units += c.len_utf16();
        if units > most {
            return Some(match last_separator {
                Some(separator) => (&text[..separator], &text[separator + 1..]),
                None => text.split_at(at),
            });
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_parted_between_ids_and_other_text_where_it_must_be() {
        assert_eq!(pieces("ab;cd;ef", 8), ["ab;cd;ef"]);
        assert_eq!(pieces("ab;cd;ef", 5), ["ab;cd", "ef"]);
        assert_eq!(pieces("ab;\"c;d\";e", 7), ["ab", "\"c;d\";e"]);
        assert_eq!(pieces("😀😀😀", 5), ["😀😀", "😀"]);
    }
}
