//! The median, and how well a sample fixes it.

use rand::RngExt;

use super::FEWEST;
use crate::seed::{Rng, Seed};

const RESAMPLES: usize = 1000;

/// The resamples beyond each end of a 95% interval: 2.5% of them.
const RESAMPLES_IN_A_TAIL: usize = RESAMPLES / 40;

/// The middle value, or the mean of the two middle values.
pub fn median(values: &[f64]) -> Option<f64> {
    if values.is_empty() {
        return None;
    }
    let sorted = sorted(values);
    Some(middle(sorted.len(), |rank| sorted[rank]))
}

/// The 95% percentile bootstrap interval of the median (Efron and Tibshirani 1993): the 2.5th and
/// the 97.5th percentile of the medians of samples drawn from `values` with replacement.
pub fn median_interval(values: &[f64]) -> Option<(f64, f64)> {
    if values.len() < FEWEST {
        return None;
    }
    let values = sorted(values);
    // A fixed seed keeps a report the same from run to run.
    let mut rng = Seed(values.len() as u64).rng();
    let mut medians: Vec<f64> = (0..RESAMPLES)
        .map(|_| resampled_median(&values, &mut rng))
        .collect();
    medians.sort_by(f64::total_cmp);
    let low = medians[RESAMPLES_IN_A_TAIL];
    let high = medians[RESAMPLES - 1 - RESAMPLES_IN_A_TAIL];
    Some((low, high))
}

/// Counting the draws of each sorted value finds a resample's median without sorting it.
fn resampled_median(sorted: &[f64], rng: &mut Rng) -> f64 {
    let count = sorted.len();
    let mut draws = vec![0_u32; count];
    for _ in 0..count {
        draws[rng.random_range(0..count as u32) as usize] += 1;
    }
    middle(count, |rank| sorted[position_of_rank(&draws, rank)])
}

/// Which value has `rank`, from 0, when each is repeated as often as it was drawn.
fn position_of_rank(draws: &[u32], rank: usize) -> usize {
    let mut position = 0;
    let mut drawn = draws[0] as usize;
    while drawn <= rank {
        position += 1;
        drawn += draws[position] as usize;
    }
    position
}

/// The median of `count` values. For an odd count the two middle ranks are the same.
fn middle(count: usize, value_at_rank: impl Fn(usize) -> f64) -> f64 {
    (value_at_rank(count / 2) + value_at_rank((count - 1) / 2)) / 2.0
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_is_the_middle_or_between_the_two() {
        assert_eq!(median(&[9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(&[9.0, 1.0, 2.0, 3.0]), Some(2.5));
        assert_eq!(median(&[]), None);
    }

    /// The median of 101 draws from 0 to 100 lies within ±1.96·√101/2 of 50, 95 times in 100.
    #[test]
    fn the_bootstrap_interval_matches_the_binomial_one() {
        let values: Vec<f64> = (0..=100).map(f64::from).collect();
        let (low, high) = median_interval(&values).unwrap();
        assert!((low - 40.0).abs() <= 1.0, "{low}");
        assert!((high - 60.0).abs() <= 1.0, "{high}");
        assert_eq!(median_interval(&[1.0, 2.0]), None);
    }
}
