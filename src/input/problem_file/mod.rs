//! The keys of a problem file. Their comments become the JSON Schema's descriptions.

mod shapes;

use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::shapes::{Objectives, PathOr, Prerequisites};
use super::formats::Format;
use super::origin::Contents;
use super::shaping::{Condition, Definition};
use crate::error::{Error, Result, Under};
use crate::generate::Generator;
use crate::grey::notation::Decimal;
use crate::grey::{Alpha, Grey, Quantity};
use crate::problem::{Defaults, Interaction, Label, Limit, OneOrMore, Rules};
use crate::words::split_list;
use crate::work::check_time_limit;

/// A portfolio problem.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ProblemFile {
    /// The table of projects, or an instance in a published format.
    #[serde(deserialize_with = "shapes::source")]
    #[schemars(with = "Option<PathOr<Source>>")]
    pub projects: Option<Source>,
    /// Draws the projects instead.
    pub generate: Option<Generator>,

    /// The number of the header's row, where it cannot be told from the file.
    #[serde(alias = "header-row")]
    pub header_row: Option<usize>,
    /// Whether each project is a column of the file.
    pub transpose: bool,
    /// Keeps the rows that meet all conditions, such as `year=2027` or `score>=3`.
    #[serde(rename = "where", deserialize_with = "shapes::conditions")]
    #[schemars(with = "shapes::ConditionsSchema")]
    pub conditions: Vec<Condition>,
    /// Leaves out the rows with a blank, `NA` or an error in a column in use.
    #[serde(alias = "skip-incomplete")]
    pub skip_incomplete: bool,
    /// Leaves out the rows that a workbook hides.
    #[serde(alias = "skip-hidden")]
    pub skip_hidden: bool,
    /// Derived columns, each with its formula, such as `gain: y1+y2`.
    #[serde(alias = "column", deserialize_with = "shapes::definitions")]
    #[schemars(with = "shapes::DefinitionsSchema")]
    pub columns: Vec<Definition>,
    /// Columns that are no objective and no rule, whatever they look like.
    #[serde(deserialize_with = "shapes::labels")]
    #[schemars(with = "OneOrMore<Label>")]
    pub ignore: Vec<Label>,

    /// The column of ids. Default: a column such as `id` or `project_id`, else the row number.
    pub id: Option<String>,
    /// The column of names for the reports. Default: `name`, or a column of distinct texts.
    pub name: Option<String>,
    /// The column of costs, or `count`. Default: `cost`, or the one column that is called so.
    pub cost: Option<String>,
    /// A list of columns to maximise, or `max` or `min` for each. Default: the benefits.
    pub objectives: Option<Objectives>,
    /// A number, an interval, or a percentage of what all projects cost together.
    pub budget: Option<Quantity>,
    /// Turns plain columns into intervals of this percentage either way.
    pub widen: Option<Quantity>,

    /// Each as its keys, or as one line such as `staff<=40`.
    #[serde(alias = "limit", deserialize_with = "shapes::limits")]
    #[schemars(with = "Vec<shapes::LimitSchema>")]
    pub limits: Vec<Limit>,
    /// Projects that must be funded: their ids, a yes-or-no column, or `column=value`.
    #[serde(deserialize_with = "shapes::labels")]
    #[schemars(with = "OneOrMore<Label>")]
    pub include: Vec<Label>,
    /// Projects that must not be funded: their ids, a yes-or-no column, or `column=value`.
    #[serde(deserialize_with = "shapes::labels")]
    #[schemars(with = "OneOrMore<Label>")]
    pub exclude: Vec<Label>,
    /// For a project: those without which it cannot be funded. Or a column that lists them.
    pub requires: Prerequisites,
    /// Columns in which at most one project is funded for each value.
    #[serde(alias = "one-per", deserialize_with = "shapes::labels")]
    #[schemars(with = "OneOrMore<Label>")]
    pub one_per: Vec<Label>,
    /// Columns that list the projects with which a row's cannot be funded.
    #[serde(deserialize_with = "shapes::labels")]
    #[schemars(with = "OneOrMore<Label>")]
    pub conflicts: Vec<Label>,
    /// Columns whose cells list the ids that need their rows.
    #[serde(alias = "required-by", deserialize_with = "shapes::labels")]
    #[schemars(with = "OneOrMore<Label>")]
    pub required_by: Vec<Label>,
    pub interactions: Vec<Interaction>,
    /// The units that reports show, by column.
    pub units: IndexMap<String, String>,

    /// Your own portfolio, for `solve` to judge: a 0/1 column, or a list of ids.
    pub proposal: Option<Proposal>,
    /// For `solve`: the supports at which the budget must hold.
    pub alpha: OneOrMore<Alpha>,
    /// The objectives' weights; for `solve`, also ranges of their shares.
    pub weights: IndexMap<String, Quantity>,
    /// For `solve`: what is agreed about the weights, such as `people>=jobs`.
    pub prefer: OneOrMore<String>,
    /// For `solve`: how many scores may go against a portfolio at once; a number, or `all`.
    pub gamma: Option<Label>,
    /// For `solve`: the chance of keeping the budget to reach, such as 95%.
    pub chance: Option<Quantity>,
    /// For `solve`: how the recommendation is chosen.
    pub rank: Option<String>,
    /// For `solve`: how objectives are brought to one scale, `share` or `none`.
    pub scale: Option<String>,
    /// For `solve`: the budgets at which to find the best value.
    pub budgets: Vec<Quantity>,
    /// For `solve`: a project whose yes or no is to be reversed.
    pub why: Option<Label>,
    /// For `solve`: how many of the closest calls to reverse; a number, or `all`.
    pub examine: Option<Label>,
    /// For `solve`: the work allowed for each proof.
    pub effort: Option<Quantity>,
    /// For `solve`: seconds for the whole command.
    #[serde(alias = "time-limit")]
    pub time_limit: Option<f64>,

    /// Objectives that the command line asks to minimise.
    #[serde(skip)]
    pub minimised: Vec<String>,
    /// Columns that a command or a scenario gives a weight, in place of `weights`.
    #[serde(skip)]
    pub weighted: Vec<String>,
    /// Lets `check` read a bare table before a budget is chosen.
    #[serde(skip)]
    pub fallback_budget: Option<Quantity>,
    /// Whether a doubt stops the reading with a question. It does for a bare table. A problem file
    /// has to keep opening, so there the likeliest reading is taken, with a caution.
    #[serde(skip)]
    pub may_ask: bool,
}

