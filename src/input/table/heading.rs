//! One title for each column, from a header that may have two rows, merged cells or blanks.
//!
//! ```text
//! id | Cost       | People          id | Cost low | Cost high | People (a year)
//!    | low | high | (a year)   →
//! ```

use super::header::Header;
use super::layout::{is_title, means_thousands, titles_of};
use super::sheet::{Cell, Merge, Row, Sheet};
use super::title::{Bound, MONEY, Vocabulary, Words, is_number, quantity_key};
use crate::error::{Error, Result};
use crate::problem::Notes;
use crate::words::{fold, list};

const UNITS: Vocabulary = Vocabulary("% # 000 in per a yr year t kg km ha h kwh mwh tonnes tons");

/// Upper titles that name no quantity.
const HEADINGS: Vocabulary = Vocabulary("values data figures numbers details inputs estimates");

pub struct Heading {
    pub titles: Vec<String>,
    /// Such as "row 3" or "rows 1 and 2".
    pub place: String,
}

/// Takes the header at `index`, and all above it, out of the sheet. A row that the user named is
/// the header's last.
pub fn take(sheet: &mut Sheet, index: usize, is_named: bool, notes: &mut Notes) -> Result<Heading> {
    let rows = &sheet.rows;
    let continues_below = !is_named && index + 2 < rows.len() && is_second_row(rows, index);
    let last = index + usize::from(continues_below);
    let mut heading = Heading {
        titles: titles_of(&rows[last]),
        place: format!("row {}", rows[last].number),
    };
    let upper = last.checked_sub(1).map(|above| &rows[above]);
    if let Some(upper) = upper.filter(|upper| continues_below || is_first_row(upper, &rows[last])) {
        let combined = combine(&titles_of(upper), &heading.titles);
        if combined != heading.titles {
            heading.titles = combined;
            heading.place = format!("rows {} and {}", upper.number, rows[last].number);
        }
    }

    let header_number = rows[last].number;
    sheet.rows.drain(..=last);
    // A row of dashes, such as a row of units that has none, holds nothing.
    let is_dash = |cell: &Cell| matches!(cell, Cell::Text(_)) && cell.is_gap();
    sheet.rows.retain(|row| !row.filled().all(is_dash));
    if sheet.delimiter.is_some() {
        check_spills(&sheet.rows, &heading.titles)?;
    }
    for merge in &sheet.merges {
        if merge.rows.contains(&header_number) {
            title_bounds(&mut heading.titles, merge, &sheet.rows, notes);
        } else {
            repeat_label(&mut sheet.rows, merge);
        }
    }
    title_the_rest(&mut heading.titles, &sheet.rows);
    Ok(heading)
}

/// Whether the row below the header at `index` holds titles too, rather than a project.
fn is_second_row(rows: &[Row], index: usize) -> bool {
    let upper = &rows[index];
    let lower = &rows[index + 1];
    let first_project = &rows[index + 2];
    let above_numbers: Vec<&Cell> = (0..lower.width())
        .filter(|&column| first_project.cell(column).is_numeric())
        .map(|column| lower.cell(column))
        .filter(|cell| !cell.is_gap())
        .collect();
    let first_title = upper.cells.iter().position(|cell| !cell.is_empty());
    let has_no_id = lower.cell(first_title.unwrap_or(0)).is_empty();
    let fills_a_blank = (0..lower.width())
        .any(|column| upper.cell(column).is_empty() && !lower.cell(column).is_empty());
    let has_words = above_numbers
        .iter()
        .any(|cell| !cell.is_numeric() || means_thousands(cell));
    let only_qualifies = above_numbers.iter().all(|cell| is_qualifier(&cell.text()));
    // Years alone are titles only where no id stands beside them.
    let is_titles = has_words && (has_no_id || fills_a_blank || only_qualifies);
    let is_years = !above_numbers.is_empty() && has_no_id && fills_a_blank;
    lower.filled().all(is_title) && (is_titles || is_years)
}

/// Whether the row directly above a header groups its columns, rather than titles the sheet.
fn is_first_row(upper: &Row, lower: &Row) -> bool {
    let is_lone_title = upper.filled().count() == 1 && !upper.cell(0).is_empty();
    upper.number + 1 == lower.number && upper.filled().all(is_title) && !is_lone_title
}

/// Whether a title means nothing without the one above it: a bound, a year or a unit.
fn is_qualifier(title: &str) -> bool {
    let is_bare = |bound: &Bound| quantity_key(&bound.stem).is_empty();
    is_unit(title) || is_number(title) || Bound::readings(title).iter().any(is_bare)
}

fn is_unit(title: &str) -> bool {
    let words = Words::of(title).0;
    let mut words = words.iter();
    title.starts_with(['(', '[']) || words.all(|word| MONEY.has(word) || UNITS.has(word))
}

