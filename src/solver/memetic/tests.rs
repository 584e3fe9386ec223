use rand::RngExt;

use super::prices::Prices;
use super::trial::Trial;
use super::*;
use crate::problem::sample::with_many_short_rules;
use crate::problem::{Portfolio, sample};
use crate::work::Ending;

fn search_with(model: &Model, effort: u64) -> Outcome {
    search(model, Stop::default().with_effort(effort), Seed(1))
}

fn papers_instance() -> Model {
    let problem = crate::Problem::load("results/paper/instances/social/problem.yaml")
        .unwrap()
        .checked;
    Model::new(&problem, "0.66".parse().unwrap())
}

#[test]
fn small_fronts_are_found_whole() {
    let mut misses = Vec::new();
    for seed in 0..300 {
        let (problem, alpha) = sample::problem(seed, 10);
        let front = search_with(&Model::new(&problem, alpha), 100_000).front;
        let midpoints = |portfolio| sample::midpoints(&problem, portfolio);
        let mut points: Vec<Vec<i128>> = front.iter().map(midpoints).collect();
        points.sort_unstable_by(|a, b| b.cmp(a));
        if points != sample::front_by_enumeration(&problem, alpha) {
            misses.push(seed);
        }
    }
    assert!(misses.len() <= 6, "{misses:?}");
}

#[test]
fn the_least_effort_finds_something_whenever_funding_nothing_is_feasible() {
    let mut cases = 0;
    for seed in 0..100 {
        let (problem, alpha) = with_many_short_rules(seed);
        let front = search_with(&Model::new(&problem, alpha), 1).front;
        assert!(front.iter().all(|found| problem.is_feasible(found, alpha)));
        if problem.is_feasible(&Portfolio::empty(problem.size()), alpha) {
            assert!(!front.is_empty(), "{seed}");
            cases += 1;
        }
    }
    assert!(cases > 20);
}

#[test]
fn a_small_effort_is_kept_and_still_buys_a_full_portfolio() {
    let model = papers_instance();
    for effort in [1, 1_000, 30_000] {
        let outcome = search_with(&model, effort);
        assert_eq!(outcome.evaluations, effort);
        assert_eq!(outcome.ending, Ending::Effort);
        assert!(outcome.front.iter().any(|found| found.cardinality() > 30));
    }
}

#[test]
fn a_move_keeps_the_local_rows_and_changes_what_it_says() {
    let stop = Stop::default();
    let meter = Meter::new(stop.clone(), TICKS_PER_UNIT);
    let mut long_moves = 0;
    for seed in 0..40 {
        let (problem, alpha) = with_many_short_rules(seed);
        let model = Model::new(&problem, alpha);
        let structure = Structure::new(&model);
        let mut walker = Walker::new(&model, &structure, &meter);
        let prices = Prices {
            weights: structure.scales.clone(),
            rows: vec![0.0; structure.shared.len()],
        };
        walker.follow(0, &prices);
        let mut rng = Seed(seed).rng();
        for _ in 0..100 {
            let value = prices.value_of(walker.point());
            let broken = walker.broken_local_rows();
            if walker.begin_move(rng.random_range(0..model.variables), usize::MAX) {
                assert!(walker.broken_local_rows() <= broken);
                walker.extend_move();
                let added = prices.value_of(walker.point()) - value;
                assert!((walker.change().value - added).abs() < 1e-9);
                long_moves += usize::from(walker.flips().len() > 2);
                walker.keep_move();
            } else {
                walker.undo_move();
            }
            assert!(walker.is_consistent());
        }
    }
    assert!(long_moves > 100);
}

#[test]
fn a_narrow_beam_nearly_always_finds_the_best_set_that_enumeration_does() {
    let stop = Stop::default();
    let meter = Meter::new(stop.clone(), TICKS_PER_UNIT);
    let mut cases = 0;
    let mut misses = 0;
    for seed in 0..100 {
        let (problem, alpha) = sample::with_three_resources(seed);
        let model = Model::new(&problem, alpha);
        if !model.triggers.is_empty() {
            continue;
        }
        let structure = Structure::new(&model);
        let mut search = Search::new(&model, &structure, &meter, Seed(seed));
        let mut prices = Prices {
            weights: structure.scales.clone(),
            rows: search.relaxation.shared_prices(),
        };
        search.walker.follow(0, &prices);
        search.relaxation.solve(&mut search.walker, u64::MAX);
        prices.rows = search.relaxation.shared_prices();
        search.walker.follow(0, &prices);
        search
            .moves
            .list(&mut search.walker, &structure.movable, beam::MOST_MOVES);
        let mut trial = Trial::new(&mut search.walker, &search.moves, &mut search.front);
        beam::search(&mut trial, 16, None, &mut search.rng);
        trial.take_best();

        let feasible =
            sample::all_portfolios(&problem).filter(|any| problem.is_feasible(any, alpha));
        let values = feasible.map(|portfolio| prices.value_of(&model.sums(&portfolio.0)));
        let best = values.fold(f64::NEG_INFINITY, f64::max);
        misses += usize::from(prices.value_of(search.walker.point()) < best - 1e-9);
        cases += 1;
    }
    assert!(cases > 50 && 20 * misses <= cases, "{misses} of {cases}");
}

/// By duality, prices are optimal when the Lagrangian bound meets the relaxation's value.
#[test]
fn the_relaxation_nearly_meets_its_own_dual_bound() {
    let model = papers_instance();
    let stop = Stop::default();
    let meter = Meter::new(stop.clone(), TICKS_PER_UNIT);
    let structure = Structure::new(&model);
    let mut walker = Walker::new(&model, &structure, &meter);
    let mut relaxation = Relaxation::new(&model, &structure, &meter);
    let mut prices = Prices {
        weights: structure.scales.clone(),
        rows: relaxation.shared_prices(),
    };
    walker.follow(0, &prices);
    relaxation.solve(&mut walker, u64::MAX);
    prices.rows = relaxation.shared_prices();
    walker.follow(0, &prices);

    let mut value = 0.0;
    let mut dual_bound = walker.priced_slack();
    for project in 0..model.variables {
        let appraisal = walker.appraise_flip(project);
        value += relaxation.fraction(project) * appraisal.value;
        dual_bound += appraisal.worth.max(0.0);
    }
    assert!(
        (value / dual_bound - 1.0).abs() < 1e-3,
        "{value} {dual_bound}"
    );
}

#[test]
fn a_full_front_stays_bounded_and_keeps_its_ends() {
    let model = papers_instance();
    let stop = Stop::default().with_effort(300_000);
    let structure = Structure::new(&model);
    let run = |capacity: usize| {
        let meter = Meter::new(stop.clone(), TICKS_PER_UNIT);
        let mut search = Search::new(&model, &structure, &meter, Seed(1));
        search.front.capacity = capacity;
        search.run();
        let best = |objective: usize| search.front.points().map(|point| point[objective]).max();
        (search.front.len(), [best(0), best(1)])
    };
    let (whole_size, whole_ends) = run(10_000);
    let (size, ends) = run(12);
    assert!(
        whole_size > 50 && (6..=12).contains(&size),
        "{whole_size} {size}"
    );
    assert_eq!(ends, whole_ends);
}
