//! The problem at one vertex, relaxed to a knapsack.
//!
//! Prices on the rows add them up to one *surrogate* row, which every feasible portfolio keeps.
//! That holds at any prices, so poor ones cost time but never a portfolio.

use super::links::PricedRows;
use crate::model::Model;

/// Passes over the rows in search of good prices.
const SWEEPS: usize = 24;
/// The steps of one pass for each coefficient, and for each comparison of its sort.
const STEPS_PER_ENTRY: usize = 12;
const STEPS_PER_COMPARISON: usize = 2;
/// Gains add up to 1 and coefficients are whole, so only an infeasible branch asks for more. Its
/// prices would rise without end.
const HIGHEST_PRICE: f64 = 1e3;

/// For each term: whether it is active, where that is decided.
pub type Fixings = [Option<bool>];

/// A load is in units of value.
#[derive(Clone)]
pub struct Knapsack {
    /// By term.
    pub items: Vec<Item>,
    pub capacity: f64,
    /// By row. A lower limit's is negative.
    prices: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
pub struct Item {
    pub gain: f64,
    pub load: f64,
}

/// The price at which a term changes sides, and what that takes off the row.
struct Turn {
    price: f64,
    relief: i64,
}

/// The projects that the rules fix.
pub fn fixings_of(model: &Model) -> Vec<Option<bool>> {
    let mut fixings = vec![None; model.terms()];
    for project in (0..model.variables).filter(|&project| !model.free.has(project)) {
        fixings[project] = Some(model.forced.has(project));
    }
    fixings
}

/// About what [`Knapsack::reprice`] takes for each sweep.
pub fn sweep_steps(rows: &PricedRows) -> usize {
    let of_row = |entries: usize| {
        entries * (STEPS_PER_ENTRY + STEPS_PER_COMPARISON * entries.ilog2() as usize)
    };
    let of_rows = rows.iter().map(|row| of_row(row.terms.len() + 1));
    of_rows.sum::<usize>() + 8 * rows.model.terms()
}

/// How many sweeps a first pricing gets within `most_steps`. One row needs only one.
pub fn first_sweeps(rows: &PricedRows, most_steps: usize) -> usize {
    let wanted = if rows.len() > 1 { SWEEPS } else { 1 };
    (most_steps / sweep_steps(rows)).clamp(1, wanted)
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

impl Knapsack {
    /// With the gain of each term, and no prices yet.
    pub fn new(rows: &PricedRows, gains: impl Iterator<Item = f64>) -> Self {
        Self {
            items: gains.map(|gain| Item { gain, load: 0.0 }).collect(),
            capacity: 0.0,
            prices: vec![0.0; rows.len()],
        }
    }

    /// Coordinate descent on the Lagrangian dual: sets each row's price in turn to its best.
    pub fn reprice(&mut self, rows: &PricedRows, fixings: &Fixings, sweeps: usize) {
        let mut turns = Vec::new();
        for _ in 0..sweeps {
            for (index, row) in rows.iter().enumerate() {
                self.charge(&row.terms, -self.prices[index]);
                let mut price = self.clearing_price(&row.terms, 1, row.most, fixings, &mut turns);
                if price == 0.0 {
                    price = -self.clearing_price(&row.terms, -1, -row.least, fixings, &mut turns);
                }
                self.charge(&row.terms, price);
                self.prices[index] = price;
            }
        }
        self.add_up_rows(rows);
    }

    /// The Lagrangian bound: no feasible portfolio with these fixings gains more.
    pub fn dual_bound(&self, fixings: &Fixings) -> f64 {
        let mut bound = self.capacity;
        for (item, fixing) in self.items.iter().zip(fixings) {
            if fixing.unwrap_or(item.surplus() > 0.0) {
                bound += item.surplus();
            }
        }
        bound
    }

    fn charge(&mut self, terms: &[(usize, i64)], price: f64) {
        if price != 0.0 {
            for &(term, coefficient) in terms {
                self.items[term].load += price * coefficient as f64;
            }
        }
    }

    /// Sets the loads and the capacity afresh, without the drift of the descent.
    fn add_up_rows(&mut self, rows: &PricedRows) {
        self.items.iter_mut().for_each(|item| item.load = 0.0);
        self.capacity = 0.0;
        let mut magnitude = 0.0;
        for (row, &price) in rows.iter().zip(&self.prices) {
            if price == 0.0 {
                continue;
            }
            let limit = price * if price > 0.0 { row.most } else { row.least } as f64;
            self.capacity += limit;
            magnitude += limit.abs();
            for &(term, coefficient) in &row.terms {
                self.items[term].load += price * coefficient as f64;
                magnitude += (price * coefficient as f64).abs();
            }
        }
        // Rounding must not make a portfolio that just fits look too heavy.
        let roundings = 4 * (self.items.len() + rows.len());
        self.capacity += roundings as f64 * f64::EPSILON * magnitude;
    }

    /// The price at which the terms with a surplus keep `sign · row ≤ limit`. Where a range of
    /// prices meets the limit exactly, its middle keeps the descent from stalling.
    fn clearing_price(
        &self,
        terms: &[(usize, i64)],
        sign: i64,
        limit: i64,
        fixings: &Fixings,
        turns: &mut Vec<Turn>,
    ) -> f64 {
        let mut excess = -limit;
        turns.clear();
        for &(term, coefficient) in terms {
            let coefficient = sign * coefficient;
            let surplus = self.items[term].surplus();
            let is_taken = fixings[term].unwrap_or(surplus > 0.0);
            excess += i64::from(is_taken) * coefficient;
            if fixings[term].is_none() && is_taken == (coefficient > 0) {
                turns.push(Turn {
                    price: surplus / coefficient as f64,
                    relief: coefficient.abs(),
                });
            }
        }
        if excess < 0 {
            return 0.0;
        }
        turns.sort_by(|a, b| a.price.total_cmp(&b.price));
        let mut price = 0.0;
        for turn in turns {
            if excess == 0 {
                price = (price + turn.price) / 2.0;
                break;
            }
            price = turn.price;
            excess -= turn.relief;
            if excess < 0 {
                break;
            }
        }
        price.min(HIGHEST_PRICE)
    }
}
