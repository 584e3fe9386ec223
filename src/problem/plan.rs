//! What a portfolio funds and how, and whether that keeps the rules as they were stated.
//!
//! Nothing here reads a row that a solver saw, so a fault in making those cannot hide.

use super::{Choice, Combination, Constraint, Kind, Measure, Portfolio, Problem, Resource, Way};
use crate::grey::{Alpha, Amount, Estimate, Grey};

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    problem: &'a Problem,
    portfolio: &'a Portfolio,
}

impl Problem {
    pub(crate) fn plan<'a>(&'a self, portfolio: &'a Portfolio) -> Plan<'a> {
        Plan {
            problem: self,
            portfolio,
        }
    }

    pub(crate) fn is_feasible(&self, portfolio: &Portfolio, alpha: Alpha) -> bool {
        self.plan(portfolio).broken_rules(alpha).next().is_none()
    }
}

impl<'a> Plan<'a> {
    /// In the order of the table.
    pub fn ways(self) -> Vec<Way> {
        let funded = self.portfolio.funded();
        let mut ways = Vec::from_iter(funded.map(|way| self.problem.ways[way]));
        ways.sort_by_key(|way| way.row);
        ways
    }

    /// The position of the way in which `choice` is funded, if it is.
    pub fn way_of(self, choice: Choice) -> Option<usize> {
        let mut ways = self.problem.ways.of(choice);
        ways.find(|&way| self.portfolio.has(way))
    }

    pub fn funds(self, choice: Choice) -> bool {
        self.way_of(choice).is_some()
    }

    fn count_funded(self, choices: &[Choice]) -> usize {
        choices.iter().filter(|&&choice| self.funds(choice)).count()
    }

    pub fn applies(self, combination: &Combination) -> bool {
        let funded = self.count_funded(&combination.members);
        combination.funded.contains(&funded)
    }

    /// The funded ways, and then the interactions that apply.
    pub fn terms(self) -> impl Iterator<Item = usize> + Clone {
        let interactions = self.problem.combinations.iter().zip(self.problem.size()..);
        let applying = interactions.filter(move |(combination, _)| self.applies(combination));
        (self.portfolio.funded()).chain(applying.map(|(_, term)| term))
    }

    /// The sum that a resource bounds.
    pub fn usage(self, resource: &Resource) -> Grey {
        match &resource.measure {
            Measure::Cost => self.terms().map(|term| self.problem.cost[term]).sum(),
            Measure::Column { column, rows } => {
                let column = &self.problem.projects.amounts[*column];
                self.ways_in(rows).map(|way| way.amount(column)).sum()
            }
            Measure::Count { rows } => Grey::plain(Amount::from(self.ways_in(rows).count() as i64)),
        }
    }

    fn ways_in(self, rows: &[usize]) -> impl Iterator<Item = &'a Way> {
        let ways = &self.problem.ways;
        let of_rows = rows.iter().flat_map(|&row| ways.of_row(row));
        of_rows
            .filter(move |&way| self.portfolio.has(way))
            .map(|way| &ways[way])
    }

    pub fn keeps(self, rule: &Constraint, alpha: Alpha) -> bool {
        match &rule.kind {
            Kind::Resource(own) => self.holds(own, own.bound, own.caution, alpha),
            Kind::Funded(choice) => self.funds(*choice),
            Kind::NotFunded(choice) => !self.funds(*choice),
            Kind::AtMostOne(choices) => self.count_funded(choices) <= 1,
            Kind::NeedsAll { dependant, needs } => {
                !self.funds(*dependant) || self.count_funded(needs) == needs.len()
            }
            Kind::NeedsAny { dependant, needs } => {
                !self.funds(*dependant) || self.count_funded(needs) > 0
            }
            Kind::Forbidden(interaction) => !self.applies(&self.problem.combinations[*interaction]),
            Kind::OneWay(project) => {
                let ways = self.problem.ways.of(Choice::Project(*project));
                ways.filter(|&way| self.portfolio.has(way)).count() <= 1
            }
        }
    }

    pub fn broken_rules(self, alpha: Alpha) -> impl Iterator<Item = &'a Constraint> {
        let rules = self.problem.constraints.iter();
        rules.filter(move |rule| !self.keeps(rule, alpha))
    }

    /// The portfolios that reverse its yes or no on `choice`, and change no other project.
    pub fn reversals(self, choice: Choice) -> impl Iterator<Item = Portfolio> {
        let project = Choice::Project(self.problem.roster.project_of(choice));
        let mut without = self.portfolio.clone();
        if let Some(way) = self.way_of(project) {
            without.flip(way);
        }
        let dropped = self.funds(choice).then(|| without.clone());
        let ways = if self.funds(choice) {
            0..0
        } else {
            self.problem.ways.of(choice)
        };
        dropped.into_iter().chain(ways.map(move |way| {
            let mut with_it = without.clone();
            with_it.flip(way);
            with_it
        }))
    }

    /// What [`Self::usage`] adds up, one by one.
    pub fn estimates(self, resource: &Resource) -> Vec<Estimate> {
        match &resource.measure {
            Measure::Cost => self.cost_estimates(),
            Measure::Column { column, rows } => {
                let column = self.problem.projects.estimates(*column);
                let estimate = |way: &Way| way.estimate(&column);
                self.ways_in(rows).map(estimate).collect()
            }
            Measure::Count { rows } => {
                vec![Grey::plain(Amount::ONE).into(); self.ways_in(rows).count()]
            }
        }
    }

    /// In the order of [`Self::terms`].
    pub fn cost_estimates(self) -> Vec<Estimate> {
        self.terms().map(self.problem.cost_estimates()).collect()
    }

    /// In the order of [`Self::terms`], and in the objective's own direction.
    pub fn objective_estimates(self, objective: usize) -> Vec<Estimate> {
        let estimate = self.problem.objective_estimates(objective);
        self.terms().map(estimate).collect()
    }
}
