//! Reading a column of shares: `50%`, `0.5`, or `50` where the whole column is in percent.

use super::numbers::read_cell;
use super::title::{Vocabulary, Words};
use super::{Fault, Faults, Table};
use crate::grey::notation::{Decimal, Reading};
use crate::grey::{Amount, Grey};
use crate::problem::{Notes, Share};

const HUNDREDTH: Amount = Amount::from_units(Amount::ONE.units() / 100);
/// A smaller number, such as 2, is more likely a slip than a percentage without its sign.
const LEAST_BARE_PERCENTAGE: f64 = 5.0;

impl Table {
    /// A blank is the whole, and so is a bad cell, which goes to `faults`.
    pub fn shares(
        &self,
        column: usize,
        decimal: Decimal,
        faults: &mut Faults,
        notes: &mut Notes,
    ) -> Vec<Share> {
        self.check_formulas(column, faults);
        let readings = self
            .cells(column)
            .filter_map(|cell| read_cell(cell, decimal).ok());
        let title = &self.header.titles[column];
        let is_in_percent = is_in_percent(title, &Vec::from_iter(readings));
        if is_in_percent {
            notes.reading.push(format!("`{title}` is in percent"));
        }
        let share_of = |reading: Reading| match is_in_percent {
            true => Share::new(reading.value.times(HUNDREDTH).unwrap_or(reading.value)),
            false => Share::of_reading(reading),
        };
        let mut shares = vec![Share::WHOLE; self.rows.len()];
        for (row, share) in self.rows.iter().zip(&mut shares) {
            let cell = row.cell(column);
            if !cell.is_gap() {
                match read_cell(cell, decimal).and_then(share_of) {
                    Ok(own) => *share = own,
                    Err(error) => faults.add(self, row, column, Fault::Wrong, error),
                }
            }
        }
        shares
    }
}

/// Whether numbers without a sign cannot be fractions, and are meant as percentages.
fn is_in_percent(title: &str, readings: &[Reading]) -> bool {
    let says_so = title.contains('%') || Words::of(title).has(Vocabulary("percent* pct"));
    let values = || readings.iter().map(|reading| Grey::midpoint(reading.value));
    !readings.iter().any(|reading| reading.percent)
        && values().any(|value| value > 1.0)
        && values().all(|value| value >= if says_so { 1.0 } else { LEAST_BARE_PERCENTAGE })
}
