//! The sections about one instance: the data of `study-instance.words.j2`.

use serde::Serialize;

use super::quality::Quality;
use super::worst_case::{self, Gain};
use super::{MOST_OF_A_KIND, leading_cells};
use crate::error::Message;
use crate::grey::{Alpha, Grey};
use crate::problem::Problem;
use crate::report::document::Rows;
use crate::report::figures::{self, Figure, Fronts, FrontsFigure, thinned};
use crate::report::format::{quantity_titles, slug};
use crate::study::Study;
use crate::study::analysis::{CellResult, InstanceResult, Member};

/// How many portfolios a table shows: of the lead's front, and of a worst case's.
const MOST_RANKED: usize = 60;
const MOST_OF_WORST_CASE: usize = 30;

#[derive(Serialize)]
pub struct InstanceReport<'a> {
    name: &'a str,
    /// The name as the start of a file name.
    slug: String,
    warnings: &'a [Message],
    reading: &'a [String],
    budget: Grey,
    weights: Vec<Weight<'a>>,
    /// The cost and the objectives, with their units.
    quantities: Vec<String>,
    lead: &'a str,
    /// In a study of one instance, the fronts at one α open the report. The others follow.
    opening: Option<FrontsFigure>,
    fronts: Option<FrontsFigure>,
    costs: Option<Figure>,
    closeness: Option<Figure>,
    best_compromises: Rows<BestCompromise<'a>>,
    ranked_fronts: Vec<RankedFront>,
    has_worst_case: bool,
    worst_cases: Vec<WorstCase<'a>>,
    gains: Rows<Gain<'a>>,
    quality: Quality<'a>,
}

#[derive(Serialize)]
struct Weight<'a> {
    objective: &'a str,
    share: f64,
}

#[derive(Serialize)]
struct PortfolioRow {
    /// The cost and the objectives.
    totals: Vec<Grey>,
    projects: usize,
    support: f64,
    closeness: f64,
    paretian_degree: f64,
}

#[derive(Serialize)]
struct BestCompromise<'a> {
    variant: &'a str,
    alpha: Alpha,
    portfolio: PortfolioRow,
}

#[derive(Serialize)]
struct RankedFront {
    alpha: Alpha,
    size: usize,
    portfolios: Rows<PortfolioRow>,
}

/// A worst-case variant's front, against the lead's fronts.
#[derive(Serialize)]
struct WorstCase<'a> {
    name: &'a str,
    slug: String,
    size: usize,
    portfolios: Rows<PortfolioRow>,
    rivals: Vec<Rival<'a>>,
}

/// One of the lead's fronts.
#[derive(Serialize)]
struct Rival<'a> {
    alpha: Alpha,
    size: usize,
    /// For each portfolio of the worst case, how many of this front dominate it.
    dominators: &'a [usize],
}

impl<'a> InstanceReport<'a> {
    pub fn new(study: &Study, result: &'a InstanceResult) -> Self {
        let instance = result.instance;
        let lead = result.lead();
        let leading = leading_cells(result);
        let mut worst: Vec<&CellResult> = result.cells.iter().collect();
        worst.retain(|cell| cell.cell.is_worst_case() && cell.name() != lead);
        let shown = || leading.iter().chain(&worst).copied();

        let fronts = Fronts::from(result);
        let mut alphas = fronts.panel_alphas();
        let opening = opening_alpha(study, &alphas, &leading);
        alphas.retain(|&alpha| Some(alpha) != opening);
        let shown_fronts = shown().filter_map(|cell| fronts.fronts.get(position(result, cell)?));
        let objectives = instance.problem.objective_names().into_iter();
        Self {
            name: &instance.name,
            slug: slug(&instance.name),
            warnings: &instance.notes.warnings,
            reading: &instance.notes.reading,
            budget: instance.problem.budget(),
            weights: objectives
                .zip(&instance.weights)
                .map(|(objective, &share)| Weight { objective, share })
                .collect(),
            quantities: quantity_titles(&instance.problem),
            lead,
            opening: fronts.draw_at(opening.as_slice()),
            fronts: fronts.draw_at(&alphas),
            costs: fronts.draw_costs(shown_fronts),
            closeness: figures::closeness(result, &leading),
            best_compromises: shown().filter_map(BestCompromise::of).collect(),
            ranked_fronts: thinned(&leading, MOST_OF_A_KIND)
                .map(|cell| RankedFront::of(cell))
                .collect(),
            has_worst_case: !worst.is_empty(),
            worst_cases: thinned(&worst, MOST_OF_A_KIND)
                .map(|cell| WorstCase::of(result, cell, &leading))
                .collect(),
            gains: worst_case::all_gains(result).into_iter().collect(),
            quality: Quality::new(study, result),
        }
    }
}

/// The first α that a published claim is about, or else the lead's lowest.
fn opening_alpha(study: &Study, drawable: &[Alpha], leading: &[&CellResult]) -> Option<Alpha> {
    if study.instances.len() > 1 {
        return None;
    }
    let claims = study.published.iter().flat_map(|source| &source.claims);
    let claimed = claims.flat_map(|claim| &claim.alpha);
    let leading = leading.iter().map(|cell| &cell.cell.alpha);
    let mut wanted = claimed.chain(leading).chain(drawable);
    wanted.find(|alpha| drawable.contains(alpha)).copied()
}

fn position(result: &InstanceResult, cell: &CellResult) -> Option<usize> {
    result.find(cell.name(), cell.cell.alpha)
}

impl PortfolioRow {
    fn new(problem: &Problem, member: &Member) -> Self {
        let mut totals = vec![member.evaluation.cost];
        totals.extend(problem.objective_values(&member.evaluation));
        Self {
            totals,
            projects: member.evaluation.portfolio.cardinality(),
            support: member.support,
            closeness: member.standing.closeness,
            paretian_degree: member.standing.paretian_degree,
        }
    }

    fn best_of(cell: &CellResult, most: usize) -> Rows<Self> {
        let row = |member| Self::new(cell.problem(), member);
        Rows::first(most, cell.front.iter().map(row))
    }
}

impl<'a> BestCompromise<'a> {
    fn of(cell: &CellResult<'a>) -> Option<Self> {
        Some(Self {
            variant: cell.name(),
            alpha: cell.cell.alpha,
            portfolio: PortfolioRow::new(cell.problem(), cell.front.first()?),
        })
    }
}

impl RankedFront {
    fn of(cell: &CellResult) -> Self {
        Self {
            alpha: cell.cell.alpha,
            size: cell.front.len(),
            portfolios: PortfolioRow::best_of(cell, MOST_RANKED),
        }
    }
}

impl<'a> WorstCase<'a> {
    fn of(result: &'a InstanceResult, worst: &CellResult<'a>, leading: &[&CellResult]) -> Self {
        let portfolios = PortfolioRow::best_of(worst, MOST_OF_WORST_CASE);
        let rival = |cell: &&CellResult| {
            let coverage = result.coverage(position(result, worst)?, position(result, cell)?)?;
            Some(Rival {
                alpha: cell.cell.alpha,
                size: cell.front.len(),
                dominators: &coverage.counts[..portfolios.shown.len()],
            })
        };
        Self {
            name: worst.name(),
            slug: slug(worst.name()),
            size: worst.front.len(),
            rivals: thinned(leading, MOST_OF_A_KIND).filter_map(rival).collect(),
            portfolios,
        }
    }
}
