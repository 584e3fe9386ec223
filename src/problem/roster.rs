//! Which rows of the table make up which project.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use serde::{Deserialize, Serialize};

use super::{Projects, Rules};
use crate::error::{Error, Result, Under};
use crate::grey::Grey;
use crate::words::fold;

/// The projects, in the order of their first rows.
#[derive(Clone, Debug)]
pub struct Roster {
    projects: Vec<Project>,
    project_of_row: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Project {
    /// What its rows hold in the column of options. Without one, it goes by the id of its row.
    pub label: Option<String>,
    /// Its options, of which at most one is funded.
    pub rows: Vec<usize>,
}

/// What a rule or a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Choice {
    /// One of a project's several options, by its row, at whichever share.
    Option(usize),
    /// A project, in whichever way it is funded. It is stored as its bare position.
    #[serde(untagged)]
    Project(usize),
}

impl Roster {
    /// Rows with the same value in the column `options` are one project. A blank stands alone.
    pub fn new(table: &Projects, options: Option<&str>) -> Result<Self> {
        let labels = options.map(|name| table.group(name)).transpose()?;
        let mut roster = Self {
            projects: Vec::new(),
            project_of_row: Vec::new(),
        };
        let mut labelled: HashMap<String, usize> = HashMap::new();
        for row in 0..table.ids.len() {
            let label = labels.map(|labels| labels[row].trim());
            let label = label.filter(|label| !label.is_empty());
            let project = match label.map(|label| labelled.entry(fold(label))) {
                Some(Entry::Occupied(known)) => *known.get(),
                Some(Entry::Vacant(new)) => *new.insert(roster.begin(label)),
                None => roster.begin(None),
            };
            roster.projects[project].rows.push(row);
            roster.project_of_row.push(project);
        }
        if let Some(column) = options {
            roster.check_ids_differ(table, column, &labelled)?;
        }
        Ok(roster)
    }

    fn begin(&mut self, label: Option<&str>) -> usize {
        self.projects.push(Project {
            label: label.map(str::to_owned),
            rows: Vec::new(),
        });
        self.projects.len() - 1
    }

    /// A row that stands alone must not have the id of a project: it may be meant as its option.
    fn check_ids_differ(
        &self,
        table: &Projects,
        column: &str,
        labelled: &HashMap<String, usize>,
    ) -> Result<()> {
        let alone = self.projects.iter().filter(|own| own.label.is_none());
        let mut ids = alone.map(|project| &table.ids[project.rows[0]]);
        let Some(id) = ids.find(|id| labelled.contains_key(&fold(id))) else {
            return Ok(());
        };
        let message =
            format!("other rows have `{id}` as their {column}, but the row `{id}` has none");
        Err(Error::input(message).help(format!(
            "write {id} there too if it is one of those options, or else give it another id"
        )))
    }

    pub fn projects(&self) -> &[Project] {
        &self.projects
    }

    /// Whether some project has several rows.
    pub fn has_options(&self) -> bool {
        self.projects.len() < self.project_of_row.len()
    }

    /// A project's only row is the project itself.
    pub fn choice_of_row(&self, row: usize) -> Choice {
        let project = self.project_of_row[row];
        match self.projects[project].rows.len() {
            1 => Choice::Project(project),
            _ => Choice::Option(row),
        }
    }

    pub fn has(&self, choice: Choice) -> bool {
        match choice {
            Choice::Project(project) => project < self.projects.len(),
            Choice::Option(row) => row < self.project_of_row.len(),
        }
    }

    pub fn project_of(&self, choice: Choice) -> usize {
        match choice {
            Choice::Project(project) => project,
            Choice::Option(row) => self.project_of_row[row],
        }
    }

    pub fn rows_of(&self, choice: Choice) -> Vec<usize> {
        match choice {
            Choice::Project(project) => self.projects[project].rows.clone(),
            Choice::Option(row) => vec![row],
        }
    }

    /// Whether whatever funds `inner` funds `outer`.
    pub fn contains(&self, outer: Choice, inner: Choice) -> bool {
        outer == inner || outer == Choice::Project(self.project_of(inner))
    }

    pub fn id<'a>(&'a self, table: &'a Projects, choice: Choice) -> &'a str {
        match choice {
            Choice::Option(row) => &table.ids[row],
            Choice::Project(project) => {
                let Project { label, rows } = &self.projects[project];
                label.as_ref().unwrap_or(&table.ids[rows[0]])
            }
        }
    }

    /// Its name beside its id. Names belong to rows, so a project with a label has none.
    pub fn name<'a>(&self, table: &'a Projects, choice: Choice) -> Option<&'a str> {
        let row = match choice {
            Choice::Option(row) => row,
            Choice::Project(project) => {
                let Project { label, rows } = &self.projects[project];
                label.is_none().then_some(rows[0])?
            }
        };
        Some(&table.names.as_ref()?[row])
    }

    /// What each project costs in full, by its dearest option.
    pub fn full_costs(&self, costs: &[Grey]) -> Vec<Grey> {
        let dearest = |project: &Project| {
            let costs = project.rows.iter().map(|&row| costs[row]);
            costs.max_by_key(|cost| cost.twice_midpoint())
        };
        self.projects.iter().filter_map(dearest).collect()
    }
}

impl Projects {
    /// [`Roster::full_costs`], before there is a problem: a budget may be a share of their sum.
    pub fn full_costs(&self, rules: &Rules) -> Result<Vec<Grey>> {
        let roster = Roster::new(self, rules.options.as_deref()).under("options")?;
        Ok(roster.full_costs(self.amount(&rules.cost).under("cost")?))
    }
}
