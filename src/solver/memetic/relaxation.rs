//! An approximate linear relaxation, by the proximal method of multipliers.
//!
//! A project's fraction is its last one plus its reduced cost over its stiffness, clamped to
//! `0..=1`. A sweep visits the rows in turn, and moves each row's multiplier until the row just
//! holds. A sweep costs only the non-zeros, starts from the last solution, and may be the last at
//! any time. Nothing here needs to be exact: it only steers.

use rand::RngExt;

use super::structure::Structure;
use super::walker::Walker;
use crate::model::{Model, Row};
use crate::seed::Rng;
use crate::work::Meter;

/// Rounds of a solution, and of a solution after one project was fixed.
const MOST_ROUNDS: usize = 40;
const MOST_ROUNDS_IN_A_DIVE: usize = 6;
const SWEEPS_PER_ROUND: usize = 2;

/// At first a reduced cost of this share of a project's size moves its fraction all the way.
const FIRST_STIFFNESS: f64 = 0.3;

/// The first rounds each make the projects this much softer, so that the fractions part sooner.
const SOFTENING: f64 = 1.3;
const SOFTENING_ROUNDS: usize = 8;

/// A solution has settled when no fraction moves this far in a round.
const SETTLED: f64 = 0.02;

/// The size of a project that has neither value nor cost, as a share of the average.
const LEAST_SIZE: f64 = 0.01;

/// A dive counts every fraction beyond this as equally doubtful, so that size decides.
const FULL_DOUBT: f64 = 0.2;

/// The doubt about a whole project whose reduced cost is 0.
const DOUBT_AT_THE_BOUND: f64 = 0.1;

/// The share of a dive's choices that are made by a coin rather than by the fraction.
const COIN_SHARE: f64 = 0.3;

/// Newton steps for one multiplier. The next sweep takes up what they leave.
const MOST_STEPS: usize = 40;

/// A row holds when it is this near to its limit, in average coefficients.
const TOLERANCE: f64 = 1e-3;

const TICKS_PER_TERM: usize = 2;
const TICKS_PER_ROW: usize = 8;

pub struct Relaxation<'a> {
    model: &'a Model,
    structure: &'a Structure,
    meter: &'a Meter,
    /// Each project's mean share of the shared rows.
    shares: Vec<f64>,
    variables: Vec<Variable>,
    /// One for each row: above 0 at its upper limit, below 0 at its lower.
    multipliers: Vec<f64>,
    /// The solution before the last dive. The next one starts from it.
    before_dive: Option<Solution>,
}

struct Solution {
    variables: Vec<Variable>,
    multipliers: Vec<f64>,
}

/// A project, or an interaction, which is held as it is.
#[derive(Clone, Copy, Default)]
struct Variable {
    /// The fraction before it is clamped.
    unclamped: f64,
    /// What one unit of reduced cost adds to it; 0 if the variable is fixed.
    softness: f64,
    /// The last fraction, from which it is counted.
    centre: f64,
}

impl Variable {
    fn fixed(is_on: bool) -> Self {
        Self {
            unclamped: f64::from(is_on),
            softness: 0.0,
            centre: f64::from(is_on),
        }
    }

    #[inline]
    fn fraction(self) -> f64 {
        self.unclamped.clamp(0.0, 1.0)
    }

    /// How open the choice is: 0 or less if it is clear.
    fn doubt(self) -> f64 {
        let fraction = self.centre;
        let beyond_bound = (self.unclamped - fraction).abs();
        let doubt = fraction.min(1.0 - fraction) + DOUBT_AT_THE_BOUND * (1.0 - 2.0 * beyond_bound);
        doubt.min(FULL_DOUBT)
    }
}

/// A row's sum after a change of its multiplier, and how the sum goes on from there.
struct Response {
    sum: f64,
    slope: f64,
    /// How much further the multiplier must move until a clamped project starts to follow.
    dead_zone: f64,
    /// The slope that this project will add.
    next_slope: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(model: &'a Model, structure: &'a Structure, meter: &'a Meter) -> Self {
        let mut shares = vec![0.0; model.variables];
        for &row in &structure.shared {
            let terms = &model.rows[row].terms;
            let total: f64 = terms.iter().map(|&(_, value)| value.abs() as f64).sum();
            for &(project, value) in terms.iter().filter(|(term, _)| *term < model.variables) {
                shares[project] += value.abs() as f64 / total / structure.shared.len() as f64;
            }
        }
        let mut variables = vec![Variable::default(); model.terms()];
        for project in model.forced.funded() {
            variables[project] = Variable::fixed(true);
        }
        Self {
            model,
            structure,
            meter,
            shares,
            before_dive: None,
            variables,
            multipliers: vec![0.0; model.rows.len()],
        }
    }

