//! Whether the variants had the same effort, by the evaluations that their runs used.

use indexmap::IndexMap;
use serde::Serialize;

use super::Yardsticks;
use crate::pareto::extent;
use crate::study::analysis::{Analysis, CellResult};
use crate::study::stats::median;

/// A search keeps its limit to within a tenth, so efforts this close count as equal.
const TOLERANCE: f64 = 1.1;

/// Of the variants that are no yardstick.
#[derive(Serialize)]
pub struct Efforts<'a> {
    /// By rising effort. There is one where the typical efforts are equal.
    tiers: Vec<Tier<'a>>,
    /// The variants that stood apart from the others on some instances.
    deviations: Vec<Deviation<'a>>,
    /// Users' programs, which do not tell.
    unknown: Vec<&'a str>,
}

#[derive(Serialize)]
struct Tier<'a> {
    variants: Vec<&'a str>,
    /// Both are [`rounded`].
    least: u64,
    most: u64,
}

#[derive(Serialize)]
struct Deviation<'a> {
    variant: &'a str,
    is_more: bool,
    instances: usize,
}

/// The median of the cells' median evaluations.
pub fn typical<'r, 'a: 'r>(cells: impl IntoIterator<Item = &'r CellResult<'a>>) -> Option<f64> {
    median(&Vec::from_iter(
        cells.into_iter().filter_map(CellResult::effort),
    ))
}

/// To three significant digits, for a reader.
pub fn rounded(effort: f64) -> u64 {
    let effort = effort.round() as u64;
    let unit = 10_u64.pow(effort.checked_ilog10().unwrap_or(0).saturating_sub(2));
    effort.saturating_add(unit / 2) / unit * unit
}

/// How many times the rival's effort `own` is. `None` where they are equal, or one is unknown.
pub fn ratio(own: Option<f64>, rival: Option<f64>) -> Option<f64> {
    let ratio = own?.max(1.0) / rival?.max(1.0);
    let is_equal = (1.0 / TOLERANCE..=TOLERANCE).contains(&ratio);
    (!is_equal).then_some(ratio)
}

impl<'a> Efforts<'a> {
    /// `None` where there are no two variants to compare.
    pub fn new(analysis: &Analysis<'a>, yardsticks: &Yardsticks) -> Option<Self> {
        let overall = by_variant(analysis.cells(), yardsticks);
        if overall.len() < 2 {
            return None;
        }
        let mut known = Vec::new();
        let mut unknown = Vec::new();
        for (variant, effort) in overall {
            match effort {
                Some(effort) => known.push((variant, effort)),
                None => unknown.push(variant),
            }
        }
        Some(Self {
            tiers: tiers(known),
            deviations: deviations(analysis, yardsticks),
            unknown,
        })
    }
}

fn by_variant<'r, 'a: 'r>(
    cells: impl IntoIterator<Item = &'r CellResult<'a>>,
    yardsticks: &Yardsticks,
) -> IndexMap<&'a str, Option<f64>> {
    let mut groups: IndexMap<&str, Vec<&CellResult>> = IndexMap::new();
    for cell in cells {
        if !yardsticks.contains(cell.name()) && cell.finished_runs().next().is_some() {
            groups.entry(cell.name()).or_default().push(cell);
        }
    }
    let effort = |(variant, cells)| (variant, typical(cells));
    groups.into_iter().map(effort).collect()
}

fn tiers(mut efforts: Vec<(&str, f64)>) -> Vec<Tier<'_>> {
    efforts.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut tiers = Vec::new();
    let mut rest = &efforts[..];
    while let Some(&(_, least)) = rest.first() {
        let size = rest.partition_point(|&(_, effort)| ratio(Some(effort), Some(least)).is_none());
        let tier;
        (tier, rest) = rest.split_at(size);
        tiers.push(Tier {
            variants: tier.iter().map(|&(variant, _)| variant).collect(),
            least: rounded(least),
            most: rounded(tier[size - 1].1),
        });
    }
    tiers
}

fn deviations<'a>(analysis: &Analysis<'a>, yardsticks: &Yardsticks) -> Vec<Deviation<'a>> {
    let mut counts: IndexMap<(&str, bool), usize> = IndexMap::new();
    for result in &analysis.instances {
        let efforts = by_variant(&result.cells, yardsticks);
        let usual = usual(&Vec::from_iter(efforts.values().flatten().copied()));
        for (variant, effort) in efforts {
            if let Some(ratio) = ratio(effort, usual) {
                *counts.entry((variant, ratio > 1.0)).or_default() += 1;
            }
        }
    }
    let deviation = |((variant, is_more), instances)| Deviation {
        variant,
        is_more,
        instances,
    };
    counts.into_iter().map(deviation).collect()
}

/// The least or the greatest effort, whichever is nearer to the median. If any two efforts are
/// unequal, then one of them is unequal to this.
fn usual(efforts: &[f64]) -> Option<f64> {
    let median = median(efforts)?;
    let (least, most) = extent(efforts.iter().copied());
    let is_nearer_least = median - least < most - median;
    Some(if is_nearer_least { least } else { most })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_one_that_stands_apart_is_not_the_usual() {
        assert_eq!(usual(&[100.0, 101.0, 190.0]), Some(100.0));
        assert_eq!(usual(&[10.0, 100.0, 101.0]), Some(101.0));
    }

    #[test]
    fn a_tier_holds_the_efforts_within_a_tenth_of_its_least() {
        let tiers = tiers(vec![("c", 115_499.0), ("a", 100_000.0), ("b", 109_000.0)]);
        assert_eq!(tiers[0].variants, ["a", "b"]);
        assert_eq!(tiers[1].variants, ["c"]);
        assert_eq!([tiers[0].most, tiers[1].least], [109_000, 115_000]);
    }
}
