//! A bar on a terminal, and occasional lines in a log.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use super::terminal::note;
use crate::report::format::rough;
use crate::words::{count, thousands};
use crate::work::{Display, LARGEST_TELLING_GAP, Progress, STEPS_PER_RUN};

const SECONDS_BETWEEN_LINES: u64 = 10;
const TICK: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// Many runs, whose end can be foreseen.
    Experiment,
    /// A few searches, which may end long before their limit.
    Decision,
}

pub struct Meter {
    bar: ProgressBar,
    work: Work,
    is_terminal: bool,
    /// In seconds since the batch started.
    next_line_at: AtomicU64,
}

impl Meter {
    pub fn new(work: Work) -> Self {
        let template = match work {
            Work::Experiment => {
                "{spinner} {wide_bar:.cyan} {percent}% {runs} runs, {eta} left{msg}"
            }
            Work::Decision => "{spinner} {prefix}: {elapsed}{msg}",
        };
        let runs = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            let all = state.len().unwrap_or(0);
            let _ = write!(
                out,
                "{}/{}",
                state.pos() / STEPS_PER_RUN,
                all / STEPS_PER_RUN
            );
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        Self {
            bar: ProgressBar::hidden().with_style(style.with_key("runs", runs)),
            work,
            is_terminal: std::io::stderr().is_terminal(),
            next_line_at: AtomicU64::new(SECONDS_BETWEEN_LINES),
        }
    }

    /// A handle to the bar, to clear it from elsewhere.
    pub fn bar(&self) -> ProgressBar {
        self.bar.clone()
    }

    pub fn into_progress(self) -> Progress {
        Progress::shown_on(self)
    }

    /// Lines thin out as a sweep goes on, so that days of it make a short log.
    fn log_if_due(&self) {
        let seconds = self.bar.elapsed().as_secs();
        let due = self.next_line_at.load(Relaxed);
        if self.is_terminal || seconds < due {
            return;
        }
        let next = seconds + SECONDS_BETWEEN_LINES.max(seconds / 10);
        // Of the threads that arrive together, one writes.
        if self
            .next_line_at
            .compare_exchange(due, next, Relaxed, Relaxed)
            .is_ok()
        {
            note(self.line() + &self.bar.message());
        }
    }

    fn line(&self) -> String {
        if self.work == Work::Decision {
            return format!("{}: {} s", self.bar.prefix(), self.bar.elapsed().as_secs());
        }
        let all = self.bar.length().unwrap_or(1);
        format!(
            "{}% of {} done, about {} left",
            100 * self.bar.position() / all,
            count((all / STEPS_PER_RUN) as usize, "run"),
            HumanDuration(self.bar.eta())
        )
    }
}

impl Display for Meter {
    fn start(&self, to_run: usize, reused: usize) {
        if self.work == Work::Experiment {
            note(format!(
                "{} to do, {} already stored",
                count(to_run, "run"),
                thousands(reused)
            ));
        }
        self.bar.reset();
        self.bar.set_length(to_run as u64 * STEPS_PER_RUN);
        self.bar.set_message("");
        self.next_line_at.store(SECONDS_BETWEEN_LINES, Relaxed);
        if self.is_terminal {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.bar.enable_steady_tick(TICK);
        }
    }

    fn describe(&self, activity: &str) {
        self.bar.set_prefix(activity.to_owned());
    }

    fn advance(&self, steps: u64) {
        self.bar.inc(steps);
        self.log_if_due();
    }

    fn show_gap(&self, gap: f64) {
        if gap <= LARGEST_TELLING_GAP {
            self.bar
                .set_message(format!(", gap {}%", rough(100.0 * gap)));
        }
    }

    fn finish(&self) {
        self.bar.finish_and_clear();
    }
}
