//! The library as a program outside the crate uses it: no files, only public items.

use std::time::Duration;

use harness::{
    ErrorKind, Estimate, Interaction, Limit, Method, Options, Problem, ProblemBuilder, Project,
    Scale, Sense, Status, Stop, decide, rank, solve,
};

/// Within a budget of 7 the best gain is A and B's 17.
fn four_projects() -> ProblemBuilder {
    let rows = [
        ("A", 4, 10, 3, "north"),
        ("B", 3, 7, 1, "north"),
        ("C", 3, 6, 1, "south"),
        ("D", 2, 1, 5, "south"),
    ];
    let project = |(id, cost, gain, risk, area)| {
        Project::new(id, cost)
            .amount("gain", gain)
            .amount("risk", risk)
            .group("area", area)
    };
    Problem::builder()
        .projects(rows.map(project))
        .objective("gain", Sense::Max)
        .budget(7)
}

fn fund(builder: ProblemBuilder) -> String {
    let decision = decide(
        &builder.build().unwrap(),
        &Options::default(),
        &Stop::default(),
    )
    .unwrap();
    assert!(decision.proven);
    decision.fund.concat()
}

#[test]
fn each_rule_changes_the_answer_as_worked_out_on_paper() {
    let with_limit = |limit| fund(four_projects().limit(limit));
    let with_interaction = |interaction| fund(four_projects().interaction(interaction));
    assert_eq!(fund(four_projects()), "AB");
    assert_eq!(fund(four_projects().budget("50%")), "BC");
    assert_eq!(fund(four_projects().include("D")), "AD");
    assert_eq!(fund(four_projects().exclude("A")), "BC");
    assert_eq!(fund(four_projects().requires("A", "D")), "BC");
    assert_eq!(with_limit(Limit::on("risk").at_most(3)), "BC");
    assert_eq!(with_limit(Limit::on_count().at_most(1)), "A");
    assert_eq!(
        with_limit(Limit::on_count().among(["A", "B"]).at_most(1)),
        "AC"
    );
    assert_eq!(
        with_limit(Limit::on_cost().per("area").at_most("50%")),
        "BC"
    );
    assert_eq!(
        with_limit(Limit::on_cost().within("area", "south").at_least(5)),
        "CD"
    );
    assert_eq!(
        with_interaction(Interaction::of(["B", "C"]).adds("gain", 5)),
        "BC"
    );
    assert_eq!(
        with_interaction(Interaction::of(["A", "B", "C"]).adds("cost", -3)),
        "ABC"
    );
    assert_eq!(
        with_interaction(
            Interaction::of(["A", "B", "C"])
                .when_funded(2..=3)
                .forbidden()
        ),
        "AD"
    );
}

#[test]
fn a_minimised_objective_is_ranked_the_right_way_round() {
    let problem = four_projects()
        .objective("risk", Sense::Min)
        .build()
        .unwrap();
    assert_eq!(problem.senses(), [Sense::Max, Sense::Min]);

    let only_risk = Options::default().weight("gain", 0.0).weight("risk", 1.0);
    let decision = decide(&problem, &only_risk, &Stop::default()).unwrap();
    assert_eq!(
        (decision.status, decision.fund.len()),
        (Status::Recommended, 0)
    );

    let front = solve(&problem, "1".parse().unwrap(), Method::Exact, 1).solutions;
    let gains: Vec<_> = front
        .iter()
        .map(|solution| solution.gains.clone())
        .collect();
    for (solution, standing) in front.iter().zip(rank(&gains, &[0.0, 1.0]).unwrap()) {
        assert_eq!(standing.closeness == 1.0, solution.projects.is_empty());
    }
}

