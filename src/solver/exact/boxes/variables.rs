//! Chooses the variable to branch on, by reliability branching (Achterberg, Koch and Martin, 2005).

use super::node::Relaxed;
use crate::work::{Device, Meter};

/// How many of the most promising variables are looked at more closely.
const CANDIDATES: usize = 4;
/// A variable is probed, for so many pivots, until it has been seen to go both ways so often.
const PROBING_PIVOTS: usize = 20;
const RELIABLE: u32 = 8;
/// Added to both losses, as a share of the slack, so that a loss of 0 does not hide the other.
const LEAST_LOSS: f64 = 1e-4;

/// The slack that fixing a variable took, for each unit that its value moved.
pub struct Observation {
    id: usize,
    is_on: bool,
    loss_per_unit: f64,
}

/// The means of the observations for each variable's id: going down, and going up.
#[derive(Default)]
pub struct Pseudocosts(Vec<[Mean; 2]>);

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

struct Candidate {
    variable: usize,
    score: f64,
}

impl Pseudocosts {
    pub fn record(&mut self, observation: &Observation) {
        if self.0.len() <= observation.id {
            self.0.resize(observation.id + 1, Default::default());
        }
        let mean = &mut self.0[observation.id][usize::from(observation.is_on)];
        mean.sum += observation.loss_per_unit;
        mean.count += 1;
    }

    /// The fractional variable whose fixing takes the most slack both ways.
    pub fn choose(
        &self,
        relaxed: &Relaxed,
        observations: &mut Vec<Observation>,
        meter: &Meter,
    ) -> Option<usize> {
        let least_loss = LEAST_LOSS * relaxed.slack;
        let score = |[down, up]: [f64; 2]| (down + least_loss) * (up + least_loss);
        let candidate = |variable| Candidate {
            variable,
            score: score(self.expected_losses(relaxed, variable)),
        };
        let mut candidates: Vec<Candidate> = relaxed.fractional().map(candidate).collect();
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        candidates.truncate(CANDIDATES);
        if candidates.len() > 1 && Device::Probing.is_on() {
            for candidate in &mut candidates {
                let variable = candidate.variable;
                if self.observations(relaxed.program.ids[variable]) < RELIABLE
                    && !meter.is_used_up()
                {
                    candidate.score = score(probe(relaxed, variable, observations, meter));
                }
            }
        }
        let best = candidates.iter().min_by(|a, b| b.score.total_cmp(&a.score));
        best.map(|candidate| candidate.variable)
    }

    /// How often the variable was seen to go both ways.
    fn observations(&self, id: usize) -> u32 {
        let fewer = |[down, up]: &[Mean; 2]| down.count.min(up.count);
        self.0.get(id).map_or(0, fewer)
    }

    /// Without observations, the priced sum of the variable's coefficients stands in for them.
    fn expected_losses(&self, relaxed: &Relaxed, variable: usize) -> [f64; 2] {
        let id = relaxed.program.ids[variable];
        let [down, up] = if self.observations(id) > 0 && Device::Pseudocosts.is_on() {
            self.0[id].map(|mean| mean.sum / f64::from(mean.count))
        } else {
            let mut size = 0.0;
            for entry in &relaxed.program.columns[variable] {
                size += relaxed.relaxation.multipliers[entry.index] * entry.value.abs() as f64;
            }
            [size; 2]
        };
        let value = relaxed.values[variable];
        [down * value, up * (1.0 - value)]
    }
}

/// The slack that goes in a few pivots with the variable fixed to 0, and to 1.
fn probe(
    relaxed: &Relaxed,
    variable: usize,
    observations: &mut Vec<Observation>,
    meter: &Meter,
) -> [f64; 2] {
    [false, true].map(|is_on| {
        let loss = relaxed
            .relaxer
            .probe(variable, is_on, PROBING_PIVOTS, meter);
        observations.push(Observation {
            id: relaxed.program.ids[variable],
            is_on,
            loss_per_unit: loss / (f64::from(is_on) - relaxed.values[variable]).abs(),
        });
        loss
    })
}
