//! Which projects are the closest calls: those whose value is near what their cost would buy at
//! the margin.

use super::Inquiry;
use crate::problem::Choice;

/// A cost and a value: of a way, or of moving up from one way to another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Offer {
    cost: f64,
    value: f64,
}

impl Offer {
    fn value_for_money(&self) -> f64 {
        self.value / self.cost
    }
}

pub fn closest_calls_first(inquiry: &Inquiry) -> Vec<Choice> {
    let problem = &inquiry.basis.problem;
    let alpha = inquiry.front.alpha();
    let offer = |way: usize| Offer {
        cost: problem.cost[way].as_demand(alpha) as f64,
        value: inquiry.sum.gains()[way] as f64,
    };
    let offers = Vec::from_iter((0..problem.size()).map(offer));
    let offers_of = |project: Choice| &offers[problem.ways.of(project)];

    let upgrades = problem
        .all_projects()
        .flat_map(|own| upgrades(offers_of(own)));
    let money = inquiry.recommended().cost.as_demand(alpha) as f64;
    let marginal = marginal_value_for_money(upgrades.collect(), money);
    let distance = |project: Choice| {
        // A way that neither costs nor gives anything is no call at all.
        let calls = offers_of(project)
            .iter()
            .filter(|&&own| own != Offer::default());
        let surpluses = calls.map(|offer| offer.value - marginal * offer.cost);
        surpluses.reduce(f64::max).map_or(f64::INFINITY, f64::abs)
    };
    let mut projects = Vec::from_iter(problem.all_projects().map(|own| (distance(own), own)));
    projects.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    projects.into_iter().map(|(_, project)| project).collect()
}

/// The steps from funding nothing along the upper convex hull of a project's ways.
fn upgrades(ways: &[Offer]) -> impl Iterator<Item = Offer> {
    let mut reached = Offer::default();
    std::iter::from_fn(move || {
        let from = reached;
        let step_to = |way: &Offer| Offer {
            cost: way.cost - from.cost,
            value: way.value - from.value,
        };
        let dearer = ways.iter().filter(|way| way.cost > from.cost);
        let slope = |way: &Offer| step_to(way).value_for_money();
        reached = *dearer.max_by(|a, b| slope(a).total_cmp(&slope(b)))?;
        Some(step_to(&reached))
    })
}

/// The margin is where funding by falling value for money would have spent `money`.
fn marginal_value_for_money(mut upgrades: Vec<Offer>, mut money: f64) -> f64 {
    upgrades.sort_by(|a, b| b.value_for_money().total_cmp(&a.value_for_money()));
    for upgrade in upgrades {
        money -= upgrade.cost;
        if money < 0.0 {
            return upgrade.value_for_money().max(0.0);
        }
    }
    0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn upgrades_pass_over_the_ways_below_the_hull() {
        let offer = |(cost, value)| Offer { cost, value };
        let ways = [(2.0, 10.0), (3.0, 10.5), (6.0, 18.0), (1.0, 1.0)].map(offer);
        let expected = [(2.0, 10.0), (4.0, 8.0)].map(offer);
        assert_eq!(Vec::from_iter(upgrades(&ways)), expected);
    }
}
