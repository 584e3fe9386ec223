//! The statistics of each cell: over its front, over its runs, and at each checkpoint.

use polars::prelude::*;

use super::spread::{Spread, Spreads};
use crate::indicator::INDICATORS;
use crate::solver::Engine;
use crate::study::analysis::results::Checkpoint;
use crate::study::analysis::{CellResult, Member, RunResult};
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
    /// Of each objective's best midpoint. It is empty where no run finished.
    pub extremes: Vec<Option<Spread>>,
    pub indicators: [Option<Spread>; INDICATORS.len()],
    /// The bootstrap interval of each indicator's median.
    pub intervals: [Option<(f64, f64)>; INDICATORS.len()],
    /// At each checkpoint: the median evaluations, and the hypervolume ratio.
    pub convergence: Vec<(f64, Spread)>,
}

/// Fills in each cell's statistics.
pub fn summarise(cells: &mut [&mut CellResult]) -> crate::error::Result<()> {
    summarise_fronts(cells).map_err(super::failure)?;
    summarise_runs(cells).map_err(super::failure)?;
    summarise_checkpoints(cells).map_err(super::failure)?;
    for cell in cells {
        for indicator in 0..INDICATORS.len() {
            cell.statistics.intervals[indicator] = median_interval(&cell.sample(indicator));
        }
    }
    Ok(())
}

/// The rows of a frame, each with the position of its cell.
struct Rows<T> {
    cells: Vec<u32>,
    items: Vec<T>,
}

impl<T> Rows<T> {
    fn new<I: IntoIterator<Item = T>>(by_cell: impl Iterator<Item = I>) -> Self {
        let mut cells = Vec::new();
        let mut items = Vec::new();
        for (of_cell, cell) in by_cell.zip(0..) {
            items.extend(of_cell);
            cells.resize(items.len(), cell);
        }
        Self { cells, items }
    }

    fn cell_column(&self) -> Column {
        Column::new("cell".into(), &self.cells)
    }

    /// `None` is null, which quantiles skip. An infinite value counts, as the worst.
    fn measure<V: Into<Option<f64>>>(&self, name: &str, measure: impl Fn(&T) -> V) -> Column {
        let value = |item: &T| measure(item).into();
        Column::new(name.into(), Vec::from_iter(self.items.iter().map(value)))
    }
}

fn summarise_fronts(cells: &mut [&mut CellResult]) -> PolarsResult<()> {
    let rows: Rows<&Member> = Rows::new(cells.iter().map(|cell| &cell.front));
    let portfolios = DataFrame::new_infer_height(vec![
        rows.cell_column(),
        rows.measure("cardinality", |member| {
            member.evaluation.portfolio.cardinality() as f64
        }),
        rows.measure("support", |member| member.support),
        rows.measure("paretian_degree", |member| member.standing.paretian_degree),
    ])?;

    let spreads = Spreads::by(&portfolios, &["cell"])?;
    let cardinality = spreads.of("cardinality")?;
    let support = spreads.of("support")?;
    let paretian_degree = spreads.of("paretian_degree")?;
    for (group, cell) in spreads.keys("cell")?.into_iter().enumerate() {
        let statistics = &mut cells[cell].statistics;
        statistics.cardinality = cardinality[group];
        statistics.support = support[group];
        statistics.paretian_degree = paretian_degree[group];
    }
    Ok(())
}

fn summarise_runs(cells: &mut [&mut CellResult]) -> PolarsResult<()> {
    let objectives = cells
        .iter()
        .map(|cell| cell.problem().objectives.len())
        .max();
    let extremes: Vec<String> = (0..objectives.unwrap_or(0))
        .map(|at| format!("best_{at}"))
        .collect();

    let rows: Rows<&RunResult> = Rows::new(cells.iter().map(|cell| cell.finished_runs()));
    let mut columns = vec![
        rows.cell_column(),
        rows.measure("points", |run| run.points as f64),
        rows.measure("evaluations", |run| counted_evaluations(run)),
        rows.measure("seconds", |run| run.seconds),
    ];
    for (position, indicator) in INDICATORS.iter().enumerate() {
        columns.push(rows.measure(indicator.column, |run| Some(run.scores?[position])));
    }
    for (objective, name) in extremes.iter().enumerate() {
        columns.push(rows.measure(name, |run| run.extremes.get(objective).copied()));
    }
    let runs = DataFrame::new_infer_height(columns)?;

    let spreads = Spreads::by(&runs, &["cell"])?;
    let keys = spreads.keys("cell")?;
    let mut fill = |measure: &str, set: &dyn Fn(&mut Statistics, Option<Spread>)| {
        for (&cell, spread) in keys.iter().zip(spreads.of(measure)?) {
            set(&mut cells[cell].statistics, spread);
        }
        PolarsResult::Ok(())
    };
    fill("points", &|statistics, spread| statistics.points = spread)?;
    fill("evaluations", &|statistics, spread| {
        statistics.evaluations = spread
    })?;
    fill("seconds", &|statistics, spread| statistics.seconds = spread)?;
    for (position, indicator) in INDICATORS.iter().enumerate() {
        fill(indicator.column, &|statistics, spread| {
            statistics.indicators[position] = spread
        })?;
    }
    for name in &extremes {
        fill(name, &|statistics, spread| statistics.extremes.push(spread))?;
    }
    Ok(())
}

/// Of a user's program, only the portfolios that it printed are counted, and not its search.
fn counted_evaluations(result: &RunResult) -> Option<f64> {
    match result.run.cell.variant.algorithm.engine() {
        Engine::BuiltIn(_) => Some(result.evaluations as f64),
        Engine::Program(_) => None,
    }
}

fn summarise_checkpoints(cells: &mut [&mut CellResult]) -> PolarsResult<()> {
    let rows = Rows::new(cells.iter().map(|cell| aligned_checkpoints(cell)));
    let numbers: Vec<u32> = rows.items.iter().map(|&(number, _)| number).collect();
    let checkpoints = DataFrame::new_infer_height(vec![
        rows.cell_column(),
        Column::new("checkpoint".into(), numbers),
        rows.measure("evaluations", |(_, checkpoint)| {
            checkpoint.evaluations as f64
        }),
        rows.measure("hypervolume_ratio", |(_, checkpoint)| {
            checkpoint.hypervolume_ratio
        }),
    ])?;

    let spreads = Spreads::by(&checkpoints, &["cell", "checkpoint"])?;
    let evaluations = spreads.of("evaluations")?;
    let ratios = spreads.of("hypervolume_ratio")?;
    for (group, cell) in spreads.keys("cell")?.into_iter().enumerate() {
        if let (Some(evaluations), Some(ratio)) = (evaluations[group], ratios[group]) {
            cells[cell]
                .statistics
                .convergence
                .push((evaluations.median, ratio));
        }
    }
    Ok(())
}

/// Each run's checkpoints with their numbers. Traces may differ in length, so each is cut to the
/// shortest, but still ends with its final front.
fn aligned_checkpoints(cell: &CellResult) -> Vec<(u32, Checkpoint)> {
    let shortest = cell.finished_runs().map(|run| run.convergence.len()).min();
    let mut aligned = Vec::new();
    if let Some(shortest @ 1..) = shortest {
        for run in cell.finished_runs() {
            let kept = run.convergence[..shortest - 1]
                .iter()
                .chain(run.convergence.last());
            aligned.extend((0..).zip(kept.copied()));
        }
    }
    aligned
}
