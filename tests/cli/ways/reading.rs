//! What a table says about its projects' ways. Each plan here is the best of all that can be listed.

use super::{SIZES, plan, table};
use crate::support::{assert_holds, suggested_command};

const OPTIONS: &str = "--budget 20 --options project";

#[test]
fn a_mandatory_project_gets_exactly_one_option() {
    let sandbox = table(SIZES);
    for mandatory in [
        "mandatory",
        "mandatory=yes",
        "A --ignore mandatory",
        "a --ignore mandatory",
    ] {
        let flags = format!("{OPTIONS} --include {mandatory}");
        assert_eq!(plan(&sandbox, &flags), "A2,B1");
        assert_eq!(plan(&sandbox, &flags.replace("20", "10")), "A2");
    }
    let flags = format!("{OPTIONS} --ignore mandatory");
    assert_eq!(plan(&sandbox, &format!("{flags} --include A1")), "A1,B2");
    assert_eq!(plan(&sandbox, &format!("{flags} --exclude A")), "B2");
    assert_eq!(plan(&sandbox, &format!("{flags} --exclude B1")), "A1,B2");
}

#[test]
fn options_that_disagree_about_being_mandatory_are_refused() {
    for other in ["no", ""] {
        let sandbox = table(&SIZES.replace("A2,A,yes", &format!("A2,A,{other}")));
        let line = format!("solve t.csv {OPTIONS} --include mandatory");
        let phrases = [
            "options of A disagree",
            "row 2 (A1)",
            "row 3 (A2)",
            "--include A1",
        ];
        sandbox.fails(&line, 2, &phrases);
    }
}

#[test]
fn the_options_of_a_project_need_not_stand_together_and_a_blank_stands_alone() {
    let sandbox = table("id,project,cost,benefit\nx,Hall,4,5\ny,,4,3\nz,hall ,5,7\nw,,1,1");
    assert_eq!(plan(&sandbox, OPTIONS), "y,z,w");
    // All projects cost 10, by the hall's dearer option.
    let decision = sandbox.decision("t.csv --budget 50% --options project");
    assert_eq!(decision["budget"][0], 5);
    assert_eq!(decision["value"], 7.0 / 11.0);
}

#[test]
fn a_project_that_is_named_only_beside_its_first_option_gets_a_caution() {
    let sandbox = table("id,project,cost,benefit\nA1,A,4,5\nA2,,4,3\nB1,B,5,7");
    let printed = sandbox.run(&format!("solve t.csv {OPTIONS}")).stdout;
    assert_holds(&printed, &["No two rows have the same `project`"]);
}

#[test]
fn projects_that_differ_only_in_punctuation_get_a_caution() {
    let printed = |labels: [&str; 2]| {
        let rows = format!(
            "project,cost,benefit\nB,1,1\nB,2,2\n{},4,5\n{},4,3",
            labels[0], labels[1]
        );
        table(&rows).run(&format!("solve t.csv {OPTIONS}")).stdout
    };
    assert_holds(
        &printed(["Hall", "hall."]),
        &["`Hall` and `hall.` in `project`"],
    );
    assert!(!printed(["W1.11", "W11.1"]).contains("two projects"));
}

#[test]
fn numbered_rows_of_numbered_projects_keep_their_own_rules() {
    let sandbox = table(
        "project,must,cost,benefit,needs\n1,no,5,9,\n1,no,6,20,option:4\n2,yes,5,2,\n2,yes,9,1,",
    );
    let flags = "--options project --include must --requires needs";
    assert_eq!(plan(&sandbox, &format!("--budget 14 {flags}")), "1,3");
    assert_eq!(plan(&sandbox, &format!("--budget 15 {flags}")), "2,4");
    let line = format!("solve t.csv --objectives benefit --budget 15 {flags} --exclude 2");
    sandbox.fails(&line, 2, &["`project:2` or `option:2`"]);
}

