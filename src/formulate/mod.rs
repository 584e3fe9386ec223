//! A problem at one α as a 0-1 program: a variable for each way, and rows that know their rule.
//!
//! A what-if is a formulation with another objective, another bound, or a row more or less.

mod lp_format;
mod rows;

use std::sync::Arc;

pub use self::lp_format::lp_file;
pub use self::rows::{Origin, Row};
use crate::error::Result;
use crate::grey::{Alpha, Amount, Grey};
use crate::model::{Inequality, Model, Trigger};
use crate::problem::{Caution, Constraint, Portfolio, Problem, Wanted, fit_objective};
use crate::risk::Total;

#[derive(Clone)]
pub struct Formulation<'a> {
    pub problem: &'a Problem,
    pub alpha: Alpha,
    pub rows: Vec<Row>,
    /// The gain of each term, where one objective stands in for the problem's own.
    objective: Option<Arc<[Grey]>>,
}

impl Model {
    /// The problem as it stands.
    pub fn new(problem: &Problem, alpha: Alpha) -> Self {
        Formulation::new(problem, alpha).model()
    }
}

impl<'a> Formulation<'a> {
    pub fn new(problem: &'a Problem, alpha: Alpha) -> Self {
        Self {
            problem,
            alpha,
            rows: rows::all(problem, alpha),
            objective: None,
        }
    }

    /// With one objective to maximise, given as the gain of each term.
    pub fn with_objective(&self, gains: impl IntoIterator<Item = Grey>) -> Self {
        Self {
            objective: Some(gains.into_iter().collect()),
            ..self.clone()
        }
    }

    /// With the saving to maximise, where `cost` gives what an amount counts for. Also tells
    /// whether that is exact, or had to be rounded.
    pub fn minimising(&self, cost: impl Fn(Grey) -> i128) -> (Self, bool) {
        let saving = |&amount: &Grey| Grey::plain(Amount::from_units(-cost(amount)));
        let mut savings = Vec::from_iter(self.problem.cost.iter().map(saving));
        let is_exact = fit_objective(&mut savings).is_none();
        (self.with_objective(savings), is_exact)
    }

    /// [`Self::minimising`] the cost as the budget counts it.
    pub fn minimising_demand(&self) -> (Self, bool) {
        self.minimising(|cost| cost.as_demand(self.alpha) / Alpha::BLENDED_UNIT)
    }

    pub fn with_row(mut self, row: Row) -> Self {
        self.rows.push(row);
        self
    }

    /// Limits that are shares of the budget move with it. It fails if one then passes 1e18.
    pub fn with_budget(&self, budget: Grey) -> Result<Self> {
        let mut changed = self.clone();
        for row in &mut changed.rows {
            if let Some(resource) = self.rule_of(row.origin).and_then(Constraint::resource) {
                row.bound = resource.bound_under(budget)?;
            }
        }
        Ok(changed)
    }

    /// For the budget, and for each limit without an α of its own.
    pub fn with_caution(&self, caution: Caution) -> Self {
        let mut changed = self.clone();
        for row in &mut changed.rows {
            let resource = self.rule_of(row.origin).and_then(Constraint::resource);
            if resource.is_some_and(|own| self.problem.shares_caution(own)) {
                row.caution = caution;
            }
        }
        changed
    }

    /// The chance that some rows need, if any do.
    pub fn wanted(&self) -> Option<Wanted> {
        self.rows.iter().find_map(|row| match row.caution {
            Caution::Chance(wanted) => Some(wanted),
            _ => None,
        })
    }

    /// `budget`, moved to where a portfolio just has the wanted chance. `None` if no chance is
    /// wanted of the budget, or if none gives it.
    pub fn budget_for_the_chance(&self, portfolio: &Portfolio, budget: Grey) -> Option<Grey> {
        /// The move is rounded up to so many digits of the budget.
        const DIGITS: u32 = 5;
        let row = self.rows.iter().find(|row| self.is_budget(row.origin))?;
        let Caution::Chance(wanted) = row.caution else {
            return None;
        };
        let costs = self.problem.plan(portfolio).cost_estimates();
        let shortfall = Total::new(&costs, wanted.correlation).shortfall(budget, wanted.chance);
        let shortfall = Amount::from_f64(shortfall).ok()?.units();
        let size = (budget.magnitude().units() + shortfall.abs()).max(1);
        let step = 10_i128.pow(size.ilog10().saturating_sub(DIGITS - 1));
        let rounded_up = (shortfall.div_euclid(step) + 1) * step;
        Some(budget + Grey::plain(Amount::from_units(rounded_up)))
    }

