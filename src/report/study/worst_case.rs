//! What the leading variant gains over the worst case, in weighted benefit.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use serde::Serialize;

use super::{effort, leading_cells};
use crate::grey::Alpha;
use crate::pareto::extent;
use crate::report::figures::thinned;
use crate::study::analysis::{Analysis, InstanceResult, Win, WinSummary};
use crate::study::stats::{SIGNIFICANCE, can_be_significant};

/// Over one worst-case variant, at one α of one instance.
#[derive(Serialize)]
pub struct Gain<'a> {
    worst: &'a str,
    alpha: Alpha,
    gain: f64,
    /// Only proven fronts can split the gain into these two.
    from_money: Option<f64>,
    from_search: Option<f64>,
    /// How many of the worst case's portfolios are dominated.
    dominated: usize,
    portfolios: usize,
}

/// Over all worst-case variants of one instance.
#[derive(Serialize)]
pub struct Gains<'a> {
    variant: &'a str,
    rivals: Vec<&'a str>,
    /// At the lowest and the highest α.
    ends: Vec<GainsAt>,
    /// These three are about every α and rival.
    is_always_ahead: bool,
    is_never_ahead: bool,
    is_mostly_money: bool,
    efforts: Vec<UnequalEffort<'a>>,
}

#[derive(Serialize)]
struct GainsAt {
    alpha: Alpha,
    /// The least and the greatest, over the rivals.
    gain: [f64; 2],
    from_money: Option<f64>,
}

#[derive(Serialize)]
struct UnequalEffort<'a> {
    rival: &'a str,
    /// See [`effort::ratio`].
    ratio: f64,
}

/// Over one worst-case variant, at one α of several instances.
#[derive(Serialize)]
pub struct Tally<'a> {
    /// `None` for all instances together.
    pub family: Option<&'a str>,
    worst: &'a str,
    alpha: Alpha,
    instances: usize,
    won: usize,
    lost: usize,
    median_gain: f64,
    median_from_money: Option<f64>,
    dominated_share: Option<f64>,
    p: Option<f64>,
    /// Both are false where the test shows no difference.
    is_ahead: bool,
    is_behind: bool,
}

/// At one α, over all instances.
#[derive(Serialize)]
pub struct GainsAcross<'a> {
    variant: &'a str,
    alpha: Alpha,
    tallies: Vec<Tally<'a>>,
    /// Whether so few instances could give a significant test at all.
    is_testable: bool,
    /// `None` at α = 1, where there is no extra money.
    from_money: Option<f64>,
    is_mostly_money: bool,
    efforts: Vec<UnequalEffort<'a>>,
}

/// At the lowest α.
#[derive(Serialize)]
pub struct GainsByFamily<'a> {
    alpha: Alpha,
    /// By rising gain.
    families: Vec<FamilyGain<'a>>,
}

#[derive(Serialize)]
struct FamilyGain<'a> {
    name: Option<&'a str>,
    /// The least and the greatest, over the worst-case variants.
    median_gain: [f64; 2],
}

impl Gains<'_> {
    /// What the looser budget is worth at two values of α also says what it costs to raise α.
    pub fn tells_price_of_support(&self) -> bool {
        self.ends.len() > 1 && self.ends.iter().all(|end| end.from_money.is_some())
    }
}

impl<'a> Gain<'a> {
    fn of(win: Win<'_, 'a>) -> Self {
        Self {
            worst: win.worst.name(),
            alpha: win.own.cell.alpha,
            gain: win.gain,
            from_money: win.from_money,
            from_search: win.from_money.map(|money| win.gain - money),
            dominated: win.dominated,
            portfolios: win.worst.front.len(),
        }
    }
}

impl<'a> Tally<'a> {
    fn of(summary: &WinSummary<'a>) -> Self {
        let is_significant = summary.p_holm.is_some_and(|p| p < SIGNIFICANCE);
        Self {
            family: summary.family,
            worst: summary.worst,
            alpha: summary.alpha,
            instances: summary.instances,
            won: summary.won,
            lost: summary.lost,
            median_gain: summary.median_gain,
            median_from_money: summary.median_from_money,
            dominated_share: summary.dominated_share,
            p: summary.p_holm,
            is_ahead: is_significant && summary.is_ahead,
            is_behind: is_significant && !summary.is_ahead,
        }
    }
}

pub fn all_gains<'a>(result: &InstanceResult<'a>) -> Vec<Gain<'a>> {
    let lead = result.lead();
    let wins = result.wins().filter(|win| win.own.name() == lead);
    wins.map(Gain::of).collect()
}

