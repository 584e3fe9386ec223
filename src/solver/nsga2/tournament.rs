//! `tournament: dominance`: the tournaments of pymoo's NSGA-II.
//!
//! By rank, a parent loses to every member of an earlier front, even one far away from it. By
//! dominance it loses only to one that is better on every objective. So a parent that is alone in
//! its part of the objective space breeds more often.

use rand::seq::SliceRandom;

use crate::seed::Rng;
use crate::solver::evolution::{Mating, Population};

pub struct DominanceTournaments {
    objectives: usize,
    /// Places among the parents, shuffled. Each parent enters once before any enters again.
    deck: Vec<u32>,
    /// How many of the deck have yet to enter.
    waiting: usize,
}

impl DominanceTournaments {
    pub fn new(objectives: usize, population: usize) -> Self {
        Self {
            objectives,
            deck: (0..population as u32).collect(),
            waiting: 0,
        }
    }

    #[inline(always)]
    fn winner(&mut self, population: &Population, rng: &mut Rng) -> u32 {
        if self.waiting < 2 {
            self.deck.shuffle(rng);
            self.waiting = self.deck.len();
        }
        self.waiting -= 2;
        let a = population.parents[self.deck[self.waiting] as usize];
        let b = population.parents[self.deck[self.waiting + 1] as usize];
        std::hint::select_unpredictable(self.beats(population, a, b), a, b)
    }

    /// Less violation wins, then dominance, then the greater crowding distance.
    #[inline(always)]
    fn beats(&self, population: &Population, a: u32, b: u32) -> bool {
        let individuals = &population.individuals;
        if individuals.violation(a) + individuals.violation(b) > 0.0 {
            return individuals.violation(a) <= individuals.violation(b);
        }
        let mut leads = false;
        let mut lags = false;
        for (own, other) in individuals.sums(a)[..self.objectives]
            .iter()
            .zip(individuals.sums(b))
        {
            leads |= own > other;
            lags |= own < other;
        }
        let crowding = |slot: u32| population.standings[slot as usize].crowding();
        std::hint::select_unpredictable(leads == lags, crowding(a) <= crowding(b), leads)
    }
}

impl Mating for DominanceTournaments {
    #[inline(always)]
    fn mates(&mut self, population: &Population, rng: &mut Rng) -> [u32; 2] {
        [self.winner(population, rng), self.winner(population, rng)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::problem::{Portfolio, sample};
    use crate::seed::Seed;
    use crate::solver::evolution::Standing;
    use crate::solver::repair::Draft;
    use crate::work::Stop;

    #[test]
    fn a_lonely_parent_of_a_later_front_beats_all_but_its_dominator() {
        // Each parent funds one project. The third is dominated by the first; the last is too dear.
        let (problem, alpha) = sample::knapsack(&[[1, 9, 2], [1, 2, 9], [1, 8, 1], [5, 9, 9]], 4);
        let model = Model::new(&problem, alpha);
        let mut population =
            Population::random(&model, 4, &mut Seed(1).rng(), &mut Stop::default());
        for slot in 0..4 {
            let draft = Draft::new(&model, Portfolio::of(4, [slot as usize]));
            population.individuals.store(slot, &draft);
        }
        population.standings[0] = Standing::feasible(0, 0.5);
        population.standings[1] = Standing::feasible(0, 0.5);
        population.standings[2] = Standing::feasible(1, f64::INFINITY);

        let tournaments = DominanceTournaments::new(2, 4);
        for (winner, loser) in [(0, 2), (2, 1), (2, 3)] {
            assert!(tournaments.beats(&population, winner, loser));
            assert!(!tournaments.beats(&population, loser, winner));
        }
    }
}
