//! Recomputes published tables from their own intervals, and tests published claims on the runs.

use super::{CellResult, InstanceResult};
use crate::grey::{Alpha, Amount, Grey};
use crate::indicator::FOUND_SHARE;
use crate::rank::{Standing, dominator_counts, standings};
use crate::study::{Check, Claim, Published, PublishedTable};

pub struct Recomputed<'a> {
    pub name: &'a str,
    pub table: &'a PublishedTable,
    pub columns: Vec<Column<'a>>,
}

/// A printed column beside what its definition gives.
pub struct Column<'a> {
    pub name: &'a str,
    pub printed: Vec<Amount>,
    pub computed: Vec<f64>,
    /// The most decimals that any of its values is printed with.
    pub decimals: usize,
}

impl<'a> Column<'a> {
    fn new(name: &'a str, printed: &[Grey], computed: Vec<f64>) -> Self {
        let printed: Vec<Amount> = printed.iter().map(|value| value.lo()).collect();
        let decimals = |value: &Amount| match value.to_string().split_once('.') {
            Some((_, fraction)) => fraction.len(),
            None => 0,
        };
        Self {
            name,
            decimals: printed.iter().map(decimals).max().unwrap_or(0),
            printed,
            computed,
        }
    }

    /// The rows that are off by more than rounding or truncation to the printed decimals explains.
    pub fn errata(&self) -> impl Iterator<Item = usize> {
        let tolerance = match self.decimals {
            0 => 0.5,
            decimals => libm::pow(10.0, -(decimals as f64)),
        };
        let error = |row: usize| (self.printed[row].to_f64() - self.computed[row]).abs();
        (0..self.printed.len()).filter(move |&row| error(row) >= tolerance)
    }
}

pub fn recompute(published: &Published) -> Vec<Recomputed<'_>> {
    let mut recomputed = Vec::new();
    for (name, table) in &published.tables {
        let standings = standings(&table.rows.gains(), &table.weights);
        let mut columns = Vec::new();
        for (column, printed) in &table.rows.columns {
            if let Some(computed) = compute(published, table, &standings, column) {
                columns.push(Column::new(column, printed, computed));
            }
        }
        recomputed.push(Recomputed {
            name,
            table,
            columns,
        });
    }
    recomputed
}

/// `None` for a column that has no definition, or lacks what its definition needs.
fn compute(
    published: &Published,
    table: &PublishedTable,
    standings: &[Standing],
    column: &str,
) -> Option<Vec<f64>> {
    if let Some(rival) = table.against.get(column) {
        let rivals = published.tables.get(rival)?.rows.gains();
        let counts = dominator_counts(&table.rows.gains(), &rivals);
        return Some(counts.into_iter().map(|count| count as f64).collect());
    }
    match column {
        "support" => {
            let budget = published.budget?;
            let costs = table.rows.columns.get("cost")?;
            Some(
                costs
                    .iter()
                    .map(|cost| cost.support_within(budget))
                    .collect(),
            )
        }
        "closeness" => Some(standings.iter().map(|row| row.closeness).collect()),
        "paretian_degree" => Some(standings.iter().map(|row| row.paretian_degree).collect()),
        _ => None,
    }
}

/// How often a claim held: in `held` of `cases` portfolios, or steps of α. No cases means untested.
pub struct Verdict<'a> {
    pub claim: &'a Claim,
    pub held: usize,
    pub cases: usize,
}

impl<'a> Verdict<'a> {
    pub fn on(claim: &'a Claim, instances: &[InstanceResult]) -> Self {
        let mut verdict = Self {
            claim,
            held: 0,
            cases: 0,
        };
        for result in instances {
            let covered = covered_cells(claim, result);
            for (step, &cell) in covered.iter().enumerate() {
                let next = covered.get(step + 1).map(|&next| &result.cells[next]);
                if let Some(part) = Self::on_cell(claim, result, cell, next) {
                    verdict.held += part.held;
                    verdict.cases += part.cases;
                }
            }
        }
        verdict
    }

    /// `next` is the claim's cell at the next higher α. `None` where the claim cannot be tested.
    fn on_cell(
        claim: &'a Claim,
        result: &InstanceResult,
        position: usize,
        next: Option<&CellResult>,
    ) -> Option<Self> {
        let cell = &result.cells[position];
        let size = cell.front.len();
        // The worst case runs only at α = 1.
        let rival = || {
            let name = claim.rival.as_ref()?;
            let rival = result.find(name, cell.cell.alpha);
            Some(&result.cells[rival.or(result.find(name, Alpha::ONE))?])
        };
        let verdict = |held, cases| Some(Self { claim, held, cases });
        match claim.check {
            Check::Dominates => {
                let rival = rival()?;
                verdict(dominated(rival, cell), rival.front.len())
            }
            Check::NotDominated => verdict(size - dominated(cell, rival()?), size),
            Check::SupportCostsBenefit => verdict(usize::from(next?.benefit? < cell.benefit?), 1),
            Check::Optimal => {
                let optimal = result.proven_at(cell.cell.alpha)?.front.len();
                let found = cell.scores?[FOUND_SHARE] * optimal as f64;
                verdict(found.round() as usize, size)
            }
        }
    }
}

/// How many portfolios of `cell` some portfolio of `rival` dominates.
fn dominated(cell: &CellResult, rival: &CellResult) -> usize {
    let counts = dominator_counts(&cell.gains(), &rival.gains());
    counts.into_iter().filter(|&count| count > 0).count()
}

/// The positions of the cells that a claim is about, by rising α.
fn covered_cells(claim: &Claim, result: &InstanceResult) -> Vec<usize> {
    let is_covered = |&position: &usize| {
        let cell = &result.cells[position];
        let is_at_its_alpha = claim.alpha.is_empty() || claim.alpha.contains(&cell.cell.alpha);
        cell.name() == claim.algorithm && is_at_its_alpha
    };
    let mut covered: Vec<usize> = (0..result.cells.len()).filter(is_covered).collect();
    covered.sort_by_key(|&position| result.cells[position].cell.alpha);
    covered
}
