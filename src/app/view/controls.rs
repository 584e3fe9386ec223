//! Where the sliders stand, and how the projects are marked.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use crate::app::change::Mark;
use crate::decision::Question;
use crate::grey::Grey;
use crate::problem::{AS_OPTION, AS_PROJECT, Choice, Labels, Problem};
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

/// A project, or one of its several options.
#[derive(Serialize)]
struct Project<'a> {
    /// What a rule calls it.
    id: String,
    title: &'a str,
    /// The ids of the rows that fund it.
    rows: Vec<&'a str>,
    is_option: bool,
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
            chance: problem.has_margin().then_some(question.chance),
            weights: Vec::from_iter(weights.map(|(objective, &share)| Weight { objective, share })),
            projects: projects(problem, settings),
        }
    }
}

/// Each project, followed by its options.
fn projects<'a>(problem: &'a Problem, settings: &Spec) -> Vec<Project<'a>> {
    let labels = problem.labels();
    let rules = &problem.rules;
    let mut marks = HashMap::new();
    for (marked, mark) in [
        (&rules.include, Mark::Must),
        (&rules.exclude, Mark::MustNot),
    ] {
        let choices = marked.iter().flat_map(|label| labels.find(&label.0));
        marks.extend(choices.map(|choice| (choice, mark)));
    }
    let by_page = settings.include.iter().chain(&settings.exclude);
    let by_page: HashSet<&String> = by_page.map(|id| &id.0).collect();

    let line = |choice: Choice| {
        let rows = problem.roster.rows_of(choice);
        let costs = rows
            .iter()
            .map(|&row| problem.cost[problem.ways.whole(row)]);
        let cost = costs.reduce(|a, b| Grey::between(a.lo().min(b.lo()), a.hi().max(b.hi())));
        let id = label(problem, &labels, choice);
        let mark = marks.get(&choice).copied();
        Project {
            title: problem.title(choice),
            rows: Vec::from_iter(rows.iter().map(|&row| &*problem.project_ids()[row])),
            is_option: matches!(choice, Choice::Option(_)),
            cost: span(cost.unwrap_or_default()),
            mark,
            is_fixed: mark.is_some() && !by_page.contains(&id),
            id,
        }
    };
    let mut lines = Vec::new();
    for project in problem.all_projects() {
        lines.push(line(project));
        let rows = problem.roster.rows_of(project);
        if rows.len() > 1 {
            lines.extend(rows.into_iter().map(Choice::Option).map(line));
        }
    }
    lines
}

/// Its id, with a prefix where a project and a row share that.
fn label(problem: &Problem, labels: &Labels, choice: Choice) -> String {
    let id = problem.id(choice);
    match choice {
        _ if labels.find(id).is_ok_and(|found| found == choice) => id.to_owned(),
        Choice::Project(_) => format!("{AS_PROJECT}{id}"),
        Choice::Option(_) => format!("{AS_OPTION}{id}"),
    }
}
