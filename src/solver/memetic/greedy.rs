//! Making the portfolio in hand feasible and full, one move at a time.

use super::walker::Walker;

/// A longer move is no small step, and would make a survey quadratic on a long chain of rules.
pub const MOST_FLIPS: usize = 48;

/// Passes of a repair. After each, the rows that are still broken count double.
const REPAIR_PASSES: usize = 10;

/// Filling ends after so many moves in a row that do not fit.
const MOST_MISFITS: usize = 200;

const TICKS_PER_SORTED: usize = 40;

/// A project, and what its move would do to the portfolio that was surveyed.
#[derive(Clone, Copy)]
pub struct Prospect {
    pub project: usize,
    pub loss: f64,
    /// The loss as a share of all that the move gains and uses, from −1 to 1.
    relative_loss: f64,
    adds_value: bool,
}

/// Tries each project's move. Returns them with the least relative loss first.
pub fn survey(walker: &mut Walker, projects: &[usize]) -> Vec<Prospect> {
    let mut prospects = Vec::with_capacity(projects.len());
    for &project in projects {
        if walker.meter.is_used_up() {
            break;
        }
        let is_possible = walker.begin_move(project, MOST_FLIPS);
        if is_possible {
            walker.extend_move();
        }
        let change = walker.change();
        walker.undo_move();
        let size = change.value.abs() + (change.value - change.worth).abs();
        let loss = if is_possible {
            -change.worth
        } else {
            f64::INFINITY
        };
        prospects.push(Prospect {
            project,
            loss,
            relative_loss: (loss / size).min(1.0),
            adds_value: change.value > 0.0,
        });
    }
    walker.meter.charge(TICKS_PER_SORTED * prospects.len());
    prospects.sort_by(|a, b| {
        a.relative_loss
            .total_cmp(&b.relative_loss)
            .then(a.loss.total_cmp(&b.loss))
    });
    prospects
}

/// Mends the broken local rows, as far as that is possible.
pub fn mend_local_rows(walker: &mut Walker) {
    for row in 0..walker.model.rows.len() {
        if walker.broken_local_rows() == 0 {
            break;
        }
        walker.meter.charge(2);
        if walker.begin_mending(row) {
            walker.keep_move();
        } else {
            walker.undo_move();
        }
    }
}

/// Makes the moves that lessen the violation, the earliest first. Returns whether none is left.
pub fn repair(walker: &mut Walker, prospects: &[Prospect]) -> bool {
    let mut penalties: Vec<f64> = walker.shared_rows().map(|(row, _)| row.weight).collect();
    let mut local_penalty = 1.0;
    for pass in 0..REPAIR_PASSES {
        let violation = |walker: &Walker| {
            let mut violation = local_penalty * walker.broken_local_rows() as f64;
            for ((row, sum), penalty) in walker.shared_rows().zip(&penalties) {
                violation += penalty * row.excess(sum) as f64;
            }
            walker.meter.charge(2 * penalties.len());
            violation
        };
        // Long moves are a last resort.
        let most_flips = if pass < REPAIR_PASSES / 2 {
            MOST_FLIPS
        } else {
            usize::MAX
        };
        let mut least = violation(walker);
        for prospect in prospects {
            if least == 0.0 || walker.meter.is_used_up() {
                return walker.is_feasible();
            }
            if try_move(walker, prospect.project, most_flips, |moved| {
                violation(moved) < least
            }) {
                least = violation(walker);
            }
        }
        for ((row, sum), penalty) in walker.shared_rows().zip(&mut penalties) {
            if row.excess(sum) > 0 {
                *penalty *= 2.0;
            }
        }
        if walker.broken_local_rows() > 0 {
            local_penalty *= 2.0;
        }
    }
    walker.is_feasible()
}

/// Makes the moves that add value and fit, the earliest first. Returns whether there were any.
pub fn fill(walker: &mut Walker, prospects: &[Prospect]) -> bool {
    let mut has_moved = false;
    let mut misfits = 0;
    for prospect in prospects.iter().filter(|prospect| prospect.adds_value) {
        if misfits >= MOST_MISFITS || walker.meter.is_used_up() {
            break;
        }
        if try_move(walker, prospect.project, usize::MAX, is_improvement) {
            has_moved = true;
            misfits = 0;
        } else {
            misfits += 1;
        }
    }
    has_moved
}

fn is_improvement(moved: &Walker) -> bool {
    moved.change().value > 0.0 && moved.is_feasible()
}

/// Keeps a project's move if `accept` agrees: extended if possible, and otherwise plain.
pub fn try_move(
    walker: &mut Walker,
    project: usize,
    most_flips: usize,
    accept: impl Fn(&Walker) -> bool,
) -> bool {
    let mut is_accepted = false;
    if walker.begin_move(project, most_flips) {
        is_accepted = accept(walker);
        if walker.extend_move() {
            if accept(walker) {
                is_accepted = true;
            } else if is_accepted {
                walker.undo_move();
                walker.begin_move(project, most_flips);
                is_accepted = accept(walker);
            }
        }
    }
    if is_accepted {
        walker.keep_move();
    } else {
        walker.undo_move();
    }
    is_accepted
}
