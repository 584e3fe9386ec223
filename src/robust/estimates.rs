//! The table's estimates, each with a bit, and which of them a portfolio holds.
//!
//! Each row of the table has its own scores, and so has each interaction. The shares of a row hold
//! parts of the same scores, so a row has one bit however many shares it has.

use std::ops::Range;

use crate::problem::{Portfolio, Problem};

pub struct Estimates {
    /// By bit. Those that deviate most come first, so a walk over bits can end early.
    all: Vec<Estimate>,
    /// By term.
    bits: Vec<usize>,
    /// By term: the bit that stands for its project while that is undecided.
    open_bits: Vec<usize>,
    /// The bits of the rows that have several shares.
    pub divisible: Portfolio,
    has_shares: bool,
}

pub struct Estimate {
    /// An interaction, the shares of a row, or all ways of a project.
    pub terms: Range<usize>,
    /// A *wildcard* stands for whichever option an undecided project will get, with the widest
    /// scores of any. No portfolio holds it.
    pub is_wildcard: bool,
}

/// What a portfolio's deviations depend on.
#[derive(Clone)]
pub struct Holding {
    /// The estimates that it holds at any share.
    pub bits: Portfolio,
    /// Its ways of divisible rows. Without any such rows it takes no room.
    pub shares: Portfolio,
}

impl Estimates {
    /// `deviation` gives each term's largest.
    pub fn new(problem: &Problem, deviation: impl Fn(usize) -> f64) -> Self {
        let mut all = Vec::new();
        let mut add = |terms, is_wildcard| all.push(Estimate { terms, is_wildcard });
        for (project, ways) in problem
            .roster
            .projects()
            .iter()
            .zip(problem.exclusive_terms())
        {
            for &row in &project.rows {
                add(problem.ways.of_row(row), false);
            }
            if project.rows.len() > 1 {
                add(ways, true);
            }
        }
        let terms = problem.cost.len();
        (problem.size()..terms).for_each(|term| add(term..term + 1, false));
        let deviations = Vec::from_iter((0..terms).map(deviation));
        let largest = |own: &Estimate| own.of(&deviations).fold(0.0, f64::max);
        all.sort_by(|a, b| largest(b).total_cmp(&largest(a)));

        let mut bits = vec![0; terms];
        let mut divisible = Portfolio::empty(all.len());
        for (bit, estimate) in all.iter().enumerate().filter(|(_, own)| !own.is_wildcard) {
            bits[estimate.terms.clone()].fill(bit);
            if estimate.terms.len() > 1 {
                divisible.flip(bit);
            }
        }
        let mut open_bits = bits.clone();
        for (bit, wildcard) in all.iter().enumerate().filter(|(_, own)| own.is_wildcard) {
            open_bits[wildcard.terms.clone()].fill(bit);
        }
        Self {
            all,
            bits,
            open_bits,
            divisible,
            has_shares: problem.size() > problem.project_ids().len(),
        }
    }

    pub fn bit(&self, term: usize) -> usize {
        self.bits[term]
    }

    pub fn open_bit(&self, term: usize) -> usize {
        self.open_bits[term]
    }

    pub fn no_bits(&self) -> Portfolio {
        Portfolio::empty(self.len())
    }

    /// No two of the `terms` may be shares of one row.
    pub fn holding(&self, terms: impl IntoIterator<Item = usize>) -> Holding {
        let mut holding = Holding {
            bits: self.no_bits(),
            shares: Portfolio::empty(if self.has_shares { self.bits.len() } else { 0 }),
        };
        for term in terms {
            self.flip(&mut holding, term);
        }
        holding
    }

    #[inline]
    pub fn flip(&self, holding: &mut Holding, term: usize) {
        holding.bits.flip(self.bits[term]);
        if self.divisible.has(self.bits[term]) {
            holding.shares.flip(term);
        }
    }
}

impl std::ops::Deref for Estimates {
    type Target = [Estimate];

    fn deref(&self) -> &[Estimate] {
        &self.all
    }
}

impl Estimate {
    /// Its part of a column over all terms.
    pub fn of(&self, column: &[f64]) -> impl Iterator<Item = f64> {
        column[self.terms.clone()].iter().copied()
    }
}
