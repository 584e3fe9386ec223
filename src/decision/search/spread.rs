//! Thins an unproven front to a spread that a person can open, commit and look through.

use std::collections::HashSet;

use crate::pareto::{Points, extent};
use crate::problem::{Evaluation, Portfolio, Problem};

const MOST_PORTFOLIOS: usize = 1000;
/// What the portfolios of all α may take in a results folder, in which each stands a few times.
const MOST_BYTES: usize = 7_000_000;
/// A portfolio's row in `fronts.csv`, apart from its ids.
const BYTES_PER_ROW: usize = 200;
const BYTES_PER_OBJECTIVE: usize = 40;
/// The choice is made among at most this many times the portfolios that are kept.
const CANDIDATES_PER_PLACE: usize = 4;

/// How many portfolios an unproven front keeps, where there are fronts at `alphas` supports.
pub fn most_portfolios(problem: &Problem, alphas: usize) -> usize {
    let objectives = problem.objectives.len();
    // A project's first way is in part if any is, and so has one of its longer tags.
    let tag = |project| problem.tag(problem.ways.of(project).start).len() + 1;
    let all_ids: usize = problem.all_projects().map(tag).sum();
    let bytes_each = BYTES_PER_ROW + BYTES_PER_OBJECTIVE * objectives + all_ids;
    (MOST_BYTES / alphas / bytes_each).clamp(objectives + 1, MOST_PORTFOLIOS)
}

/// At most `most` of the items, at even steps.
pub fn evenly<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let step = items.len().div_ceil(most).max(1);
    items.into_iter().step_by(step).collect()
}

/// At most `most` of a robust sample. After its first come the portfolios that put a further
/// project in doubt, so that thinning makes as few as it can look core or exterior.
pub fn with_all_doubts(sample: Vec<Portfolio>, most: usize) -> Vec<Portfolio> {
    if sample.len() <= most {
        return sample;
    }
    let first = sample[0].clone();
    let mut in_doubt = HashSet::new();
    let mut kept = vec![first.clone()];
    let mut others = Vec::new();
    for portfolio in sample.into_iter().skip(1) {
        let before = in_doubt.len();
        in_doubt.extend(portfolio.beyond(&first).chain(first.beyond(&portfolio)));
        if in_doubt.len() > before {
            kept.push(portfolio);
        } else {
            others.push(portfolio);
        }
    }
    if kept.len() < most {
        kept.extend(evenly(others, most - kept.len()));
    }
    evenly(kept, most)
}

/// At most `most` portfolios: the best value, each objective's best, and others far apart.
pub fn thinned(
    problem: &Problem,
    mut front: Vec<Evaluation>,
    most: usize,
    value: impl Fn(&Evaluation) -> f64,
) -> Vec<Evaluation> {
    if front.len() <= most {
        return front;
    }
    let mut anchors = vec![position_of_best(&front, value)];
    for objective in 0..problem.objectives.len() {
        let gain = |portfolio: &Evaluation| portfolio.gains[objective].twice_midpoint();
        anchors.push(position_of_best(&front, gain));
    }
    anchors.sort_unstable();
    anchors.dedup();

    // From the back, so that the other positions stay true.
    let mut candidates: Vec<Evaluation> =
        anchors.iter().rev().map(|&at| front.remove(at)).collect();
    candidates.extend(evenly(front, CANDIDATES_PER_PLACE * most));
    let midpoints = problem.gains_of(&candidates).map(|_, gain| gain.midpoint());
    let chosen = far_apart(&midpoints, anchors.len(), most);
    chosen
        .into_iter()
        .map(|position| candidates[position].clone())
        .collect()
}

fn position_of_best<T: PartialOrd>(
    front: &[Evaluation],
    score: impl Fn(&Evaluation) -> T,
) -> usize {
    let scores: Vec<T> = front.iter().map(score).collect();
    let mut best = 0;
    for position in 1..scores.len() {
        if scores[position] > scores[best] {
            best = position;
        }
    }
    best
}

/// Farthest-point sampling: after the first `anchors` points, each next one is the farthest from
/// all that are chosen. Each objective is scaled to span 1.
fn far_apart(points: &Points<f64>, anchors: usize, count: usize) -> Vec<usize> {
    let span = |objective: usize| {
        let (least, most) = extent(points.column(objective));
        (most - least).max(f64::MIN_POSITIVE)
    };
    let spans: Vec<f64> = (0..points.dimension()).map(span).collect();
    let points = points.map(|objective, midpoint| midpoint / spans[objective]);

    let mut chosen = Vec::new();
    let mut nearest = vec![f64::INFINITY; points.len()];
    let mut farthest = 0;
    while chosen.len() < count.min(points.len()) {
        let next = if chosen.len() < anchors {
            chosen.len()
        } else {
            farthest
        };
        chosen.push(next);
        // Below any distance, so that no point is chosen twice.
        nearest[next] = -1.0;
        farthest = next;
        for (position, point) in points.iter().enumerate() {
            nearest[position] = nearest[position].min(squared_distance(point, &points[next]));
            if nearest[position] > nearest[farthest] {
                farthest = position;
            }
        }
    }
    chosen
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thinned_sample_keeps_the_portfolio_that_shows_a_project_is_not_core() {
        let of = |funded: &[usize]| Portfolio::of(4, funded.iter().copied());
        let sample = [&[0, 1][..], &[0, 2, 3], &[0, 2], &[0, 3], &[1, 2], &[1, 3]].map(of);
        assert_eq!(
            with_all_doubts(sample.to_vec(), 3),
            [&[0, 1][..], &[0, 2, 3], &[1, 2]].map(of)
        );
    }

    #[test]
    fn the_anchors_come_first_and_then_the_widest_gaps_are_filled() {
        let line = Points::new(1, vec![0.0, 8.0, 1.0, 2.0, 4.0, 7.5, 8.0]);
        assert_eq!(far_apart(&line, 2, 4), [0, 1, 4, 3]);
        assert_eq!(far_apart(&line, 2, 99).len(), 7);
    }
}
