//! The search, maximin and regret against their definitions, by enumeration in whole numbers.

mod definitions;
mod ways;

use std::collections::HashSet;

use rand::RngExt;

use self::definitions::{Definitions, Shares};
use super::*;
use crate::grey::{Alpha, Amount, Grey};
use crate::problem::{Interaction, Label, Problem, Scale, sample};
use crate::seed::{Rng, Seed};
use crate::work::Ending;
use crate::{Project, Sense};

struct Case {
    problem: Problem,
    alpha: Alpha,
    weights: WeightSet,
    gamma: Gamma,
    scale: Scale,
}

/// Keeps a column's ties and signs, in numbers whose products 128 bits hold.
fn make_small(gains: &mut [Grey]) {
    let small = |amount: Amount, below: i128| (amount.units() % 1_000_003 % below) as i64;
    for gain in gains {
        let lo = small(gain.lo(), 13);
        let hi = lo + small(gain.width(), 5);
        *gain = Grey::between(lo.into(), hi.into());
    }
}

fn some_weights(rng: &mut Rng, names: &[&str]) -> WeightSet {
    let last = names[names.len() - 1];
    let preferences = match rng.random_range(0..5) {
        _ if names.len() == 1 => vec![],
        0 => vec![],
        1 => vec![names.join("=")],
        2 => vec![format!("o0>=2*{last}")],
        3 => vec!["20%<=o0<=0.5".to_owned()],
        _ => vec![names.join(">=")],
    };
    WeightSet::new(names, &[], &preferences).unwrap()
}

impl Case {
    fn new(seed: u64, most_projects: usize) -> Self {
        let (mut problem, alpha) = sample::problem(seed, most_projects);
        for objective in &mut problem.objectives {
            make_small(&mut objective.gains);
        }
        Self::of(problem, alpha, seed)
    }

    /// With weights, Γ and a scale drawn at random.
    fn of(problem: Problem, alpha: Alpha, seed: u64) -> Self {
        let rng = &mut Seed(seed).child("robust").rng();
        let gammas = ["0", "0", "0.5", "1", "2", "2.5", "7", "all"];
        Self {
            weights: some_weights(rng, &problem.objective_names()),
            gamma: gammas[rng.random_range(0..gammas.len())].parse().unwrap(),
            scale: [Scale::Share, Scale::None][rng.random_range(0..2)],
            problem,
            alpha,
        }
    }

    fn valuation(&self) -> Valuation {
        Valuation::new(&self.problem, self.scale)
    }

    fn search(&self, known: &[Portfolio], stop: Stop) -> Outcome {
        let Self {
            problem, weights, ..
        } = self;
        search(
            &Formulation::new(problem, self.alpha),
            weights,
            self.gamma,
            &self.valuation(),
            known,
            stop,
        )
    }

    fn feasible(&self) -> Vec<Portfolio> {
        let all = sample::all_portfolios(&self.problem);
        all.filter(|portfolio| self.problem.is_feasible(portfolio, self.alpha))
            .collect()
    }
}

fn sorted(mut portfolios: Vec<Portfolio>) -> Vec<Portfolio> {
    portfolios.sort();
    portfolios
}

/// The tree from an empty archive. In a small problem the seeds would hide its faults.
fn by_the_tree_alone(case: &Case, patience: usize) -> Vec<Portfolio> {
    let model = Model::new(&case.problem, case.alpha);
    let scores = Scores::new(&case.problem, &case.weights, case.gamma, &case.valuation());
    let twins = Twins::new(&case.problem, &model);
    let mut archive = Archive::new(&scores, &twins);
    if let Some(stages) = Stages::new(&case.problem, &model, &twins) {
        let meter = &Meter::unlimited();
        assert!(tree::prove(
            &model,
            &stages,
            &scores,
            &mut archive,
            meter,
            patience
        ));
    }
    let members = archive.members();
    let canonical: Vec<&Portfolio> = members.iter().map(|own| &own.portfolio).collect();
    sorted(twins.with_ties(&canonical, MOST_MEMBERS).unwrap())
}