fn combine(upper: &[String], lower: &[String]) -> Vec<String> {
    let folded: Vec<String> = lower.iter().map(|title| fold(title)).collect();
    let is_repeated =
        |column: usize| folded.iter().filter(|own| **own == folded[column]).count() > 1;
    // An upper title reaches to the right, up to the next.
    let mut group = "";
    let mut titles = Vec::new();
    for column in 0..upper.len().max(lower.len()) {
        let above = upper.get(column).map_or("", String::as_str);
        let own = lower.get(column).map_or("", String::as_str);
        if !above.is_empty() {
            let says_nothing = Words::of(above).is(HEADINGS);
            group = if says_nothing { "" } else { above };
        }
        titles.push(if own.is_empty() {
            above.to_owned()
        } else if group.is_empty() {
            own.to_owned()
        } else if is_unit(own) {
            format!("{group} ({})", own.trim_matches(['(', ')', '[', ']']))
        } else if is_qualifier(own) || is_repeated(column) {
            format!("{group} {own}")
        } else if lower.first().is_some_and(String::is_empty) && is_alone(upper, lower, column) {
            format!("{above} ({own})")
        } else {
            own.to_owned()
        });
    }
    titles
}

/// Whether an upper title has this one column to itself. The lower one then only describes it.
fn is_alone(upper: &[String], lower: &[String], column: usize) -> bool {
    let is_filled = |row: &[String], at: usize| row.get(at).is_some_and(|title| !title.is_empty());
    is_filled(upper, column) && (is_filled(upper, column + 1) || !is_filled(lower, column + 1))
}

/// A number such as 1,250 that is not in quotes would silently shift the rest of its row.
fn check_spills(rows: &[Row], titles: &[String]) -> Result<()> {
    let last_title = titles.iter().rposition(|title| !title.is_empty());
    let width = last_title.map_or(0, |last| last + 1);
    // A header may end in untitled columns, provided that every row fills them.
    let shortest = rows.iter().map(Row::width).min().unwrap_or(0);
    let width = width.max(shortest.min(titles.len()));
    let spills = |row: &&Row| {
        (row.width() > titles.len() && row.filled().any(Cell::is_numeric))
            || row.cells.iter().skip(width).any(Cell::is_numeric)
    };
    let Some(row) = rows.iter().find(spills) else {
        return Ok(());
    };
    let message = format!(
        "row {} has {} cells, but the header has {width}",
        row.number,
        row.width()
    );
    Err(Error::input(message)
        .help("put quotes around values that contain the separator, and title every column"))
}

/// One title merged over two or three columns of rising numbers: they are its bounds.
fn title_bounds(titles: &mut Vec<String>, merge: &Merge, rows: &[Row], notes: &mut Notes) {
    let first = *merge.columns.start();
    let points: &[&str] = match merge.columns.end().saturating_sub(first) {
        1 => &["low", "high"],
        2 => &["low", "likely", "high"],
        _ => return,
    };
    let columns = first..first + points.len();
    let is_titled = |column: usize| titles.get(column).is_some_and(|title| !title.is_empty());
    if !is_titled(first) || columns.clone().skip(1).any(is_titled) {
        return;
    }
    let figures = |row: &Row| -> Option<Vec<f64>> {
        let figure = |column| Some(row.cell(column).figure()?.with_point);
        columns.clone().map(figure).collect()
    };
    let complete: Vec<Vec<f64>> = rows.iter().filter_map(figures).collect();
    if complete.is_empty() || !complete.iter().all(|figures| figures.is_sorted()) {
        return;
    }
    let title = titles[first].clone();
    titles.resize(titles.len().max(columns.end), String::new());
    for (column, point) in columns.zip(points) {
        titles[column] = format!("{title} ({point})");
    }
    notes.assume(format!(
        "The columns under the merged title `{title}` are read as its {} values.",
        list(points)
    ));
}

/// A label merged over several rows belongs to each. A number does not: it may be their sum.
fn repeat_label(rows: &mut [Row], merge: &Merge) {
    let column = *merge.columns.start();
    let Ok(first) = rows.binary_search_by_key(merge.rows.start(), |row| row.number) else {
        return;
    };
    let label = rows[first].cell(column).clone();
    if label.is_empty() || label.is_numeric() {
        return;
    }
    for row in &mut rows[first + 1..] {
        if !merge.rows.contains(&row.number) || !row.cell(column).is_empty() {
            break;
        }
        row.set(column, label.clone());
    }
}

/// Gives a name to each untitled column that holds anything, so that none goes unseen.
pub fn title_the_rest(titles: &mut Vec<String>, rows: &[Row]) {
    for row in rows {
        titles.resize(titles.len().max(row.width()), String::new());
        for (column, cell) in row.cells.iter().enumerate() {
            if !cell.is_empty() && titles[column].is_empty() {
                titles[column] = Header::stand_in_title(column);
            }
        }
    }
}
