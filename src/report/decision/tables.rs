//! A decision's tables of portfolios. `docs/results.md` describes their columns.

use super::ALGORITHM;
use crate::decision::Front;
use crate::decision::answer::Basis;
use crate::study::analysis::tables::{PortfolioColumns, header};
use crate::study::store::table::{Table, Value, row};

/// The columns that a decision adds to a study's.
const OWN_COLUMNS: &[&str] = &[
    "keep_chance",
    "expected_overrun",
    "keep_chance_together",
    "expected_overrun_together",
    "value",
];

/// The first `most` portfolios of each front.
pub fn fronts<'a>(name: &'a str, basis: &'a Basis, most: usize) -> Table<'a> {
    let positions =
        move |front: &'a Front| (0..front.members.len().min(most)).map(move |at| (front, at));
    let row = move |(front, position): (&Front, usize)| {
        let mut values = row![name, ALGORITHM, front.alpha(), position + 1];
        values.extend(portfolio_values(basis, front, position));
        values
    };
    let rows = basis.fronts.iter().flat_map(positions).map(row);
    Table::new(titles(basis, &["portfolio"]), rows)
}

pub fn recommendations<'a>(name: &str, basis: &Basis) -> Table<'a> {
    let mut rows = Vec::new();
    for (position, front) in basis.fronts.iter().enumerate() {
        if !front.is_empty() {
            let is_recommended = Some(position) == basis.recommended;
            let mut values = row![
                name,
                ALGORITHM,
                front.alpha(),
                is_recommended,
                front.is_proven(),
                front.benefit
            ];
            values.extend(portfolio_values(basis, front, 0));
            rows.push(values);
        }
    }
    Table::new(
        titles(basis, &["recommended", "proven", "benefit"]),
        rows.into_iter(),
    )
}

/// Each project's core index at each α.
pub fn projects<'a>(name: &'a str, basis: &'a Basis) -> Table<'a> {
    let rows_of = move |front: &'a Front| {
        let ids = basis
            .problem
            .all_projects()
            .map(|own| basis.problem.id(own));
        let indices = ids.zip(basis.core_indices(front));
        indices.map(move |(id, index)| row![name, ALGORITHM, front.alpha(), id, index])
    };
    let fronts = basis.fronts.iter().filter(|front| !front.is_empty());
    Table::new(header(&["id", "core_index"]), fronts.flat_map(rows_of))
}

fn columns(basis: &Basis) -> PortfolioColumns<'_> {
    PortfolioColumns::new(basis.problem.objective_names())
}

fn titles(basis: &Basis, leading: &[&str]) -> Vec<String> {
    [header(leading), columns(basis).titles(OWN_COLUMNS)].concat()
}

fn portfolio_values(basis: &Basis, front: &Front, position: usize) -> Vec<Value> {
    let risks = front.risks[position];
    let own = row![
        risks.independent.keep_chance,
        risks.independent.expected_overrun,
        risks.together.keep_chance,
        risks.together.expected_overrun,
        front.values[position]
    ];
    columns(basis).values(&basis.problem, &front.members[position], own)
}
