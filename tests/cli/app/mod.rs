//! `harness serve`, over the loopback address. `tests/browser` walks its page.

mod client;
mod downloads;
mod guards;
mod reading;

use serde_json::{Value, json};

use self::client::{App, edit, keys, mark, sentences, set, summary};
use crate::support::{Sandbox, assert_holds};

/// With 10 to spend, the best is A and B, for 70. With C it is C and B, for 55.
const TABLE: &str = "\
id,name,cost,benefit
A,Archive,6,40
B,Bridge,4,30
C,Clinic,5,25
D,Depot,7,10
";

fn small_app() -> App {
    let app = App::start(&Sandbox::new(), "--budget 10");
    assert_eq!(fund(&app.upload("t.csv", TABLE)), ["A", "B"]);
    app
}

fn fund(state: &Value) -> Vec<String> {
    serde_json::from_value(state["answer"]["fund"].clone()).unwrap()
}

fn undo() -> Value {
    json!({"action": "undo"})
}

#[test]
fn each_change_tells_what_entered_and_left_and_what_that_cost() {
    let app = small_app();
    let phrases = [
        "“Clinic” must be funded",
        "In (1): “Clinic”",
        "Out (1): “Archive”",
        "That lowers benefit by 15. It costs about 1 less.",
    ];
    assert_holds(&summary(&app.edit(mark("C", "must"))), &phrases);
    let phrases = ["The budget is 15, and was 10", "raises benefit by 40"];
    assert_holds(&summary(&app.set("budget", "15")), &phrases);
    assert_holds(
        &summary(&app.set("budget", "16")),
        &["The same projects are funded"],
    );
}

#[test]
fn after_new_weights_both_portfolios_are_valued_by_those() {
    let app = App::start(&Sandbox::new(), "--budget 1 --rank value");
    app.upload("t.csv", "id,cost,o1,o2\nA,1,9,4\nB,1,1,6\n");
    let state = app.edit(keys(json!({"weights": {"o1": 10, "o2": 90}})));
    // A has 0.1 × 90% + 0.9 × 40% = 45%, and B has 55%. At equal weights A had 65%.
    let phrase = "By the new weights, that raises the value by 10 points: o1 -8, o2 +2.";
    assert_holds(&summary(&state), &[phrase, "o1 10% (was 50%)"]);
}

#[test]
fn a_mended_file_keeps_the_settings_and_its_values_are_not_compared() {
    let app = small_app();
    app.edit(mark("D", "must_not"));
    let state = app.upload("t.csv", &TABLE.replace("6,40", "6,4"));
    assert_eq!(fund(&state), ["B", "C"]);
    assert_eq!(state["controls"]["projects"][3]["mark"], "must_not");
    assert_holds(&summary(&state), &["Out (1)", "The tables differ"]);

    let state = app.upload("other.csv", TABLE);
    assert_eq!(
        state["settings"],
        json!([{"name": "budget", "value": "10"}])
    );
    assert!(state["answer"]["funded_before"].is_null());

    app.act(&json!({"action": "open_example"}));
    assert_eq!(fund(&app.upload("projects.csv", TABLE)), ["A", "B"]);
}

#[test]
fn a_conflict_names_its_rules_and_can_be_undone_or_paid_for() {
    let app = small_app();
    app.edit(mark("D", "must"));
    let state = app.edit(mark("A", "must"));
    assert_eq!(state["answer"]["status"], "infeasible");
    let rules = ["at most 10", "Depot (D) is funded", "Archive (A) is funded"];
    assert_holds(&summary(&state), &rules);
    app.refusal(&json!({"action": "keep", "name": "nothing"}));

    let budget = state["answer"]["resolving_budget"].as_str().unwrap();
    assert_eq!(fund(&app.set("budget", budget)), ["A", "D"]);
    app.act(&undo());
    assert_eq!(fund(&app.act(&undo())), ["D"]);
}

#[test]
fn a_pull_on_a_slider_is_one_change() {
    let app = small_app();
    for budget in ["11", "15", "22"] {
        let mut action = set("budget", budget);
        action["gesture"] = json!(7);
        app.act(&action);
    }
    assert_holds(&summary(&app.settled()), &["is 22, and was 10", "In (2)"]);
    let state = app.act(&undo());
    assert_eq!(fund(&state), ["A", "B"]);
    assert_eq!(state["can_undo"], false);
}

#[test]
fn undo_reaches_steps_whose_answers_are_no_longer_kept() {
    let app = small_app();
    for budget in 11..25 {
        app.set("budget", &budget.to_string());
    }
    for budget in (10..24).rev() {
        let state = app.act(&undo());
        assert_eq!(state["controls"]["budget"][0], budget.to_string());
    }
    assert_eq!(fund(&app.settled()), ["A", "B"]);
    assert_holds(&app.refusal(&undo()), &["nothing to undo"]);
}

