//! Which resources are uncertain, and how surely a plan keeps them.

use super::{Caution, Kind, Measure, Plan, Problem, Resource, Wanted};
use crate::grey::{Alpha, Estimate, Grey};
use crate::risk::chance_within;

impl Problem {
    /// Whether its bound, or any amount that it may add up, is a range.
    pub(crate) fn is_uncertain(&self, resource: &Resource) -> bool {
        let sums_intervals = match &resource.measure {
            Measure::Cost => self.cost.iter().any(|cost| !cost.is_plain()),
            Measure::Column { column, rows } => {
                let column = &self.projects.amounts[*column];
                rows.iter().any(|&row| !column[row].is_plain())
            }
            Measure::Count { .. } => false,
        };
        sums_intervals || !resource.bound.is_plain()
    }

    /// Whether the problem's α, or a wanted chance, applies to it.
    pub(crate) fn shares_caution(&self, resource: &Resource) -> bool {
        !matches!(resource.caution, Caution::Own(_)) && self.is_uncertain(resource)
    }

    /// Whether more or less caution can change what is feasible.
    pub(crate) fn has_margin(&self) -> bool {
        self.resources().any(|(_, own)| self.shares_caution(own))
    }

    /// The same problem, where the budget and each limit without an α of its own need this chance.
    pub(crate) fn at_chance(&self, wanted: Wanted) -> Self {
        let mut posed = self.clone();
        for rule in &mut posed.constraints {
            if let Kind::Resource(resource) = &mut rule.kind
                && self.shares_caution(resource)
            {
                resource.caution = Caution::Chance(wanted);
            }
        }
        posed
    }

    /// Each term that a resource may add up, with its estimate.
    pub(crate) fn estimates_of(&self, resource: &Resource) -> Vec<(usize, Estimate)> {
        let ways_of = |&row: &usize| self.ways.of_row(row);
        match &resource.measure {
            Measure::Cost => (0..)
                .zip((0..self.cost.len()).map(self.cost_estimates()))
                .collect(),
            Measure::Column { column, rows } => {
                let column = self.projects.estimates(*column);
                let term = |way: usize| (way, self.ways[way].estimate(&column));
                rows.iter().flat_map(ways_of).map(term).collect()
            }
            Measure::Count { rows } => {
                let term = |way| (way, Grey::plain(1.into()).into());
                rows.iter().flat_map(ways_of).map(term).collect()
            }
        }
    }
}

impl Plan<'_> {
    /// The chance that a resource keeps `bound`.
    pub fn chance(self, resource: &Resource, bound: Grey, correlation: f64) -> f64 {
        let side = resource.side;
        let amounts = Vec::from_iter(
            self.estimates(resource)
                .into_iter()
                .map(|own| side.upright(own)),
        );
        chance_within(&amounts, side.upright(bound), correlation)
    }

    /// A what-if may put another bound and another caution in place of the resource's own.
    pub fn holds(self, resource: &Resource, bound: Grey, caution: Caution, alpha: Alpha) -> bool {
        match caution {
            Caution::Chance(wanted) => {
                wanted.is_met_by(self.chance(resource, bound, wanted.correlation))
            }
            _ => (resource.side).allows(self.usage(resource), bound, caution.alpha(alpha)),
        }
    }
}
