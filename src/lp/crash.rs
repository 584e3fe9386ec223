//! First prices for a program with very many *classes*: sets of which one is funded at most.
//!
//! From no prices at all the simplex method needs a pivot for each class, which is quadratic. But
//! at any prices on the other rows a class simply takes its best member, as in the multiple-choice
//! knapsack problem. So those prices come first, by coordinate descent on the Lagrangian bound.

use super::{Entry, Program, WarmStart};
use crate::work::{Device, Meter};

/// With fewer variables the pivots take less time.
const LEAST_VARIABLES: usize = 4000;
/// The descent ends when a sweep moves the prices of the long rows by less than this share.
const SETTLED: f64 = 1e-3;
/// A long row holds at least one variable in so many.
const LONG_ROW: usize = 100;
const MOST_SWEEPS: usize = 30;
/// Rows that cancel each other would let their prices rise until no digit is left for the rest.
const MOST_REPEATS: f64 = 100.0;
const TICKS_PER_MEMBER: usize = 40;
const TICKS_PER_BREAKPOINT: usize = 60;

struct Class {
    members: Vec<usize>,
    /// The rows that say "at most one" and "at least one". A variable on its own has neither.
    at_most: Option<usize>,
    at_least: Option<usize>,
}

struct Descent<'a> {
    program: &'a Program,
    classes: Vec<Class>,
    class_of: Vec<usize>,
    prices: Vec<f64>,
    /// Without the prices of the classes' own rows.
    reduced_costs: Vec<f64>,
    /// The row in hand, or the sum of rows, by variable.
    coefficients: Vec<f64>,
}

/// At this price some class changes its member, which raises the row by so much.
struct Breakpoint {
    price: f64,
    rise: f64,
}

impl WarmStart {
    /// A start for a program that has not been solved before.
    pub fn first(program: &Program, meter: &Meter) -> Self {
        if program.has_ways && program.variables() >= LEAST_VARIABLES && Device::Crash.is_on() {
            crash(program, meter)
        } else {
            Self::default()
        }
    }
}

fn crash(program: &Program, meter: &Meter) -> WarmStart {
    let mut descent = Descent::new(program);
    meter.charge(4 * program.size());
    let rows = descent.rows_between_classes();
    let is_long = |&row: &usize| LONG_ROW * program.rows[row].len() >= program.variables();
    let (long, short) = rows.split_at(rows.partition_point(is_long));
    descent.sweep(long, meter);
    for _ in 0..MOST_SWEEPS {
        let before = Vec::from_iter(long.iter().map(|&row| descent.prices[row]));
        descent.sweep(short, meter);
        descent.sweep(long, meter);
        let change = |(&index, before): (&usize, f64)| Entry {
            index,
            value: descent.prices[index] - before,
        };
        let changes = Vec::from_iter(long.iter().zip(before).map(change));
        let is_small =
            |change: &Entry<f64>| change.value.abs() <= SETTLED * descent.prices[change.index];
        if changes.iter().all(is_small) || meter.is_used_up() {
            break;
        }
        descent.go_on(&changes, meter);
        descent.sweep(long, meter);
    }
    descent.sweep(short, meter);
    descent.into_start()
}

impl<'a> Descent<'a> {
    fn new(program: &'a Program) -> Self {
        let (classes, class_of) = classes(program);
        let mut descent = Self {
            program,
            classes,
            class_of,
            prices: vec![0.0; program.rows.len()],
            reduced_costs: vec![0.0; program.variables()],
            coefficients: vec![0.0; program.variables()],
        };
        for (objective, scale) in program.scales.iter().enumerate() {
            descent.set_price(objective, scale / program.objectives as f64);
        }
        descent
    }

    /// The longest first.
    fn rows_between_classes(&self) -> Vec<usize> {
        let program = self.program;
        let is_own = |row: usize| {
            let first = program.rows[row].first();
            let class = first.map(|entry| &self.classes[self.class_of[entry.index]]);
            class.is_none_or(|class| [class.at_most, class.at_least].contains(&Some(row)))
        };
        let mut rows = Vec::from_iter(program.constraints().filter(|&row| !is_own(row)));
        rows.sort_by_key(|&row| std::cmp::Reverse(program.rows[row].len()));
        rows
    }

