//! What a search returns. It is stored as it is, so it is part of the stored format.

use serde::{Deserialize, Deserializer, Serialize};

use crate::model::Model;
use crate::problem::{Portfolio, Problem};
use crate::work::{Ending, Stop};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// Feasible portfolios, none dominated by another.
    pub front: Vec<Portfolio>,
    pub evaluations: u64,
    /// Whether the front is shown to be complete. An empty one then proves infeasibility.
    pub proven: bool,
    /// For an unfinished proof: no feasible portfolio beats the front by more than this share of
    /// each objective's largest magnitude on it.
    pub gap: Option<f64>,
    #[serde(alias = "timed_out", deserialize_with = "ending_of_any_format")]
    pub ending: Ending,
    pub trace: Vec<Snapshot>,
}

impl Outcome {
    /// An unproven front, with the work and the ending that `stop` recorded.
    pub fn new(front: Vec<Portfolio>, stop: &Stop) -> Self {
        Self {
            front,
            evaluations: stop.spent(),
            ending: stop.ending(),
            ..Self::default()
        }
    }

    /// Whether it has the shape of an outcome on `problem`.
    pub fn fits(&self, problem: &Problem) -> bool {
        let objectives = problem.objectives.len();
        let has_whole_points =
            |snapshot: &Snapshot| snapshot.midpoints.len().is_multiple_of(objectives);
        self.front
            .iter()
            .all(|portfolio| portfolio.fits(problem.size()))
            && self.trace.iter().all(has_whole_points)
    }
}

/// Format 1 stored only whether the clock ended the search.
fn ending_of_any_format<'de, D: Deserializer<'de>>(input: D) -> Result<Ending, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Stored {
        Ending(Ending),
        TimedOut(bool),
    }
    Ok(match Stored::deserialize(input)? {
        Stored::Ending(ending) => ending,
        Stored::TimedOut(true) => Ending::Deadline,
        Stored::TimedOut(false) => Ending::Finished,
    })
}

/// The front on the way: the midpoints of its gains, point after point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub evaluations: u64,
    pub midpoints: Vec<f64>,
}

impl Snapshot {
    pub fn new<'a>(
        model: &Model,
        evaluations: u64,
        points: impl Iterator<Item = &'a [i64]>,
    ) -> Self {
        let mut midpoints = Vec::new();
        for sums in points {
            for (&sum, step) in sums.iter().zip(&model.steps) {
                midpoints.push(sum as f64 * step);
            }
        }
        Self {
            evaluations,
            midpoints,
        }
    }
}
