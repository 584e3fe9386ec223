//! The checked problem, in exact grey arithmetic: projects with their ways, resources and rules.
//!
//! Every sum runs over *terms*: the ways, and after them the interactions. A way's term is active
//! when it is funded; an interaction's when the count of its funded projects is in range. This
//! module evaluates the slow, obvious way. `formulate` makes the fast form that solvers search.

mod caution;
mod constraint;
mod definition;
mod ids;
mod labels;
mod notes;
mod plan;
pub(crate) mod portfolio;
mod precision;
mod resolve;
mod roster;
#[cfg(test)]
pub(crate) mod sample;
mod share;
mod stored;
mod tags;
mod valuation;
mod ways;

use std::ops::Range;

pub(crate) use constraint::{
    Caution, Combination, Constraint, Kind, Measure, Resource, Side, Wanted,
};
pub use definition::Sense;
pub(crate) use definition::{Interaction, Label, Limit, OneOrMore, Projects, Rules};
pub(crate) use ids::join_ids;
pub(crate) use labels::{AS_OPTION, AS_PROJECT, Labels, ambiguous, either, split_either};
pub use notes::Notes;
pub(crate) use plan::Plan;
pub(crate) use portfolio::Portfolio;
pub(crate) use precision::{
    LANE_TOTAL, SCALED_TOTAL, common_divisor, fit_objective, objective_unit,
};
pub(crate) use roster::{Choice, Roster};
pub(crate) use share::{Partial, Share};
pub(crate) use tags::tag;
pub use valuation::Scale;
pub(crate) use valuation::Valuation;
pub(crate) use ways::{Way, Ways};

use crate::grey::{Amount, Estimate, Grey};
use crate::pareto::Points;

/// Projects, objectives, a budget and rules, checked and ready to solve.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) projects: Projects,
    pub(crate) rules: Rules,
    pub(crate) roster: Roster,
    pub(crate) ways: Ways,
    /// The cost of each term.
    pub(crate) cost: Vec<Grey>,
    pub(crate) objectives: Vec<Objective>,
    /// The budget, the limits and the other rules. Stored answers name them by their positions.
    pub(crate) constraints: Vec<Constraint>,
    /// One for each interaction.
    pub(crate) combinations: Vec<Combination>,
    /// How it was read. They are no part of its identity, so they are stored beside it.
    pub(crate) notes: Notes,
    /// The user's own portfolio. It too is stored beside the problem.
    pub(crate) proposal: Option<Portfolio>,
}

#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub name: String,
    pub sense: Sense,
    /// The value of each term, negated where the objective is minimised. Each is moved so that its
    /// midpoint is its mean: value and dominance go by these.
    pub gains: Vec<Grey>,
    /// Where any was moved: the gains between their stated bounds.
    unmoved: Option<Vec<Grey>>,
}

impl Objective {
    /// The gains between their stated bounds. Every interval that users see is a sum of these.
    pub fn stated_gains(&self) -> &[Grey] {
        self.unmoved.as_deref().unwrap_or(&self.gains)
    }
}

/// A portfolio with its true sums.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Evaluation {
    pub portfolio: Portfolio,
    pub cost: Grey,
    /// Sums of [`Objective::gains`]. Users see [`Problem::objective_values`].
    pub gains: Vec<Grey>,
}

impl Problem {
    /// The ids of the table's rows, in order. Each option of a project has its own.
    pub fn project_ids(&self) -> &[String] {
        &self.projects.ids
    }

    /// The names of the objectives, in order.
    pub fn objective_names(&self) -> Vec<&str> {
        self.objectives
            .iter()
            .map(|objective| objective.name.as_str())
            .collect()
    }

    /// The money available.
    pub fn budget(&self) -> Grey {
        self.rules.budget
    }

    /// The number of ways, which is the length of a portfolio.
    pub(crate) fn size(&self) -> usize {
        self.ways.len()
    }

    pub(crate) fn project_count(&self) -> usize {
        self.roster.projects().len()
    }

    /// Whether a project is more than a row that is funded whole or not at all.
    pub(crate) fn has_ways(&self) -> bool {
        self.rules.options.is_some() || self.ways.are_several()
    }

    pub(crate) fn all_projects(&self) -> impl Iterator<Item = Choice> + use<> {
        (0..self.project_count()).map(Choice::Project)
    }

    /// All terms, in sets of which at most one is active: each project's ways, and each interaction.
    pub(crate) fn exclusive_terms(&self) -> impl Iterator<Item = Range<usize>> {
        let of_projects = self.all_projects().map(|project| self.ways.of(project));
        of_projects.chain((self.size()..self.cost.len()).map(|term| term..term + 1))
    }

