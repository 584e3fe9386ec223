//! The data behind the HTML page's controls. `templates/explorer.js` reads it, and so may a user's
//! copy of an earlier one: these fields keep their names and meanings.

use serde::Serialize;

use super::titles;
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
    /// The title and the cost of each of the [`listed_ways`].
    projects: Vec<(String, String)>,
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
    let listed = listed_ways(basis);
    let bytes_each = BYTES_PER_PORTFOLIO
        + BYTES_PER_OBJECTIVE * problem.objectives.len()
        + listed.len() / PROJECTS_PER_DIGIT;
    let most = (MOST_BYTES / fronts.len() / bytes_each).max(2);
    let project = |&way: &usize| {
        let title = titles::of_way(problem, problem.ways[way]);
        (isolated(&title).into_owned(), grey(problem.cost[way]))
    };
    let data = Data {
        objectives: problem.objective_names(),
        titles: quantity_titles(problem),
        weights: &basis.question.weights,
        projects: listed.iter().map(project).collect(),
        recommended: fronts.iter().position(|front| front.alpha() == alpha)?,
        fronts: fronts
            .iter()
            .map(|front| FrontData::new(basis, front, most, &listed))
            .collect(),
    };
    Some(serde_json::to_string(&data).expect("this is plain data"))
}

/// Every project. Where they have several ways, only the ways that some portfolio funds.
fn listed_ways(basis: &Basis) -> Vec<usize> {
    let problem = &basis.problem;
    let mut is_listed = vec![!problem.ways.are_several(); problem.size()];
    for member in basis.fronts.iter().flat_map(Front::evaluations) {
        member
            .portfolio
            .funded()
            .for_each(|way| is_listed[way] = true);
    }
    (0..problem.size()).filter(|&way| is_listed[way]).collect()
}

impl FrontData {
    /// Half of the places go to the best portfolios, and half to a sample of the rest. Distances
    /// come from the whole front, so this changes no closeness.
    fn new(basis: &Basis, front: &Front, most: usize, listed: &[usize]) -> Self {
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
                .map(|&at| PortfolioData::new(basis, front, at, &distances, listed))
                .collect(),
        }
    }
}

impl PortfolioData {
    fn new(
        basis: &Basis,
        front: &Front,
        position: usize,
        distances: &Distances,
        listed: &[usize],
    ) -> Self {
        let evaluation = front.at(position);
        let mut totals = vec![evaluation.cost];
        totals.extend(basis.problem.objective_values(evaluation));
        let mut midpoints = vec![evaluation.cost.midpoint()];
        midpoints.extend(basis.problem.objective_means(evaluation));
        let gains = evaluation.gains.iter().enumerate();
        Self {
            rank: position + 1,
            values: totals.iter().copied().map(grey).collect(),
            midpoints,
            distances: distances.squared[position].to_vec(),
            scaled: gains
                .map(|(at, gain)| basis.valuation.scaled(at, gain.midpoint()))
                .collect(),
            chance: percent(front.risks[position].independent.keep_chance),
            funded: hex_digits(&evaluation.portfolio, listed),
        }
    }
}

/// One digit for every four projects, the first project in the lowest bit.
fn hex_digits(portfolio: &Portfolio, listed: &[usize]) -> String {
    let digit = |ways: &[usize]| {
        let bits = ways.iter().rev().map(|&way| u32::from(portfolio.has(way)));
        char::from_digit(bits.fold(0, |digit, bit| digit << 1 | bit), 16)
    };
    listed
        .chunks(PROJECTS_PER_DIGIT)
        .filter_map(digit)
        .collect()
}
