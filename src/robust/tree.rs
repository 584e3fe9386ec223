//! The proof: a depth-first search that decides one term after another.
//!
//! A branch is cut when a rule cannot be kept in it any more, or when one portfolio of the archive
//! dominates all that it could still become. A tie never cuts, so every tie is listed.

use std::borrow::Cow;

use super::MOST_MEMBERS;
use super::archive::Archive;
use super::bound::Bound;
use super::knapsack::{Item, Knapsack, first_sweeps, fixings_of, sweep_steps};
use super::links::PricedRows;
use super::scores::{Point, Scores};
use crate::model::Model;
use crate::problem::Portfolio;
use crate::work::Meter;

/// Each term is one level of recursion. Larger problems get the local search alone.
const MOST_TERMS: usize = 2_000;
/// The most terms times vertices, which each have an [`Item`].
const MOST_ITEMS: usize = 500_000;
/// The stairs of all bounds together, at 16 bytes each.
const MOST_STAIRS: usize = 1_000_000;
/// The steps of a node at each vertex, mostly a binary search.
const STEPS_PER_VERTEX: usize = 24;
/// Clear cases are decided first, and of those the large ones. From 0.2 to 1 it matters little.
const WEIGHT_OF_LOAD: f64 = 0.3;
/// A branch gets prices of its own where it usually takes this many times as long as finding them.
pub const PATIENCE: usize = 3;

struct Tree<'a, 'b> {
    model: &'a Model,
    rows: &'b PricedRows<'a>,
    scores: &'a Scores<'a>,
    archive: &'b mut Archive<'a>,
    meter: &'b mut Meter,
    levels: Vec<Level>,
    /// For each vertex.
    bounds: Vec<Bound>,
    /// For each depth and vertex: the gain of the terms taken, and their load less the capacity.
    totals: Vec<Item>,
    /// For each row: the sums that it can still reach.
    reach: Vec<Reach>,
    portfolio: Portfolio,
    /// The best that the branch can become at each vertex, and the terms that it holds so far.
    ideal: Point,
    open: Portfolio,
    /// By term: what the path has decided, and what is fixed from the start.
    fixings: Vec<Option<bool>>,
    /// By term: the twin without which it is not funded.
    elders: Vec<Option<usize>>,
    repricing_steps: usize,
    /// A branch is repriced where it usually takes at least this many steps.
    steps_worth_repricing: usize,
}

struct Level {
    term: usize,
    /// For each vertex.
    items: Vec<Item>,
    /// Whether the term is worth its load, on average. That branch goes first.
    is_promising: bool,
    /// A running mean of the steps that a branch from here takes, where it is not cut.
    usual_steps: usize,
}

#[derive(Clone, Copy)]
struct Reach {
    lowest: i64,
    highest: i64,
}

/// The search was given up.
struct Unfinished;

/// Completes the archive, and tells whether it did so before a limit was reached.
pub fn prove<'a>(
    model: &'a Model,
    scores: &'a Scores<'a>,
    archive: &mut Archive<'a>,
    meter: &mut Meter,
    patience: usize,
) -> bool {
    let vertices = scores.vertices.len();
    if model.terms() > MOST_TERMS || model.terms() * vertices > MOST_ITEMS {
        return false;
    }
    let fixings = fixings_of(model);
    let rows = &PricedRows::new(model);
    let ticks_left = meter.stop().left().saturating_mul(super::TICKS_PER_UNIT) as usize;
    let sweeps = first_sweeps(rows, ticks_left / (8 * vertices));
    let mut knapsacks = Vec::new();
    for vertex in &scores.vertices {
        let mut knapsack = Knapsack::new(rows, scores.term_values(&vertex.rates));
        knapsack.reprice(rows, &fixings, sweeps);
        if !meter.allows(2 * sweeps * sweep_steps(rows)) {
            return false;
        }
        knapsacks.push(knapsack);
    }
    let mut tree = Tree::new(rows, scores, &knapsacks, archive, meter, patience);
    tree.visit(0, &knapsacks).is_ok()
}

/// Fixed projects first, then those that matter most. An interaction follows its last project.
fn order(model: &Model, knapsacks: &[Knapsack]) -> Vec<usize> {
    let importance = |project: usize| {
        if !model.free.has(project) {
            return f64::INFINITY;
        }
        let items = knapsacks.iter().map(|knapsack| knapsack.items[project]);
        items
            .map(|item| item.surplus().abs() + WEIGHT_OF_LOAD * item.load.abs())
            .sum()
    };
    let importances: Vec<f64> = (0..model.variables).map(importance).collect();
    let mut projects: Vec<usize> = (0..model.variables).collect();
    projects.sort_by(|&a, &b| importances[b].total_cmp(&importances[a]));

    let triggers = model.triggers.iter();
    let mut waiting: Vec<usize> = triggers.map(|trigger| trigger.members.len()).collect();
    let without_projects = (0..waiting.len()).filter(|&interaction| waiting[interaction] == 0);
    let mut order: Vec<usize> = without_projects.map(|own| model.variables + own).collect();
    for project in projects {
        order.push(project);
        for &interaction in model.interactions_of(project) {
            waiting[interaction] -= 1;
            if waiting[interaction] == 0 {
                order.push(model.variables + interaction);
            }
        }
    }
    order
}

