//! Parents and children in order of their fronts: lines 1 and 2 of Algorithm 1.

use std::ops::Range;

use super::order::Order;
use super::population::{Individuals, Population};
use super::sort::Sorter;
use super::standing::Standing;
use crate::model::Model;
use crate::pareto::Dominance;

/// How line 2 sorts the feasible individuals into fronts.
#[derive(Clone, Copy, PartialEq)]
enum Sorting {
    /// Algorithm 2 for one or two objectives.
    Sweep,
    /// Algorithm 2 for more.
    Peel,
    /// Algorithm 4.
    WorstCase(Dominance),
}

pub struct Ranking<'a> {
    /// Parents and children: front by front, and then the infeasible ones.
    pub slots: Vec<u32>,
    /// Where the fronts lie in `slots`, up to the one that fills the next population.
    pub fronts: Vec<Range<usize>>,
    model: &'a Model,
    sorting: Sorting,
    sorter: Sorter,
    order: Order,
    feasible: Vec<u32>,
    /// How many of the parents, from the first on, were in the first front when they were kept.
    peers: usize,
}

impl<'a> Ranking<'a> {
    pub fn new(model: &'a Model, worst_case: Option<Dominance>) -> Self {
        let sorting = match worst_case {
            Some(reading) => Sorting::WorstCase(reading),
            None if model.objectives <= 2 => Sorting::Sweep,
            None => Sorting::Peel,
        };
        Self {
            slots: Vec::new(),
            fronts: Vec::new(),
            model,
            sorting,
            sorter: Sorter::default(),
            order: Order::default(),
            feasible: Vec::new(),
            peers: 0,
        }
    }

    /// Fills `slots` and `fronts`, and gives every individual the standing of its violation.
    pub fn sort(&mut self, population: &mut Population) {
        let size = population.size();
        self.set_infeasible_aside(population);
        self.sort_feasible(&population.individuals, size);
        for (slot, &point) in self.slots.iter_mut().zip(&self.sorter.points) {
            *slot = self.feasible[point as usize];
        }
        self.fronts.clear();
        let mut start = 0;
        for &end in &self.sorter.ends {
            if start >= size {
                break;
            }
            self.fronts.push(start..end);
            start = end;
        }
        // The least infeasible fill the places that are left.
        if start < size {
            self.order_by_standing(population, start..self.slots.len());
        }
    }

    /// Whether each front falls in its first objective, and therefore rises in its second.
    pub fn is_swept(&self) -> bool {
        self.sorting == Sorting::Sweep
    }

    /// The front that has more members than there are places left, if one has.
    pub fn overflowing_front(&self, size: usize) -> Option<Range<usize>> {
        self.fronts.last().filter(|last| last.end > size).cloned()
    }

    /// Puts the best of `members` first, if they reach past the last place. A full sort leaves an
    /// order that depends on the slots alone, not on how the standard library happens to select.
    pub fn order_by_standing(&mut self, population: &Population, members: Range<usize>) {
        if members.end > population.size() {
            let slots = &mut self.slots[members];
            let keyed = |&slot: &u32| ([population.standings[slot as usize].key(), 0], slot);
            let sorted = self.order.sort(slots.iter().map(keyed));
            slots.copy_from_slice(sorted);
        }
    }

    /// Makes the first of `slots` the parents.
    pub fn keep_first(&mut self, population: &mut Population) {
        let (kept, lost) = self.slots.split_at(population.size());
        population.parents.copy_from_slice(kept);
        population.children[..lost.len()].copy_from_slice(lost);
        population.born = 0;
        self.peers = self
            .fronts
            .first()
            .map_or(0, |first| first.end.min(kept.len()));
    }

    /// Fills `feasible`, and puts the others at the end of `slots`.
    fn set_infeasible_aside(&mut self, population: &mut Population) {
        let children = &population.children[..population.born];
        let total = population.parents.len() + children.len();
        self.feasible.resize(total, 0);
        self.slots.resize(total, 0);
        let mut feasible = 0;
        let mut infeasible = 0;
        // Each slot is written to both lists and kept in one: a branch here could not be predicted.
        for &slot in population.parents.iter().chain(children) {
            let violation = population.individuals.violation(slot);
            population.standings[slot as usize] = Standing::by_violation(violation);
            self.feasible[feasible] = slot;
            self.slots[total - 1 - infeasible] = slot;
            feasible += usize::from(violation == 0.0);
            infeasible += usize::from(violation != 0.0);
        }
        self.feasible.truncate(feasible);
    }

    /// Has the sorter find the fronts of at least `enough` of the feasible individuals.
    fn sort_feasible(&mut self, individuals: &Individuals, enough: usize) {
        let model = self.model;
        let objectives = model.objectives;
        let count = self.feasible.len();
        let sums = |point: usize| individuals.sums(self.feasible[point]);
        match self.sorting {
            Sorting::Sweep => {
                let first_and_last = |point| [sums(point)[0], sums(point)[objectives - 1]];
                self.sorter.grey_sweep((0..count).map(first_and_last));
            }
            Sorting::Peel => {
                self.sorter
                    .grey_peel(objectives, count, self.peers, enough, sums);
            }
            Sorting::WorstCase(reading) => {
                let bounds = |point: usize, objective: usize| {
                    let twice_midpoint = sums(point)[objective];
                    let width = sums(point)[model.width_lane(objective)];
                    [twice_midpoint - width, twice_midpoint + width]
                };
                self.sorter.worst_case(objectives, count, reading, bounds);
            }
        }
    }
}
