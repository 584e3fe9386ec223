//! Beam search over sets of any number of moves.
//!
//! Where several rows are tight at once, the next good portfolio lies a dozen moves away, which no
//! enumeration reaches. A beam decides one move after another, and keeps only the sets with the
//! best [`super::forecast`].

use super::forecast::{self, Block, Stage};
use super::trial::Trial;
use crate::problem::portfolio::positions;
use crate::seed::Rng;

/// A set's moves are the bits of one number.
pub const MOST_MOVES: usize = u128::BITS as usize;

const TICKS_PER_CANDIDATE: usize = 8;
const TICKS_PER_BLOCK: usize = 2;
const TICKS_PER_FINISHED_SET: usize = 40;

#[derive(Clone, Copy, Default)]
struct Set {
    value: f32,
    /// A bit for the rank of each of its moves.
    ranks: u128,
    /// Its moves' masks together.
    mask: u128,
}

/// Sets, and one after another their sums.
#[derive(Default)]
struct Beam {
    sets: Vec<Set>,
    sums: Vec<Block>,
}

/// A set of the beam with or without the next move, as one number: the most promising is lowest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate(u64);

impl Candidate {
    #[inline(always)]
    fn new(estimate: f32, set: usize, takes_move: bool) -> Self {
        // The bits of a float order as its magnitude does, so those of a positive one are inverted.
        let bits = estimate.to_bits();
        let key = if estimate.is_sign_negative() {
            bits
        } else {
            !bits & (u32::MAX >> 1)
        };
        Self(u64::from(key) << 32 | (set as u64) << 1 | u64::from(takes_move))
    }

    fn set(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    fn takes_move(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Has the trial consider the `beam_width` sets that are left when every move is decided.
pub fn search(trial: &mut Trial, beam_width: usize, aim: Option<&[f64]>, rng: &mut Rng) {
    let meter = trial.walker.meter;
    let stages = forecast::stages(trial, aim, rng);
    let Some(blocks) = stages.first().map(|stage| stage.changes.len()) else {
        return;
    };
    let mut beam = Beam {
        sets: vec![Set::default()],
        sums: vec![Block::default(); blocks],
    };
    let mut next = Beam::default();
    let mut candidates = Vec::new();
    for stage in &stages {
        if meter.is_used_up() {
            return;
        }
        let mask = trial.moves.list[stage.rank].mask;
        rate(&beam, stage, mask, &mut candidates);
        meter.charge(candidates.len() * (TICKS_PER_CANDIDATE + TICKS_PER_BLOCK * blocks));
        keep_best(&mut candidates, beam_width);
        advance(&beam, stage, mask, &candidates, &mut next);
        std::mem::swap(&mut beam, &mut next);
    }
    // The best go first, so that the front turns the others away before they are carried out.
    beam.sets.sort_by(|a, b| b.value.total_cmp(&a.value));
    consider_all(trial, &beam.sets);
}

/// Lists each set without the stage's move and, unless they overlap, with it.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn rate(beam: &Beam, stage: &Stage, mask: u128, candidates: &mut Vec<Candidate>) {
    candidates.clear();
    let all_sums = beam.sums.chunks_exact(stage.changes.len());
    for (index, (set, sums)) in beam.sets.iter().zip(all_sums).enumerate() {
        let [without, with] = stage.estimates(sums);
        candidates.push(Candidate::new(set.value + without, index, false));
        if set.mask & mask == 0 {
            candidates.push(Candidate::new(set.value + stage.value + with, index, true));
        }
    }
}

/// Keeps the best in their order, which does not depend on how the standard library selects.
fn keep_best(candidates: &mut Vec<Candidate>, beam_width: usize) {
    if candidates.len() <= beam_width {
        return;
    }
    let first_left_out = *candidates.clone().select_nth_unstable(beam_width).1;
    // Each is written, and then kept or not: a branch here could not be predicted.
    let mut kept = 0;
    for index in 0..candidates.len() {
        let candidate = candidates[index];
        candidates[kept] = candidate;
        kept += usize::from(candidate < first_left_out);
    }
    candidates.truncate(kept);
}

fn advance(beam: &Beam, stage: &Stage, mask: u128, candidates: &[Candidate], next: &mut Beam) {
    let blocks = stage.changes.len();
    next.sets.clear();
    next.sums.clear();
    for candidate in candidates {
        // A factor and a mask stand in for another branch that could not be predicted.
        let factor = f32::from(candidate.takes_move());
        let taken = u128::from(candidate.takes_move()).wrapping_neg();
        let set = beam.sets[candidate.set()];
        next.sets.push(Set {
            value: set.value + factor * stage.value,
            ranks: set.ranks | (taken & 1 << stage.rank),
            mask: set.mask | (taken & mask),
        });
        let sums = &beam.sums[candidate.set() * blocks..][..blocks];
        for (sums, changes) in sums.iter().zip(&stage.changes) {
            next.sums.push(std::array::from_fn(|lane| {
                sums[lane] + factor * changes[lane]
            }));
        }
    }
}

fn consider_all(trial: &mut Trial, sets: &[Set]) {
    let moves = trial.moves;
    let meter = trial.walker.meter;
    let mut ranks = Vec::new();
    let mut sums = Vec::new();
    for set in sets {
        if meter.is_used_up() {
            return;
        }
        ranks.clear();
        ranks.extend(positions(&[set.ranks as u64, (set.ranks >> 64) as u64]));
        sums.clone_from(&moves.origin);
        let mut value = 0.0;
        for &rank in &ranks {
            value += moves.list[rank].value;
            for (sum, change) in sums.iter_mut().zip(moves.changes_of(rank)) {
                *sum = sum.wrapping_add(*change);
            }
        }
        meter.charge(TICKS_PER_FINISHED_SET + ranks.len() * sums.len());
        trial.consider(&ranks, value, &sums);
    }
}
