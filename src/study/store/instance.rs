//! An instance as files that can be read again: `problem.yaml` and `projects.csv`.

use serde::Serialize;
use serde_yaml::Value as Yaml;

use super::File;
use super::table::{Table, Value};
use crate::grey::Grey;
use crate::problem::{Problem, Projects, Rules};
use crate::words::fold;

#[derive(Serialize)]
struct Written<'a> {
    projects: &'a str,
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    rules: &'a Rules,
}

struct Column {
    title: String,
    values: Vec<Value>,
}

impl Column {
    fn new<T: Into<Value>>(title: &str, values: impl IntoIterator<Item = T>) -> Self {
        Self {
            title: title.to_owned(),
            values: values.into_iter().map(Into::into).collect(),
        }
    }
}

pub fn instance_files(problem: &Problem) -> [File; 2] {
    let projects = &problem.projects;
    let id = free_title(projects, "id");
    let name = free_title(projects, "name");

    let mut columns = vec![Column::new(&id, &projects.ids)];
    columns.extend(projects.names.iter().map(|names| Column::new(&name, names)));
    columns.extend(named_columns(problem));
    let row = |project: usize| {
        let cells = columns.iter().map(|column| column.values[project].clone());
        cells.collect()
    };
    let titles = columns.iter().map(|column| &column.title);
    let table = Table::new(titles, (0..projects.ids.len()).map(row)).into_csv();

    let written = Written {
        projects: "projects.csv",
        id: &id,
        name: projects.names.is_some().then_some(&name),
        rules: &problem.rules,
    };
    [
        ("problem.yaml".to_owned(), to_yaml(&written).into_bytes()),
        ("projects.csv".to_owned(), table),
    ]
}

/// `wanted`, with a number after it if the rules have a column of that name.
fn free_title(projects: &Projects, wanted: &str) -> String {
    let is_taken = |title: &str| {
        let mut names = projects.groups.keys().chain(projects.amounts.keys());
        names.any(|name| fold(name) == title)
    };
    let mut title = wanted.to_owned();
    let mut number = 1;
    while is_taken(&title) {
        number += 1;
        title = format!("{wanted}{number}");
    }
    title
}

/// The groups and the amounts.
fn named_columns(problem: &Problem) -> Vec<Column> {
    let projects = &problem.projects;
    // Rules may spell one column in two ways, or use it both as a group and as an amount.
    let mut seen = std::collections::HashSet::new();
    let mut columns = Vec::new();
    for (title, values) in &projects.groups {
        if seen.insert(fold(title)) {
            columns.push(Column::new(title, values));
        }
    }
    for (title, values) in &projects.amounts {
        if !seen.insert(fold(title)) {
            continue;
        }
        let lower = values.iter().copied().map(Grey::lo);
        let upper = values.iter().copied().map(Grey::hi);
        if values.iter().copied().all(Grey::is_plain) {
            columns.push(Column::new(title, lower));
            continue;
        }
        columns.push(Column::new(&format!("{title}_lo"), lower));
        if let Some(shapes) = projects.shapes.get(title) {
            let likely = shapes.iter().map(|shape| shape.centre());
            columns.push(Column::new(&format!("{title}_likely"), likely));
        }
        columns.push(Column::new(&format!("{title}_hi"), upper));
    }
    columns
}

/// The YAML writer has no switch for quotes, but it quotes text that starts with `&`. So text that
/// needs quotes gets such a mark, which is then taken out of the output.
fn to_yaml(written: &Written) -> String {
    const IS_PLAIN: &str = "rules are plain data";
    let mut value = serde_yaml::to_value(written).expect(IS_PLAIN);
    let unmarked = serde_yaml::to_string(&value).expect(IS_PLAIN);
    let mut mark = "&q".to_owned();
    while unmarked.contains(&mark) {
        mark.push('q');
    }
    mark_for_quotes(&mut value, &mark);
    let marked = serde_yaml::to_string(&value).expect(IS_PLAIN);
    marked.replace(&mark, "")
}

fn mark_for_quotes(value: &mut Yaml, mark: &str) {
    match value {
        Yaml::String(text) if is_no_text_in_yaml_1_1(text) => text.insert_str(0, mark),
        Yaml::Sequence(items) => {
            for item in items {
                mark_for_quotes(item, mark);
            }
        }
        Yaml::Mapping(entries) => {
            for (mut key, mut item) in std::mem::take(entries) {
                mark_for_quotes(&mut key, mark);
                mark_for_quotes(&mut item, mark);
                entries.insert(key, item);
            }
        }
        _ => {}
    }
}

/// Readers such as PyYAML take `NO` for false, `12:30` for 750 and `2027-01-31` for a date.
fn is_no_text_in_yaml_1_1(text: &str) -> bool {
    const KEYWORDS: [&str; 8] = ["y", "n", "yes", "no", "on", "off", "=", "<<"];
    let is_figure = text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        && text
            .chars()
            .all(|c| c.is_ascii_hexdigit() || "+-.:_ xotTZ".contains(c));
    is_figure || KEYWORDS.contains(&text.to_lowercase().as_str())
}
