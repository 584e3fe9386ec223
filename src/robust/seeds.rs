//! The first portfolios of the archive: the best at some of the weights.

use super::archive::Archive;
use super::scores::Scores;
use crate::formulate::Formulation;
use crate::grey::{Amount, Grey};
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
    rules: &Formulation,
    archive: &mut Archive,
    meter: &mut Meter,
) -> bool {
    let directions = directions(scores);
    let effort = MOST_EFFORT_EACH.min(meter.stop().left() / (4 * directions.len() as u64));
    for rates in directions {
        if !meter.allows(0) {
            break;
        }
        let gains = scores.term_values(&rates).map(in_whole_numbers);
        let model = rules.with_objective(gains).model();
        let outcome = Exact::default().search(&model, Seed(0), meter.stop().part(effort));
        if outcome.proven && outcome.front.is_empty() {
            return true;
        }
        for portfolio in &outcome.front {
            archive.offer(portfolio);
        }
        meter.charge(archive.take_work() + set_up_steps(rules));
        meter.charge_units(outcome.evaluations);
        meter.look();
    }
    false
}

fn set_up_steps(rules: &Formulation) -> usize {
    let coefficients = rules.rows.iter().map(|row| row.terms.len());
    200 * (rules.problem.size() + coefficients.sum::<usize>())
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

fn in_whole_numbers(value: f64) -> Grey {
    Grey::plain(Amount::from_units((value * RESOLUTION).round() as i128))
}
