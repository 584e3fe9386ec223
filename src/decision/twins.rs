//! Projects that can take each other's place. A front keeps one portfolio for each point, so by
//! itself it would call one twin a safe yes and the other a safe no.

use std::hash::Hash;

use indexmap::IndexMap;

use super::Front;
use crate::formulate::Formulation;
use crate::grey::{Alpha, Grey, Shape};
use crate::problem::{Choice, Problem};
use crate::rank::pool::midpoints;

/// How many sets of twins are looked at, and how many swaps are tried in each.
const MOST_TWIN_TRIALS: usize = 50;

/// All that the problem says about a way.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Description {
    gains: Vec<Grey>,
    /// By the position of the row. One is the budget, so this holds the cost.
    uses: Vec<(usize, Grey)>,
    /// Equal ranges can have unequal chances.
    shapes: Vec<Shape>,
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
    for shapes in problem.projects.shapes.values() {
        for (way, description) in descriptions.iter_mut().enumerate() {
            description.shapes.push(shapes[problem.ways[way].row]);
        }
    }
    let formulation = Formulation::new(problem, Alpha::ONE);
    let rows = formulation.rows.iter().enumerate();
    for (position, row) in rows.filter(|(_, row)| formulation.is_stated(row.origin)) {
        for &(term, amount) in row.terms.iter().filter(|(term, _)| *term < problem.size()) {
            descriptions[term].uses.push((position, amount));
        }
    }
    for (position, trigger) in formulation.triggers().iter().enumerate() {
        for &way in &trigger.members {
            descriptions[way].interactions.push(position);
        }
    }
    alike(problem, &descriptions).collect()
}

/// The sets of projects with the same benefits, where one can replace another on the front.
pub fn interchangeable(problem: &Problem, front: &Front) -> Vec<Vec<usize>> {
    let midpoints_of = |way: usize| {
        let objectives = problem.objectives.iter();
        Vec::from_iter(objectives.map(|objective| objective.gains[way].twice_midpoint()))
    };
    let midpoints = Vec::from_iter((0..problem.size()).map(midpoints_of));
    let sets = alike(problem, &midpoints).take(MOST_TWIN_TRIALS);
    sets.filter(|twins| can_swap(problem, front, twins))
        .collect()
}

/// The sets of two or more projects whose ways agree, one by one.
fn alike<T: Eq + Hash>(problem: &Problem, of_ways: &[T]) -> impl Iterator<Item = Vec<usize>> {
    let mut sets: IndexMap<&[T], Vec<usize>> = IndexMap::new();
    for project in 0..problem.project_count() {
        let ways = &of_ways[problem.ways.of(Choice::Project(project))];
        sets.entry(ways).or_default().push(project);
    }
    sets.into_values().filter(|twins| twins.len() > 1)
}

/// Whether some portfolio of the front stays feasible, and as good, with one twin for another.
fn can_swap(problem: &Problem, front: &Front, twins: &[usize]) -> bool {
    let first_way = |twin: usize| problem.ways.of(Choice::Project(twin)).start;
    let mut trials = 0;
    for member in front.evaluations() {
        let way_of = |twin: usize| {
            problem
                .plan(&member.portfolio)
                .way_of(Choice::Project(twin))
        };
        let unfunded = Vec::from_iter(twins.iter().filter(|&&twin| way_of(twin).is_none()));
        for (leaving, way) in twins.iter().filter_map(|&twin| Some((twin, way_of(twin)?))) {
            for &&entering in &unfunded {
                let mut swapped = member.portfolio.clone();
                swapped.flip(way);
                swapped.flip(first_way(entering) + way - first_way(leaving));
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