impl<'a, 'b> Tree<'a, 'b> {
    fn new(
        rows: &'b PricedRows<'a>,
        scores: &'a Scores<'a>,
        knapsacks: &[Knapsack],
        archive: &'b mut Archive<'a>,
        meter: &'b mut Meter,
        patience: usize,
    ) -> Self {
        let model = rows.model;
        let order = order(model, knapsacks);
        let mut totals = vec![Item::default(); (order.len() + 1) * knapsacks.len()];
        let mut bounds = Vec::new();
        for (knapsack, total) in knapsacks.iter().zip(&mut totals) {
            let items: Vec<Item> = order.iter().map(|&term| knapsack.items[term]).collect();
            let bound = Bound::new(&items, knapsack.capacity, MOST_STAIRS / knapsacks.len());
            meter.charge(20 * bound.stairs());
            bounds.push(bound);
            total.load = -knapsack.capacity;
        }
        let terms = model.terms();
        let repricing_steps = knapsacks.len() * sweep_steps(rows);
        let mut fixings = fixings_of(model);
        for &idle in archive.twins.idle() {
            fixings[idle] = Some(false);
        }
        Self {
            fixings,
            steps_worth_repricing: patience * repricing_steps,
            elders: archive.twins.elders(terms),
            repricing_steps,
            model,
            rows,
            scores,
            archive,
            meter,
            levels: order
                .iter()
                .map(|&term| Level::new(term, knapsacks))
                .collect(),
            bounds,
            totals,
            reach: model.rows.iter().map(|row| Reach::of(&row.terms)).collect(),
            portfolio: Portfolio::empty(model.variables),
            ideal: Point {
                values: vec![0.0; knapsacks.len()],
                held: Portfolio::empty(terms),
            },
            open: Portfolio::of(terms, 0..terms),
        }
    }

    /// Searches the branch in which the first `depth` terms are decided. The `knapsacks` have the
    /// prices that were last found on the way here.
    fn visit(&mut self, depth: usize, knapsacks: &[Knapsack]) -> Result<(), Unfinished> {
        let steps = self.archive.take_work() + STEPS_PER_VERTEX * (self.bounds.len() + 1);
        if !self.meter.allows(steps) || self.archive.len() > MOST_MEMBERS {
            return Err(Unfinished);
        }
        if !self.find_ideal(depth) || self.archive.dominates(&self.ideal, &self.open) {
            return Ok(());
        }
        let Some(level) = self.levels.get(depth) else {
            self.admit_leaf();
            return Ok(());
        };
        let first = level.is_promising;
        if let Some(choice) = self.forced_choice(level.term) {
            return self.branch(depth, choice, knapsacks);
        }
        let mut knapsacks = Cow::Borrowed(knapsacks);
        if self.repricing_pays(depth) {
            self.reprice(depth, knapsacks.to_mut());
            if self.archive.dominates(&self.ideal, &self.open) {
                return Ok(());
            }
        }
        let steps_before = self.meter.ticks() as usize;
        self.branch(depth, first, &knapsacks)?;
        self.branch(depth, !first, &knapsacks)?;
        let usual = &mut self.levels[depth].usual_steps;
        *usual = (3 * *usual + self.meter.ticks() as usize - steps_before) / 4;
        Ok(())
    }

    /// The first prices suit a branch less the more it has decided, unless one row is all there is.
    fn repricing_pays(&self, depth: usize) -> bool {
        let undecided = self.levels.len() - depth;
        let is_exact = self.rows.len() <= 1 && self.bounds[0].is_solved(undecided);
        !is_exact && self.levels[depth].usual_steps >= self.steps_worth_repricing
    }

    /// Lowers the ideal with prices of the branch's own.
    fn reprice(&mut self, depth: usize, knapsacks: &mut [Knapsack]) {
        let mut fixings = self.fixings.clone();
        for level in &self.levels[depth..] {
            let term = level.term;
            let lost_choice = [true, false]
                .into_iter()
                .find(|&choice| !self.fits(term, choice));
            fixings[term] = fixings[term].or(lost_choice.map(|lost| !lost));
        }
        for (knapsack, value) in knapsacks.iter_mut().zip(&mut self.ideal.values) {
            knapsack.reprice(self.rows, &fixings, 1);
            *value = value.min(knapsack.dual_bound(&fixings));
        }
        self.meter.charge(self.repricing_steps);
    }

