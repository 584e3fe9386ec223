//! Analyses one instance: pools each cell's runs, and scores them against the reference front that
//! the cells of one α share.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::attainment::attainment;
use super::results::Checkpoint;
use super::{
    CellResult, Comparison, InstanceResult, Member, Pairing, RunResult, compare, coverage,
};
use crate::error::Result;
use crate::grey::{Alpha, Amount};
use crate::indicator::{HYPERVOLUME, Reference, Scores};
use crate::pareto::{Points, non_dominated};
use crate::problem::{Evaluation, Problem};
use crate::rank::pool;
use crate::solver::Outcome;
use crate::study::Study;
use crate::study::runs::{Cell, Record, Run};

/// What 1 is among exact, doubled midpoints.
pub const UNIT: f64 = 2.0 * Amount::ONE.units() as f64;

impl<'a> InstanceResult<'a> {
    /// `runs` are all those of one instance, as planned, and `records` has one for each.
    pub fn new(
        study: &Study,
        runs: &'a [Run<'a>],
        records: &[Record],
        is_detailed: bool,
    ) -> Result<Self> {
        let pairing = Pairing::of(study);
        let mut groups: BTreeMap<Alpha, Vec<CellRuns>> = BTreeMap::new();
        let mut rest = records;
        for (position, runs) in runs.chunk_by(|_, next| next.number > 1).enumerate() {
            let records;
            (records, rest) = rest.split_at(runs.len());
            let cell = CellRuns {
                position,
                runs,
                records,
            };
            groups.entry(runs[0].cell.alpha).or_default().push(cell);
        }
        let (results, comparisons): (Vec<Vec<CellResult>>, Vec<Comparison>) = groups
            .into_par_iter()
            .map(|(alpha, cells)| analyse_group(alpha, cells, pairing, is_detailed))
            .unzip();

        let positions = comparisons.iter().flat_map(|comparison| &comparison.cells);
        let in_order: BTreeMap<_, _> = positions.zip(results.into_iter().flatten()).collect();
        let mut cells: Vec<CellResult> = in_order.into_values().collect();

        let instance = runs[0].cell.instance;
        let fronts: Vec<&[Member]> = cells.iter().map(|cell| &cell.front[..]).collect();
        let benefits = pool::benefits(&fronts, &instance.weights);
        for (cell, benefit) in cells.iter_mut().zip(benefits) {
            cell.benefit = benefit;
        }
        let mut result = Self {
            instance,
            is_detailed,
            is_listed: is_detailed || !study.style.compact || study.instances.len() == 1,
            cells,
            comparisons,
            coverages: Vec::new(),
        };
        result.coverages = coverage::between(&result, pairing)?;
        Ok(result)
    }
}

/// The runs of the cell at `position` among the instance's.
struct CellRuns<'a, 'r> {
    position: usize,
    runs: &'a [Run<'a>],
    records: &'r [Record],
}

struct Pooled<'a, 'r> {
    cell: Cell<'a>,
    source: CellRuns<'a, 'r>,
    /// Each run's front, as doubled midpoints.
    fronts: Vec<Points<i128>>,
    /// The front of their union.
    front: Vec<Evaluation>,
    is_proven: bool,
}

/// The cells of one α.
fn analyse_group<'a>(
    alpha: Alpha,
    cells: Vec<CellRuns<'a, '_>>,
    pairing: Pairing,
    is_detailed: bool,
) -> (Vec<CellResult<'a>>, Comparison) {
    let positions: Vec<usize> = cells.iter().map(|cell| cell.position).collect();
    let cells: Vec<Pooled> = cells.into_par_iter().map(Pooled::new).collect();
    let is_reference_proven = cells.iter().any(|cell| cell.is_proven);
    let front = reference_front(&cells, is_reference_proven);
    let largest = cells.iter().map(Pooled::largest_front).max().unwrap_or(0);
    let reference = Reference::new(&front, UNIT, largest);

    let score = |cell: Pooled<'a, '_>| cell.score(reference.as_ref(), is_detailed);
    let results: Vec<CellResult> = cells.into_par_iter().map(score).collect();
    let comparison = Comparison {
        alpha,
        reference_points: front.len(),
        is_reference_proven,
        is_estimate: reference.as_ref().is_some_and(Reference::is_estimate),
        tests: compare::within(&positions, &results, pairing),
        cells: positions,
    };
    (results, comparison)
}

/// The proven front if there is one, else the non-dominated union of all runs.
fn reference_front(cells: &[Pooled], is_proven: bool) -> Points<i128> {
    let mut points: Vec<&[i128]> = Vec::new();
    for cell in cells.iter().filter(|cell| cell.is_proven == is_proven) {
        points.extend(cell.fronts.iter().flat_map(Points::iter));
    }
    points.sort_unstable();
    points.dedup();
    let objectives = cells[0].problem().objectives.len();
    let points = Points::from_rows(objectives, points.into_iter().map(<[i128]>::to_vec));
    points.select(&non_dominated(&points))
}

