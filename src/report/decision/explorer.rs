//! The data behind the HTML page's controls. `templates/explorer.js` reads it, and so may a user's
//! copy of an earlier one: these fields keep their names and meanings.

use std::borrow::Cow;

use serde::Serialize;

use crate::decision::Front;
use crate::decision::answer::Basis;
use crate::problem::Portfolio;
use crate::rank::Distances;
use crate::report::bidi::isolated;
use crate::report::figures::thinned;
use crate::report::format::{grey, percent, quantity_titles};

/// What all fronts together may add to the page.
const MOST_BYTES: usize = 2_000_000;
/// What a portfolio takes beside its funded projects.
const BYTES_PER_PORTFOLIO: usize = 120;
const BYTES_PER_OBJECTIVE: usize = 120;
const PROJECTS_PER_DIGIT: usize = 4;

#[derive(Serialize)]
struct Data<'a> {
    objectives: Vec<&'a str>,
    titles: Vec<String>,
    weights: &'a [f64],
    /// Each one's title and cost.
    projects: Vec<(Cow<'a, str>, String)>,
    /// A position in `fronts`.
    recommended: usize,
    fronts: Vec<FrontData>,
}

#[derive(Serialize)]
struct FrontData {
    alpha: String,
    size: usize,
    proven: bool,
    /// The ranking method.
    method: &'static str,
    portfolios: Vec<PortfolioData>,
}

#[derive(Serialize)]
struct PortfolioData {
    rank: usize,
    /// The cost and the objectives, as they are shown.
    values: Vec<String>,
    midpoints: Vec<f64>,
    distances: Vec<[f64; 2]>,
    /// Each objective's part in the value, before weighting.
    scaled: Vec<f64>,
    chance: String,
    funded: String,
}

/// As JSON. `None` without a recommendation.
pub fn data(basis: &Basis) -> Option<String> {
    let problem = &basis.problem;
    let alpha = basis.chosen()?.alpha();
    let fronts: Vec<&Front> = basis
        .fronts
        .iter()
        .filter(|front| !front.is_empty())
        .collect();
    let bytes_each = BYTES_PER_PORTFOLIO
        + BYTES_PER_OBJECTIVE * problem.objectives.len()
        + problem.size() / PROJECTS_PER_DIGIT;
    let most = (MOST_BYTES / fronts.len() / bytes_each).max(2);
    let project = |project: usize| {
        (
            isolated(problem.title(problem.roster.choice_of_row(problem.ways[project].row))),
            grey(problem.cost[project]),
        )
    };
    let data = Data {
        objectives: problem.objective_names(),
        titles: quantity_titles(problem),
        weights: &basis.question.weights,
        projects: (0..problem.size()).map(project).collect(),
        recommended: fronts.iter().position(|front| front.alpha() == alpha)?,
        fronts: fronts
            .iter()
            .map(|front| FrontData::new(basis, front, most))
            .collect(),
    };
    Some(serde_json::to_string(&data).expect("this is plain data"))
}

impl FrontData {
    /// Half of the places go to the best portfolios, and half to a sample of the rest. Distances
    /// come from the whole front, so this changes no closeness.
    fn new(basis: &Basis, front: &Front, most: usize) -> Self {
        let distances = Distances::new(&basis.problem.gains_of(front.evaluations()));
        let positions: Vec<usize> = (0..front.members.len()).collect();
        let (best, rest) = positions.split_at(positions.len().min(most / 2));
        let shown = best.iter().chain(thinned(rest, most - best.len()));
        Self {
            alpha: front.alpha().to_string(),
            size: front.members.len(),
            proven: front.is_proven(),
            method: front.method.name(),
            portfolios: shown
                .map(|&at| PortfolioData::new(basis, front, at, &distances))
                .collect(),
        }
    }
}

impl PortfolioData {
    fn new(basis: &Basis, front: &Front, position: usize, distances: &Distances) -> Self {
        let evaluation = front.at(position);
        let mut totals = vec![evaluation.cost];
        totals.extend(basis.problem.objective_values(evaluation));
        let gains = evaluation.gains.iter().enumerate();
        Self {
            rank: position + 1,
            values: totals.iter().copied().map(grey).collect(),
            midpoints: totals.iter().map(|total| total.midpoint()).collect(),
            distances: distances.squared[position].to_vec(),
            scaled: gains
                .map(|(at, gain)| basis.valuation.scaled(at, gain.midpoint()))
                .collect(),
            chance: percent(front.risks[position].independent.keep_chance),
            funded: hex_digits(&evaluation.portfolio, basis.problem.size()),
        }
    }
}

/// One digit for every four projects, the first project in the lowest bit.
fn hex_digits(portfolio: &Portfolio, projects: usize) -> String {
    let mut digits = vec![0; projects.div_ceil(PROJECTS_PER_DIGIT)];
    for project in portfolio.funded() {
        digits[project / PROJECTS_PER_DIGIT] |= 1 << (project % PROJECTS_PER_DIGIT);
    }
    digits
        .into_iter()
        .filter_map(|digit| char::from_digit(digit, 16))
        .collect()
}
