//! A choice in the making: some variables are fixed, with all that the constraints then imply.

use super::{Entry, Program, Span};

/// The span of a row that is not looked at: it can be neither broken nor too slack.
const IGNORED: Span = Span {
    lowest: i64::MIN,
    highest: i64::MAX,
};

pub struct Partial<'a> {
    program: &'a Program,
    pub fixings: Vec<Option<bool>>,
    rows: Vec<RowState>,
    /// The variables that [`Self::decide`] and [`Self::propagate`] fixed, in order.
    pub trail: Vec<usize>,
    /// The rows that may have something to say.
    pending: Vec<usize>,
    /// The price of the slack that is certain to be left over.
    pub waste: f64,
    pub ticks: usize,
}

#[derive(Clone, Copy)]
struct RowState {
    span: Span,
    /// The largest magnitude of a coefficient.
    largest: i64,
    price: f64,
    most_slack: i64,
}

/// A state to return to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub fixed: usize,
    pub waste: f64,
}

impl<'a> Partial<'a> {
    /// Nothing is implied until [`Self::propagate`] is called.
    pub fn new(program: &'a Program, fixings: Vec<Option<bool>>) -> Self {
        let mut rows = Vec::with_capacity(program.rows.len());
        for row in 0..program.rows.len() {
            let is_objective = row < program.objectives;
            let span = if is_objective {
                IGNORED
            } else {
                program.span_under(row, &fixings)
            };
            rows.push(RowState {
                span,
                largest: program.largest(row),
                price: 0.0,
                most_slack: i64::MAX,
            });
        }
        Self {
            program,
            ticks: 2 * program.rows.entries() + 10 * rows.len(),
            trail: Vec::with_capacity(fixings.len()),
            fixings,
            rows,
            pending: program.constraints().collect(),
            waste: 0.0,
        }
    }

    /// Puts `prices` on the constraints' slacks, and lets none of them waste more than `most`.
    pub fn limit_waste(&mut self, prices: &[f64], most: f64) {
        for index in self.program.constraints() {
            let row = &mut self.rows[index];
            row.price = prices[index];
            if row.price > 0.0 {
                row.most_slack = (most / row.price) as i64;
                self.waste += row.waste();
            }
        }
    }

    /// Leaves a constraint, and its waste, to the caller from now on.
    pub fn ignore(&mut self, row: usize) {
        self.waste -= self.rows[row].waste();
        self.rows[row].span = IGNORED;
        self.rows[row].price = 0.0;
    }

    pub fn span(&self, row: usize) -> Span {
        self.rows[row].span
    }

    /// The price of a variable's coefficients in the constraints that are looked at.
    pub fn priced_size(&self, variable: usize) -> f64 {
        let priced = |entry: &Entry<i64>| self.rows[entry.index].price * entry.value.abs() as f64;
        self.program.columns[variable].iter().map(priced).sum()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            fixed: self.trail.len(),
            waste: self.waste,
        }
    }

    pub fn return_to(&mut self, checkpoint: Checkpoint) {
        for variable in self.trail.drain(checkpoint.fixed..) {
            let is_on = self.fixings[variable].take() == Some(true);
            for entry in &self.program.columns[variable] {
                let change = if is_on { entry.value } else { -entry.value };
                let span = &mut self.rows[entry.index].span;
                span.lowest -= change.max(0);
                span.highest -= change.min(0);
            }
        }
        self.waste = checkpoint.waste;
    }

    /// Fixes a free variable, and what follows. `false` when the constraints cannot be met.
    pub fn decide(&mut self, variable: usize, is_on: bool) -> bool {
        self.fix(variable, is_on);
        self.propagate()
    }

    /// Fixes a variable, unless it is fixed already, to this value or else to the other. `false`
    /// when neither works.
    pub fn prefer(&mut self, variable: usize, is_on: bool) -> bool {
        let checkpoint = self.checkpoint();
        if self.fixings[variable].is_some() || self.decide(variable, is_on) {
            return true;
        }
        self.return_to(checkpoint);
        self.decide(variable, !is_on)
    }

    /// Fixes what the constraints leave no choice about. `false` when they cannot be met.
    pub fn propagate(&mut self) -> bool {
        while let Some(row) = self.pending.pop() {
            if self.rows[row].leeway() < 0 {
                self.pending.clear();
                return false;
            }
            // The entries come largest first.
            for entry in &self.program.rows[row] {
                let state = &self.rows[row];
                if entry.value.abs() <= state.leeway() {
                    break;
                }
                self.ticks += 1;
                if self.fixings[entry.index].is_none() {
                    let must_help = entry.value.abs() > state.span.highest;
                    self.fix(entry.index, must_help == (entry.value > 0));
                }
            }
        }
        true
    }

    #[inline]
    fn fix(&mut self, variable: usize, is_on: bool) {
        self.fixings[variable] = Some(is_on);
        self.trail.push(variable);
        let column = &self.program.columns[variable];
        self.ticks += 8 + 4 * column.len();
        for entry in column {
            let change = if is_on { entry.value } else { -entry.value };
            let row = &mut self.rows[entry.index];
            let leeway = row.leeway();
            if change < 0 {
                row.span.highest += change;
            } else {
                self.waste -= row.waste();
                row.span.lowest += change;
                self.waste += row.waste();
            }
            if row.leeway() < leeway.min(row.largest) {
                self.pending.push(entry.index);
            }
        }
    }
}

impl RowState {
    /// The largest coefficient whose variable can still go either way.
    #[inline]
    fn leeway(&self) -> i64 {
        let to_most_slack = self.most_slack.saturating_sub(self.span.lowest);
        self.span.highest.min(to_most_slack)
    }

    #[inline]
    fn waste(&self) -> f64 {
        self.price * self.span.lowest.max(0) as f64
    }
}
