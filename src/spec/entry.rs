//! What a type must know to be the value of a setting: its line of text, and its shape as a key.

use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;
use serde_yaml::Value as Yaml;

use crate::error::{Error, Result};
use crate::grey::{from_yaml, scalar_text};
use crate::words::split_list;

/// What an edit's text holds, and what it does to an earlier value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It has no text.
    Switch,
    /// One entry, which replaces.
    One,
    /// Entries parted by commas, which replace.
    Series,
    /// One entry, which is added.
    Line,
    /// Entries parted by commas, which are added.
    Names,
}

impl Form {
    pub fn adds(self) -> bool {
        matches!(self, Self::Line | Self::Names)
    }
}

/// One value of a setting. Most types need only `Shape`, `read` and `write`.
pub trait Entry: Clone {
    /// Describes it in the JSON Schema.
    type Shape: JsonSchema;
    /// For a setting that takes several.
    const FORM: Form = Form::Line;
    /// Whether it holds names, so that YAML must not read `1.10` as a number.
    const IS_TEXT: bool = false;

    fn read(text: &str) -> Result<Self>;

    /// What [`read`](Self::read) reads back.
    fn write(&self) -> String;

    /// As a problem file has it.
    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        from_yaml(input, |value| Self::read(&scalar_text(value)?))
    }

    /// A mapping may hold several, such as a formula for each column.
    fn from_mapping<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Self>, D::Error> {
        Ok(vec![Self::from_key(input)?])
    }

    /// What [`from_key`](Self::from_key) reads back.
    fn to_key(&self) -> Json {
        let text = self.write();
        match text.parse::<serde_json::Number>() {
            Ok(number) if number.to_string() == text => number.into(),
            _ => text.into(),
        }
    }
}

/// Converts a part of a key's value. Whoever reads the whole document puts the fault into words.
pub fn part<T: DeserializeOwned>(value: &Yaml) -> Result<T> {
    T::deserialize(value).map_err(Error::input)
}

/// A field of `Spec`.
pub trait Slot: Sized {
    const FORM: Form;
    const IS_TEXT: bool = false;

    /// Takes an edit's value.
    fn read(&mut self, text: Option<&str>) -> Result<()>;
    /// The values of the edits that fill it.
    fn write(&self) -> Vec<Option<String>>;
    fn lay(&mut self, over: &Self, adds: bool);
    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error>;
    fn to_key(&self) -> Option<Json>;
    fn schema(generator: &mut SchemaGenerator) -> Schema;
}

impl Slot for bool {
    const FORM: Form = Form::Switch;

    fn read(&mut self, text: Option<&str>) -> Result<()> {
        if text.is_some() {
            return Err(Error::input("this is a switch").help("turn it on, or leave it out"));
        }
        *self = true;
        Ok(())
    }

    fn write(&self) -> Vec<Option<String>> {
        Vec::from_iter(self.then_some(None))
    }

    fn lay(&mut self, over: &Self, _adds: bool) {
        *self |= over;
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::deserialize(input)
    }

    fn to_key(&self) -> Option<Json> {
        self.then_some(true.into())
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<Self>()
    }
}

fn needed(text: Option<&str>) -> Result<&str> {
    text.ok_or_else(|| Error::input("the value is missing").help("give one"))
}

impl<T: Entry> Slot for Option<T> {
    const FORM: Form = Form::One;
    const IS_TEXT: bool = T::IS_TEXT;

    fn read(&mut self, text: Option<&str>) -> Result<()> {
        *self = Some(T::read(needed(text)?)?);
        Ok(())
    }

    fn write(&self) -> Vec<Option<String>> {
        self.iter().map(|entry| Some(entry.write())).collect()
    }

    fn lay(&mut self, over: &Self, _adds: bool) {
        *self = over.clone().or(self.take());
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Ok(Option::deserialize(input)?.map(|Keyed(entry)| entry))
    }

    fn to_key(&self) -> Option<Json> {
        self.as_ref().map(T::to_key)
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<Option<T::Shape>>()
    }
}

impl<T: Entry> Slot for Vec<T> {
    const FORM: Form = T::FORM;
    const IS_TEXT: bool = T::IS_TEXT;

    fn read(&mut self, text: Option<&str>) -> Result<()> {
        let text = needed(text)?;
        let mut parts = match T::FORM {
            Form::Series | Form::Names => split_list(text),
            _ => vec![text],
        };
        parts.retain(|part| T::FORM != Form::Names || !part.is_empty());
        let entries = parts.into_iter().map(T::read).collect::<Result<Self>>()?;
        self.lay(&entries, T::FORM.adds());
        Ok(())
    }

    fn write(&self) -> Vec<Option<String>> {
        let lines = Vec::from_iter(self.iter().map(T::write));
        if T::FORM == Form::Series && !lines.is_empty() {
            return vec![Some(lines.join(","))];
        }
        lines.into_iter().map(Some).collect()
    }

    fn lay(&mut self, over: &Self, adds: bool) {
        if !adds && !over.is_empty() {
            self.clear();
        }
        self.extend_from_slice(over);
    }

    fn from_key<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Entries(PhantomData))
    }

    fn to_key(&self) -> Option<Json> {
        (!self.is_empty()).then(|| self.iter().map(T::to_key).collect())
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let one = generator.subschema_for::<T::Shape>();
        json_schema!({"anyOf": [one, {"type": "array", "items": one}]})
    }
}

struct Keyed<T>(T);

impl<'de, T: Entry> Deserialize<'de> for Keyed<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        T::from_key(input).map(Self)
    }
}

/// Reads a list, of which one entry may stand bare. A visitor lets an error keep its keys.
struct Entries<T>(PhantomData<T>);

macro_rules! bare {
    ($($visit:ident($type:ty)),+) => {$(
        fn $visit<E: de::Error>(self, value: $type) -> Result<Vec<T>, E> {
            Ok(vec![T::from_key(Yaml::from(value)).map_err(E::custom)?])
        }
    )+};
}

impl<'de, T: Entry> Visitor<'de> for Entries<T> {
    type Value = Vec<T>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a sequence")
    }

    bare! { visit_str(&str), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_bool(bool) }

    fn visit_unit<E: de::Error>(self) -> Result<Vec<T>, E> {
        Ok(Vec::new())
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<Vec<T>, A::Error> {
        T::from_mapping(MapAccessDeserializer::new(keys))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
        let mut entries = Vec::new();
        while let Some(Keyed(entry)) = items.next_element()? {
            entries.push(entry);
        }
        Ok(entries)
    }
}

/// Describes a key that has two shapes.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code)]
pub enum Either<A, B> {
    One(A),
    Other(B),
}
