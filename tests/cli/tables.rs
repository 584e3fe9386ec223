//! A table as people really save it gives the result of the clean one, or names the ambiguity.

mod distributions;
mod roles;
mod rules;
mod shaping;
mod units;
mod workbooks;

use serde_json::Value;

use crate::support::{Sandbox, assert_holds, suggested_command};

fn table(rows: &str) -> Sandbox {
    Sandbox::with(&[("t.csv", rows)])
}

/// The ids that a decision funds, parted by commas.
fn ids(decision: &str) -> String {
    let decision: Value = decision.parse().unwrap();
    let ids: Vec<String> = serde_json::from_value(decision["fund"].clone()).unwrap();
    ids.join(",")
}

/// What a command prints with `--json`. Its arguments are split as a shell splits them.
#[track_caller]
fn json_of(sandbox: &Sandbox, line: &str) -> String {
    let ended = sandbox.shell(&format!("harness {line} --json"));
    assert_eq!(ended.status, 0, "{line}: {}", ended.stderr);
    ended.stdout
}

#[track_caller]
fn funded(sandbox: &Sandbox, arguments: &str) -> String {
    ids(&json_of(sandbox, &format!("solve {arguments}")))
}

#[track_caller]
fn reading(sandbox: &Sandbox, arguments: &str) -> Value {
    json_of(sandbox, &format!("check {arguments}"))
        .parse()
        .unwrap()
}

/// The message of a command that must stop to ask, and the ids that its best guess funds.
#[track_caller]
fn ask(sandbox: &Sandbox, flags: &str) -> (String, String) {
    let ended = sandbox.shell(&format!("harness solve t.csv --json {flags}"));
    assert_eq!(ended.status, 2, "{}", ended.stdout);
    assert!(ended.stderr.lines().count() <= 16, "{}", ended.stderr);
    let guess = sandbox.shell(suggested_command(&ended.stderr));
    assert_eq!(guess.status, 0, "{}", guess.stderr);
    (ended.stderr, ids(&guess.stdout))
}

const CLEAN: &str = "id,cost_lo,cost_hi,gain,jobs\nÉcole,1200.5,1500,30,0.25\nB,900,1100,22,0.5\nCafé,2000,2400,41,-3\nD,700,700,9,1\n";

/// The fronts that `solve` finds in a file.
#[track_caller]
fn fronts(contents: impl AsRef<[u8]>, flags: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", contents);
    sandbox.run(&format!(
        "solve t.csv --budget 3000..3500 --alpha 0.75 --out out{flags}"
    ));
    sandbox.read("out/fronts.csv")
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_do_not_matter() {
    let marked = format!("\u{feff}{CLEAN}");
    let legacy = encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned();
    let forms = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        legacy,
        marked.into_bytes(),
    ];
    forms
        .iter()
        .for_each(|form| assert_eq!(fronts(form, ""), fronts(CLEAN, "")));
    let polish = CLEAN.replace("Café", "Łódź");
    assert_eq!(
        fronts(
            encoding_rs::WINDOWS_1250.encode(&polish).0,
            " --encoding windows-1250"
        ),
        fronts(&polish, "")
    );
}

#[test]
fn layout_and_spelling_do_not_matter() {
    let header = |new: &str| CLEAN.replace("id,cost_lo,cost_hi,gain,jobs", new);
    let forms = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', ";").replace('.', ","),
        format!("sep=|\n{}", CLEAN.replace(',', "|")),
        format!("Plan for 2027, draft\nBudget,3000\n\n{CLEAN}\n\nSource: the finance office\n"),
        CLEAN.replace('\n', "\n,,,,\n\n"),
        CLEAN
            .lines()
            .map(|line| format!(",{},,\n", line.replacen(',', ",,", 1)))
            .collect(),
        CLEAN.replace(',', " ,\u{a0} "),
        header("ID,COST_LO,Cost_Hi,Gain,JOBS"),
        header("id,cost_lo,cost_hi,Gain (points),jobs"),
        header("id,cost_min,cost_max,gain,jobs"),
        header("id,Cost (low),Cost (high),gain,jobs"),
        header("id,Min cost (EUR),Max cost (EUR),gain,jobs"),
        format!("{CLEAN}Total,4800.5,5700,102,-1.25\n"),
        format!("{CLEAN},4800.5,5700,102,\n"),
        format!("{CLEAN}Total budget,4800.5,5700,25.5,-0.3\nAverage,1200,1425,25.5,-0.3\n"),
        CLEAN.replace("Café", "Subtotal north,2100.5,2600,52,0.75\nCafé"),
    ];
    let clean = fronts(CLEAN, "");
    forms
        .iter()
        .for_each(|form| assert_eq!(fronts(form, ""), clean, "{form}"));
}