/// Holds the search and the tree against enumeration, and returns the robust set.
fn assert_search_agrees(case: &Case, seed: u64) -> Vec<Portfolio> {
    let expected = Definitions::new(case).non_dominated(&case.feasible());
    let known: Vec<Portfolio> = sample::all_portfolios(&case.problem).step_by(7).collect();
    let outcome = case.search(&known, Stop::default());
    assert!(outcome.proven, "seed {seed}");
    assert_eq!(sorted(outcome.front), expected, "seed {seed}");
    for patience in [0, tree::PATIENCE] {
        assert_eq!(by_the_tree_alone(case, patience), expected, "seed {seed}");
    }
    expected
}

#[test]
fn the_robust_set_is_that_of_enumeration() {
    let mut with_ties = 0;
    let mut with_interactions = 0;
    for seed in 0..sample::cases(600) {
        let case = Case::new(seed, 9);
        let expected = assert_search_agrees(&case, seed);
        let points = expected
            .iter()
            .map(|own| sample::midpoints(&case.problem, own));
        with_ties += usize::from(points.collect::<HashSet<_>>().len() < expected.len());
        with_interactions +=
            usize::from(!case.problem.combinations.is_empty() && expected.len() > 1);
    }
    assert!(
        with_ties >= 30 && with_interactions >= 30,
        "{with_ties}, {with_interactions}"
    );
}

/// The rows that link a synergy to its projects have different prices, even for twins.
#[test]
fn twins_within_a_synergy_are_funded_together() {
    let mut with_both = 0;
    for seed in 0..sample::cases(200) {
        let rng = &mut Seed(seed).rng();
        let mut rows = [[0; 3]; 6].map(|row| row.map(|_| rng.random_range(1..10)));
        rows[1] = rows[0];
        let (mut problem, alpha) = sample::knapsack(&rows, 18);
        let twins = problem.projects.ids[..2].iter().cloned();
        problem.rules.interactions.push(Interaction {
            projects: twins.map(Label).collect(),
            funded: None,
            add: [("a".into(), Grey::plain(rng.random_range(1..10_i64).into()))].into(),
            forbid: false,
        });
        let case = Case {
            problem: Problem::new(problem.projects, problem.rules).unwrap(),
            alpha,
            weights: WeightSet::new(&["a", "b"], &[], &[]).unwrap(),
            gamma: Gamma::default(),
            scale: Scale::None,
        };
        let robust_set = assert_search_agrees(&case, seed);
        with_both += usize::from(robust_set.iter().any(|own| own.has(0) && own.has(1)));
    }
    assert!(with_both >= 50, "{with_both}");
}

/// With more terms than decide a group, and more vertices than the sieve looks at.
#[test]
fn the_archive_keeps_what_no_offer_dominates() {
    for seed in 0..40 {
        let case = Case::new(seed, 80);
        let size = case.problem.size();
        let rng = &mut Seed(seed).rng();
        let mut walker = Portfolio::empty(size);
        let mut offers = HashSet::new();
        let scores = Scores::new(&case.problem, &case.weights, case.gamma, &case.valuation());
        let twins = Twins::default();
        let mut archive = Archive::new(&scores, &twins);
        for _ in 0..40 {
            walker.flip(rng.random_range(0..size));
            archive.offer(&walker);
            offers.insert(walker.clone());
        }
        let kept = archive
            .members()
            .into_iter()
            .map(|own| own.portfolio.clone());
        let expected = Definitions::new(&case).non_dominated(&Vec::from_iter(offers));
        assert_eq!(sorted(kept.collect()), expected, "seed {seed}");
    }
}

#[test]
fn a_sample_keeps_what_no_other_of_it_dominates() {
    for seed in 0..100 {
        let case = Case::new(seed, 8);
        let sample: Vec<Portfolio> = case.feasible().into_iter().step_by(3).collect();
        let expected = Definitions::new(&case).non_dominated(&sample);
        let valuation = case.valuation();
        let Case { alpha, gamma, .. } = case;
        let kept = undominated(
            &Formulation::new(&case.problem, alpha),
            &case.weights,
            gamma,
            &valuation,
            sample,
        );
        assert_eq!(sorted(kept), expected, "seed {seed}");
    }
}

