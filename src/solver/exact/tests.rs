use rayon::prelude::*;

use super::*;
use crate::formulate::{Formulation, Row};
use crate::grey::Alpha;
use crate::pareto::covers;
use crate::problem::{Problem, sample};
use crate::work::Ending;

fn with_effort(effort: u64) -> Stop {
    Stop::default().with_effort(effort)
}

fn by_boxes(model: &Model, eagerness: f64, effort: u64) -> Outcome {
    search_with(model, &[], with_effort(effort), |program, front, stop| {
        rounds::run(Boxes::new(program, eagerness), model, front, stop)
    })
}

/// The usual search; the tree, split at every chance; and boxes that seldom or never enumerate.
fn every_way(model: &Model, effort: u64) -> Vec<Outcome> {
    let by_tree = search_with(model, &[], with_effort(effort), |program, front, stop| {
        rounds::run(Tree::new(program, 3, stop), model, front, stop)
    });
    let mut outcomes = vec![search(model, &[], with_effort(effort)), by_tree];
    // With more objectives, branching alone is too slow for a test.
    if model.objectives <= 3 {
        outcomes.extend([0.0, 0.02].map(|eagerness| by_boxes(model, eagerness, effort)));
    } else {
        outcomes.push(by_boxes(model, 1.0, effort));
    }
    outcomes
}

/// `HARNESS_FIRST_CASE` lets a long run go on where another ended.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let first = std::env::var("HARNESS_FIRST_CASE").map_or(0, |first| first.parse().unwrap());
    first..first + sample::cases(usual)
}

/// Awkward numbers, real shapes and projects with several ways, in turn.
fn case(seed: u64, most_projects: usize) -> (Problem, Alpha) {
    match seed % 3 {
        0 => sample::problem(seed, most_projects),
        1 => sample::shaped_problem(seed, most_projects),
        _ => sample::with_ways(seed),
    }
}

/// Best first objective first.
fn points(problem: &Problem, outcome: &Outcome) -> Vec<Vec<i128>> {
    let midpoints = |portfolio| sample::midpoints(problem, portfolio);
    let mut points: Vec<_> = outcome.front.iter().map(midpoints).collect();
    points.sort_unstable_by(|a, b| b.cmp(a));
    points
}

#[test]
fn proven_fronts_equal_enumeration() {
    seeds(2250).into_par_iter().for_each(|seed| {
        let most_projects = if seed % 50 < 2 {
            13
        } else {
            5 + seed as usize % 5
        };
        let (problem, alpha) = case(seed, most_projects);
        let expected = sample::front_by_enumeration(&problem, alpha);
        let outcomes = every_way(&Model::new(&problem, alpha), u64::MAX);
        for (way, outcome) in outcomes.iter().enumerate() {
            assert!(outcome.proven);
            let is_feasible = |portfolio| problem.is_feasible(portfolio, alpha);
            assert!(outcome.front.iter().all(is_feasible));
            assert_eq!(
                points(&problem, outcome),
                expected,
                "seed {seed}, way {way}"
            );
        }
    });
}

#[test]
fn known_portfolios_change_no_front_even_if_they_are_infeasible() {
    for seed in seeds(300) {
        let (problem, alpha) = case(seed, 8);
        let known: Vec<Portfolio> = sample::all_portfolios(&problem).step_by(3).collect();
        let outcome = search(&Model::new(&problem, alpha), &known, Stop::default());
        let expected = sample::front_by_enumeration(&problem, alpha);
        assert_eq!(points(&problem, &outcome), expected, "seed {seed}");
    }
}

/// Boxes that never enumerate weigh the centred relaxation at every node.
#[test]
fn the_cheapest_portfolio_as_good_as_a_known_one_is_that_of_enumeration() {
    let mut improved = 0;
    for seed in seeds(900) {
        let (problem, alpha) = case(seed, 10);
        let mut feasible = Vec::from_iter(sample::all_portfolios(&problem));
        feasible.retain(|portfolio| problem.is_feasible(portfolio, alpha));
        let Some(known) = feasible.get(feasible.len() / 2) else {
            continue;
        };
        let floors = sample::midpoints(&problem, known);
        let (mut cheapest, is_exact) =
            Formulation::new(&problem, alpha).minimising(|cost| cost.twice_midpoint());
        if !is_exact {
            continue;
        }
        for (objective, &floor) in problem.objectives.iter().zip(&floors) {
            let gains = objective.gains.iter().map(|gain| gain.twice_midpoint());
            cheapest = cheapest.with_row(Row::at_least(gains.enumerate(), floor));
        }
        let model = &cheapest.model();
        let is_as_good = |own: &&Portfolio| covers(&sample::midpoints(&problem, own), &floors);
        let costs = feasible
            .iter()
            .filter(is_as_good)
            .map(|own| model.cost(own));
        let expected = costs.min().unwrap();
        improved += usize::from(expected < model.cost(known));

        let known = std::slice::from_ref(known);
        let by_branching = search_with(model, known, Stop::default(), |program, front, stop| {
            let boxes = Boxes::new(program, 0.0).with_centring(true);
            rounds::run(boxes, model, front, stop)
        });
        for outcome in [search(model, known, Stop::default()), by_branching] {
            assert!(outcome.proven);
            assert_eq!(model.cost(&outcome.front[0]), expected, "seed {seed}");
        }
    }
    assert!(improved > 100, "{improved}");
}