#[test]
fn number_and_interval_notations_do_not_matter() {
    let forms = [
        "id,cost_lo,cost_hi,gain,jobs\nÉcole,\"$1,200.50\",\"$1,500\",30,25%\nB,$900,\"$1,100\",22,50%\nCafé,\"$2,000\",\"$2,400\",41,(3)\nD,$700,$700,9,1\n",
        "id;cost_lo;cost_hi;gain;jobs\nÉcole;1.200,5 €;1.500 €;30;0,25\nB;900 €;1\u{a0}100 €;22;0,5\nCafé;2 000 €;2.400 €;41;−3\nD;700;700;9;1\n",
        "id,cost,gain,jobs\nÉcole,[1200.5, 1500],30,0.25\nB,900..1100,22,0.5\nCafé,2200 ± 200,41,-3\nD,700,9,1\n",
        "id,cost,gain,jobs\nÉcole,1200.5 - 1500,30,0.25000000000000006\nB,1000 ± 10%,22,5e-1\nCafé, \"[2000, 2400]\",41,-3\nD,700,9,1\n",
    ];
    forms
        .iter()
        .for_each(|form| assert_eq!(fronts(form, ""), fronts(CLEAN, ""), "{form}"));
    assert_eq!(
        fronts("cost,a\n1000,10\n2000,30", " --widen 10%"),
        fronts("cost,a\n900..1100,9..11\n1800..2200,27..33", "")
    );
}

#[test]
fn workbooks_give_the_result_of_their_csv() {
    let fronts_of = |file: &str| {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("solve @{file} --budget 240000..260000 --out out"));
        sandbox.read("out/fronts.csv")
    };
    for file in [
        "examples/projects.xlsx",
        "tests/fixtures/workbooks/projects.xls",
        "tests/fixtures/workbooks/projects.ods",
    ] {
        assert_eq!(
            fronts_of(file),
            fronts_of("examples/projects.csv"),
            "{file}"
        );
    }
}

#[test]
fn a_sheet_is_chosen_or_asked_for() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .set_name("notes")
        .unwrap()
        .write(0, 0, "Read me")
        .unwrap();
    for (name, gain) in [("2026", 0.1 + 0.2), ("2027", 7.0)] {
        workbook
            .add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row(2, 1, ["cost", "gain"])
            .unwrap()
            .write_row(3, 1, [5.0, gain])
            .unwrap();
    }
    let sandbox = Sandbox::new();
    workbook.save(sandbox.path("book.xlsx")).unwrap();
    sandbox.fails(
        "solve book.xlsx --budget 9",
        2,
        &["`2026` and `2027`", "--sheet"],
    );
    sandbox.run("solve book.xlsx --budget 9 --sheet 2026 --out out");
    assert_eq!(sandbox.table("out/fronts.csv")[0]["gain_lo"], "0.3");
}

#[test]
fn an_ambiguous_mark_stops_and_names_the_setting() {
    let table = "id;cost;gain\nA;1,234;5\nB;2,000;6\n";
    Sandbox::with(&[("t.csv", table)]).fails(
        "solve t.csv --budget 9",
        2,
        &["`1,234`", "row 2", "--decimal"],
    );
    assert_eq!(
        fronts(table, " --decimal point"),
        fronts("id,cost,gain\nA,1234,5\nB,2000,6\n", "")
    );
    assert_eq!(
        fronts(table, " --decimal comma"),
        fronts("id,cost,gain\nA,1.234,5\nB,2,6\n", "")
    );
    Sandbox::with(&[("t.csv", "id;cost;gain\nA;1,5;5\nB;2.5;6\n")]).fails(
        "check t.csv",
        2,
        &["`2.5`", "`1,5`"],
    );
}

#[test]
fn all_bad_cells_are_reported_at_once() {
    let sandbox = Sandbox::with(&[(
        "t.csv",
        "id,cost_lo,cost_hi,gain\nA,1,2,\n\nB,n/a,2,3\nA,5,4,3\nD,1,2,3\nE\n",
    )]);
    let places = [
        "row 2 (A), column `gain`: the cell is empty",
        "row 4 (B), column `cost_lo`: `n/a`",
        "[5, 4] is reversed",
        "used in row 2 too",
        "row 7 (E)",
    ];
    sandbox.fails("solve t.csv --budget 9", 2, &places);
}

