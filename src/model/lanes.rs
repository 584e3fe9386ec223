//! Where each of a portfolio's sums is kept.

use std::ops::Range;

/// Sums are padded to a multiple of this many lanes, the widest vector register.
pub const BLOCK: usize = 8;

/// A portfolio's sums are one vector of integers, whose places are *lanes*:
///
/// | lanes | hold |
/// | --- | --- |
/// | gains | `lo + hi` of each objective (Eq. 26) |
/// | widths | `hi − lo` of each objective |
/// | rows | the sum that each row bounds |
/// | counts | how many projects of each interaction are funded |
#[derive(Clone, Copy)]
pub struct Lanes {
    first_width: usize,
    first_row: usize,
    first_count: usize,
    end: usize,
}

impl Lanes {
    pub fn new(objectives: usize, rows: usize, interactions: usize) -> Self {
        let first_width = objectives;
        let first_row = first_width + objectives;
        let first_count = first_row + rows;
        Self {
            first_width,
            first_row,
            first_count,
            end: first_count + interactions,
        }
    }

    /// The length of a vector of sums.
    pub fn padded(self) -> usize {
        self.end.next_multiple_of(BLOCK)
    }

    #[inline]
    pub fn width(self, objective: usize) -> usize {
        self.first_width + objective
    }

    #[inline]
    pub fn row(self, row: usize) -> usize {
        self.first_row + row
    }

    #[inline]
    pub fn rows(self) -> Range<usize> {
        self.first_row..self.first_count
    }

    #[inline]
    pub fn count(self, interaction: usize) -> usize {
        self.first_count + interaction
    }
}
