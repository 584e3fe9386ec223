//! A table as far as it could be read, for a user who is to check the reading and correct it.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Reader;
use super::columns::Column;
use super::extract::Selection;
use crate::error::{Error, Message, Result};
use crate::input::table::{Field, Table};
use crate::problem::{Notes, Sense};
use crate::spec::Spec;

pub struct Survey {
    /// Without the rows that are left out.
    pub table: Table,
    /// One for each of the header's fields.
    pub uses: Vec<Use>,
    /// Derived ones too.
    pub objectives: IndexMap<String, Sense>,
    pub notes: Notes,
    /// What stopped the reading. A column that it had not come to is unused.
    pub doubt: Option<Error>,
}

pub struct Use {
    pub field: Field,
    pub purpose: Purpose,
    /// Why it is unused.
    pub reason: Option<Message>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    Id,
    Name,
    Cost,
    Maximised,
    Minimised,
    Include,
    Exclude,
    Options,
    LeastShare,
    OnePer,
    Requires,
    RequiredBy,
    Conflicts,
    /// A limit, a formula, a filter or the proposal reads it.
    Other,
    Unused,
}

impl Survey {
    /// `notes` are those made in finding the table.
    pub fn take(spec: &Spec, may_ask: bool, table: Table, mut notes: Notes) -> Result<Self> {
        let mut reader = Reader::new(spec, may_ask, table, &mut notes)?;
        let (selection, doubt) = match reader.select_cost() {
            Ok(mut selection) => {
                let doubt = reader.read_rest(&mut selection).err();
                (Some(selection), doubt)
            }
            Err(doubt) => (None, Some(doubt)),
        };
        let fields = 0..reader.table.header.fields.len();
        let uses = Vec::from_iter(fields.map(|at| reader.use_of(at, selection.as_ref())));
        let objectives = selection.map(|selection| selection.rules.objectives);
        Ok(Self {
            table: reader.table,
            uses,
            objectives: objectives.unwrap_or(spec.stated_rules().objectives),
            notes,
            doubt,
        })
    }

    /// Whether a setting that says `name` means this field.
    pub fn is_called(&self, field: &Field, name: &str) -> bool {
        let found = self.table.header.field(name);
        found.is_ok_and(|found| found == *field)
    }
}

impl Reader<'_> {
    fn use_of(&self, position: usize, selection: Option<&Selection>) -> Use {
        let field = self.table.header.fields[position].clone();
        let purpose = if self.table.id_column == Some(field.lo) {
            Purpose::Id
        } else if let Some(purpose) = selection.and_then(|own| self.selected_as(&field, own)) {
            purpose
        } else if field.columns().any(|own| self.uses.contains_key(&own)) {
            Purpose::Other
        } else {
            Purpose::Unused
        };
        let kind = self.kinds.get(position);
        let kind = kind.filter(|_| purpose == Purpose::Unused);
        Use {
            reason: kind.map(|&kind| self.reason(&field, kind)),
            field,
            purpose,
        }
    }

    fn selected_as(&self, field: &Field, selection: &Selection) -> Option<Purpose> {
        let column = Column::Field(field.clone());
        if selection.cost == column {
            return Some(Purpose::Cost);
        }
        if selection.least_shares.iter().any(|(_, own)| *own == column) {
            return Some(Purpose::LeastShare);
        }
        for (name, &sense) in &selection.rules.objectives {
            if self.column(name).is_ok_and(|named| named == column) {
                return Some(match sense {
                    Sense::Max => Purpose::Maximised,
                    Sense::Min => Purpose::Minimised,
                });
            }
        }
        let alternatives = Vec::from_iter(selection.alternatives.values().copied());
        let columns = [
            (Purpose::Options, selection.options.as_slice()),
            (Purpose::Name, selection.name.as_slice()),
            (Purpose::Include, &selection.include),
            (Purpose::Exclude, &selection.exclude),
            (Purpose::OnePer, &alternatives),
            (Purpose::Requires, &selection.requires),
            (Purpose::RequiredBy, &selection.required_by),
            (Purpose::Conflicts, &selection.conflicts),
        ];
        let (purpose, _) = columns.iter().find(|(_, own)| own.contains(&field.lo))?;
        Some(*purpose)
    }
}
