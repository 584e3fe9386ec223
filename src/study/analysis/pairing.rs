//! Which variants are compared with each other. All pairs of thousands would not fit in memory.

use std::collections::HashMap;

use crate::study::Study;

/// A pair takes about a kilobyte, with its rows in the CSV files.
const MOST_PAIRS: usize = 250_000;

/// So few pairs grow only as the study does, so any number of instances may have them.
const MOST_PAIRS_FOR_EACH_CELL: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    All,
    /// Only the best variant is compared with each other one.
    WithBest,
}

impl Pairing {
    pub fn of(study: &Study) -> Self {
        let mut at_alpha = HashMap::new();
        let mut worst_cases = 0;
        for variant in &study.variants {
            worst_cases += usize::from(variant.algorithm.worst_case().is_some());
            for alpha in &variant.alphas {
                *at_alpha.entry(alpha).or_insert(0) += 1;
            }
        }
        let cells: usize = at_alpha.values().sum();
        let within_alphas: usize = at_alpha.into_values().map(pair_count).sum();
        let pairs = within_alphas + worst_cases * (cells - worst_cases);
        let is_affordable = pairs <= MOST_PAIRS_FOR_EACH_CELL * cells
            || pairs.saturating_mul(study.instances.len()) <= MOST_PAIRS;
        if is_affordable {
            Self::All
        } else {
            Self::WithBest
        }
    }

    /// Pairs of positions below `count`, in rising order. `best` is one of those positions.
    pub fn pairs(self, count: usize, best: usize) -> Vec<[usize; 2]> {
        let mut pairs = Vec::new();
        for first in 0..count {
            if self == Self::All || first == best {
                pairs.extend((first + 1..count).map(|second| [first, second]));
            } else if first < best {
                pairs.push([first, best]);
            }
        }
        pairs
    }
}

pub fn pair_count(count: usize) -> usize {
    count * count.saturating_sub(1) / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pairs_with_the_best_are_those_of_all_pairs_that_hold_it() {
        for best in 0..5 {
            let mut expected = Pairing::All.pairs(5, best);
            assert_eq!(expected.len(), pair_count(5));
            expected.retain(|pair| pair.contains(&best));
            assert_eq!(Pairing::WithBest.pairs(5, best), expected);
        }
    }
}
