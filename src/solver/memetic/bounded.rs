//! A front of bounded size that remembers how far each member has been explored.
//!
//! Once it is full, a newcomer must beat the members by a margin, or improve on one outright. The
//! margin grows whenever it fills again, so the members stay spread over the whole front.

use rand::RngExt;

use super::walker::Walker;
use crate::model::Model;
use crate::pareto::{Archive, dominates};
use crate::problem::Portfolio;
use crate::seed::Rng;
use crate::work::Meter;

/// The most members with up to three objectives, and with more, where each look-up is dearer.
const MOST_MEMBERS: usize = 10_000;
const MOST_MEMBERS_IN_MANY_OBJECTIVES: usize = 3_000;

/// Members times projects: large portfolios make each member dear to store, rank and write.
const MOST_BITS: usize = 10_000_000;
const LEAST_CAPACITY: usize = 200;

/// The first margin, as a share of an objective's range over the capacity, and its growth.
const FIRST_COARSENESS: f64 = 0.1;
const COARSENING: f64 = 1.25;

/// Beaten members keep their slots, until there are so many slots for each place.
const SLOTS_PER_PLACE: usize = 8;

/// Sums of costs in floating point differ by this share without being different.
const COST_NOISE: f64 = 1e-12;

const TICKS_PER_LOOK_UP: usize = 20;
const TICKS_PER_INSERT: usize = 400;

#[derive(Clone)]
pub struct Member {
    pub portfolio: Portfolio,
    cost: f64,
    /// The width to which its neighbours have been tried.
    explored: usize,
    /// The guide that was followed when it was found.
    pub guide: usize,
}

pub struct BoundedFront<'a> {
    model: &'a Model,
    meter: &'a Meter,
    archive: Archive<Member>,
    pub capacity: usize,
    /// The margin as a share of each objective's range, and in its own steps.
    coarseness: f64,
    margins: Vec<i64>,
    /// The best value of each objective.
    ideal: Vec<i64>,
    /// A newcomer less its margins.
    lowered: Vec<i64>,
    /// The slot that covered the last newcomer, and so is likely to cover the next.
    last_cover: usize,
    /// The slots before this one have been explored in this round.
    cursor: usize,
    /// The ticks that had passed when the newest member came.
    pub last_find: u64,
}

enum Verdict {
    Reject,
    Insert,
    /// The member in this slot has the same objectives, and costs more.
    Replace(usize),
}

