//! `summary.csv`: one wide row for each cell.

use super::{cells_with_estimate, header, keyed, objective_names};
use crate::indicator::INDICATORS;
use crate::pareto::extent;
use crate::study::analysis::{Analysis, CellResult, Spread};
use crate::study::store::table::{Table, Value, row};

const SPREAD_SUFFIXES: &[&str] = &["min", "median", "max"];
const OBJECTIVE_SUFFIXES: &[&str] = &[
    "mid_min",
    "mid_max",
    "run_best_min",
    "run_best_median",
    "run_best_max",
];
const INDICATOR_SUFFIXES: &[&str] = &["pooled", "median", "q1", "q3", "ci_lo", "ci_hi"];

pub fn summary<'a>(analysis: &'a Analysis) -> Table<'a> {
    let objectives = objective_names(analysis);
    let titles = titles(&objectives);
    let row = move |(cell, is_estimate)| keyed(cell, values(cell, &objectives, is_estimate));
    Table::new(titles, cells_with_estimate(analysis).into_iter().map(row))
}

fn titles(objectives: &[&str]) -> Vec<String> {
    let mut titles = header(&[
        "points",
        "proven",
        "gap",
        "runs",
        "failed",
        "infeasible",
        "benefit",
    ]);
    let mut add = |name: &str, suffixes: &[&str]| {
        titles.extend(suffixes.iter().map(|suffix| format!("{name}_{suffix}")));
    };
    for measure in ["cardinality", "support", "paretian_degree", "run_points"] {
        add(measure, SPREAD_SUFFIXES);
    }
    for objective in objectives {
        add(objective, OBJECTIVE_SUFFIXES);
    }
    for indicator in &INDICATORS {
        add(indicator.column, INDICATOR_SUFFIXES);
    }
    let last = ["hypervolume_estimated", "not_found", "evaluations_median"];
    titles.extend(last.map(str::to_owned));
    titles
}

fn values(cell: &CellResult, objectives: &[&str], is_estimate: bool) -> Vec<Value> {
    let mut values = row![
        cell.front.len(),
        cell.proven,
        cell.gap,
        cell.runs.len(),
        cell.runs_with("failed"),
        cell.runs_with("infeasible"),
        cell.benefit
    ];
    values.extend(spread_values(cell.statistics.cardinality));
    values.extend(spread_values(cell.statistics.support));
    values.extend(spread_values(cell.statistics.paretian_degree));
    values.extend(spread_values(cell.statistics.points));
    for objective in objectives {
        values.extend(objective_values(cell, objective));
    }
    for indicator in 0..INDICATORS.len() {
        values.extend(indicator_values(cell, indicator));
    }
    values.extend(row![
        is_estimate,
        cell.runs_with("not_found"),
        cell.effort().map(|median| median.round() as u64)
    ]);
    values
}

fn spread_values(spread: Option<Spread>) -> Vec<Value> {
    match spread {
        Some(spread) => row![spread.min, spread.median, spread.max],
        None => vec![Value::Empty; SPREAD_SUFFIXES.len()],
    }
}

fn objective_values(cell: &CellResult, name: &str) -> Vec<Value> {
    let objectives = &cell.problem().objectives;
    let Some(position) = objectives
        .iter()
        .position(|objective| objective.name == name)
    else {
        return vec![Value::Empty; OBJECTIVE_SUFFIXES.len()];
    };
    let gains = cell
        .front
        .iter()
        .map(|member| member.evaluation.gains[position].midpoint());
    let (least, most) = extent(gains.map(|gain| objectives[position].sense.gain(gain)));
    let run_bests = cell.statistics.extremes.get(position).copied().flatten();
    [row![least, most], spread_values(run_bests)].concat()
}

fn indicator_values(cell: &CellResult, indicator: usize) -> Vec<Value> {
    let spread = cell.statistics.indicators[indicator];
    let (lower, upper) = cell.statistics.intervals[indicator].unzip();
    row![
        cell.scores.map(|scores| scores[indicator]),
        spread.map(|spread| spread.median),
        spread.map(|spread| spread.q1),
        spread.map(|spread| spread.q3),
        lower,
        upper
    ]
}
