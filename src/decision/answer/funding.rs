//! What a portfolio funds, and how that differs from another.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use crate::problem::{Choice, Portfolio, Problem, Share, Way, tag};

/// One funded row of the table: a project, or its chosen option.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PlanEntry {
    /// Of the row.
    pub id: String,
    /// The project that the row is an option of. A row that stands alone is its own.
    pub project: String,
    /// How much of it is funded: 1 when it is whole.
    pub share: f64,
    /// The year in which it starts. It is null where the budget has no years.
    pub(crate) start: Option<i32>,
    /// By year. It is empty where the budget has no years.
    pub(crate) spend: IndexMap<String, f64>,
    /// By source. It is empty where the money has one.
    pub(crate) sources: IndexMap<String, f64>,
}

impl PlanEntry {
    pub(super) fn all(problem: &Problem, portfolio: &Portfolio) -> Vec<Self> {
        let entry = |way: Way| Self {
            id: problem.project_ids()[way.row].clone(),
            project: problem.id(Choice::Project(way.project)).to_owned(),
            share: way.share.to_f64(),
            start: None,
            spend: IndexMap::new(),
            sources: IndexMap::new(),
        };
        Vec::from_iter(problem.plan(portfolio).ways().into_iter().map(entry))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub struct Funding {
    /// The ids of the funded rows, in the table's order.
    pub fund: Vec<String>,
    /// By id, the share of each row that is funded only in part.
    #[serde(
        skip_serializing_if = "IndexMap::is_empty",
        serialize_with = "as_fractions"
    )]
    #[schemars(with = "IndexMap<String, f64>")]
    pub shares: IndexMap<String, Share>,
}

fn as_fractions<S: Serializer>(
    shares: &IndexMap<String, Share>,
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_map(shares.iter().map(|(id, share)| (id, share.to_f64())))
}

impl Funding {
    pub fn of(problem: &Problem, portfolio: &Portfolio) -> Self {
        let mut funding = Self::default();
        for way in problem.plan(portfolio).ways() {
            let id = &problem.project_ids()[way.row];
            funding.fund.push(id.clone());
            if !way.share.is_whole() {
                funding.shares.insert(id.clone(), way.share);
            }
        }
        funding
    }

    pub fn tags(&self) -> Vec<String> {
        let share = |id: &String| self.shares.get(id).copied().unwrap_or(Share::WHOLE);
        Vec::from_iter(self.fund.iter().map(|id| tag(id, share(id))))
    }
}

/// From one portfolio to another. A row that is funded in part is written as in `P7@60%`.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Difference {
    pub adds: Vec<String>,
    pub drops: Vec<String>,
    /// The projects that both fund, but in another way. Their ways stand in `adds` and `drops` too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub switches: Vec<Switch>,
}

/// A project with another option, or at another share.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Switch {
    pub project: String,
    pub from: String,
    pub to: String,
}

impl Difference {
    pub fn between(problem: &Problem, from: &Portfolio, to: &Portfolio) -> Self {
        let switch = |old: usize| {
            let project = Choice::Project(problem.ways[old].project);
            Some(Switch {
                to: problem.tag(problem.plan(to).way_of(project)?),
                from: problem.tag(old),
                project: problem.id(project).to_owned(),
            })
        };
        Self {
            adds: problem.tags_of(to.beyond(from)),
            drops: problem.tags_of(from.beyond(to)),
            switches: from.beyond(to).filter_map(switch).collect(),
        }
    }
}
