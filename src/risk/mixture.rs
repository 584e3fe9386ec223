//! A sum of amounts that share a factor. Given the factor they are independent, so their sum is a
//! convolution inside a quadrature over it.

use super::lattice::Lattice;
use super::law::{Given, Law, Level};
use super::normal;

/// The factor's range is cut into slices, in each of which the sum's mean rises evenly.
const REACH: f64 = 6.0;
const SLICE: f64 = 1.0 / 16.0;
/// The deviation and the shape change slowly with the factor, so they are found at fewer nodes.
const NODE_REACH: f64 = 3.5;
const NODE_STEP: f64 = 0.5;
/// Where each amount has a small share of the variance, the shape is all but a bell at every node.
const SMALL_SHARE: f64 = 0.1;
const NODE_STEP_OF_A_BELL: f64 = NODE_REACH / 3.0;

pub struct Mixture {
    slices: Vec<Slice>,
    shapes: Vec<Lattice>,
}

struct Slice {
    chance: f64,
    /// The sum's mean at both ends.
    means: [f64; 2],
    deviation: f64,
    /// The node before it, and how near it is to the next.
    node: usize,
    nearness: f64,
}

impl Mixture {
    pub fn new(laws: &[Law], correlation: f64) -> Self {
        let mean: f64 = laws.iter().map(Law::mean).sum();
        let reach = if correlation == 0.0 { 0.0 } else { NODE_REACH };
        let step = node_step(laws, correlation);
        let nodes = normal::scores(reach, step).filter(|_| correlation < 1.0);
        let (deviations, shapes): (Vec<f64>, Vec<Lattice>) = nodes
            .map(|factor| scatter(laws, &Given::new(factor, correlation)))
            .unzip();
        if correlation == 0.0 {
            let only = Slice {
                chance: 1.0,
                means: [mean; 2],
                deviation: deviations[0],
                node: 0,
                nearness: 0.0,
            };
            let slices = vec![only];
            return Self { slices, shapes };
        }
        let mut slices = slices(laws, correlation, &deviations);
        if correlation < 1.0 {
            // Small errors in the means of many amounts could add up to more than their deviation.
            let centre = |own: &Slice| own.chance * f64::midpoint(own.means[0], own.means[1]);
            let error = slices.iter().map(centre).sum::<f64>() - mean;
            for slice in &mut slices {
                slice.means = slice.means.map(|own| own - error);
            }
        }
        Self { slices, shapes }
    }

    pub fn below(&self, x: f64) -> f64 {
        let each = self
            .slices
            .iter()
            .map(|slice| slice.chance * self.below_in(slice, x));
        each.sum()
    }

    fn below_in(&self, slice: &Slice, x: f64) -> f64 {
        /// A rise this much smaller than the deviation does not show.
        const UNSEEN: f64 = 0.05;
        let [from, to] = slice.means;
        let deviation = slice.deviation;
        if deviation <= UNSEEN * (to - from) {
            return if x >= to {
                1.0
            } else {
                ((x - from) / (to - from)).max(0.0)
            };
        }
        let of_shape = |shape: &Lattice| {
            if to - from <= UNSEEN * deviation {
                return shape.below((x - f64::midpoint(from, to)) / deviation)[0];
            }
            let [first, last] = [from, to].map(|mean| shape.below((x - mean) / deviation)[1]);
            (first - last) * deviation / (to - from)
        };
        self.blended(slice, of_shape)
    }

    fn blended(&self, slice: &Slice, of_shape: impl Fn(&Lattice) -> f64) -> f64 {
        let Some(shape) = self.shapes.get(slice.node) else {
            return 0.0;
        };
        let own = of_shape(shape);
        match slice.nearness {
            0.0 => own,
            nearness => own + nearness * (of_shape(&self.shapes[slice.node + 1]) - own),
        }
    }

    /// All but a negligible chance lies within it.
    pub fn range(&self) -> [f64; 2] {
        let end = |slice: &Slice, side: usize| {
            slice.means[side] + slice.deviation * self.blended(slice, |shape| shape.range()[side])
        };
        let ends = |side| self.slices.iter().map(move |slice| end(slice, side));
        [
            ends(0).fold(f64::MAX, f64::min),
            ends(1).fold(f64::MIN, f64::max),
        ]
    }