    /// What no portfolio can cost more than, with every cost at its highest.
    pub(crate) fn highest_cost(&self) -> Amount {
        let dearest = |terms: Range<usize>| {
            let costs = self.cost[terms].iter().map(|cost| cost.hi());
            costs.fold(Amount::ZERO, Amount::max)
        };
        let each = self.exclusive_terms().map(dearest);
        each.fold(Amount::ZERO, |sum, cost| sum + cost)
    }

    /// The number of rules and interactions. Those that only fix a project do not count.
    pub(crate) fn rule_count(&self) -> usize {
        let fixings = self.rules.include.len() + self.rules.exclude.len();
        self.constraints.len().saturating_sub(fixings) + self.combinations.len()
    }

    /// The budget and each side of each limit, with their positions among the constraints.
    pub(crate) fn resources(&self) -> impl Iterator<Item = (usize, &Resource)> {
        let rules = self.constraints.iter().enumerate();
        rules.filter_map(|(position, rule)| Some((position, rule.resource()?)))
    }

    pub(crate) fn labels(&self) -> Labels<'_> {
        Labels::new(&self.projects, &self.roster)
    }

    pub(crate) fn id(&self, choice: Choice) -> &str {
        self.roster.id(&self.projects, choice)
    }

    pub(crate) fn name(&self, choice: Choice) -> Option<&str> {
        self.roster.name(&self.projects, choice)
    }

    /// A project or an option as people know it: by its name where it has one.
    pub(crate) fn title(&self, choice: Choice) -> &str {
        let name = self.name(choice).filter(|name| !name.is_empty());
        name.unwrap_or_else(|| self.id(choice))
    }

    /// What each project costs in full, by its dearest option.
    pub(crate) fn full_costs(&self) -> Vec<Grey> {
        (self.roster).full_costs(&self.projects.amounts[&self.rules.cost])
    }

    /// The cost of each term, with its shape.
    pub(crate) fn cost_estimates(&self) -> impl Fn(usize) -> Estimate {
        self.term_estimates(&self.rules.cost, |term| self.cost[term])
    }

    /// What each term gives of an objective, in its own direction and with its shape.
    pub(crate) fn objective_estimates(&self, objective: usize) -> impl Fn(usize) -> Estimate {
        let own = &self.objectives[objective];
        self.term_estimates(&own.name, |term| own.sense.gain(own.stated_gains()[term]))
    }

    /// What an interaction adds is uniform.
    fn term_estimates(
        &self,
        name: &str,
        of_interaction: impl Fn(usize) -> Grey,
    ) -> impl Fn(usize) -> Estimate {
        let position = self.projects.position(name).expect("it was resolved");
        let column = self.projects.estimates(position);
        let is_count = self.projects.is_count(name);
        move |term| match self.ways.get(term) {
            Some(way) if is_count => column(way.row),
            Some(way) => way.estimate(&column),
            None => of_interaction(term).into(),
        }
    }

    /// Whether some limit is a share of the budget.
    pub(crate) fn has_shares_of_budget(&self) -> bool {
        (self.resources()).any(|(_, resource)| resource.share_of_budget.is_some())
    }

    pub(crate) fn evaluate(&self, portfolio: Portfolio) -> Evaluation {
        let terms: Vec<usize> = self.plan(&portfolio).terms().collect();
        let sum = |column: &[Grey]| terms.iter().map(|&term| column[term]).sum();
        let gains = self
            .objectives
            .iter()
            .map(|objective| sum(&objective.gains))
            .collect();
        Evaluation {
            cost: sum(&self.cost),
            gains,
            portfolio,
        }
    }

    pub(crate) fn gains_of<'a>(
        &self,
        portfolios: impl IntoIterator<Item = &'a Evaluation>,
    ) -> Points<Grey> {
        Points::from_rows(
            self.objectives.len(),
            portfolios
                .into_iter()
                .map(|evaluation| evaluation.gains.iter().copied()),
        )
    }

    /// The objectives in their own direction and between their stated bounds, as users read them.
    pub(crate) fn objective_values(&self, evaluation: &Evaluation) -> Vec<Grey> {
        let terms = self.plan(&evaluation.portfolio).terms();
        let value = |(objective, &gain): (&Objective, &Grey)| {
            objective.sense.gain(match &objective.unmoved {
                Some(stated) => terms.clone().map(|term| stated[term]).sum(),
                None => gain,
            })
        };
        let objectives = self.objectives.iter().zip(&evaluation.gains);
        objectives.map(value).collect()
    }

    /// The mean of each objective, in its own direction.
    pub(crate) fn objective_means(&self, evaluation: &Evaluation) -> Vec<f64> {
        let mean = |(objective, &gain): (&Objective, &Grey)| objective.sense.gain(gain).midpoint();
        let objectives = self.objectives.iter().zip(&evaluation.gains);
        objectives.map(mean).collect()
    }

    /// Whether the mean of some objective is not its midpoint.
    pub(crate) fn has_skewed_objectives(&self) -> bool {
        self.objectives.iter().any(|own| own.unmoved.is_some())
    }
}
