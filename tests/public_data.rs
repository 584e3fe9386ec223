//! Other people's instances with known answers. They are read in place from the folder that
//! `HARNESS_DATA` names; without it these tests are ignored.

#[expect(dead_code, reason = "shared with the larger suite")]
#[path = "cli/support.rs"]
mod support;

use std::collections::BTreeSet;
use std::path::PathBuf;

use libtest_mimic::{Arguments, Trial};
use support::{Row, Sandbox, assert_holds, number, suggested_command};

const KNAPSACKS: &str = "negative_2D_100 negative_2D_200 negative_3D_40 positive_2D_200 random_2D_25 random_2D_100 random_2D_200 \
                         random_2D_500 random_2D_750 random_3D_25 random_3D_50 random_3D_100 random_4D_25 random_4D_40 random_5D_25 random_6D_25";

type Check = Box<dyn FnOnce() + Send>;

fn data(path: &str) -> PathBuf {
    std::path::absolute(std::env::var("HARNESS_DATA").unwrap())
        .unwrap()
        .join(path)
}

/// The proven front of an instance, given as YAML.
fn prove(instance: &str) -> Vec<Row> {
    let sandbox = Sandbox::with(&[(
        "s.yaml",
        &format!("alpha: 1\ninstances: {{it: {instance}}}\nalgorithms: {{exact: {{kind: exact}}}}"),
    )]);
    sandbox.run("run s.yaml --out out");
    assert_eq!(sandbox.table("out/summary.csv")[0]["proven"], "true");
    sandbox.table("out/fronts.csv")
}

fn points(front: &[Row]) -> BTreeSet<Vec<i64>> {
    front
        .iter()
        .map(|row| {
            (1..)
                .map_while(|objective| row.get(&format!("o{objective}_lo"))?.parse().ok())
                .collect()
        })
        .collect()
}

fn assert_published(instance: &str, front_file: &str, skipped: fn(&str) -> usize) {
    let text = std::fs::read_to_string(data(front_file)).unwrap();
    let lines = text
        .lines()
        .skip(skipped(&text))
        .filter(|line| !line.trim().is_empty());
    let published: BTreeSet<Vec<i64>> = lines
        .map(|line| {
            line.split_whitespace()
                .map(|value| value.parse().unwrap())
                .collect()
        })
        .collect();
    let front = prove(&format!("{:?}", data(instance)));
    assert!(front.len() == published.len() && points(&front) == published);
}

fn social(name: &str, size: usize, best: [i64; 4]) {
    let front = points(&prove(&format!(
        "{:?}",
        data(&format!("social/{name}.txt"))
    )));
    assert_eq!(
        (
            front.len(),
            [0, 1, 2, 3].map(|objective| front.iter().map(|point| point[objective]).max().unwrap())
        ),
        (size, best)
    );
}

fn mokotow() {
    let sandbox = Sandbox::new();
    let ended = sandbox
        .command("solve --budget 7147577 --proposal funded --out out")
        .arg(data("mokotow/projects.csv"))
        .output()
        .unwrap();
    assert_holds(
        &String::from_utf8_lossy(&ended.stdout),
        &["beaten by all 15", "7,146,781", "34,397", "This is proven"],
    );
    let front = sandbox.table("out/fronts.csv");
    let votes: BTreeSet<_> = front
        .iter()
        .map(|row| {
            ["votes_under_45_lo", "votes_45_plus_lo"].map(|column| number(row, column) as i64)
        })
        .collect();
    assert_eq!(
        (votes.len(), votes.first(), votes.last()),
        (15, Some(&[56653, 15990]), Some(&[57479, 15662]))
    );
}

fn bridges() {
    let rules = "cost: HINTA*\nobjectives: [VPS*, VERKAS*, KANTAV*, LEVEYS*, SUOLA*, ESTETS*]\nbudget: 1030260\n\
                 limits: [{sum: count, max: 6}, {sum: VPS-VÄH*, min: 837}]";
    let sandbox = Sandbox::with(&[(
        "p.yaml",
        &format!("projects: {:?}\n{rules}", data("bridges/bridges.xlsx")),
    )]);
    assert_holds(
        &sandbox.run("solve p.yaml --out out").stdout,
        &["Of the 1,331 portfolios", "This is proven."],
    );
    assert_eq!(sandbox.table("out/fronts.csv").len(), 1331);
}

fn nine_objectives() {
    let instance = format!(
        "{{projects: {:?}, budget: [240000, 260000]}}",
        data("social/interval_9x100.csv")
    );
    let algorithms =
        "{grey: {kind: grey-nsga2, generations: 50}, quick: {kind: memetic, evaluations: 50000}}";
    let sandbox = Sandbox::with(&[(
        "s.yaml",
        &format!("runs: 1\nalpha: 0.75\ninstances: {{nine: {instance}}}\nalgorithms: {algorithms}"),
    )]);
    let warnings = sandbox.run("run s.yaml --out out").stderr;
    assert_holds(&warnings, &["(P51), `o8`", "(P66), `o5`", "(P68), `o5`"]);
    assert_eq!(warnings.matches("warning").count(), 3);
    assert_holds(
        &sandbox.read("out/report.md"),
        &["9 objectives", "seeded estimates", "Each line joins"],
    );
}

