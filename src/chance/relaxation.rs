//! A formulation with linear rows in place of those that need a chance, and how to tighten them.

use std::collections::HashMap;

use super::guard::{Guard, Span};
use crate::formulate::{Formulation, Row};
use crate::problem::{Caution, Constraint, Portfolio};
use crate::work::Stop;

/// Work, as the searches count it, to prepare one term.
const WORK_PER_TERM: usize = 100;

pub struct Relaxation<'a> {
    question: &'a Formulation<'a>,
    /// Each with the position of its row.
    guards: Vec<(usize, Guard<'a>)>,
    cuts: Vec<Row>,
    /// By guard and its active terms.
    chances: HashMap<(usize, Vec<usize>), f64>,
    pub stop: Stop,
}

/// For each guard, the span of variance that a part of the search is about.
pub type Region = Vec<Span>;

/// A portfolio's failing of one guard.
pub struct Miss {
    guard: usize,
    active: Vec<usize>,
}

impl<'a> Relaxation<'a> {
    pub fn new(question: &'a Formulation<'a>, mut stop: Stop) -> Self {
        let mut guards = Vec::new();
        for (position, row) in question.rows.iter().enumerate() {
            let resource = question.rule_of(row.origin).and_then(Constraint::resource);
            if let (Some(resource), Caution::Chance(wanted)) = (resource, row.caution) {
                let guard = Guard::new(question.problem, resource, row.bound, wanted);
                stop.spend((WORK_PER_TERM * guard.size()) as u64);
                guards.push((position, guard));
            }
        }
        Self {
            question,
            guards,
            cuts: Vec::new(),
            chances: HashMap::new(),
            stop,
        }
    }

    pub fn everywhere(&self) -> Region {
        self.guards.iter().map(|(_, guard)| guard.span()).collect()
    }

    /// It allows every portfolio of the region that has the chance.
    pub fn within(&mut self, region: &Region) -> Formulation<'a> {
        let rows =
            (self.guards.iter().zip(region)).map(|((_, own), &span)| own.row(&own.below(span)));
        let mut linear = self.with_rows(rows.collect());
        linear.rows.extend(self.cuts.iter().cloned());
        linear
    }

    /// It allows about those portfolios near this one that have the chance, with `margins` to spare.
    pub fn around(&mut self, portfolio: &Portfolio, margins: f64) -> Formulation<'a> {
        let mut rows = Vec::new();
        for index in 0..self.guards.len() {
            let active = self.guards[index].1.active(portfolio);
            let chance = self.chance(index, &active);
            let guard = &self.guards[index].1;
            let sum = guard.sum(&active);
            let mut line = guard.along(sum);
            // Where the chance is all but 0 or 1, the floor tells more than it does.
            let near_the_floor = |excess: f64| {
                excess.clamp(guard.floor(sum), guard.floor(sum) + 2.0 * sum.departure)
            };
            let excess = match guard.excess(&active, chance) {
                excess if guard.is_met_by(chance) => near_the_floor(excess).min(0.0),
                excess if chance > 0.01 => excess.max(guard.floor(sum)),
                excess => near_the_floor(excess).max(0.0),
            };
            if line.at(&active).is_finite() {
                line.constant +=
                    excess - line.at(&active) + margins * (sum.departure + guard.rounding());
            }
            rows.push(guard.row(&line));
        }
        self.with_rows(rows)
    }

    fn with_rows(&mut self, rows: Vec<Row>) -> Formulation<'a> {
        let mut linear = self.question.clone();
        for ((position, _), row) in self.guards.iter().zip(rows) {
            linear.rows[*position] = row;
        }
        self.stop.spend(linear.set_up_work());
        linear
    }

    /// The first guard that a portfolio fails. Their floors are asked first, as that is quick.
    pub fn miss(&mut self, portfolio: &Portfolio) -> Option<Miss> {
        let miss = |(guard, (_, own)): (usize, &(usize, Guard))| Miss {
            guard,
            active: own.active(portfolio),
        };
        let mut all = Vec::from_iter(self.guards.iter().enumerate().map(miss));
        let is_clear = |Miss { guard, active }: &Miss| {
            let guard = &self.guards[*guard].1;
            guard.is_clearly_missed(guard.sum(active))
        };
        if let Some(position) = all.iter().position(is_clear) {
            return Some(all.swap_remove(position));
        }
        all.into_iter().find(|Miss { guard, active }| {
            let chance = self.chance(*guard, active);
            !self.guards[*guard].1.is_met_by(chance)
        })
    }

    fn chance(&mut self, guard: usize, active: &[usize]) -> f64 {
        let entry = self.chances.entry((guard, active.to_vec()));
        *entry.or_insert_with(|| {
            let guard = &self.guards[guard].1;
            self.stop.spend(guard.work_of_test(active));
            guard.chance(active)
        })
    }

    /// The two halves of a region, if its linear row is what let the miss through.
    pub fn split(
        &self,
        region: &Region,
        Miss {
            guard: index,
            active,
        }: &Miss,
    ) -> Option<[Region; 2]> {
        /// The floor itself lies up to an allowance too low, so a closer row gains little.
        const TOLERATED: f64 = 0.3;
        /// A split this near to an end of the span would hardly narrow it.
        const EDGE: f64 = 1e-9;
        let guard = &self.guards[*index].1;
        let [least, most] = region[*index];
        let sum = guard.sum(active);
        let line_of = |span: Span| guard.below(span).at(active);
        let gain = line_of([sum.variance; 2]) - line_of([least, most]);
        let is_worth_it = gain > TOLERATED * sum.departure + guard.rounding() && guard.has_chords();
        // No half is any closer to a miss that lies outside both.
        let is_within = (least - EDGE * most..=most + EDGE * most).contains(&sum.variance);
        if !is_worth_it || !is_within || most - least <= EDGE * most {
            return None;
        }
        let is_inside = (least + EDGE * most..most - EDGE * most).contains(&sum.variance);
        let middle = f64::midpoint(least.sqrt(), most.sqrt()).powi(2);
        let at = if is_inside { sum.variance } else { middle };
        Some([[least, at], [at, most]].map(|span| {
            let mut half = region.clone();
            half[*index] = span;
            half
        }))
    }

    pub fn cut(&mut self, Miss { guard, active }: &Miss) {
        self.cuts.push(self.guards[*guard].1.cut(active));
    }

    /// How often cutting is worth another search. A long table has too many near misses to cut.
    pub fn most_rounds_of_cuts(&self) -> usize {
        const ROUNDS_FOR_ONE_PROJECT: f64 = 40_000.0;
        let projects = self.question.problem.project_count() as f64;
        (ROUNDS_FOR_ONE_PROJECT / projects / projects.sqrt()) as usize
    }
}
