//! Rank statistics. Each test gives what SciPy's gives at its defaults, two-sided.
//!
//! A p-value is `None` where it would mean nothing: too few values, or all of them equal.

mod independent;
mod median;
mod paired;
mod ranking;

use statrs::distribution::{ChiSquared, ContinuousCDF, Normal};

pub use self::independent::{a12, kruskal_wallis, mann_whitney};
pub use self::median::{median, median_interval};
pub use self::paired::{
    can_be_significant, critical_difference, friedman, leans_positive, signed_rank,
};

/// The smallest sample that is tested. With three values a side, no exact two-sided test can reach
/// [`SIGNIFICANCE`].
pub const FEWEST: usize = 4;

/// A p-value below this counts as a difference.
pub const SIGNIFICANCE: f64 = 0.05;

/// Holm's step-down adjustment (Holm 1979), over `m` tests: those that were made, and `left_out`
/// more that count as if their p-value were 1.
///
/// In rising order, the i-th p-value becomes `min(1, max over j ≤ i of (m − j + 1)·pⱼ)`.
pub fn holm(p_values: &[Option<f64>], left_out: usize) -> Vec<Option<f64>> {
    let mut adjusted = p_values.to_vec();
    let mut rising: Vec<&mut f64> = adjusted.iter_mut().flatten().collect();
    rising.sort_by(|a, b| a.total_cmp(b));
    let tests = rising.len() + left_out;
    let mut highest = 0.0_f64;
    for (smaller, p_value) in rising.into_iter().enumerate() {
        highest = highest.max(*p_value * (tests - smaller) as f64);
        *p_value = highest.min(1.0);
    }
    adjusted
}

/// The two-sided p-value of a symmetric statistic, from the chance of its smaller tail.
fn two_sided(tail: f64) -> f64 {
    (2.0 * tail).min(1.0)
}

/// `P(Z ≥ z)` for a standard normal Z.
fn normal_tail(z: f64) -> f64 {
    Normal::standard().sf(z)
}

/// `P(X ≥ statistic)` for a chi-squared X with `groups − 1` degrees of freedom.
fn chi_squared_tail(statistic: f64, groups: usize) -> Option<f64> {
    let distribution = ChiSquared::new(groups as f64 - 1.0).ok()?;
    Some(distribution.sf(statistic.max(0.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, serde::Deserialize)]
    struct Case {
        test: String,
        samples: Vec<Vec<f64>>,
        expected: Option<f64>,
    }

    fn compute(Case { test, samples, .. }: &Case) -> Option<f64> {
        match test.as_str() {
            "mann_whitney" => mann_whitney(&samples[0], &samples[1]),
            "a12" => a12(&samples[0], &samples[1]),
            "kruskal_wallis" => kruskal_wallis(samples),
            "signed_rank" => signed_rank(&samples[0]),
            "friedman" => friedman(samples).1,
            "critical_difference" => {
                let algorithms = samples[0][0] as usize;
                let instances = samples[0][1] as usize;
                Some(critical_difference(algorithms, instances))
            }
            other => panic!("there is no test `{other}`"),
        }
    }

    #[test]
    fn tests_agree_with_scipy() {
        let json = std::fs::read_to_string("tests/fixtures/oracles/scipy.json").unwrap();
        let cases: Vec<Case> = serde_json::from_str(&json).unwrap();
        assert!(cases.len() > 100);
        for case in cases {
            let found = compute(&case);
            let agrees = match (found, case.expected) {
                (Some(found), Some(expected)) => (found - expected).abs() <= 1e-7 * expected,
                _ => found == case.expected,
            };
            assert!(agrees, "{found:?} for {case:?}");
        }
    }

    #[test]
    fn holm_multiplies_down_the_order_and_never_falls() {
        assert_eq!(
            holm(&[Some(0.25), None, Some(0.0625), Some(0.1875)], 0),
            [Some(0.375), None, Some(0.1875), Some(0.375)]
        );
        assert_eq!(
            holm(&[Some(0.125), Some(0.0625)], 3),
            [Some(0.5), Some(0.3125)]
        );
    }
}
