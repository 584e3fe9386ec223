//! Knapsacks with several objectives.

use super::lines::Lines;
use super::{assemble, column};
use crate::capacity;
use crate::error::Result;
use crate::grey::{Grey, Quantity};
use crate::input::draft::Draft;
use crate::problem::Limit;

/// Any published front after the items is not read.
pub fn single(lines: &mut Lines) -> Result<Draft> {
    let [items, objectives] = lines.counts(
        [&capacity::PROJECTS, &capacity::OBJECTIVES],
        "the numbers of items and objectives",
    )?;
    let budget = lines.amounts(1, "the capacity")?[0];
    let what = format!("a weight and {objectives} values");
    let rows = lines.rows(items, 1 + objectives, &what)?;
    if lines.peek().is_some() {
        lines.amounts(1, "the number of front points")?;
    }
    let values = (1..=objectives).map(|objective| column(&rows, objective));
    Ok(assemble(budget, column(&rows, 0), values))
}

struct Knapsack {
    capacity: Grey,
    weights: Vec<Grey>,
    profits: Vec<Grey>,
}

impl Knapsack {
    fn read(lines: &mut Lines, items: usize) -> Result<Self> {
        let mut knapsack = Self {
            capacity: lines.labelled("capacity")?,
            weights: Vec::new(),
            profits: Vec::new(),
        };
        for _ in 0..items {
            knapsack.weights.push(lines.labelled("weight")?);
            knapsack.profits.push(lines.labelled("profit")?);
        }
        Ok(knapsack)
    }
}

/// The first knapsack's capacity is the budget; the others become limits.
pub fn multiple(lines: &mut Lines) -> Result<Draft> {
    let title = lines.take("the title")?;
    let digits = title.split(|c: char| !c.is_ascii_digit());
    let declared: Vec<usize> = digits.filter_map(|digits| digits.parse().ok()).collect();
    let [count @ 1..=usize::MAX, items] = declared[..] else {
        return Err(lines.expected("the numbers of knapsacks and items"));
    };
    capacity::OBJECTIVES.check(count)?;
    capacity::PROJECTS.check(items)?;
    lines.skip_all(|line| line == "=" || line.ends_with(':'));
    let knapsacks = (0..count).map(|_| Knapsack::read(lines, items));
    let knapsacks: Vec<Knapsack> = knapsacks.collect::<Result<_>>()?;

    let profits = knapsacks.iter().map(|own| own.profits.clone());
    let mut draft = assemble(knapsacks[0].capacity, knapsacks[0].weights.clone(), profits);
    for (knapsack, number) in knapsacks.into_iter().zip(1..).skip(1) {
        let name = format!("weight{number}");
        draft
            .projects
            .amounts
            .insert(name.clone(), knapsack.weights);
        draft.rules.limits.push(Limit {
            sum: Some(name),
            max: Some(Quantity::Absolute(knapsack.capacity)),
            ..Limit::default()
        });
    }
    Ok(draft)
}
