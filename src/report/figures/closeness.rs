//! One variant's portfolios at each α: how good a compromise, and how firmly non-dominated.

use super::axis::Axis;
use super::plot::{COLOURS, Key, Plot};
use super::{Cut, Figure, file_name, thinned};
use crate::study::analysis::{CellResult, InstanceResult, Member};

/// More dots for each front would only hide each other.
const MOST_DOTS: usize = 200;

pub fn closeness(result: &InstanceResult, cells: &[&CellResult]) -> Option<Figure> {
    let cells: Vec<&CellResult> = thinned(cells, COLOURS.len())
        .copied()
        .filter(|cell| !cell.front.is_empty())
        .collect();
    let largest = cells.iter().map(|cell| cell.front.len()).max()?;

    let points = || cells.iter().flat_map(|cell| &cell.front).map(point);
    let x = Axis::linear("TOPSIS-Grey closeness", points().map(|[x, _]| x));
    let y = Axis::linear("Paretian degree", points().map(|[_, y]| y));
    let legend: Vec<Key> = cells
        .iter()
        .zip(COLOURS)
        .map(|(cell, colour)| Key::new(format!("α = {}", cell.cell.alpha), colour))
        .collect();
    let title = format!("Closeness and Paretian degree: {}", cells[0].name());
    let mut plot = Plot::new(title, x, y, &legend);
    for (cell, colour) in cells.iter().zip(COLOURS) {
        plot.dots(colour, 5.0, thinned(&cell.front, MOST_DOTS).map(point));
    }
    Some(Figure {
        panels: vec![plot.into_panel(&file_name(&result.instance.name, "closeness", None))],
        portfolios: Cut::to(MOST_DOTS, largest),
        ..Figure::default()
    })
}

fn point(member: &Member) -> [f64; 2] {
    [member.standing.closeness, member.standing.paretian_degree]
}
