//! A problem is stored as its definition, and checked again when it is read.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Problem, Projects, Rules};
use crate::grey::{Amount, Shape};

#[derive(Serialize, Deserialize)]
struct Table<'a> {
    #[serde(flatten)]
    projects: Cow<'a, Projects>,
    /// The cost's shapes, where they are likely values that shape only the chances. Runs are keyed
    /// by the stored bytes, so those of such a problem must not change.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    likely_costs: Vec<Option<Amount>>,
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut table = Table {
            projects: Cow::Borrowed(&self.projects),
            likely_costs: Vec::new(),
        };
        let is_objective = self.rules.objectives.contains_key(&self.rules.cost);
        if let Some(shapes) = self.projects.shapes.get(&self.rules.cost)
            && !shapes.iter().any(|shape| shape.is_percentiles())
            && (!is_objective || self.projects.values_cost_at_midpoint)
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
        projects.values_cost_at_midpoint =
            !table.likely_costs.is_empty() && rules.objectives.contains_key(&rules.cost);
        let shape = |likely: Option<Amount>| likely.map_or(Shape::Uniform, Shape::Triangular);
        let shapes = table.likely_costs.into_iter().map(shape);
        projects.set_shapes(&rules.cost, shapes.collect());
        Self::new(projects, rules).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// One project, whose cost lies between 0 and 12 and is the objective.
    fn stored(key: &str, shapes: Value) -> Value {
        json!([
            {"ids": ["A"], "names": null, "amounts": {"cost": [[0, 12]]}, "groups": {}, key: shapes},
            {"cost": "cost", "objectives": {"cost": "min"}, "budget": 20},
        ])
    }

    #[test]
    fn a_stored_problem_keeps_its_meaning_and_its_bytes() {
        let cases = [
            (stored("likely_costs", json!([0])), 6.0),
            (stored("shapes", json!({"cost": [{"triangular": 0}]})), 4.0),
            (stored("shapes", json!({"cost": [{"percentiles": 6}]})), 6.0),
        ];
        for (stored, counted) in cases {
            let text = stored.to_string();
            let problem: Problem = serde_json::from_str(&text).unwrap();
            assert_eq!(problem.objectives[0].gains[0].midpoint(), -counted);
            assert_ne!(problem.cost_estimates()(0).shape, Shape::Uniform);
            assert_eq!(serde_json::to_string(&problem).unwrap(), text);
        }
    }
}
