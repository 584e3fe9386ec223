//! Counts of the variables in a row.

use super::{Entry, Program, Row};

impl Program {
    /// `constant + sign · count`, where the count is how many of a row's variables are on. Those
    /// with a negative coefficient count down.
    pub fn counting(&self, row: usize, constant: i64, sign: i64) -> Row {
        let unit = |entry: &Entry<i64>| Entry {
            index: entry.index,
            value: sign * entry.value.signum(),
        };
        let entries = self.rows[row].iter().map(unit).collect();
        Row { constant, entries }
    }

    /// That count at a fractional choice.
    pub fn count(&self, row: usize, values: &[f64]) -> f64 {
        let term = |entry: &Entry<i64>| entry.value.signum() as f64 * values[entry.index];
        self.rows[row].iter().map(term).sum()
    }

    /// How many of a constraint's variables can be at their worse value together.
    pub fn most_fitting(&self, row: usize) -> usize {
        let mut slack = self.span(row).highest;
        let fits = |entry: &&Entry<i64>| {
            slack -= entry.value.abs();
            slack >= 0
        };
        self.rows[row].iter().rev().take_while(fits).count()
    }
}
