//! The few findings that open the report: the data of `study-findings.words.j2`.

use serde::Serialize;

use super::duels::{self, Duel};
use super::settings::{self, Effect};
use super::standings::{FamilyLeads, Standing, Standings};
use super::worst_case::{self, Gains, GainsAcross, GainsByFamily};
use super::{Yardsticks, cells_of, leading_cells};
use crate::grey::Alpha;
use crate::indicator::{FOUND_SHARE, HYPERVOLUME};
use crate::pareto::extent;
use crate::study::Check;
use crate::study::analysis::{Analysis, InstanceResult, Verdict};

/// A reader keeps no more in mind. Whatever has no room is in the tables further down.
const MOST_FINDINGS: usize = 5;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Finding<'a> {
    /// These two are worded from the report's `published`.
    PublishedTables,
    PublishedClaims,

    AgainstProof(AgainstProof<'a>),
    AgainstWorstCase(Gains<'a>),
    Duels {
        duels: Vec<Duel<'a>>,
    },
    PriceOfSupport(PriceOfSupport<'a>),

    Best {
        standing: Standing<'a>,
        at_other_alphas: Vec<Standing<'a>>,
    },
    ByObjectives {
        standings: Vec<Standing<'a>>,
    },
    ByFamily(FamilyLeads<'a>),
    BySetting {
        effects: Vec<Effect>,
    },
    AgainstWorstCaseAcross(GainsAcross<'a>),
    GainsByFamily(GainsByFamily<'a>),

    /// For a study that compares nothing.
    Fronts(FrontSizes<'a>),
}

/// The first search's pooled fronts against the proven ones, over all α that have both.
#[derive(Serialize)]
pub struct AgainstProof<'a> {
    variant: &'a str,
    runs: usize,
    alphas: Vec<Alpha>,
    found: usize,
    proven: usize,
    /// The least and the greatest ratio.
    hypervolume: [f64; 2],
}

/// The change in weighted benefit from the lowest α to the highest.
#[derive(Serialize)]
pub struct PriceOfSupport<'a> {
    variant: &'a str,
    from: Alpha,
    to: Alpha,
    is_proven: bool,
    change: f64,
}

/// Of the lead's fronts that are not empty.
#[derive(Serialize)]
pub struct FrontSizes<'a> {
    variant: &'a str,
    fronts: usize,
    proven: usize,
    /// The least and the greatest.
    sizes: [f64; 2],
}

/// The most important first.
pub fn select<'a>(
    analysis: &'a Analysis,
    yardsticks: &Yardsticks,
    standings: Option<&Standings<'a>>,
) -> Vec<Finding<'a>> {
    let mut findings = Vec::new();
    if analysis
        .recomputed
        .iter()
        .any(|table| !table.columns.is_empty())
    {
        findings.push(Finding::PublishedTables);
    }
    if !analysis.verdicts.is_empty() {
        findings.push(Finding::PublishedClaims);
    }
    match &analysis.instances[..] {
        [only] => findings.extend(on_one_instance(only, &analysis.verdicts, yardsticks)),
        _ => findings.extend(across_instances(analysis, standings)),
    }
    let tells_of_quality = |finding: &Finding| !matches!(finding, Finding::PriceOfSupport(_));
    if !findings.iter().any(tells_of_quality) {
        findings.splice(0..0, FrontSizes::of(analysis).map(Finding::Fronts));
    }
    findings.truncate(MOST_FINDINGS);
    findings
}

fn on_one_instance<'a>(
    result: &InstanceResult<'a>,
    verdicts: &[Verdict],
    yardsticks: &Yardsticks,
) -> Vec<Finding<'a>> {
    let mut findings = Vec::new();
    let mut searches = result
        .cells
        .iter()
        .filter(|cell| !cell.cell.is_worst_case());
    if let Some(search) = searches.find(|cell| !yardsticks.contains(cell.name())) {
        // The finding on the claims gives the evidence against one that does not hold.
        let is_refuted_optimality = |verdict: &Verdict| {
            let claim = verdict.claim;
            claim.check == Check::Optimal
                && claim.algorithm == search.name()
                && verdict.held < verdict.cases
        };
        if !verdicts.iter().any(is_refuted_optimality) {
            findings.extend(AgainstProof::of(result, search.name()).map(Finding::AgainstProof));
        }
    }
    let duels = duels::grouped(result, yardsticks);
    if !duels.is_empty() {
        findings.push(Finding::Duels { duels });
    }
    let gains = worst_case::gains(result);
    let is_price_told = gains.as_ref().is_some_and(Gains::tells_price_of_support);
    findings.extend(gains.map(Finding::AgainstWorstCase));
    if !is_price_told {
        findings.extend(PriceOfSupport::of(result).map(Finding::PriceOfSupport));
    }
    findings
}

