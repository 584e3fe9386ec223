//! A 0-1 program in 64-bit integers, as solvers search it.
//!
//! A portfolio has a vector of *sums*, laid out by [`Lanes`]: its objectives, and the left side of
//! each [`Row`]. Each term has a column, and the sums are the total of the active terms' columns.
//! So setting or clearing a variable adds or subtracts one column.

mod columns;
mod integer;
mod lanes;
mod rows;

use std::ops::{Range, RangeInclusive};

use self::columns::{Columns, Entry};
pub use self::integer::Inequality;
use self::lanes::{BLOCK, Lanes};
use self::rows::IntegerRules;
pub use self::rows::Row;
use crate::grey::{Amount, Grey};
use crate::problem::portfolio::{has, ones};
use crate::problem::{Portfolio, objective_unit};

pub struct Model {
    pub variables: usize,
    pub objectives: usize,
    /// The length of a portfolio's sums.
    pub lanes: usize,
    pub rows: Vec<Row>,
    /// Constraints with more digits than a lane holds. Their rows are relaxed, and these decide.
    pub oversized: Vec<Inequality>,
    /// When each interaction applies. Its term follows the variables' terms.
    pub triggers: Vec<Trigger>,
    /// The sets of two or more variables that are one choice. The rows allow at most one of each.
    pub ways: Vec<Vec<usize>>,
    /// The variables that every feasible portfolio funds.
    pub forced: Portfolio,
    /// The variables that a search may change.
    pub free: Portfolio,
    /// What one step of each objective's lane adds to that objective's midpoint.
    pub steps: Vec<f64>,
    /// Twice the midpoint of each term's cost, which settles ties.
    pub costs: Vec<i128>,
    layout: Lanes,
    columns: Columns,
    ranges: Vec<BlockRange>,
    /// For each variable, the interactions that count it.
    interactions: Vec<Vec<usize>>,
}

/// An interaction applies when the number of its members that are set lies within `funded`.
#[derive(Clone, Debug)]
pub struct Trigger {
    pub members: Vec<usize>,
    pub funded: RangeInclusive<usize>,
}

/// The least and the most that each lane of a block may hold.
#[derive(Clone)]
struct BlockRange {
    least: [i64; BLOCK],
    most: [i64; BLOCK],
}

impl Model {
    /// `costs` and each objective hold an amount for each variable, and then for each trigger.
    pub fn assemble(
        costs: &[Grey],
        objectives: &[&[Grey]],
        inequalities: impl Iterator<Item = Inequality>,
        triggers: Vec<Trigger>,
        ways: Vec<Vec<usize>>,
    ) -> Self {
        let variables = costs.len() - triggers.len();
        let rules = IntegerRules::new(variables, inequalities);
        let layout = Lanes::new(objectives.len(), rules.rows.len(), triggers.len());
        Self {
            variables,
            objectives: objectives.len(),
            lanes: layout.padded(),
            columns: Columns::new(layout, costs.len(), objectives, &rules.rows),
            ranges: block_ranges(layout, &rules.rows),
            interactions: interactions_by_variable(variables, &triggers),
            rows: rules.rows,
            oversized: rules.oversized,
            triggers,
            ways,
            forced: rules.forced,
            free: rules.free,
            steps: objectives.iter().copied().map(midpoint_step).collect(),
            costs: costs.iter().map(|cost| cost.twice_midpoint()).collect(),
            layout,
        }
    }

    /// The number of variables and interactions.
    pub fn terms(&self) -> usize {
        self.costs.len()
    }

    /// What a term adds to each objective.
    #[inline]
    pub fn gains(&self, term: usize) -> &[i64] {
        &self.columns.dense(term)[..self.objectives]
    }

    /// A term's non-zero coefficients, by rising row.
    #[inline]
    pub fn entries(&self, term: usize) -> &[Entry] {
        self.columns.entries(term)
    }

    /// The interactions that count a variable.
    #[inline]
    pub fn interactions_of(&self, variable: usize) -> &[usize] {
        &self.interactions[variable]
    }

