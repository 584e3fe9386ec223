//! The strategy for many objectives: decide the variables one by one, and drop a branch when the
//! front covers its ideal point, the best that each objective could still reach in it.

use std::sync::Arc;

use super::rounds::Strategy;
use super::worker::{TICKS_PER_UNIT, Worker};
use crate::lp::{Program, Relaxation, Relaxer, WarmStart};
use crate::pareto::{KdTree, Points, extent};
use crate::solver::front::Front;
use crate::work::{Meter, Stop};

/// The nodes of one step.
pub const PATIENCE: u64 = 10_000;
/// Deep in the tree, resources are scarcer or more plentiful than at the root. So each objective
/// is bounded at several multiples of its root prices, and the lowest bound counts.
const PRICE_FACTORS: [f64; 8] = [0.25, 0.5, 0.75, 1.0, 1.3, 1.7, 2.3, 3.2];
/// More than any height, and small enough to add to an objective's constant.
const LARGEST_HEIGHT: f64 = 2.5e18;

/// For one objective, a number at each of the price factors.
type AtPrices = [f64; PRICE_FACTORS.len()];

pub struct Tree {
    program: Arc<Program>,
    patience: u64,
    /// The variables in the order of decision.
    levels: Vec<Level>,
    /// At the root: the most that each row can reach, and the dual bounds on each height.
    highest: Vec<i64>,
    bounds: Vec<AtPrices>,
    /// For each level, its variable's reduced costs.
    reduced_costs: Points<AtPrices>,
}

struct Level {
    variable: usize,
    first_try: bool,
}

/// A depth-first search, paused at the node `path`; `true` marks a second try. It never undoes
/// the first `fixed` decisions.
pub struct Branch {
    path: Vec<bool>,
    fixed: usize,
}

/// The state of a search at one node.
struct Cursor<'a> {
    tree: &'a Tree,
    path: Vec<bool>,
    /// The most that each row can still reach, and how many constraints cannot be met.
    highest: Vec<i64>,
    broken: usize,
    /// The dual bounds at each level of the path, the root's first.
    bounds: Vec<AtPrices>,
}

impl Tree {
    /// Pricing each objective cannot be interrupted. With less than this, it would overrun the limit.
    pub fn least_effort(program: &Program) -> u64 {
        const PER_OBJECTIVE_AND_ENTRY: usize = 8;
        (PER_OBJECTIVE_AND_ENTRY * program.objectives * program.size()) as u64
    }

    pub fn new(program: Program, patience: u64, stop: &mut Stop) -> Self {
        let meter = &Meter::new(stop.share(2), TICKS_PER_UNIT);
        let program = Arc::new(program);
        let relaxers = best_of_each(&program, meter);

        let objectives = program.objectives;
        let mut bounds = Vec::new();
        let mut reduced_costs = vec![AtPrices::default(); program.variables() * objectives];
        for (objective, relaxer) in relaxers.iter().enumerate() {
            let root = relaxer.relaxation();
            let priced = PRICE_FACTORS.map(|factor| repriced(&program, &root, objective, factor));
            bounds.push(priced.each_ref().map(|at| at.dual_bound + at.margin));
            for (variable, costs) in reduced_costs.chunks_exact_mut(objectives).enumerate() {
                costs[objective] = priced.each_ref().map(|at| at.reduced_costs[variable]);
            }
            meter.charge(2 * PRICE_FACTORS.len() * program.size());
        }
        stop.spend(meter.units());
        let reduced_costs = Points::new(objectives, reduced_costs);
        let levels = levels(&program, &reduced_costs);
        let order: Vec<usize> = levels.iter().map(|level| level.variable).collect();
        let rows = 0..program.rows.len();
        Self {
            highest: rows.map(|row| program.span(row).highest).collect(),
            program,
            patience,
            levels,
            bounds,
            reduced_costs: reduced_costs.select(&order),
        }
    }
}

/// For each objective, the solved relaxation that maximises it alone.
fn best_of_each(program: &Arc<Program>, meter: &Meter) -> Vec<Relaxer> {
    let objectives = program.objectives;
    let best_of = |objective: usize| {
        let height = |row: usize| {
            let span = program.span(row);
            let target = if row == objective {
                span.highest
            } else {
                span.lowest
            };
            target - program.constants[row]
        };
        let target = Points::new(objectives, (0..objectives).map(height).collect());
        let mut relaxer = Relaxer::new(program, &target, &WarmStart::default());
        relaxer.solve(meter);
        relaxer
    };
    (0..objectives).map(best_of).collect()
}

