//! `make-new-pop` (line 11 of Algorithm 1): mating, crossover, mutation and repair.

use std::ops::Range;

use super::draws::two_below;
use super::greedy::GreedyRepair;
use super::operators::Operators;
use super::population::Population;
use super::seen::Seen;
use super::settings::{Duplicates, Repair, Settings};
use crate::model::Model;
use crate::seed::Rng;
use crate::work::Stop;

/// After discarding so many duplicates for each parent, a generation keeps the rest: a small problem
/// may have nothing new to give.
const DISCARDS_PER_PARENT: usize = 16;

pub struct Breeder<'a> {
    model: &'a Model,
    operators: Operators<'a>,
    repair: Option<GreedyRepair<'a>>,
    /// What one crossover changes in both parents.
    changes: Vec<u64>,
    /// For each child in hand, the parent that it is nearest to.
    nearest_parents: Vec<u32>,
    sieve: Sieve,
    /// Whether it matters by how much a child breaks the rules.
    measures_violation: bool,
}

/// Keeps duplicates out of one generation.
struct Sieve {
    /// The parents and the children so far, when duplicates are avoided.
    seen: Option<Seen>,
    discards_left: usize,
}

impl<'a> Breeder<'a> {
    pub fn new(model: &'a Model, settings: &Settings) -> Self {
        let avoids_duplicates = settings.duplicates == Duplicates::Avoid;
        Self {
            model,
            operators: Operators::new(model, settings),
            repair: (settings.repair == Repair::Greedy).then(|| GreedyRepair::new(model)),
            changes: vec![0; model.free.0.len()],
            nearest_parents: Vec::new(),
            sieve: Sieve {
                seen: avoids_duplicates.then(|| Seen::new(settings.population)),
                discards_left: 0,
            },
            measures_violation: true,
        }
    }

    pub fn begin_generation(&mut self, population: &Population) {
        self.sieve.reset(population);
        // Once all parents are feasible, no infeasible child survives, however near it comes.
        let all_are_feasible = population.feasible_parents().count() == population.size();
        self.measures_violation = !(all_are_feasible && self.model.rows_are_exact());
    }

    /// Adds children until there are `wanted`, or no evaluation is left.
    pub fn breed(
        &mut self,
        population: &mut Population,
        wanted: usize,
        mating: &mut impl Mating,
        rng: &mut Rng,
        stop: &mut Stop,
    ) {
        while population.born < wanted && stop.left() > 0 {
            let count = stop.left().min((wanted - population.born) as u64);
            let places = population.born..population.born + count as usize;
            // In two loops, the branches of evaluation need not wait for the draws of conception.
            conceive(self, population, places.clone(), mating, rng);
            evaluate(self, population, places.clone());
            stop.spend(count);
            self.admit(population, places, stop);
        }
    }

    /// Counts the children at `places` as born, once they are repaired. One that its repair turns
    /// into a duplicate is left out.
    fn admit(&mut self, population: &mut Population, places: Range<usize>, stop: &mut Stop) {
        let Some(repair) = &mut self.repair else {
            population.born = places.end;
            return;
        };
        for place in places {
            let slot = population.children[place];
            let individuals = &mut population.individuals;
            let is_changed =
                individuals.violation(slot) > 0.0 && repair.apply(individuals, slot, stop);
            if !(is_changed && self.sieve.discards(individuals.genes(slot))) {
                population.children.swap(population.born, place);
                population.born += 1;
            }
        }
    }
}

/// Writes the genes of the children at `places`.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn conceive<M: Mating>(
    breeder: &mut Breeder,
    population: &mut Population,
    places: Range<usize>,
    mating: &mut M,
    shared_rng: &mut Rng,
) {
    // A copy can stay in registers.
    let rng = &mut shared_rng.clone();
    breeder.nearest_parents.clear();
    let mut place = places.start;
    loop {
        let mates = mating.mates(population, rng);
        let individuals = &mut population.individuals;
        let mates_genes = [individuals.genes(mates[0]), individuals.genes(mates[1])];
        breeder
            .operators
            .cross(mates_genes, &mut breeder.changes, rng);
        for parent in mates {
            let genes = individuals.inherit(population.children[place], parent, &breeder.changes);
            breeder.operators.mutate(genes, rng);
            if !breeder.sieve.discards(genes) {
                breeder.nearest_parents.push(parent);
                place += 1;
            }
            if place == places.end {
                return shared_rng.clone_from(rng);
            }
        }
    }
}

/// Compiled once for each kind of processor. What it calls is inlined, to be compiled with it.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512dq+avx512vl+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn evaluate(breeder: &Breeder, population: &mut Population, places: Range<usize>) {
    let children = &population.children[places];
    for (&slot, &parent) in children.iter().zip(&breeder.nearest_parents) {
        let individuals = &mut population.individuals;
        individuals.evaluate(breeder.model, slot, parent, breeder.measures_violation);
    }
}

/// A way to choose two parents.
pub trait Mating {
    fn mates(&mut self, population: &Population, rng: &mut Rng) -> [u32; 2];
}

/// The winners of two binary tournaments. Among parents of equal standing the choice is random.
pub struct Tournaments;

