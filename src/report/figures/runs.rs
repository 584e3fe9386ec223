//! The hypervolume of the runs: where it ends, and how it gets there.

use super::axis::Axis;
use super::plot::{BLACK, COLOURS, Plot, Rectangle};
use super::series::{self, Series};
use super::{Cut, Figure, MOST_ROWS, file_name};
use crate::grey::Alpha;
use crate::indicator::{HYPERVOLUME, INDICATORS};
use crate::study::analysis::{CellResult, InstanceResult, Spread};

/// As a share of a row.
const HALF_BOX: f64 = 0.3;

/// A box plot for each cell that has several runs.
pub fn distributions(result: &InstanceResult) -> Option<Figure> {
    let mut rows: Vec<(&CellResult, Spread)> = result
        .cells
        .iter()
        .filter(|cell| cell.runs.len() > 1)
        .filter_map(|cell| Some((cell, cell.statistics.indicators[HYPERVOLUME]?)))
        .collect();
    let cut = Cut::to(MOST_ROWS, rows.len());
    rows.truncate(MOST_ROWS);
    let (cells, spreads): (Vec<&CellResult>, Vec<Spread>) = rows.into_iter().unzip();

    let first_alpha = cells.first()?.cell.alpha;
    let has_one_alpha = cells.iter().all(|cell| cell.cell.alpha == first_alpha);
    let names = cells.iter().map(|cell| {
        if has_one_alpha {
            cell.name().to_owned()
        } else {
            format!("{}, α = {}", cell.name(), cell.cell.alpha)
        }
    });
    let extremes = spreads.iter().flat_map(|spread| [spread.min, spread.max]);
    let x = Axis::linear(INDICATORS[HYPERVOLUME].title, extremes);
    let mut plot = Plot::new("Runs by variant", x, Axis::rows(names), &[]);
    draw_box_plots(&mut plot, &spreads);
    Some(Figure {
        panels: vec![plot.into_panel(&file_name(&result.instance.name, "distributions", None))],
        rows: cut,
        ..Figure::default()
    })
}

fn draw_box_plots(plot: &mut Plot, spreads: &[Spread]) {
    let mut whiskers = Vec::new();
    let mut boxes = Vec::new();
    let mut medians = Vec::new();
    for (row, spread) in spreads.iter().enumerate() {
        let y = row as f64;
        whiskers.push([[spread.min, y], [spread.max, y]]);
        boxes.push(Rectangle::in_row(row, HALF_BOX, [spread.q1, spread.q3]));
        medians.push([[spread.median, y - HALF_BOX], [spread.median, y + HALF_BOX]]);
    }
    plot.lines(COLOURS[0], 1.2, whiskers);
    plot.boxes(COLOURS[0], 0.35, boxes);
    plot.lines(BLACK, 2.0, medians);
}

pub fn convergence(result: &InstanceResult) -> Option<Figure> {
    let has_curve = |cell: &CellResult| cell.statistics.convergence.len() > 1;
    series::panel_per_alpha(result, has_curve, |alpha, series| {
        let name = file_name(&result.instance.name, "convergence", Some(alpha));
        draw_convergence(alpha, series).into_panel(&name)
    })
}

struct Checkpoint {
    log_evaluations: f64,
    ratio: Spread,
}

fn checkpoints(cell: &CellResult) -> Vec<Checkpoint> {
    let checkpoint = |&(evaluations, ratio): &(f64, Spread)| Checkpoint {
        log_evaluations: libm::log10(evaluations.max(1.0)),
        ratio,
    };
    cell.statistics.convergence.iter().map(checkpoint).collect()
}

fn draw_convergence(alpha: Alpha, series: &[Series<CellResult>]) -> Plot {
    let curves: Vec<Vec<Checkpoint>> = series.iter().map(|one| checkpoints(one.data)).collect();
    let all = || curves.iter().flatten();
    let x = Axis::logarithmic("evaluations", all().map(|at| at.log_evaluations));
    let quartiles = all().flat_map(|at| [at.ratio.q1, at.ratio.q3]);
    let y = Axis::linear(INDICATORS[HYPERVOLUME].title, quartiles);
    let title = format!("Convergence at α = {alpha}");
    let mut plot = Plot::new(title, x, y, &series::legend(series));
    for (series, curve) in series.iter().zip(&curves) {
        let lower = curve.iter().map(|at| [at.log_evaluations, at.ratio.q1]);
        let upper = curve.iter().map(|at| [at.log_evaluations, at.ratio.q3]);
        let median = curve.iter().map(|at| [at.log_evaluations, at.ratio.median]);
        plot.band(series.colour, lower.chain(upper.rev()));
        plot.lines(series.colour, 2.0, [median]);
    }
    plot
}
