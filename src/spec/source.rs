//! Where a problem file takes its projects from.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_yaml::Value;

use super::entry::{Either, Entry, part};
use crate::error::Result;
use crate::grey::from_yaml;
use crate::grey::notation::Decimal;
use crate::problem::Label;

/// Describes a value that may be shortened to its path.
pub type PathOr<T> = Either<PathBuf, T>;

/// The file of projects. The other keys may also stand beside `projects`, and then come first.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub file: PathBuf,
    pub sheet: Option<Label>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<String>,
    pub format: Option<Format>,
}

impl Source {
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            ..Self::default()
        }
    }
}

pub fn path_or_keys<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Source>, D::Error> {
    from_yaml(input, |value| match value {
        Value::String(file) => Ok(Some(Source::new(file))),
        _ => part(value),
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    /// A header and one row for each project, or a Pabulib file.
    #[serde(alias = "pabulib")]
    Table,
    /// The multi-objective knapsacks of Lopes's `mobkp-instances`.
    Knapsack,
    /// Zitzler and Thiele's multiple knapsacks.
    TwoKnapsacks,
    /// The social portfolios of Castellanos Alvarez's `jemoa`.
    Social,
}

impl Entry for Format {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        part(&text.into())
    }

    fn write(&self) -> String {
        let name = serde_json::json!(self);
        name.as_str().unwrap_or_default().to_owned()
    }
}
