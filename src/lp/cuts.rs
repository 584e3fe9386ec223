//! Constraints on how many projects are funded.
//!
//! No more projects fit a limit than its cheapest ones do, and no fewer reach one than its dearest.
//! A relaxation that funds 6.8 projects where 6 fit has far too high a bound.

use super::{Entry, Program, Row};

/// A cut that is broken by less than this would hardly move the bound.
const LEAST_VIOLATION: f64 = 1e-6;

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

    /// The cut that says so, if a fractional choice breaks it.
    pub fn broken_cardinality_cut(&self, row: usize, values: &[f64]) -> Option<Row> {
        let worse_when_off = self.rows[row].iter().filter(|entry| entry.value > 0);
        let constant = self.most_fitting(row) as i64 - worse_when_off.count() as i64;
        let slack = constant as f64 + self.count(row, values);
        (slack < -LEAST_VIOLATION).then(|| self.counting(row, constant, 1))
    }
}
