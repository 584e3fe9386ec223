//! The columns that the user's rules read.

use super::Reader;
use super::columns::Column;
use super::extract::Selection;
use crate::error::{Result, Under};
use crate::input::roles::Role;
use crate::input::table::Cell;
use crate::problem::{Label, Limit};
use crate::spec::{Condition, Proposal};
use crate::words::fold;

impl Reader<'_> {
    pub(super) fn select_rule_columns(&mut self, selection: &mut Selection) -> Result<()> {
        let spec = self.spec;
        for (index, limit) in spec.limits.iter().enumerate() {
            let limit = self.select_limit(limit.clone(), selection);
            selection.rules.limits[index] = limit.under(index).under("limits")?;
        }
        for name in &spec.one_per {
            let column = self.claim_text(name, Role::Rule).under("one_per")?;
            selection.alternatives.insert(name.clone(), column);
        }
        for name in spec.prerequisite_columns() {
            let column = self.claim_text(name, Role::Rule).under("requires")?;
            selection.requires.push(column);
        }
        for name in &spec.required_by {
            let column = self.claim_text(name, Role::Rule).under("required_by")?;
            selection.required_by.push(column);
        }
        for name in &spec.conflicts {
            let column = self.claim_text(name, Role::Rule).under("conflicts")?;
            selection.conflicts.push(column);
        }
        selection.include = self
            .take_mark_columns(&mut selection.rules.include)
            .under("include")?;
        selection.exclude = self
            .take_mark_columns(&mut selection.rules.exclude)
            .under("exclude")?;
        selection.proposal = self.proposal_column().under("proposal")?;
        Ok(())
    }

    fn select_limit(&mut self, mut limit: Limit, selection: &mut Selection) -> Result<Limit> {
        // `cost per case<=40` may add up one column of that name.
        if let (Some(sum), Some(per)) = (&limit.sum, &limit.per) {
            let whole = format!("{sum} per {per}");
            if self.has(&whole) && !self.has(per) {
                limit.sum = Some(whole);
                limit.per = None;
            }
        }
        if limit.counts_projects() {
            self.warn_if_count_is_shadowed();
        } else if let Some(name) = limit.sum.clone() {
            let column = self.amount(&name, selection).under("sum")?;
            if column != selection.cost {
                self.claim(&column, Role::Rule);
                selection.amounts.insert(name, column);
            } else if name != selection.rules.cost {
                limit.sum = None;
            }
        }
        let per = limit.per.iter().map(|name| (name, "per"));
        for (name, key) in per.chain(limit.filter.keys().map(|name| (name, "where"))) {
            let column = self.claim_text(name, Role::Group).under(key)?;
            selection.groups.insert(name.clone(), column);
        }
        Ok(limit)
    }

    /// A column of amounts. `cost` means the cost, whatever its title.
    pub(super) fn amount(&self, name: &str, selection: &Selection) -> Result<Column> {
        if fold(name) == "cost" && !self.has(name) {
            return Ok(selection.cost.clone());
        }
        self.column(name)
    }

    fn warn_if_count_is_shadowed(&mut self) {
        let own = self.table.header.field(Limit::COUNT);
        if own.is_ok_and(|own| self.table.figures(own.lo).any(|figure| figure != 1.0)) {
            let warning = "a limit on `count` counts projects; to add up the column of that name, \
                           derive another from it";
            self.notes.warnings.push(warning.to_owned());
        }
    }

    /// Takes the names of yes-or-no columns out of a list of ids, and puts ids in place of a
    /// condition such as `type=mandatory`. An id wins over both.
    fn take_mark_columns(&mut self, ids: &mut Vec<Label>) -> Result<Vec<usize>> {
        let mut columns = Vec::new();
        for label in std::mem::take(ids) {
            if self.table.header.has(&label.0) && !self.is_id(&label) {
                columns.push(self.claim_text(&label.0, Role::Rule)?);
            } else if let Some(condition) = self.as_condition(&label) {
                ids.extend(self.ids_meeting(&condition)?);
            } else {
                ids.push(label);
            }
        }
        Ok(columns)
    }

    fn as_condition(&self, label: &Label) -> Option<Condition> {
        let condition: Condition = label.0.parse().ok()?;
        (self.has(&condition.column) && !self.is_id(label)).then_some(condition)
    }

    fn is_id(&self, label: &Label) -> bool {
        let mut rows = self.table.rows.iter().chain(&self.dropped);
        rows.any(|row| self.table.id_of(row) == label.0)
    }

    fn proposal_column(&mut self) -> Result<Option<usize>> {
        const WINNERS: &str = "selected";
        let header = &self.table.header;
        let name = match &self.spec.proposal {
            Some(Proposal::Column(name)) if header.has(name) => name,
            None if self.table.election.is_some() && self.is_marked(WINNERS) => WINNERS,
            _ => return Ok(None),
        };
        self.notes.reading.push(format!("proposal: `{name}`"));
        self.claim_text(name, Role::Rule).map(Some)
    }

    /// Whether `name` is a yes-or-no column with at least one yes, and not ignored.
    pub(super) fn is_marked(&self, name: &str) -> bool {
        self.table.header.field(name).is_ok_and(|field| {
            let mut marks = self.table.cells(field.lo).map(Cell::mark);
            marks.clone().all(|mark| mark.is_some())
                && marks.any(|mark| mark == Some(true))
                && !self.ignored.contains(&field.lo)
        })
    }
}
