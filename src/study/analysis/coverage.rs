//! Pooled fronts against each other: set coverage, in grey dominance (Def. 7).

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::frames::DominatorCounts;
use super::{CellResult, InstanceResult, Pairing};
use crate::error::Result;
use crate::indicator::HYPERVOLUME;
use crate::rank::dominator_counts;

/// Each pair has a count for each portfolio, so only this many pairs are counted at once.
const BATCH: usize = 1024;

/// Where not all pairs are compared, the worst case meets the lead at this many values of α.
const MOST_LEADING_CELLS: usize = 20;

/// How one cell's portfolios fare against another cell of the same instance.
pub struct Coverage {
    pub cell: usize,
    pub rival: usize,
    /// How many of them the rival dominates.
    pub dominated: usize,
    /// By how many each is dominated. It is kept for the worst case only.
    pub counts: Vec<usize>,
}

/// Sorted by cell, then rival.
pub fn between(result: &InstanceResult, pairing: Pairing) -> Result<Vec<Coverage>> {
    let cells = &result.cells;
    let gains: Vec<_> = cells.iter().map(CellResult::gains).collect();
    let count = |&(cell, rival): &(usize, usize)| Coverage {
        cell,
        rival,
        dominated: 0,
        counts: dominator_counts(&gains[cell], &gains[rival]),
    };
    let mut coverages = Vec::new();
    for pairs in ordered_pairs(result, pairing).chunks(BATCH) {
        let mut batch: Vec<Coverage> = pairs.par_iter().map(count).collect();
        aggregate(&mut batch, cells)?;
        coverages.extend(batch);
    }
    Ok(coverages)
}

/// The pairs that are tested at one α, and those of a worst case and a cell at any α. An instance
/// whose pairs no file lists needs only the latter.
fn ordered_pairs(result: &InstanceResult, pairing: Pairing) -> Vec<(usize, usize)> {
    let mut pairs = BTreeSet::new();
    let mut add = |a, b| pairs.extend([(a, b), (b, a)]);
    if result.is_listed {
        for comparison in &result.comparisons {
            for pair in &comparison.tests[HYPERVOLUME].pairs {
                add(pair.first, pair.second);
            }
        }
    }
    let (worst_cases, mut others): (Vec<usize>, Vec<usize>) =
        (0..result.cells.len()).partition(|&cell| result.cells[cell].cell.is_worst_case());
    if pairing == Pairing::WithBest {
        let lead = result.lead();
        others.retain(|&cell| result.cells[cell].name() == lead);
        others.truncate(MOST_LEADING_CELLS);
    }
    for worst in worst_cases {
        for &other in &others {
            add(worst, other);
        }
    }
    pairs.into_iter().collect()
}

fn aggregate(coverages: &mut [Coverage], cells: &[CellResult]) -> Result<()> {
    let mut frame = DominatorCounts::default();
    for coverage in coverages.iter_mut() {
        frame.add(coverage.cell, coverage.rival, &coverage.counts);
        if !cells[coverage.cell].cell.is_worst_case() {
            coverage.counts = Vec::new();
        }
    }
    let dominated = frame.dominated()?;
    for coverage in coverages {
        let pair = (coverage.cell, coverage.rival);
        coverage.dominated = dominated.get(&pair).copied().unwrap_or(0);
    }
    Ok(())
}
