//! A question is the same as keys, as edits and as either of them written out again.

use proptest::prelude::*;
use serde_json::json;

use super::*;

/// Each setting, in a shape that only a problem file has where there is one.
const EVERY_KEY: &str = r#"
alpha: [0.5, 1]
weights: {a: [0.2, 0.5], "b,c": 0.5}
prefer: a>=b
gamma: 2
chance: 99%
correlation: 0.3
rank: value
scale: none
budgets: [10, [20, 30], 40%]
why: 7
examine: all
effort: 4e9
time-limit: 0.5
budget: [10%, 20%]
proposal: A,B
objectives: {a: max, "b,c": min}
id: code
sheet: 2027
header_row: 3
transpose: true
decimal: comma
encoding: utf-8
input_format: two-knapsacks
minimize: risk
cost: price
name: title
widen: 10%
columns: {"a=b": y1+y2}
ignore: [notes, "x, y"]
where: {"area!": [north, "a,b"]}
skip_incomplete: true
skip_hidden: true
units: {cost: EUR}
options: project
partial: 0.25
step: 5%
limits: [staff<=40, {sum: t per year, min: [1, 2]}, {max: 50%, per: area, alpha: 0.9}]
requires: [needs, {A: [B, C]}]
required_by: enables
one_per: [site, year]
conflicts: rivals
include: [A, "area=north"]
exclude: -1
interactions: [{projects: [A, "1.10"], funded: [1, 2], add: {cost: -5}}]
"#;

fn keys(text: &str) -> Spec {
    serde_yaml::from_str(text).unwrap()
}

#[track_caller]
fn assert_reads_back(spec: &Spec) {
    let by_edits = Spec::from_edits(&spec.edits()).unwrap();
    let by_keys = keys(&serde_yaml::to_string(spec).unwrap());
    for again in [by_edits, by_keys] {
        assert_eq!(format!("{again:?}"), format!("{spec:?}"));
    }
}

#[test]
fn every_setting_reads_back_from_its_edits_and_from_its_key() {
    let spec = keys(EVERY_KEY);
    for own in SETTINGS {
        assert!(spec.has(own.setting), "{} is not tried", own.setting.key());
    }
    assert_reads_back(&spec);
    let limits = json!([
        "staff<=40",
        r#""t per year">=1..2"#,
        {"per": "area", "max": "50%", "alpha": 0.9},
    ]);
    assert_eq!(spec.key(setting::limits), Some(limits));
}

#[test]
fn a_rule_adds_to_those_below_it_and_anything_else_replaces() {
    let mut spec =
        keys("{alpha: 0.5, prefer: a>=b, budget: 1, cost: c, include: A, transpose: true}");
    spec.lay(&keys(
        "{alpha: 1, prefer: b>=a, budget: 2, include: B, projects: other.csv}",
    ));
    let expected = json!({
        "alpha": [1], "prefer": ["b>=a"], "budget": 2, "transpose": true, "cost": "c",
        "include": ["A", "B"],
    });
    assert_eq!(json!(spec), expected);
    assert!(spec.projects.is_none());
}

proptest! {
    #[test]
    fn a_name_stays_a_name(name in r#"[a1]([a ,"=<>!≤:{}'-]| per | where ){0,6}[a1"]"#) {
        let spec = json!({
            "objectives": {&name: "min"}, "weights": {&name: 1}, "include": [&name],
            "where": {&name: [&name]}, "columns": {&name: "1"}, "units": {&name: &name},
            "limits": [{"sum": &name, "per": &name, "max": 1, "where": {&name: [&name]}}],
            "requires": [&name, {&name: [&name]}],
        });
        assert_reads_back(&serde_json::from_value(spec).unwrap());
    }
}