    fn set_price(&mut self, row: usize, price: f64) {
        let change = price - std::mem::replace(&mut self.prices[row], price);
        for entry in &self.program.rows[row] {
            self.reduced_costs[entry.index] += change * entry.value as f64;
        }
    }

    /// Gives each row in turn its best price.
    fn sweep(&mut self, rows: &[usize], meter: &Meter) {
        for &index in rows.iter().take_while(|_| !meter.is_used_up()) {
            self.set_price(index, 0.0);
            let price = self.best_step(&[Entry { index, value: 1.0 }], meter);
            self.set_price(index, price);
        }
    }

    /// Repeats the last sweep's `changes` for as long as that lowers the bound. Rows that are much
    /// alike would otherwise zigzag.
    fn go_on(&mut self, changes: &[Entry<f64>], meter: &Meter) {
        let falling = changes.iter().filter(|change| change.value < 0.0);
        let to_zero = falling.map(|change| -self.prices[change.index] / change.value);
        let furthest = to_zero.fold(MOST_REPEATS, f64::min);
        let step = self.best_step(changes, meter).min(furthest);
        for change in changes {
            let price = self.prices[change.index] + step * change.value;
            self.set_price(change.index, price.max(0.0));
        }
    }

    /// The multiple of `direction` that, added to the prices, gives the least bound. That sum of
    /// the rows just holds there.
    fn best_step(&mut self, direction: &[Entry<f64>], meter: &Meter) -> f64 {
        let mut value = 0.0;
        let mut touched = Vec::new();
        for row in direction {
            value += row.value * self.program.constants[row.index] as f64;
            for entry in &self.program.rows[row.index] {
                self.coefficients[entry.index] += row.value * entry.value as f64;
                touched.push(self.class_of[entry.index]);
            }
        }
        meter.charge(TICKS_PER_MEMBER * touched.len());
        touched.sort_unstable();
        touched.dedup();
        let mut breakpoints = Vec::new();
        for class in touched {
            value += self.trace(&self.classes[class], &mut breakpoints);
            for &member in &self.classes[class].members {
                self.coefficients[member] = 0.0;
            }
        }
        meter.charge(TICKS_PER_BREAKPOINT * breakpoints.len());
        if value >= 0.0 {
            return 0.0;
        }

        breakpoints.sort_unstable_by(|a, b| a.price.total_cmp(&b.price));
        let mut rest = breakpoints.iter();
        let mut price = 0.0;
        while value < 0.0
            && let Some(next) = rest.next()
        {
            value += next.rise;
            price = next.price;
        }
        if value != 0.0 {
            return price;
        }
        // Many prices are best. One at either end would leave a tie, at which other rows stall.
        let beyond = price + self.natural_price(direction[0].index);
        (price + rest.next().map_or(beyond, |next| next.price)) / 2.0
    }

    /// The price at which a row's largest coefficient weighs as the first objective's does.
    fn natural_price(&self, row: usize) -> f64 {
        let largest = |row: usize| self.program.largest(row).max(1) as f64;
        self.prices[0] * largest(0) / largest(row)
    }

    /// Follows a class's best member as the price rises. Returns what it adds to the row at first.
    fn trace(&self, class: &Class, breakpoints: &mut Vec<Breakpoint>) -> f64 {
        let nothing = class.at_least.is_none().then_some((0.0, 0.0));
        let line = |&member: &usize| (self.reduced_costs[member], self.coefficients[member]);
        let lines = class.members.iter().map(line).chain(nothing);
        let best = lines.clone().max_by(|a, b| a.0.total_cmp(&b.0));
        let (mut worth, first) = best.unwrap_or_default();
        let mut adds = first;
        loop {
            let steeper = lines.clone().filter(|line| line.1 > adds);
            let crossings = steeper.map(|line| ((worth - line.0) / (line.1 - adds), line));
            let Some((price, next)) = crossings.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                return first;
            };
            let rise = next.1 - adds;
            breakpoints.push(Breakpoint { price, rise });
            (worth, adds) = next;
        }
    }

    /// Prices each class at its best member's worth, which lets that member be basic.
    fn into_start(mut self) -> WarmStart {
        for class in &self.classes {
            let worths = class.members.iter().map(|&own| self.reduced_costs[own]);
            let best = worths.fold(f64::NEG_INFINITY, f64::max);
            let binding = if best > 0.0 {
                class.at_most
            } else {
                class.at_least
            };
            if let Some(row) = binding {
                self.prices[row] = best.abs();
            }
        }
        let priced = self.prices.into_iter().enumerate();
        let multipliers = priced.map(|(index, value)| Entry { index, value });
        WarmStart {
            multipliers: multipliers.filter(|entry| entry.value > 0.0).collect(),
            basic: (0..self.program.variables()).collect(),
        }
    }
}

