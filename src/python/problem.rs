//! `solve` in two steps, so that the input's warnings come before the search.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;

use super::answer::Answer;
use super::failure::{failure, with_guess};
use super::frame::Frame;
use super::keywords::{answered, spec_of};
use super::workers::Workers;
use crate::decision::{Decision, Memo, decide_with};
use crate::error::{Error, Result};
use crate::input::Origin;
use crate::pipeline;
use crate::request::{Guess, Prepared, Request};
use crate::spec::Terms;
use crate::study::scenario;
use crate::work::Progress;

/// What messages and reports call a frame: the parameter that took it.
const FRAME_NAME: &str = "projects";

#[derive(FromPyObject)]
pub enum Source<'py> {
    Frame(PyRef<'py, Frame>),
    Path(PathBuf),
}

/// A problem that is read, with its question.
#[pyclass(frozen, module = "harness._native")]
pub struct Problem {
    name: String,
    prepared: Arc<Prepared>,
    workers: Workers,
}

#[pyfunction]
pub fn read(
    py: Python<'_>,
    source: Source<'_>,
    keywords: &str,
    threads: Option<usize>,
) -> PyResult<Problem> {
    let origin = match source {
        Source::Path(path) => Origin::Path(path),
        Source::Frame(frame) => Origin::Frame {
            name: FRAME_NAME.to_owned(),
            frame: frame.0.clone(),
        },
    };
    let name = scenario::name_of(origin.path());
    let spec = spec_of(keywords).map_err(failure)?;
    let request = Request { origin, spec };
    let workers = Workers::new(threads).map_err(failure)?;
    let job = workers.start(move || request.read().map_err(|error| best_guess(&request, error)));
    Ok(Problem {
        name,
        prepared: Arc::new(job.wait(py)??),
        workers,
    })
}

fn best_guess(request: &Request, error: Error) -> PyErr {
    let Guess { doubts, answers } = Guess::follow(error, Vec::new(), |own| request.load(own));
    let guess = answers.and_then(|answers| answered(request.spec.clone(), &answers).ok());
    with_guess(doubts, guess)
}

#[pymethods]
impl Problem {
    #[getter]
    fn warnings(&self) -> Vec<String> {
        Terms::Keywords.messages(&self.prepared.loaded.problem.notes.warnings)
    }

    #[getter]
    fn has_id_column(&self) -> bool {
        self.prepared.loaded.roles.id().is_some()
    }

    fn decide(&self, py: Python<'_>, out: Option<PathBuf>) -> PyResult<Answer> {
        let writes_files = out.is_some();
        let name = self.name.clone();
        let prepared = self.prepared.clone();
        let job = self.workers.start(move || decide(&name, &prepared, out));
        match job.wait(py) {
            Ok(outcome) => Ok(Answer::new(self.name.clone(), outcome.map_err(failure)?)),
            Err(interrupt) => {
                self.prepared.stop.cancel();
                if writes_files {
                    // The best so far is stored, as by the command. A second Ctrl-C does not wait.
                    let _ = job.wait(py)?;
                }
                Err(interrupt)
            }
        }
    }
}

fn decide(name: &str, prepared: &Prepared, out: Option<PathBuf>) -> Result<Decision> {
    let problem = &prepared.loaded.problem;
    let Prepared { question, stop, .. } = prepared;
    let progress = Progress::silent();
    let Some(root) = out else {
        return decide_with(problem, question, stop, &Memo::forgetful(), &progress);
    };
    pipeline::solve(name, problem, question, stop, &root, &progress)
}
