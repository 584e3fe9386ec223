//! Searches that reach a limit: what they claim, and what they leave behind.

use crate::support::{Sandbox, files_below, number};

/// Its three equalities have a solution, but a short search does not meet it.
const NEEDLE: &str = "\
id,cost,gain,staff,land
P0,4898,76,9916,3136
P1,7061,78,8766,2073
P2,1215,61,5249,4839
P3,4141,92,8704,9863
P4,8804,51,3467,4799
P5,3484,67,7388,1248
P6,2049,21,1701,5935
P7,1508,35,8745,7350
P8,7994,51,8284,3197
P9,6988,13,1587,3227
P10,9108,28,5226,8146
P11,5932,54,9310,7322
P12,6749,69,7677,4807
P13,6517,88,1469,5582
P14,3672,90,6347,9876
P15,2705,92,4459,5375
P16,5668,16,2039,8897
P17,8921,12,6637,2091
P18,7725,20,1329,5815
P19,7998,99,7802,2948
P20,1724,78,1736,7189
P21,6422,71,5572,9280
P22,4865,5,6073,1118
P23,2261,14,9774,1514
";
const EQUALITIES: &str = "\
projects: p.csv
objectives: [gain]
budget: 69147
limits:
  - {min: 69147}
  - {sum: staff, min: 62752, max: 62752}
  - {sum: land, min: 52405, max: 52405}
";

/// Its front has far more points than a search could list.
const SIX_OBJECTIVES: &str = "\
generate: {projects: 60}
objectives: [o1, o2, o3, o4, o5, o6]
budget: 35%
";

#[test]
fn a_search_that_found_nothing_does_not_call_the_problem_infeasible() {
    let scenario = "\
alpha: 1
instances: {a: problem.yaml}
algorithms: {short: {kind: exact, evaluations: 100}}
";
    let sandbox = Sandbox::with(&[
        ("p.csv", NEEDLE),
        ("problem.yaml", EQUALITIES),
        ("s.yaml", scenario),
    ]);
    sandbox.run("run s.yaml --out out");
    assert_eq!(sandbox.table("out/runs.csv")[0]["status"], "not_found");
    assert_eq!(sandbox.table("out/summary.csv")[0]["infeasible"], "0");

    let ended = sandbox.attempt("solve problem.yaml --effort 1 --json");
    let decision: serde_json::Value = ended.stdout.parse().unwrap();
    let expected = if ended.status == 0 {
        "recommended"
    } else {
        "not_found"
    };
    assert!(
        ended.status <= 1 && decision["status"] == expected,
        "{}",
        ended.stderr
    );
}

#[test]
fn every_kind_keeps_its_limit_on_evaluations() {
    let scenario = "\
runs: 1
alpha: 1
instances: {a: {generate: {projects: 300}, objectives: [o1, o2, o3], budget: 30%}}
algorithms:
  auto: {kind: auto, evaluations: [1000, 300000]}
  exact: {kind: exact, evaluations: [1000, 300000]}
  memetic: {kind: memetic, evaluations: [1000, 300000]}
";
    let sandbox = Sandbox::with(&[("s.yaml", scenario)]);
    sandbox.run("run s.yaml --out out");
    let runs = sandbox.table("out/runs.csv");
    assert_eq!(runs.len(), 6);
    for run in runs {
        let (_, limit) = run["algorithm"].split_once('=').unwrap();
        let share = number(&run, "evaluations") / limit.parse::<f64>().unwrap();
        assert!(share <= 1.1, "{run:?}");
    }
}

#[test]
fn an_unproven_front_is_a_spread_that_holds_the_best_value_and_each_best() {
    let sandbox = Sandbox::with(&[("p.yaml", SIX_OBJECTIVES)]);
    let decision = sandbox.decision("p.yaml --alpha 1 --effort 2e6 --out out");
    assert_eq!(decision["rank"], "value");
    assert_eq!(decision["fronts"][0]["proven"], false);
    assert_eq!(decision["proven"], true);
    assert_eq!(decision["gap"], 0.0);

    let front = sandbox.table("out/fronts.csv");
    assert!((100..=1000).contains(&front.len()), "{}", front.len());
    for objective in ["o1", "o6"] {
        let alone = format!("out/instances/p/problem.yaml --objectives {objective}");
        let best = sandbox.decision(&format!("{alone} --alpha 1 --scale none --out {objective}"));
        let midpoint = |row| {
            (number(row, &format!("{objective}_lo")) + number(row, &format!("{objective}_hi")))
                / 2.0
        };
        assert_eq!(
            best["value"],
            front.iter().map(midpoint).fold(0.0, f64::max)
        );
    }
}

#[test]
fn other_weights_reuse_the_proven_fronts() {
    let sandbox = Sandbox::new();
    let searches = || {
        let mut files = files_below(&sandbox.path("out/.runs"));
        files.retain(|path| {
            path.extension()
                .is_some_and(|extension| extension == "search")
        });
        let written =
            |path: std::path::PathBuf| (path.metadata().unwrap().modified().unwrap(), path);
        files
            .into_iter()
            .map(written)
            .collect::<std::collections::BTreeSet<_>>()
    };
    sandbox.run("solve @examples/problem.yaml --out out");
    let first = searches();
    sandbox.run("solve @examples/problem.yaml --out out --weights people=9,co2_saved=1");
    // Only the questions about the new recommendation are new, and each α's search for a cheaper tie.
    assert!(first.len() > 1 && searches().is_superset(&first));
    assert_eq!(searches().len(), first.len() + 1 + 4);
}

#[test]
fn a_time_limit_gives_the_best_so_far_and_says_so() {
    let sandbox = Sandbox::with(&[("p.yaml", SIX_OBJECTIVES)]);
    let decision = sandbox.decision("p.yaml --alpha 1 --effort 1e15 --time-limit 3");
    assert_eq!(decision["cut_short"], "time_limit");
    assert_eq!(decision["status"], "recommended");
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_and_stores_the_best_so_far() {
    use std::process::Stdio;

    let sandbox = Sandbox::with(&[("p.yaml", SIX_OBJECTIVES)]);
    let mut command = sandbox.command("solve p.yaml --alpha 1 --effort 1e15 --json --out out");
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // The first two searches are short. The third would never end.
    let is_search = |path: &std::path::PathBuf| path.extension().is_some_and(|end| end == "search");
    while files_below(&sandbox.path("out/.runs"))
        .into_iter()
        .filter(is_search)
        .count()
        < 2
    {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    // SAFETY: `kill` takes two integers and touches no memory.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(printed, sandbox.read("out/decision.json"));
    let decision: serde_json::Value = printed.parse().unwrap();
    assert_eq!(decision["cut_short"], "cancelled");
    assert!(!decision["fund"].as_array().unwrap().is_empty());
}

#[test]
fn a_small_effort_holds_with_many_objectives() {
    let scenario = "runs: 1\nalpha: 1\n\
        instances: {a: {generate: {projects: 100}, objectives: [a, b, c, d, e, f, g, h, i], budget: 30%}}\n\
        algorithms: {e: {kind: exact, evaluations: 30000}, a: {kind: auto, evaluations: 30000}}";
    let sandbox = Sandbox::with(&[("s.yaml", scenario)]);
    sandbox.run("run s.yaml --out out");
    for run in sandbox.table("out/runs.csv") {
        let share = number(&run, "evaluations") / 30_000.0;
        assert!((0.9..=1.1).contains(&share), "{run:?}");
        assert!(number(&run, "points") > 0.0, "{run:?}");
    }
}
