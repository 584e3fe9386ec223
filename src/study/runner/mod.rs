//! Fans the runs out over the cores, and stores each as soon as it ends.

mod command;
mod process;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use rayon::prelude::*;

pub use self::process::stop_all_programs;
use crate::error::Result;
use crate::model::Model;
use crate::problem::Portfolio;
use crate::solver::{Engine, Outcome};
use crate::study::Study;
use crate::study::runs::{Record, Run};
use crate::study::store::Folder;
use crate::work::parallel;
use crate::work::{Progress, Stop};

/// Does one run. An error is the cause of its failure.
type Search<'a> = dyn Fn(&Run, Stop) -> Result<Outcome, String> + Sync + 'a;

/// Does those of `runs` that are missing, failed or damaged. Returns how many failed.
pub fn execute(
    study: &Study,
    runs: &[&Run],
    folder: &Folder,
    progress: &Progress,
) -> Result<usize> {
    let search = |run: &Run, stop: Stop| match run.cell.variant.algorithm.engine() {
        Engine::BuiltIn(solver) => {
            let model = Model::new(&run.cell.instance.problem, run.cell.alpha);
            Ok(solver.search(&model, run.seed, stop))
        }
        Engine::Program(command) => {
            command::run(command, run, study.folder.as_deref(), &folder.scratch())
        }
    };
    execute_with(runs, folder, progress, &search)
}

fn execute_with(
    runs: &[&Run],
    folder: &Folder,
    progress: &Progress,
    search: &Search,
) -> Result<usize> {
    let pending: Vec<&Run> = runs
        .par_iter()
        .copied()
        .filter(|run| !folder.has_finished(run))
        .collect();
    progress.start(pending.len(), runs.len() - pending.len());

    let failures = parallel::in_turn(pending.len(), |position| {
        let run = pending[position];
        let record = progress.follow(Stop::default(), |stop| perform(run, stop, search));
        folder.save(&record)?;
        Ok(usize::from(record.failure.is_some()))
    });
    progress.finish();
    Ok(failures?.into_iter().sum())
}

fn perform(run: &Run, stop: Stop, search: &Search) -> Record {
    let started = Instant::now();
    let result = catch_unwind(AssertUnwindSafe(|| search(run, stop)));
    let mut record = Record {
        fingerprint: run.fingerprint.clone(),
        seconds: started.elapsed().as_secs_f64(),
        ..Record::default()
    };
    match result {
        Ok(Ok(outcome)) => match check_feasible(run, &outcome.front) {
            Ok(()) => record.outcome = outcome,
            Err(cause) => record.failure = Some(cause),
        },
        Ok(Err(cause)) => record.failure = Some(cause),
        Err(panic) => record.failure = Some(format!("the solver panicked: {}", message(&*panic))),
    }
    record
}

fn message(panic: &(dyn Any + Send)) -> &str {
    if let Some(formatted) = panic.downcast_ref::<String>() {
        return formatted;
    }
    panic.downcast_ref::<&str>().unwrap_or(&"no message")
}

/// No solver is trusted: its answers are checked again in plain grey arithmetic.
fn check_feasible(run: &Run, portfolios: &[Portfolio]) -> Result<(), String> {
    let problem = &run.cell.instance.problem;
    for (portfolio, number) in portfolios.iter().zip(1..) {
        if let Some(rule) = problem.plan(portfolio).broken_rules(run.cell.alpha).next() {
            return Err(format!(
                "portfolio {number} is infeasible: it breaks {rule}"
            ));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_fails_one_run_and_only_that_run_is_repeated() {
        let study = crate::study::scenario::load("scenarios/starter.yaml".as_ref(), &[]).unwrap();
        let plan = crate::study::runs::all(&study);
        let runs: Vec<&Run> = plan.iter().take(3).collect();
        let directory = tempfile::tempdir().unwrap();
        let folder = Folder::create(directory.path()).unwrap();
        let failures =
            |search: &Search| execute_with(&runs, &folder, &Progress::silent(), search).unwrap();

        let second_panics: &Search = &|run, _| match run.number {
            2 => panic!("out of cheese"),
            _ => Ok(Outcome::default()),
        };
        assert_eq!(failures(second_panics), 1);
        assert_eq!(
            folder.load(runs[1]).unwrap().failure.unwrap(),
            "the solver panicked: out of cheese"
        );

        let only_second: &Search = &|run, _| match run.number {
            2 => Ok(Outcome::default()),
            _ => Err("repeated".into()),
        };
        assert_eq!(failures(only_second), 0);
        assert!(runs.iter().all(|run| folder.has_finished(run)));
    }
}
