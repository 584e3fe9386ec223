//! Tables that compare: algorithms with each other, and published values with their definitions.

use std::collections::HashSet;

use super::{header, keyed};
use crate::indicator::INDICATORS;
use crate::study::analysis::compare::Tests;
use crate::study::analysis::{Analysis, InstanceResult};
use crate::study::store::table::{Table, Value, row};

/// Stands in the `instance` column of a table that spans instances.
const ALL: &str = "all";

pub fn tests<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&[
        "rival",
        "indicator",
        "p_value",
        "p_holm",
        "a12",
        "p_kruskal_wallis",
        "remark",
    ]);
    let mut families = Vec::new();
    for result in analysis.listed() {
        for comparison in &result.comparisons {
            for (tests, indicator) in comparison.tests.iter().zip(&INDICATORS) {
                families.push(test_rows(result, tests, indicator.column));
            }
        }
    }
    Table::new(titles, families.into_iter().flatten())
}

fn test_rows(
    result: &InstanceResult,
    tests: &Tests,
    indicator: &str,
) -> impl Iterator<Item = Vec<Value>> {
    tests.pairs.iter().map(move |pair| {
        let values = row![
            result.cells[pair.second].name(),
            indicator,
            Value::p(pair.p_value),
            Value::p(pair.p_holm),
            pair.effect,
            Value::p(tests.overall),
            pair.remark
        ];
        keyed(&result.cells[pair.first], values)
    })
}

pub fn ranks<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&["indicator", "instances", "mean_rank", "p_friedman"]);
    let mut rows = Vec::new();
    for across in &analysis.across {
        for (variant, &mean_rank) in across.variants.iter().zip(&across.mean_ranks) {
            rows.push(row![
                ALL,
                &variant.name,
                across.alpha,
                INDICATORS[across.indicator].column,
                across.medians.len(),
                mean_rank,
                Value::p(across.tests.overall)
            ]);
        }
    }
    Table::new(titles, rows.into_iter())
}

pub fn signed_ranks<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&[
        "rival",
        "indicator",
        "p_value",
        "p_holm",
        "higher_share",
        "remark",
    ]);
    let mut rows = Vec::new();
    for across in &analysis.across {
        for pair in &across.tests.pairs {
            rows.push(row![
                ALL,
                &across.variants[pair.first].name,
                across.alpha,
                &across.variants[pair.second].name,
                INDICATORS[across.indicator].column,
                Value::p(pair.p_value),
                Value::p(pair.p_holm),
                pair.effect,
                pair.remark
            ]);
        }
    }
    Table::new(titles, rows.into_iter())
}

pub fn published<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&["id", "column", "printed", "computed", "agrees"]);
    let mut rows = Vec::new();
    for recomputed in &analysis.recomputed {
        for column in &recomputed.columns {
            let errata: HashSet<usize> = column.errata().collect();
            for (position, id) in recomputed.table.rows.ids.iter().enumerate() {
                rows.push(row![
                    recomputed.name,
                    "published",
                    Value::Empty,
                    id,
                    column.name,
                    column.printed[position],
                    column.computed[position],
                    !errata.contains(&position)
                ]);
            }
        }
    }
    Table::new(titles, rows.into_iter())
}
