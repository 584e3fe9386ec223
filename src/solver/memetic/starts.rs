//! The steps that reach new parts of the front. Each leaves a guide behind.

use rand::RngExt;

use super::Search;
use super::greedy::{self, MOST_FLIPS, Prospect};
use super::prices::Prices;

/// The most projects that a start fixes one by one, before it rounds the rest.
const DEEPEST_DIVE: u32 = 10;

/// Keeps a weight above 0, so that a tie on one objective is settled by the others.
const LEAST_WEIGHT: f64 = 1e-6;

/// While nothing feasible is known, each start flips this much more of its projects at random.
const NOISE_PER_START: f64 = 0.005;

/// A mate is the nearest of so many random guides: near enough to share most of its projects.
const MATES: usize = 4;

/// Under local rules one move changes what others lose, so filling is worth repeating.
const REFILLS: usize = 2;

/// A start's beam is narrow: it only has to show whether the start deserves more.
const START_BEAM_WIDTH: usize = 64;
const START_MOVES: usize = 80;

impl Search<'_> {
    /// Solves the relaxation for new weights, and rounds it.
    pub(super) fn start(&mut self) {
        let mut prices = Prices {
            weights: self.next_weights(),
            rows: self.relaxation.shared_prices(),
        };
        let guide = self.guides.vacancy(&mut self.rng);
        self.walker.follow(guide, &prices);
        // The first starts leave work for one another.
        let starts_to_come = self.model.objectives.saturating_sub(self.starts) as u64;
        let most_ticks = self.meter.ticks_left() / (3 + 2 * starts_to_come);
        self.relaxation.solve(&mut self.walker, most_ticks);
        self.starts += 1;

        let mut fixed = Vec::new();
        if self.schedule.is_deep {
            let depth = self.rng.random_range(0..=DEEPEST_DIVE);
            fixed = self.relaxation.dive(depth as usize, &mut self.rng);
        }
        prices.rows = self.relaxation.shared_prices();
        self.walker.follow(guide, &prices);
        self.round();
        self.settle(&self.structure.movable, &fixed);
    }

    /// All objectives alike, then each alone, and then at random.
    fn next_weights(&mut self) -> Vec<f64> {
        let objectives = self.model.objectives;
        let mut weights = vec![LEAST_WEIGHT; objectives];
        if self.starts > objectives {
            for weight in &mut weights {
                // The power takes more weights to the edges than a uniform draw would.
                let exponential = -libm::log(1.0 - self.rng.random::<f64>());
                *weight += libm::pow(exponential, 1.5);
            }
        } else if self.starts > 0 {
            weights[self.starts - 1] = 1.0;
        }
        let total: f64 = weights.iter().sum();
        for (weight, scale) in weights.iter_mut().zip(&self.structure.scales) {
            *weight *= scale / total;
        }
        weights
    }

    /// Funds the projects whose fraction passes a threshold. One threshold for all keeps a project
    /// and its prerequisites together.
    fn round(&mut self) {
        let threshold = self.rng.random_range(0.1..0.9);
        let mut noise = 0.0;
        if self.front.is_empty() {
            noise = (NOISE_PER_START * (self.starts - 1) as f64).min(0.5);
        }
        for &project in &self.structure.movable {
            let is_noisy = noise > 0.0 && self.rng.random::<f64>() < noise;
            let is_funded = (self.relaxation.fraction(project) > threshold) != is_noisy;
            if is_funded != self.walker.portfolio.has(project) {
                self.walker.flip(project);
            }
        }
        self.meter.charge(5 * self.structure.movable.len());
        greedy::mend_local_rows(&mut self.walker);
    }

    /// Takes one guide's portfolio, and from another's whatever pays at prices between theirs.
    pub(super) fn recombine(&mut self) {
        let first = self.guides.random(&mut self.rng);
        let mother = &self.guides[first];
        let second = self
            .guides
            .near(&mother.point, MATES, Some(first), &mut self.rng);
        let father = &self.guides[second];
        let prices = mother.prices.towards(&father.prices, self.rng.random());
        self.walker
            .follow(self.guides.vacancy(&mut self.rng), &prices);
        self.walker.go_to(&mother.portfolio);

        let mut projects: Vec<usize> = mother.portfolio.differences(&father.portfolio).collect();
        for &project in &projects {
            if self.walker.portfolio.has(project) != father.portfolio.has(project) {
                greedy::try_move(&mut self.walker, project, MOST_FLIPS, |moved| {
                    moved.change().worth > 0.0
                });
            }
        }
        projects.extend(&mother.core);
        projects.extend(&father.core);
        self.meter.charge(15 * projects.len());
        projects.sort_unstable();
        projects.dedup();
        self.settle(&projects, &[]);
    }

    /// Repairs, fills and improves the portfolio in hand by moves of `projects`, and makes it a
    /// guide. The `fixed` projects stay as they are until the last descent.
    fn settle(&mut self, projects: &[usize], fixed: &[usize]) {
        let mut prospects = greedy::survey(&mut self.walker, projects);
        let is_feasible = self.with_pinned(fixed, |search| search.repair_and_fill(&prospects));
        if is_feasible && self.structure.has_local_rules {
            for _ in 0..REFILLS {
                prospects = greedy::survey(&mut self.walker, projects);
                if !self.with_pinned(fixed, |search| greedy::fill(&mut search.walker, &prospects)) {
                    break;
                }
            }
            self.offer();
        }
        self.guides.add(&self.walker, prospects);
        if self.schedule.is_deep {
            self.with_pinned(fixed, |search| {
                search.beam(START_MOVES, START_BEAM_WIDTH, None)
            });
        }
        self.descend();
    }

    /// Returns whether the portfolio in hand became feasible.
    pub(super) fn repair_and_fill(&mut self, prospects: &[Prospect]) -> bool {
        let is_feasible = greedy::repair(&mut self.walker, prospects);
        if is_feasible {
            greedy::fill(&mut self.walker, prospects);
            self.offer();
        }
        is_feasible
    }
}
