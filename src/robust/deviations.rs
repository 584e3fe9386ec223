//! The Γ largest deviations between two portfolios.
//!
//! A score's deviation is its half-width, times the difference in the shares at which the two hold
//! it, times its objective's rate. Within one objective the order is the same at every vertex. So
//! each objective's Γ widest are found once for a pair, and each vertex merges those short lists.

use super::Gamma;
use super::estimates::{Estimate, Estimates, Holding};
use crate::problem::portfolio::ones;
use crate::problem::{Portfolio, Problem};

pub struct Deviations {
    gamma: f64,
    pub estimates: Estimates,
    /// For each objective.
    columns: Vec<Column>,
}

struct Column {
    /// By term. A share's is that share of its row's, rounded as its value is.
    half_widths: Vec<f64>,
    /// By bit.
    scores: Vec<Score>,
}

#[derive(Clone, Copy)]
struct Score {
    half_width: f64,
    /// The largest half-width from this bit on.
    widest_onward: f64,
}

/// A divisible row that two portfolios hold at different shares, or that only one holds.
struct Gap {
    way: usize,
    other_way: Option<usize>,
}

/// The half-widths that may count against a portfolio in one comparison. Its buffers are reused.
#[derive(Default)]
pub struct Exposure {
    gamma: f64,
    /// The bits that count in full.
    differing: Vec<u64>,
    gaps: Vec<Gap>,
    /// For each objective, widest first. Where every score counts, only their total.
    widest: Vec<Vec<f64>>,
    /// For each objective, how many of those a merge has taken.
    taken: Vec<usize>,
    /// The steps taken so far.
    pub work: usize,
}

impl Deviations {
    /// The `rates` only set the order of the bits.
    pub fn new(problem: &Problem, gamma: Gamma, rates: &[f64]) -> Self {
        let mut half_widths: Vec<Vec<f64>> = Vec::new();
        for objective in &problem.objectives {
            let gains = objective.gains.iter();
            half_widths.push(gains.map(|gain| gain.width().to_f64() / 2.0).collect());
        }
        let estimates = Estimates::new(problem, |term| {
            let columns = half_widths.iter().zip(rates);
            columns.fold(0.0, |largest, (own, rate)| (rate * own[term]).max(largest))
        });
        let mut uncertain = 0;
        for estimate in estimates.iter().filter(|own| !own.is_wildcard) {
            let is_uncertain = |column: &&Vec<f64>| estimate.of(column).any(|half| half > 0.0);
            uncertain += half_widths.iter().filter(is_uncertain).count();
        }
        let gamma = match uncertain {
            0 => 0.0,
            count if gamma.scores() >= count as f64 => f64::INFINITY,
            _ => gamma.scores(),
        };
        let columns = half_widths
            .into_iter()
            .map(|own| Column::new(own, &estimates));
        Self {
            gamma,
            columns: columns.collect(),
            estimates,
        }
    }

    /// Γ. It is 0 where no score is uncertain, and infinite where it reaches all that are.
    pub fn gamma(&self) -> f64 {
        self.gamma
    }

    pub fn are_none(&self) -> bool {
        self.gamma == 0.0
    }

    /// The least that each score of `bit` deviates where that is open, or only one of two
    /// portfolios holds it. Largest first.
    pub fn least_of_bit(&self, bit: usize, rates: &[f64]) -> Vec<f64> {
        let estimate = &self.estimates[bit];
        let least = |column: &Column| match estimate.is_wildcard {
            true => column.scores[bit].half_width,
            false => estimate.of(&column.half_widths).fold(f64::MAX, f64::min),
        };
        let columns = self.columns.iter().zip(rates);
        let mut deviations = Vec::from_iter(columns.map(|(column, rate)| rate * least(column)));
        deviations.sort_by(|a, b| b.total_cmp(a));
        deviations
    }
}

impl Column {
    fn new(half_widths: Vec<f64>, estimates: &[Estimate]) -> Self {
        let mut widest_onward = 0.0_f64;
        let mut scores = Vec::with_capacity(estimates.len());
        for estimate in estimates.iter().rev() {
            let half_width = estimate.of(&half_widths).fold(0.0, f64::max);
            widest_onward = widest_onward.max(half_width);
            scores.push(Score {
                half_width,
                widest_onward,
            });
        }
        scores.reverse();
        Self {
            half_widths,
            scores,
        }
    }

    fn of_gap(&self, gap: &Gap) -> f64 {
        let other = gap.other_way.map_or(0.0, |way| self.half_widths[way]);
        (self.half_widths[gap.way] - other).abs()
    }
}

