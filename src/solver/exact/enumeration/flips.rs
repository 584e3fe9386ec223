//! The choice that loses the least, and the flips that lead away from it.

use std::ops::Range;

use super::blocks::Structure;
use super::fillings::Fillings;
use super::{EarlyEnd, Scope};
use crate::lp::{Partial, Sparse};
use crate::work::{Device, Meter};

/// More twins than this make several blocks, since a block's size is their number squared.
const MOST_TWINS: usize = 32;

/// The ticks that go into a flip before it is tried, and into each of its lanes.
const COST_OF_A_FLIP: usize = 50;
const COST_OF_A_CHANGE: usize = 10;

pub struct Flips {
    /// The row of each lane: the objectives, then the linking constraints.
    pub lanes: Vec<usize>,
    /// What a unit of left-over slack loses. Being high on an objective loses nothing.
    pub prices: Vec<f64>,
    pub start: Vec<bool>,
    /// Each lane at the start. For an objective: its height above `floor`, the lowest target.
    pub slacks: Vec<i64>,
    pub floor: Vec<i64>,
    /// The loss that flips and left-over slack may still add.
    pub left: f64,
    /// Each block's flips, by rising loss.
    pub blocks: Vec<Range<usize>>,
    /// For each flip: its loss, its change to each lane, and the variables that it changes.
    pub losses: Vec<f64>,
    changes: Vec<i64>,
    pub variables: Sparse<()>,
    /// The lane of each row that has one.
    lane_of: Vec<Option<usize>>,
}

impl Flips {
    pub fn new(scope: &Scope, depth: f64, allowed: u64, meter: &Meter) -> Result<Self, EarlyEnd> {
        let fixings = scope.relaxation.fixings_within(depth);
        let mut partial = Partial::new(scope.program, fixings);
        partial.limit_waste(&scope.relaxation.multipliers, depth);
        let flips = Self::within(scope, &mut partial, depth, allowed as usize, meter);
        meter.charge(partial.ticks + 500);
        flips
    }

    fn within(
        scope: &Scope,
        partial: &mut Partial,
        depth: f64,
        allowed: usize,
        meter: &Meter,
    ) -> Result<Self, EarlyEnd> {
        let relaxation = scope.relaxation;
        if !partial.propagate() {
            return Err(EarlyEnd::NothingFits);
        }
        let structure = Structure::new(scope, partial, depth);
        let mut flips = Self::without_flips(scope, partial, &structure.linking, depth);
        let mut of_blocks = Vec::with_capacity(structure.blocks.len());
        for block in structure.blocks {
            let fillings = Fillings::of_block(scope, partial, block, flips.left, allowed)?;
            let least = fillings.losses.iter().copied().reduce(f64::min);
            flips.left -= least.ok_or(EarlyEnd::NothingFits)?;
            of_blocks.push(fillings);
        }
        if flips.left < 0.0 {
            return Err(EarlyEnd::NothingFits);
        }

        let listed: usize = of_blocks.iter().map(|block| block.losses.len()).sum();
        let finishing = listed * (COST_OF_A_FLIP + COST_OF_A_CHANGE * flips.lanes.len());
        if (partial.ticks + finishing) as u64 > meter.ticks_left() {
            return Err(EarlyEnd::TooLong);
        }

        let mut singles = structure.singles;
        singles.retain(|&variable| relaxation.loss(variable) <= flips.left);
        singles.sort_by_key(|&variable| relaxation.loss(variable).to_bits());
        for variable in singles {
            flips.add_single(scope, variable);
        }
        for fillings in &of_blocks {
            flips.add_block(scope, fillings);
        }
        for (lane, &row) in flips.lanes.iter().enumerate() {
            let mut slack = scope.program.value(row, &flips.start);
            if let Some(floor) = flips.floor.get(lane) {
                slack -= scope.program.constants[row] + floor;
            }
            flips.slacks.push(slack);
        }
        partial.ticks += scope.program.size() + COST_OF_A_CHANGE * flips.changes.len();
        Ok(flips)
    }

