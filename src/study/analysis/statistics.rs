//! The statistics of each cell: over its front, over its runs, and at each checkpoint.

use super::results::Checkpoint;
use super::spread::{Samples, Spread, Spreads};
use super::{CellResult, Member, RunResult};
use crate::error::Result;
use crate::indicator::INDICATORS;
use crate::solver::Engine;
use crate::study::stats::median_interval;

/// A spread is `None` where there was nothing to measure.
#[derive(Default)]
pub struct Statistics {
    /// Over the pooled front.
    pub cardinality: Option<Spread>,
    pub support: Option<Spread>,
    pub paretian_degree: Option<Spread>,
    /// Over the runs.
    pub points: Option<Spread>,
    pub evaluations: Option<Spread>,
    pub seconds: Option<Spread>,
    pub indicators: [Option<Spread>; INDICATORS.len()],
    /// Of each objective's best midpoint.
    pub extremes: Vec<Option<Spread>>,
    /// The bootstrap interval of each indicator's median.
    pub intervals: [Option<(f64, f64)>; INDICATORS.len()],
    /// At each checkpoint: the median evaluations, and the hypervolume ratio.
    pub convergence: Vec<(f64, Spread)>,
}

/// Fills in each cell's statistics. `aggregate` finds the spreads of all groups at once.
pub fn summarise(
    cells: &mut [&mut CellResult],
    aggregate: impl Fn(&[Samples]) -> Result<Vec<Spreads>>,
) -> Result<()> {
    let by_cell = |samples: fn(&CellResult) -> Samples| {
        aggregate(&Vec::from_iter(cells.iter().map(|cell| samples(cell))))
    };
    let fronts = by_cell(over_front)?;
    let runs = by_cell(over_runs)?;
    let checkpoints = Vec::from_iter(cells.iter().flat_map(|cell| at_checkpoints(cell)));
    let mut checkpoints = aggregate(&checkpoints)?.into_iter();

    for ((cell, front), runs) in cells.iter_mut().zip(fronts).zip(runs) {
        let mut spreads = front.into_iter().chain(runs);
        let mut next = || spreads.next().flatten();
        let own_checkpoints = checkpoints.by_ref().take(checkpoint_count(cell));
        cell.statistics = Statistics {
            cardinality: next(),
            support: next(),
            paretian_degree: next(),
            points: next(),
            evaluations: next(),
            seconds: next(),
            indicators: std::array::from_fn(|_| next()),
            extremes: spreads.collect(),
            intervals: std::array::from_fn(|indicator| median_interval(&cell.sample(indicator))),
            convergence: own_checkpoints
                .filter_map(|spreads| Some((spreads[0]?.median, spreads[1]?)))
                .collect(),
        };
    }
    Ok(())
}

/// In the order of the fields of [`Statistics`].
fn over_front(cell: &CellResult) -> Samples {
    let sample = |measure: fn(&Member) -> f64| cell.front.iter().map(measure).collect();
    vec![
        sample(|member| member.evaluation.portfolio.cardinality() as f64),
        sample(|member| member.support),
        sample(|member| member.standing.paretian_degree),
    ]
}

/// In the order of the fields of [`Statistics`]. An infinite value counts, as the worst.
fn over_runs(cell: &CellResult) -> Samples {
    let sample = |measure: &dyn Fn(&RunResult) -> Option<f64>| {
        cell.finished_runs().filter_map(measure).collect()
    };
    let mut samples = vec![
        sample(&|run| Some(run.points as f64)),
        sample(&counted_evaluations),
        sample(&|run| Some(run.seconds)),
    ];
    for indicator in 0..INDICATORS.len() {
        samples.push(sample(&|run| Some(run.scores?[indicator])));
    }
    for objective in 0..cell.problem().objectives.len() {
        samples.push(sample(&|run| Some(run.extremes[objective])));
    }
    samples
}

/// Of a user's program, only the portfolios that it printed are counted, and not its search.
fn counted_evaluations(result: &RunResult) -> Option<f64> {
    match result.run.cell.variant.algorithm.engine() {
        Engine::BuiltIn(_) => Some(result.evaluations as f64),
        Engine::Program(_) => None,
    }
}

/// Traces may differ in length, so each is cut to the shortest.
fn checkpoint_count(cell: &CellResult) -> usize {
    let lengths = cell.finished_runs().map(|run| run.convergence.len());
    lengths.min().unwrap_or(0)
}

/// The evaluations and the hypervolume ratio at each. The last is every run's final front.
fn at_checkpoints(cell: &CellResult) -> Vec<Samples> {
    let count = checkpoint_count(cell);
    let samples = |number: usize| {
        let reached = |run: &RunResult| -> Checkpoint {
            let last = run.convergence.len() - 1;
            run.convergence[if number + 1 == count { last } else { number }]
        };
        let points = cell.finished_runs().map(reached);
        let (evaluations, ratios) = points
            .map(|point| (point.evaluations as f64, point.hypervolume_ratio))
            .unzip();
        vec![evaluations, ratios]
    };
    (0..count).map(samples).collect()
}
