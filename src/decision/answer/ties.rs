//! Ties for first place, which reversals bring to light, and the core indices that allow for them.

use crate::decision::{Basis, Front, twins};
use crate::problem::Evaluation;
use crate::rank::pool::{self, midpoints};

/// What a front, with its one portfolio for each point, does not show.
pub struct Ties {
    /// Other portfolios with the midpoints of the front's first.
    pub portfolios: Vec<Evaluation>,
    pub identical: Vec<Vec<usize>>,
}

impl Ties {
    pub fn at(basis: &Basis, front: &Front) -> Self {
        let problem = &basis.problem;
        let mut portfolios: Vec<Evaluation> = Vec::new();
        for answer in &front.finding.what_ifs.reversals {
            // To fund a project that gives nothing, or not, is no choice between equals.
            let gains = basis.gains_of_term(answer.project);
            let gives_something = gains.iter().any(|gain| gain.twice_midpoint() != 0);
            if let Some(portfolio) = answer.best.portfolio.clone().filter(|_| gives_something) {
                let other = problem.evaluate(portfolio);
                let is_tie = midpoints(problem, [&other]) == midpoints(problem, [front.at(0)]);
                if is_tie && !portfolios.contains(&other) {
                    portfolios.push(other);
                }
            }
        }
        Self {
            portfolios,
            identical: twins::identical(problem),
        }
    }

    /// For each project, the share of the front that funds it. The first portfolio shares its place
    /// with its ties, and identical projects share their index.
    pub fn core_indices(&self, basis: &Basis, front: &Front) -> Vec<f64> {
        // A robust set holds its ties already.
        let is_member = |tie: &Evaluation| front.evaluations().any(|member| member == tie);
        let ties: Vec<&Evaluation> = self
            .portfolios
            .iter()
            .filter(|tie| !is_member(tie))
            .collect();
        let places = 1 + ties.len();
        let mut counts = pool::funding_counts(&basis.problem, &front.members);
        counts.iter_mut().for_each(|count| *count *= places);
        for tie in ties {
            tie.portfolio
                .funded()
                .for_each(|project| counts[project] += 1);
            front
                .at(0)
                .portfolio
                .funded()
                .for_each(|project| counts[project] -= 1);
        }
        let all = (places * front.members.len()) as f64;
        let mut indices: Vec<f64> = counts.iter().map(|&count| count as f64 / all).collect();
        for twins in &self.identical {
            let together: usize = twins.iter().map(|&twin| counts[twin]).sum();
            for &twin in twins {
                indices[twin] = together as f64 / (all * twins.len() as f64);
            }
        }
        indices
    }
}

impl Basis {
    /// See [`Ties::core_indices`].
    pub fn core_indices(&self, front: &Front) -> Vec<f64> {
        Ties::at(self, front).core_indices(self, front)
    }
}
