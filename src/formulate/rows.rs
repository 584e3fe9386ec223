//! The rows of each kind of rule.
//!
//! Eq. 29 asks that the cost be at most the budget with support α: `P(C ≤ B) ≥ α`. By the
//! definition of possibility (Eq. 2) that is the plain inequality
//!
//! ```text
//! (1 − α)·C.lo + α·C.hi  ≤  α·B.lo + (1 − α)·B.hi
//! ```
//!
//! whose left side adds up over projects. Take costs `[2, 6]` and `[4, 8]`, a budget `[9, 13]` and
//! α = 0.75: it reads `5·x₁ + 7·x₂ ≤ 10`. Each limit on a class or a region (Eq. 30, which repeats
//! Eq. 24) becomes an inequality in the same way, at its own support where it states one.

use std::sync::Arc;

use crate::grey::{Alpha, Amount, Grey};
use crate::problem::{Caution, Choice, Kind, Plan, Problem, Resource, Side};

/// Why a row is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// The problem's constraint at this position.
    Rule(usize),
    /// It follows from this interaction, and only tightens the relaxation.
    Interaction(usize),
    WhatIf,
}

impl Origin {
    pub fn rule(self) -> Option<usize> {
        match self {
            Self::Rule(position) => Some(position),
            _ => None,
        }
    }
}

/// A grey sum over terms, bounded on one side.
#[derive(Clone, Debug)]
pub struct Row {
    pub origin: Origin,
    pub terms: Arc<[(usize, Grey)]>,
    pub side: Side,
    pub bound: Grey,
    /// Where a chance is wanted, the row is no linear one. `chance` puts such rows in its place.
    pub caution: Caution,
    alpha: Alpha,
}

impl Row {
    /// The what-if `Σ coefficient · term ≥ least`, in whole numbers.
    pub fn at_least(terms: impl IntoIterator<Item = (usize, i128)>, least: i128) -> Self {
        let plain = |units: i128| Grey::plain(Amount::from_units(units));
        let terms = terms.into_iter().map(|(term, units)| (term, plain(units)));
        Self {
            origin: Origin::WhatIf,
            terms: terms.collect(),
            side: Side::AtLeast,
            bound: plain(least),
            caution: Caution::Shared,
            alpha: Alpha::ONE,
        }
    }

    pub(super) fn sum(&self, plan: Plan) -> Grey {
        let active = Vec::from_iter(plan.terms());
        let terms = self.terms.iter();
        let counted = terms.filter(|(term, _)| active.binary_search(term).is_ok());
        counted.map(|&(_, amount)| amount).sum()
    }

    pub(super) fn allows(&self, sum: Grey) -> bool {
        self.side.allows(sum, self.bound, self.alpha)
    }

    /// The left side of its plain form, `Σ coefficient · term ≤ upper limit`, in blended units.
    pub fn coefficients(&self) -> impl Iterator<Item = (usize, i128)> {
        let terms = self.terms.iter();
        terms.map(|&(term, amount)| (term, self.side.upright(amount).as_demand(self.alpha)))
    }

    pub fn upper_limit(&self) -> i128 {
        self.side.upright(self.bound).as_supply(self.alpha)
    }
}

/// In the order of the problem's constraints.
pub fn all(problem: &Problem, alpha: Alpha) -> Vec<Row> {
    let mut writer = Writer {
        problem,
        alpha,
        origin: Origin::WhatIf,
        rows: Vec::new(),
    };
    for (position, rule) in problem.constraints.iter().enumerate() {
        writer.origin = Origin::Rule(position);
        writer.rule(&rule.kind);
    }
    for interaction in 0..problem.combinations.len() {
        writer.origin = Origin::Interaction(interaction);
        writer.tighten(interaction);
    }
    writer.rows
}

struct Writer<'a> {
    problem: &'a Problem,
    alpha: Alpha,
    /// Of the rows that are being written.
    origin: Origin,
    rows: Vec<Row>,
}

impl<'a> Writer<'a> {
    fn rule(&mut self, kind: &Kind) {
        match kind {
            Kind::Resource(resource) => self.resource(resource),
            Kind::Funded(choice) => self.push(self.each(1, &[*choice]), Side::AtLeast, 1),
            // A row about one variable fixes it, and so leaves the search.
            Kind::NotFunded(choice) => {
                for way in self.problem.ways.of(*choice) {
                    self.push([(way, 1)], Side::AtMost, 0);
                }
            }
            Kind::AtMostOne(choices) => self.push(self.each(1, choices), Side::AtMost, 1),
            Kind::NeedsAll { dependant, needs } => self.needs(*dependant, needs.len(), needs),
            Kind::NeedsAny { dependant, needs } => self.needs(*dependant, 1, needs),
            Kind::Forbidden(interaction) => {
                self.push([(self.problem.size() + interaction, 1)], Side::AtMost, 0);
            }
            Kind::OneWay(project) => {
                self.push(self.each(1, &[Choice::Project(*project)]), Side::AtMost, 1);
            }
        }
    }

    fn resource(&mut self, resource: &Resource) {
        let estimates = self.problem.estimates_of(resource).into_iter();
        let terms = estimates.map(|(term, own)| (term, own.bounds)).collect();
        self.rows.push(Row {
            origin: self.origin,
            terms,
            side: resource.side,
            bound: resource.bound,
            caution: resource.caution,
            alpha: resource.caution.alpha(self.alpha),
        });
    }

    /// `count · dependant ≤ Σ needs`.
    fn needs(&mut self, dependant: Choice, count: usize, needs: &[Choice]) {
        let terms = [self.each(count as i64, &[dependant]), self.each(-1, needs)];
        self.push(terms.concat(), Side::AtMost, 0);
    }

    /// An interaction of all its members needs each. A solver sees that by itself, unless some
    /// member has several ways.
    fn tighten(&mut self, interaction: usize) {
        let combination = &self.problem.combinations[interaction];
        let members = &combination.members;
        let has_several = |&member: &Choice| self.problem.ways.of(member).len() > 1;
        if *combination.funded.start() == members.len() && members.iter().any(has_several) {
            for &member in members {
                let mut terms = self.each(-1, &[member]);
                terms.push((self.problem.size() + interaction, 1));
                self.push(terms, Side::AtMost, 0);
            }
        }
    }

    /// Each way of each choice, with one coefficient.
    fn each(&self, coefficient: i64, choices: &[Choice]) -> Vec<(usize, i64)> {
        let ways = choices.iter().flat_map(|&own| self.problem.ways.of(own));
        ways.map(|way| (way, coefficient)).collect()
    }

    fn push(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, side: Side, bound: i64) {
        let terms = terms.into_iter().map(|(term, each)| (term, whole(each)));
        self.rows.push(Row {
            origin: self.origin,
            terms: terms.collect(),
            side,
            bound: whole(bound),
            caution: Caution::Shared,
            alpha: self.alpha,
        });
    }
}

fn whole(number: i64) -> Grey {
    Grey::plain(number.into())
}
