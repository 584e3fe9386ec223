//! A problem as its author states it: a table of projects, and rules that name its columns and ids.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::{Partial, Share, Way};
use crate::error::{Error, Result};
use crate::grey::{Alpha, Amount, Estimate, Grey, Quantity, Shape, from_yaml, scalar_text};
use crate::words::{fold, suggest};

/// The columns of the table that the rules use, under the names that the rules give them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Projects {
    pub ids: Vec<String>,
    pub names: Option<Vec<String>>,
    pub amounts: IndexMap<String, Vec<Grey>>,
    pub groups: IndexMap<String, Vec<String>>,
    /// The shape of each row of a column of amounts. A column that is all uniform has no entry.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub shapes: IndexMap<String, Vec<Shape>>,
    /// Set for a problem that was stored when likely costs shaped only the chances. Its stored
    /// fronts go by midpoints, even where the cost is an objective.
    #[serde(skip)]
    pub values_cost_at_midpoint: bool,
}

impl Projects {
    /// The position of a column among the amounts.
    pub(super) fn position(&self, name: &str) -> Result<usize> {
        let found = self.amounts.get_index_of(name);
        found.ok_or_else(|| no_column(name, self.amounts.keys()))
    }

    pub(super) fn amount(&self, name: &str) -> Result<&[Grey]> {
        Ok(&self.amounts[self.position(name)?])
    }

    /// The estimate of each row in the column at a position.
    pub fn estimates(&self, position: usize) -> impl Fn(usize) -> Estimate {
        let (name, bounds) = self.amounts.get_index(position).expect("it is a column");
        let shapes = self.shapes.get(name);
        move |row| Estimate {
            bounds: bounds[row],
            shape: shapes.map_or(Shape::Uniform, |shapes| shapes[row]),
        }
    }

    pub fn set_shapes(&mut self, name: &str, shapes: Vec<Shape>) {
        if shapes.iter().any(|&shape| shape != Shape::Uniform) {
            self.shapes.insert(name.to_owned(), shapes);
        }
    }

    /// Whether it is the column of ones that every table has. A part of a project counts as one.
    pub fn is_count(&self, name: &str) -> bool {
        let is_one = |&value: &Grey| value == Grey::plain(Amount::ONE);
        let is_ones = |column: &Vec<Grey>| column.iter().all(is_one);
        fold(name) == Limit::COUNT && self.amounts.get(name).is_some_and(is_ones)
    }

    /// Each way's amount in a column.
    pub fn of_ways(&self, name: &str, ways: &[Way]) -> Result<Vec<Grey>> {
        let column = self.amount(name)?;
        if self.is_count(name) {
            return Ok(vec![column[0]; ways.len()]);
        }
        Ok(ways.iter().map(|way| way.amount(column)).collect())
    }

    pub(super) fn group(&self, name: &str) -> Result<&[String]> {
        let found = self.groups.get(name).map(Vec::as_slice);
        found.ok_or_else(|| no_column(name, self.groups.keys()))
    }
}

fn no_column<'a>(name: &str, known: impl Iterator<Item = &'a String>) -> Error {
    Error::input(format!("there is no column `{name}`")).help(suggest(name, known))
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    pub cost: String,
    pub objectives: IndexMap<String, Sense>,
    pub budget: Grey,
    /// The group in which rows with the same value are options of one project.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub options: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partial: Option<Partial>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step: Option<Share>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub limits: Vec<Limit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub include: Vec<Label>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exclude: Vec<Label>,
    /// All of a project's prerequisites must be met. Either project meets one written `A or B`.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub requires: IndexMap<Label, Vec<Label>>,
    /// Groups in which at most one project is funded for each value but the empty one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub one_per: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub interactions: Vec<Interaction>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub units: IndexMap<String, String>,
}

impl Rules {
    /// Whatever names a project or an option.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        let fixed = self.include.iter().chain(&self.exclude);
        let linked = self.requires.keys().chain(self.requires.values().flatten());
        let limited = self.limits.iter().flat_map(|own| &own.projects).flatten();
        let interacting = self.interactions.iter().flat_map(|own| &own.projects);
        fixed.chain(linked).chain(limited).chain(interacting)
    }
}

/// Whether more or less of an objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Sense {
    /// More is better, as for people served.
    #[serde(alias = "maximise", alias = "maximize")]
    Max,
    /// Less is better, as for risk.
    #[serde(alias = "minimise", alias = "minimize")]
    Min,
}

impl Sense {
    /// The value as a gain, of which more is better. Applied twice, it gives the value back.
    pub(crate) fn gain<T: std::ops::Neg<Output = T>>(self, value: T) -> T {
        if self == Self::Max { value } else { -value }
    }
}

/// Bounds a sum over some projects.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Limit {
    /// The column to add up, or `count`. Default: the cost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sum: Option<String>,
    /// Applies the limit to each value of this column.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per: Option<String>,
    /// Counts only projects with these values in these columns.
    #[serde(default, rename = "where", skip_serializing_if = "IndexMap::is_empty")]
    pub filter: IndexMap<String, OneOrMore<Label>>,
    /// Counts only these projects.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub projects: Option<Vec<Label>>,
    /// A number, an interval, or a percentage of the budget.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<Quantity>,
    /// A number, an interval, or a percentage of the budget.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<Quantity>,
    /// The support at which the limit holds. Default: the run's α.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alpha: Option<Alpha>,
}

impl Limit {
    pub const COUNT: &str = "count";

    pub fn counts_projects(&self) -> bool {
        self.sum
            .as_ref()
            .is_some_and(|sum| sum.eq_ignore_ascii_case(Self::COUNT))
    }
}

/// Changes the cost or the objectives when some of a set of projects are funded together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Interaction {
    pub projects: Vec<Label>,
    /// How many of them must be funded: a number or [least, most]. Default: all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub funded: Option<OneOrMore<usize>>,
    /// What is then added, by objective or `cost`.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    #[schemars(with = "IndexMap<String, Quantity>")]
    pub add: IndexMap<String, Grey>,
    /// Rules the combination out instead.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub forbid: bool,
}

/// An id, a group value or a column's name. YAML may spell it as text or as a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
pub struct Label(#[schemars(with = "serde_json::Value")] pub String);

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        from_yaml(input, scalar_text).map(Self)
    }
}

/// A list, of which a single item may be written bare.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct OneOrMore<T>(pub Vec<T>);

impl<T> Default for OneOrMore<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: serde::de::DeserializeOwned> Deserialize<'de> for OneOrMore<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let items = match serde_yaml::Value::deserialize(input)? {
            serde_yaml::Value::Sequence(items) => items,
            item => vec![item],
        };
        items
            .into_iter()
            .map(serde_yaml::from_value)
            .collect::<Result<_, _>>()
            .map(Self)
            .map_err(serde::de::Error::custom)
    }
}

impl<T: JsonSchema> JsonSchema for OneOrMore<T> {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        format!("OneOrMore_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let one = generator.subschema_for::<T>();
        let more = generator.subschema_for::<Vec<T>>();
        schemars::json_schema!({"anyOf": [one, more]})
    }
}
