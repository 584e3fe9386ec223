//! Recognises totals rows, by their label or by their sums, so that none is ever funded.

use super::layout::{is_numeric, is_total_word, label, values};
use super::sheet::{Cell, Row};
use crate::input::Notes;

/// A row's cells under both decimal conventions.
type Values = Vec<Option<[f64; 2]>>;

#[derive(Default)]
struct Sums {
    rows: usize,
    columns: Vec<[f64; 2]>,
}

impl Sums {
    fn add(&mut self, row: &Values) {
        self.rows += 1;
        self.columns.resize(self.columns.len().max(row.len()), [0.0; 2]);
        for (sums, values) in self.columns.iter_mut().zip(row).filter_map(|(sums, values)| Some((sums, (*values)?))) {
            *sums = [sums[0] + values[0], sums[1] + values[1]];
        }
    }

    /// Whether `row` holds these sums: in two columns, or in the only one that it fills.
    fn are_in(&self, row: &Values, fewest_rows: usize) -> bool {
        let is_sum = |(sums, values): &(&[f64; 2], &Option<[f64; 2]>)| {
            values.is_some_and(|values| {
                (0..2).any(|side| values[side] != 0.0 && (sums[side] - values[side]).abs() <= 1e-6 * values[side].abs())
            })
        };
        self.rows >= fewest_rows
            && self.columns.iter().zip(row).filter(is_sum).count() >= row.iter().flatten().count().clamp(1, 2)
    }
}

/// Removes the totals and subtotals, and says which.
pub fn drop_totals(rows: &mut Vec<Row>, id_column: Option<usize>, notes: &mut Notes) {
    let figures = |row: &Row| {
        row.cells.iter().enumerate().map(|(column, cell)| values(cell).filter(|_| Some(column) != id_column)).collect()
    };
    let name = |row: &Row| id_column.map_or_else(|| label(row), |column| row.cell(column).text());
    let rows_have_names = 2 * rows.iter().filter(|row| !name(row).is_empty()).count() > rows.len();
    let all: Vec<Values> = rows.iter().map(figures).collect();
    let (mut above, mut section, mut below_first) = (Sums::default(), Sums::default(), Sums::default());
    all.iter().skip(1).for_each(|row| below_first.add(row));

    let mut figures = all.iter().enumerate();
    rows.retain(|row| {
        let Some((index, own)) = figures.next() else { return true };
        let (label, name) = (label(row), name(row));
        let is_sum = |fewest_rows: usize| {
            [if index == 0 { &below_first } else { &above }, &section].iter().any(|sums| sums.are_in(own, fewest_rows))
        };
        // "Total" after an id of its own may be a project's name, so only its sums can convict it.
        let is_labelled = is_total_word(&label)
            && row.cells.iter().find(|cell| **cell != Cell::Empty).is_some_and(|cell| !is_numeric(cell));
        let is_suspect = label.split([' ', ':']).any(is_total_word) || (rows_have_names && name.is_empty());
        let sums_the_rest = (index == 0 || index + 1 == all.len()) && is_sum(4);

        let is_total =
            is_labelled || (is_suspect && is_sum(2)) || (sums_the_rest && !name.contains(|c: char| c.is_ascii_digit()));
        if is_total {
            notes.reading.push(format!("row {} is a totals row, left out", row.number));
            if !is_sum(1) {
                notes.warnings.push(format!(
                    "row {} is labelled as a total and left out, but it is not the sum of the rows above",
                    row.number
                ));
            }
            section = Sums::default();
        } else {
            if sums_the_rest {
                notes.warnings.push(format!(
                    "row {} is the sum of the others but is kept as a project; label it Total if it is none",
                    row.number
                ));
            }
            above.add(own);
            section.add(own);
        }
        !is_total
    });
}
