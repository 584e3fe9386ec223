//! Two ways to choose one member of the robust set: maximin and minimax regret.

use super::deviations::Exposure;
use super::estimates::Estimate;
use super::scores::{Point, Scores, Vertex};
use super::{Gamma, WeightSet};
use crate::problem::{Portfolio, Problem, Valuation};

/// Each portfolio's lowest value over the vertices, with its own Γ largest deviations against it.
/// Maximin chooses the highest.
pub fn worst_values(
    problem: &Problem,
    portfolios: &[Portfolio],
    weights: &WeightSet,
    gamma: Gamma,
    valuation: &Valuation,
) -> Vec<f64> {
    let scores = Scores::new(problem, weights, gamma, valuation);
    let nothing = scores.estimates().holding([]);
    let mut exposure = Exposure::default();
    let mut worst_values = Vec::new();
    for portfolio in portfolios {
        let point = scores.point(portfolio);
        exposure.measure(&scores.deviations, &point.held, &nothing, &nothing.bits);
        let mut worst = f64::INFINITY;
        for (value, vertex) in point.values.iter().zip(&scores.vertices) {
            worst = worst.min((value - exposure.loss(&vertex.rates)) * vertex.unit);
        }
        worst_values.push(worst);
    }
    worst_values
}

/// The most by which another of the portfolios may beat each one: its largest `−margin`, or 0.
/// Minimax regret chooses the lowest.
pub fn regrets(
    problem: &Problem,
    portfolios: &[Portfolio],
    weights: &WeightSet,
    gamma: Gamma,
    valuation: &Valuation,
) -> Vec<f64> {
    let scores = Scores::new(problem, weights, gamma, valuation);
    let points: Vec<Point> = portfolios.iter().map(|own| scores.point(own)).collect();
    let mut rivals = Rivals::new(&scores, portfolios, &points);
    (0..points.len()).map(|own| rivals.regret(own)).collect()
}

/// Finds the worst rival without trying them all.
///
/// The loss between two portfolios is a distance, so it is at most the sum of their losses against
/// a third, the *hub*. Rivals are tried by falling value plus loss against the hub.
struct Rivals<'a> {
    scores: &'a Scores<'a>,
    points: &'a [Point],
    /// For each vertex.
    rankings: Vec<Ranking>,
    /// The worst rival of the portfolio before, which is likely to be a bad one again.
    last_worst: usize,
    exposure: Exposure,
    no_bits: Portfolio,
}

struct Ranking {
    /// By portfolio: the loss against the hub.
    radii: Vec<f64>,
    /// The largest loss between any two portfolios is at most this.
    diameter: f64,
    order: Vec<usize>,
}

impl<'a> Rivals<'a> {
    fn new(scores: &'a Scores<'a>, portfolios: &[Portfolio], points: &'a [Point]) -> Self {
        let estimates = scores.estimates();
        let mut holders = vec![0; scores.problem.cost.len()];
        for portfolio in portfolios {
            for term in scores.problem.plan(portfolio).terms() {
                holders[term] += 1;
            }
        }
        // The largest share of a row that most portfolios reach.
        let median = |estimate: &Estimate| {
            let mut reaching = 0;
            estimate.terms.clone().rev().find(|&term| {
                reaching += holders[term];
                2 * reaching > points.len()
            })
        };
        let rows = estimates.iter().filter(|own| !own.is_wildcard);
        let hub = estimates.holding(rows.filter_map(median));
        let disputed =
            (0..holders.len()).filter(|&term| (1..points.len()).contains(&holders[term]));
        let disputed = Portfolio::of(estimates.len(), disputed.map(|term| estimates.bit(term)));
        let no_bits = estimates.no_bits();

        let mut exposure = Exposure::default();
        exposure.measure(&scores.deviations, &hub, &hub, &disputed);
        let unranked = |vertex: &Vertex| Ranking {
            radii: Vec::new(),
            diameter: exposure.loss(&vertex.rates),
            order: (0..points.len()).collect(),
        };
        let mut rankings: Vec<Ranking> = scores.vertices.iter().map(unranked).collect();
        for point in points {
            exposure.measure(&scores.deviations, &point.held, &hub, &no_bits);
            for (ranking, vertex) in rankings.iter_mut().zip(&scores.vertices) {
                ranking.radii.push(exposure.loss(&vertex.rates));
            }
        }
        for (vertex, Ranking { radii, order, .. }) in rankings.iter_mut().enumerate() {
            let threat = |rival: usize| points[rival].values[vertex] + radii[rival];
            order.sort_by(|&a, &b| threat(b).total_cmp(&threat(a)));
        }
        Self {
            scores,
            points,
            rankings,
            last_worst: 0,
            exposure,
            no_bits,
        }
    }

    fn regret(&mut self, own: usize) -> f64 {
        let mut regret = self.against(own, self.last_worst).max(0.0);
        let mut is_tried = vec![false; self.points.len()];
        for (vertex, Vertex { unit, .. }) in self.scores.vertices.iter().enumerate() {
            for place in 0..self.points.len() {
                let ranking = &self.rankings[vertex];
                let rival = ranking.order[place];
                let lead = self.points[rival].values[vertex] - self.points[own].values[vertex];
                if (lead + ranking.radii[rival] + ranking.radii[own]) * unit <= regret {
                    break;
                }
                if is_tried[rival] || (lead + ranking.diameter) * unit <= regret {
                    continue;
                }
                is_tried[rival] = true;
                let against_rival = self.against(own, rival);
                if against_rival > regret {
                    regret = against_rival;
                    self.last_worst = rival;
                }
            }
        }
        regret
    }

    /// The largest `−margin` over the vertices.
    fn against(&mut self, own: usize, rival: usize) -> f64 {
        let [own, rival] = [own, rival].map(|index| &self.points[index]);
        let deviations = &self.scores.deviations;
        self.exposure
            .measure(deviations, &own.held, &rival.held, &self.no_bits);
        let mut regret = f64::NEG_INFINITY;
        for (index, vertex) in self.scores.vertices.iter().enumerate() {
            let lead = rival.values[index] - own.values[index];
            regret = regret.max((lead + self.exposure.loss(&vertex.rates)) * vertex.unit);
        }
        regret
    }
}
