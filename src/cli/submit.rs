//! `submit`.

use std::num::NonZeroUsize;

use clap::Args;

use super::experiment::Experiment;
use super::terminal::{note, say};
use crate::capacity;
use crate::error::{Error, Result};
use crate::report;
use crate::study::runs;
use crate::study::slurm::{Jobs, Request};
use crate::study::store::Folder;
use crate::words::count;

/// Run a scenario's shards and their merge on Slurm; submitting again finishes what is missing
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness submit scenarios/paper.yaml --shards 16 --partition short --time 30 --wait
  harness submit scenarios/paper.yaml --shards 16 --print")]
pub struct Submit {
    #[command(flatten)]
    experiment: Experiment,
    /// The number of array tasks to split the runs over
    #[arg(long, value_name = "N")]
    shards: NonZeroUsize,
    /// Wait for the merge, and end as it ends
    #[arg(long)]
    wait: bool,
    /// Prepare the results folder and print the job scripts, but submit nothing
    #[arg(long, visible_alias = "dry-run", conflicts_with = "wait")]
    print: bool,
    /// The partition to run in
    #[arg(long, value_name = "NAME", value_parser = word)]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME", value_parser = word)]
    account: Option<String>,
    /// Each job's time limit, in Slurm's notation, such as 90 or 1-12:00:00
    #[arg(long, value_parser = word)]
    time: Option<String>,
    /// Each job's memory, such as 2G
    #[arg(long, visible_alias = "mem", value_name = "SIZE", value_parser = word)]
    memory: Option<String>,
    /// Each job's cores
    #[arg(long, visible_alias = "cpus-per-task", value_name = "N")]
    cpus: Option<NonZeroUsize>,
}

/// Only what cannot change the meaning of the script line that it goes into.
fn word(text: &str) -> Result<String, &'static str> {
    let is_plain = !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_.,:+@".contains(c));
    if is_plain {
        Ok(text.to_owned())
    } else {
        Err("use only letters, digits and - _ . , : + @")
    }
}

impl Submit {
    pub fn execute(self) -> Result<()> {
        capacity::SHARDS.check(self.shards.get())?;
        let study = self.experiment.load()?;
        let folder = self.experiment.prepare(&study)?;
        let jobs = Jobs::new(&self.request(&study.name), &runs::all(&study), &folder)?;
        if self.print {
            print_scripts(jobs)
        } else {
            self.submit(&jobs, &folder)
        }
    }

    fn request(&self, name: &str) -> Request {
        let options = [
            ("partition", self.partition.clone()),
            ("account", self.account.clone()),
            ("time", self.time.clone()),
            ("mem", self.memory.clone()),
            ("cpus-per-task", self.cpus.map(|cpus| cpus.to_string())),
        ];
        let given = options
            .into_iter()
            .filter_map(|(option, value)| Some((option, value?)));
        Request {
            name: format!("harness-{}", report::slug(name)),
            shards: self.shards.get(),
            resources: given.collect(),
            allow_commands: self.experiment.allow_commands,
        }
    }

    fn submit(&self, jobs: &Jobs, folder: &Folder) -> Result<()> {
        let arrays = jobs.submit_arrays(folder)?;
        match jobs.open_shards {
            0 => note("every run is stored already; only the merge is submitted"),
            open => note(format!("{} submitted as {arrays}", count(open, "shard"))),
        }
        let merge = jobs.submit_merge(folder, &arrays, self.wait)?;
        let report = folder.root.join(report::HTML);
        if !self.wait {
            return say(format!(
                "the merge will write {} and log to {}",
                report.display(),
                merge.log.display()
            ));
        }
        let log = std::fs::read_to_string(&merge.log).unwrap_or_default();
        let printed = log.trim_end();
        let fault = if merge.has_failed {
            format!("the merge job failed:\n{printed}")
        } else if !merge.has_written(&report) {
            "the merge job wrote no report; it may have been cancelled while it waited".to_owned()
        } else {
            return say(printed);
        };
        Err(Error::failure(fault)
            .at(merge.log.display())
            .help("submit again to finish what is missing"))
    }
}

fn print_scripts(jobs: Jobs) -> Result<()> {
    note(
        "submit each array, then the last script with --dependency=afterany:ID, \
          naming the arrays' ids",
    );
    let scripts = jobs.arrays.into_iter().chain([jobs.merge]);
    let texts = Vec::from_iter(scripts.map(|script| script.text));
    say(texts.join("\n").trim_end())
}
