//! Tables about single runs, and their course.

use super::{cells_with_estimate, header, keyed};
use crate::indicator::INDICATORS;
use crate::study::analysis::{Analysis, CellResult, RunResult};
use crate::study::store::table::{Table, Value, row};

pub fn runs<'a>(analysis: &'a Analysis) -> Table<'a> {
    let mut titles = vec!["run", "seed", "status", "evaluations", "points"];
    titles.extend(INDICATORS.iter().map(|indicator| indicator.column));
    titles.extend(["hypervolume_estimated", "cause"]);
    let rows_of = |(cell, is_estimate): (&'a CellResult, bool)| {
        cell.runs
            .iter()
            .map(move |result| keyed(cell, run_values(result, is_estimate)))
    };
    Table::new(
        header(&titles),
        cells_with_estimate(analysis).into_iter().flat_map(rows_of),
    )
}

fn run_values(result: &RunResult, is_estimate: bool) -> Vec<Value> {
    let mut values = row![
        result.run.number,
        result.run.seed.0,
        result.status(),
        result.evaluations,
        result.points
    ];
    for indicator in 0..INDICATORS.len() {
        values.push(result.scores.map(|scores| scores[indicator]).into());
    }
    values.extend(row![is_estimate, result.failure.as_ref()]);
    values
}

/// Run times, which belong with what varies between machines.
pub fn timings<'a>(analysis: &'a Analysis) -> Table<'a> {
    let mut rows = Vec::new();
    for cell in analysis.cells() {
        for result in &cell.runs {
            rows.push(keyed(cell, row![result.run.number, result.seconds]));
        }
    }
    Table::new(header(&["run", "seconds"]), rows.into_iter())
}

pub fn convergence<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&[
        "evaluations",
        "hypervolume_ratio_q1",
        "hypervolume_ratio_median",
        "hypervolume_ratio_q3",
    ]);
    let mut rows = Vec::new();
    for cell in analysis.cells() {
        for &(evaluations, ratio) in &cell.statistics.convergence {
            rows.push(keyed(
                cell,
                row![evaluations as u64, ratio.q1, ratio.median, ratio.q3],
            ));
        }
    }
    Table::new(titles, rows.into_iter())
}
