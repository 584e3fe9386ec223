//! The quality of the runs on one instance: indicators, their figures and their tests.

use serde::Serialize;

use super::{MOST_OF_A_KIND, effort};
use crate::grey::Alpha;
use crate::indicator::{FOUND_SHARE, HYPERVOLUME, INDICATORS};
use crate::report::document::Rows;
use crate::report::figures::{self, Figure, thinned};
use crate::study::Study;
use crate::study::analysis::{CellResult, Comparison, InstanceResult, Pair};

/// Each takes only a clause of one sentence.
const MOST_REFERENCES: usize = 2 * MOST_OF_A_KIND;

#[derive(Serialize)]
pub struct Quality<'a> {
    references: Vec<Reference>,
    has_estimates: bool,
    indicators: [&'static str; INDICATORS.len()],
    has_timings: bool,
    results: Rows<CellQuality<'a>>,
    distributions: Option<Figure>,
    convergence: Option<Figure>,
    attainment: Option<Figure>,
    tests: Rows<Test<'a>>,
}

/// The front that the runs at one α are measured against.
#[derive(Serialize)]
struct Reference {
    alpha: Alpha,
    is_proven: bool,
    size: usize,
}

#[derive(Serialize)]
struct CellQuality<'a> {
    variant: &'a str,
    alpha: Alpha,
    /// One for each indicator.
    medians: [Median; INDICATORS.len()],
    /// These three are about the pooled front.
    size: usize,
    is_proven: bool,
    found: Option<f64>,
    evaluations: Option<u64>,
    seconds: Option<f64>,
}

#[derive(Serialize)]
struct Median {
    value: Option<f64>,
    is_estimate: bool,
    /// The bootstrap interval, which is shown for hypervolume alone.
    interval: Option<(f64, f64)>,
}

/// Mann-Whitney's test of two variants' hypervolumes.
#[derive(Serialize)]
struct Test<'a> {
    variant: &'a str,
    rival: &'a str,
    alpha: Alpha,
    winner: Option<&'a str>,
    /// Why there is no test.
    remark: Option<&'static str>,
    /// The variant's, against the rival's; see [`effort::ratio`].
    effort: Option<f64>,
    a12: Option<f64>,
    p: Option<f64>,
    kruskal_wallis: Option<f64>,
}

impl<'a> Quality<'a> {
    pub fn new(study: &Study, result: &InstanceResult<'a>) -> Self {
        let comparisons = &result.comparisons;
        let mut results = Rows::default();
        let mut tests = Rows::default();
        let mut with_proof = Rows::default();
        for comparison in comparisons {
            for &cell in &comparison.cells {
                results.push(CellQuality::new(&result.cells[cell], comparison));
            }
            for pair in &comparison.tests[HYPERVOLUME].pairs {
                // Rows that only say that a proven front needs no test would bury the others.
                let is_proof = |cell: &CellResult| cell.proven && cell.is_deterministic();
                let has_proof =
                    is_proof(&result.cells[pair.first]) || is_proof(&result.cells[pair.second]);
                let rows = if has_proof {
                    &mut with_proof
                } else {
                    &mut tests
                };
                rows.push(Test::new(result, comparison, pair));
            }
        }
        if tests.shown.is_empty() {
            tests = with_proof;
        }
        let references = thinned(comparisons, MOST_REFERENCES).map(|comparison| Reference {
            alpha: comparison.alpha,
            is_proven: comparison.is_reference_proven,
            size: comparison.reference_points,
        });
        Self {
            references: references.collect(),
            has_estimates: comparisons.iter().any(|comparison| comparison.is_estimate),
            indicators: INDICATORS.map(|indicator| indicator.title),
            has_timings: study.style.timings,
            results,
            distributions: figures::distributions(result),
            convergence: figures::convergence(result),
            attainment: figures::attainment(result),
            tests,
        }
    }
}

impl<'a> CellQuality<'a> {
    fn new(cell: &CellResult<'a>, comparison: &Comparison) -> Self {
        let statistics = &cell.statistics;
        let median = |indicator: usize| Median {
            value: statistics.indicators[indicator].map(|spread| spread.median),
            is_estimate: indicator == HYPERVOLUME && comparison.is_estimate,
            interval: statistics.intervals[indicator].filter(|_| indicator == HYPERVOLUME),
        };
        Self {
            variant: cell.name(),
            alpha: cell.cell.alpha,
            medians: std::array::from_fn(median),
            size: cell.front.len(),
            is_proven: cell.proven,
            found: cell.scores.map(|scores| scores[FOUND_SHARE]),
            evaluations: cell.effort().map(effort::rounded),
            seconds: statistics.seconds.map(|spread| spread.median),
        }
    }
}

impl<'a> Test<'a> {
    fn new(result: &InstanceResult<'a>, comparison: &Comparison, pair: &Pair) -> Self {
        let variant = &result.cells[pair.first];
        let rival = &result.cells[pair.second];
        Self {
            variant: variant.name(),
            rival: rival.name(),
            alpha: comparison.alpha,
            winner: pair.higher().map(|cell| result.cells[cell].name()),
            effort: effort::ratio(variant.effort(), rival.effort()),
            remark: pair.remark,
            a12: pair.effect,
            p: pair.p_holm,
            kruskal_wallis: comparison.tests[HYPERVOLUME].overall,
        }
    }
}
