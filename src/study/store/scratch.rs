//! Files that live only while they are written, and the removal of those that outlived a process.

use std::path::PathBuf;

use tempfile::{Builder, TempDir, TempPath};

use super::owner::Owner;

/// A folder of entries named `PROCESS@HOST~RANDOM`. Several processes may share it.
pub struct Scratch(pub PathBuf);

impl Scratch {
    /// A file that is removed unless it is renamed into place.
    pub fn file(&self, bytes: &[u8]) -> std::io::Result<TempPath> {
        // Opened as any other file is, so that it gets the user's usual permissions.
        let mut file = Builder::new()
            .prefix(&prefix())
            .make_in(&self.0, |path| std::fs::File::create_new(path))?;
        std::io::Write::write_all(file.as_file_mut(), bytes)?;
        Ok(file.into_temp_path())
    }

    /// A folder with an absolute path, which is removed with the value.
    pub fn folder(&self) -> std::io::Result<TempDir> {
        let parent = std::path::absolute(&self.0)?;
        Builder::new().prefix(&prefix()).tempdir_in(parent)
    }

    /// Removes what killed processes left behind.
    pub fn sweep(&self) {
        for entry in std::fs::read_dir(&self.0).into_iter().flatten().flatten() {
            if is_abandoned(&entry.file_name().to_string_lossy()) {
                let path = entry.path();
                let _ = std::fs::remove_file(&path).or_else(|_| std::fs::remove_dir_all(&path));
            }
        }
    }
}

fn prefix() -> String {
    let Owner { process, host } = Owner::this_process();
    format!("{process}@{host}~")
}

fn is_abandoned(name: &str) -> bool {
    let owner = name
        .rsplit_once('~')
        .and_then(|(owner, _)| Owner::parse(owner, '@'));
    owner.is_some_and(|owner| owner.has_died())
}
