//! The portfolio in hand, and the moves that change it.
//!
//! A *move* flips one project and then whatever its local rows demand. Funding a project funds its
//! prerequisites and drops its alternatives; dropping one drops what needs it. The move may then be
//! *extended* by partners whose flip has become worth while, such as a prerequisite that nothing
//! needs any more. None of this knows a kind of rule: it reads only rows.

use super::prices::Prices;
use super::structure::Structure;
use crate::model::{Model, Row};
use crate::problem::Portfolio;
use crate::work::Meter;

/// How many partners one move may look at, so that a hub of rules does not make every move dear.
const MOST_PARTNERS: usize = 96;

/// The value lost by spending the cost of all projects. It only settles ties.
const THRIFT: f64 = 1e-10;

const TICKS_PER_FLIP: usize = 8;
const TICKS_PER_ENTRY: usize = 4;
const TICKS_PER_INTERACTION: usize = 8;

pub struct Walker<'a> {
    pub model: &'a Model,
    pub structure: &'a Structure,
    pub meter: &'a Meter,
    pub portfolio: Portfolio,
    pub sums: Vec<i64>,
    cost: i128,
    is_broken: Vec<bool>,
    broken_local_rows: usize,
    /// The flips of the move in hand.
    trail: Vec<usize>,
    /// The projects that a move must leave alone: those of the trail, and fixed and pinned ones.
    is_locked: Vec<bool>,
    guide: usize,
    prices: Prices,
    /// The price of every row; 0 for local ones.
    row_prices: Vec<f64>,
    /// What a unit of each term's cost takes from its value.
    thrift: f64,
    costs: Vec<f64>,
    /// Each term's last appraisal, with the number of the prices that it was made at.
    appraisals: Vec<(u64, Appraisal)>,
    epoch: u64,
    /// What the move in hand adds.
    change: Appraisal,
}

/// What a term or a move adds, in the words of [`Prices`].
#[derive(Clone, Copy, Default)]
pub struct Appraisal {
    pub value: f64,
    pub worth: f64,
    pub cost: f64,
}

impl Appraisal {
    fn add(&mut self, other: Self, sign: i64) {
        self.value += sign as f64 * other.value;
        self.worth += sign as f64 * other.worth;
        self.cost += sign as f64 * other.cost;
    }
}

impl<'a> Walker<'a> {
    /// Starts at the projects that must be funded.
    pub fn new(model: &'a Model, structure: &'a Structure, meter: &'a Meter) -> Self {
        let costs: Vec<f64> = model.costs.iter().map(|&cost| cost as f64).collect();
        let total_cost: f64 = costs.iter().map(|cost| cost.abs()).sum();
        let mut walker = Self {
            model,
            structure,
            meter,
            portfolio: model.forced.clone(),
            sums: model.sums(&model.forced.0),
            cost: model.cost(&model.forced),
            is_broken: vec![false; model.rows.len()],
            broken_local_rows: 0,
            trail: Vec::new(),
            is_locked: (0..model.variables)
                .map(|project| !model.free.has(project))
                .collect(),
            guide: 0,
            prices: Prices::default(),
            row_prices: vec![0.0; model.rows.len()],
            thrift: THRIFT / total_cost.max(1.0),
            costs,
            appraisals: vec![Default::default(); model.terms()],
            epoch: 1,
            change: Appraisal::default(),
        };
        for row in (0..model.rows.len()).filter(|&row| !structure.is_shared[row]) {
            walker.review(row);
        }
        walker
    }

    pub fn point(&self) -> &[i64] {
        &self.sums[..self.model.objectives]
    }

    #[inline]
    pub fn row_sum(&self, row: usize) -> i64 {
        self.sums[self.model.row_lanes().start + row]
    }

    /// Each shared row with its sum.
    pub fn shared_rows(&self) -> impl Iterator<Item = (&'a Row, i64)> {
        let shared = self.structure.shared.iter();
        shared.map(|&row| (&self.model.rows[row], self.row_sum(row)))
    }

    /// Twice the midpoint of the portfolio's cost.
    pub fn cost(&self) -> f64 {
        self.cost as f64
    }

    pub fn broken_local_rows(&self) -> usize {
        self.broken_local_rows
    }

    pub fn is_feasible(&self) -> bool {
        self.meter
            .charge(TICKS_PER_ENTRY + self.structure.shared.len());
        self.broken_local_rows == 0
            && self.shared_rows().all(|(row, sum)| row.excess(sum) == 0)
            && self.fits_oversized()
    }

    fn fits_oversized(&self) -> bool {
        for rule in &self.model.oversized {
            self.meter.charge(TICKS_PER_ENTRY * rule.coefficients.len());
        }
        self.model.fits_oversized(&self.portfolio.0, &self.sums)
    }

