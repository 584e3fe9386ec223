//! Which operator comes next, how wide it looks, and when to give up.
//!
//! The search first *spreads* over the front with cheap operators. Once local search has run dry a few
//! times, it *deepens* with dear ones. A front that overflows its capacity has no use for detail,
//! so there the search goes on spreading.

use super::bounded::BoundedFront;
use super::guides::LONGEST_CORE;
use super::structure::Structure;
use crate::work::Meter;

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Start,
    Recombine,
    Explore,
    Kick,
    Beam,
}

impl Operator {
    const ALL: [Self; 5] = [
        Self::Start,
        Self::Recombine,
        Self::Explore,
        Self::Kick,
        Self::Beam,
    ];

    /// Its share of the work, in percent. The shares were tuned on the shapes of the benchmarks.
    fn share(self, is_deep: bool) -> u64 {
        let [spreading, deepening] = match self {
            Self::Start => [20, 16],
            Self::Recombine => [40, 10],
            Self::Explore => [32, 16],
            Self::Kick => [3, 20],
            Self::Beam => [5, 38],
        };
        if is_deep { deepening } else { spreading }
    }
}

/// How many moves local search combines at first, and how many once the search deepens.
const FIRST_WIDTH: usize = 12;
const DEEP_WIDTH: usize = 28;

/// A beam has one place for so many ticks of the work so far, and so takes about 1% of that.
const TICKS_PER_PLACE: u64 = 250_000;
const LEAST_BEAM_WIDTH: u64 = 32;
const MOST_BEAM_WIDTH: u64 = 20_000;

/// The search gives up when its work is this many times what its last find took, and then some:
/// `IDLE_TICKS` for each movable project and each non-zero.
const PATIENCE: u64 = 8;
const IDLE_TICKS: u64 = 2_000;

pub struct Schedule {
    /// Each operator's ticks over its share. The operator that is furthest behind goes next.
    clocks: [u64; Operator::ALL.len()],
    pub width: usize,
    full_width: usize,
    pub is_deep: bool,
    idle_ticks: u64,
}

impl Schedule {
    pub fn new(structure: &Structure) -> Self {
        let movable = structure.movable.len();
        Self {
            clocks: Default::default(),
            width: FIRST_WIDTH,
            // At three times the moves, every set of four is tried.
            full_width: (3 * movable).clamp(DEEP_WIDTH, LONGEST_CORE),
            is_deep: false,
            idle_ticks: IDLE_TICKS * (movable * structure.size) as u64,
        }
    }

    pub fn next_operator(&self) -> Operator {
        let furthest_behind = Operator::ALL
            .into_iter()
            .min_by_key(|&operator| self.clocks[operator as usize]);
        furthest_behind.unwrap_or(Operator::Start)
    }

    pub fn record(&mut self, operator: Operator, ticks: u64, front: &BoundedFront) {
        self.clocks[operator as usize] += ticks / operator.share(self.is_deep);
        self.is_deep = self.width >= DEEP_WIDTH && !front.has_overflowed();
    }

    /// Every member has been explored, so local search looks a third wider. Returns whether it can.
    pub fn widen(&mut self) -> bool {
        let narrower = self.width;
        self.width = (self.width * 4 / 3).min(self.full_width);
        self.width > narrower
    }

    /// The number of sets that a beam keeps.
    pub fn beam_width(&self, meter: &Meter) -> usize {
        (meter.ticks() / TICKS_PER_PLACE).clamp(LEAST_BEAM_WIDTH, MOST_BEAM_WIDTH) as usize
    }

    pub fn has_stalled(&self, meter: &Meter, front: &BoundedFront) -> bool {
        // To return nothing is worse than to miss a point, so it takes a longer wait.
        let patience = if front.is_empty() { PATIENCE } else { 1 };
        meter.ticks() > PATIENCE * front.last_find + patience * self.idle_ticks
    }
}
