//! A stated chance is the true chance. Each expected figure has a closed form.

use serde_json::{Value, json};

use crate::support::{Sandbox, assert_holds};

const PERCENTILES: &str = "id,cost_P10,cost_P50,cost_P90,benefit\nA,80,100,120,10\nB,40,50,60,4";

fn table(text: &str) -> Sandbox {
    Sandbox::with(&[("t.csv", text)])
}

/// Each has the same columns, and a benefit of 20 and its number.
fn alike(count: usize, titles: &str, cells: &str) -> Sandbox {
    let rows = (1..=count).map(|number| format!("P{number},{cells},{}\n", 20 + number));
    table(&format!("id,{titles},benefit\n{}", String::from_iter(rows)))
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let found = found.as_f64().unwrap();
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

#[test]
fn a_p90_is_no_maximum() {
    let sandbox = table(PERCENTILES);
    let funded = |chance: &str| {
        sandbox.decision(&format!("t.csv --budget 120 --chance {chance}"))["fund"].clone()
    };
    assert_eq!([funded("99%"), funded("90%")], [json!(["B"]), json!(["A"])]);
    let printed = sandbox.run("solve t.csv --budget 120 --alpha 1").stdout;
    assert_holds(
        &printed,
        &[
            "with a chance of 90%",
            "Less safe than wanted",
            "--chance 0.95 finds it",
        ],
    );
    assert!(!printed.contains("highest cost"), "{printed}");
}

#[test]
fn the_spread_of_normal_costs_follows_their_correlation() {
    // Each has a deviation of 10.
    let sandbox = alike(4, "cost_P10,cost_P90", "87.184484344554,112.815515655446");
    let line = "t.csv --budget 440 --include P1,P2,P3,P4 --alpha 0.5";
    let risk = &sandbox.decision(line)["risk"];
    assert_near(&risk["chance"], 0.977_249_868, 1e-6);
    assert_near(&risk["cost"]["p90"], 400.0 + 20.0 * 1.281_551_566, 1e-6);
    assert_near(&risk["contingency"], 20.0 * 1.644_853_627, 1e-6);
    assert_near(
        &risk["at_other_correlations"][1]["chance"],
        0.841_344_746,
        1e-6,
    );
    // The variance is 0.75 · 400 + 0.25 · 1,600.
    let risk = &sandbox.decision(&format!("{line} --correlation 0.25"))["risk"];
    assert_near(
        &risk["cost"]["p90"],
        400.0 + 700_f64.sqrt() * 1.281_551_566,
        1e-6,
    );
    assert_eq!(risk["at_other_correlations"], json!([]));
    assert_near(&risk["drivers"][0]["share"], 0.25, 1e-9);
}

#[test]
fn a_limit_needs_the_chance_too() {
    let sandbox = alike(12, "cost_lo,cost_hi,staff_lo,staff_hi", "9,11,2,6");
    for chance in ["", " --chance 95%"] {
        let decision = sandbox.decision(&format!(
            "t.csv --budget 1000 --objectives benefit --limit staff<=40{chance}"
        ));
        assert_eq!(decision["fund"].as_array().unwrap().len(), 8);
        assert_eq!(decision["proven"], true);
        // Irwin and Hall: eight even draws from 0 to 1 pass 6 with a chance of (2⁸ − 8) / 8!.
        for stated in [
            &decision["risk"]["limits"][0]["chance"],
            &decision["risk"]["all"],
        ] {
            assert_near(stated, 1.0 - 248.0 / 40_320.0, 1e-6);
        }
    }
}

#[test]
fn every_point_of_the_curve_has_the_chance() {
    let rows = (1..=14).map(|n| {
        format!(
            "P{n},{},{},{}\n",
            30 + 3 * n,
            40 + 5 * n + n % 4 * 9,
            50 + n * 7 % 23
        )
    });
    let sandbox = table(&format!(
        "id,cost_lo,cost_hi,benefit\n{}",
        String::from_iter(rows)
    ));
    let decision =
        sandbox.decision("t.csv --budget 700 --chance 90% --correlation 0.3 --budgets 200,300,400");
    assert_eq!(decision["proven"], true);
    for point in decision["curve"].as_array().unwrap() {
        assert!(
            point["chance"].as_f64().unwrap() >= 0.9 && point["proven"] == true,
            "{point}"
        );
    }
    let values = decision["safety"].as_array().unwrap().iter();
    assert!(
        values
            .map(|point| point["value"].as_f64().unwrap())
            .is_sorted_by(|a, b| a >= b)
    );
}

#[test]
fn a_plan_that_no_alpha_gives_is_found_and_pointed_out() {
    // A and B together keep 38 with a chance of 1 − 2² / 800 = 99.5%, but their support is 0.95.
    // C alone has the same support, and a chance of 95%.
    let sandbox = table("id,cost_lo,cost_hi,benefit\nA,0,20,5\nB,0,20,5\nC,0,40,11\nD,37,37,1");
    let decision = sandbox.decision("t.csv --budget 38 --chance 99%");
    assert_eq!(
        [&decision["fund"], &decision["proven"]],
        [&json!(["A", "B"]), &json!(true)]
    );
    assert_near(&decision["risk"]["chance"], 0.995, 1e-9);
    let printed = sandbox.run("solve t.csv --budget 36").stdout;
    assert_holds(
        &printed,
        &["A tighter plan. Another portfolio has a chance of 95% too"],
    );
}

#[test]
fn where_nothing_has_the_chance_the_answer_gives_the_most_and_the_price() {
    let sandbox = table("id,cost_lo,cost_hi,benefit\nA,0,100,5\nB,90,200,1");
    let ended = sandbox.attempt("solve t.csv --budget 72.5 --include A --chance 90%");
    assert_eq!(ended.status, 3);
    let phrases = [
        "Nothing is feasible with a chance of 90%",
        "--chance 0.72",
        "takes --budget 90.0",
    ];
    assert_holds(&(ended.stdout + &ended.stderr), &phrases);
    let printed = sandbox.run("solve t.csv --budget 85 --chance 90%").stdout;
    assert_holds(
        &printed,
        &["Fund nothing", "A chance of 80% would allow 1 project"],
    );
}

#[test]
fn the_front_and_the_robust_set_hold_only_what_has_the_chance() {
    let sandbox = Sandbox::new();
    for flags in ["", " --prefer people>=co2_saved"] {
        let line = format!(
            "@examples/projects.csv --budget 150000 --chance 90% --examine 0 --out out{flags}"
        );
        assert_eq!(sandbox.decision(&line)["fronts"][0]["proven"], true);
        let front = sandbox.table("out/fronts.csv");
        assert!(front.len() > 1);
        assert!(
            front
                .iter()
                .all(|row| row["keep_chance"].parse::<f64>().unwrap() >= 0.9)
        );
        sandbox.copy_folder(sandbox.path("out/.runs"), "again/.runs");
        sandbox.run("report again");
        sandbox.assert_same_results("out", "again");
        std::fs::remove_dir_all(sandbox.path("again")).unwrap();
    }
}

#[test]
fn a_proposal_over_the_budget_is_told_what_to_drop_and_add() {
    let sandbox = table("id,cost,benefit\nA,10,5\nB,10,9\nC,10,4\nD,10,8");
    let printed = sandbox
        .run("solve t.csv --budget 20 --proposal A,B,C")
        .stdout;
    assert_holds(
        &printed,
        &["It breaks “total cost at most 20”. The recommendation drops A and C, and adds D."],
    );
}

#[test]
fn a_correlation_outside_0_to_1_is_refused() {
    for value in ["1.5", "-0.1"] {
        let line = format!("solve t.csv --budget 120 --correlation={value}");
        table(PERCENTILES).fails(&line, 2, &["--correlation", value, "such as 0.3"]);
    }
}
