//! The columns that the user's rules read.

use super::Reader;
use super::columns::Column;
use super::directory::Directory;
use super::extract::Selection;
use crate::error::{Error, Result, Under};
use crate::input::roles::Role;
use crate::input::table::Cell;
use crate::problem::{Label, Limit, Partial};
use crate::spec::{Condition, Proposal};
use crate::words::fold;

#[derive(Clone, Copy)]
enum Marked {
    Mandatory,
    RuledOut,
}

impl Reader<'_> {
    pub(super) fn select_rule_columns(&mut self, selection: &mut Selection) -> Result<()> {
        let spec = self.spec;
        if let Some(name) = &spec.options {
            let column = self.claim_text(name, Role::Group).under("options")?;
            self.mind_labels_of_options(column);
            selection.options = Some(column);
        }
        if let Some(Partial::Column(name)) = &spec.partial {
            let unknown = |error: Error| error.also("or give one share for all, such as 50%");
            let column = self.column(name).map_err(unknown).under("partial")?;
            self.claim(&column, Role::Rule);
            selection.least_shares = Some((name.clone(), column));
        }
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
        (selection.rules.include, selection.include) =
            (self.part_marks(&spec.include, selection, Marked::Mandatory)).under("include")?;
        (selection.rules.exclude, selection.exclude) =
            (self.part_marks(&spec.exclude, selection, Marked::RuledOut)).under("exclude")?;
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
            self.notes.warn(warning);
        }
    }

    /// Parts a list into ids and yes-or-no columns. A condition such as `type=mandatory` gives the
    /// ids that meet it. An id wins over both.
    fn part_marks(
        &mut self,
        stated: &[Label],
        selection: &Selection,
        meaning: Marked,
    ) -> Result<(Vec<Label>, Vec<usize>)> {
        let mut labels = Vec::new();
        let mut columns = Vec::new();
        for label in stated {
            if self.table.header.has(&label.0) && !self.is_id(label) {
                columns.push(self.claim_text(&label.0, Role::Rule)?);
            } else if let Some(condition) = self.as_condition(label) {
                let ids = self.ids_meeting(&condition)?;
                let directory = Directory::new(self, selection);
                labels.extend(match meaning {
                    Marked::Mandatory => directory.mandatory(self, &ids, &label.0)?,
                    Marked::RuledOut => directory.gathered(&ids),
                });
            } else {
                labels.push(label.clone());
            }
        }
        Ok((labels, columns))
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