/// Here passes have blocks, tails and merges, and there are too many portfolios to list.
#[test]
fn enumerating_and_branching_agree_on_larger_problems() {
    (0..sample::cases(1500) / 15)
        .into_par_iter()
        .for_each(|seed| {
            let (problem, alpha) = sample::shaped_problem(seed, 30);
            let model = Model::new(&problem, alpha);
            if model.objectives <= 2 {
                let [branching, usual] =
                    [0.0, 1.0].map(|eagerness| by_boxes(&model, eagerness, u64::MAX));
                assert_eq!(
                    points(&problem, &usual),
                    points(&problem, &branching),
                    "seed {seed}"
                );
            }
        });
}

#[test]
fn the_gap_of_an_unfinished_proof_covers_all_that_is_missing() {
    let mut unfinished = 0;
    for seed in 0..sample::cases(1500) / 5 {
        let (problem, alpha) = case(seed, 12);
        let expected = sample::front_by_enumeration(&problem, alpha);
        let model = Model::new(&problem, alpha);
        for outcome in every_way(&model, 300 << (seed % 7)) {
            let Some(gap) = outcome.gap else { continue };
            unfinished += 1;
            let found = points(&problem, &outcome);
            let allowed = |objective: usize| {
                let one_step = model.steps[objective] * 2e12;
                let magnitudes = found.iter().map(|point| point[objective].abs() as f64);
                gap * magnitudes.fold(one_step, f64::max) * (1.0 + 1e-9)
            };
            for missing in &expected {
                let is_near = |point: &Vec<i128>| {
                    (0..point.len()).all(|j| (missing[j] - point[j]) as f64 <= allowed(j))
                };
                assert!(found.iter().any(is_near), "seed {seed}");
            }
        }
    }
    assert!(unfinished > 100, "{unfinished}");
}

#[test]
fn a_limit_on_work_is_kept_and_threads_change_nothing() {
    let mut unfinished = 0;
    for seed in 0..40 {
        let (problem, alpha) = sample::shaped_problem(seed, 120);
        let model = Model::new(&problem, alpha);
        let effort = 30_000 << (seed % 7);
        let [alone, together] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap()
                .install(|| search(&model, &[], with_effort(effort)))
        });
        assert_eq!(alone, together, "seed {seed}");
        let spent = alone.evaluations;
        assert!(spent <= effort + effort / 10, "seed {seed}: {spent}");
        unfinished += usize::from(alone.ending == Ending::Effort);
    }
    assert!(unfinished >= 10, "{unfinished}");
}

#[test]
fn projects_that_change_nothing_add_no_work() {
    let rows = [
        [27, 73, 98],
        [18, 33, 16],
        [73, 98, 58],
        [70, 84, 49],
        [36, 13, 63],
    ];
    let padded: Vec<[i64; 3]> = rows.into_iter().chain([[0; 3]; 40]).collect();
    let [plain, padded] = [&rows[..], &padded].map(|rows| {
        let (problem, alpha) = sample::knapsack(rows, 95);
        let outcome = search(&Model::new(&problem, alpha), &[], with_effort(100_000));
        assert!(outcome.proven);
        (points(&problem, &outcome), outcome.evaluations)
    });
    assert_eq!(plain.0, padded.0);
    assert!(padded.1 < 2 * plain.1);
}

/// The example of `docs/exact.md`.
#[test]
fn five_projects_give_the_front_of_the_walk_through() {
    let rows = [[4, 12, 4], [3, 3, 9], [5, 9, 9], [2, 3, 3], [6, 5, 4]];
    let (problem, alpha) = sample::knapsack(&rows, 10);
    let outcome = search(&Model::new(&problem, alpha), &[], Stop::default());
    let mut funded: Vec<Vec<usize>> = outcome
        .front
        .iter()
        .map(|each| each.funded().collect())
        .collect();
    funded.sort();
    assert_eq!(funded, [vec![0, 1, 3], vec![0, 2], vec![1, 2, 3]]);
}