    /// Whether the running sums and the broken rows are what an evaluation from scratch gives.
    pub fn is_consistent(&self) -> bool {
        let is_broken = |&row: &usize| {
            !self.structure.is_shared[row] && self.model.rows[row].excess(self.row_sum(row)) > 0
        };
        self.sums == self.model.sums(&self.portfolio.0)
            && self.cost == self.model.cost(&self.portfolio)
            && self.broken_local_rows == (0..self.model.rows.len()).filter(is_broken).count()
    }

    pub fn go_to(&mut self, target: &Portfolio) {
        let differences: Vec<usize> = self.portfolio.differences(target).collect();
        for project in differences {
            self.flip(project);
        }
        self.meter.charge(target.0.len());
    }

    /// Flips one project, outside any move.
    pub fn flip(&mut self, project: usize) {
        let model = self.model;
        let sign = self.sign(project);
        self.cost += i128::from(sign) * model.costs[project];
        for &interaction in model.interactions_of(project) {
            let switch = model.switch(interaction, &self.sums, sign);
            self.cost += i128::from(switch) * model.costs[model.variables + interaction];
        }
        model.flip(&mut self.portfolio, &mut self.sums, project);
        let local_rows = &self.structure.local_rows[project];
        for &row in local_rows {
            self.review(row);
        }
        let lanes = self.model.objectives + self.structure.shared.len();
        self.meter
            .charge(TICKS_PER_FLIP + lanes / 2 + TICKS_PER_ENTRY * local_rows.len());
        self.meter
            .charge(2 * TICKS_PER_INTERACTION * model.interactions_of(project).len());
    }

    #[inline]
    fn review(&mut self, row: usize) {
        let is_broken = self.model.rows[row].excess(self.row_sum(row)) > 0;
        self.broken_local_rows += usize::from(is_broken);
        self.broken_local_rows -= usize::from(self.is_broken[row]);
        self.is_broken[row] = is_broken;
    }
}

/// Prices.
impl Walker<'_> {
    pub fn prices(&self) -> &Prices {
        &self.prices
    }

    pub fn guide(&self) -> usize {
        self.guide
    }

    /// Takes on the prices of a guide, or of one that is about to be made.
    pub fn follow(&mut self, guide: usize, prices: &Prices) {
        self.guide = guide;
        self.prices.clone_from(prices);
        for (&row, &price) in self.structure.shared.iter().zip(&prices.rows) {
            self.row_prices[row] = price;
        }
        self.epoch += 1;
    }

    /// The price of the slack that is left in the shared rows.
    pub fn priced_slack(&self) -> f64 {
        let mut slack = 0.0;
        for ((row, sum), &price) in self.shared_rows().zip(&self.prices.rows) {
            let limit = if price > 0.0 { row.most } else { row.least };
            slack += price * (limit - sum) as f64;
        }
        slack
    }

    /// What flipping one project would add, with the interactions that it would switch.
    pub fn appraise_flip(&mut self, project: usize) -> Appraisal {
        let model = self.model;
        let sign = self.sign(project);
        let mut change = Appraisal::default();
        change.add(self.appraise(project), sign);
        for &interaction in model.interactions_of(project) {
            let switch = model.switch(interaction, &self.sums, sign);
            if switch != 0 {
                change.add(self.appraise(model.variables + interaction), switch);
            }
        }
        self.meter
            .charge(TICKS_PER_ENTRY + TICKS_PER_INTERACTION * model.interactions_of(project).len());
        change
    }

    #[inline]
    fn appraise(&mut self, term: usize) -> Appraisal {
        let (epoch, known) = self.appraisals[term];
        if epoch == self.epoch {
            return known;
        }
        let gains = self.model.gains(term);
        let cost = self.costs[term];
        let value = self.prices.value_of(gains) - self.thrift * cost;
        let mut worth = value;
        let entries = self.model.entries(term);
        for entry in entries {
            worth -= self.row_prices[entry.row] * entry.coefficient as f64;
        }
        self.meter
            .charge(TICKS_PER_FLIP + gains.len() + entries.len());
        let appraisal = Appraisal { value, worth, cost };
        self.appraisals[term] = (self.epoch, appraisal);
        appraisal
    }

    /// 1 if a flip would fund the project, and −1 if it would drop it.
    #[inline]
    pub fn sign(&self, project: usize) -> i64 {
        if self.portfolio.has(project) { -1 } else { 1 }
    }
}

