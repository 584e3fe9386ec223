//! One row that needs a chance: its true test, and linear rows that stand in for it.

use std::ops::Add;

use crate::formulate::Row;
use crate::grey::{Amount, Estimate, Grey, Shape};
use crate::problem::{Portfolio, Problem, Resource, Wanted};
use crate::risk::{
    Floor, Part, chance_within, deviation, parts_of_variance, score_of, work_of_chance,
};

/// The largest coefficient of a linear row, in whole numbers.
const RESOLUTION: f64 = (1_u64 << 36) as f64;
/// The share of a sum's size that floats may lose.
const ROUNDING: f64 = 1e-12;

/// The least and the most variance of the portfolios that a linear row is made for.
pub type Span = [f64; 2];

pub struct Guard<'a> {
    problem: &'a Problem,
    wanted: Wanted,
    /// The terms, in order, and the bound: all as they stand in an upper limit.
    terms: Vec<Term>,
    bound: Grey,
    floor: Floor,
    of_bound: Part,
    /// The variance of a portfolio that just about fills the bound.
    typical_variance: f64,
    /// Whether funding more can only lower the chance.
    only_tightens: bool,
}

struct Term {
    index: usize,
    estimate: Estimate,
    part: Part,
}

/// `Σ coefficient · term + constant`, which must not pass 0.
pub struct Line {
    coefficients: Vec<f64>,
    pub constant: f64,
}

impl<'a> Guard<'a> {
    pub fn new(problem: &'a Problem, resource: &Resource, bound: Grey, wanted: Wanted) -> Self {
        let side = resource.side;
        let bound = side.upright(bound);
        let mut estimates = problem.estimates_of(resource);
        estimates.sort_by_key(|&(index, _)| index);
        estimates
            .iter_mut()
            .for_each(|(_, own)| *own = side.upright(*own));

        let [shared, apart] = typical_variances(&estimates, bound, wanted.correlation);
        let is_sure = wanted.chance >= 1.0;
        // A sure chance goes by the highest amounts, and has no use for a floor's score.
        let chance = if is_sure { 0.5 } else { wanted.chance };
        let floor = Floor::new(
            chance,
            wanted.correlation,
            shared / (shared + apart).max(f64::MIN_POSITIVE),
        );
        let term = |&(index, estimate): &(usize, Estimate)| Term {
            index,
            estimate,
            part: if is_sure {
                certain(highest(&estimate))
            } else {
                floor.part(&estimate)
            },
        };
        Self {
            problem,
            wanted,
            terms: estimates.iter().map(term).collect(),
            bound,
            of_bound: if is_sure {
                certain(-bound.lo().to_f64())
            } else {
                floor.part_of_bound(bound)
            },
            floor,
            typical_variance: apart,
            only_tightens: estimates.iter().all(|(_, own)| is_a_burden(own, wanted)),
        }
    }

    pub fn size(&self) -> usize {
        self.terms.len()
    }

    /// Of all portfolios.
    pub fn span(&self) -> Span {
        let all: f64 = self.terms.iter().map(|term| term.part.variance).sum();
        [self.of_bound.variance, self.of_bound.variance + all]
    }

    /// The positions of a portfolio's terms among this row's.
    pub fn active(&self, portfolio: &Portfolio) -> Vec<usize> {
        let position = |term: usize| self.terms.binary_search_by_key(&term, |own| own.index).ok();
        self.problem
            .plan(portfolio)
            .terms()
            .filter_map(position)
            .collect()
    }

    pub fn sum(&self, active: &[usize]) -> Part {
        let parts = active.iter().map(|&at| self.terms[at].part);
        parts.fold(self.of_bound, Add::add)
    }

    /// The chance is missed wherever this is clearly above 0.
    pub fn floor(&self, sum: Part) -> f64 {
        self.floor.of(sum)
    }

    pub fn is_clearly_missed(&self, sum: Part) -> bool {
        self.floor(sum) > self.rounding()
    }

    pub fn rounding(&self) -> f64 {
        ROUNDING * (self.of_bound.mean.abs() + self.span()[1].sqrt())
    }

    pub fn chance(&self, active: &[usize]) -> f64 {
        chance_within(&self.estimates(active), self.bound, self.wanted.correlation)
    }

    pub fn work_of_test(&self, active: &[usize]) -> u64 {
        work_of_chance(&self.estimates(active), self.wanted.correlation)
    }

    pub fn is_met_by(&self, chance: f64) -> bool {
        self.wanted.is_met_by(chance)
    }

    fn estimates(&self, active: &[usize]) -> Vec<Estimate> {
        active.iter().map(|&at| self.terms[at].estimate).collect()
    }

    /// About how much too large a sum is that has only this chance.
    pub fn excess(&self, active: &[usize], chance: f64) -> f64 {
        /// Further out, a chance tells little about a distance.
        const TAIL: f64 = 1e-6;
        let score = |chance: f64| score_of(chance.clamp(TAIL, 1.0 - TAIL));
        let parts = parts_of_variance(&self.estimates(active), self.wanted.correlation);
        let variance = parts.iter().sum::<f64>() + self.of_bound.variance;
        (score(self.wanted.chance) - score(chance)) * variance.sqrt()
    }

