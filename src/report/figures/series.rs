//! Which variants share a panel, and in which colours.

use indexmap::IndexSet;

use super::plot::{COLOURS, GREY, Key};
use super::{Cut, Figure, MOST_PANELS, thinned};
use crate::grey::Alpha;
use crate::report::document::Panel;
use crate::study::analysis::{CellResult, InstanceResult};

/// The result of one variant at one α.
pub trait Contestant {
    fn variant(&self) -> &str;
    /// Whether the others are measured against it. Its colour is then [`GREY`].
    fn is_yardstick(&self) -> bool;
    /// The highest get the colours when there are too few.
    fn quality(&self) -> f64;
}

impl Contestant for CellResult<'_> {
    fn variant(&self) -> &str {
        self.name()
    }

    fn is_yardstick(&self) -> bool {
        self.is_deterministic()
    }

    fn quality(&self) -> f64 {
        self.median_ratio().unwrap_or_default()
    }
}

pub struct Series<'a, T> {
    pub data: &'a T,
    pub colour: &'static str,
}

/// Those of `wanted` that one panel has room for, yardsticks first. A variant keeps its colour
/// across the panels of `all` while there are enough colours.
pub fn choose<'a, T: Contestant>(all: &[T], mut wanted: Vec<&'a T>) -> Vec<Series<'a, T>> {
    let has_rivals = all.iter().any(|other| other.variant() != all[0].variant());
    let is_grey = |contestant: &T| has_rivals && contestant.is_yardstick();
    let coloured: IndexSet<&str> = all
        .iter()
        .filter(|contestant| !is_grey(contestant))
        .map(T::variant)
        .collect();

    if wanted.len() > COLOURS.len() {
        wanted.sort_by(|a, b| b.quality().total_cmp(&a.quality()));
    }
    wanted.sort_by_key(|contestant| !is_grey(contestant));
    // One yardstick needs no colour.
    let free = usize::from(wanted.first().is_some_and(|first| is_grey(first)));
    wanted.truncate(COLOURS.len() + free);

    let mut series = Vec::new();
    for (position, data) in wanted.into_iter().enumerate() {
        let colour = match coloured.get_index_of(data.variant()) {
            None => GREY,
            Some(index) if coloured.len() <= COLOURS.len() => COLOURS[index],
            Some(_) => COLOURS[position - free],
        };
        series.push(Series { data, colour });
    }
    series
}

pub fn legend<T: Contestant>(series: &[Series<T>]) -> Vec<Key> {
    series
        .iter()
        .map(|series| Key::new(series.data.variant(), series.colour))
        .collect()
}

/// A panel for each α at which some cell `has_data`.
pub fn panel_per_alpha(
    result: &InstanceResult,
    has_data: impl Fn(&CellResult) -> bool,
    draw: impl Fn(Alpha, &[Series<CellResult>]) -> Panel,
) -> Option<Figure> {
    let mut groups: Vec<Vec<&CellResult>> = Vec::new();
    for comparison in &result.comparisons {
        let cells = comparison.cells.iter().map(|&cell| &result.cells[cell]);
        groups.push(cells.filter(|cell| has_data(cell)).collect());
    }
    groups.retain(|cells| !cells.is_empty());
    if groups.is_empty() {
        return None;
    }

    let mut panels = Vec::new();
    let mut variants = None;
    for cells in thinned(&groups, MOST_PANELS) {
        let series = choose(&result.cells, cells.clone());
        variants = variants.or(Cut::to(series.len(), cells.len()));
        panels.push(draw(cells[0].cell.alpha, &series));
    }
    Some(Figure {
        panels,
        alphas: Cut::to(MOST_PANELS, groups.len()),
        variants,
        ..Figure::default()
    })
}
