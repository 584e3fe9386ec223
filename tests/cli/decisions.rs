use calamine::Reader;

use crate::support::{Sandbox, assert_holds};

const TABLE: &str =
    "id,cost,gain,risk,staff,ours\nA,4,10,3,2,1\nB,3,7,1,2,0\nC,3,6,1,1,1\nD,2,1,5,1,0\n";

fn front(rules: &str) -> Vec<String> {
    let sandbox = Sandbox::with(&[
        ("t.csv", TABLE),
        ("p.yaml", &format!("projects: t.csv\nbudget: 7\n{rules}")),
    ]);
    sandbox.run("solve p.yaml --out out");
    let mut portfolios: Vec<String> = sandbox
        .table("out/fronts.csv")
        .into_iter()
        .map(|row| row["projects"].clone())
        .collect();
    portfolios.sort();
    portfolios
}

#[test]
fn each_rule_changes_the_answer_as_worked_out_on_paper() {
    let best = |rule: &str| front(&format!("objectives: [gain]\n{rule}")).concat();
    assert_eq!(best(""), "A;B");
    assert_eq!(best("limits: [{sum: staff, max: 3}]"), "A;C");
    assert_eq!(best("limits: [{sum: count, max: 1}]"), "A");
    assert_eq!(
        best("limits: [{sum: count, projects: [A, B], max: 1}]"),
        "A;C"
    );
    assert_eq!(best("include: [D]"), "A;D");
    assert_eq!(best("exclude: [A]"), "B;C");
    assert_eq!(best("requires: {A: [D]}"), "B;C");
    assert_eq!(
        best("interactions: [{projects: [B, C], add: {gain: 5}}]"),
        "B;C"
    );
    assert_eq!(
        best("interactions: [{projects: [A, B, C], funded: [3, 3], add: {cost: -3}}]"),
        "A;B;C"
    );
    assert_eq!(
        front("objectives: {gain: max, risk: min}"),
        ["", "A;B", "B", "B;C"]
    );
}

#[test]
fn tenths_fit_a_budget_exactly_and_the_cheaper_twin_is_funded() {
    let sandbox = Sandbox::with(&[("t.csv", "id,cost,gain\nA,0.1,1\nB,0.2,1\nC,0.15,1\nD,0,0\n")]);
    sandbox.run("solve t.csv --budget 0.3 --out out");
    assert_eq!(sandbox.table("out/fronts.csv")[0]["cost_hi"], "0.25");
    assert_holds(
        &sandbox.read("out/report.md"),
        &["Interchangeable:** A, B and C"],
    );
    sandbox.write("t.csv", "id,cost,gain\nA,0.1,1\nB,0.2,1\n");
    sandbox.run("solve t.csv --budget 0.3 --out out");
    assert_eq!(
        ["projects", "support"].map(|column| sandbox.table("out/fronts.csv")[0][column].clone()),
        ["A;B", "1.000000000"]
    );
}

#[test]
fn an_infeasible_problem_names_a_minimal_conflict_and_its_remedies() {
    let problem = "projects: t.csv\nbudget: [9, 11]\ninclude: [A]\nexclude: [C]\nrequires: {A: [B]}\nlimits: [{sum: count, max: 3}]";
    let sandbox = Sandbox::with(&[
        ("t.csv", "id,cost,gain\nA,4..6,1\nB,5..7,1\nC,1,1\n"),
        ("p.yaml", problem),
    ]);
    // At α = 0.5 the two cost 11 against 10; their support is (11 − 9) / 6.
    let message = sandbox.fails(
        "solve p.yaml --alpha 0.5",
        3,
        &[
            "total cost at most 9 to 11 (budget)",
            "include[0]",
            "requires.A",
            "--budget 10..12",
            "--alpha 0.33",
        ],
    );
    assert!(
        !message.contains("exclude") && !message.contains("limits"),
        "{message}"
    );
    assert_holds(
        &sandbox.run("solve p.yaml --alpha 0.3,0.5").stdout,
        &["Fund 2 of", "Nothing is feasible at α = 0.5"],
    );
}

