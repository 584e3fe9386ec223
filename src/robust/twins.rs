//! Projects that can stand in for each other, and *idle* ones, which change nothing.
//!
//! Exchanging twins, or funding an idle project, turns a member of the robust set into another. So
//! only *canonical* portfolios are searched: they fund the first of each class of twins, and no
//! idle project. Two of those share all that they can, so no dominance is lost.
//!
//! Where projects have several ways, it is those that are twins. Each project has a row of its own
//! then, so only ways of one project can be.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::grey::Grey;
use crate::model::Model;
use crate::problem::{Portfolio, Problem};

#[derive(Default)]
pub struct Twins {
    /// Each has two or more projects, in order.
    classes: Vec<Vec<usize>>,
    idle: Vec<usize>,
}

/// All that the search sees of a project.
#[derive(PartialEq, Eq, Hash)]
struct Profile<'a> {
    gains: Vec<Grey>,
    entries: Vec<(usize, i64)>,
    interactions: &'a [usize],
}

impl Twins {
    pub fn new(problem: &Problem, model: &Model) -> Self {
        let mut twins = Self::default();
        if !model.rows_are_exact() {
            return twins;
        }
        let mut classes: IndexMap<Profile, Vec<usize>> = IndexMap::new();
        for project in model.free.funded() {
            let profile = Profile::of(project, problem, model);
            // A share lies nearer to the other shares of its row than its twin would.
            let is_divisible = problem.ways.of_row(problem.ways[project].row).len() > 1;
            if is_divisible && !profile.gains.iter().all(|gain| gain.is_plain()) {
                continue;
            }
            if profile.is_idle() {
                twins.idle.push(project);
            } else {
                classes.entry(profile).or_default().push(project);
            }
        }
        twins.classes = classes.into_values().filter(|own| own.len() > 1).collect();
        twins
    }

    /// How many projects are twins or idle.
    pub fn projects(&self) -> usize {
        self.idle.len() + self.classes.iter().map(Vec::len).sum::<usize>()
    }

    pub fn is_idle(&self, project: usize) -> bool {
        self.idle.binary_search(&project).is_ok()
    }

    /// For each twin but the first: the one that a canonical portfolio funds before it.
    pub fn elders(&self) -> HashMap<usize, usize> {
        let pairs = self.classes.iter().flat_map(|class| class.windows(2));
        pairs.map(|pair| (pair[1], pair[0])).collect()
    }

    pub fn canonical(&self, portfolio: &Portfolio) -> Portfolio {
        self.turned(portfolio, 0)
    }

    /// A tie of `portfolio`. As `turn` rises, each twin and idle project is funded and left out,
    /// unless its whole class is.
    pub fn turned(&self, portfolio: &Portfolio, turn: usize) -> Portfolio {
        let mut turned = portfolio.clone();
        for class in &self.classes {
            let funded = class.iter().filter(|&&twin| portfolio.has(twin)).count();
            let first = turn * funded.min(class.len() - funded) % class.len();
            for (place, &twin) in class[first..].iter().chain(&class[..first]).enumerate() {
                set(&mut turned, twin, place < funded);
            }
        }
        for &project in &self.idle {
            set(&mut turned, project, turn % 2 == 1);
        }
        turned
    }

    /// The canonical portfolios, each followed by its ties. `None` if that makes more than `most`.
    pub fn with_ties(&self, canonical: &[&Portfolio], most: usize) -> Option<Vec<Portfolio>> {
        let mut all = Vec::new();
        for &portfolio in canonical {
            let mut ties = vec![portfolio.clone()];
            for &project in &self.idle {
                ties = combined(&ties, &[vec![], vec![project]], most)?;
            }
            for class in &self.classes {
                let funded = class.iter().filter(|&&twin| portfolio.has(twin)).count();
                if 0 < funded && funded < class.len() {
                    ties = combined(&ties, &exchanges(class, funded, most)?, most)?;
                }
            }
            all.append(&mut ties);
            if all.len() > most {
                return None;
            }
        }
        Some(all)
    }
}

impl<'a> Profile<'a> {
    fn of(project: usize, problem: &Problem, model: &'a Model) -> Self {
        let objectives = problem.objectives.iter();
        let entries = model.entries(project).iter();
        Self {
            gains: objectives.map(|own| own.gains[project]).collect(),
            entries: entries.map(|own| (own.row, own.coefficient)).collect(),
            interactions: model.interactions_of(project),
        }
    }

    fn is_idle(&self) -> bool {
        let gains_nothing = self.gains.iter().all(|&gain| gain == Grey::default());
        gains_nothing && self.entries.is_empty() && self.interactions.is_empty()
    }
}

/// Each portfolio after each list of flips.
fn combined(portfolios: &[Portfolio], flips: &[Vec<usize>], most: usize) -> Option<Vec<Portfolio>> {
    if portfolios.len() * flips.len() > most {
        return None;
    }
    let mut combined = Vec::new();
    for projects in flips {
        for mut portfolio in portfolios.iter().cloned() {
            projects.iter().for_each(|&project| portfolio.flip(project));
            combined.push(portfolio);
        }
    }
    Some(combined)
}

/// The flips that lead from the first `funded` of a class to each choice of as many.
fn exchanges(class: &[usize], funded: usize, most: usize) -> Option<Vec<Vec<usize>>> {
    // Pairs of a twin that leaves and one that enters, by their places. Both rise along a list.
    let mut lists: Vec<Vec<(usize, usize)>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(list) = lists.get(next).cloned() {
        let (first_out, first_in) = list.last().map_or((0, funded), |&(a, b)| (a + 1, b + 1));
        for leaving in first_out..funded {
            for entering in first_in..class.len() {
                lists.push([&list[..], &[(leaving, entering)]].concat());
                if lists.len() > most {
                    return None;
                }
            }
        }
        next += 1;
    }
    let projects = |list: Vec<(usize, usize)>| {
        let pairs = list.into_iter();
        pairs.flat_map(|(a, b)| [class[a], class[b]]).collect()
    };
    Some(lists.into_iter().map(projects).collect())
}

fn set(portfolio: &mut Portfolio, project: usize, is_funded: bool) {
    if portfolio.has(project) != is_funded {
        portfolio.flip(project);
    }
}
