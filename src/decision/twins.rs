//! Projects that can take each other's place. A front keeps one portfolio for each point, so by
//! itself it would call one twin a safe yes and the other a safe no.

use indexmap::IndexMap;

use super::Front;
use crate::grey::Grey;
use crate::problem::Problem;
use crate::rank::pool::midpoints;

/// How many sets of twins are looked at, and how many swaps are tried in each.
const MOST_TWIN_TRIALS: usize = 50;

/// All that the problem says about a project.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Description {
    gains: Vec<Grey>,
    /// By the position of the rule. The first is the budget, so this holds the cost.
    uses: Vec<(usize, Grey)>,
    interactions: Vec<usize>,
}

/// The sets of projects that differ in nothing but their names.
pub fn identical(problem: &Problem) -> Vec<Vec<usize>> {
    let mut descriptions = vec![Description::default(); problem.size()];
    for objective in &problem.objectives {
        for (description, &gain) in descriptions.iter_mut().zip(&objective.gains) {
            description.gains.push(gain);
        }
    }
    for (position, rule) in problem.constraints.iter().enumerate() {
        for &(term, amount) in rule.terms.iter().filter(|(term, _)| *term < problem.size()) {
            descriptions[term].uses.push((position, amount));
        }
    }
    for (position, trigger) in problem.triggers.iter().enumerate() {
        for &project in &trigger.members {
            descriptions[project].interactions.push(position);
        }
    }
    let mut sets: IndexMap<Description, Vec<usize>> = IndexMap::new();
    for (project, description) in descriptions.into_iter().enumerate() {
        sets.entry(description).or_default().push(project);
    }
    sets.into_values().filter(|twins| twins.len() > 1).collect()
}

/// The sets of projects with the same benefits, where one can replace another on the front.
pub fn interchangeable(problem: &Problem, front: &Front) -> Vec<Vec<usize>> {
    let mut by_midpoints: IndexMap<Vec<i128>, Vec<usize>> = IndexMap::new();
    for project in 0..problem.size() {
        let objectives = problem.objectives.iter();
        let midpoints = objectives.map(|objective| objective.gains[project].twice_midpoint());
        by_midpoints
            .entry(midpoints.collect())
            .or_default()
            .push(project);
    }
    let sets = by_midpoints.into_values().filter(|twins| twins.len() > 1);
    sets.take(MOST_TWIN_TRIALS)
        .filter(|twins| can_swap(problem, front, twins))
        .collect()
}

/// Whether some portfolio of the front stays feasible, and as good, with one twin for another.
fn can_swap(problem: &Problem, front: &Front, twins: &[usize]) -> bool {
    let mut trials = 0;
    for member in front.evaluations() {
        let (funded, unfunded): (Vec<usize>, Vec<usize>) =
            twins.iter().partition(|&&twin| member.portfolio.has(twin));
        for &leaving in &funded {
            for &entering in &unfunded {
                let mut swapped = member.portfolio.clone();
                swapped.flip(leaving);
                swapped.flip(entering);
                if problem.is_feasible(&swapped, front.alpha())
                    && midpoints(problem, [&problem.evaluate(swapped)])
                        == midpoints(problem, [member])
                {
                    return true;
                }
                trials += 1;
                if trials == MOST_TWIN_TRIALS {
                    return false;
                }
            }
        }
    }
    false
}
