//! Statistical tests between the variants across instances, as Demšar (2006) advises.

use std::collections::BTreeSet;

use super::compare::{Test, Tests};
use super::{InstanceResult, Pairing};
use crate::grey::Alpha;
use crate::indicator::INDICATORS;
use crate::study::stats;
use crate::study::{Study, Variant};

/// Differences of medians are rounded to ten decimals, so that equal ones tie.
const DIFFERENCE_PRECISION: f64 = 1e10;

/// The variants at one α on one indicator, each instance counting once, by its median.
pub struct Across<'a> {
    pub alpha: Alpha,
    pub indicator: usize,
    pub variants: Vec<&'a Variant>,
    /// For each instance on which all of them have a value: each variant's median.
    pub medians: Vec<Vec<f64>>,
    /// The best ranks 1.
    pub mean_ranks: Vec<f64>,
    pub tests: Tests,
}

/// By α, then indicator.
pub fn compare<'a>(study: &'a Study, instances: &[InstanceResult<'a>]) -> Vec<Across<'a>> {
    let alphas: BTreeSet<&Alpha> = study
        .variants
        .iter()
        .flat_map(|variant| &variant.alphas)
        .collect();
    let instances = Vec::from_iter(instances);
    let pairing = Pairing::of(study);
    let mut comparisons = Vec::new();
    for &alpha in alphas {
        for indicator in 0..INDICATORS.len() {
            let across = Across::new(&instances, alpha, indicator, pairing);
            comparisons.extend(across.filter(Across::has_comparison));
        }
    }
    comparisons
}

impl<'a> Across<'a> {
    /// `None` where no instance has a value of every variant.
    pub fn new(
        instances: &[&InstanceResult<'a>],
        alpha: Alpha,
        indicator: usize,
        pairing: Pairing,
    ) -> Option<Self> {
        let cells = instances.first()?.cells_at(alpha);
        let variants: Vec<&Variant> = cells.map(|cell| cell.cell.variant).collect();
        let medians: Vec<Vec<f64>> = instances
            .iter()
            .filter_map(|result| medians(result, alpha, indicator))
            .collect();
        if variants.is_empty() || medians.is_empty() {
            return None;
        }

        // Friedman's test ranks the lowest first.
        let mut losses = medians.clone();
        if INDICATORS[indicator].higher_is_better {
            losses
                .iter_mut()
                .flatten()
                .for_each(|median| *median = -*median);
        }
        let (mean_ranks, friedman) = stats::friedman(&losses);
        let contestants = Vec::from_iter(0..variants.len());
        let pairs = pairing.pairs(variants.len(), best(&variants, &mean_ranks));
        let tests = Tests::new(&contestants, &pairs, friedman, |a, b| {
            signed_rank_test(&medians, a, b)
        });
        Some(Self {
            alpha,
            indicator,
            variants,
            medians,
            mean_ranks,
            tests,
        })
    }

    fn has_comparison(&self) -> bool {
        self.variants.len() > 1 && self.medians.len() > 1
    }

    /// The positions of the variants, best first.
    pub fn by_mean_rank(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.variants.len()).collect();
        order.sort_by(|&a, &b| self.mean_ranks[a].total_cmp(&self.mean_ranks[b]));
        order
    }

    /// A variant's median on each instance.
    pub fn medians_of(&self, variant: usize) -> Vec<f64> {
        let instances = self.medians.iter();
        instances.map(|medians| medians[variant]).collect()
    }

    /// The median of a variant's medians.
    pub fn typical(&self, variant: usize) -> Option<f64> {
        stats::median(&self.medians_of(variant))
    }
}

/// The variant with the best mean rank, of those that are no exact search.
fn best(variants: &[&Variant], mean_ranks: &[f64]) -> usize {
    (0..variants.len())
        .filter(|&variant| !variants[variant].algorithm.is_deterministic())
        .min_by(|&a, &b| mean_ranks[a].total_cmp(&mean_ranks[b]))
        .unwrap_or(0)
}

/// Of each cell at `alpha`, if all have one.
fn medians(result: &InstanceResult, alpha: Alpha, indicator: usize) -> Option<Vec<f64>> {
    result
        .cells_at(alpha)
        .map(|cell| stats::median(&cell.sample(indicator)))
        .collect()
}

fn signed_rank_test(medians: &[Vec<f64>], a: usize, b: usize) -> Test {
    let difference = |instance: &Vec<f64>| {
        // Two infinite medians tie, though their difference is not a number.
        if instance[a] == instance[b] {
            return 0.0;
        }
        ((instance[a] - instance[b]) * DIFFERENCE_PRECISION).round()
    };
    let differences: Vec<f64> = medians.iter().map(difference).collect();
    Test {
        p_value: stats::signed_rank(&differences),
        effect: stats::a12(&differences, &[0.0]),
        is_first_higher: stats::leans_positive(&differences),
        shortage: (medians.len() < stats::FEWEST).then_some("too few instances"),
    }
}
