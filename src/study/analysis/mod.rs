//! From the records of a study's runs to everything that its reports say. Values in, values out:
//! nothing here reads a file or starts a search.

mod across;
mod attainment;
mod compare;
mod coverage;
mod frames;
mod instance;
mod pairing;
mod published;
mod results;
mod spread;
mod statistics;
pub mod tables;
mod wins;

pub use self::across::Across;
pub use self::compare::{Comparison, Pair};
pub use self::coverage::Coverage;
pub use self::pairing::{Pairing, pair_count};
pub use self::published::{Recomputed, Verdict};
pub use self::results::{CellResult, InstanceResult, RunResult};
pub use self::spread::Spread;
pub use self::wins::{Win, WinSummary};
use crate::error::Result;
pub use crate::rank::pool::Member;
use crate::study::Study;
use crate::study::runs::Run;

pub struct Analysis<'a> {
    pub study: &'a Study,
    pub instances: Vec<InstanceResult<'a>>,
    pub across: Vec<Across<'a>>,
    pub wins: Vec<WinSummary<'a>>,
    pub recomputed: Vec<Recomputed<'a>>,
    pub verdicts: Vec<Verdict<'a>>,
}

impl<'a> Analysis<'a> {
    /// Each instance is analysed by itself first, so that not all records are in memory at once.
    pub fn new(study: &'a Study, mut instances: Vec<InstanceResult<'a>>) -> Result<Self> {
        let cells = instances.iter_mut().flat_map(|result| &mut result.cells);
        statistics::summarise(&mut Vec::from_iter(cells), |groups| match study.decision {
            // A decision has one run at each α, and needs no frame. polars would start global
            // threads, for which a forked Python process then waits for ever.
            Some(_) => Ok(spread::one_by_one(groups)),
            None => frames::spreads(groups),
        })?;

        let published = study.published.as_ref();
        let claims = published.iter().flat_map(|published| &published.claims);
        Ok(Self {
            study,
            across: across::compare(study, &instances),
            wins: wins::summarise(&instances),
            recomputed: published.map(published::recompute).unwrap_or_default(),
            verdicts: claims.map(|claim| Verdict::on(claim, &instances)).collect(),
            instances,
        })
    }

    pub fn cells(&self) -> impl Iterator<Item = &CellResult<'a>> + Clone {
        self.instances.iter().flat_map(|result| &result.cells)
    }

    /// The instances that have rows in the CSV files of portfolios, projects and pairs.
    pub fn listed(&self) -> impl Iterator<Item = &InstanceResult<'a>> {
        self.instances.iter().filter(|result| result.is_listed)
    }

    /// Each failed run, with its cause.
    pub fn failures(&self) -> impl Iterator<Item = (&Run<'a>, &String)> + Clone {
        let runs = self.cells().flat_map(|cell| &cell.runs);
        runs.filter_map(|result| Some((result.run, result.failure.as_ref()?)))
    }
}
