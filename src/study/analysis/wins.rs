//! What the other variants gain over the worst case (the paper's Section 5.4), and why.

use indexmap::{IndexMap, IndexSet};

use super::{CellResult, Coverage, InstanceResult};
use crate::grey::Alpha;
use crate::study::stats;

/// Gains are rounded to twelve decimals, so that rounding errors are ties and not wins.
const GAIN_PRECISION: f64 = 1e12;

/// What a variant gains over a worst-case cell, in weighted benefit.
pub struct Win<'r, 'a> {
    pub own: &'r CellResult<'a>,
    pub worst: &'r CellResult<'a>,
    /// How many of the worst case's portfolios it dominates.
    pub dominated: usize,
    /// Infinite where only one of the two found a portfolio.
    pub gain: f64,
    /// The part of the gain that the proven fronts owe to the looser budget. The rest is search.
    pub from_money: Option<f64>,
}

impl<'a> InstanceResult<'a> {
    pub fn wins(&self) -> impl Iterator<Item = Win<'_, 'a>> {
        self.coverages
            .iter()
            .filter_map(|coverage| self.win(coverage))
    }

    fn win(&self, coverage: &Coverage) -> Option<Win<'_, 'a>> {
        let worst = &self.cells[coverage.cell];
        let own = &self.cells[coverage.rival];
        if !worst.cell.is_worst_case() || own.cell.is_worst_case() {
            return None;
        }
        Some(Win {
            own,
            worst,
            dominated: coverage.dominated,
            gain: gain(own, worst)?,
            from_money: self.gain_from_money(own.cell.alpha),
        })
    }

    fn gain_from_money(&self, alpha: Alpha) -> Option<f64> {
        gain(self.proven_at(alpha)?, self.proven_at(Alpha::ONE)?)
    }
}

/// To find nothing is worse than any portfolio. `None` where neither found one, or one never ran.
fn gain(own: &CellResult, other: &CellResult) -> Option<f64> {
    own.benefit.or(other.benefit)?;
    let benefit = |cell: &CellResult| {
        let has_run = cell.finished_runs().next().is_some();
        has_run.then(|| cell.benefit.unwrap_or(f64::NEG_INFINITY))
    };
    Some(benefit(own)? - benefit(other)?)
}

/// One variant and α against one worst-case variant, over the replicates of an instance.
pub struct WinSummary<'a> {
    /// `None` for all instances together.
    pub family: Option<&'a str>,
    pub variant: &'a str,
    pub alpha: Alpha,
    pub worst: &'a str,
    pub instances: usize,
    pub won: usize,
    pub lost: usize,
    pub median_gain: f64,
    pub median_from_money: Option<f64>,
    /// The mean share of the worst case's portfolios that are dominated.
    pub dominated_share: Option<f64>,
    pub p_holm: Option<f64>,
    /// The side to which the test's statistic leans.
    pub is_ahead: bool,
}

/// Over all instances, and then over each family where there are several with replicates.
pub fn summarise<'a>(instances: &[InstanceResult<'a>]) -> Vec<WinSummary<'a>> {
    let mut summaries = summarise_family(instances, None);
    let families: IndexSet<&'a str> = instances
        .iter()
        .map(|result| result.instance.family.as_str())
        .collect();
    if families.len() > 1 && families.len() < instances.len() {
        for family in families {
            summaries.extend(summarise_family(instances, Some(family)));
        }
    }
    summaries
}

/// The summaries of one scope are one family of tests for Holm's adjustment.
fn summarise_family<'a>(
    instances: &[InstanceResult<'a>],
    family: Option<&'a str>,
) -> Vec<WinSummary<'a>> {
    let mut contests: IndexMap<_, Vec<Win>> = IndexMap::new();
    for result in instances {
        if family.is_none_or(|family| result.instance.family == family) {
            for win in result.wins() {
                let contest = (win.own.name(), win.own.cell.alpha, win.worst.name());
                contests.entry(contest).or_default().push(win);
            }
        }
    }
    let p_values: Vec<Option<f64>> = contests
        .values()
        .map(|wins| stats::signed_rank(&gains(wins)))
        .collect();
    let adjusted = contests.values().zip(stats::holm(&p_values, 0));
    adjusted
        .map(|(wins, p_holm)| WinSummary::new(family, wins, p_holm))
        .collect()
}

fn gains(wins: &[Win]) -> Vec<f64> {
    wins.iter()
        .map(|win| (win.gain * GAIN_PRECISION).round() / GAIN_PRECISION)
        .collect()
}

impl<'a> WinSummary<'a> {
    fn new(family: Option<&'a str>, wins: &[Win<'_, 'a>], p_holm: Option<f64>) -> Self {
        let gains = gains(wins);
        let from_money: Vec<f64> = wins.iter().filter_map(|win| win.from_money).collect();
        let shares: Vec<f64> = wins
            .iter()
            .filter(|win| !win.worst.front.is_empty())
            .map(|win| win.dominated as f64 / win.worst.front.len() as f64)
            .collect();
        let total_share: f64 = shares.iter().sum();
        Self {
            family,
            variant: wins[0].own.name(),
            alpha: wins[0].own.cell.alpha,
            worst: wins[0].worst.name(),
            instances: wins.len(),
            won: gains.iter().filter(|&&gain| gain > 0.0).count(),
            lost: gains.iter().filter(|&&gain| gain < 0.0).count(),
            median_gain: stats::median(&gains).unwrap_or_default(),
            median_from_money: stats::median(&from_money),
            dominated_share: (!shares.is_empty()).then(|| total_share / shares.len() as f64),
            p_holm,
            is_ahead: stats::leans_positive(&gains),
        }
    }
}