impl<'a, 'r> Pooled<'a, 'r> {
    fn new(source: CellRuns<'a, 'r>) -> Self {
        let cell = source.runs[0].cell;
        let problem = &cell.instance.problem;
        let evaluated: Vec<Vec<Evaluation>> = (source.records.par_iter())
            .map(|record| pool::evaluate(problem, &record.outcome.front))
            .collect();
        let fronts = evaluated
            .iter()
            .map(|front| pool::midpoints(problem, front))
            .collect();
        let union = evaluated.into_iter().flatten().collect();
        Self {
            cell,
            fronts,
            front: pool::front(problem, union, cell.variant.algorithm.worst_case()),
            is_proven: source.records.iter().any(|record| record.outcome.proven),
            source,
        }
    }

    fn problem(&self) -> &'a Problem {
        &self.cell.instance.problem
    }

    fn largest_front(&self) -> usize {
        self.fronts
            .iter()
            .map(Points::len)
            .fold(self.front.len(), usize::max)
    }

    fn score(self, reference: Option<&Reference>, is_detailed: bool) -> CellResult<'a> {
        let problem = self.problem();
        let runs: Vec<RunResult> = (0..self.fronts.len())
            .into_par_iter()
            .map(|run| self.score_run(run, reference, is_detailed))
            .collect();
        let finished: Vec<&Points<i128>> = (self.fronts.iter().zip(&runs))
            .filter(|(_, run)| run.failure.is_none())
            .map(|(front, _)| front)
            .collect();
        let scores = match &runs[..] {
            [only] => only.scores,
            _ if finished.is_empty() => None,
            _ => {
                reference.map(|reference| reference.scores(&pool::midpoints(problem, &self.front)))
            }
        };
        let has_attainment = is_detailed && problem.objectives.len() == 2 && finished.len() > 1;
        let gaps = self
            .source
            .records
            .iter()
            .filter_map(|record| record.outcome.gap);

        let mut front = pool::members(problem, self.front, &self.cell.instance.weights);
        front.sort_by(|a, b| b.standing.closeness.total_cmp(&a.standing.closeness));
        CellResult {
            cell: self.cell,
            proven: self.is_proven,
            gap: gaps.reduce(f64::min).filter(|_| !self.is_proven),
            scores,
            attainment: has_attainment.then(|| attainment(&finished)),
            front,
            runs,
            benefit: None,
            statistics: Default::default(),
        }
    }

    fn score_run(
        &self,
        run: usize,
        reference: Option<&Reference>,
        is_detailed: bool,
    ) -> RunResult<'a> {
        let record = &self.source.records[run];
        let front = &self.fronts[run];
        let reference = reference.filter(|_| record.failure.is_none());
        let scores = reference.map(|reference| reference.scores(front));
        let convergence = match (reference, scores) {
            (Some(reference), Some(scores)) if is_detailed => {
                convergence(&record.outcome, front.dimension(), reference, scores)
            }
            _ => Vec::new(),
        };
        let mut extremes = Vec::new();
        for (position, objective) in self.problem().objectives.iter().enumerate() {
            let best = front.column(position).max();
            let gain = best.map_or(f64::NEG_INFINITY, |best| best as f64 / UNIT);
            extremes.push(objective.sense.gain(gain));
        }
        RunResult {
            run: &self.source.runs[run],
            failure: record.failure.clone(),
            evaluations: record.outcome.evaluations,
            points: front.len(),
            proven: record.outcome.proven,
            seconds: record.seconds,
            timed_out: record.outcome.ending.is_interruption(),
            scores,
            extremes,
            convergence,
        }
    }
}

/// A checkpoint for each snapshot of the trace, and one for the end. Nothing without a trace.
fn convergence(
    outcome: &Outcome,
    objectives: usize,
    reference: &Reference,
    final_scores: Scores,
) -> Vec<Checkpoint> {
    let mut checkpoints = Vec::new();
    for snapshot in &outcome.trace {
        let doubled = snapshot.midpoints.iter().map(|midpoint| midpoint * UNIT);
        let front = Points::new(objectives, doubled.collect());
        checkpoints.push(Checkpoint {
            evaluations: snapshot.evaluations,
            hypervolume_ratio: reference.rough_volume_ratio(&front),
        });
    }
    if !checkpoints.is_empty() {
        checkpoints.push(Checkpoint {
            evaluations: outcome.evaluations,
            hypervolume_ratio: final_scores[HYPERVOLUME],
        });
    }
    checkpoints
}