#[test]
fn a_bad_change_is_refused_with_its_reason() {
    let app = small_app();
    let cases = [
        (set("budget", "plenty"), "plenty"),
        (set("budget", " "), "empty"),
        (set("chance", "150%"), "give a chance"),
        (set("limit", "staff<=3"), "no column `staff`"),
        (set("rank", "luck"), "topsis"),
        (edit(mark("Z", "must")), "`Z`"),
        (
            edit(keys(json!({"limits": {"max": 1, "alpha": 2}}))),
            "α must",
        ),
        (set("header-row", "99"), "give “Header row” the number"),
        (edit(json!({"kind": "answer", "taken": [0]})), "no question"),
        (json!({"action": "restore", "name": "x"}), "no version"),
        (json!({"action": "dance"}), "dance"),
    ];
    for (action, reason) in cases {
        assert_holds(&app.refusal(&action), &[reason]);
    }
}

#[test]
fn each_flag_of_solve_is_a_control() {
    let help = Sandbox::new().run("solve --help").stdout;
    let flags = help
        .lines()
        .filter_map(|line| line.strip_prefix("      --"));
    let mut flags = Vec::from_iter(flags.filter_map(|line| line.split(' ').next()));
    flags.retain(|flag| !["json", "out", "threads"].contains(flag));
    let about = small_app().get("/api/about").json();
    let offered = about["settings"].as_array().unwrap().iter();
    assert_eq!(Vec::from_iter(offered.map(|own| &own["name"])), flags);
}

#[test]
fn versions_are_kept_compared_and_returned_to() {
    let app = small_app();
    let keep = |name: &str| json!({"action": "keep", "name": name});
    app.act(&keep("first"));
    app.edit(mark("C", "must"));
    app.act(&keep("with the clinic"));
    assert_holds(&app.refusal(&keep(" first ")), &["already"]);
    assert_holds(&app.refusal(&keep(&"n".repeat(81))), &["limit of 80"]);

    let comparison = app.get("/api/comparison?from=with+the+clinic&to=first");
    let blocks = comparison.json();
    let phrases = ["no longer has to be funded", "raises benefit by 15"];
    assert_holds(&sentences(&blocks), &phrases);
    let rows = blocks[0]["rows"].as_array().unwrap();
    assert!(rows.contains(&json!(["benefit", "55", "70"])), "{rows:?}");

    app.upload("other.csv", "id,cost,jobs\nX,3,1\nY,30,1\n");
    let across = sentences(&app.get("/api/comparison?from=first").json());
    assert_holds(&across, &["“Archive” and “Bridge”", "The tables differ"]);

    let state = app.act(&json!({"action": "restore", "name": "first"}));
    assert_eq!(fund(&state), ["A", "B"]);
    let state = app.act(&json!({"action": "forget", "name": "first"}));
    assert_eq!(state["versions"].as_array().unwrap().len(), 1);
}

#[test]
fn a_project_has_its_reason() {
    let app = small_app();
    let reason = app.get("/api/reason?id=C").json();
    let phrase = "with it drops “Archive”. That lowers benefit by 15.";
    assert_holds(&sentences(&reason["blocks"]), &[phrase]);
    assert_eq!(app.get("/api/reason?id=Z").status, 400);
}

/// A front in eight objectives is far beyond proof, so only cancelling ends this search.
fn endless_app(sandbox: &Sandbox) -> App {
    let problem = "\
generate: {projects: 80, seed: 1}
objectives: [o1, o2, o3, o4, o5, o6, o7, o8]
budget: 50%
effort: 1e17
";
    sandbox.write("p.yaml", problem);
    let app = App::start(sandbox, "p.yaml");
    let state = app.get("/api/state").json();
    assert!(state["answer"].is_null() && state["search"]["seconds"].is_number());
    app
}

#[test]
fn a_newer_change_cancels_a_long_search() {
    let sandbox = Sandbox::new();
    let app = endless_app(&sandbox);
    assert_eq!(app.get("/download/report.html").status, 400);
    let state = app.set("budget", "0");
    assert_holds(&summary(&state), &["Fund nothing"]);
    assert!(app.decision()["cut_short"].is_null());
}

#[test]
fn a_search_that_is_stopped_says_so() {
    let sandbox = Sandbox::new();
    let state = endless_app(&sandbox).act(&json!({"action": "stop"}));
    assert_holds(&summary(&state), &["Cut short."]);
    assert_eq!(state["answer"]["is_stopped"], true);
}

#[test]
fn a_bad_start_is_told_in_the_terminal() {
    let sandbox = Sandbox::with(&[("t.csv", TABLE)]);
    sandbox.fails("serve --no-open missing.csv", 2, &["missing.csv"]);
    let line = "serve --no-open t.csv --budget 9 --weights fun=1";
    sandbox.fails(line, 2, &["fun"]);

    let app = App::start(&sandbox, "");
    let line = format!("serve --no-open --port {}", app.port);
    sandbox.fails(&line, 1, &["in use", "--port"]);
}
