//! SMS-EMOA: Beume, Naujoks and Emmerich, "SMS-EMOA: Multiobjective selection based on dominated
//! hypervolume", European Journal of Operational Research 181(3), 2007.
//!
//! One child is bred at a time, and one individual is lost. While some are dominated, it is the one
//! with the most dominators: the paper's variant "dp", but over all fronts, which spares the sort.
//! Otherwise it is the one that adds the least hypervolume.
//!
//! The paper mates at random. Here, as in pymoo, tournaments favour parents that are less dominated.

mod boxes;
mod contributions;
mod dominators;
mod rays;

use self::boxes::Boxes;
use self::contributions::{Contributions, Measure};
use self::dominators::Dominators;
use self::rays::Rays;
use super::evolution::{self, Duplicates, Evolution, Mating, Population, Tournaments, two_below};
use super::{Outcome, Solver};
use crate::error::Result;
use crate::model::Model;
use crate::problem::OneOrMore;
use crate::seed::{Rng, Seed};
use crate::work::Stop;

evolution::settings! {
    pub struct SmsEmoa {
        duplicates = Duplicates::Avoid,
    }
}

impl Solver for SmsEmoa {
    fn version(&self) -> u32 {
        1
    }

    fn describe(&self) -> String {
        format!("SMS-EMOA, {}", self.shared())
    }

    fn validate(&self) -> Result<()> {
        self.shared().validate()
    }

    fn population(&self) -> usize {
        self.population
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        let evolution = Evolution::start(model, &self.shared(), seed, stop);
        match model.objectives {
            objectives @ ..=2 => search(evolution, objectives, Boxes::<2>),
            3 => search(evolution, 3, Boxes::<3>),
            objectives => search(evolution, objectives, Rays::new(objectives)),
        }
    }
}

/// The paper's Algorithm 1.
fn search(mut evolution: Evolution, objectives: usize, measure: impl Measure) -> Outcome {
    let mut survival = Survival {
        slots: Vec::new(),
        dominators: Dominators::new(objectives),
        contributions: Contributions::new(objectives, measure),
    };
    for slot in evolution.population.feasible_parents() {
        if evolution.stop.interruption().is_none() {
            survival.add(slot, evolution.population.individuals.sums(slot));
        }
    }
    while evolution.next_generation() {
        survival.contributions.renew_reference_point();
        for _ in 0..evolution.population.size() {
            let Some(child) = evolution.breed_one(&mut survival) else {
                break;
            };
            survival.reduce(&mut evolution.population, child, &evolution.stop);
        }
    }
    evolution.finish()
}

/// The feasible parents. All three fields list them in the same order.
struct Survival<M: Measure> {
    slots: Vec<u32>,
    dominators: Dominators,
    contributions: Contributions<M>,
}

impl<M: Measure> Mating for Survival<M> {
    fn mates(&mut self, population: &Population, rng: &mut Rng) -> [u32; 2] {
        if self.slots.len() < population.size() {
            return Tournaments.mates(population, rng);
        }
        let mut winner = || {
            let [a, b] = two_below(rng, self.slots.len());
            let a_wins = self.dominators.of(a) <= self.dominators.of(b);
            self.slots[if a_wins { a } else { b }]
        };
        [winner(), winner()]
    }
}

impl<M: Measure> Survival<M> {
    fn add(&mut self, slot: u32, sums: &[i64]) {
        self.slots.push(slot);
        self.dominators.push(sums);
        self.contributions.push(sums);
    }

    /// The paper's `Reduce`: the child takes the place of the worst individual, unless it is the
    /// worst itself.
    fn reduce(&mut self, population: &mut Population, child: u32, stop: &Stop) {
        if self.slots.len() < population.size() {
            return self.replace_most_infeasible(population, child);
        }
        if population.individuals.violation(child) > 0.0 {
            return;
        }
        self.add(child, population.individuals.sums(child));
        let worst = match self.dominators.most_dominated() {
            Some(dominated) => dominated,
            None => self.contributions.least(stop),
        };
        // The child is last, so it moves to the place in the lists that is given up.
        self.dominators.swap_remove(worst);
        self.contributions.swap_remove(worst);
        self.slots.pop();
        if let Some(&slot) = self.slots.get(worst) {
            population.replace(slot, child);
        }
    }

    fn replace_most_infeasible(&mut self, population: &mut Population, child: u32) {
        let standing = |slot: &u32| population.standings[*slot as usize];
        let parents = population.parents.iter().copied();
        let worst = parents.max_by_key(standing).expect("there are parents");
        let violation = population.individuals.violation(child);
        if violation <= population.individuals.violation(worst) {
            population.replace(worst, child);
            if violation == 0.0 {
                self.add(worst, population.individuals.sums(worst));
            }
        }
    }
}
