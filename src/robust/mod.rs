//! Robust Portfolio Modeling: the portfolios that remain when weights and scores are not exact.
//!
//! The weights lie in a [`WeightSet`], and [`Gamma`] scores may leave their midpoints at once.
//! For portfolios p and q and weights w:
//!
//! ```text
//! margin(p, q, w) = value(p) − value(q) − the sum of the Γ largest deviations
//! deviation of a score = weight · half-width · |its share in p − its share in q|
//! ```
//!
//! p dominates q when the margin is at least 0 at every vertex of the weights, and p's value is
//! higher at one. The *robust set* is every feasible portfolio that none dominates. The sum of the
//! Γ largest is a norm of the difference in shares, so dominance is transitive, and whatever is
//! dominated at all is dominated by a member of that set.
//! `docs/robust.md` explains the search.

mod archive;
mod bound;
mod choice;
mod descent;
mod deviations;
mod estimates;
mod gamma;
mod knapsack;
mod order;
mod sample;
mod scores;
mod seeds;
mod sieve;
mod stages;
mod swaps;
#[cfg(test)]
mod tests;
mod tree;
mod twins;
mod weights;

use self::archive::Archive;
pub use self::choice::{regrets, worst_values};
pub use self::gamma::Gamma;
use self::scores::Scores;
use self::stages::Stages;
use self::twins::Twins;
pub use self::weights::WeightSet;
use crate::formulate::Formulation;
use crate::model::Model;
use crate::problem::{Caution, Portfolio, Valuation};
use crate::solver::Outcome;
use crate::work::{Meter, Stop};

/// Part of a stored answer's fingerprint. Raise it whenever a change alters what is returned.
pub const VERSION: u32 = 3;

/// Two to three seconds on one core.
pub const DEFAULT_EFFORT: u64 = 250_000_000;

/// So many ticks of this search take as long as a unit of effort of the others.
const TICKS_PER_UNIT: u64 = 7;

/// A larger set is not listed whole. Twenty projects that change nothing make a million ties.
const MOST_MEMBERS: usize = 20_000;

/// The robust set, best first by the mean of its values at the vertices.
///
/// Where the outcome is not proven, it is a sample: feasible portfolios of which none dominates
/// another, though one that was not found may. The `known` portfolios are a start, and need not be
/// feasible.
pub fn search(
    rules: &Formulation,
    weights: &WeightSet,
    gamma: Gamma,
    valuation: &Valuation,
    known: &[Portfolio],
    stop: Stop,
) -> Outcome {
    let mut meter = Meter::new(stop.or_effort(DEFAULT_EFFORT), TICKS_PER_UNIT);
    let problem = rules.problem;
    let model = rules.model();
    let scores = Scores::new(problem, weights, gamma, valuation);
    let twins = Twins::new(problem, &model);
    let mut archive = Archive::new(&scores, &twins);

    meter.prepare(DEFAULT_EFFORT, |meter| {
        offer_known(known, &model, &mut archive, meter)
    });
    let is_infeasible = seeds::offer_optima(&scores, rules, &mut archive, &mut meter);
    let stages = Stages::new(problem, &model, &twins).filter(|_| !is_infeasible);
    let is_complete = stages.is_none_or(|stages| {
        meter.charge(stages.set_up_steps());
        meter.prepare(DEFAULT_EFFORT, |meter| {
            swaps::explore(&model, &stages, &scores, &mut archive, meter)
        });
        let is_proven = tree::prove(
            &model,
            &stages,
            &scores,
            &mut archive,
            &meter,
            tree::PATIENCE,
        );
        if !is_proven {
            swaps::explore(&model, &stages, &scores, &mut archive, &meter);
        }
        is_proven
    });

    let members = archive.members();
    let canonical: Vec<&Portfolio> = members.iter().map(|member| &member.portfolio).collect();
    match is_complete.then(|| twins.with_ties(&canonical, MOST_MEMBERS)) {
        Some(Some(robust_set)) => Outcome {
            proven: true,
            ..Outcome::new(robust_set, &meter.stop())
        },
        _ => Outcome::new(sample::draw(&members, &twins), &meter.stop()),
    }
}

/// Those of some feasible `portfolios` that no other of them dominates.
pub fn undominated(
    rules: &Formulation,
    weights: &WeightSet,
    gamma: Gamma,
    valuation: &Valuation,
    mut portfolios: Vec<Portfolio>,
) -> Vec<Portfolio> {
    let problem = rules.problem;
    let scores = Scores::new(problem, weights, gamma, valuation);
    let twins = Twins::new(problem, &rules.with_caution(Caution::Shared).model());
    let mut archive = Archive::new(&scores, &twins);
    for portfolio in &portfolios {
        archive.offer(portfolio);
    }
    portfolios.retain(|portfolio| archive.contains(&twins.canonical(portfolio)));
    portfolios
}

/// The first feasible one is taken even when the search must stop at once.
fn offer_known(known: &[Portfolio], model: &Model, archive: &mut Archive, meter: &mut Meter) {
    for portfolio in known {
        let keeps_fixings = (0..model.variables)
            .filter(|&project| !model.free.has(project))
            .all(|project| portfolio.has(project) == model.forced.has(project));
        if keeps_fixings && model.violation(&portfolio.0, &model.sums(&portfolio.0)) == 0.0 {
            archive.offer(portfolio);
        }
        if !meter.allows(10 * model.variables + archive.take_work()) && archive.len() > 0 {
            return;
        }
    }
}
