//! Says how each column was read.

use super::Reader;
use super::columns::Column;
use super::extract::Selection;
use super::filter::Compared;
use crate::error::{Message, message};
use crate::input::roles::vocabulary::CHOSEN;
use crate::input::roles::{ColumnRole, Kind, Role, Roles};
use crate::input::table::Field;
use crate::input::table::title::Words;
use crate::spec::setting;
use crate::words::{count, list, shorten, some_of};

impl Reader<'_> {
    pub(super) fn describe(&mut self, selection: &Selection) -> Roles {
        for compared in &selection.compared {
            match compared {
                Compared::AsText(column) => _ = self.uses.entry(*column).or_insert(Role::Rule),
                Compared::AsNumbers(column) => self.claim(column, Role::Rule),
            }
        }
        self.note_used(selection);
        let columns = self.column_roles();
        self.note_unused(&columns);
        Roles {
            cost: Some(self.title_of(&selection.cost)),
            columns,
        }
    }

    fn note_used(&mut self, selection: &Selection) {
        let header = &self.table.header;
        let title = |column: usize| format!("`{}`", header.titles[column]);
        let span = |column: &Column| match column {
            Column::Field(field) => header.describe(&self.table.oriented(field)),
            _ => format!("`{}`", self.title_of(column)),
        };
        let ids = self.table.id_column.map(title);
        let without_ids = "the row numbers, counted from the first project";
        let mut line = format!("ids: {}", ids.as_deref().unwrap_or(without_ids));
        if let Some(column) = selection.name {
            line += &format!("; names: {}", title(column));
        }
        let mut lines = vec![format!("{line}; cost: {}", span(&selection.cost))];
        let others = || selection.amounts.values().skip(1);
        if others().next().is_some() {
            lines.push(format!("amounts: {}", list(others().map(span))));
        }
        self.notes.reading.extend(lines);
    }

    fn column_roles(&self) -> Vec<ColumnRole> {
        let header = &self.table.header;
        let mut roles = Vec::new();
        for (field, &kind) in header.fields.iter().zip(&self.kinds) {
            for column in field.columns() {
                let used = self.uses.get(&column).copied();
                let role = ColumnRole {
                    title: header.titles[column].clone(),
                    role: used.unwrap_or_else(|| self.seeming_role(field, kind)),
                    unused: used.is_none().then(|| self.reason(field, kind).in_flags()),
                };
                roles.push((column, role));
            }
        }
        roles.sort_by_key(|&(column, _)| column);
        roles.into_iter().map(|(_, role)| role).collect()
    }

    fn seeming_role(&self, field: &Field, kind: Kind) -> Role {
        if kind == Kind::Text && !self.tells_apart(field.lo) {
            Role::Group
        } else {
            kind.role()
        }
    }

    pub(super) fn reason(&self, field: &Field, kind: Kind) -> Message {
        if self.ignored.contains(&field.lo) {
            "ignored".into()
        } else if kind == Kind::Mark && Words::of(&field.title).has(CHOSEN) {
            message![kind.reason(), "; ", setting::proposal, " judges it"]
        } else if kind == Kind::Unknown && self.spec.objectives.is_some() {
            Kind::Benefit.reason().into()
        } else {
            kind.reason().into()
        }
    }

    fn note_unused(&mut self, columns: &[ColumnRole]) {
        let mut unused = Vec::new();
        for column in columns {
            let title = shorten(&column.title, 40);
            let Some(reason) = &column.unused else {
                continue;
            };
            unused.push(format!("`{title}` ({reason})"));
            if reason == Kind::Untitled.reason() {
                let warning = format!("`{title}` holds numbers but has no title, and is not used");
                self.notes.warn(warning);
            }
        }
        if !unused.is_empty() {
            let columns = count(unused.len(), "column");
            let line = format!("{columns} not used: {}", some_of(unused, 12));
            self.notes.reading.push(line);
        }
    }
}
