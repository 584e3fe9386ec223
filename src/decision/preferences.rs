//! What the user says about weights and scores: exact weights, or bounds on them.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Question;
use crate::error::{Error, Result, Under};
use crate::problem::{Evaluation, Problem, Valuation};
use crate::rank::{Candidates, Method, by_objective, resolve_weights};
use crate::robust::{Gamma, WeightSet};
use crate::words::list;

/// As they were given.
#[derive(Clone, Debug, Default)]
pub struct Stated {
    /// The least and the most. They are equal for an exact weight.
    pub weights: IndexMap<String, (f64, f64)>,
    pub prefer: Vec<String>,
    pub gamma: Option<String>,
}

/// What Robust Portfolio Modeling is to allow for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Imprecision {
    /// For each objective. It is empty where the question's weights are exact.
    pub ranges: Vec<Option<(f64, f64)>>,
    pub prefer: Vec<String>,
    pub gamma: Gamma,
}

impl Stated {
    /// One weight for each objective, and the imprecision if a robust set is to be found. Imprecise
    /// weights are stood in for by their centre.
    pub fn resolve(
        &self,
        problem: &Problem,
        needs_robust_set: bool,
    ) -> Result<(Vec<f64>, Option<Imprecision>)> {
        let objectives = problem.objective_names();
        let explained = |error: Error| {
            let known = format!("the objectives are {}", list(&objectives));
            error.without_keys().also(&known).under("weights")
        };
        let ranges = by_objective(&self.weights, &objectives).map_err(explained)?;
        let gamma = self
            .gamma
            .as_deref()
            .map(str::parse)
            .transpose()
            .under("gamma")?;
        let has_bounds = !self.prefer.is_empty() || self.has_ranges();
        let mut imprecision = Imprecision {
            ranges,
            prefer: self.prefer.clone(),
            gamma: gamma.unwrap_or_default(),
        };

        let is_asked_for = has_bounds || gamma.is_some() || needs_robust_set;
        let are_all_given = !imprecision.ranges.contains(&None);
        if !is_asked_for || (are_all_given && !has_bounds) {
            let weights = resolve_weights(&self.midpoints(), &objectives).map_err(explained)?;
            imprecision.ranges.clear();
            return Ok((weights, is_asked_for.then_some(imprecision)));
        }
        let centre = WeightSet::new(&objectives, &imprecision.ranges, &self.prefer)?.centre();
        Ok((centre, Some(imprecision)))
    }

    /// Ranges are shares of 1. Among larger numbers, a range stands for its midpoint.
    fn has_ranges(&self) -> bool {
        let mut ranges = self.weights.values();
        ranges.clone().all(|&(_, most)| most <= 1.0) && ranges.any(|(least, most)| least != most)
    }

    fn midpoints(&self) -> IndexMap<String, f64> {
        let midpoint = |(name, &(least, most)): (&String, &(f64, f64))| {
            (name.clone(), f64::midpoint(least, most))
        };
        self.weights.iter().map(midpoint).collect()
    }
}

/// All that ranking a front needs, beside the front.
#[derive(Clone)]
pub struct Preferences {
    pub valuation: Valuation,
    pub weights: Vec<f64>,
    pub weight_set: WeightSet,
    pub gamma: Gamma,
    prefers_cheapest: bool,
}

impl Preferences {
    pub fn new(problem: &Problem, question: &Question) -> Result<Self> {
        let imprecision = question.imprecision.as_ref();
        let weight_set = match imprecision.filter(|given| !given.ranges.is_empty()) {
            Some(given) => {
                WeightSet::new(&problem.objective_names(), &given.ranges, &given.prefer)?
            }
            None => WeightSet::fixed(&question.weights),
        };
        Ok(Self {
            valuation: Valuation::new(problem, question.scale),
            weights: question.weights.clone(),
            weight_set,
            prefers_cheapest: question.prefers_cheapest,
            gamma: imprecision.map_or(Gamma::default(), |given| given.gamma),
        })
    }

    pub fn value(&self, portfolio: &Evaluation) -> f64 {
        self.valuation.value(&portfolio.gains, &self.weights)
    }

    pub fn candidates<'a, 'e>(
        &'a self,
        problem: &'a Problem,
        front: impl IntoIterator<Item = &'e Evaluation>,
    ) -> Candidates<'a> {
        let front: Vec<&Evaluation> = front.into_iter().collect();
        Candidates {
            problem,
            portfolios: front
                .iter()
                .map(|member| member.portfolio.clone())
                .collect(),
            costs: front.iter().map(|member| member.cost).collect(),
            gains: problem.gains_of(front),
            valuation: &self.valuation,
            weight_set: &self.weight_set,
            gamma: self.gamma,
        }
    }

    /// The best first, and the cheapest first among the best. Other equal scores keep their order.
    pub fn ranked(
        &self,
        problem: &Problem,
        front: Vec<Evaluation>,
        method: &dyn Method,
    ) -> Vec<Evaluation> {
        let (order, _) = self.order(problem, &front, method);
        let mut front = Vec::from_iter(front.into_iter().map(Some));
        order
            .into_iter()
            .filter_map(|at| front[at].take())
            .collect()
    }

    /// The positions of the portfolios that share first place, the cheapest first.
    pub fn winners(
        &self,
        problem: &Problem,
        front: &[Evaluation],
        method: &dyn Method,
    ) -> Vec<usize> {
        let (mut order, tied) = self.order(problem, front, method);
        order.truncate(tied);
        order
    }

    /// The positions as they are ranked, and how many share first place.
    fn order(
        &self,
        problem: &Problem,
        front: &[Evaluation],
        method: &dyn Method,
    ) -> (Vec<usize>, usize) {
        let candidates = self.candidates(problem, front);
        let score = method.scorer(&candidates);
        let scores = Vec::from_iter((0..front.len()).map(|at| score(at, &self.weights)));
        let mut order = Vec::from_iter(0..front.len());
        order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        let tied = order.partition_point(|&at| is_tie(scores[at], scores[order[0]]));
        if self.prefers_cheapest {
            order[..tied].sort_by_key(|&at| front[at].cost.twice_midpoint());
        }
        (order, tied)
    }
}

/// Whether two scores or values differ by no more than the rounding of their sums.
pub fn is_tie(a: f64, b: f64) -> bool {
    const ROUNDING: f64 = 16.0 * f64::EPSILON;
    a == b || (a - b).abs() <= ROUNDING * a.abs().max(b.abs())
}
