//! Experiments, from a scenario to the figures of its report.
//!
//! A [`scenario`] resolves to a [`Study`], which names its [`runs`]. The [`runner`] or [`slurm`]
//! does them, the [`store`] keeps them, and [`analysis`] turns them into figures.

pub mod analysis;
mod definition;
pub mod runner;
pub mod runs;
pub mod scenario;
pub mod slurm;
pub mod stats;
pub mod store;

pub use self::definition::*;
