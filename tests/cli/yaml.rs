//! Scenarios and problem files as people write them.

use crate::support::{Sandbox, assert_holds};

/// To YAML, the first two ids are one number.
const PROJECTS: &str = "id,cost,gain\n1.1,10,5\n1.10,10,4\n2.1,10,1\n7,10,9\n";

/// A sandbox whose `p.yaml` is a problem about [`PROJECTS`] with these further lines.
fn with_problem(lines: &str) -> Sandbox {
    let problem = format!("projects: p.csv\nobjectives: [gain]\n{lines}");
    Sandbox::with(&[("p.csv", PROJECTS), ("p.yaml", &problem)])
}

fn funded(sandbox: &Sandbox, command: &str) -> String {
    sandbox.run(&format!("{command} --out out"));
    sandbox.table("out/fronts.csv")[0]["projects"].clone()
}

#[test]
fn an_override_names_an_id_as_it_was_typed() {
    let scenario = "alpha: 1\n\
                    instances: {a: {projects: p.csv, objectives: [gain], budget: 10}}\n\
                    algorithms: {e: {kind: exact}}";
    let sandbox = Sandbox::with(&[("p.csv", PROJECTS), ("s.yaml", scenario)]);
    for assignment in [
        "include=[1.10]",
        "exclude=[7,1.1]",
        r#"limits=[{"sum":count,"projects":[1.10],"min":1}]"#,
    ] {
        let command = format!("run s.yaml --set instances.a.{assignment}");
        assert_eq!(funded(&sandbox, &command), "1.10", "{assignment}");
    }
}

#[test]
fn ids_that_are_equal_as_numbers_keep_their_own_rules() {
    let sandbox = with_problem("budget: 20\nrequires: {1.1: [2.1], 1.10: [2.1]}");
    assert_eq!(funded(&sandbox, "solve p.yaml"), "2.1;7");
}

#[test]
fn an_id_written_as_a_number_and_as_text_keeps_both_rules() {
    let sandbox = with_problem("budget: 30\nrequires: {7: [2.1], \"7\": 1.10}");
    assert_eq!(funded(&sandbox, "solve p.yaml"), "1.10;2.1;7");
}

#[test]
fn a_merge_may_name_a_mapping_that_merges_another() {
    let scenario = "\
runs: 1
alpha: 1
instances: {a: {generate: {projects: 10}, objectives: [o1], budget: 30%}}
algorithms:
";
    let chained = "
  base: &base {kind: grey-nsga2, population: 20}
  short: &short {<<: *base, generations: 10}
  tiny: {<<: *short, population: 10}";
    let spelt_out = "
  base: {kind: grey-nsga2, population: 20}
  short: {kind: grey-nsga2, population: 20, generations: 10}
  tiny: {kind: grey-nsga2, population: 10, generations: 10}";
    let sandbox = Sandbox::new();
    for (variants, folder) in [(chained, "chained"), (spelt_out, "spelt-out")] {
        sandbox.write("s.yaml", [scenario, variants].concat());
        sandbox.run(&format!("run s.yaml --out {folder}"));
    }
    assert_eq!(sandbox.table("chained/runs.csv").len(), 3);
    sandbox.assert_same_results("chained", "spelt-out");
}

#[test]
fn a_repeated_key_is_shown_where_it_is_repeated() {
    let sandbox = with_problem("budget: 20\nbudget: 30");
    let phrases = ["duplicate key `budget`", "p.yaml:4", "budget: 30"];
    sandbox.fails("check p.yaml", 2, &phrases);
}

#[test]
fn a_stray_byte_is_named_and_a_legacy_file_still_opens() {
    let sandbox = with_problem("budget: 20\nunits:\n  gain: ");
    let start = sandbox.read("p.yaml").into_bytes();

    let mixed = [&start[..], b"No\xEB ", "Fäbôç".as_bytes()].concat();
    sandbox.write("p.yaml", mixed);
    sandbox.fails("solve p.yaml", 2, &["0xEB", "p.yaml:5", "No� Fäbôç"]);

    sandbox.write("p.yaml", [&start[..], b"caf\xE9s r\xE9nov\xE9s"].concat());
    sandbox.run("solve p.yaml --out out");
    let written = sandbox.read("out/instances/p/problem.yaml");
    assert_holds(&written, &["cafés rénovés"]);
}

#[test]
fn a_value_of_the_wrong_shape_is_described_in_plain_words() {
    for (lines, fault) in [
        ("units:\n  gain:", "units.gain: the value is empty"),
        ("units: {gain: [a]}", "a list"),
        ("interactions: P1", "\"P1\" does not belong here"),
        ("interactions: {projects: {7: 8}}", "a mapping"),
    ] {
        let sandbox = with_problem(&format!("budget: 20\n{lines}"));
        let message = sandbox.fails("check p.yaml", 2, &[fault, "p.yaml:", "help:"]);
        assert!(!message.contains("invalid type"), "{message}");
    }
}

#[test]
fn a_faulty_group_names_the_limit_or_the_remedy() {
    for (values, phrase) in [
        ("1000000000", "1,000,000,000 is past the limit of 65,535"),
        ("65536", "past the limit"),
        ("0", "needs values"),
        ("-1", "help: give the number of its values"),
    ] {
        let problem = format!(
            "objectives: [o1]\nbudget: 35%\ngenerate: {{projects: 10, groups: {{area: {values}}}}}"
        );
        let sandbox = Sandbox::with(&[("p.yaml", &problem)]);
        sandbox.fails("check p.yaml", 2, &["groups.area", "p.yaml:3", phrase]);
    }
}