    /// The fraction that the last round left.
    pub fn fraction(&self, project: usize) -> f64 {
        self.variables[project].centre
    }

    pub fn shared_prices(&self) -> Vec<f64> {
        let shared = self.structure.shared.iter();
        shared.map(|&row| self.multipliers[row]).collect()
    }

    /// Maximises the value at the walker's weights, in about `most_ticks` at most. Interactions are
    /// taken as they are at the walker's portfolio: a project is valued at what it adds there.
    pub fn solve(&mut self, walker: &mut Walker, most_ticks: u64) {
        let end = self.meter.ticks().saturating_add(most_ticks);
        if let Some(solution) = self.before_dive.take() {
            self.variables = solution.variables;
            self.multipliers = solution.multipliers;
        }
        self.set_values(walker);
        for round in 0..MOST_ROUNDS {
            let softening = if round < SOFTENING_ROUNDS {
                SOFTENING
            } else {
                1.0
            };
            if self.round(softening) || self.meter.ticks() >= end {
                break;
            }
        }
    }

    /// Fixes up to `depth` large, doubtful projects at random, solving again after each. Prices
    /// then suit what is left to decide. Returns the projects.
    pub fn dive(&mut self, depth: usize, rng: &mut Rng) -> Vec<usize> {
        self.before_dive = Some(Solution {
            variables: self.variables.clone(),
            multipliers: self.multipliers.clone(),
        });
        let mut fixed = Vec::new();
        while fixed.len() < depth
            && !self.meter.is_used_up()
            && let Some(project) = self.large_and_doubtful(rng)
        {
            let chance = COIN_SHARE / 2.0 + (1.0 - COIN_SHARE) * self.fraction(project);
            self.variables[project] = Variable::fixed(rng.random::<f64>() < chance);
            fixed.push(project);
            for _ in 0..MOST_ROUNDS_IN_A_DIVE {
                if self.round(1.0) {
                    break;
                }
            }
        }
        fixed
    }

    fn large_and_doubtful(&self, rng: &mut Rng) -> Option<usize> {
        let mut chosen = None;
        let mut highest = 0.0;
        for &project in &self.structure.movable {
            let variable = self.variables[project];
            if variable.softness > 0.0 && variable.doubt() > 0.0 {
                let score = variable.doubt() / variable.softness * rng.random_range(0.5..1.0);
                if score > highest {
                    chosen = Some(project);
                    highest = score;
                }
            }
        }
        self.meter
            .charge(TICKS_PER_TERM * self.structure.movable.len());
        chosen
    }

    fn set_values(&mut self, walker: &mut Walker) {
        let model = self.model;
        for interaction in 0..model.triggers.len() {
            let is_triggered = model.is_triggered(interaction, &walker.sums);
            self.variables[model.variables + interaction] = Variable::fixed(is_triggered);
        }
        let least_size = LEAST_SIZE / model.variables as f64;
        for &project in &self.structure.movable {
            let value = walker.sign(project) as f64 * walker.appraise_flip(project).value;
            let mut reduced_cost = value;
            for entry in model.entries(project) {
                reduced_cost -= self.multipliers[entry.row] * entry.coefficient as f64;
            }
            let size = value.abs() + self.shares[project] + least_size;
            let softness = 1.0 / (FIRST_STIFFNESS * size);
            let centre = self.fraction(project);
            self.variables[project] = Variable {
                unclamped: centre + softness * reduced_cost,
                softness,
                centre,
            };
        }
        self.meter.charge(TICKS_PER_TERM * self.structure.size);
    }

    /// Returns whether there is no point in another round.
    fn round(&mut self, softening: f64) -> bool {
        for _ in 0..SWEEPS_PER_ROUND {
            self.sweep();
        }
        self.recentre(softening) < SETTLED || self.meter.is_used_up()
    }

