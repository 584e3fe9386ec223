//! Tries sets of flips depth-first. Each is extended only by later flips, and finished by the tail.
//!
//! The lanes are floats with a margin, in one vector register, so they can only let too much
//! through. Whatever passes is then added up exactly.

use super::collector::Collector;
use super::flips::Flips;
use super::table::{Line, is_within, padded, table};
use super::tail::{Tail, TailPlan};

/// A set of flips: its slacks, and the loss that it may still add.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Set<const LANES: usize> {
    slacks: [f64; LANES],
    left: f64,
    /// The line of the next flip to add to it.
    rank: usize,
}

struct Walker<'a, 'b, const LANES: usize> {
    collector: &'a mut Collector<'b>,
    table: &'a [Line<LANES>],
    tail: &'a Tail<LANES>,
    /// What the tail's flips can do at best.
    outlook: Line<LANES>,
    prices: [f64; LANES],
    /// The sets on the way to the current one, each at the flip that leads on.
    ancestors: Vec<Set<LANES>>,
}

/// Ends early if the collector's ticks run out.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn walk<const LANES: usize>(flips: &Flips, plan: &TailPlan, collector: &mut Collector) {
    let mut blocks = flips.blocks.clone();
    blocks.sort_by_key(|block| flips.losses[block.start].to_bits());
    let tail = Tail::<LANES>::new(flips, &blocks, plan);
    let (of_tail, others) = blocks.split_at(tail.blocks);
    let outlook = table(flips, of_tail, Line::last(flips))[0].outlook();
    let table = table(flips, others, outlook);
    collector.ticks += (30 * flips.losses.len() + (16 + LANES) * tail.len()) as u64;

    let start = Set {
        slacks: padded(&collector.generous_slacks()),
        left: flips.left,
        rank: 0,
    };
    let mut walker = Walker {
        collector,
        table: &table,
        tail: &tail,
        outlook,
        prices: padded(&flips.prices),
        ancestors: Vec::with_capacity(others.len()),
    };
    if tail.len() > 1 {
        walker.run::<true>(start);
    } else {
        walker.run::<false>(start);
    }
}

impl<const LANES: usize> Walker<'_, '_, LANES> {
    #[inline(always)]
    fn run<const HAS_TAIL: bool>(&mut self, mut set: Set<LANES>) {
        let ticks_per_set = 6 + LANES as u64 / 4;
        let table = self.table;
        let mut sets = 0;
        set.left -= self.finish(&set, None);
        loop {
            while table[set.rank].is_hopeless(&set.slacks, set.left) {
                let is_used_up = self.collector.is_used_up(sets * ticks_per_set);
                let Some(parent) = self.ancestors.pop().filter(|_| !is_used_up) else {
                    self.collector.ticks += sets * ticks_per_set;
                    return;
                };
                set = parent;
                set.rank += 1;
            }
            let line = &table[set.rank];
            sets += 1;
            if line.loss > set.left {
                set.rank = line.next_block;
                continue;
            }
            let mut child = Set {
                slacks: std::array::from_fn(|lane| set.slacks[lane] + line.changes[lane]),
                left: set.left - line.loss,
                rank: line.next_block,
            };
            let can_finish = if HAS_TAIL {
                !self.outlook.is_beyond_repair(&child.slacks, child.left)
            } else {
                is_within(&child.slacks, &self.prices, child.left)
            };
            if can_finish {
                let saved = self.finish(&child, Some(line.flip));
                set.left -= saved;
                child.left -= saved;
                if self.collector.is_used_up(0) {
                    set.rank = table.len() - 1;
                    continue;
                }
            }
            // Most sets have no hopeful extension, and never touch the stack.
            if table[child.rank].is_hopeless(&child.slacks, child.left) {
                set.rank += 1;
            } else {
                self.ancestors.push(set);
                set = child;
            }
        }
    }

    /// Examines a set together with each match in the tail. Returns the depth that this saves.
    #[inline(always)]
    fn finish(&mut self, set: &Set<LANES>, last_flip: Option<usize>) -> f64 {
        let mut saved = 0.0;
        let mut ticks = 10;
        self.tail.for_matches(&set.slacks, set.left, |matches| {
            ticks += 8 + (2 + LANES / 8) * matches.len();
            for rest in matches {
                let slacks = std::array::from_fn(|lane| set.slacks[lane] + rest.changes[lane]);
                let left = set.left - saved - rest.loss;
                if is_within(&slacks, &self.prices, left) {
                    let waste: f64 = slacks.iter().zip(&self.prices).map(|(a, b)| a * b).sum();
                    ticks += 10;
                    if waste <= left {
                        // A copy, so that the slacks themselves can stay in a register.
                        let heights = slacks;
                        let earlier = self.ancestors.iter().map(|set| self.table[set.rank].flip);
                        let path = earlier.chain(last_flip).chain(self.tail.flips_of(rest));
                        saved += self.collector.examine(&heights, path);
                    }
                }
            }
        });
        self.collector.ticks += ticks as u64;
        if saved > 0.0 {
            self.ancestors.iter_mut().for_each(|set| set.left -= saved);
        }
        saved
    }
}