    pub fn with_budget_replaced(mut self, replacement: Row) -> Self {
        let position = self.rows.iter().position(|row| self.is_budget(row.origin));
        match position {
            Some(position) => self.rows[position] = replacement,
            None => self.rows.push(replacement),
        }
        self
    }

    pub fn without(&self, is_lifted: impl Fn(Origin) -> bool) -> Self {
        let mut changed = self.clone();
        changed.rows.retain(|row| !is_lifted(row.origin));
        changed
    }

    /// The origins that pass `test`, in the order of the rows.
    pub fn origins(&self, test: impl Fn(Origin) -> bool) -> Vec<Origin> {
        let mut origins = Vec::from_iter(self.rows.iter().map(|row| row.origin));
        origins.retain(|&origin| test(origin));
        origins.dedup();
        origins
    }

    /// Whether somebody asked for it, and so could lift it.
    pub fn is_stated(&self, origin: Origin) -> bool {
        let rule = self.rule_of(origin);
        rule.map_or(origin == Origin::WhatIf, Constraint::is_stated)
    }

    pub fn rule_of(&self, origin: Origin) -> Option<&'a Constraint> {
        Some(&self.problem.constraints[origin.rule()?])
    }

    pub fn is_budget(&self, origin: Origin) -> bool {
        self.rule_of(origin).is_some_and(Constraint::is_budget)
    }

    /// Whether a portfolio is feasible. Each rule is checked as it was stated, not as its rows.
    pub fn admits(&self, portfolio: &Portfolio) -> bool {
        let plan = self.problem.plan(portfolio);
        self.rows.iter().all(|row| match self.rule_of(row.origin) {
            Some(rule) => match rule.resource() {
                Some(resource) => plan.holds(resource, row.bound, row.caution, self.alpha),
                None => plan.keeps(rule, self.alpha),
            },
            None => row.origin != Origin::WhatIf || row.allows(row.sum(plan)),
        })
    }

    /// For each objective, the gain of each term.
    pub fn objectives(&self) -> Vec<&[Grey]> {
        match &self.objective {
            Some(gains) => vec![gains],
            None => Vec::from_iter(self.problem.objectives.iter().map(|own| &own.gains[..])),
        }
    }

    /// Since a project is funded in one way at most, counting its ways counts the project.
    pub fn triggers(&self) -> Vec<Trigger> {
        let mut triggers = Vec::new();
        for combination in &self.problem.combinations {
            let choices = combination.members.iter();
            let members = Vec::from_iter(choices.flat_map(|&own| self.problem.ways.of(own)));
            // A range that is open above stays so, which takes fewer rows to state.
            let is_open = *combination.funded.end() == combination.members.len();
            let most = if is_open {
                members.len()
            } else {
                *combination.funded.end()
            };
            triggers.push(Trigger {
                members,
                funded: *combination.funded.start()..=most,
            });
        }
        triggers
    }

    pub fn model(&self) -> Model {
        debug_assert!(self.wanted().is_none(), "a chance is no linear row");
        let inequalities = self.rows.iter().map(|row| {
            let coefficients = row.coefficients().collect();
            Inequality::in_lowest_terms(coefficients, row.upper_limit())
        });
        let problem = self.problem;
        let ways = problem.all_projects().map(|own| problem.ways.of(own));
        let several = ways.filter(|own| own.len() > 1).map(Vec::from_iter);
        Model::assemble(
            &problem.cost,
            &self.objectives(),
            inequalities,
            self.triggers(),
            several.collect(),
        )
    }

    /// The work of making its model, which no search counts.
    pub fn set_up_work(&self) -> u64 {
        /// Each variable and each row has 128-bit numbers to divide.
        const WORK_PER_ITEM: usize = 32;
        (WORK_PER_ITEM * (self.problem.size() + self.rows.len())) as u64
    }
}
