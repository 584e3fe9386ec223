//! Finds the multipliers that leave the least slack above some target heights.
//!
//! By duality they come from pushing the linear relaxation as far as it goes past a mixture of the
//! targets: maximise t, where `height ≥ Σ θ·target + t` on each scaled objective, and `Σ θ ≥ 1`.
//!
//! A *centred* relaxation asks for t of slack on each weighted constraint too. Where these leave
//! only a sliver, as a floor at the best value does, its multipliers leave far fewer choices.

use std::sync::Arc;

use super::simplex::{Bounds, Lp, Simplex, Status};
use super::{Entry, Fixings, Origins, Program, Relaxation, Sparse};
use crate::pareto::Points;
use crate::work::Meter;

/// Costs differ by up to this share of a typical gain, so that ties do not stall the simplex.
const NUDGE: f64 = 1e-9;
/// Once t is this far below 0, no target is in reach whatever the nudges add.
const CUTOFF: f64 = -1e-6;
/// A solve that needs more pivots than these, at once and for each row, is taken to be stalling.
const SPARE_PIVOTS: usize = 200;
const PIVOTS_PER_ROW: usize = 20;
/// The meter is read after this many pivots.
const PIVOTS_AT_ONCE: usize = 5;
/// A start whose weights sum to less than this says nothing about them.
const LEAST_WEIGHT: f64 = 1e-6;
const UNIT_BOUNDS: Bounds = Bounds {
    lower: 0.0,
    upper: 1.0,
};

/// Where a related solve ended.
#[derive(Clone, Default)]
pub struct WarmStart {
    /// The positive multipliers.
    pub(super) multipliers: Vec<Entry<f64>>,
    pub basic: Vec<usize>,
}

pub struct Relaxer {
    program: Arc<Program>,
    simplex: Simplex,
    status: Status,
    /// What each row was multiplied by.
    row_scales: Vec<f64>,
    /// What 1 of t is in slack.
    unit: f64,
}

impl Relaxer {
    /// Each target must lie within the objectives' spans.
    pub fn new(program: &Arc<Program>, targets: &Points<i64>, start: &WarmStart) -> Self {
        Self::with_centring(program, targets, start, false)
    }

    pub fn with_centring(
        program: &Arc<Program>,
        targets: &Points<i64>,
        start: &WarmStart,
        is_centred: bool,
    ) -> Self {
        let largest_gain = |row: usize| program.largest(row).max(1) as f64 * program.scales[row];
        let unit = (0..program.objectives)
            .map(largest_gain)
            .fold(0.0, f64::max);
        let row_scale = |row: usize| match program.scales.get(row) {
            Some(scale) => scale / unit,
            None => 1.0 / program.largest(row).max(1) as f64,
        };
        let row_scales: Vec<f64> = (0..program.rows.len()).map(row_scale).collect();
        let is_pushed = |&row: &usize| is_centred && program.largest(row) > 1;
        let pushed = Vec::from_iter(program.constraints().filter(is_pushed));
        let lp = Builder::new(program, targets, &row_scales).build(unit, &pushed);

        let mut prices = vec![0.0; lp.rows.len()];
        for entry in &start.multipliers {
            prices[entry.index] = entry.value / (row_scales[entry.index] * unit);
        }
        balance_prices(&lp, program, &pushed, &mut prices);
        let mut basic: Vec<usize> = (program.variables()..lp.costs.len()).rev().collect();
        basic.extend(&start.basic);
        Self {
            program: Arc::clone(program),
            simplex: Simplex::new(lp, &prices, basic),
            status: Status::Unfinished,
            row_scales,
            unit,
        }
    }

    /// It may end early, when the meter runs out. The multipliers are valid all the same.
    pub fn solve(&mut self, meter: &Meter) {
        meter.charge(3 * self.program.size() + 1000);
        let most_pivots = SPARE_PIVOTS + PIVOTS_PER_ROW * self.simplex.height();
        self.status = run(&mut self.simplex, most_pivots, meter);
    }

    /// Turns to another subproblem. The next solve goes on from where the last one ended.
    pub fn refix(&mut self, fixings: &Fixings) {
        let bounds = |fixing: &Option<bool>| Bounds {
            lower: f64::from(*fixing == Some(true)),
            upper: f64::from(*fixing != Some(false)),
        };
        self.simplex.set_bounds(fixings.iter().map(bounds));
    }

