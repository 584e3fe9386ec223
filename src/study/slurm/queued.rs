//! The arrays that a cluster has accepted so far.

use super::cluster::Job;
use crate::error::{Error, shell_line};
use crate::words::list;

#[derive(Default)]
pub struct Queued {
    ids: Vec<String>,
    cluster: Option<String>,
}

impl Queued {
    pub fn add(&mut self, job: Job) {
        self.ids.push(job.id);
        self.cluster = self.cluster.take().or(job.cluster);
    }

    /// The option that sends a job to the same cluster, as one that waits for these must go.
    pub fn same_cluster(&self) -> Option<String> {
        let cluster = self.cluster.as_ref()?;
        Some(format!("--clusters={cluster}"))
    }

    /// The option that starts a job once these have ended in any way.
    pub fn after_all(&self) -> Option<String> {
        let ids = self.ids.join(":");
        (!ids.is_empty()).then(|| format!("--dependency=afterany:{ids}"))
    }

    /// Adds to the refusal of a later job that these are still in the queue.
    pub fn left_by(&self, refusal: Error) -> Error {
        if self.ids.is_empty() {
            return refusal;
        }
        let arguments = self.same_cluster().into_iter().chain(self.ids.clone());
        refusal.also(format!(
            "{self} is queued already, and no merge will follow it: submit again once it has \
             ended, or cancel it with `scancel {}`",
            shell_line(arguments)
        ))
    }
}

impl std::fmt::Display for Queued {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "job {}", list(&self.ids))?;
        match &self.cluster {
            Some(cluster) => write!(out, " on cluster {cluster}"),
            None => Ok(()),
        }
    }
}
