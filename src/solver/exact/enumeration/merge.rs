//! Tries sets of flips by dynamic programming: block after block, all sets at once.
//!
//! Sets are kept in the order of their lanes, and one that its neighbour matches or beats on every
//! lane is dropped. With two lanes that is all dominance, as in Pisinger's knapsack algorithms.
//! With more it still merges ties, which is what round numbers and scores need.

use std::ops::Range;

use super::collector::Collector;
use super::flips::Flips;
use super::table::{Line, is_within, padded, table};
use crate::lp::common_divisor;
use crate::pareto::covers;

pub const MOST_LANES: usize = 8;
/// The link of the empty set.
const EMPTY: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Set<const LANES: usize> {
    slacks: [i64; LANES],
    /// The loss of its flips.
    loss: f64,
    link: u32,
}

/// A set's last flip, and the link of the set before it.
#[derive(Clone, Copy)]
struct Link {
    flip: u32,
    earlier: u32,
}

impl<const LANES: usize> Set<LANES> {
    /// With two lanes, either order finds all dominance.
    #[inline]
    fn key(&self, keys: &[usize; LANES]) -> [i64; LANES] {
        if LANES == 2 {
            self.slacks
        } else {
            keys.map(|lane| self.slacks[lane])
        }
    }

    #[inline]
    fn floats(&self) -> [f64; LANES] {
        self.slacks.map(|slack| slack as f64)
    }
}

struct Merger<'a, const LANES: usize> {
    flips: &'a Flips,
    prices: [f64; LANES],
    /// The lanes in the order in which sets are compared: the one with the most values last.
    keys: [usize; LANES],
    left: f64,
    sets: Vec<Set<LANES>>,
    children: Vec<Set<LANES>>,
    /// Kept for its memory.
    spare: Vec<Set<LANES>>,
    links: Vec<Link>,
}

/// Ends early if the collector's ticks run out.
pub fn merge<const LANES: usize>(flips: &Flips, collector: &mut Collector) {
    let table = table::<LANES>(flips, &by_rate(flips), Line::last(flips));
    collector.ticks += 40 * table.len() as u64;
    let values: [f64; LANES] = padded(&values_of_lanes(flips));
    let mut keys = std::array::from_fn(|lane| lane);
    keys.sort_by_key(|&lane| values[lane].to_bits());
    let start = Set {
        slacks: padded(&flips.slacks),
        loss: 0.0,
        link: EMPTY,
    };
    let mut merger = Merger {
        flips,
        prices: padded(&flips.prices),
        keys,
        left: flips.left - collector.examine_exactly(&start.slacks, std::iter::empty()),
        sets: vec![start],
        children: Vec::new(),
        spare: Vec::new(),
        links: Vec::new(),
    };
    let mut rank = 0;
    while rank < flips.losses.len() && !merger.sets.is_empty() {
        let next_block = table[rank].next_block;
        for line in &table[rank..next_block] {
            if collector.is_used_up(20 * (merger.sets.len() + merger.children.len()) as u64) {
                return;
            }
            merger.extend(line, &table[next_block], collector);
        }
        if next_block > rank + 1 {
            merger
                .children
                .sort_by_key(|set| std::cmp::Reverse(set.key(&keys)));
            collector.ticks += 20 * merger.children.len() as u64;
        }
        collector.ticks += 20 + 10 * (merger.sets.len() + merger.children.len()) as u64;
        merger.merge_children(&table[next_block]);
        rank = next_block;
    }
}

/// About how many ticks a merge takes. Sets that differ only in their last key merge.
pub fn cost(flips: &Flips) -> f64 {
    /// Most sets that could exist never do, which makes this so low.
    const TICKS_PER_SET_AND_FLIP: f64 = 3.0;
    /// With two lanes, dominance leaves so few sets that a merge is always worth a try.
    const SETS_OF_TWO_LANES: f64 = 10.0;
    let mut values = values_of_lanes(flips);
    values.sort_by(f64::total_cmp);
    values.pop();
    let mut sets: f64 = values.iter().product();
    if flips.lanes.len() <= 2 {
        sets = sets.min(SETS_OF_TWO_LANES);
    }
    TICKS_PER_SET_AND_FLIP * sets * flips.losses.len() as f64
}

/// About how many values each lane takes, if its sum wanders as that of a random walk does.
fn values_of_lanes(flips: &Flips) -> Vec<f64> {
    let values = |lane: usize| {
        let changes = flips
            .blocks
            .iter()
            .map(|block| flips.changes(block.end - 1)[lane]);
        let squares: f64 = changes
            .clone()
            .map(|change| change as f64 * change as f64)
            .sum();
        1.0 + squares.sqrt() / common_divisor(changes) as f64
    };
    (0..flips.lanes.len()).map(values).collect()
}

/// The blocks by their least loss for each unit of priced slack that they move. The rates of what
/// remains then rise as fast as they can.
fn by_rate(flips: &Flips) -> Vec<Range<usize>> {
    let rate = |flip: usize| {
        let changes = flips.changes(flip).iter().zip(&flips.prices);
        let moved: f64 = changes
            .map(|(change, price)| change.abs() as f64 * price)
            .sum();
        (flips.losses[flip] / moved.max(f64::MIN_POSITIVE)).to_bits()
    };
    let mut blocks = flips.blocks.clone();
    blocks.sort_by_cached_key(|block| block.clone().map(rate).min());
    blocks
}

impl<const LANES: usize> Merger<'_, LANES> {
    /// Adds one flip to each set, and keeps the children that the flips from `rest` on can finish.
    fn extend(&mut self, line: &Line<LANES>, rest: &Line<LANES>, collector: &mut Collector) {
        let changes: [i64; LANES] = padded(self.flips.changes(line.flip));
        collector.ticks += 4 * self.sets.len() as u64;
        for set in &self.sets {
            let loss = set.loss + line.loss;
            if loss > self.left {
                continue;
            }
            let child = Set {
                slacks: std::array::from_fn(|lane| set.slacks[lane] + changes[lane]),
                loss,
                link: self.links.len() as u32,
            };
            let link = Link {
                flip: line.flip as u32,
                earlier: set.link,
            };
            let floats = child.floats();
            if is_within(&floats, &self.prices, self.left - loss) {
                let earlier = |link: &Link| self.links.get(link.earlier as usize).copied();
                let path = std::iter::successors(Some(link), earlier);
                let path = path.map(|link| link.flip as usize);
                self.left -= collector.examine_exactly(&child.slacks, path);
            }
            if !rest.is_hopeless(&floats, self.left - loss) {
                self.links.push(link);
                self.children.push(child);
            }
        }
    }

    fn merge_children(&mut self, rest: &Line<LANES>) {
        let merged = &mut self.spare;
        merged.clear();
        let mut keep = |set: &Set<LANES>| {
            if !merged
                .last()
                .is_some_and(|last| covers(&last.slacks, &set.slacks))
            {
                merged.push(*set);
            }
        };
        let mut children = self.children.iter().peekable();
        for set in &self.sets {
            if !rest.is_hopeless(&set.floats(), self.left - set.loss) {
                while let Some(child) =
                    children.next_if(|child| child.key(&self.keys) > set.key(&self.keys))
                {
                    keep(child);
                }
                keep(set);
            }
        }
        children.for_each(keep);
        self.children.clear();
        std::mem::swap(&mut self.sets, &mut self.spare);
    }
}
