//! Statistical tests between the variants on one instance.

use super::{CellResult, Pairing, pair_count};
use crate::grey::Alpha;
use crate::indicator::{HYPERVOLUME, INDICATORS};
use crate::study::stats::{self, SIGNIFICANCE};

/// The variants at one α of one instance.
pub struct Comparison {
    pub alpha: Alpha,
    pub cells: Vec<usize>,
    pub reference_points: usize,
    pub is_reference_proven: bool,
    /// Whether hypervolume is a seeded estimate.
    pub is_estimate: bool,
    pub tests: [Tests; INDICATORS.len()],
}

/// The tests on one indicator. The pairs are one family for Holm's adjustment.
pub struct Tests {
    /// Kruskal-Wallis on one instance; Friedman across instances.
    pub overall: Option<f64>,
    /// Sorted by the first, then the second.
    pub pairs: Vec<Pair>,
}

pub struct Pair {
    pub first: usize,
    pub second: usize,
    pub p_value: Option<f64>,
    pub p_holm: Option<f64>,
    /// On one instance: A12. Across instances: the share on which the first has the higher value.
    pub effect: Option<f64>,
    /// The side to which the test's statistic leans.
    pub is_first_higher: bool,
    /// Why there is no p-value.
    pub remark: Option<&'static str>,
}

/// One test between two contestants, before Holm's adjustment.
pub struct Test {
    pub p_value: Option<f64>,
    pub effect: Option<f64>,
    pub is_first_higher: bool,
    /// Why the samples are too small, if they are.
    pub shortage: Option<&'static str>,
}

impl Pair {
    /// The one whose values are significantly higher.
    pub fn higher(&self) -> Option<usize> {
        let is_significant = self.p_holm.is_some_and(|p| p < SIGNIFICANCE);
        let higher = if self.is_first_higher {
            self.first
        } else {
            self.second
        };
        is_significant.then_some(higher)
    }
}

impl Tests {
    /// `pairs` and `test` name two of `contestants` by their positions in it.
    pub fn new(
        contestants: &[usize],
        pairs: &[[usize; 2]],
        overall: Option<f64>,
        test: impl Fn(usize, usize) -> Test,
    ) -> Self {
        // The best is picked from the results, so the pairs that are left out still count.
        let left_out = pair_count(contestants.len()) - pairs.len();
        let tested = |&[a, b]: &[usize; 2]| {
            let test = test(a, b);
            let remark = test.shortage.unwrap_or("all values are equal");
            Pair {
                first: contestants[a],
                second: contestants[b],
                p_value: test.p_value,
                p_holm: None,
                effect: test.effect,
                is_first_higher: test.is_first_higher,
                remark: test.p_value.is_none().then_some(remark),
            }
        };
        let mut pairs: Vec<Pair> = pairs.iter().map(tested).collect();
        let p_values: Vec<Option<f64>> = pairs.iter().map(|pair| pair.p_value).collect();
        for (pair, p_holm) in pairs.iter_mut().zip(stats::holm(&p_values, left_out)) {
            pair.p_holm = p_holm;
        }
        Self { overall, pairs }
    }

    pub fn between(&self, a: usize, b: usize) -> Option<&Pair> {
        let wanted = (a.min(b), a.max(b));
        let position = (self.pairs).binary_search_by_key(&wanted, |pair| (pair.first, pair.second));
        Some(&self.pairs[position.ok()?])
    }

    /// Whether a test shows the values of `own` to be higher than those of `other`.
    pub fn shows_higher(&self, own: usize, other: usize) -> bool {
        self.between(own, other).and_then(Pair::higher) == Some(own)
    }
}

/// A run that found nothing counts as the worst; a failed run is left out.
pub fn within(
    positions: &[usize],
    cells: &[CellResult],
    pairing: Pairing,
) -> [Tests; INDICATORS.len()] {
    let pairs = pairing.pairs(cells.len(), best(cells));
    std::array::from_fn(|indicator| on_indicator(positions, cells, &pairs, indicator))
}

/// The first cell with the highest median hypervolume, of those that have runs to test.
fn best(cells: &[CellResult]) -> usize {
    let mut best = 0;
    let mut highest = None;
    for (position, cell) in cells.iter().enumerate() {
        let median = stats::median(&cell.sample(HYPERVOLUME));
        if median > highest && !cell.is_deterministic() {
            best = position;
            highest = median;
        }
    }
    best
}

fn on_indicator(
    positions: &[usize],
    cells: &[CellResult],
    pairs: &[[usize; 2]],
    indicator: usize,
) -> Tests {
    let samples: Vec<Vec<f64>> = cells.iter().map(|cell| cell.sample(indicator)).collect();
    let mut testable = samples.clone();
    testable.retain(|sample| sample.len() >= stats::FEWEST);

    Tests::new(
        positions,
        pairs,
        stats::kruskal_wallis(&testable),
        |a, b| {
            let shortage = if cells[a].is_deterministic() || cells[b].is_deterministic() {
                Some("a deterministic variant has one value")
            } else if samples[a].len().min(samples[b].len()) < stats::FEWEST {
                Some("too few runs")
            } else {
                None
            };
            let a12 = stats::a12(&samples[a], &samples[b]);
            Test {
                p_value: stats::mann_whitney(&samples[a], &samples[b]),
                effect: a12,
                is_first_higher: a12 > Some(0.5),
                shortage,
            }
        },
    )
}
