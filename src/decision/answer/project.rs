//! Each project, and how it fared.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::portfolio::Totals;
use super::reversal::Reversal;
use super::ties::{CoreIndices, Ties};
use crate::decision::what_if::ReversalAnswer;
use crate::decision::{Basis, Front};
use crate::grey::{Amount, Grey};
use crate::problem::Choice;

/// Its amounts are those of the way in which it is funded. If it is not, they are those of the way
/// in which it would enter, or else of its option with the best value for money.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Project {
    pub id: String,
    pub name: Option<String>,
    #[serde(flatten)]
    pub totals: Totals,
    /// Its own value with every objective at its worst, and at its best.
    pub value: [f64; 2],
    pub value_midpoint: f64,
    pub funded: bool,
    /// The share of the recommended α's front that funds it, in any way.
    pub core_index: Option<f64>,
    /// It is null where the effort did not reach.
    pub reversal: Option<Reversal>,
    /// Where there are options or shares: the way whose amounts these are, such as `P7@60%`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub way: Option<String>,
    /// Where it has several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<ProjectOption>,
}

/// One of a project's rows, with its amounts in full.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct ProjectOption {
    pub id: String,
    pub name: Option<String>,
    #[serde(flatten)]
    pub totals: Totals,
    pub value_midpoint: f64,
    pub funded: bool,
    /// The share of the front that funds the project with this option.
    pub core_index: Option<f64>,
}

/// What describing a project takes.
struct Describer<'a> {
    basis: &'a Basis,
    front: &'a Front,
    /// The answer about each project that was examined.
    reversals: HashMap<Choice, &'a ReversalAnswer>,
    /// `None` for an empty front.
    core_indices: Option<CoreIndices<'a>>,
}

impl Project {
    /// `front` is the recommended one, unless it is empty.
    pub fn all(basis: &Basis, front: &Front, ties: &Ties) -> Vec<Self> {
        let answers = front.finding.what_ifs.reversals.iter();
        let describer = Describer {
            basis,
            front,
            reversals: answers.map(|answer| (answer.choice, answer)).collect(),
            core_indices: (!front.is_empty()).then(|| ties.core_indices(basis, front)),
        };
        let all = basis.problem.all_projects();
        all.map(|project| describer.project(project)).collect()
    }
}

impl Describer<'_> {
    fn project(&self, project: Choice) -> Project {
        let Self { basis, .. } = self;
        let problem = &basis.problem;
        let rows = problem.roster.rows_of(project);
        let funded = self.funded_way(project);
        let answer = self.reversals.get(&project);
        let entering = || {
            problem
                .plan(answer?.best.portfolio.as_ref()?)
                .way_of(project)
        };
        let way = funded
            .or_else(entering)
            .unwrap_or_else(|| self.best_value_for_money(&rows));
        let gains = Vec::from_iter(problem.objectives.iter().map(|own| own.stated_gains()[way]));
        let value_at = |bound: fn(Grey) -> Amount| {
            let bounds: Vec<Grey> = gains.iter().map(|&gain| Grey::plain(bound(gain))).collect();
            basis.valuation.value(&bounds, &basis.question.weights)
        };
        let options = rows.iter().filter(|_| rows.len() > 1);
        Project {
            id: problem.id(project).to_owned(),
            name: problem.name(project).map(str::to_owned),
            totals: Totals::of_way(problem, way),
            value: [value_at(Grey::lo), value_at(Grey::hi)],
            value_midpoint: basis.value_of_term(way),
            funded: funded.is_some(),
            core_index: self.core_index(project),
            reversal: answer.map(|answer| Reversal::new(basis, self.front, answer)),
            way: problem.has_ways().then(|| problem.tag(way)),
            options: options.map(|&row| self.option(row)).collect(),
        }
    }

    fn option(&self, row: usize) -> ProjectOption {
        let problem = &self.basis.problem;
        let option = Choice::Option(row);
        let whole = problem.ways.whole(row);
        ProjectOption {
            id: problem.id(option).to_owned(),
            name: problem.name(option).map(str::to_owned),
            totals: Totals::of_way(problem, whole),
            value_midpoint: self.basis.value_of_term(whole),
            funded: self.funded_way(option).is_some(),
            core_index: self.core_index(option),
        }
    }

    fn funded_way(&self, choice: Choice) -> Option<usize> {
        let recommended = self.front.evaluations().next()?;
        self.basis
            .problem
            .plan(&recommended.portfolio)
            .way_of(choice)
    }

    fn core_index(&self, choice: Choice) -> Option<f64> {
        Some(self.core_indices.as_ref()?.of(choice))
    }

    fn best_value_for_money(&self, rows: &[usize]) -> usize {
        let problem = &self.basis.problem;
        let ratio = |way: usize| {
            let cost = problem.cost[way].midpoint().max(f64::MIN_POSITIVE);
            self.basis.value_of_term(way) / cost
        };
        let wholes = rows.iter().map(|&row| problem.ways.whole(row));
        let best = wholes.reduce(|best, way| if ratio(way) > ratio(best) { way } else { best });
        best.expect("a project has a row")
    }
}
