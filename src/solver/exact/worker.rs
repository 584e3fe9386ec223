//! What a worker sees, finds and spends in one step of a search.

use crate::model::Model;
use crate::pareto::Archive;
use crate::problem::Portfolio;
use crate::solver::front::Front;
use crate::work::Meter;

/// A tick is a multiply and add on a sparse entry, or the like.
pub const TICKS_PER_UNIT: u64 = 8;

pub type Finds = Archive<Portfolio>;

pub trait Absorb {
    /// Offers each of the finds, in order.
    fn absorb(&mut self, finds: &Finds);
}

impl Absorb for Front<'_> {
    fn absorb(&mut self, finds: &Finds) {
        for (point, portfolio) in finds.iter() {
            self.offer(point, portfolio);
        }
    }
}

pub struct Worker<'a> {
    pub model: &'a Model,
    /// The front at the start of the round.
    pub known: &'a Front<'a>,
    pub finds: Front<'a>,
    pub meter: Meter,
    /// Whether the model refused a choice that met all rows. See `Program::is_trusted`.
    pub was_refused: bool,
    /// Whether this is the first step of its round.
    pub is_first: bool,
}

impl<'a> Worker<'a> {
    pub fn new(model: &'a Model, known: &'a Front<'a>, meter: Meter) -> Self {
        Self {
            model,
            known,
            finds: known.emptied(),
            meter,
            was_refused: false,
            is_first: false,
        }
    }

    /// In ticks.
    pub fn cost_of_an_offer(model: &Model) -> usize {
        300 + 3 * model.terms() + 2 * model.lanes
    }

    /// Evaluates a portfolio that meets the program's rows, and keeps it if it is new.
    pub fn offer(&mut self, portfolio: &Portfolio) {
        let sums = self.model.sums(&portfolio.0);
        self.meter.charge(Self::cost_of_an_offer(self.model));
        let point = &sums[..self.model.objectives];
        let known = &self.known.archive;
        let is_beaten = |slot: usize| known.point(slot) != point;
        if known.covering(point).is_some_and(is_beaten) {
            return;
        }
        if self.model.violation(&portfolio.0, &sums) == 0.0 {
            self.finds.offer(point, portfolio);
        } else {
            self.was_refused = true;
        }
    }

    /// Whether a find will change the front, and so raise some nadirs.
    pub fn has_news(&self) -> bool {
        let mut points = self.finds.archive.iter().map(|(point, _)| point);
        points.any(|point| self.known.archive.covering(point).is_none())
    }
}
