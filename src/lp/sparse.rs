//! Sparse matrices and vectors.

use std::ops::Index;

#[derive(Clone, Copy, Debug, Default)]
pub struct Entry<T> {
    pub index: usize,
    pub value: T,
}

/// A matrix as the non-zero entries of one row after another.
#[derive(Clone)]
pub struct Sparse<T> {
    starts: Vec<usize>,
    entries: Vec<Entry<T>>,
}

impl<T: Copy + Default> Sparse<T> {
    pub fn with_capacity(rows: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self {
            starts,
            entries: Vec::with_capacity(entries),
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn entries(&self) -> usize {
        self.entries.len()
    }

    /// Adds an entry to the row that is being built.
    #[inline]
    pub fn push(&mut self, index: usize, value: T) {
        self.entries.push(Entry { index, value });
    }

    /// The entries that were pushed since the last row ended.
    pub fn open_row(&mut self) -> &mut [Entry<T>] {
        let start = self.starts[self.len()];
        &mut self.entries[start..]
    }

    pub fn end_row(&mut self) {
        self.starts.push(self.entries.len());
    }

    /// The columns as rows, given how many there are.
    pub fn transposed(&self, columns: usize) -> Self {
        // Each column's cursor stands one place late, so that it ends as the next one's start.
        let mut starts = vec![0; columns + 2];
        for entry in &self.entries {
            starts[entry.index + 2] += 1;
        }
        for column in 2..starts.len() {
            starts[column] += starts[column - 1];
        }
        let mut entries = vec![Entry::default(); self.entries.len()];
        for index in 0..self.len() {
            for entry in &self[index] {
                let cursor = &mut starts[entry.index + 1];
                let value = entry.value;
                entries[*cursor] = Entry { index, value };
                *cursor += 1;
            }
        }
        starts.pop();
        Self { starts, entries }
    }
}

impl<T> Index<usize> for Sparse<T> {
    type Output = [Entry<T>];

    #[inline]
    fn index(&self, row: usize) -> &[Entry<T>] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }
}

/// A set of small numbers, which can be emptied from either end while it grows.
#[derive(Clone)]
pub struct Marks(Vec<u64>);

impl Marks {
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)])
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub fn remove(&mut self, index: usize) {
        self.0[index / 64] &= !(1 << (index % 64));
    }

    /// The lowest member that is `from` or more.
    #[inline]
    pub fn next_from(&self, from: usize) -> Option<usize> {
        let mut at = from / 64;
        let mut word = self.0.get(at)? & (u64::MAX << (from % 64));
        while word == 0 {
            at += 1;
            word = *self.0.get(at)?;
        }
        Some(at * 64 + word.trailing_zeros() as usize)
    }

    /// The highest member that is less than `end`.
    #[inline]
    pub fn last_before(&self, end: usize) -> Option<usize> {
        let last = end.checked_sub(1)?;
        let mut at = last / 64;
        let mut word = self.0[at] & (u64::MAX >> (63 - last % 64));
        while word == 0 {
            at = at.checked_sub(1)?;
            word = self.0[at];
        }
        Some(at * 64 + word.ilog2() as usize)
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (at, &word) in self.0.iter().enumerate() {
            for bit in crate::problem::portfolio::ones(word) {
                visit(at * 64 + bit);
            }
        }
    }
}

/// A dense vector that knows where it may be non-zero.
#[derive(Clone)]
pub struct Scattered {
    pub values: Vec<f64>,
    pub marks: Marks,
}

impl Scattered {
    pub fn new(size: usize) -> Self {
        Self {
            values: vec![0.0; size],
            marks: Marks::new(size),
        }
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks.insert(index);
    }

    #[inline]
    pub fn add_multiple(&mut self, factor: f64, entries: &[Entry<f64>]) {
        for entry in entries {
            self.add(entry.index, factor * entry.value);
        }
    }

    #[inline]
    pub fn take(&mut self, index: usize) -> f64 {
        self.marks.remove(index);
        std::mem::take(&mut self.values[index])
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, f64)) {
        self.marks
            .for_each(|index| visit(index, self.values[index]));
    }

    /// Visits the entries, and leaves zeros behind.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) {
        let values = &mut self.values;
        self.marks
            .for_each(|index| visit(index, std::mem::take(&mut values[index])));
        self.marks.0.fill(0);
    }

    pub fn clear(&mut self) {
        self.drain(|_, _| ());
    }
}
