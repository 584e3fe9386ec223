//! `make-new-pop`: binary tournaments, crossover and mutation, with evaluation by difference.

use rand::Rng as _;

use super::population::Population;
use crate::problem::Model;
use crate::seed::Rng;
use crate::solver::{Crossover, CrossoverKind, Mutation, Nsga2};

pub struct Breeder<'a> {
    model: &'a Model,
    crossover: Crossover,
    mutation: Mutation,
    gaps: Gaps,
}

impl<'a> Breeder<'a> {
    pub fn new(model: &'a Model, settings: &Nsga2) -> Self {
        let (Mutation::PerGene(rate) | Mutation::PerIndividual(rate)) = settings.mutation;
        Self { model, crossover: settings.crossover, mutation: settings.mutation, gaps: Gaps::new(rate, model.projects) }
    }

    pub fn breed(&self, population: &mut Population, rng: &mut Rng) {
        breed(self, population, rng);
        population.has_children = true;
        population.evaluations += population.children.len() as u64;
    }

    /// Writes two children of `parents` into `twins`, one after the other. Each is nearest to the
    /// parent on its own side, which keeps the difference to evaluate small.
    #[inline(always)]
    fn cross(&self, parents: [&[u64]; 2], twins: &mut [u64], rng: &mut Rng) {
        let projects = self.model.projects;
        let crosses = self.crossover.probability >= 1.0 || chance(rng, self.crossover.probability);
        let bits = rng.next_u64();
        let [a, b] = [bits as u32, (bits >> 32) as u32].map(|bits| 1 + below(bits, projects - 1));
        let (from, to) = match self.crossover.kind {
            _ if !crosses => (0, 0),
            CrossoverKind::OnePoint => (a, projects),
            CrossoverKind::TwoPoint | CrossoverKind::Uniform => (a.min(b), a.max(b)),
        };
        // Swapping the rest instead gives the same two children in the other order.
        let complement = if 2 * (to - from) > projects { u64::MAX } else { 0 };
        let (first, second) = twins.split_at_mut(parents[0].len());
        for word in 0..first.len() {
            let prefix = |end: usize| !u64::MAX.unbounded_shl(end.saturating_sub(64 * word) as u32);
            let swapped = match self.crossover.kind {
                CrossoverKind::Uniform if crosses => rng.next_u64(),
                _ => prefix(from) ^ prefix(to) ^ complement,
            };
            let differing = (parents[0][word] ^ parents[1][word]) & swapped;
            (first[word], second[word]) = (parents[0][word] ^ differing, parents[1][word] ^ differing);
        }
    }

