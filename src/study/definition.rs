//! A scenario with everything resolved: files read, grids expanded, instances drawn.
//!
//! This is what a results folder stores, so its serialized form is part of the stored format.

use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::decision::Question;
use crate::grey::{Alpha, Grey};
use crate::input::{Alternatives, Notes};
use crate::problem::Problem;
use crate::seed::{Seed, digest};
use crate::solver::Algorithm;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Study {
    pub name: String,
    pub title: Option<String>,
    pub description: Option<String>,
    pub seed: Seed,
    pub runs: usize,
    pub instances: Vec<Instance>,
    pub variants: Vec<Variant>,
    pub published: Option<Published>,
    /// Set when the study answers a decision.
    pub decision: Option<Question>,
    pub style: Style,
    /// Where commands run: the scenario's folder. It may differ between the shards of one study.
    pub folder: Option<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    pub name: String,
    /// The name that its replicates share.
    pub family: String,
    pub problem: Problem,
    /// A digest of the problem.
    pub identity: String,
    pub weights: Vec<f64>,
    pub is_generated: bool,
    pub notes: Notes,
}

impl Instance {
    /// One that was read from a file, and is a family by itself.
    pub fn new(name: &str, problem: Problem, weights: Vec<f64>) -> Self {
        Self {
            name: name.to_owned(),
            family: name.to_owned(),
            identity: digest(json(&problem).as_bytes()),
            notes: problem.notes.clone(),
            problem,
            weights,
            is_generated: false,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    pub algorithm: Algorithm,
    pub alphas: Vec<Alpha>,
    /// The solver's version when the study was read.
    pub version: u32,
    /// A digest of all that decides its results. Stored, so that a later release finds the runs.
    pub identity: String,
}

impl Variant {
    /// `context` is whatever else decides its results, such as the files that a command names.
    pub fn new(name: String, algorithm: Algorithm, alphas: Vec<Alpha>, context: &[u8]) -> Self {
        let version = algorithm.version();
        let identity = digest(json(&(&algorithm, version, digest(context))).as_bytes());
        Self {
            name,
            algorithm,
            alphas,
            version,
            identity,
        }
    }
}

pub fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("stored types have text keys only")
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Style {
    /// The user's own templates, by file name.
    pub templates: IndexMap<String, String>,
    pub timings: bool,
    /// How many instances get figures and long tables.
    pub details: Option<usize>,
    /// Whether only those instances have rows in the long CSV files.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub compact: bool,
}

/// Someone's published results, to be recomputed and tested.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Published {
    pub source: String,
    pub budget: Option<Grey>,
    pub tables: IndexMap<String, PublishedTable>,
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PublishedTable {
    pub caption: Option<String>,
    pub rows: Alternatives,
    pub weights: Vec<f64>,
    /// For each column of dominator counts: the table that the dominators are from.
    pub against: IndexMap<String, String>,
    pub recommended: Vec<String>,
}

/// A published claim, and the check that tests it on this study's runs.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub text: String,
    pub check: Check,
    /// The variant that the claim is about.
    pub algorithm: String,
    /// The variant that it is set against.
    pub rival: Option<String>,
    /// The values of α that the claim covers. Default: all of the variant's.
    #[serde(default)]
    pub alpha: Vec<Alpha>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Check {
    /// Every portfolio of the rival is dominated by one of the algorithm's.
    Dominates,
    /// No portfolio of the algorithm is dominated by one of the rival's.
    NotDominated,
    /// The best weighted benefit falls with each step up in α.
    SupportCostsBenefit,
    /// Every portfolio of the algorithm lies on the proven front.
    Optimal,
}

impl Study {
    /// A study of nothing yet.
    pub fn named(name: String) -> Self {
        Self {
            name,
            title: None,
            description: None,
            seed: Seed(1),
            runs: 1,
            instances: Vec::new(),
            variants: Vec::new(),
            published: None,
            decision: None,
            style: Style::default(),
            folder: None,
        }
    }

    pub fn runs_of(&self, variant: &Variant) -> usize {
        if variant.algorithm.is_deterministic() {
            1
        } else {
            self.runs
        }
    }

    pub fn runs_per_instance(&self) -> usize {
        self.variants
            .iter()
            .map(|variant| variant.alphas.len().saturating_mul(self.runs_of(variant)))
            .fold(0, usize::saturating_add)
    }

    pub fn run_count(&self) -> usize {
        self.runs_per_instance() * self.instances.len()
    }

    /// The first variant that starts a program of the user's.
    pub fn command_variant(&self) -> Option<&Variant> {
        self.variants
            .iter()
            .find(|variant| matches!(variant.algorithm, Algorithm::Command(_)))
    }
}
