//! The strategy for few objectives: prove that the boxes above the front's corners are empty.
//!
//! A task owns some neighbouring corners. One relaxation bounds them all, and everything between
//! that bound and the corners is enumerated, in passes of growing depth. When a pass gets dear the
//! corners are split, and a lone corner branches on a variable; both tighten the bound.

use super::corners::{self, Corner};
use super::flips::Flips;
use super::{Step, Strategy};
use crate::pareto::{Points, extent};
use crate::problem::Model;
use crate::solver::front::Front;
use crate::solver::linear::{Pricing, Program};

/// The work that a pass may take for each corner before the task is split.
pub const PATIENCE: u64 = 1500;
const MOST_CORNERS: usize = 96;
/// How much deeper each pass goes than the one before.
const DEEPENING: f64 = 1.35;

fn tune(name: &str, default: f64) -> f64 {
    thread_local!(static T: std::cell::RefCell<std::collections::HashMap<String,f64>> = Default::default());
    T.with_borrow_mut(|t| { if let Some(v) = t.get(name) { return *v } let v = std::env::var(name).map_or(default, |v| v.parse().unwrap()); t.insert(name.into(), v); v })
}

pub struct Slices<'a> {
    model: &'a Model,
    program: &'a Program,
    patience: u64,
}

#[derive(Clone)]
pub struct Slice {
    corners: Vec<Corner>,
    /// How many of the archive's slots the corners take into account.
    seen: usize,
    branches: Vec<(usize, bool)>,
    /// Whatever this task has yet to find has `weights · objectives ≤ ceiling`, scaled.
    weights: Vec<f64>,
    ceiling: f64,
    /// The depth of the next pass.
    depth: f64,
}

impl<'a> Slices<'a> {
    pub fn new(model: &'a Model, program: &'a Program, patience: u64) -> Self {
        Self { model, program, patience }
    }

    fn scaled(&self, corner: &Corner) -> impl Iterator<Item = f64> {
        (0..self.program.objectives).map(|objective| self.program.to_scaled(objective, corner.least[objective]))
    }

    fn scaled_corners(&self, slice: &Slice) -> Points<f64> {
        Points::from_rows(self.program.objectives, slice.corners.iter().map(|corner| self.scaled(corner)))
    }

    /// The room between a corner and a bound. Below 0, the corner's box is empty.
    fn room(&self, corner: &Corner, weights: &[f64], ceiling: f64) -> f64 {
        ceiling - self.scaled(corner).zip(weights).map(|(value, weight)| value * weight).sum::<f64>()
    }

    fn refresh(&self, slice: &mut Slice, known: &Front) -> u64 {
        let work = corners::update(&mut slice.corners, &known.archive, slice.seen..known.archive.slots());
        slice.seen = known.archive.slots();
        slice.corners.retain(|corner| self.room(corner, &slice.weights, slice.ceiling) >= 0.0);
        work
    }

    /// Two tasks with half of the corners each, parted where they are most spread out.
    fn split(&self, mut slice: Slice) -> Vec<Slice> {
        let scaled = self.scaled_corners(&slice);
        let spread = |objective: &usize| {
            let mut values: Vec<f64> = scaled.column(*objective).collect();
            values.sort_unstable_by(f64::total_cmp);
            // Quartiles, since a few corners lie at the very bottom of an objective.
            (values[values.len() * 3 / 4] - values[values.len() / 4]).to_bits()
        };
        let axis = (0..self.program.objectives).max_by_key(spread).unwrap_or(0);
        slice.corners.sort_by_key(|corner| corner.least[axis]);
        let upper = slice.corners.split_off(slice.corners.len() / 2);
        vec![Slice { corners: upper, ..slice.clone() }, slice]
    }

    /// Two tasks that fix the relaxation's most undecided variable, the likelier one last.
    fn branch(&self, slice: Slice, pricing: &Pricing, fixings: &[Option<bool>]) -> Vec<Slice> {
        let doubt = |variable: usize| 0.5 - (pricing.values[variable] - 0.5).abs() - pricing.reduced_costs[variable].abs();
        let free = (0..fixings.len()).filter(|&variable| fixings[variable].is_none());
        let variable = free.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))).expect("a task without free variables ends in its pass");
        let child = |value: bool| {
            let mut child = slice.clone();
            let follows = |other: &usize| if value { self.precedes(*other, variable) } else { self.precedes(variable, *other) };
            let followers = (0..fixings.len()).filter(|other| fixings[*other].is_none() && follows(other));
            child.branches.extend(followers.chain([variable]).map(|fixed| (fixed, value)));
            child
        };
        let likelier = pricing.values[variable] > 0.5;
        vec![child(!likelier), child(likelier)]
    }

    /// Whether `a` is as good as `b` on every line, with ties put in a fixed order. Every point of
    /// the front has a portfolio that never takes `b` without `a`.
    fn precedes(&self, a: usize, b: usize) -> bool {
        let pairs = || self.program.lines.iter().map(|line| (line.coefficients[a], line.coefficients[b]));
        let order = |variable: usize| (self.program.projects[variable].map(|project| self.model.prices[project]), variable);
        self.model.rows_are_exact() && pairs().all(|(a, b)| a >= b) && (pairs().any(|(a, b)| a > b) || order(a) < order(b))
    }
}