impl<'a> BoundedFront<'a> {
    pub fn new(model: &'a Model, meter: &'a Meter) -> Self {
        let objectives = model.objectives;
        let most_members = match objectives {
            ..=3 => MOST_MEMBERS,
            _ => MOST_MEMBERS_IN_MANY_OBJECTIVES,
        };
        Self {
            model,
            meter,
            archive: Archive::new(objectives),
            capacity: (MOST_BITS / model.variables).clamp(LEAST_CAPACITY, most_members),
            coarseness: 0.0,
            margins: vec![0; objectives],
            ideal: vec![i64::MIN; objectives],
            lowered: vec![0; objectives],
            last_cover: 0,
            cursor: 0,
            last_find: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.archive.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn has_overflowed(&self) -> bool {
        self.coarseness > 0.0
    }

    pub fn points(&self) -> impl Iterator<Item = &[i64]> {
        self.archive.iter().map(|(point, _)| point)
    }

    /// Whether a feasible portfolio would be kept. `parent` is a feasible point that it came from.
    #[inline]
    pub fn wants(&mut self, point: &[i64], cost: f64, parent: Option<&[i64]>) -> bool {
        !matches!(self.judge(point, cost, parent), Verdict::Reject)
    }

    /// Offers the walker's portfolio, which must be feasible.
    pub fn offer(&mut self, walker: &Walker, parent: Option<&[i64]>) {
        let point = walker.point();
        let cost = walker.cost();
        let member = || Member {
            portfolio: walker.portfolio.clone(),
            cost,
            explored: 0,
            guide: walker.guide(),
        };
        match self.judge(point, cost, parent) {
            Verdict::Reject => return,
            Verdict::Insert => self.insert(point, member()),
            Verdict::Replace(slot) => {
                if let Some(dearer) = self.archive.item_mut(slot) {
                    *dearer = member();
                    self.cursor = self.cursor.min(slot);
                }
            }
        }
        self.meter
            .charge(TICKS_PER_INSERT + walker.portfolio.0.len());
    }

    fn judge(&mut self, point: &[i64], cost: f64, parent: Option<&[i64]>) -> Verdict {
        let is_record = point
            .iter()
            .zip(&self.ideal)
            .any(|(value, best)| value > best);
        let needs_margin = !is_record && !parent.is_some_and(|parent| dominates(point, parent));
        for (objective, lowered) in self.lowered.iter_mut().enumerate() {
            *lowered = point[objective] - i64::from(needs_margin) * self.margins[objective];
        }
        self.meter.charge(TICKS_PER_LOOK_UP + 2 * point.len());
        if !self.archive.slot_covers(self.last_cover, &self.lowered) {
            match self.covering(&self.lowered) {
                Some(slot) => self.last_cover = slot,
                None => return Verdict::Insert,
            }
        }
        let slot = self.last_cover;
        let cover = self.archive.point(slot);
        if dominates(point, cover) && self.covering(point).is_none() {
            return Verdict::Insert;
        }
        if cover == point
            && let Some(member) = self.archive.item_mut(slot)
            && cost < member.cost - COST_NOISE * member.cost.abs()
        {
            return Verdict::Replace(slot);
        }
        Verdict::Reject
    }

    fn covering(&self, point: &[i64]) -> Option<usize> {
        let ticks_each = 3 + point.len() / 2;
        self.archive.covering_counted(point, &|comparisons| {
            self.meter.charge(ticks_each * comparisons)
        })
    }

    fn insert(&mut self, point: &[i64], member: Member) {
        for (best, &value) in self.ideal.iter_mut().zip(point) {
            *best = value.max(*best);
        }
        self.add_to_archive(point, member);
        self.last_find = self.meter.ticks();
        while self.archive.len() > self.capacity {
            self.coarsen();
        }
        if self.archive.slots() > SLOTS_PER_PLACE * self.capacity {
            self.rebuild(&vec![0; point.len()]);
        }
    }

    fn add_to_archive(&mut self, point: &[i64], member: Member) {
        self.meter.charge(TICKS_PER_INSERT * point.len() / 2);
        self.archive.insert(point, member);
    }

    fn coarsen(&mut self) {
        let first = FIRST_COARSENESS / self.capacity as f64;
        self.coarseness = (COARSENING * self.coarseness).max(first);
        for objective in 0..self.model.objectives {
            let worst = self.points().map(|point| point[objective]).min();
            let range = self.ideal[objective] - worst.unwrap_or(0);
            self.margins[objective] = (range as f64 * self.coarseness) as i64;
        }
        self.rebuild(&self.margins.clone());
    }

    /// Keeps a best member of each objective, and each that no older one covers within `margins`.
    fn rebuild(&mut self, margins: &[i64]) {
        let old = std::mem::replace(&mut self.archive, Archive::new(margins.len()));
        let mut has_best = vec![false; margins.len()];
        for (point, member) in old.iter() {
            let mut is_first_best = false;
            for (objective, has_best) in has_best.iter_mut().enumerate() {
                self.lowered[objective] = point[objective] - margins[objective];
                if !*has_best && point[objective] == self.ideal[objective] {
                    *has_best = true;
                    is_first_best = true;
                }
            }
            if is_first_best || self.covering(&self.lowered).is_none() {
                self.add_to_archive(point, member.clone());
            }
        }
        self.rewind();
    }

    pub fn rewind(&mut self) {
        self.cursor = 0;
    }

    /// The oldest member not yet explored to `width`. It counts as explored from now on.
    pub fn next_unexplored(&mut self, width: usize) -> Option<&Member> {
        while self.cursor < self.archive.slots() {
            let slot = self.cursor;
            self.cursor += 1;
            self.meter.charge(2);
            if let Some(member) = self.archive.item_mut(slot)
                && member.explored < width
            {
                member.explored = width;
                return self.archive.item(slot);
            }
        }
        None
    }

    pub fn random_member(&self, rng: &mut Rng) -> Option<&Member> {
        while !self.is_empty() {
            let slot = rng.random_range(0..self.archive.slots() as u32) as usize;
            self.meter.charge(5);
            if let Some(member) = self.archive.item(slot) {
                return Some(member);
            }
        }
        None
    }

    pub fn into_portfolios(self) -> Vec<Portfolio> {
        let members = self.archive.into_items();
        members.map(|member| member.portfolio).collect()
    }
}
