//! What every solver must do.

use rand::RngExt;

use super::*;
use crate::grey::Alpha;
use crate::pareto::{Points, non_dominated};
use crate::problem::{Label, Problem, either, sample};
use crate::work::Ending;

fn algorithms<const N: usize>(settings: [&str; N]) -> [Algorithm; N] {
    settings.map(|yaml| serde_yaml::from_str(yaml).unwrap())
}

fn search(algorithm: &Algorithm, model: &Model, stop: Stop) -> Outcome {
    match algorithm.engine() {
        Engine::BuiltIn(solver) => solver.search(model, Seed(1), stop),
        Engine::Program(_) => panic!("a command is no solver"),
    }
}

#[test]
fn heuristics_report_only_feasible_non_dominated_portfolios_and_repeat() {
    let heuristics = algorithms([
        "{kind: grey-nsga2, population: 13, generations: 12}",
        "{kind: grey-nsga2, population: 13, generations: 12, repair: greedy, tournament: dominance}",
        "{kind: nsga3, population: 13, generations: 12}",
        "{kind: moead, population: 13, generations: 12, repair: greedy}",
        "{kind: sms-emoa, population: 13, generations: 12}",
        "{kind: random, evaluations: 2000}",
        "{kind: memetic, evaluations: 20000}",
        "{kind: auto, evaluations: 20000}",
        "{kind: worst-case-nsga2, population: 13, generations: 12, dominance: certain}",
    ]);
    let mut solvable = 0;
    let mut solved = vec![0; heuristics.len()];
    let plain = (0..200).map(|seed| sample::problem(seed, 11));
    for (problem, alpha) in plain.chain((0..200).map(sample::with_ways)) {
        let model = Model::new(&problem, alpha);
        let is_feasible = |portfolio: &Portfolio| problem.is_feasible(portfolio, alpha);
        solvable += usize::from(sample::all_portfolios(&problem).any(|all| is_feasible(&all)));
        for (index, algorithm) in heuristics.iter().enumerate() {
            let outcome = search(algorithm, &model, Stop::default());
            assert_eq!(outcome, search(algorithm, &model, Stop::default()));
            assert!(outcome.front.iter().all(is_feasible));
            if algorithm.worst_case().is_none() {
                let midpoints = |portfolio| sample::midpoints(&problem, portfolio);
                let points =
                    Points::from_rows(model.objectives, outcome.front.iter().map(midpoints));
                assert_eq!(non_dominated(&points).len(), points.len());
            }
            solved[index] += usize::from(!outcome.front.is_empty());
        }
    }
    assert!(
        solved.iter().all(|&solved| solved * 100 >= solvable * 95),
        "{solved:?} of {solvable}"
    );
}

#[test]
fn every_solver_obeys_a_cancellation_and_says_so() {
    let problem = crate::Problem::load("results/paper/instances/social/problem.yaml")
        .unwrap()
        .checked;
    let model = Model::new(&problem, "0.66".parse().unwrap());
    for kind in Algorithm::KINDS.iter().filter(|&&kind| kind != "command") {
        let [algorithm] = algorithms([&format!("kind: {kind}")]);
        let stop = Stop::default();
        stop.cancel();
        let outcome = search(&algorithm, &model, stop);
        assert_eq!(outcome.ending, Ending::Cancelled, "{kind}");
        assert!(!outcome.proven, "{kind}");
    }
}

const EVOLUTIONARY: [&str; 5] = [
    "grey-nsga2",
    "worst-case-nsga2",
    "nsga3",
    "moead",
    "sms-emoa",
];

/// Projects with unlike costs and benefits, of which about a third fit the budget.
fn knapsack(projects: i64) -> (Problem, Alpha) {
    let row = |n: i64| [10 + n * 7 % 13, 1 + n * 5 % 17, 20 - n * 5 % 17 + n % 4];
    let rows: Vec<[i64; 3]> = (0..projects).map(row).collect();
    sample::knapsack(&rows, 5 * projects)
}

fn run(settings: &str, model: &Model) -> Outcome {
    let [algorithm] = algorithms([settings]);
    search(&algorithm, model, Stop::default())
}

#[test]
fn building_the_first_population_counts_each_trial() {
    let (problem, alpha) = knapsack(200);
    let model = Model::new(&problem, alpha);
    for kind in EVOLUTIONARY {
        let settings = format!("{{kind: {kind}, population: 10, generations: 3}}");
        // Each parent is the empty portfolio and a trial of every project. Each child is one.
        assert_eq!(run(&settings, &model).evaluations, 10 * 201 + 3 * 10);
    }
}

