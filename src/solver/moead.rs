//! MOEA/D: Zhang and Li, "MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition",
//! IEEE Transactions on Evolutionary Computation 11(6), 2007.
//!
//! Each individual is the best known for one *subproblem*, which is a vector of weights on the
//! objectives. Subproblems with like weights are neighbours: they mate, and share their children.
//! There is no external population, so that it reports as many portfolios as the other kinds.

use rand::Rng as _;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::evolution::{
    self, Duplicates, Evolution, Individuals, Mating, Population, below, chance, share_scales,
    spread_weights,
};
use super::{Outcome, Solver};
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::model::Model;
use crate::pareto::Points;
use crate::problem::OneOrMore;
use crate::seed::{Rng, Seed};
use crate::work::Stop;

/// The chance of mating within the neighbourhood, and not with anyone (Li and Zhang 2009).
const LOCAL_MATING: f64 = 0.9;

/// Stands in for a weight of 0, so that of two portfolios that tie, a dominated one loses.
const LEAST_WEIGHT: f64 = 1e-6;

evolution::settings! {
    pub struct Moead {
        duplicates = Duplicates::Avoid,
        /// The size of each neighbourhood. It is cut to the size of the population.
        #[schemars(with = "OneOrMore<usize>")]
        neighbours: usize = 20,
        /// How weights turn the objectives into one number.
        #[schemars(with = "OneOrMore<Decomposition>")]
        decomposition: Decomposition = Decomposition::Tchebycheff,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Decomposition {
    /// The largest weighted shortfall from the ideal point.
    Tchebycheff,
    /// The sum of the weighted shortfalls.
    WeightedSum,
}

impl Solver for Moead {
    fn version(&self) -> u32 {
        1
    }

    fn describe(&self) -> String {
        let decomposition = match self.decomposition {
            Decomposition::Tchebycheff => "Tchebycheff",
            Decomposition::WeightedSum => "weighted sum",
        };
        let neighbours = self.neighbours.min(self.population);
        let shared = self.shared();
        format!("MOEA/D ({decomposition}, {neighbours} neighbours), {shared}")
    }

    fn validate(&self) -> Result<()> {
        capacity::NEIGHBOURS
            .check(self.neighbours)
            .under("neighbours")?;
        if self.neighbours < 2 {
            let message = format!("a neighbourhood of {} cannot breed", self.neighbours);
            return Err(Error::input(message)
                .help("use at least 2")
                .under("neighbours"));
        }
        self.shared().validate()
    }

    fn population(&self) -> usize {
        self.population
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        // Step 1: initialisation. Subproblem `i` keeps its individual in slot `i`.
        let mut evolution = Evolution::start(model, &self.shared(), seed, stop);
        let weights = spread_weights(model.objectives, self.population);
        let mut neighbourhoods = neighbourhoods(&weights, self.neighbours, &mut evolution.stop);
        let mut subproblems = Subproblems::new(model, &weights, self.decomposition);
        for &parent in &evolution.population.parents {
            subproblems.update_ideal(&evolution.population.individuals, parent);
        }

        // Step 2: update.
        while evolution.next_generation() {
            for neighbourhood in &mut neighbourhoods {
                // Steps 2.1 and 2.2: reproduction and repair.
                let Some(child) = evolution.breed_one(neighbourhood) else {
                    break;
                };
                // Steps 2.3 and 2.4: the ideal point, and the neighbours.
                let population = &mut evolution.population;
                subproblems.update_ideal(&population.individuals, child);
                for &neighbour in &neighbourhood.0 {
                    if subproblems.prefers(&population.individuals, child, neighbour) {
                        population.replace(neighbour, child);
                    }
                }
            }
        }
        evolution.finish()
    }
}

/// The paper's `B(i)`: the subproblems whose weights are nearest to those of one.
#[derive(Debug, PartialEq)]
struct Neighbourhood(Vec<u32>);

impl Mating for Neighbourhood {
    /// Two different individuals.
    fn mates(&mut self, population: &Population, rng: &mut Rng) -> [u32; 2] {
        let pool = if chance(rng, LOCAL_MATING) {
            &self.0
        } else {
            &population.parents
        };
        let first = below(rng.next_u32(), pool.len());
        let other = below(rng.next_u32(), pool.len() - 1);
        [pool[first], pool[other + usize::from(other >= first)]]
    }
}

/// For each weight vector, the `size` nearest, itself included. Cut short if `stop` is reached.
fn neighbourhoods(weights: &Points<f64>, size: usize, stop: &mut Stop) -> Vec<Neighbourhood> {
    let size = size.min(weights.len());
    let mut neighbourhoods = Vec::new();
    for own in weights.iter() {
        if stop.is_reached() {
            break;
        }
        // Floats that are not negative order as their bits do.
        let distances = weights.iter().map(|other| distance(own, other).to_bits());
        let mut others: Vec<(u64, u32)> = distances.zip(0..).collect();
        others.select_nth_unstable(size - 1);
        others[..size].sort_unstable();
        let nearest = others[..size].iter().map(|&(_, other)| other);
        neighbourhoods.push(Neighbourhood(nearest.collect()));
    }
    neighbourhoods
}

/// The square of the Euclidean distance.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

struct Subproblems {
    decomposition: Decomposition,
    /// Each weight over its objective's total, so that the objectives' units do not matter.
    weights: Points<f64>,
    /// The paper's `z`: the best of each objective among the feasible portfolios so far.
    ideal: Vec<i64>,
}

impl Subproblems {
    fn new(model: &Model, weights: &Points<f64>, decomposition: Decomposition) -> Self {
        let scales = share_scales(model);
        Self {
            decomposition,
            weights: weights.map(|objective, weight| weight.max(LEAST_WEIGHT) * scales[objective]),
            ideal: vec![i64::MIN; model.objectives],
        }
    }

    fn update_ideal(&mut self, individuals: &Individuals, slot: u32) {
        if individuals.violation(slot) == 0.0 {
            for (ideal, &sum) in self.ideal.iter_mut().zip(individuals.sums(slot)) {
                *ideal = sum.max(*ideal);
            }
        }
    }

    /// Whether `child` serves a subproblem at least as well as the individual that it has.
    fn prefers(&self, individuals: &Individuals, child: u32, subproblem: u32) -> bool {
        let new_violation = individuals.violation(child);
        let old_violation = individuals.violation(subproblem);
        if new_violation > 0.0 || old_violation > 0.0 {
            return new_violation <= old_violation;
        }
        let weights = &self.weights[subproblem as usize];
        let loss = |slot| self.loss(weights, individuals.sums(slot));
        loss(child) <= loss(subproblem)
    }

    /// The paper's `g`, to be minimised.
    fn loss(&self, weights: &[f64], sums: &[i64]) -> f64 {
        let shortfalls = self.ideal.iter().zip(sums).map(|(ideal, sum)| ideal - sum);
        let weighted = shortfalls
            .zip(weights)
            .map(|(shortfall, weight)| shortfall as f64 * weight);
        match self.decomposition {
            Decomposition::Tchebycheff => weighted.fold(0.0, f64::max),
            Decomposition::WeightedSum => weighted.sum(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_on_a_line_are_the_adjacent_weights() {
        let found = neighbourhoods(&spread_weights(2, 5), 3, &mut Stop::default());
        let expected = [[0, 1, 2], [1, 0, 2], [2, 1, 3], [3, 2, 4], [4, 3, 2]];
        assert_eq!(
            found,
            expected.map(|nearest| Neighbourhood(nearest.to_vec()))
        );
    }

    #[test]
    fn a_loss_is_the_largest_or_the_sum_of_the_weighted_shortfalls() {
        let loss = |decomposition| {
            let subproblems = Subproblems {
                decomposition,
                weights: Points::new(2, Vec::new()),
                ideal: vec![10, 20],
            };
            subproblems.loss(&[0.75, 0.25], &[6, 12])
        };
        assert_eq!(loss(Decomposition::Tchebycheff), 3.0);
        assert_eq!(loss(Decomposition::WeightedSum), 5.0);
    }
}
