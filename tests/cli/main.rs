//! The program as its users meet it.

mod algorithms;
mod app;
mod architecture;
mod chance;
#[cfg(target_os = "linux")]
mod commands;
mod decisions;
mod experiments;
mod faults;
mod instances;
mod limits;
mod page;
mod paper;
mod promises;
mod questions;
mod reports;
#[cfg(unix)]
mod resume;
mod search;
#[cfg(unix)]
mod settings;
mod slurm;
mod support;
mod tables;
mod torn;
mod ways;
mod yaml;

use support::Sandbox;

const SCENARIO: &str = "\
name: small
runs: 5
alpha: [0.5, 0.9]
instances:
  random:
    generate: {projects: 30, half_width: 5%, groups: {class: 2}}
    objectives: [o1, o2]
    budget: [38%, 42%]
    limits: [{per: class, max: 70%}]
algorithms:
  grey: {kind: grey-nsga2, population: 20, generations: 30}
  worst: {kind: worst-case-nsga2, population: 20, generations: 30}
  quick: {kind: memetic, evaluations: 3000}
  exact: {kind: exact}
";

/// A sandbox whose `s.yaml` has 27 quick runs.
fn small() -> Sandbox {
    Sandbox::with(&[("s.yaml", SCENARIO)])
}
