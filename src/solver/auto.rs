//! Tries for a proof, and falls back on the memetic search.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Limits, Outcome, Solver, best_of, exact, memetic};
use crate::error::Result;
use crate::model::Model;
use crate::seed::Seed;
use crate::work::Stop;

/// The proof's share of each limit. The fallback has the rest.
const PROOF_SHARE: f64 = 0.8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Auto(pub Limits);

impl Solver for Auto {
    fn version(&self) -> u32 {
        3
    }

    fn describe(&self) -> String {
        format!("exact search, then memetic if need be{}", self.0)
    }

    fn validate(&self) -> Result<()> {
        self.0.validate()
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        let stop = self.0.tighten(stop);
        let proof_effort = stop
            .effort()
            .map(|effort| (effort as f64 * PROOF_SHARE) as u64);
        let proof_stop = stop.renewed(proof_effort).with_time_share(PROOF_SHARE);
        let proof = exact::search(
            model,
            &[],
            proof_stop.or_effort(exact::default_effort(model)),
        );
        if proof.proven {
            return proof;
        }
        let effort_left = stop
            .effort()
            .map(|effort| effort.saturating_sub(proof.evaluations));
        let fallback_stop = stop
            .renewed(effort_left)
            .or_effort(memetic::default_effort(model));
        let fallback = memetic::search(model, fallback_stop, seed);
        Outcome {
            front: best_of(model, proof.front.iter().chain(&fallback.front)),
            evaluations: proof.evaluations + fallback.evaluations,
            ending: proof.ending.max(fallback.ending),
            ..proof
        }
    }
}