    #[inline(always)]
    fn mutate(&self, genes: &mut [u64], rng: &mut Rng) {
        let mut flip = |gene: usize| genes[gene / 64] ^= 1 << (gene % 64) & self.model.free.0[gene / 64];
        match self.mutation {
            Mutation::PerGene(_) => {
                let mut gene = self.gaps.draw(rng);
                while gene < self.model.projects {
                    flip(gene);
                    gene += 1 + self.gaps.draw(rng);
                }
            }
            Mutation::PerIndividual(rate) if chance(rng, rate) => flip(below(rng.next_u32(), self.model.projects)),
            Mutation::PerIndividual(_) => {}
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+bmi1+bmi2", "x86_64+avx2+bmi1+bmi2"))]
fn breed(breeder: &Breeder, population: &mut Population, rng: &mut Rng) {
    let Population { words, lanes, all_genes, all_sums, violations, standings, parents, children, .. } = population;
    let (words, lanes) = (*words, *lanes);
    let mut twins = std::mem::take(&mut population.nursery);
    for slots in children.chunks(2) {
        let mut tournament = || {
            let bits = rng.next_u64();
            let [a, b] = [bits as u32, (bits >> 32) as u32].map(|bits| parents[below(bits, parents.len())] as usize);
            std::hint::select_unpredictable(standings[a] <= standings[b], a, b)
        };
        let mates = [tournament(), tournament()];
        breeder.cross(mates.map(|mate| &all_genes[mate * words..][..words]), &mut twins, rng);
        for ((&slot, parent), genes) in slots.iter().zip(mates).zip(twins.chunks_exact_mut(words)) {
            let slot = slot as usize;
            breeder.mutate(genes, rng);
            let [inherited, sums] = all_sums
                .get_disjoint_mut([parent, slot].map(|at| at * lanes..(at + 1) * lanes))
                .expect("a child never shares a slot with a parent");
            sums.copy_from_slice(inherited);
            breeder.model.update(sums, &all_genes[parent * words..][..words], genes);
            violations[slot] = breeder.model.violation(genes, sums);
            all_genes[slot * words..][..words].copy_from_slice(genes);
        }
    }
    population.nursery = twins;
}

/// A number under `count`, from 32 random bits. The bias is below 1 in 40,000.
#[inline(always)]
fn below(bits: u32, count: usize) -> usize {
    ((u64::from(bits) * count as u64) >> 32) as usize
}

#[inline(always)]
fn chance(rng: &mut Rng, probability: f64) -> bool {
    ((rng.next_u64() >> 11) as f64) < probability * (1_u64 << 53) as f64
}

/// Draws how many genes to skip before the next flip: a geometric law, read from a table, since
/// `ln` is slow and differs between platforms.
struct Gaps {
    /// `survival[k]` is the chance, out of 2^64, that more than `k` genes are skipped.
    survival: Vec<u64>,
    /// Where to start looking in `survival`, by a draw's top bits.
    guide: Vec<u32>,
}

impl Gaps {
    const GUIDE_BITS: u32 = 11;

    fn new(rate: f64, genes: usize) -> Self {
        let chances = std::iter::successors(Some(1.0 - rate), |chance| Some(chance * (1.0 - rate)));
        let survival: Vec<u64> = chances.take(genes).map(|chance| (chance * u64::MAX as f64) as u64).chain([0]).collect();
        let start = |bucket: u64| survival.partition_point(|&level| level > bucket << (64 - Self::GUIDE_BITS) | u64::MAX >> Self::GUIDE_BITS);
        Self { guide: (0..1 << Self::GUIDE_BITS).map(|bucket| start(bucket) as u32).collect(), survival }
    }

    #[inline(always)]
    fn draw(&self, rng: &mut Rng) -> usize {
        let bits = rng.next_u64();
        let mut gap = self.guide[(bits >> (64 - Self::GUIDE_BITS)) as usize] as usize;
        while self.survival[gap] > bits {
            gap += 1;
        }
        gap
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::sample;
    use crate::seed::Seed;

    #[test]
    fn gaps_from_the_table_equal_gaps_from_the_logarithm() {
        for rate in [0.001, 0.05, 0.5, 1.0] {
            let gaps = Gaps::new(rate, 300);
            let (mut rng, mut same_rng) = (Seed(4).rng(), Seed(4).rng());
            for _ in 0..20_000 {
                let uniform = same_rng.next_u64() as f64 / u64::MAX as f64;
                assert_eq!(gaps.draw(&mut rng), ((uniform.ln() / (1.0 - rate).ln()) as usize).min(300));
            }
        }
    }

    #[test]
    fn children_evaluated_by_difference_have_their_true_sums() {
        for seed in 0..30 {
            let (problem, alpha) = sample::problem(seed, 150);
            let model = Model::new(&problem, alpha);
            let kind = [CrossoverKind::OnePoint, CrossoverKind::TwoPoint, CrossoverKind::Uniform][seed as usize % 3];
            let settings = Nsga2 { crossover: Crossover { kind, probability: 0.9 }, ..Nsga2::default() };
            let rng = &mut Seed(seed).rng();
            let mut population = Population::random(&model, 9, rng);
            Breeder::new(&model, &settings).breed(&mut population, rng);
            for &child in &population.children {
                assert_eq!(population.sums(child), model.sums(population.genes(child)));
            }
        }
    }
}
