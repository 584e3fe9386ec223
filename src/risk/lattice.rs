//! A sum of independent amounts, by convolution on a grid.

use super::law::{Given, Law, Level, Moments};
use super::normal;

const BINS_PER_DEVIATION: f64 = 32.0;
const MOST_REFINEMENT: f64 = 4.0;
/// An amount with less than this share of the variance cannot show its shape. All such amounts are
/// taken as one, with their variance and their skew.
const TELLING_SHARE: f64 = 1.0 / 48.0;
/// An amount is cut into pieces of this much of its score, each of which is spread evenly.
const PIECE: f64 = 0.1;
const REACH: f64 = 5.5;
/// A bin at either end that holds less is dropped.
const NEGLIGIBLE: f64 = 1e-11;

/// The sum less its mean, in units of its deviation.
pub struct Lattice {
    first_edge: f64,
    step: f64,
    /// At each edge: the chance of lying below it, and the integral of that.
    edges: Vec<[f64; 2]>,
}

impl Lattice {
    /// `moments` are those of the `laws` once the factor is `given`.
    pub fn new(laws: &[Law], moments: &[Moments], given: &Given) -> Self {
        let variance: f64 = moments.iter().map(|own| own.variance).sum();
        let is_telling = |own: &Moments| own.variance > TELLING_SHARE * variance;
        let telling = laws.iter().zip(moments).filter(|(_, own)| is_telling(own));
        let bins = BINS_PER_DEVIATION * refinement(telling.map(|(law, _)| law));
        let per_bin = variance.sqrt().max(f64::MIN_POSITIVE) / bins;
        let scores = Vec::from_iter(normal::scores(REACH, PIECE));
        let chances = Vec::from_iter(scores.iter().copied().map(normal::below));
        let levels: Vec<Level> = scores.iter().map(|&own| given.level(own)).collect();

        let mut masses = vec![1.0];
        let mut rest = Moments::default();
        for (law, own) in laws.iter().zip(moments) {
            if is_telling(own) {
                let cuts = levels
                    .iter()
                    .map(|&level| (law.quantile(level) - own.mean) / per_bin);
                masses = convolved(&masses, &binned(cuts, &chances));
            } else {
                rest.variance += own.variance;
                rest.skew += own.skew;
            }
        }
        if rest.variance > 0.0 {
            let cuts = scores.iter().map(|&score| skewed(score, rest) / per_bin);
            masses = convolved(&masses, &binned(cuts, &chances));
        }
        Self::standardised(&masses)
    }

    /// That also takes out the variance that the bins have added.
    fn standardised(masses: &[f64]) -> Self {
        let total: f64 = masses.iter().sum();
        let average = |of: &dyn Fn(f64) -> f64| {
            let terms = masses
                .iter()
                .zip(0..)
                .map(|(mass, bin)| mass * of(f64::from(bin)));
            terms.sum::<f64>() / total
        };
        let mean = average(&|bin| bin);
        let within_a_bin = 1.0 / 12.0;
        let step = 1.0 / (average(&|bin| (bin - mean).powi(2)) + within_a_bin).sqrt();
        let mut edges = vec![[0.0; 2]];
        for mass in masses {
            let [below, integral] = edges[edges.len() - 1];
            let next = below + mass / total;
            edges.push([next, integral + step * f64::midpoint(below, next)]);
        }
        Self {
            first_edge: (-0.5 - mean) * step,
            step,
            edges,
        }
    }

    pub fn range(&self) -> [f64; 2] {
        let span = self.step * (self.edges.len() - 1) as f64;
        [self.first_edge, self.first_edge + span]
    }

    /// The chance of lying below `x`, and its integral up to there.
    #[inline]
    pub fn below(&self, x: f64) -> [f64; 2] {
        let position = (x - self.first_edge) / self.step;
        if position <= 0.0 {
            return [0.0; 2];
        }
        let edge = (position as usize).min(self.edges.len() - 1);
        let [chance, integral] = self.edges[edge];
        let beyond = position - edge as f64;
        let rise = self
            .edges
            .get(edge + 1)
            .map_or(0.0, |next| next[0] - chance);
        let reached = chance + rise * beyond;
        [
            reached,
            integral + self.step * beyond * f64::midpoint(chance, reached),
        ]
    }

    pub fn quantile(&self, chance: f64) -> f64 {
        let above = self.edges.partition_point(|edge| edge[0] <= chance);
        let above = above.clamp(1, self.edges.len() - 1);
        let [from, to] = [self.edges[above - 1][0], self.edges[above][0]];
        let within = (chance - from) / (to - from).max(f64::MIN_POSITIVE);
        self.first_edge + self.step * ((above - 1) as f64 + within.min(1.0))
    }
}

/// The narrow side of lopsided percentiles is a spike, which a sum of few of them keeps.
fn refinement<'a>(laws: impl Iterator<Item = &'a Law> + Clone) -> f64 {
    let least = laws
        .clone()
        .map(Law::lopsidedness)
        .fold(f64::INFINITY, f64::min);
    (least / laws.count().max(1) as f64).clamp(1.0, MOST_REFINEMENT)
}

/// The quantile of a centred sum of many amounts, by Wilson and Hilferty's cube.
fn skewed(score: f64, Moments { variance, skew, .. }: Moments) -> f64 {
    let deviation = variance.sqrt();
    let lean = (skew / variance / deviation / 6.0).clamp(-0.5, 0.5);
    let lean = if lean.is_finite() { lean } else { 0.0 };
    let moved = score - lean;
    deviation * (moved + lean * moved.powi(2) + lean * lean * moved.powi(3) / 3.0)
}

/// The masses of the bins from the first cut to the last. `chances` are those below each cut.
fn binned(cuts: impl Iterator<Item = f64>, chances: &[f64]) -> Vec<f64> {
    /// In bins. A rare, far outcome of an amount that hardly varies otherwise is drawn in to here.
    const FARTHEST: f64 = 20.0 * MOST_REFINEMENT * BINS_PER_DEVIATION;
    let cuts = Vec::from_iter(cuts.map(|cut| cut.clamp(-FARTHEST, FARTHEST)));
    let mut masses = Vec::new();
    let mut reached = 0.0;
    let mut piece = 0;
    let mut edge = cuts[0];
    while reached < 1.0 {
        edge += 1.0;
        while cuts.get(piece + 1).is_some_and(|&end| end <= edge) {
            piece += 1;
        }
        let below = cuts.get(piece + 1).map_or(1.0, |end| {
            let within = (edge - cuts[piece]) / (end - cuts[piece]);
            chances[piece] + within * (chances[piece + 1] - chances[piece])
        });
        masses.push(below - reached);
        reached = below;
    }
    masses
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn convolved(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut masses = vec![0.0; left.len() + right.len() - 1];
    for (shift, factor) in right.iter().enumerate() {
        for (sum, mass) in masses[shift..].iter_mut().zip(left) {
            *sum += factor * mass;
        }
    }
    let counts = |mass: &f64| *mass > NEGLIGIBLE;
    masses.truncate(masses.iter().rposition(counts).map_or(1, |last| last + 1));
    masses.drain(..masses.iter().position(counts).unwrap_or(0));
    masses
}
