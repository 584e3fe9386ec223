//! Pareto local search: offers the archive the neighbours of its members.
//!
//! A neighbour funds one project in another way or not at all, or spends less on one and more on
//! another. The fuller the archive is, the more branches it cuts; and where the proof does not end,
//! this is most of the sample.

use super::MOST_MEMBERS;
use super::archive::Archive;
use super::knapsack::{Knapsack, Pricing};
use super::scores::{Point, Scores};
use super::stages::{Stage, Stages};
use crate::model::Model;
use crate::problem::Portfolio;
use crate::work::Meter;

/// In a large problem only this many moves are made: the closest calls.
const MOST_MOVES: usize = 96;
/// The steps spent on pricing the rows, to tell which those are.
const PRICING_STEPS: u64 = 20_000_000;

/// A project goes from one way to another, where `None` is not to fund it.
#[derive(Clone, Copy)]
struct Move {
    project: usize,
    from: Option<usize>,
    to: Option<usize>,
    /// How far the reduced costs of the two lie apart.
    distance: f64,
}

struct Neighbour<'a> {
    model: &'a Model,
    scores: &'a Scores<'a>,
    portfolio: Portfolio,
    sums: Vec<i64>,
    gains: Vec<f64>,
    point: Point,
    no_bits: Portfolio,
}

/// Ends when every member's neighbours were offered, or at a limit.
pub fn explore(
    model: &Model,
    stages: &Stages,
    scores: &Scores,
    archive: &mut Archive,
    meter: &Meter,
) {
    let projects = &stages.all[..stages.all.len() - model.triggers.len()];
    let moves: usize = projects.iter().map(|own| own.branches.len() - 1).sum();
    let mut knapsacks = Vec::from_iter(scores.vertices.iter().map(|_| None));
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
            no_bits: scores.estimates().no_bits(),
        };
        // Turn by turn, each vertex says which calls are close.
        let vertex = vertices.next().unwrap_or(0);
        let knapsack = (moves > MOST_MOVES).then(|| {
            &*knapsacks[vertex].get_or_insert_with(|| {
                let pricing = Pricing::new(
                    model,
                    stages,
                    &scores.vertices[vertex],
                    PRICING_STEPS,
                    meter,
                );
                pricing.knapsack(stages, &pricing.centred(meter))
            })
        });
        let moves = closest_calls(projects, &neighbour.portfolio, knapsack);
        neighbour.offer_all(&moves, archive, meter);
    }
}

/// The moves from a portfolio. With a `knapsack`, only those that change the reduced cost least.
fn closest_calls(
    projects: &[Stage],
    portfolio: &Portfolio,
    knapsack: Option<&Knapsack>,
) -> Vec<Move> {
    let surplus = |branch| knapsack.map_or(0.0, |own| own.item(branch).surplus());
    let mut moves = Vec::new();
    for (project, stage) in projects.iter().enumerate() {
        let from = stage.terms.clone().find(|&way| portfolio.has(way));
        let taken = stage.branches.iter().find(|own| own.term == from);
        let own_surplus = taken.map_or(0.0, surplus);
        let others = stage.branches.iter().filter(|own| own.term != from);
        moves.extend(others.map(|other| Move {
            project,
            from,
            to: other.term,
            distance: (surplus(other) - own_surplus).abs(),
        }));
    }
    if moves.len() > MOST_MOVES {
        let closer = |a: &Move, b: &Move| {
            let in_order = (a.project, a.to).cmp(&(b.project, b.to));
            a.distance.total_cmp(&b.distance).then(in_order)
        };
        moves.select_nth_unstable_by(MOST_MOVES, closer);
        moves.truncate(MOST_MOVES);
        moves.sort_by(closer);
    }
    moves
}

impl Neighbour<'_> {
    fn offer_all(&mut self, moves: &[Move], archive: &mut Archive, meter: &Meter) {
        let cost = |way: Option<usize>| way.map(|way| self.model.costs[way]);
        let (cuts, rises): (Vec<Move>, Vec<Move>) =
            moves.iter().partition(|own| cost(own.to) < cost(own.from));
        self.offer_each(rises.iter().chain(&cuts), archive, meter);
        for cut in &cuts {
            self.toggle(cut);
            let elsewhere = rises.iter().filter(|rise| rise.project != cut.project);
            self.offer_each(elsewhere, archive, meter);
            self.toggle(cut);
        }
    }

    fn offer_each<'m>(
        &mut self,
        moves: impl Iterator<Item = &'m Move>,
        archive: &mut Archive,
        meter: &Meter,
    ) {
        for change in moves {
            let flips = usize::from(change.from.is_some()) + usize::from(change.to.is_some());
            let weighing = self.scores.vertices.len() * self.model.objectives;
            if !meter.allows(flips * (40 + self.model.lanes) + weighing + archive.take_work()) {
                return;
            }
            self.toggle(change);
            self.offer(archive);
            self.toggle(change);
        }
    }

    /// Makes a move, or takes it back.
    fn toggle(&mut self, change: &Move) {
        if let Some(way) = change.from {
            self.flip(way);
        }
        if let Some(way) = change.to {
            self.flip(way);
        }
    }

    fn flip(&mut self, way: usize) {
        let model = self.model;
        let estimates = self.scores.estimates();
        let held = &mut self.point.held;
        model.flip(&mut self.portfolio, &mut self.sums, way);
        estimates.flip(held, way);
        for &interaction in model.interactions_of(way) {
            let term = model.variables + interaction;
            if held.bits.has(estimates.bit(term)) != model.is_triggered(interaction, &self.sums) {
                estimates.flip(held, term);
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
        if !archive.dominates(&self.point, &self.no_bits) {
            archive.offer(&self.portfolio);
        }
    }
}
