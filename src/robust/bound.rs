//! The most that the undecided stages can add to the value at one vertex.
//!
//! Each stage takes one of its items: a multiple-choice [`Knapsack`](super::knapsack::Knapsack).
//! For the last stages of the order it is solved for every capacity, by dynamic programming. Before
//! them the Lagrangian bound stands in.

use super::knapsack::Item;

/// The steps that merging takes for each stair that it looks at.
const STEPS_PER_STAIR: usize = 10;

pub struct Bound {
    /// By how many stages are undecided: the most that they gain beyond their load.
    surpluses: Vec<f64>,
    /// Likewise, as far as memory allows: their best choices, by rising load and gain.
    stairs: Vec<Vec<Item>>,
    /// What making it took.
    pub steps: usize,
}

impl Bound {
    /// `stages` has the items of each, in the order of the search. It stores about `most_stairs`.
    pub fn new(stages: &[Vec<Item>], capacity: f64, most_stairs: usize) -> Self {
        let mut surpluses = vec![0.0];
        for (undecided, items) in stages.iter().rev().enumerate() {
            let best = items
                .iter()
                .map(|item| item.surplus())
                .fold(f64::MIN, f64::max);
            surpluses.push(surpluses[undecided] + best);
        }
        let relief = |items: &Vec<Item>| items.iter().map(|item| item.load).fold(0.0, f64::min);
        let heaviest = capacity - stages.iter().map(relief).sum::<f64>();
        let mut stairs = vec![vec![Item::default()]];
        let mut steps = 0;
        for (undecided, items) in stages.iter().rev().enumerate() {
            // A stage with many items makes as many times the work, and may make as many stairs.
            let expected = stairs[undecided].len() * items.len().saturating_sub(1).max(1);
            if steps / (2 * STEPS_PER_STAIR) + expected > most_stairs {
                break;
            }
            let mut best = Vec::new();
            for &item in items {
                steps += STEPS_PER_STAIR * stairs[undecided].len().max(best.len());
                best = merged(&best, &stairs[undecided], item, heaviest);
            }
            stairs.push(best);
        }
        Self {
            surpluses,
            stairs,
            steps,
        }
    }

    /// Whether [`Self::best`] solves the knapsack of so many stages.
    pub fn is_solved(&self, undecided: usize) -> bool {
        undecided < self.stairs.len()
    }

    /// For the last `undecided` stages. It is −∞ when no choice in them fits the `room`.
    #[inline]
    pub fn best(&self, undecided: usize, room: f64) -> f64 {
        let Some(stairs) = self.stairs.get(undecided) else {
            return self.surpluses[undecided] + room;
        };
        let fitting = &stairs[..stairs.partition_point(|stair| stair.load <= room)];
        fitting.last().map_or(f64::NEG_INFINITY, |stair| stair.gain)
    }
}

/// One step of Nemhauser and Ullmann's algorithm: merges the `best` so far with the `stairs` that
/// take `item` too.
fn merged(best: &[Item], stairs: &[Item], item: Item, heaviest: f64) -> Vec<Item> {
    let mut without = best.iter().copied().peekable();
    let mut with = stairs.iter().map(|stair| stair.plus(item)).peekable();
    let mut merged: Vec<Item> = Vec::with_capacity(best.len().max(stairs.len()));
    loop {
        let lighter = |stair: &Item| with.peek().is_none_or(|other| stair.load <= other.load);
        let Some(next) = without.next_if(lighter).or_else(|| with.next()) else {
            return merged;
        };
        if next.load <= heaviest && merged.last().is_none_or(|last| next.gain > last.gain) {
            merged.push(next);
        }
    }
}
