//! What earlier starts have learnt about each part of the front.

use std::ops::Index;

use rand::RngExt;

use super::greedy::Prospect;
use super::prices::Prices;
use super::structure::Structure;
use super::walker::Walker;
use crate::problem::Portfolio;
use crate::seed::Rng;
use crate::work::Meter;

/// Moves beyond so many lose too much to be part of a good set.
pub const LONGEST_CORE: usize = 400;

/// Bounds the memory. A further guide replaces a random one.
const MOST_GUIDES: usize = 2_000;

const TICKS_PER_SORTED: usize = 30;

/// A start, with the prices at which it was made.
pub struct Guide {
    pub prices: Prices,
    pub portfolio: Portfolio,
    pub point: Vec<i64>,
    /// The projects whose moves lose the least there, least first.
    pub core: Vec<usize>,
}

pub struct Guides<'a> {
    structure: &'a Structure,
    meter: &'a Meter,
    all: Vec<Guide>,
}

impl<'a> Guides<'a> {
    pub fn new(structure: &'a Structure, meter: &'a Meter) -> Self {
        Self {
            structure,
            meter,
            all: Vec::new(),
        }
    }

    /// Where the next guide goes.
    pub fn vacancy(&self, rng: &mut Rng) -> usize {
        if self.all.len() < MOST_GUIDES {
            self.all.len()
        } else {
            self.random(rng)
        }
    }

    /// Makes the walker's portfolio and prices a guide, in the vacancy that it follows.
    pub fn add(&mut self, walker: &Walker, mut prospects: Vec<Prospect>) {
        self.meter.charge(TICKS_PER_SORTED * prospects.len());
        prospects.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        let core = prospects.iter().take(LONGEST_CORE);
        let guide = Guide {
            prices: walker.prices().clone(),
            portfolio: walker.portfolio.clone(),
            point: walker.point().to_vec(),
            core: core.map(|prospect| prospect.project).collect(),
        };
        match self.all.get_mut(walker.guide()) {
            Some(replaced) => *replaced = guide,
            None => self.all.push(guide),
        }
    }

    pub fn random(&self, rng: &mut Rng) -> usize {
        rng.random_range(0..self.all.len() as u32) as usize
    }

    /// The nearest to `point` of a random sample of guides, other than `except` if there is one.
    pub fn near(
        &self,
        point: &[i64],
        sample: usize,
        except: Option<usize>,
        rng: &mut Rng,
    ) -> usize {
        let mut nearest = 0;
        let mut least = f64::INFINITY;
        let takes_all = self.all.len() <= sample && except.is_none();
        for draw in 0..sample.min(self.all.len()) {
            let index = if takes_all { draw } else { self.random(rng) };
            let distance = self.structure.distance(point, &self.all[index].point);
            if distance < least && Some(index) != except {
                nearest = index;
                least = distance;
            }
            self.meter.charge(6 + point.len());
        }
        nearest
    }

    /// The projects whose moves may lose little at the walker's portfolio: `count` from the core of
    /// its guide, and those on which it differs from that guide.
    pub fn candidates(&self, walker: &Walker, count: usize) -> Vec<usize> {
        let guide = &self.all[walker.guide()];
        let agrees =
            |&project: &usize| guide.portfolio.has(project) == walker.portfolio.has(project);
        let core = guide.core.iter().copied().filter(agrees).take(count);
        let candidates: Vec<usize> = core
            .chain(guide.portfolio.differences(&walker.portfolio))
            .collect();
        self.meter
            .charge(guide.portfolio.0.len() + 3 * candidates.len());
        candidates
    }
}

impl Index<usize> for Guides<'_> {
    type Output = Guide;

    fn index(&self, index: usize) -> &Guide {
        &self.all[index]
    }
}
