//! Lists the ways to fill one block that meet its local constraints within a depth.

use super::{EarlyEnd, Scope};
use crate::lp::{Partial, Sparse};

/// A larger block has too many fillings, and would take the recursion too deep.
const LARGEST_BLOCK: usize = 1000;

pub struct Fillings {
    /// Each one's loss, with the waste on the local constraints.
    pub losses: Vec<f64>,
    /// Each one's variables that are off their best value.
    pub flipped: Sparse<()>,
}

/// A depth-first search over the variables of one block.
struct Filler<'a, 'b> {
    scope: &'a Scope<'a>,
    partial: &'a mut Partial<'b>,
    most_ticks: usize,
    order: Vec<usize>,
    flipped: Vec<usize>,
    depth: f64,
    fillings: Fillings,
}

impl Fillings {
    pub fn of_block(
        scope: &Scope,
        partial: &mut Partial,
        mut block: Vec<usize>,
        depth: f64,
        most_ticks: usize,
    ) -> Result<Self, EarlyEnd> {
        if block.len() > LARGEST_BLOCK {
            return Err(EarlyEnd::TooLong);
        }
        // The variables that decide the most loss go first.
        block.sort_by_cached_key(|&variable| {
            let stake = scope.relaxation.loss(variable) + partial.priced_size(variable);
            std::cmp::Reverse(stake.to_bits())
        });
        partial.ticks += 200 + 20 * block.len();
        let mut filler = Filler {
            scope,
            partial,
            most_ticks,
            order: block,
            flipped: Vec::new(),
            depth,
            fillings: Self {
                losses: Vec::new(),
                flipped: Sparse::with_capacity(8, 16),
            },
        };
        filler.extend(0, 0.0)?;
        Ok(filler.fillings)
    }
}

impl Filler<'_, '_> {
    /// Decides the variables from `rank` on, given the loss of those before.
    fn extend(&mut self, rank: usize, loss: f64) -> Result<(), EarlyEnd> {
        if self.partial.ticks > self.most_ticks {
            return Err(EarlyEnd::TooLong);
        }
        let is_free = |&rank: &usize| self.partial.fixings[self.order[rank]].is_none();
        let Some(rank) = (rank..self.order.len()).find(is_free) else {
            self.record(loss);
            return Ok(());
        };
        let variable = self.order[rank];
        let relaxation = self.scope.relaxation;
        let checkpoint = self.partial.checkpoint();
        let flipped_before = self.flipped.len();
        let best = relaxation.best_value(variable);
        for is_on in [best, !best] {
            if is_on != best && loss + relaxation.loss(variable) > self.depth {
                break;
            }
            if self.partial.decide(variable, is_on) {
                let mut loss = loss + (self.partial.waste - checkpoint.waste);
                for &fixed in &self.partial.trail[checkpoint.fixed..] {
                    if self.partial.fixings[fixed] != Some(relaxation.best_value(fixed)) {
                        loss += relaxation.loss(fixed);
                        self.flipped.push(fixed);
                    }
                }
                if loss <= self.depth {
                    self.extend(rank + 1, loss)?;
                }
            }
            self.partial.return_to(checkpoint);
            self.flipped.truncate(flipped_before);
        }
        Ok(())
    }

    fn record(&mut self, loss: f64) {
        self.fillings.losses.push(loss);
        for &variable in &self.flipped {
            self.fillings.flipped.push(variable, ());
        }
        self.fillings.flipped.end_row();
        self.partial.ticks += 100 + 16 * self.flipped.len();
    }
}
