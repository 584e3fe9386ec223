//! A problem is stored as its definition, and checked again when it is read.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Problem, Projects, Rules};
use crate::grey::{Amount, Shape};

#[derive(Serialize, Deserialize)]
struct Table<'a> {
    #[serde(flatten)]
    projects: Cow<'a, Projects>,
    /// The cost's shapes, unless it has percentiles. Runs are keyed by the stored bytes, so those
    /// of a problem with likely costs must not change.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    likely_costs: Vec<Option<Amount>>,
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut table = Table {
            projects: Cow::Borrowed(&self.projects),
            likely_costs: Vec::new(),
        };
        let is_percentiles = |shape: &Shape| matches!(shape, Shape::Percentiles(_));
        if let Some(shapes) = self.projects.shapes.get(&self.rules.cost)
            && !shapes.iter().any(is_percentiles)
        {
            table.likely_costs = shapes.iter().map(|shape| shape.centre()).collect();
            (table.projects.to_mut().shapes).shift_remove(&self.rules.cost);
        }
        (table, &self.rules).serialize(out)
    }
}

impl<'de> Deserialize<'de> for Problem {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let (table, rules): (Table, Rules) = Deserialize::deserialize(input)?;
        let mut projects = table.projects.into_owned();
        let shape = |likely: Option<Amount>| likely.map_or(Shape::Uniform, Shape::Triangular);
        let shapes = table.likely_costs.into_iter().map(shape);
        projects.set_shapes(&rules.cost, shapes.collect());
        Self::new(projects, rules).map_err(serde::de::Error::custom)
    }
}