#[test]
fn a_number_that_could_be_a_project_or_a_row_is_refused_even_if_one_is_left_out() {
    let sandbox = table(
        "project,year,cost,benefit,needs\n1,2027,9,5,\n1,2027,9,6,\n2,2028,9,6,\n3,2027,5,9,2",
    );
    let line = "solve t.csv --objectives benefit --budget 30 --options project --where year=2027";
    for rule in ["--requires needs", "--ignore needs --include 2"] {
        sandbox.fails(&format!("{line} {rule}"), 2, &["`project:2` or `option:2`"]);
    }
}

#[test]
fn an_excluded_project_or_option_need_not_be_readable() {
    let sandbox = table(&SIZES.replace("yes,10", "yes,tbd"));
    assert_eq!(
        plan(
            &sandbox,
            &format!("{OPTIONS} --ignore mandatory --exclude A")
        ),
        "B2"
    );
    let line = format!("t.csv --objectives benefit {OPTIONS} --include mandatory --exclude A2");
    assert_eq!(sandbox.decision(&line)["warnings"], serde_json::json!([]));
}

#[test]
fn a_part_of_a_project_counts_as_one() {
    let sandbox = table("id,cost,benefit\nA,10,5\nB,10,6");
    let most = sandbox.decision("t.csv --budget 10 --partial 50% --objectives count");
    assert_eq!(most["recommendation"]["objectives"]["count"][0], 2);
    assert_eq!(plan(&sandbox, "--budget 1 --cost count --partial 50%"), "B");
}

#[test]
fn a_column_of_projects_beside_their_variants_is_offered_as_options() {
    let sandbox = table("project,option,cost,gain\nHall,small,1,2\nHall,big,3,4\nPool,small,1,2");
    let message = sandbox.fails("solve t.csv --budget 9", 2, &["--options project"]);
    let printed = sandbox.shell(suggested_command(&message)).stdout;
    assert_holds(
        &printed,
        &["Fund all 2 projects", "Hall: big", "Pool: small"],
    );
}

#[test]
fn a_column_of_least_shares_is_offered() {
    let sandbox = table("id,cost,benefit,min share\nA,100,300,40%\nB,100,400,");
    sandbox.fails("solve t.csv --budget 145", 2, &["--partial min_share"]);
}

