//! Options and shares in a scenario, with every kind of solver.

use std::collections::HashSet;

use crate::support::{Sandbox, number};

const SCENARIO: &str = "\
name: ways
runs: 2
alpha: [0.75]
instances:
  drawn:
    generate:
      projects: 10
      options: {sizes: [1, 3]}
      shares: {rows: 30%, least: [60%, 80%]}
      prerequisites: {enablers: 3, dependants: 3, needs: 2, either: true}
    objectives: [o1, o2]
    budget: 40%
    include: [P9, P10]
algorithms:
  exact: {kind: exact}
  auto: {kind: auto}
  memetic: {kind: memetic, evaluations: 20000}
  grey: {kind: grey-nsga2, population: 40, generations: 60}
  worst: {kind: worst-case-nsga2, population: 40, generations: 60}
  nsga3: {kind: nsga3, population: 40, generations: 60}
  moead: {kind: moead, population: 40, generations: 60}
  sms: {kind: sms-emoa, population: 40, generations: 60}
  random: {kind: random}
";

#[test]
fn every_solver_funds_each_project_in_one_way_and_the_mandatory_ones_in_some() {
    let sandbox = Sandbox::with(&[("s.yaml", SCENARIO)]);
    sandbox.run("run s.yaml --out out");
    for run in sandbox.table("out/runs.csv") {
        assert_eq!(run["status"], "ok", "{run:?}");
        assert!(number(&run, "hypervolume_ratio") <= 1.0);
    }
    let fronts = sandbox.table("out/fronts.csv");
    assert!(fronts.iter().any(|row| row["projects"].contains('@')));
    for row in &fronts {
        let ways = row["projects"].split(';');
        let projects = HashSet::<&str>::from_iter(ways.filter_map(|way| way.split('.').next()));
        assert_eq!(projects.len() as f64, number(row, "cardinality"));
        assert!(projects.contains("P9") && projects.contains("P10"));
    }
    let projects = sandbox.table("out/projects.csv");
    let of_exact = projects.iter().filter(|row| row["algorithm"] == "exact");
    assert_eq!(of_exact.count(), 10);
}
