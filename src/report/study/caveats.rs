//! What ran, and what weakens the findings: the data of `study-caveats.words.j2`.

use serde::Serialize;

use super::Yardsticks;
use super::effort::Efforts;
use crate::grey::Alpha;
use crate::study::Study;
use crate::study::analysis::{Analysis, CellResult, Pairing};

#[derive(Serialize)]
pub struct Scope {
    runs: usize,
    variants: usize,
    instances: usize,
    generated: usize,
    /// Of the first instance.
    projects: usize,
    objectives: usize,
}

#[derive(Default, Serialize)]
pub struct Caveats<'a> {
    efforts: Option<Efforts<'a>>,
    failed_runs: usize,
    warnings: usize,
    empty: Vec<CellState<'a>>,
    /// Some runs found a portfolio, and some did not.
    partly_empty: Vec<CellState<'a>>,
    unproven: Vec<CellState<'a>>,
    timed_out: Vec<CellState<'a>>,
    compares_only_the_best: bool,
    yardsticks: Vec<&'a str>,
}

#[derive(Clone, Copy, Serialize)]
struct CellState<'a> {
    instance: &'a str,
    variant: &'a str,
    alpha: Alpha,
    is_proven: bool,
    gap: Option<f64>,
    runs: usize,
    failed_runs: usize,
    empty_runs: usize,
    timed_out_runs: usize,
}

impl Scope {
    pub fn of(study: &Study) -> Self {
        let first = &study.instances[0].problem;
        let generated = study.instances.iter().filter(|one| one.is_generated);
        Self {
            runs: study.run_count(),
            variants: study.variants.len(),
            instances: study.instances.len(),
            generated: generated.count(),
            projects: first.size(),
            objectives: first.objectives.len(),
        }
    }
}

impl<'a> Caveats<'a> {
    pub fn new(analysis: &Analysis<'a>, yardsticks: &Yardsticks<'a>) -> Self {
        let instances = analysis.study.instances.iter();
        let mut caveats = Self {
            efforts: Efforts::new(analysis, yardsticks),
            failed_runs: analysis.failures().count(),
            warnings: instances.map(|one| one.notes.warnings.len()).sum(),
            compares_only_the_best: Pairing::of(analysis.study) == Pairing::WithBest,
            yardsticks: yardsticks.iter().copied().collect(),
            ..Self::default()
        };
        for result in &analysis.instances {
            for cell in &result.cells {
                caveats.add(cell, result.proven_at(cell.cell.alpha));
            }
        }
        caveats
    }

    fn add(&mut self, cell: &CellResult<'a>, proof: Option<&CellResult>) {
        let state = CellState::of(cell);
        // Where a proof shows that nothing is feasible, it alone is named.
        let is_excused = !cell.proven && proof.is_some_and(|proof| proof.front.is_empty());
        if cell.front.is_empty() && !is_excused {
            self.empty.push(state);
        }
        if !cell.front.is_empty() && state.empty_runs > 0 {
            self.partly_empty.push(state);
        }
        if state.gap.is_some() {
            self.unproven.push(state);
        }
        if state.timed_out_runs > 0 {
            self.timed_out.push(state);
        }
    }
}

impl<'a> CellState<'a> {
    fn of(cell: &CellResult<'a>) -> Self {
        Self {
            instance: &cell.cell.instance.name,
            variant: cell.name(),
            alpha: cell.cell.alpha,
            is_proven: cell.proven,
            gap: cell.gap,
            runs: cell.runs.len(),
            failed_runs: cell.runs_with("failed"),
            empty_runs: cell.runs_with("not_found"),
            timed_out_runs: cell.runs.iter().filter(|run| run.timed_out).count(),
        }
    }
}
