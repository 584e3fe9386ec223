//! What each term adds to a portfolio's sums.
//!
//! With few rows, or full ones, a column is stored whole and added in vector registers. With many
//! short rows, such as thousands of prerequisites, only the objectives are, and adding a column
//! costs no more than its non-zeros.

use super::lanes::{BLOCK, Lanes};
use super::rows::Row;
use crate::grey::Grey;
use crate::problem::objective_unit;
use crate::problem::portfolio::ones;

/// Columns this short are always stored whole: they fit four vector registers.
const SHORT_COLUMN: usize = 4 * BLOCK;

/// A term's non-zero coefficient in a row.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub row: usize,
    pub coefficient: i64,
}

pub struct Columns {
    lanes: Lanes,
    /// The first `dense_lanes` lanes of each column, one column after another.
    dense: Vec<i64>,
    dense_lanes: usize,
    rows_are_dense: bool,
    /// The entries of all terms. Those of term `t` start at `starts[t]`.
    entries: Vec<Entry>,
    starts: Vec<usize>,
}

impl Columns {
    pub fn new(lanes: Lanes, terms: usize, objectives: &[&[Grey]], rows: &[Row]) -> Self {
        let non_zeros: usize = rows.iter().map(|row| row.terms.len()).sum();
        // One block is added in about the time of one entry.
        let rows_are_dense =
            lanes.rows().end <= SHORT_COLUMN || terms * rows.len() <= BLOCK * non_zeros;
        let dense_end = if rows_are_dense {
            lanes.rows().end
        } else {
            lanes.rows().start
        };
        let dense_lanes = dense_end.next_multiple_of(BLOCK);
        let mut columns = Self {
            lanes,
            dense: vec![0; terms * dense_lanes],
            dense_lanes,
            rows_are_dense,
            entries: vec![Entry::default(); non_zeros],
            starts: column_starts(terms, rows),
        };
        columns.fill_objectives(objectives);
        columns.fill_rows(rows);
        columns
    }

    fn fill_objectives(&mut self, objectives: &[&[Grey]]) {
        for (index, &gains) in objectives.iter().enumerate() {
            let unit = objective_unit(gains);
            let columns = self.dense.chunks_exact_mut(self.dense_lanes);
            for (column, gain) in columns.zip(gains) {
                column[index] = (gain.twice_midpoint() / unit) as i64;
                column[self.lanes.width(index)] = (gain.width().units() / unit) as i64;
            }
        }
    }

    fn fill_rows(&mut self, rows: &[Row]) {
        let mut next = self.starts.clone();
        for (row, Row { terms, .. }) in rows.iter().enumerate() {
            for &(term, coefficient) in terms {
                self.entries[next[term]] = Entry { row, coefficient };
                next[term] += 1;
                if self.rows_are_dense {
                    self.dense[term * self.dense_lanes + self.lanes.row(row)] = coefficient;
                }
            }
        }
    }

    #[inline(always)]
    pub fn dense(&self, term: usize) -> &[i64] {
        &self.dense[term * self.dense_lanes..][..self.dense_lanes]
    }

    #[inline(always)]
    pub fn entries(&self, term: usize) -> &[Entry] {
        &self.entries[self.starts[term]..self.starts[term + 1]]
    }

    /// Adds a term's column to `sums`, or subtracts it.
    #[inline(always)]
    pub fn add(&self, sums: &mut [i64], term: usize, subtract: bool) {
        // With a mask of all ones, `(x ^ mask) − mask` is −x; with a mask of zeros it is x.
        let mask = -i64::from(subtract);
        let (sum_blocks, _) = sums.as_chunks_mut::<BLOCK>();
        let (column_blocks, _) = self.dense(term).as_chunks::<BLOCK>();
        for (sums, column) in sum_blocks.iter_mut().zip(column_blocks) {
            *sums = std::array::from_fn(|lane| sums[lane] + ((column[lane] ^ mask) - mask));
        }
        if !self.rows_are_dense {
            for entry in self.entries(term) {
                sums[self.lanes.row(entry.row)] += (entry.coefficient ^ mask) - mask;
            }
        }
    }

    /// [`super::Model::derive`] for whole columns of `LANES` lanes. With the width known, the sums
    /// stay in vector registers from one column to the next.
    #[inline(always)]
    pub fn derive_in_registers<const LANES: usize>(
        &self,
        from: &[u64],
        from_sums: &[i64],
        to: &[u64],
        sums: &mut [i64],
    ) {
        debug_assert!(self.rows_are_dense && self.dense_lanes == LANES);
        let (columns, _) = self.dense.as_chunks::<LANES>();
        let mut change = [0_i64; LANES];
        // −x is !x + 1, and the ones are added at the end.
        let mut dropped = 0;
        for (word, (&from, &to)) in from.iter().zip(to).enumerate() {
            dropped += i64::from((from & !to).count_ones());
            for bit in ones(from ^ to) {
                let column = &columns[word * 64 + bit];
                let mask = -((from >> bit & 1) as i64);
                change = std::array::from_fn(|lane| change[lane] + (column[lane] ^ mask));
            }
        }
        let inherited = &from_sums.as_chunks::<LANES>().0[0];
        let derived: [i64; LANES] =
            std::array::from_fn(|lane| inherited[lane] + change[lane] + dropped);
        sums[..LANES].copy_from_slice(&derived);
    }
}

/// Where each term's entries start, and where the last one's end.
fn column_starts(terms: usize, rows: &[Row]) -> Vec<usize> {
    let mut starts = vec![0; terms + 1];
    for &(term, _) in rows.iter().flat_map(|row| &row.terms) {
        starts[term + 1] += 1;
    }
    for term in 0..terms {
        starts[term + 1] += starts[term];
    }
    starts
}