pub fn all_tallies<'a>(analysis: &Analysis<'a>) -> impl Iterator<Item = Tally<'a>> {
    let lead = analysis.instances[0].lead();
    let wins = analysis.wins.iter().filter(move |win| win.variant == lead);
    wins.map(Tally::of)
}

pub fn gains<'a>(result: &InstanceResult<'a>) -> Option<Gains<'a>> {
    let all = all_gains(result);
    let alphas = Vec::from_iter(BTreeSet::from_iter(all.iter().map(|gain| gain.alpha)));
    let mut ends = Vec::new();
    for &alpha in thinned(&alphas, 2) {
        let gains: Vec<&Gain> = all.iter().filter(|gain| gain.alpha == alpha).collect();
        ends.push(GainsAt {
            alpha,
            gain: extent(gains.iter().map(|gain| gain.gain)).into(),
            from_money: gains[0].from_money,
        });
    }
    let rivals = Vec::from_iter(IndexSet::<&str>::from_iter(
        all.iter().map(|gain| gain.worst),
    ));
    (!all.is_empty()).then(|| Gains {
        variant: result.lead(),
        ends,
        is_always_ahead: all.iter().all(|gain| gain.gain > 0.0),
        is_never_ahead: all.iter().all(|gain| gain.gain <= 0.0),
        is_mostly_money: all.iter().all(|gain| is_mostly(gain.from_money, gain.gain)),
        efforts: unequal_efforts(std::slice::from_ref(result), &rivals),
        rivals,
    })
}

fn is_mostly(part: Option<f64>, whole: f64) -> bool {
    part.is_some_and(|part| part > whole / 2.0)
}

/// The lead's effort against that of each of `rivals` that had another.
fn unequal_efforts<'a>(instances: &[InstanceResult], rivals: &[&'a str]) -> Vec<UnequalEffort<'a>> {
    let typical = |variant: &str| {
        let cells = instances.iter().flat_map(|result| &result.cells);
        effort::typical(cells.filter(|cell| cell.name() == variant))
    };
    let own = typical(instances[0].lead());
    let unequal = |&rival: &&'a str| {
        let ratio = effort::ratio(own, typical(rival))?;
        Some(UnequalEffort { rival, ratio })
    };
    rivals.iter().filter_map(unequal).collect()
}

/// At the lead's lowest α, and at α = 1 if it also runs there.
pub fn gains_across<'a>(analysis: &Analysis<'a>) -> Vec<GainsAcross<'a>> {
    let first = &analysis.instances[0];
    let tested = analysis.wins.iter().filter(|win| win.p_holm.is_some());
    let tests = tested.filter(|win| win.family.is_none()).count().max(1);
    let mut findings = Vec::new();
    for alpha in BTreeSet::from([leading_cells(first)[0].cell.alpha, Alpha::ONE]) {
        let tallies: Vec<Tally> = all_tallies(analysis)
            .filter(|tally| tally.family.is_none() && tally.alpha == alpha)
            .collect();
        let Some(tally) = tallies.first() else {
            continue;
        };
        let from_money = tally.median_from_money.filter(|_| alpha < Alpha::ONE);
        let rivals: Vec<&str> = tallies.iter().map(|tally| tally.worst).collect();
        findings.push(GainsAcross {
            variant: first.lead(),
            alpha,
            is_testable: tallies
                .iter()
                .any(|tally| can_be_significant(tally.instances, tests)),
            from_money,
            is_mostly_money: tallies
                .iter()
                .all(|tally| is_mostly(from_money, tally.median_gain)),
            efforts: unequal_efforts(&analysis.instances, &rivals),
            tallies,
        });
    }
    findings
}

pub fn gains_by_family<'a>(analysis: &Analysis<'a>) -> Option<GainsByFamily<'a>> {
    let alpha = leading_cells(&analysis.instances[0])[0].cell.alpha;
    let tallies: Vec<Tally> = all_tallies(analysis)
        .filter(|tally| tally.family.is_some() && tally.alpha == alpha)
        .collect();
    let mut families = Vec::new();
    for family in tallies.chunk_by(|a, b| a.family == b.family) {
        families.push(FamilyGain {
            name: family[0].family,
            median_gain: extent(family.iter().map(|tally| tally.median_gain)).into(),
        });
    }
    families.sort_by(|a, b| a.median_gain[0].total_cmp(&b.median_gain[0]));
    (families.len() > 1).then_some(GainsByFamily { alpha, families })
}