    /// The weights on the scaled objectives sum to 1.
    pub fn relaxation(&self) -> Relaxation {
        self.unscaled(self.simplex.prices())
    }

    /// If the simplex method found no solution: multipliers that should show that there is none.
    pub fn refutation(&self) -> Option<Relaxation> {
        (self.status == Status::Infeasible).then(|| self.unscaled(self.simplex.ray()))
    }

    fn unscaled(&self, mut prices: Vec<f64>) -> Relaxation {
        prices.truncate(self.row_scales.len());
        for (price, scale) in prices.iter_mut().zip(&self.row_scales) {
            *price *= scale * self.unit;
        }
        Relaxation::new(&self.program, prices)
    }

    /// The solution of the linear relaxation.
    pub fn values(&self) -> Vec<f64> {
        let value = |variable| self.simplex.value(variable).clamp(0.0, 1.0);
        (0..self.program.variables()).map(value).collect()
    }

    pub fn warm_start(&self, relaxation: &Relaxation) -> WarmStart {
        let mut multipliers = Vec::with_capacity(relaxation.multipliers.len());
        for (index, &value) in relaxation.multipliers.iter().enumerate() {
            if value > 0.0 {
                multipliers.push(Entry { index, value });
            }
        }
        let mut basic = self.simplex.basic_columns();
        basic.retain(|&column| column < self.program.variables());
        WarmStart { multipliers, basic }
    }

    /// Estimates how much slack is lost by fixing a fractional variable: at most all of it.
    pub fn probe(&self, variable: usize, is_on: bool, pivots: usize, meter: &Meter) -> f64 {
        let mut simplex = self.simplex.clone();
        simplex.fix(variable, f64::from(is_on));
        meter.charge(self.program.variables() + 4 * simplex.height() + 200);
        let left = match run(&mut simplex, pivots, meter) {
            Status::Infeasible => 0.0,
            _ => simplex.objective.max(0.0),
        };
        (self.simplex.objective - left).max(0.0) * self.unit
    }
}

/// Pivots until the end, the limit on pivots or that of the meter.
fn run(simplex: &mut Simplex, most_pivots: usize, meter: &Meter) -> Status {
    for _ in 0..most_pivots / PIVOTS_AT_ONCE {
        let status = simplex.run(PIVOTS_AT_ONCE, CUTOFF);
        meter.charge(std::mem::take(&mut simplex.ticks));
        if status != Status::Unfinished || meter.is_used_up() {
            return status;
        }
    }
    Status::Unfinished
}

/// Makes the weights sum to 1, which lets t be basic, and prices the mixture to match them.
fn balance_prices(lp: &Lp, program: &Program, pushed: &[usize], prices: &mut [f64]) {
    let objectives = program.objectives;
    let rows_of_t = (0..objectives).chain(pushed.iter().copied());
    let total: f64 = rows_of_t.map(|row| prices[row]).sum();
    if total > LEAST_WEIGHT {
        prices.iter_mut().for_each(|price| *price /= total);
    } else {
        prices[..objectives].fill(1.0 / objectives as f64);
    }
    let mixture = program.rows.len();
    if mixture == lp.rows.len() {
        return;
    }
    let weighted_height = |target: usize| {
        let entry = |row: usize| lp.rows[row][program.rows[row].len() + target].value;
        (0..objectives).map(|row| prices[row] * entry(row)).sum()
    };
    let targets = 0..lp.rows[mixture].len();
    prices[mixture] = targets.map(weighted_height).fold(f64::INFINITY, f64::min);
}

/// The columns are the variables, a θ for each target if there are several, and t.
struct Builder<'a> {
    program: &'a Program,
    targets: &'a Points<i64>,
    row_scales: &'a [f64],
    thetas: usize,
    lp: Lp,
}

impl<'a> Builder<'a> {
    fn new(program: &'a Program, targets: &'a Points<i64>, row_scales: &'a [f64]) -> Self {
        let thetas = if targets.len() > 1 { targets.len() } else { 0 };
        let height = program.rows.len() + 1;
        let width = program.variables() + thetas + 1;
        let entries = program.rows.entries() + (program.objectives + 1) * (thetas + 1);
        let lp = Lp {
            rows: Sparse::with_capacity(height, entries),
            limits: Vec::with_capacity(height),
            widest_slacks: Vec::with_capacity(height),
            costs: Vec::with_capacity(width),
            bounds: vec![UNIT_BOUNDS; width],
        };
        Self {
            program,
            targets,
            row_scales,
            thetas,
            lp,
        }
    }