/// Disjoint classes that hold every variable, the shortest rows first, and each variable's class.
fn classes(program: &Program) -> (Vec<Class>, Vec<usize>) {
    const NONE: usize = usize::MAX;
    let members = |row: usize| program.rows[row].iter().map(|entry| entry.index);
    let class = |members, at_most| Class {
        members,
        at_most,
        at_least: None,
    };
    let mut classes = Vec::new();
    let mut class_of = vec![NONE; program.variables()];
    let mut rows = Vec::from_iter(
        program
            .constraints()
            .filter(|&row| program.is_at_most_one(row)),
    );
    rows.sort_by_key(|&row| program.rows[row].len());
    for row in rows {
        if members(row).all(|member| class_of[member] == NONE) {
            members(row).for_each(|member| class_of[member] = classes.len());
            classes.push(class(members(row).collect(), Some(row)));
        }
    }
    for (variable, own) in class_of.iter_mut().enumerate() {
        if *own == NONE {
            *own = classes.len();
            classes.push(class(vec![variable], None));
        }
    }
    for row in program.constraints() {
        let entries = &program.rows[row];
        if let Some(own) = entries.first().map(|entry| class_of[entry.index])
            && program.constants[row] == -1
            && entries.len() == classes[own].members.len()
            && (entries.iter()).all(|entry| entry.value == 1 && class_of[entry.index] == own)
        {
            classes[own].at_least = Some(row);
        }
    }
    (classes, class_of)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::lp::{Relaxation, Relaxer};
    use crate::model::Model;
    use crate::pareto::Points;
    use crate::problem::sample;

    /// With one row between the classes, a line search finds the optimum by itself.
    #[test]
    fn its_prices_lead_to_the_bound_of_the_simplex_method_and_one_row_needs_no_pivot() {
        let meter = &Meter::unlimited();
        let mut without_pivots = 0;
        for seed in 0..2000 {
            let (problem, alpha) = sample::with_ways(seed);
            let program = Program::new(&Model::new(&problem, alpha), true);
            let Some(program) = program.filter(|own| own.objectives == 1).map(Arc::new) else {
                continue;
            };
            let lowest = program.span(0).lowest - program.constants[0];
            let solved = |start: &WarmStart| {
                let mut relaxer = Relaxer::new(&program, &Points::new(1, vec![lowest]), start);
                relaxer.solve(meter);
                let is_feasible = relaxer.refutation().is_none();
                is_feasible.then(|| relaxer.relaxation().slack(&[lowest]))
            };
            let start = crash(&program, meter);
            let Some(expected) = solved(&WarmStart::default()).filter(|&slack| slack > 0.0) else {
                continue;
            };
            let is_expected = |slack: f64| (slack - expected).abs() < 1e-6;
            assert!(solved(&start).is_some_and(is_expected), "seed {seed}");

            if Descent::new(&program).rows_between_classes().len() == 1 {
                let mut prices = vec![0.0; program.rows.len()];
                for entry in &start.multipliers {
                    prices[entry.index] = entry.value;
                }
                let slack = Relaxation::new(&program, prices).slack(&[lowest]);
                assert!(is_expected(slack), "seed {seed}");
                without_pivots += 1;
            }
        }
        assert!(without_pivots > 50, "{without_pivots}");
    }
}
