//! Demšar's critical-difference diagram, with the variants as rows so that long names fit.

use std::ops::RangeInclusive;

use super::axis::Axis;
use super::plot::{BLACK, COLOURS, GREY, Plot};
use super::{Cut, Figure, MOST_PANELS, MOST_ROWS, thinned};
use crate::report::document::Panel;
use crate::study::analysis::Across;
use crate::study::stats;

/// How far a bar passes the ranks that it joins, so that a tie still shows.
const OVERHANG: f64 = 0.03;

pub fn critical_difference(comparisons: &[&Across]) -> Option<Figure> {
    let most_variants = comparisons.iter().map(|one| one.variants.len()).max()?;
    let shown = thinned(comparisons, MOST_PANELS);
    Some(Figure {
        panels: shown.map(|across| draw(across)).collect(),
        alphas: Cut::to(MOST_PANELS, comparisons.len()),
        variants: Cut::to(MOST_ROWS, most_variants),
        ..Figure::default()
    })
}

fn draw(across: &Across) -> Panel {
    let variants = across.variants.len();
    let critical = stats::critical_difference(variants, across.medians.len());
    let mut order = across.by_mean_rank();
    order.truncate(MOST_ROWS);
    let ranks: Vec<f64> = order.iter().map(|&v| across.mean_ranks[v]).collect();
    let cliques = cliques(&ranks, critical);

    let names = order.iter().map(|&v| across.variants[v].name.clone());
    let bar_names = cliques.iter().map(|_| "no clear difference".to_owned());
    let x = Axis::linear("mean rank, 1 is best", [1.0, variants as f64]);
    let y = Axis::rows(names.chain(bar_names));
    let alpha = across.alpha;
    let title = format!("Mean ranks at α = {alpha} (critical difference {critical:.2})");
    let mut plot = Plot::new(title, x, y, &[]);

    let bottom = (ranks.len() + cliques.len()) as f64;
    let dots = || ranks.iter().zip(0..).map(|(&x, row)| [x, f64::from(row)]);
    plot.lines(GREY, 0.8, dots().map(|[x, y]| [[x, y], [x, bottom]]));
    plot.dots(COLOURS[0], 9.0, dots());
    let mut bars = Vec::new();
    for (clique, row) in cliques.iter().zip(ranks.len()..) {
        let from = ranks[*clique.start()] - OVERHANG;
        let to = ranks[*clique.end()] + OVERHANG;
        bars.push([[from, row as f64], [to, row as f64]]);
    }
    plot.lines(BLACK, 4.0, bars);
    plot.into_panel(&format!("critical-difference-{alpha}"))
}

/// The longest runs of two or more of the sorted `ranks` that span less than `critical`.
fn cliques(ranks: &[f64], critical: f64) -> Vec<RangeInclusive<usize>> {
    let mut cliques = Vec::new();
    let mut covered = 0;
    for (first, lowest) in ranks.iter().enumerate() {
        let last = ranks.iter().rposition(|rank| rank - lowest < critical);
        let last = last.unwrap_or(first);
        if last > first && last > covered {
            cliques.push(first..=last);
        }
        covered = last;
    }
    cliques
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_clique_lies_inside_another() {
        let ranks = [1.0, 1.5, 1.9, 2.6, 5.0];
        assert_eq!(cliques(&ranks, 1.0), [0..=2, 2..=3]);
    }
}
