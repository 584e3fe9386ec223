//! Each stored format opens, and a seed means the same search as it did.

use std::path::Path;

use serde_json::Value;

use super::compare::assert_keeps_rows;
use crate::support::{Sandbox, checkout, rows};

#[track_caller]
fn assert_same_fronts(sandbox: &Sandbox, folder: &str, fixture: &str) {
    let path = Path::new(fixture).join("fronts.csv");
    let then = rows(&std::fs::read_to_string(path).unwrap());
    let now = sandbox.table(&format!("{folder}/fronts.csv"));
    assert!(then.len() > 1);
    assert_eq!(now.len(), then.len());
    assert_keeps_rows(fixture, &then, &now);
}

/// Each fixture holds a folder's `.runs` as `runs`, and the `fronts.csv` that it gave when written.
fn rebuilt(name: &str) -> Sandbox {
    let fixture = checkout(&format!("tests/fixtures/formats/{name}"));
    let sandbox = Sandbox::new();
    sandbox.copy_folder(format!("{fixture}/runs"), "old/.runs");
    sandbox.run("report old");
    assert_same_fronts(&sandbox, "old", &fixture);
    sandbox
}

#[test]
fn folders_of_format_1_open_whole() {
    rebuilt("1/experiment");
    rebuilt("1/decision");
}

/// Each decision's fixture also holds the answer's part of its `decision.json`.
#[test]
fn folders_of_formats_2_and_3_open_whole() {
    rebuilt("2/experiment");
    rebuilt("3/experiment");
    for name in ["2/decision", "2/robust", "2/tie", "3/decision", "3/chance"] {
        let now: Value = rebuilt(name).read("old/decision.json").parse().unwrap();
        let path = checkout(&format!("tests/fixtures/formats/{name}/answer.json"));
        assert_keeps(
            &std::fs::read_to_string(path).unwrap().parse().unwrap(),
            &now,
        );
    }
}

/// Keys may be added at any depth.
#[track_caller]
fn assert_keeps(then: &Value, now: &Value) {
    match (then, now) {
        (Value::Object(then), _) => then
            .iter()
            .for_each(|(key, then)| assert_keeps(then, &now[key])),
        (Value::Array(then), Value::Array(now)) => {
            assert_eq!(then.len(), now.len());
            then.iter()
                .zip(now)
                .for_each(|(then, now)| assert_keeps(then, now));
        }
        _ => assert_eq!(then, now),
    }
}

/// If a change to a solver is meant to alter its results, raise the solver's version and store the
/// new fronts as the fixture's `fronts.csv`. The generator's output must never change.
#[test]
fn seeded_searches_are_pinned() {
    for fixture in ["tests/fixtures/pinned", "tests/fixtures/pinned/baselines"] {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("run @{fixture}/scenario.yaml --out new"));
        assert_same_fronts(&sandbox, "new", &checkout(fixture));
    }
}

#[test]
fn a_newer_format_asks_for_an_upgrade() {
    let sandbox = Sandbox::with(&[("future/.runs/study", "harness 99 0\n{}")]);
    sandbox.fails("report future", 2, &["format 99", "upgrade"]);
}
