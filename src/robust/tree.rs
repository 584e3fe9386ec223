//! The proof: a depth-first search that decides one stage after another.
//!
//! A branch is cut when a rule cannot be kept in it any more, or when one portfolio of the archive
//! dominates all that it could still become. A tie never cuts, so every tie is listed.

use super::MOST_MEMBERS;
use super::archive::Archive;
use super::bound::Bound;
use super::knapsack::{Item, Knapsack, Pricing};
use super::order::order;
use super::scores::{Point, Scores};
use super::stages::{Branch, Condition, Stage, Stages};
use crate::lp::Relaxation;
use crate::model::Model;
use crate::problem::Portfolio;
use crate::work::Meter;

/// Each stage is one level of recursion. Larger problems get the local search alone.
const MOST_STAGES: usize = 2_000;
/// The most terms times vertices, which each have an [`Item`].
const MOST_ITEMS: usize = 500_000;
/// Branches get no prices of their own where the programs of all vertices have more entries.
const MOST_ENTRIES_KEPT: usize = 1_000_000;
/// The stairs of all bounds together, at 16 bytes each.
const MOST_STAIRS: usize = 1_000_000;
/// The steps of a node at each vertex, mostly a binary search.
const STEPS_PER_VERTEX: usize = 24;
/// The first prices may take one part in so many of the effort.
const PARTS_OF_EFFORT: u64 = 8;
/// What repricing is taken to cost for each entry and vertex, until it has been measured.
const FIRST_GUESS_PER_ENTRY: usize = 16;
/// A branch gets prices of its own where it usually takes this many times as long as finding them.
pub const PATIENCE: usize = 3;

struct Tree<'a, 'b> {
    model: &'a Model,
    scores: &'a Scores<'a>,
    archive: &'b mut Archive<'a>,
    meter: &'b Meter,
    levels: &'b [Level<'b>],
    /// For each vertex.
    bounds: Vec<Bound>,
    /// Likewise, or empty where they would take too much memory.
    pricings: Vec<Pricing>,
    /// For each depth and vertex: the gain of the branches taken, and their load less the capacity.
    totals: Vec<Item>,
    /// For each row: the highest value that it can still take.
    slacks: Vec<i64>,
    portfolio: Portfolio,
    /// The best that the branch can become at each vertex, and what it holds so far.
    ideal: Point,
    /// The bits of the undecided stages.
    open: Portfolio,
    /// By depth: the branch that the path has taken.
    path: Vec<&'b Branch>,
    variables: usize,
    has_one_price: bool,
    /// By depth: a running mean of the steps that a branch from there takes, where it is not cut.
    usual_steps: Vec<usize>,
    /// Likewise, the steps that repricing takes.
    repricing_steps: usize,
    patience: usize,
}

struct Level<'a> {
    stage: &'a Stage,
    /// Each branch with its item at each vertex. Those that are worth most beyond their load go first.
    branches: Vec<(&'a Branch, Vec<Item>)>,
}

/// The search was given up.
struct Unfinished;

