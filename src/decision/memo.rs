//! Saves doing a search twice.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Result;
use crate::problem::Problem;
use crate::robust;
use crate::seed::digest;
use crate::solver::{Exact, Memetic, Solver};

/// Raise this whenever a change in this module's parent alters what a kept search returns.
const VERSION: u32 = 3;

/// Keeps texts by their fingerprints.
pub trait Shelf: Sync {
    fn take(&self, fingerprint: &str) -> Option<String>;
    fn put(&self, fingerprint: &str, text: &str) -> Result<()>;
}

/// The finished searches on one problem. Each is found by all that decides its result.
pub struct Memo<'a> {
    shelf: Option<&'a dyn Shelf>,
    /// A digest of the problem, and of the versions of the searches.
    context: String,
}

impl<'a> Memo<'a> {
    pub fn forgetful() -> Self {
        Self {
            shelf: None,
            context: String::new(),
        }
    }

    pub fn on(shelf: &'a dyn Shelf, problem: &Problem) -> Self {
        let versions = [
            VERSION,
            Exact::default().version(),
            Memetic::default().version(),
            robust::VERSION,
        ];
        Self {
            shelf: Some(shelf),
            context: fingerprint(&(problem, versions)),
        }
    }

    pub fn recall<T: DeserializeOwned>(&self, task: &impl Serialize) -> Option<T> {
        let text = self.shelf?.take(&fingerprint(&(&self.context, task)))?;
        serde_json::from_str(&text).ok()
    }

    pub fn keep(&self, task: &impl Serialize, result: &impl Serialize) -> Result<()> {
        match self.shelf {
            Some(shelf) => shelf.put(&fingerprint(&(&self.context, task)), &json(result)),
            None => Ok(()),
        }
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("tasks and their results have text keys only")
}

fn fingerprint(value: &impl Serialize) -> String {
    digest(json(value).as_bytes())
}
