//! From a scenario's `algorithms` to its variants.

use std::path::Path;

use serde_yaml::Value;

use super::{ScenarioFile, check_names, grid};
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::Alpha;
use crate::grey::alphas;
use crate::input::text::read_bytes;
use crate::input::yaml::typed;
use crate::problem::OneOrMore;
use crate::solver::{Algorithm, SettingsReader};
use crate::study::{Instance, Study, Variant};
use crate::words::{suggest, thousands};

/// `default_alphas` are for the variants that name none. Commands run in `folder`.
pub fn resolve(
    file: &ScenarioFile,
    default_alphas: &[Alpha],
    folder: &Path,
) -> Result<Vec<Variant>> {
    let mut variants = Vec::new();
    for (label, value) in &file.algorithms {
        let key = &label.0;
        for (suffix, value) in grid::expand(value, &makes_grid).under(key)? {
            let name = format!("{key}{suffix}");
            variants.push(variant(name, value, default_alphas, folder).under(key)?);
        }
        capacity::GRID.check(variants.len())?;
    }
    check_names(variants.iter().map(|variant| &variant.name))?;
    Ok(variants)
}

/// Refuses a population that would not fit in memory on some instance.
pub fn check_memory(study: &Study) -> Result<()> {
    let rules = |instance: &&Instance| instance.problem.rule_count();
    let population = |variant: &&Variant| variant.algorithm.population();
    let instance = study.instances.iter().max_by_key(rules);
    let variant = study.variants.iter().max_by_key(population);
    let (Some(instance), Some(variant)) = (instance, variant) else {
        return Ok(());
    };
    let facts = format!(
        "`{}` has a population of {}, and `{}` has {} rules",
        variant.name,
        thousands(population(&variant)),
        instance.name,
        thousands(rules(&instance))
    );
    capacity::POPULATION_TIMES_RULES
        .check(population(&variant).saturating_mul(rules(&instance)))
        .map_err(|error| error.also(&facts))
}

/// Whether a list below these keys makes one variant of each item.
fn makes_grid(keys: &[&str]) -> bool {
    !matches!(keys, [] | ["command" | "alpha", ..])
}

fn variant(name: String, value: Value, default_alphas: &[Alpha], folder: &Path) -> Result<Variant> {
    let Value::Mapping(mut keys) = value else {
        return Err(Error::input("a variant is a mapping").help("write it like {kind: exact}"));
    };
    let own_alphas = keys
        .shift_remove("alpha")
        .map(read_alphas)
        .transpose()
        .under("alpha")?;
    let Some(kind) = keys.shift_remove("kind") else {
        return Err(Error::input("the key `kind` is missing").help(suggest("", Algorithm::KINDS)));
    };
    let algorithm = read_algorithm(kind, Value::Mapping(keys))?;
    let alphas = match (algorithm.worst_case(), own_alphas) {
        (Some(_), Some(_)) => {
            return Err(Error::input("the worst case always runs at α = 1")
                .help("remove the key")
                .under("alpha"));
        }
        (Some(_), None) => vec![Alpha::ONE],
        (None, Some(own)) => own,
        (None, None) => default_alphas.to_vec(),
    };
    let program_files = program_files(&algorithm, folder);
    Ok(Variant::new(name, algorithm, alphas, &program_files))
}

fn read_alphas(value: Value) -> Result<Vec<Alpha>> {
    let OneOrMore(given) = typed(value)?;
    alphas::checked(given)
}

fn read_algorithm(kind: Value, settings: Value) -> Result<Algorithm> {
    let kind: String = typed(kind).under("kind")?;
    let Some(read) = Algorithm::read(&kind, settings) else {
        return Err(Error::input(format!("unknown kind `{kind}`"))
            .help(suggest(&kind, Algorithm::KINDS))
            .under("kind"));
    };
    let algorithm = read?;
    algorithm.validate()?;
    Ok(algorithm)
}

impl SettingsReader for Value {
    fn read<T: serde::de::DeserializeOwned>(self) -> Result<T> {
        typed(self)
    }
}

/// The files that a command names are part of it, so an edited script reruns its variant.
fn program_files(algorithm: &Algorithm, folder: &Path) -> Vec<u8> {
    let mut contents = Vec::new();
    if let Algorithm::Command(command) = algorithm {
        for argument in &command.command {
            let path = folder.join(&argument.0);
            if path.is_file() {
                contents.extend(read_bytes(&path, &capacity::FILE_BYTES).unwrap_or_default());
            }
        }
    }
    contents
}
