//! Tables whose rows are whole portfolios, as `rank` and published fronts have them.

use std::path::Path;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::table::title::without_unit;
use super::table::{Faults, Field, Options, Table};
use crate::capacity;
use crate::error::{Error, Result};
use crate::grey::Grey;
use crate::pareto::Points;
use crate::problem::Notes;
use crate::problem::Sense;
use crate::spec::Objectives;
use crate::words::{count, fold, list, some_of};

/// Columns that describe a portfolio without being its objectives.
const DESCRIPTIVE: &[&str] = &[
    "cost",
    "alpha",
    "cardinality",
    "support",
    "closeness",
    "paretian degree",
    "keep chance",
    "dominated by",
];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Alternatives {
    pub ids: Vec<String>,
    pub objectives: IndexMap<String, Sense>,
    /// The objectives, and whichever of the `extra` columns the table has.
    pub columns: IndexMap<String, Vec<Grey>>,
}

impl Alternatives {
    /// Without `objectives`: the pairs of bounds other than the cost, else all numeric columns.
    pub fn read(
        path: &Path,
        options: &Options,
        objectives: Option<&Objectives>,
        extra: &[&str],
        notes: &mut Notes,
    ) -> Result<Self> {
        let table = Table::read(path, options, notes)?;
        Self::of(&table, objectives, extra, notes).map_err(|error| table.blame(error))
    }

    fn of(
        table: &Table,
        objectives: Option<&Objectives>,
        extra: &[&str],
        notes: &mut Notes,
    ) -> Result<Self> {
        let objectives = match objectives {
            Some(given) => given.0.clone(),
            None => default_objectives(table)?,
        };
        capacity::OBJECTIVES.check(objectives.len())?;
        let extra = extra.iter().copied().filter(|name| table.header.has(name));
        let mut fields = IndexMap::new();
        for name in objectives.keys().map(String::as_str).chain(extra) {
            fields.insert(name.to_owned(), table.header.field(name)?);
        }
        let used: Vec<usize> = fields.values().flat_map(Field::columns).collect();
        let decimal = table.decimal_mark(&used, notes)?;

        let mut faults = Faults::default();
        let ids = table.ids(&mut faults);
        let mut columns = IndexMap::new();
        for (name, field) in fields {
            let values = table.estimates(&field, decimal, &mut faults, notes);
            let bounds = values.into_iter().flatten().map(|value| value.bounds);
            columns.insert(name, bounds.collect());
        }
        faults.check(table)?;
        let note = format!("objectives: {}", list(objectives.keys()));
        notes.reading.push(note);
        note_unused(table, &used, notes);
        Ok(Self {
            ids,
            objectives,
            columns,
        })
    }

    pub fn objective_names(&self) -> Vec<&str> {
        self.objectives.keys().map(String::as_str).collect()
    }

    pub fn gains(&self) -> Points<Grey> {
        let row = |row: usize| {
            self.objectives
                .iter()
                .map(move |(name, sense)| sense.gain(self.columns[name][row]))
        };
        Points::from_rows(self.objectives.len(), (0..self.ids.len()).map(row))
    }
}

fn note_unused(table: &Table, used: &[usize], notes: &mut Notes) {
    let is_unused = |field: &&Field| !used.contains(&field.lo) && Some(field.lo) != table.id_column;
    let unused = table.header.fields.iter().filter(is_unused);
    let names: Vec<String> = unused.map(|field| format!("`{}`", field.name())).collect();
    if !names.is_empty() {
        let columns = count(names.len(), "column");
        let note = format!("{columns} not used: {}", some_of(names, 12));
        notes.reading.push(note);
    }
}

fn default_objectives(table: &Table) -> Result<IndexMap<String, Sense>> {
    let header = &table.header;
    let mut fields = Vec::new();
    for field in &header.fields {
        let is_descriptive = DESCRIPTIVE.contains(&fold(without_unit(&field.title)).as_str());
        if Some(field.lo) != table.id_column && !is_descriptive && !header.is_untitled(field.lo) {
            header.check_whole(field)?;
            fields.push(field);
        }
    }
    if fields.iter().any(|field| field.is_pair()) {
        fields.retain(|field| field.is_pair());
    } else {
        fields.retain(|field| table.is_numeric(field.lo));
    }
    if fields.is_empty() {
        return Err(Error::input("the table has no objectives")
            .help("give each as two columns, such as o1_lo and o1_hi"));
    }
    let maximised = |field| (header.plain_name(field), Sense::Max);
    Ok(fields.into_iter().map(maximised).collect())
}
