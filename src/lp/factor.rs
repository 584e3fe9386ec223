//! A simplex basis as triangular factors, `B = L·U`, and one more factor for each pivot since.
//!
//! Rows and basic variables are both numbered by their *position* in the order of elimination.
//! Each solve touches only non-zeros, so a pivot within one small rule costs little however many
//! rules there are.

use std::rc::Rc;

use super::sparse::{Entry, Scattered, Sparse};

/// Smaller values are taken for rounding errors.
const NOISE: f64 = 1e-13;
const SMALLEST_PIVOT: f64 = 1e-9;
/// A pivot is at least this share of its row's largest entry, which keeps the factors stable.
const PIVOT_SHARE: f64 = 0.1;

#[derive(Clone)]
pub struct Factor {
    triangles: Rc<Triangles>,
    /// For each pivot, the entering column without its pivot entry, and that entry.
    updates: Sparse<f64>,
    pivots: Vec<Entry<f64>>,
}

/// The diagonal of L is 1. Neither matrix stores its diagonal.
struct Triangles {
    row_at: Vec<usize>,
    position_of: Vec<usize>,
    lower_rows: Sparse<f64>,
    lower_columns: Sparse<f64>,
    upper_rows: Sparse<f64>,
    upper_columns: Sparse<f64>,
    diagonal: Vec<f64>,
}

impl Factor {
    /// Gives each tight row one of the `candidates`, as far as they are independent. Also returns
    /// the column at each position: `None` where the row keeps a unit column.
    pub fn new(
        rows: &Sparse<f64>,
        columns: &Sparse<f64>,
        is_tight: &[bool],
        candidates: &[usize],
    ) -> (Self, Vec<Option<usize>>) {
        let height = rows.len();
        let mut basis = Sparse::with_capacity(candidates.len(), 4 * candidates.len());
        let mut rows_left = vec![0; candidates.len()];
        for (candidate, &column) in candidates.iter().enumerate() {
            for entry in &columns[column] {
                basis.push(entry.index, entry.value);
                rows_left[candidate] += usize::from(is_tight[entry.index]);
            }
            basis.end_row();
        }
        let basis = basis.transposed(height);

        // Short rows go first, so that a row over all projects fills nothing in.
        let mut row_at: Vec<usize> = (0..height).collect();
        row_at.sort_by_key(|&row| if is_tight[row] { basis[row].len() } else { 0 });
        let mut elimination = Elimination::new(height, basis.entries(), rows_left);
        for &row in &row_at {
            if is_tight[row] {
                elimination.add_tight_row(&basis[row]);
            } else {
                elimination.add_loose_row(&basis[row]);
            }
        }

        let mut column_at = vec![None; height];
        for (position, &column) in elimination.positions.iter().zip(candidates) {
            if let Some(position) = *position {
                column_at[position] = Some(column);
            }
        }
        let factor = Self {
            triangles: Rc::new(elimination.finish(row_at)),
            updates: Sparse::with_capacity(8, 0),
            pivots: Vec::new(),
        };
        (factor, column_at)
    }

    #[inline]
    pub fn row_at(&self, position: usize) -> usize {
        self.triangles.row_at[position]
    }

    #[inline]
    pub fn position_of(&self, row: usize) -> usize {
        self.triangles.position_of[row]
    }

    pub fn pivots(&self) -> usize {
        self.pivots.len()
    }

    /// The entries that pivots have added.
    pub fn growth(&self) -> usize {
        self.updates.entries()
    }

    /// Replaces the basic variable at `position` by one whose solved column is `column`.
    pub fn update(&mut self, position: usize, column: &Scattered) {
        column.for_each(|index, value| {
            if index != position && value.abs() > NOISE {
                self.updates.push(index, value);
            }
        });
        self.updates.end_row();
        self.pivots.push(Entry {
            index: position,
            value: column.values[position],
        });
    }

    /// `vector ← B⁻¹·vector`. Returns the number of ticks.
    pub fn solve(&self, vector: &mut Scattered) -> usize {
        let triangles = &*self.triangles;
        let mut ticks = forward(vector, &triangles.lower_columns, |_| 1.0);
        ticks += backward(vector, &triangles.upper_columns, |position| {
            triangles.diagonal[position]
        });
        for (update, pivot) in self.pivots.iter().enumerate() {
            if vector.values[pivot.index] != 0.0 {
                ticks += eliminate(vector, pivot.index, pivot.value, &self.updates[update]);
            }
        }
        ticks + self.pivots.len()
    }

    /// `vector ← vector·B⁻¹`. Returns the number of ticks.
    pub fn solve_transposed(&self, vector: &mut Scattered) -> usize {
        for (update, pivot) in self.pivots.iter().enumerate().rev() {
            let mut value = vector.values[pivot.index];
            for entry in &self.updates[update] {
                value -= entry.value * vector.values[entry.index];
            }
            vector.take(pivot.index);
            if value.abs() > NOISE {
                vector.add(pivot.index, value / pivot.value);
            }
        }
        let triangles = &*self.triangles;
        let mut ticks = forward(vector, &triangles.upper_rows, |position| {
            triangles.diagonal[position]
        });
        ticks += backward(vector, &triangles.lower_rows, |_| 1.0);
        ticks + self.updates.entries() / 2
    }
}

