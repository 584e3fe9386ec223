//! Tells whoever is waiting how far a batch of searches has come.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::work::{Headway, Stop};

/// Progress counts thousandths of a search, so that one long search moves the bar too.
pub const STEPS_PER_RUN: u64 = 1000;

/// Shows progress, such as a bar on a terminal.
pub trait Display: Send + Sync {
    fn start(&self, to_run: usize, reused: usize);
    /// What the batch that has just started is for.
    fn describe(&self, activity: &str);
    fn advance(&self, steps: u64);
    /// See [`Headway::Gap`].
    fn show_gap(&self, gap: f64);
    fn finish(&self);
}

#[derive(Clone, Default)]
pub struct Progress(Option<Arc<dyn Display>>);

impl Progress {
    pub fn silent() -> Self {
        Self(None)
    }

    pub fn shown_on(display: impl Display + 'static) -> Self {
        Self(Some(Arc::new(display)))
    }

    pub fn start(&self, to_run: usize, reused: usize) {
        if let Some(display) = &self.0 {
            display.start(to_run, reused);
        }
    }

    pub fn describe(&self, activity: &str) {
        if let Some(display) = &self.0 {
            display.describe(activity);
        }
    }

    pub fn finish(&self) {
        if let Some(display) = &self.0 {
            display.finish();
        }
    }

    /// Does one search of the batch, which reports through the `Stop` that it is given.
    pub fn follow<T>(&self, stop: Stop, search: impl FnOnce(Stop) -> T) -> T {
        let Some(display) = &self.0 else {
            return search(stop);
        };
        let position = Arc::new(Position {
            display: display.clone(),
            steps: AtomicU64::new(0),
        });
        let watched = position.clone();
        let watcher = move |headway: Headway| match headway {
            // The last step is kept for the end of the search.
            Headway::Done(done) => watched.reach((done * (STEPS_PER_RUN - 1) as f64) as u64),
            Headway::Gap(gap) => watched.display.show_gap(gap),
        };
        let result = search(stop.watched_by(watcher));
        position.reach(STEPS_PER_RUN);
        result
    }
}

/// The steps that one search has reported. They never go back.
struct Position {
    display: Arc<dyn Display>,
    steps: AtomicU64,
}

impl Position {
    fn reach(&self, steps: u64) {
        let before = self.steps.fetch_max(steps, Relaxed);
        // Even no step is news: the search is alive, and a log may be due a line.
        self.display.advance(steps.saturating_sub(before));
    }
}
