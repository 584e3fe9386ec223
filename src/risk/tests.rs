//! Chances against plain Monte Carlo, which shares no code with them.

use rand::RngExt;
use statrs::distribution::{ContinuousCDF, Normal};

use super::*;
use crate::grey::Amount;
use crate::problem::sample::cases;
use crate::seed::{Rng, Seed};

/// The standard error is then at most 0.05 points.
const DRAWS: usize = 1_000_000;
const TOLERANCE: f64 = 0.002;
/// Each amount is drawn from a table of its quantiles at so many evenly spaced scores.
const SCORES: usize = 4000;
const REACH: f64 = 6.0;

/// Uniform, triangular, percentiles, normal; any of those for a higher `kind`.
fn amount(kind: usize, rng: &mut Rng) -> Estimate {
    let lo: i64 = rng.random_range(0..50);
    let widest = [8, 8, 60][rng.random_range(0..3)];
    let width = 2 * rng.random_range(1..=widest);
    let centres = [1, width - 1, width / 4, rng.random_range(1..width)];
    let centre = Amount::from(lo + centres[rng.random_range(0..4)].max(1));
    let shape = match if kind < 4 {
        kind
    } else {
        rng.random_range(0..4)
    } {
        0 => Shape::Uniform,
        1 => Shape::Triangular(centre),
        2 => Shape::Percentiles(centre),
        _ => Shape::Percentiles((lo + width / 2).into()),
    };
    Estimate {
        bounds: Grey::between(lo.into(), (lo + width).into()),
        shape,
    }
}

fn quantiles(amount: &Estimate) -> Vec<f64> {
    let [lo, hi] = [amount.bounds.lo(), amount.bounds.hi()].map(Amount::to_f64);
    let at = |score: f64| {
        let u = Normal::standard().cdf(score);
        match (
            amount.shape,
            amount.shape.centre().map_or(0.0, Amount::to_f64),
        ) {
            (Shape::Uniform, _) => lo + u * (hi - lo),
            (Shape::Triangular(_), peak) if u * (hi - lo) < peak - lo => {
                lo + (u * (hi - lo) * (peak - lo)).sqrt()
            }
            (Shape::Triangular(_), peak) => hi - ((1.0 - u) * (hi - lo) * (hi - peak)).sqrt(),
            (_, median) if score < 0.0 => median + score * (median - lo) / 1.28155,
            (_, median) => median + score * (hi - median) / 1.28155,
        }
    };
    let score = |index: usize| ((index as f64 + 0.5) / SCORES as f64 * 2.0 - 1.0) * REACH;
    (0..SCORES).map(score).map(at).collect()
}

/// Calls `visit` with each outcome of the amounts, and with an even draw for a bound.
fn simulate(amounts: &[Estimate], correlation: f64, mut visit: impl FnMut(&[f64], f64)) {
    static NORMALS: std::sync::LazyLock<Vec<f64>> = std::sync::LazyLock::new(|| {
        let quantile = |index| Normal::standard().inverse_cdf((f64::from(index) + 0.5) / 65536.0);
        (0..65536).map(quantile).collect()
    });
    let normals = &NORMALS[..];
    let tables = Vec::from_iter(amounts.iter().map(quantiles));
    let [shared, apart] = [correlation.sqrt(), (1.0 - correlation).sqrt()];
    let mut rng = Seed(9).rng();
    let mut outcome = vec![0.0; amounts.len()];
    for draw in 0..DRAWS {
        let factor = shared * normals[draw * normals.len() / DRAWS];
        for (value, table) in outcome.iter_mut().zip(&tables) {
            let score = factor + apart * normals[usize::from(rng.random::<u16>())];
            let index = ((score / REACH + 1.0) / 2.0 * SCORES as f64) as usize;
            *value = table[index.min(SCORES - 1)];
        }
        visit(&outcome, rng.random());
    }
}

fn range(lo: f64, width: f64) -> Grey {
    Grey::between(
        Amount::from_f64(lo).unwrap(),
        Amount::from_f64(lo + width).unwrap(),
    )
}