    /// The `pushed` constraints, in order, hold t as the objectives do.
    fn build(mut self, unit: f64, pushed: &[usize]) -> Lp {
        let variables = self.program.variables();
        // No scaled coefficient is above 1, so t stays well within this.
        let reach = 2.0 * (variables + 1) as f64;
        let typical_gain = (1.0 / (self.program.projects as f64 * unit)).min(1.0);
        let nudges = self.program.ids.iter().map(|&id| typical_gain * nudge(id));
        self.lp.costs.extend(nudges);
        self.lp.costs.resize(variables + self.thetas, 0.0);
        self.lp.costs.push(1.0);
        self.lp.bounds[variables + self.thetas] = Bounds {
            lower: -reach,
            upper: reach,
        };

        for objective in 0..self.program.objectives {
            self.add_objective(objective, reach);
        }
        for row in self.program.constraints() {
            self.push_entries(row);
            let limit = self.program.constants[row] as f64 * self.row_scales[row];
            if pushed.binary_search(&row).is_ok() {
                self.lp.rows.push(variables + self.thetas, 1.0);
                self.end_row(limit, 2.0 * reach);
            } else {
                self.end_row(limit, (self.program.rows[row].len() + 1) as f64);
            }
        }
        if self.thetas > 0 {
            (0..self.thetas).for_each(|theta| self.lp.rows.push(variables + theta, -1.0));
            self.end_row(-1.0, (self.thetas + 1) as f64);
        }
        self.lp
    }

    fn add_objective(&mut self, objective: usize, reach: f64) {
        let scale = self.row_scales[objective];
        let lowest = self.targets.column(objective).min().unwrap_or(0);
        self.push_entries(objective);
        let first = self.program.variables();
        for (theta, target) in self.targets.column(objective).take(self.thetas).enumerate() {
            let above_lowest = (target - lowest) as f64 * scale;
            self.lp.rows.push(first + theta, above_lowest);
        }
        self.lp.rows.push(first + self.thetas, 1.0);
        self.end_row(-lowest as f64 * scale, 2.0 * reach);
    }

    fn push_entries(&mut self, row: usize) {
        let scale = -self.row_scales[row];
        for entry in &self.program.rows[row] {
            self.lp.rows.push(entry.index, scale * entry.value as f64);
        }
    }

    fn end_row(&mut self, limit: f64, widest_slack: f64) {
        self.lp.rows.end_row();
        self.lp.limits.push(limit);
        self.lp.widest_slacks.push(widest_slack);
    }
}

/// A tiny cost that looks random, and is the same for a variable in every subproblem.
fn nudge(id: usize) -> f64 {
    const GOLDEN_RATIO: u32 = 0x9E37_79B9;
    let mixed = (id as u32).wrapping_mul(GOLDEN_RATIO).rotate_left(11);
    let share = f64::from(mixed.wrapping_mul(GOLDEN_RATIO)) / f64::from(u32::MAX);
    NUDGE * (0.5 + share)
}

impl WarmStart {
    pub fn is_empty(&self) -> bool {
        self.multipliers.is_empty()
    }

    /// This start, for a restriction of its program.
    pub fn restricted(&self, origins: &Origins) -> Self {
        let mut multipliers = Vec::with_capacity(self.multipliers.len());
        let mut rest = &self.multipliers[..];
        for (index, origin) in origins.rows.iter().enumerate() {
            while rest.first().is_some_and(|next| next.index < origin.index) {
                rest = &rest[1..];
            }
            if let Some(same) = rest.first().filter(|next| next.index == origin.index) {
                let value = same.value * origin.value;
                multipliers.push(Entry { index, value });
            }
        }
        let renumbered = |variable| origins.variables.binary_search(variable).ok();
        let basic = self.basic.iter().filter_map(renumbered).collect();
        Self { multipliers, basic }
    }

    /// This start of a restriction, for the program that it came from.
    pub fn lifted(mut self, origins: &Origins) -> Self {
        for multiplier in &mut self.multipliers {
            let origin = origins.rows[multiplier.index];
            multiplier.index = origin.index;
            multiplier.value /= origin.value;
        }
        for variable in &mut self.basic {
            *variable = origins.variables[*variable];
        }
        self
    }
}
