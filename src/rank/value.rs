//! The portfolio of best value wins. [`Valuation`](crate::problem::Valuation) defines value.

use super::{Candidates, Method, Scorer};

pub struct Value;

impl Method for Value {
    fn name(&self) -> &'static str {
        "value"
    }

    fn winner(&self) -> &'static str {
        "the best value"
    }

    fn scorer<'a>(&self, front: &'a Candidates) -> Scorer<'a> {
        Box::new(|portfolio, weights| front.valuation.value(&front.gains[portfolio], weights))
    }

    fn picks_best_value(&self) -> bool {
        true
    }
}