#[test]
fn value_is_the_weighted_share_of_all_that_is_on_offer() {
    let problem = four_projects()
        .objective("risk", Sense::Min)
        .build()
        .unwrap();
    let options = Options::default()
        .rank("value")
        .weight("gain", 3.0)
        .weight("risk", 1.0);
    let decision = decide(&problem, &options, &Stop::default()).unwrap();
    assert_eq!(decision.fund, ["A", "B"]);
    assert!((decision.value.unwrap() - (0.75 * 17.0 / 24.0 - 0.25 * 4.0 / 10.0)).abs() < 1e-12);
    assert_eq!(decision.gap, Some(0.0));
    assert_eq!(decision.total("risk").unwrap().to_string(), "4");
    assert_eq!(decision.cost().unwrap().to_string(), "7");

    let unscaled = decide(&problem, &options.scale(Scale::None), &Stop::default()).unwrap();
    assert_eq!(unscaled.value, Some(0.75 * 17.0 - 0.25 * 4.0));
}

#[test]
fn the_chance_comes_from_the_intervals() {
    let project = Project::new("A", 0.0..=0.4).amount("gain", 1);
    let builder = Problem::builder()
        .project(project)
        .objective("gain", Sense::Max)
        .budget(0.3);
    let options = Options::default().alpha("0.5".parse().unwrap());
    let decision = decide(&builder.build().unwrap(), &options, &Stop::default()).unwrap();
    assert!((decision.chance().unwrap() - 0.75).abs() < 1e-9);
}

#[test]
fn a_conflict_is_an_answer_that_names_its_rules() {
    let problem = four_projects()
        .include("A")
        .include("B")
        .include("C")
        .exclude("D");
    let decision = decide(
        &problem.build().unwrap(),
        &Options::default(),
        &Stop::default(),
    )
    .unwrap();
    assert_eq!(decision.status, Status::Infeasible);
    assert_eq!(
        (decision.alpha, decision.value, decision.proven),
        (None, None, false)
    );
    assert_eq!(decision.conflicting_rules().len(), 4);
}

#[test]
fn a_search_that_was_stopped_claims_nothing() {
    let problem = four_projects().include("D").build().unwrap();
    let cancelled = Stop::default();
    cancelled.cancel();
    for stop in [cancelled, Stop::default().with_time_limit(Duration::ZERO)] {
        let decision = decide(&problem, &Options::default(), &stop).unwrap();
        assert_ne!(decision.status, Status::Infeasible);
        assert!(!decision.proven);
    }
}