    /// The sum when the factor has this score, and what is left of chance stands at `own`.
    pub fn outcome(&self, factor: f64, own: f64) -> f64 {
        let position = ((factor + REACH) / SLICE).max(0.0);
        let index = (position as usize).min(self.slices.len() - 1);
        let slice = &self.slices[index];
        let [from, to] = slice.means;
        let mean = from + (to - from) * (position - index as f64).min(1.0);
        mean + slice.deviation * self.blended(slice, |shape| shape.quantile(own))
    }
}

/// Percentiles have a kink at P50, which the factor passes the more suddenly the more it decides.
fn node_step(laws: &[Law], correlation: f64) -> f64 {
    let has_kinks = laws.iter().any(|law| law.lopsidedness() > 1.0);
    let variances = laws.iter().map(Law::variance);
    let largest = variances.clone().fold(0.0, f64::max);
    if !has_kinks && largest < SMALL_SHARE * variances.sum::<f64>() {
        return NODE_STEP_OF_A_BELL;
    }
    let passage = if has_kinks {
        ((1.0 - correlation) / correlation).sqrt() / 2.0
    } else {
        1.0
    };
    let wanted = (NODE_STEP * passage).clamp(SLICE, NODE_STEP);
    NODE_REACH / (NODE_REACH / wanted).ceil()
}

/// The deviation and the shape of the sum, given the factor.
fn scatter(laws: &[Law], given: &Given) -> (f64, Lattice) {
    let moments = Vec::from_iter(laws.iter().map(|law| given.moments(law)));
    let variance: f64 = moments.iter().map(|own| own.variance).sum();
    (variance.sqrt(), Lattice::new(laws, &moments, given))
}

fn slices(laws: &[Law], correlation: f64, deviations: &[f64]) -> Vec<Slice> {
    let factors = Vec::from_iter(normal::scores(REACH, SLICE));
    let means = means(laws, correlation, &factors);
    let last_node = deviations.len().saturating_sub(1);
    let slice = |(ends, means): (&[f64], &[f64])| {
        let middle = f64::midpoint(ends[0], ends[1]);
        let position = (middle / NODE_REACH + 1.0).clamp(0.0, 2.0) / 2.0 * last_node as f64;
        Slice {
            chance: normal::below(ends[1]) - normal::below(ends[0]),
            means: [means[0], means[1].max(means[0])],
            deviation: smoothly(deviations, position).max(0.0),
            node: position as usize,
            nearness: position.fract(),
        }
    };
    factors
        .windows(2)
        .zip(means.windows(2))
        .map(slice)
        .collect()
}

/// The sum's mean at each factor: a blurred form of the sum of the quantiles.
fn means(laws: &[Law], correlation: f64, factors: &[f64]) -> Vec<f64> {
    const BLUR_STEP: f64 = 0.125;
    let together = |score: f64| {
        let level = Level::at(score);
        laws.iter().map(|law| law.quantile(level)).sum::<f64>()
    };
    if correlation == 1.0 {
        return factors.iter().copied().map(together).collect();
    }
    // Both scores may be at their farthest at once.
    let reach = 1.5 * REACH;
    let sums = Vec::from_iter(normal::scores(reach, SLICE).map(together));
    let blur = normal::scores(REACH, BLUR_STEP);
    let blur = Vec::from_iter(blur.map(|own| (own, normal::density(own) * BLUR_STEP)));
    let [shared, apart] = [correlation.sqrt(), (1.0 - correlation).sqrt()];
    let mean = |&factor: &f64| {
        let sum_at = |own: f64| smoothly(&sums, (shared * factor + apart * own + reach) / SLICE);
        blur.iter().map(|&(own, weight)| weight * sum_at(own)).sum()
    };
    factors.iter().map(mean).collect()
}

/// Catmull and Rom's cubic through evenly spaced values. It is 0 without any.
fn smoothly(values: &[f64], position: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else {
        return 0.0;
    };
    let index = position as usize;
    let [a, b, c, d] = [0, 1, 2, 3].map(|step| values[(index + step).saturating_sub(1).min(last)]);
    let t = position - index as f64;
    let bend = 2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a);
    b + t * (c - a + t * bend) / 2.0
}
