//! The sections that span instances: the data of `study-overview.words.j2`.

use serde::Serialize;

use super::standings::{Standings, front_size};
use super::worst_case::{self, Tally};
use super::{MOST_OF_A_KIND, effort};
use crate::grey::Alpha;
use crate::indicator::{HYPERVOLUME, INDICATORS};
use crate::report::document::Rows;
use crate::report::figures::{self, Figure, Row, thinned};
use crate::study::analysis::{Across, Analysis, CellResult};
use crate::study::stats::median;

/// The most cells that can stand side by side.
const MOST_COLUMNS: usize = 16;

#[derive(Serialize)]
pub struct Overview<'a> {
    picture: Option<Figure>,
    standings: Option<Standings<'a>>,
    critical_difference: Option<Figure>,
    rankings: Vec<RankTable<'a>>,
    glance: Glance<'a>,
    lead: &'a str,
    against_worst_case: Vec<Tally<'a>>,
    by_family: Vec<Tally<'a>>,
}

/// The variants at one α, best first by hypervolume.
#[derive(Serialize)]
struct RankTable<'a> {
    alpha: Alpha,
    instances: usize,
    has_timings: bool,
    indicators: Vec<RankedIndicator>,
    variants: Rows<RankedVariant<'a>>,
    tests: Rows<SignedRankTest<'a>>,
}

#[derive(Serialize)]
struct RankedIndicator {
    title: &'static str,
    friedman: Option<f64>,
}

#[derive(Serialize)]
struct RankedVariant<'a> {
    name: &'a str,
    /// One for each indicator.
    standings: Vec<Standing>,
    /// These three are of a median run.
    evaluations: Option<u64>,
    portfolios: Option<f64>,
    seconds: Option<f64>,
}

#[derive(Serialize)]
struct Standing {
    median: Option<f64>,
    mean_rank: f64,
}

#[derive(Serialize)]
struct SignedRankTest<'a> {
    variant: &'a str,
    rival: &'a str,
    share_won: Option<f64>,
    /// See [`effort::ratio`].
    effort: Option<f64>,
    p: Option<f64>,
    /// Why there is no test.
    remark: Option<&'static str>,
}

/// Every cell's result. Few cells stand side by side, in a row for each instance; many get a row
/// each.
#[derive(Serialize)]
struct Glance<'a> {
    /// `None` when each cell has a row.
    side_by_side: Option<Vec<CellName<'a>>>,
    rows: Rows<Vec<Outcome<'a>>>,
}

/// Names a cell within its instance.
#[derive(Serialize)]
struct CellName<'a> {
    variant: &'a str,
    alpha: Alpha,
}

#[derive(Serialize)]
struct Outcome<'a> {
    instance: &'a str,
    variant: &'a str,
    alpha: Alpha,
    median: Option<f64>,
    size: usize,
}

impl<'a> Overview<'a> {
    pub fn new(analysis: &Analysis<'a>, standings: Option<Standings<'a>>) -> Self {
        let mut by_hypervolume: Vec<&Across> = analysis.across.iter().collect();
        by_hypervolume.retain(|across| across.indicator == HYPERVOLUME);
        let (against_worst_case, by_family) =
            worst_case::all_tallies(analysis).partition(|tally| tally.family.is_none());
        Self {
            picture: standings.as_ref().map(picture),
            standings,
            critical_difference: figures::critical_difference(&by_hypervolume),
            rankings: thinned(&by_hypervolume, MOST_OF_A_KIND)
                .map(|across| RankTable::new(analysis, across))
                .collect(),
            glance: Glance::new(analysis),
            lead: analysis.instances[0].lead(),
            against_worst_case,
            by_family,
        }
    }
}

fn picture(standings: &Standings) -> Figure {
    let alpha = standings.overall.alpha;
    let contestants = &standings.overall.contestants;
    if standings.by_family.is_empty() {
        let rows = contestants.iter().map(|contestant| Row {
            name: contestant.name,
            ratios: &contestant.medians,
        });
        return figures::medians_by_variant(alpha, &Vec::from_iter(rows));
    }
    let names: Vec<&str> = contestants.iter().map(|one| one.name).collect();
    let rows = standings.by_family.iter().map(|family| Row {
        name: family.name,
        ratios: &family.medians,
    });
    figures::medians_by_family(alpha, &names, &Vec::from_iter(rows))
}

