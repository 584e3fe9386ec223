use std::collections::HashSet;

use super::*;
use crate::grey::Quantity;

fn draw(yaml: &str) -> Result<Generated> {
    let generator: Generator = serde_yaml::from_str(yaml).unwrap();
    generator.generate("cost", &["a", "b"], &[], Seed(1))
}

fn generate(yaml: &str) -> Result<Projects> {
    draw(yaml).map(|table| table.projects)
}

/// The row of an id such as `P7`.
fn row(id: &Label) -> usize {
    id.0[1..].parse::<usize>().unwrap() - 1
}

fn midpoints(projects: &Projects, name: &str) -> Vec<f64> {
    let column = projects.amounts[name].iter();
    column.map(|value| value.midpoint()).collect()
}

/// Of two columns that are uniform on the default range.
fn correlation(left: &[f64], right: &[f64]) -> f64 {
    let mean = 7500.0;
    let variance = 5000.0 * 5000.0 / 12.0;
    let products = left.iter().zip(right).map(|(x, y)| (x - mean) * (y - mean));
    products.sum::<f64>() / left.len() as f64 / variance
}

#[test]
fn columns_have_the_declared_range_step_and_correlation() {
    let declaration = "{projects: 20000, step: 5, correlation: -0.6, cost_correlation: 0.3}";
    let projects = generate(declaration).unwrap();
    let [cost, a, b] = ["cost", "a", "b"].map(|name| midpoints(&projects, name));
    assert!((correlation(&a, &b) + 0.6).abs() < 0.02);
    assert!((correlation(&cost, &b) - 0.3).abs() < 0.02);
    assert_eq!(a.iter().copied().reduce(f64::min), Some(5000.0));
    assert_eq!(a.iter().copied().reduce(f64::max), Some(10000.0));
    for value in &projects.amounts["a"] {
        assert_eq!(value.lo().to_f64() % 5.0, 0.0);
    }
}

#[test]
fn a_wider_instance_has_the_same_midpoints() {
    let narrow = generate("{projects: 50, half_width: 10}").unwrap();
    let wide = generate("{projects: 50, half_width: 20%}").unwrap();
    assert_eq!(midpoints(&narrow, "cost"), midpoints(&wide, "cost"));
    for value in &narrow.amounts["a"] {
        assert_eq!(value.width(), 20.into());
    }
    for value in &wide.amounts["a"] {
        let relative_width = value.width().to_f64() / value.midpoint();
        assert!((relative_width - 0.4).abs() < 0.001);
    }
}

#[test]
fn impossible_correlations_are_refused() {
    assert!(generate("{projects: 5, correlation: -0.9, cost_correlation: 0.9}").is_err());
}

#[test]
fn a_logarithmic_column_fills_each_order_of_magnitude_alike() {
    let yaml = "{projects: 20000, ranges: {cost: [10, 999]}, logarithmic: [cost]}";
    let costs = midpoints(&generate(yaml).unwrap(), "cost");
    let below_100 = costs.iter().filter(|&&cost| cost < 100.0).count();
    assert!((9_700..10_300).contains(&below_100), "{below_100}");
    assert!(costs.iter().all(|cost| (10.0..=999.0).contains(cost)));
}

#[test]
fn a_column_follows_its_own_setting_before_that_of_all_objectives() {
    let projects = generate(
        "{projects: 200, per_cost: {objectives: [2, 3]}, ranges: {b: [1, 5]},
          half_widths: {objectives: 0}}",
    );
    let projects = projects.unwrap();
    let [cost, a, b] = ["cost", "a", "b"].map(|name| midpoints(&projects, name));
    for (cost, a) in cost.iter().zip(a) {
        assert!((2.0..=3.0).contains(&(a / cost)));
    }
    assert!(b.iter().all(|score| (1.0..=5.0).contains(score)));
    assert!(projects.amounts["a"].iter().all(|value| value.is_plain()));
    assert!(!projects.amounts["cost"][0].is_plain());
}

#[test]
fn a_group_dealt_in_turn_has_values_of_equal_size() {
    let projects = generate("{projects: 5, groups: {district: {in_turn: 3}}}").unwrap();
    assert_eq!(projects.groups["district"], ["1", "2", "3", "1", "2"]);
}

