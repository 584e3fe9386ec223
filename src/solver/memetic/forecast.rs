//! What a half-decided set of moves can still become.
//!
//! A beam decides the moves one by one, largest first. Think of each undecided move as made by
//! chance: with even odds if it loses nothing, and ever more rarely as its loss passes a
//! *temperature*. Then what they add to a row has a mean and a variance, and to end `miss` away
//! from the mean costs about `miss² / (2 · variance)` temperatures. A set's *estimate* is its value,
//! plus the price of the slack that it will still use, less that cost, at the best end within the
//! limits.
//!
//! So while large moves remain, the estimate is the Lagrangian bound; as they run out, it comes to
//! demand that every row fits closely. All is in single precision: a [`Trial`] checks the result.

use std::ops::RangeInclusive;

use rand::RngExt;

use super::trial::Trial;
use crate::seed::Rng;

/// Eight rows: one vector register.
pub type Block = [f32; LANES];
const LANES: usize = 8;

/// The temperature is the loss of a random move of these ranks, so about that many are in doubt.
const TEMPERATURE_RANKS: RangeInclusive<u32> = 6..=22;

/// The least temperature, as a share of the largest loss and outright, for where many losses are 0.
const LEAST_TEMPERATURE_SHARE: f64 = 1e-3;
const LEAST_TEMPERATURE: f64 = 1e-12;

/// Rows are measured in average changes. This variance makes a limit hard once no move is left.
const LEAST_VARIANCE: f64 = 1e-6;

/// A limit this many average changes away is out of reach; further ones could overflow.
const OUT_OF_REACH: f64 = 1e6;

const TICKS_PER_CHANGE: usize = 12;

/// A sum that the beam must steer: a shared row, or the way to an aim.
struct Course {
    /// What each move adds to it.
    changes: Vec<f64>,
    least: f64,
    most: f64,
    price: f64,
    /// The most value that falling short of `least` can cost, for each unit.
    fine: f64,
}

/// For eight rows, what the moves after one stage are expected to do.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    mean: Block,
    /// How far beyond the mean the price makes it worth going.
    pull: Block,
    /// 1 over twice the variance.
    stiffness: Block,
    /// The miss beyond which the cost grows only linearly.
    fined_from: Block,
    least: Block,
    most: Block,
    price: Block,
}

/// One move to decide, with its value in temperatures.
pub struct Stage {
    pub rank: usize,
    pub value: f32,
    pub changes: Vec<Block>,
    pub outlook: Vec<Outlook>,
}

/// Plans a beam over the trial's moves. `aim` is a change of the objectives to head for.
pub fn stages(trial: &Trial, aim: Option<&[f64]>, rng: &mut Rng) -> Vec<Stage> {
    let moves = &trial.moves.list;
    let mut courses = shared_courses(trial);
    let priced_size = |rank: usize| -> f64 {
        let usages = courses
            .iter()
            .map(|course| course.price * course.changes[rank]);
        usages.map(f64::abs).sum()
    };
    let mut by_size: Vec<(f64, usize)> = (0..moves.len())
        .map(|rank| (priced_size(rank), rank))
        .collect();
    by_size.sort_by(|a, b| b.0.total_cmp(&a.0));
    if let Some(aim) = aim {
        courses.extend(aimed_courses(trial, aim));
    }

    let temperature = temperature(trial, rng);
    let blocks = courses.len().div_ceil(LANES).max(1);
    let stage = |&(_, rank): &(f64, usize)| Stage {
        rank,
        value: (moves[rank].value / temperature) as f32,
        changes: vec![Block::default(); blocks],
        outlook: vec![Outlook::default(); blocks],
    };
    let mut stages: Vec<Stage> = by_size.iter().map(stage).collect();
    let chance = |loss: f64| 1.0 / (1.0 + libm::exp(loss / temperature));
    let chances: Vec<f64> = moves.iter().map(|step| chance(step.loss)).collect();
    for (index, course) in courses.iter().enumerate() {
        course.write(index, &chances, temperature, &mut stages);
    }
    trial
        .walker
        .meter
        .charge(TICKS_PER_CHANGE * moves.len() * (courses.len() + LANES));
    stages
}

fn temperature(trial: &Trial, rng: &mut Rng) -> f64 {
    let mut losses: Vec<f64> = trial
        .moves
        .list
        .iter()
        .map(|step| step.loss.abs())
        .collect();
    losses.sort_by(f64::total_cmp);
    let largest = losses.last().copied().unwrap_or_default();
    let rank = rng.random_range(TEMPERATURE_RANKS) as usize;
    let typical = losses.get(rank).copied().unwrap_or(largest);
    typical
        .max(LEAST_TEMPERATURE_SHARE * largest)
        .max(LEAST_TEMPERATURE)
}

