//! What a portfolio funds, and how that differs from another.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

use crate::problem::{Choice, Portfolio, Problem};

#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub struct Funding {
    /// The ids of the funded rows, in the table's order.
    pub fund: Vec<String>,
    /// By id, the share of each row that is funded only in part.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub shares: IndexMap<String, f64>,
}

impl Funding {
    pub fn of(problem: &Problem, portfolio: &Portfolio) -> Self {
        let mut funding = Self::default();
        for way in problem.plan(portfolio).ways() {
            let id = &problem.project_ids()[way.row];
            funding.fund.push(id.clone());
            if !way.share.is_whole() {
                funding.shares.insert(id.clone(), way.share.to_f64());
            }
        }
        funding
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
