//! Reads the cells of the columns in use. No other cell need be readable.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::Reader;
use super::columns::Column;
use super::filter::Compared;
use super::identity::Roster;
use super::values::Values;
use crate::error::{Error, Result};
use crate::grey::{Grey, Quantity};
use crate::input::draft::Draft;
use crate::input::table::Fault;
use crate::problem::{Label, Limit, Projects, Rules};
use crate::spec::Spec;
use crate::words::shorten;

/// The columns in use. Maps go by the names that the rules give them.
pub struct Selection {
    pub rules: Rules,
    pub cost: Column,
    /// The cost comes first.
    pub amounts: IndexMap<String, Column>,
    pub groups: IndexMap<String, usize>,
    pub alternatives: IndexMap<String, usize>,
    pub name: Option<usize>,
    pub requires: Vec<usize>,
    pub required_by: Vec<usize>,
    pub conflicts: Vec<usize>,
    pub include: Vec<usize>,
    pub exclude: Vec<usize>,
    pub proposal: Option<usize>,
    pub compared: Vec<Compared>,
}

impl Selection {
    pub fn new(spec: &Spec, cost: Column, compared: Vec<Compared>) -> Self {
        let rules = spec.stated_rules();
        Self {
            amounts: IndexMap::from([(rules.cost.clone(), cost.clone())]),
            rules,
            cost,
            groups: IndexMap::new(),
            alternatives: IndexMap::new(),
            name: None,
            requires: Vec::new(),
            required_by: Vec::new(),
            conflicts: Vec::new(),
            include: Vec::new(),
            exclude: Vec::new(),
            proposal: None,
            compared,
        }
    }

    pub fn has_rule_columns(&self) -> bool {
        let lists = [&self.requires, &self.required_by, &self.conflicts];
        !self.alternatives.is_empty() || lists.iter().any(|columns| !columns.is_empty())
    }

    fn numeric_columns(&self) -> impl Iterator<Item = Column> {
        let compared = self.compared.iter().filter_map(|own| match own {
            Compared::AsNumbers(column) => Some(column),
            Compared::AsText(_) => None,
        });
        let columns = self.amounts.values().chain(compared);
        columns.map(|column| self.as_read(column))
    }

    /// Only the cost's likely value counts, so no other need be readable.
    fn as_read(&self, column: &Column) -> Column {
        let mut read = column.clone();
        if let Column::Field(field) = &mut read
            && *column != self.cost
        {
            field.likely = None;
        }
        read
    }
}

/// One reading of the rows that are in the table.
struct Pass<'a> {
    reader: &'a Reader<'a>,
    selection: &'a Selection,
    values: Values<'a>,
    draft: Draft,
}

impl Reader<'_> {
    /// Rows that may be unreadable are left out, and the rest is read again without them.
    pub(super) fn extract(&mut self, selection: &Selection) -> Result<Draft> {
        loop {
            let Pass { values, draft, .. } = Pass::read(self, selection)?;
            let Values { faults, notes, .. } = values;
            if faults.is_empty() {
                self.notes.reading.extend(notes.reading);
                self.notes.warnings.extend(notes.warnings);
                return self.without_dropped(draft, selection);
            }
            let excluded: HashSet<&String> = draft.rules.exclude.iter().map(|id| &id.0).collect();
            if !self.drop_unreadable(&faults, &excluded)? {
                return Err(self.refuse(&faults));
            }
        }
    }
}

impl<'a> Pass<'a> {
    fn read(reader: &'a Reader<'a>, selection: &'a Selection) -> Result<Self> {
        let mut pass = Self {
            reader,
            selection,
            values: Values::new(reader, selection.numeric_columns())?,
            draft: Draft {
                rules: selection.rules.clone(),
                budget: reader.table.election.and_then(|election| election.budget),
                ..Draft::default()
            },
        };
        pass.read_labels();
        pass.read_amounts();
        pass.read_rules();
        Ok(pass)
    }

    fn read_labels(&mut self) {
        let table = &self.reader.table;
        let faults = &mut self.values.faults;
        let mut projects = Projects {
            ids: table.ids(faults),
            names: self.selection.name.map(|column| table.texts(column)),
            ..Projects::default()
        };
        for (name, &column) in &self.selection.groups {
            let labels = table.labels(column, faults);
            projects.groups.insert(name.clone(), labels);
            // Otherwise `NA` may be a place.
            if self.reader.spec.skip_incomplete {
                for row in table.rows.iter().filter(|row| row.cell(column).is_gap()) {
                    faults.add(
                        table,
                        row,
                        column,
                        Fault::Gap,
                        Error::input("it has no value"),
                    );
                }
            }
        }
        for (name, &column) in &self.selection.alternatives {
            let labels = table.optional_labels(column, faults);
            projects.groups.insert(name.clone(), labels);
        }
        for compared in &self.selection.compared {
            if let Compared::AsText(column) = compared {
                table.check_formulas(*column, faults);
            }
        }
        self.draft.projects = projects;
    }

