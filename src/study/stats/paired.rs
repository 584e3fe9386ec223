//! Tests on paired samples: several algorithms across the same instances.
//!
//! In the formulas, `k` counts the algorithms, `n` the instances, and `T` is [`Ranking::ties`].

use statrs::distribution::{Continuous, ContinuousCDF, Normal};

use super::ranking::{Ranking, tie_term};
use super::{FEWEST, SIGNIFICANCE, chi_squared_tail, normal_tail, two_sided};

/// Up to how many differences SciPy's signed-rank test is exact.
const MOST_EXACT_DIFFERENCES: usize = 50;
const MOST_EXACT_DIFFERENCES_WITH_TIES: usize = 13;

/// The p-value of the signed-rank test (Wilcoxon 1945): whether the differences centre on 0.
///
/// Zeros are dropped, and the `n` others are ranked by magnitude. `W` is the sum of the ranks of
/// the positive ones. For many differences it is taken as normal, with the mean `n(n + 1)/4` and
/// the variance `n(n + 1)(2n + 1)/24 − T/48`.
pub fn signed_rank(differences: &[f64]) -> Option<f64> {
    let SignedRanks { ranking, w, mean } = SignedRanks::of(differences);
    if differences.len() < FEWEST || ranking.ranks.is_empty() {
        return None;
    }
    let n = ranking.ranks.len() as f64;
    let deviation = (w - mean).abs();

    let has_zeros = ranking.ranks.len() < differences.len();
    let most_exact = if ranking.has_ties() || has_zeros {
        MOST_EXACT_DIFFERENCES_WITH_TIES
    } else {
        MOST_EXACT_DIFFERENCES
    };
    let tail = if differences.len() <= most_exact {
        exact_lower_tail(&ranking.ranks, mean - deviation)
    } else {
        let variance = mean * (2.0 * n + 1.0) / 6.0 - ranking.ties / 48.0;
        normal_tail(deviation / variance.sqrt())
    };
    Some(two_sided(tail))
}

/// Whether any of so many [`signed_rank`] tests could pass Holm's adjustment. On `n` instances a
/// test gives at least `2 / 2ⁿ`, and the least p-value is multiplied by the number of tests.
pub fn can_be_significant(instances: usize, tests: usize) -> bool {
    2.0 * tests as f64 / libm::exp2(instances as f64) < SIGNIFICANCE
}

/// Whether the statistic of [`signed_rank`] lies on the side of the positive differences.
pub fn leans_positive(differences: &[f64]) -> bool {
    let ranks = SignedRanks::of(differences);
    ranks.w > ranks.mean
}

struct SignedRanks {
    /// Of the magnitudes that are not 0.
    ranking: Ranking,
    w: f64,
    /// Of `W`, if the differences centre on 0.
    mean: f64,
}

impl SignedRanks {
    fn of(differences: &[f64]) -> Self {
        let mut nonzero = differences.to_vec();
        nonzero.retain(|&difference| difference != 0.0);
        let magnitudes: Vec<f64> = nonzero.iter().copied().map(f64::abs).collect();
        let ranking = Ranking::of(&magnitudes);
        let mut w = 0.0;
        for (rank, &difference) in ranking.ranks.iter().zip(&nonzero) {
            if difference > 0.0 {
                w += rank;
            }
        }
        let n = nonzero.len() as f64;
        let mean = n * (n + 1.0) / 4.0;
        Self { ranking, w, mean }
    }
}

/// `P(W ≤ w)`, where each of `ranks` counts toward W with the chance ½.
fn exact_lower_tail(ranks: &[f64], w: f64) -> f64 {
    // A shared rank may end in a half, so sums are counted in halves.
    let in_halves = |value: f64| (2.0 * value) as usize;
    let mut chances = vec![0.0; in_halves(w) + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        let rank = in_halves(rank);
        for sum in (0..chances.len()).rev() {
            let without_rank = chances[sum];
            let with_rank = sum.checked_sub(rank).map_or(0.0, |rest| chances[rest]);
            chances[sum] = (without_rank + with_rank) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Each algorithm's mean rank `Rⱼ`, and the p-value of Friedman's test (Friedman 1937).
///
/// A block holds one instance's value for each algorithm, and its lowest value ranks 1. This is
/// taken as chi-squared: `12n · Σ (Rⱼ − (k + 1)/2)² / (k(k + 1)) / (1 − ΣT / (n(k³ − k)))`.
pub fn friedman(blocks: &[Vec<f64>]) -> (Vec<f64>, Option<f64>) {
    /// Two algorithms are compared by [`signed_rank`].
    const FEWEST_ALGORITHMS: usize = 3;

    let algorithms = blocks.first().map_or(0, Vec::len);
    let n = blocks.len() as f64;
    let k = algorithms as f64;

    let mut rank_sums = vec![0.0; algorithms];
    let mut ties = 0.0;
    for block in blocks {
        let ranking = Ranking::of(block);
        for (sum, rank) in rank_sums.iter_mut().zip(&ranking.ranks) {
            *sum += rank;
        }
        ties += ranking.ties;
    }
    let mean_ranks: Vec<f64> = rank_sums.iter().map(|sum| sum / n).collect();

    let tie_correction = 1.0 - ties / (n * tie_term(k));
    if algorithms < FEWEST_ALGORITHMS || blocks.len() < FEWEST || tie_correction <= 0.0 {
        return (mean_ranks, None);
    }
    let mut squares = 0.0;
    for mean_rank in &mean_ranks {
        let deviation = mean_rank - (k + 1.0) / 2.0;
        squares += deviation * deviation;
    }
    let statistic = 12.0 * n * squares / (k * (k + 1.0)) / tie_correction;
    (mean_ranks, chi_squared_tail(statistic, algorithms))
}

/// Nemenyi's critical difference (Demšar 2006): mean ranks this far apart differ significantly.
///
/// It is `q · √(k(k + 1) / (12n))`, where the range of `k` standard normal values exceeds `q` with
/// the chance [`SIGNIFICANCE`].
pub fn critical_difference(algorithms: usize, instances: usize) -> f64 {
    /// Above `q` for any number of algorithms that a scenario may have.
    const WIDEST_RANGE: f64 = 12.0;
    /// They narrow `q` to about 10⁻¹¹.
    const BISECTIONS: usize = 40;

    let k = algorithms as f64;
    let mut low = 0.0;
    let mut high = WIDEST_RANGE;
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        if chance_of_range_below(middle, k) < 1.0 - SIGNIFICANCE {
            low = middle;
        } else {
            high = middle;
        }
    }
    high * (k * (k + 1.0) / (12.0 * instances as f64)).sqrt()
}

/// The chance that `k` standard normal values span less than `range`. With `x` as the lowest of
/// them, it is `∫ k·φ(x)·(Φ(x + range) − Φ(x))ᵏ⁻¹ dx`.
fn chance_of_range_below(range: f64, k: f64) -> f64 {
    const STEP: f64 = 0.05;
    /// They reach ±9, beyond which φ is below 10⁻¹⁷.
    const STEPS_EACH_WAY: i32 = 180;

    let normal = Normal::standard();
    let mut chance = 0.0;
    for step in -STEPS_EACH_WAY..=STEPS_EACH_WAY {
        let lowest = f64::from(step) * STEP;
        let within_range = normal.cdf(lowest + range) - normal.cdf(lowest);
        chance += k * normal.pdf(lowest) * libm::pow(within_range, k - 1.0) * STEP;
    }
    chance
}