    /// It lies below the floor of every portfolio whose variance is within the span.
    pub fn below(&self, [least, most]: Span) -> Line {
        // The root is concave: its chord lies below it, and its tangent above.
        let roots = match self.has_chords() {
            true => [least.sqrt(), most.sqrt()],
            false => [self.typical_variance.sqrt(); 2],
        };
        let mut line = self.through(roots);
        // A term that alone passes the span is in none of its portfolios.
        let fits = |part: &Part| self.of_bound.variance + part.variance <= most * (1.0 + ROUNDING);
        // The allowance is a mean of departures: at most the largest, or their sum over the least.
        let parts = self.terms.iter().map(|term| term.part);
        let all = parts.filter(fits).chain([self.of_bound]);
        let largest = all.clone().map(|part| part.departure).fold(0.0, f64::max);
        let mean = all.fold(Part::default(), Add::add).departure;
        let is_narrow = mean * most < largest * least;
        let allowance = |part: Part| match is_narrow {
            true => part.departure * part.variance / least,
            false => 0.0,
        };
        line.constant -= if is_narrow {
            allowance(self.of_bound)
        } else {
            largest
        };
        for (coefficient, Term { part, .. }) in line.coefficients.iter_mut().zip(&self.terms) {
            *coefficient = if fits(part) {
                *coefficient - allowance(*part)
            } else {
                f64::INFINITY
            };
        }
        line
    }

    /// Otherwise its line does not depend on the span.
    pub fn has_chords(&self) -> bool {
        self.floor.own_score >= 0.0
    }

    /// It follows the floor near this sum.
    pub fn along(&self, sum: Part) -> Line {
        self.through([sum.variance.sqrt(); 2])
    }

    /// With the root of the variance replaced by the straight line through two of its values.
    fn through(&self, [first, second]: [f64; 2]) -> Line {
        let score = self.floor.own_score;
        let slope = if first + second > 0.0 {
            score / (first + second)
        } else {
            0.0
        };
        let value = |part: Part| part.mean + slope * part.variance;
        Line {
            coefficients: self.terms.iter().map(|term| value(term.part)).collect(),
            constant: value(self.of_bound) + slope * first * second,
        }
    }

    /// Rounding only ever loosens it.
    pub fn row(&self, line: &Line) -> Row {
        let finite = || line.coefficients.iter().filter(|own| own.is_finite());
        let size = finite().fold(line.constant.abs() * ROUNDING, |size, own| {
            size.max(own.abs())
        });
        let scale = RESOLUTION / size.max(f64::MIN_POSITIVE * RESOLUTION);
        let limit = ((self.rounding() - line.constant) * scale).ceil();
        // An amount without a highest value can be in no sure portfolio, whatever offsets it.
        let past_all =
            (limit - scale * finite().map(|own| own.min(0.0)).sum::<f64>()).abs() + RESOLUTION;
        let whole = |own: f64| {
            if own.is_finite() {
                (own * scale).floor()
            } else {
                past_all
            }
        };
        let terms = self.terms.iter().zip(&line.coefficients);
        Row::at_least(
            terms.map(|(term, &own)| (term.index, -whole(own) as i128)),
            -limit as i128,
        )
    }

    /// A row that rules out a portfolio which misses the chance, and none that has it.
    pub fn cut(&self, active: &[usize]) -> Row {
        let is_active = |at: usize| active.binary_search(&at).is_ok();
        let most = active.len() as i128 - 1;
        let terms = self.terms.iter().enumerate();
        if !self.only_tightens {
            let sign =
                |(at, term): (usize, &Term)| (term.index, if is_active(at) { -1 } else { 1 });
            return Row::at_least(terms.map(sign), -most);
        }
        // So many of these miss it too, if each other one is as heavy as any of them.
        let own = self.estimates(active);
        let counts = |&(at, term): &(usize, &Term)| {
            is_active(at) || own.iter().all(|other| is_as_heavy(&term.estimate, other))
        };
        Row::at_least(
            terms.filter(counts).map(|(_, term)| (term.index, -1)),
            -most,
        )
    }
}

impl Line {
    pub fn at(&self, active: &[usize]) -> f64 {
        self.constant + active.iter().map(|&at| self.coefficients[at]).sum::<f64>()
    }
}

fn certain(mean: f64) -> Part {
    Part {
        mean,
        ..Part::default()
    }
}

fn highest(estimate: &Estimate) -> f64 {
    match estimate.shape {
        Shape::Percentiles(median) if median < estimate.bounds.hi() => f64::INFINITY,
        _ => estimate.bounds.hi().to_f64(),
    }
}

/// Percentiles let an amount be negative, but too seldom to help a sum's upper half.
fn is_a_burden(estimate: &Estimate, wanted: Wanted) -> bool {
    let is_bounded = !matches!(estimate.shape, Shape::Percentiles(_));
    estimate.bounds.lo() >= Amount::ZERO && (is_bounded || wanted.chance >= 0.5)
}

/// Whether its every quantile is at least the other's.
fn is_as_heavy(own: &Estimate, other: &Estimate) -> bool {
    let has_higher_bounds =
        own.bounds.lo() >= other.bounds.lo() && own.bounds.hi() >= other.bounds.hi();
    match (own.shape, other.shape) {
        (Shape::Uniform, Shape::Uniform) => has_higher_bounds,
        (Shape::Triangular(likely), Shape::Triangular(others)) => {
            has_higher_bounds && likely >= others
        }
        _ => own == other,
    }
}

/// The factor's variance and the rest, if a like part of every term fills the bound.
fn typical_variances(estimates: &[(usize, Estimate)], bound: Grey, correlation: f64) -> [f64; 2] {
    let all: f64 = estimates.iter().map(|(_, own)| own.bounds.midpoint()).sum();
    let filling = bound.midpoint() / all;
    let part = if filling > 0.0 { filling.min(1.0) } else { 1.0 };
    let deviations = Vec::from_iter(estimates.iter().map(|(_, own)| deviation(own)));
    let together = part * deviations.iter().sum::<f64>();
    let apart = part * deviations.iter().map(|own| own * own).sum::<f64>();
    let of_bound = deviation(&bound.into()).powi(2);
    [
        correlation * together.powi(2).max(apart),
        (1.0 - correlation) * apart + of_bound,
    ]
}
