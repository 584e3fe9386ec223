//! Shrinks a program to what some fixings leave open. Every node of a search does this.

use super::{Entry, Fixings, Partial, Program, Sparse, common_divisor};
use crate::work::{Device, Meter};

/// Fixing a variable can free a constraint, and that another variable. Few chains are longer.
const MOST_ROUNDS: usize = 4;

pub struct Restriction {
    pub program: Program,
    pub origins: Origins,
}

/// Where the parts of a restricted program stand in the program that it came from.
pub struct Origins {
    pub variables: Vec<usize>,
    /// Each row's index there, and what it was divided by.
    pub rows: Vec<Entry<f64>>,
    /// What was fixed there, with all that followed.
    pub fixings: Vec<Option<bool>>,
}

impl Program {
    /// The program over the variables that stay free. `None` when nothing is feasible.
    pub fn restricted(&self, fixings: Vec<Option<bool>>, meter: &Meter) -> Option<Restriction> {
        let mut partial = Partial::new(self, fixings);
        let is_feasible = partial.propagate();
        if is_feasible && self.is_trusted && Device::OneSided.is_on() {
            self.fix_one_sided_variables(&mut partial);
        }
        meter.charge(partial.ticks + 200);
        if !is_feasible {
            return None;
        }
        let restriction = self.copy_free_part(partial);
        meter.charge(2 * self.size() + 3 * restriction.program.size() + 300);
        Some(restriction)
    }

    /// Drops a variable that helps no objective and no constraint that can still be broken, and
    /// takes one that harms none. This is what removes all-zero projects.
    fn fix_one_sided_variables(&self, partial: &mut Partial) {
        for _ in 0..MOST_ROUNDS {
            let before = partial.trail.len();
            for variable in 0..self.variables() {
                if partial.fixings[variable].is_none()
                    && let Some(is_on) = self.harmless_value(variable, partial)
                {
                    partial.decide(variable, is_on);
                }
            }
            partial.ticks += 2 * self.variables();
            if partial.trail.len() == before {
                return;
            }
        }
    }

    fn harmless_value(&self, variable: usize, partial: &Partial) -> Option<bool> {
        let mut helps = false;
        let mut harms = false;
        for entry in &self.columns[variable] {
            if partial.span(entry.index).lowest < 0 {
                helps |= entry.value > 0;
                harms |= entry.value < 0;
            }
            if helps && harms {
                return None;
            }
        }
        Some(helps)
    }

    fn copy_free_part(&self, partial: Partial) -> Restriction {
        let fixings: &Fixings = &partial.fixings;
        let mut variables = Vec::with_capacity(self.variables());
        let mut renumbered = vec![0; self.variables()];
        for variable in (0..self.variables()).filter(|&variable| fixings[variable].is_none()) {
            renumbered[variable] = variables.len();
            variables.push(variable);
        }

        let mut rows = Sparse::with_capacity(self.rows.len(), self.rows.entries());
        let mut constants = Vec::with_capacity(self.rows.len());
        let mut row_origins = Vec::with_capacity(self.rows.len());
        for index in (0..self.rows.len()).filter(|&row| partial.span(row).lowest < 0) {
            let mut constant = self.constants[index];
            for entry in &self.rows[index] {
                match fixings[entry.index] {
                    None => rows.push(renumbered[entry.index], entry.value),
                    Some(is_on) => constant += entry.value * i64::from(is_on),
                }
            }
            let mut divisor = 1;
            if index >= self.objectives {
                if Device::Tightening.is_on() {
                    tighten(rows.open_row(), &mut constant, -partial.span(index).lowest);
                }
                divisor = reduce(rows.open_row(), &mut constant);
            }
            rows.end_row();
            constants.push(constant);
            let value = divisor as f64;
            row_origins.push(Entry { index, value });
        }

        let program = Self {
            columns: rows.transposed(variables.len()),
            rows,
            constants,
            scales: self.scales.clone(),
            ids: variables.iter().map(|&each| self.ids[each]).collect(),
            settled: self.portfolio(|variable| fixings[variable] == Some(true)),
            ..*self
        };
        let origins = Origins {
            variables,
            rows: row_origins,
            fixings: partial.fixings,
        };
        Restriction { program, origins }
    }
}

/// A variable that meets a constraint on its own needs no larger coefficient than the constraint's
/// `worst` shortfall. The same choices stay feasible, and fewer fractions do.
fn tighten(row: &mut [Entry<i64>], constant: &mut i64, worst: i64) {
    for entry in row.iter_mut().take_while(|entry| entry.value.abs() > worst) {
        let tightened = worst * entry.value.signum();
        *constant += (entry.value - tightened).min(0);
        entry.value = tightened;
    }
}

/// Puts a constraint in lowest terms, and returns the divisor. Costs in thousands cannot use the
/// budget's last hundreds.
fn reduce(row: &mut [Entry<i64>], constant: &mut i64) -> i64 {
    let divisor = common_divisor(row.iter().rev().map(|entry| entry.value));
    if divisor > 1 {
        row.iter_mut().for_each(|entry| entry.value /= divisor);
        *constant = constant.div_euclid(divisor);
    }
    divisor
}
