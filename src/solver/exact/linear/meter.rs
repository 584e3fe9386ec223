//! Counts the work of one step of a search, and says when the step must end.

use crate::work::Stop;

/// An operation is a multiply and add on a sparse entry, or the like. This many of them take about
/// as long as one evaluation of a portfolio, the unit of effort.
const OPERATIONS_PER_EVALUATION: u64 = 8;

pub struct Meter<'a> {
    operations: u64,
    allowed: u64,
    stop: Option<&'a Stop>,
}

impl<'a> Meter<'a> {
    /// Allows one of `parts` equal shares of the effort that is left.
    pub fn new(stop: &'a Stop, parts: usize) -> Self {
        let share = (stop.left() / parts as u64).max(1);
        Self {
            operations: 0,
            allowed: share.saturating_mul(OPERATIONS_PER_EVALUATION),
            stop: Some(stop),
        }
    }

    pub fn unlimited() -> Self {
        Self {
            operations: 0,
            allowed: u64::MAX,
            stop: None,
        }
    }

    /// A meter for a part of the step, which the caller then adds to this one.
    pub fn part(&self, most_operations: u64) -> Self {
        Self {
            operations: 0,
            allowed: most_operations.min(self.operations_left()),
            stop: self.stop,
        }
    }

    pub fn add(&mut self, operations: usize) {
        self.operations += operations as u64;
    }

    pub fn add_evaluations(&mut self, evaluations: u64) {
        self.operations += evaluations * OPERATIONS_PER_EVALUATION;
    }

    pub fn operations(&self) -> u64 {
        self.operations
    }

    pub fn operations_left(&self) -> u64 {
        self.allowed.saturating_sub(self.operations)
    }

    pub fn evaluations(&self) -> u64 {
        self.operations.div_ceil(OPERATIONS_PER_EVALUATION)
    }

    /// Ends the step this much earlier, or half-way, to leave room for work that must be done.
    pub fn hold_back(&mut self, operations: usize) {
        self.allowed -= (operations as u64).min(self.allowed / 2);
    }

    /// Whether work of about this many operations can start. If not, the rest is given up.
    pub fn reserve(&mut self, operations: f64) -> bool {
        if (self.operations_left() as f64) < operations {
            self.operations = self.operations.max(self.allowed);
        }
        !self.is_used_up()
    }

    pub fn is_used_up(&self) -> bool {
        let is_interrupted = |stop: &Stop| stop.interruption().is_some();
        self.operations >= self.allowed || self.stop.is_some_and(is_interrupted)
    }
}
