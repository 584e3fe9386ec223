//! What a label in a rule or a question names: a project, or one of its options.

use std::collections::HashMap;

use super::roster::{Choice, Roster};
use super::{Label, Projects};
use crate::error::{Error, Result, Under};
use crate::words::{find_unquoted, fold, quoted, shorten, suggest, unquoted};

/// Before an id, these settle which is meant where a project and a row of another share it.
pub const AS_PROJECT: &str = "project:";
pub const AS_OPTION: &str = "option:";
/// What parts the alternatives of a prerequisite.
const EITHER: [&str; 2] = [" or ", "|"];

pub struct Labels<'a> {
    table: &'a Projects,
    roster: &'a Roster,
    rows: HashMap<&'a str, usize>,
    /// The projects that the column of options names, by their folded labels.
    labelled: HashMap<String, usize>,
}

impl<'a> Labels<'a> {
    pub fn new(table: &'a Projects, roster: &'a Roster) -> Self {
        let projects = roster.projects().iter().zip(0..);
        let labelled = projects.filter_map(|(own, at)| Some((fold(own.label.as_ref()?), at)));
        Self {
            table,
            roster,
            rows: table.ids.iter().map(String::as_str).zip(0..).collect(),
            labelled: labelled.collect(),
        }
    }

    /// Where a project has the id of one of its own options, the label means the project.
    pub fn find(&self, label: &str) -> Result<Choice> {
        match (self.project(label), self.choice_of_row(label)) {
            (Some(project), Some(row)) if !self.roster.contains(project, row) => {
                Err(ambiguous(label))
            }
            (Some(choice), _) | (None, Some(choice)) => Ok(choice),
            (None, None) => self.qualified(label).ok_or_else(|| self.unknown(label)),
        }
    }

    fn project(&self, label: &str) -> Option<Choice> {
        if self.labelled.is_empty() {
            return None;
        }
        self.labelled
            .get(&fold(label))
            .copied()
            .map(Choice::Project)
    }

    fn choice_of_row(&self, id: &str) -> Option<Choice> {
        Some(self.roster.choice_of_row(self.position(id)?))
    }

    /// Of the row with this id.
    pub fn position(&self, id: &str) -> Option<usize> {
        self.rows.get(id.trim()).copied()
    }

    fn qualified(&self, label: &str) -> Option<Choice> {
        let label = label.trim();
        match label.strip_prefix(AS_PROJECT) {
            Some(id) => self.project(id),
            None => self.choice_of_row(label.strip_prefix(AS_OPTION)?),
        }
    }

    fn unknown(&self, label: &str) -> Error {
        let projects = self.roster.projects().iter();
        let known = projects.flat_map(|project| &project.label);
        Error::input(format!("no project has the id `{}`", shorten(label, 60)))
            .help(suggest(label, known.chain(&self.table.ids)))
    }

    /// In order. None may stand twice, as itself or within its project.
    pub fn find_all(&self, labels: &[Label]) -> Result<Vec<Choice>> {
        let mut found = Vec::new();
        for (at, Label(label)) in labels.iter().enumerate() {
            found.push(self.find(label).under(at)?);
        }
        // A project sorts just after its options.
        found.sort_unstable_by_key(|&choice| (self.roster.project_of(choice), choice));
        let mut pairs = found.windows(2);
        match pairs.find(|pair| self.roster.contains(pair[1], pair[0])) {
            Some(pair) => Err(listed_twice(self.roster.id(self.table, pair[0]))),
            None => Ok(found),
        }
    }

    /// As [`split_either`], but an id that holds such words itself stays whole.
    pub fn alternatives(&self, text: &str) -> Vec<Label> {
        if self.project(text).or(self.choice_of_row(text)).is_some() {
            return vec![Label(text.to_owned())];
        }
        split_either(text)
    }
}

/// The labels in `A or B` and `A|B`.
pub fn split_either(text: &str) -> Vec<Label> {
    let separator_at = |rest: &str| {
        let starts_with = |word: &&str| {
            let start = rest.get(..word.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        EITHER.into_iter().find(starts_with)
    };
    let mut parts = Vec::new();
    let mut start = 0;
    for at in find_unquoted(text, |rest| separator_at(rest).is_some()) {
        if at >= start {
            parts.push(&text[start..at]);
            start = at + separator_at(&text[at..]).map_or(0, str::len);
        }
    }
    parts.push(&text[start..]);
    let filled = parts.into_iter().filter(|part| !part.trim().is_empty());
    filled.map(|part| Label(unquoted(part))).collect()
}

pub fn ambiguous(label: &str) -> Error {
    let label = label.trim();
    Error::input(format!(
        "`{label}` is both a project and a row of another project"
    ))
    .help(format!(
        "write `{AS_PROJECT}{label}` or `{AS_OPTION}{label}`"
    ))
}

pub(super) fn listed_twice(id: &str) -> Error {
    Error::input(format!("`{id}` is listed twice")).help("list it once")
}

/// The prerequisite that any one of `alternatives` meets, as [`Labels::alternatives`] reads it.
pub fn either(alternatives: &[Label]) -> Label {
    if let [only] = alternatives {
        return only.clone();
    }
    let guarded = |Label(label): &Label| {
        let is_bare = !label.contains(['|', '"', ' ']);
        if is_bare {
            label.clone()
        } else {
            quoted(label)
        }
    };
    Label(Vec::from_iter(alternatives.iter().map(guarded)).join(EITHER[0]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row is an id and its project.
    fn table(rows: &[(&str, &str)]) -> (Projects, Roster) {
        let projects = rows.iter().map(|row| row.1.to_owned()).collect();
        let table = Projects {
            ids: rows.iter().map(|row| row.0.to_owned()).collect(),
            groups: [("project".to_owned(), projects)].into(),
            ..Projects::default()
        };
        let roster = Roster::new(&table, Some("project")).unwrap();
        (table, roster)
    }

    #[test]
    fn every_choice_has_a_label_even_where_rows_and_projects_are_both_numbered() {
        let (table, roster) = table(&[("1", "1"), ("2", "1"), ("3", "2"), ("4", "2"), ("5", "")]);
        let labels = Labels::new(&table, &roster);
        assert_eq!(labels.find("1").unwrap(), Choice::Project(0));
        let error = labels.find("2").unwrap_err().to_string();
        assert!(error.contains("`project:2` or `option:2`"), "{error}");
        assert_eq!(labels.find("project:2").unwrap(), Choice::Project(1));
        assert_eq!(labels.find("option:2").unwrap(), Choice::Option(1));
        assert_eq!(labels.find("option:1").unwrap(), Choice::Option(0));
        assert_eq!(labels.find("5").unwrap(), Choice::Project(2));
    }

    #[test]
    fn alternatives_part_at_or_and_at_a_bar_but_never_within_an_id() {
        let (table, roster) = table(&[("A", ""), ("B", ""), ("rail or road", "")]);
        let labels = Labels::new(&table, &roster);
        let of = |ids: &[&str]| Vec::from_iter(ids.iter().map(|&id| Label(id.to_owned())));
        for text in ["A or B", "A|B", "A OR B", "A || B"] {
            assert_eq!(labels.alternatives(text), of(&["A", "B"]));
        }
        assert_eq!(labels.alternatives("rail or road"), of(&["rail or road"]));
        let awkward = of(&["rail or road", "x|y", "say \"or\""]);
        assert_eq!(labels.alternatives(&either(&awkward).0), awkward);
    }
}
