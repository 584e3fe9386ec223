//! What `run` and `submit` both take: a scenario, and where its results go.

use std::path::PathBuf;

use clap::Args;

use super::terminal::warn;
use crate::error::{Error, Result, Setting, message};
use crate::pipeline;
use crate::study::Study;
use crate::study::runs;
use crate::study::scenario;
use crate::study::store::Folder;

#[derive(Args)]
pub struct Overrides {
    /// Replace a key of the scenario, such as runs=5 or algorithms.grey.population=50
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub assignments: Vec<String>,
}

#[derive(Args)]
pub struct Experiment {
    /// The scenario file; or a results folder, to go on with the scenario stored there
    pub scenario: PathBuf,
    /// The results folder [default: results/<name>]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub overrides: Overrides,
    /// Let `kind: command` variants start their programs
    #[arg(long)]
    pub allow_commands: bool,
}

impl Experiment {
    pub fn load(&self) -> Result<Study> {
        if self.scenario.is_dir() {
            return self.load_stored();
        }
        let study = scenario::load(&self.scenario, &self.overrides.assignments)?;
        for instance in &study.instances {
            warn(Some(&instance.name), &instance.notes);
        }
        Ok(study)
    }

    fn load_stored(&self) -> Result<Study> {
        if !self.overrides.assignments.is_empty() {
            return Err(Error::input(message![
                "a stored scenario cannot be changed with ",
                Setting::SET
            ])
            .help("name the scenario file instead of its folder"));
        }
        let (_, study) = Folder::open(&self.scenario)?;
        if study.decision.is_none() {
            check_versions(
                &study,
                &Folder {
                    root: self.root(&study),
                },
            )?;
        }
        Ok(study)
    }

    pub fn root(&self, study: &Study) -> PathBuf {
        match &self.out {
            Some(out) => out.clone(),
            None if self.scenario.is_dir() => self.scenario.clone(),
            None => pipeline::default_folder(&study.name),
        }
    }

    pub fn prepare(&self, study: &Study) -> Result<Folder> {
        pipeline::prepare(study, &self.root(study), self.allow_commands)
    }
}

/// A solver that has changed cannot add to the runs of its former self.
fn check_versions(study: &Study, folder: &Folder) -> Result<()> {
    for run in runs::all(study) {
        let variant = run.cell.variant;
        if variant.version != variant.algorithm.version() && !folder.has_finished(&run) {
            let message = format!(
                "the runs of `{}` are from another version of its solver, and some are missing",
                variant.name
            );
            return Err(Error::input(message).help("name the scenario file to run them all anew"));
        }
    }
    Ok(())
}
