//! Pooling portfolios into one front, and placing each on it. Studies and decisions both do this.

use std::cmp::{Ordering, Reverse};

use rayon::prelude::*;

use crate::pareto::{Dominance, Points, non_dominated};
use crate::problem::{Evaluation, Portfolio, Problem};
use crate::rank::{Standing, standings};

/// A portfolio on a front.
#[derive(Clone, Debug)]
pub struct Member {
    pub evaluation: Evaluation,
    pub standing: Standing,
    /// The highest α at which it keeps the budget.
    pub support: f64,
}

/// Twice the midpoints of the gains: exact, and in grey order.
pub fn midpoints<'a>(
    problem: &Problem,
    portfolios: impl IntoIterator<Item = &'a Evaluation>,
) -> Points<i128> {
    problem
        .gains_of(portfolios)
        .map(|_, gain| gain.twice_midpoint())
}

pub fn evaluate<'a>(
    problem: &Problem,
    portfolios: impl IntoIterator<Item = &'a Portfolio>,
) -> Vec<Evaluation> {
    let portfolios: Vec<&Portfolio> = portfolios.into_iter().collect();
    portfolios
        .into_par_iter()
        .map(|portfolio| problem.evaluate(portfolio.clone()))
        .collect()
}

/// The front of `all` (Def. 15), with the cheapest portfolio for each vector of midpoints. For the
/// `worst_case`, it is by that reading of dominance, and for each vector of intervals.
///
/// It does not depend on the order in which the portfolios arrive.
pub fn front(
    problem: &Problem,
    mut all: Vec<Evaluation>,
    worst_case: Option<Dominance>,
) -> Vec<Evaluation> {
    let by_gains = |a: &Evaluation, b: &Evaluation| compare_gains(a, b, worst_case.is_some());
    all.sort_by(|a, b| {
        by_gains(a, b)
            .then(a.cost.twice_midpoint().cmp(&b.cost.twice_midpoint()))
            .then_with(|| a.portfolio.cmp(&b.portfolio))
    });
    all.dedup_by(|a, b| by_gains(a, b).is_eq());
    let kept = match worst_case {
        Some(reading) => reading.least_dominated(&problem.gains_of(&all)),
        None => non_dominated(&midpoints(problem, &all)),
    };
    kept.into_iter().map(|index| all[index].clone()).collect()
}

/// The higher midpoint comes first, objective by objective.
fn compare_gains(a: &Evaluation, b: &Evaluation, widths_count: bool) -> Ordering {
    let key = |gain: &crate::grey::Grey| {
        (
            Reverse(gain.twice_midpoint()),
            widths_count.then(|| gain.width()),
        )
    };
    a.gains.iter().map(key).cmp(b.gains.iter().map(key))
}

/// In the order of `front`.
pub fn members(problem: &Problem, front: Vec<Evaluation>, weights: &[f64]) -> Vec<Member> {
    let standings = standings(&problem.gains_of(&front), weights);
    let member = |(evaluation, standing): (Evaluation, Standing)| Member {
        support: evaluation.cost.support_within(problem.budget()),
        evaluation,
        standing,
    };
    front.into_iter().zip(standings).map(member).collect()
}

/// For each project, how many portfolios of the front fund it, in any way.
pub fn funding_counts(problem: &Problem, front: &[Member]) -> Vec<usize> {
    let mut counts = vec![0; problem.project_count()];
    for member in front {
        for way in member.evaluation.portfolio.funded() {
            counts[problem.ways[way].project] += 1;
        }
    }
    counts
}

/// The weighted benefit of each front, which compares fronts across α: its best weighted sum of
/// midpoints, each objective as a share of the largest magnitude on any of the fronts.
pub fn benefits(fronts: &[&[Member]], weights: &[f64]) -> Vec<Option<f64>> {
    let mut scales = vec![f64::MIN_POSITIVE; weights.len()];
    for member in fronts.iter().copied().flatten() {
        for (scale, gain) in scales.iter_mut().zip(&member.evaluation.gains) {
            *scale = scale.max(gain.midpoint().abs());
        }
    }
    let benefit = |member: &Member| {
        let mut sum = 0.0;
        for (objective, gain) in member.evaluation.gains.iter().enumerate() {
            sum += weights[objective] * (gain.midpoint() / scales[objective]);
        }
        sum
    };
    fronts
        .iter()
        .map(|front| front.iter().map(benefit).reduce(f64::max))
        .collect()
}
