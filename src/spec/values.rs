//! The values of settings that are names, or lists of them.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer};
use serde_json::{Value as Json, json};

use super::entry::{Either, Entry, Form, part};
use super::numbers::{as_number, range};
use crate::error::{Error, Result};
use crate::grey::notation::Decimal;
use crate::grey::{Grey, Quantity, from_yaml};
use crate::problem::{Label, OneOrMore, Partial, Scale, Sense, Share};
use crate::words::{join_list, quoted, quoted_if_needed, split_list, unquoted};

/// A text that is taken whole, such as the name of a column.
impl Entry for String {
    type Shape = Either<Self, f64>;
    const IS_TEXT: bool = true;

    fn read(text: &str) -> Result<Self> {
        Ok(text.to_owned())
    }

    fn write(&self) -> String {
        self.clone()
    }

    fn to_key(&self) -> Json {
        json!(self)
    }
}

/// A name in a list. One with a comma stands in double quotes.
impl Entry for Label {
    type Shape = Either<String, f64>;
    const IS_TEXT: bool = true;
    const FORM: Form = Form::Names;

    fn read(text: &str) -> Result<Self> {
        Ok(Self(unquoted(text)))
    }

    fn write(&self) -> String {
        let name = &self.0;
        if name.contains([',', '"']) || name.is_empty() || name.trim() != name {
            return quoted(name);
        }
        name.clone()
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::deserialize(input)
    }

    fn to_key(&self) -> Json {
        json!(self)
    }
}

impl Entry for Scale {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        text.parse()
    }

    fn write(&self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Entry for Share {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        text.parse()
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl Entry for Partial {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        text.parse()
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl Entry for Decimal {
    type Shape = Self;

    fn read(text: &str) -> Result<Self> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::input(format!("`{text}` is no decimal mark"))
                .help("say `point` for 1,234.5 or `comma` for 1.234,5")),
        }
    }

    fn write(&self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Clone, Debug, JsonSchema)]
#[schemars(with = "Either<OneOrMore<String>, IndexMap<String, Sense>>")]
pub struct Objectives(pub IndexMap<String, Sense>);

impl Objectives {
    fn from_pairs(pairs: impl IntoIterator<Item = (String, Sense)>) -> Result<Self> {
        let mut objectives = IndexMap::new();
        for (name, sense) in pairs {
            if objectives.insert(name.clone(), sense).is_some() {
                let message = format!("`{name}` is listed twice");
                return Err(Error::input(message).help("list each objective once"));
            }
        }
        Ok(Self(objectives))
    }
}

impl<'de> Deserialize<'de> for Objectives {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        from_yaml(input, |value| {
            if value.is_mapping() {
                return part(value).map(Self);
            }
            let names = part::<OneOrMore<Label>>(value)?.0.into_iter();
            Self::from_pairs(names.map(|name| (name.0, Sense::Max)))
        })
    }
}

impl Entry for Objectives {
    type Shape = Self;
    const IS_TEXT: bool = true;

    /// Reads `gain,risk:min`.
    fn read(text: &str) -> Result<Self> {
        let directed = |entry: &str| match entry.rsplit_once([':', '=']) {
            Some((name, "min")) => (unquoted(name), Sense::Min),
            Some((name, "max")) => (unquoted(name), Sense::Max),
            _ => (unquoted(entry), Sense::Max),
        };
        Self::from_pairs(split_list(text).into_iter().map(directed))
    }

    fn write(&self) -> String {
        let entry = |(name, &sense): (&String, _)| {
            quoted_if_needed(name) + if sense == Sense::Min { ":min" } else { "" }
        };
        Vec::from_iter(self.0.iter().map(entry)).join(",")
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::deserialize(input)
    }

    fn to_key(&self) -> Json {
        if self.0.values().all(|&sense| sense == Sense::Max) {
            return self.0.keys().cloned().collect();
        }
        json!(self.0)
    }
}

/// For each objective, the least and the most. They are equal for an exact weight.
#[derive(Clone, Debug, Default)]
pub struct Weights(pub IndexMap<String, (f64, f64)>);

impl Weights {
    pub fn exact(weights: impl IntoIterator<Item = (String, f64)>) -> Self {
        let as_range = |(name, weight)| (name, (weight, weight));
        Self(weights.into_iter().map(as_range).collect())
    }

    pub fn midpoints(&self) -> IndexMap<String, f64> {
        let midpoint = |(name, &(least, most)): (&String, &(f64, f64))| {
            (name.clone(), f64::midpoint(least, most))
        };
        self.0.iter().map(midpoint).collect()
    }
}

fn bounds(weight: Grey) -> (f64, f64) {
    (weight.lo().to_f64(), weight.hi().to_f64())
}

impl Entry for Weights {
    type Shape = IndexMap<String, Quantity>;

    fn read(text: &str) -> Result<Self> {
        let mut weights = IndexMap::new();
        for entry in split_list(text) {
            let Some((name, weight)) = entry.rsplit_once('=') else {
                return Err(Error::input(format!("`{entry}` is no weight")).help(
                    "write them like o1=0.6,o2=0.4, and a name with a comma in double quotes",
                ));
            };
            let weight = bounds(weight.parse()?);
            if weights.insert(unquoted(name), weight).is_some() {
                return Err(Error::input(format!("`{name}` has two weights")).help("keep one"));
            }
        }
        Ok(Self(weights))
    }

    fn write(&self) -> String {
        let entry = |(name, (least, most)): (&String, &(f64, f64))| {
            format!("{}={}", quoted_if_needed(name), range(least, most))
        };
        Vec::from_iter(self.0.iter().map(entry)).join(",")
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let weights = Self::Shape::deserialize(input)?.into_iter();
        let as_range = |(name, weight)| (name, bounds(as_number(weight)));
        Ok(Self(weights.map(as_range).collect()))
    }

    fn to_key(&self) -> Json {
        let weight = |&(least, most): &(f64, f64)| match least == most {
            true => json!(least),
            false => json!([least, most]),
        };
        let weights = self.0.iter();
        weights.map(|(name, own)| (name, weight(own))).collect()
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "give the name of a 0/1 column, or a list of ids"
)]
pub enum Proposal {
    /// A column; or, where there is no such column, ids parted by commas or semicolons.
    Column(String),
    Ids(Vec<Label>),
}

impl Entry for Proposal {
    type Shape = Self;
    const IS_TEXT: bool = true;

    fn read(text: &str) -> Result<Self> {
        Ok(Self::Column(text.to_owned()))
    }

    fn write(&self) -> String {
        match self {
            Self::Column(text) => text.clone(),
            Self::Ids(ids) => join_list(&Vec::from_iter(ids.iter().map(|id| id.0.clone()))),
        }
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::deserialize(input)
    }

    fn to_key(&self) -> Json {
        match self {
            Self::Column(text) => json!(text),
            Self::Ids(ids) => json!(ids),
        }
    }
}
