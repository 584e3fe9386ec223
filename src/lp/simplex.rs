//! A sparse dual simplex method for variables that all have two bounds.
//!
//! With such variables any prices on the rows are dual feasible, so the method can start from the
//! prices of any related problem, and stop at any time. It uses steepest-edge pricing (Forrest and
//! Goldfarb, 1992) and long steps, each of which can flip hundreds of variables.

use std::rc::Rc;

use super::factor::Factor;
use super::sparse::{Marks, Scattered, Sparse};

/// A basic variable that is out of bounds by no more than this counts as within them.
const FEASIBLE: f64 = 1e-9;
/// Smaller entries of the pivot row are taken for rounding errors.
const SMALLEST_PIVOT: f64 = 1e-9;
/// A column with a larger reduced cost than this cannot be basic at the first prices.
const NEARLY_ZERO: f64 = 1e-7;
/// The basis is factored afresh after this many pivots.
const MOST_UPDATES: usize = 100;
/// Keeps a steepest-edge weight positive when its update cancels.
const LEAST_WEIGHT: f64 = 1e-4;

/// Maximise `costs · x` with `rows · x ≤ limits` and x within its bounds.
pub struct Lp {
    pub rows: Sparse<f64>,
    pub limits: Vec<f64>,
    /// For each row, more than its slack can be.
    pub widest_slacks: Vec<f64>,
    pub costs: Vec<f64>,
    pub bounds: Vec<Bounds>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Infeasible,
    /// The objective fell below the cutoff.
    CutOff,
    Unfinished,
}

#[derive(Clone, Copy)]
struct Variable {
    bounds: Bounds,
    value: f64,
    reduced_cost: f64,
    /// The way it can move: +1 from its lower bound, −1 from its upper, and 0 if basic or fixed.
    direction: f64,
    /// While it is basic: the squared length of its row of the basis inverse.
    weight: f64,
}

/// The variables are the columns, a slack for each row, and a *placeholder* for each row. A
/// placeholder is fixed at 0. It is basic where a row has a price but no column to go with it.
#[derive(Clone)]
pub struct Simplex {
    lp: Rc<Lp>,
    columns: Rc<Sparse<f64>>,
    variables: Vec<Variable>,
    factor: Factor,
    /// The variable at each position.
    basis: Vec<usize>,
    /// The positions whose variables may be out of bounds.
    suspects: Marks,
    /// The leaving variable's row of the basis inverse, and of the tableau.
    inverse_row: Scattered,
    pivot_row: Scattered,
    column: Scattered,
    breakpoints: Vec<Breakpoint>,
    /// The bound that the prices give. It only falls.
    pub objective: f64,
    pub ticks: usize,
}

/// The step in the prices at which a variable's reduced cost changes sign.
#[derive(Clone, Copy)]
struct Breakpoint {
    step: f64,
    variable: usize,
    /// How much of the shortfall it makes up by moving to its other bound.
    help: f64,
}

impl Simplex {
    /// Starts at `prices`, with as many of the `basic` columns as suit them.
    pub fn new(lp: Lp, prices: &[f64], mut basic: Vec<usize>) -> Self {
        let height = lp.rows.len();
        let width = lp.costs.len();
        let mut variables = Vec::with_capacity(width + 2 * height);
        variables.extend(lp.bounds.iter().copied().map(Variable::new));
        let slack = |&upper: &f64| Variable::new(Bounds { lower: 0.0, upper });
        variables.extend(lp.widest_slacks.iter().map(slack));
        variables.resize(width + 2 * height, slack(&0.0));
        set_prices(&lp, prices, &mut variables);
        basic.retain(|&column| variables[column].reduced_cost.abs() <= NEARLY_ZERO);

        let columns = lp.rows.transposed(width);
        let is_tight: Vec<bool> = prices.iter().map(|&price| price > 0.0).collect();
        let (factor, column_at) = Factor::new(&lp.rows, &columns, &is_tight, &basic);
        let mut simplex = Self {
            lp: Rc::new(lp),
            columns: Rc::new(columns),
            variables,
            factor,
            basis: Vec::with_capacity(height),
            suspects: Marks::new(height),
            inverse_row: Scattered::new(height),
            pivot_row: Scattered::new(width + height),
            column: Scattered::new(height),
            breakpoints: Vec::with_capacity(width + height),
            objective: 0.0,
            ticks: 0,
        };
        simplex.adopt(&column_at);
        simplex
    }

