//! Sorts the constraints into local ones, which tie variables into blocks, and linking ones.

use super::{MOST_LANES, Scope};
use crate::lp::Partial;
use crate::work::Device;

/// A constraint over this few free variables is always local.
const SHORT: usize = 3;
/// A longer one is local if its block then holds at most this share of the free variables, or at
/// most this many. Listing a block's fillings is slower than walking its flips.
const LARGEST_SHARE: f64 = 0.4;
const SMALL_BLOCK: usize = 6;

/// How the free variables hang together.
pub struct Structure {
    /// The constraints that link blocks.
    pub linking: Vec<usize>,
    /// The variables that no local constraint holds.
    pub singles: Vec<usize>,
    /// The others, the smallest block first.
    pub blocks: Vec<Vec<usize>>,
}

impl Structure {
    /// Leaves only the local constraints in `partial`.
    pub fn new(scope: &Scope, partial: &mut Partial, depth: f64) -> Self {
        let program = scope.program;
        let free: Vec<usize> = (0..program.variables())
            .filter(|&variable| partial.fixings[variable].is_none())
            .collect();
        let rows = rows_that_matter(scope, partial, depth);
        let surely_local = rows.len().saturating_sub(MOST_LANES - program.objectives);
        let largest = SMALL_BLOCK.max((free.len() as f64 * LARGEST_SHARE) as usize);
        let mut components = Components::new(program.variables());
        let mut linking = Vec::new();
        for (rank, &LiveRow { length, row }) in rows.iter().enumerate() {
            let members = || free_in(scope, partial, row);
            let is_short = rank < surely_local || length <= SHORT;
            if is_short || (length <= largest && components.size_if_joined(members()) <= largest) {
                components.join(members());
            } else {
                linking.push(row);
                partial.ignore(row);
            }
        }

        let (mut tied, singles): (Vec<usize>, _) =
            free.iter().partition(|&&each| components.is_tied[each]);
        let mut roots = vec![0; program.variables()];
        for &variable in &tied {
            roots[variable] = components.root(variable);
        }
        tied.sort_by_key(|&variable| roots[variable]);
        let blocks = tied.chunk_by(|&a, &b| roots[a] == roots[b]);
        let mut blocks: Vec<Vec<usize>> = blocks.map(<[usize]>::to_vec).collect();
        blocks.sort_by_key(Vec::len);
        partial.ticks += 3 * program.size() + 30 * tied.len();
        Self {
            linking,
            singles,
            blocks,
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LiveRow {
    /// How many of its variables are free.
    length: usize,
    row: usize,
}

/// The constraints that have a price or can be broken within `depth`, the shortest first.
fn rows_that_matter(scope: &Scope, partial: &mut Partial, depth: f64) -> Vec<LiveRow> {
    let mut rows = Vec::new();
    for row in scope.program.constraints() {
        let span = partial.span(row);
        if span.lowest == span.highest {
            continue;
        }
        let has_price = scope.relaxation.multipliers[row] > 0.0;
        if has_price || (span.lowest < 0 && !is_out_of_reach(scope, partial, row, depth)) {
            let length = free_in(scope, partial, row).count();
            rows.push(LiveRow { length, row });
        } else {
            partial.ignore(row);
        }
    }
    rows.sort_unstable();
    rows
}

fn free_in<'a>(scope: &Scope<'a>, partial: &'a Partial, row: usize) -> impl Iterator<Item = usize> {
    let variables = scope.program.rows[row].iter().map(|entry| entry.index);
    variables.filter(|&variable| partial.fixings[variable].is_none())
}

/// `true` only if no choice within `depth` breaks the row. At any rate of exchange, the harm that
/// flips do is at most the worth of `depth` plus what each flip's harm exceeds its loss by.
fn is_out_of_reach(scope: &Scope, partial: &Partial, row: usize, depth: f64) -> bool {
    /// The share of the slack that `depth` is taken to be worth.
    const SHARE: f64 = 0.7;
    /// The rest of the slack, less far more than rounding can take.
    const REST: f64 = 0.29;
    let relaxation = scope.relaxation;
    let harms = scope.program.rows[row].iter().filter(|entry| {
        let is_free = partial.fixings[entry.index].is_none();
        is_free && relaxation.best_value(entry.index) == (entry.value > 0)
    });
    let total_harm: i64 = harms.clone().map(|entry| entry.value.abs()).sum();
    let slack = (partial.span(row).lowest + total_harm) as f64;
    let rate = SHARE * slack / depth;
    let excess = harms.map(|entry| entry.value.abs() as f64 - rate * relaxation.loss(entry.index));
    let excess: f64 = excess.map(|each| each.max(0.0)).sum();
    Device::RowsOutOfReach.is_on() && slack > 0.0 && rate.is_finite() && excess <= REST * slack
}

/// Disjoint sets of variables.
struct Components {
    parents: Vec<usize>,
    sizes: Vec<usize>,
    is_tied: Vec<bool>,
}

impl Components {
    fn new(variables: usize) -> Self {
        Self {
            parents: (0..variables).collect(),
            sizes: vec![1; variables],
            is_tied: vec![false; variables],
        }
    }

    fn root(&mut self, mut variable: usize) -> usize {
        while self.parents[variable] != variable {
            self.parents[variable] = self.parents[self.parents[variable]];
            variable = self.parents[variable];
        }
        variable
    }

    fn size_if_joined(&mut self, members: impl Iterator<Item = usize>) -> usize {
        let mut roots: Vec<usize> = members.map(|member| self.root(member)).collect();
        roots.sort_unstable();
        roots.dedup();
        roots.iter().map(|&root| self.sizes[root]).sum()
    }

    fn join(&mut self, members: impl Iterator<Item = usize>) {
        let mut common = None;
        for member in members {
            self.is_tied[member] = true;
            let root = self.root(member);
            let common = *common.get_or_insert(root);
            if root != common {
                self.parents[root] = common;
                self.sizes[common] += self.sizes[root];
            }
        }
    }
}
