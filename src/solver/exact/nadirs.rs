//! Where new points can still be: the boxes above the local nadirs of the known front.
//!
//! The update is the redundancy avoidance of Klamroth, Lacour and Vanderpooten (2015), "On the
//! representation of the search region in multi-objective optimization". It needs points without
//! ties, so a later point counts as slightly worse than an earlier one with the same value. Every
//! task therefore has to apply the same points in the same order: the archive's slots.

use std::ops::Range;

use crate::pareto::{Archive, covers};

pub const MOST_OBJECTIVES: usize = 6;
const UNDEFINED: u32 = u32::MAX;

/// A local nadir: the lowest corner of a box that holds no known point.
#[derive(Clone, Copy)]
pub struct Nadir {
    /// A new point in this box is at least this good on every objective.
    pub least: [i64; MOST_OBJECTIVES],
    /// For each objective, the slot of the point that sets `least`.
    defined_by: [u32; MOST_OBJECTIVES],
}

impl Nadir {
    /// The one box that holds everything from `lowest` up.
    pub fn of_everything(lowest: &[i64]) -> Self {
        let mut least = [0; MOST_OBJECTIVES];
        least[..lowest.len()].copy_from_slice(lowest);
        Self {
            least,
            defined_by: [UNDEFINED; MOST_OBJECTIVES],
        }
    }

    /// Whether a known point, rather than the lowest possible value, bounds the box on `objective`.
    pub fn has_wall(&self, objective: usize) -> bool {
        self.defined_by[objective] != UNDEFINED
    }

    /// Without branches, which the processor could not predict.
    fn holds(&self, point: &[i64]) -> bool {
        let pairs = point.iter().zip(self.least);
        pairs.fold(true, |all, (&value, least)| all & (value >= least))
    }

    /// The part of the box that beats the point in `slot` on `objective`. Raised past one of its
    /// other defining points, that part lies inside a neighbour and needs no box of its own.
    fn raised<T>(mut self, objective: usize, slot: usize, archive: &Archive<T>) -> Option<Self> {
        let value = archive.point(slot)[objective];
        for (other, &by) in self.defined_by.iter().enumerate() {
            let is_defining = other != objective && by != UNDEFINED;
            if is_defining && archive.point(by as usize)[objective] < value {
                return None;
            }
        }
        self.least[objective] = value + 1;
        self.defined_by[objective] = slot as u32;
        Some(self)
    }
}

/// Splits each box that holds one of the points in `slots`. Returns the number of ticks.
pub fn update<T>(nadirs: &mut Vec<Nadir>, archive: &Archive<T>, slots: Range<usize>) -> usize {
    let mut lowest = [i64::MAX; MOST_OBJECTIVES];
    for nadir in nadirs.iter() {
        lowest = std::array::from_fn(|objective| lowest[objective].min(nadir.least[objective]));
    }
    let mut comparisons = slots.len();
    let mut split = Vec::new();
    for slot in slots.filter(|&slot| covers(archive.point(slot), &lowest)) {
        let point = archive.point(slot);
        comparisons += nadirs.len();
        split.extend(nadirs.extract_if(.., |nadir| nadir.holds(point)));
        for parent in split.drain(..) {
            let raised = |objective| parent.raised(objective, slot, archive);
            nadirs.extend((0..point.len()).filter_map(raised));
        }
    }
    2 * comparisons
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn the_boxes_hold_exactly_the_points_that_no_member_covers() {
        let mut rng = crate::seed::Seed(6).rng();
        for case in 0..200 {
            let objectives = 1 + case % MOST_OBJECTIVES;
            let mut draw =
                || -> Vec<i64> { (0..objectives).map(|_| rng.random_range(0..5)).collect() };
            let mut archive = Archive::new(objectives);
            for point in (0..case / 4).map(|_| draw()) {
                if archive.covering(&point).is_none() {
                    archive.insert(&point, ());
                }
            }
            let mut nadirs = vec![Nadir::of_everything(&vec![0; objectives])];
            update(&mut nadirs, &archive, 0..archive.slots());
            for probe in (0..300).map(|_| draw()) {
                assert_eq!(
                    nadirs.iter().any(|nadir| nadir.holds(&probe)),
                    archive.covering(&probe).is_none()
                );
            }
        }
    }
}
