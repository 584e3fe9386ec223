//! Decisions against enumeration, with efforts from far too little to enough.

use super::*;
use crate::grey::{Alpha, Grey};
use crate::problem::{Choice, Portfolio, Rules, Scale, sample};

/// Value by its definition, apart from `Valuation`.
fn value(problem: &Problem, portfolio: &Portfolio, weights: &[f64], scale: Scale) -> f64 {
    let gains = problem.evaluate(portfolio.clone()).gains;
    let mut value = 0.0;
    for (position, objective) in problem.objectives.iter().enumerate() {
        let mut largest = vec![0.0; problem.project_count()];
        for (way, gain) in problem.ways.iter().zip(&objective.gains) {
            largest[way.project] = gain.midpoint().abs().max(largest[way.project]);
        }
        let total = if scale == Scale::Share {
            largest.iter().sum()
        } else {
            1.0
        };
        let interactions = objective.gains[problem.size()..]
            .iter()
            .map(|gain| gain.midpoint().abs());
        let total: f64 = if total > 0.0 {
            total
        } else {
            interactions.sum()
        };
        if total > 0.0 {
            value += weights[position] * gains[position].midpoint() / total;
        }
    }
    value
}

fn best_value(problem: &Problem, alpha: Alpha, weights: &[f64], scale: Scale) -> Option<f64> {
    sample::all_portfolios(problem)
        .filter(|portfolio| problem.is_feasible(portfolio, alpha))
        .map(|portfolio| value(problem, &portfolio, weights, scale))
        .reduce(f64::max)
}

#[test]
fn value_gap_proof_and_status_agree_with_enumeration() {
    let mut proven_without_front = 0;
    let mut unproven = 0;
    for seed in 0..900 {
        let (problem, alpha) = match seed {
            ..720 => sample::problem(seed, 10),
            _ => sample::with_ways(seed),
        };
        let scale = if seed % 3 == 0 {
            Scale::None
        } else {
            Scale::Share
        };
        let mut options = Options::default().alpha(alpha).scale(scale);
        for (name, number) in problem.objective_names().into_iter().zip(1..) {
            options = options.weight(name, (1 + (seed * number) % 7) as f64);
        }
        if seed % 2 == 0 {
            options = options.rank("value");
        }
        let decision = decide(&problem, &options, &Stop::after(1 << (seed % 13))).unwrap();
        let weights = &decision.basis.question.weights;

        let Some(best) = best_value(&problem, alpha, weights, scale) else {
            assert_ne!(decision.status, Status::Recommended, "seed {seed}");
            continue;
        };
        assert_ne!(decision.status, Status::Infeasible, "seed {seed}");
        let Some(front) = decision.basis.chosen() else {
            continue;
        };
        let tolerance = 1e-9 * best.abs().max(1.0);
        let reached = value(&problem, &front.at(0).portfolio, weights, scale);
        assert!(
            (decision.value.unwrap() - reached).abs() <= tolerance,
            "seed {seed}"
        );
        let json: serde_json::Value = serde_json::from_str(&decision.to_json()).unwrap();
        let bound = json["fronts"][0]["value_bound"].as_f64().unwrap();
        assert!(bound >= best - tolerance, "seed {seed}");
        if bound != 0.0 {
            let gap = (bound - reached) / bound.abs();
            assert!((decision.gap.unwrap() - gap).abs() < 1e-6, "seed {seed}");
        }
        if decision.proven && decision.rank == "value" {
            assert!(reached >= best - tolerance, "seed {seed}");
        }
        proven_without_front += usize::from(decision.proven && !front.is_proven());
        unproven += usize::from(!decision.proven);
    }
    assert!(
        proven_without_front > 5 && unproven > 5,
        "{proven_without_front} {unproven}"
    );
}

#[test]
fn the_cheapest_of_equally_good_plans_is_recommended() {
    let mut dearer_ties = 0;
    for seed in 0..900 {
        let (problem, alpha) = match seed % 3 {
            0 => sample::shaped_problem(seed, 9),
            _ => sample::with_ways(seed),
        };
        let method = if seed % 2 == 0 { "value" } else { "topsis" };
        let options = Options::default().alpha(alpha).rank(method).examine(0);
        let decision = decide(&problem, &options, &Stop::default()).unwrap();
        let Some(winner) = decision.basis.chosen().map(|front| front.at(0)) else {
            continue;
        };
        let value = |own| {
            value(
                &problem,
                own,
                &decision.basis.question.weights,
                Scale::Share,
            )
        };
        let midpoints = |own| sample::midpoints(&problem, own);
        let all = Vec::from_iter(sample::all_portfolios(&problem));
        let ties = all.iter().filter(|&other| {
            let is_as_good = match method {
                "value" => (value(other) - value(&winner.portfolio)).abs() < 1e-12,
                _ => midpoints(other) == midpoints(&winner.portfolio),
            };
            is_as_good && problem.is_feasible(other, alpha)
        });
        let costs = ties.map(|tie| problem.evaluate(tie.clone()).cost.twice_midpoint());
        let costs = std::collections::BTreeSet::from_iter(costs);
        assert_eq!(
            costs.first(),
            Some(&winner.cost.twice_midpoint()),
            "seed {seed}"
        );
        assert!(decision.proven);
        dearer_ties += usize::from(costs.len() > 1);
    }
    assert!(dearer_ties > 50, "{dearer_ties}");
}