#[test]
fn a_limit_on_evaluations_is_used_to_the_last_and_still_buys_a_portfolio() {
    let (problem, alpha) = knapsack(300);
    let model = Model::new(&problem, alpha);
    let with_repair = EVOLUTIONARY.map(|kind| format!("{kind}, population: 4, repair: greedy"));
    let plain = EVOLUTIONARY.map(|kind| format!("{kind}, population: 4"));
    for kind in [&with_repair[..], &plain, &["random".into()]].concat() {
        // The last is more than the default number of generations would take.
        for limit in [1, 2, 57, 3001] {
            let outcome = run(&format!("{{kind: {kind}, evaluations: {limit}}}"), &model);
            assert_eq!(outcome.evaluations, limit, "{kind}");
            assert_eq!(outcome.ending, Ending::Effort, "{kind}");
            assert!(!outcome.front.is_empty(), "{kind}");
        }
    }
}

#[test]
fn the_first_population_leaves_most_of_a_limit_for_breeding() {
    let (problem, alpha) = knapsack(1000);
    let settings = "{kind: nsga3, population: 10, generations: 0, evaluations: 5000}";
    let outcome = run(settings, &Model::new(&problem, alpha));
    // A twentieth of the limit is 25 trials for each, after the empty portfolio.
    assert_eq!(outcome.evaluations, 10 * 26);
    assert_eq!(outcome.ending, Ending::Finished);
}

#[test]
fn a_time_limit_alone_ends_every_kind() {
    let (problem, alpha) = knapsack(20);
    let model = Model::new(&problem, alpha);
    for kind in EVOLUTIONARY.into_iter().chain(["random"]) {
        let outcome = run(&format!("{{kind: {kind}, time_limit: 0.01}}"), &model);
        assert_eq!(outcome.ending, Ending::Deadline, "{kind}");
    }
}

#[test]
fn every_selection_finds_most_of_the_enumerated_front_of_a_small_problem() {
    let (problem, alpha) = knapsack(14);
    let model = Model::new(&problem, alpha);
    let expected = sample::front_by_enumeration(&problem, alpha);
    assert_eq!(expected.len(), 16);
    for kind in ["grey-nsga2", "nsga3", "moead", "sms-emoa"] {
        let keys = "population: 40, generations: 150, duplicates: avoid, mutation: {per_gene: 0.1}";
        let front = run(&format!("{{kind: {kind}, {keys}}}"), &model).front;
        let is_optimal =
            |portfolio: &&_| expected.contains(&sample::midpoints(&problem, portfolio));
        let found = front.iter().filter(is_optimal).count();
        assert!(found >= 13, "{kind} found {found}");
    }
}

/// Four options for each project, and one objective. Every fourth project is mandatory, and needs
/// the next, which needs one of the two after it.
fn with_options(projects: usize) -> (Problem, Alpha) {
    let mut rng = Seed(1).rng();
    let row = |_| [rng.random_range(100..1000), rng.random_range(100..1000), 0];
    let rows = Vec::from_iter((0..4 * projects).map(row));
    let (plain, alpha) = sample::knapsack(&rows, 300 * projects as i64);
    let (mut table, mut rules) = (plain.projects, plain.rules);
    let name = |project: usize| Label(format!("G{project}"));
    let column = (0..rows.len()).map(|row| name(row / 4).0).collect();
    table.groups.insert("project".into(), column);
    rules.options = Some("project".into());
    rules.objectives.truncate(1);
    for first in (0..projects).step_by(4) {
        rules.include.push(name(first));
        rules.requires.insert(name(first), vec![name(first + 1)]);
        let any = either(&[name(first + 2), name(first + 3)]);
        rules.requires.insert(name(first + 1), vec![any]);
    }
    (Problem::new(table, rules).unwrap(), alpha)
}

#[test]
fn heuristics_come_near_the_optimum_under_mandatory_options_and_prerequisites() {
    let (problem, alpha) = with_options(100);
    let model = Model::new(&problem, alpha);
    let percent_of_optimum = {
        let value = |settings: &str| {
            let front = run(settings, &model).front;
            assert!(problem.is_feasible(&front[0], alpha), "{settings}");
            sample::midpoints(&problem, &front[0])[0]
        };
        let optimum = value("kind: exact");
        move |settings: &str| 100 * value(settings) / optimum
    };
    assert!(percent_of_optimum("kind: random") >= 50);
    assert!(percent_of_optimum("{kind: memetic, evaluations: 1000000}") >= 99);
    for kind in EVOLUTIONARY {
        for repair in ["none", "greedy"] {
            let keys = "population: 20, generations: 500, mutation: {per_gene: 0.01}";
            let settings = format!("{{kind: {kind}, repair: {repair}, {keys}}}");
            let percent = percent_of_optimum(&settings);
            assert!(percent >= 85, "{settings}: {percent}");
        }
    }
}

#[test]
fn the_work_of_a_proof_grows_about_as_the_ways_do() {
    let [small, large] = [2000, 8000].map(|projects| {
        let (problem, alpha) = with_options(projects);
        let outcome = run("kind: exact", &Model::new(&problem, alpha));
        assert!(outcome.proven);
        outcome.evaluations
    });
    assert!(large < 8 * small, "{small}, {large}");
}