#[test]
fn a_proposal_is_judged_from_a_column_or_from_ids() {
    let sandbox = Sandbox::with(&[("t.csv", TABLE)]);
    let judge = |proposal: &str| {
        sandbox
            .run(&format!(
                "solve t.csv --budget 7 --objectives gain --proposal {proposal}"
            ))
            .stdout
    };
    assert_holds(
        &judge("ours"),
        &["It keeps every rule", "The recommendation beats it"],
    );
    assert_holds(
        &judge("B,A"),
        &[
            "It keeps every rule",
            "No portfolio within the rules beats it",
        ],
    );
    assert_holds(&judge("A;B;C"), &["It breaks “total cost at most 7”"]);
    sandbox.fails("solve t.csv --budget 7 --proposal A,Z", 2, &["`Z`"]);
}

#[test]
fn the_named_chance_is_reached_and_buys_no_less_than_an_alpha_that_has_it() {
    let sandbox = Sandbox::new();
    let solve = |flags: &str| {
        let decision = sandbox.decision(&format!(
            "@examples/projects.csv --budget 200000 --objectives people {flags}"
        ));
        let value = decision["recommendation"]["objectives"]["people"]
            .as_array()
            .unwrap();
        let total: f64 = value.iter().map(|end| end.as_f64().unwrap()).sum();
        (decision["risk"]["chance"].as_f64().unwrap(), total)
    };
    let (chance, best) = solve("--chance 90%");
    assert!(chance >= 0.9);
    for alpha in ["0.6", "0.7", "0.8"] {
        let (chance, value) = solve(&format!("--alpha {alpha}"));
        assert!(chance < 0.9 || value <= best, "{alpha}");
    }
}

#[test]
fn too_little_effort_falls_back_and_says_so() {
    let sandbox = Sandbox::new();
    assert_holds(
        &sandbox
            .run("solve @examples/projects.csv --budget 250000 --alpha 1 --effort 1 --out out")
            .stdout,
        &["Not proven.", "A higher --effort"],
    );
    assert_eq!(sandbox.table("out/summary.csv")[0]["proven"], "false");
}

#[test]
fn awkward_ids_stay_text_everywhere_and_are_read_back() {
    let ids = ["=1+1", "</script>", "a|b", "x;y", "\"q\"", "-1", "@home"];
    let table: String = ids
        .iter()
        .map(|id| format!("\"{}\",1,1\n", id.replace('"', "\"\"")))
        .collect();
    let sandbox = Sandbox::with(&[("t.csv", &format!("id,cost,gain\n{table}"))]);
    sandbox.run("solve t.csv --budget 9 --out out");

    let joined = sandbox.table("out/fronts.csv")[0]["projects"].clone();
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(b';')
        .from_reader(joined.strip_prefix('\'').unwrap().as_bytes());
    assert_eq!(reader.headers().unwrap(), &ids[..]);
    assert_eq!(sandbox.table("out/projects.csv")[0]["id"], "'=1+1");
    assert_eq!(
        sandbox.read("out/report.html").matches("</script>").count(),
        2
    );
    assert_holds(
        &sandbox.read("out/report.md"),
        &["| a\\|b |", "| &lt;/script&gt; |"],
    );
    let mut workbook = calamine::open_workbook_auto(sandbox.path("out/decision.xlsx")).unwrap();
    let written: Vec<_> = workbook
        .worksheet_range("Projects")
        .unwrap()
        .rows()
        .skip(1)
        .map(|row| row[0].clone())
        .collect();
    assert_eq!(written, ids.map(|id| calamine::Data::String(id.to_owned())));

    sandbox.run("solve out/instances/t/problem.yaml --out again");
    assert_eq!(sandbox.table("again/fronts.csv")[0]["projects"], joined);
}

#[test]
fn a_decision_is_rebuilt_to_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.run("solve @examples/problem.yaml --proposal P1,P7 --out one --threads 1");
    sandbox.run("solve @examples/problem.yaml --proposal P1,P7 --out two");
    std::fs::remove_file(sandbox.path("two/decision.xlsx")).unwrap();
    sandbox.run("report two");
    sandbox.assert_same_results("one", "two");
}
