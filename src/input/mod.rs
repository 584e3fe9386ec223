//! From users' files to validated values.
//!
//! [`table`], [`yaml`] and [`formats`] read files. [`projects`] reads a table as a `Spec` says, and
//! [`problem`] is the one step that makes a `Problem` of what they give.

mod alternatives;
mod draft;
mod formats;
mod open;
mod origin;
mod problem;
mod projects;
pub mod roles;
pub mod table;
pub mod text;
pub mod yaml;

pub use self::alternatives::Alternatives;
pub use self::open::table_of;
pub use self::origin::{Origin, is_yaml};
pub use self::problem::{Loaded, Loader};
pub use self::projects::{Purpose, Survey};
pub use crate::problem::Notes;
