//! The robust set, and the projects on which its members agree.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

use crate::decision::{Basis, Front};
use crate::pareto::extent;
use crate::rank::pool::funding_counts;
use crate::robust::Gamma;

/// Every feasible portfolio that none dominates, for all allowed weights and Γ wrong scores.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Robust {
    /// The ids of each, the recommendation first. A row funded in part is written as in `P7@60%`.
    pub portfolios: Vec<Vec<String>>,
    /// If not, they are a sample, and the three lists below hold for that sample only.
    pub complete: bool,
    /// The projects that all of them fund, in some way.
    pub core: Vec<String>,
    pub borderline: Vec<String>,
    /// The projects that none of them funds.
    pub exterior: Vec<String>,
    /// How many scores may go against a portfolio at once: a number, or `all`.
    #[schemars(with = "serde_json::Value")]
    pub gamma: Gamma,
    /// As the user stated them.
    pub preferences: Vec<String>,
    /// The least and the most weight that each objective may have.
    pub weight_ranges: IndexMap<String, [f64; 2]>,
}

impl Robust {
    pub fn new(basis: &Basis, front: &Front) -> Option<Self> {
        let imprecision = basis.question.imprecision.as_ref()?;
        let mut robust = Self {
            portfolios: front
                .evaluations()
                .map(|member| basis.problem.tags_of(member.portfolio.funded()))
                .collect(),
            complete: front.is_proven(),
            core: Vec::new(),
            borderline: Vec::new(),
            exterior: Vec::new(),
            gamma: imprecision.gamma,
            preferences: imprecision.prefer.clone(),
            weight_ranges: IndexMap::new(),
        };
        let counts = funding_counts(&basis.problem, &front.members);
        for (project, count) in basis.problem.all_projects().zip(counts) {
            let class = match count {
                0 => &mut robust.exterior,
                _ if count == front.members.len() => &mut robust.core,
                _ => &mut robust.borderline,
            };
            class.push(basis.problem.id(project).to_owned());
        }
        let vertices = basis.preferences.weight_set.vertices();
        for (objective, name) in basis.problem.objective_names().into_iter().enumerate() {
            let (least, most) = extent(vertices.iter().map(|vertex| vertex[objective]));
            robust.weight_ranges.insert(name.to_owned(), [least, most]);
        }
        Some(robust)
    }
}