    fn width(&self) -> usize {
        self.lp.costs.len()
    }

    pub fn height(&self) -> usize {
        self.lp.rows.len()
    }

    pub fn value(&self, column: usize) -> f64 {
        self.variables[column].value
    }

    pub fn prices(&self) -> Vec<f64> {
        let slacks = &self.variables[self.width()..][..self.height()];
        slacks.iter().map(|slack| -slack.reduced_cost).collect()
    }

    /// After [`Status::Infeasible`]: a combination of the rows that nothing satisfies.
    pub fn ray(&self) -> Vec<f64> {
        self.pivot_row.values[self.width()..].to_vec()
    }

    pub fn basic_columns(&self) -> Vec<usize> {
        let is_column = |variable: &usize| *variable < self.width();
        self.basis.iter().copied().filter(is_column).collect()
    }

    /// Fixes a basic column.
    pub fn fix(&mut self, column: usize, value: f64) {
        self.variables[column].bounds = Bounds {
            lower: value,
            upper: value,
        };
        if let Some(position) = self.basis.iter().position(|&basic| basic == column) {
            self.suspects.insert(position);
        }
    }

    /// Gives the first columns new bounds. The prices and the basis stay as they are.
    pub fn set_bounds(&mut self, bounds: impl Iterator<Item = Bounds>) {
        // It may still hold a ray.
        self.pivot_row.clear();
        let mut is_basic = vec![false; self.variables.len()];
        for (position, &basic) in self.basis.iter().enumerate() {
            is_basic[basic] = true;
            self.suspects.insert(position);
        }
        for (column, bounds) in bounds.enumerate() {
            let variable = &mut self.variables[column];
            if std::mem::replace(&mut variable.bounds, bounds) == bounds || is_basic[column] {
                continue;
            }
            let before = variable.value;
            variable.move_to_bound();
            let change = variable.value - before;
            if change != 0.0 {
                self.objective += variable.reduced_cost * change;
                self.add_to_column(column, -change);
            }
        }
        self.ticks += self.factor.solve(&mut self.column) + self.variables.len();
        self.move_basics(1.0);
    }

    /// Pivots until the end, or until the objective is below `cutoff`.
    pub fn run(&mut self, most_pivots: usize, cutoff: f64) -> Status {
        for _ in 0..most_pivots {
            if self.objective < cutoff {
                return Status::CutOff;
            }
            let is_bloated = self.factor.growth() > 2 * self.lp.rows.entries() + 500;
            if self.factor.pivots() >= MOST_UPDATES || is_bloated {
                self.refactor();
            }
            let Some(position) = self.most_violated() else {
                return Status::Optimal;
            };
            if !self.pivot(position) {
                return Status::Infeasible;
            }
        }
        Status::Unfinished
    }

    fn refactor(&mut self) {
        let prices = self.prices();
        let width = self.width();
        let mut is_tight = vec![true; self.height()];
        for &variable in &self.basis {
            if (width..width + self.height()).contains(&variable) {
                is_tight[variable - width] = false;
            }
        }
        let basic = self.basic_columns();
        let (factor, column_at) = Factor::new(&self.lp.rows, &self.columns, &is_tight, &basic);
        self.factor = factor;
        set_prices(&self.lp, &prices, &mut self.variables);
        self.adopt(&column_at);
    }