fn assert_choices_agree(case: &Case, portfolios: &[Portfolio], seed: u64) {
    let Case {
        problem,
        weights,
        gamma,
        ..
    } = case;
    let definitions = Definitions::new(case);
    let all = Vec::from_iter(portfolios.iter().map(|own| definitions.shares(own)));
    let worst = worst_values(problem, portfolios, weights, *gamma, &case.valuation());
    let regrets = regrets(problem, portfolios, weights, *gamma, &case.valuation());
    for (index, own) in all.iter().enumerate() {
        let margins = all.iter().map(|other| definitions.least_margin(own, other));
        let regret = -margins.fold(0.0, f64::min);
        assert!((regrets[index] - regret).abs() < 1e-10, "seed {seed}");
        let worst_value = definitions.least_margin(own, &Shares::new());
        assert!((worst[index] - worst_value).abs() < 1e-10, "seed {seed}");
    }
}

#[test]
fn maximin_and_regret_follow_their_definitions() {
    for seed in 0..300 {
        let case = Case::new(seed, 5);
        assert_choices_agree(&case, &case.feasible(), seed);
    }
}

#[test]
fn a_search_that_is_cut_short_repeats_and_holds_no_dominated_pair() {
    let mut cut_short = 0;
    for seed in 0..24 {
        let case = Case::new(seed, 130);
        let outcome = case.search(&[], Stop::after(100_000));
        assert_eq!(outcome, case.search(&[], Stop::after(100_000)));
        let is_feasible = |portfolio| case.problem.is_feasible(portfolio, case.alpha);
        assert!(outcome.front.iter().all(is_feasible), "seed {seed}");
        let some: Vec<Portfolio> = outcome.front.iter().take(12).cloned().collect();
        assert_eq!(
            Definitions::new(&case).non_dominated(&some),
            sorted(some),
            "seed {seed}"
        );
        cut_short += usize::from(outcome.ending == Ending::Effort && !outcome.proven);
    }
    assert!(cut_short >= 8, "{cut_short}");
}

#[test]
fn a_cancelled_search_keeps_a_known_portfolio_and_proves_nothing() {
    let mut cases = (0..).map(|seed| Case::new(seed, 9));
    let case = cases.find(|case| case.feasible().len() > 50).unwrap();
    let stop = Stop::default();
    stop.cancel();
    let outcome = case.search(&case.feasible(), stop);
    assert!(!outcome.proven);
    assert!(!outcome.front.is_empty());
    assert_eq!(outcome.ending, Ending::Cancelled);
}

/// So many identical projects, of which half fit the budget, and some that change nothing.
fn with_twins(twins: i64, idle: i64) -> Case {
    let project = |id: i64, size: i64| Project::new(format!("P{id}"), size).amount("gain", size);
    let mut builder = crate::Problem::builder().objective("gain", Sense::Max);
    for id in 0..twins + idle {
        builder = builder.project(project(id, i64::from(id < twins)));
    }
    Case {
        problem: builder.budget(twins / 2).build().unwrap().checked,
        alpha: Alpha::ONE,
        weights: WeightSet::fixed(&[1.0]),
        gamma: Gamma::default(),
        scale: Scale::Share,
    }
}

#[test]
fn every_choice_of_twins_and_idle_projects_is_listed() {
    let case = with_twins(6, 2);
    let outcome = case.search(&[], Stop::default());
    assert!(outcome.proven);
    assert_eq!(outcome.front.len(), 20 * 4);
    assert_eq!(
        sorted(outcome.front),
        Definitions::new(&case).non_dominated(&case.feasible())
    );
}

#[test]
fn a_set_too_large_to_list_gives_a_sample_without_a_false_core() {
    let outcome = with_twins(31, 20).search(&[], Stop::default());
    assert!(!outcome.proven);
    for project in 0..51 {
        let funding = outcome.front.iter().filter(|own| own.has(project));
        assert!((1..outcome.front.len()).contains(&funding.count()));
    }
    for portfolio in &outcome.front {
        assert_eq!(portfolio.funded().filter(|&own| own < 31).count(), 15);
    }
}
