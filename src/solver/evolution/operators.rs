//! Crossover and mutation, on portfolios as words of bits.

use std::ops::Range;

use rand::Rng as _;

use super::draws::{below, chance, two_below};
use super::gaps::Gaps;
use super::settings::{Crossover, CrossoverKind, Mutation, Settings};
use crate::model::Model;
use crate::seed::Rng;

pub struct Operators<'a> {
    model: &'a Model,
    crossover: Crossover,
    mutation: Mutation,
    gaps: Gaps,
}

impl<'a> Operators<'a> {
    pub fn new(model: &'a Model, settings: &Settings) -> Self {
        Self {
            model,
            crossover: settings.crossover,
            mutation: settings.mutation,
            gaps: Gaps::new(settings.mutation.rate(), model.variables),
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
            *change = (parents[0][word] ^ parents[1][word]) & swapped;
        }
    }

    #[inline(always)]
    pub fn mutate(&self, genes: &mut [u64], rng: &mut Rng) {
        let projects = self.model.variables;
        match self.mutation {
            Mutation::PerGene(_) => {
                let mut gene = self.gaps.draw(rng);
                while gene < projects {
                    self.flip_if_free(genes, gene);
                    gene += 1 + self.gaps.draw(rng);
                }
            }
            Mutation::PerIndividual(rate) => {
                if chance(rng, rate) {
                    self.flip_if_free(genes, below(rng.next_u32(), projects));
                }
            }
        }
    }

    #[inline(always)]
    fn flip_if_free(&self, genes: &mut [u64], gene: usize) {
        let bit = 1 << (gene % 64);
        genes[gene / 64] ^= bit & self.model.free.0[gene / 64];
    }
}

/// The bits of one word of a portfolio that stand for the genes in `segment`.
#[inline(always)]
fn bits_within(segment: &Range<usize>, word: usize) -> u64 {
    let from = |gene: usize| u64::MAX.unbounded_shl(gene.saturating_sub(64 * word) as u32);
    from(segment.start) ^ from(segment.end)
}
