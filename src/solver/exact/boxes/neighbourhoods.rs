//! Improves the best portfolio of a long one-objective proof, by large neighbourhood search.
//!
//! Most projects are fixed as that portfolio has them, and a short search decides the rest. Those
//! on which the relaxation disagrees with it are the likeliest to stay free, as in RINS (Danna,
//! Rothberg and Le Pape, 2005). Nothing here is part of the proof.

use rand::RngExt;

use super::dive::Dive;
use super::node::{Node, Relaxed};
use super::variables::Pseudocosts;
use crate::lp::Partial;
use crate::problem::Portfolio;
use crate::seed::{Rng, Seed};
use crate::solver::exact::worker::{Absorb, Finds, Worker};
use crate::solver::front::Front;
use crate::work::{Device, Meter};

// Credit and limits are in ticks.

/// Most proofs end before they have earned this.
const FIRST_DEBT: f64 = 1.5e6;
/// The credit that an operation of the proof earns. It fades with each search in vain.
const FULL_SHARE: f64 = 0.25;
const LEAST_SHARE: f64 = 0.05;
const FADING: f64 = 0.95;
/// A search that succeeds earns this many times what it spent.
const REWARD: f64 = 3.0;
/// One search may take this long, and some relaxations of the whole node more.
const SEARCH_LIMIT: f64 = 2e6;
const RELAXATIONS_PER_SEARCH: f64 = 2.5;
/// No further search starts in a step that has taken this long.
const LONGEST_STEP: u64 = 100_000_000;
/// How many projects stay free: more after a search that finished, fewer after one that did not.
const FIRST_SIZE: f64 = 60.0;
const LEAST_SIZE: f64 = 10.0;
const GROWING: f64 = 1.1;
const SHRINKING: f64 = 0.85;

#[derive(Clone)]
pub struct Neighbourhoods {
    rng: Rng,
    size: f64,
    credit: f64,
    share: f64,
}

/// A project that a neighbourhood may fix.
struct Choice {
    variable: usize,
    is_funded: bool,
    /// The lowest are fixed first.
    doubt: f64,
}

impl Neighbourhoods {
    pub fn new(eagerness: f64) -> Self {
        Self {
            rng: Seed(0).rng(),
            size: FIRST_SIZE,
            credit: -eagerness * FIRST_DEBT,
            share: FULL_SHARE,
        }
    }

    pub fn earn(&mut self, proving: u64) {
        self.credit += self.share * proving as f64;
    }

    pub fn are_due(&self) -> bool {
        self.credit > 0.0 && Device::Neighbourhoods.is_on()
    }

    /// Spends the credit on neighbourhoods within `node`.
    pub fn search(&mut self, mut node: Node, pseudocosts: &Pseudocosts, worker: &mut Worker) {
        if worker.known.archive.len() == 0 || !worker.meter.reserve(node.least_cost()) {
            return;
        }
        let before = worker.meter.ticks();
        node.state.catch_up(worker.known, &worker.meter);
        let relaxed = node.relax(&worker.meter);
        self.credit -= (worker.meter.ticks() - before) as f64;
        let Some(relaxed) = relaxed else {
            return;
        };

        let mut best = worker.known.emptied();
        best.absorb(&worker.known.archive);
        while worker.meter.reserve(relaxed.typical_cost()) {
            let better = self.search_one(&relaxed, &best, pseudocosts, worker);
            best.absorb(&better);
            worker.finds.absorb(&better);
            if !self.are_due() || worker.meter.ticks() > LONGEST_STEP {
                break;
            }
        }
    }

    /// Returns what beats the one member of `best`.
    fn search_one(
        &mut self,
        relaxed: &Relaxed,
        best: &Front,
        pseudocosts: &Pseudocosts,
        worker: &mut Worker,
    ) -> Finds {
        let allowed = SEARCH_LIMIT + RELAXATIONS_PER_SEARCH * relaxed.typical_cost();
        let mut inner = Worker::new(worker.model, best, worker.meter.part(allowed as u64));
        let mut open = Vec::new();
        for (point, portfolio) in best.archive.iter() {
            let fixings = self.neighbourhood(relaxed, portfolio, &inner.meter);
            open.push(relaxed.child(fixings).above(point[0]));
        }
        while !inner.has_news()
            && !inner.meter.is_used_up()
            && let Some(node) = open.pop()
        {
            let mut dive = Dive {
                worker: &mut inner,
                pseudocosts,
                observations: &mut Vec::new(),
                open: &mut open,
            };
            dive.from(node);
        }

        let spent = inner.meter.ticks();
        worker.meter.charge(spent as usize);
        self.credit -= spent as f64;
        if inner.has_news() {
            self.credit += REWARD * spent as f64;
            self.share = FULL_SHARE;
        } else {
            self.size *= if open.is_empty() { GROWING } else { SHRINKING };
            self.size = self.size.min(relaxed.values.len() as f64).max(LEAST_SIZE);
            self.share = (self.share * FADING).max(LEAST_SHARE);
        }
        inner.finds.archive
    }

    /// Fixes all but a few projects as `best` has them, where the rules allow it.
    fn neighbourhood(
        &mut self,
        relaxed: &Relaxed,
        best: &Portfolio,
        meter: &Meter,
    ) -> Vec<Option<bool>> {
        let mut partial = Partial::new(&relaxed.program, relaxed.fixings());
        if partial.propagate() {
            let mut choices = self.choices(relaxed, &partial, best);
            partial.ticks += 80 * choices.len();
            choices.truncate(choices.len().saturating_sub(self.size as usize));
            for choice in choices {
                let checkpoint = partial.checkpoint();
                let has_time = (partial.ticks as u64) < meter.ticks_left();
                let is_free = partial.fixings[choice.variable].is_none();
                if has_time && is_free && !partial.decide(choice.variable, choice.is_funded) {
                    partial.return_to(checkpoint);
                }
            }
        }
        meter.charge(partial.ticks);
        partial.fixings
    }

    /// The free projects in a random order, in which doubtful ones tend to come last. Projects that
    /// gain nothing themselves are left out, to follow the others.
    fn choices(&mut self, relaxed: &Relaxed, partial: &Partial, best: &Portfolio) -> Vec<Choice> {
        let relaxation = &relaxed.relaxation;
        let gainful = relaxed.program.rows[0].iter().map(|entry| entry.index);
        let free = gainful.filter(|&variable| partial.fixings[variable].is_none());
        let mut losses: Vec<f64> = free.clone().map(|each| relaxation.loss(each)).collect();
        losses.sort_unstable_by(f64::total_cmp);
        let at_size = losses.get(self.size as usize).or(losses.last());
        let typical_loss =
            at_size.map_or(0.0, |&loss| loss) + 1e-3 * relaxed.slack + f64::MIN_POSITIVE;

        let mut choices = Vec::new();
        for variable in free {
            if let Some(project) = relaxed.program.project(variable) {
                let is_funded = best.has(project);
                let disagreement = (relaxed.values[variable] - f64::from(is_funded)).abs();
                let nearness = typical_loss / (typical_loss + relaxation.loss(variable));
                let doubt = (disagreement + nearness) / (1.0 - self.rng.random::<f64>());
                choices.push(Choice {
                    variable,
                    is_funded,
                    doubt,
                });
            }
        }
        choices.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));
        choices
    }
}
