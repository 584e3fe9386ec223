//! `kind: command`: hands a run to the user's own program and reads portfolios back.
//!
//! An error here is no [`crate::Error`]. It is the cause that the failed run is stored with.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use tempfile::TempDir;

use super::{check_feasible, process};
use crate::capacity;
use crate::formulate::Formulation;
use crate::grey::{Alpha, Amount};
use crate::input::table::unguarded;
use crate::model::Model;
use crate::problem::{Portfolio, Problem};
use crate::solver::{self, Command, Outcome};
use crate::study::runs::Run;
use crate::study::store::Scratch;
use crate::study::store::instance_files;

const DEFAULT_SECONDS: f64 = 3600.0;
const MODEL_FILE: &str = "model.json";

/// What the program is told: as `{name}` in its arguments, and as `HARNESS_NAME`.
struct Parameter {
    name: &'static str,
    value: String,
}

/// Starts the program in `working_folder`, with its input files in a new folder below `scratch`.
pub fn run(
    settings: &Command,
    run: &Run,
    working_folder: Option<&Path>,
    scratch: &Scratch,
) -> Result<Outcome, String> {
    let problem = &run.cell.instance.problem;
    let input = write_input(problem, run.cell.alpha, scratch)
        .map_err(|cause| format!("its input could not be written: {cause}"))?;
    let working_folder = working_folder.unwrap_or(Path::new("."));
    let output = execute(settings, run, working_folder, input.path())?;

    let portfolios = read_portfolios(&output, problem)?;
    check_feasible(run, &portfolios)?;
    Ok(Outcome {
        front: solver::best_of(&Model::new(problem, run.cell.alpha), &portfolios),
        evaluations: portfolios.len() as u64,
        ..Outcome::default()
    })
}

fn write_input(problem: &Problem, alpha: Alpha, scratch: &Scratch) -> std::io::Result<TempDir> {
    let folder = scratch.folder()?;
    for (name, bytes) in instance_files(problem) {
        std::fs::write(folder.path().join(name), bytes)?;
    }
    let model = serde_json::to_vec(&LinearModel::new(problem, alpha))?;
    std::fs::write(folder.path().join(MODEL_FILE), model)?;
    Ok(folder)
}

/// What the program prints.
fn execute(
    settings: &Command,
    run: &Run,
    working_folder: &Path,
    input_folder: &Path,
) -> Result<String, String> {
    let parameters = parameters(run, input_folder);
    let words: Vec<String> = settings
        .command
        .iter()
        .map(|word| substitute(&word.0, &parameters))
        .collect();
    let program = &words[0];

    let mut command = std::process::Command::new(locate(program, working_folder));
    command.args(&words[1..]).current_dir(working_folder);
    for Parameter { name, value } in &parameters {
        command.env(format!("HARNESS_{}", name.to_uppercase()), value);
    }
    let time_limit = Duration::from_secs_f64(settings.time_limit.unwrap_or(DEFAULT_SECONDS));
    process::output_of(command, input_folder, time_limit).map_err(|failure| {
        // The cause goes into the results, which must not depend on where they were made.
        let mut cause = format!("`{program}` {failure}");
        for folder in [input_folder, working_folder] {
            let with_separator = folder.join("").display().to_string();
            cause = cause.replace(&with_separator, "");
        }
        cause
    })
}

fn parameters(run: &Run, input_folder: &Path) -> [Parameter; 5] {
    let parameter = |name, value| Parameter { name, value };
    let path = |file: &str| input_folder.join(file).display().to_string();
    [
        parameter("problem", path("problem.yaml")),
        parameter("projects", path("projects.csv")),
        parameter("model", path(MODEL_FILE)),
        parameter("alpha", run.cell.alpha.to_string()),
        parameter("seed", run.seed.0.to_string()),
    ]
}

/// As in a shell, a name with a slash is a path, and any other is looked up in `PATH`.
fn locate(program: &str, working_folder: &Path) -> PathBuf {
    if program.contains('/') {
        working_folder.join(program)
    } else {
        program.into()
    }
}

/// Replaces each `{name}` in one pass, so that a value is never searched for more names.
fn substitute(word: &str, parameters: &[Parameter]) -> String {
    let mut pieces = word.split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((name, rest)) = piece.split_once('}')
            && let Some(parameter) = parameters.iter().find(|known| known.name == name)
        {
            text += &parameter.value;
            text += rest;
        } else {
            text += "{";
            text += piece;
        }
    }
    text
}

/// One portfolio a line, as ids joined by `;`.
fn read_portfolios(output: &str, problem: &Problem) -> Result<Vec<Portfolio>, String> {
    let tags = problem.tags();
    let without_byte_order_mark = output.trim_start_matches('\u{feff}');
    let mut portfolios = Vec::new();
    for (number, line) in (1..).zip(without_byte_order_mark.lines()) {
        if line.trim().is_empty() {
            continue;
        }
        // The program may have kept the `'` that guards an id in `projects.csv`.
        let funded = tags
            .joined(line, b';')
            .or_else(|_| tags.joined(unguarded(line), b';'))
            .map_err(|error| format!("line {number} of its output: {}", error.brief()))?;
        portfolios.push(funded);
        capacity::ANSWERS
            .check(portfolios.len())
            .map_err(|error| error.brief())?;
    }
    Ok(portfolios)
}

/// The problem at one α: maximise `objectives·x` subject to `constraints·x ≤ bounds`.
///
/// `x` has a variable for each way of funding a project, and then one for each interaction.
#[derive(Serialize)]
struct LinearModel {
    ids: Vec<String>,
    objectives: Vec<Vec<f64>>,
    constraints: Vec<Vec<f64>>,
    bounds: Vec<f64>,
    interactions: Vec<Interaction>,
}

/// Its variable is 1 when the number of its funded `projects` lies within `funded`.
#[derive(Serialize)]
struct Interaction {
    projects: Vec<usize>,
    funded: [usize; 2],
}

impl LinearModel {
    fn new(problem: &Problem, alpha: Alpha) -> Self {
        let formulation = Formulation::new(problem, alpha);
        let mut objectives = Vec::new();
        for objective in &problem.objectives {
            objectives.push(objective.gains.iter().map(|gain| gain.midpoint()).collect());
        }

        let to_float = |blended: i128| Amount::from_units(blended / Alpha::BLENDED_UNIT).to_f64();
        let mut constraints = Vec::new();
        let mut bounds = Vec::new();
        for row in &formulation.rows {
            let mut dense = vec![0.0; problem.cost.len()];
            for (term, coefficient) in row.coefficients() {
                dense[term] += to_float(coefficient);
            }
            constraints.push(dense);
            bounds.push(to_float(row.upper_limit()));
        }

        let interactions = formulation
            .triggers()
            .into_iter()
            .map(|trigger| Interaction {
                funded: [*trigger.funded.start(), *trigger.funded.end()],
                projects: trigger.members,
            });
        Self {
            ids: (0..problem.size()).map(|way| problem.tag(way)).collect(),
            objectives,
            constraints,
            bounds,
            interactions: interactions.collect(),
        }
    }
}
