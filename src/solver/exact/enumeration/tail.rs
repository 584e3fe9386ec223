//! Every set of the cheapest flips, filed by what it does to one or two priced constraints.
//!
//! A choice within the depth leaves such a constraint only a little slack. So a set of the other
//! flips needs to meet only the few sets here that nearly cancel it. This is the meeting in the
//! middle of Horowitz and Sahni (1974), and takes about the square root of the work.

use std::ops::{Range, RangeInclusive};

use super::flips::Flips;
use super::table::padded;
use crate::pareto::extent;
use crate::work::Device;

/// Within a cell, the sets are sorted into this many classes of loss.
const CLASSES: usize = 8;
/// The slack that the whole depth can pay for spans this many cells.
const CELLS_PER_WINDOW: f64 = 3.0;
/// A lane that lets a larger share of the sets through is not worth filing them by.
const COARSEST_SIEVE: f64 = 0.7;
/// A larger tail would not fit the processor's cache.
const LARGEST_TAIL: f64 = 50_000.0;
/// Each half has about this power of all sets: more than the root, since they share one depth.
const POWER_OF_A_HALF: f64 = 0.58;
/// Measured ticks for each set: of all, of the larger half, and that passes the sieves.
const COST_WITHOUT_TAIL: f64 = 3.0;
const COST_OF_BOTH_HALVES: f64 = 60.0;
const COST_OF_A_MATCH: f64 = 4.0;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct TailSet<const LANES: usize> {
    pub changes: [f64; LANES],
    pub loss: f64,
    link: Link,
}

/// A set's last flip, counted from 1, and the number of the set before it. The empty set has 0s.
#[derive(Clone, Copy)]
struct Link {
    flip: u32,
    earlier: u32,
}

pub struct Tail<const LANES: usize> {
    /// How many of the blocks it holds.
    pub blocks: usize,
    /// The links of the sets, by number.
    links: Vec<Link>,
    /// The sets by cell and class, and where each class starts.
    sets: Vec<TailSet<LANES>>,
    starts: Vec<u32>,
    axes: [Axis; 2],
    classes_per_loss: f64,
}

/// One side of the grid of cells. The default has one cell.
#[derive(Clone, Copy, Default)]
struct Axis {
    lane: usize,
    lowest: f64,
    cells_per_unit: f64,
    last_cell: u32,
    /// The slack that a unit of loss pays for.
    units_per_loss: f64,
}

impl Axis {
    #[inline(always)]
    fn cell(&self, change: f64) -> usize {
        (((change - self.lowest) * self.cells_per_unit) as u32).min(self.last_cell) as usize
    }

    /// The cells whose changes can leave a slack that is neither negative nor dearer than `left`.
    #[inline(always)]
    fn window(&self, slacks: &[f64], left: f64) -> RangeInclusive<usize> {
        let least = -slacks[self.lane];
        self.cell(least)..=self.cell(least + left * self.units_per_loss)
    }
}

/// What a tail can do for some flips.
#[derive(Clone)]
pub struct TailPlan {
    /// The lanes that let the fewest sets through.
    sieves: Vec<Sieve>,
    /// How many sets to file, if that is decided.
    size: Option<usize>,
}

/// A priced lane, and about what share of all sets leave it a slack that the depth can pay for.
#[derive(Clone, Copy)]
struct Sieve {
    lane: usize,
    share: f64,
}

impl TailPlan {
    pub fn new(flips: &Flips) -> Self {
        let mut sieves = sieves(flips);
        sieves.retain(|sieve| sieve.share < COARSEST_SIEVE);
        Self { sieves, size: None }
    }

    #[cfg(test)]
    pub fn of_size(flips: &Flips, size: usize) -> Self {
        Self {
            sieves: sieves(flips),
            size: Some(size),
        }
    }

    /// About how many ticks a walk over so many sets takes, with a tail if that pays.
    pub fn walking_cost(&self, sets: f64) -> f64 {
        self.cost_with_tail(sets).min(COST_WITHOUT_TAIL * sets)
    }

    fn cost_with_tail(&self, sets: f64) -> f64 {
        if !Device::Tail.is_on() {
            return f64::INFINITY;
        }
        let share: f64 = self.sieves.iter().map(|sieve| sieve.share).product();
        let half = libm::pow(sets, POWER_OF_A_HALF);
        let other_half = half * (half / LARGEST_TAIL).max(1.0);
        COST_OF_BOTH_HALVES * other_half + COST_OF_A_MATCH * share * sets
    }

    /// The plan, with the size that suits so many sets and so many ticks.
    pub fn for_sets(&self, sets: f64, allowed: u64) -> Self {
        let pays = self.cost_with_tail(sets) < COST_WITHOUT_TAIL * sets;
        let largest = LARGEST_TAIL.min(allowed as f64 / COST_OF_BOTH_HALVES / 2.0);
        let size = pays.then(|| libm::pow(sets, POWER_OF_A_HALF).min(largest) as usize);
        Self {
            sieves: self.sieves.clone(),
            size: self.size.or(size),
        }
    }
}

/// Up to two priced lanes, the finest first.
fn sieves(flips: &Flips) -> Vec<Sieve> {
    let mut sieves = Vec::new();
    for lane in (0..flips.lanes.len()).filter(|&lane| flips.prices[lane] > 0.0) {
        let mut variance = 0.0;
        for block in &flips.blocks {
            let likelihood = (1.0 - flips.losses[block.start] / flips.left).max(0.0);
            let deviation = likelihood * flips.changes(block.start)[lane] as f64;
            variance += deviation * deviation;
        }
        let window = 1.0 + flips.left / flips.prices[lane] / CELLS_PER_WINDOW;
        let share = window / variance.sqrt();
        sieves.push(Sieve { lane, share });
    }
    sieves.sort_by(|a, b| a.share.total_cmp(&b.share));
    sieves.truncate(2);
    sieves
}

