//! From a scenario file to a [`Study`].

mod file;
mod grid;
mod instances;
mod published;
mod variants;

use std::collections::HashSet;
use std::path::Path;

use indexmap::IndexMap;

pub use self::file::ScenarioFile;
use self::instances::Recipe;
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::alphas;
use crate::input::text::{decode, read_bytes};
use crate::input::yaml::{Document, typed};
use crate::problem::Problem;
use crate::rank::resolve_weights;
use crate::seed::Seed;
use crate::spec::{Spec, Terms, Weights};
use crate::study::{Instance, Study, Style};
use crate::words::{list, shorten};

/// As in the paper's Section 5.
const DEFAULT_RUNS: usize = 30;
const LONGEST_NAME: usize = 200;

/// Reads a scenario, with `overrides` such as `runs=5` applied.
pub fn load(path: &Path, overrides: &[String]) -> Result<Study> {
    let document = Document::read(path)?;
    let mut value = document.value.clone();
    for assignment in overrides {
        grid::set(&mut value, assignment)?;
    }
    let has = |key: &str| value.get(key).is_some();
    if !has("algorithms") && (has("projects") || has("generate")) {
        return Err(
            Error::input("this is a problem, where a scenario is expected")
                .help("answer it with `harness solve`")
                .at(path.display()),
        );
    }
    let study = typed(value).and_then(|file| resolve(&file, document.folder(), name_of(path)));
    study.map_err(
        |error| match overrides.iter().rfind(|set| is_to_blame(set, &error)) {
            Some(assignment) => error.at(grid::place_of(assignment)),
            None => document.locate(error),
        },
    )
}