impl ProblemFile {
    pub fn cost_column(&self) -> &str {
        self.cost.as_deref().unwrap_or("cost")
    }

    /// The columns that have a weight, and so are meant as objectives.
    pub fn weighted(&self) -> Vec<&String> {
        if self.weighted.is_empty() {
            self.weights.keys().collect()
        } else {
            self.weighted.iter().collect()
        }
    }

    /// The rules as they are written, without a budget.
    pub fn stated_rules(&self) -> Rules {
        let objectives = self.objectives.clone().map(|objectives| objectives.0);
        Rules {
            cost: self.cost_column().to_owned(),
            objectives: objectives.unwrap_or_default(),
            budget: Grey::default(),
            limits: self.limits.clone(),
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            requires: self.requires.listed.clone(),
            options: None,
            partial: None,
            step: None,
            one_per: self.one_per.iter().map(|name| name.0.clone()).collect(),
            interactions: self.interactions.clone(),
            units: self.units.clone(),
        }
    }

    /// Whatever stands where an id may.
    pub fn mentioned_ids(&self) -> Vec<String> {
        let mut labels: Vec<&Label> = self.include.iter().chain(&self.exclude).collect();
        labels.extend(self.requires.listed.keys());
        labels.extend(self.requires.listed.values().flatten());
        labels.extend(self.limits.iter().flat_map(|own| &own.projects).flatten());
        labels.extend(self.interactions.iter().flat_map(|own| &own.projects));
        let mut ids: Vec<String> = labels.into_iter().map(|label| label.0.clone()).collect();
        match &self.proposal {
            Some(Proposal::Ids(labels)) => ids.extend(labels.iter().map(|label| label.0.clone())),
            Some(Proposal::Column(text)) => {
                let parts = split_list(text)
                    .into_iter()
                    .flat_map(|part| part.split(';'));
                ids.extend(parts.map(str::to_owned));
            }
            None => {}
        }
        ids
    }

    /// A key that is set, and that only a table can follow.
    pub fn key_for_tables(&self) -> Option<&'static str> {
        let keys = [
            ("where", !self.conditions.is_empty()),
            ("columns", !self.columns.is_empty()),
            ("header_row", self.header_row.is_some()),
            ("transpose", self.transpose),
            ("requires", !self.requires.columns.is_empty()),
            ("required_by", !self.required_by.is_empty()),
            ("conflicts", !self.conflicts.is_empty()),
        ];
        let (key, _) = keys.into_iter().find(|&(_, is_set)| is_set)?;
        Some(key)
    }

    pub fn defaults(&self) -> Result<Defaults> {
        let grey = |(Quantity::Absolute(own) | Quantity::Share(own))| own;
        let number = |quantity| grey(quantity).midpoint();
        let text = |label: &Option<Label>| label.clone().map(|label| label.0);
        let weight = |(name, &weight): (&String, _)| (name.clone(), grey(weight));
        let effort = self.effort.map(number);
        if effort.is_some_and(|effort| effort < 1.0) {
            return Err(Error::input("this allows no work").help("give a number such as 4e9"))
                .under("effort");
        }
        check_time_limit(self.time_limit)?;
        Ok(Defaults {
            alphas: self.alpha.0.clone(),
            weights: self.weights.iter().map(weight).collect(),
            prefer: self.prefer.0.clone(),
            gamma: text(&self.gamma),
            budgets: self.budgets.clone(),
            why: text(&self.why),
            examine: text(&self.examine),
            chance: self.chance.map(number),
            rank: self.rank.clone(),
            scale: self.scale.clone(),
            effort: effort.map(|effort| effort as u64),
            time_limit: self.time_limit,
        })
    }
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub file: PathBuf,
    /// The sheet of a workbook.
    pub sheet: Option<Label>,
    /// The decimal mark, where the table leaves it open.
    pub decimal: Option<Decimal>,
    /// The encoding, such as `windows-1250`, where the guess is wrong.
    pub encoding: Option<String>,
    /// Default: told from the content.
    pub format: Option<Format>,
    /// Stands in for the file.
    #[serde(skip)]
    pub contents: Option<Contents>,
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
