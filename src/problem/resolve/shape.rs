//! What must hold of a table and its objectives before any rule is looked at.

use std::collections::HashSet;

use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::Amount;
use crate::problem::{Projects, Rules, Ways, tag};
use crate::words::fold;

pub fn check(projects: &Projects, rules: &Rules) -> Result<()> {
    capacity::PROJECTS.check(projects.ids.len())?;
    check_lengths(projects)?;
    check_objectives(rules).under("objectives")?;
    check_centres(projects)
}

fn check_lengths(projects: &Projects) -> Result<()> {
    let size = projects.ids.len();
    let mut texts = projects.groups.values().chain(&projects.names);
    let is_whole = size > 0
        && projects.amounts.values().all(|column| column.len() == size)
        && texts.all(|column| column.len() == size)
        && projects.shapes.values().all(|column| column.len() == size);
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

fn check_centres(projects: &Projects) -> Result<()> {
    for (name, shapes) in &projects.shapes {
        let rows = projects.ids.iter().zip(projects.amount(name)?).zip(shapes);
        for ((id, bounds), shape) in rows {
            let is_outside = |centre: &Amount| !(bounds.lo()..=bounds.hi()).contains(centre);
            if let Some(centre) = shape.centre().filter(is_outside) {
                let message = format!("the likely {name} of {id}, {centre}, lies outside {bounds}");
                return Err(Error::input(message).help("put it between the bounds"));
            }
        }
    }
    Ok(())
}

/// An id must not read like another row at one of its shares.
pub fn check_tags(projects: &Projects, ways: &Ways) -> Result<()> {
    let suspects = HashSet::<&String>::from_iter(projects.ids.iter().filter(|id| id.contains('@')));
    let in_part = ways
        .iter()
        .filter(|way| !suspects.is_empty() && !way.share.is_whole());
    let mut tags = in_part.map(|way| tag(&projects.ids[way.row], way.share));
    match tags.find(|tag| suspects.contains(tag)) {
        Some(id) => Err(
            Error::input(format!("`{id}` is an id, and also a share of another row"))
                .help("give that row another id"),
        ),
        None => Ok(()),
    }
}
