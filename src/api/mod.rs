//! The library's entry points.

mod builder;
mod estimate;
mod front;
mod problem;
mod rules;

use std::path::{Path, PathBuf};

pub use self::builder::{ProblemBuilder, Project};
pub use self::estimate::Estimate;
pub use self::front::{Front, Method, Solution, solve};
pub use self::problem::{Problem, decide};
pub use self::rules::{Interaction, Limit};
use crate::error::Result;
use crate::pipeline;
use crate::report;
use crate::study::runs;
use crate::study::scenario;
use crate::work::Progress;

impl Problem {
    /// Starts a problem in code. The [crate's front page](crate) has an example.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }
}

/// Does what `harness run` does, silently, and returns the path of the HTML report.
///
/// A scenario with a `command` variant is refused. If a run fails, the report is still written.
pub fn run_scenario(scenario: impl AsRef<Path>, results: impl AsRef<Path>) -> Result<PathBuf> {
    let study = scenario::load(scenario.as_ref(), &[])?;
    let folder = pipeline::prepare(&study, results.as_ref(), false)?;
    let runs = runs::all(&study);
    pipeline::search(&study, &runs, None, &folder, &Progress::silent())?;
    let conclusion = pipeline::conclude(&study, &study, &runs, &folder)?;
    pipeline::require_success(&conclusion.analysis)?;
    Ok(folder.root.join(report::HTML))
}