#[test]
fn chances_quantiles_and_overruns_match_a_simulation_for_each_distribution() {
    for case in 0..cases(30) as usize {
        let mut rng = Seed(case as u64).rng();
        let correlation = [0.0, 0.3, 0.9, 1.0, 0.02, 0.995][case / 5 % 6];
        let count = [1, 2, 2, 3, 5, 9, 60][rng.random_range(0..if case % 5 == 4 { 7 } else { 6 })];
        let costs = Vec::from_iter((0..count).map(|_| amount(case % 5, &mut rng)));
        let total = Total::new(&costs, correlation);
        let spread = total.quantile(0.9) - total.quantile(0.1);
        let chances = [0.1, 0.5, 0.9, 0.99];
        let mut budgets = Vec::from_iter(chances.map(|own| (total.quantile(own), 0.0)));
        budgets.extend([
            (total.mean(), spread / 2.0),
            (total.mean() - spread, 5.0 * spread),
        ]);

        let mut sums = vec![[0.0; 2]; budgets.len()];
        simulate(&costs, correlation, |outcome, within| {
            let cost: f64 = outcome.iter().sum();
            for ((lo, width), [kept, overrun]) in budgets.iter().zip(&mut sums) {
                let excess = cost - lo - within * width;
                *kept += f64::from(excess <= 0.0);
                *overrun += excess.max(0.0);
            }
        });
        for (position, (&(lo, width), sums)) in budgets.iter().zip(sums).enumerate() {
            let [kept, overrun] = sums.map(|sum| sum / DRAWS as f64);
            let risk = Risk::of(&costs, range(lo, width), correlation);
            assert_eq!(
                risk.keep_chance,
                chance_within(&costs, range(lo, width), correlation)
            );
            let error = (chances.get(position).unwrap_or(&kept) - kept)
                .abs()
                .max((risk.keep_chance - kept).abs());
            assert!(error < TOLERANCE, "case {case}: {risk:?} {kept}");
            assert!(
                (risk.expected_overrun - overrun).abs() < 0.003 * spread,
                "case {case}: {risk:?} {overrun} {spread}"
            );
        }
    }
}

#[test]
fn the_chance_that_all_limits_hold_matches_a_simulation() {
    for (case, correlation) in [0.0, 0.3, 1.0, 0.0, 0.8].into_iter().enumerate() {
        let mut rng = Seed(case as u64).rng();
        let amounts = Vec::from_iter((0..7).map(|_| amount(4, &mut rng)));
        let condition = |(members, is_upper, wanted): (&[usize], bool, f64)| {
            let own = Vec::from_iter(members.iter().map(|&at| amounts[at]));
            let total = Total::new(&own, correlation);
            let bound = range(total.quantile(wanted), 8.0 * (case % 2) as f64);
            let within = total.chance_within(bound);
            Condition {
                members: members.to_vec(),
                bound,
                is_upper,
                follows_budget: true,
                chance: if is_upper { within } else { 1.0 - within },
            }
        };
        let limits: [(&[usize], bool, f64); 4] = [
            (&[0, 1, 2, 3, 4, 5, 6], true, 0.85),
            (&[0, 1, 2], true, 0.8),
            (&[2, 3], false, 0.1),
            (&[6], true, 0.95),
        ];
        let conditions = limits.map(condition);
        let mut kept = 0.0;
        simulate(&amounts, correlation, |outcome, within| {
            kept += f64::from(conditions.iter().all(|own| {
                let bound = own.bound.lo().to_f64() + within * own.bound.width().to_f64();
                (own.members.iter().map(|&at| outcome[at]).sum::<f64>() <= bound) == own.is_upper
            }));
        });
        let stated = chance_of_all(&amounts, conditions.into(), correlation).unwrap();
        assert!(
            (stated - kept / DRAWS as f64).abs() < TOLERANCE,
            "case {case}: {stated} {kept}"
        );
    }
}

/// Every proof for a chance rests on this.
#[test]
fn no_quantile_lies_below_its_floor() {
    for case in 0..cases(60) {
        let mut rng = Seed(case).rng();
        let correlation = [0.0, 0.0, 0.01, 0.1, 0.3, 0.7, 0.95][rng.random_range(0..7)];
        let count = [1, 1, 2, 2, 3, 4, 6, 12, 40, 300][rng.random_range(0..10)];
        let kind = rng.random_range(0..6);
        let first = amount(kind, &mut rng);
        let are_alike = rng.random_bool(0.3);
        let amounts = Vec::from_iter((0..count).map(|_| {
            if are_alike {
                first
            } else {
                amount(kind, &mut rng)
            }
        }));
        let bound = range(0.0, [0.0, 0.0, 10.0, 200.0][rng.random_range(0..4)]);
        let total = Total::new(&amounts, correlation);
        let deviation = parts_of_variance(&amounts, correlation)
            .iter()
            .sum::<f64>()
            .sqrt();
        for (index, chance) in [0.05, 0.3, 0.5, 0.6, 0.75, 0.9, 0.95, 0.99, 0.9999]
            .into_iter()
            .enumerate()
        {
            let shortfall = if bound.is_plain() || index == case as usize % 9 {
                total.shortfall(bound, chance)
            } else {
                continue;
            };
            for shared in [0.0, 0.3, 0.6, 0.9, 1.0] {
                let floor = Floor::new(chance, correlation, shared);
                let parts = amounts.iter().map(|own| floor.part(own));
                let sum = parts.fold(floor.part_of_bound(bound), |sum, part| sum + part);
                let grid_error = 0.002 * deviation;
                assert!(
                    floor.of(sum) <= shortfall + grid_error,
                    "case {case} at {chance}"
                );
            }
        }
    }
}
