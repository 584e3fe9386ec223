//! What becomes of rules that name a row which is left out. Such a project is never funded.

use std::collections::{HashMap, HashSet};

use super::Reader;
use super::directory::Directory;
use super::extract::Selection;
use crate::error::{Error, Result, Under};
use crate::input::draft::Draft;
use crate::input::table::Row;
use crate::problem::{Interaction, Label, Limit, OneOrMore, Rules, either};
use crate::words::{count, fold};

impl Reader<'_> {
    pub(super) fn without_dropped(&mut self, mut draft: Draft, own: &Selection) -> Result<Draft> {
        if self.dropped.is_empty() {
            return Ok(draft);
        }
        let directory = Directory::new(self, own);
        let dropped = directory.dropped(self);
        let rules = &mut draft.rules;
        if let Some(Label(id)) = rules.include.iter().find(|id| dropped.contains(id)) {
            return Err(
                Error::input(format!("{id} must be funded, but its row is left out"))
                    .help("keep the row, or do not include it"),
            )
            .under("include");
        }
        rules.exclude.retain(|id| !dropped.contains(id));
        for need in rules.requires.values_mut().flatten() {
            let mut alternatives = directory.alternatives(need);
            // If all are left out, the last stays to tell why its dependant cannot be funded.
            let last = alternatives.last().cloned();
            alternatives.retain(|own| !dropped.contains(own));
            match last {
                Some(last) if alternatives.is_empty() => *need = last,
                Some(_) => *need = either(&alternatives),
                None => {}
            }
        }
        self.exclude_dependants(rules, &dropped);
        for limit in &mut rules.limits {
            if let Some(members) = &mut limit.projects {
                members.retain(|id| !dropped.contains(id));
            }
            self.forget_dropped_values(limit, own);
        }
        rules
            .interactions
            .retain_mut(|interaction| shrink(interaction, &dropped));
        // A mandatory project needs only one of its options.
        let is_missed = |id: &str| !directory.keeps_an_option_of(id);
        self.caution_if_marked(&own.include, is_missed, "must be funded");
        self.caution_if_marked(own.proposal.as_slice(), |_| true, "belong to the proposal");
        Ok(draft)
    }

    /// A project that needs a dropped row cannot be funded, nor can one that needs that project.
    fn exclude_dependants(&mut self, rules: &mut Rules, dropped: &HashSet<Label>) {
        const MOST_NAMED: usize = 5;
        rules.requires.retain(|id, _| !dropped.contains(id));
        let mut dependants: HashMap<&Label, Vec<&Label>> = HashMap::new();
        let mut blocked = indexmap::IndexMap::new();
        for (id, needs) in &rules.requires {
            for needed in needs {
                dependants.entry(needed).or_default().push(id);
            }
            if let Some(missing) = needs.iter().find(|needed| dropped.contains(needed)) {
                blocked.insert(id, format!("{}, whose row is left out", missing.0));
                rules.exclude.push(id.clone());
            }
        }
        let mut next = 0;
        while let Some((&id, _)) = blocked.get_index(next) {
            for &dependant in dependants.get(id).into_iter().flatten() {
                blocked.entry(dependant).or_insert_with(|| id.0.clone());
            }
            next += 1;
        }
        for (Label(id), needed) in blocked.iter().take(MOST_NAMED) {
            self.caution(format!("{id} cannot be funded, since it needs {needed}."));
        }
        if blocked.len() > MOST_NAMED {
            let more = count(blocked.len() - MOST_NAMED, "more project");
            self.caution(format!("For the same reason, {more} cannot be funded."));
        }
        rules.requires.retain(|_, needs| {
            needs.retain(|needed| !dropped.contains(needed));
            !needs.is_empty()
        });
    }

    /// A limit may count a value that only dropped rows have. It then counts no project for it.
    fn forget_dropped_values(&self, limit: &mut Limit, selection: &Selection) {
        for (name, OneOrMore(wanted)) in &mut limit.filter {
            let column = selection.groups[name];
            let values_in = |rows: &[Row]| -> HashSet<String> {
                rows.iter()
                    .map(|row| fold(&row.cell(column).text()))
                    .collect()
            };
            let kept = values_in(&self.table.rows);
            let dropped = values_in(&self.dropped);
            wanted.retain(|value| {
                kept.contains(&fold(&value.0)) || !dropped.contains(&fold(&value.0))
            });
        }
    }

    fn caution_if_marked(
        &mut self,
        columns: &[usize],
        is_missed: impl Fn(&str) -> bool,
        meaning: &str,
    ) {
        for &column in columns {
            let missed = self
                .dropped
                .iter()
                .filter(|row| is_missed(&self.table.id_of(row)));
            let marks = missed.map(|row| row.cell(column).mark());
            let marked = marks.filter(|&mark| mark == Some(true)).count();
            if marked > 0 {
                let title = &self.table.header.titles[column];
                self.caution(format!(
                    "Of the rows that are left out, {marked} {meaning} by `{title}`."
                ));
            }
        }
    }
}

/// Takes the dropped members out of an interaction. Returns whether it can still apply.
fn shrink(interaction: &mut Interaction, dropped: &HashSet<Label>) -> bool {
    let is_affected = interaction.projects.iter().any(|id| dropped.contains(id));
    let Some(funded) = interaction.funded_range().ok().filter(|_| is_affected) else {
        return true;
    };
    interaction.projects.retain(|id| !dropped.contains(id));
    interaction.funded = Some(OneOrMore(vec![*funded.start(), *funded.end()]));
    interaction.projects.len() >= *funded.start().max(&1)
}
