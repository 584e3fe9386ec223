//! Counts a search's work, and says when it must end.
//!
//! Pieces of work differ a thousandfold in cost, so each is charged in *ticks* of about a
//! nanosecond. The count depends on the work alone, never on a clock, so a search repeats exactly.

use std::cell::Cell;

use super::Stop;

/// Reading the clock is slow, so the stop is asked only this often.
const TICKS_PER_LOOK: u64 = 20_000;

pub struct Meter {
    stop: Stop,
    /// How many of this search's ticks take as long as one unit of effort.
    ticks_per_unit: u64,
    ticks: Cell<u64>,
    limit: u64,
    /// The ticks of the whole units that had been charged at the last look.
    last_look: Cell<u64>,
    was_used_up: Cell<bool>,
}

impl Meter {
    /// Allows all the effort that `stop` has left.
    pub fn new(stop: Stop, ticks_per_unit: u64) -> Self {
        let limit = stop.left().saturating_mul(ticks_per_unit);
        let meter = Self {
            stop,
            ticks_per_unit,
            ticks: Cell::new(0),
            limit,
            last_look: Cell::new(0),
            was_used_up: Cell::new(false),
        };
        meter.with_limit(limit)
    }

    pub fn unlimited() -> Self {
        Self::new(Stop::default(), 1)
    }

    /// Allows so many ticks in all, whatever the effort.
    pub fn with_limit(mut self, limit: u64) -> Self {
        self.limit = limit;
        self.look();
        self
    }

    /// A meter for a part of the work, which the caller then charges to this one.
    pub fn part(&self, most_ticks: u64) -> Self {
        Self::new(self.stop.share(1), self.ticks_per_unit)
            .with_limit(most_ticks.min(self.ticks_left()))
    }

    /// Runs a phase that prepares the search, on a [part](Stop::part) of the effort and the time.
    pub fn prepare(&self, most_units: u64, phase: impl FnOnce(&mut Self)) {
        let mut part = Self::new(self.stop().part(most_units), self.ticks_per_unit);
        phase(&mut part);
        self.charge(part.ticks() as usize);
        self.look();
    }

    #[inline]
    pub fn charge(&self, ticks: usize) {
        self.ticks.set(self.ticks() + ticks as u64);
    }

    #[inline]
    pub fn charge_units(&self, units: u64) {
        self.ticks.set(self.ticks() + units * self.ticks_per_unit);
    }

    #[inline]
    pub fn ticks(&self) -> u64 {
        self.ticks.get()
    }

    pub fn units(&self) -> u64 {
        self.ticks().div_ceil(self.ticks_per_unit)
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn ticks_left(&self) -> u64 {
        self.limit.saturating_sub(self.ticks())
    }

    /// Ends the work this much earlier, or half-way, to leave time for what must be done.
    pub fn hold_back(&mut self, ticks: usize) {
        self.limit -= (ticks as u64).min(self.limit / 2);
    }

    /// Whether work of about this many ticks can start. If not, the rest is given up.
    pub fn reserve(&self, ticks: f64) -> bool {
        if (self.ticks_left() as f64) < ticks {
            self.ticks.set(self.ticks().max(self.limit));
        }
        !self.is_used_up()
    }

    /// Charges ticks, and tells whether the search may go on. It may until the next look.
    #[inline]
    pub fn allows(&self, ticks: usize) -> bool {
        self.charge(ticks);
        if self.ticks() >= self.last_look.get() + TICKS_PER_LOOK {
            self.look();
        }
        !self.was_used_up()
    }

    /// Whether the search must end, to the tick. It is cheap enough for inner loops.
    #[inline]
    pub fn is_used_up(&self) -> bool {
        if self.ticks() >= self.limit {
            self.was_used_up.set(true);
        }
        !self.allows(0)
    }

    /// Whether the search has been told to end.
    #[inline]
    pub fn was_used_up(&self) -> bool {
        self.was_used_up.get()
    }

    /// Reads the limit, the clock and the cancellation, and reports progress.
    #[cold]
    pub fn look(&self) {
        let ticks = self.ticks();
        self.last_look.set(ticks - ticks % self.ticks_per_unit);
        self.was_used_up
            .set(ticks >= self.limit || self.stop.interruption().is_some());
        self.stop.report(ticks as f64 / self.limit.max(1) as f64);
    }

    /// The stop as of the last look: with the work spent on it, and the reason if it was reached.
    pub fn stop(&self) -> Stop {
        let mut stop = self.stop.clone();
        stop.spend(self.last_look.get() / self.ticks_per_unit);
        if self.was_used_up() {
            stop.is_reached();
        }
        stop
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::Ending;

    #[test]
    fn a_limit_is_kept_to_the_tick_and_a_part_gets_no_more_than_is_left() {
        let meter = Meter::new(Stop::after(10), 8);
        meter.charge(79);
        assert!(!meter.is_used_up());
        assert_eq!(meter.part(1000).ticks_left(), 1);
        meter.charge(1);
        assert!(meter.is_used_up());
        meter.look();
        assert_eq!(meter.stop().spent(), 10);
        assert_eq!(meter.stop().ending(), Ending::Effort);
    }

    #[test]
    fn a_cancellation_is_seen_at_the_next_look() {
        let stop = Stop::default();
        let meter = Meter::new(stop.clone(), 8);
        stop.cancel();
        assert!(meter.allows(TICKS_PER_LOOK as usize - 1));
        assert!(!meter.allows(1));
        assert_eq!(meter.stop().ending(), Ending::Cancelled);
    }
}
