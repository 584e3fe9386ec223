//! What is taken home repeats the answer with the real command.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

use super::client::{App, keys, mark};
use super::fund;
use crate::settings::{TABLE, mappings};
use crate::support::{Sandbox, checkout};

/// Both the command and the problem file. The command's results are left in `out`.
#[track_caller]
fn assert_repeats(app: &App, sandbox: &Sandbox) {
    let shown = app.decision();
    assert_eq!(json!(fund(&app.settled())), shown["fund"]);

    let command = app.get("/download/command.sh").text();
    let ended = sandbox.shell(&format!("{} --json --out out", command.trim_end()));
    assert_eq!(ended.status, 0, "{command}: {}", ended.stderr);
    assert_eq!(ended.stdout.parse::<Value>().unwrap(), shown);

    let elsewhere = Sandbox::new();
    let archive = Cursor::new(app.get("/download/problem.zip").body);
    let mut archive = zip::ZipArchive::new(archive).unwrap();
    archive.extract(elsewhere.path("")).unwrap();
    let mut again = elsewhere.decision("problem.yaml");
    // These tell how a file was read, and this is another file.
    for key in ["reading", "assumptions", "warnings"] {
        again[key] = shown[key].clone();
    }
    assert_eq!(again, shown);
}

fn cells(workbook: Vec<u8>) -> Vec<Vec<Data>> {
    let mut workbook = Xlsx::new(Cursor::new(workbook)).unwrap();
    let sheets = workbook.worksheets();
    let rows = sheets.iter().flat_map(|(_, sheet)| sheet.rows());
    rows.map(<[Data]>::to_vec).collect()
}

#[test]
fn every_download_is_what_solve_gives() {
    let table = std::fs::read_to_string(checkout("examples/projects.csv")).unwrap();
    let sandbox = Sandbox::with(&[("projects.csv", &table)]);
    let app = App::start(&sandbox, "");
    app.act(&json!({"action": "open_example"}));
    app.set("budget", "200k..215k");
    app.set("chance", "99%");
    app.edit(mark("P8", "must"));
    app.edit(mark("P3", "must_not"));
    app.edit(keys(
        json!({"limits": {"sum": "count", "per": "area", "min": "1"}}),
    ));
    // The fronts of the last search are used again here.
    app.edit(keys(
        json!({"weights": {"people": 66.67, "co2_saved": 33.33}}),
    ));
    assert_repeats(&app, &sandbox);

    let written = std::fs::read(sandbox.path("out/decision.xlsx")).unwrap();
    let workbook = cells(app.get("/download/decision.xlsx").body);
    assert!(workbook.len() > 24);
    assert_eq!(workbook, cells(written));

    // The folder's page goes on with a list of the folder's files.
    let report = app.get("/download/report.html").text();
    let (content, _) = report.rsplit_once("</main>").unwrap();
    let (_, content) = content.split_once("</nav>").unwrap();
    assert!(content.contains("Why the others lost"));
    assert!(sandbox.read("out/report.html").contains(content));
}

#[test]
fn the_keys_of_a_problem_file_and_the_flags_of_serve_are_kept() {
    let sandbox = Sandbox::new();
    sandbox.copy_folder(checkout("examples"), "");
    let keys = "gamma: 1\nwhy: P3\nalpha: [0.5]\nproposal: [P1, P7]\n";
    sandbox.write("p.yaml", sandbox.read("problem.yaml") + keys);
    let flags = "--alpha 0.6,1 --prefer people>=co2_saved --rank regret --scale none \
                 --budgets 40%,250k..270k --examine 3 --effort 4e9 --time-limit 1000";
    let app = App::start(&sandbox, &format!("p.yaml {flags}"));
    app.settled();
    assert_eq!(app.decision(), sandbox.decision(&format!("p.yaml {flags}")));
    app.edit(mark("P2", "must"));
    assert_repeats(&app, &sandbox);
}

#[test]
fn the_page_states_what_a_problem_file_can() {
    let sandbox = Sandbox::with(&[("t.csv", TABLE)]);
    let app = App::start(
        &sandbox,
        "t.csv --budget 10 --objectives benefit --units cost=EUR",
    );
    for (name, rule, expected) in mappings() {
        let state = app.edit(keys(json!({name: rule})));
        assert_eq!(state["answer"]["fund"], expected, "{rule}");
        assert_repeats(&app, &sandbox);

        let mut added = state["settings"]
            .as_array()
            .unwrap()
            .last()
            .unwrap()
            .clone();
        added["kind"] = json!("remove");
        assert_eq!(fund(&app.edit(added)), ["A", "B"]);
    }
}

#[test]
fn options_and_shares_repeat() {
    let sandbox = Sandbox::new();
    sandbox.copy_folder(checkout("examples"), "");
    let flags = "--budget 220k --options project --include mandatory --requires requires";
    let app = App::start(
        &sandbox,
        &format!("options.csv {flags} --partial least_share"),
    );
    app.set("step", "25%");
    app.edit(keys(json!({"requires": {"L2": "T1 or F1"}})));
    app.edit(mark("Library", "must"));
    assert_repeats(&app, &sandbox);
}

#[test]
fn awkward_names_come_through_flags_and_files() {
    let table = r#"id,cost,"gain: a=b",staff per day,note
"a,b",3,5,1,x
-1,3,6,2,x
"it's ""x"" $(no)",3,7,1,y
1.10,3,8,1,y
=SUM(A1),3,9,1,y
"#;
    let sandbox = Sandbox::with(&[("-a b'.csv", table)]);
    let app = App::start(&sandbox, "--budget 9");
    app.upload("-a+b'.csv", table);
    app.edit(json!({"kind": "role", "column": "gain: a=b", "purpose": "maximised"}));
    app.edit(keys(
        json!({"limits": {"sum": "staff per day", "max": "4"}}),
    ));
    for id in ["a,b", "-1", r#"it's "x" $(no)"#] {
        app.edit(mark(id, "must"));
    }
    app.edit(mark("=SUM(A1)", "must_not"));
    let state = app.edit(mark("a,b", "must_not"));
    assert_eq!(fund(&state), ["-1", r#"it's "x" $(no)"#, "1.10"]);
    assert_repeats(&app, &sandbox);
}

#[test]
fn an_unproven_answer_repeats_too() {
    let problem = "\
generate: {projects: 12, seed: 1, half_width: 5%}
objectives: [o1, o2, o3, o4, o5, o6]
budget: 40%
";
    let sandbox = Sandbox::with(&[("p.yaml", problem)]);
    let app = App::start(&sandbox, "p.yaml --effort 50 --alpha 0.9");
    app.settled();
    app.set("weights", "o1=5,o2=1,o3=1,o4=1,o5=1,o6=0");
    assert_eq!(app.decision()["fronts"][0]["proven"], false);
    assert_repeats(&app, &sandbox);
}