    fn without_flips(scope: &Scope, partial: &Partial, linking: &[usize], depth: f64) -> Self {
        let Scope {
            program,
            relaxation,
            ..
        } = *scope;
        let objectives = program.objectives;
        let lanes: Vec<usize> = (0..objectives).chain(linking.iter().copied()).collect();
        let mut prices = vec![0.0; objectives];
        prices.extend(linking.iter().map(|&row| relaxation.multipliers[row]));
        let mut lane_of = vec![None; program.rows.len()];
        for (lane, &row) in lanes.iter().enumerate() {
            lane_of[row] = Some(lane);
        }

        let mut left = depth - partial.waste;
        let mut start = Vec::with_capacity(program.variables());
        for (variable, fixing) in partial.fixings.iter().enumerate() {
            let best = relaxation.best_value(variable);
            start.push(fixing.unwrap_or(best));
            if *fixing == Some(!best) {
                left -= relaxation.loss(variable);
            }
        }
        let lowest = |objective| scope.targets.column(objective).min().unwrap_or(0);
        let expected = program.variables();
        Self {
            prices,
            start,
            slacks: Vec::with_capacity(lanes.len()),
            floor: (0..objectives).map(lowest).collect(),
            left,
            blocks: Vec::with_capacity(expected),
            losses: Vec::with_capacity(expected),
            changes: Vec::with_capacity(expected * lanes.len()),
            variables: Sparse::with_capacity(expected, expected),
            lanes,
            lane_of,
        }
    }

    #[inline]
    pub fn changes(&self, flip: usize) -> &[i64] {
        &self.changes[flip * self.lanes.len()..][..self.lanes.len()]
    }

    /// Adds what taking a variable off its best value does to the lanes.
    fn add_change(lane_of: &[Option<usize>], scope: &Scope, variable: usize, changes: &mut [i64]) {
        let sign = if scope.relaxation.best_value(variable) {
            -1
        } else {
            1
        };
        for entry in &scope.program.columns[variable] {
            if let Some(lane) = lane_of[entry.index] {
                changes[lane] += sign * entry.value;
            }
        }
    }

    /// Twins make one block, whose flips change one of them, two of them, and so on.
    fn add_single(&mut self, scope: &Scope, variable: usize) {
        let flip = self.losses.len();
        let lanes = self.lanes.len();
        let mut loss = scope.relaxation.loss(variable);
        self.changes.resize((flip + 1) * lanes, 0);
        Self::add_change(
            &self.lane_of,
            scope,
            variable,
            &mut self.changes[flip * lanes..],
        );
        self.variables.push(variable, ());

        let is_twin = |block: &Range<usize>| {
            let is_alike =
                self.losses[block.start] == loss && self.changes(block.start) == self.changes(flip);
            is_alike
                && block.len() < MOST_TWINS
                && Device::Twins.is_on()
                && scope.program.is_trusted
        };
        let mut first = flip;
        if self.blocks.last().is_some_and(is_twin) {
            first = self.blocks.pop().map_or(flip, |block| block.start);
            loss += self.losses[flip - 1];
            for at in flip * lanes..(flip + 1) * lanes {
                self.changes[at] += self.changes[at - lanes];
            }
            for at in 0..self.variables[flip - 1].len() {
                self.variables.push(self.variables[flip - 1][at].index, ());
            }
        }
        self.variables.end_row();
        self.blocks.push(first..flip + 1);
        self.losses.push(loss);
    }

    /// Moves the start to the block's best filling, and adds a flip for each other one.
    fn add_block(&mut self, scope: &Scope, fillings: &Fillings) {
        let losses = &fillings.losses;
        let mut order: Vec<usize> = (0..losses.len()).collect();
        order.sort_by(|&a, &b| losses[a].total_cmp(&losses[b]));
        let best = order[0];
        let mut undoing = vec![0; self.lanes.len()];
        for entry in &fillings.flipped[best] {
            self.start[entry.index] ^= true;
            Self::add_change(&self.lane_of, scope, entry.index, &mut undoing);
        }
        undoing.iter_mut().for_each(|change| *change = -*change);

        let first = self.losses.len();
        let mut changes = undoing.clone();
        for &filling in &order[1..] {
            let loss = losses[filling] - losses[best];
            if loss > self.left {
                break;
            }
            changes.copy_from_slice(&undoing);
            for entry in &fillings.flipped[filling] {
                Self::add_change(&self.lane_of, scope, entry.index, &mut changes);
            }
            self.losses.push(loss);
            self.changes.extend(&changes);
            for entry in fillings.flipped[best]
                .iter()
                .chain(&fillings.flipped[filling])
            {
                self.variables.push(entry.index, ());
            }
            self.variables.end_row();
        }
        if self.losses.len() > first {
            self.blocks.push(first..self.losses.len());
        }
    }
}