    /// Takes on a freshly factored basis, and computes the values that go with it.
    fn adopt(&mut self, column_at: &[Option<usize>]) {
        let width = self.width();
        let height = self.height();
        self.variables.iter_mut().for_each(Variable::move_to_bound);
        self.basis.clear();
        for (position, column) in column_at.iter().enumerate() {
            let slack = width + self.factor.row_at(position);
            let has_price = self.variables[slack].reduced_cost != 0.0;
            let basic = column.unwrap_or(if has_price { slack + height } else { slack });
            self.basis.push(basic);
            self.variables[basic].make_basic();
            self.variables[basic].value = 0.0;
        }

        self.objective = 0.0;
        for (row, &limit) in self.lp.limits.iter().enumerate() {
            self.column.add(self.factor.position_of(row), limit);
            self.objective -= self.variables[width + row].reduced_cost * limit;
        }
        for index in 0..width + height {
            let variable = self.variables[index];
            if variable.value != 0.0 {
                self.objective += variable.reduced_cost * variable.value;
                self.add_to_column(index, -variable.value);
            }
        }
        self.ticks += self.factor.solve(&mut self.column);
        self.move_basics(1.0);
        (0..height).for_each(|position| self.suspects.insert(position));
        self.ticks += 4 * self.lp.rows.entries() + 8 * width + 60 * height;
    }

    #[inline]
    fn add_to_column(&mut self, variable: usize, factor: f64) {
        if let Some(row) = variable.checked_sub(self.width()) {
            return self.column.add(self.factor.position_of(row), factor);
        }
        for entry in &self.columns[variable] {
            let position = self.factor.position_of(entry.index);
            self.column.add(position, factor * entry.value);
        }
    }

    /// Adds a multiple of the solved column to the basic variables, and clears it.
    fn move_basics(&mut self, factor: f64) {
        self.column.drain(|position, change| {
            self.variables[self.basis[position]].value += factor * change;
            self.suspects.insert(position);
            self.ticks += 2;
        });
    }

    /// The position of the basic variable that is furthest out of bounds, by steepest edge.
    fn most_violated(&mut self) -> Option<usize> {
        let mut best = None;
        let mut best_score = 0.0;
        let mut end = self.height();
        while let Some(position) = self.suspects.last_before(end) {
            end = position;
            self.ticks += 3;
            let variable = &self.variables[self.basis[position]];
            let shortfall = variable.shortfall();
            if shortfall.abs() <= FEASIBLE {
                self.suspects.remove(position);
            } else if shortfall * shortfall > best_score * variable.weight {
                best = Some(position);
                best_score = shortfall * shortfall / variable.weight;
            }
        }
        best
    }

    /// Takes the basic variable at `position` to its bound. `false` when nothing can.
    fn pivot(&mut self, position: usize) -> bool {
        let leaving = self.basis[position];
        let shortfall = self.variables[leaving].shortfall();
        let sign = shortfall.signum();
        let target = self.variables[leaving].value + shortfall;
        self.compute_pivot_row(position, sign);
        let Some(flips) = self.long_step(shortfall.abs()) else {
            return false;
        };
        let entering = self.breakpoints[flips].variable;
        let step = self.breakpoints[flips].step;
        self.objective -= step * shortfall.abs();
        self.flip(flips, step);
        self.pivot_row.drain(|variable, entry| {
            let variable = &mut self.variables[variable];
            variable.reduced_cost -= step * entry;
            self.ticks += 6;
        });

        self.add_to_column(entering, 1.0);
        self.ticks += self.factor.solve(&mut self.column);
        let pivot = self.column.values[position];
        if pivot.abs() < SMALLEST_PIVOT / 2.0 {
            // The row and the column disagree, so the factors have decayed.
            self.column.clear();
            self.refactor();
            return true;
        }
        self.update_weights(position, entering, sign);
        self.factor.update(position, &self.column);
        let change = (self.variables[leaving].value - target) / pivot;
        self.move_basics(-change);
        self.variables[entering].value += change;
        self.variables[entering].make_basic();
        self.variables[leaving].leave_basis(sign, -sign * step);
        self.basis[position] = entering;
        self.ticks += 100;
        true
    }

    /// Both rows get the `sign` of the move, so that helpful variables have a negative entry.
    fn compute_pivot_row(&mut self, position: usize, sign: f64) {
        let width = self.width();
        self.inverse_row.clear();
        self.inverse_row.add(position, sign);
        self.ticks += self.factor.solve_transposed(&mut self.inverse_row);
        self.inverse_row.for_each(|position, weight| {
            let row = self.factor.row_at(position);
            self.pivot_row.add(width + row, weight);
            self.pivot_row.add_multiple(weight, &self.lp.rows[row]);
            self.ticks += 4 + self.lp.rows[row].len();
        });
    }

