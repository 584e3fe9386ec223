//! Tells the user when `solve` replaces an earlier decision, and what changed.

use std::collections::HashSet;
use std::path::Path;

use serde_json::Value;

use crate::decision::Decision;
use crate::words::{list, some_of, thousands};

const MOST_NAMED: usize = 8;

/// The keys of `decision.json` that say what was asked, and what people call them.
const SETTINGS: [(&str, &str); 4] = [
    ("objectives", "the objectives"),
    ("weights", "the weights"),
    ("scale", "the scale"),
    ("wanted_chance", "the wanted chance"),
];

/// These are chosen for the user unless they are named, so any other change may move them.
const CHOICES: [(&str, &str); 2] = [("rank", "the ranking method"), ("alpha", "α")];

/// The decision that a folder held. It is null for one that was stored without `decision.json`.
pub struct Earlier(Value);

impl Earlier {
    pub fn in_folder(root: &Path) -> Option<Self> {
        match std::fs::read(root.join("decision.json")) {
            Ok(bytes) => serde_json::from_slice(&bytes).ok().map(Self),
            Err(_) => root
                .join("decision.xlsx")
                .exists()
                .then_some(Self(Value::Null)),
        }
    }

    /// `None` when the decision is the same.
    pub fn notice(&self, decision: &Decision, root: &Path) -> Option<String> {
        let now = serde_json::to_value(decision).ok()?;
        if self.0 == now {
            return None;
        }
        let mut notice = format!(
            "note: this replaces the earlier decision in {}",
            root.display()
        );
        if !self.0.is_null() {
            notice += &format!("\n  changed: {}", self.changed_settings(&now));
            notice += &format!("\n  {}", self.changed_projects(&now));
        }
        Some(notice + "\n  to keep two decisions, give one another folder with --out")
    }

    fn changed_settings(&self, now: &Value) -> String {
        let mut changes = Vec::new();
        if self.0["budget"] != now["budget"] {
            let [before, after] = [&self.0, now].map(|decision| range(&decision["budget"]));
            changes.push(format!("the budget (it was {before}, and is {after})"));
        }
        let differs = |(key, _): &(&str, &str)| self.0[key] != now[key];
        changes.extend(
            SETTINGS
                .into_iter()
                .filter(differs)
                .map(|(_, words)| words.to_owned()),
        );
        if have_other_costs(&self.0, now) {
            changes.push("the projects or their costs".to_owned());
        }
        // The first limit is the budget, and the others may be shares of it.
        let limits = |decision| each(decision, "/recommendation/limits", "words");
        if self.0["budget"] == now["budget"] && limits(&self.0) != limits(now) {
            changes.push("the limits".to_owned());
        }
        if !changes.is_empty() {
            return list(changes);
        }
        let choices = CHOICES.into_iter().filter(differs);
        let suspects = String::from_iter(choices.map(|(_, words)| format!("{words}, ")));
        suspects + "the table, a rule, or a question about the answer"
    }

    fn changed_projects(&self, now: &Value) -> String {
        let [before, after] = [&self.0, now].map(funded_ways);
        let entering = beyond(&after, &before);
        let leaving = beyond(&before, &after);
        if entering.is_empty() && leaving.is_empty() {
            return "the same projects are funded".to_owned();
        }
        format!(
            "newly funded: {}; no longer funded: {}",
            some_of(entering, MOST_NAMED),
            some_of(leaving, MOST_NAMED)
        )
    }
}

/// Such as `P7@60%`. Without options and shares, a project's way is its id.
fn funded_ways(decision: &Value) -> Vec<&str> {
    let projects = decision["projects"].as_array().into_iter().flatten();
    let funded = projects.filter(|project| project["funded"] == true);
    funded
        .filter_map(|own| own["way"].as_str().or(own["id"].as_str()))
        .collect()
}

/// A project's cost is that of one of its ways, so it tells nothing where the way has changed.
fn have_other_costs(before: &Value, now: &Value) -> bool {
    let [before, now] =
        [before, now].map(|own| own["projects"].as_array().map_or(&[][..], |all| all));
    let differs = |(a, b): (&Value, &Value)| a["way"] == b["way"] && a["cost"] != b["cost"];
    before.len() != now.len() || before.iter().zip(now).any(differs)
}

/// One key of each entry of a list.
fn each<'a>(decision: &'a Value, list: &str, key: &str) -> Vec<&'a Value> {
    let entries = decision.pointer(list).and_then(Value::as_array);
    entries
        .into_iter()
        .flatten()
        .map(|entry| &entry[key])
        .collect()
}

fn beyond<'a>(ids: &[&'a str], others: &[&str]) -> Vec<&'a str> {
    let others: HashSet<&str> = others.iter().copied().collect();
    ids.iter()
        .copied()
        .filter(|id| !others.contains(id))
        .collect()
}

fn range(interval: &Value) -> String {
    let [lo, hi] = [0, 1].map(|bound| thousands(&interval[bound]));
    if lo == hi {
        lo
    } else {
        format!("{lo} to {hi}")
    }
}
