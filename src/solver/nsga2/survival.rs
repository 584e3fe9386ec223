//! Choosing the next parents from parents and children: lines 1 to 10 of Algorithm 1.

use std::ops::Range;

use super::crowding::{Place, add_distances};
use crate::model::Model;
use crate::solver::evolution::{Individuals, Order, Population, Ranking, Settings, Standing};

pub struct Survival<'a> {
    model: &'a Model,
    ranking: Ranking<'a>,
    order: Order,
    places: Vec<Place>,
    /// The crowding distance of each slot.
    distances: Vec<f64>,
}

impl<'a> Survival<'a> {
    pub fn new(model: &'a Model, settings: &Settings) -> Self {
        Self {
            model,
            ranking: Ranking::new(model, settings.worst_case),
            order: Order::default(),
            places: Vec::new(),
            distances: vec![0.0; 2 * settings.population],
        }
    }

    pub fn select(&mut self, population: &mut Population) {
        // Lines 1 and 2.
        self.ranking.sort(population);
        // Lines 3 to 8 take whole fronts.
        for front in 0..self.ranking.fronts.len() {
            self.assign_standings(population, self.ranking.fronts[front].clone(), front);
        }
        // Lines 9 and 10 take the best of the one that overflows.
        if let Some(last) = self.ranking.overflowing_front(population.size()) {
            self.ranking.order_by_standing(population, last);
        }
        self.ranking.keep_first(population);
    }

    /// Algorithm 3 on one front, called by line 5 of Algorithm 1.
    fn assign_standings(
        &mut self,
        population: &mut Population,
        members: Range<usize>,
        front: usize,
    ) {
        for &slot in &self.ranking.slots[members.clone()] {
            self.distances[slot as usize] = 0.0;
        }
        for objective in 0..self.model.objectives {
            self.sort_places(&population.individuals, members.clone(), objective);
            add_distances(&self.places, &mut self.distances);
        }
        for &slot in &self.ranking.slots[members] {
            let distance = self.distances[slot as usize];
            population.standings[slot as usize] = Standing::feasible(front, distance);
        }
    }

    /// Line 4 of Algorithm 3: fills `places` with a front, by rising objective.
    #[inline]
    fn sort_places(&mut self, individuals: &Individuals, members: Range<usize>, objective: usize) {
        let members = &self.ranking.slots[members];
        let width_lane = self.model.width_lane(objective);
        let place = move |&slot: &u32| Place {
            twice_midpoint: individuals.sum(slot, objective),
            slot,
            width: individuals.sum(slot, width_lane),
        };
        self.places.clear();
        if !self.ranking.is_swept() {
            let keyed = move |&slot: &u32| ([individuals.sum(slot, objective), 0], slot);
            let sorted = self.order.sort(members.iter().map(keyed));
            self.places.extend(sorted.iter().map(place));
        } else if objective == 0 {
            self.places.extend(members.iter().rev().map(place));
        } else {
            self.places.extend(members.iter().map(place));
        }
    }
}