/// A bound on one objective's height, at a multiple of the prices of `root`.
fn repriced(program: &Program, root: &Relaxation, objective: usize, factor: f64) -> Relaxation {
    let weight = root.multipliers[objective].max(1e-9 * program.scales[objective]);
    let mut multipliers: Vec<f64> = root
        .multipliers
        .iter()
        .map(|y| y * factor / weight)
        .collect();
    multipliers[..program.objectives].fill(0.0);
    multipliers[objective] = 1.0;
    Relaxation::new(program, multipliers)
}

/// Projects go first, the largest first, each to the value that the objectives favour together.
fn levels(program: &Program, reduced_costs: &Points<AtPrices>) -> Vec<Level> {
    /// Where the factor 1 stands among the price factors.
    const AT_ROOT_PRICES: usize = 3;
    let mut sizes = vec![0.0; program.variables()];
    for (objective, scale) in program.scales.iter().enumerate() {
        for entry in &program.rows[objective] {
            sizes[entry.index] += entry.value.abs() as f64 * scale;
        }
    }
    let mut order: Vec<usize> = (0..program.variables()).collect();
    order.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    order.sort_by_key(|&variable| program.project(variable).is_none());
    let level = |variable: usize| {
        let costs = reduced_costs[variable].iter().zip(&program.scales);
        let together: f64 = costs
            .map(|(cost, scale)| cost[AT_ROOT_PRICES] * scale)
            .sum();
        Level {
            variable,
            first_try: together > 0.0,
        }
    };
    order.into_iter().map(level).collect()
}

impl<'a> Cursor<'a> {
    fn at(tree: &'a Tree, path: &[bool]) -> Self {
        let mut cursor = Self {
            tree,
            path: Vec::with_capacity(path.len()),
            highest: tree.highest.clone(),
            broken: 0,
            bounds: tree.bounds.clone(),
        };
        let constraints = &cursor.highest[tree.program.objectives..];
        cursor.broken = constraints.iter().filter(|&&highest| highest < 0).count();
        for &is_second_try in path {
            cursor.descend(is_second_try);
        }
        cursor
    }

    fn descend(&mut self, is_second_try: bool) {
        let level = self.path.len();
        self.path.push(is_second_try);
        self.move_rows(level, 1);
        let sign = if self.is_on(level) { 1.0 } else { -1.0 };
        let costs = &self.tree.reduced_costs[level];
        for (objective, costs) in costs.iter().enumerate() {
            let above = self.bounds[level * self.tree.bounds.len() + objective];
            let lowered = |at: usize| above[at] + (sign * costs[at]).min(0.0);
            self.bounds.push(std::array::from_fn(lowered));
        }
    }

    /// Undoes the last decision, and returns whether it was a second try.
    fn ascend(&mut self) -> bool {
        self.move_rows(self.path.len() - 1, -1);
        self.bounds
            .truncate(self.path.len() * self.tree.bounds.len());
        self.path.pop() == Some(true)
    }

    fn is_on(&self, level: usize) -> bool {
        self.tree.levels[level].first_try != self.path[level]
    }

    /// Applies the decision at `level` to the rows, or with a `direction` of −1 takes it back.
    fn move_rows(&mut self, level: usize, direction: i64) {
        let program = &self.tree.program;
        let sign = if self.is_on(level) { 1 } else { -1 };
        for entry in &program.columns[self.tree.levels[level].variable] {
            let highest = &mut self.highest[entry.index];
            let is_constraint = entry.index >= program.objectives;
            self.broken -= usize::from(is_constraint & (*highest < 0));
            *highest += direction * (sign * entry.value).min(0);
            self.broken += usize::from(is_constraint & (*highest < 0));
        }
    }

    /// Moves to the next untried branch below the first `fixed` levels. `false` if there is none.
    fn backtrack(&mut self, fixed: usize) -> bool {
        while self.path.len() > fixed {
            if !self.ascend() {
                self.descend(true);
                return true;
            }
        }
        false
    }

