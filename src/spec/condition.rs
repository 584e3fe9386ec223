//! Conditions on a row: `year=2027`, `area=north,east`, `score>=3`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use indexmap::IndexMap;
use serde::Deserializer;

use super::entry::{Either, Entry, part};
use crate::error::{Error, Result};
use crate::grey::from_yaml;
use crate::problem::{Label, OneOrMore};
use crate::words::{
    find_unquoted, join_list, quoted, quoted_if_needed, shorten, split_list, unquoted,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

/// Longer signs come before the shorter ones that they start with.
const SIGNS: [(&str, Comparison); 11] = [
    ("==", Comparison::Equal),
    ("=", Comparison::Equal),
    ("<>", Comparison::Unequal),
    ("≠", Comparison::Unequal),
    ("!=", Comparison::Unequal),
    ("≤", Comparison::AtMost),
    ("<=", Comparison::AtMost),
    ("<", Comparison::Below),
    ("≥", Comparison::AtLeast),
    (">=", Comparison::AtLeast),
    (">", Comparison::Above),
];

impl Comparison {
    /// The text before the first sign outside quotes, the sign, and the text after it.
    pub fn split(text: &str) -> Option<(&str, Self, &str)> {
        let sign_of = |rest: &str| SIGNS.into_iter().find(|(sign, _)| rest.starts_with(sign));
        let at = find_unquoted(text, |rest| sign_of(rest).is_some()).next()?;
        let (sign, comparison) = sign_of(&text[at..])?;
        Some((
            text[..at].trim(),
            comparison,
            text[at + sign.len()..].trim(),
        ))
    }

    /// Whether it holds when the left side stands so to the right.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Below => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Above => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub column: String,
    pub comparison: Comparison,
    /// At least one, and for an order exactly one. An empty one stands for a blank cell.
    pub values: Vec<String>,
}

impl Condition {
    pub fn among(column: String, values: Vec<String>) -> Self {
        Self {
            column,
            comparison: Comparison::Equal,
            values,
        }
    }

    pub fn is_equality(&self) -> bool {
        self.comparison == Comparison::Equal
    }
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            Error::input(format!("`{}` is no condition", shorten(text, 60)))
                .help("write it like year=2027, area=north,east or 'score>=3', in quotes")
        };
        let (column, comparison, rest) = Comparison::split(text).ok_or_else(malformed)?;
        if column.is_empty() || (comparison.is_order() && rest.is_empty()) {
            return Err(malformed());
        }
        let values = if comparison.is_order() {
            vec![unquoted(rest)]
        } else {
            split_list(rest).into_iter().map(unquoted).collect()
        };
        Ok(Self {
            column: unquoted(column),
            comparison,
            values,
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let usual = SIGNS.iter().rfind(|(_, own)| *own == self.comparison);
        let sign = usual.map_or("", |(sign, _)| sign);
        write!(out, "{}{sign}{}", self.column, join_list(&self.values))
    }
}

impl Entry for Condition {
    type Shape = Either<String, IndexMap<String, OneOrMore<Label>>>;
    const IS_TEXT: bool = true;

    fn read(text: &str) -> Result<Self> {
        text.parse()
    }

    fn write(&self) -> String {
        let mut own = self.clone();
        own.column = before_sign(&self.column);
        own.to_string()
    }

    fn from_mapping<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Self>, D::Error> {
        let among = |(column, values): (String, OneOrMore<Label>)| {
            Self::among(column, values.0.into_iter().map(|own| own.0).collect())
        };
        from_yaml(input, |value| {
            let columns: IndexMap<_, _> = part(value)?;
            Ok(columns.into_iter().map(among).collect())
        })
    }
}

/// A column's name as it must stand before a sign. It may hold a limit's own words.
pub fn before_sign(name: &str) -> String {
    let words = name.split(' ');
    if name.contains(['!', '≠', '≤', '≥'])
        || words.skip(1).any(|own| ["per", "where"].contains(&own))
    {
        return quoted(name);
    }
    quoted_if_needed(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_protect_signs_and_commas() {
        let condition: Condition = r#""a>b" != "x, y", z"#.parse().unwrap();
        assert_eq!(condition.column, "a>b");
        assert_eq!(condition.comparison, Comparison::Unequal);
        assert_eq!(condition.values, ["x, y", "z"]);
        for text in ["year", "=3", "score>="] {
            assert!(text.parse::<Condition>().is_err(), "{text}");
        }
    }
}
