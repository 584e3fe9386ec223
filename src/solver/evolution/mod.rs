//! What the evolutionary algorithms share: the first population, breeding, repair, the count of
//! evaluations and the front that is reported. Each adds its own selection.
//!
//! All compare objectives in grey order, which is the order of midpoints. All put a feasible
//! portfolio before an infeasible one, and less violation before more (Deb 2000).

mod breed;
mod dominators;
mod draws;
mod gaps;
mod greedy;
mod operators;
mod order;
mod population;
mod ranking;
mod seen;
mod settings;
mod sort;
mod standing;
mod weights;

use indexmap::IndexMap;

use self::breed::Breeder;
pub use self::breed::{Mating, Tournaments};
pub use self::draws::{below, chance, two_below};
pub use self::order::Order;
pub use self::population::{Individuals, Population};
pub use self::ranking::Ranking;
pub(super) use self::settings::settings;
pub use self::settings::{Crossover, Duplicates, Mutation, Repair, Settings};
pub use self::standing::Standing;
pub use self::weights::{share_scales, spread_weights};
use super::{Outcome, Snapshot};
use crate::model::Model;
use crate::pareto::{Points, non_dominated};
use crate::problem::Portfolio;
use crate::seed::{Rng, Seed};
use crate::work::Stop;

/// A generation takes microseconds, and a report may read the clock and redraw a bar.
const GENERATIONS_PER_REPORT: usize = 64;

/// One run of an evolutionary algorithm.
pub struct Evolution<'a> {
    pub population: Population,
    pub rng: Rng,
    pub stop: Stop,
    model: &'a Model,
    breeder: Breeder<'a>,
    is_worst_case: bool,
    generation: usize,
    last_generation: usize,
    trace: Vec<Snapshot>,
}

impl<'a> Evolution<'a> {
    /// Builds the first population.
    pub fn start(model: &'a Model, settings: &Settings, seed: Seed, stop: Stop) -> Self {
        let mut stop = settings.limits.tighten(stop);
        let mut rng = seed.rng();
        Self {
            population: Population::random(model, settings.population, &mut rng, &mut stop),
            rng,
            stop,
            model,
            breeder: Breeder::new(model, settings),
            is_worst_case: settings.worst_case.is_some(),
            generation: 0,
            last_generation: settings.last_generation().unwrap_or(usize::MAX),
            trace: Vec::new(),
        }
    }

    /// Begins another generation, which has as many children as there are parents. Returns false
    /// if the run is over.
    pub fn next_generation(&mut self) -> bool {
        // The stop is asked first, so that it records a limit that cut the last generation short.
        if self.stop.is_reached() || self.generation == self.last_generation {
            return false;
        }
        self.generation += 1;
        if self.generation.is_power_of_two() {
            let sums = |slot| self.population.individuals.sums(slot);
            let best = self.best().into_iter().map(sums);
            self.trace
                .push(Snapshot::new(self.model, self.stop.spent(), best));
        }
        if self.generation.is_multiple_of(GENERATIONS_PER_REPORT) {
            self.stop
                .report(self.generation as f64 / self.last_generation as f64);
        }
        self.breeder.begin_generation(&self.population);
        true
    }

    /// Breeds the whole generation, from the parents that `mating` chooses.
    pub fn breed(&mut self, mating: &mut impl Mating) {
        // Between batches the clock is read. Children come in pairs, so the size is even.
        const BATCH: usize = 128;
        let size = self.population.size();
        self.population.born = 0;
        while self.population.born < size && !self.stop.is_reached() {
            self.breed_up_to(size.min(self.population.born + BATCH), mating);
        }
    }

    /// Breeds one child of the parents that `mating` chooses, and returns its slot. `None` if the
    /// run is over.
    pub fn breed_one(&mut self, mating: &mut impl Mating) -> Option<u32> {
        self.population.born = 0;
        if !self.stop.is_reached() {
            self.breed_up_to(1, mating);
        }
        self.population.newborn().first().copied()
    }

    fn breed_up_to(&mut self, born: usize, mating: &mut impl Mating) {
        let population = &mut self.population;
        self.breeder
            .breed(population, born, mating, &mut self.rng, &mut self.stop);
    }

    /// The best of the last population, with one portfolio for each vector of midpoints (worst
    /// case: of intervals).
    pub fn finish(self) -> Outcome {
        let model = self.model;
        let individuals = &self.population.individuals;
        let lanes = if self.is_worst_case {
            model.row_lanes().start
        } else {
            model.objectives
        };
        let mut best: IndexMap<&[i64], Portfolio> = IndexMap::new();
        for slot in self.best() {
            debug_assert!(individuals.has_true_sums(model, slot));
            let portfolio = Portfolio(individuals.genes(slot).to_vec());
            let key = &individuals.sums(slot)[..lanes];
            let kept = best.get(key);
            if kept.is_none_or(|kept| model.prefers(&portfolio, kept)) {
                best.insert(key, portfolio);
            }
        }
        Outcome {
            trace: self.trace,
            ..Outcome::new(best.into_values().collect(), &self.stop)
        }
    }

    /// The feasible parents that no other dominates.
    fn best(&self) -> Vec<u32> {
        let population = &self.population;
        let mut slots: Vec<u32> = population.feasible_parents().collect();
        // NSGA-II has marked them already, by its own reading of dominance.
        let is_marked = |slot: &u32| population.standings[*slot as usize].is_in_first_front();
        if slots.iter().any(is_marked) {
            slots.retain(is_marked);
            return slots;
        }
        let objectives = self.model.objectives;
        let mut points = Points::new(objectives, Vec::new());
        for &slot in &slots {
            points.push(&population.individuals.sums(slot)[..objectives]);
        }
        let best = non_dominated(&points).into_iter();
        best.map(|index| slots[index]).collect()
    }
}
