//! Opens a problem file or a bare table, lays a front end's settings on it, and places its errors.

use std::path::{Path, PathBuf};

use super::origin::{Origin, is_yaml};
use super::problem::Loader;
use super::yaml::{Document, typed};
use crate::error::{Error, Result};
use crate::spec::{SETTINGS, Source, Spec};

impl Origin {
    /// Gives `read` the loader for this origin with `over` laid on it.
    pub fn open<T>(&self, over: &Spec, read: impl FnOnce(Loader) -> Result<T>) -> Result<T> {
        let path = self.path();
        let read_under = |file: &Spec, mut loader: Loader| {
            loader.spec.lay(over);
            read(loader).map_err(|error| blame(error, file, over))
        };
        match self {
            Self::Path(_) if self.is_problem_file() => {
                let document = Document::read(path)?;
                let outcome = problem_file(&document).and_then(|file| {
                    read_under(&file, Loader::new(file.clone(), document.folder()))
                });
                return outcome.map_err(|error| document.locate(error));
            }
            Self::Memory { .. } if self.is_problem_file() => {
                let error = Error::input("a problem file names other files, so it needs its path");
                return Err(error.at(path.display()).help("give its table instead"));
            }
            _ => {}
        }
        let file = Spec {
            projects: Some(Source::new(path)),
            ..Spec::default()
        };
        let mut loader = Loader::new(file.clone(), Path::new(""));
        loader.may_ask = true;
        loader.contents = self.contents();
        let exists = loader.contents.is_some() || path.exists();
        read_under(&file, loader).map_err(|error| match exists {
            true => error.at(path.display()),
            false => error.without_keys(),
        })
    }
}

/// Puts a fault at its setting, if the value came from `over` alone. Else its keys lead into the file.
fn blame(error: Error, file: &Spec, over: &Spec) -> Error {
    let key = error.keys().first();
    let found = SETTINGS
        .iter()
        .find(|own| key.is_some_and(|key| key == own.setting.key()));
    match found {
        Some(own) if over.has(own.setting) && !(own.adds() && file.has(own.setting)) => {
            error.blaming(own.setting)
        }
        _ => error,
    }
}

fn problem_file(document: &Document) -> Result<Spec> {
    if document.value.get("algorithms").is_some() {
        return Err(
            Error::input("this is a scenario, where a problem is expected")
                .help("start a scenario with `harness run`"),
        );
    }
    typed(document.value.clone())
}

/// The file that the projects of a problem file or a table are read from.
pub fn table_of(path: &Path) -> Option<PathBuf> {
    if !is_yaml(path) {
        return Some(path.to_owned());
    }
    let document = Document::read(path).ok()?;
    let source = problem_file(&document).ok()?.projects?;
    Some(document.folder().join(source.file))
}
