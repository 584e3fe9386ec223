//! The keys of a scenario file. Their comments become the JSON Schema's descriptions.

use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_yaml::Value;

use crate::grey::{Alpha, Grey, Quantity};
use crate::problem::{Label, OneOrMore};
use crate::solver::Algorithm;
use crate::spec::{Objectives, PathOr, Spec};
use crate::study::Claim;

/// An experiment: instances × α × algorithms × runs.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ScenarioFile {
    /// Names the results folder. Default: the file's name.
    pub name: Option<Label>,
    /// The report's heading.
    pub title: Option<String>,
    /// The report's opening paragraph.
    pub description: Option<String>,
    /// Default: 1.
    pub seed: Option<u64>,
    /// Independent runs of each cell. Deterministic algorithms run once. Default: 30.
    pub runs: Option<usize>,
    /// The supports at which the budget must hold.
    pub alpha: Option<OneOrMore<Alpha>>,
    /// The objectives' weights in the ranking, for the instances that have no `weights` beside
    /// them. Default: those of each problem file, else equal.
    #[serde(default)]
    pub weights: IndexMap<String, f64>,
    /// By name: a problem file, an instance file, or the keys of a problem in place.
    #[schemars(with = "IndexMap<String, PathOr<Spec>>")]
    pub instances: IndexMap<Label, Value>,
    /// By name. A list in place of a parameter makes a grid of variants.
    #[schemars(with = "IndexMap<String, VariantSchema>")]
    pub algorithms: IndexMap<Label, Value>,
    pub published: Option<PublishedFile>,
    #[serde(default)]
    pub report: ReportFile,
}

// Never built: it describes a variant for the schema, while the YAML stays untyped for its grid.
#[derive(JsonSchema)]
#[expect(dead_code)]
struct VariantSchema {
    /// This variant's own supports, in place of the scenario's.
    alpha: Option<OneOrMore<Alpha>>,
    #[serde(flatten)]
    algorithm: Algorithm,
}

/// What the report shows, and how.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ReportFile {
    /// A folder of templates that replace the built-in ones of the same name.
    pub templates: Option<PathBuf>,
    /// Shows run times, which differ from run to run.
    pub timings: bool,
    /// How many instances get figures and long tables. Default: 24.
    pub details: Option<usize>,
    /// Lists portfolios, projects and pairs of variants only for those instances, which keeps the
    /// CSV files of a large study small.
    pub compact: bool,
}

/// Published results to recompute, and published claims to test.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PublishedFile {
    /// The citation.
    pub source: String,
    /// The budget that printed supports refer to.
    #[schemars(with = "Option<Quantity>")]
    pub budget: Option<Grey>,
    /// Default: the tables' pairs of bounds other than the cost, maximised.
    pub objectives: Option<Objectives>,
    /// By the name that the source gives them.
    #[serde(default)]
    pub tables: IndexMap<String, PublishedTableFile>,
    /// Each is tested on this scenario's runs.
    #[serde(default)]
    pub claims: Vec<Claim>,
}

/// Portfolios, one a row. Columns `support`, `closeness` and `paretian_degree` are recomputed.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PublishedTableFile {
    /// The table, relative to the scenario.
    pub file: PathBuf,
    /// What the report says above it.
    pub caption: Option<String>,
    /// For each column of dominator counts: the table that the dominators are from.
    #[serde(default)]
    pub against: IndexMap<String, String>,
    /// The ids of the rows that the source recommends.
    #[serde(default)]
    pub recommended: Vec<Label>,
}
