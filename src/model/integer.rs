//! Grey rules and objectives as whole numbers.
//!
//! Eq. 29 asks that the cost be at most the budget with support α: `P(C ≤ B) ≥ α`. By the
//! definition of possibility (Eq. 2) that is the plain inequality
//!
//! ```text
//! (1 − α)·C.lo + α·C.hi  ≤  α·B.lo + (1 − α)·B.hi
//! ```
//!
//! whose left side adds up over projects. Take costs `[2, 6]` and `[4, 8]`, a budget `[9, 13]` and
//! α = 0.75: it reads `5·x₁ + 7·x₂ ≤ 10`. Each limit on a class or a region (Eq. 30, which repeats
//! Eq. 24) becomes an inequality in the same way, at its own support where it states one.

use crate::grey::{Alpha, Grey};
use crate::problem::{Constraint, LANE_TOTAL, SCALED_TOTAL, common_divisor};

/// `Σ coefficient · term ≤ bound`, in lowest terms and without zeros.
pub struct Inequality {
    pub coefficients: Vec<(usize, i128)>,
    pub bound: i128,
}

impl Inequality {
    /// The budget at support α (Eq. 29), or one side of a limit (Eq. 30), or any other rule.
    pub fn new(rule: &Constraint, alpha: Alpha) -> Self {
        let alpha = rule.alpha.unwrap_or(alpha);
        let demand = |value: Grey| rule.as_upper_limit(value).as_demand(alpha);
        let coefficients = rule
            .terms
            .iter()
            .map(|&(term, value)| (term, demand(value)));
        let unreduced = Self {
            coefficients: coefficients.collect(),
            bound: rule.as_upper_limit(rule.bound).as_supply(alpha),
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
