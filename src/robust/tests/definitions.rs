//! Value, margin and dominance as they are defined, in whole numbers.

use std::collections::BTreeMap;

use super::{Case, sorted};
use crate::grey::{Amount, Grey};
use crate::problem::{Portfolio, Scale};

/// Every vertex of these tests is a whole number of such parts.
const PARTS: f64 = 25_200.0;
/// And every share of these.
const PARTS_OF_A_SHARE: i128 = 20;

/// Values are whole multiples of `unit`.
pub struct Definitions<'a> {
    case: &'a Case,
    /// For each vertex and objective: what a part of a share of half a unit is worth.
    rates: Vec<Vec<i128>>,
    unit: f64,
}

/// The share of each funded row and active interaction, by the term that holds it in full.
pub type Shares = BTreeMap<usize, i128>;

fn whole(units: i128) -> i128 {
    assert_eq!(units % Amount::ONE.units(), 0);
    units / Amount::ONE.units()
}

fn in_parts(fraction: f64, parts: f64) -> i128 {
    assert!((fraction * parts - (fraction * parts).round()).abs() < 1e-9);
    (fraction * parts).round() as i128
}

impl<'a> Definitions<'a> {
    pub fn new(case: &'a Case) -> Self {
        let problem = &case.problem;
        let twice_total = |gains: &[Grey]| {
            let of_row =
                |&row: &usize| whole(gains[problem.ways.whole(row)].twice_midpoint()).abs();
            let projects = problem.roster.projects().iter();
            let largest = projects.filter_map(|project| project.rows.iter().map(of_row).max());
            let interactions = gains[problem.size()..].iter();
            match (case.scale, largest.sum()) {
                (Scale::None, _) => 2,
                (Scale::Share, 0) => interactions
                    .map(|own| whole(own.twice_midpoint()).abs())
                    .sum(),
                (Scale::Share, total) => total,
            }
        };
        let objectives = problem.objectives.iter();
        let totals = Vec::from_iter(objectives.map(|own| twice_total(&own.gains)));
        let product: i128 = totals.iter().filter(|&&total| total != 0).product();
        // Doubled once more, so that half a deviation is whole too.
        let rate = |(&weight, &total): (&f64, &i128)| {
            2 * in_parts(weight, PARTS) * product.checked_div(total).unwrap_or(0)
        };
        let vertices = case.weights.vertices().iter();
        Self {
            case,
            rates: vertices
                .map(|vertex| vertex.iter().zip(&totals).map(rate).collect())
                .collect(),
            unit: 1.0 / (2.0 * PARTS * (PARTS_OF_A_SHARE * product) as f64),
        }
    }

    pub fn shares(&self, portfolio: &Portfolio) -> Shares {
        let ways = &self.case.problem.ways;
        let of_term = |term: usize| match ways.get(term) {
            Some(way) => (
                ways.whole(way.row),
                in_parts(way.share.to_f64(), PARTS_OF_A_SHARE as f64),
            ),
            None => (term, PARTS_OF_A_SHARE),
        };
        self.case
            .problem
            .plan(portfolio)
            .terms()
            .map(of_term)
            .collect()
    }

    /// For each score that is held: its weight, times its share, times something `of` it.
    fn scores(&self, shares: &Shares, rates: &[i128], of: fn(Grey) -> i128) -> Vec<i128> {
        let mut scores = Vec::new();
        for (objective, rate) in self.case.problem.objectives.iter().zip(rates) {
            for (&term, share) in shares {
                scores.push(rate * share * whole(of(objective.gains[term])));
            }
        }
        scores
    }

    fn value(&self, shares: &Shares, rates: &[i128]) -> i128 {
        self.scores(shares, rates, Grey::twice_midpoint)
            .iter()
            .sum()
    }

    fn margin(&self, p: &Shares, q: &Shares, rates: &[i128]) -> i128 {
        let mut differences = p.clone();
        for (&term, share) in q {
            differences.insert(term, (p.get(&term).unwrap_or(&0) - share).abs());
        }
        let mut deviations = self.scores(&differences, rates, |gain| gain.width().units());
        deviations.sort_by(|a, b| b.cmp(a));
        let mut margin = self.value(p, rates) - self.value(q, rates);
        for (rank, deviation) in deviations.into_iter().enumerate() {
            let counted = (self.case.gamma.scores() - rank as f64).clamp(0.0, 1.0);
            margin -= deviation * (2.0 * counted) as i128 / 2;
        }
        margin
    }

    pub fn dominates(&self, p: &Shares, q: &Shares) -> bool {
        let is_higher = |rates: &Vec<i128>| self.value(p, rates) > self.value(q, rates);
        self.rates.iter().any(is_higher)
            && self.rates.iter().all(|rates| self.margin(p, q, rates) >= 0)
    }

    pub fn non_dominated(&self, portfolios: &[Portfolio]) -> Vec<Portfolio> {
        let mut all: Vec<Shares> = portfolios.iter().map(|own| self.shares(own)).collect();
        // Likely winners first, only to be quick.
        all.sort_by_cached_key(|shares| -self.value(shares, &self.rates[0]));
        let mut kept = portfolios.to_vec();
        kept.retain(|portfolio| {
            let own = self.shares(portfolio);
            !all.iter().any(|other| self.dominates(other, &own))
        });
        sorted(kept)
    }

    pub fn least_margin(&self, p: &Shares, q: &Shares) -> f64 {
        let margins = self.rates.iter().map(|rates| self.margin(p, q, rates));
        margins.min().unwrap() as f64 * self.unit
    }
}
