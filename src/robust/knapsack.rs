//! The problem at one vertex: its linear relaxation, and the knapsack that its prices make.
//!
//! Prices on the rows add them up to one *surrogate* row, which every feasible portfolio keeps.
//! That holds at any prices, so poor ones cost time but never a portfolio.

use std::sync::Arc;

use super::descent::descend;
use super::scores::Vertex;
use super::stages::{Branch, Stages};
use crate::lp::{Entry, Fixings, Program, Relaxation, Relaxer, Row, WarmStart};
use crate::model::Model;
use crate::pareto::Points;
use crate::work::Meter;

/// The value of 1 in a program's objective. Values add up to under 1, so they keep their digits.
const UNIT: f64 = f64::EPSILON;
/// For each entry of the program: the steps that setting up a relaxation takes, and reading one.
const STEPS_TO_SET_UP: usize = 30;
const STEPS_TO_READ: usize = 4;
/// The passes of descent that centre the first prices. More change little.
const CENTRING_PASSES: usize = 4;

/// The linear relaxation at one vertex.
pub struct Pricing {
    program: Arc<Program>,
    relaxer: Relaxer,
}

/// A load is in units of value.
pub struct Knapsack {
    /// By variable.
    items: Vec<Item>,
    /// The gain of what presolving has funded, and minus the capacity.
    pub start: Item,
}

#[derive(Clone, Copy, Default)]
pub struct Item {
    pub gain: f64,
    pub load: f64,
}

impl Pricing {
    /// Solves it, as far as `most_steps` go.
    pub fn new(
        model: &Model,
        stages: &Stages,
        vertex: &Vertex,
        most_steps: u64,
        meter: &Meter,
    ) -> Self {
        let objective = value_at(vertex, model, &stages.program);
        let program = Arc::new(stages.program.with_objective(objective));
        let lowest_height = program.span(0).lowest - program.constants[0];
        let target = Points::from_rows(1, [[lowest_height]]);
        let part = meter.part(most_steps);
        let mut relaxer = Relaxer::new(&program, &target, &WarmStart::first(&program, &part));
        relaxer.solve(&part);
        meter.charge(part.ticks() as usize + STEPS_TO_SET_UP * program.size());
        Self { program, relaxer }
    }

    /// The prices that it was last solved for, each in the middle of the range where it is best.
    pub fn centred(&self, meter: &Meter) -> Relaxation {
        let no_fixings = vec![None; self.program.variables()];
        let pass = |last, _| self.descend(&last, &no_fixings, meter);
        (0..CENTRING_PASSES).fold(self.relaxer.relaxation(), pass)
    }

    pub fn descend(&self, start: &Relaxation, fixings: &Fixings, meter: &Meter) -> Relaxation {
        descend(&self.program, start, fixings, meter)
    }

    /// The best prices under these fixings. `None` where it shows that nothing is feasible.
    pub fn solve(&mut self, fixings: &Fixings, meter: &Meter) -> Option<Relaxation> {
        self.relaxer.refix(fixings);
        self.relaxer.solve(meter);
        meter.charge(STEPS_TO_READ * self.program.size());
        let refutes = |ray: Relaxation| ray.multipliers[0] == 0.0 && ray.bound_under(fixings) < 0.0;
        let is_refuted = self.relaxer.refutation().is_some_and(refutes);
        (!is_refuted).then(|| self.relaxer.relaxation())
    }

    /// No feasible portfolio with these fixings is worth more.
    pub fn bound(&self, relaxation: &Relaxation, fixings: &Fixings) -> f64 {
        let weight = relaxation.multipliers[0];
        if weight == 0.0 {
            return f64::INFINITY;
        }
        (relaxation.bound_under(fixings) / weight + self.program.constants[0] as f64) * UNIT
    }

    pub fn knapsack(&self, stages: &Stages, relaxation: &Relaxation) -> Knapsack {
        let program = &self.program;
        let multipliers = &relaxation.multipliers;
        let mut prices = vec![0.0; multipliers.len()];
        for (row, own) in program.constraints().zip(stages.program.constraints()) {
            if stages.is_shared[own] && multipliers[0] > 0.0 {
                prices[row] = multipliers[row] / multipliers[0] * UNIT;
            }
        }
        // With no weight on the objective, a reduced cost is minus the load.
        let surrogate = Relaxation::new(program, prices);
        let unloaded = |&cost: &f64| Item {
            gain: 0.0,
            load: -cost,
        };
        let mut items = Vec::from_iter(surrogate.reduced_costs.iter().map(unloaded));
        for entry in &program.rows[0] {
            items[entry.index].gain = entry.value as f64 * UNIT;
        }
        // The margin keeps rounding from making a portfolio that just fits look too heavy.
        let capacity = surrogate.bound_under(&vec![Some(false); items.len()]);
        let start = Item {
            gain: program.constants[0] as f64 * UNIT,
            load: -capacity,
        };
        Knapsack { items, start }
    }
}

/// The objectives of the program, weighted as at a vertex.
fn value_at(vertex: &Vertex, model: &Model, program: &Program) -> Row {
    let mut constant = 0.0;
    let mut gains = vec![0.0; program.variables()];
    for (objective, (rate, step)) in vertex.rates.iter().zip(&model.steps).enumerate() {
        constant += rate * step * program.constants[objective] as f64;
        for entry in &program.rows[objective] {
            gains[entry.index] += rate * step * entry.value as f64;
        }
    }
    let whole = |value: f64| (value / UNIT).round() as i64;
    let entries = gains.into_iter().map(whole).enumerate();
    Row {
        constant: whole(constant),
        entries: entries
            .map(|(index, value)| Entry { index, value })
            .collect(),
    }
}

impl Knapsack {
    pub fn item(&self, branch: &Branch) -> Item {
        let items = branch.variables.iter().map(|&own| self.items[own]);
        items.fold(Item::default(), Item::plus)
    }
}

impl Item {
    /// The reduced cost.
    pub fn surplus(self) -> f64 {
        self.gain - self.load
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            gain: self.gain + other.gain,
            load: self.load + other.load,
        }
    }
}
