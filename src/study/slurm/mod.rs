//! Runs a study's shards as Slurm job arrays, and their merge as a job that waits for them.

mod cluster;
mod queued;
mod script;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rayon::prelude::*;

use self::cluster::Submitted;
use self::queued::Queued;
use self::script::{Script, Scripts};
use crate::error::{Error, Result};
use crate::invocation;
use crate::study::runs::{Run, Shard};
use crate::study::store::Folder;

/// What the user asks of the cluster.
pub struct Request {
    /// The jobs' name in the queue.
    pub name: String,
    pub shards: usize,
    /// Options for every job, such as `("partition", "short")`.
    pub resources: Vec<(&'static str, String)>,
    pub allow_commands: bool,
}

/// The scripts of one submission.
pub struct Jobs {
    pub arrays: Vec<Script>,
    pub merge: Script,
    /// How many shards the arrays cover.
    pub open_shards: usize,
    /// Where the scripts and their logs go.
    logs: PathBuf,
}

/// The merge job, as it stands when `sbatch` returns.
pub struct Merge {
    pub log: PathBuf,
    /// It can be known only after waiting.
    pub has_failed: bool,
    /// By the file system's clock, which the nodes share.
    submitted_at: Option<SystemTime>,
}

impl Merge {
    /// The exit status cannot tell: `sbatch --wait` gives 0 for a job cancelled while pending.
    pub fn has_written(&self, file: &Path) -> bool {
        modified_at(file).is_some_and(|time| Some(time) >= self.submitted_at)
    }
}

/// The file is opened, which makes NFS ask its server.
fn modified_at(file: &Path) -> Option<SystemTime> {
    let metadata = std::fs::File::open(file).ok()?.metadata().ok()?;
    metadata.modified().ok()
}

impl Jobs {
    /// Plans the shards that have a missing, failed or damaged run. The jobs read the study from
    /// the folder, so editing the scenario while they wait changes nothing.
    pub fn new(request: &Request, runs: &[Run], folder: &Folder) -> Result<Self> {
        let open_shards: BTreeSet<usize> = runs
            .par_iter()
            .enumerate()
            .filter(|(_, run)| !folder.has_finished(run))
            .map(|(position, _)| Shard::of_run(position, request.shards).index)
            .collect();

        let program = invocation::program().map_err(unknown_path)?;
        let root = std::path::absolute(&folder.root).map_err(unknown_path)?;
        let scripts = Scripts::new(request, &program, &root)?;
        Ok(Self {
            arrays: scripts.arrays(&open_shards, cluster::tasks_per_array()?),
            merge: scripts.merge(),
            open_shards: open_shards.len(),
            logs: std::path::absolute(folder.private("slurm")).map_err(unknown_path)?,
        })
    }

    pub fn submit_arrays(&self, folder: &Folder) -> Result<Queued> {
        std::fs::create_dir_all(&self.logs)
            .map_err(|cause| Error::cannot_write(&self.logs, cause))?;
        // Slurm puts the job's id for %A, and the task's for %a.
        let log = self.log_pattern("%A_%a.log");
        let mut queued = Queued::default();
        for (number, script) in (1..).zip(&self.arrays) {
            let file = self.logs.join(format!("array-{number}.sh"));
            let mut options = script.options.clone();
            options.extend(queued.same_cluster());
            let submitted = folder
                .write(&file, script.text.as_bytes())
                .and_then(|()| cluster::sbatch(&file, &log, &options))
                .map_err(|refusal| queued.left_by(refusal))?;
            queued.add(submitted.job);
        }
        Ok(queued)
    }

    /// Submits the merge to start once the `arrays` have ended in any way, since it is the merge
    /// that names missing runs.
    pub fn submit_merge(&self, folder: &Folder, arrays: &Queued, wait: bool) -> Result<Merge> {
        let mut options = self.merge.options.clone();
        options.extend(arrays.same_cluster());
        options.extend(arrays.after_all());
        if wait {
            options.push("--wait".to_owned());
        }
        let file = self.logs.join("merge.sh");
        let left_queued = |refusal| arrays.left_by(refusal);
        folder
            .write(&file, self.merge.text.as_bytes())
            .map_err(left_queued)?;
        let submitted_at = modified_at(&file);
        let log = self.log_pattern("merge-%j.log");
        let Submitted { job, has_failed } =
            cluster::sbatch(&file, &log, &options).map_err(left_queued)?;
        Ok(Merge {
            log: self.logs.join(format!("merge-{}.log", job.id)),
            has_failed,
            submitted_at,
        })
    }

    /// Slurm expands % in a log's path, unless the path has a backslash anywhere.
    fn log_pattern(&self, name: &str) -> String {
        let folder = self.logs.to_string_lossy();
        if folder.contains('\\') {
            return "/dev/null".to_owned();
        }
        format!("{}/{name}", folder.replace('%', "%%"))
    }
}

fn unknown_path(cause: std::io::Error) -> Error {
    Error::failure(format!("a path for the jobs is unknown: {cause}"))
}