/// What the results of a scenario or a problem are called, unless it says.
pub fn name_of(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Whether the fault lies at or below the key that `assignment` sets.
fn is_to_blame(assignment: &str, error: &Error) -> bool {
    let key = assignment.split('=').next().unwrap_or_default();
    let dotted = key.replace('[', ".").replace(']', "") + ".";
    (error.keys().join(".") + ".").starts_with(&dotted)
}

fn resolve(file: &ScenarioFile, folder: &Path, default_name: String) -> Result<Study> {
    let mut study = Study::named(file.name.clone().map_or(default_name, |name| name.0));
    check_names([&study.name]).under("name")?;
    study.title = file.title.clone();
    study.description = file.description.clone();
    study.seed = file.seed.map_or(study.seed, Seed);
    study.runs = file.runs.unwrap_or(DEFAULT_RUNS);
    if study.runs == 0 {
        return Err(Error::input("0 runs would give nothing to report")
            .help("ask for at least 1")
            .under("runs"));
    }
    let alphas = match &file.alpha {
        Some(given) => alphas::checked(given.0.clone()).under("alpha")?,
        None => alphas::default_grid(),
    };
    study.variants = variants::resolve(file, &alphas, folder).under("algorithms")?;

    let recipes = instances::recipes(file, study.seed).under("instances")?;
    let runs = study.runs_per_instance().saturating_mul(recipes.len());
    capacity::RUNS.check(runs).under("runs")?;
    study.instances = load_instances(recipes, file, folder)?;
    variants::check_memory(&study).under("algorithms")?;

    if let Some(published) = &file.published {
        let loaded = published::load(published, folder, &file.weights, &study.variants);
        study.published = Some(loaded.under("published")?);
    }
    study.style = style(file, folder).under("report")?;
    if study.command_variant().is_some() {
        study.folder = std::path::absolute(folder.join(".")).ok();
    }
    Ok(study)
}

/// All instances are in memory at once, so their size is limited: by their files before any is
/// read, and by their values as they come, since workbooks are compressed.
fn load_instances(
    recipes: Vec<Recipe>,
    file: &ScenarioFile,
    folder: &Path,
) -> Result<Vec<Instance>> {
    let bytes = recipes
        .iter()
        .filter_map(|recipe| recipe.file_bytes(folder));
    // One file past its own limit gets that more precise message.
    let bytes = bytes.filter(|&bytes| bytes <= capacity::FILE_BYTES.most);
    capacity::INSTANCE_BYTES
        .check(bytes.sum())
        .under("instances")?;

    let mut instances = Vec::new();
    let mut values = 0;
    for recipe in recipes {
        let instance = instance(recipe, file, folder)?;
        values += instance.problem.size() * (1 + instance.problem.objectives.len());
        capacity::GENERATED_VALUES
            .check(values)
            .under("instances")?;
        instances.push(instance);
    }
    Ok(instances)
}

fn instance(recipe: Recipe, file: &ScenarioFile, folder: &Path) -> Result<Instance> {
    // The weights beside an instance come first, then the scenario's, then its problem file's.
    let takes_shared = !recipe.has_weights() && !file.weights.is_empty();
    let shared = Spec {
        weights: takes_shared.then(|| Weights::exact(file.weights.clone())),
        ..Spec::default()
    };
    let loaded = recipe
        .load(folder, &shared)
        .map_err(|error| Terms::Keys.error(error))
        .under(recipe.key)
        .under("instances")?;
    let weights = if takes_shared {
        shared_weights(file, &recipe.name, &loaded.problem).under("weights")?
    } else {
        own_weights(&loaded.problem, &loaded.asked)
            .under("weights")
            .under(recipe.key)
            .under("instances")?
    };
    Ok(Instance {
        family: recipe.family,
        is_generated: loaded.is_generated,
        ..Instance::new(&recipe.name, loaded.problem, weights)
    })
}

fn shared_weights(file: &ScenarioFile, instance: &str, problem: &Problem) -> Result<Vec<f64>> {
    let objectives = problem.objective_names();
    resolve_weights(&file.weights, &objectives).map_err(|error| {
        error.also(format!(
            "the objectives of `{instance}` are {}, and it may have `weights` of its own",
            list(&objectives)
        ))
    })
}

/// They are equal where the problem states none.
fn own_weights(problem: &Problem, asked: &Spec) -> Result<Vec<f64>> {
    let weights = asked.weights.clone().unwrap_or_default();
    for (name, (least, most)) in &weights.0 {
        if least != most {
            let message =
                format!("a study ranks by one weight for `{name}`, not by [{least}, {most}]");
            return Err(Error::input(message)
                .help("give a number, or set `weights` for the whole scenario")
                .under(name));
        }
    }
    resolve_weights(&weights.midpoints(), &problem.objective_names())
}

fn style(file: &ScenarioFile, folder: &Path) -> Result<Style> {
    let templates = match &file.report.templates {
        Some(path) => read_templates(&folder.join(path)).under("templates")?,
        None => IndexMap::new(),
    };
    Ok(Style {
        templates,
        timings: file.report.timings,
        details: file.report.details,
        compact: file.report.compact,
    })
}

fn check_names<'a>(names: impl IntoIterator<Item = &'a String>) -> Result<()> {
    let mut seen = HashSet::new();
    for name in names {
        if name.trim().is_empty() || name.contains(char::is_control) || name.len() > LONGEST_NAME {
            return Err(
                Error::input(format!("{:?} cannot be a name", shorten(name, 40)))
                    .help(format!("use 1 to {LONGEST_NAME} printable characters")),
            );
        }
        // Names become file names, and some file systems ignore case.
        if !seen.insert(name.to_lowercase()) {
            return Err(Error::input(format!("the name `{name}` arises twice"))
                .help("rename one, or remove the repeated value"));
        }
    }
    if seen.is_empty() {
        return Err(Error::input("there are none").help("give at least one"));
    }
    Ok(())
}

/// The text of each file in `folder` that is not hidden, by name.
pub fn read_templates(folder: &Path) -> Result<IndexMap<String, String>> {
    let entries = std::fs::read_dir(folder).map_err(|cause| {
        Error::input(format!(
            "cannot read the folder {}: {cause}",
            folder.display()
        ))
        .help("`harness init --templates` writes one")
    })?;
    let mut templates = IndexMap::new();
    for entry in entries.flatten() {
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().into_owned();
        if path.is_file() && !name.starts_with('.') {
            let bytes = read_bytes(&path, &capacity::YAML_BYTES)?;
            let decoded = decode(&bytes, None).map_err(|error| error.at(path.display()))?;
            templates.insert(name, decoded.text);
        }
    }
    templates.sort_keys();
    Ok(templates)
}
