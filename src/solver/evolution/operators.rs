//! Crossover and mutation, on portfolios as words of bits.

use std::ops::Range;

use rand::Rng as _;

use super::draws::{below, chance, two_below};
use super::gaps::Gaps;
use super::settings::{Crossover, CrossoverKind, Mutation, Settings};
use crate::model::Model;
use crate::problem::portfolio::{has, ones};
use crate::seed::Rng;
use crate::solver::genes::Genes;

pub struct Operators<'a> {
    model: &'a Model,
    crossover: Crossover,
    mutation: Mutation,
    gaps: Gaps,
    genes: Option<Genes>,
}

impl<'a> Operators<'a> {
    pub fn new(model: &'a Model, settings: &Settings) -> Self {
        Self {
            model,
            crossover: settings.crossover,
            mutation: settings.mutation,
            gaps: Gaps::new(settings.mutation.rate(), model.variables),
            genes: Genes::of(model),
        }
    }

    /// Writes the genes that the two children of `parents` swap, where those differ. Each child is
    /// nearest to its own parent, which keeps the difference to evaluate small.
    #[inline(always)]
    pub fn cross(&self, parents: [&[u64]; 2], changes: &mut [u64], rng: &mut Rng) {
        let Crossover { kind, probability } = self.crossover;
        let projects = self.model.variables;
        let crosses = probability >= 1.0 || chance(rng, probability);
        let [a, b] = two_below(rng, projects - 1);
        let segment = match kind {
            _ if !crosses => 0..0,
            CrossoverKind::OnePoint => 1 + a..projects,
            CrossoverKind::TwoPoint | CrossoverKind::Uniform => 1 + a.min(b)..1 + a.max(b),
        };
        // Swapping the rest instead gives the same two children in the other order.
        let swaps_the_rest = 2 * (segment.end - segment.start) > projects;
        let complement = if swaps_the_rest { u64::MAX } else { 0 };
        for (word, change) in changes.iter_mut().enumerate() {
            let swapped = match kind {
                CrossoverKind::Uniform if crosses => rng.next_u64(),
                _ => bits_within(&segment, word) ^ complement,
            };
            *change = if self.genes.is_none() {
                (parents[0][word] ^ parents[1][word]) & swapped
            } else {
                swapped
            };
        }
        if let Some(genes) = &self.genes {
            swap_whole_genes(genes, parents, changes);
        }
    }

    #[inline(always)]
    pub fn mutate(&self, genes: &mut [u64], rng: &mut Rng) {
        let listed = self.genes.as_ref().map(|genes| genes.list.len());
        let projects = listed.unwrap_or(self.model.variables);
        match self.mutation {
            Mutation::PerGene(_) => {
                let mut gene = self.gaps.draw(rng);
                while gene < projects {
                    self.change(genes, gene, rng);
                    gene += 1 + self.gaps.draw(rng);
                }
            }
            Mutation::PerIndividual(rate) => {
                if chance(rng, rate) {
                    let gene = below(rng.next_u32(), projects);
                    self.change(genes, gene, rng);
                }
            }
        }
    }

    /// Gives a gene another of its values, at random.
    #[inline(always)]
    fn change(&self, bits: &mut [u64], gene: usize, rng: &mut Rng) {
        let Some(genes) = &self.genes else {
            return self.flip_if_free(bits, gene);
        };
        let gene = &genes.list[gene];
        // The value after the last way stands for none.
        let values = gene.ways.len() + usize::from(!gene.is_mandatory);
        let funded = gene.ways.iter().position(|&way| has(bits, way));
        let old = funded.unwrap_or(gene.ways.len());
        let new = (old + 1 + below(rng.next_u32(), values - 1)) % values;
        for &way in [old, new].iter().filter_map(|&value| gene.ways.get(value)) {
            self.flip_if_free(bits, way);
        }
    }

    #[inline(always)]
    fn flip_if_free(&self, genes: &mut [u64], gene: usize) {
        let bit = 1 << (gene % 64);
        genes[gene / 64] ^= bit & self.model.free.0[gene / 64];
    }
}

/// Turns the bits that a crossover swaps into its changes. A gene goes as its cheapest way does.
fn swap_whole_genes(genes: &Genes, parents: [&[u64]; 2], changes: &mut [u64]) {
    let swapped = changes.to_vec();
    for (word, change) in changes.iter_mut().enumerate() {
        let differing = ones(parents[0][word] ^ parents[1][word]);
        let is_swapped = |bit: &usize| has(&swapped, genes.gene(64 * word + bit).ways[0]);
        *change = differing.filter(is_swapped).map(|bit| 1 << bit).sum();
    }
}

/// The bits of one word of a portfolio that stand for the genes in `segment`.
#[inline(always)]
fn bits_within(segment: &Range<usize>, word: usize) -> u64 {
    let from = |gene: usize| u64::MAX.unbounded_shl(gene.saturating_sub(64 * word) as u32);
    from(segment.start) ^ from(segment.end)
}
