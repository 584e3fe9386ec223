//! Tests on independent samples: the runs of several algorithms on one instance.
//!
//! In the formulas, `m` and `n` are the sizes of two samples, `N` is the size of all samples
//! together, and `T` is [`Ranking::ties`].

use super::ranking::{Ranking, tie_term};
use super::{FEWEST, chi_squared_tail, normal_tail, two_sided};

/// SciPy uses the exact distribution of U where the smaller sample has at most this many values.
const LARGEST_EXACT_SAMPLE: usize = 8;

/// U moves in whole steps, and the normal distribution that stands in for it does not.
const CONTINUITY_CORRECTION: f64 = 0.5;

/// `U = R − m(m + 1)/2`, where `R` is the sum of the ranks of the first `m` values. It counts the
/// pairs in which the first sample has the higher value, ties counting half.
fn u_statistic(ranking: &Ranking, m: usize) -> f64 {
    let rank_sum: f64 = ranking.ranks[..m].iter().sum();
    rank_sum - (m * (m + 1)) as f64 / 2.0
}

/// `A12 = U / (m·n)`: the chance that a value of `a` exceeds one of `b`, ties counting half
/// (Vargha and Delaney 2000).
pub fn a12(a: &[f64], b: &[f64]) -> Option<f64> {
    if a.is_empty() || b.is_empty() {
        return None;
    }
    let ranking = Ranking::of(&[a, b].concat());
    Some(u_statistic(&ranking, a.len()) / (a.len() * b.len()) as f64)
}

/// The p-value of the U test (Mann and Whitney 1947).
///
/// It is exact for a small sample without ties. Otherwise U is taken as normal, with the mean
/// `m·n/2` and the variance `m·n/12 · (N + 1 − T / (N(N − 1)))`.
pub fn mann_whitney(a: &[f64], b: &[f64]) -> Option<f64> {
    let smaller = a.len().min(b.len());
    let larger = a.len().max(b.len());
    let ranking = Ranking::of(&[a, b].concat());
    if smaller < FEWEST || ranking.is_all_tied() {
        return None;
    }
    let u = u_statistic(&ranking, a.len());
    let pairs = (smaller * larger) as f64;
    if smaller <= LARGEST_EXACT_SAMPLE && !ranking.has_ties() {
        let lower_u = u.min(pairs - u) as usize;
        return Some(two_sided(exact_lower_tail(smaller, larger, lower_u)));
    }
    let total = (smaller + larger) as f64;
    let variance = pairs / 12.0 * (total + 1.0 - ranking.ties / (total * (total - 1.0)));
    let z = ((u - pairs / 2.0).abs() - CONTINUITY_CORRECTION) / variance.sqrt();
    Some(two_sided(normal_tail(z)))
}

/// `P(U ≤ u)` without ties.
///
/// The orders of two samples that give `U = k` are counted by the coefficient of `qᵏ` in the
/// Gaussian binomial, the product over i = 1..m of `(1 − qⁿ⁺ⁱ) / (1 − qⁱ)`.
fn exact_lower_tail(m: usize, n: usize, u: usize) -> f64 {
    let mut chances = vec![0.0; u + 1];
    chances[0] = 1.0;
    for i in 1..=m {
        // Multiply by 1 − qⁿ⁺ⁱ.
        for k in (n + i..=u).rev() {
            chances[k] -= chances[k - n - i];
        }
        // Divide by 1 − qⁱ.
        for k in i..=u {
            chances[k] += chances[k - i];
        }
        // Divide by the number of all orders, one factor at a time, so that no count grows large.
        for chance in &mut chances {
            *chance *= i as f64 / (n + i) as f64;
        }
    }
    chances.iter().sum()
}

/// The p-value of the H test (Kruskal and Wallis 1952): whether any sample differs from the others.
///
/// With the sizes `nᵢ` and the mean ranks `Rᵢ`, this is taken as chi-squared:
/// `H = 12 · Σ nᵢ(Rᵢ − (N + 1)/2)² / (N(N + 1)) / (1 − T / (N³ − N))`.
pub fn kruskal_wallis(samples: &[Vec<f64>]) -> Option<f64> {
    let ranking = Ranking::of(&samples.concat());
    if samples.iter().any(|sample| sample.len() < FEWEST) || ranking.is_all_tied() {
        return None;
    }
    let total = ranking.ranks.len() as f64;
    let mut ranks = ranking.ranks.iter();
    let mut squares = 0.0;
    for sample in samples {
        let size = sample.len() as f64;
        let rank_sum: f64 = ranks.by_ref().take(sample.len()).sum();
        let deviation = rank_sum / size - (total + 1.0) / 2.0;
        squares += size * deviation * deviation;
    }
    let tie_correction = 1.0 - ranking.ties / tie_term(total);
    let h = 12.0 * squares / (total * (total + 1.0)) / tie_correction;
    chi_squared_tail(h, samples.len())
}