/// Each variant's cells at `alpha`, one for each instance.
fn cells_by_variant<'r, 'a>(
    analysis: &'r Analysis<'a>,
    alpha: Alpha,
) -> Vec<Vec<&'r CellResult<'a>>> {
    let mut by_variant: Vec<Vec<&CellResult>> = Vec::new();
    for result in &analysis.instances {
        by_variant.resize(result.cells_at(alpha).count(), Vec::new());
        for (cells, cell) in by_variant.iter_mut().zip(result.cells_at(alpha)) {
            cells.push(cell);
        }
    }
    by_variant
}

fn typical_seconds(cells: &[&CellResult]) -> Option<f64> {
    let spreads = cells.iter().filter_map(|cell| cell.statistics.seconds);
    median(&Vec::from_iter(spreads.map(|spread| spread.median)))
}

impl<'a> RankTable<'a> {
    fn new(analysis: &Analysis, by_hypervolume: &Across<'a>) -> Self {
        let name = |variant: usize| by_hypervolume.variants[variant].name.as_str();
        let mut by_indicator: Vec<&Across> = analysis.across.iter().collect();
        by_indicator.retain(|across| across.alpha == by_hypervolume.alpha);

        let indicators = by_indicator.iter().map(|across| RankedIndicator {
            title: INDICATORS[across.indicator].title,
            friedman: across.tests.overall,
        });
        let cells = cells_by_variant(analysis, by_hypervolume.alpha);
        let effort_of = |cells: &Vec<&CellResult>| effort::typical(cells.iter().copied());
        let efforts: Vec<Option<f64>> = cells.iter().map(effort_of).collect();
        let mut variants = Rows::default();
        for variant in by_hypervolume.by_mean_rank() {
            let standings = by_indicator.iter().map(|across| Standing {
                median: across.typical(variant),
                mean_rank: across.mean_ranks[variant],
            });
            variants.push(RankedVariant {
                name: name(variant),
                standings: standings.collect(),
                evaluations: efforts[variant].map(effort::rounded),
                portfolios: front_size(cells[variant].iter().copied()).map(f64::round),
                seconds: typical_seconds(&cells[variant]),
            });
        }
        let pairs = by_hypervolume.tests.pairs.iter();
        let tests = pairs.map(|pair| SignedRankTest {
            variant: name(pair.first),
            rival: name(pair.second),
            share_won: pair.effect,
            effort: effort::ratio(efforts[pair.first], efforts[pair.second]),
            p: pair.p_holm,
            remark: pair.remark,
        });
        Self {
            alpha: by_hypervolume.alpha,
            instances: by_hypervolume.medians.len(),
            has_timings: analysis.study.style.timings,
            indicators: indicators.collect(),
            variants,
            tests: tests.collect(),
        }
    }
}

impl<'a> Glance<'a> {
    fn new(analysis: &Analysis<'a>) -> Self {
        let first = &analysis.instances[0].cells;
        let fit_side_by_side = first.len() <= MOST_COLUMNS;
        let cells_per_row = if fit_side_by_side { first.len() } else { 1 };
        let mut rows = Rows::default();
        for result in &analysis.instances {
            for cells in result.cells.chunks(cells_per_row) {
                rows.push(cells.iter().map(Outcome::of).collect());
            }
        }
        Self {
            side_by_side: fit_side_by_side.then(|| first.iter().map(CellName::of).collect()),
            rows,
        }
    }
}

impl<'a> CellName<'a> {
    fn of(cell: &CellResult<'a>) -> Self {
        Self {
            variant: cell.name(),
            alpha: cell.cell.alpha,
        }
    }
}

impl<'a> Outcome<'a> {
    fn of(cell: &CellResult<'a>) -> Self {
        Self {
            instance: &cell.cell.instance.name,
            variant: cell.name(),
            alpha: cell.cell.alpha,
            median: cell.median_ratio(),
            size: cell.front.len(),
        }
    }
}
