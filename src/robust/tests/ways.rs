//! The same with options, shares and either-or rules.

use super::*;
use crate::problem::Choice;

const GAMMAS: [&str; 4] = ["0", "1", "1.5", "all"];

/// Some have every score in doubt, and some have rows that are equal or in proportion.
fn with_ways(seed: u64) -> Case {
    let (mut problem, alpha) = sample::with_ways(seed);
    let rng = &mut Seed(seed).child("table").rng();
    let table = &mut problem.projects;
    if rng.random_bool(0.6) {
        for name in problem.rules.objectives.keys() {
            for score in &mut table.amounts[name] {
                let width = Amount::from(rng.random_range(1..5_i64));
                *score = Grey::between(score.lo(), score.lo() + width);
            }
        }
    }
    while rng.random_bool(0.5) {
        let [from, to] = [(); 2].map(|()| rng.random_range(0..table.ids.len()));
        let times = rng.random_range(1..=2);
        for (_, column) in table
            .amounts
            .iter_mut()
            .filter(|(name, _)| *name != "least")
        {
            column[to] = std::iter::repeat_n(column[from], times).sum();
        }
    }
    let problem = Problem::new(problem.projects, problem.rules).unwrap();
    Case {
        gamma: GAMMAS[seed as usize % GAMMAS.len()].parse().unwrap(),
        ..Case::of(problem, alpha, seed)
    }
}

/// At most about so many of the feasible portfolios.
fn some_feasible(case: &Case, most: usize) -> Vec<Portfolio> {
    let all = case.feasible();
    let stride = 1 + all.len() / most;
    all.into_iter().step_by(stride).collect()
}

#[test]
fn the_robust_set_is_that_of_enumeration() {
    let mut in_part = [0; GAMMAS.len()];
    for seed in 0..sample::cases(800) {
        let case = with_ways(seed);
        let robust_set = assert_search_agrees(&case, seed);
        let mut ways = robust_set.iter().flat_map(|own| own.funded());
        let has_a_part = ways.any(|way| !case.problem.ways[way].share.is_whole());
        in_part[seed as usize % GAMMAS.len()] += usize::from(has_a_part && robust_set.len() > 1);
    }
    assert!(in_part.iter().all(|&cases| cases >= 15), "{in_part:?}");
}

#[test]
fn maximin_and_regret_follow_their_definitions() {
    for seed in 0..sample::cases(200) {
        let case = with_ways(seed);
        assert_choices_agree(&case, &some_feasible(&case, 20), seed);
    }
}

#[test]
fn dominance_is_transitive() {
    let mut chains = 0;
    for seed in 0..sample::cases(100) {
        let case = with_ways(seed);
        let definitions = Definitions::new(&case);
        let some = some_feasible(&case, 20);
        let all = Vec::from_iter(some.iter().map(|own| definitions.shares(own)));
        let beaten_by = |p: &Shares| -> HashSet<usize> {
            let others = 0..all.len();
            others
                .filter(|&q| definitions.dominates(p, &all[q]))
                .collect()
        };
        let beaten = Vec::from_iter(all.iter().map(beaten_by));
        for (p, by_p) in beaten.iter().enumerate() {
            assert!(!by_p.contains(&p), "seed {seed}");
            for &q in by_p {
                assert!(beaten[q].is_subset(by_p), "seed {seed}");
                chains += beaten[q].len();
            }
        }
    }
    assert!(chains >= 1000, "{chains}");
}

/// So many projects, each with one score of 10 ± 6, at half or in full.
fn halves(projects: usize, budget: i64) -> Case {
    let (mut problem, alpha) = sample::knapsack(&vec![[10, 0, 0]; projects], budget);
    problem.projects.amounts["a"].fill(Grey::between(4.into(), 16.into()));
    problem.rules.partial = "50%".parse().ok();
    problem.rules.step = "50%".parse().ok();
    Case {
        problem: Problem::new(problem.projects, problem.rules).unwrap(),
        alpha,
        weights: WeightSet::fixed(&[1.0, 0.0]),
        gamma: "1".parse().unwrap(),
        scale: Scale::None,
    }
}

#[test]
fn two_shares_of_a_row_differ_by_one_score() {
    let case = halves(1, 10);
    let both = [0, 1].map(|way| Portfolio::of(2, [way]));
    let Case {
        problem, weights, ..
    } = &case;
    let valuation = &case.valuation();
    assert_eq!(
        worst_values(problem, &both, weights, case.gamma, valuation),
        [2.0, 4.0]
    );
    // The other half is worth 5 ± 3.
    assert_eq!(
        regrets(problem, &both, weights, case.gamma, valuation),
        [8.0, 0.0]
    );
    assert_eq!(case.search(&[], Stop::default()).front, both[1..]);
}

/// With more ways than moves are made, and more rows than the sieve looks at.
#[test]
fn a_sample_of_equal_projects_is_varied_and_wastes_no_money() {
    let case = halves(70, 200);
    let outcome = case.search(&[], Stop::after(5_000_000));
    assert!(!outcome.proven && outcome.front.len() > 100);
    let plans = Vec::from_iter(outcome.front.iter().map(|own| case.problem.plan(own)));
    for portfolio in &outcome.front {
        assert!(case.problem.is_feasible(portfolio, case.alpha));
        let cost = case.problem.evaluate(portfolio.clone()).cost;
        assert_eq!(cost, case.problem.budget());
    }
    let is_funded = |&project: &Choice| plans.iter().any(|plan| plan.funds(project));
    assert!(case.problem.all_projects().filter(is_funded).count() > 40);
}