    fn read_amounts(&mut self) {
        for column in self.selection.numeric_columns() {
            self.values.of(&column);
        }
        let projects = &mut self.draft.projects;
        for (name, column) in &self.selection.amounts {
            let values = self.values.of(&self.selection.as_read(column));
            let bounds = values.iter().map(|value| value.unwrap_or_default().bounds);
            projects.amounts.insert(name.clone(), bounds.collect());
        }
        let costs = self.values.of(&self.selection.cost);
        let likely = costs
            .iter()
            .map(|cost| cost.filter(|own| !own.bounds.is_plain())?.likely);
        if likely.clone().any(|likely| likely.is_some()) {
            projects.likely_costs = likely.collect();
        }
    }

    fn read_rules(&mut self) {
        let selection = self.selection;
        let names_projects =
            selection.has_rule_columns() || !self.reader.spec.mentioned_ids().is_empty();
        if names_projects {
            let roster = Roster::new(self.reader, selection.name);
            self.replace_names(&roster);
            self.read_prerequisites(&roster);
            self.read_conflicts(&roster);
        }
        for &column in &selection.include {
            let marked = self.marked_ids(column);
            self.draft.rules.include.extend(marked);
        }
        for &column in &selection.exclude {
            let marked = self.marked_ids(column);
            self.draft.rules.exclude.extend(marked);
        }
        self.draft.proposal = selection.proposal.map(|column| self.marked_ids(column));
    }

    /// `include` and `exclude` may call a project by its name.
    fn replace_names(&mut self, roster: &Roster) {
        let rules = &mut self.draft.rules;
        for Label(id) in rules.include.iter_mut().chain(&mut rules.exclude) {
            if let Some(found) = roster.find(id) {
                id.clone_from(found);
            }
        }
    }

    fn marked_ids(&mut self, column: usize) -> Vec<Label> {
        let marks = self.reader.table.marks(column, &mut self.values.faults);
        let ids = self.draft.projects.ids.iter().zip(marks);
        let marked = ids.filter(|&(_, is_marked)| is_marked);
        marked.map(|(id, _)| Label(id.clone())).collect()
    }

    /// Each project with each other one that its cell lists.
    fn listed_pairs(&mut self, column: usize, roster: &Roster) -> Vec<[Label; 2]> {
        let table = &self.reader.table;
        let faults = &mut self.values.faults;
        let cells = table.optional_labels(column, faults);
        let mut pairs = Vec::new();
        for ((row, cell), own) in table.rows.iter().zip(&cells).zip(&self.draft.projects.ids) {
            match roster.find_listed(cell) {
                Ok(ids) => {
                    let others = ids.into_iter().filter(|other| other != own);
                    pairs.extend(others.map(|other| [Label(own.clone()), Label(other)]));
                }
                Err(unknown) => {
                    let message = format!("no project has the id `{}`", shorten(unknown, 40));
                    let error = Error::input(message).help("list ids, parted by commas");
                    faults.add(table, row, column, Fault::Wrong, error);
                }
            }
        }
        pairs
    }

    fn read_prerequisites(&mut self, roster: &Roster) {
        let mut seen = HashSet::new();
        for (id, needs) in &self.draft.rules.requires {
            seen.extend(needs.iter().map(|needed| [id.clone(), needed.clone()]));
        }
        let mut pairs = Vec::new();
        for &column in &self.selection.requires {
            pairs.extend(self.listed_pairs(column, roster));
        }
        for &column in &self.selection.required_by {
            let listed = self.listed_pairs(column, roster).into_iter();
            pairs.extend(listed.map(|[needed, id]| [id, needed]));
        }
        pairs.retain(|pair| seen.insert(pair.clone()));
        for [id, needed] in pairs {
            let needs = self.draft.rules.requires.entry(id).or_default();
            needs.push(needed);
        }
    }

    fn read_conflicts(&mut self, roster: &Roster) {
        let mut seen = HashSet::new();
        for &column in &self.selection.conflicts {
            for mut pair in self.listed_pairs(column, roster) {
                pair.sort_by(|a, b| a.0.cmp(&b.0));
                if seen.insert(pair.clone()) {
                    self.draft.rules.limits.push(Limit {
                        sum: Some(Limit::COUNT.to_owned()),
                        projects: Some(pair.to_vec()),
                        max: Some(Quantity::Absolute(Grey::plain(1.into()))),
                        ..Limit::default()
                    });
                }
            }
        }
    }
}
