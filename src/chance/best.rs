//! The best portfolio on one objective: branch and bound over regions, with a knapsack in each.

use super::listing::{self, Verdict};
use super::relaxation::{Region, Relaxation};
use crate::formulate::{Formulation, Row};
use crate::problem::Portfolio;
use crate::solver::{Exact, Outcome};
use crate::work::Stop;

/// Most regions are split or pruned after a first look. One that resists gets ever more effort.
const FIRST_EFFORT: u64 = 100_000;
const FIRST_EFFORT_PER_TERM: u64 = 200;
const EFFORT_GROWTH: u64 = 4;
/// For each try at a portfolio that has the chance: what it keeps to spare, in allowances.
const MARGINS: [f64; 6] = [0.01, 0.03, 0.1, 0.5, 2.0, 8.0];
const ROUNDS_BEFORE_LISTING: usize = 3;

struct Node {
    region: Region,
    /// No portfolio in it has a higher total.
    bound: i128,
    effort: u64,
}

struct Search<'a> {
    question: &'a Formulation<'a>,
    relaxation: Relaxation<'a>,
    gains: Vec<i128>,
    best: Option<(i128, Portfolio)>,
    open: Vec<Node>,
    rounds_left: usize,
    /// The highest bound of the regions that had more near misses than rounds to cut them off.
    abandoned: Option<i128>,
    first_effort: u64,
    repairs: usize,
}

pub fn search<'a>(question: &'a Formulation<'a>, known: &[Portfolio], stop: Stop) -> Outcome {
    let relaxation = Relaxation::new(question, stop);
    let gains = Vec::from_iter(
        question.objectives()[0]
            .iter()
            .map(|gain| gain.twice_midpoint()),
    );
    let first_effort = FIRST_EFFORT + FIRST_EFFORT_PER_TERM * gains.len() as u64;
    let root = Node {
        region: relaxation.everywhere(),
        bound: gains.iter().map(|&gain| gain.max(0)).sum(),
        effort: first_effort,
    };
    let can_list = listing::is_affordable(question, &relaxation, &gains);
    let mut search = Search {
        question,
        rounds_left: if can_list {
            ROUNDS_BEFORE_LISTING
        } else {
            relaxation.most_rounds_of_cuts()
        },
        relaxation,
        gains,
        best: None,
        open: vec![root],
        abandoned: None,
        first_effort,
        repairs: 0,
    };
    for portfolio in known.iter().filter(|own| question.admits(own)) {
        search.offer(portfolio.clone());
    }
    let unsettled = search.run().max(search.abandoned);
    let unsettled = match unsettled {
        Some(bound) if can_list => search.list(bound),
        _ => unsettled,
    };
    search.outcome(unsettled)
}

