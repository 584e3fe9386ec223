//! Searches run one at a time on a thread of their own, so the page can watch and cancel them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use indexmap::IndexMap;
use serde::Serialize;

use super::case::{Answer, Case};
use crate::decision::{Memo, Shelf, decide_with};
use crate::error::{Error, Result};
use crate::request::Prepared;
use crate::work::{Display, Progress, STEPS_PER_RUN};

/// For the finished searches that are kept in case they are asked for again.
const MOST_KEPT_BYTES: usize = 64 << 20;

/// A panic in one request must not lock the meeting out of its data.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Search {
    case: Case,
    pub prepared: Prepared,
    started: Instant,
    gauge: Gauge,
    outcome: Mutex<Option<Result<Arc<Answer>>>>,
    ended: Condvar,
}

/// How far a search has come.
#[derive(Serialize)]
pub struct Headway {
    activity: String,
    /// Of that activity, from 0 to 1.
    done: f64,
    seconds: u64,
}

impl Search {
    pub fn new(case: Case, prepared: Prepared) -> Self {
        Self {
            case,
            prepared,
            started: Instant::now(),
            gauge: Gauge::default(),
            outcome: Mutex::new(None),
            ended: Condvar::new(),
        }
    }

    pub fn outcome(&self) -> Option<Result<Arc<Answer>>> {
        locked(&self.outcome).clone()
    }

    /// Returns when the search has ended, or `patience` has.
    pub fn wait(&self, patience: Duration) {
        let is_running = |outcome: &mut Option<_>| outcome.is_none();
        let outcome = locked(&self.outcome);
        drop(self.ended.wait_timeout_while(outcome, patience, is_running));
    }

    /// It then ends soon, with the best that it has.
    pub fn cancel(&self) {
        self.prepared.stop.cancel();
    }

    pub fn headway(&self) -> Headway {
        let batch = locked(&self.gauge.0);
        Headway {
            activity: batch.activity.clone(),
            done: batch.steps as f64 / batch.all_steps.max(1) as f64,
            seconds: self.started.elapsed().as_secs(),
        }
    }

    fn run(&self, shelf: &Kept) {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.decide(shelf)));
        let outcome = outcome.unwrap_or_else(|_| {
            let error = Error::failure("the search failed");
            Err(error.help("the terminal that runs `harness serve` shows why"))
        });
        *locked(&self.outcome) = Some(outcome);
        self.ended.notify_all();
    }

    fn decide(&self, shelf: &Kept) -> Result<Arc<Answer>> {
        let Prepared { question, stop, .. } = &self.prepared;
        let problem = &self.prepared.loaded.problem;
        let memo = Memo::on(shelf, problem);
        let progress = Progress::shown_on(self.gauge.clone());
        Ok(Arc::new(Answer {
            case: self.case.clone(),
            asked: self.prepared.loaded.asked.clone(),
            decision: decide_with(problem, question, stop, &memo, &progress)?,
        }))
    }
}

pub struct Worker(Sender<Weak<Search>>);

impl Worker {
    pub fn start() -> Self {
        let (sender, queue) = channel::<Weak<Search>>();
        std::thread::spawn(move || {
            let shelf = Kept::default();
            // A search that was replaced while it waited is gone.
            for search in queue.iter().filter_map(|search| search.upgrade()) {
                search.run(&shelf);
            }
        });
        Self(sender)
    }

    pub fn take_on(&self, search: &Arc<Search>) {
        let sent = self.0.send(Arc::downgrade(search));
        sent.expect("the worker outlives its senders");
    }
}

/// A front serves all weights, so moving them need not find it again.
#[derive(Default)]
struct Kept(Mutex<IndexMap<String, String>>);

impl Shelf for Kept {
    fn take(&self, fingerprint: &str) -> Option<String> {
        locked(&self.0).get(fingerprint).cloned()
    }

    fn put(&self, fingerprint: &str, text: &str) -> Result<()> {
        let mut texts = locked(&self.0);
        texts.insert(fingerprint.to_owned(), text.to_owned());
        let mut bytes: usize = texts.values().map(String::len).sum();
        while bytes > MOST_KEPT_BYTES
            && let Some((_, oldest)) = texts.shift_remove_index(0)
        {
            bytes -= oldest.len();
        }
        Ok(())
    }
}

#[derive(Clone, Default)]
struct Gauge(Arc<Mutex<Batch>>);

#[derive(Default)]
struct Batch {
    activity: String,
    steps: u64,
    all_steps: u64,
}

impl Display for Gauge {
    fn start(&self, to_run: usize, _reused: usize) {
        let mut batch = locked(&self.0);
        batch.steps = 0;
        batch.all_steps = to_run as u64 * STEPS_PER_RUN;
    }

    fn describe(&self, activity: &str) {
        activity.clone_into(&mut locked(&self.0).activity);
    }

    fn advance(&self, steps: u64) {
        locked(&self.0).steps += steps;
    }

    fn show_gap(&self, _gap: f64) {}

    fn finish(&self) {}
}