impl<const LANES: usize> Tail<LANES> {
    /// Takes the first of `blocks`, until there are about as many sets as planned.
    #[inline(always)]
    pub fn new(flips: &Flips, blocks: &[Range<usize>], plan: &TailPlan) -> Self {
        let size = plan.size.unwrap_or(1);
        let mut sets = Vec::with_capacity(2 * size);
        sets.push(TailSet {
            changes: [0.0; LANES],
            loss: 0.0,
            link: Link {
                flip: 0,
                earlier: 0,
            },
        });
        let mut taken = 0;
        while taken < blocks.len() && sets.len() < size {
            let before = sets.len();
            if !extend(&mut sets, flips, blocks[taken].clone(), 4 * size) {
                sets.truncate(before);
                break;
            }
            taken += 1;
        }
        let mut tail = Self {
            blocks: taken,
            links: sets.iter().map(|set| set.link).collect(),
            sets: Vec::new(),
            starts: Vec::new(),
            axes: axes(flips, &plan.sieves, &sets),
            classes_per_loss: CLASSES as f64 / flips.left.max(1e-300),
        };
        tail.file(&sets);
        tail
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline(always)]
    fn class(&self, loss: f64) -> usize {
        ((loss * self.classes_per_loss) as u32).min(CLASSES as u32 - 1) as usize
    }

    #[inline(always)]
    fn first_class_of(&self, row: usize, column: usize) -> usize {
        (column * (self.axes[0].last_cell as usize + 1) + row) * CLASSES
    }

    /// A counting sort.
    #[inline(always)]
    fn file(&mut self, sets: &[TailSet<LANES>]) {
        let [first, second] = self.axes;
        let place = |set: &TailSet<LANES>| {
            let row = first.cell(set.changes[first.lane]);
            let column = second.cell(set.changes[second.lane]);
            (self.first_class_of(row, column) + self.class(set.loss)) as u32
        };
        let places: Vec<u32> = sets.iter().map(place).collect();
        self.starts = vec![0; self.first_class_of(0, second.last_cell as usize + 1) + 1];
        for &place in &places {
            self.starts[place as usize] += 1;
        }
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
            *start = end;
        }
        self.sets = sets.to_vec();
        for (set, &place) in sets.iter().zip(&places) {
            self.starts[place as usize] -= 1;
            self.sets[self.starts[place as usize] as usize] = *set;
        }
    }

    /// Visits runs of sets that hold all which can finish `slacks` within the loss that is `left`.
    #[inline(always)]
    pub fn for_matches(
        &self,
        slacks: &[f64; LANES],
        left: f64,
        mut visit: impl FnMut(&[TailSet<LANES>]),
    ) {
        let classes = self.class(left) + 1;
        for column in self.axes[1].window(slacks, left) {
            for row in self.axes[0].window(slacks, left) {
                let first = self.first_class_of(row, column);
                visit(
                    &self.sets[self.starts[first] as usize..self.starts[first + classes] as usize],
                );
            }
        }
    }

    pub fn flips_of(&self, set: &TailSet<LANES>) -> impl Iterator<Item = usize> + Clone {
        let links = std::iter::successors(Some(set.link), |link| {
            Some(self.links[link.earlier as usize])
        });
        links.map_while(|link| (link.flip as usize).checked_sub(1))
    }
}

/// Adds each flip of a block to each set that can afford it. `false` if that makes too many.
#[inline(always)]
fn extend<const LANES: usize>(
    sets: &mut Vec<TailSet<LANES>>,
    flips: &Flips,
    block: Range<usize>,
    most: usize,
) -> bool {
    let before = sets.len();
    for flip in block {
        let changes = padded::<i64, LANES>(flips.changes(flip)).map(|change| change as f64);
        // Each child is written, and only then kept or not: that needs no branch.
        let mut end = sets.len();
        sets.resize(end + before, sets[0]);
        for earlier in 0..before {
            let parent = sets[earlier];
            let loss = parent.loss + flips.losses[flip];
            sets[end] = TailSet {
                changes: std::array::from_fn(|lane| parent.changes[lane] + changes[lane]),
                loss,
                link: Link {
                    flip: flip as u32 + 1,
                    earlier: earlier as u32,
                },
            };
            end += usize::from(loss <= flips.left);
        }
        sets.truncate(end);
        if end > most {
            break;
        }
    }
    sets.len() <= most
}

/// Cells of a fraction of each sieve's window, but no more cells than half the sets.
fn axes<const LANES: usize>(flips: &Flips, sieves: &[Sieve], sets: &[TailSet<LANES>]) -> [Axis; 2] {
    let mut axes = [Axis::default(); 2];
    let mut most_cells = (sets.len() / 2) as f64;
    for (axis, &Sieve { lane, .. }) in axes.iter_mut().zip(sieves) {
        let (lowest, highest) = extent(sets.iter().map(|set| set.changes[lane]));
        let range = highest - lowest + 1.0;
        let units_per_loss = 1.0 / flips.prices[lane];
        let width = (flips.left * units_per_loss / CELLS_PER_WINDOW).max(1.0);
        let cells = (range / width).min(most_cells).floor().max(1.0);
        most_cells /= cells;
        *axis = Axis {
            lane,
            lowest,
            cells_per_unit: cells / range,
            last_cell: cells as u32 - 1,
            units_per_loss,
        };
    }
    axes
}
