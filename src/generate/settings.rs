//! The keys of `generate`. Their comments become the JSON Schema's descriptions.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::columns::{GroupValues, HalfWidth};
use super::numbers::{Count, Share};
use super::rows::{Alternatives, Prerequisites};
use super::rules::{Synergies, Years};
use super::ways::{Options, Shares};
use crate::grey::{Grey, Quantity};
use crate::problem::OneOrMore;

/// Draws a table of projects. A list in place of `projects`, `half_width` or `correlation` makes a
/// grid of instances.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Generator {
    /// The number of projects.
    #[schemars(with = "OneOrMore<usize>")]
    pub projects: usize,
    /// The number of instances to draw. Default: 1.
    pub replicates: Option<usize>,
    /// Pins the instance, whatever the scenario's seed and the instance's name.
    pub seed: Option<u64>,
    /// For the cost, an objective or another resource: [least, most] of its uniform midpoints.
    /// Default: [5000, 10000]. Here and below, the name `objectives` stands for all of them.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Quantity>")]
    pub(super) ranges: IndexMap<String, Grey>,
    /// Columns whose range is spread so that each order of magnitude is as likely.
    #[serde(default)]
    pub(super) logarithmic: OneOrMore<String>,
    /// For a column that grows with the cost: [least, most] of its uniform multiple of the cost.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Quantity>")]
    pub(super) per_cost: IndexMap<String, Grey>,
    /// Half of each interval's width. Default: 2%.
    #[schemars(with = "Option<OneOrMore<HalfWidth>>")]
    pub(super) half_width: Option<HalfWidth>,
    /// Half-widths for single columns.
    #[serde(default)]
    pub(super) half_widths: IndexMap<String, HalfWidth>,
    /// All values are multiples of this. Default: 1.
    #[schemars(with = "Option<f64>")]
    pub(super) step: Option<Grey>,
    /// For each group column: the number of its values, their names, or {in_turn: number}.
    #[serde(default)]
    pub(super) groups: IndexMap<String, GroupValues>,
    /// The correlation between any two objectives. Default: 0.
    #[serde(default)]
    pub(super) correlation: f64,
    /// The correlation between the cost and each objective. Default: 0.
    #[serde(default)]
    pub(super) cost_correlation: f64,

    pub(super) options: Option<Options>,
    pub(super) shares: Option<Shares>,
    pub(super) alternatives: Option<Alternatives>,
    pub(super) prerequisites: Option<Prerequisites>,
    /// How many rows cost and give nothing.
    pub(super) zero_rows: Option<Count>,
    /// How many rows repeat the amounts of another.
    pub(super) repeated_rows: Option<Count>,
    pub(super) years: Option<Years>,
    /// For a resource such as staff: its limit, as a share of what all projects need of it.
    #[serde(default)]
    pub(super) caps: IndexMap<String, Share>,
    pub(super) synergies: Option<Synergies>,
    /// How many pairs of projects exclude each other.
    pub(super) conflicts: Option<Count>,
}
