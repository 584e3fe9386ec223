//! Likely values, percentiles and normals, from the table to the answer and back.

use serde_json::{Value, json};

use super::{ids, json_of, table};
use crate::support::{Sandbox, assert_holds, number};

/// P90 of the standard normal, and P95, as tables of statistics give them.
const Z_90: f64 = 1.281_552;
const Z_95: f64 = 1.644_854;

fn decision(sandbox: &Sandbox, arguments: &str) -> Value {
    json_of(sandbox, &format!("solve {arguments}"))
        .parse()
        .unwrap()
}

#[test]
fn a_benefit_counts_at_its_mean_and_is_shown_between_its_bounds() {
    let sandbox = table("id,cost,gain_low,gain_likely,gain_high\nA,10,0,10,210\nB,10,90,100,110");
    assert_eq!(ids(&json_of(&sandbox, "solve t.csv --budget 10")), "B");
    let least = "solve t.csv --budget 10 --objectives gain:min --limit 'count>=1'";
    assert_eq!(ids(&json_of(&sandbox, least)), "A");

    let both = decision(&sandbox, "t.csv --budget 20 --scale none --out out");
    assert!((both["value"].as_f64().unwrap() - (220.0 / 3.0 + 100.0)).abs() < 1e-9);
    assert_eq!(both["projects"][0]["value"], json!([0.0, 210.0]));
    let front = &sandbox.table("out/fronts.csv")[0];
    assert_eq!(
        [number(front, "gain_lo"), number(front, "gain_hi")],
        [90.0, 320.0]
    );
    let report = sandbox.read("out/report.md");
    assert_holds(&report, &["90 to 320", "the means of the ranges"]);
}

#[test]
fn percentiles_and_normals_have_p10_and_p90_as_bounds() {
    let narrowed = Z_90 / Z_95;
    let cases = [
        ("cost_P10,cost_P50,cost_P90", "8,10,16", [8.0, 10.0, 16.0]),
        ("cost_P10,cost_P50,cost_P90", "16,10,8", [8.0, 10.0, 16.0]),
        ("cost_P10,cost_P90", "8,16", [8.0, 12.0, 16.0]),
        (
            "cost_P5,cost_P50,cost_P90",
            "8,10,16",
            [10.0 - 2.0 * narrowed, 10.0, 16.0],
        ),
        (
            "cost_P5,cost_P50,cost_P90",
            "16,10,8",
            [8.0, 10.0, 10.0 + 6.0 * narrowed],
        ),
        (
            "mean,sd",
            "10,2",
            [10.0 - 2.0 * Z_90, 10.0, 10.0 + 2.0 * Z_90],
        ),
    ];
    for (titles, cells, expected) in cases {
        let sandbox = table(&format!("id,{titles},gain\nA,{cells},1"));
        sandbox.run("solve t.csv --budget 50 --out out");
        let written = &sandbox.table("out/instances/t/projects.csv")[0];
        for (title, expected) in ["cost_P10", "cost_P50", "cost_P90"]
            .into_iter()
            .zip(expected)
        {
            assert!(
                (number(written, title) - expected).abs() < 1e-5,
                "{titles}: {cells}"
            );
        }
    }
}

#[test]
fn a_formula_says_once_what_it_assumed() {
    let sandbox = table("id,cost,y1,y2\nA,10,100,100\nB,10,0,215");
    let assumed = |columns: &str| {
        let answer = decision(
            &sandbox,
            &format!("t.csv --budget 10 --objectives gain {columns}"),
        );
        let all: Vec<String> = serde_json::from_value(answer["assumptions"].clone()).unwrap();
        all
    };
    let npv = assumed("--column 'gain=npv(range(4%,5%,20%),0,y1,y2)' --out out");
    assert_eq!(npv.len(), 1);
    assert_holds(&npv[0], &["`gain` is taken as triangular"]);
    let written = &sandbox.table("out/instances/t/projects.csv")[1];
    assert!((number(written, "gain_likely") - 215.0 / 1.05 / 1.05).abs() < 1e-9);

    let unused = "--column 'other=normal(y1,1)*normal(y2,1)'";
    assert!(
        assumed(&format!(
            "--column 'gain=normal(y1,3)+normal(y2,4)' {unused}"
        ))
        .is_empty()
    );
    let shared = assumed("--column 'a=normal(y1,3)' --column 'b=a/4' --column 'gain=a-b'");
    assert_holds(&shared[0], &["`gain` are approximate"]);
}

#[test]
fn an_instance_gives_the_same_problem_again() {
    let sandbox = table(
        "id,cost_mean,cost_sd,gain_P5,gain_P50,gain_P95,staff_lo,staff,staff_hi,a_P10,a_P90,b\n\
         A,12345.678,987.6,10,20,70,1,2,6,1234.56789012345,2345.67890123456,0\n\
         B,9000,0,30,,40,2,,3,5,5,1..4\n\
         C,7000.5,1e3,25,25,25,4,4,4,0,0,7",
    );
    let flags = "--column mixed=a+b --objectives gain,mixed --limit staff<=9";
    sandbox.run(&format!("solve t.csv --budget 25000 {flags} --out out"));
    sandbox.run("solve out/instances/t/problem.yaml --out again");
    let first = sandbox.table("out/instances/t/projects.csv");
    assert_eq!(first[0]["staff_likely"], "2");
    assert_eq!(first[1]["ranges_of_mixed_hi"], "9");
    assert_eq!(first, sandbox.table("again/instances/problem/projects.csv"));
    let values = |folder: &str| {
        let answer: Value = sandbox
            .read(&format!("{folder}/decision.json"))
            .parse()
            .unwrap();
        [answer["value"].clone(), answer["projects"].clone()]
    };
    assert_eq!(values("out"), values("again"));
}

#[test]
fn an_impossible_distribution_gets_its_place_its_value_and_a_remedy() {
    let sandbox = table("id,cost_mean,cost_sd,gain\nA,10,2,1\nB,10,-3,2");
    let phrases = ["row 3", "cost_sd", "-3 is negative", "give 0 or more"];
    sandbox.fails("solve t.csv --budget 50", 2, &phrases);

    let sandbox = table("id,cost,gain_P10,gain_P50,gain_P90\nA,1,1,2,3\nB,1,4,9,6");
    let phrases = [
        "row 3",
        "gain_P50",
        "4, 9 and 6 are out of order",
        "make them rise",
    ];
    sandbox.fails("solve t.csv --budget 50", 2, &phrases);
    let line = "solve t.csv --budget 50 --objectives x --column x=normal(cost,2-gain_P10)";
    sandbox.fails(line, 2, &["row 3", "-2 is negative"]);
}
