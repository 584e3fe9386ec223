//! Finds the table in a sheet: below any title, and above any footnotes.

use super::header::Header;
use super::sheet::{Cell, Row};
use super::title::{COST, Vocabulary, Words, without_unit};
use super::totals::{is_total_word, label};
use crate::capacity;
use crate::error::{Result, message};
use crate::problem::Notes;
use crate::spec::setting;
use crate::words::fold;

/// How many rows of titles and notes may stand above a header.
const HEADER_SEARCH: usize = 50;

pub fn titles_of(row: &Row) -> Vec<String> {
    Vec::from_iter(row.cells.iter().map(|cell| cell.text().into_owned()))
}

/// Whether a cell could be a title. Years often are.
pub fn is_title(cell: &Cell) -> bool {
    let is_year = |value: f64| value.fract() == 0.0 && (1990.0..=2100.0).contains(&value);
    let is_figure = cell.figure().is_some_and(|own| !is_year(own.with_point));
    let is_faulty = matches!(cell, Cell::Uncalculated(_) | Cell::Error(_));
    (!is_figure || means_thousands(cell)) && !is_faulty
}

/// Accounts write `£000` above amounts that are in thousands.
pub fn means_thousands(cell: &Cell) -> bool {
    let Cell::Text(text) = cell else { return false };
    let sign = text.strip_suffix("000");
    sign.is_some_and(|sign| !sign.is_empty() && !sign.contains(|c: char| c.is_ascii_digit()))
}

fn word_count(row: &Row) -> usize {
    row.filled().filter(|cell| !cell.is_numeric()).count()
}

/// The place of the header among `rows`. It is the row with the column `hint`; else the first wide
/// row of titles; else the row with the most words.
pub fn header_row(rows: &[Row], hint: &str) -> usize {
    let early = 0..rows.len().min(HEADER_SEARCH);
    let mut widths: Vec<usize> = rows[early.clone()]
        .iter()
        .map(|row| row.filled().count())
        .collect();
    let width = |&index: &usize| rows[index].filled().count();
    let words = |&index: &usize| word_count(&rows[index]);
    widths.sort_unstable();
    let usual_width = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let is_wide_and_titles =
        |index: &usize| 2 * width(index) > usual_width && rows[*index].filled().all(is_title);

    // Of equal rows the last wins, so the search runs upwards.
    let upwards = || early.clone().rev();
    let hinted = upwards().filter(|&index| has_column(rows, index, hint));
    hinted
        .max_by_key(words)
        .or_else(|| upwards().filter(is_wide_and_titles).max_by_key(width))
        .or_else(|| upwards().max_by_key(words))
        .unwrap_or(0)
}

/// Whether the row at `index` has `name` as the title of a column, and not as its own label.
pub fn has_column(rows: &[Row], index: usize, name: &str) -> bool {
    let row = &rows[index];
    let key = fold(name);
    let mut cells = row.cells.iter();
    let Some(column) = cells.position(|cell| fold(&cell.text()).contains(&key)) else {
        return false;
    };
    let heads_numbers = rows
        .get(index + 1)
        .is_some_and(|below| below.cell(column).is_numeric());
    row.filled().count() > 1
        && (word_count(row) > 1 || heads_numbers)
        && Header::new(titles_of(row)).has(name)
}

/// Whether a row's label names a cost, and numbers follow it.
pub fn is_row_of_costs(row: &Row, hint: &str) -> bool {
    let mut cells = row.filled();
    let label = cells.next().map(Cell::text).unwrap_or_default();
    let names_cost = fold(&label) == fold(hint) || Words::of(&label).has(COST);
    names_cost && row.filled().count() > 2 && cells.all(|cell| cell.is_numeric() || cell.is_gap())
}

/// Turns the columns into rows. Lone titles above the table and notes below it are left out.
pub fn transposed(rows: &[Row]) -> Result<Vec<Row>> {
    let is_wide = |row: &Row| row.filled().count() > 1;
    let first = rows.iter().position(is_wide).unwrap_or(0);
    let end = rows.iter().rposition(is_wide).map_or(0, |last| last + 1);
    let rows = &rows[first..end];
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    capacity::COLUMNS.check(rows.len())?;
    let turned = (0..width).map(|column| {
        let cells = rows.iter().map(|row| row.cell(column).clone());
        Row::new(column + 1, cells.collect())
    });
    Ok(turned.filter(|row| row.width() > 0).collect())
}

/// Removes lines of text below the table, and says so.
pub fn drop_footnotes(rows: &mut Vec<Row>, notes: &mut Notes) {
    let is_lone_text = |row: &Row| row.filled().count() == 1 && word_count(row) == 1;
    let Some(last_project) = rows.iter().rposition(|row| !is_lone_text(row)) else {
        return;
    };
    // Directly below a project, a lone word may be a project whose figures are missing.
    let is_footnote = |&index: &usize| {
        let above = &rows[index - 1];
        let text = label(&rows[index]);
        rows[index].number > above.number + 1
            || is_total_word(&label(above))
            || text.starts_with(['#', '*'])
            || text.contains(": ")
            || !text.contains(char::is_alphanumeric)
    };
    if let Some(first) = (last_project + 1..rows.len()).find(is_footnote) {
        let number = rows[first].number;
        let note = format!("the text from row {number} on is taken as a footnote");
        notes.reading.push(note);
        rows.truncate(first);
    }
}

/// A scoring sheet has the weights of its criteria in its first or last row. A row that is called
/// like the `cost` stays, since it shows that the table is transposed.
pub fn drop_weights(rows: &mut Vec<Row>, cost: &str, notes: &mut Notes) {
    const WEIGHTS: Vocabulary = Vocabulary(
        "weight weights weighting weightings criteriaweight criteriaweights gewicht gewichtung \
         ponderation ponderacion peso pesos",
    );
    let holds_weights = |&index: &usize| {
        let first = rows.get(index).and_then(|row| row.filled().next());
        let label = first.map(Cell::text).unwrap_or_default();
        Words::of(without_unit(&label)).is(WEIGHTS) && fold(&label) != fold(cost)
    };
    let ends = [0, rows.len().saturating_sub(1)];
    if let Some(index) = ends.into_iter().find(holds_weights) {
        let number = rows.remove(index).number;
        notes.warn(message![
            format!("row {number} seems to hold weights, and is left out; "),
            setting::weights,
            " applies them"
        ]);
    }
}
