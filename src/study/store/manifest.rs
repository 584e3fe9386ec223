//! Puts the results into place without ever touching a file that the harness did not write.
//!
//! `.manifest` lists each written file with its digest. It lies beside the results, not in `.runs`,
//! so that a committed folder can be rebuilt on a fresh clone. A crash may tear it, so `.runs` keeps
//! a sealed copy. A file is the harness's own if either lists its digest, or if it already holds
//! what is to be written.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Component, Path};

use tempfile::TempPath;

use super::lock::Lock;
use super::{File, Folder, read_sealed, sealed};
use crate::error::{Error, Result, Setting, message};
use crate::seed::digest;
use crate::study::Study;
use crate::words::some_of;

const NAME: &str = ".manifest";
const COPY: &str = "manifest";
const HEADING: &str = "# The files that harness wrote here. It replaces or removes no others.";

/// How many of the files in the way a refusal names.
const MOST_NAMED: usize = 6;

/// A file as the harness wrote it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// Below the results folder.
    path: String,
    digest: String,
}

/// While results are being replaced, a path has two entries: the old content and the new.
type Manifest = BTreeSet<Entry>;

/// What the folder shows of earlier results.
struct Earlier {
    entries: Manifest,
    /// Whether `.manifest` may have lost entries: it is there, but no copy confirms it.
    may_be_torn: bool,
}

impl Earlier {
    fn lists(&self, path: &str) -> bool {
        self.entries.iter().any(|entry| entry.path == path)
    }
}

impl Entry {
    fn new(path: &str, content: &[u8]) -> Self {
        // Git may change line endings on checkout, which is no edit.
        let digest = if content.contains(&b'\r') {
            let mut content = content.to_vec();
            content.retain(|&byte| byte != b'\r');
            digest(&content)
        } else {
            digest(content)
        };
        let path = path.to_owned();
        Self { path, digest }
    }

    /// Reads `DIGEST PATH`. A path that could lead out of the folder is ignored.
    fn parse(line: &str) -> Option<Self> {
        let (digest, path) = line.split_once(' ')?;
        let mut parts = Path::new(path).components();
        let stays_inside = parts.all(|part| matches!(part, Component::Normal(_)));
        stays_inside.then(|| Self {
            path: path.to_owned(),
            digest: digest.to_owned(),
        })
    }
}

impl Folder {
    /// Fails if writing any of `paths` would destroy someone else's file.
    pub fn check_free(&self, paths: &[String]) -> Result<()> {
        let _lock = self.lock()?;
        let earlier = self.read_manifest()?;
        // A file whose entry is lost may yet prove equal to the new result, so `publish` judges it.
        let can_tell = |path: &&str| !earlier.may_be_torn || earlier.lists(path);
        let paths = paths.iter().map(String::as_str).filter(can_tell);
        self.check_replaceable(paths, &earlier, &earlier.entries)
    }

    /// Makes `files` the folder's results, and removes earlier results that are not among them.
    pub fn publish(&self, study: &Study, files: &[File]) -> Result<()> {
        // All the writing happens first, so a full disk leaves the earlier results as they were.
        let mut staged = Vec::new();
        let mut new = Manifest::new();
        for (path, content) in files {
            let cannot_write = |cause| Error::cannot_write(&self.root.join(path), cause);
            staged.push(self.scratch().file(content).map_err(cannot_write)?);
            new.insert(Entry::new(path, content));
        }
        let paths = || files.iter().map(|(path, _)| path.as_str());

        let _lock = self.lock()?;
        let earlier = self.read_manifest()?;
        let old = &earlier.entries;
        let both: Manifest = old.union(&new).cloned().collect();
        self.check_replaceable(paths(), &earlier, &both)?;
        self.save_study(study)?;
        // Should the process die below, both generations of files are known as its own.
        self.write_manifest(&both)?;
        for (path, staged) in paths().zip(staged) {
            let target = self.root.join(path);
            put_in_place(staged, &target).map_err(|cause| Error::cannot_write(&target, cause))?;
        }
        let current: BTreeSet<&str> = paths().collect();
        for Entry { path, .. } in old {
            if !current.contains(path.as_str()) && self.is_ours(path, old) {
                self.remove(path)?;
            }
        }
        self.write_manifest(&new)
    }

    fn lock(&self) -> Result<Lock> {
        Lock::acquire(self.private("lock"))
    }