impl Exposure {
    /// Looks at where `p` and `q` differ. The `open` bits count in full.
    pub fn measure(&mut self, all: &Deviations, p: &Holding, q: &Holding, open: &Portfolio) {
        self.gamma = all.gamma;
        self.differing.clear();
        let held = p.bits.0.iter().zip(&q.bits.0);
        let words = held.zip(&all.estimates.divisible.0).zip(&open.0);
        self.differing
            .extend(words.map(|(((p, q), divisible), open)| (p ^ q) & !divisible | open));
        self.find_gaps(&all.estimates, p, q, open);
        self.widest.resize(all.columns.len(), Vec::new());
        let wanted = all.gamma.ceil() as usize;
        for (column, widest) in all.columns.iter().zip(&mut self.widest) {
            widest.clear();
            let gaps = self.gaps.iter().map(|gap| column.of_gap(gap));
            self.work += self.differing.len() + 2 * self.gaps.len();
            if all.gamma.is_infinite() {
                self.work += add_up(&column.scores, &self.differing, widest);
                widest[0] += gaps.sum::<f64>();
            } else if wanted > 0 {
                self.work += keep_widest(&column.scores, &self.differing, wanted, widest);
                for gap in gaps {
                    if gap > to_beat(widest, wanted) {
                        self.work += insert(gap, wanted, widest);
                    }
                }
            }
        }
    }

    /// The shares of a row are neighbours among the ways.
    fn find_gaps(&mut self, estimates: &Estimates, p: &Holding, q: &Holding, open: &Portfolio) {
        self.gaps.clear();
        for way in p.shares.differences(&q.shares) {
            let bit = estimates.bit(way);
            match self.gaps.last_mut() {
                _ if open.has(bit) => {}
                Some(gap) if estimates.bit(gap.way) == bit => gap.other_way = Some(way),
                _ => self.gaps.push(Gap {
                    way,
                    other_way: None,
                }),
            }
            self.work += 3;
        }
        self.work += p.shares.0.len();
    }

    /// The sum of the Γ largest deviations at these rates.
    pub fn loss(&mut self, rates: &[f64]) -> f64 {
        self.work += rates.len();
        if self.gamma.is_infinite() {
            let totals = self.widest.iter().zip(rates);
            return totals.map(|(total, rate)| rate * total[0]).sum();
        }
        self.taken.clear();
        self.taken.resize(rates.len(), 0);
        let mut loss = 0.0;
        let mut scores_left = self.gamma;
        while scores_left > 0.0 {
            let mut largest = 0.0;
            let mut source = 0;
            for (objective, widest) in self.widest.iter().enumerate() {
                let next = widest.get(self.taken[objective]).unwrap_or(&0.0);
                if rates[objective] * next > largest {
                    largest = rates[objective] * next;
                    source = objective;
                }
            }
            if largest == 0.0 {
                break;
            }
            self.taken[source] += 1;
            self.work += rates.len();
            loss += largest * scores_left.min(1.0);
            scores_left -= 1.0;
        }
        loss
    }
}

/// Returns its steps.
fn add_up(column: &[Score], bits: &[u64], total: &mut Vec<f64>) -> usize {
    let mut sum = 0.0;
    let mut steps = 0;
    for (scores, &word) in column.chunks(64).zip(bits) {
        for bit in ones(word) {
            sum += scores[bit].half_width;
            steps += 1;
        }
    }
    total.push(sum);
    steps
}

/// Returns its steps.
fn keep_widest(column: &[Score], bits: &[u64], wanted: usize, widest: &mut Vec<f64>) -> usize {
    let mut least = 0.0;
    let mut steps = 0;
    for (scores, &word) in column.chunks(64).zip(bits) {
        for score in ones(word).map(|bit| scores[bit]) {
            steps += 1;
            if score.widest_onward <= least {
                return steps;
            }
            if score.half_width > least {
                steps += insert(score.half_width, wanted, widest);
                least = to_beat(widest, wanted);
            }
        }
    }
    steps
}

/// What a half-width must exceed to be among the `wanted` widest.
#[inline]
fn to_beat(widest: &[f64], wanted: usize) -> f64 {
    widest.get(wanted - 1).copied().unwrap_or(0.0)
}

/// Returns its steps.
#[inline]
fn insert(half_width: f64, wanted: usize, widest: &mut Vec<f64>) -> usize {
    widest.truncate(wanted - 1);
    let last = widest.len();
    let mut place = last;
    widest.push(half_width);
    while place > 0 && widest[place - 1] < half_width {
        widest.swap(place - 1, place);
        place -= 1;
    }
    last - place
}
