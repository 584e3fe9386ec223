//! A study's aggregation with polars. Portfolios, runs and checkpoints become frames, which are
//! grouped by cell; dominator counts are grouped by pair of cells.
//!
//! Only polars's eager API is used: its lazy engine would double the build.

mod dominance;
mod spread;

use polars::prelude::PolarsError;

pub use self::dominance::DominatorCounts;
pub use self::spread::spreads;
use crate::error::Error;

fn failure(cause: PolarsError) -> Error {
    Error::failure(format!("the results could not be aggregated: {cause}"))
}
