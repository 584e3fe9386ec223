//! Pareto local search: offers the archive the neighbours of its members.
//!
//! A neighbour funds one project more or one less, or swaps one for another. The fuller the archive
//! is, the more branches it cuts; and where the proof does not end, this is most of the sample.

use super::archive::Archive;
use super::knapsack::{Knapsack, first_sweeps, fixings_of, sweep_steps};
use super::links::PricedRows;
use super::scores::{Point, Scores};
use super::{MOST_MEMBERS, applies};
use crate::model::Model;
use crate::problem::Portfolio;
use crate::work::Meter;

/// In a large problem only this many projects are moved: the closest calls.
const MOST_MOVED: usize = 96;
/// The steps spent on pricing the rows, to tell which those are.
const PRICING_STEPS: usize = 20_000_000;

struct Neighbour<'a> {
    model: &'a Model,
    scores: &'a Scores<'a>,
    portfolio: Portfolio,
    sums: Vec<i64>,
    gains: Vec<f64>,
    point: Point,
    no_terms: Portfolio,
}

/// Ends when every member's neighbours were offered, or at a limit.
pub fn explore(model: &Model, scores: &Scores, archive: &mut Archive, meter: &mut Meter) {
    let mut free = model.free.clone();
    archive
        .twins
        .idle()
        .iter()
        .for_each(|&idle| free.flip(idle));
    let mut movable = vec![None; scores.vertices.len()];
    let mut vertices = (0..scores.vertices.len()).cycle();
    while archive.len() < MOST_MEMBERS / 2 && meter.allows(20 * model.variables) {
        let Some(member) = archive.next_unexplored() else {
            return;
        };
        let mut neighbour = Neighbour {
            model,
            scores,
            portfolio: member.portfolio.clone(),
            sums: model.sums(&member.portfolio.0),
            gains: vec![0.0; model.objectives],
            point: member.point.clone(),
            no_terms: Portfolio::empty(model.terms()),
        };
        // Turn by turn, each vertex says which calls are close.
        let vertex = vertices.next().unwrap_or(0);
        let movable = movable[vertex]
            .get_or_insert_with(|| closest_calls(model, scores, vertex, &free, meter));
        neighbour.offer_all(movable, archive, meter);
    }
}

/// The `free` projects whose value at a vertex is nearest their load.
fn closest_calls(
    model: &Model,
    scores: &Scores,
    vertex: usize,
    free: &Portfolio,
    meter: &mut Meter,
) -> Vec<usize> {
    let mut projects: Vec<usize> = free.funded().collect();
    if projects.len() > MOST_MOVED {
        let rows = &PricedRows::new(model);
        let mut knapsack = Knapsack::new(rows, scores.term_values(&scores.vertices[vertex].rates));
        let sweeps = first_sweeps(rows, PRICING_STEPS);
        knapsack.reprice(rows, &fixings_of(model), sweeps);
        meter.charge(3 * sweeps * sweep_steps(rows) + 100 * model.terms());
        let doubt = |project: usize| knapsack.items[project].surplus().abs();
        projects.sort_by(|&a, &b| doubt(a).total_cmp(&doubt(b)));
        projects.truncate(MOST_MOVED);
    }
    projects
}

impl Neighbour<'_> {
    fn offer_all(&mut self, movable: &[usize], archive: &mut Archive, meter: &mut Meter) {
        let (funded, unfunded): (Vec<usize>, Vec<usize>) = movable
            .iter()
            .partition(|&&project| self.portfolio.has(project));
        self.offer_each_flip(&unfunded, archive, meter);
        self.offer_each_flip(&funded, archive, meter);
        for &dropped in &funded {
            self.flip(dropped);
            self.offer_each_flip(&unfunded, archive, meter);
            self.flip(dropped);
        }
    }

    fn offer_each_flip(&mut self, projects: &[usize], archive: &mut Archive, meter: &mut Meter) {
        for &project in projects {
            let steps = 40 + self.model.lanes + self.scores.vertices.len() * self.model.objectives;
            if !meter.allows(steps + archive.take_work()) {
                return;
            }
            self.flip(project);
            self.offer(archive);
            self.flip(project);
        }
    }

    fn flip(&mut self, project: usize) {
        let model = self.model;
        let deviations = &self.scores.deviations;
        model.flip(&mut self.portfolio, &mut self.sums, project);
        self.point.held.flip(deviations.bit(project));
        for &interaction in model.interactions_of(project) {
            let bit = deviations.bit(model.variables + interaction);
            if self.point.held.has(bit) != applies(&model.triggers[interaction], &self.portfolio) {
                self.point.held.flip(bit);
            }
        }
    }

    fn offer(&mut self, archive: &mut Archive) {
        let model = self.model;
        if model.breaks_a_row(&self.sums)
            || !model.fits_oversized(&self.portfolio.0, &self.sums)
            || archive.contains(&self.portfolio)
        {
            return;
        }
        for ((gain, &sum), step) in self.gains.iter_mut().zip(&self.sums).zip(&model.steps) {
            *gain = sum as f64 * step;
        }
        for (value, vertex) in self.point.values.iter_mut().zip(&self.scores.vertices) {
            *value = vertex.value(&self.gains);
        }
        if !archive.dominates(&self.point, &self.no_terms) {
            archive.offer(&self.portfolio);
        }
    }
}