impl Mating for Tournaments {
    #[inline(always)]
    fn mates(&mut self, population: &Population, rng: &mut Rng) -> [u32; 2] {
        [tournament(population, rng), tournament(population, rng)]
    }
}

/// The better of two random parents.
#[inline(always)]
fn tournament(population: &Population, rng: &mut Rng) -> u32 {
    let [a, b] = two_below(rng, population.parents.len());
    let a = population.parents[a];
    let b = population.parents[b];
    let a_wins = population.standings[a as usize] <= population.standings[b as usize];
    std::hint::select_unpredictable(a_wins, a, b)
}

impl Sieve {
    fn reset(&mut self, population: &Population) {
        let Some(seen) = &mut self.seen else {
            return;
        };
        seen.clear();
        for &parent in &population.parents {
            seen.insert(population.individuals.genes(parent));
        }
        self.discards_left = DISCARDS_PER_PARENT * population.size();
    }

    /// Whether another child must be bred in place of this one.
    #[inline(always)]
    fn discards(&mut self, genes: &[u64]) -> bool {
        let Some(seen) = &mut self.seen else {
            return false;
        };
        let is_discarded = !seen.insert(genes) && self.discards_left > 0;
        self.discards_left -= usize::from(is_discarded);
        is_discarded
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::problem::portfolio::has;
    use crate::problem::sample;
    use crate::problem::sample::with_many_short_rules;
    use crate::seed::Seed;
    use crate::solver::evolution::Evolution;
    use crate::solver::evolution::settings::{Crossover, CrossoverKind, Mutation};

    fn first_children(model: &Model, settings: &Settings, seed: u64) -> Population {
        let mut evolution = Evolution::start(model, settings, Seed(seed), Stop::default());
        assert!(evolution.next_generation());
        evolution.breed(&mut Tournaments);
        assert_eq!(evolution.population.born, settings.population);
        evolution.population
    }

    #[test]
    fn children_evaluated_by_difference_have_their_true_sums() {
        let kinds = [
            CrossoverKind::OnePoint,
            CrossoverKind::TwoPoint,
            CrossoverKind::Uniform,
        ];
        for seed in 0..60 {
            let (problem, alpha) = match seed % 5 {
                0 => with_many_short_rules(seed),
                _ => sample::problem(seed, 150),
            };
            let model = Model::new(&problem, alpha);
            let settings = Settings {
                population: 9,
                crossover: Crossover {
                    kind: kinds[seed as usize % 3],
                    probability: 0.9,
                },
                repair: [Repair::None, Repair::Greedy][seed as usize % 2],
                ..Settings::default()
            };
            let population = first_children(&model, &settings, seed);
            let individuals = &population.individuals;
            for &child in population.newborn() {
                assert!(individuals.has_true_sums(&model, child));
                let violation = model.violation(individuals.genes(child), individuals.sums(child));
                assert_eq!(individuals.violation(child) == 0.0, violation == 0.0);
            }
        }
    }

    #[test]
    fn no_child_funds_two_ways_of_a_project_or_none_of_a_mandatory_one() {
        let mut mandatory = 0;
        for seed in 0..300 {
            let (problem, alpha) = sample::with_ways(seed);
            let model = Model::new(&problem, alpha);
            if !sample::all_portfolios(&problem).any(|own| problem.is_feasible(&own, alpha)) {
                continue;
            }
            let settings = Settings {
                crossover: Crossover {
                    kind: [CrossoverKind::TwoPoint, CrossoverKind::Uniform][seed as usize % 2],
                    probability: 1.0,
                },
                mutation: Mutation::PerGene(0.3),
                ..Settings::default()
            };
            let population = first_children(&model, &settings, seed);
            for ways in &model.ways {
                let least = usize::from(model.is_mandatory(ways));
                mandatory += least;
                for &child in population.newborn() {
                    let genes = population.individuals.genes(child);
                    let funded = ways.iter().filter(|&&way| has(genes, way)).count();
                    assert!((least..=1).contains(&funded), "seed {seed}");
                }
            }
        }
        assert!(mandatory > 10, "{mandatory}");
    }

    #[test]
    fn repaired_children_fit_the_budget_and_avoided_duplicates_are_absent() {
        let rows: Vec<[i64; 3]> = (1..40).map(|n| [10 + n % 7, n, 40 - n]).collect();
        let (problem, alpha) = sample::knapsack(&rows, 150);
        let model = Model::new(&problem, alpha);
        let settings = Settings {
            crossover: Crossover {
                kind: CrossoverKind::OnePoint,
                probability: 0.5,
            },
            mutation: Mutation::PerGene(0.01),
            duplicates: Duplicates::Avoid,
            repair: Repair::Greedy,
            ..Settings::default()
        };
        let population = first_children(&model, &settings, 1);
        let individuals = &population.individuals;
        let genes = |&slot: &u32| individuals.genes(slot);
        let mut seen: HashSet<&[u64]> = population.parents.iter().map(genes).collect();
        for child in population.newborn() {
            assert_eq!(individuals.violation(*child), 0.0);
            assert!(seen.insert(genes(child)));
        }
    }
}
