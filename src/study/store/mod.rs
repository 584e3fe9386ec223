//! A results folder on disk.
//!
//! Every write goes to a scratch file and is then renamed, so a file is whole or absent whenever
//! the process dies. If the machine does, a file may be torn, and checksums tell.
//! Nothing here relies on advisory locks, which shared file systems may lack.

mod instance;
mod lock;
mod manifest;
mod owner;
mod scratch;
mod sealed;
pub mod table;

use std::path::{Path, PathBuf};

pub use self::instance::instance_files;
pub use self::scratch::Scratch;
use self::sealed::Unsealed;
use crate::decision::Shelf;
use crate::error::{Error, Result, Setting, message};
use crate::study::Study;
use crate::study::runs::{Record, Run};

/// A file of the results, by its path below the folder.
pub type File = (String, Vec<u8>);

pub struct Folder {
    pub root: PathBuf,
}

impl Folder {
    /// Creates the folder and tries a write, so that a bad path fails before any search.
    pub fn create(root: &Path) -> Result<Self> {
        let folder = Self {
            root: root.to_owned(),
        };
        folder.scratch().sweep();
        let prepared = std::fs::create_dir_all(folder.scratch().0)
            .and_then(|()| folder.write_atomically(&folder.private(".gitignore"), b"*\n"));
        let Err(cause) = prepared else {
            return Ok(folder);
        };
        let message = format!(
            "cannot write to the results folder {}: {cause}",
            root.display()
        );
        let error = match cause.kind() {
            std::io::ErrorKind::StorageFull | std::io::ErrorKind::FileTooLarge => {
                Error::failure(message)
            }
            _ => Error::input(message),
        };
        Err(error.help(message!["choose another folder with ", Setting::OUT]))
    }

    /// A folder that a run has been started in, and its study.
    pub fn open(root: &Path) -> Result<(Self, Study)> {
        let folder = Self {
            root: root.to_owned(),
        };
        let path = folder.private("study");
        let bytes = std::fs::read(&path).map_err(|cause| {
            Error::input(format!("{} holds no stored runs: {cause}", root.display()))
                .help("name a folder that `harness run` wrote, with its `.runs`")
        })?;
        match sealed::unseal(&bytes) {
            Unsealed::Whole(study) => Ok((folder, study)),
            Unsealed::Newer(version) => {
                let message = format!("{} has the newer format {version}", root.display());
                Err(Error::input(message).help("upgrade harness"))
            }
            Unsealed::Damaged => Err(Error::input(format!("{} is damaged", path.display()))
                .help("repeat the `run` or `solve` that wrote this folder; whole runs are kept")),
        }
    }

    /// A path among the files that differ between machines.
    pub fn private(&self, name: &str) -> PathBuf {
        self.root.join(".runs").join(name)
    }

    pub fn scratch(&self) -> Scratch {
        Scratch(self.private("scratch"))
    }

    pub fn save_study(&self, study: &Study) -> Result<()> {
        self.write(&self.private("study"), &sealed::seal(study))
    }

    fn record_path(&self, fingerprint: &str) -> PathBuf {
        self.private(&format!("{fingerprint}.run"))
    }

    pub fn save(&self, record: &Record) -> Result<()> {
        self.write(
            &self.record_path(&record.fingerprint),
            &sealed::seal(record),
        )
    }

    /// `None` when the run is missing or damaged.
    pub fn load(&self, run: &Run) -> Option<Record> {
        let record: Record = read_sealed(&self.record_path(&run.fingerprint))?;
        let problem = &run.cell.instance.problem;
        let fits = record.outcome.fits(problem)
            && record
                .what_ifs
                .iter()
                .all(|what_ifs| what_ifs.fits(problem));
        (fits && record.fingerprint == run.fingerprint).then_some(record)
    }

    /// Whether a run is stored and did not fail.
    pub fn has_finished(&self, run: &Run) -> bool {
        self.load(run)
            .is_some_and(|record| record.failure.is_none())
    }

    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.write_atomically(path, bytes)
            .map_err(|cause| Error::cannot_write(path, cause))
    }

    fn write_atomically(&self, path: &Path, bytes: &[u8]) -> std::io::Result<()> {
        Ok(self.scratch().file(bytes)?.persist(path)?)
    }
}

/// A decision's single searches lie beside its runs, so that the next question can use them.
impl Shelf for Folder {
    fn take(&self, fingerprint: &str) -> Option<String> {
        read_sealed(&self.private(&format!("{fingerprint}.search")))
    }

    fn put(&self, fingerprint: &str, text: &str) -> Result<()> {
        self.write(
            &self.private(&format!("{fingerprint}.search")),
            &sealed::seal(&text),
        )
    }
}

fn read_sealed<T: serde::de::DeserializeOwned>(path: &Path) -> Option<T> {
    match sealed::unseal(&std::fs::read(path).ok()?) {
        Unsealed::Whole(value) => Some(value),
        Unsealed::Newer(_) | Unsealed::Damaged => None,
    }
}
