//! The fronts of one instance, drawn from plain values so that studies and decisions share them.

use std::collections::BTreeSet;

use serde::Serialize;

use super::plot::{COLOURS, GREY};
use super::series::{self, Contestant, Series};
use super::{Cut, Figure, MOST_PANELS, file_name, thinned};
use crate::grey::{Alpha, Grey};
use crate::problem::{Evaluation, Problem, Sense};
use crate::report::format::with_unit;
use crate::study::analysis::{CellResult, InstanceResult};

/// How many portfolios of a front stay legible, in a panel of up to two fronts.
const MOST_BOXES: usize = 400;
const MOST_LINES: usize = 120;
/// The boxes of more variants than this would hide each other.
const MOST_BOXED_VARIANTS: usize = 4;

pub struct Fronts {
    /// It starts the figures' file names.
    pub instance: String,
    /// With its unit.
    pub cost_title: String,
    pub objectives: Vec<Objective>,
    pub budget: Grey,
    /// The variant that the report follows comes first.
    pub fronts: Vec<Front>,
}

pub struct Objective {
    pub name: String,
    /// The name with its unit.
    pub title: String,
    pub sense: Sense,
}

/// What one variant found at one α.
pub struct Front {
    pub variant: String,
    pub alpha: Alpha,
    /// The best compromise comes first.
    pub portfolios: Vec<Point>,
    /// A worst case is repeated in the panel of each α.
    pub is_worst_case: bool,
    /// See [`Contestant`] for these two.
    pub is_yardstick: bool,
    pub quality: f64,
}

/// A portfolio's totals.
pub struct Point {
    pub cost: Grey,
    /// Each in its own direction, as users read them.
    pub objectives: Vec<Grey>,
}

#[derive(Serialize)]
pub struct FrontsFigure {
    #[serde(flatten)]
    pub figure: Figure,
    /// Whether portfolios are lines across parallel axes, or boxes. Otherwise they are dots.
    pub is_parallel: bool,
    pub has_boxes: bool,
    /// The variant that the others are measured against.
    pub yardstick: Option<String>,
    pub has_worst_case: bool,
}

impl Objective {
    pub fn all_of(problem: &Problem) -> Vec<Self> {
        let describe = |objective: &crate::problem::Objective| Self {
            name: objective.name.clone(),
            title: with_unit(problem, &objective.name),
            sense: objective.sense,
        };
        problem.objectives.iter().map(describe).collect()
    }

    pub fn axis_title(&self) -> String {
        match self.sense {
            Sense::Max => format!("{}, more is better", self.title),
            Sense::Min => format!("{}, less is better", self.title),
        }
    }
}

impl Point {
    pub fn new(problem: &Problem, evaluation: &Evaluation) -> Self {
        Self {
            cost: evaluation.cost,
            objectives: problem.objective_values(evaluation),
        }
    }
}

pub fn bounds(value: Grey) -> [f64; 2] {
    [value.lo().to_f64(), value.hi().to_f64()]
}

impl Front {
    pub fn new(variant: &str, alpha: Alpha, portfolios: Vec<Point>) -> Self {
        Self {
            variant: variant.to_owned(),
            alpha,
            portfolios,
            is_worst_case: false,
            is_yardstick: false,
            quality: 0.0,
        }
    }
}

impl Contestant for Front {
    fn variant(&self) -> &str {
        &self.variant
    }

    fn is_yardstick(&self) -> bool {
        self.is_yardstick
    }

    fn quality(&self) -> f64 {
        self.quality
    }
}

impl From<&CellResult<'_>> for Front {
    fn from(cell: &CellResult) -> Self {
        let portfolios = cell
            .front
            .iter()
            .map(|member| Point::new(cell.problem(), &member.evaluation))
            .collect();
        Self {
            is_worst_case: cell.cell.is_worst_case(),
            is_yardstick: cell.is_yardstick(),
            quality: cell.quality(),
            ..Self::new(cell.name(), cell.cell.alpha, portfolios)
        }
    }
}

/// The fronts are in the order of the cells.
impl From<&InstanceResult<'_>> for Fronts {
    fn from(result: &InstanceResult) -> Self {
        let fronts = result.cells.iter().map(Front::from).collect();
        Self::new(&result.instance.name, &result.instance.problem, fronts)
    }
}

