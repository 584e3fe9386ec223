//! Flags and keys state the same, and a message speaks of the ones that its reader can use.

use serde_json::{Value, json};

use crate::support::{Sandbox, assert_holds};

/// Within 10, the best is A and B. Their staff is 4 at its middle and 6 at its highest.
pub const TABLE: &str = "\
id,cost,benefit,staff
A,6,40,1..3
B,4,30,1..3
C,5,25,1
1.10,5,20,1
";

/// Rules that need a mapping, each with what is then funded.
pub fn mappings() -> [(&'static str, Value, Value); 6] {
    let limit = |alpha: f64| json!({"sum": "staff", "max": 4, "alpha": alpha});
    let synergy = json!({"projects": ["C", "1.10"], "add": {"benefit": 30}});
    let rivals = json!({"projects": ["A", "B"], "forbid": true});
    let one_of = json!({"sum": "count", "projects": ["A", "B"], "max": 1});
    [
        ("limit", limit(0.5), json!(["A", "B"])),
        ("limit", limit(1.0), json!(["B", "C"])),
        ("limit", one_of, json!(["B", "C"])),
        ("interaction", synergy, json!(["C", "1.10"])),
        ("interaction", rivals, json!(["B", "C"])),
        ("requires", json!({"B": ["1.10"]}), json!(["B", "1.10"])),
    ]
}

#[test]
fn a_mapping_is_the_same_rule_as_a_flag_and_as_a_key() {
    for (name, rule, fund) in mappings() {
        // YAML needs no quotes, and must not read the id as the number 1.1.
        let key = format!("{name}: {rule}")
            .replace("\":", ": ")
            .replace('"', "");
        let start = "projects: t.csv\nbudget: 10\nobjectives: benefit\n";
        let sandbox = Sandbox::with(&[("t.csv", TABLE), ("p.yaml", start)]);
        sandbox.write("q.yaml", format!("{start}{key}"));
        let by_flag = sandbox.decision(&format!("p.yaml --{name} {rule}"));
        assert_eq!(by_flag["fund"], fund, "{key}");
        assert_eq!(sandbox.decision("q.yaml"), by_flag, "{key}");
    }
}

#[test]
fn a_bad_mapping_is_blamed_on_its_flag() {
    let sandbox = Sandbox::with(&[("t.csv", TABLE)]);
    for (rule, fault) in [
        (r#"{"projects":["A","Z"],"forbid":true}"#, "`Z`"),
        (r#"{"project":["A"]}"#, "`project`"),
        ("A+B", "write JSON such as"),
    ] {
        let line = format!("solve t.csv --budget 10 --objectives benefit --interaction {rule}");
        sandbox.fails(&line, 2, &["--interaction", fault]);
    }
}

#[test]
fn a_fault_lies_where_its_value_was_given() {
    let keys = "projects: t.csv\nbudget: 10\nobjectives: benefit\ncost: price\ninclude: [Z]\n";
    let sandbox = Sandbox::with(&[("t.csv", TABLE), ("p.yaml", keys)]);
    sandbox.fails("solve p.yaml", 2, &["error: cost: ", "p.yaml:4"]);
    sandbox.fails("solve p.yaml --cost fee", 2, &["error: --cost: ", "`fee`"]);
    let line = "solve p.yaml --cost cost --include A";
    sandbox.fails(line, 2, &["error: include[0]: ", "p.yaml:5"]);
}

#[test]
fn the_flags_for_reading_are_keys_too() {
    let keys = "projects: t.csv\nbudget: 3\ndecimal: comma\nencoding: utf-8\nminimize: 1.10";
    let table = "id;cost;benefit;1.10\nA;1,500;9;1\nB;2,500;9;2\n";
    let decision = Sandbox::with(&[("t.csv", table), ("p.yaml", keys)]).decision("p.yaml");
    assert_eq!(decision["objectives"]["1.10"], "min");
    assert_eq!(decision["projects"][0]["cost"], json!([1.5, 1.5]));
}

#[test]
fn a_scenario_takes_no_flags_so_its_messages_name_keys() {
    let scenario = |keys: &str| {
        format!("instances: {{t: {{projects: t.csv{keys}}}}}\nalgorithms: {{e: {{kind: exact}}}}")
    };
    let table = "id,cost,gain,status\nA,1,1,open\nB,2,3,cancelled\n";
    let sandbox = Sandbox::with(&[("t.csv", table), ("s.yaml", &scenario(""))]);
    sandbox.fails("check s.yaml", 2, &[r#"write `budget: "240000..260000"`"#]);

    sandbox.write("s.yaml", scenario(", budget: 3"));
    let warning = sandbox.run("check s.yaml").stderr;
    assert_holds(&warning, &[r#"`where: ["status!=cancelled"]` applies it"#]);
    let warning = sandbox.run("check t.csv").stderr;
    assert_holds(&warning, &["--where 'status!=cancelled' applies it"]);
}
