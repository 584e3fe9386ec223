//! Small problems for property tests, and their fronts by enumeration.

mod awkward;
mod chances;
mod shaped;
mod ways;

use indexmap::IndexSet;
use rand::RngExt;

pub use self::awkward::problem;
pub use self::chances::with_chances;
pub use self::shaped::shaped_problem;
pub use self::ways::with_ways;
use super::{Label, Limit, Portfolio, Problem, Projects, Rules, Sense};
use crate::grey::{Alpha, Grey, Quantity};
use crate::pareto::covers;
use crate::seed::{Rng, Seed};

/// How many cases a property test runs: `HARNESS_CASES`, or else the `usual` number.
pub fn cases(usual: u64) -> u64 {
    std::env::var("HARNESS_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

/// A problem in the making.
struct Draft {
    rng: Rng,
    size: usize,
    projects: Projects,
    rules: Rules,
}

impl Draft {
    fn new(rng: Rng, size: usize) -> Self {
        Self {
            rng,
            size,
            projects: Projects {
                ids: (0..size).map(|project| format!("P{project}")).collect(),
                ..Projects::default()
            },
            rules: Rules {
                cost: "cost".into(),
                ..Rules::default()
            },
        }
    }

    fn from(problem: Problem, rng: Rng) -> Self {
        Self {
            rng,
            size: problem.projects.ids.len(),
            projects: problem.projects,
            rules: problem.rules,
        }
    }

    /// With up to six projects fewer than `most_projects`.
    fn of_random_size(seed: u64, most_projects: usize) -> Self {
        let mut rng = Seed(seed).rng();
        let size = rng.random_range(most_projects.saturating_sub(6).max(1)..=most_projects);
        Self::new(rng, size)
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.random_range(0..choices.len())]
    }

    /// The ids of so many draws, without repeats.
    fn some_ids(&mut self, draws: usize) -> Vec<Label> {
        let picks: IndexSet<usize> = (0..draws)
            .map(|_| self.rng.random_range(0..self.size))
            .collect();
        let id = |project: usize| Label(self.projects.ids[project].clone());
        picks.into_iter().map(id).collect()
    }

    fn finish(mut self) -> (Problem, Alpha) {
        let alpha = self.one_of(&["0.1", "0.5", "0.66", "0.999999", "1"]);
        let problem = Problem::new(self.projects, self.rules).unwrap();
        (problem, alpha.parse().unwrap())
    }
}

fn whole(number: i64) -> Grey {
    Grey::plain(number.into())
}

fn absolute(number: i64) -> Option<Quantity> {
    Some(Quantity::Absolute(whole(number)))
}

/// A limit on the number of projects, without its bounds.
fn counting() -> Limit {
    Limit {
        sum: Some(Limit::COUNT.into()),
        ..Limit::default()
    }
}

/// About 80 projects with 60 prerequisites and conflicts, on top of a sample's own rules.
pub fn with_many_short_rules(seed: u64) -> (Problem, Alpha) {
    let (problem, alpha) = problem(seed, 80);
    let mut draft = Draft::from(problem, Seed(seed).rng());
    for _ in 0..60 {
        let mut pair = draft.some_ids(2);
        if draft.rng.random_bool(0.5) {
            draft.rules.limits.push(Limit {
                projects: Some(pair),
                max: absolute(1),
                ..counting()
            });
        } else {
            let needs = draft.rules.requires.entry(pair.remove(0)).or_default();
            needs.extend(pair);
        }
    }
    (draft.finish().0, alpha)
}

/// A sample's projects and objectives under three random resources, each with half of its total.
pub fn with_three_resources(seed: u64) -> (Problem, Alpha) {
    let (problem, alpha) = problem(seed, 10);
    let mut draft = Draft::from(problem, Seed(seed).rng());
    let half = 5 * draft.size as i64;
    draft.rules = Rules {
        cost: "first".to_owned(),
        objectives: draft.rules.objectives,
        budget: whole(half),
        ..Rules::default()
    };
    for name in ["first", "second", "third"] {
        let column = (0..draft.size).map(|_| whole(draft.rng.random_range(1..20)));
        (draft.projects.amounts).insert(name.to_owned(), column.collect());
        draft.rules.limits.push(Limit {
            sum: Some(name.to_owned()),
            max: absolute(half),
            ..Limit::default()
        });
    }
    (draft.finish().0, alpha)
}

/// Each row is a cost and two benefits.
pub fn knapsack(rows: &[[i64; 3]], budget: i64) -> (Problem, Alpha) {
    let mut draft = Draft::new(Seed(0).rng(), rows.len());
    for (position, name) in ["cost", "a", "b"].into_iter().enumerate() {
        let column = rows.iter().map(|row| whole(row[position])).collect();
        draft.projects.amounts.insert(name.into(), column);
    }
    draft.rules.objectives = [("a".into(), Sense::Max), ("b".into(), Sense::Max)].into();
    draft.rules.budget = whole(budget);
    draft.finish()
}

/// Each project in each of its ways, or not at all.
pub fn all_portfolios(problem: &Problem) -> impl Iterator<Item = Portfolio> + use<> {
    let size = problem.size();
    let ways = Vec::from_iter(problem.all_projects().map(|own| problem.ways.of(own)));
    let count: usize = ways.iter().map(|own| own.len() + 1).product();
    (0..count).map(move |mut number| {
        let funded = ways.iter().filter_map(|own| {
            let digit = number % (own.len() + 1);
            number /= own.len() + 1;
            Some(own.start + digit.checked_sub(1)?)
        });
        Portfolio::of(size, funded)
    })
}

pub fn midpoints(problem: &Problem, portfolio: &Portfolio) -> Vec<i128> {
    problem
        .evaluate(portfolio.clone())
        .gains
        .iter()
        .map(|gain| gain.twice_midpoint())
        .collect()
}

/// The true front, best first objective first.
pub fn front_by_enumeration(problem: &Problem, alpha: Alpha) -> Vec<Vec<i128>> {
    let feasible =
        all_portfolios(problem).filter(|portfolio| problem.is_feasible(portfolio, alpha));
    let mut points: Vec<Vec<i128>> = feasible
        .map(|portfolio| midpoints(problem, &portfolio))
        .collect();
    points.sort_unstable_by(|a, b| b.cmp(a));
    let mut front: Vec<Vec<i128>> = Vec::new();
    for point in points {
        if !front.iter().any(|better| covers(better, &point)) {
            front.push(point);
        }
    }
    front
}