impl Strategy for Slices<'_> {
    type Task = Slice;

    fn root(&self) -> Slice {
        let objectives = &self.program.lines[..self.program.objectives];
        let lowest = |j: usize| objectives.get(j).map_or(0, |line| line.constant + line.coefficients.iter().map(|&c| c.min(0)).sum::<i64>());
        // Each scaled objective is at most 1.
        let (weights, ceiling) = (vec![1.0; objectives.len()], 2.0 * objectives.len() as f64);
        Slice { corners: vec![Corner::everything(lowest)], seen: 0, branches: Vec::new(), weights, ceiling, depth: 0.0 }
    }

    fn step(&self, mut slice: Slice, known: &Front, finds: &mut Front) -> Step<Slice> {
        let mut work = 1 + self.refresh(&mut slice, known);
        if slice.corners.len() > tune("MC", MOST_CORNERS as f64) as usize {
            return Step { rest: self.split(slice), urgent: true, work };
        }
        let mut fixings = vec![None; self.program.variables()];
        slice.branches.iter().for_each(|&(variable, value)| fixings[variable] = Some(value));
        if slice.corners.is_empty() || (!slice.branches.is_empty() && !self.program.propagate(&mut fixings)) {
            return Step { rest: Vec::new(), urgent: false, work };
        }

        let pricing = Pricing::for_corners(self.program, &fixings, &self.scaled_corners(&slice));
        work += pricing.work;
        let weights = &pricing.multipliers[..self.program.objectives];
        let room = |corner: &Corner| self.room(corner, weights, pricing.ceiling);
        slice.corners.retain(|corner| room(corner) >= 0.0);
        if slice.corners.is_empty() {
            return Step { rest: Vec::new(), urgent: false, work };
        }
        let needed = extent(slice.corners.iter().map(room)).1;
        let flips = Flips::new(self.model, self.program, &pricing, &fixings, &self.scaled_corners(&slice), needed);
        (slice.weights, slice.ceiling) = (weights.to_vec(), pricing.ceiling);

        let patience = (self.patience as f64 * (tune("PC", 1.0) * slice.corners.len() as f64 + tune("PB", 4.0) + tune("PL", 0.0) * pricing.work as f64 / 1500.0)) as u64;
        let deepening = tune("DE", DEEPENING);
        // A shallow pass over the first few flips costs next to nothing.
        let shallowest = flips.loss(self.patience.ilog2() as usize).unwrap_or(needed).max(needed * 1e-4);
        let mut depth = slice.depth.max(shallowest);
        loop {
            if depth * tune("SN", 1.15) >= needed {
                depth = needed;
            }
            let pass = flips.enumerate(depth, tune("AB", 8.0) as u64 * patience, finds);
            work += pass.work;
            if !pass.is_complete {
                slice.depth = depth / deepening;
                break;
            }
            if depth == needed {
                return Step { rest: Vec::new(), urgent: false, work };
            }
            (slice.ceiling, slice.depth) = (pricing.ceiling - depth, depth);
            if pass.work > patience {
                break;
            }
            depth *= deepening;
            // New points raise the corners, which may spare the deeper passes.
            if pass.work as f64 > tune("RQ", 1.0) * pricing.work as f64 && finds.archive.len() > 0 {
                return Step { rest: vec![Slice { depth, ..slice }], urgent: false, work };
            }
        }
        match slice.corners.len() {
            1 if finds.archive.iter().any(|(point, _)| known.archive.covering(point).is_none()) => Step { rest: vec![slice], urgent: false, work },
            1 => Step { rest: self.branch(slice, &pricing, &fixings), urgent: true, work },
            _ => Step { rest: self.split(slice), urgent: false, work },
        }
    }

    /// A missing point, lowered by more than the gap, would be in no box: so the front covers it.
    fn gap(&self, slices: Vec<Slice>, known: &Front, scales: &[f64]) -> f64 {
        let free = vec![None; self.program.variables()];
        let highest: Vec<i64> = self.program.lines[..scales.len()].iter().map(|line| line.highest(&free)).collect();
        let gap_of = |mut slice: Slice| {
            self.refresh(&mut slice, known);
            let rise = |corner: &Corner| {
                // A box that reaches the bottom of an objective cannot be left that way.
                let walls = || (0..scales.len()).filter(|&j| corner.has_wall(j));
                let slope: f64 = walls().map(|j| slice.weights[j] * scales[j] * self.program.scales[j]).sum();
                let to_highest = extent(walls().map(|j| (highest[j] - corner.least[j]) as f64 / scales[j])).0;
                to_highest.min(self.room(corner, &slice.weights, slice.ceiling) / slope)
            };
            slice.corners.iter().map(rise).fold(0.0, f64::max)
        };
        // A corner lies one step above the points that define it.
        slices.into_iter().map(gap_of).fold(0.0, f64::max) + 1.0 / extent(scales.iter().copied()).0
    }
}