impl Fronts {
    pub fn new(instance: &str, problem: &Problem, fronts: Vec<Front>) -> Self {
        Self {
            instance: instance.to_owned(),
            cost_title: with_unit(problem, "cost"),
            objectives: Objective::all_of(problem),
            budget: problem.budget(),
            fronts,
        }
    }

    /// A panel for each α, on shared axes. `None` when no front has a portfolio.
    pub fn draw(&self) -> Option<FrontsFigure> {
        self.draw_at(&self.panel_alphas())
    }

    /// Some of the [`Self::panel_alphas`], on the axes of all.
    pub fn draw_at(&self, alphas: &[Alpha]) -> Option<FrontsFigure> {
        let most_fronts = alphas.iter().map(|&alpha| self.at(alpha).len()).max()?;
        let largest = self.found().map(|front| front.portfolios.len()).max()?;
        let is_parallel = self.objectives.len() > 2;
        let room = if is_parallel { MOST_LINES } else { MOST_BOXES };
        let most_drawn = room / most_fronts.min(COLOURS.len()).div_ceil(2);
        let rivals = |&alpha: &Alpha| {
            self.at(alpha)
                .iter()
                .filter(|front| !front.is_yardstick)
                .count()
        };
        let has_boxes = !is_parallel && alphas.iter().map(rivals).max()? <= MOST_BOXED_VARIANTS;

        let mut panels = Vec::new();
        let mut yardstick = None;
        let mut variants = None;
        for &alpha in thinned(alphas, MOST_PANELS) {
            let series = series::choose(&self.fronts, self.at(alpha));
            variants = variants.or(Cut::to(series.len(), self.at(alpha).len()));
            let in_grey = series.iter().find(|one| one.colour == GREY);
            yardstick = yardstick.or(in_grey.map(|one| one.data.variant.clone()));
            let title = format!("Fronts at α = {alpha}");
            let plot = if is_parallel {
                self.parallel_axes(title, &series, most_drawn)
            } else {
                self.scatter(title, &series, most_drawn, has_boxes)
            };
            panels.push(plot.into_panel(&file_name(&self.instance, "fronts", Some(alpha))));
        }
        Some(FrontsFigure {
            figure: Figure {
                panels,
                alphas: Cut::to(MOST_PANELS, alphas.len()),
                variants,
                portfolios: Cut::to(most_drawn, largest),
                rows: None,
            },
            is_parallel,
            has_boxes,
            yardstick,
            has_worst_case: self.found().any(|front| front.is_worst_case),
        })
    }

    fn found(&self) -> impl Iterator<Item = &Front> {
        let fronts = self.fronts.iter();
        fronts.filter(|front| !front.portfolios.is_empty())
    }

    pub(super) fn portfolios(&self) -> impl Iterator<Item = &Point> {
        self.fronts.iter().flat_map(|front| &front.portfolios)
    }

    /// The worst case gets a panel of its own only when there is no other to join.
    pub fn panel_alphas(&self) -> Vec<Alpha> {
        let only_worst_cases = self.found().all(|front| front.is_worst_case);
        let alphas: BTreeSet<Alpha> = self
            .found()
            .filter(|front| only_worst_cases || !front.is_worst_case)
            .map(|front| front.alpha)
            .collect();
        alphas.into_iter().collect()
    }

    fn at(&self, alpha: Alpha) -> Vec<&Front> {
        self.found()
            .filter(|front| front.alpha == alpha || front.is_worst_case)
            .collect()
    }

    /// A value of which more is better.
    pub(super) fn gain(&self, point: &Point, objective: usize) -> Grey {
        let sense = self.objectives[objective].sense;
        sense.gain(point.objectives[objective])
    }

    /// At most `most` portfolios, evenly spread along the first objective.
    pub(super) fn sample<'a>(&self, front: &'a Front, most: usize) -> Vec<&'a Point> {
        let mut points: Vec<&Point> = front.portfolios.iter().collect();
        points.sort_by_key(|point| self.gain(point, 0).twice_midpoint());
        thinned(&points, most).copied().collect()
    }

    /// The best compromise of the first variant in the legend that is no yardstick.
    pub(super) fn leader<'a>(series: &[Series<'a, Front>]) -> Option<&'a Point> {
        let first = series.iter().find(|one| one.colour != GREY);
        first.or(series.first())?.data.portfolios.first()
    }
}