    /// `false` when the bounds show that nothing in the branch is feasible.
    fn find_ideal(&mut self, depth: usize) -> bool {
        let undecided = self.levels.len() - depth;
        let totals = &self.totals[depth * self.bounds.len()..];
        for ((value, bound), total) in self.ideal.values.iter_mut().zip(&self.bounds).zip(totals) {
            *value = total.gain + bound.best(undecided, -total.load);
        }
        !self.ideal.values.contains(&f64::NEG_INFINITY)
    }

    fn admit_leaf(&mut self) {
        if self.archive.contains(&self.portfolio) {
            return;
        }
        let sums = self.model.sums(&self.portfolio.0);
        if self.model.violation(&self.portfolio.0, &sums) == 0.0 {
            let point = self.archive.point(&self.portfolio);
            self.archive.admit(&self.portfolio, point);
        }
    }

    fn forced_choice(&mut self, term: usize) -> Option<bool> {
        let Some(interaction) = term.checked_sub(self.model.variables) else {
            let lacks_elder = self.elders[term].is_some_and(|elder| !self.portfolio.has(elder));
            return self.fixings[term].or(lacks_elder.then_some(false));
        };
        let trigger = &self.model.triggers[interaction];
        self.meter.charge(trigger.members.len());
        Some(super::applies(trigger, &self.portfolio))
    }

    fn branch(
        &mut self,
        depth: usize,
        is_taken: bool,
        knapsacks: &[Knapsack],
    ) -> Result<(), Unfinished> {
        let term = self.levels[depth].term;
        self.meter.charge(4 * self.model.entries(term).len());
        if !self.fits(term, is_taken) {
            return Ok(());
        }
        self.carry_totals(depth, is_taken);
        let fixing = self.fixings[term].replace(is_taken);
        self.toggle(term, is_taken);
        self.visit(depth + 1, knapsacks)?;
        self.toggle(term, is_taken);
        self.fixings[term] = fixing;
        Ok(())
    }

    /// Whether each row of an open term can still be kept after this choice.
    fn fits(&self, term: usize, is_taken: bool) -> bool {
        self.model.entries(term).iter().all(|entry| {
            let row = &self.model.rows[entry.row];
            let reach = self.reach[entry.row].shifted(entry.coefficient, is_taken, 1);
            reach.lowest <= row.most && reach.highest >= row.least
        })
    }

    fn carry_totals(&mut self, depth: usize, is_taken: bool) {
        let vertices = self.bounds.len();
        let (before, after) = self.totals[depth * vertices..].split_at_mut(vertices);
        for ((after, &before), &item) in after
            .iter_mut()
            .zip(&*before)
            .zip(&self.levels[depth].items)
        {
            *after = if is_taken { before.plus(item) } else { before };
        }
    }

    /// Marks a term as decided, or as open again.
    fn toggle(&mut self, term: usize, is_taken: bool) {
        let bit = self.scores.deviations.bit(term);
        let sign = if self.open.has(bit) { 1 } else { -1 };
        for entry in self.model.entries(term) {
            let reach = &mut self.reach[entry.row];
            *reach = reach.shifted(entry.coefficient, is_taken, sign);
        }
        self.open.flip(bit);
        if is_taken {
            self.ideal.held.flip(bit);
            if term < self.model.variables {
                self.portfolio.flip(term);
            }
        }
    }
}

impl Level {
    fn new(term: usize, knapsacks: &[Knapsack]) -> Self {
        let items: Vec<Item> = knapsacks.iter().map(|own| own.items[term]).collect();
        Self {
            term,
            usual_steps: 0,
            is_promising: items.iter().map(|item| item.surplus()).sum::<f64>() > 0.0,
            items,
        }
    }
}

impl Reach {
    /// After a term is decided, or with a `sign` of −1 after that is taken back.
    fn shifted(self, coefficient: i64, is_taken: bool, sign: i64) -> Self {
        let added = if is_taken { coefficient } else { 0 };
        Self {
            lowest: self.lowest + sign * (added - coefficient.min(0)),
            highest: self.highest + sign * (added - coefficient.max(0)),
        }
    }

    fn of(terms: &[(usize, i64)]) -> Self {
        Self {
            lowest: terms.iter().map(|&(_, each)| each.min(0)).sum(),
            highest: terms.iter().map(|&(_, each)| each.max(0)).sum(),
        }
    }
}
