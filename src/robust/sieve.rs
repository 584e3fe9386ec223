//! A cheap necessary condition for dominance, which nearly every pair of portfolios fails.
//!
//! It looks at a few vertices, and at the 64 estimates that deviate most.

use super::scores::{Point, Scores};
use crate::problem::portfolio::ones;

/// How many vertices it looks at.
const PROBES: usize = 4;

/// A number for each of those vertices.
pub type Probes = [f64; PROBES];

pub struct Sieve {
    vertices: [usize; PROBES],
    /// How many differing bits may each add their `part` to a loss.
    bits_counted: usize,
    /// By bit: its largest deviation, or their total where all count.
    parts: Vec<Probes>,
    /// By bit: the loss where it is the only one that differs.
    alone: Vec<Probes>,
    tolerance: f64,
}

impl Sieve {
    pub fn new(scores: &Scores) -> Self {
        let deviations = &scores.deviations;
        let last = scores.vertices.len() - 1;
        let vertices = std::array::from_fn(|probe| probe * last / (PROBES - 1));
        let rates = vertices.map(|vertex: usize| &scores.vertices[vertex].rates);
        let gamma = deviations.gamma();
        let counted = |(rank, own): (usize, &f64)| (gamma - rank as f64).clamp(0.0, 1.0) * own;
        let loss = |least: &Vec<f64>| least.iter().enumerate().map(counted).sum();
        let mut parts = Vec::new();
        let mut alone = Vec::new();
        for bit in 0..scores.estimates().len().min(64) {
            let least = rates.map(|rates| deviations.least_of_bit(bit, rates));
            alone.push(least.each_ref().map(loss));
            parts.push(if gamma.is_infinite() {
                alone[bit]
            } else {
                least.map(|least| least[0])
            });
        }
        Self {
            vertices,
            bits_counted: gamma.min(64.0) as usize,
            parts,
            alone,
            // Its sums round in another order than those of the full test.
            tolerance: 2.0 * scores.tolerance,
        }
    }

    pub fn probe(&self, point: &Point) -> Probes {
        self.vertices.map(|vertex| point.values[vertex])
    }

    /// About what [`Self::may_cover`] takes.
    pub fn steps(&self) -> usize {
        3 + self.bits_counted.min(10)
    }

    /// `false` only if [`Scores::covers`] is, for portfolios that differ at least in these bits.
    #[inline(always)]
    pub fn may_cover(&self, p: &Probes, q: &Probes, differing: u64) -> bool {
        let mut loss = [0.0; PROBES];
        for bit in ones(differing).take(self.bits_counted) {
            loss = std::array::from_fn(|probe| loss[probe] + self.parts[bit][probe]);
        }
        let of_first = self.alone.get(differing.trailing_zeros() as usize);
        let of_first = of_first.unwrap_or(&[0.0; PROBES]);
        // Without a branch for each probe, which could not be predicted.
        let mut may_cover = true;
        for probe in 0..PROBES {
            let lead = p[probe] - q[probe] + self.tolerance;
            may_cover &= (lead >= loss[probe]) & (lead >= of_first[probe]);
        }
        may_cover
    }
}