#[test]
fn what_cannot_be_built_or_asked_is_refused_with_its_place() {
    let refusal = |builder: ProblemBuilder| {
        let error = builder.build().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        error.to_string()
    };
    let with = |project: Project| refusal(four_projects().project(project.group("area", "east")));
    let whole = |id| Project::new(id, 1).amount("gain", 1).amount("risk", 1);
    let cases = [
        (with(whole("A")), "used twice"),
        (with(Project::new("E", 1).amount("gain", 1)), "no `risk`"),
        (with(whole("E").amount("gain", f64::NAN)), "project `E`"),
        (with(whole("E").amount("gain", "5..3")), "reversed"),
        (refusal(four_projects().include("Z")), "`Z`"),
        (
            refusal(four_projects().limit(Limit::on("staff").at_most(1))),
            "limits[0]",
        ),
        (
            refusal(four_projects().objective("jobs", Sense::Max)),
            "`jobs`",
        ),
        (refusal(Problem::builder().budget(1)), "no projects"),
    ];
    for (message, phrase) in cases {
        assert!(message.contains(phrase), "{message}");
    }

    let problem = four_projects().build().unwrap();
    let options = Options::default;
    for (options, phrase) in [
        (options().weight("gian", 1.0), "`gian`"),
        (options().chance(95.0), "95"),
        (options().rank("best"), "`topsis`"),
        (options().proposal(["Z"]), "`Z`"),
    ] {
        let message = decide(&problem, &options, &Stop::default())
            .unwrap_err()
            .to_string();
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn the_command_gives_the_same_decision() {
    let problem = Problem::load("examples/problem.yaml").unwrap();
    let options = Options::default().chance(0.9).proposal(["P1", "P7"]);
    let decision = decide(&problem, &options, &Stop::default()).unwrap();

    let folder = tempfile::tempdir().unwrap();
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_harness"))
        .args("solve examples/problem.yaml --chance 90% --proposal P1,P7 --json --out".split(' '))
        .arg(folder.path())
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        decision.to_json() + "\n"
    );
    let stored = std::fs::read_to_string(folder.path().join("decision.json")).unwrap();
    assert_eq!(stored, decision.to_json() + "\n");
}

#[test]
fn a_likely_cost_shapes_the_chance_and_odd_input_gets_a_warning() {
    let builder = Problem::builder()
        .project(Project::new("A", 0..=4).likely_cost(0).amount("gain", 1))
        .project(Project::new("grant", -1).amount("gain", 1))
        .objective("gain", Sense::Max)
        .budget(1);
    let options = Options::default().alpha("0.5".parse().unwrap());
    let decision = decide(&builder.build().unwrap(), &options, &Stop::default()).unwrap();
    // The triangle's part above 2 is a quarter of it.
    assert!((decision.chance().unwrap() - 0.75).abs() < 1e-6);
    assert!(decision.warnings[0].contains("negative cost"));
}

#[test]
fn an_objective_counts_at_its_mean_and_keeps_its_bounds() {
    let choice = |gain: Estimate| {
        Problem::builder()
            .project(Project::new("risky", 1).amount("gain", gain))
            .project(Project::new("sure", 1).amount("gain", 100))
            .objective("gain", Sense::Max)
            .budget(1)
    };
    // The means are 73, 107, 69, 116 and 101. The midpoints would choose otherwise in the first four.
    let cases = [
        (Estimate::triangular(0, 10, 210), "100"),
        (Estimate::triangular(0, 150, 170), "[0, 170]"),
        (Estimate::percentiles(0, 10, 210), "100"),
        (Estimate::percentiles(0, 167, 170), "[0, 170]"),
        (Estimate::normal(101, 0), "101"),
    ];
    for (gain, best) in cases {
        let problem = choice(gain).build().unwrap();
        let front = solve(&problem, "0.5".parse().unwrap(), Method::Exact, 1);
        assert_eq!(front.solutions[0].objectives[0].to_string(), best);
        assert_eq!(front.solutions[0].gains, front.solutions[0].objectives);
    }
    let refused = [
        (choice(Estimate::normal(1, -2)), "-2 is negative"),
        (choice(Estimate::percentiles(1, 5, 2)), "out of order"),
        (choice(Estimate::triangular(1, 2..=3, 4)), "is an interval"),
        (
            choice(1.into()).budget(Estimate::normal(9, 1)),
            "only a project's",
        ),
    ];
    for (builder, phrase) in refused {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn projects_have_options_shares_and_alternative_prerequisites() {
    let row = |id: &str, cost: i64, gain: i64| Project::new(id, cost).amount("gain", gain);
    let problem = Problem::builder()
        .objective("gain", Sense::Max)
        .project(row("small", 2, 1).option_of("hall"))
        .project(row("large", 6, 4).option_of("hall"))
        .project(row("depot", 3, 0))
        .project(row("road", 8, 40).least_share("50%"))
        .requires_any("road", ["hall", "depot"])
        .step(0.25)
        .budget(8)
        .build()
        .unwrap();
    let decision = decide(&problem, &Options::default(), &Stop::default()).unwrap();
    let plan = decision.plan.iter();
    let plan = plan.map(|entry| (&*entry.project, &*entry.id, entry.share));
    assert!(plan.eq([("hall", "small", 1.0), ("road", "road", 0.75)]));

    let front = solve(&problem, harness::Alpha::ONE, Method::Exact, 1);
    assert_eq!(front.solutions[0].projects, [0, 3]);
    assert_eq!(front.solutions[0].shares, [1.0, 0.75]);
}
