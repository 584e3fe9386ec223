//! The order in which the tree decides the stages.

use super::knapsack::Knapsack;
use super::stages::{Condition, Stage};
use crate::model::Model;

/// Clear cases are decided first, and of those the large ones. From 0.2 to 1 it matters little.
const WEIGHT_OF_LOAD: f64 = 0.3;

/// Fixed projects first, then those that matter most. A twin follows its elder, and an interaction
/// its last project, so that each [`Condition`] is decided when it is met.
pub fn order<'a>(model: &Model, stages: &'a [Stage], knapsacks: &[Knapsack]) -> Vec<&'a Stage> {
    let (projects, interactions) = stages.split_at(stages.len() - model.triggers.len());
    let mut by_way = vec![0.0; model.variables];
    for project in projects {
        // Prices may tell twins apart, so each takes its elder's place.
        let of_elder = project.branches.iter().find_map(|own| match own.condition {
            Condition::Elder(elder) => Some(by_way[elder]),
            _ => None,
        });
        let importance = of_elder.unwrap_or_else(|| importance(project, knapsacks));
        by_way[project.terms.clone()].fill(importance);
    }
    let mut projects = Vec::from_iter(projects);
    projects.sort_by(|a, b| by_way[b.terms.start].total_cmp(&by_way[a.terms.start]));

    let triggers = model.triggers.iter();
    let mut waiting: Vec<usize> = triggers.map(|trigger| trigger.members.len()).collect();
    let without_projects = (0..waiting.len()).filter(|&interaction| waiting[interaction] == 0);
    let mut order = Vec::from_iter(without_projects.map(|own| &interactions[own]));
    for project in projects {
        order.push(project);
        for &interaction in project
            .terms
            .clone()
            .flat_map(|way| model.interactions_of(way))
        {
            waiting[interaction] -= 1;
            if waiting[interaction] == 0 {
                order.push(&interactions[interaction]);
            }
        }
    }
    order
}

/// How far its two best branches lie apart, over all vertices.
fn importance(project: &Stage, knapsacks: &[Knapsack]) -> f64 {
    if project.branches.len() == 1 {
        return f64::INFINITY;
    }
    let at_vertex = |knapsack: &Knapsack| {
        let mut items = Vec::from_iter(project.branches.iter().map(|own| knapsack.item(own)));
        items.sort_by(|a, b| b.surplus().total_cmp(&a.surplus()));
        let (best, next) = (items[0], items[1]);
        best.surplus() - next.surplus() + WEIGHT_OF_LOAD * (best.load - next.load).abs()
    };
    knapsacks.iter().map(at_vertex).sum()
}
