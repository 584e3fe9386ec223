//! Where the sliders stand, and how the projects are marked.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use crate::app::change::Mark;
use crate::decision::Question;
use crate::grey::Grey;
use crate::problem::{Label, Problem};
use crate::report::format::span;
use crate::spec::Spec;

#[derive(Serialize)]
pub struct Controls<'a> {
    /// As text, since a float may not hold it.
    budget: [String; 2],
    /// The budget that pays for every project at its dearest.
    ample_budget: f64,
    /// None where nothing is uncertain.
    chance: Option<f64>,
    weights: Vec<Weight<'a>>,
    projects: Vec<Project<'a>>,
}

#[derive(Serialize)]
struct Weight<'a> {
    objective: &'a str,
    share: f64,
}

#[derive(Serialize)]
struct Project<'a> {
    id: &'a str,
    title: &'a str,
    cost: String,
    mark: Option<Mark>,
    /// Whether the mark comes from a column or the problem file, so that no click can remove it.
    is_fixed: bool,
}

pub fn total_cost(problem: &Problem) -> Grey {
    problem.full_costs().into_iter().sum()
}

impl<'a> Controls<'a> {
    pub fn new(problem: &'a Problem, question: &Question, settings: &Spec) -> Self {
        let budget = problem.budget();
        let weights = problem.objective_names().into_iter().zip(&question.weights);
        Self {
            budget: [budget.lo().to_string(), budget.hi().to_string()],
            ample_budget: problem.highest_cost().to_f64(),
            chance: problem.depends_on_alpha().then_some(question.chance),
            weights: Vec::from_iter(weights.map(|(objective, &share)| Weight { objective, share })),
            projects: projects(problem, settings),
        }
    }
}

fn projects<'a>(problem: &'a Problem, settings: &Spec) -> Vec<Project<'a>> {
    let mut marks = HashMap::new();
    for Label(id) in &problem.rules.include {
        marks.insert(id, Mark::Must);
    }
    for Label(id) in &problem.rules.exclude {
        marks.insert(id, Mark::MustNot);
    }
    let by_page = settings.include.iter().chain(&settings.exclude);
    let by_page: HashSet<&String> = by_page.map(|id| &id.0).collect();

    let mut projects = Vec::new();
    for (position, id) in problem.project_ids().iter().enumerate() {
        let mark = marks.get(id).copied();
        projects.push(Project {
            id,
            title: problem.title(problem.roster.choice_of_row(position)),
            cost: span(problem.cost[problem.ways.whole(position)]),
            mark,
            is_fixed: mark.is_some() && !by_page.contains(id),
        });
    }
    projects
}
