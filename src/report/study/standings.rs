//! Which variant wins where, by hypervolume: over all instances, for each number of objectives,
//! and in each family of instances.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Serialize;

use super::{Yardsticks, effort};
use crate::grey::Alpha;
use crate::indicator::HYPERVOLUME;
use crate::solver::Algorithm;
use crate::study::analysis::{Across, Analysis, CellResult, InstanceResult, Pairing, pair_count};
use crate::study::stats::{can_be_significant, median};

/// A front this many times as large as another owes some of its hypervolume to that alone.
const MUCH_LARGER: f64 = 2.0;

/// All but `at_other_alphas` are at the α that has the most contestants.
#[derive(Serialize)]
pub struct Standings<'a> {
    pub overall: Standing<'a>,
    pub at_other_alphas: Vec<Standing<'a>>,
    /// These two are empty where there would be one part, or one contestant.
    pub by_objectives: Vec<Standing<'a>>,
    pub by_family: Vec<Family<'a>>,
}

/// The contestants on some instances, by their mean rank.
#[derive(Clone, Serialize)]
pub struct Standing<'a> {
    pub alpha: Alpha,
    /// Of the first instance.
    objectives: usize,
    instances: usize,
    /// Instances on which a variant has no value, since its runs failed or no one found anything.
    left_out: usize,
    /// How many instances have a proven reference front.
    proven: usize,
    pub contestants: Vec<Contestant<'a>>,
    /// How many of them share the best mean rank. What follows is about the first.
    tied: usize,
    /// Whether so few instances could give a significant signed-rank test at all.
    is_testable: bool,
    unbeaten: Vec<&'a str>,
    /// On how many instances its median is above the runner-up's, and below it.
    ahead: usize,
    behind: usize,
    /// On how many instances its runs beat those of every other contestant.
    clear_wins: usize,
    /// Against the runner-up, where they differ: see [`effort::ratio`] and [`MUCH_LARGER`].
    effort: Option<f64>,
    size: Option<f64>,
}

#[derive(Clone, Serialize)]
pub struct Contestant<'a> {
    pub name: &'a str,
    /// Of the instances' medians.
    pub median: f64,
    pub mean_rank: f64,
    #[serde(skip)]
    pub algorithm: &'a Algorithm,
    #[serde(skip)]
    pub medians: Vec<f64>,
}

/// The replicates of one instance. They are too few to be ranked by a test.
#[derive(Serialize)]
pub struct Family<'a> {
    pub name: &'a str,
    instances: usize,
    proven: usize,
    /// In the order of the overall standing.
    pub medians: Vec<f64>,
    /// Those with the highest median.
    best: Vec<&'a str>,
    /// Of the first of them; see [`Standing::clear_wins`].
    clear_wins: usize,
}

/// The families, by the variant that has the highest median there. The most come first.
#[derive(Serialize)]
pub struct FamilyLeads<'a> {
    families: usize,
    leads: Vec<Lead<'a>>,
    /// Where several variants have it.
    shared: Vec<&'a str>,
}

#[derive(Serialize)]
struct Lead<'a> {
    variant: &'a str,
    families: Vec<&'a str>,
}

/// Some instances at one α, with the tests across them.
struct Field<'r, 'a> {
    instances: Vec<&'r InstanceResult<'a>>,
    across: Across<'a>,
    /// The variants that are no yardstick, best first.
    order: Vec<usize>,
}

impl<'a> Standings<'a> {
    /// `None` where there is neither a rival nor a proof to measure a variant against.
    pub fn new(analysis: &Analysis<'a>, yardsticks: &Yardsticks) -> Option<Self> {
        let pairing = Pairing::of(analysis.study);
        let field = |instances, alpha| Field::new(instances, alpha, pairing, yardsticks);
        let mut fields = Vec::new();
        for comparison in &analysis.instances[0].comparisons {
            fields.extend(field(Vec::from_iter(&analysis.instances), comparison.alpha));
        }
        fields.retain(|field| field.order.len() > 1 || field.proven() > 0);
        let most = fields.iter().map(|field| field.order.len()).max()?;
        let all = fields.remove(fields.iter().position(|field| field.order.len() == most)?);
        fields.retain(|field| field.order.len() > 1);

        let mut by_objectives: BTreeMap<usize, Vec<&InstanceResult>> = BTreeMap::new();
        let mut by_family: IndexMap<&str, Vec<&InstanceResult>> = IndexMap::new();
        for result in &analysis.instances {
            let instance = result.instance;
            let objectives = instance.problem.objectives.len();
            by_objectives.entry(objectives).or_default().push(result);
            by_family.entry(&instance.family).or_default().push(result);
        }
        let parts = |parts: Vec<_>| {
            let is_parted = parts.len() > 1 && most > 1;
            let parts = parts.into_iter().filter(move |_| is_parted);
            parts.filter_map(|instances| field(instances, all.across.alpha))
        };
        Some(Self {
            overall: all.standing(),
            at_other_alphas: fields.iter().map(Field::standing).collect(),
            by_objectives: parts(by_objectives.into_values().collect())
                .map(|part| part.standing())
                .collect(),
            by_family: parts(by_family.into_values().collect())
                .map(|part| part.family(&all.order))
                .collect(),
        })
    }