fn across_instances<'a>(
    analysis: &'a Analysis,
    standings: Option<&Standings<'a>>,
) -> Vec<Finding<'a>> {
    let mut findings = Vec::new();
    // Whoever runs the worst case asks first how it fares.
    let against_worst_case = worst_case::gains_across(analysis).into_iter();
    findings.extend(against_worst_case.map(Finding::AgainstWorstCaseAcross));
    if !findings.is_empty() {
        let by_family = worst_case::gains_by_family(analysis).map(Finding::GainsByFamily);
        findings.splice(1..1, by_family);
    }
    let Some(standings) = standings else {
        return findings;
    };
    let has_worst_case = !findings.is_empty();
    findings.push(Finding::Best {
        standing: standings.overall.clone(),
        at_other_alphas: standings.at_other_alphas.clone(),
    });
    let effects = settings::effects(&standings.overall.contestants);
    if !effects.is_empty() {
        findings.push(Finding::BySetting { effects });
    }
    if standings.by_objectives.len() > 1 {
        let standings = standings.by_objectives.clone();
        findings.push(Finding::ByObjectives { standings });
    }
    if !has_worst_case {
        findings.extend(standings.family_leads().map(Finding::ByFamily));
    }
    findings
}

impl<'a> AgainstProof<'a> {
    fn of(result: &InstanceResult, variant: &'a str) -> Option<Self> {
        let cells = cells_of(result, variant);
        let mut alphas = Vec::new();
        let mut found = 0;
        let mut proven = 0;
        let mut ratios = Vec::new();
        for cell in &cells {
            if let Some(scores) = cell.scores
                && let Some(proof) = result.proven_at(cell.cell.alpha)
            {
                alphas.push(cell.cell.alpha);
                found += (scores[FOUND_SHARE] * proof.front.len() as f64).round() as usize;
                proven += proof.front.len();
                ratios.push(scores[HYPERVOLUME]);
            }
        }
        (proven > 0).then(|| Self {
            variant,
            runs: cells[0].runs.len(),
            alphas,
            found,
            proven,
            hypervolume: extent(ratios).into(),
        })
    }
}

impl<'a> PriceOfSupport<'a> {
    /// From the proven fronts where there are any, since a search's luck is no part of the price.
    fn of(result: &InstanceResult<'a>) -> Option<Self> {
        let mut cells = leading_cells(result);
        cells.retain(|cell| cell.benefit.is_some());
        let [lowest, .., highest] = cells[..] else {
            return None;
        };
        let proofs = [lowest, highest].map(|cell| result.proven_at(cell.cell.alpha));
        let [lowest, highest] = match proofs {
            [Some(lowest), Some(highest)] if lowest.name() == highest.name() => [lowest, highest],
            _ => [lowest, highest],
        };
        Some(Self {
            variant: lowest.name(),
            from: lowest.cell.alpha,
            to: highest.cell.alpha,
            is_proven: lowest.proven && highest.proven,
            change: highest.benefit? - lowest.benefit?,
        })
    }
}

impl<'a> FrontSizes<'a> {
    fn of(analysis: &Analysis<'a>) -> Option<Self> {
        let variant = analysis.instances[0].lead();
        let cells = analysis.cells();
        let cells = cells.filter(|cell| cell.name() == variant && !cell.front.is_empty());
        let fronts = cells.clone().count();
        (fronts > 0).then(|| Self {
            variant,
            fronts,
            proven: cells.clone().filter(|cell| cell.proven).count(),
            sizes: extent(cells.map(|cell| cell.front.len() as f64)).into(),
        })
    }
}
