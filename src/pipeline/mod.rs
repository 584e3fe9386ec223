//! From a study to a results folder: prepare it, search, and publish the tables and reports.

mod decision;
mod merge;

use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub use self::decision::{planned_decision, resume_decision, solve};
pub use self::merge::gather;
use crate::decision::Decision;
use crate::error::{Error, Result, Setting, message};
use crate::report::{self, Renderer};
use crate::study::Study;
use crate::study::analysis::{self, Analysis, InstanceResult};
use crate::study::runner;
use crate::study::runs::{Record, Run, Shard};
use crate::study::store::Folder;
use crate::words::{count, thousands};
use crate::work::Progress;

/// How many instances get figures and long tables, unless the scenario says.
const DEFAULT_DETAILS: usize = 24;
const MOST_MISSING_NAMED: usize = 40;

pub fn default_folder(name: &str) -> PathBuf {
    Path::new("results").join(report::slug(name))
}

/// Fails now on whatever would make the report fail later, and stores the study.
pub fn prepare(study: &Study, root: &Path, allow_commands: bool) -> Result<Folder> {
    if !allow_commands && let Some(variant) = study.command_variant() {
        let message = format!(
            "the variant `{}` starts {}",
            variant.name,
            variant.algorithm.describe()
        );
        return Err(Error::input(message).help(message![
            "if you trust this scenario, add ",
            Setting::ALLOW_COMMANDS.on()
        ]));
    }
    Renderer::new(&study.style.templates)?;
    let folder = Folder::create(root)?;
    folder.check_free(&report::foreseen_paths(study))?;
    folder.save_study(study)?;
    Ok(folder)
}

/// Does the runs that the folder lacks, of one shard or of all. Returns how many failed.
pub fn search(
    study: &Study,
    runs: &[Run],
    shard: Option<Shard>,
    folder: &Folder,
    progress: &Progress,
) -> Result<usize> {
    let mut own = Vec::new();
    for (position, run) in runs.iter().enumerate() {
        if shard.is_none_or(|shard| shard.holds(position)) {
            own.push(run);
        }
    }
    runner::execute(study, &own, folder, progress)
}

/// What a folder's reports were made from.
pub struct Conclusion<'a> {
    pub analysis: Analysis<'a>,
    /// If the study answers one.
    pub decision: Option<Decision>,
}

/// Writes the tables and reports from the stored runs, and keeps `stored` as the folder's study.
/// That differs from `study` only where flags change the style of this one report.
pub fn conclude<'a>(
    study: &'a Study,
    stored: &Study,
    runs: &'a [Run<'a>],
    folder: &Folder,
) -> Result<Conclusion<'a>> {
    let analysis = analyse(study, runs, folder)?;
    let decision = decision::rebuild(study, runs, folder)?;
    publish(&analysis, decision.as_ref(), stored, folder)?;
    Ok(Conclusion { analysis, decision })
}

/// Fails, naming them, while any of the runs are missing.
fn analyse<'a>(study: &'a Study, runs: &'a [Run<'a>], folder: &Folder) -> Result<Analysis<'a>> {
    let details = study.style.details.unwrap_or(DEFAULT_DETAILS);
    let analyse_instance = |(position, own): (usize, &'a [Run<'a>])| {
        let records = load(own, folder).ok_or_else(|| missing(runs, folder))?;
        InstanceResult::new(study, own, &records, position < details)
    };
    let by_instance = runs.par_chunks(study.runs_per_instance()).enumerate();
    Analysis::new(
        study,
        by_instance.map(analyse_instance).collect::<Result<_>>()?,
    )
}

/// `None` when a run is missing or damaged.
fn load(runs: &[Run], folder: &Folder) -> Option<Vec<Record>> {
    runs.par_iter().map(|run| folder.load(run)).collect()
}

fn missing(runs: &[Run], folder: &Folder) -> Error {
    let missing: Vec<&Run> = runs
        .par_iter()
        .filter(|run| folder.load(run).is_none())
        .collect();
    let mut message = format!(
        "{} of {} missing or damaged:",
        missing.len(),
        count(runs.len(), "run")
    );
    for run in missing.iter().take(MOST_MISSING_NAMED) {
        message += &format!("\n    {run}");
    }
    if missing.len() > MOST_MISSING_NAMED {
        message += &format!(
            "\n    and {} more",
            thousands(missing.len() - MOST_MISSING_NAMED)
        );
    }
    Error::failure(message)
        .at(folder.root.display())
        .help("run or submit the scenario again; it does only what is missing")
}

fn publish(
    analysis: &Analysis,
    decision: Option<&Decision>,
    stored: &Study,
    folder: &Folder,
) -> Result<()> {
    folder.publish(stored, &report::files(analysis, decision)?)?;
    let timings = analysis::tables::timings(analysis).into_csv();
    folder.write(&folder.private("timings.csv"), &timings)?;
    let machine = format!(
        "harness: {}\nsystem: {}\nprocessor: {}\nthreads: {}\n",
        env!("CARGO_PKG_VERSION"),
        std::env::consts::OS,
        std::env::consts::ARCH,
        rayon::current_num_threads()
    );
    folder.write(&folder.private("machine.yaml"), machine.as_bytes())
}

/// Failed runs are in the report, but the command must not end as if all were well.
pub fn require_success(analysis: &Analysis) -> Result<()> {
    let Some((run, cause)) = analysis.failures().next() else {
        return Ok(());
    };
    let failed = count(analysis.failures().count(), "run");
    Err(
        Error::failure(format!("{failed} failed, the first of them {run}: {cause}"))
            .help("the report lists them all; running again repeats only those"),
    )
}
