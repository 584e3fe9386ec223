//! Subtotals that no label gives away: headings above their parts, and sums below them.

use super::{Outline, Sums};
use crate::input::table::sheet::Row;
use crate::problem::Notes;
use crate::words::some_of;

/// Removes the rows that would be funded beside their own parts.
pub fn drop_section_sums(rows: &mut Vec<Row>, id_column: Option<usize>, notes: &mut Notes) {
    let outlines: Vec<Outline> = rows.iter().map(|row| Outline::of(row, id_column)).collect();
    let (sums, what) = if let Some(headings) = headings(rows, &outlines) {
        (headings, "below them are left out as headings")
    } else if let Some(subtotals) = subtotals(&outlines) {
        (subtotals, "above them are left out as subtotals")
    } else {
        return;
    };
    let mut numbers = Vec::from_iter(sums.into_iter().map(|index| rows[index].number));
    numbers.sort_unstable();
    notes.warn(format!(
        "rows that add up the rows {what}: {}",
        some_of(&numbers, 10)
    ));
    rows.retain(|row| numbers.binary_search(&row.number).is_err());
}

fn headings(rows: &[Row], outlines: &[Outline]) -> Option<Vec<usize>> {
    let numbered = by_numbering(rows, outlines);
    if numbered.is_empty() {
        return by_sums_alone(outlines.iter().enumerate());
    }
    Some(numbered)
}

fn subtotals(outlines: &[Outline]) -> Option<Vec<usize>> {
    // Projects with codes for ids, such as 1, 2, 3 and 4, 5, 9, may add up by chance.
    if outlines.iter().all(Outline::has_code) {
        return None;
    }
    by_sums_alone(outlines.iter().enumerate().rev())
}

/// Row `2` heads `2.1` and `2.2`, if it holds their sum.
fn by_numbering(rows: &[Row], outlines: &[Outline]) -> Vec<usize> {
    let first_text = |row: &Row| row.filled().next().map(|cell| cell.text().into_owned());
    let numbers = Vec::from_iter(rows.iter().map(|row| first_text(row).unwrap_or_default()));
    let is_part_of = |part: usize, whole: usize| {
        let prefix = numbers[whole].trim_end_matches('.');
        let rest = numbers.get(part).and_then(|own| own.strip_prefix(prefix));
        rest.is_some_and(|rest| rest.len() > 1 && rest.starts_with('.'))
    };
    let mut headings = Vec::new();
    for whole in 0..rows.len() {
        let mut leaves = Sums::default();
        for part in (whole + 1..).take_while(|&part| is_part_of(part, whole)) {
            if !is_part_of(part + 1, part) {
                leaves.add(&outlines[part]);
            }
        }
        // Amounts such as 1 and 1.5 look like a numbering too, so one part alone must agree more.
        let own = &outlines[whole];
        if leaves.matches(own, 2) >= 1
            || (leaves.matches(own, 1) >= 2 && leaves.are_most_of(own, 1))
        {
            headings.push(whole);
        }
    }
    headings
}

/// Without a numbering, only a table that consists wholly of such sections rules out chance.
/// `rest` meets each sum before its parts.
fn by_sums_alone<'a>(mut rest: impl Iterator<Item = (usize, &'a Outline)>) -> Option<Vec<usize>> {
    let mut headings = Vec::new();
    while let Some((index, heading)) = rest.next() {
        let mut parts = Sums::default();
        while parts.matches(heading, 2) < 2 || !parts.are_most_of(heading, 2) {
            parts.add(rest.next()?.1);
        }
        headings.push(index);
    }
    (headings.len() > 1).then_some(headings)
}

impl Sums {
    fn are_most_of(&self, row: &Outline, fewest_rows: usize) -> bool {
        2 * self.matches(row, fewest_rows) > row.figures_other_than_zero()
    }
}
