//! The searches. Each takes a [`Model`] and returns portfolios; none does I/O.
//!
//! To add one, implement [`Solver`] in a file or folder of its own, and name it in `solvers!` below.

mod algorithm;
mod auto;
mod command;
mod evolution;
mod exact;
mod front;
mod genes;
mod limits;
pub mod memetic;
mod moead;
mod nsga2;
mod nsga3;
mod outcome;
mod random;
mod repair;
mod sampler;
mod sms_emoa;
#[cfg(test)]
mod tests;

pub use self::algorithm::{Engine, SettingsReader};
pub use self::auto::Auto;
pub use self::command::Command;
pub use self::exact::Exact;
pub use self::limits::Limits;
pub use self::memetic::Memetic;
pub use self::nsga2::GreyNsga2;
pub use self::outcome::{Outcome, Snapshot};
use crate::error::Result;
use crate::model::Model;
use crate::pareto::Dominance;
use crate::problem::Portfolio;
use crate::seed::Seed;
use crate::work::Stop;

algorithm::solvers! {
    /// The paper's Grey NSGA-II.
    "grey-nsga2" => GreyNsga2(nsga2::GreyNsga2),
    /// The paper's worst-case baseline. It runs at α = 1.
    "worst-case-nsga2" => WorstCaseNsga2(nsga2::WorstCaseNsga2),
    /// NSGA-III, which spreads its population along reference directions.
    "nsga3" => Nsga3(nsga3::Nsga3),
    /// MOEA/D, which gives each individual its own weights on the objectives.
    "moead" => Moead(moead::Moead),
    /// SMS-EMOA, which drops the individual that adds the least hypervolume.
    "sms-emoa" => SmsEmoa(sms_emoa::SmsEmoa),
    /// The best of random feasible portfolios.
    "random" => Random(random::Random),
    /// The complete front, with proof.
    "exact" => Exact(exact::Exact),
    /// An anytime search for what is too big to prove.
    "memetic" => Memetic(memetic::Memetic),
    /// `exact` for some seconds of work, then `memetic` if the proof is unfinished.
    "auto" => Auto(auto::Auto),
}

/// A way to find a front. The type holds its settings, and its serde form gives a scenario's keys.
pub trait Solver: Sync {
    /// Part of each stored run's fingerprint. Raise it whenever a change alters what the solver
    /// returns; the test `seeded_searches_are_pinned` tells when.
    fn version(&self) -> u32;

    /// The solver and its settings in a phrase, for reports and `check`.
    fn describe(&self) -> String;

    /// Refuses settings that cannot work, before any search.
    fn validate(&self) -> Result<()>;

    /// Counts its work on `stop`, and returns what it has when that is reached.
    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome;

    /// The size of its population, which decides the memory that it needs. 0 if it has none.
    fn population(&self) -> usize {
        0
    }

    /// Whether the seed is irrelevant, so that one run is enough.
    fn is_deterministic(&self) -> bool {
        false
    }

    /// The reading of dominance, if this is the worst-case baseline.
    fn worst_case(&self) -> Option<Dominance> {
        None
    }
}

/// The feasible portfolios that no other dominates, one for each vector of midpoints.
pub fn best_of<'a>(
    model: &Model,
    portfolios: impl IntoIterator<Item = &'a Portfolio>,
) -> Vec<Portfolio> {
    let mut front = front::Front::new(model);
    for portfolio in portfolios {
        front.evaluate_and_offer(portfolio);
    }
    front.archive.into_items().collect()
}