    /// Makes the present fractions the centres. Returns the largest change of a fraction.
    fn recentre(&mut self, softening: f64) -> f64 {
        let mut largest_change = 0.0_f64;
        for &project in &self.structure.movable {
            let variable = &mut self.variables[project];
            let fraction = variable.fraction();
            largest_change = largest_change.max((fraction - variable.centre).abs());
            variable.unclamped = fraction + softening * (variable.unclamped - variable.centre);
            variable.softness *= softening;
            variable.centre = fraction;
        }
        self.meter
            .charge(TICKS_PER_TERM * self.structure.movable.len());
        largest_change
    }

    fn sweep(&mut self) {
        for (index, row) in self.model.rows.iter().enumerate() {
            let change = self.best_change(row, self.multipliers[index]);
            if change != 0.0 {
                self.multipliers[index] += change;
                for &(term, coefficient) in &row.terms {
                    let variable = &mut self.variables[term];
                    variable.unclamped -= change * coefficient as f64 * variable.softness;
                }
                self.meter.charge(TICKS_PER_ROW + row.terms.len());
            }
        }
    }

    /// The change of a row's multiplier after which the row just holds, or the multiplier is 0.
    fn best_change(&self, row: &Row, multiplier: f64) -> f64 {
        let usage = |&(term, value): &(usize, i64)| value as f64 * self.variables[term].fraction();
        let sum: f64 = row.terms.iter().map(usage).sum();
        self.meter.charge(TICKS_PER_ROW + row.terms.len());

        let is_at_most = multiplier > 0.0 || (multiplier == 0.0 && sum > row.most as f64);
        if !is_at_most && multiplier == 0.0 && sum >= row.least as f64 {
            return 0.0;
        }
        let limit = if is_at_most { row.most } else { row.least } as f64;
        if (sum - limit).abs() * row.weight < TOLERANCE {
            return 0.0;
        }
        // A higher multiplier lowers the sum. It may fall to 0, but not change its sign.
        let direction = (sum - limit).signum();
        let furthest = if direction * multiplier < 0.0 {
            multiplier.abs()
        } else {
            f64::INFINITY
        };
        direction * self.distance_to(row, limit, direction, furthest)
    }

    /// How far a multiplier must move in `direction` to bring its row to `limit`: Newton's method,
    /// with bisection where that would leave the known bracket.
    fn distance_to(&self, row: &Row, limit: f64, direction: f64, furthest: f64) -> f64 {
        let mut too_short = 0.0;
        let mut too_far = f64::INFINITY;
        let mut distance = 0.0;
        for _ in 0..MOST_STEPS {
            let response = self.response(row, direction, distance);
            let missing = direction * (response.sum - limit);
            if missing.abs() * row.weight < TOLERANCE || (missing > 0.0 && distance == furthest) {
                return distance;
            }
            if missing > 0.0 {
                too_short = distance;
            } else {
                too_far = distance;
            }
            let step = if response.slope > 0.0 {
                missing / response.slope
            } else {
                response.dead_zone + missing / response.next_slope
            };
            distance = (distance + step).min(furthest);
            if !(too_short < distance && distance < too_far) {
                distance = (too_short + too_far) / 2.0;
            }
            // No project is left to follow: the row cannot hold.
            if !distance.is_finite() {
                break;
            }
        }
        too_short
    }

    fn response(&self, row: &Row, direction: f64, distance: f64) -> Response {
        let mut response = Response {
            sum: 0.0,
            slope: 0.0,
            dead_zone: f64::INFINITY,
            next_slope: 0.0,
        };
        for &(term, coefficient) in &row.terms {
            let variable = self.variables[term];
            let coefficient = coefficient as f64;
            let speed = direction * coefficient * variable.softness;
            let unclamped = variable.unclamped - distance * speed;
            let fraction = unclamped.clamp(0.0, 1.0);
            response.sum += coefficient * fraction;
            let slope = (coefficient * speed).abs();
            if 0.0 < unclamped && unclamped < 1.0 {
                response.slope += slope;
            } else if response.slope == 0.0 && (unclamped >= 1.0) == (speed > 0.0) {
                let dead_zone = ((unclamped - fraction) / speed).abs();
                if dead_zone < response.dead_zone {
                    response.dead_zone = dead_zone;
                    response.next_slope = slope;
                }
            }
        }
        self.meter
            .charge(2 * TICKS_PER_ROW + TICKS_PER_TERM * row.terms.len());
        response
    }
}
