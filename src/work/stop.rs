//! When a search must end: an effort, a deadline, or a cancellation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// Thirty years, which a `Duration` holds with ease.
const MOST_SECONDS: f64 = 1e9;

/// A bound that is further off than this tells nothing, so it is not shown.
pub(crate) const LARGEST_TELLING_GAP: f64 = 0.1;

/// Says when to stop searching. By default each search spends its own default effort.
///
/// Clones share their cancellation, so another thread can end a decision early:
///
/// ```
/// use std::time::Duration;
///
/// let stop = harness::Stop::default().with_time_limit(Duration::from_secs(10));
/// let handle = stop.clone();
/// std::thread::spawn(move || handle.cancel()).join().unwrap();
/// assert!(stop.is_cancelled());
/// ```
#[derive(Clone, Default)]
pub struct Stop {
    effort: Option<u64>,
    clock: Option<Clock>,
    cancelled: Arc<AtomicBool>,
    watcher: Option<Watcher>,
    /// Each search counts on its own clone.
    spent: u64,
    ending: Ending,
}

#[derive(Clone, Copy, Debug)]
struct Clock {
    started: Instant,
    allowed: Duration,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Ending {
    /// It had nothing left to do.
    #[default]
    Finished,
    Effort,
    Deadline,
    Cancelled,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Headway {
    /// From 0 to 1.
    Done(f64),
    /// The share by which the optimum may still beat the best that was found.
    Gap(f64),
}

type Watcher = Arc<dyn Fn(Headway) + Send + Sync>;

impl Stop {
    /// Allows each proof this many units of work, each about one evaluation of a portfolio.
    /// Answers repeat exactly.
    #[must_use]
    pub fn with_effort(self, effort: u64) -> Self {
        Self {
            effort: Some(effort),
            ..self
        }
    }

    /// Ends all searches this long from now. An answer that it cuts short may not repeat.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        let clock = Clock {
            started: Instant::now(),
            allowed: limit,
        };
        Self {
            clock: Some(clock),
            ..self
        }
    }

    /// Ends all searches soon. They return the best that they have.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether this or any of its clones was cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

/// Setting up one search.
impl Stop {
    /// Only a limit on work.
    #[cfg(test)]
    pub(crate) fn after(effort: u64) -> Self {
        Self::default().with_effort(effort)
    }

    pub(crate) fn watched_by(self, watcher: impl Fn(Headway) + Send + Sync + 'static) -> Self {
        Self {
            watcher: Some(Arc::new(watcher)),
            ..self
        }
    }

    pub(crate) fn effort(&self) -> Option<u64> {
        self.effort
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        let clock = self.clock?;
        Some(clock.allowed.saturating_sub(clock.started.elapsed()))
    }

    /// Sets the effort, unless a limit of either kind is set already.
    pub(crate) fn or_effort(self, default: u64) -> Self {
        if self.effort.is_some() || self.clock.is_some() {
            self
        } else {
            self.with_effort(default)
        }
    }

    /// The same deadline, cancellation and watcher, for a search with an effort of its own.
    pub(crate) fn renewed(&self, effort: Option<u64>) -> Self {
        Self {
            effort,
            spent: 0,
            ending: Ending::Finished,
            ..self.clone()
        }
    }

    /// Only this share of the time that is left.
    pub(crate) fn with_time_share(self, share: f64) -> Self {
        match self.time_left() {
            Some(left) => self.with_time_limit(left.mul_f64(share)),
            None => self,
        }
    }

    /// One of `parts` equal shares of the work that is left. It reports no progress.
    pub(crate) fn share(&self, parts: usize) -> Self {
        Self {
            watcher: None,
            ..self.renewed(Some((self.left() / parts as u64).max(1)))
        }
    }

    /// At most `most` work, and a quarter of what is left, for a search that prepares this one.
    /// The caller then spends what that search spent.
    pub(crate) fn part(&self, most: u64) -> Self {
        let effort = most.min(self.left() / 4);
        Self {
            watcher: None,
            ..self.renewed(Some(effort)).with_time_share(0.25)
        }
    }
}

/// During one search.
impl Stop {
    pub(crate) fn spend(&mut self, evaluations: u64) {
        self.spent = self.spent.saturating_add(evaluations);
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn left(&self) -> u64 {
        self.effort.unwrap_or(u64::MAX).saturating_sub(self.spent)
    }

    /// Whether the search must end now. The first reason is kept as its [`Self::ending`].
    pub(crate) fn is_reached(&mut self) -> bool {
        if self.ending == Ending::Finished {
            self.ending = if self.left() == 0 {
                Ending::Effort
            } else {
                self.interruption().unwrap_or(Ending::Finished)
            };
        }
        self.ending != Ending::Finished
    }

    /// The reason to stop that does not depend on the count of work, if there is one.
    pub(crate) fn interruption(&self) -> Option<Ending> {
        if self.is_cancelled() {
            Some(Ending::Cancelled)
        } else if self.time_left() == Some(Duration::ZERO) {
            Some(Ending::Deadline)
        } else {
            None
        }
    }

    pub(crate) fn ending(&self) -> Ending {
        self.ending
    }

    /// Reports the share that is `done`, or the share of a limit that is used if that is more.
    pub(crate) fn report(&self, done: f64) {
        let Some(watcher) = &self.watcher else {
            return;
        };
        let by_clock = self.clock.map_or(0.0, |clock| {
            clock.started.elapsed().div_duration_f64(clock.allowed)
        });
        let by_effort = self
            .effort
            .map_or(0.0, |effort| self.spent as f64 / effort as f64);
        watcher(Headway::Done(done.max(by_clock).max(by_effort).min(1.0)));
    }

    pub(crate) fn report_gap(&self, gap: f64) {
        if let Some(watcher) = &self.watcher {
            watcher(Headway::Gap(gap));
        }
    }
}

pub(crate) fn check_time_limit(time_limit: Option<f64>) -> Result<()> {
    match time_limit {
        Some(seconds) if !(seconds > 0.0 && seconds <= MOST_SECONDS) => {
            Err(Error::input(format!("{seconds} is no time limit"))
                .help("give seconds, above 0 and up to 1e9")
                .under("time_limit"))
        }
        _ => Ok(()),
    }
}

impl Ending {
    /// Whether something other than the count of work ended the search, so that it may not repeat.
    pub fn is_interruption(self) -> bool {
        matches!(self, Self::Deadline | Self::Cancelled)
    }
}

impl fmt::Debug for Stop {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Stop")
            .field("effort", &self.effort)
            .field("time_left", &self.time_left())
            .field("is_cancelled", &self.is_cancelled())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_reason_to_stop_is_kept() {
        let mut stop = Stop::after(10);
        stop.spend(9);
        assert!(!stop.is_reached());
        stop.spend(1);
        assert!(stop.is_reached());
        stop.cancel();
        assert!(stop.is_reached());
        assert_eq!(stop.ending(), Ending::Effort);
    }

    #[test]
    fn a_part_ends_with_its_whole() {
        let whole = Stop::after(400);
        let mut part = whole.part(1000);
        assert_eq!(part.left(), 100);
        whole.cancel();
        assert!(part.is_reached());
        assert_eq!(part.ending(), Ending::Cancelled);

        let mut late = Stop::default().with_time_limit(Duration::ZERO).part(1000);
        assert!(late.is_reached());
        assert_eq!(late.ending(), Ending::Deadline);
    }
}
