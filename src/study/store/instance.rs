//! An instance as files that can be read again: `problem.yaml` and `projects.csv`.

use indexmap::IndexMap;
use serde::Serialize;
use serde_yaml::Value as Yaml;

use super::File;
use super::table::{Table, Value};
use crate::grey::{Amount, Estimate, Shape};
use crate::problem::{Problem, Projects, Rules};
use crate::words::{fold, quoted};

#[derive(Serialize)]
struct Written<'a> {
    projects: &'a str,
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    columns: IndexMap<String, String>,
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
    let mut formulas = IndexMap::new();
    columns.extend(named_columns(projects, &mut formulas));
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
        columns: formulas,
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
        names.any(|name| fold(name) == fold(title))
    };
    let mut title = wanted.to_owned();
    let mut number = 1;
    while is_taken(&title) {
        number += 1;
        title = format!("{wanted}{number}");
    }
    title
}

/// The groups and the amounts. An amount that is written in two parts gets one of `formulas`.
fn named_columns(projects: &Projects, formulas: &mut IndexMap<String, String>) -> Vec<Column> {
    // Rules may spell one column in two ways, or use it both as a group and as an amount.
    let mut seen = std::collections::HashSet::new();
    let mut columns = Vec::new();
    for (title, values) in &projects.groups {
        if seen.insert(fold(title)) {
            columns.push(Column::new(title, values));
        }
    }
    for (position, title) in projects.amounts.keys().enumerate() {
        if !seen.insert(fold(title)) {
            continue;
        }
        let values = Vec::from_iter((0..projects.ids.len()).map(projects.estimates(position)));
        let is_ranged = |own: &Estimate| !own.shape.is_percentiles() && !own.bounds.is_plain();
        if !values.iter().any(is_ranged) || !values.iter().any(|own| own.shape.is_percentiles()) {
            columns.extend(amount_columns(title, &values));
            continue;
        }
        // No titles hold both kinds. Each row is 0 in one part, so the sum keeps its shape.
        let mut terms = Vec::new();
        for (kind, holds_ranges) in [("ranges", true), ("percentiles", false)] {
            let part_title = free_title(projects, &format!("{kind}_of_{title}"));
            let part = |own: &Estimate| match is_ranged(own) == holds_ranges {
                true => *own,
                false => Estimate::default(),
            };
            columns.extend(amount_columns(
                &part_title,
                &Vec::from_iter(values.iter().map(part)),
            ));
            terms.push(quoted(&part_title));
        }
        formulas.insert(title.clone(), terms.join(" + "));
    }
    columns
}

/// One column, or two or three. Where any value has percentiles, the others are plain.
fn amount_columns(title: &str, values: &[Estimate]) -> Vec<Column> {
    let lower = values.iter().map(|own| own.bounds.lo());
    let upper = values.iter().map(|own| own.bounds.hi());
    if values.iter().all(|own| own.bounds.is_plain()) {
        return vec![Column::new(title, lower)];
    }
    let titled = |point: &str| format!("{title}_{point}");
    if values.iter().any(|own| own.shape.is_percentiles()) {
        // A P50 that lies midway can have a digit more than is read. A blank gives it back.
        let median = |own: &Estimate| {
            let is_readable = |median: &Amount| median.without_noise() == *median;
            Some(own.centre()).filter(|median| !own.is_normal() || is_readable(median))
        };
        return vec![
            Column::new(&titled("P10"), lower),
            Column::new(&titled("P50"), values.iter().map(median)),
            Column::new(&titled("P90"), upper),
        ];
    }
    let mut columns = vec![Column::new(&titled("lo"), lower)];
    if values.iter().any(|own| own.shape != Shape::Uniform) {
        let likely = values.iter().map(|own| own.shape.centre());
        columns.push(Column::new(&titled("likely"), likely));
    }
    columns.push(Column::new(&titled("hi"), upper));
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
