//! The CSV tables of a results folder. `docs/results.md` describes their columns.

mod comparisons;
mod fronts;
mod runs;
mod summary;

pub use self::fronts::PortfolioColumns;
pub use self::runs::timings;
use super::{Analysis, CellResult};
use crate::study::Study;
use crate::study::store::table::{Table, Value, row};

/// A table's one declaration: its file, what a row is, when it is written, and how it is made.
pub struct Declaration {
    pub file: &'static str,
    pub row: &'static str,
    pub applies: fn(&Study) -> bool,
    pub make: for<'a> fn(&'a Analysis<'a>) -> Table<'a>,
}

pub const TABLES: &[Declaration] = &[
    // A decision writes its own, with risks and in the order of its ranking method.
    Declaration {
        file: "fronts.csv",
        row: "portfolio of a pooled front",
        applies: is_experiment,
        make: fronts::fronts,
    },
    // Likewise: in a decision, ties share their core index.
    Declaration {
        file: "projects.csv",
        row: "project, with its core index",
        applies: is_experiment,
        make: fronts::projects,
    },
    Declaration {
        file: "summary.csv",
        row: "instance, algorithm and α",
        applies: always,
        make: summary::summary,
    },
    Declaration {
        file: "runs.csv",
        row: "run",
        applies: always,
        make: runs::runs,
    },
    Declaration {
        file: "tests.csv",
        row: "pair of algorithms and indicator",
        applies: always,
        make: comparisons::tests,
    },
    Declaration {
        file: "dominance.csv",
        row: "worst-case portfolio and rival",
        applies: always,
        make: fronts::dominance,
    },
    Declaration {
        file: "coverage.csv",
        row: "pair of fronts",
        applies: compares,
        make: fronts::coverage,
    },
    Declaration {
        file: "worst_case.csv",
        row: "front and worst-case rival",
        applies: has_worst_case,
        make: fronts::wins,
    },
    Declaration {
        file: "convergence.csv",
        row: "checkpoint of a search",
        applies: is_experiment,
        make: runs::convergence,
    },
    Declaration {
        file: "ranks.csv",
        row: "algorithm and indicator, across instances",
        applies: spans_instances,
        make: comparisons::ranks,
    },
    Declaration {
        file: "signed_rank.csv",
        row: "pair of algorithms, across instances",
        applies: spans_instances,
        make: comparisons::signed_ranks,
    },
    Declaration {
        file: "published.csv",
        row: "published value, recomputed",
        applies: has_published,
        make: comparisons::published,
    },
];

fn always(_: &Study) -> bool {
    true
}

fn is_experiment(study: &Study) -> bool {
    study.decision.is_none()
}

fn compares(study: &Study) -> bool {
    study.variants.len() > 1
}

fn has_worst_case(study: &Study) -> bool {
    let mut algorithms = study.variants.iter().map(|variant| &variant.algorithm);
    compares(study) && algorithms.any(|algorithm| algorithm.worst_case().is_some())
}

fn spans_instances(study: &Study) -> bool {
    compares(study) && study.instances.len() > 1
}

fn has_published(study: &Study) -> bool {
    study.published.is_some()
}

/// The three columns that name a cell, and then `rest`.
pub fn header(rest: &[&str]) -> Vec<String> {
    let names = ["instance", "algorithm", "alpha"].iter().chain(rest);
    names.map(|&name| name.to_owned()).collect()
}

/// The three values that name a cell, and then `rest`.
fn keyed(result: &CellResult, rest: Vec<Value>) -> Vec<Value> {
    let mut values = row![&result.cell.instance.name, result.name(), result.cell.alpha];
    values.extend(rest);
    values
}

/// The objectives of all instances. An instance leaves the columns of others empty.
fn objective_names<'a>(analysis: &Analysis<'a>) -> Vec<&'a str> {
    let mut names = indexmap::IndexSet::new();
    for instance in &analysis.study.instances {
        names.extend(instance.problem.objective_names());
    }
    names.into_iter().collect()
}

/// Each cell, and whether its hypervolume is an estimate.
fn cells_with_estimate<'a>(analysis: &'a Analysis) -> Vec<(&'a CellResult<'a>, bool)> {
    let mut cells = Vec::new();
    for result in &analysis.instances {
        for cell in &result.cells {
            let own = result.comparison_at(cell.cell.alpha);
            cells.push((cell, own.is_some_and(|group| group.is_estimate)));
        }
    }
    cells
}
