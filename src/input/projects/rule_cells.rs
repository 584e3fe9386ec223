//! Reads the cells that state rules: marks, and lists of other projects.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::directory::Directory;
use super::extract::Pass;
use super::listed::{Listed, may_all_be_alternatives};
use crate::error::{Error, Result};
use crate::grey::{Grey, Quantity};
use crate::input::table::Fault;
use crate::problem::{Label, Limit, either};
use crate::words::shorten;

/// How much of a cell a message shows.
const LONGEST_EXCERPT: usize = 40;

impl Pass<'_> {
    pub(super) fn read_rules(&mut self) -> Result<()> {
        let selection = self.selection;
        self.draft.proposal = (selection.proposal)
            .map(|column| Vec::from_iter(self.marked_ids(column).into_iter().map(Label)));
        let has_marks = !selection.include.is_empty() || !selection.exclude.is_empty();
        let names_projects = !self.reader.spec.mentioned_ids().is_empty();
        if !(has_marks || names_projects || selection.has_rule_columns()) {
            return Ok(());
        }
        let directory = Directory::new(self.reader, selection);
        self.replace_names(&directory);
        (self.draft.rules.labels()).try_for_each(|label| directory.check(label))?;
        self.read_prerequisites(&directory);
        self.read_conflicts(&directory);
        for &column in &selection.include {
            let marked = self.marked_ids(column);
            let title = &self.reader.table.header.titles[column];
            // A cell that cannot be read is no disagreement.
            self.draft
                .rules
                .include
                .extend(match self.values.faults.is_empty() {
                    true => directory.mandatory(self.reader, &marked, title)?,
                    false => directory.gathered(&marked),
                });
        }
        for &column in &selection.exclude {
            let marked = self.marked_ids(column);
            self.draft.rules.exclude.extend(directory.gathered(&marked));
        }
        Ok(())
    }

    /// `include` and `exclude` may call a project by its name.
    fn replace_names(&mut self, directory: &Directory) {
        let rules = &mut self.draft.rules;
        for label in rules.include.iter_mut().chain(&mut rules.exclude) {
            if let Some(found) = directory.find(&label.0) {
                *label = found;
            }
        }
    }

    fn marked_ids(&mut self, column: usize) -> Vec<String> {
        let marks = self.reader.table.marks(column, &mut self.values.faults);
        let ids = self.draft.projects.ids.iter().zip(marks);
        let marked = ids.filter(|&(_, is_marked)| is_marked);
        marked.map(|(id, _)| id.clone()).collect()
    }

    /// Each row's id with what its cell lists.
    fn lists(&mut self, column: usize, directory: &Directory) -> Vec<(String, Listed)> {
        let table = &self.reader.table;
        let faults = &mut self.values.faults;
        let cells = table.optional_labels(column, faults);
        let mut lists = Vec::new();
        for ((row, cell), own) in table.rows.iter().zip(&cells).zip(&self.draft.projects.ids) {
            let checked = |listed: Listed| {
                listed
                    .iter()
                    .flatten()
                    .try_for_each(|label| directory.check(label))?;
                Ok(listed)
            };
            match directory
                .find_listed(cell)
                .map_err(unknown)
                .and_then(checked)
            {
                Ok(listed) => lists.push((own.clone(), listed)),
                Err(error) => faults.add(table, row, column, Fault::Wrong, error),
            }
        }
        lists
    }

    fn read_prerequisites(&mut self, directory: &Directory) {
        let mut pairs = Vec::new();
        for &column in &self.selection.requires {
            self.mind_unclear_lists(column, directory);
            let lists = self.lists(column, directory);
            pairs.extend(needs_by_project(&lists, directory));
        }
        for &column in &self.selection.required_by {
            let lists = self.lists(column, directory);
            pairs.extend(needs_from_the_other_side(&lists, directory));
        }
        let requires = &mut self.draft.rules.requires;
        let mut seen = HashSet::new();
        for (dependant, needs) in &*requires {
            seen.extend(needs.iter().map(|need| [dependant.clone(), need.clone()]));
        }
        pairs.retain(|pair| pair[0] != pair[1] && seen.insert(pair.clone()));
        for [dependant, need] in pairs {
            requires.entry(dependant).or_default().push(need);
        }
    }

    fn mind_unclear_lists(&mut self, column: usize, directory: &Directory) {
        let table = &self.reader.table;
        let is_unclear =
            |text: &str| may_all_be_alternatives(text) && directory.find(text).is_none();
        let mut cells = table.rows.iter().map(|row| (row, row.cell(column).text()));
        if let Some((row, text)) = cells.find(|(_, text)| is_unclear(text)) {
            self.values.notes.assume(format!(
                "In {}, `{}` needs all that commas part; if any one will do, write `or` between all.",
                table.row_name(row),
                shorten(&text, LONGEST_EXCERPT)
            ));
        }
    }

    fn read_conflicts(&mut self, directory: &Directory) {
        let mut pairs = IndexSet::new();
        for &column in &self.selection.conflicts {
            for (id, listed) in self.lists(column, directory) {
                let others = listed.concat().into_iter();
                for other in others.filter(|other| !directory.is_of_one_project(&id, other)) {
                    let mut pair = [directory.row(&id), other];
                    pair.sort_by(|a, b| a.0.cmp(&b.0));
                    pairs.insert(pair);
                }
            }
        }
        let limits = pairs.into_iter().map(|pair| Limit {
            sum: Some(Limit::COUNT.to_owned()),
            projects: Some(pair.to_vec()),
            max: Some(Quantity::Absolute(Grey::plain(1.into()))),
            ..Limit::default()
        });
        self.draft.rules.limits.extend(limits);
    }
}

fn unknown(text: String) -> Error {
    let text = shorten(&text, LONGEST_EXCERPT);
    Error::input(format!("no project has the id `{text}`"))
        .help("list ids, parted by commas, and alternatives as A or B")
}

/// Each dependant with each need. What all options of a project need, the project needs.
fn needs_by_project(lists: &[(String, Listed)], directory: &Directory) -> Vec<[Label; 2]> {
    let mut dependants: IndexMap<Label, Vec<String>> = IndexMap::new();
    let mut stated = Vec::new();
    for (id, listed) in lists {
        for need in listed.iter().map(|alternatives| either(alternatives)) {
            dependants.entry(need.clone()).or_default().push(id.clone());
            stated.push((id, need));
        }
    }
    let gathered =
        |(need, ids): (&Label, &Vec<String>)| (need.clone(), directory.gathered_by_id(ids));
    let labels: IndexMap<Label, _> = dependants.iter().map(gathered).collect();
    let pair = |(id, need): (&String, Label)| Some([labels[&need].get(id)?.clone(), need]);
    stated.into_iter().filter_map(pair).collect()
}

/// Each dependant with each need. Where several options of a project list it, any of them will do.
fn needs_from_the_other_side(lists: &[(String, Listed)], directory: &Directory) -> Vec<[Label; 2]> {
    let mut options: IndexMap<(Label, Label), Vec<String>> = IndexMap::new();
    for (id, listed) in lists {
        for dependant in listed.concat() {
            let ids = options
                .entry((dependant, directory.project(id)))
                .or_default();
            if !ids.contains(id) {
                ids.push(id.clone());
            }
        }
    }
    let pair = |((dependant, _), ids): ((Label, Label), Vec<String>)| {
        [dependant, either(&directory.gathered(&ids))]
    };
    options.into_iter().map(pair).collect()
}
