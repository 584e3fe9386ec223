//! NSGA-III: Deb and Jain, "An Evolutionary Many-Objective Optimization Algorithm Using
//! Reference-Point-Based Nondominated Sorting Approach, Part I", IEEE Transactions on Evolutionary
//! Computation 18(4), 2014. In this folder, the numbers of algorithms are that paper's.
//!
//! It is NSGA-II with niches in place of crowding. As in Part II, a tournament looks at violation
//! alone, so feasible parents mate at random.

mod niches;
mod normalise;

use std::ops::Range;

use self::niches::{Niches, Seat, admission_order};
use self::normalise::Normaliser;
use super::evolution::{
    self, Duplicates, Evolution, Population, Ranking, Tournaments, spread_weights,
};
use super::{Outcome, Solver};
use crate::error::Result;
use crate::model::Model;
use crate::problem::OneOrMore;
use crate::seed::{Rng, Seed};
use crate::work::Stop;

evolution::settings! {
    pub struct Nsga3 {
        duplicates = Duplicates::Avoid,
    }
}

impl Solver for Nsga3 {
    fn version(&self) -> u32 {
        1
    }

    fn describe(&self) -> String {
        format!("NSGA-III, {}", self.shared())
    }

    fn validate(&self) -> Result<()> {
        self.shared().validate()
    }

    fn population(&self) -> usize {
        self.population
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        let mut evolution = Evolution::start(model, &self.shared(), seed, stop);
        let mut survival = Survival {
            ranking: Ranking::new(model, None),
            normaliser: Normaliser::new(model),
            niches: Niches::new(&spread_weights(model.objectives, self.population)),
        };
        while evolution.next_generation() {
            evolution.breed(&mut Tournaments);
            survival.select(&mut evolution.population, &mut evolution.rng);
        }
        evolution.finish()
    }
}

struct Survival<'a> {
    ranking: Ranking<'a>,
    normaliser: Normaliser,
    niches: Niches,
}

impl Survival<'_> {
    /// Algorithm 1: whole fronts survive, and niching chooses from the last.
    fn select(&mut self, population: &mut Population, rng: &mut Rng) {
        self.ranking.sort(population);
        if let Some(last) = self.ranking.overflowing_front(population.size()) {
            self.order_by_niching(population, last, rng);
        }
        self.ranking.keep_first(population);
    }

    fn order_by_niching(&mut self, population: &Population, last: Range<usize>, rng: &mut Rng) {
        let members = &mut self.ranking.slots[..last.end];
        let sums = |&slot: &u32| population.individuals.sums(slot);
        let first_front = self.ranking.fronts[0].end;
        let points = self
            .normaliser
            .normalise(members.iter().map(sums), first_front);
        let seats: Vec<Seat> = self.niches.associate(&points);

        let (chosen, waiting) = seats.split_at(last.start);
        let order = admission_order(self.niches.count(), chosen, waiting, rng);
        let ordered: Vec<u32> = order
            .iter()
            .map(|index| members[last.start + index])
            .collect();
        members[last].copy_from_slice(&ordered);
    }
}
