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
use std::panic::catch_unwind;

use pyo3::prelude::*;

use crate::{cli, invocation};

/// What a Rust program that panics exits with.
const PANIC_STATUS: u8 = 101;

/// Runs the command, and returns its exit status. The process must end after it, since the command
/// sets up signals and threads for good.
#[pyfunction(name = "main")]
fn command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    invocation::adopt(program, arguments);
    let status = py.detach(|| catch_unwind(cli::run_to_end).unwrap_or(PANIC_STATUS));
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
    module.add_function(wrap_pyfunction!(command, module)?)
}
