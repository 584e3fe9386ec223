//! The two best variants on one instance, by hypervolume, and whether a test parts them.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Yardsticks, effort};
use crate::grey::Alpha;
use crate::indicator::HYPERVOLUME;
use crate::pareto::extent;
use crate::study::analysis::{CellResult, Comparison, InstanceResult, Pair};

/// The values of α at which the same two variants lead, with the same outcome.
#[derive(Serialize)]
pub struct Duel<'a> {
    #[serde(flatten)]
    outcome: Outcome<'a>,
    alphas: Vec<Alpha>,
    has_more_contestants: bool,
    is_reference_proven: bool,
    /// The least and the greatest median hypervolume ratio, over those α.
    leader_medians: [f64; 2],
    rival_medians: [f64; 2],
    highest_p: Option<f64>,
    /// See [`effort::ratio`].
    effort: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
struct Outcome<'a> {
    leader: &'a str,
    rival: &'a str,
    is_won: bool,
    /// Why there is no test.
    remark: Option<&'static str>,
}

/// The two best at one α.
struct Round<'r, 'a> {
    comparison: &'r Comparison,
    leader: &'r CellResult<'a>,
    rival: &'r CellResult<'a>,
    pair: &'r Pair,
    is_won: bool,
    contestants: usize,
}

/// The duel that spans the most values of α comes first.
pub fn grouped<'a>(result: &InstanceResult<'a>, yardsticks: &Yardsticks) -> Vec<Duel<'a>> {
    let comparisons = result.comparisons.iter();
    let mut rounds: Vec<Round> = comparisons
        .filter_map(|comparison| Round::at(result, comparison, yardsticks))
        .collect();
    // A contest among worst cases alone is a side issue.
    let lead = result.lead();
    let has_lead = |round: &Round| result.find(lead, round.comparison.alpha).is_some();
    if rounds.iter().any(has_lead) {
        rounds.retain(has_lead);
    }
    let mut groups: IndexMap<Outcome, Vec<Round>> = IndexMap::new();
    for round in rounds {
        groups.entry(round.outcome()).or_default().push(round);
    }
    let mut duels: Vec<Duel> = groups.values().map(|rounds| Duel::of(rounds)).collect();
    duels.sort_by_key(|duel| std::cmp::Reverse(duel.alphas.len()));
    duels
}

impl<'r, 'a> Round<'r, 'a> {
    fn at(
        result: &'r InstanceResult<'a>,
        comparison: &'r Comparison,
        yardsticks: &Yardsticks,
    ) -> Option<Self> {
        let median = |cell: usize| result.cells[cell].median_ratio();
        let mut ranked = comparison.cells.clone();
        ranked.retain(|&cell| {
            median(cell).is_some() && !yardsticks.contains(result.cells[cell].name())
        });
        let quality = |cell: usize| median(cell).unwrap_or_default();
        ranked.sort_by(|&a, &b| quality(b).total_cmp(&quality(a)));
        let [leader, rival, ..] = ranked[..] else {
            return None;
        };
        let tests = &comparison.tests[HYPERVOLUME];
        Some(Self {
            comparison,
            leader: &result.cells[leader],
            rival: &result.cells[rival],
            pair: tests.between(leader, rival)?,
            is_won: tests.shows_higher(leader, rival),
            contestants: ranked.len(),
        })
    }

    fn outcome(&self) -> Outcome<'a> {
        Outcome {
            leader: self.leader.name(),
            rival: self.rival.name(),
            is_won: self.is_won,
            remark: self.pair.remark,
        }
    }
}

impl<'a> Duel<'a> {
    fn of(rounds: &[Round<'_, 'a>]) -> Self {
        let leaders = || rounds.iter().map(|round| round.leader);
        let rivals = || rounds.iter().map(|round| round.rival);
        let p_values = rounds.iter().filter_map(|round| round.pair.p_holm);
        Self {
            outcome: rounds[0].outcome(),
            alphas: rounds.iter().map(|round| round.comparison.alpha).collect(),
            has_more_contestants: rounds.iter().any(|round| round.contestants > 2),
            is_reference_proven: rounds
                .iter()
                .all(|round| round.comparison.is_reference_proven),
            leader_medians: extent(leaders().filter_map(CellResult::median_ratio)).into(),
            rival_medians: extent(rivals().filter_map(CellResult::median_ratio)).into(),
            highest_p: p_values.reduce(f64::max),
            effort: effort::ratio(effort::typical(leaders()), effort::typical(rivals())),
        }
    }
}
