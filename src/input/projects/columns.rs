//! The columns that a name can mean: the file's, the derived ones, and `count`.

use indexmap::IndexSet;

use super::Reader;
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::input::roles::{Kind, Role};
use crate::input::table::Field;
use crate::problem::{Label, Limit};
use crate::spec::Formula;
use crate::words::fold;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    Field(Field),
    /// By its place among the definitions.
    Derived(usize),
    /// 1 in every row.
    Count,
}

pub struct Derived {
    pub name: String,
    pub formula: Formula,
    pub inputs: Vec<Column>,
    /// The file's columns that it rests on.
    sources: IndexSet<usize>,
}

/// A column that has no use yet.
#[derive(Clone)]
pub struct Candidate {
    pub column: Column,
    /// As flags and results spell it.
    pub name: String,
    /// As the header spells it.
    pub title: String,
    pub kind: Kind,
}

impl Candidate {
    pub fn field(&self) -> Option<&Field> {
        match &self.column {
            Column::Field(field) => Some(field),
            _ => None,
        }
    }
}

pub fn having(candidates: &[Candidate], test: impl Fn(&Candidate) -> bool) -> Vec<Candidate> {
    candidates.iter().filter(|own| test(own)).cloned().collect()
}

impl Reader<'_> {
    /// A formula sees the definitions before its own, so it may replace a column that it reads.
    pub(super) fn define_columns(&mut self) -> Result<()> {
        let definitions = &self.spec.columns;
        capacity::DERIVED_COLUMNS.check(definitions.len())?;
        capacity::CELLS.check(definitions.len() * self.table.rows.len())?;
        for definition in definitions {
            let name = &definition.name;
            let inputs = self.inputs_of(&definition.formula).under(name)?;
            let sources = inputs
                .iter()
                .flat_map(|input| self.sources(input))
                .collect();
            let note = format!("`{name}` is {}", definition.formula.text);
            self.notes.reading.push(note);
            self.derived.push(Derived {
                name: name.clone(),
                formula: definition.formula.clone(),
                inputs,
                sources,
            });
        }
        Ok(())
    }

    fn inputs_of(&self, formula: &Formula) -> Result<Vec<Column>> {
        let titles = &self.table.header.titles;
        if let Some(number) = formula.numbers.iter().find(|own| titles.contains(own)) {
            let remedy = format!("write \"{number}\" for the column, or {number}.0 for the number");
            return Err(
                Error::input(format!("{number} is both a number and a column")).help(remedy),
            );
        }
        let input = |name: &String| {
            let hint = "in a formula, a name with spaces or signs goes in double quotes";
            self.column(name).map_err(|error| error.also(hint))
        };
        formula.inputs.iter().map(input).collect()
    }

    pub(super) fn ignore_columns(&mut self) -> Result<()> {
        for Label(name) in &self.spec.ignore {
            let field = self.table.header.field(name)?;
            self.ignored.extend(field.columns());
        }
        Ok(())
    }

    fn derived_called(&self, name: &str) -> Option<usize> {
        let key = fold(name);
        self.derived.iter().rposition(|own| fold(&own.name) == key)
    }

    /// Whether the file has the column, or it is derived.
    pub(super) fn has(&self, name: &str) -> bool {
        self.derived_called(name).is_some() || self.table.header.has(name)
    }

    pub(super) fn column(&self, name: &str) -> Result<Column> {
        if let Some(index) = self.derived_called(name) {
            return Ok(Column::Derived(index));
        }
        if fold(name) == Limit::COUNT && !self.table.header.has(name) {
            return Ok(Column::Count);
        }
        self.table.header.field(name).map(Column::Field)
    }

    /// The name by which a flag or a formula finds a column.
    pub(super) fn name_of(&self, column: &Column) -> String {
        match column {
            Column::Field(field) => self.table.header.plain_name(field),
            _ => self.title_of(column),
        }
    }

    pub(super) fn title_of(&self, column: &Column) -> String {
        match column {
            Column::Field(field) => field.title.clone(),
            Column::Derived(index) => self.derived[*index].name.clone(),
            Column::Count => Limit::COUNT.to_owned(),
        }
    }

    pub(super) fn sources(&self, column: &Column) -> Vec<usize> {
        match column {
            Column::Field(field) => field.columns().collect(),
            Column::Derived(index) => self.derived[*index].sources.iter().copied().collect(),
            Column::Count => Vec::new(),
        }
    }

    /// Records a column's use, unless it has one.
    pub(super) fn claim(&mut self, column: &Column, role: Role) {
        if let Column::Field(field) = column
            && field.is_pair()
        {
            self.uses.entry(field.lo).or_insert(Role::Bound);
            self.uses.entry(field.hi).or_insert(Role::Bound);
            if let Some(likely) = field.likely {
                self.uses.entry(likely).or_insert(Role::Likely);
            }
        }
        for source in self.sources(column) {
            self.uses.entry(source).or_insert(role);
        }
    }

    /// Finds a column of text, and records its use.
    pub(super) fn claim_text(&mut self, name: &str, role: Role) -> Result<usize> {
        let column = self.table.header.field(name)?.lo;
        self.uses.entry(column).or_insert(role);
        Ok(column)
    }

    /// The free columns that no formula reads.
    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let is_input = |column: &Column| {
            let sources = self.sources(column);
            self.derived.iter().any(|own| match column {
                Column::Field(_) => sources.iter().any(|source| own.sources.contains(source)),
                _ => own.inputs.contains(column),
            })
        };
        let mut candidates = self.free_columns();
        candidates.retain(|candidate| !is_input(&candidate.column));
        candidates
    }

    /// The derived columns, and then those of the file that are not used, ignored or replaced.
    pub(super) fn free_columns(&self) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        let mut offer = |column: Column, kind: Kind| {
            candidates.push(Candidate {
                name: self.name_of(&column),
                title: self.title_of(&column),
                column,
                kind,
            });
        };
        for (index, derived) in self.derived.iter().enumerate() {
            // Whoever derives a column knows what it is for.
            let kind = match Kind::of_title(&derived.name) {
                kind @ (Kind::Cost | Kind::Burden) => kind,
                _ => Kind::Benefit,
            };
            if self.derived_called(&derived.name) == Some(index) {
                offer(Column::Derived(index), kind);
            }
        }
        for (field, &kind) in self.table.header.fields.iter().zip(&self.kinds) {
            let is_taken =
                |column| self.uses.contains_key(&column) || self.ignored.contains(&column);
            if !field.columns().any(is_taken) && self.derived_called(&field.title).is_none() {
                offer(Column::Field(field.clone()), kind);
            }
        }
        candidates
    }
}