#[test]
fn any_one_alternative_meets_a_prerequisite() {
    for (cell, best) in [
        ("A|B", "A,C"),
        ("A or B", "A,C"),
        ("either B OR A", "A,C"),
        (r#""""B"" or A""#, "A,C"),
        ("A\u{a0}or B", "A,C"),
        ("\"[\"\"A or B\"\"]\"", "A,C"),
        ("A;B", "A,B"),
        ("A or B; D", "A,C,D"),
        ("(A or B) and D", "A,C,D"),
        ("(A or D) & (B or D)", "A,C,D"),
    ] {
        let sandbox = table(&format!(
            "id,cost,benefit,requires\nA,4,2,\nB,5,2,\nC,5,20,{cell}\nD,1,0,"
        ));
        let flags = "--budget 10 --requires requires";
        assert_eq!(plan(&sandbox, flags), best, "{cell}");
    }
}

#[test]
fn a_prerequisite_that_could_mean_two_things_is_refused_or_spelled_out() {
    let with = |cell| {
        table(&format!(
            "id,cost,benefit,requires\nA,4,1,\nB,5,1,\nD,1,1,\nC,5,20,{cell}"
        ))
    };
    let line = "solve t.csv --budget 10 --objectives benefit --requires requires";
    with("A and B or D").fails(line, 2, &["row 5 (C)", "`A and B`"]);
    with("A or X").fails(line, 2, &["row 5 (C)", "`X`"]);
    let printed = with("\"A, B or D\"").run(line).stdout;
    assert_holds(&printed, &["`A, B or D` needs all that commas part"]);
}

#[test]
fn a_prerequisite_may_be_of_a_project_or_of_one_option() {
    let rows = "id,project,cost,benefit,requires\nA1,A,2,1,\nA2,A,6,2,\nB1,B,2,5,A\nB2,B,3,9,A2";
    let flags = "--options project --requires requires";
    assert_eq!(plan(&table(rows), &format!("--budget 8 {flags}")), "A2,B1");
    assert_eq!(plan(&table(rows), &format!("--budget 9 {flags}")), "A2,B2");
    let either = table(&rows.replace("9,A2", "9,A1 or A"));
    assert_eq!(plan(&either, &format!("--budget 9 {flags}")), "A2,B2");
    let line = format!("solve t.csv --budget 9 {flags}");
    table(&rows.replace("9,A2", "9,B1")).fails(&line, 2, &["B2 requires B1", "only one option"]);

    let rows = "id,project,cost,benefit,opens\nA1,A,2,1,B\nA2,A,6,2,B\nB,,2,5,";
    let flags = "--budget 4 --options project --required-by opens";
    assert_eq!(plan(&table(rows), flags), "A1,B");
}

#[test]
fn rows_that_are_left_out_leave_the_other_alternatives_and_options() {
    let sandbox = table(
        "id,project,year,cost,benefit,requires\n\
         A1,A,2026,1,1,\nA2,A,2027,3,1,\nB1,B,2026,1,1,\nC,,2027,2,9,A1 or A2\nD,,2027,1,9,B or A1",
    );
    let flags = "--budget 9 --options project --requires requires --where year=2027";
    assert_eq!(plan(&sandbox, flags), "A2,C");
}

#[test]
fn shares_are_the_least_and_the_multiples_of_the_step() {
    let sandbox = table("id,cost,benefit\nA,100,300\nB,100,200");
    for (flags, best) in [
        ("--budget 175 --partial 50%", "A,B@0.7"),
        ("--budget 175 --partial 0.5 --step 25%", "A,B@0.75"),
        ("--budget 135 --partial 35%", "A,B@0.35"),
        ("--budget 140 --partial 50%", "A@0.9,B@0.5"),
        ("--budget 140 --partial 50% --limit count<=1", "A"),
        ("--budget 175 --partial 100%", "A"),
    ] {
        assert_eq!(plan(&sandbox, flags), best, "{flags}");
    }
}

#[test]
fn a_column_of_least_shares_is_read_however_it_is_written() {
    for (title, least, whole) in [
        ("least", "40%", ""),
        ("least", "0.4", "1"),
        ("least", "40", "100"),
        ("least", "40 %", "NA"),
        ("least%", "0.4", ""),
    ] {
        let sandbox = table(&format!(
            "id,cost,benefit,{title}\nA,100,300,{least}\nB,100,400,{whole}"
        ));
        let flags = format!("--budget 145 --partial {title}");
        assert_eq!(plan(&sandbox, &flags), "A@0.4,B", "{least}");
        // Widening makes ranges of the amounts, but not of the shares.
        assert_eq!(plan(&sandbox, &format!("{flags} --widen 1%")), "A@0.4,B");
    }
}

#[test]
fn what_is_no_share_gets_its_place_its_value_and_a_remedy() {
    let sandbox = table("id,cost,benefit,least\nA,100,300,0.5\nB,100,400,120%");
    for (flags, phrases) in [
        (
            "--partial 120%",
            ["--partial", "120% is above 100%", "such as 50%"],
        ),
        (
            "--partial 50% --step 0",
            ["--step", "0% is not above 0%", "such as 50%"],
        ),
        (
            "--partial least",
            [
                "row 3 (B), column `least`",
                "120% is above 100%",
                "such as 50%",
            ],
        ),
        ("--partial lest", ["partial", "`lest`", "`least`"]),
        ("--step 5%", ["step", "5%", "least share"]),
        (
            "--partial 1% --step 0.0001%",
            ["too many ways", "250,000", "larger step"],
        ),
        (
            "--partial 50% --proposal A@55%",
            ["proposal", "55%", "50%, 60%"],
        ),
    ] {
        let line = format!("solve t.csv --budget 145 --objectives benefit {flags}");
        sandbox.fails(&line, 2, &phrases);
    }
}
