//! From an upload to a problem: roles, questions and bad cells.

use serde_json::{Value, json};

use super::client::{App, edit, mark, summary};
use super::{TABLE, fund};
use crate::support::{Sandbox, assert_holds};

fn role(column: &str, purpose: &str) -> Value {
    json!({"kind": "role", "column": column, "purpose": purpose})
}

/// Each quantity's, parted by spaces.
fn purposes(app: &App) -> String {
    let table = app.get("/api/table").json();
    let quantities = table["quantities"].as_array().unwrap().iter();
    Vec::from_iter(quantities.map(|own| own["purpose"].as_str().unwrap())).join(" ")
}

#[test]
fn a_table_is_shown_before_it_has_a_budget() {
    let app = App::start(&Sandbox::new(), "");
    let state = app.upload("t.csv", TABLE);
    assert!(state["trouble"].is_null() && state["answer"].is_null());
    assert_eq!(state["total_cost"], "22");
    assert_eq!(purposes(&app), "id name cost maximised");
    assert_eq!(fund(&app.set("budget", "10")), ["A", "B"]);
}

#[test]
fn a_corrected_role_changes_that_column_alone() {
    let table = "\
id,cost,price,\"Jobs, new\",people_lo,people_hi,pinned
A,1,9,5,10,12,no
B,9,1,4,20,22,no
C,9,1,3,30,32,yes
";
    let app = App::start(&Sandbox::new(), "--budget 2");
    assert!(app.upload("t.csv", table)["trouble"].is_object());
    assert_eq!(purposes(&app), "id cost unused maximised maximised unused");
    let refusal = app.refusal(&edit(role("cost", "unused")));
    assert_holds(&refusal, &["another column"]);

    assert_eq!(fund(&app.edit(role("price", "cost"))), ["B", "C"]);
    app.set("weights", r#""jobs,_new"=1,people=3"#);
    app.edit(role("people", "unused"));
    assert_eq!(fund(&app.edit(role("jobs,_new", "minimised"))), [""; 0]);
    let state = app.edit(role("pinned", "include"));
    assert_eq!(fund(&state), ["C"]);
    assert_eq!(state["controls"]["projects"][2]["is_fixed"], true);
    assert_eq!(purposes(&app), "id unused cost minimised unused include");
    assert_eq!(fund(&app.edit(role("pinned", "unused"))), [""; 0]);
}

#[test]
fn options_stand_under_their_project_and_each_can_be_marked() {
    // The row 2 is an option of the project 1, so the project 2 needs a prefix.
    let table = "id,site,cost,benefit,least\n1,1,4,4,\n2,1,8,9,\n3,2,4,4,50%\n";
    let app = App::start(&Sandbox::new(), "--budget 10 --objectives benefit");
    app.upload("t.csv", table);
    app.edit(role("site", "options"));
    let state = app.edit(role("least", "least_share"));
    assert_eq!(purposes(&app), "id options cost maximised least_share");
    assert_eq!(fund(&state), ["2", "3"]);
    assert_eq!(state["answer"]["shares"], json!([1.0, 0.5]));
    let each = |state: &Value, key: &str| {
        let lines = state["controls"]["projects"].as_array().unwrap().iter();
        Value::from_iter(lines.map(|line| line[key].clone()))
    };
    let labels = json!(["1", "option:1", "option:2", "project:2"]);
    assert_eq!(each(&state, "id"), labels);
    assert_eq!(each(&state, "is_option"), json!([false, true, true, false]));

    assert_eq!(fund(&app.edit(mark("option:1", "must"))), ["1", "3"]);
    let state = app.edit(mark("project:2", "must_not"));
    assert_eq!(fund(&state), ["1"]);
    assert_eq!(
        each(&state, "mark"),
        json!([null, "must", null, "must_not"])
    );
    assert_eq!(
        each(&state, "is_fixed"),
        json!([false, false, false, false])
    );
    assert_eq!(app.get("/api/reason?id=option:2").status, 200);
}

#[test]
fn a_question_is_answered_by_its_choices() {
    let table = "id,cost,benefit,requires\nA,5,9,B\nB,5,1,\nC,5,2,\n";
    for (taken, expected) in [(json!([0]), ["A", "B"]), (json!([]), ["A", "C"])] {
        let app = App::start(&Sandbox::new(), "--budget 10");
        let state = app.upload("t.csv", table);
        assert_eq!(state["trouble"]["question"]["prompt"], "Which rules apply?");
        let state = app.edit(json!({"kind": "answer", "taken": taken}));
        assert_eq!(fund(&state), expected);
    }
}

#[test]
fn bad_cells_are_shown_where_they_are_however_far_down() {
    let mut table = "A title\n\nid,cost,benefit\n".to_owned();
    for number in 1..=300 {
        let cost = if number == 250 { "tbc" } else { "2" };
        table += &format!("P{number},{cost},{}\n", 1000 + 3 * number);
    }
    let app = App::start(&Sandbox::new(), "--budget 2");
    let state = app.upload("t.csv", &table);
    let question = &state["trouble"]["question"];
    assert_eq!(question["suggestion"], "Leave those rows out");
    let message = state["trouble"]["message"].as_str().unwrap();
    assert_holds(message, &["with “Skip incomplete rows”"]);

    let view = app.get("/api/table").json();
    assert_eq!(view["bad_rows"], 1);
    let row = view["rows"].as_array().unwrap().last().unwrap();
    assert_eq!(row["number"], 253);
    assert_eq!(row["cells"][1]["text"], "tbc");
    let is_bad = |column: usize| row["cells"][column]["fault"].is_string();
    assert_eq!([0, 1, 2].map(is_bad), [false, true, false]);

    let state = app.edit(json!({"kind": "answer", "taken": [0]}));
    assert_eq!(fund(&state), ["P300"]);
}

#[test]
fn the_page_speaks_of_controls_and_its_downloads_of_flags() {
    let app = App::start(&Sandbox::new(), "--budget 10");
    let state = app.upload(
        "t.csv",
        "id,cost,gain,status\nA,1,1,open\nB,2,3,cancelled\n",
    );
    for shown in [summary(&state), app.get("/api/table").text()] {
        assert_holds(&shown, &["“Keep rows: status!=cancelled” applies it"]);
    }
    for file in ["decision.json", "report.html"] {
        assert_holds(&app.get(&format!("/download/{file}")).text(), &["--where "]);
    }
}

#[test]
fn a_file_that_is_no_table_can_be_undone() {
    let app = super::small_app();
    for junk in ["", "\0\u{1}\u{2}", "PK\u{3}\u{4} cut off", "one line"] {
        assert!(app.upload("junk.xlsx", junk)["trouble"]["message"].is_string());
        app.get("/api/table").json();
        assert_eq!(fund(&app.act(&super::undo())), ["A", "B"]);
    }
}

#[test]
fn a_named_file_is_read_again_and_its_own_marks_are_fixed() {
    let problem = "projects: t.csv\nbudget: 10\ninclude: [C]\n";
    let sandbox = Sandbox::with(&[("t.csv", TABLE), ("p.yaml", problem)]);
    let app = App::start(&sandbox, "p.yaml --exclude D");
    let state = app.settled();
    assert_eq!(fund(&state), ["B", "C"]);
    let is_fixed = |at: usize| state["controls"]["projects"][at]["is_fixed"] == true;
    assert_eq!([2, 3].map(is_fixed), [true, false]);
    assert_eq!(purposes(&app), "id name cost maximised");

    sandbox.write("t.csv", TABLE.replace("7,10", "5,99"));
    assert_eq!(fund(&app.act(&json!({"action": "read_again"}))), ["B", "C"]);
    assert_eq!(fund(&app.edit(mark("D", "must"))), ["C", "D"]);
}