/// Completes the archive, and tells whether it did so before a limit was reached.
pub fn prove<'a>(
    model: &'a Model,
    stages: &Stages,
    scores: &'a Scores<'a>,
    archive: &mut Archive<'a>,
    meter: &Meter,
    patience: usize,
) -> bool {
    let vertices = scores.vertices.len();
    if stages.all.len() > MOST_STAGES || model.terms() * vertices > MOST_ITEMS {
        return false;
    }
    let most_steps = meter.ticks_left() / (PARTS_OF_EFFORT * vertices as u64);
    let mut pricings = Vec::new();
    let mut relaxations = Vec::new();
    let mut knapsacks = Vec::new();
    for vertex in &scores.vertices {
        let pricing = Pricing::new(model, stages, vertex, most_steps, meter);
        if !meter.allows(0) {
            return false;
        }
        let relaxation = pricing.centred(meter);
        knapsacks.push(pricing.knapsack(stages, &relaxation));
        if stages.program.size() * vertices <= MOST_ENTRIES_KEPT {
            pricings.push(pricing);
            relaxations.push(relaxation);
        }
    }
    let order = order(model, &stages.all, &knapsacks);
    let levels = Vec::from_iter(order.iter().map(|stage| Level::new(stage, &knapsacks)));
    let mut totals = vec![Item::default(); (levels.len() + 1) * vertices];
    let mut bounds = Vec::new();
    for (vertex, knapsack) in knapsacks.iter().enumerate() {
        let items = Vec::from_iter(levels.iter().map(|level| level.items_at(vertex)));
        let bound = Bound::new(&items, -knapsack.start.load, MOST_STAIRS / vertices);
        meter.charge(bound.steps);
        bounds.push(bound);
        totals[vertex] = knapsack.start;
    }
    let estimates = scores.estimates();
    let open_bits = order
        .iter()
        .map(|stage| estimates.open_bit(stage.terms.start));
    let mut tree = Tree {
        model,
        scores,
        archive,
        meter,
        levels: &levels,
        bounds,
        pricings,
        totals,
        slacks: stages.slacks.clone(),
        portfolio: Portfolio::empty(model.variables),
        ideal: Point {
            values: vec![0.0; vertices],
            held: estimates.holding([]),
        },
        open: Portfolio::of(estimates.len(), open_bits),
        path: Vec::new(),
        variables: stages.program.variables(),
        has_one_price: stages.is_shared.iter().filter(|&&own| own).count() <= 1,
        usual_steps: vec![0; levels.len()],
        repricing_steps: FIRST_GUESS_PER_ENTRY * stages.program.size() * vertices,
        patience,
    };
    tree.visit(&relaxations).is_ok()
}