    /// Where the rows' sums are among a portfolio's.
    #[inline]
    pub fn row_lanes(&self) -> Range<usize> {
        self.layout.rows()
    }

    /// Where an objective's width is among a portfolio's sums.
    #[inline]
    pub fn width_lane(&self, objective: usize) -> usize {
        self.layout.width(objective)
    }

    /// Whether a row asks that one of a project's `ways` be funded.
    pub fn is_mandatory(&self, ways: &[usize]) -> bool {
        let mut rows = self.entries(ways[0]).iter().map(|own| &self.rows[own.row]);
        let counted = || ways.iter().map(|&way| (way, 1));
        rows.any(|row| row.least == 1 && row.terms.iter().copied().eq(counted()))
    }

    /// Whether the rows alone decide feasibility.
    pub fn rows_are_exact(&self) -> bool {
        self.oversized.is_empty()
    }
}

/// Evaluating portfolios: the cost (Eq. 12) and the objectives (Eq. 15), interactions included.
impl Model {
    /// A portfolio's sums, from scratch.
    pub fn sums(&self, portfolio: &[u64]) -> Vec<i64> {
        let mut sums = vec![0; self.lanes];
        for (word, &bits) in portfolio.iter().enumerate() {
            for bit in ones(bits) {
                self.columns.add(&mut sums, word * 64 + bit, false);
            }
        }
        for (interaction, trigger) in self.triggers.iter().enumerate() {
            let members = trigger.members.iter();
            let count = members
                .filter(|&&variable| has(portfolio, variable))
                .count();
            sums[self.layout.count(interaction)] = count as i64;
            if trigger.funded.contains(&count) {
                self.columns
                    .add(&mut sums, self.variables + interaction, false);
            }
        }
        sums
    }

    /// Writes the sums of the portfolio `to`, given those of `from`, touching only what differs.
    #[inline(always)]
    pub fn derive(&self, from: &[u64], from_sums: &[i64], to: &[u64], sums: &mut [i64]) {
        let columns = &self.columns;
        let is_additive = self.triggers.is_empty();
        match self.lanes {
            8 if is_additive => columns.derive_in_registers::<8>(from, from_sums, to, sums),
            16 if is_additive => columns.derive_in_registers::<16>(from, from_sums, to, sums),
            24 if is_additive => columns.derive_in_registers::<24>(from, from_sums, to, sums),
            32 if is_additive => columns.derive_in_registers::<32>(from, from_sums, to, sums),
            _ => {
                sums.copy_from_slice(from_sums);
                for (word, (&from, &to)) in from.iter().zip(to).enumerate() {
                    for bit in ones(from ^ to) {
                        self.add_variable(sums, word * 64 + bit, from >> bit & 1 == 1);
                    }
                }
            }
        }
    }

    /// Sets or clears one variable, keeping the sums true.
    #[inline(always)]
    pub fn flip(&self, portfolio: &mut Portfolio, sums: &mut [i64], variable: usize) {
        self.add_variable(sums, variable, portfolio.has(variable));
        portfolio.flip(variable);
    }

    #[inline(always)]
    fn add_variable(&self, sums: &mut [i64], variable: usize, subtract: bool) {
        self.columns.add(sums, variable, subtract);
        if !self.triggers.is_empty() {
            self.recount_interactions(sums, variable, subtract);
        }
    }

    /// Counts a variable in or out of its interactions, and switches those that start or cease.
    fn recount_interactions(&self, sums: &mut [i64], variable: usize, subtract: bool) {
        for &interaction in self.interactions_of(variable) {
            let was_triggered = self.is_triggered(interaction, sums);
            sums[self.layout.count(interaction)] += if subtract { -1 } else { 1 };
            if self.is_triggered(interaction, sums) != was_triggered {
                self.columns
                    .add(sums, self.variables + interaction, was_triggered);
            }
        }
    }

