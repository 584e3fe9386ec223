//! Reads the cells of the columns in use. No other cell need be readable.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::Reader;
use super::columns::Column;
use super::directory::Directory;
use super::filter::Compared;
use super::values::Values;
use crate::error::{Error, Result};
use crate::input::draft::Draft;
use crate::input::table::{Fault, Table};
use crate::problem::{Projects, Rules, Share};
use crate::spec::Spec;

/// The columns in use. Maps go by the names that the rules give them.
pub struct Selection {
    pub rules: Rules,
    pub cost: Column,
    /// The cost comes first.
    pub amounts: IndexMap<String, Column>,
    pub groups: IndexMap<String, usize>,
    pub alternatives: IndexMap<String, usize>,
    pub options: Option<usize>,
    pub least_shares: Option<(String, Column)>,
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
            options: None,
            least_shares: None,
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

    fn numeric_columns(&self, table: &Table) -> impl Iterator<Item = Column> {
        let compared = self.compared.iter().filter_map(|own| match own {
            Compared::AsNumbers(column) => Some(column),
            Compared::AsText(_) => None,
        });
        let columns = self.amounts.values().chain(compared);
        columns.map(|column| self.as_read(column, table))
    }

    /// A column of words, such as `risk` beside `risk_lo` and `risk_hi`, holds no likely values.
    fn as_read(&self, column: &Column, table: &Table) -> Column {
        let mut read = column.clone();
        if let Column::Field(field) = &mut read
            && *column != self.cost
        {
            field.likely = field.likely.filter(|&own| table.is_numeric(own));
        }
        read
    }
}

/// One reading of the rows that are in the table.
pub(super) struct Pass<'a> {
    pub reader: &'a Reader<'a>,
    pub selection: &'a Selection,
    pub values: Values<'a>,
    pub draft: Draft,
}

impl Reader<'_> {
    /// Rows that may be unreadable are left out, and the rest is read again without them.
    pub(super) fn extract(&mut self, selection: &Selection) -> Result<Draft> {
        loop {
            let Pass { values, draft, .. } = Pass::read(self, selection)?;
            let Values {
                faults,
                notes,
                assumed,
                ..
            } = values;
            if faults.is_empty() {
                self.notes.reading.extend(notes.reading);
                self.notes.warnings.extend(notes.warnings);
                notes
                    .assumptions
                    .into_iter()
                    .for_each(|own| self.caution(own));
                assumed.into_iter().for_each(|own| self.notes.assume(own));
                return self.without_dropped(draft, selection);
            }
            let directory = Directory::new(self, selection);
            let excluded = HashSet::from_iter(
                draft
                    .rules
                    .exclude
                    .iter()
                    .flat_map(|own| directory.ids(own)),
            );
            if !self.drop_unreadable(&faults, &excluded)? {
                return Err(self.refuse(&faults));
            }
        }
    }
}

impl<'a> Pass<'a> {
    fn read(reader: &'a Reader<'a>, selection: &'a Selection) -> Result<Self> {
        let least_shares = selection.least_shares.iter().map(|(_, own)| own.clone());
        let mut pass = Self {
            reader,
            selection,
            values: Values::new(
                reader,
                selection.numeric_columns(&reader.table).chain(least_shares),
            )?,
            draft: Draft {
                rules: selection.rules.clone(),
                budget: reader.table.election.and_then(|election| election.budget),
                ..Draft::default()
            },
        };
        pass.read_labels();
        pass.read_amounts();
        pass.read_least_shares();
        pass.read_rules()?;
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
        let options = self
            .selection
            .rules
            .options
            .iter()
            .zip(&self.selection.options);
        for (name, &column) in self.selection.alternatives.iter().chain(options) {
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
        let table = &self.reader.table;
        for column in self.selection.numeric_columns(table) {
            self.values.of(&column);
        }
        let projects = &mut self.draft.projects;
        for (name, column) in &self.selection.amounts {
            let values = self.values.of(&self.selection.as_read(column, table));
            let estimates = values.iter().map(|value| value.unwrap_or_default());
            let (bounds, shapes) = estimates.map(|own| (own.bounds, own.shape)).unzip();
            projects.amounts.insert(name.clone(), bounds);
            projects.set_shapes(name, shapes);
        }
    }

    /// Each row's least share becomes one more column of amounts.
    fn read_least_shares(&mut self) {
        if let Some((name, column)) = &self.selection.least_shares {
            let shares = self.values.shares(column).into_iter().map(Share::fraction);
            (self.draft.projects.amounts).insert(name.clone(), shares.collect());
        }
    }
}
