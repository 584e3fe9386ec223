//! Where a problem comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::table::Frame;

#[derive(Clone, Debug)]
pub enum Origin {
    Path(PathBuf),
    /// An upload. `name` is for messages, and is never opened.
    Memory {
        name: String,
        bytes: Arc<[u8]>,
    },
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    Frame {
        name: String,
        frame: Arc<Frame>,
    },
}

/// A table that is not to be read from the disk.
#[derive(Clone, Debug)]
pub enum Contents {
    Bytes(Arc<[u8]>),
    Frame(Arc<Frame>),
}

impl Origin {
    /// The path, or the name that stands for one.
    pub fn path(&self) -> &Path {
        match self {
            Self::Path(path) => path,
            Self::Memory { name, .. } | Self::Frame { name, .. } => Path::new(name),
        }
    }

    pub(super) fn contents(&self) -> Option<Contents> {
        match self {
            Self::Path(_) => None,
            Self::Memory { bytes, .. } => Some(Contents::Bytes(bytes.clone())),
            Self::Frame { frame, .. } => Some(Contents::Frame(frame.clone())),
        }
    }

    pub fn is_problem_file(&self) -> bool {
        is_yaml(self.path())
    }

    /// The path as a command takes it, where a leading dash would make it a flag.
    pub fn as_argument(&self) -> String {
        let path = self.path().to_string_lossy();
        if path.starts_with('-') {
            format!("./{path}")
        } else {
            path.into_owned()
        }
    }
}

pub fn is_yaml(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut known = ["yaml", "yml", "json"].into_iter();
    known.any(|known| extension.eq_ignore_ascii_case(known))
}
