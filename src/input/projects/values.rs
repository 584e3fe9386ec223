//! The amounts of any kind of column, each read once.

use std::collections::HashMap;
use std::rc::Rc;

use super::Reader;
use super::columns::{Column, Derived};
use crate::error::Result;
use crate::grey::Estimate;
use crate::grey::Grey;
use crate::grey::notation::Decimal;
use crate::input::table::{Fault, Faults, Table};
use crate::problem::{Notes, Share};

/// For each row its value, or `None` where a cell is at fault.
pub type Estimates = Rc<Vec<Option<Estimate>>>;

pub struct Values<'a> {
    reader: &'a Reader<'a>,
    table: &'a Table,
    decimal: Decimal,
    known: HashMap<Column, Estimates>,
    pub faults: Faults,
    pub notes: Notes,
    /// Sentences on distributions that the table does not settle.
    pub assumed: Vec<String>,
}

impl<'a> Values<'a> {
    /// The `columns` that will be read settle the decimal mark.
    pub(super) fn new(
        reader: &'a Reader<'a>,
        columns: impl IntoIterator<Item = Column>,
    ) -> Result<Self> {
        let sources = columns.into_iter().flat_map(|own| reader.sources(&own));
        let sources = Vec::from_iter(indexmap::IndexSet::<usize>::from_iter(sources));
        let mut notes = Notes::default();
        Ok(Self {
            table: &reader.table,
            reader,
            decimal: reader.table.decimal_mark(&sources, &mut notes)?,
            known: HashMap::new(),
            faults: Faults::default(),
            notes,
            assumed: Vec::new(),
        })
    }

    pub fn of(&mut self, column: &Column) -> Estimates {
        if let Some(known) = self.known.get(column) {
            return known.clone();
        }
        let table = self.table;
        let values = Rc::new(match column {
            Column::Field(field) => {
                self.assumed.extend(table.assumption(field));
                table.estimates(field, self.decimal, &mut self.faults, &mut self.notes)
            }
            Column::Derived(index) => self.derive(&self.reader.derived[*index]),
            Column::Count => vec![Some(Grey::plain(1.into()).into()); table.rows.len()],
        });
        self.known.insert(column.clone(), values.clone());
        values
    }

    /// A bad cell is a fault, and counts as the whole meanwhile.
    pub fn shares(&mut self, column: &Column) -> Vec<Share> {
        let table = self.table;
        let title = match column {
            Column::Field(field) if !field.is_pair() => {
                return table.shares(field.lo, self.decimal, &mut self.faults, &mut self.notes);
            }
            Column::Field(field) => &field.title,
            Column::Derived(index) => &self.reader.derived[*index].name,
            Column::Count => return vec![Share::WHOLE; table.rows.len()],
        };
        let mut shares = Vec::new();
        for (row, value) in table.rows.iter().zip(self.of(column).iter()) {
            let share = value.map_or(Ok(Share::WHOLE), |own| Share::new(own.bounds));
            shares.push(share.unwrap_or_else(|error| {
                self.faults
                    .add_titled(table, row, title, Fault::Wrong, error);
                Share::WHOLE
            }));
        }
        shares
    }

    fn derive(&mut self, derived: &Derived) -> Vec<Option<Estimate>> {
        let inputs: Vec<Estimates> = derived.inputs.iter().map(|input| self.of(input)).collect();
        let overlapping = self.overlapping(&derived.inputs);
        let mut approximation = None;
        let mut values = Vec::new();
        for (index, row) in self.table.rows.iter().enumerate() {
            let operands: Option<Vec<Estimate>> = inputs.iter().map(|own| own[index]).collect();
            let outcome = operands.map(|own| derived.formula.evaluate(&own, &overlapping));
            let outcome = outcome.transpose().unwrap_or_else(|error| {
                self.faults
                    .add_titled(self.table, row, &derived.name, Fault::Wrong, error);
                None
            });
            approximation = approximation.max(outcome.and_then(|own| own.approximation));
            values.push(outcome.map(|own| own.estimate));
        }
        (self.assumed).extend(approximation.map(|own| own.sentence(&derived.name)));
        values
    }

    /// For each of a formula's inputs, whether it rests on a column that another rests on too.
    fn overlapping(&self, inputs: &[Column]) -> Vec<bool> {
        let sources = Vec::from_iter(inputs.iter().map(|input| self.reader.sources(input)));
        let mut uses: HashMap<usize, usize> = HashMap::new();
        for &source in sources.iter().flatten() {
            *uses.entry(source).or_default() += 1;
        }
        let overlaps = |own: &Vec<usize>| own.iter().any(|source| uses[source] > 1);
        sources.iter().map(overlaps).collect()
    }
}
