//! Each table is small enough to work out in one's head.

use super::proposal::{BeatenBy, Rules};
use super::*;
use crate::report::decision::facts::Facts;
use crate::{Limit, Options, Problem, ProblemBuilder, Project, Sense, Stop, decide};

/// Any two cost 20. The front of such pairs is AB (5, 5), AC (7, 3) and BC (4, 6).
fn three_projects(budget: i32) -> ProblemBuilder {
    let project = |(id, jobs, trees): (&str, i32, i32)| {
        let project = Project::new(id, 10).amount("jobs", jobs);
        project.amount("trees", trees)
    };
    Problem::builder()
        .objective("jobs", Sense::Max)
        .projects([("A", 4, 1), ("B", 1, 4), ("C", 3, 2)].map(project))
        .budget(budget)
}

fn two_objectives(budget: i32) -> ProblemBuilder {
    three_projects(budget).objective("trees", Sense::Max)
}

fn one_project(lowest_cost: i32, highest_cost: i32, jobs: i32) -> ProblemBuilder {
    let project = Project::new("A", lowest_cost..=highest_cost).amount("jobs", jobs);
    let problem = Problem::builder().objective("jobs", Sense::Max);
    problem.project(project).budget(10)
}

fn asked(problem: ProblemBuilder, options: Options) -> Decision {
    decide(&problem.build().unwrap(), &options, &Stop::default()).unwrap()
}

fn decided(problem: ProblemBuilder) -> Decision {
    asked(problem, Options::default())
}

fn found(decision: &Decision) -> Findings<'_> {
    Facts::new(decision).found
}

#[test]
fn the_verdict_tells_how_much_is_funded() {
    let of = |problem| verdict(&decided(problem));
    assert_eq!(of(three_projects(5)), Verdict::Nothing);
    assert_eq!(of(three_projects(20)), Verdict::Part);
    assert_eq!(of(three_projects(30)), Verdict::All);
    assert_eq!(of(one_project(5, 5, 1)), Verdict::OnlyProject);
}

#[test]
fn an_empty_portfolio_has_its_cause() {
    let risky = decided(one_project(4, 14, 1));
    let Some(WhyNothing::TooRisky { front }) = why_nothing(&risky) else {
        panic!("A fits six times in ten");
    };
    assert_eq!(risky.summaries[front].best[0].funding.fund, ["A"]);
    assert!(risky.summaries[front + 1].best[0].funding.fund.is_empty());

    let dear = decided(one_project(11, 11, 1));
    let cause = why_nothing(&dear);
    assert!(matches!(
        cause,
        Some(WhyNothing::NoneFits { obstacles: [_] })
    ));
    let harmful = decided(one_project(5, 5, -1));
    assert_eq!(why_nothing(&harmful), Some(WhyNothing::NoneRanksHigher));
    assert_eq!(why_nothing(&decided(one_project(5, 5, 1))), None);
}

#[test]
fn a_gap_is_quoted_only_without_a_proof_and_where_it_tells_something() {
    let mut decision = decided(three_projects(20));
    assert_eq!(caveats(&decision), []);
    decision.proven = false;
    for (gap, quoted) in [(0.0, None), (0.01, Some(0.01)), (5.0, None)] {
        decision.gap = Some(gap);
        assert_eq!(caveats(&decision), [Caveat::NotProven { gap: quoted }]);
    }
}

#[test]
fn a_warning_is_not_repeated_beside_its_assumption() {
    let mut decision = decided(three_projects(20));
    decision.warnings = vec!["Jobs are guessed".into(), "A is free".into()];
    decision.assumptions = vec!["Jobs are guessed.".into()];
    assert_eq!(warnings(&decision), ["A is free"]);
    assert_eq!(caveats(&decision), [Caveat::Assumed]);
}

#[test]
fn a_fit_is_sure_only_in_the_worst_case() {
    let of = |problem| sure_fit(&decided(problem));
    assert_eq!(of(one_project(5, 5, 1)), Some(SureFit::AsGiven));
    assert_eq!(of(one_project(5, 10, 1)), Some(SureFit::HighestCost));
    let ranged = || one_project(5, 10, 1);
    assert_eq!(of(ranged().budget(10..=12)), Some(SureFit::LowestBudget));
    assert_eq!(of(ranged().budget(9..=100)), None);
}

