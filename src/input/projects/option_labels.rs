//! Slips in the column of options. Each would let two options of one project be funded together.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::Reader;
use crate::words::{fold, shorten};

/// How much of a label a caution shows.
const LONGEST_EXCERPT: usize = 40;

impl Reader<'_> {
    pub(super) fn mind_labels_of_options(&mut self, column: usize) {
        let cells = self
            .table
            .rows
            .iter()
            .chain(&self.dropped)
            .map(|row| row.cell(column));
        let labels = Vec::from_iter(cells.filter(|cell| !cell.is_gap()).map(|cell| cell.text()));
        let projects =
            IndexMap::<String, &str>::from_iter(labels.iter().map(|own| (fold(own), &**own)));
        let title = &self.table.header.titles[column];
        let sentence = if let Some([first, second]) = near_misses(&projects) {
            format!(
                "`{}` and `{}` in `{title}` are taken as two projects; if they are one, spell them alike.",
                shorten(first, LONGEST_EXCERPT),
                shorten(second, LONGEST_EXCERPT)
            )
        } else if projects.len() == labels.len() {
            // As where a project's name stands only beside its first option.
            format!(
                "No two rows have the same `{title}`, so each is a project by itself; options need \
                 that value in every row."
            )
        } else {
            return;
        };
        self.caution(sentence);
    }
}

/// Two labels that differ only in spaces and punctuation. Between digits those tell `1.11` from `11.1`.
fn near_misses<'a>(projects: &IndexMap<String, &'a str>) -> Option<[&'a str; 2]> {
    let is_punctuation = |c: char| c.is_whitespace() || ".,;:-–'’".contains(c);
    let mut seen = HashMap::new();
    projects.iter().find_map(|(folded, &label)| {
        let mut bare = String::new();
        for word in folded.split(is_punctuation) {
            if bare.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
                bare.push(' ');
            }
            bare += word;
        }
        Some([seen.insert(bare, label)?, label])
    })
}
