//! Counts the search's small steps as work on a [`Stop`].

use crate::work::Stop;

/// A step takes about a nanosecond, and a unit of effort about as long as the other searches' does.
const STEPS_PER_UNIT: usize = 7;
/// Reading the clock is slow, so the stop is asked only this often.
const STEPS_PER_LOOK: usize = 20_000;

pub struct Meter {
    pub stop: Stop,
    /// Not yet spent on `stop`.
    steps: usize,
    is_reached: bool,
}

impl Meter {
    pub fn new(mut stop: Stop) -> Self {
        Self {
            is_reached: stop.is_reached(),
            stop,
            steps: 0,
        }
    }

    pub fn count(&mut self, steps: usize) {
        self.steps += steps;
    }

    /// Counts steps, and tells whether the search may go on.
    #[inline]
    pub fn allows(&mut self, steps: usize) -> bool {
        self.count(steps);
        if self.steps >= STEPS_PER_LOOK {
            self.spend(0);
        }
        !self.is_reached
    }

    /// Spends the steps so far, and `units` that another search took.
    pub fn spend(&mut self, units: u64) {
        self.stop
            .spend(units + (self.steps / STEPS_PER_UNIT) as u64);
        self.steps %= STEPS_PER_UNIT;
        self.is_reached = self.stop.is_reached();
        self.stop.report(0.0);
    }

    /// All steps so far.
    pub fn steps(&self) -> usize {
        self.stop.spent() as usize * STEPS_PER_UNIT + self.steps
    }

    pub fn steps_left(&self) -> usize {
        let units = usize::try_from(self.stop.left()).unwrap_or(usize::MAX);
        units.saturating_mul(STEPS_PER_UNIT)
    }

    /// Runs one phase on at most `most` units, and a quarter of what is left.
    pub fn part(&mut self, most: u64, phase: impl FnOnce(&mut Self)) {
        let mut part = Self::new(self.stop.part(most));
        phase(&mut part);
        self.count(part.steps);
        self.spend(part.stop.spent());
    }
}
