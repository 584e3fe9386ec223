//! Lagrangian bounds. For any multipliers `y ≥ 0` on the rows, and any choice `x`:
//!
//! ```text
//! Σ y·height(x)  =  dual bound − Σ |reduced cost| of each variable off its best value − Σ y·slack
//! ```
//!
//! A *height* is an objective less its constant, and what is subtracted is the choice's *loss*.
//! This is an identity, so it holds however poor the multipliers are. The simplex method only
//! proposes them; nothing that prunes depends on its accuracy.

use super::{Fixings, Program};

/// Multipliers are kept between these, so that no product with them overflows or vanishes.
const SMALLEST_MULTIPLIER: f64 = 1e-100;
const LARGEST_MULTIPLIER: f64 = 1e100;
/// A sum rounds at most once for each entry, and its terms a few times before that.
const SPARE_ROUNDINGS: usize = 16;
/// How many times over the margin covers those roundings.
const SAFETY_FACTOR: f64 = 8.0;

pub struct Relaxation {
    /// One for each row: weights on the objectives, and prices on the constraints.
    pub multipliers: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    /// No feasible choice has a weighted sum of heights above this. It includes the margin.
    pub dual_bound: f64,
    /// More than the rounding error of any sum in the identity.
    pub margin: f64,
}

impl Relaxation {
    pub fn new(program: &Program, mut multipliers: Vec<f64>) -> Self {
        let mut reduced_costs = vec![0.0; program.variables()];
        let mut dual_bound = 0.0;
        let mut magnitude = 0.0;
        for (row, multiplier) in multipliers.iter_mut().enumerate() {
            if !(SMALLEST_MULTIPLIER..LARGEST_MULTIPLIER).contains(multiplier) {
                *multiplier = 0.0;
                continue;
            }
            if row >= program.objectives {
                let term = *multiplier * program.constants[row] as f64;
                dual_bound += term;
                magnitude += term.abs();
            }
            for entry in &program.rows[row] {
                let term = *multiplier * entry.value as f64;
                reduced_costs[entry.index] += term;
                magnitude += term.abs();
            }
        }
        dual_bound += reduced_costs.iter().map(|cost| cost.max(0.0)).sum::<f64>();
        let roundings = program.size() + SPARE_ROUNDINGS;
        let margin = SAFETY_FACTOR * roundings as f64 * f64::EPSILON * magnitude;
        Self {
            multipliers,
            reduced_costs,
            dual_bound: dual_bound + margin,
            margin,
        }
    }

    /// The value of a variable that loses nothing.
    #[inline]
    pub fn best_value(&self, variable: usize) -> bool {
        self.reduced_costs[variable] > 0.0
    }

    /// What a variable loses at its other value.
    #[inline]
    pub fn loss(&self, variable: usize) -> f64 {
        self.reduced_costs[variable].abs()
    }

    /// The dual bound of the choices that keep these fixings.
    pub fn bound_under(&self, fixings: &Fixings) -> f64 {
        let is_off_best = |&variable: &usize| fixings[variable] == Some(!self.best_value(variable));
        let off_best = (0..fixings.len()).filter(is_off_best);
        self.dual_bound - off_best.map(|variable| self.loss(variable)).sum::<f64>()
    }

    /// The bound's slack at these heights: the most that a choice can lose and still reach them.
    /// Below 0, none does.
    pub fn slack(&self, heights: &[i64]) -> f64 {
        let terms = heights.iter().zip(&self.multipliers);
        let needed: f64 = terms.map(|(&height, weight)| weight * height as f64).sum();
        self.dual_bound - needed
    }

    /// A depth that takes in, whatever the rounding, all that loses at most `depth`.
    pub fn generous(&self, depth: f64) -> f64 {
        depth + 2.0 * self.margin
    }

    /// Fixes each variable whose other value alone would lose more than `depth`.
    pub fn fixings_within(&self, depth: f64) -> Vec<Option<bool>> {
        let fixing = |&cost: &f64| (cost.abs() > depth).then_some(cost > 0.0);
        self.reduced_costs.iter().map(fixing).collect()
    }
}
