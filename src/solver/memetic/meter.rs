//! The search's count of work, kept in step with time.
//!
//! Steps differ a thousandfold in cost, so each is charged in *ticks* of about a nanosecond. The
//! count depends on the steps alone, never on a clock, so a search repeats exactly.

use std::cell::Cell;

use crate::work::Stop;

/// One unit of effort: the time of a flip and a look at its sums.
const TICKS_PER_EVALUATION: u64 = 13;

/// The clock and the cancellation are read about every tenth of a millisecond.
const TICKS_PER_LOOK: u64 = 100_000;

pub struct Meter<'a> {
    stop: &'a Stop,
    ticks: Cell<u64>,
    /// Ticks that count as setting up, so that the least effort still buys a first portfolio.
    set_up: u64,
    limit: u64,
    next_look: Cell<u64>,
    is_out: Cell<bool>,
}

impl<'a> Meter<'a> {
    pub fn new(stop: &'a Stop, set_up: u64) -> Self {
        let effort = stop.left().saturating_mul(TICKS_PER_EVALUATION);
        Self {
            stop,
            ticks: Cell::new(0),
            set_up,
            limit: effort.saturating_add(set_up),
            next_look: Cell::new(0),
            is_out: Cell::new(false),
        }
    }

    #[inline]
    pub fn charge(&self, ticks: usize) {
        self.ticks.set(self.ticks.get() + ticks as u64);
    }

    pub fn ticks(&self) -> u64 {
        self.ticks.get()
    }

    pub fn ticks_left(&self) -> u64 {
        self.limit.saturating_sub(self.ticks())
    }

    /// The effort used. The step in hand when it ran out is, like the set-up, not counted.
    pub fn evaluations(&self) -> u64 {
        self.ticks().min(self.limit).saturating_sub(self.set_up) / TICKS_PER_EVALUATION
    }

    /// Whether the search must end. It is cheap enough for inner loops.
    #[inline]
    pub fn is_out(&self) -> bool {
        self.ticks() >= self.next_look.get() && self.look()
    }

    /// Whether [`Self::is_out`] has ever said so.
    pub fn was_out(&self) -> bool {
        self.is_out.get()
    }

    #[cold]
    fn look(&self) -> bool {
        if self.is_out.get() || self.ticks() >= self.limit || self.stop.interruption().is_some() {
            self.is_out.set(true);
            return true;
        }
        self.next_look
            .set(self.limit.min(self.ticks() + TICKS_PER_LOOK));
        self.stop.report(self.ticks() as f64 / self.limit as f64);
        false
    }
}
