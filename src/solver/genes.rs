//! A project with several ways as one gene, whose values are its ways and, unless it is mandatory,
//! none. Bit by bit, nearly every change would fund two ways of some project, or no way.

use crate::lp::{Partial, Program};
use crate::model::Model;
use crate::problem::Portfolio;

pub struct Genes {
    pub list: Vec<Gene>,
    /// Each variable's place in the list.
    gene_of: Vec<usize>,
}

pub struct Gene {
    /// The cheapest first. They are free, unless there is only one.
    pub ways: Vec<usize>,
    pub is_mandatory: bool,
}

impl Genes {
    /// `None` where each project has one way, so that each bit is a gene.
    pub fn of(model: &Model) -> Option<Self> {
        if model.ways.is_empty() {
            return None;
        }
        let mut list = Vec::new();
        let mut gene_of = vec![None; model.variables];
        for all in &model.ways {
            let mut ways = Vec::from_iter(all.iter().copied().filter(|&way| model.free.has(way)));
            ways.sort_by_key(|&way| model.costs[way]);
            let forced = all.iter().copied().find(|&way| model.forced.has(way));
            let is_mandatory = forced.is_some() || model.is_mandatory(all);
            let ways = forced.map_or(ways, |way| vec![way]);
            if !ways.is_empty() {
                all.iter().for_each(|&way| gene_of[way] = Some(list.len()));
                list.push(Gene { ways, is_mandatory });
            }
        }
        let mut alone = |way: usize| {
            list.push(Gene {
                ways: vec![way],
                is_mandatory: false,
            });
            list.len() - 1
        };
        let genes = gene_of.iter().enumerate();
        let gene_of = genes
            .map(|(way, own)| own.unwrap_or_else(|| alone(way)))
            .collect();
        Some(Self { list, gene_of })
    }

    /// Each project's first way in `order`.
    pub fn first_of_each(&self, order: &[usize]) -> Vec<usize> {
        let mut is_seen = vec![false; self.list.len()];
        let is_first = |&way: &usize| !std::mem::replace(&mut is_seen[self.gene_of[way]], true);
        order.iter().copied().filter(is_first).collect()
    }

    #[inline]
    pub fn gene(&self, way: usize) -> &Gene {
        &self.list[self.gene_of[way]]
    }

    /// What is forced, and the cheapest way of each mandatory project. Where that breaks a rule,
    /// also what the rules then demand.
    pub fn least(&self, model: &Model) -> Portfolio {
        let mandatory = self.list.iter().filter(|gene| gene.is_mandatory);
        let cheapest = mandatory.map(|gene| gene.ways[0]);
        let least = Portfolio::of(model.variables, model.forced.funded().chain(cheapest));
        if model.breaks_a_row(&model.sums(&least.0)) {
            return dropping_the_dearest(model).unwrap_or(least);
        }
        least
    }

    /// The way that must flip with this one: the funded way that it replaces or, if a mandatory
    /// project loses its way, the next cheaper.
    #[inline]
    pub fn partner(&self, way: usize, portfolio: &Portfolio) -> Option<usize> {
        let gene = self.gene(way);
        let ways = gene.ways.iter().copied();
        if portfolio.has(way) {
            let cheaper = ways.take_while(|&other| other != way);
            cheaper.last().filter(|_| gene.is_mandatory)
        } else {
            // A forced way gives way to none.
            let mut ways = ways.filter(|_| gene.ways.len() > 1);
            ways.find(|&other| portfolio.has(other))
        }
    }
}

/// Drops each way that the rules can spare, the dearest first. Propagation follows chains of
/// prerequisites, where no single flip lessens the violation.
fn dropping_the_dearest(model: &Model) -> Option<Portfolio> {
    /// A decision that fails can take long, so the attempt has so many ticks for each entry.
    const TICKS_PER_ENTRY: usize = 200;
    let program = Program::new(model, false)?;
    let cost = |variable| program.project(variable).map(|way| model.costs[way]);
    let mut order = Vec::from_iter(0..program.variables());
    order.sort_by_key(|&variable| std::cmp::Reverse(cost(variable)));
    let mut partial = Partial::new(&program, vec![None; order.len()]);
    let allowed = TICKS_PER_ENTRY * program.size();
    let is_feasible = partial.propagate()
        && (order.iter()).all(|&next| partial.ticks < allowed && partial.prefer(next, false));
    is_feasible.then(|| program.portfolio(|variable| partial.fixings[variable] == Some(true)))
}