/// One step of a triangular solve. Returns the number of ticks.
#[inline]
fn eliminate(vector: &mut Scattered, position: usize, pivot: f64, others: &[Entry<f64>]) -> usize {
    if vector.values[position].abs() <= NOISE {
        vector.take(position);
        return 1;
    }
    vector.values[position] /= pivot;
    vector.add_multiple(-vector.values[position], others);
    4 + others.len()
}

fn forward(vector: &mut Scattered, triangle: &Sparse<f64>, pivot: impl Fn(usize) -> f64) -> usize {
    let mut ticks = 0;
    let mut from = 0;
    while let Some(position) = vector.marks.next_from(from) {
        ticks += eliminate(vector, position, pivot(position), &triangle[position]);
        from = position + 1;
    }
    ticks
}

fn backward(vector: &mut Scattered, triangle: &Sparse<f64>, pivot: impl Fn(usize) -> f64) -> usize {
    let mut ticks = 0;
    let mut end = vector.values.len();
    while let Some(position) = vector.marks.last_before(end) {
        ticks += eliminate(vector, position, pivot(position), &triangle[position]);
        end = position;
    }
    ticks
}

/// Gaussian elimination, one row after another.
struct Elimination {
    lower: Sparse<f64>,
    /// Its entries are numbered by candidate, since their positions are not known yet.
    upper: Sparse<f64>,
    diagonal: Vec<f64>,
    /// For each candidate: its position, and how many tight rows still hold it.
    positions: Vec<Option<usize>>,
    rows_left: Vec<usize>,
    /// The current row: under earlier pivots by position, and elsewhere by candidate.
    under_pivots: Scattered,
    rest: Scattered,
}

impl Elimination {
    fn new(height: usize, entries: usize, rows_left: Vec<usize>) -> Self {
        Self {
            lower: Sparse::with_capacity(height, entries),
            upper: Sparse::with_capacity(height, entries),
            diagonal: Vec::with_capacity(height),
            positions: vec![None; rows_left.len()],
            under_pivots: Scattered::new(height),
            rest: Scattered::new(rows_left.len()),
            rows_left,
        }
    }

    /// These come before any pivot, so there is nothing to eliminate.
    fn add_loose_row(&mut self, row: &[Entry<f64>]) {
        for entry in row {
            self.upper.push(entry.index, entry.value);
        }
        self.end_row(1.0);
    }

    fn add_tight_row(&mut self, row: &[Entry<f64>]) {
        for entry in row {
            self.rows_left[entry.index] -= 1;
        }
        let mut factor = 1.0;
        let mut entries = row;
        loop {
            for entry in entries {
                match self.positions[entry.index] {
                    Some(position) => self.under_pivots.add(position, factor * entry.value),
                    None => self.rest.add(entry.index, factor * entry.value),
                }
            }
            let Some(position) = self.under_pivots.marks.next_from(0) else {
                break;
            };
            factor = -self.under_pivots.take(position) / self.diagonal[position];
            entries = &[];
            if factor.abs() > NOISE {
                self.lower.push(position, -factor);
                entries = &self.upper[position];
            }
        }

        let mut pivot = 1.0;
        if let Some(candidate) = self.choose_pivot() {
            self.positions[candidate] = Some(self.diagonal.len());
            pivot = self.rest.take(candidate);
        }
        self.rest.drain(|candidate, value| {
            if value.abs() > NOISE {
                self.upper.push(candidate, value);
            }
        });
        self.end_row(pivot);
    }

    /// Of the large entries, the one that the fewest later rows will have to eliminate.
    fn choose_pivot(&self) -> Option<usize> {
        let mut largest = 0.0_f64;
        self.rest
            .for_each(|_, value| largest = largest.max(value.abs()));
        let least = SMALLEST_PIVOT.max(PIVOT_SHARE * largest);
        let mut best: Option<usize> = None;
        self.rest.for_each(|candidate, value| {
            let is_sparser = |best: usize| self.rows_left[candidate] < self.rows_left[best];
            if value.abs() >= least && best.is_none_or(is_sparser) {
                best = Some(candidate);
            }
        });
        best
    }

    fn end_row(&mut self, pivot: f64) {
        self.lower.end_row();
        self.upper.end_row();
        self.diagonal.push(pivot);
    }

    fn finish(self, row_at: Vec<usize>) -> Triangles {
        let height = row_at.len();
        let mut upper_rows = Sparse::with_capacity(height, self.upper.entries());
        let mut position_of = vec![0; height];
        for (position, &row) in row_at.iter().enumerate() {
            position_of[row] = position;
            for entry in &self.upper[position] {
                if let Some(later) = self.positions[entry.index] {
                    upper_rows.push(later, entry.value);
                }
            }
            upper_rows.end_row();
        }
        Triangles {
            row_at,
            position_of,
            lower_columns: self.lower.transposed(height),
            lower_rows: self.lower,
            upper_columns: upper_rows.transposed(height),
            upper_rows,
            diagonal: self.diagonal,
        }
    }
}
