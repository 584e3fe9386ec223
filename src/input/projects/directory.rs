//! What a cell or a flag calls a project or an option, as the label that a rule needs.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::Reader;
use super::extract::Selection;
use crate::error::{Error, Result, message};
use crate::input::table::Row;
use crate::problem::{AS_OPTION, AS_PROJECT, Label, ambiguous, split_either};
use crate::spec::{Entry, setting};
use crate::words::fold;

/// Rows that are left out count too, since rules may name them.
pub struct Directory {
    /// By id: the folded label of the row's project, unless it stands alone.
    rows: HashMap<String, Option<String>>,
    /// The id of the only row with each name.
    by_name: HashMap<String, Option<String>>,
    /// By folded label.
    projects: IndexMap<String, Project>,
}

#[derive(Default)]
struct Project {
    label: String,
    kept: Vec<String>,
    dropped: Vec<String>,
}

impl Directory {
    pub(super) fn new(reader: &Reader, selection: &Selection) -> Self {
        let mut directory = Self {
            rows: HashMap::new(),
            by_name: HashMap::new(),
            projects: IndexMap::new(),
        };
        for (rows, are_kept) in [(&reader.dropped, false), (&reader.table.rows, true)] {
            let mut by_name = HashMap::new();
            for row in rows {
                let id = reader.table.id_of(row);
                if let Some(name) = selection.name.map(|column| row.cell(column).text()) {
                    let entry = by_name.entry(name.into_owned());
                    entry
                        .and_modify(|id| *id = None)
                        .or_insert(Some(id.clone()));
                }
                let project =
                    (selection.options).and_then(|at| directory.enter(row, at, &id, are_kept));
                directory.rows.insert(id, project);
            }
            directory.by_name.extend(by_name);
        }
        directory
    }

    /// Adds a row to its project, and returns that one's key.
    fn enter(&mut self, row: &Row, column: usize, id: &str, is_kept: bool) -> Option<String> {
        let label = Some(row.cell(column)).filter(|cell| !cell.is_gap())?.text();
        let project = self.projects.entry(fold(&label)).or_default();
        if project.kept.is_empty() {
            project.label = label.trim().to_owned();
        }
        let ids = if is_kept {
            &mut project.kept
        } else {
            &mut project.dropped
        };
        ids.push(id.to_owned());
        Some(fold(&label))
    }

    /// By an id, a project's label, or a name that only one row has.
    pub fn find(&self, text: &str) -> Option<Label> {
        let text = text.trim();
        // pandas writes a column of whole numbers with blanks as 7.0.
        let whole = || self.known(text.strip_suffix(".0")?);
        let named = || Some(self.row(self.by_name.get(text)?.as_ref()?));
        let qualified = || {
            let id = [AS_PROJECT, AS_OPTION]
                .iter()
                .find_map(|own| text.strip_prefix(own))?;
            self.known(id).map(|_| Label(text.to_owned()))
        };
        self.known(text)
            .or_else(whole)
            .or_else(named)
            .or_else(qualified)
    }

    fn known(&self, text: &str) -> Option<Label> {
        if self.rows.contains_key(text) {
            return Some(Label(text.to_owned()));
        }
        Some(Label(self.labelled(text)?.label.clone()))
    }

    fn labelled(&self, text: &str) -> Option<&Project> {
        if self.projects.is_empty() {
            return None;
        }
        self.projects.get(&fold(text))
    }

    fn project_of(&self, id: &str) -> Option<&Project> {
        self.projects.get(self.rows.get(id)?.as_ref()?)
    }

    /// The label of just this row, even where a project has its id.
    pub fn row(&self, id: &str) -> Label {
        let is_all_of = |own: &Project| own.kept.iter().chain(&own.dropped).eq([id]);
        match self.labelled(id) {
            Some(project) if !is_all_of(project) => Label(format!("{AS_OPTION}{id}")),
            _ => Label(id.to_owned()),
        }
    }

    fn label_of(&self, project: &Project) -> Label {
        let label = &project.label;
        Label(if self.is_ambiguous(label) {
            format!("{AS_PROJECT}{label}")
        } else {
            label.clone()
        })
    }

    /// Whether it is a project's label, and the id of a row that is no option of that project.
    fn is_ambiguous(&self, text: &str) -> bool {
        let is_anothers = |project: &Option<String>| *project != Some(fold(text));
        self.labelled(text).is_some() && self.rows.get(text).is_some_and(is_anothers)
    }

