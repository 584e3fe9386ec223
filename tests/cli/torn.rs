//! What a crash of the machine leaves of a folder's files.

use crate::small;
use crate::support::{Sandbox, files_below};

const SOLVE: &str = "solve t.csv --budget 8 --out out";
const SOLVE_ANOTHER: &str = "solve t.csv --budget 13 --out out";
const MANIFEST: &str = "out/.manifest";
const COPY: &str = "out/.runs/manifest";

type Tear = fn(&mut Vec<u8>);

const BLANKS: [Tear; 2] = [Vec::clear, |bytes| bytes.fill(0)];
const TEARS: [Tear; 7] = [
    BLANKS[0],
    BLANKS[1],
    |bytes| bytes.truncate(20),
    |bytes| bytes.truncate(bytes.len() / 2),
    |bytes| bytes.truncate(bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1),
    |bytes| bytes[20..].fill(0),
    |bytes| bytes[..100].fill(0),
];

fn tear(sandbox: &Sandbox, name: &str, how: Tear) {
    let mut bytes = std::fs::read(sandbox.path(name)).unwrap();
    how(&mut bytes);
    sandbox.write(name, bytes);
}

fn solved() -> Sandbox {
    let sandbox = Sandbox::with(&[("t.csv", "id,cost,votes\nA,5,3\nB,8,5\n")]);
    sandbox.run(SOLVE);
    sandbox
}

#[test]
fn another_question_replaces_the_results_that_a_torn_manifest_listed() {
    let sandbox = solved();
    sandbox.run("solve t.csv --budget 13 --out clean");
    for how in TEARS {
        sandbox.run(SOLVE);
        tear(&sandbox, MANIFEST, how);
        sandbox.run(SOLVE_ANOTHER);
        sandbox.assert_same_results("out", "clean");
    }
}

#[test]
fn a_study_with_a_torn_manifest_leaves_nothing_stale() {
    let sandbox = small();
    sandbox.run("run s.yaml --out clean --set alpha=0.5");
    sandbox.run("run s.yaml --out out");
    tear(&sandbox, MANIFEST, Vec::clear);
    sandbox.run("run s.yaml --out out --set alpha=0.5");
    sandbox.assert_same_results("out", "clean");
}

#[test]
fn without_the_copy_the_same_results_show_what_is_its_own() {
    let sandbox = solved();
    let clean = sandbox.results("out");
    for how in TEARS {
        for command in [SOLVE, "report out"] {
            tear(&sandbox, MANIFEST, how);
            tear(&sandbox, COPY, how);
            sandbox.run(command);
            assert!(sandbox.results("out") == clean);
        }
    }
}

#[test]
fn a_folder_of_blank_files_is_made_anew() {
    for (sandbox, command) in [(solved(), SOLVE), (small(), "run s.yaml --out out")] {
        sandbox.run(command);
        let clean = sandbox.results("out");
        for how in BLANKS {
            for file in files_below(&sandbox.path("out")) {
                tear(&sandbox, file.to_str().unwrap(), how);
            }
            sandbox.write("out/.runs/lock", [0; 12]);
            sandbox.fails("report out", 2, &["study is damaged", "`run` or `solve`"]);
            sandbox.run(command);
            assert!(sandbox.results("out") == clean);
        }
    }
}

#[test]
fn a_torn_manifest_gives_away_no_edited_file() {
    for torn in [&[MANIFEST][..], &[MANIFEST, COPY]] {
        let sandbox = solved();
        sandbox.write("out/report.md", "my notes");
        for name in torn {
            tear(&sandbox, name, Vec::clear);
        }
        let before = sandbox.results("out");
        for command in [SOLVE, "report out", SOLVE_ANOTHER] {
            sandbox.fails(command, 2, &["would overwrite", "edited"]);
            assert!(sandbox.results("out") == before);
        }
    }
}

#[test]
fn what_only_looks_torn_is_left_alone() {
    for (name, content) in [
        (".manifest", "my list\n"),
        (".manifest", "\0\0my\nown summary.csv\n"),
        ("report.md", ""),
    ] {
        let sandbox = solved();
        let path = format!("mine/{name}");
        sandbox.write(&path, content);
        sandbox.fails(
            "solve t.csv --budget 8 --out mine",
            2,
            &[name, "did not write"],
        );
        assert_eq!(sandbox.read(&path), content);
    }
}
