//! Instance formats from the literature. `docs/scenarios.md` describes each.

mod knapsack;
mod lines;
mod social;

use self::lines::Lines;
use super::draft::Draft;
use crate::error::{Error, Result};
use crate::grey::{Amount, Grey};
use crate::problem::Sense;
use crate::spec::Format;

impl Format {
    /// Tells the formats apart by their first two lines.
    pub fn detect(text: &str) -> Self {
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let first = lines.next().unwrap_or_default();
        let second = lines.next().unwrap_or_default();
        if first.starts_with("knapsack problem specification") {
            return Self::TwoKnapsacks;
        }
        match [first, second].map(count_of_numbers) {
            [Some(2), Some(1)] => Self::Knapsack,
            [Some(1), Some(1)] => Self::Social,
            _ => Self::Table,
        }
    }

    pub fn parse(self, text: &str) -> Result<Draft> {
        let mut lines = Lines::new(text);
        match self {
            Self::Table => Err(Error::input("a table is no instance")),
            Self::Knapsack => knapsack::single(&mut lines),
            Self::TwoKnapsacks => knapsack::multiple(&mut lines),
            Self::Social => social::read(&mut lines),
        }
    }
}

/// `None` unless the line holds nothing but numbers.
fn count_of_numbers(line: &str) -> Option<usize> {
    let mut words = line.split_whitespace();
    let count = words.clone().count();
    words
        .all(|word| word.parse::<Amount>().is_ok())
        .then_some(count)
}

fn id(number: usize) -> String {
    format!("P{number}")
}

/// Projects with the given costs, and objectives `o1`, `o2` and so on, all maximised.
fn assemble(budget: Grey, costs: Vec<Grey>, objectives: impl Iterator<Item = Vec<Grey>>) -> Draft {
    let mut draft = Draft {
        budget: Some(budget),
        ..Draft::default()
    };
    draft.rules.cost = "cost".to_owned();
    draft.projects.ids = (1..=costs.len()).map(id).collect();
    draft.projects.amounts.insert("cost".to_owned(), costs);
    for (values, number) in objectives.zip(1..) {
        let name = format!("o{number}");
        draft.projects.amounts.insert(name.clone(), values);
        draft.rules.objectives.insert(name, Sense::Max);
    }
    draft
}

fn column(rows: &[Vec<Grey>], index: usize) -> Vec<Grey> {
    rows.iter().map(|row| row[index]).collect()
}
