//! The rows that get prices: the model's, and those that link each interaction to its projects.
//!
//! Without the links, a bound would count every synergy as free for the taking.

use crate::model::{Model, Row, Trigger};

pub struct PricedRows<'a> {
    pub model: &'a Model,
    links: Vec<Row>,
}

impl<'a> PricedRows<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut links = Vec::new();
        for (trigger, term) in model.triggers.iter().zip(model.variables..) {
            links.extend(links_of(trigger, term));
        }
        Self { model, links }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Row> {
        self.model.rows.iter().chain(&self.links)
    }

    pub fn len(&self) -> usize {
        self.model.rows.len() + self.links.len()
    }
}

/// Rows that hold whenever `term` is 1 just where the trigger applies.
fn links_of(trigger: &Trigger, term: usize) -> Vec<Row> {
    let members = &trigger.members[..];
    let size = members.len() as i64;
    let fewest = (*trigger.funded.start()).min(members.len() + 1) as i64;
    let most = (*trigger.funded.end()).min(members.len()) as i64;
    let mut links = Vec::new();

    // If it applies, the count lies in its range. For "all", a row for each member is tighter.
    if fewest == size {
        let needs = |member: &[usize]| at_most(member, -1, (term, 1), 0);
        links.extend(members.chunks(1).map(needs));
    } else if fewest > 0 {
        links.push(at_most(members, -1, (term, fewest), 0));
    }
    if most < size {
        links.push(at_most(members, 1, (term, size - most), size));
    }

    // If it does not, the count lies outside. That is linear where only one side is left.
    if most == size && (1..=size).contains(&fewest) {
        links.push(at_most(members, 1, (term, fewest - size - 1), fewest - 1));
    } else if fewest == 0 && most < size {
        links.push(at_most(members, -1, (term, -most - 1), -most - 1));
    }
    links
}

/// `each · Σ members + coefficient · term ≤ most`.
fn at_most(members: &[usize], each: i64, own: (usize, i64), most: i64) -> Row {
    let mut terms = Vec::from_iter(members.iter().map(|&member| (member, each)));
    terms.push(own);
    let lowest: i64 = terms.iter().map(|&(_, each)| each.min(0)).sum();
    Row {
        terms,
        least: lowest - 1,
        most,
        weight: 1.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_portfolio_keeps_the_links_of_every_trigger() {
        const TERM: usize = 4;
        for size in 0..=TERM {
            let ranges = (0..=size + 1).flat_map(|from| (from..=size + 1).map(move |to| from..=to));
            for funded in ranges {
                let projects = (0..size).collect();
                let trigger = Trigger {
                    members: projects,
                    funded,
                };
                for bits in 0..1_usize << size {
                    let applies = trigger.funded.contains(&(bits.count_ones() as usize));
                    let bits = bits | usize::from(applies) << TERM;
                    for link in links_of(&trigger, TERM) {
                        let held = link.terms.iter().filter(|(term, _)| bits >> term & 1 == 1);
                        assert_eq!(link.excess(held.map(|(_, each)| each).sum()), 0);
                    }
                }
            }
        }
    }
}
