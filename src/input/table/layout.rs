//! Finds the table in a sheet: below any title, and without totals or footnotes.

use super::header::Header;
use super::sheet::{Cell, Row};
use crate::grey::notation::{self, Decimal};
use crate::input::Notes;
use crate::words::fold;

const HEADER_SEARCH: usize = 50;
const TOTAL_WORDS: &[&str] = &[
    "total", "totals", "subtotal", "sub-total", "grand total", "sum", "overall", "totaal", "totale", "totalt", "totaux", "summe", "gesamt",
    "gesamtsumme", "insgesamt", "somme", "suma", "summa", "soma", "razem", "ogołem", "yhteensa", "celkem", "osszesen", "toplam", "итого",
    "всего", "合计", "合計", "总计",
];

/// A cell's value under either decimal convention.
pub fn values(cell: &Cell) -> impl Iterator<Item = f64> {
    let read = |decimal| match cell {
        Cell::Number(number) => Some(*number),
        Cell::Text(text) => notation::read(text, decimal).ok().map(|reading| reading.value.midpoint()),
        Cell::Empty | Cell::Other(_) => None,
    };
    [Decimal::Point, Decimal::Comma].into_iter().filter_map(read)
}

pub fn is_numeric(cell: &Cell) -> bool {
    values(cell).next().is_some()
}

pub fn header_of(row: &Row) -> Header {
    Header::new(row.cells.iter().map(Cell::text).collect())
}

/// The widest of the early rows that has the column `hint`; without one, the widest of mostly text.
pub fn header_row(rows: &[Row], hint: &str) -> usize {
    let score = |&(_, row): &(usize, &Row)| {
        let words = row.filled().filter(|cell| !is_numeric(cell)).count();
        (row.filled().count() > 1 && header_of(row).has(hint), words)
    };
    rows.iter().enumerate().take(HEADER_SEARCH).rev().max_by_key(score).map_or(0, |(index, _)| index)
}

/// Removes the rows that are no projects, and says which.
pub fn drop_summaries(rows: &mut Vec<Row>, id_column: Option<usize>, notes: &mut Notes) {
    let is_lone_text = |row: &Row| row.filled().count() == 1 && !row.filled().any(is_numeric);
    let body = rows.iter().rposition(|row| !is_lone_text(row)).map_or(rows.len(), |last| last + 1);
    // Directly below a project, a lone word may be a project whose figures are missing.
    let is_footnote = |index: &usize| {
        let (above, text) = (&rows[index - 1], label(&rows[*index]));
        rows[*index].number > above.number + 1 || has_total_label(above) || text.starts_with(['#', '*']) || text.contains(": ")
    };
    if let Some(first) = (body..rows.len()).find(is_footnote) {
        notes.reading.push(format!("the text from row {} on is taken as a footnote", rows[first].number));
        rows.truncate(first);
    }

    let mut kept: Vec<Row> = Vec::new();
    let (last, mut section_start) = (rows.len().saturating_sub(1), 0);
    let mut summaries = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let says_total = label(row).split([' ', ':']).any(|word| TOTAL_WORDS.contains(&word));
        let is_unnamed = id_column.map_or(label(row).is_empty(), |column| *row.cell(column) == Cell::Empty);
        let at_an_end = index == last || index == 0;
        let sums = |parts: &[Row]| summed_columns(row, parts, id_column);
        let summed = match index {
            0 if index < last => sums(&rows[1..]),
            _ if says_total || at_an_end || is_unnamed => sums(&kept).max(sums(&kept[section_start..])),
            _ => 0,
        };
        // "Total" alone is a totals row unless it is the name of a project with an id of its own.
        let first_cell_says_total = has_total_label(row) && row.filled().next().is_some_and(|cell| !is_numeric(cell));
        let looks_like_id = label(row).contains(|c: char| c.is_ascii_digit()) || row.filled().next().is_some_and(is_numeric);
        if first_cell_says_total || (summed >= 1 && (says_total || is_unnamed)) || (summed >= 2 && rows.len() > 4 && !looks_like_id) {
            if summed == 0 {
                notes.warnings.push(format!("row {} is labelled as a total and left out, but it is not the sum of the rows above", row.number));
            }
            summaries.push(row.number);
            section_start = kept.len();
        } else {
            if summed >= 2 && rows.len() > 4 {
                notes.warnings.push(format!("row {} is the sum of the others but is kept as a project; label it Total if it is none", row.number));
            }
            kept.push(row.clone());
        }
    }
    notes.reading.extend(summaries.into_iter().map(|number| format!("row {number} is a totals row, left out")));
    *rows = kept;
}

/// The row's first text, folded.
fn label(row: &Row) -> String {
    row.filled().find(|cell| !is_numeric(cell)).map(|cell| fold(&cell.text())).unwrap_or_default()
}

fn has_total_label(row: &Row) -> bool {
    TOTAL_WORDS.contains(&label(row).trim_end_matches([':', '.', ' ']))
}

/// In how many columns `row` holds the sum of `parts`.
fn summed_columns(row: &Row, parts: &[Row], id_column: Option<usize>) -> usize {
    let is_sum = |&column: &usize| {
        let total = |pick: fn(&Cell) -> Option<f64>| parts.iter().map(|part| pick(part.cell(column))).sum::<Option<f64>>();
        let totals = || [total(|cell| values(cell).next()), total(|cell| values(cell).last())].into_iter().flatten();
        values(row.cell(column)).any(|value| value != 0.0 && totals().any(|total| (total - value).abs() <= 1e-6 * value.abs()))
    };
    if parts.is_empty() { 0 } else { (0..row.cells.len()).filter(|&column| Some(column) != id_column).filter(is_sum).take(2).count() }
}