#[test]
fn the_merit_follows_the_method_and_the_rivals() {
    let rough = |rank| Options::default().prefer("jobs >= trees").rank(rank);
    let exact = |rank| Options::default().rank(rank);
    for (problem, options, merit) in [
        (
            three_projects(20),
            exact("topsis"),
            Merit::BestOnOnlyObjective,
        ),
        (two_objectives(20), exact("value"), Merit::BestValue),
        (two_objectives(20), exact("topsis"), Merit::BestBalance),
        (
            two_objectives(30),
            exact("topsis"),
            Merit::BestOnEveryObjective,
        ),
        (two_objectives(30), rough("topsis"), Merit::OnlyContender),
        (two_objectives(20), rough("maximin"), Merit::BestWorstCase),
        (two_objectives(20), rough("regret"), Merit::LeastRegret),
    ] {
        assert_eq!(found(&asked(problem, options)).merit, Some(merit));
    }
}

#[test]
fn best_value_is_not_claimed_once_a_reversal_has_more() {
    let mut decision = asked(two_objectives(20), Options::default().rank("value"));
    decision.projects[2].reversal.as_mut().unwrap().loss = Some(-0.1);
    assert_eq!(found(&decision).merit, Some(Merit::Outdone));
}

#[test]
fn a_project_that_cannot_be_funded_is_not_in_line() {
    let first = |problem| Some(found(&decided(problem)).first_in_line?.id.clone());
    assert_eq!(first(three_projects(10)).as_deref(), Some("C"));
    assert_eq!(first(three_projects(20).exclude("B")), None);
}

#[test]
fn the_budgets_nearest_to_a_tenth_less_and_more_are_quoted() {
    let plain = |budget: &str| crate::Grey::plain(budget.parse().unwrap());
    let named = Options::default().budgets(["30", "21", "17", "10"].map(plain));
    let decision = asked(three_projects(20), named);
    let quoted = |other: &OtherBudget| (other.budget.point.budget.0.midpoint(), other.change);
    let others = Vec::from_iter(budgets::nearby(&decision).iter().map(quoted));
    assert_eq!(others, [(17.0, None), (21.0, None)]);
}

#[test]
fn only_a_limit_that_binds_is_dear() {
    let is_dear = |most: i32| {
        let problem = three_projects(20).limit(Limit::on_count().at_most(most));
        found(&decided(problem)).dearest_limit.is_some()
    };
    assert_eq!([1, 2].map(is_dear), [true, false]);
}

#[test]
fn a_proposal_is_set_against_the_rules_and_the_front() {
    for (problem, ids, rules, beaten_by) in [
        (
            two_objectives(20),
            "A B",
            Rules::Kept,
            BeatenBy::NoPortfolio,
        ),
        (
            two_objectives(20),
            "A B C",
            Rules::Broken,
            BeatenBy::NoPortfolio,
        ),
        (two_objectives(20), "B", Rules::Kept, BeatenBy::PartOfFront),
        (two_objectives(20), "C", Rules::Kept, BeatenBy::WholeFront),
        (
            two_objectives(30),
            "C",
            Rules::Kept,
            BeatenBy::Recommendation,
        ),
        (
            one_project(4, 14, 1),
            "A",
            Rules::KeptAtAnotherAlpha,
            BeatenBy::NoPortfolio,
        ),
    ] {
        let decision = asked(problem, Options::default().proposal(ids.split(' ')));
        let beaten_by = Some(beaten_by);
        assert_eq!(
            Judgement::of(&decision),
            Some(Judgement { rules, beaten_by })
        );
    }
}

#[test]
fn only_a_proof_makes_an_alpha_infeasible() {
    let at_one = Options::default().alpha(Alpha::ONE);
    let mut decision = asked(three_projects(5).include("A"), at_one);
    let empty = |findings: Findings| [findings.infeasible_at, findings.unsettled_at];
    assert_eq!(empty(found(&decision)), [vec![Alpha::ONE], vec![]]);
    decision.summaries[0].proven = false;
    assert_eq!(empty(found(&decision)), [vec![], vec![Alpha::ONE]]);
}
