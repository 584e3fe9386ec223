//! YAML documents whose errors point at their line.

use std::cell::Cell;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_path_to_error::Segment;
use serde_yaml::Value;

use super::text::{decode, read_bytes};
use crate::capacity;
use crate::error::{Error, Result};
use crate::words::{shorten, suggest};

pub struct Document {
    path: PathBuf,
    text: String,
    pub value: Value,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        let text =
            decode(&read_bytes(path, &capacity::YAML_BYTES)?, None).map_err(|error| error.at(path.display()))?.text;
        let mut document = Self { path: path.to_owned(), text, value: Value::Null };
        document.value = parse(&document.text).map_err(|(error, line)| document.on_line(error, line))?;
        if !document.value.is_mapping() {
            let remedy = "write one `key: value` on each line; `harness init` writes examples";
            return Err(Error::input("this file holds no keys").help(remedy).at(path.display()));
        }
        Ok(document)
    }

    /// The folder that paths in the document are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Gives an error the line of its keys, or of as many of them as are written in the file.
    pub fn locate(&self, error: Error) -> Error {
        let line_of = |depth: usize| {
            let stopped =
                Seek(&error.keys()[..depth]).deserialize(serde_yaml::Deserializer::from_str(&self.text)).err()?;
            stopped.location().filter(|_| stopped.to_string().contains(FOUND)).map(|location| location.line())
        };
        let line = (1..=error.keys().len()).rev().find_map(line_of);
        self.on_line(error, line)
    }

    fn on_line(&self, error: Error, line: Option<usize>) -> Error {
        match line.and_then(|line| Some((line, self.text.lines().nth(line.checked_sub(1)?)?))) {
            Some((line, text)) => {
                error.at(format!("{}:{line}\n      {}", self.path.display(), shorten(text.trim(), 100)))
            }
            None => error.at(self.path.display()),
        }
    }
}

/// Parses YAML within the stated limits. A failure comes with its line, where that is known.
pub fn parse(text: &str) -> Result<Value, (Error, Option<usize>)> {
    let malformed = |cause: serde_yaml::Error| {
        let remedy = match cause.to_string().contains("repetition limit") {
            true => "its aliases expand past the limit; use fewer",
            false => "check the brackets and quotes, indent with spaces, and give each key once",
        };
        (
            Error::input(format!("this is not valid YAML: {cause}")).help(remedy),
            cause.location().map(|location| location.line()),
        )
    };
    // The scanner is quadratic in open brackets, so those are counted before it starts.
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(matches!(byte, b'[' | b'{')))
            .saturating_sub(usize::from(matches!(byte, b']' | b'}')));
        Some(*depth)
    });
    if let Some(depth) = depths.max().filter(|&depth| depth > 8 * capacity::YAML_DEPTH.most) {
        capacity::YAML_DEPTH.check(depth).map_err(|error| (error, None))?;
    }
    let (size, deepest) = (Cell::new(0), Cell::new(0));
    let walked =
        Measure { size: &size, deepest: &deepest, depth: 0 }.deserialize(serde_yaml::Deserializer::from_str(text));
    capacity::YAML_EXPANDED
        .check(size.get())
        .and(capacity::YAML_DEPTH.check(deepest.get()))
        .map_err(|error| (error, None))?;
    walked.map_err(malformed)?;

    let mut value: Value = serde_yaml::from_str(text).map_err(malformed)?;
    value.apply_merge().map_err(malformed)?;
    Ok(value)
}

/// Converts a value to a type. A failure carries the keys that lead to it, and a remedy.
pub fn typed<T: DeserializeOwned>(value: Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|failure| {
        let message = failure.inner().to_string();
        let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
        let error = match (message.split(" `").next(), &quoted[..]) {
            (Some("unknown field"), [key, known @ ..]) => {
                Error::input(format!("unknown key `{key}`")).help(suggest(key, known))
            }
            (Some("unknown variant"), [value, known @ ..]) => {
                Error::input(format!("unknown value `{value}`")).help(suggest(value, known))
            }
            (Some("missing field"), [key]) => Error::input(format!("the key `{key}` is missing")).help("add it"),
            _ => match message.rsplit_once("; ").or(message.rsplit_once(", expected ")) {
                Some((fault, "usize" | "u64")) => Error::input(fault).help("give a whole number from 0 up"),
                Some((fault, "f64")) => Error::input(fault).help("give a number"),
                Some((fault, remedy)) if message.contains("; ") => Error::input(fault).help(remedy),
                Some((fault, wanted)) => {
                    Error::input(fault).help(format!("give {}", wanted.replace("struct ", "the keys of a ")))
                }
                None => Error::input(&message),
            },
        };
        failure.path().iter().rev().fold(error, |error, segment| match segment {
            Segment::Seq { index } => error.under(index),
            Segment::Map { key } => error.under(key),
            Segment::Enum { .. } | Segment::Unknown => error,
        })
    })
}

const FOUND: &str = "the key that was sought";

/// Walks down a path of keys and fails at its end, since only errors carry a position.
struct Seek<'a>(&'a [String]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if self.0.is_empty() { FOUND } else { "a mapping or a list" })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (wanted, rest) = self.0.split_first().ok_or_else(|| de::Error::custom(FOUND))?;
        while let Some(key) = map.next_key::<String>()? {
            if key == *wanted { map.next_value_seed(Seek(rest))? } else { map.next_value::<IgnoredAny>().map(drop)? }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (wanted, rest) = self.0.split_first().ok_or_else(|| de::Error::custom(FOUND))?;
        for _ in 0..wanted.parse::<usize>().map_err(de::Error::custom)? {
            items.next_element::<IgnoredAny>()?;
        }
        items.next_element_seed(Seek(rest)).map(drop)
    }
}

/// Walks a document with its aliases expanded, without building it, and stops past a limit.
#[derive(Clone, Copy)]
struct Measure<'a> {
    size: &'a Cell<usize>,
    deepest: &'a Cell<usize>,
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for Measure<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        const BYTES_PER_VALUE: usize = 32;
        self.size.update(|size| size + BYTES_PER_VALUE);
        self.deepest.update(|deepest| deepest.max(self.depth));
        if self.size.get() > capacity::YAML_EXPANDED.most || self.depth > capacity::YAML_DEPTH.most {
            return Err(de::Error::custom("past a limit"));
        }
        input.deserialize_any(Self { depth: self.depth + 1, ..self })
    }
}

macro_rules! accept {
    ($($visit:ident($($kind:ty)?)),*) => {$(
        fn $visit<E>(self $(, _: $kind)?) -> Result<(), E> {
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Measure<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value without a tag")
    }

    accept!(visit_unit(), visit_none(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64));

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.size.update(|size| size + text.len());
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while map.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }
}