/// Moves. Each is begun, and then kept or undone.
impl Walker<'_> {
    /// Flips a project and mends the local rows. Returns whether that took at most `most_flips`.
    pub fn begin_move(&mut self, project: usize, most_flips: usize) -> bool {
        debug_assert!(self.trail.is_empty());
        if self.is_locked[project] {
            return false;
        }
        self.push(project);
        self.mend_trail(most_flips)
    }

    /// Begins a move that mends a local row, if it is broken. Returns whether that worked.
    pub fn begin_mending(&mut self, row: usize) -> bool {
        self.mend(row, usize::MAX) && self.mend_trail(usize::MAX)
    }

    /// Also flips the partners that gain by it and break no local row. Returns whether any did.
    pub fn extend_move(&mut self) -> bool {
        let structure = self.structure;
        let length = self.trail.len();
        let mut looks_left = MOST_PARTNERS;
        let mut next = 0;
        while next < self.trail.len() {
            for &partner in structure.partners[self.trail[next]].iter().take(looks_left) {
                looks_left -= 1;
                if !self.is_locked[partner]
                    && self.appraise_flip(partner).worth > 0.0
                    && self.would_keep_local_rows(partner)
                {
                    self.push(partner);
                }
            }
            next += 1;
        }
        self.meter
            .charge(TICKS_PER_ENTRY * (MOST_PARTNERS - looks_left));
        self.trail.len() > length
    }

    pub fn flips(&self) -> &[usize] {
        &self.trail
    }

    pub fn change(&self) -> Appraisal {
        self.change
    }

    pub fn keep_move(&mut self) {
        for project in self.trail.drain(..) {
            self.is_locked[project] = false;
        }
        self.change = Appraisal::default();
    }

    pub fn undo_move(&mut self) {
        for at in 0..self.trail.len() {
            self.flip(self.trail[at]);
        }
        self.keep_move();
    }

    /// Keeps moves off some free projects, or lets them at those again.
    pub fn set_pinned(&mut self, projects: &[usize], is_pinned: bool) {
        for &project in projects {
            self.is_locked[project] = is_pinned;
        }
    }

    fn push(&mut self, project: usize) {
        let change = self.appraise_flip(project);
        self.change.add(change, 1);
        self.flip(project);
        self.is_locked[project] = true;
        self.trail.push(project);
    }

    fn mend_trail(&mut self, most_flips: usize) -> bool {
        let structure = self.structure;
        let mut next = 0;
        while next < self.trail.len() && self.broken_local_rows > 0 {
            for &row in &structure.local_rows[self.trail[next]] {
                if !self.mend(row, most_flips) {
                    return false;
                }
            }
            next += 1;
        }
        true
    }

    #[inline]
    fn mend(&mut self, row: usize, most_flips: usize) -> bool {
        while self.is_broken[row] {
            if self.trail.len() >= most_flips || self.meter.is_used_up() {
                return false;
            }
            match self.cheapest_remedy(row) {
                Some(project) => self.push(project),
                None => return false,
            }
        }
        true
    }

    /// The flip that loses the least for each step that it brings a row nearer to holding.
    fn cheapest_remedy(&mut self, row: usize) -> Option<usize> {
        let model = self.model;
        let sum = self.row_sum(row);
        let row = &model.rows[row];
        let mut best = None;
        let mut best_rate = f64::NEG_INFINITY;
        for (term, coefficient) in &row.terms {
            let interaction = term.checked_sub(model.variables);
            let projects = match interaction {
                None => std::slice::from_ref(term),
                Some(interaction) => &model.triggers[interaction].members,
            };
            self.meter.charge(TICKS_PER_ENTRY * projects.len());
            for &project in projects {
                let sign = self.sign(project);
                let switch =
                    interaction.map_or(sign, |index| model.switch(index, &self.sums, sign));
                let relief = row.excess(sum) - row.excess(sum + switch * coefficient);
                if relief > 0 && !self.is_locked[project] {
                    let rate = self.appraise_flip(project).worth / relief as f64;
                    if rate > best_rate {
                        best = Some(project);
                        best_rate = rate;
                    }
                }
            }
        }
        best
    }

    fn would_keep_local_rows(&self, project: usize) -> bool {
        let model = self.model;
        let sign = self.sign(project);
        let keeps_rows = |term: usize, sign: i64| {
            model.entries(term).iter().all(|entry| {
                self.meter.charge(TICKS_PER_ENTRY);
                let sum = self.row_sum(entry.row) + sign * entry.coefficient;
                self.structure.is_shared[entry.row] || model.rows[entry.row].excess(sum) == 0
            })
        };
        let keeps_rows_of = |&interaction: &usize| {
            let switch = model.switch(interaction, &self.sums, sign);
            keeps_rows(model.variables + interaction, switch)
        };
        keeps_rows(project, sign) && model.interactions_of(project).iter().all(keeps_rows_of)
    }
}