    #[inline]
    pub fn is_triggered(&self, interaction: usize, sums: &[i64]) -> bool {
        let count = sums[self.layout.count(interaction)] as usize;
        self.triggers[interaction].funded.contains(&count)
    }

    /// What a change of an interaction's count by `step` would do: 1 if it would start to apply,
    /// −1 if it would cease, and 0 otherwise.
    #[inline]
    pub fn switch(&self, interaction: usize, sums: &[i64], step: i64) -> i64 {
        let count = sums[self.layout.count(interaction)];
        let applies = |count: i64| {
            self.triggers[interaction]
                .funded
                .contains(&(count as usize))
        };
        i64::from(applies(count + step)) - i64::from(applies(count))
    }

    fn is_active(&self, term: usize, portfolio: &[u64], sums: &[i64]) -> bool {
        match term.checked_sub(self.variables) {
            None => has(portfolio, term),
            Some(interaction) => self.is_triggered(interaction, sums),
        }
    }
}

/// Judging portfolios.
impl Model {
    /// Whether a row is broken. It is much quicker than asking by how much.
    #[inline(always)]
    pub fn breaks_a_row(&self, sums: &[i64]) -> bool {
        // A sum outside its range makes a difference negative, and the sign bit survives an `or`.
        let mut signs = [0; BLOCK];
        let (blocks, _) = sums.as_chunks::<BLOCK>();
        for (sums, BlockRange { least, most }) in blocks.iter().zip(&self.ranges) {
            signs = std::array::from_fn(|lane| {
                signs[lane] | (sums[lane] - least[lane]) | (most[lane] - sums[lane])
            });
        }
        signs.iter().fold(0, |all, sign| all | sign) < 0
    }

    /// How far a portfolio is from keeping the budget (Eq. 29), the limits (Eq. 30) and the other
    /// rules. Exactly 0 when it is feasible.
    #[inline(always)]
    pub fn violation(&self, portfolio: &[u64], sums: &[i64]) -> f64 {
        let mut violation = 0.0;
        for (row, &sum) in self.rows.iter().zip(&sums[self.row_lanes()]) {
            violation += row.violation(sum);
        }
        if violation == 0.0 && !self.fits_oversized(portfolio, sums) {
            return f64::MIN_POSITIVE;
        }
        violation
    }

    /// Whether a portfolio keeps the constraints that the rows only approximate.
    #[inline(always)]
    pub fn fits_oversized(&self, portfolio: &[u64], sums: &[i64]) -> bool {
        self.rows_are_exact() || self.check_oversized(portfolio, sums)
    }

    #[cold]
    fn check_oversized(&self, portfolio: &[u64], sums: &[i64]) -> bool {
        let is_active = |term| self.is_active(term, portfolio, sums);
        self.oversized.iter().all(|rule| rule.holds(is_active))
    }

    /// Whether `a` is kept before `b` when their objectives tie: the cheaper, then a fixed order.
    pub fn prefers(&self, a: &Portfolio, b: &Portfolio) -> bool {
        a != b && (self.cost(a), a) < (self.cost(b), b)
    }

    /// Twice the midpoint of a portfolio's cost.
    pub fn cost(&self, portfolio: &Portfolio) -> i128 {
        let mut cost = portfolio
            .funded()
            .map(|variable| self.costs[variable])
            .sum();
        for (term, trigger) in (self.variables..).zip(&self.triggers) {
            let members = trigger.members.iter();
            let count = members.filter(|&&variable| portfolio.has(variable)).count();
            if trigger.funded.contains(&count) {
                cost += self.costs[term];
            }
        }
        cost
    }
}

fn midpoint_step(gains: &[Grey]) -> f64 {
    Amount::from_units(objective_unit(gains)).to_f64() / 2.0
}

