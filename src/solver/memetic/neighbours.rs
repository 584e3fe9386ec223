//! A portfolio's near neighbours: every small set of its least costly moves.
//!
//! With the moves ranked by loss, a set is one or two of the first `width`, three of the first
//! half of those, four of the first third, and so on.

use super::trial::Trial;

/// Larger sets are left to the beam.
const MOST_MOVES: usize = 6;

/// Values are about 1 in all, and their sums are rounded by less than this.
const ROUNDING: f64 = 1e-14;

const TICKS_PER_SET: usize = 2;
const TICKS_PER_BRANCH: usize = 12;

/// Has the trial consider every such set that can be feasible and near the front.
pub fn search(trial: &mut Trial, width: usize) {
    let moves = trial.moves;
    let Some(last) = moves.list.last() else {
        return;
    };
    // A neighbour falls short of the relaxation by its loss and by the slack that it leaves. It
    // may fall short by as much as the move of rank `width` loses, or would if there were so many.
    let slack = trial.walker.priced_slack();
    let shortfall = last.loss.max(0.0) * width as f64 / moves.list.len() as f64;
    let least_value = match trial.walker.model.objectives {
        _ if !trial.is_feasible => f64::NEG_INFINITY,
        1 => 0.0,
        _ => (slack - shortfall).min(0.0),
    };
    let best_moves = moves.list.iter().take(MOST_MOVES);
    let most_regained: f64 = best_moves.map(|step| (-step.loss).max(0.0)).sum();
    let mut enumeration = Enumeration {
        trial,
        width,
        most_usage: slack + ROUNDING,
        least_value,
        most_loss: slack + ROUNDING - least_value + most_regained,
        ranks: Vec::new(),
    };
    let mut sums = moves.origin.repeat(MOST_MOVES + 1);
    enumeration.extend(Totals::default(), &mut sums, moves.list.len());
}

/// What the moves of a set add up to.
#[derive(Clone, Copy, Default)]
struct Totals {
    loss: f64,
    value: f64,
    mask: u128,
}

struct Enumeration<'e, 't, 'a> {
    trial: &'e mut Trial<'t, 'a>,
    width: usize,
    /// A set that uses more of the shared rows than this, at their prices, breaks one of them.
    most_usage: f64,
    /// A set that adds less than this is too far below the front to be of use.
    least_value: f64,
    /// No set that loses more can come to meet both of those.
    most_loss: f64,
    /// The set in hand, highest rank first.
    ranks: Vec<usize>,
}

impl Enumeration<'_, '_, '_> {
    /// Tries each move below the rank `end` as the next of the set in hand. `sums` starts with that
    /// set's objectives and shared rows, and has space for those of longer sets.
    fn extend(&mut self, totals: Totals, sums: &mut [i64], end: usize) {
        let moves = self.trial.moves;
        let meter = self.trial.walker.meter;
        let (own, deeper) = sums.split_at_mut(moves.origin.len());
        let mut tried = 0;
        for (rank, step) in moves.list[..end].iter().enumerate() {
            let extended = Totals {
                loss: totals.loss + step.loss,
                value: totals.value + step.value,
                mask: totals.mask | step.mask,
            };
            if extended.loss > self.most_loss {
                break;
            }
            tried += 1;
            let goes_on = self.may_go_on(rank, extended);
            let is_promising = self.is_promising(extended);
            if !(goes_on || is_promising) || totals.mask & step.mask != 0 {
                continue;
            }
            meter.charge(TICKS_PER_BRANCH + own.len());
            if meter.is_used_up() {
                break;
            }
            for ((sum, own), change) in deeper.iter_mut().zip(&*own).zip(moves.changes_of(rank)) {
                *sum = own.wrapping_add(*change);
            }
            self.ranks.push(rank);
            if is_promising {
                self.trial
                    .consider(&self.ranks, extended.value, &deeper[..own.len()]);
            }
            if goes_on {
                self.extend(extended, deeper, rank);
            }
            self.ranks.pop();
        }
        meter.charge(TICKS_PER_SET * tried);
    }

    /// Whether the set in hand, with the move of `rank` added, may take yet another.
    #[inline]
    fn may_go_on(&self, rank: usize, totals: Totals) -> bool {
        let length = self.ranks.len() + 1;
        let highest = self.ranks.first().copied().unwrap_or(rank);
        let least_next_loss = self.trial.moves.list[0].loss;
        rank > 0
            && length < MOST_MOVES
            && highest * length < self.width
            && totals.loss + least_next_loss <= self.most_loss
    }

    #[inline]
    fn is_promising(&self, totals: Totals) -> bool {
        let usage = totals.value + totals.loss;
        (totals.value >= self.least_value) & (usage <= self.most_usage)
    }
}
