//! Labels that state a rule, whatever their column is called: `Mandatory`, `Rejected`, `Won't`.

use indexmap::IndexSet;

use super::Reader;
use super::suspected_rules::Suspicion;
use crate::input::roles::vocabulary::{CLOSED, MUST};
use crate::input::table::title::{Vocabulary, Words};
use crate::spec::setting;
use crate::words::{join_list, quoted_if_needed};

/// A column with more texts than this holds names or remarks.
const MOST_LABELS: usize = 30;

impl Reader<'_> {
    pub(super) fn suspect_labels(&self, column: usize, name: &str) -> Option<Suspicion> {
        let mut labels = IndexSet::new();
        for cell in self.table.cells(column) {
            labels.insert(cell.text().to_lowercase());
            if labels.len() > MOST_LABELS {
                return None;
            }
        }
        // A label that every row has tells none apart.
        if labels.len() < 2 {
            return None;
        }
        let among = |vocabulary: Vocabulary| {
            let matching = labels.iter().filter(|own| Words::of(own).is(vocabulary));
            Vec::from_iter(matching.cloned())
        };
        let mut musts = among(MUST);
        // Beside "not required", it is a permit or a study that is required.
        if labels.contains("not required") {
            musts.retain(|must| must != "required");
        }
        let closed = among(CLOSED);

        let name = quoted_if_needed(name);
        let include = |label: &String| setting::include.to(format!("{name}={label}"));
        let mut edits = Vec::from_iter(musts.iter().map(include));
        if (1..labels.len()).contains(&closed.len()) {
            edits.push(setting::r#where.to(format!("{name}!={}", join_list(&closed))));
        }
        let meaning = if musts.is_empty() {
            "mark projects that are no longer open"
        } else {
            "mark projects that must be funded"
        };
        (!edits.is_empty()).then_some(Suspicion {
            meaning,
            edits,
            is_clear: !musts.is_empty(),
        })
    }
}