fn shared_courses(trial: &Trial) -> Vec<Course> {
    let moves = trial.moves;
    let lanes = trial.walker.model.objectives..;
    let rows = trial.limits.iter().zip(&trial.walker.prices().rows);
    let mut courses = Vec::new();
    for (lane, (limit, &price)) in lanes.zip(rows) {
        let change = |rank: usize| moves.changes_of(rank)[lane] as f64;
        courses.push(Course {
            changes: (0..moves.list.len()).map(change).collect(),
            least: (limit.start() - moves.origin[lane]) as f64,
            most: (limit.end() - moves.origin[lane]) as f64,
            price,
            fine: f64::INFINITY,
        });
    }
    courses
}

/// For each objective, its gain less the weighted mean of all gains. Falling short of the aim's is
/// fined one for one, which turns the weighted sum into Chebyshev's worst objective.
fn aimed_courses(trial: &Trial, aim: &[f64]) -> Vec<Course> {
    let moves = trial.moves;
    let prices = trial.walker.prices();
    let aimed_value: f64 = aim
        .iter()
        .zip(&prices.weights)
        .map(|(gain, weight)| gain * weight)
        .sum();
    let mut courses = Vec::new();
    for (objective, scale) in trial.walker.structure.scales.iter().enumerate() {
        let change =
            |rank: usize| moves.changes_of(rank)[objective] as f64 * scale - moves.list[rank].value;
        courses.push(Course {
            changes: (0..moves.list.len()).map(change).collect(),
            least: aim[objective] * scale - aimed_value,
            most: f64::INFINITY,
            price: 0.0,
            fine: 1.0,
        });
    }
    courses
}

impl Course {
    /// Fills lane `index` of every stage, from the last backwards.
    fn write(&self, index: usize, chances: &[f64], temperature: f64, stages: &mut [Stage]) {
        let total: f64 = self.changes.iter().map(|change| change.abs()).sum();
        let unit = if total > 0.0 {
            total / self.changes.len() as f64
        } else {
            1.0
        };
        let within_reach = |limit: f64| (limit / unit).clamp(-OUT_OF_REACH, OUT_OF_REACH) as f32;
        let price = self.price * unit / temperature;
        let fine = self.fine * unit / temperature;
        let block = index / LANES;
        let lane = index % LANES;
        let mut mean = 0.0;
        let mut variance = LEAST_VARIANCE;
        for stage in stages.iter_mut().rev() {
            let outlook = &mut stage.outlook[block];
            outlook.mean[lane] = mean as f32;
            outlook.pull[lane] = (price * variance) as f32;
            outlook.stiffness[lane] = (0.5 / variance) as f32;
            outlook.fined_from[lane] = (fine * variance) as f32;
            outlook.least[lane] = within_reach(self.least);
            outlook.most[lane] = within_reach(self.most);
            outlook.price[lane] = price as f32;

            let change = self.changes[stage.rank] / unit;
            let chance = chances[stage.rank];
            stage.changes[block][lane] = change as f32;
            mean += chance * change;
            variance += chance * (1.0 - chance) * change * change;
        }
    }
}

impl Stage {
    /// What the later moves are expected to add to a set with these `sums`, without this stage's move
    /// and with it.
    #[inline(always)]
    pub fn estimates(&self, sums: &[Block]) -> [f32; 2] {
        let mut without = Block::default();
        let mut with = Block::default();
        for ((outlook, sums), changes) in self.outlook.iter().zip(sums).zip(&self.changes) {
            for lane in 0..LANES {
                without[lane] += outlook.estimate(lane, sums[lane]);
                with[lane] += outlook.estimate(lane, sums[lane] + changes[lane]);
            }
        }
        [total(without), total(with)]
    }
}

impl Outlook {
    #[inline(always)]
    fn estimate(&self, lane: usize, sum: f32) -> f32 {
        let expected = sum + self.mean[lane];
        let wanted = expected + self.pull[lane];
        let end = lesser(greater(wanted, self.least[lane]), self.most[lane]);
        let miss = end - expected;
        let squared_part = lesser(miss, self.fined_from[lane]);
        let cost = self.stiffness[lane] * squared_part * (2.0 * miss - squared_part);
        self.price[lane] * (end - sum) - cost
    }
}

/// One instruction, where `f32::min` takes three to care for NaN.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Adds by halves, in the same order on every processor.
#[inline(always)]
fn total(block: Block) -> f32 {
    let half: [f32; LANES / 2] = std::array::from_fn(|lane| block[lane] + block[lane + LANES / 2]);
    (half[0] + half[2]) + (half[1] + half[3])
}
