//! Joins the folders of a study's shards.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::study::runs::{self, Run};
use crate::study::store::Folder;
use crate::study::{Study, json};

/// Copies the stored runs of `sources`, which must be shards of one study, into `root`.
pub fn gather(sources: &[PathBuf], root: &Path) -> Result<(Folder, Study)> {
    let (first, study) = Folder::open(&sources[0])?;
    let wanted = identity(&study);
    let mut shards = vec![first];
    for source in &sources[1..] {
        let (shard, other) = Folder::open(source)?;
        if identity(&other) != wanted {
            let message = format!(
                "{} holds another scenario than {}",
                source.display(),
                sources[0].display()
            );
            return Err(Error::input(message).help(
                "merge only shards that were run from the same scenario, with the same --set values",
            ));
        }
        shards.push(shard);
    }

    let folder = super::prepare(&study, root, true)?;
    runs::all(&study)
        .par_iter()
        .try_for_each(|run| copy(run, &shards, &folder))?;
    Ok((folder, study))
}

/// Shards may have been run from different places.
fn identity(study: &Study) -> String {
    json(&Study {
        folder: None,
        ..study.clone()
    })
}

/// A success is preferred to a failure.
fn copy(run: &Run, shards: &[Folder], folder: &Folder) -> Result<()> {
    if folder.has_finished(run) {
        return Ok(());
    }
    let records = shards.iter().filter_map(|shard| shard.load(run));
    match records.min_by_key(|record| record.failure.is_some()) {
        Some(record) => folder.save(&record),
        None => Ok(()),
    }
}