/// A table as its owner keeps it, with the optimum of what the owner means.
struct OwnersTable {
    file: &'static str,
    /// All that a new user types.
    first_flags: &'static str,
    /// What the owner adds once asked. `None` where the first command gives the answer.
    second_flags: Option<&'static str>,
    objective: &'static str,
    best: f64,
}

const OWNERS_TABLES: [OwnersTable; 6] = [
    OwnersTable {
        file: "abatement.csv",
        first_flags: "--budget 300k",
        second_flags: None,
        objective: "abatementrate",
        best: 0.61,
    },
    OwnersTable {
        file: "wieliczka.pb",
        first_flags: "",
        second_flags: None,
        objective: "votes",
        best: 11_099.0,
    },
    OwnersTable {
        file: "cash-flows.csv",
        first_flags: "--budget 1M",
        second_flags: Some(
            "--column 'v=npv(8%, -Initial_Cost, Year_1_CF, Year_2_CF, Year_3_CF, Year_4_CF, \
             Year_5_CF)'",
        ),
        objective: "v",
        best: 502_839.60,
    },
    OwnersTable {
        file: "public-works.csv",
        first_flags: "--budget 2M",
        second_flags: Some(
            "--objectives benefit --requires requires --one-per exclusive_group \
             --limit 'labour<=600'",
        ),
        objective: "benefit",
        best: 3_380_000.0,
    },
    OwnersTable {
        file: "health.csv",
        first_flags: "--budget 100M",
        second_flags: Some(
            r#"--column 'dalys="DALYs averted per patient" * Cases_full_2020' --objectives dalys \
               --column 'cost="Cost per case (Uganda) - 2019 USD" * Cases_full_2020'"#,
        ),
        objective: "dalys",
        best: 24_322_611.16,
    },
    OwnersTable {
        file: "tide-gates.csv",
        first_flags: "--budget 5M",
        second_flags: Some("--objectives Coho_salmon"),
        objective: "Coho_salmon",
        best: 79.2068,
    },
];

impl OwnersTable {
    fn check(&self) {
        let sandbox = Sandbox::new();
        let path = data(&format!("tables/{}", self.file));
        let first = format!("harness solve {path:?} --out out {}", self.first_flags);
        let mut ended = sandbox.shell(&first);
        if let Some(flags) = self.second_flags {
            assert_eq!(ended.status, 2, "{}", ended.stdout);
            assert!(ended.stderr.lines().count() <= 16, "{}", ended.stderr);
            let guess = suggested_command(&ended.stderr).replacen("solve", "check", 1);
            assert_eq!(sandbox.shell(&guess.replace(" --out out", "")).status, 0);
            ended = sandbox.shell(&format!("{first} {flags}"));
        }
        assert_eq!(ended.status, 0, "{}", ended.stderr);
        let front = sandbox.table("out/fronts.csv");
        let found = number(&front[0], &format!("{}_lo", self.objective));
        assert_eq!(front.len(), 1);
        assert!(
            (found - self.best).abs() < (1e-6 * self.best).min(0.01),
            "{found}"
        );
    }
}

fn normal_costs() {
    let published = support::rows(&std::fs::read_to_string(data("chance/optima.csv")).unwrap());
    assert!(!published.is_empty());
    for row in published {
        let table = std::fs::read_to_string(data(&format!("chance/{}.csv", row["instance"])));
        let decision = Sandbox::with(&[("t.csv", &table.unwrap())]).decision(&format!(
            "t.csv --column cost=normal(mean,sd) --objectives benefit --examine 0 \
             --budget {} --chance {}",
            row["budget"], row["chance"]
        ));
        let best = &decision["recommendation"]["objectives"]["benefit"][0];
        assert_eq!(best.as_f64(), Some(number(&row, "optimum")), "{row:?}");
        assert_eq!(decision["proven"], true, "{row:?}");
    }
}

fn main() {
    let knapsack = |name: &'static str| {
        let file = format!("knapsack/{name}.in");
        let items_and_header =
            |text: &str| text.split(' ').next().unwrap().parse::<usize>().unwrap() + 3;
        (
            name,
            Box::new(move || assert_published(&file, &file, items_and_header)) as Check,
        )
    };
    let others: [(&str, Check); 7] = [
        (
            "two_knapsacks",
            Box::new(|| {
                assert_published(
                    "two-knapsacks/knapsack.100.2",
                    "two-knapsacks/knapsack.100.2.pareto",
                    |_| 0,
                )
            }),
        ),
        (
            "o4p25_0",
            Box::new(|| social("o4p25_0", 452, [81285, 74590, 4730, 4695])),
        ),
        (
            "o4p25_1",
            Box::new(|| social("o4p25_1", 198, [90290, 66535, 4690, 4805])),
        ),
        ("normal_costs", Box::new(normal_costs)),
        ("mokotow", Box::new(mokotow)),
        ("bridges", Box::new(bridges)),
        ("interval_9x100", Box::new(nine_objectives)),
    ];
    let trials = KNAPSACKS
        .split(' ')
        .map(knapsack)
        .chain(others)
        .chain(OWNERS_TABLES.map(|table| (table.file, Box::new(move || table.check()) as Check)))
        .map(|(name, check)| {
            let trial = Trial::test(format!("{name}_gives_its_known_answer"), || {
                check();
                Ok(())
            });
            trial.with_ignored_flag(std::env::var_os("HARNESS_DATA").is_none())
        });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