    /// Writes the best that each objective can reach from here. `false` if nothing is feasible.
    fn ideal(&self, ideal: &mut [i64]) -> bool {
        let bounds = &self.bounds[self.bounds.len() - ideal.len()..];
        for (objective, bounds) in bounds.iter().enumerate() {
            let lower = |least: f64, &bound: &f64| if bound < least { bound } else { least };
            let height = bounds
                .iter()
                .fold(LARGEST_HEIGHT, lower)
                .max(-LARGEST_HEIGHT);
            // The cast rounds toward zero, which for an upper bound on a whole number is safe.
            let priced = self.tree.program.constants[objective] + height as i64;
            ideal[objective] = priced.min(self.highest[objective]);
        }
        self.broken == 0
    }

    fn offer(&self, worker: &mut Worker) {
        let mut values = vec![false; self.path.len()];
        for (rank, level) in self.tree.levels.iter().enumerate() {
            values[level.variable] = self.is_on(rank);
        }
        worker.offer(&self.tree.program.portfolio(|variable| values[variable]));
    }

    /// Pauses the search, and hands its highest untried branch to another task.
    fn into_branches(self, fixed: usize) -> Vec<Branch> {
        let path = self.path;
        let Some(level) = (fixed..path.len()).find(|&level| !path[level]) else {
            let fixed = path.len();
            return vec![Branch { path, fixed }];
        };
        let untried = [&path[..level], &[true]].concat();
        let fixed = level + 1;
        [untried, path].map(|path| Branch { path, fixed }).into()
    }
}

impl Strategy for Tree {
    type Task = Branch;
    type Lesson = ();

    fn program(&self) -> &Program {
        &self.program
    }

    fn root(&self) -> Branch {
        Branch {
            path: Vec::new(),
            fixed: 0,
        }
    }

    fn step(&self, branch: Branch, worker: &mut Worker, (): &mut ()) -> Vec<Branch> {
        let objectives = self.program.objectives;
        let known = &worker.known.archive;
        let mut cursor = Cursor::at(self, &branch.path);
        worker
            .meter
            .charge(self.highest.len() + 20 * objectives * branch.path.len());
        // A node costs a search of the front, which grows with the front.
        let of_rows = self.program.size() / (self.levels.len() + 1) / 8;
        let evaluations_per_node = (5 + known.len().isqrt() * objectives / 8 + of_rows) as u64;
        let mut ideal = vec![0; objectives];
        let mut last_cover = 0;
        for _ in 0..self.patience {
            worker.meter.charge_units(evaluations_per_node);
            let mut is_open = cursor.ideal(&mut ideal) && !known.slot_covers(last_cover, &ideal);
            if is_open && let Some(slot) = known.covering(&ideal) {
                last_cover = slot;
                is_open = false;
            }
            if is_open && worker.finds.archive.covering(&ideal).is_none() {
                if cursor.path.len() < self.levels.len() {
                    cursor.descend(false);
                    continue;
                }
                cursor.offer(worker);
            }
            if !cursor.backtrack(branch.fixed) {
                return Vec::new();
            }
            if worker.meter.ticks_left() == 0 {
                break;
            }
        }
        cursor.into_branches(branch.fixed)
    }

    fn priority(&self, _: &Branch) -> f64 {
        0.0
    }

    fn bytes(&self, branch: &Branch) -> usize {
        size_of::<Branch>() + branch.path.len()
    }

    fn gap(&self, branches: &[&Branch], known: &Front, scales: &[f64]) -> f64 {
        let points = known.archive.iter().map(|(point, _)| point.iter().copied());
        let front = KdTree::new(&Points::from_rows(scales.len(), points));
        let mut ideal = vec![0; scales.len()];
        let mut gap = 0.0_f64;
        for branch in branches {
            if Cursor::at(self, &branch.path[..branch.fixed]).ideal(&mut ideal) {
                let shortfall = |point: &[i64]| {
                    let on = |j: usize| (ideal[j] - point[j]) as f64 / scales[j];
                    extent((0..scales.len()).map(on)).1
                };
                gap = gap.max(front.least(None, shortfall));
            }
        }
        gap
    }
}
