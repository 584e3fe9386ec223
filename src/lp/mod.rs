//! The model as a pure 0-1 linear program, and the bounds that its relaxation gives.
//!
//! [`Program`] is the presolved model, [`Relaxer`] prices its rows by the simplex method, and
//! [`Relaxation`] turns any prices into a safe bound and reduced costs.

mod cliques;
mod counts;
mod crash;
mod factor;
mod linearise;
mod partial;
mod presolve;
mod relaxation;
mod relaxer;
mod simplex;
mod sparse;

use std::ops::Range;

pub use self::linearise::switches;
pub use self::partial::Partial;
pub use self::presolve::Origins;
pub use self::relaxation::Relaxation;
pub use self::relaxer::{Relaxer, WarmStart};
pub use self::sparse::{Entry, Sparse};
use crate::model::Model;
use crate::problem::Portfolio;
use crate::work::Meter;

/// Each variable's state in a subproblem: free, or fixed to a value.
pub type Fixings = [Option<bool>];

/// Maximise the objectives over 0-1 variables, with every constraint at least 0.
#[derive(Clone)]
pub struct Program {
    pub objectives: usize,
    /// The objectives, then the constraints. A row's entries come largest first.
    pub rows: Sparse<i64>,
    pub constants: Vec<i64>,
    pub columns: Sparse<i64>,
    /// For each objective, 1 over the sum of its magnitudes before anything was fixed.
    pub scales: Vec<f64>,
    /// A number for each variable that presolving keeps. A project's is its place in the table.
    /// Higher ones say whether an interaction's count is reached.
    pub ids: Vec<usize>,
    projects: usize,
    /// The projects that are known to be funded. They are no variables.
    settled: Portfolio,
    /// Whether the rows are taken to say all, so that a choice which is no worse on any of them
    /// can stand in for another.
    pub is_trusted: bool,
    /// Whether some project has several ways.
    has_ways: bool,
}

/// One row on its own: `constant + Σ value · variable`.
#[derive(Clone)]
pub struct Row {
    pub constant: i64,
    pub entries: Vec<Entry<i64>>,
}

/// The values that a row can take.
#[derive(Clone, Copy)]
pub struct Span {
    pub lowest: i64,
    pub highest: i64,
}

impl Program {
    /// `None` when presolving shows that nothing is feasible.
    pub fn new(model: &Model, is_trusted: bool) -> Option<Self> {
        let linear = linearise::linearise(model, is_trusted);
        let empty = Self {
            objectives: model.objectives,
            rows: Sparse::with_capacity(linear.rows.len(), 0),
            constants: Vec::new(),
            columns: Sparse::with_capacity(0, 0),
            scales: linear.rows[..model.objectives]
                .iter()
                .map(Row::scale)
                .collect(),
            ids: (0..linear.variables).collect(),
            projects: model.variables,
            settled: Portfolio::empty(model.variables),
            is_trusted,
            has_ways: !model.ways.is_empty(),
        };
        let mut fixings = vec![None; linear.variables];
        for project in (0..model.variables).filter(|&project| !model.free.has(project)) {
            fixings[project] = Some(model.forced.has(project));
        }
        let whole = empty.with_rows(linear.rows);
        let presolved = whole.restricted(fixings, &Meter::unlimited())?.program;
        Some(presolved.with_merged_cliques())
    }

    /// The same program with more rows.
    pub fn with_rows(mut self, rows: impl IntoIterator<Item = Row>) -> Self {
        for mut row in rows {
            row.entries.sort_by_key(|entry| -entry.value.abs());
            for entry in row.entries.iter().filter(|entry| entry.value != 0) {
                self.rows.push(entry.index, entry.value);
            }
            self.rows.end_row();
            self.constants.push(row.constant);
        }
        self.columns = self.rows.transposed(self.variables());
        self
    }

    /// The same constraints, with one objective in place of its own.
    pub fn with_objective(&self, objective: Row) -> Self {
        let empty = Self {
            objectives: 1,
            rows: Sparse::with_capacity(self.rows.len(), self.rows.entries()),
            constants: Vec::new(),
            columns: Sparse::with_capacity(0, 0),
            scales: vec![objective.scale()],
            ids: self.ids.clone(),
            settled: self.settled.clone(),
            ..*self
        };
        let constraints = self.constraints().map(|row| Row {
            constant: self.constants[row],
            entries: self.rows[row].to_vec(),
        });
        empty.with_rows([objective].into_iter().chain(constraints))
    }

    pub fn variables(&self) -> usize {
        self.ids.len()
    }

    pub fn constraints(&self) -> Range<usize> {
        self.objectives..self.rows.len()
    }

    /// What one look at the whole program costs, in ticks.
    pub fn size(&self) -> usize {
        self.rows.entries() + self.rows.len() + self.variables()
    }

    /// The largest magnitude of a row's coefficients.
    pub fn largest(&self, row: usize) -> i64 {
        self.rows[row].first().map_or(0, |entry| entry.value.abs())
    }

    fn is_at_most_one(&self, row: usize) -> bool {
        let counts_down = self.rows[row].iter().all(|entry| entry.value == -1);
        row >= self.objectives && self.constants[row] == 1 && counts_down
    }

    pub fn span(&self, row: usize) -> Span {
        let mut span = Span::at(self.constants[row]);
        for entry in &self.rows[row] {
            span.lowest += entry.value.min(0);
            span.highest += entry.value.max(0);
        }
        span
    }

    pub fn span_under(&self, row: usize, fixings: &Fixings) -> Span {
        let mut span = Span::at(self.constants[row]);
        for entry in &self.rows[row] {
            let fixing = fixings[entry.index];
            let if_on = entry.value * i64::from(fixing == Some(true));
            let if_free = entry.value * i64::from(fixing.is_none());
            span.lowest += if_on + if_free.min(0);
            span.highest += if_on + if_free.max(0);
        }
        span
    }

    /// A row's value at a choice.
    pub fn value(&self, row: usize, is_on: &[bool]) -> i64 {
        let term = |entry: &Entry<i64>| entry.value * i64::from(is_on[entry.index]);
        self.constants[row] + self.rows[row].iter().map(term).sum::<i64>()
    }

    pub fn project(&self, variable: usize) -> Option<usize> {
        Some(self.ids[variable]).filter(|&id| id < self.projects)
    }

    pub fn portfolio(&self, is_on: impl Fn(usize) -> bool) -> Portfolio {
        let mut portfolio = self.settled.clone();
        for variable in (0..self.variables()).filter(|&variable| is_on(variable)) {
            if let Some(project) = self.project(variable) {
                portfolio.flip(project);
            }
        }
        portfolio
    }
}

impl Row {
    /// 1 over the sum of its magnitudes.
    fn scale(&self) -> f64 {
        let magnitude: i64 = self.entries.iter().map(|entry| entry.value.abs()).sum();
        1.0 / magnitude.max(1) as f64
    }
}

impl Span {
    fn at(value: i64) -> Self {
        Self {
            lowest: value,
            highest: value,
        }
    }
}

/// The greatest common divisor, or 1 if all values are 0.
pub fn common_divisor(values: impl Iterator<Item = i64>) -> i64 {
    let mut divisor = 0;
    for value in values {
        let mut other = value.abs();
        while divisor != 0 {
            (divisor, other) = (other % divisor, divisor);
        }
        divisor = other;
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}