#[test]
fn what_would_silently_shift_or_drop_cells_is_refused() {
    let cases = [
        ("id,cost,gain\nA,1,250,5\nB,900,6\n", "row 2 has 4 cells"),
        ("id,cost,gain,note\nA,1,5,\"open\nB,9,6,x\n", "never closed"),
        (
            "id,name,cost,gain\nA,\"5 inch,10,5\nB,park,20,7\nC,\"big\" road,3,3\n",
            "never closed",
        ),
        ("id,cost,gain,\nA,1,250,5\nB,900,6,\n", "row 2 has 4 cells"),
        (
            "id,cost,gain,jobs\nA,1,5,n/a\nB,2,7,tbd\nC,3,4,3\n",
            "`tbd` is not a number",
        ),
        ("id,cost,gain_lo\nA,1,5\n", "no partner"),
        ("id,cost,gain,Gain\nA,1,5,6\n", "more than one column"),
        ("id,cost,gain\nA,$1,5\nB,€2,6\n", "earlier rows are in $"),
    ];
    cases.iter().for_each(|(table, phrase)| {
        _ = Sandbox::with(&[("t.csv", table)]).fails("solve t.csv --budget 9", 2, &[phrase])
    });
}

#[test]
fn a_project_is_not_mistaken_for_a_total() {
    let tables = [
        "cost,gain\n1,2\n1,2\n2,4\n4,8\n8,16\n",
        "id,name,cost,gain\nA,a,1,1\nB,b,2,2\nC,c,3,3\nD,d,4,4\nE,e,10,10\n",
        "id,cost,gain\nA,1,2\nTotal renovation,1,2\nC,2,4\nD,3,3\nE,1,1\n",
    ];
    tables.iter().for_each(|table| {
        assert_holds(
            &Sandbox::with(&[("t.csv", table)]).run("check t.csv").stdout,
            &["5 projects"],
        )
    });
}

#[test]
fn a_lost_digit_gets_a_warning_and_a_large_project_none() {
    let usual: String = (1..9)
        .map(|row| format!("P{row},100..110,{}..{}\n", 9000 + row, 9800 + row))
        .collect();
    let sandbox = Sandbox::with(&[(
        "t.csv",
        &format!("id,cost,gain\n{usual}Slip,100..110,950..9900\nLarge,2000..2200,9000..9800\n"),
    )]);
    let warnings = sandbox.run("check t.csv --budget 500").stderr;
    assert!(
        warnings.contains("row 10 (Slip), `gain`") && !warnings.contains("Large"),
        "{warnings}"
    );
}

#[test]
fn yaml_from_windows_and_group_values_in_any_case_read_too() {
    let problem = "projects: t.csv\nbudget: 10\nlimits:\n  - {where: {region: cote}, sum: count, max: 1}\n  - {per: Region, max: 4}\n";
    let sandbox = Sandbox::with(&[(
        "t.csv",
        "id,REGION,cost,gain\nA,Côte,1,5\nB, CÔTE,1,6\nC,hill,3,7\nD,Hill,3,8\n",
    )]);
    let windows = format!("\u{feff}{}", problem.replace('\n', "\r\n"));
    for form in [
        windows.clone().into_bytes(),
        utf16(&windows, u16::to_le_bytes),
    ] {
        sandbox.write("p.yaml", form);
        sandbox.run("solve p.yaml --out out");
        assert_eq!(sandbox.table("out/fronts.csv")[0]["projects"], "B;D");
    }
}

#[test]
fn an_id_that_looks_like_a_number_keeps_its_spelling() {
    let table = "id,cost,gain\n1.1,10,5\n1.10,10,9\n007,10,7\n1e3,10,1\n";
    let sandbox = Sandbox::with(&[
        ("t.csv", table),
        (
            "p.yaml",
            "projects: t.csv\nbudget: 10\nexclude: [1.10]\nrequires: {007: [1e3]}",
        ),
    ]);
    sandbox.run("solve p.yaml --out out");
    assert_eq!(sandbox.table("out/fronts.csv")[0]["projects"], "1.1");
}

#[test]
fn headings_that_add_up_their_parts_are_not_funded() {
    let numbered = "Ref,Item,Cost,Gain\n1,Roads,30,50\n1.1,Surface,20,30\n1.1.1,North,20,30\n\
                    1.2,Signs,10,20\n2,Parks,15,19\n2.1,Trees,10,12\n2.2,Seats,5,7\n";
    assert_eq!(
        funded(&table(numbered), "t.csv --budget 40"),
        "1.1.1,1.2,2.1"
    );
    let plain = "id,cost,gain\nRoads,30,50\nA,20,30\nB,10,20\nParks,15,19\nC,10,12\nD,5,7\n";
    assert_eq!(funded(&table(plain), "t.csv --budget 40"), "A,B,C");

    // A project with extensions, and one that is the sum of two others by chance.
    let extended = "id,cost,gain\n1,30,90\n1.1,20,30\n1.2,5,20\n";
    assert_eq!(funded(&table(extended), "t.csv --budget 35"), "1,1.2");
    let by_chance = "id,cost,gain\nA,30,50\nB,20,30\nC,10,20\nD,16,19\nE,10,12\nF,5,7\n";
    assert_eq!(
        funded(&table(by_chance), "t.csv --budget 100"),
        "A,B,C,D,E,F"
    );
}
