//! The values of settings that a problem file gives as mappings. As a line, one is JSON.

use std::fmt;

use indexmap::IndexMap;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Value as Json, json};

use super::entry::{Either, Entry, part};
use super::limit::{limit_line, read_limit};
use crate::error::{Error, Result};
use crate::grey::{from_yaml, scalar_text};
use crate::problem::{Interaction, Label, Limit, OneOrMore};
use crate::words::{find_unquoted, quoted_if_needed, shorten, unquoted};

/// A column's name may stand in braces too, but it does not go on with a quote.
fn is_json(text: &str) -> bool {
    let inside = text.trim().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with('"'))
}

fn from_json<T: DeserializeOwned>(text: &str, example: &str) -> Result<T> {
    serde_json::from_str(text)
        .map_err(|cause| Error::input(cause).help(format!("write JSON such as {example}")))
}

impl Entry for Limit {
    type Shape = Either<String, Self>;

    fn read(text: &str) -> Result<Self> {
        if is_json(text) {
            return from_json(text, r#"{"sum": "staff", "max": 40, "alpha": 0.9}"#);
        }
        read_limit(text)
    }

    fn write(&self) -> String {
        limit_line(self).unwrap_or_else(|| json!(self).to_string())
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(LineOrKeys)
    }

    fn to_key(&self) -> Json {
        limit_line(self).map_or_else(|| json!(self), Json::from)
    }
}

/// A visitor, unlike [`from_yaml`], lets an error keep the keys that lead to it.
struct LineOrKeys;

impl<'de> Visitor<'de> for LineOrKeys {
    type Value = Limit;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a limit, such as staff<=40 or {sum: staff, max: 40}")
    }

    fn visit_str<E: de::Error>(self, line: &str) -> Result<Limit, E> {
        Limit::read(line).map_err(|error| E::custom(error.brief()))
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<Limit, A::Error> {
        Limit::deserialize(MapAccessDeserializer::new(keys))
    }
}

impl Entry for Interaction {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        from_json(text, r#"{"projects": ["A", "B"], "add": {"cost": -5}}"#)
    }

    fn write(&self) -> String {
        self.to_key().to_string()
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::deserialize(input)
    }

    fn to_key(&self) -> Json {
        json!(self)
    }
}

#[derive(Clone, Debug)]
pub enum Prerequisite {
    /// A column whose cells list what their rows need.
    Column(String),
    /// For some projects, those without which each cannot be funded.
    Listed(IndexMap<Label, OneOrMore<Label>>),
}

impl Entry for Prerequisite {
    type Shape = Either<String, IndexMap<String, OneOrMore<Label>>>;
    const IS_TEXT: bool = true;

    fn read(text: &str) -> Result<Self> {
        if is_json(text) {
            return from_json(text, r#"{"A": ["B", "C"]}"#).map(Self::Listed);
        }
        Ok(Self::Column(text.to_owned()))
    }

    fn write(&self) -> String {
        match self {
            Self::Column(name) => name.clone(),
            Self::Listed(_) => self.to_key().to_string(),
        }
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        from_yaml(input, |value| match value.is_mapping() {
            true => part(value).map(Self::Listed),
            false => scalar_text(value).map(Self::Column),
        })
    }

    fn to_key(&self) -> Json {
        match self {
            Self::Column(name) => json!(name),
            Self::Listed(needs) => json!(needs),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Unit {
    pub column: String,
    pub name: String,
}

impl Entry for Unit {
    type Shape = Either<String, IndexMap<String, String>>;
    const IS_TEXT: bool = true;

    fn read(text: &str) -> Result<Self> {
        let Some(at) = find_unquoted(text, |rest| rest.starts_with('=')).next() else {
            let message = format!("`{}` names no column", shorten(text, 60));
            return Err(Error::input(message).help("write it like cost=EUR"));
        };
        Ok(Self {
            column: unquoted(&text[..at]),
            name: text[at + 1..].trim().to_owned(),
        })
    }

    fn write(&self) -> String {
        format!("{}={}", quoted_if_needed(&self.column), self.name)
    }

    fn from_mapping<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Self>, D::Error> {
        let units = IndexMap::<String, String>::deserialize(input)?.into_iter();
        Ok(units.map(|(column, name)| Self { column, name }).collect())
    }
}