    /// Puts first the cheapest breakpoints that do not make up `shortfall`, and returns how many
    /// they are. The next one does make it up. This is a weighted median, found without sorting.
    fn long_step(&mut self, mut shortfall: f64) -> Option<usize> {
        self.breakpoints.clear();
        self.pivot_row.for_each(|index, entry| {
            let variable = &self.variables[index];
            if entry * variable.direction < -SMALLEST_PIVOT {
                self.breakpoints.push(Breakpoint {
                    step: (variable.reduced_cost / entry).abs(),
                    variable: index,
                    help: entry.abs() * (variable.bounds.upper - variable.bounds.lower),
                });
            }
        });
        self.ticks += 6 * self.breakpoints.len();

        let mut found = None;
        let mut rest = 0..self.breakpoints.len();
        while !rest.is_empty() {
            // Late steps are short, so the selection starts near the cheap end.
            let rank = rest.len() / 8;
            let (cheaper, middle, _) = self.breakpoints[rest.clone()]
                .select_nth_unstable_by_key(rank, |point| (point.step.to_bits(), point.variable));
            let of_cheaper: f64 = cheaper.iter().map(|point| point.help).sum();
            if of_cheaper >= shortfall - FEASIBLE && rank > 0 {
                rest.end = rest.start + rank;
                found = Some(rest.end);
                continue;
            }
            shortfall -= of_cheaper + middle.help;
            if shortfall <= FEASIBLE {
                return Some(rest.start + rank);
            }
            rest.start += rank + 1;
        }
        found
    }

    /// Moves the variables of the first breakpoints, which `step` passes, to their other bounds.
    fn flip(&mut self, count: usize, step: f64) {
        if count == 0 {
            return;
        }
        for index in 0..count {
            let passed = self.breakpoints[index];
            self.objective += passed.help * (step - passed.step);
            let change = self.variables[passed.variable].flip();
            self.add_to_column(passed.variable, change);
        }
        self.ticks += 10 * count + self.factor.solve(&mut self.column);
        self.move_basics(-1.0);
    }

    fn update_weights(&mut self, position: usize, entering: usize, sign: f64) {
        let mut length = 0.0;
        self.inverse_row
            .for_each(|_, entry| length += entry * entry);
        self.ticks += self.factor.solve(&mut self.inverse_row);
        let pivot = self.column.values[position];
        self.column.for_each(|other, entry| {
            let ratio = entry / pivot;
            let overlap = sign * self.inverse_row.values[other];
            let weight = &mut self.variables[self.basis[other]].weight;
            *weight = (*weight + ratio * (ratio * length - 2.0 * overlap)).max(LEAST_WEIGHT);
            self.ticks += 4;
        });
        self.variables[entering].weight = (length / (pivot * pivot)).max(LEAST_WEIGHT);
    }
}

/// Computes the reduced costs of the columns and the slacks.
fn set_prices(lp: &Lp, prices: &[f64], variables: &mut [Variable]) {
    for (variable, &cost) in variables.iter_mut().zip(&lp.costs) {
        variable.reduced_cost = cost;
    }
    for (row, &price) in prices.iter().enumerate() {
        variables[lp.costs.len() + row].reduced_cost = -price;
        if price != 0.0 {
            for entry in &lp.rows[row] {
                variables[entry.index].reduced_cost -= price * entry.value;
            }
        }
    }
}

impl Variable {
    fn new(bounds: Bounds) -> Self {
        Self {
            bounds,
            value: 0.0,
            reduced_cost: 0.0,
            direction: 0.0,
            weight: 1.0,
        }
    }

    /// By how much it must rise to be within its bounds; negative if it must fall.
    #[inline]
    fn shortfall(&self) -> f64 {
        (self.bounds.lower - self.value).max(0.0) - (self.value - self.bounds.upper).max(0.0)
    }