impl<'b> Tree<'_, 'b> {
    /// Searches what the path leaves open. The `relaxations` were last found on the way here.
    fn visit(&mut self, relaxations: &[Relaxation]) -> Result<(), Unfinished> {
        let steps = self.archive.take_work() + STEPS_PER_VERTEX * (self.bounds.len() + 1);
        if !self.meter.allows(steps) || self.archive.len() > MOST_MEMBERS {
            return Err(Unfinished);
        }
        if !self.find_ideal() || self.archive.dominates(&self.ideal, &self.open) {
            return Ok(());
        }
        let depth = self.path.len();
        let Some(level) = self.levels.get(depth) else {
            self.admit_leaf();
            return Ok(());
        };
        let mut repriced = None;
        if self.repricing_pays(level) {
            let steps_before = self.meter.ticks();
            repriced = self.reprice(relaxations);
            self.repricing_steps = self.running_mean(self.repricing_steps, steps_before);
            if repriced.is_none() || self.archive.dominates(&self.ideal, &self.open) {
                return Ok(());
            }
        }
        let steps_before = self.meter.ticks();
        let mut taken = 0;
        for (branch, items) in &level.branches {
            if self.can_take(level.stage, branch) {
                taken += 1;
                self.carry_totals(items);
                self.path.push(branch);
                self.toggle(level.stage, branch, -1);
                self.visit(repriced.as_deref().unwrap_or(relaxations))?;
                self.toggle(level.stage, branch, 1);
                self.path.pop();
            }
        }
        if taken > 1 {
            self.usual_steps[depth] = self.running_mean(self.usual_steps[depth], steps_before);
        }
        Ok(())
    }

    /// Takes in the steps since `before`.
    fn running_mean(&self, mean: usize, before: u64) -> usize {
        (3 * mean + (self.meter.ticks() - before) as usize) / 4
    }

    /// The first prices suit a branch less the more it has decided, unless one row is all there is.
    fn repricing_pays(&self, level: &Level) -> bool {
        let depth = self.path.len();
        let is_exact = self.has_one_price && self.bounds[0].is_solved(self.levels.len() - depth);
        let branches = level.stage.branches.iter();
        !is_exact
            && !self.pricings.is_empty()
            && self.usual_steps[depth] >= self.patience * self.repricing_steps
            && branches
                .filter(|own| self.can_take(level.stage, own))
                .count()
                > 1
    }

    /// Lowers the ideal with prices of the branch's own. `None` when nothing in it is feasible.
    fn reprice(&mut self, earlier: &[Relaxation]) -> Option<Vec<Relaxation>> {
        let fixings = self.fixings()?;
        let mut relaxations = Vec::with_capacity(earlier.len());
        for (vertex, pricing) in self.pricings.iter_mut().enumerate() {
            // Descent is the quicker, but it stalls where the ways of a project tie prices together.
            let relaxation = match self.model.ways.is_empty() {
                true => pricing.descend(&earlier[vertex], &fixings, self.meter),
                false => pricing.solve(&fixings, self.meter)?,
            };
            let value = &mut self.ideal.values[vertex];
            *value = value.min(pricing.bound(&relaxation, &fixings));
            relaxations.push(relaxation);
        }
        Some(relaxations)
    }

    /// What the path has decided, and what the slacks leave no choice in. `None` when they leave a
    /// stage no branch.
    fn fixings(&self) -> Option<Vec<Option<bool>>> {
        let mut fixings = vec![Some(false); self.variables];
        for &variable in self.path.iter().flat_map(|branch| &branch.variables) {
            fixings[variable] = Some(true);
        }
        for level in &self.levels[self.path.len()..] {
            let branches = level.stage.branches.iter();
            let mut fitting = branches.filter(|own| own.fits(&self.slacks)).peekable();
            let first = fitting.next()?;
            let state = fitting.peek().is_none().then_some(true);
            for &variable in fitting.chain([first]).flat_map(|own| &own.variables) {
                fixings[variable] = state;
            }
        }
        self.meter.charge(10 * self.variables);
        Some(fixings)
    }

    /// `false` when the bounds show that nothing in the branch is feasible.
    fn find_ideal(&mut self) -> bool {
        let depth = self.path.len();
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

    fn can_take(&self, stage: &Stage, branch: &Branch) -> bool {
        self.meter.charge(4 + 4 * branch.usage.len());
        let is_met = match &branch.condition {
            Condition::Always => true,
            &Condition::Elder(elder) => self.portfolio.has(elder),
            Condition::Count(counts) => {
                let members =
                    &self.model.triggers[stage.terms.start - self.model.variables].members;
                self.meter.charge(members.len());
                counts.contains(
                    &members
                        .iter()
                        .filter(|&&way| self.portfolio.has(way))
                        .count(),
                )
            }
        };
        is_met && branch.fits(&self.slacks)
    }

    fn carry_totals(&mut self, items: &[Item]) {
        let (before, after) =
            self.totals[self.path.len() * items.len()..].split_at_mut(items.len());
        for ((after, before), &item) in after.iter_mut().zip(&*before).zip(items) {
            *after = before.plus(item);
        }
    }

    /// Takes a branch with a `sign` of −1, and takes that back with 1.
    fn toggle(&mut self, stage: &Stage, branch: &Branch, sign: i64) {
        for entry in &branch.usage {
            self.slacks[entry.index] += sign * entry.value;
        }
        let estimates = self.scores.estimates();
        self.open.flip(estimates.open_bit(stage.terms.start));
        if let Some(term) = branch.term {
            estimates.flip(&mut self.ideal.held, term);
            if term < self.model.variables {
                self.portfolio.flip(term);
            }
        }
    }
}

impl<'a> Level<'a> {
    fn new(stage: &'a Stage, knapsacks: &[Knapsack]) -> Self {
        let items = |branch| Vec::from_iter(knapsacks.iter().map(|own| own.item(branch)));
        let mut branches = Vec::from_iter(stage.branches.iter().map(|own| (own, items(own))));
        let surplus = |items: &[Item]| items.iter().map(|item| item.surplus()).sum::<f64>();
        branches.sort_by(|(_, a), (_, b)| surplus(b).total_cmp(&surplus(a)));
        Self { stage, branches }
    }

    fn items_at(&self, vertex: usize) -> Vec<Item> {
        self.branches.iter().map(|(_, own)| own[vertex]).collect()
    }
}