    /// The problem would refuse such a label too, but not once either meaning has been left out.
    pub fn check(&self, label: &Label) -> Result<()> {
        let mut alternatives = self.alternatives(label).into_iter();
        let unclear = alternatives.find(|own| self.is_ambiguous(own.0.trim()));
        unclear.map_or(Ok(()), |own| Err(ambiguous(&own.0)))
    }

    /// The ids of the rows that a label covers.
    pub fn ids(&self, Label(label): &Label) -> Vec<String> {
        if self.rows.contains_key(label) && self.labelled(label).is_none() {
            return vec![label.clone()];
        }
        if let Some(id) = label.strip_prefix(AS_OPTION) {
            return vec![id.to_owned()];
        }
        let project = self.labelled(label.strip_prefix(AS_PROJECT).unwrap_or(label));
        project.map_or_else(|| vec![label.clone()], |own| own.kept.clone())
    }

    /// Whether some option of the row's project is in the table.
    pub fn keeps_an_option_of(&self, id: &str) -> bool {
        self.project_of(id).is_some_and(|own| !own.kept.is_empty())
    }

    /// Whether `label` names the row `id`, its project, or another option of that.
    pub fn is_of_one_project(&self, id: &str, label: &Label) -> bool {
        let is_named = |project: &Project| {
            let mut ids = project.kept.iter();
            self.label_of(project) == *label || ids.any(|id| self.row(id) == *label)
        };
        self.row(id) == *label || self.project_of(id).is_some_and(is_named)
    }

    /// The label of the row's whole project.
    pub fn project(&self, id: &str) -> Label {
        let project = self.project_of(id);
        project.map_or_else(|| self.row(id), |own| self.label_of(own))
    }

    /// Labels for some rows. All options of a project together are that project.
    pub fn gathered(&self, ids: &[String]) -> Vec<Label> {
        self.gathered_by_id(ids).into_values().collect()
    }

    /// Such a project stands under the id of its first option.
    pub fn gathered_by_id(&self, ids: &[String]) -> IndexMap<String, Label> {
        let listed: HashSet<&String> = ids.iter().collect();
        let label = |id: &String| match self.project_of(id) {
            Some(own) if own.kept.len() > 1 && own.kept.iter().all(|id| listed.contains(id)) => {
                (own.kept[0] == *id).then(|| self.label_of(own))
            }
            _ => Some(self.row(id)),
        };
        let entry = |id: &String| Some((id.clone(), label(id)?));
        ids.iter().filter_map(entry).collect()
    }

    /// [`Self::gathered`] for the rows that `source` makes mandatory. A project is so, or is not.
    pub fn mandatory(&self, reader: &Reader, ids: &[String], source: &str) -> Result<Vec<Label>> {
        let listed: HashSet<&String> = ids.iter().collect();
        for project in self.projects.values() {
            let option = |is_listed| {
                project
                    .kept
                    .iter()
                    .find(|id| listed.contains(id) == is_listed)
            };
            let (Some(marked), Some(unmarked)) = (option(true), option(false)) else {
                continue;
            };
            let row = |id: &String| {
                let own = reader
                    .table
                    .rows
                    .iter()
                    .find(|row| reader.table.id_of(row) == *id);
                own.map_or(id.clone(), |row| reader.table.row_name(row))
            };
            let message = format!(
                "the options of {} disagree: by `{source}`, {} is mandatory and {} is not",
                project.label,
                row(marked),
                row(unmarked)
            );
            let remedy = message![
                "mark all its options, and one of them is funded; or mark none, and ",
                setting::include.to(self.row(marked).write()),
                " funds that one",
            ];
            return Err(reader.table.blame(Error::input(message).help(remedy)));
        }
        Ok(self.gathered(ids))
    }

    /// The alternatives of a prerequisite.
    pub fn alternatives(&self, need: &Label) -> Vec<Label> {
        match self.find(&need.0) {
            Some(_) => vec![need.clone()],
            None => split_either(&need.0),
        }
    }

    /// The labels that name only rows which are left out.
    pub fn dropped(&self, reader: &Reader) -> HashSet<Label> {
        let ids_of = |rows: &[Row]| {
            HashSet::<String>::from_iter(rows.iter().map(|row| reader.table.id_of(row)))
        };
        let kept = ids_of(&reader.table.rows);
        let mut labels = HashSet::new();
        for id in ids_of(&reader.dropped).difference(&kept) {
            labels.extend([self.row(id), Label(format!("{AS_OPTION}{id}"))]);
        }
        for project in self.projects.values().filter(|own| own.kept.is_empty()) {
            labels.extend([
                self.label_of(project),
                Label(format!("{AS_PROJECT}{}", project.label)),
            ]);
        }
        labels
    }
}
