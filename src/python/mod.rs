//! `harness._native`, the compiled half of the Python package. The other half, in `python/harness`,
//! reduces keywords to plain data and frames to cells.

mod answer;
mod failure;
mod frame;
mod keywords;
mod problem;
mod workers;

use std::ffi::OsString;
use std::io::Write;
use std::num::NonZeroUsize;
use std::panic::{UnwindSafe, catch_unwind};
use std::path::PathBuf;

use pyo3::prelude::*;

use crate::cli::{self, Experiment, Overrides, Run};
use crate::invocation;

/// What a Rust program that panics exits with.
const PANIC_STATUS: u8 = 101;

/// Runs the command, and returns its exit status. The process must end after it, since the command
/// sets up signals and threads for good.
#[pyfunction(name = "main")]
fn command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    invocation::adopt(program, arguments);
    to_end(py, cli::run_to_end)
}

/// As [`command`], for `harness run`.
#[pyfunction]
fn run(
    py: Python<'_>,
    scenario: PathBuf,
    out: Option<PathBuf>,
    assignments: Vec<String>,
    allow_commands: bool,
    timings: bool,
    threads: Option<NonZeroUsize>,
) -> u8 {
    let run = Run {
        experiment: Experiment {
            scenario,
            out,
            overrides: Overrides { assignments },
            allow_commands,
        },
        shard: None,
        timings,
    };
    to_end(py, move || cli::run_experiment(run, threads))
}

fn to_end(py: Python<'_>, work: impl FnOnce() -> u8 + Send + UnwindSafe) -> u8 {
    let status = py.detach(|| catch_unwind(work).unwrap_or(PANIC_STATUS));
    // Only a Rust program's own `main` does this by itself.
    let _ = std::io::stdout().flush();
    status
}

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("Failure", module.py().get_type::<failure::Failure>())?;
    module.add_class::<answer::Answer>()?;
    module.add_class::<frame::Frame>()?;
    module.add_class::<problem::Problem>()?;
    module.add_function(wrap_pyfunction!(problem::read, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
