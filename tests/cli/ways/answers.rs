//! An answer speaks of projects, and names the option and the share.

use calamine::Reader;
use serde_json::json;

use super::{EXAMPLE, SIZES, plan, table};
use crate::support::{Sandbox, assert_holds};

const SOLVE: &str = "t.csv --budget 20 --options project --include mandatory";

#[test]
fn the_cheapest_of_equally_good_plans_is_recommended() {
    let sandbox = table("id,cost,benefit\nA,5,3\nB,8,3\nC,8,4\nD,2,1\nE,1,0");
    for rank in ["topsis", "value", "maximin", "regret"] {
        assert_eq!(plan(&sandbox, &format!("--budget 8 --rank {rank}")), "A,D");
    }
}

#[test]
fn the_json_has_a_plan_and_one_entry_for_each_project() {
    let decision = table(SIZES).decision(SOLVE);
    assert_eq!(decision["fund"], json!(["A2", "B1"]));
    let entry = json!({"id": "A2", "project": "A", "share": 1.0, "start": null, "spend": {}, "sources": {}});
    assert_eq!(decision["plan"][0], entry);
    // The largest options offer 8 + 11.
    assert_eq!(decision["value"], 17.0 / 19.0);
    let projects = decision["projects"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(projects.iter().map(|own| &own["id"])),
        ["A", "B"]
    );
    assert_eq!(projects[1]["core_index"], 1.0);
    assert_eq!(projects[1]["options"][1]["core_index"], 0.0);
    assert_eq!(
        projects[0]["reversal"]["forbidden_by"],
        json!(["A is funded"])
    );
}

#[test]
fn why_takes_a_project_or_one_of_its_options() {
    let sandbox = table(SIZES);
    for (asked, answer) in [
        (
            "B",
            "Why B? The best portfolio without it changes no other project. That lowers benefit by 9.",
        ),
        (
            "B2",
            "Why not B2? The best portfolio with it takes A from A2 to A1 and B from B1 to B2. That lowers benefit by 3.",
        ),
        (
            "A",
            "Why A? No portfolio without it keeps the rule “A is funded”.",
        ),
    ] {
        let printed = sandbox.run(&format!("solve {SOLVE} --why {asked}")).stdout;
        assert_holds(&printed, &["Fund all 2 projects", answer]);
    }
}

#[test]
fn a_share_shows_in_the_text_the_page_and_the_tables() {
    let sandbox = table("id,cost,benefit\nA,100,300\nB,100,200\nC,100,100");
    let line = "solve t.csv --budget 170 --partial 50% --proposal A@60%,C --out out";
    let closest = "The best portfolio with it, at 70%, drops B at 70%. That lowers benefit by 70.";
    assert_holds(
        &sandbox.run(line).stdout,
        &[
            "Fund 2 of the 3 projects, 1 of them in part.",
            "B    at 70%   70",
            "proven, for shares in steps of 10%",
            closest,
            "It costs 160 and gives benefit 280.",
        ],
    );
    let page = sandbox.read("out/report.md");
    assert_holds(
        &page,
        &[
            "A and B at 70%",
            "| B | 70% | 70 | 140 |",
            "B from 70% to 80%",
        ],
    );
    assert_eq!(sandbox.table("out/fronts.csv")[0]["projects"], "A;B@70%");

    let notice = sandbox.run(&line.replace("170", "180")).stderr;
    assert_holds(&notice, &["newly funded: B@80%; no longer funded: B@70%"]);
    assert!(!notice.contains("their costs"), "{notice}");
}

#[test]
fn the_workbook_has_the_plan_and_every_option() {
    let sandbox = table(SIZES);
    sandbox.run(&format!("solve {SOLVE} --out out"));
    let mut book = calamine::open_workbook_auto(sandbox.path("out/decision.xlsx")).unwrap();
    let mut column = |sheet: &str, column: usize| {
        let cells = book.worksheet_range(sheet).unwrap();
        Vec::from_iter(cells.rows().map(|row| row[column].to_string())).join(",")
    };
    assert_eq!(column("Plan", 1), "id,A2,B1");
    assert_eq!(column("Projects", 0), "id,A,B");
    assert_eq!(column("Options", 3), "funded,0,1,1,0");
}

#[test]
fn a_conflict_says_that_a_project_has_one_option_only_where_that_matters() {
    let both = table(SIZES)
        .attempt(&format!("solve {SOLVE} --include B1,B2 --budget 99").replace("--budget 20 ", ""));
    assert_holds(
        &(both.stdout + &both.stderr),
        &["B1 is funded", "at most one option of B"],
    );

    let line = format!("solve {}", SOLVE.replace("20", "4"));
    let ended = table(SIZES).attempt(&line);
    assert_eq!(ended.status, 3);
    let said = ended.stdout + &ended.stderr;
    assert_holds(
        &said,
        &["A is funded", "total cost at most 4", "--budget 5"],
    );
    assert!(!said.contains("at most one"), "{said}");
}

#[test]
fn a_stored_decision_rebuilds_and_its_instance_gives_it_again() {
    let sandbox = Sandbox::new();
    let first = sandbox.decision(&format!("{EXAMPLE} --why C1 --out out"));
    sandbox.copy_folder(sandbox.path("out/.runs"), "again/.runs");
    sandbox.run("report again");
    sandbox.assert_same_results("out", "again");
    let alone = sandbox.decision("out/instances/options/problem.yaml --why C1 --out alone");
    for key in ["plan", "value", "why", "projects"] {
        assert_eq!(alone[key], first[key], "{key}");
    }
}

#[test]
fn the_robust_set_classes_projects_whatever_their_option() {
    let sandbox = table("id,project,cost,a,b\nA1,A,5,9,1\nA2,A,5,1,9\nB1,B,5,1,1\nB2,B,9,1,1");
    let decision =
        sandbox.decision("t.csv --budget 5 --options project --objectives a,b --gamma 0");
    let robust = &decision["robust"];
    assert_eq!(robust["portfolios"].as_array().unwrap().len(), 2);
    assert_eq!(
        [&robust["core"], &robust["exterior"]],
        [&json!(["A"]), &json!(["B"])]
    );
}
