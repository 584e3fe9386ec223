//! Ties for first place, which reversals bring to light, and the core indices that allow for them.

use crate::decision::{Basis, Front, twins};
use crate::problem::{Choice, Evaluation, Problem};
use crate::rank::pool::midpoints;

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
            let ways = problem.ways.of(answer.choice);
            let mut gains = ways.flat_map(|way| basis.gains_of_term(way));
            let gives_something = gains.any(|gain| gain.twice_midpoint() != 0);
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

    /// The first portfolio shares its place with its ties, and identical projects share their index.
    pub fn core_indices<'a>(&self, basis: &'a Basis, front: &Front) -> CoreIndices<'a> {
        let problem = &basis.problem;
        // A robust set holds its ties already.
        let is_member = |tie: &Evaluation| front.evaluations().any(|member| member == tie);
        let ties = Vec::from_iter(self.portfolios.iter().filter(|tie| !is_member(tie)));
        let places = 1 + ties.len();
        let firsts = ties
            .into_iter()
            .chain([front.at(0)])
            .map(|first| (first, 1));
        let others = front.evaluations().skip(1).map(|other| (other, places));
        let mut counts = vec![0; problem.size()];
        for (member, places) in firsts.chain(others) {
            member
                .portfolio
                .funded()
                .for_each(|way| counts[way] += places);
        }
        let mut indices = CoreIndices {
            problem,
            counts,
            totals: vec![places * front.members.len(); problem.project_count()],
        };
        self.identical.iter().for_each(|twins| indices.pool(twins));
        indices
    }
}

/// The share of a front that funds a project or an option, in any of its ways.
pub struct CoreIndices<'a> {
    problem: &'a Problem,
    /// For each way, the places on the front that fund it.
    counts: Vec<usize>,
    /// For each project, how many places that is out of.
    totals: Vec<usize>,
}

impl CoreIndices<'_> {
    pub fn of(&self, choice: Choice) -> f64 {
        let count: usize = self.counts[self.problem.ways.of(choice)].iter().sum();
        count as f64 / self.totals[self.problem.roster.project_of(choice)] as f64
    }

    fn pool(&mut self, twins: &[usize]) {
        let ways_of = |twin: usize| self.problem.ways.of(Choice::Project(twin));
        let mut together = vec![0; ways_of(twins[0]).len()];
        for &twin in twins {
            for (sum, count) in together.iter_mut().zip(&self.counts[ways_of(twin)]) {
                *sum += count;
            }
        }
        for &twin in twins {
            self.counts[ways_of(twin)].copy_from_slice(&together);
            self.totals[twin] *= twins.len();
        }
    }
}

impl Basis {
    /// For each project. See [`Ties::core_indices`].
    pub fn core_indices(&self, front: &Front) -> Vec<f64> {
        let indices = Ties::at(self, front).core_indices(self, front);
        Vec::from_iter(self.problem.all_projects().map(|own| indices.of(own)))
    }
}
