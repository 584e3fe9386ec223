//! The chance that several limits on amounts of one kind all hold.
//!
//! They share amounts, or at least the factor, so their chances do not multiply. The weakest one's
//! chance is known. How often it holds while another fails is found by seeded sampling.

use indexmap::IndexMap;
use rand::RngExt;

use super::law::Law;
use super::mixture::Mixture;
use super::normal;
use crate::grey::{Estimate, Grey};
use crate::seed::Seed;

/// The sampling's standard error. A stated chance may be off by over three times this.
const STANDARD_ERROR: f64 = 0.0005;
/// Limits that fail this seldom, all together, are left out.
const NEGLIGIBLE: f64 = 0.0002;
const MOST_TESTS: usize = 12_000_000;
/// The factor takes this many values in turn, each as likely as the others.
const FACTORS: usize = 4096;

pub struct Condition {
    /// The positions of the amounts that it adds up.
    pub members: Vec<usize>,
    pub bound: Grey,
    pub is_upper: bool,
    /// Whether the bound is the budget or a share of it. Such bounds vary together.
    pub follows_budget: bool,
    /// That it holds.
    pub chance: f64,
}

/// Amounts that the same conditions add up.
struct Cell {
    sum: Mixture,
    conditions: Vec<usize>,
}

/// `None` where so many limits are in doubt that the sampling would take seconds.
pub fn chance_of_all(
    amounts: &[Estimate],
    mut conditions: Vec<Condition>,
    correlation: f64,
) -> Option<f64> {
    conditions.sort_by(|a, b| a.chance.total_cmp(&b.chance));
    let mut left_out = 0.0;
    while conditions.len() > 1
        && left_out + 1.0 - conditions[conditions.len() - 1].chance <= NEGLIGIBLE
    {
        left_out += conditions.pop().map_or(0.0, |safest| 1.0 - safest.chance);
    }
    let Some((weakest, others)) = conditions.split_first() else {
        return Some(1.0);
    };
    let most_spoiled = others
        .iter()
        .map(|own| 1.0 - own.chance)
        .sum::<f64>()
        .min(weakest.chance);
    if most_spoiled <= NEGLIGIBLE {
        return Some(weakest.chance);
    }
    let share = most_spoiled.min(0.5);
    let draws = (share * (1.0 - share) / STANDARD_ERROR.powi(2)) as usize;
    if draws * conditions.len() > MOST_TESTS {
        return None;
    }
    let spoiled = share_spoiled(
        amounts,
        &conditions,
        correlation,
        draws.next_multiple_of(FACTORS),
    );
    Some(weakest.chance - spoiled.min(most_spoiled))
}

/// The share of outcomes in which the first condition holds and another does not.
fn share_spoiled(
    amounts: &[Estimate],
    conditions: &[Condition],
    correlation: f64,
    draws: usize,
) -> f64 {
    let cells = cells(amounts, conditions, correlation);
    let slack_at_the_lowest = |own: &Condition| {
        let sum: Grey = own.members.iter().map(|&at| amounts[at].bounds).sum();
        (own.bound.lo() - sum.lo()).to_f64()
    };
    let lowest = Vec::from_iter(conditions.iter().map(slack_at_the_lowest));
    let widths = Vec::from_iter(conditions.iter().map(|own| own.bound.width().to_f64()));
    let factor = |index| normal::score_of((index as f64 + 0.5) / FACTORS as f64);
    let factors = Vec::from_iter((0..FACTORS).map(factor));

    let mut rng = Seed(0).rng();
    let mut slacks = lowest.clone();
    let mut spoiled = 0_u32;
    for &factor in factors.iter().cycle().take(draws) {
        let budget: f64 = rng.random();
        for (at, own) in conditions.iter().enumerate() {
            let within = if own.follows_budget {
                budget
            } else {
                rng.random()
            };
            slacks[at] = lowest[at] + within * widths[at];
        }
        for cell in &cells {
            let sum = cell.sum.outcome(factor, rng.random());
            cell.conditions.iter().for_each(|&at| slacks[at] -= sum);
        }
        let holds = |at: usize| {
            if conditions[at].is_upper {
                slacks[at] >= 0.0
            } else {
                slacks[at] <= 0.0
            }
        };
        spoiled += u32::from(holds(0) && !(1..conditions.len()).all(holds));
    }
    f64::from(spoiled) / draws as f64
}

fn cells(amounts: &[Estimate], conditions: &[Condition], correlation: f64) -> Vec<Cell> {
    let mut memberships = vec![Vec::new(); amounts.len()];
    for (position, condition) in conditions.iter().enumerate() {
        condition
            .members
            .iter()
            .for_each(|&at| memberships[at].push(position));
    }
    let mut laws: IndexMap<Vec<usize>, Vec<Law>> = IndexMap::new();
    for (law, conditions) in amounts.iter().map(Law::of).zip(memberships) {
        if !law.is_certain() && !conditions.is_empty() {
            laws.entry(conditions).or_default().push(law);
        }
    }
    let cell = |(conditions, laws): (Vec<usize>, Vec<Law>)| Cell {
        sum: Mixture::new(&laws, correlation),
        conditions,
    };
    laws.into_iter().map(cell).collect()
}
