//! What becomes of rows with bad cells: they are left out where that is allowed, and else refused.

use std::collections::HashSet;

use super::Reader;
use crate::error::{Edit, Error, Message, Question, Result, message};
use crate::input::table::{Fault, Faults, Row};
use crate::spec::setting;
use crate::words::{count, join_list, shorten, some_of};

impl Reader<'_> {
    /// Returns whether any row was left out.
    pub(super) fn drop_unreadable(
        &mut self,
        faults: &Faults,
        excluded: &HashSet<String>,
    ) -> Result<bool> {
        let mut incomplete = Vec::new();
        let mut unwanted = Vec::new();
        for row in &self.table.rows {
            match faults.of(row) {
                None | Some(Fault::Repeated) => {}
                Some(_) if excluded.contains(&self.table.id_of(row)) => unwanted.push(row),
                Some(Fault::Gap) if self.spec.skip_incomplete => incomplete.push(row),
                Some(_) => {}
            }
        }
        let numbers: HashSet<usize> = incomplete
            .iter()
            .chain(&unwanted)
            .map(|row| row.number)
            .collect();
        if numbers.len() == self.table.rows.len() {
            return Err(faults.report(&self.table, "no row is complete, so use other columns"));
        }
        let named = |rows: &[&Row]| some_of(rows.iter().map(|row| self.table.row_name(row)), 20);
        if !unwanted.is_empty() {
            let note = format!("excluded, and not readable: {}", named(&unwanted));
            self.notes.reading.push(note);
        }
        if !incomplete.is_empty() {
            let rows = count(incomplete.len(), "incomplete row");
            self.caution(format!(
                "The answer leaves out {rows}: {}.",
                named(&incomplete)
            ));
        }
        Ok(self.keep_rows(|_, row| !numbers.contains(&row.number)) > 0)
    }

    /// The error for bad cells, with the remedy that is likeliest to be right.
    pub(super) fn refuse(&self, faults: &Faults) -> Error {
        const MOST_EXCLUDED: usize = 10;
        let table = &self.table;
        let suggest = |remedy: Message, edit: Edit| {
            faults
                .report(table, remedy)
                .asking(Question::suggestion([edit]))
        };
        let bad: Vec<&Row> = table
            .rows
            .iter()
            .filter(|row| faults.of(row).is_some())
            .collect();
        let are_few = bad.len() < table.rows.len();
        let gaps = faults.rows_with(Fault::Gap);
        let mostly_bad = faults
            .columns()
            .find(|&(_, cells)| 2 * cells > table.rows.len());

        if faults.rows_with(Fault::Repeated) > 0 {
            faults.report(
                table,
                message![
                    "ids must differ; ",
                    setting::id,
                    " names their column, and ",
                    setting::r#where,
                    " keeps some rows"
                ],
            )
        } else if gaps == bad.len() && are_few {
            let rows = format!("{gaps} of {}", count(table.rows.len(), "row"));
            let remedy = format!("fill in the gaps, or leave out {rows} with ");
            let skip = setting::skip_incomplete.on();
            suggest(message![remedy, skip.clone()], skip)
        } else if let Some((title, _)) = mostly_bad {
            let remedy = format!(
                "most of `{}` is at fault; is it the column meant?",
                shorten(title, 40)
            );
            faults.report(table, &remedy)
        } else if faults.rows_with(Fault::Uncalculated) == 0
            && bad.len() <= MOST_EXCLUDED
            && are_few
        {
            let ids: Vec<String> = bad.iter().map(|row| table.id_of(row)).collect();
            let remedy = message!["mend the file, or leave rows out with ", setting::exclude];
            suggest(remedy, setting::exclude.to(join_list(&ids)))
        } else {
            let remedy = "mend the file, or keep other rows with ";
            faults.report(table, message![remedy, setting::r#where])
        }
    }
}
