//! Inequalities in whole numbers, of any size.

use crate::problem::{LANE_TOTAL, SCALED_TOTAL, common_divisor};

/// `Σ coefficient · term ≤ bound`, in lowest terms and without zeros.
pub struct Inequality {
    pub coefficients: Vec<(usize, i128)>,
    pub bound: i128,
}

impl Inequality {
    pub fn in_lowest_terms(coefficients: Vec<(usize, i128)>, bound: i128) -> Self {
        let unreduced = Self {
            coefficients,
            bound,
        };
        unreduced.divided(common_divisor(unreduced.values()))
    }

    fn values(&self) -> impl Iterator<Item = i128> {
        self.coefficients.iter().map(|&(_, value)| value)
    }

    /// Rounds down on both sides, so whatever satisfied the inequality still does.
    fn divided(&self, divisor: i128) -> Self {
        let mut coefficients = Vec::with_capacity(self.coefficients.len());
        for &(term, value) in &self.coefficients {
            let quotient = value.div_euclid(divisor);
            if quotient != 0 {
                coefficients.push((term, quotient));
            }
        }
        Self {
            coefficients,
            bound: self.bound.div_euclid(divisor),
        }
    }

    /// The sum of the coefficients' magnitudes.
    pub fn total(&self) -> i128 {
        self.values().map(i128::abs).sum()
    }

    /// Whether some choice of terms breaks it.
    pub fn can_be_broken(&self) -> bool {
        let highest: i128 = self.values().map(|value| value.max(0)).sum();
        highest > self.bound
    }

    pub fn holds(&self, is_active: impl Fn(usize) -> bool) -> bool {
        let active = self
            .coefficients
            .iter()
            .filter(|&&(term, _)| is_active(term));
        active.map(|(_, value)| value).sum::<i128>() <= self.bound
    }

    /// If this has more digits than a lane holds: a slightly weaker inequality that fits.
    pub fn relaxed_to_fit(&self) -> Option<Self> {
        let total = self.total();
        (total > LANE_TOTAL).then(|| self.divided(total / SCALED_TOTAL))
    }
}
