//! From a scenario's `instances` to problems: files read, grids expanded, replicates drawn.

use std::path::Path;

use serde_yaml::Value;

use super::{ScenarioFile, check_names, grid};
use crate::capacity;
use crate::error::{Result, Under};
use crate::input::yaml::typed;
use crate::input::{Loaded, Loader, Origin, table_of};
use crate::seed::Seed;
use crate::spec::Spec;

/// How to make one instance.
pub struct Recipe<'a> {
    /// Its key in the scenario.
    pub key: &'a str,
    pub name: String,
    /// The name that its replicates share.
    pub family: String,
    seed: Seed,
    source: Source<'a>,
}

enum Source<'a> {
    File(&'a str),
    Keys(Box<Spec>),
}

impl Recipe<'_> {
    /// Whether the scenario gives this instance weights of its own.
    pub fn has_weights(&self) -> bool {
        matches!(&self.source, Source::Keys(problem) if problem.weighted().next().is_some())
    }

    /// Paths are relative to `folder`. The settings of `over` are laid on the instance's own.
    pub fn load(&self, folder: &Path, over: &Spec) -> Result<Loaded> {
        let load = |mut loader: Loader| {
            loader.seed = self.seed;
            loader.load()
        };
        match &self.source {
            Source::File(path) => Origin::Path(folder.join(path)).open(over, load),
            Source::Keys(problem) => {
                let mut loader = Loader::new(*problem.clone(), folder);
                loader.spec.lay(over);
                load(loader)
            }
        }
    }

    /// The size of the file that holds the projects. A fault is left for `load` to tell.
    pub fn file_bytes(&self, folder: &Path) -> Option<usize> {
        let path = match &self.source {
            Source::File(path) => table_of(&folder.join(path))?,
            Source::Keys(problem) => folder.join(&problem.projects.as_ref()?.file),
        };
        Some(path.metadata().ok()?.len() as usize)
    }
}

/// Lists the instances without making any, so that too many are refused at once.
pub fn recipes(file: &ScenarioFile, seed: Seed) -> Result<Vec<Recipe<'_>>> {
    let mut list = RecipeList::default();
    for (label, value) in &file.instances {
        let key = label.0.as_str();
        list.add(key, value, seed.child("instance").child(key))
            .under(key)?;
    }
    check_names(list.recipes.iter().map(|recipe| &recipe.name))?;
    Ok(list.recipes)
}

#[derive(Default)]
struct RecipeList<'a> {
    recipes: Vec<Recipe<'a>>,
    generated_values: usize,
}

impl<'a> RecipeList<'a> {
    fn add(&mut self, key: &'a str, value: &'a Value, seed: Seed) -> Result<()> {
        if let Value::String(path) = value {
            self.recipes.push(Recipe {
                key,
                name: key.to_owned(),
                family: key.to_owned(),
                seed,
                source: Source::File(path),
            });
            return Ok(());
        }
        for (suffix, value) in grid::expand(value, &makes_grid)? {
            self.add_family(key, &format!("{key}{suffix}"), typed(value)?, seed)
                .under("generate")?;
        }
        Ok(())
    }

    fn add_family(
        &mut self,
        key: &'a str,
        family: &str,
        mut problem: Spec,
        mut seed: Seed,
    ) -> Result<()> {
        let mut replicates = 1;
        let mut values = 0;
        if let Some(generator) = &mut problem.generate {
            replicates = generator.replicates.take().unwrap_or(1);
            seed = generator.seed.take().map_or(seed, Seed);
            capacity::PROJECTS
                .check(generator.projects)
                .under("projects")?;
            let objectives = problem.objectives.as_ref();
            values = generator.values(objectives.map_or(0, |objectives| objectives.0.len()));
        }
        capacity::GRID.check(self.recipes.len().saturating_add(replicates))?;
        let values = values.saturating_mul(replicates);
        self.generated_values = self.generated_values.saturating_add(values);
        capacity::GENERATED_VALUES.check(self.generated_values)?;

        for replicate in 1..=replicates {
            self.recipes.push(Recipe {
                key,
                name: if replicates == 1 {
                    family.to_owned()
                } else {
                    format!("{family}-{replicate}")
                },
                family: family.to_owned(),
                // The first replicate is the instance that there would be without any.
                seed: if replicate == 1 {
                    seed
                } else {
                    seed.child(replicate)
                },
                source: Source::Keys(Box::new(problem.clone())),
            });
        }
        Ok(())
    }
}

/// Whether a list below these keys makes one instance of each item.
fn makes_grid(keys: &[&str]) -> bool {
    matches!(
        keys,
        ["generate", "projects" | "half_width" | "correlation"]
    )
}
