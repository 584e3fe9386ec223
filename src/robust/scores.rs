//! What each portfolio is worth at the vertices of the weights, and when one dominates another.

use super::deviations::{Deviations, Exposure};
use super::estimates::{Estimates, Holding};
use super::{Gamma, WeightSet};
use crate::pareto::Points;
use crate::problem::{Portfolio, Problem, Valuation};

/// A value rounds once for each term and each objective, and its rates a few times before that.
const SPARE_ROUNDINGS: usize = 16;

pub struct Scores<'a> {
    pub problem: &'a Problem,
    pub vertices: Vec<Vertex>,
    pub deviations: Deviations,
    /// Values that differ by no more than this are equal. It covers the rounding of any sum, so a
    /// true tie is never broken.
    pub tolerance: f64,
    /// What each term adds to each objective.
    midpoints: Points<f64>,
}

/// One vertex of the weights, scaled so that the magnitudes of all terms add up to just under 1.
pub struct Vertex {
    /// What one unit of each objective is worth.
    pub rates: Vec<f64>,
    /// The user's value of 1 on this scale.
    pub unit: f64,
}

/// A portfolio as dominance sees it.
#[derive(Clone)]
pub struct Point {
    /// At each vertex.
    pub values: Vec<f64>,
    pub held: Holding,
}

impl<'a> Scores<'a> {
    pub fn new(
        problem: &'a Problem,
        weights: &WeightSet,
        gamma: Gamma,
        valuation: &Valuation,
    ) -> Self {
        let mut magnitudes = Vec::new();
        for objective in &problem.objectives {
            let of_terms = objective.gains.iter().map(|gain| gain.magnitude().to_f64());
            magnitudes.push(of_terms.sum());
        }
        let vertices = weights.vertices().iter();
        let vertices = vertices.map(|vertex| Vertex::new(valuation.rates(vertex), &magnitudes));
        let centre = valuation.rates(&weights.centre());
        let roundings = problem.cost.len() + problem.objectives.len() + SPARE_ROUNDINGS;
        let of_term = |term: usize| {
            problem
                .objectives
                .iter()
                .map(move |own| own.gains[term].midpoint())
        };
        Self {
            problem,
            midpoints: Points::from_rows(magnitudes.len(), (0..problem.cost.len()).map(of_term)),
            vertices: vertices.collect(),
            deviations: Deviations::new(problem, gamma, &centre),
            tolerance: 2.0 * roundings as f64 * f64::EPSILON,
        }
    }

    pub fn estimates(&self) -> &Estimates {
        &self.deviations.estimates
    }

    /// What each term is worth at these rates.
    pub fn term_values(&self, rates: &[f64]) -> impl Iterator<Item = f64> {
        self.midpoints.iter().map(move |gains| dot(rates, gains))
    }

    /// Objectives are summed exactly, so equal sums give equal values.
    pub fn point(&self, portfolio: &Portfolio) -> Point {
        let evaluation = self.problem.evaluate(portfolio.clone());
        let gains: Vec<f64> = evaluation.gains.iter().map(|sum| sum.midpoint()).collect();
        let vertices = self.vertices.iter();
        let active = self.problem.plan(portfolio).terms();
        Point {
            values: vertices.map(|vertex| vertex.value(&gains)).collect(),
            held: self.estimates().holding(active),
        }
    }

    /// Whether `p`'s margin over `q` is at least 0 at every vertex, whichever of the `open` bits
    /// they differ in too. If `p`'s mean is also higher, it dominates.
    pub fn covers(&self, p: &Point, q: &Point, open: &Portfolio, exposure: &mut Exposure) -> bool {
        let leads = || p.values.iter().zip(&q.values).map(|(p, q)| p - q);
        if leads().any(|lead| lead < -self.tolerance) {
            return false;
        }
        if self.deviations.are_none() {
            return true;
        }
        exposure.measure(&self.deviations, &p.held, &q.held, open);
        leads()
            .zip(&self.vertices)
            .all(|(lead, vertex)| lead - exposure.loss(&vertex.rates) >= -self.tolerance)
    }
}

impl Vertex {
    fn new(rates: Vec<f64>, magnitudes: &[f64]) -> Self {
        let unscaled = Self { rates, unit: 1.0 };
        let total = unscaled.value(magnitudes);
        if total == 0.0 {
            return unscaled;
        }
        // A power of two scales without rounding.
        let unit = libm::scalbn(1.0, libm::ilogb(total) + 1);
        Self {
            rates: unscaled.rates.iter().map(|rate| rate / unit).collect(),
            unit,
        }
    }

    pub fn value(&self, gains: &[f64]) -> f64 {
        dot(&self.rates, gains)
    }
}

fn dot(rates: &[f64], gains: &[f64]) -> f64 {
    let products = rates.iter().zip(gains);
    products.map(|(rate, gain)| rate * gain).sum()
}

impl Point {
    /// Of two points where one is nowhere worse, that one is somewhere better if this is higher.
    pub fn mean(&self) -> f64 {
        self.values.iter().sum::<f64>() / self.values.len() as f64
    }
}
