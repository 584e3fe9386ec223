//! Slurm's own programs, `sbatch` and `scontrol`, and what they print.

use std::path::Path;
use std::process::Command;

use crate::error::{Error, Result};

/// Slurm's own default, for printing scripts where there is no cluster to ask.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

/// A job that a cluster accepted.
#[derive(Debug, PartialEq)]
pub struct Job {
    pub id: String,
    /// Slurm names it where there are several. An id means nothing on the others.
    pub cluster: Option<String>,
}

pub struct Submitted {
    pub job: Job,
    /// It can be known only with the option `--wait`.
    pub has_failed: bool,
}

pub fn sbatch(script: &Path, log: &str, options: &[String]) -> Result<Submitted> {
    let output = Command::new("sbatch")
        // It would turn the merge into an array.
        .env_remove("SBATCH_ARRAY_INX")
        .args(["--parsable", &format!("--output={log}"), "--chdir=/"])
        .args(options)
        .arg(script)
        .output()
        .map_err(|cause| {
            Error::failure(format!("sbatch could not be started: {cause}"))
                .help("run this on a cluster's login node, or add --print to see the scripts")
        })?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let Some(job) = job_in(&printed) else {
        let complaint = String::from_utf8_lossy(&output.stderr);
        let message = format!("sbatch refused the job: {}", complaint.trim());
        return Err(Error::failure(message).help(
            "check --partition, --time, --memory and --cpus, then submit again; \
             finished runs are kept",
        ));
    };
    Ok(Submitted {
        job,
        has_failed: !output.status.success(),
    })
}

/// `--parsable` prints `ID` or `ID;CLUSTER`. A site's wrapper may print other lines around it.
fn job_in(printed: &str) -> Option<Job> {
    printed.lines().rev().find_map(|line| {
        let line = line.trim();
        let (id, cluster) = line.split_once(';').unwrap_or((line, ""));
        id.parse::<u64>().is_ok().then(|| Job {
            id: id.to_owned(),
            cluster: (!cluster.is_empty()).then(|| cluster.to_owned()),
        })
    })
}

/// How many tasks, counting from 1, fit into one job array.
pub fn tasks_per_array() -> Result<usize> {
    let config = match Command::new("scontrol").args(["show", "config"]).output() {
        Ok(output) => String::from_utf8_lossy(&output.stdout).into_owned(),
        Err(_) => String::new(),
    };
    let array_size = setting(&config, "MaxArraySize").unwrap_or(DEFAULT_MAX_ARRAY_SIZE);
    let highest_index = array_size.saturating_sub(1);
    let most_tasks = setting(&config, "max_array_tasks").unwrap_or(usize::MAX);
    match highest_index.min(most_tasks) {
        0 => Err(Error::failure("this cluster allows no job arrays")
            .help("submit `harness run --shard I/N` jobs yourself, then `harness merge`")),
        tasks => Ok(tasks),
    }
}

/// The number after `name`, as in `MaxArraySize = 1001` or `max_array_tasks=500,defer`.
/// Slurm reads names in any letter case, and shows them as they were written.
fn setting(config: &str, name: &str) -> Option<usize> {
    let config = config.to_lowercase();
    let (_, after_name) = config.split_once(&name.to_lowercase())?;
    let value = after_name.trim_start_matches([' ', '=']);
    let digits = value.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_and_limits_are_found_among_other_text() {
        let job = job_in("Welcome\n42;west\nQuota: 3 days\n").unwrap();
        assert_eq!(job.id, "42");
        assert_eq!(job.cluster.as_deref(), Some("west"));
        assert_eq!(job_in("42\n").unwrap().cluster, None);
        assert_eq!(job_in("sbatch: error\n"), None);

        let config = "MaxArraySize    = 1001\nSchedulerParameters = Max_Array_Tasks=500,defer\n";
        assert_eq!(setting(config, "MaxArraySize"), Some(1001));
        assert_eq!(setting(config, "max_array_tasks"), Some(500));
        assert_eq!(setting(config, "MaxJobCount"), None);
    }
}
