//! `run`, `report` and `merge`.

use std::path::PathBuf;

use clap::Args;

use super::answer::{self, Form};
use super::experiment::Experiment;
use super::progress::{Meter, Work};
use super::signals;
use super::terminal::{aligned, say};
use crate::error::{Error, Result};
use crate::indicator::HYPERVOLUME;
use crate::pipeline;
use crate::report;
use crate::report::format::score;
use crate::study::Study;
use crate::study::analysis::{Analysis, CellResult};
use crate::study::runs::{self, Shard};
use crate::study::scenario;
use crate::study::store::Folder;
use crate::words::count;

const MOST_SUMMARY_ROWS: usize = 30;

/// Run an experiment and write its results folder; finished runs are never repeated
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness run scenarios/paper.yaml
  harness run scenarios/paper.yaml --set runs=5 --out results/quick
  harness run scenarios/paper.yaml --shard 2/8 --out shard-2")]
pub struct Run {
    #[command(flatten)]
    pub experiment: Experiment,
    /// Do only part I of N, counting from 1, and leave the report to `merge`
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Show run times in the report, which then differs from run to run
    #[arg(long)]
    pub timings: bool,
}

fn shard(text: &str) -> Result<Shard, String> {
    text.parse().map_err(|error: Error| error.brief())
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let meter = Meter::new(Work::Experiment);
        signals::exit_at_once(meter.bar());
        let progress = meter.into_progress();
        let mut study = self.experiment.load()?;
        study.style.timings |= self.timings;

        let root = self.experiment.root(&study);
        if let Some(decision) = pipeline::resume_decision(&study, &root, &progress)? {
            return answer::give(&decision, &study.style.templates, &root, Form::Text);
        }
        let folder = self.experiment.prepare(&study)?;
        let failed = pipeline::search(&study, &runs::all(&study), self.shard, &folder, &progress)?;
        match self.shard {
            None => conclude(&study, &study, &folder),
            Some(_) if failed > 0 => {
                let message = format!("{} of this shard failed", count(failed, "run"));
                Err(Error::failure(message).help("`harness merge` reports the causes"))
            }
            Some(Shard { index, count }) => say(format!(
                "shard {index} of {count} is stored in {}; join all with `harness merge`",
                folder.root.display()
            )),
        }
    }
}

/// Rebuild the tables and reports from stored runs, without searching
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness report results/paper
  harness report results/paper --templates my-templates")]
pub struct Report {
    /// A results folder
    dir: PathBuf,
    /// A folder of templates that replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Show run times in the report
    #[arg(long)]
    timings: bool,
}

impl Report {
    pub fn execute(self) -> Result<()> {
        let (_, stored) = Folder::open(&self.dir)?;
        // The flags shape this one report; the folder keeps the scenario as it was run.
        let mut styled = stored.clone();
        styled.style.timings |= self.timings;
        if let Some(templates) = &self.templates {
            styled.style.templates = scenario::read_templates(templates)?;
        }
        conclude(&styled, &stored, &Folder::create(&self.dir)?)
    }
}

/// Join shards, then report; fails while any run is missing
#[derive(Args)]
#[command(after_help = "Example:\n  harness merge shard-1 shard-2 --out results/paper")]
pub struct Merge {
    /// The shards' results folders
    #[arg(required = true)]
    dirs: Vec<PathBuf>,
    /// The folder for the joined results; it may be one of the shards'
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Merge {
    pub fn execute(self) -> Result<()> {
        let (folder, study) = pipeline::gather(&self.dirs, &self.out)?;
        conclude(&study, &study, &folder)
    }
}

/// Writes the results, and ends with a short account of them.
fn conclude(study: &Study, stored: &Study, folder: &Folder) -> Result<()> {
    let runs = runs::all(study);
    let conclusion = pipeline::conclude(study, stored, &runs, folder)?;
    let success = pipeline::require_success(&conclusion.analysis);
    if let (Some(decision), Ok(())) = (&conclusion.decision, &success) {
        return answer::give(decision, &study.style.templates, &folder.root, Form::Text);
    }
    let report = folder.root.join(report::HTML);
    say(format!(
        "{}\n\nreport: {}",
        summary(&conclusion.analysis),
        report.display()
    ))?;
    success
}

fn summary(analysis: &Analysis) -> String {
    const TITLES: [&str; 6] = [
        "instance",
        "algorithm",
        "alpha",
        "points",
        "hypervolume ratio",
        "",
    ];
    const TEXT_COLUMNS: usize = 3;
    let mut rows = vec![TITLES.map(str::to_owned).to_vec()];
    rows.extend(analysis.cells().take(MOST_SUMMARY_ROWS).map(summary_row));
    let table = aligned(&rows, TEXT_COLUMNS);
    match analysis.cells().count().saturating_sub(MOST_SUMMARY_ROWS) {
        0 => table,
        rest => format!("{table}\n  and {rest} more in summary.csv"),
    }
}

fn summary_row(cell: &CellResult) -> Vec<String> {
    let remark = if cell.front.is_empty() {
        cell.absence()
    } else if cell.proven {
        "proven"
    } else {
        ""
    };
    let hypervolume = cell.statistics.indicators[HYPERVOLUME];
    vec![
        cell.cell.instance.name.clone(),
        cell.name().to_owned(),
        cell.cell.alpha.to_string(),
        cell.front.len().to_string(),
        score(hypervolume.map(|spread| spread.median)),
        remark.to_owned(),
    ]
}
