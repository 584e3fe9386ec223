//! Lets one process at a time put a report into place.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::owner::Owner;
use crate::error::{Error, Result};

/// The holder only renames files, so one that keeps the lock this long has died.
const ABANDONED_AFTER: Duration = Duration::from_secs(30);

/// A holder signs at once, so a lock that stays without a signature is left from a crash.
const UNSIGNED_ABANDONED_AFTER: Duration = Duration::from_secs(1);

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// A file that exists while it is held, signed with the holder's process id and host.
///
/// Exclusive creation works on NFS, where `flock` may not.
pub struct Lock {
    path: PathBuf,
}

impl Lock {
    /// Waits for the lock, and takes it from a holder that has died.
    pub fn acquire(path: PathBuf) -> Result<Self> {
        let mut holder = Holder::new(String::new());
        loop {
            match File::create_new(&path) {
                Ok(file) => return Self { path }.signed(file),
                Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
                Err(cause) => return Err(Error::cannot_write(&path, cause)),
            }
            let signature = std::fs::read_to_string(&path).unwrap_or_default();
            if signature != holder.signature {
                holder = Holder::new(signature);
            }
            if holder.has_died() || holder.is_overdue() {
                let _ = std::fs::remove_file(&path);
            }
            std::thread::sleep(POLL_INTERVAL);
        }
    }

    fn signed(self, mut file: File) -> Result<Self> {
        let Owner { process, host } = Owner::this_process();
        // One write, so that no part of a signature can pass for another host's.
        file.write_all(format!("{process} {host}").as_bytes())
            .map_err(|cause| Error::cannot_write(&self.path, cause))?;
        Ok(self)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.path);
    }
}

/// Another process that has the lock.
struct Holder {
    signature: String,
    /// By this process's own clock, since those of two hosts may differ.
    first_seen: Instant,
}

impl Holder {
    fn new(signature: String) -> Self {
        Self {
            signature,
            first_seen: Instant::now(),
        }
    }

    /// `None` where the signature is missing or torn.
    fn owner(&self) -> Option<Owner<'_>> {
        Owner::parse(&self.signature, ' ').filter(|owner| !owner.host.contains('\0'))
    }

    fn has_died(&self) -> bool {
        self.owner().is_some_and(|owner| owner.has_died())
    }

    fn is_overdue(&self) -> bool {
        let patience = if self.owner().is_none() {
            UNSIGNED_ABANDONED_AFTER
        } else {
            ABANDONED_AFTER
        };
        self.first_seen.elapsed() > patience
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_signature_is_waited_for_long() {
        let is_overdue = |signature: &str| {
            let mut holder = Holder::new(signature.to_owned());
            holder.first_seen -= 2 * UNSIGNED_ABANDONED_AFTER;
            holder.is_overdue()
        };
        for torn in ["", "41", "\0\0\0\0", "41 no\0\0"] {
            assert!(is_overdue(torn), "{torn:?}");
        }
        assert!(!is_overdue("41 node"));
    }
}
