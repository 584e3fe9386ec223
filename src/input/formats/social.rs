//! Social portfolios: classes and regions with limits, and interactions.

use super::lines::Lines;
use super::{assemble, column, id};
use crate::capacity;
use crate::error::Result;
use crate::grey::{Amount, Grey, Quantity};
use crate::input::draft::Draft;
use crate::problem::{Interaction, Label, Limit, OneOrMore, Rules};

/// In a project's row, these follow the cost and come before the objectives.
const GROUPS: [&str; 2] = ["class", "region"];
const PREFERENCE_LINES: usize = 3;

pub fn read(lines: &mut Lines) -> Result<Draft> {
    let budget = lines.amounts(1, "the budget")?[0];
    let [objectives] = lines.counts([&capacity::OBJECTIVES], "the number of objectives")?;
    for _ in 0..PREFERENCE_LINES {
        lines.take("preference data")?;
    }
    let mut limits = Vec::new();
    for group in GROUPS {
        limits.push(group_limits(lines, group)?);
    }
    let [size] = lines.counts([&capacity::PROJECTS], "the number of projects")?;
    let first_objective = 1 + GROUPS.len();
    let what = format!("a cost, a class, a region and {objectives} values");
    let rows = lines.rows(size, first_objective + objectives, &what)?;

    let values = (0..objectives).map(|objective| column(&rows, first_objective + objective));
    let mut draft = assemble(budget, column(&rows, 0), values);
    for (index, limits) in limits.into_iter().enumerate() {
        add_group(&mut draft, GROUPS[index], &column(&rows, 1 + index), limits);
    }
    if lines.peek().is_some() {
        let [sets] = lines.counts([&capacity::RULES], "the number of interactions")?;
        for _ in 0..sets {
            read_interactions(lines, &mut draft.rules)?;
        }
    }
    Ok(draft)
}

/// The bounds for the group's values 1, 2 and so on.
fn group_limits(lines: &mut Lines, group: &str) -> Result<Vec<Limit>> {
    let [count] = lines.counts([&capacity::RULES], &format!("the number of {group} limits"))?;
    let mut limits = Vec::new();
    for value in 1..=count {
        let bounds = lines.amounts(2, &format!("the least and the most for {group} {value}"))?;
        limits.push(Limit {
            min: Some(Quantity::Absolute(bounds[0])),
            max: Some(Quantity::Absolute(bounds[1])),
            ..Limit::default()
        });
    }
    Ok(limits)
}

fn add_group(draft: &mut Draft, group: &str, values: &[Grey], limits: Vec<Limit>) {
    if limits.is_empty() {
        return;
    }
    let values: Vec<String> = values.iter().map(Grey::to_string).collect();
    for (mut limit, value) in limits.into_iter().zip(1..) {
        let value = usize::to_string(&value);
        if values.contains(&value) {
            let wanted = OneOrMore(vec![Label(value)]);
            limit.filter.insert(group.to_owned(), wanted);
        } else {
            limit.projects = Some(Vec::new());
        }
        draft.rules.limits.push(limit);
    }
    draft.projects.groups.insert(group.to_owned(), values);
}

/// A line `k id…`, then lines `a-b delta…`.
fn read_interactions(lines: &mut Lines, rules: &mut Rules) -> Result<()> {
    const MEMBERS: &str = "a count and that many project numbers";
    let numbers: Vec<usize> = lines.numbers(MEMBERS)?;
    let members: Vec<Label> = match numbers.split_first() {
        Some((&count, members)) if count == members.len() => {
            members.iter().map(|&number| Label(id(number))).collect()
        }
        _ => return Err(lines.expected(MEMBERS)),
    };
    let starts_with_range = |line: &str| line.split_whitespace().take(1).any(|w| w.contains('-'));
    while lines.peek().is_some_and(starts_with_range) {
        let interaction = read_effect(lines, &members, rules)?;
        if interaction.forbid || !interaction.add.is_empty() {
            rules.interactions.push(interaction);
        }
    }
    Ok(())
}

fn read_effect(lines: &mut Lines, members: &[Label], rules: &Rules) -> Result<Interaction> {
    const EFFECT: &str = "a range such as 2-3, and a change for each objective";
    let words: Vec<&str> = lines.take(EFFECT)?.split_whitespace().collect();
    let range: Result<Vec<usize>, _> = words[0].split('-').map(str::parse).collect();
    let range = range.unwrap_or_default();
    if range.len() != 2 || words.len() != 1 + rules.objectives.len() {
        return Err(lines.expected(EFFECT));
    }
    let mut interaction = Interaction {
        projects: members.to_vec(),
        funded: Some(OneOrMore(range)),
        ..Interaction::default()
    };
    for (name, &word) in rules.objectives.keys().zip(&words[1..]) {
        match word.parse::<Amount>() {
            Ok(Amount::ZERO) => {}
            Ok(change) => _ = interaction.add.insert(name.clone(), Grey::plain(change)),
            Err(_) if word == "-INFTY" => interaction.forbid = true,
            Err(_) => return Err(lines.expected(EFFECT)),
        }
    }
    Ok(interaction)
}