impl Search<'_> {
    /// Returns the highest bound that is left open.
    fn run(&mut self) -> Option<i128> {
        loop {
            let highest = (0..self.open.len()).max_by_key(|&at| self.open[at].bound)?;
            let bound = self.open[highest].bound;
            let reached = self.best.as_ref().map(|(total, _)| *total);
            if Some(bound) <= reached.max(self.abandoned) {
                return None;
            }
            // The first look is not left out for want of effort: an answer needs a portfolio.
            let is_first = self.repairs == 0 && self.open[highest].effort == self.first_effort;
            if self.relaxation.stop.is_reached() && !(is_first && self.best.is_none()) {
                return Some(bound);
            }
            let node = self.open.swap_remove(highest);
            self.explore(node);
        }
    }

    fn explore(&mut self, mut node: Node) {
        let linear = self.relaxation.within(&node.region);
        let mut outcome = self.improve(linear, node.effort);
        let Some(candidate) = outcome.front.pop() else {
            if !outcome.proven {
                self.try_harder(node);
            }
            return;
        };
        node.bound = node.bound.min(self.bound_from(&candidate, &outcome));
        let Some(miss) = self.relaxation.miss(&candidate) else {
            self.offer(candidate);
            if !outcome.proven {
                self.try_harder(node);
            }
            return;
        };
        if self.repairs == 0 {
            self.repair(candidate.clone());
        }
        if let Some(halves) = self.relaxation.split(&node.region, &miss) {
            self.open
                .extend(halves.map(|region| Node { region, ..node }));
            return;
        }
        if self.repairs == 1 {
            // This candidate is far nearer to the best than the first one was.
            self.repair(candidate);
        }
        self.rounds_left = self.rounds_left.saturating_sub(1);
        if self.rounds_left == 0 {
            self.abandoned = self.abandoned.max(Some(node.bound));
        } else {
            self.relaxation.cut(&miss);
            self.open.push(node);
        }
    }

    /// Returns the bound that is left open.
    fn list(&mut self, bound: i128) -> Option<i128> {
        let reached = self.best.as_ref().map(|(total, _)| *total);
        let is_in_doubt = |total| Some(total) > reached && total <= bound;
        match listing::settle(&mut self.relaxation, &self.gains, is_in_doubt) {
            Verdict::Best(portfolio) => self.offer(portfolio),
            Verdict::NoneIsFeasible => {}
            Verdict::Unsettled(total) => return Some(total),
        }
        None
    }

    fn try_harder(&mut self, node: Node) {
        let effort = node.effort.saturating_mul(EFFORT_GROWTH);
        self.open.push(Node { effort, ..node });
    }

    /// Looks near a miss for a portfolio that has the chance.
    fn repair(&mut self, mut near: Portfolio) {
        self.repairs += 1;
        for margin in MARGINS {
            let linear = self.relaxation.around(&near, margin);
            let Some(candidate) = self.solve(&linear, self.first_effort).front.pop() else {
                return;
            };
            if self.relaxation.miss(&candidate).is_none() {
                return self.offer(candidate);
            }
            near = candidate;
        }
    }

    /// Searches only for what beats the best so far.
    fn improve(&mut self, mut linear: Formulation, effort: u64) -> Outcome {
        if let Some((total, best)) = &self.best
            && !linear.admits(best)
        {
            linear = linear.with_row(Row::at_least(
                self.gains.iter().copied().enumerate(),
                total + 1,
            ));
        }
        self.solve(&linear, effort)
    }

    /// Even past the effort, a search gets a first look: an answer needs a portfolio.
    fn solve(&mut self, linear: &Formulation, effort: u64) -> Outcome {
        let stop = &mut self.relaxation.stop;
        let effort = effort.min(stop.left().max(self.first_effort));
        let known = Vec::from_iter(self.best.iter().map(|(_, best)| best.clone()));
        let own = stop.renewed(Some(effort)).watched_by(|_| ());
        let outcome = Exact::default().search_from(&linear.model(), &known, own);
        stop.spend(outcome.evaluations);
        outcome
    }

    fn total(&self, portfolio: &Portfolio) -> i128 {
        let terms = self.question.problem.plan(portfolio).terms();
        terms.map(|term| self.gains[term]).sum()
    }

    /// What a solver's gap is a share of.
    fn magnitude(&self, total: i128) -> f64 {
        let largest_gain = || self.gains.iter().map(|gain| gain.abs()).max().unwrap_or(0);
        (if total == 0 {
            largest_gain()
        } else {
            total.abs()
        }) as f64
    }

    fn bound_from(&self, candidate: &Portfolio, outcome: &Outcome) -> i128 {
        let total = self.total(candidate);
        match outcome.gap {
            _ if outcome.proven => total,
            Some(gap) => total.saturating_add((gap * self.magnitude(total)).ceil() as i128),
            None => i128::MAX,
        }
    }

    fn offer(&mut self, portfolio: Portfolio) {
        let total = self.total(&portfolio);
        if self.best.as_ref().is_none_or(|(best, _)| total > *best) {
            self.best = Some((total, portfolio));
        }
    }

    fn outcome(self, unsettled: Option<i128>) -> Outcome {
        let reached = self.best.as_ref().map(|(total, _)| *total);
        let unsettled = unsettled.filter(|&bound| Some(bound) > reached);
        let gap = |(bound, total): (i128, i128)| (bound - total) as f64 / self.magnitude(total);
        let gap = unsettled.zip(reached).map(gap);
        let front = Vec::from_iter(self.best.map(|(_, best)| best));
        Outcome {
            proven: unsettled.is_none(),
            gap,
            ..Outcome::new(front, &self.relaxation.stop)
        }
    }
}
