//! `export`. `tests/system/programs.py` has HiGHS solve what it writes.

use super::{EXAMPLE, table};
use crate::support::{Sandbox, assert_holds};

#[test]
fn the_program_holds_the_budget_at_its_alpha_and_names_variables_by_id() {
    let sandbox = table("id,cost_lo,cost_hi,benefit\nA,2,6,1\nB 2,4,8,3");
    sandbox.run("export t.csv --budget 9..13 --alpha 0.75 --out model.lp");
    let program = sandbox.read("model.lp");
    let lines = [
        "\\ x_B_2 is B 2\n",
        "Maximize\n value: + 0.25 A + 0.75 x_B_2\n",
        " budget: + 5 A + 7 x_B_2 <= 10\n",
        "Binary\n A x_B_2\nEnd\n",
    ];
    assert_holds(&program, &lines);
    let printed = sandbox.run("export t.csv --budget 9..13 --alpha 0.75");
    assert_eq!(printed.stdout, program);
}

#[test]
fn without_an_alpha_it_takes_the_recommended_one() {
    let sandbox = Sandbox::new();
    let alpha = &sandbox.decision(EXAMPLE)["alpha"];
    let program = sandbox.run(&format!("export {EXAMPLE}")).stdout;
    assert_holds(
        &program,
        &[&format!("at alpha = {}.", alpha.as_f64().unwrap())],
    );
}

#[test]
fn it_replaces_no_file_of_another_kind_and_no_id_leaves_its_comment() {
    let rows = "id,cost,benefit\n\"A\nEnd\",2,1\nB,4,3";
    let sandbox = table(rows);
    sandbox.fails("export t.csv --budget 5 --out t.csv", 2, &["no LP file"]);
    assert_eq!(sandbox.read("t.csv"), rows);
    let program = sandbox.run("export t.csv --budget 5 --include B").stdout;
    assert_eq!(
        program
            .lines()
            .filter(|line| line.starts_with("End"))
            .count(),
        1
    );
}
