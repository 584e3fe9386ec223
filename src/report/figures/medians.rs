//! The picture that opens a study of several instances: how far each variant gets, and where.

use super::axis::Axis;
use super::plot::{BLACK, COLOURS, Key, Plot};
use super::{Cut, Figure, MOST_ROWS};
use crate::grey::Alpha;
use crate::study::stats::median;

const TITLE: &str = "Median hypervolume ratio, more is better";
const FILE: &str = "medians";

/// The share of a row over which its dots are fanned out, so that equal values all show.
const FAN: f64 = 0.5;

pub struct Row<'a> {
    pub name: &'a str,
    pub ratios: &'a [f64],
}

/// A row for each family of instances, with one ratio for each of `variants`, the best first.
pub fn medians_by_family(alpha: Alpha, variants: &[&str], families: &[Row]) -> Figure {
    let drawn = variants.len().min(COLOURS.len());
    let rows = &families[..families.len().min(MOST_ROWS)];
    let keys = variants.iter().zip(COLOURS);
    let legend: Vec<Key> = keys.map(|(name, colour)| Key::new(name, colour)).collect();
    let ratios = rows.iter().flat_map(|row| &row.ratios[..drawn]);
    let mut plot = canvas(
        format!("Each family of instances at α = {alpha}"),
        rows,
        ratios,
        &legend,
    );
    for variant in (0..drawn).rev() {
        let shift = FAN * ((variant as f64 + 0.5) / drawn as f64 - 0.5);
        let dot = |(position, row): (usize, &Row)| [row.ratios[variant], position as f64 + shift];
        plot.dots(COLOURS[variant], 7.0, rows.iter().enumerate().map(dot));
    }
    Figure {
        panels: vec![plot.into_panel(FILE)],
        variants: Cut::to(drawn, variants.len()),
        rows: Cut::to(MOST_ROWS, families.len()),
        ..Figure::default()
    }
}

/// A row for each variant, the best first, with its ratio on each instance.
pub fn medians_by_variant(alpha: Alpha, variants: &[Row]) -> Figure {
    const HALF_BAR: f64 = 0.35;
    let rows = &variants[..variants.len().min(MOST_ROWS)];
    let ratios = rows.iter().flat_map(|row| row.ratios);
    let mut plot = canvas(format!("Each instance at α = {alpha}"), rows, ratios, &[]);
    let mut dots = Vec::new();
    let mut bars = Vec::new();
    for (position, row) in rows.iter().enumerate() {
        let y = position as f64;
        dots.extend(row.ratios.iter().map(|&ratio| [ratio, y]));
        bars.extend(median(row.ratios).map(|x| [[x, y - HALF_BAR], [x, y + HALF_BAR]]));
    }
    plot.dots(COLOURS[0], 5.0, dots);
    plot.lines(BLACK, 2.0, bars);
    Figure {
        panels: vec![plot.into_panel(FILE)],
        variants: Cut::to(MOST_ROWS, variants.len()),
        ..Figure::default()
    }
}

fn canvas<'a>(
    title: String,
    rows: &[Row],
    ratios: impl Iterator<Item = &'a f64>,
    legend: &[Key],
) -> Plot {
    // The reference front's own ratio is always in view.
    let x = Axis::linear(TITLE, ratios.copied().chain([1.0]));
    let y = Axis::rows(rows.iter().map(|row| row.name.to_owned()));
    Plot::new(title, x, y, legend)
}
