//! The file's rows, read back from its text, against the rules as they were stated.

use std::collections::HashMap;

use super::*;
use crate::problem::sample;

/// Its terms, its relation and its bound.
type Written<'a> = (Vec<(f64, &'a str)>, &'a str, f64);

fn rows_of(text: &str) -> Vec<Written<'_>> {
    let lines = text.lines().filter(|line| !line.starts_with('\\'));
    let lines = lines.skip_while(|&line| line != "Subject To").skip(1);
    let mut words = lines
        .take_while(|&line| line != "Binary")
        .flat_map(str::split_whitespace);
    let mut rows = Vec::new();
    let mut terms = Vec::new();
    while let Some(word) = words.next() {
        if !word.ends_with(':') {
            let number: f64 = words.next().unwrap().parse().unwrap();
            match word {
                "+" => terms.push((number, words.next().unwrap())),
                "-" => terms.push((-number, words.next().unwrap())),
                relation => rows.push((std::mem::take(&mut terms), relation, number)),
            }
        }
    }
    rows
}

fn holds((terms, relation, bound): &Written, is_set: &HashMap<String, bool>) -> bool {
    let set = terms.iter().filter(|(_, name)| is_set[*name]);
    let excess = set.map(|(coefficient, _)| coefficient).sum::<f64>() - bound;
    (*relation == ">=" || excess <= 1e-9) && (*relation == "<=" || excess >= -1e-9)
}

#[test]
fn the_rows_allow_just_the_feasible_portfolios_with_just_their_interactions() {
    let mut outcomes = [0, 0];
    for (problem, alpha) in (0..150).map(sample::with_ways) {
        let values = vec![0.0; problem.cost.len()];
        let text = lp_file(&Formulation::new(&problem, alpha), &values, &[]);
        let rows = rows_of(&text);
        for portfolio in sample::all_portfolios(&problem) {
            let plan = problem.plan(&portfolio);
            let tags = (0..problem.size()).map(|way| (problem.tag(way), portfolio.has(way)));
            let mut is_set = HashMap::from_iter(tags);
            let mut set_case = |interaction: usize, case: &str| {
                for any in ["", "_below", "_above"] {
                    is_set.insert(format!("applies_{interaction}{any}"), any == case);
                }
                is_set.clone()
            };
            let mut true_cases = None;
            let mut false_cases = Vec::new();
            for (interaction, combination) in problem.combinations.iter().enumerate() {
                let funded = combination.members.iter().filter(|&&own| plan.funds(own));
                let case = match funded.count() {
                    count if count < *combination.funded.start() => "_below",
                    count if count > *combination.funded.end() => "_above",
                    _ => "",
                };
                if interaction + 1 == problem.combinations.len() {
                    let others = ["", "_below", "_above"]
                        .into_iter()
                        .filter(|&own| own != case);
                    false_cases.extend(others.map(|other| set_case(interaction, other)));
                }
                true_cases = Some(set_case(interaction, case));
            }
            let allows = |is_set| rows.iter().all(|row| holds(row, is_set));
            let is_feasible = problem.is_feasible(&portfolio, alpha);
            assert_eq!(
                allows(true_cases.as_ref().unwrap_or(&is_set)),
                is_feasible,
                "{text}"
            );
            assert!(!false_cases.iter().any(allows), "{text}");
            outcomes[usize::from(is_feasible)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn numbers_are_exact_and_within_the_reach_of_solvers() {
    let blended = |text: &str| text.parse::<Amount>().unwrap().units() * Alpha::BLENDED_UNIT;
    for (amount, written) in [
        ("-1250.5", "-1250.5"),
        ("100", "100"),
        ("123456789012345.67", "123456789012.34567"),
        ("0.00000042", "0.0042"),
    ] {
        let shift = shift_for(Some(blended(amount).abs()));
        assert_eq!(decimal(blended(amount), shift), written);
    }
    assert_eq!(decimal(0, 0), "0");
}
