//! The canonical portfolios found so far that no other of them dominates.
//!
//! Members are grouped by which of the few estimates that deviate most they hold. Portfolios that
//! differ there must lie far apart for one to dominate, so the [`Sieve`] rules out whole groups.

use std::collections::{BinaryHeap, HashSet};

use super::deviations::Exposure;
use super::scores::{Point, Scores};
use super::sieve::{Probes, Sieve};
use super::twins::Twins;
use crate::problem::Portfolio;

/// So many bits decide a member's group. Ten make groups of tens in the largest sets.
const GROUP_BITS: usize = 10;
/// The steps that a full test takes beyond those that it counts itself.
const STEPS_PER_TEST: usize = 20;

pub struct Archive<'a> {
    pub twins: &'a Twins,
    judge: Judge<'a>,
    groups: Vec<Group>,
    /// The bits that decide a member's group.
    group_bits: u64,
    /// By slot. A member that was dominated leaves its slot empty.
    slots: Vec<Option<Member>>,
    present: HashSet<Portfolio>,
    /// The slots not yet handed out by [`Self::next_unexplored`], after the order of their means.
    unexplored: BinaryHeap<(i64, usize)>,
    /// The member that last dominated something. It is likely to dominate what comes next.
    last_winner: Option<Key>,
    no_bits: Portfolio,
}

pub struct Member {
    pub portfolio: Portfolio,
    pub point: Point,
}

struct Group {
    /// Which of the group bits its members hold.
    held: u64,
    /// Bounds on its members' values.
    highest: Probes,
    lowest: Probes,
    /// Highest mean first.
    keys: Vec<Key>,
}

/// What the sieve needs of a member.
#[derive(Clone, Copy)]
struct Key {
    mean: f64,
    values: Probes,
    held: u64,
    slot: usize,
}

/// Runs the two tests, and counts their steps.
struct Judge<'a> {
    scores: &'a Scores<'a>,
    sieve: Sieve,
    exposure: Exposure,
    work: usize,
}

impl<'a> Archive<'a> {
    pub fn new(scores: &'a Scores<'a>, twins: &'a Twins) -> Self {
        let estimates = scores.estimates();
        let can_be_held = (0..estimates.len().min(64)).filter(|&bit| !estimates[bit].is_wildcard);
        Self {
            twins,
            judge: Judge {
                scores,
                sieve: Sieve::new(scores),
                exposure: Exposure::default(),
                work: 0,
            },
            groups: Vec::new(),
            group_bits: can_be_held.take(GROUP_BITS).map(|bit| 1 << bit).sum(),
            slots: Vec::new(),
            present: HashSet::new(),
            unexplored: BinaryHeap::new(),
            last_winner: None,
            no_bits: estimates.no_bits(),
        }
    }

    pub fn len(&self) -> usize {
        self.present.len()
    }

    /// Highest mean first.
    pub fn members(&self) -> Vec<&Member> {
        let mut members: Vec<&Member> = self.slots.iter().flatten().collect();
        members.sort_by_cached_key(|member| -in_order(member.point.mean()));
        members
    }

    /// The best member that this has not returned before.
    pub fn next_unexplored(&mut self) -> Option<&Member> {
        loop {
            let (_, slot) = self.unexplored.pop()?;
            if self.slots[slot].is_some() {
                return self.slots[slot].as_ref();
            }
        }
    }

