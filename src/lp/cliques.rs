//! Merges rules of the form "at most one of these".
//!
//! If A excludes B, B excludes C and A excludes C, the relaxation can still fund half of each. One
//! row over all three says the same of whole projects, and rules that out.

use super::{Entry, Program, Row, Sparse};
use crate::work::Device;

/// Merging ends after this many ticks for each entry of the program.
const TICKS_PER_ENTRY: usize = 200;

struct Merger<'a> {
    program: &'a Program,
    /// Whether each row says "at most one".
    is_exclusion: Vec<bool>,
    is_replaced: Vec<bool>,
    ticks: usize,
}

impl Program {
    /// The same program, with each such row widened as far as the others allow.
    pub(super) fn with_merged_cliques(mut self) -> Self {
        let is_exclusion = |row: usize| self.is_at_most_one(row);
        let mut merger = Merger {
            program: &self,
            is_exclusion: (0..self.rows.len()).map(is_exclusion).collect(),
            is_replaced: vec![false; self.rows.len()],
            ticks: 0,
        };
        let mut cliques = Vec::new();
        for row in self.constraints() {
            let has_time = merger.ticks < TICKS_PER_ENTRY * self.size();
            if has_time && merger.is_exclusion[row] && !merger.is_replaced[row] {
                cliques.extend(merger.widen(row));
            }
        }
        if cliques.is_empty() || !Device::Cliques.is_on() {
            return self;
        }

        let kept = (0..self.rows.len()).filter(|&row| !merger.is_replaced[row]);
        let copy = |row: usize| Row {
            constant: self.constants[row],
            entries: self.rows[row].to_vec(),
        };
        let rows: Vec<Row> = kept.map(copy).chain(cliques).collect();
        self.rows = Sparse::with_capacity(rows.len(), self.rows.entries());
        self.constants.clear();
        self.with_rows(rows)
    }
}

impl Merger<'_> {
    /// A row over more variables that replaces this one, if there is any.
    fn widen(&mut self, row: usize) -> Option<Row> {
        let entries = &self.program.rows[row];
        let mut members: Vec<usize> = entries.iter().map(|entry| entry.index).collect();
        members.sort_unstable();
        let mut candidates = self.rivals(*members.first()?);
        candidates.retain(|candidate| members.binary_search(candidate).is_err());
        for &member in &members[1..] {
            self.keep_rivals_of(member, &mut candidates);
        }
        if candidates.is_empty() {
            return None;
        }
        while let Some(member) = candidates.pop() {
            members.push(member);
            self.keep_rivals_of(member, &mut candidates);
        }

        members.sort_unstable();
        let is_member = |entry: &Entry<i64>| members.binary_search(&entry.index).is_ok();
        for entry in members.iter().flat_map(|&each| &self.program.columns[each]) {
            let row = entry.index;
            self.is_replaced[row] |=
                self.is_exclusion[row] && self.program.rows[row].iter().all(is_member);
        }
        let entry = |&index: &usize| Entry { index, value: -1 };
        Some(Row {
            constant: 1,
            entries: members.iter().map(entry).collect(),
        })
    }

    fn keep_rivals_of(&mut self, variable: usize, candidates: &mut Vec<usize>) {
        if !candidates.is_empty() {
            let rivals = self.rivals(variable);
            candidates.retain(|candidate| rivals.binary_search(candidate).is_ok());
        }
    }

    /// The variables that share such a row with this one, in order.
    fn rivals(&mut self, variable: usize) -> Vec<usize> {
        let mut rivals = Vec::new();
        for entry in &self.program.columns[variable] {
            if self.is_exclusion[entry.index] {
                rivals.extend(self.program.rows[entry.index].iter().map(|each| each.index));
            }
        }
        self.ticks += self.program.columns[variable].len() + rivals.len();
        rivals.sort_unstable();
        rivals.dedup();
        rivals
    }
}
