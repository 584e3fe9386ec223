//! Runs a search's tasks in rounds.
//!
//! A round works on some tasks in parallel against the same front, and then merges what they found
//! in order. So the number of threads cannot change the result.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::worker::{Absorb, Finds, TICKS_PER_UNIT, Worker};
use crate::lp::Program;
use crate::model::Model;
use crate::solver::front::Front;
use crate::work::{Meter, Stop};

const MOST_TASKS_PER_ROUND: u64 = 32;
/// Early steps change the front the most, so a round gains a task only after this many steps.
const STEPS_PER_TASK: u64 = 8;
/// A task's share of the effort is at least this for each entry of the program, which lets it
/// relax a node many times.
const EFFORT_PER_ENTRY: u64 = 1000;
/// The effort between two reports of the gap.
const REPORTING_INTERVAL: u64 = 20_000_000;
/// Past this, the newest task goes first, which keeps their number from growing.
const MOST_WAITING_BYTES: usize = 64 << 20;

/// A way to split a search into tasks.
pub trait Strategy: Sync {
    type Task: Send;
    /// What a step learns that later rounds can use.
    type Lesson: Send + Default;

    fn program(&self) -> &Program;

    fn root(&self) -> Self::Task;

    /// Works on a task for a short while. Returns the tasks that cover what is still open.
    fn step(
        &self,
        task: Self::Task,
        worker: &mut Worker,
        lesson: &mut Self::Lesson,
    ) -> Vec<Self::Task>;

    fn learn(&mut self, _lesson: Self::Lesson) {}

    /// The task with the best bound goes first, and among equals the newest.
    fn priority(&self, task: &Self::Task) -> f64;

    /// About how much memory a waiting task takes.
    fn bytes(&self, task: &Self::Task) -> usize;

    /// The most by which anything left in `tasks` can beat `known`, in units of `scales`.
    fn gap(&self, tasks: &[&Self::Task], known: &Front, scales: &[f64]) -> f64;
}

/// How a search ended.
pub enum Verdict {
    Proven,
    Unfinished {
        gap: Option<f64>,
    },
    /// The program's rows let through what the model refuses, so it should not have been trusted.
    Misled,
}

/// Searches until the front is proven or `stop` is reached.
pub fn run<'a>(
    strategy: impl Strategy,
    model: &'a Model,
    front: &mut Front<'a>,
    stop: &mut Stop,
) -> Verdict {
    let mut rounds = Rounds::new(strategy);
    let mut next_report = 0;
    while !rounds.waiting.is_empty() {
        if stop.is_reached() {
            let gap = rounds.gap(front);
            return Verdict::Unfinished { gap };
        }
        for report in rounds.run_round(model, front, stop) {
            front.absorb(&report.finds);
            stop.spend(report.evaluations);
            if report.was_refused && rounds.strategy.program().is_trusted {
                return Verdict::Misled;
            }
            rounds.strategy.learn(report.lesson);
            report.rest.into_iter().for_each(|task| rounds.push(task));
        }
        if model.objectives == 1
            && stop.spent() >= next_report
            && let Some(gap) = rounds.gap(front)
        {
            stop.report_gap(gap);
            next_report = stop.spent() + REPORTING_INTERVAL;
        }
        stop.report(rounds.share_done());
    }
    Verdict::Proven
}

struct Rounds<S: Strategy> {
    strategy: S,
    waiting: BinaryHeap<Waiting<S::Task>>,
    waiting_bytes: usize,
    most_waiting: usize,
    tasks_made: u64,
}

struct Waiting<Task> {
    task: Task,
    priority: f64,
    number: u64,
}

impl<S: Strategy> Rounds<S> {
    fn new(strategy: S) -> Self {
        let mut rounds = Self {
            strategy,
            waiting: BinaryHeap::new(),
            waiting_bytes: 0,
            most_waiting: 0,
            tasks_made: 0,
        };
        rounds.push(rounds.strategy.root());
        rounds
    }

    fn run_round(&mut self, model: &Model, front: &Front, stop: &Stop) -> Vec<Report<S>> {
        let steps = self.tasks_made - self.waiting.len() as u64;
        let least_share = EFFORT_PER_ENTRY * self.strategy.program().size() as u64;
        let size = (steps / STEPS_PER_TASK).min(stop.left() / least_share);
        let size = size.clamp(1, MOST_TASKS_PER_ROUND) as usize;
        let tasks: Vec<S::Task> = std::iter::from_fn(|| self.pop()).take(size).collect();

        let parts = tasks.len();
        let strategy = &self.strategy;
        let work_on = |(rank, task)| {
            let mut worker =
                Worker::new(model, front, Meter::new(stop.share(parts), TICKS_PER_UNIT));
            worker.is_first = rank == 0;
            let mut lesson = S::Lesson::default();
            Report {
                rest: strategy.step(task, &mut worker, &mut lesson),
                lesson,
                finds: worker.finds.archive,
                evaluations: worker.meter.units(),
                was_refused: worker.was_refused,
            }
        };
        let tasks = tasks.into_par_iter().enumerate().with_max_len(1);
        tasks.map(work_on).collect()
    }

    /// Nobody knows how long a proof will take, until the waiting tasks dwindle. Even then this
    /// stops well short of all.
    fn share_done(&self) -> f64 {
        const MOST: f64 = 0.8;
        MOST * (1.0 - self.waiting.len() as f64 / self.most_waiting as f64)
    }

    fn push(&mut self, task: S::Task) {
        self.waiting_bytes += self.strategy.bytes(&task);
        let priority = if self.waiting_bytes > MOST_WAITING_BYTES {
            f64::INFINITY
        } else {
            self.strategy.priority(&task)
        };
        self.tasks_made += 1;
        self.waiting.push(Waiting {
            task,
            priority,
            number: self.tasks_made,
        });
        self.most_waiting = self.most_waiting.max(self.waiting.len());
    }

    fn pop(&mut self) -> Option<S::Task> {
        let task = self.waiting.pop()?.task;
        self.waiting_bytes -= self.strategy.bytes(&task);
        Some(task)
    }

    fn gap(&self, front: &Front) -> Option<f64> {
        let tasks: Vec<&S::Task> = self.waiting.iter().map(|each| &each.task).collect();
        (front.archive.len() > 0).then(|| self.strategy.gap(&tasks, front, &front.magnitudes()))
    }
}

/// What a step hands back.
struct Report<S: Strategy> {
    rest: Vec<S::Task>,
    lesson: S::Lesson,
    finds: Finds,
    evaluations: u64,
    was_refused: bool,
}

impl<Task> Ord for Waiting<Task> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_priority = self.priority.total_cmp(&other.priority);
        by_priority.then(self.number.cmp(&other.number))
    }
}

impl<Task> PartialOrd for Waiting<Task> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Task> PartialEq for Waiting<Task> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl<Task> Eq for Waiting<Task> {}
