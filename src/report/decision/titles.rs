//! What a sentence calls a project, and each way of funding it.

use std::collections::HashMap;

use indexmap::IndexMap;
use serde::Serialize;

use crate::problem::{Choice, Problem, Way};
use crate::report::bidi::isolated;
use crate::words::{shorten, starts_with_name};

/// In characters. Tables of projects show a name whole, but sentences do not.
const LONGEST_TITLE: usize = 60;

#[derive(Serialize)]
pub struct WayTitle<'a> {
    /// Of its row, and of its project.
    id: &'a str,
    project: &'a str,
    /// It tells the project and the option, but not the share.
    title: String,
    /// The option by itself, unless the row stands alone.
    option: Option<String>,
    /// Such as "60%", where it is not whole.
    share: Option<String>,
}

/// By id. A name that several projects share is followed by the id.
pub fn of_projects(problem: &Problem) -> IndexMap<&str, String> {
    let projects = Vec::from_iter(problem.all_projects());
    let ids = projects.iter().map(|&project| problem.id(project));
    ids.zip(told_apart(problem, &projects)).collect()
}

fn told_apart(problem: &Problem, choices: &[Choice]) -> Vec<String> {
    let name = |&choice: &Choice| shorten(problem.title(choice), LONGEST_TITLE);
    let names = Vec::from_iter(choices.iter().map(name));
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for name in &names {
        *uses.entry(name).or_default() += 1;
    }
    let title = |(&choice, name): (&Choice, &String)| match uses[name.as_str()] {
        1 => name.clone(),
        _ => format!("{} ({})", isolated(name), isolated(problem.id(choice))),
    };
    choices.iter().zip(&names).map(title).collect()
}

/// By tag. It is empty where each project has one way, which then goes by the project's title.
pub fn of_ways(problem: &Problem) -> IndexMap<String, WayTitle<'_>> {
    let mut titles = IndexMap::new();
    if !problem.has_ways() {
        return titles;
    }
    for (position, (project, project_title)) in of_projects(problem).into_iter().enumerate() {
        let rows = problem.roster.rows_of(Choice::Project(position));
        let options = Vec::from_iter(rows.iter().copied().map(Choice::Option));
        for (&row, option) in rows.iter().zip(told_apart(problem, &options)) {
            let option = is_an_option(problem, row).then_some(option);
            let title = match &option {
                Some(option) => with_project(project, option),
                None => project_title.clone(),
            };
            for way in problem.ways.of_row(row) {
                let Way { share, .. } = problem.ways[way];
                let own = WayTitle {
                    id: &problem.project_ids()[row],
                    project,
                    title: title.clone(),
                    option: option.clone(),
                    share: (!share.is_whole()).then(|| share.to_string()),
                };
                titles.insert(problem.tag(way), own);
            }
        }
    }
    titles
}

/// One way in full: "Bridge: two lanes at 60%".
pub fn of_way(problem: &Problem, way: Way) -> String {
    let project = problem.title(Choice::Project(way.project));
    let title = if is_an_option(problem, way.row) {
        with_project(project, problem.title(Choice::Option(way.row)))
    } else {
        project.to_owned()
    };
    if way.share.is_whole() {
        return title;
    }
    format!("{} at {}", isolated(&title), way.share)
}

/// A project's only row is worth naming too, if it has a name.
fn is_an_option(problem: &Problem, row: usize) -> bool {
    let option = Choice::Option(row);
    let project = &problem.roster.projects()[problem.roster.project_of(option)];
    let is_named = problem.name(option).is_some_and(|name| !name.is_empty());
    project.rows.len() > 1 || (project.label.is_some() && is_named)
}

/// "Bridge: two lanes", but "Bridge, wide" and "A2" as they are: those name their project already.
fn with_project(project: &str, option: &str) -> String {
    if starts_with_name(option, project) {
        return option.to_owned();
    }
    let project = shorten(project, LONGEST_TITLE);
    format!("{}: {}", isolated(&project), isolated(option))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_preceded_by_its_project_unless_it_starts_with_it() {
        assert_eq!(with_project("Bridge", "two lanes"), "Bridge: two lanes");
        assert_eq!(with_project("Bridge", "bridge, wide"), "bridge, wide");
        assert_eq!(with_project("A", "A2"), "A2");
        assert_eq!(with_project("A", "Annex"), "A: Annex");
    }
}
