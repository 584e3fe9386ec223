//! From users' files to validated values.

mod alternatives;
mod formats;
mod problem;
mod problem_file;
mod projects;
pub mod table;
pub mod text;
pub mod yaml;

use serde::{Deserialize, Serialize};

pub use self::alternatives::Alternatives;
pub use self::problem::{Loaded, is_yaml};
pub use self::problem_file::{Objectives, PathOr, ProblemFile, Proposal, Source};

/// What a reader tells the user, beside its result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notes {
    /// How the input was understood.
    pub reading: Vec<String>,
    /// Likely slips, and values that were changed.
    pub warnings: Vec<String>,
}