    pub fn family_leads(&self) -> Option<FamilyLeads<'a>> {
        let mut led: IndexMap<&str, Vec<&str>> = IndexMap::new();
        let mut shared = Vec::new();
        for family in &self.by_family {
            match family.best[..] {
                [only] => led.entry(only).or_default().push(family.name),
                _ => shared.push(family.name),
            }
        }
        led.sort_by(|_, a, _, b| b.len().cmp(&a.len()));
        let lead = |(variant, families)| Lead { variant, families };
        (!led.is_empty()).then(|| FamilyLeads {
            families: self.by_family.len(),
            leads: led.into_iter().map(lead).collect(),
            shared,
        })
    }
}

impl<'r, 'a> Field<'r, 'a> {
    fn new(
        instances: Vec<&'r InstanceResult<'a>>,
        alpha: Alpha,
        pairing: Pairing,
        yardsticks: &Yardsticks,
    ) -> Option<Self> {
        let across = Across::new(&instances, alpha, HYPERVOLUME, pairing)?;
        let mut order = across.by_mean_rank();
        order.retain(|&variant| !yardsticks.contains(across.variants[variant].name.as_str()));
        (!order.is_empty()).then_some(Self {
            instances,
            across,
            order,
        })
    }

    fn name(&self, variant: usize) -> &'a str {
        &self.across.variants[variant].name
    }

    fn median(&self, variant: usize) -> f64 {
        self.across.typical(variant).unwrap_or_default()
    }

    fn cells(&self, variant: usize) -> impl Iterator<Item = &'r CellResult<'a>> {
        let instances = self.instances.iter();
        instances.filter_map(move |result| result.cells_at(self.across.alpha).nth(variant))
    }

    fn proven(&self) -> usize {
        let instances = self.instances.iter();
        let proofs = instances.filter_map(|result| result.proven_at(self.across.alpha));
        proofs.filter(|proof| !proof.front.is_empty()).count()
    }

    fn clear_wins(&self, own: usize) -> usize {
        let mut wins = 0;
        for result in &self.instances {
            if let Some(comparison) = result.comparison_at(self.across.alpha) {
                let cells = &comparison.cells;
                let tests = &comparison.tests[HYPERVOLUME];
                let mut others = self.order.iter().filter(|&&other| other != own);
                let beats = |&other: &usize| tests.shows_higher(cells[own], cells[other]);
                wins += usize::from(others.all(beats));
            }
        }
        wins
    }

    fn standing(&self) -> Standing<'a> {
        let across = &self.across;
        let first = self.order[0];
        let second = self.order.get(1).copied().unwrap_or(first);
        let contestant = |&variant: &usize| Contestant {
            name: self.name(variant),
            median: self.median(variant),
            mean_rank: across.mean_ranks[variant],
            algorithm: &across.variants[variant].algorithm,
            medians: across.medians_of(variant),
        };
        let is_tied = |&variant: &usize| across.mean_ranks[variant] == across.mean_ranks[first];
        let mut unbeaten = self.order[1..].to_vec();
        unbeaten.retain(|&other| !across.tests.shows_higher(first, other));
        let [own_effort, rival_effort] =
            [first, second].map(|one| effort::typical(self.cells(one)));
        let sizes = front_size(self.cells(first)).zip(front_size(self.cells(second)));
        let instances_above = |a: usize, b: usize| {
            let instances = across.medians.iter();
            instances.filter(|medians| medians[a] > medians[b]).count()
        };
        Standing {
            alpha: across.alpha,
            objectives: self.instances[0].instance.problem.objectives.len(),
            instances: across.medians.len(),
            left_out: self.instances.len() - across.medians.len(),
            proven: self.proven(),
            contestants: self.order.iter().map(contestant).collect(),
            tied: self.order.partition_point(is_tied),
            is_testable: can_be_significant(
                across.medians.len(),
                pair_count(across.variants.len()),
            ),
            unbeaten: unbeaten.into_iter().map(|other| self.name(other)).collect(),
            ahead: instances_above(first, second),
            behind: instances_above(second, first),
            clear_wins: self.clear_wins(first),
            effort: effort::ratio(own_effort, rival_effort),
            size: sizes
                .map(|(own, rival)| own / rival.max(1.0))
                .filter(|&ratio| ratio >= MUCH_LARGER),
        }
    }

    fn family(&self, order: &[usize]) -> Family<'a> {
        let medians: Vec<f64> = order.iter().map(|&variant| self.median(variant)).collect();
        let highest = medians.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut best = order.to_vec();
        best.retain(|&variant| self.median(variant) == highest);
        Family {
            name: &self.instances[0].instance.family,
            instances: self.across.medians.len(),
            proven: self.proven(),
            medians,
            clear_wins: self.clear_wins(best[0]),
            best: best.into_iter().map(|variant| self.name(variant)).collect(),
        }
    }
}

/// How many portfolios the median run of the median cell returns.
pub fn front_size<'r, 'a: 'r>(cells: impl IntoIterator<Item = &'r CellResult<'a>>) -> Option<f64> {
    let spreads = cells.into_iter().filter_map(|cell| cell.statistics.points);
    median(&Vec::from_iter(spreads.map(|spread| spread.median)))
}
