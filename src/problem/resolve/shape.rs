//! What must hold of a table and its objectives before any rule is looked at.

use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::Amount;
use crate::problem::{Projects, Rules, Ways};
use crate::words::fold;

pub fn check(projects: &Projects, rules: &Rules) -> Result<()> {
    capacity::PROJECTS.check(projects.ids.len())?;
    check_lengths(projects)?;
    check_objectives(rules).under("objectives")?;
    check_likely_costs(projects, rules)
}

fn check_lengths(projects: &Projects) -> Result<()> {
    let size = projects.ids.len();
    let mut texts = projects.groups.values().chain(&projects.names);
    let is_whole = size > 0
        && projects.amounts.values().all(|column| column.len() == size)
        && texts.all(|column| column.len() == size)
        && [0, size].contains(&projects.likely_costs.len());
    if is_whole {
        return Ok(());
    }
    Err(
        Error::input("the table has no projects, or columns of unequal length")
            .help("give one full row for each project"),
    )
}

fn check_objectives(rules: &Rules) -> Result<()> {
    capacity::OBJECTIVES.check(rules.objectives.len())?;
    if rules.objectives.is_empty() {
        return Err(Error::input("there is no objective").help("name at least one column"));
    }
    let mut taken = Vec::new();
    if fold(&rules.cost) != "cost" {
        taken.push("cost".to_owned());
    }
    for name in rules.objectives.keys().map(|name| fold(name)) {
        if taken.contains(&name) {
            let message = format!("`{name}` would name two columns of the results");
            return Err(Error::input(message)
                .help("list each objective once, and keep the name `cost` for the cost"));
        }
        taken.push(name);
    }
    Ok(())
}

/// Sums are blended with α in 128 bits, which leaves room for totals of 1e19.
pub fn check_totals(projects: &Projects, ways: &Ways) -> Result<()> {
    for (name, column) in &projects.amounts {
        let magnitudes = ways.iter().map(|way| column[way.row].magnitude().units());
        let total: i128 = magnitudes.sum();
        if total > 10 * Amount::LARGEST.units() {
            let message = format!("the column `{name}` adds up to more than 1e19");
            return Err(Error::input(message).help("use a larger unit"));
        }
    }
    Ok(())
}

fn check_likely_costs(projects: &Projects, rules: &Rules) -> Result<()> {
    let costs = projects.amount(&rules.cost).under("cost")?;
    for (project, likely) in projects.likely_costs.iter().enumerate() {
        let bounds = costs[project];
        if let Some(likely) = likely.filter(|&likely| likely < bounds.lo() || likely > bounds.hi())
        {
            let id = &projects.ids[project];
            let message = format!("the likely cost of {id}, {likely}, lies outside {bounds}");
            return Err(Error::input(message).help("put it between the bounds"));
        }
    }
    Ok(())
}
