//! What is known of an instance, of each of its cells, and of each run.

use super::statistics::Statistics;
use super::{Comparison, Coverage, Member};
use crate::grey::{Alpha, Grey};
use crate::indicator::{HYPERVOLUME, Scores};
use crate::pareto::Points;
use crate::problem::Problem;
use crate::rank::pool;
use crate::study::Instance;
use crate::study::runs::{Cell, Run};

/// Scores are written with nine decimals. The tests see what the reader sees.
const WRITTEN_PRECISION: f64 = 1e9;

pub struct InstanceResult<'a> {
    pub instance: &'a Instance,
    /// Whether the report gives it figures and long tables.
    pub is_detailed: bool,
    /// Whether it has rows in the CSV files of portfolios, projects and pairs.
    pub is_listed: bool,
    /// By variant, then α. Everything below names cells by their position here.
    pub cells: Vec<CellResult<'a>>,
    /// One for each α, in rising order.
    pub comparisons: Vec<Comparison>,
    /// Sorted by cell, then rival.
    pub coverages: Vec<Coverage>,
}

pub struct CellResult<'a> {
    pub cell: Cell<'a>,
    pub runs: Vec<RunResult<'a>>,
    /// The pooled front, best closeness first.
    pub front: Vec<Member>,
    pub proven: bool,
    pub gap: Option<f64>,
    /// The indicators of the pooled front.
    pub scores: Option<Scores>,
    /// See [`pool::benefits`].
    pub benefit: Option<f64>,
    pub statistics: Statistics,
    /// For two objectives: the staircases that the best, the median and the worst run attain.
    pub attainment: Option<[Vec<[f64; 2]>; 3]>,
}

pub struct RunResult<'a> {
    pub run: &'a Run<'a>,
    pub failure: Option<String>,
    pub evaluations: u64,
    pub points: usize,
    pub proven: bool,
    pub seconds: f64,
    pub timed_out: bool,
    /// `None` for a failed run, and where no run at all found a portfolio.
    pub scores: Option<Scores>,
    /// Each objective's best midpoint, in its own direction. Without a portfolio it is infinitely
    /// bad.
    pub extremes: Vec<f64>,
    pub convergence: Vec<Checkpoint>,
}

/// How good a run's front was on the way.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub evaluations: u64,
    pub hypervolume_ratio: f64,
}

impl<'a> InstanceResult<'a> {
    /// The position of a cell.
    pub fn find(&self, variant: &str, alpha: Alpha) -> Option<usize> {
        let is_it = |result: &CellResult| result.name() == variant && result.cell.alpha == alpha;
        self.cells.iter().position(is_it)
    }

    /// The variant that the report follows: the first that is no worst case, if there is one.
    pub fn lead(&self) -> &'a str {
        let first = self.cells.iter().find(|cell| !cell.cell.is_worst_case());
        first.unwrap_or(&self.cells[0]).name()
    }

    pub fn comparison_at(&self, alpha: Alpha) -> Option<&Comparison> {
        let position = self
            .comparisons
            .binary_search_by_key(&alpha, |one| one.alpha);
        Some(&self.comparisons[position.ok()?])
    }

    /// In the order of the variants.
    pub fn cells_at(&self, alpha: Alpha) -> impl Iterator<Item = &CellResult<'a>> {
        let positions = self
            .comparison_at(alpha)
            .into_iter()
            .flat_map(|one| &one.cells);
        positions.map(|&cell| &self.cells[cell])
    }

    pub fn proven_at(&self, alpha: Alpha) -> Option<&CellResult<'a>> {
        self.cells_at(alpha).find(|result| result.proven)
    }

    pub fn coverage(&self, cell: usize, rival: usize) -> Option<&Coverage> {
        let pair = |coverage: &Coverage| (coverage.cell, coverage.rival);
        let position = self
            .coverages
            .binary_search_by_key(&(cell, rival), pair)
            .ok()?;
        Some(&self.coverages[position])
    }
}

impl<'a> CellResult<'a> {
    pub fn problem(&self) -> &'a Problem {
        &self.cell.instance.problem
    }

    pub fn name(&self) -> &'a str {
        &self.cell.variant.name
    }

    pub fn is_deterministic(&self) -> bool {
        self.cell.variant.algorithm.is_deterministic()
    }

    /// The median hypervolume ratio of its runs.
    pub fn median_ratio(&self) -> Option<f64> {
        self.statistics.indicators[HYPERVOLUME].map(|spread| spread.median)
    }

    /// The median evaluations of its runs. A user's program does not tell them.
    pub fn effort(&self) -> Option<f64> {
        self.statistics.evaluations.map(|spread| spread.median)
    }

    /// How many of its runs have this [`RunResult::status`].
    pub fn runs_with(&self, status: &str) -> usize {
        let runs = self.runs.iter();
        runs.filter(|run| run.status() == status).count()
    }

    pub fn gains(&self) -> Points<Grey> {
        self.problem()
            .gains_of(self.front.iter().map(|member| &member.evaluation))
    }

    /// The runs that did not fail.
    pub fn finished_runs(&self) -> impl Iterator<Item = &RunResult<'a>> {
        self.runs.iter().filter(|run| run.failure.is_none())
    }

    /// One indicator over the runs that did not fail.
    pub fn sample(&self, indicator: usize) -> Vec<f64> {
        let rounded =
            |scores: Scores| (scores[indicator] * WRITTEN_PRECISION).round() / WRITTEN_PRECISION;
        self.runs
            .iter()
            .filter_map(|run| run.scores)
            .map(rounded)
            .collect()
    }

    /// For each project, how many portfolios of the front fund it.
    pub fn funding_counts(&self) -> Vec<usize> {
        pool::funding_counts(self.problem(), &self.front)
    }

    /// Why the front is empty.
    pub fn absence(&self) -> &'static str {
        if self.proven {
            "no portfolio is feasible"
        } else if self.finished_runs().next().is_none() {
            "every run failed"
        } else {
            "no feasible portfolio was found"
        }
    }
}

impl RunResult<'_> {
    /// Only a proof makes a run `infeasible`.
    pub fn status(&self) -> &'static str {
        if self.failure.is_some() {
            "failed"
        } else if self.points > 0 {
            "ok"
        } else if self.proven {
            "infeasible"
        } else {
            "not_found"
        }
    }
}