#[test]
fn larger_alternatives_cost_in_proportion_and_return_less() {
    let table = draw("{projects: 6, alternatives: {sizes: 4, returns: 0.5}}").unwrap();
    let [cost, a] = ["cost", "a"].map(|name| midpoints(&table.projects, name));
    assert_eq!(cost[3], 4.0 * cost[0]);
    assert_eq!(a[3], 2.0 * a[0]);
    assert_eq!(cost[5], 2.0 * cost[4]);
    let assets = ["A1", "A1", "A1", "A1", "A2", "A2"];
    assert_eq!(table.projects.groups["asset"], assets);
    assert_eq!(table.rules.one_per, ["asset"]);
}

#[test]
fn enablers_give_nothing_and_only_they_are_needed() {
    let yaml = "{projects: 40, prerequisites: {enablers: 25%, dependants: 21, needs: [1, 3]}}";
    let table = draw(yaml).unwrap();
    let gives_nothing = midpoints(&table.projects, "b")
        .into_iter()
        .map(|b| b == 0.0);
    assert!(gives_nothing.eq((0..40).map(|project| project < 10)));
    assert_eq!(table.rules.requires.len(), 21);
    let mut counts = HashSet::new();
    for (dependant, needed) in &table.rules.requires {
        assert!(row(dependant) >= 10 && needed.iter().all(|id| row(id) < 10));
        counts.insert(needed.len());
    }
    assert_eq!(counts, HashSet::from([1, 2, 3]));
}

#[test]
fn padding_gives_just_so_many_zero_and_repeated_rows() {
    let projects = generate("{projects: 40, zero_rows: 25%, repeated_rows: 7}").unwrap();
    let amounts = |row: usize| Vec::from_iter(projects.amounts.values().map(|all| all[row].lo()));
    let mut rows: Vec<_> = (0..40).map(amounts).collect();
    rows.retain(|row| *row != [Amount::ZERO; 3]);
    assert_eq!(rows.len(), 30);
    rows.sort();
    rows.dedup();
    assert_eq!(rows.len(), 23);
}

#[test]
fn the_years_add_up_to_the_cost_and_caps_are_shares_of_their_columns() {
    let yaml = "{projects: 50, years: {count: 4, cap: 30%, duration: 2}, caps: {staff: 30%}}";
    let table = draw(yaml).unwrap();
    let years = ["year1", "year2", "year3", "year4"].map(|year| midpoints(&table.projects, year));
    for (project, cost) in midpoints(&table.projects, "cost").into_iter().enumerate() {
        let spending = years.each_ref().map(|year| year[project]);
        assert_eq!(spending.iter().sum::<f64>(), cost);
        let in_two_years = |pair: &[f64]| pair[0] > 0.0 && pair[0] + pair[1] == cost;
        assert!(spending.windows(2).any(in_two_years));
    }
    assert_eq!(table.rules.limits.len(), 5);
    for limit in &table.rules.limits {
        let column = midpoints(&table.projects, limit.sum.as_ref().unwrap());
        let Some(Quantity::Absolute(cap)) = limit.max else {
            panic!("{limit:?} has no cap");
        };
        assert!((cap.midpoint() - 0.3 * column.iter().sum::<f64>()).abs() <= 0.5);
    }
}

#[test]
fn a_synergy_is_a_share_of_what_its_projects_give_apart() {
    let table = draw("{projects: 20, synergies: {count: 50%, size: 3, effect: 200%}}").unwrap();
    let a = midpoints(&table.projects, "a");
    assert_eq!(table.rules.interactions.len(), 10);
    for synergy in &table.rules.interactions {
        assert_eq!(synergy.projects.len(), 3);
        let apart: f64 = synergy.projects.iter().map(|id| a[row(id)]).sum();
        assert_eq!(synergy.add["a"].midpoint(), 2.0 * apart);
    }
}

#[test]
fn as_many_conflicts_as_there_are_pairs_name_each_pair_once() {
    let table = draw("{projects: 9, conflicts: 36}").unwrap();
    let mut pairs = HashSet::new();
    for limit in &table.rules.limits {
        let rows: Vec<usize> = limit.projects.iter().flatten().map(row).collect();
        assert!(rows[0] < rows[1]);
        pairs.insert(rows);
    }
    assert_eq!(pairs.len(), 36);
}

