//! Random search: the floor that every other heuristic should beat.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::front::Front;
use super::repair::Draft;
use super::sampler::Sampler;
use super::{Limits, Outcome, Snapshot, Solver};
use crate::error::Result;
use crate::model::Model;
use crate::pareto::covers;
use crate::seed::Seed;
use crate::work::Stop;

/// As many as Grey NSGA-II has children at the paper's settings.
const DEFAULT_EVALUATIONS: u64 = 50_000;

/// However many projects there are, the evaluations are spread over about this many portfolios or
/// more.
const FEWEST_DRAWS: u64 = 100;

/// With many objectives few portfolios are dominated, and the front would grow without end.
const MOST_MEMBERS: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Random(Limits);

impl Solver for Random {
    fn version(&self) -> u32 {
        1
    }

    fn describe(&self) -> String {
        format!("random search{}", self.0)
    }

    fn validate(&self) -> Result<()> {
        self.0.validate()
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        let mut stop = self.0.tighten(stop).or_effort(DEFAULT_EVALUATIONS);
        let mut rng = seed.rng();
        let mut sampler = Sampler::new(model, stop.left() / FEWEST_DRAWS);
        let mut front = Front::new(model);
        let mut trace = Vec::new();
        for draws in 1_u64.. {
            offer(model, &mut front, &sampler.draw(&mut rng, &mut stop));
            if stop.is_reached() {
                break;
            }
            if draws.is_power_of_two() {
                let points = front.archive.iter().map(|(point, _)| point);
                trace.push(Snapshot::new(model, stop.spent(), points));
            }
            stop.report(0.0);
        }
        Outcome {
            trace,
            ..Outcome::new(front.archive.into_items().collect(), &stop)
        }
    }
}

/// A full front admits only what takes a member's place.
fn offer(model: &Model, front: &mut Front, draft: &Draft) {
    let point = &draft.sums[..model.objectives];
    let has_space = front.archive.len() < MOST_MEMBERS
        || front
            .archive
            .iter()
            .any(|(member, _)| covers(point, member));
    if has_space && draft.violation == 0.0 {
        front.offer(point, &draft.portfolio);
    }
}
