//! The moves that lose the least from one portfolio, with what each would change.

use std::ops::Range;

use super::greedy::MOST_FLIPS;
use super::walker::Walker;

const TICKS_PER_MOVE: usize = 50;

pub struct Move {
    pub loss: f64,
    pub value: f64,
    pub cost: f64,
    /// A bit for each project that it flips, so that overlapping moves are seldom combined.
    pub mask: u128,
    flips: Range<usize>,
    /// Where its changes start.
    changes: usize,
}

#[derive(Default)]
pub struct Moves {
    /// By rising loss.
    pub list: Vec<Move>,
    flips: Vec<usize>,
    /// What each move adds to the objectives and then to the shared rows.
    changes: Vec<i64>,
    /// Those sums at the portfolio itself.
    pub origin: Vec<i64>,
    /// The projects that have a bit of the masks, and each project's bit plus 1.
    numbered: Vec<usize>,
    numbers: Vec<u32>,
}

impl Moves {
    /// Lists the best `most` of the moves of these projects, both plain and extended.
    pub fn list(&mut self, walker: &mut Walker, projects: &[usize], most: usize) {
        self.list.clear();
        self.flips.clear();
        self.changes.clear();
        self.origin.clear();
        self.origin.extend(watched_sums(walker));
        for &project in projects {
            if walker.meter.is_used_up() {
                break;
            }
            if walker.begin_move(project, MOST_FLIPS) {
                self.record(walker);
                if walker.extend_move() {
                    self.record(walker);
                }
            }
            walker.undo_move();
        }
        self.list.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        self.drop_repeats();
        self.list.truncate(most);
        self.set_masks(walker.model.variables);
    }

    pub fn flips_of(&self, rank: usize) -> &[usize] {
        &self.flips[self.list[rank].flips.clone()]
    }

    #[inline]
    pub fn changes_of(&self, rank: usize) -> &[i64] {
        &self.changes[self.list[rank].changes..][..self.origin.len()]
    }

    /// Lists the move in hand, unless it does nothing but harm.
    fn record(&mut self, walker: &Walker) {
        walker.meter.charge(TICKS_PER_MOVE + 2 * self.origin.len());
        let start = self.changes.len();
        let sums = watched_sums(walker).zip(&self.origin);
        self.changes.extend(sums.map(|(sum, origin)| sum - origin));
        let change = walker.change();
        if change.cost >= 0.0 && !can_help(walker, &self.changes[start..]) {
            self.changes.truncate(start);
            return;
        }
        let first_flip = self.flips.len();
        self.flips.extend_from_slice(walker.flips());
        self.flips[first_flip..].sort_unstable();
        self.list.push(Move {
            loss: -change.worth,
            value: change.value,
            cost: change.cost,
            mask: 0,
            flips: first_flip..self.flips.len(),
            changes: start,
        });
    }

    /// Several projects of one rule may lead to the same move, which then has the same loss.
    fn drop_repeats(&mut self) {
        let flips = &self.flips;
        self.list
            .dedup_by(|a, b| flips[a.flips.clone()] == flips[b.flips.clone()]);
    }

    /// Numbers the projects as they appear, so that the best moves never share a bit by chance.
    fn set_masks(&mut self, projects: usize) {
        self.numbers.resize(projects, 0);
        for step in &mut self.list {
            for &project in &self.flips[step.flips.clone()] {
                if self.numbers[project] == 0 {
                    self.numbered.push(project);
                    self.numbers[project] = self.numbered.len() as u32;
                }
                step.mask |= 1 << (self.numbers[project] % u128::BITS);
            }
        }
        for project in self.numbered.drain(..) {
            self.numbers[project] = 0;
        }
    }
}

/// The objectives, then the shared rows.
fn watched_sums(walker: &Walker) -> impl Iterator<Item = i64> {
    let rows = walker.shared_rows().map(|(_, sum)| sum);
    walker.point().iter().copied().chain(rows)
}

/// Whether a change raises an objective, or moves a shared row away from a limit.
fn can_help(walker: &Walker, changes: &[i64]) -> bool {
    let (gains, rows) = changes.split_at(walker.model.objectives);
    let eases =
        |(&change, &has_lower_limit): (&i64, &bool)| change < 0 || (change > 0 && has_lower_limit);
    gains.iter().any(|&gain| gain > 0)
        || rows
            .iter()
            .zip(&walker.structure.has_lower_limit)
            .any(eases)
}