    /// The steps taken since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.judge.work) + 2 * std::mem::take(&mut self.judge.exposure.work)
    }

    /// Whether a member dominates every portfolio that is worth at most `point`'s values and
    /// differs from it only in `open` bits.
    pub fn dominates(&mut self, point: &Point, open: &Portfolio) -> bool {
        let key = self.key(point);
        let judge = &mut self.judge;
        let least_mean = key.mean + judge.scores.tolerance;
        let is_better = |rival: &&Key| rival.mean > least_mean;
        let wins = |judge: &mut Judge, rival: &Key| {
            let differing = (rival.held ^ key.held) | open.0[0];
            if !judge.may_cover(&rival.values, &key.values, differing) {
                return false;
            }
            let member = self.slots[rival.slot].as_ref();
            member.is_some_and(|member| judge.covers(&member.point, point, open))
        };
        if self
            .last_winner
            .iter()
            .filter(is_better)
            .any(|last| wins(judge, last))
        {
            return true;
        }
        for group in &self.groups {
            let differing = (group.held ^ key.held) & self.group_bits | open.0[0];
            if !judge.may_cover(&group.highest, &key.values, differing) {
                continue;
            }
            let mut rivals = group.keys.iter().take_while(is_better);
            if let Some(&winner) = rivals.find(|rival| wins(judge, rival)) {
                self.last_winner = Some(winner);
                return true;
            }
        }
        false
    }

    /// Admits the canonical form of a feasible portfolio, unless a member dominates it.
    pub fn offer(&mut self, portfolio: &Portfolio) {
        let portfolio = self.twins.canonical(portfolio);
        self.judge.work += 100 + 3 * self.twins.projects();
        if self.contains(&portfolio) {
            return;
        }
        let point = self.point(&portfolio);
        if !self.dominates(&point, &self.no_bits.clone()) {
            self.admit(&portfolio, point);
        }
    }

    pub fn contains(&self, portfolio: &Portfolio) -> bool {
        self.present.contains(portfolio)
    }

    /// [`Scores::point`], with its work counted.
    pub fn point(&mut self, portfolio: &Portfolio) -> Point {
        let problem = self.judge.scores.problem;
        let sums = portfolio.cardinality() + self.judge.scores.vertices.len();
        let members = problem.combinations.iter().map(|own| own.members.len());
        self.judge.work +=
            300 + 2 * sums * (problem.objectives.len() + 4) + 2 * members.sum::<usize>();
        self.judge.scores.point(portfolio)
    }

    /// Admits a new canonical portfolio that no member dominates, and drops those that it does.
    pub fn admit(&mut self, portfolio: &Portfolio, point: Point) {
        let key = self.key(&point);
        self.drop_dominated(&key, &point);
        let held = key.held & self.group_bits;
        match self.groups.iter_mut().find(|own| own.held == held) {
            Some(group) => group.insert(key),
            None => self.groups.push(Group::of(held, key)),
        }
        self.judge.work += 300 + self.groups.len();
        self.present.insert(portfolio.clone());
        self.unexplored.push((in_order(key.mean), key.slot));
        self.slots.push(Some(Member {
            portfolio: portfolio.clone(),
            point,
        }));
    }

    fn drop_dominated(&mut self, key: &Key, point: &Point) {
        let judge = &mut self.judge;
        let tolerance = judge.scores.tolerance;
        for group in &mut self.groups {
            let differing = (group.held ^ key.held) & self.group_bits;
            if !judge.may_cover(&key.values, &group.lowest, differing) {
                continue;
            }
            let is_safe = |other: &Key| key.mean <= other.mean + tolerance;
            let first_at_risk = group.keys.partition_point(is_safe);
            let is_dropped = |other: &mut Key| {
                if !judge.may_cover(&key.values, &other.values, key.held ^ other.held) {
                    return false;
                }
                let loser = self.slots[other.slot]
                    .take_if(|member| judge.covers(point, &member.point, &self.no_bits));
                loser.is_some_and(|loser| self.present.remove(&loser.portfolio))
            };
            group
                .keys
                .extract_if(first_at_risk.., is_dropped)
                .for_each(drop);
        }
    }

    /// With the slot that the point would get.
    fn key(&self, point: &Point) -> Key {
        Key {
            mean: point.mean(),
            values: self.judge.sieve.probe(point),
            held: point.held.bits.0[0],
            slot: self.slots.len(),
        }
    }
}

/// A mean, which lies between −1 and 1, as a whole number that sorts like it.
fn in_order(mean: f64) -> i64 {
    (mean * (1_u64 << 62) as f64) as i64
}

impl Group {
    fn of(held: u64, key: Key) -> Self {
        Self {
            held,
            highest: key.values,
            lowest: key.values,
            keys: vec![key],
        }
    }

    fn insert(&mut self, key: Key) {
        self.highest = std::array::from_fn(|probe| self.highest[probe].max(key.values[probe]));
        self.lowest = std::array::from_fn(|probe| self.lowest[probe].min(key.values[probe]));
        let place = self.keys.partition_point(|other| other.mean >= key.mean);
        self.keys.insert(place, key);
    }
}

impl Judge<'_> {
    #[inline(always)]
    fn may_cover(&mut self, p: &Probes, q: &Probes, differing: u64) -> bool {
        self.work += self.sieve.steps();
        self.sieve.may_cover(p, q, differing)
    }

    fn covers(&mut self, p: &Point, q: &Point, open: &Portfolio) -> bool {
        self.work += STEPS_PER_TEST + 2 * p.values.len();
        self.scores.covers(p, q, open, &mut self.exposure)
    }
}
