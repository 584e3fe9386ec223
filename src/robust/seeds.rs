//! The first portfolios of the archive: the best at some of the weights.

use super::archive::Archive;
use super::scores::Scores;
use crate::grey::{Alpha, Amount, Grey};
use crate::model::Model;
use crate::problem::{Objective, Problem, Sense};
use crate::seed::Seed;
use crate::solver::{Exact, Solver};
use crate::work::Meter;

/// Each takes a search of its own.
const MOST_VERTICES_SOLVED: usize = 8;
/// A seed need not be proven best.
const MOST_EFFORT_EACH: u64 = 5_000_000;
/// Scores add up to about 1. In whole numbers they keep twelve digits.
const RESOLUTION: f64 = 1e12;

/// Offers the best portfolio at the mean of the vertices, and at each of a few of them. Tells
/// whether it was proven that no portfolio is feasible.
pub fn offer_optima(
    scores: &Scores,
    alpha: Alpha,
    archive: &mut Archive,
    meter: &mut Meter,
) -> bool {
    let directions = directions(scores);
    let effort = MOST_EFFORT_EACH.min(meter.stop().left() / (4 * directions.len() as u64));
    let mut problem = scores.problem.clone();
    for rates in directions {
        if !meter.allows(0) {
            break;
        }
        problem.objectives = vec![weighted_sum(scores, &rates)];
        let model = Model::new(&problem, alpha);
        let outcome = Exact::default().search(&model, Seed(0), meter.stop().part(effort));
        if outcome.proven && outcome.front.is_empty() {
            return true;
        }
        for portfolio in &outcome.front {
            archive.offer(portfolio);
        }
        meter.charge(archive.take_work() + set_up_steps(&problem));
        meter.charge_units(outcome.evaluations);
        meter.look();
    }
    false
}

fn set_up_steps(problem: &Problem) -> usize {
    let coefficients = problem.constraints.iter().map(|rule| rule.terms.len());
    200 * (problem.size() + coefficients.sum::<usize>())
}

/// The rates to solve for.
fn directions(scores: &Scores) -> Vec<Vec<f64>> {
    let vertices = &scores.vertices;
    let mut mean = vec![0.0; vertices[0].rates.len()];
    for vertex in vertices {
        for (mean, rate) in mean.iter_mut().zip(&vertex.rates) {
            *mean += rate / vertices.len() as f64;
        }
    }
    let mut directions = vec![mean];
    if vertices.len() > 1 {
        let stride = vertices.len().div_ceil(MOST_VERTICES_SOLVED);
        directions.extend(vertices.iter().step_by(stride).map(|own| own.rates.clone()));
    }
    directions
}

fn weighted_sum(scores: &Scores, rates: &[f64]) -> Objective {
    let gain = |value: f64| Grey::plain(Amount::from_units((value * RESOLUTION).round() as i128));
    Objective {
        name: "value".to_owned(),
        sense: Sense::Max,
        gains: scores.term_values(rates).map(gain).collect(),
    }
}