    fn read_manifest(&self) -> Result<Earlier> {
        let text = match std::fs::read(self.root.join(NAME)) {
            Ok(bytes) => Some(String::from_utf8_lossy(&bytes).into_owned()),
            Err(cause) if cause.kind() == ErrorKind::NotFound => None,
            Err(_) => return Err(self.refusal(&[NAME])),
        };
        if text.as_ref().is_some_and(|text| !self.is_manifest(text)) {
            return Err(self.refusal(&[NAME]));
        }
        let copy: Option<String> = read_sealed(&self.private(COPY));
        Ok(Earlier {
            entries: text
                .iter()
                .chain(&copy)
                .flat_map(|text| entries(text))
                .collect(),
            may_be_torn: text.is_some() && text != copy,
        })
    }

    /// A crash may cut a file short, and may leave NULs in place of any part of it.
    fn is_manifest(&self, text: &str) -> bool {
        let lists_a_file = || {
            let listed = entries(text).collect();
            entries(text).any(|entry| self.is_ours(&entry.path, &listed))
        };
        text.starts_with(HEADING)
            || HEADING.starts_with(text.trim_end_matches('\0'))
            || (text.contains('\0') && lists_a_file())
    }

    fn write_manifest(&self, manifest: &Manifest) -> Result<()> {
        let mut text = format!("{HEADING}\n");
        for Entry { path, digest } in manifest {
            text += &format!("{digest} {path}\n");
        }
        self.write(&self.private(COPY), &sealed::seal(&text))?;
        self.write(&self.root.join(NAME), text.as_bytes())
    }

    /// `None` for a link, which the harness never writes.
    fn content(&self, path: &str) -> Option<Vec<u8>> {
        let file = self.root.join(path);
        let is_plain = file.symlink_metadata().ok()?.is_file();
        is_plain.then(|| std::fs::read(file).ok())?
    }

    /// Whether `path` holds exactly what the harness once wrote there.
    fn is_ours(&self, path: &str, manifest: &Manifest) -> bool {
        let content = self.content(path);
        content.is_some_and(|content| manifest.contains(&Entry::new(path, &content)))
    }

    /// Whether `path` is a result of which a crash left nothing, or only NULs.
    fn is_wiped(&self, path: &str, earlier: &Earlier) -> bool {
        let is_blank = |content: Vec<u8>| content.iter().all(|&byte| byte == 0);
        (earlier.may_be_torn || earlier.lists(path)) && self.content(path).is_some_and(is_blank)
    }

    fn check_replaceable<'a>(
        &self,
        paths: impl Iterator<Item = &'a str>,
        earlier: &Earlier,
        manifest: &Manifest,
    ) -> Result<()> {
        let mut in_the_way = Vec::new();
        for path in paths {
            // A file called `figures` stands where that folder must go.
            if let Some(file) = parents(path).find(|parent| self.root.join(parent).is_file()) {
                in_the_way.push(file);
            }
            let exists = self.root.join(path).symlink_metadata().is_ok();
            if exists && !self.is_ours(path, manifest) && !self.is_wiped(path, earlier) {
                in_the_way.push(path);
            }
        }
        in_the_way.dedup();
        if in_the_way.is_empty() {
            Ok(())
        } else {
            Err(self.refusal(&in_the_way))
        }
    }

    fn refusal(&self, paths: &[&str]) -> Error {
        let message = format!(
            "the results would overwrite {}, which harness did not write, \
             or which was edited since",
            some_of(paths, MOST_NAMED)
        );
        Error::input(message).at(self.root.display()).help(message![
            "choose another folder with ",
            Setting::OUT,
            ", or move those files away"
        ])
    }

    /// Removes a file, and the folders that this leaves empty.
    fn remove(&self, path: &str) -> Result<()> {
        let file = self.root.join(path);
        std::fs::remove_file(&file).map_err(|cause| Error::cannot_write(&file, cause))?;
        for parent in parents(path) {
            if std::fs::remove_dir(self.root.join(parent)).is_err() {
                break;
            }
        }
        Ok(())
    }
}

fn entries(text: &str) -> impl Iterator<Item = Entry> {
    text.lines().skip(1).filter_map(Entry::parse)
}

/// `a/b` and then `a`, for `a/b/c`.
fn parents(path: &str) -> impl Iterator<Item = &str> {
    let ancestors = Path::new(path).ancestors().skip(1);
    ancestors
        .filter_map(Path::to_str)
        .filter(|parent| !parent.is_empty())
}

fn put_in_place(staged: TempPath, target: &Path) -> std::io::Result<()> {
    if let Some(folder) = target.parent() {
        std::fs::create_dir_all(folder)?;
    }
    Ok(staged.persist(target)?)
}