fn block_ranges(layout: Lanes, rows: &[Row]) -> Vec<BlockRange> {
    // Wider than any sum, yet a difference from it cannot overflow.
    let unlimited = BlockRange {
        least: [i64::MIN / 2; BLOCK],
        most: [i64::MAX / 2; BLOCK],
    };
    let mut ranges = vec![unlimited; layout.rows().end.div_ceil(BLOCK)];
    for (lane, row) in layout.rows().zip(rows) {
        ranges[lane / BLOCK].least[lane % BLOCK] = row.least;
        ranges[lane / BLOCK].most[lane % BLOCK] = row.most;
    }
    ranges
}

fn interactions_by_variable(variables: usize, triggers: &[Trigger]) -> Vec<Vec<usize>> {
    let mut interactions = vec![Vec::new(); variables];
    for (interaction, trigger) in triggers.iter().enumerate() {
        for &variable in &trigger.members {
            interactions[variable].push(interaction);
        }
    }
    interactions
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::grey::Alpha;
    use crate::problem::{Problem, sample};
    use crate::seed::Seed;

    /// Holds a portfolio's sums against the problem's own grey arithmetic.
    fn assert_agrees(problem: &Problem, alpha: Alpha, portfolio: &Portfolio, model: &Model) {
        let sums = model.sums(&portfolio.0);
        let violation = model.violation(&portfolio.0, &sums);
        assert_eq!(model.breaks_a_row(&sums), violation > f64::MIN_POSITIVE);

        let mut fixed = (0..model.variables).filter(|&project| !model.free.has(project));
        let respects_fixings =
            fixed.all(|project| portfolio.has(project) == model.forced.has(project));
        assert_eq!(
            respects_fixings && violation == 0.0,
            problem.is_feasible(portfolio, alpha),
            "{problem:?}"
        );
        let evaluation = problem.evaluate(portfolio.clone());
        assert_eq!(model.cost(portfolio), evaluation.cost.twice_midpoint());
        for (objective, gain) in evaluation.gains.iter().enumerate() {
            let unit = objective_unit(&problem.objectives[objective].gains);
            let width = sums[model.width_lane(objective)];
            assert_eq!(i128::from(sums[objective]) * unit, gain.twice_midpoint());
            assert_eq!(i128::from(width) * unit, gain.width().units());
        }
    }

    #[test]
    fn the_model_agrees_with_grey_arithmetic_on_every_portfolio() {
        let plain = (0..2000).map(|seed| sample::problem(seed, 7));
        for (problem, alpha) in plain.chain((0..500).map(sample::with_ways)) {
            let model = Model::new(&problem, alpha);
            let mut previous = Portfolio::empty(problem.size());
            let mut sums = model.sums(&previous.0);
            for portfolio in sample::all_portfolios(&problem) {
                model.derive(&previous.0, &sums.clone(), &portfolio.0, &mut sums);
                assert_eq!(sums, model.sums(&portfolio.0));
                assert_agrees(&problem, alpha, &portfolio, &model);
                previous = portfolio;
            }
        }
    }

    #[test]
    fn sparse_columns_agree_with_grey_arithmetic_flip_after_flip() {
        for seed in 0..30 {
            let (problem, alpha) = sample::with_many_short_rules(seed);
            let model = Model::new(&problem, alpha);
            assert!(model.columns.dense(0).len() < model.rows.len());
            let mut rng = Seed(seed).rng();
            let mut portfolio = Portfolio::empty(model.variables);
            let mut sums = model.sums(&portfolio.0);
            for _ in 0..100 {
                model.flip(
                    &mut portfolio,
                    &mut sums,
                    rng.random_range(0..model.variables),
                );
                assert_eq!(sums, model.sums(&portfolio.0));
                assert_agrees(&problem, alpha, &portfolio, &model);
                for (rule, &sum) in model.rows.iter().zip(&sums[model.row_lanes()]) {
                    let is_active = |term| model.is_active(term, &portfolio.0, &sums);
                    let active = rule.terms.iter().filter(|&&(term, _)| is_active(term));
                    assert_eq!(active.map(|(_, value)| value).sum::<i64>(), sum);
                }
            }
        }
    }
}
