//! Attainment surfaces: what the best, the median and the worst run reach on two objectives.

use super::axis::Axis;
use super::fronts::Objective;
use super::plot::Plot;
use super::series::{self, Series};
use super::{Figure, file_name};
use crate::grey::Alpha;
use crate::pareto::extent;
use crate::study::analysis::{CellResult, InstanceResult};

pub fn attainment(result: &InstanceResult) -> Option<Figure> {
    let objectives = Objective::all_of(&result.instance.problem);
    let has_surface =
        |cell: &CellResult| matches!(&cell.attainment, Some([best, ..]) if !best.is_empty());
    series::panel_per_alpha(result, has_surface, |alpha, series| {
        let name = file_name(&result.instance.name, "attainment", Some(alpha));
        draw(&objectives, alpha, series).into_panel(&name)
    })
}

fn draw(objectives: &[Objective], alpha: Alpha, series: &[Series<CellResult>]) -> Plot {
    // Surfaces hold gains; the axes show each objective in its own direction.
    let as_values = |gains: [f64; 2]| [0, 1].map(|j| objectives[j].sense.gain(gains[j]));
    let surfaces = series.iter().flat_map(|one| &one.data.attainment).flatten();
    let gains: Vec<[f64; 2]> = surfaces.flatten().copied().collect();
    let nadir = [0, 1].map(|j| extent(gains.iter().map(|gain| gain[j])).0);

    let [x, y] = [0, 1].map(|j| {
        let values = gains.iter().map(|&gain| as_values(gain)[j]);
        Axis::linear(objectives[j].axis_title(), values)
    });
    let title = format!("Attainment at α = {alpha}");
    let mut plot = Plot::new(title, x, y, &series::legend(series));
    for &Series { data, colour } in series {
        let Some([best, median, worst]) = &data.attainment else {
            continue;
        };
        let mut outline = staircase(best, nadir);
        if worst.is_empty() {
            outline.push(nadir);
        } else {
            outline.extend(staircase(worst, nadir).into_iter().rev());
        }
        plot.band(colour, outline.into_iter().map(as_values));
        let median = staircase(median, nadir).into_iter().map(as_values);
        plot.lines(colour, 1.6, [median]);
    }
    plot
}

/// The corners of a surface, from the nadir's left edge down to its floor.
fn staircase(surface: &[[f64; 2]], [mut left, floor]: [f64; 2]) -> Vec<[f64; 2]> {
    let mut corners = Vec::new();
    for step in surface.chunk_by(|a, b| a[1] == b[1]) {
        let [right, height] = step[step.len() - 1];
        corners.push([left, height]);
        corners.push([right, height]);
        left = right;
    }
    if !corners.is_empty() {
        corners.push([left, floor]);
    }
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_staircase_has_only_its_corners() {
        let surface = [[1.0, 5.0], [2.0, 5.0], [3.0, 4.0]];
        assert_eq!(
            staircase(&surface, [0.0, 1.0]),
            [[0.0, 5.0], [2.0, 5.0], [2.0, 4.0], [3.0, 4.0], [3.0, 1.0]]
        );
    }
}