/// The best value among the portfolios that `is_allowed` lets through.
fn best_where(basis: &Basis, is_allowed: impl Fn(&Portfolio) -> bool) -> Option<f64> {
    let value = |portfolio| {
        value(
            &basis.problem,
            &portfolio,
            &basis.question.weights,
            Scale::Share,
        )
    };
    sample::all_portfolios(&basis.problem)
        .filter(is_allowed)
        .map(value)
        .reduce(f64::max)
}

#[track_caller]
fn assert_value(found: &serde_json::Value, expected: Option<f64>, seed: u64) {
    match (found.as_f64(), expected) {
        (Some(found), Some(expected)) => assert!((found - expected).abs() < 1e-9, "seed {seed}"),
        (found, expected) => assert_eq!(found, expected, "seed {seed}"),
    }
}

/// Decisions on random problems, with the JSON that they write.
fn decisions() -> impl Iterator<Item = (u64, Decision, serde_json::Value)> {
    (0..250).filter_map(|seed| {
        let (problem, alpha) = match seed {
            ..150 => sample::problem(seed, 8),
            _ => sample::with_ways(seed),
        };
        let first_way = |project| problem.tag(problem.ways.of(project).start);
        let proposal = problem.all_projects().step_by(3).map(first_way);
        let options = Options::default().alpha(alpha).proposal(proposal);
        let decision = decide(&problem, &options, &Stop::default()).unwrap();
        let json = serde_json::to_value(&decision).unwrap();
        (decision.status == Status::Recommended).then_some((seed, decision, json))
    })
}

#[test]
fn reversals_and_what_forbids_them_agree_with_enumeration() {
    let mut forbidden = 0;
    for (seed, decision, json) in decisions() {
        let basis = &decision.basis;
        let problem = &basis.problem;
        let front = basis.chosen().unwrap();
        assert_eq!(json["examined"], problem.project_count());
        for answer in &front.finding.what_ifs.reversals {
            let project = problem.roster.project_of(answer.choice);
            let funds = |own: &Portfolio| problem.plan(own).funds(Choice::Project(project));
            let is_reversed = |own: &Portfolio| funds(own) != funds(&front.at(0).portfolio);
            let best = best_where(basis, |all| {
                is_reversed(all) && problem.is_feasible(all, front.alpha())
            });
            assert!(answer.best.proven);
            assert_value(&json["projects"][project]["reversal"]["value"], best, seed);
            if best.is_none() {
                forbidden += 1;
                let rules = answer
                    .forbidden_by
                    .iter()
                    .map(|&rule| problem.constraints[rule].clone());
                let named = Problem {
                    constraints: rules.collect(),
                    ..problem.clone()
                };
                let escapes =
                    |all: &Portfolio| is_reversed(all) && named.is_feasible(all, front.alpha());
                assert_eq!(best_where(basis, escapes), None, "seed {seed}");
            }
        }
    }
    assert!(forbidden > 20, "{forbidden}");
}

#[test]
fn the_curve_and_the_prices_of_limits_agree_with_enumeration() {
    let mut binding = 0;
    for (seed, decision, json) in decisions() {
        let basis = &decision.basis;
        let problem = &basis.problem;
        let front = basis.chosen().unwrap();
        let best_in =
            |changed: &Problem| best_where(basis, |all| changed.is_feasible(all, front.alpha()));
        for (position, point) in front.finding.what_ifs.curve.iter().enumerate() {
            let rules = Rules {
                budget: point.budget,
                ..problem.rules.clone()
            };
            let changed = Problem::new(problem.projects.clone(), rules).unwrap();
            assert!(point.best.proven);
            assert_value(&json["curve"][position]["value"], best_in(&changed), seed);
        }
        for (position, (rule, _)) in problem.resources().enumerate().skip(1) {
            let mut without = problem.clone();
            without.constraints.remove(rule);
            let gain = best_in(&without).unwrap() - best_in(problem).unwrap();
            assert_value(
                &json["recommendation"]["limits"][position]["price"]["gain"],
                Some(gain),
                seed,
            );
            binding += usize::from(gain > 0.0);
        }
    }
    assert!(binding > 5, "{binding}");
}

#[test]
fn a_matching_budget_buys_the_proposal_and_nothing_cheaper_does() {
    let mut proven = 0;
    for (seed, decision, json) in decisions() {
        let basis = &decision.basis;
        let front = basis.chosen().unwrap();
        let Some(matching) = &front.finding.what_ifs.matching_budget else {
            continue;
        };
        let wanted = json["proposal"]["value"].as_f64().unwrap();
        let buys_it = |budget: Grey, least: f64| {
            let rules = Rules {
                budget,
                ..basis.problem.rules.clone()
            };
            let changed = Problem::new(basis.problem.projects.clone(), rules).unwrap();
            best_where(basis, |all| changed.is_feasible(all, front.alpha())) >= Some(least)
        };
        assert!(buys_it(matching.budget, wanted - 1e-12), "seed {seed}");
        if matching.best.proven {
            proven += 1;
            let less = matching.budget + "-0.000001".parse().unwrap();
            assert!(!buys_it(less, wanted + 1e-12), "seed {seed}");
        }
    }
    assert!(proven > 20, "{proven}");
}