    /// Moves to the bound that its reduced cost favours. A rounding error does not move it.
    #[inline]
    fn move_to_bound(&mut self) {
        const NOISE: f64 = 1e-13;
        let is_up = self.reduced_cost > NOISE * self.direction;
        self.leave_basis(if is_up { -1.0 } else { 1.0 }, self.reduced_cost);
    }

    #[inline]
    fn leave_basis(&mut self, direction: f64, reduced_cost: f64) {
        let Bounds { lower, upper } = self.bounds;
        self.value = if direction > 0.0 { lower } else { upper };
        self.direction = if lower < upper { direction } else { 0.0 };
        self.reduced_cost = reduced_cost;
    }

    fn make_basic(&mut self) {
        self.direction = 0.0;
        self.reduced_cost = 0.0;
    }

    /// Moves to its other bound, and returns the change.
    fn flip(&mut self) -> f64 {
        let before = self.value;
        self.leave_basis(-self.direction, self.reduced_cost);
        self.value - before
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::seed::Rng;

    fn random_lp(rng: &mut Rng) -> Lp {
        let height = rng.random_range(0..40);
        let width = rng.random_range(1..60);
        let density = rng.random_range(0.03..0.8);
        let mut rows = Sparse::with_capacity(height, 0);
        for _ in 0..height {
            for column in 0..width {
                if rng.random_bool(density) {
                    rows.push(column, f64::from(rng.random_range(-5..=5)) / 5.0);
                }
            }
            rows.end_row();
        }
        Lp {
            rows,
            limits: (0..height).map(|_| rng.random_range(-0.3..1.5)).collect(),
            widest_slacks: vec![100.0; height],
            costs: (0..width).map(|_| rng.random_range(-1.0..1.0)).collect(),
            bounds: vec![
                Bounds {
                    lower: 0.0,
                    upper: 1.0
                };
                width
            ],
        }
    }

    /// The most that `costs · x` can be, by the prices alone.
    fn dual_bound(lp: &Lp, mut costs: Vec<f64>, prices: &[f64]) -> f64 {
        let mut bound = 0.0;
        for (row, price) in prices.iter().map(|price| price.max(0.0)).enumerate() {
            bound += price * lp.limits[row];
            for entry in &lp.rows[row] {
                costs[entry.index] -= price * entry.value;
            }
        }
        bound + costs.iter().map(|cost| cost.max(0.0)).sum::<f64>()
    }

    /// Weak duality makes this a proof of optimality, whatever produced the solution.
    #[test]
    fn from_any_prices_the_solution_meets_its_dual_bound_or_a_ray_shows_infeasibility() {
        let mut rng = crate::seed::Seed(5).rng();
        let mut infeasible = 0;
        for _ in 0..500 {
            let lp = random_lp(&mut rng);
            let width = lp.costs.len();
            let price = |_| rng.random_range(-2.0_f64..1.0).max(0.0);
            let prices: Vec<f64> = (0..lp.rows.len()).map(price).collect();
            let mut simplex = Simplex::new(lp, &prices, (0..width).collect());
            simplex.run(3, f64::NEG_INFINITY);
            simplex.pivot_row.clear();
            simplex.refactor();
            let status = simplex.run(10_000, f64::NEG_INFINITY);
            let lp = &simplex.lp;
            if status == Status::Infeasible {
                infeasible += 1;
                assert!(dual_bound(lp, vec![0.0; width], &simplex.ray()) < 0.0);
                continue;
            }

            assert_eq!(status, Status::Optimal);
            for (row, limit) in lp.limits.iter().enumerate() {
                let terms = lp.rows[row]
                    .iter()
                    .map(|at| at.value * simplex.value(at.index));
                assert!(terms.sum::<f64>() < limit + 1e-7);
            }
            let value: f64 = (0..width).map(|at| lp.costs[at] * simplex.value(at)).sum();
            assert!((dual_bound(lp, lp.costs.clone(), &simplex.prices()) - value).abs() < 1e-7);
            assert!((simplex.objective - value).abs() < 1e-7);
        }
        assert!((20..400).contains(&infeasible), "{infeasible}");
    }
}
