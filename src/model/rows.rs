//! Inequalities as integer rows and fixed variables.

use indexmap::IndexMap;

use crate::model::integer::Inequality;
use crate::problem::Portfolio;

/// `least ≤ Σ coefficient · term ≤ most`. A side without a rule lies just beyond every sum.
pub struct Row {
    /// Each term with its coefficient: in order, once, and without zeros.
    pub terms: Vec<(usize, i64)>,
    pub least: i64,
    pub most: i64,
    /// Makes violations of different rows comparable: about 1 over the mean coefficient.
    pub weight: f64,
}

impl Row {
    /// How far `sum` lies outside the row's range.
    #[inline(always)]
    pub fn excess(&self, sum: i64) -> i64 {
        (sum - self.most).max(self.least - sum).max(0)
    }

    #[inline(always)]
    pub fn violation(&self, sum: i64) -> f64 {
        self.excess(sum) as f64 * self.weight
    }
}

pub struct IntegerRules {
    pub forced: Portfolio,
    pub free: Portfolio,
    pub rows: Vec<Row>,
    pub oversized: Vec<Inequality>,
}

/// Rows by their sum, so that a lower and an upper limit on one sum share a row.
type RowsBySum = IndexMap<Vec<(usize, i64)>, Row>;

impl IntegerRules {
    pub fn new(variables: usize, inequalities: impl Iterator<Item = Inequality>) -> Self {
        let mut rules = Self {
            forced: Portfolio::empty(variables),
            free: Portfolio::of(variables, 0..variables),
            rows: Vec::new(),
            oversized: Vec::new(),
        };
        let mut rows = RowsBySum::new();
        for inequality in inequalities {
            if rules.fix_variable(&inequality, variables) {
                continue;
            }
            match inequality.relaxed_to_fit() {
                None => add_side(&mut rows, &inequality),
                Some(relaxed) => {
                    add_side(&mut rows, &relaxed);
                    rules.oversized.push(inequality);
                }
            }
        }
        rules.rows = rows.into_values().collect();
        rules
    }

    /// Fixes a free variable if the inequality is about it alone and leaves it one value.
    fn fix_variable(&mut self, inequality: &Inequality, variables: usize) -> bool {
        let [(term, coefficient)] = inequality.coefficients[..] else {
            return false;
        };
        let may_be_dropped = 0 <= inequality.bound;
        let may_be_funded = coefficient <= inequality.bound;
        if term >= variables || !self.free.has(term) || may_be_dropped == may_be_funded {
            return false;
        }
        self.free.flip(term);
        if may_be_funded {
            self.forced.flip(term);
        }
        true
    }
}

/// Adds an inequality as one side of a row, unless no portfolio could break it.
fn add_side(rows: &mut RowsBySum, inequality: &Inequality) {
    if !inequality.can_be_broken() {
        return;
    }
    let coefficients = &inequality.coefficients;
    let beyond = inequality.total() as i64 + 1;
    let bound = inequality.bound.max(-i128::from(beyond)) as i64;

    // A row's sum starts with a positive coefficient, so a lower limit is negated back.
    let is_negated = coefficients.first().is_some_and(|&(_, first)| first < 0);
    let sign = if is_negated { -1 } else { 1 };
    let sum = coefficients
        .iter()
        .map(|&(term, coefficient)| (term, sign * coefficient as i64));
    let row = rows.entry(sum.collect()).or_insert_with_key(|sum| Row {
        terms: collect_like_terms(sum.clone()),
        least: -beyond,
        most: beyond,
        weight: sum.len().max(1) as f64 / beyond as f64,
    });
    if is_negated {
        row.least = row.least.max(-bound);
    } else {
        row.most = row.most.min(bound);
    }
}

/// A term may stand twice in an inequality.
fn collect_like_terms(mut terms: Vec<(usize, i64)>) -> Vec<(usize, i64)> {
    terms.sort_unstable();
    terms.dedup_by(|(term, coefficient), (kept_term, kept_coefficient)| {
        let is_repeat = term == kept_term;
        if is_repeat {
            *kept_coefficient += *coefficient;
        }
        is_repeat
    });
    terms.retain(|&(_, coefficient)| coefficient != 0);
    terms
}
