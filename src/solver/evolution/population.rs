//! Parents and children in fixed slots. Selection moves slot numbers, never portfolios.

use super::standing::Standing;
use crate::model::Model;
use crate::seed::Rng;
use crate::solver::repair::Draft;
use crate::solver::sampler::Sampler;
use crate::work::Stop;

/// With more rows than this, projects that are tried together mostly break one.
const FEW_ROWS: usize = 8;

/// The paper's R: the parents P and the children Q.
pub struct Population {
    pub individuals: Individuals,
    /// The standing of each slot, as of the last selection.
    pub standings: Vec<Standing>,
    pub parents: Vec<u32>,
    /// The other slots. The first `born` of them hold children.
    pub children: Vec<u32>,
    pub born: usize,
}

/// Each slot's portfolio, sums and violation, one slot after another.
pub struct Individuals {
    words: usize,
    lanes: usize,
    genes: Vec<u64>,
    sums: Vec<i64>,
    violations: Vec<f64>,
}

impl Population {
    /// Random feasible portfolios, where they can be built. If `stop` is reached, the slots that are
    /// left get copies.
    pub fn random(model: &Model, size: usize, rng: &mut Rng, stop: &mut Stop) -> Self {
        let mut individuals = Individuals::new(model, 2 * size);
        let mut sampler = Sampler::new(model, first_effort(model, stop.left()) / size as u64);
        let size = size as u32;
        for slot in 0..size {
            if slot > 0 && stop.is_reached() {
                individuals.copy(slot - 1, slot);
            } else {
                individuals.store(slot, &sampler.draw(rng, stop));
            }
        }
        let standing = |slot| Standing::by_violation(individuals.violation(slot));
        Self {
            standings: (0..2 * size).map(standing).collect(),
            individuals,
            parents: (0..size).collect(),
            children: (size..2 * size).collect(),
            born: 0,
        }
    }

    /// The number of parents.
    #[inline]
    pub fn size(&self) -> usize {
        self.parents.len()
    }

    #[inline]
    pub fn newborn(&self) -> &[u32] {
        &self.children[..self.born]
    }

    pub fn feasible_parents(&self) -> impl Iterator<Item = u32> {
        let is_feasible = |&slot: &u32| self.individuals.violation(slot) == 0.0;
        self.parents.iter().copied().filter(is_feasible)
    }

    /// Puts a copy of a child into the slot of a parent, which is lost.
    pub fn replace(&mut self, parent: u32, child: u32) {
        self.individuals.copy(child, parent);
        self.standings[parent as usize] = Standing::by_violation(self.individuals.violation(child));
    }
}

/// How much of a limit on evaluations the first population aims to take. Under few rules a rough
/// start does as well as a careful one, and breeding makes better use of the rest.
fn first_effort(model: &Model, limit: u64) -> u64 {
    if model.rows.len() <= FEW_ROWS {
        limit / 20
    } else {
        limit / 5
    }
}

impl Individuals {
    pub fn new(model: &Model, slots: usize) -> Self {
        let words = model.free.0.len();
        Self {
            words,
            lanes: model.lanes,
            genes: vec![0; slots * words],
            sums: vec![0; slots * model.lanes],
            violations: vec![0.0; slots],
        }
    }

    #[inline(always)]
    pub fn genes(&self, slot: u32) -> &[u64] {
        &self.genes[slot as usize * self.words..][..self.words]
    }

    #[inline(always)]
    pub fn sums(&self, slot: u32) -> &[i64] {
        &self.sums[slot as usize * self.lanes..][..self.lanes]
    }

    #[inline(always)]
    pub fn sum(&self, slot: u32, lane: usize) -> i64 {
        self.sums[slot as usize * self.lanes + lane]
    }

    #[inline(always)]
    pub fn violation(&self, slot: u32) -> f64 {
        self.violations[slot as usize]
    }

    fn copy(&mut self, from: u32, to: u32) {
        let [from, to] = [from as usize, to as usize];
        let genes = from * self.words..(from + 1) * self.words;
        self.genes.copy_within(genes, to * self.words);
        let sums = from * self.lanes..(from + 1) * self.lanes;
        self.sums.copy_within(sums, to * self.lanes);
        self.violations[to] = self.violations[from];
    }

    pub fn store(&mut self, slot: u32, draft: &Draft) {
        let slot = slot as usize;
        self.genes[slot * self.words..][..self.words].copy_from_slice(&draft.portfolio.0);
        self.sums[slot * self.lanes..][..self.lanes].copy_from_slice(&draft.sums);
        self.violations[slot] = draft.violation;
    }

    /// Gives `slot` the genes of `parent` with `changes` flipped, and returns them.
    #[inline(always)]
    pub fn inherit(&mut self, slot: u32, parent: u32, changes: &[u64]) -> &mut [u64] {
        let start = slot as usize * self.words;
        let parent_start = parent as usize * self.words;
        for (word, change) in changes.iter().enumerate() {
            self.genes[start + word] = self.genes[parent_start + word] ^ change;
        }
        &mut self.genes[start..][..self.words]
    }

    /// Evaluates the child in `slot` by its difference from `parent`. Unless `measures_violation`,
    /// an infeasible child's violation is simply 1.
    #[inline(always)]
    pub fn evaluate(&mut self, model: &Model, slot: u32, parent: u32, measures_violation: bool) {
        let lanes_of = |slot: u32| slot as usize * self.lanes..(slot as usize + 1) * self.lanes;
        let [parent_sums, sums] = self
            .sums
            .get_disjoint_mut([lanes_of(parent), lanes_of(slot)])
            .expect("a child never shares a slot with a parent");
        let genes = &self.genes[slot as usize * self.words..][..self.words];
        let parent_genes = &self.genes[parent as usize * self.words..][..self.words];
        model.derive(parent_genes, parent_sums, genes, sums);
        self.violations[slot as usize] = if measures_violation {
            model.violation(genes, sums)
        } else {
            f64::from(model.breaks_a_row(sums))
        };
    }

    /// Whether the sums that `slot` inherited are what an evaluation from scratch gives.
    pub fn has_true_sums(&self, model: &Model, slot: u32) -> bool {
        self.sums(slot) == model.sums(self.genes(slot))
    }
}
