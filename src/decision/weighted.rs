//! A weighted sum of the objectives as one objective in whole numbers, for the exact search.

use crate::formulate::{Formulation, Row};
use crate::grey::{Amount, Grey};
use crate::problem::{Objective, Portfolio, Problem, common_divisor};

/// The most that the magnitudes of the gains add up to. It leaves room in the solver's 64 bits.
const LARGEST_TOTAL: f64 = (1_u64 << 56) as f64;
/// Weights such as 0.31 and 0.19 are tried as whole multipliers, the smallest up to this.
const LARGEST_SMALL_MULTIPLIER: u32 = 10_000;
/// The relative error within which a multiplier counts as whole.
const NOISE: f64 = 1e-13;
/// A multiplier this large loses nothing that matters when it is rounded.
const ROUNDABLE_MULTIPLIER: f64 = 1e11;

pub struct WeightedSum {
    /// For each term.
    gains: Vec<i128>,
    /// The value of one unit of these gains.
    unit_value: f64,
}

/// One objective in lowest terms.
struct Column {
    steps: Vec<i128>,
    step_value: f64,
}

impl WeightedSum {
    /// `rates` are the value of one unit of each objective.
    ///
    /// Objectives are multiplied by whole numbers where that is precise enough. Equal sums then
    /// stay equal, and with small multipliers the search can round its bounds down.
    pub fn new(problem: &Problem, rates: &[f64]) -> Self {
        let columns: Vec<Column> = (problem.objectives.iter().zip(rates))
            .filter(|&(_, &rate)| rate > 0.0)
            .map(|(objective, &rate)| Column::new(objective, rate))
            .filter(|column| column.total_value() > 0.0)
            .collect();
        let finest_unit = columns.iter().map(Column::total_value).sum::<f64>() / LARGEST_TOTAL;
        let exact_unit =
            common_unit(&columns).filter(|&unit| unit >= finest_unit || columns.len() == 1);
        let unit_value = exact_unit.unwrap_or(finest_unit);

        let mut gains = vec![0; problem.cost.len()];
        for column in &columns {
            let multiplier = column.step_value / unit_value;
            let is_whole = exact_unit.is_some() || multiplier >= ROUNDABLE_MULTIPLIER;
            for (gain, &steps) in gains.iter_mut().zip(&column.steps) {
                *gain += if is_whole {
                    multiplier.round() as i128 * steps
                } else {
                    (multiplier * steps as f64).round() as i128
                };
            }
        }
        Self { gains, unit_value }
    }

    pub fn of_one(problem: &Problem, objective: usize) -> Self {
        let mut rates = vec![0.0; problem.objectives.len()];
        rates[objective] = 1.0;
        Self::new(problem, &rates)
    }

    /// For each term.
    pub fn gains(&self) -> &[i128] {
        &self.gains
    }

    pub fn total(&self, problem: &Problem, portfolio: &Portfolio) -> i128 {
        let terms = problem.plan(portfolio).terms();
        terms.map(|term| self.gains[term]).sum()
    }

    /// The same rules, with this sum as their only objective.
    pub fn as_objective_of<'a>(&self, rules: &Formulation<'a>) -> Formulation<'a> {
        let gain = |&units: &i128| Grey::plain(Amount::from_units(units));
        rules.with_objective(self.gains.iter().map(gain))
    }

    /// The row that asks for as much of this sum as `portfolio` has.
    pub fn at_least_that_of(&self, problem: &Problem, portfolio: &Portfolio) -> Row {
        let terms = self.gains.iter().copied().enumerate();
        Row::at_least(terms, self.total(problem, portfolio))
    }

    /// The most value that `best` may lack, given the solver's `gap`. That is a share of the sum
    /// that `best` reaches or, where this is 0, of a step no larger than the largest gain.
    pub fn shortfall(&self, problem: &Problem, best: &Portfolio, gap: f64) -> f64 {
        let magnitude = match self.total(problem, best) {
            0 => self.gains.iter().map(|gain| gain.abs()).max().unwrap_or(0),
            reached => reached.abs(),
        };
        gap * magnitude as f64 * self.unit_value
    }
}

impl Column {
    fn new(objective: &Objective, rate: f64) -> Self {
        let doubled = || objective.gains.iter().map(|gain| gain.twice_midpoint());
        let step = common_divisor(doubled());
        Self {
            steps: doubled().map(|midpoint| midpoint / step).collect(),
            step_value: rate * Amount::from_units(step).to_f64() / 2.0,
        }
    }

    fn total_value(&self) -> f64 {
        let total: i128 = self.steps.iter().map(|steps| steps.abs()).sum();
        total as f64 * self.step_value
    }
}

/// The largest value of which each column's step is a small whole multiple, if there is one.
fn common_unit(columns: &[Column]) -> Option<f64> {
    let smallest = columns
        .iter()
        .map(|column| column.step_value)
        .reduce(f64::min)?;
    let divides_all = |unit: &f64| {
        columns.iter().all(|column| {
            let multiplier = column.step_value / unit;
            (multiplier - multiplier.round()).abs() <= NOISE * multiplier
        })
    };
    (1..=LARGEST_SMALL_MULTIPLIER)
        .map(|parts| smallest / f64::from(parts))
        .find(divides_all)
}