#[test]
fn rules_leave_the_drawn_columns_alone() {
    let plain = generate("{projects: 20}").unwrap();
    let ruled = generate(
        "{projects: 20, conflicts: 5, synergies: {count: 5, effect: 9%},
          years: {count: 2, cap: 9%}, caps: {staff: 9%}}",
    );
    let ruled = ruled.unwrap();
    for (name, column) in &plain.amounts {
        assert_eq!(*column, ruled.amounts[name]);
    }
}

#[test]
fn a_setting_that_cannot_be_drawn_is_refused_at_its_key() {
    for (keys, place) in [
        ("logarithmic: [cots]", "logarithmic"),
        ("logarithmic: [a], ranges: {a: [0, 9]}", "ranges.a"),
        ("logarithmic: [a], per_cost: {a: 2}", "logarithmic"),
        ("per_cost: {cost: 2}", "per_cost.cost"),
        ("per_cost: {a: 2}, ranges: {a: 2}", "per_cost.a"),
        ("per_cost: {a: 1e17}", "per_cost.a"),
        ("alternatives: {sizes: 0}", "alternatives.sizes"),
        ("alternatives: {sizes: 2, returns: 900}", "alternatives"),
        (
            "alternatives: {sizes: 2}, groups: {Asset: 2}",
            "alternatives",
        ),
        (
            "prerequisites: {enablers: 1%, dependants: 1}",
            "prerequisites.enablers",
        ),
        (
            "prerequisites: {enablers: 4, dependants: 7}",
            "prerequisites.dependants",
        ),
        (
            "prerequisites: {enablers: 2, dependants: 1, needs: 3}",
            "prerequisites.needs",
        ),
        ("zero_rows: 100%", "zero_rows"),
        ("zero_rows: 5, repeated_rows: 5", "repeated_rows"),
        ("zero_rows: 0.25", "zero_rows"),
        ("years: {count: 0, cap: 9%}", "years.count"),
        ("years: {count: 2, cap: 0.3}", "years.cap"),
        (
            "years: {count: 2, cap: 9%, duration: [2, 1]}",
            "years.duration",
        ),
        (
            "years: {count: 2, cap: 9%}, ranges: {year1: 5}",
            "ranges.year1",
        ),
        ("caps: {staff: 130%}", "caps.staff"),
        ("caps: {count: 30%}", "caps.count"),
        ("synergies: {count: 1, effect: 5}", "synergies.effect"),
        (
            "synergies: {count: 1, effect: 5%, size: 11}",
            "synergies.size",
        ),
        ("synergies: {count: 1e9, effect: 5%}", "synergies.count"),
        ("conflicts: 46", "conflicts"),
        ("conflicts: -1", "conflicts"),
    ] {
        let Err(error) = draw(&format!("{{projects: 10, {keys}}}")) else {
            panic!("`{keys}` was accepted");
        };
        assert!(error.keys().join(".").starts_with(place), "{keys}: {error}");
    }
}

#[test]
fn options_are_smaller_sizes_of_the_projects_that_are_drawn_without_them() {
    let rules = "projects: 30, prerequisites: {enablers: 5, dependants: 9, needs: 2, either: true}";
    let whole = generate(&format!("{{{rules}}}")).unwrap();
    let ways = "options: {sizes: 4}, shares: {rows: 25%, least: [30%, 80%]}";
    let Generated {
        projects,
        mut rules,
    } = draw(&format!("{{{rules}, {ways}}}")).unwrap();
    for name in ["cost", "a"] {
        let largest = projects.amounts[name].iter().skip(3).step_by(4);
        assert!(largest.eq(&whole.amounts[name]));
    }
    for (costs, benefits) in midpoints(&projects, "cost")
        .chunks(4)
        .zip(midpoints(&projects, "a").chunks(4))
    {
        assert!((costs[0] - costs[3] / 4.0).abs() <= 1.0);
        assert!((0.28 * benefits[3]..=0.51 * benefits[3]).contains(&benefits[0]));
    }
    let in_part = midpoints(&projects, "least share")
        .into_iter()
        .filter(|&least| least < 1.0);
    assert_eq!(
        in_part.filter(|least| (0.3..=0.8).contains(least)).count(),
        30
    );

    rules
        .objectives
        .insert("a".to_owned(), crate::problem::Sense::Max);
    let problem = crate::problem::Problem::new(projects, rules).unwrap();
    assert_eq!(problem.project_count(), 30);
    let eithers = problem
        .constraints
        .iter()
        .filter(|rule| rule.subject.contains(" or "));
    assert_eq!(eithers.count(), 9);
}
