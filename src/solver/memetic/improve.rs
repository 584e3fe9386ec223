//! The steps that improve the front near one of its members.

use rand::RngExt;

use super::trial::Trial;
use super::{Search, beam, greedy, neighbours};

/// A member follows the nearest of so many guides, when it does not follow its own.
const GUIDE_SAMPLE: usize = 64;

/// A descent takes many steps, so each is narrow.
const DESCENT_WIDTH: usize = 24;
const MOST_DESCENT_STEPS: usize = 20;

/// The most moves that a kick forces, and how many of the core make up for them.
const MOST_KICKS: u32 = 2;
const KICK_CANDIDATES: usize = 60;

/// Allocating and setting up for one neighbourhood.
const TICKS_PER_TRIAL: usize = 300;

impl Search<'_> {
    /// Pareto local search: offers the neighbours of the oldest member that is still unexplored.
    pub(super) fn explore_next(&mut self) {
        let width = self.schedule.width;
        if let Some(member) = self.front.next_unexplored(width) {
            self.walker.go_to(&member.portfolio);
            let guide = member.guide;
            self.follow_a_guide(guide);
            self.explore(width);
        } else if self.schedule.widen() {
            self.front.rewind();
        } else {
            self.kick();
        }
    }

    /// Forces a move or two on a member, and makes the best of the rest around them.
    pub(super) fn kick(&mut self) {
        if !self.go_to_a_member() {
            return self.start();
        }
        let core = &self.guides[self.walker.guide()].core;
        let mut forced = Vec::new();
        for _ in 0..self.rng.random_range(1..=MOST_KICKS) {
            // The square favours the moves that lose less.
            let draw: f64 = self.rng.random();
            if let Some(&project) = core.get((draw * draw * core.len() as f64) as usize)
                && greedy::try_move(&mut self.walker, project, usize::MAX, |_| true)
            {
                forced.push(project);
            }
        }
        self.with_pinned(&forced, |search| {
            let candidates = search.guides.candidates(&search.walker, KICK_CANDIDATES);
            let prospects = greedy::survey(&mut search.walker, &candidates);
            search.repair_and_fill(&prospects);
            search.descend();
        });
    }

    /// Half of the beams seek the highest value near a member. The others aim into a gap beside it,
    /// where the front may dip below every weighted sum's best.
    pub(super) fn beam_from_a_member(&mut self) {
        if !self.go_to_a_member() {
            return self.start();
        }
        let aims = self.model.objectives > 1 && self.rng.random();
        let aim = if aims { self.aim_into_a_gap() } else { None };
        let beam_width = self.schedule.beam_width(self.meter);
        self.beam(beam::MOST_MOVES, beam_width, aim.as_deref());
    }

    /// Part of the way from the member in hand to the nearest that beats it on a random objective.
    fn aim_into_a_gap(&mut self) -> Option<Vec<f64>> {
        let own = self.walker.point();
        let objective = self.rng.random_range(0..own.len() as u32) as usize;
        let better = self
            .front
            .points()
            .filter(|point| point[objective] > own[objective]);
        let measured = better.map(|point| (self.structure.distance(point, own), point));
        self.meter.charge((2 + own.len()) * self.front.len());
        let (_, nearest) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let share: f64 = self.rng.random();
        let steps = nearest.iter().zip(own).map(|(to, from)| to - from);
        Some(steps.map(|step| share * step as f64).collect())
    }

    /// Returns whether the front has a member.
    fn go_to_a_member(&mut self) -> bool {
        let Some(member) = self.front.random_member(&mut self.rng) else {
            return false;
        };
        self.walker.go_to(&member.portfolio);
        let guide = member.guide;
        self.follow_a_guide(guide);
        true
    }

    /// The guide that found a member suits its large projects; a near one suits its weights.
    fn follow_a_guide(&mut self, own: usize) {
        let guide = if self.rng.random() {
            own
        } else {
            self.guides
                .near(self.walker.point(), GUIDE_SAMPLE, None, &mut self.rng)
        };
        self.walker.follow(guide, &self.guides[guide].prices);
    }

    /// Moves to the best neighbour for as long as that adds value. A portfolio that is dominated or
    /// infeasible may still be a step or two from the front.
    pub(super) fn descend(&mut self) {
        for _ in 0..MOST_DESCENT_STEPS {
            if !self.explore(DESCENT_WIDTH) {
                break;
            }
        }
    }

    /// Offers the neighbours, and moves to the best. Returns whether that was a gain.
    fn explore(&mut self, width: usize) -> bool {
        self.list_moves(width);
        let mut trial = Trial::new(&mut self.walker, &self.moves, &mut self.front);
        neighbours::search(&mut trial, width);
        trial.take_best()
    }

    /// Offers what a beam search among so many moves finds, and moves to the best.
    pub(super) fn beam(&mut self, moves: usize, beam_width: usize, aim: Option<&[f64]>) {
        self.list_moves(moves);
        let mut trial = Trial::new(&mut self.walker, &self.moves, &mut self.front);
        beam::search(&mut trial, beam_width, aim, &mut self.rng);
        trial.take_best();
    }

    fn list_moves(&mut self, count: usize) {
        self.meter.charge(TICKS_PER_TRIAL);
        let candidates = self.guides.candidates(&self.walker, count);
        self.moves.list(&mut self.walker, &candidates, count);
    }
}
