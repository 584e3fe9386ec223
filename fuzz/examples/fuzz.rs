//! Feeds arbitrary bytes to the parser that `PARSER` names. Run it with `make fuzz`.
//!
//! Whatever is accepted is also folded into a model, so that absurd values meet the arithmetic.

#![no_main]
#![allow(dead_code, unexpected_cfgs, unused_imports)]

#[path = "../../src/capacity.rs"]
mod capacity;
#[path = "../../src/error/mod.rs"]
mod error;
#[path = "../../src/formulate/mod.rs"]
mod formulate;
#[path = "../../src/generate/mod.rs"]
mod generate;
#[path = "../../src/grey/mod.rs"]
mod grey;
#[path = "../../src/input/mod.rs"]
mod input;
#[path = "../../src/model/mod.rs"]
mod model;
#[path = "../../src/pareto/mod.rs"]
mod pareto;
#[path = "../../src/problem/mod.rs"]
mod problem;
#[path = "../../src/risk/mod.rs"]
mod risk;
#[path = "../../src/study/store/sealed.rs"]
mod sealed;
#[path = "../../src/seed.rs"]
mod seed;
#[path = "../../src/spec/mod.rs"]
mod spec;
#[path = "../../src/words.rs"]
mod words;
#[path = "../../src/work/mod.rs"]
mod work;

use std::sync::LazyLock;

use grey::notation::{Decimal, read, read_setting};
use input::{Loader, Origin};
use model::Model;
use problem::Problem;
use spec::{SETTINGS, Spec};

static PARSER: LazyLock<String> =
    LazyLock::new(|| std::env::var("PARSER").expect("PARSER names a parser"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match PARSER.as_str() {
    "notation" => notation(&String::from_utf8_lossy(bytes)),
    // These share an entry point, which tells them apart; their seeds differ.
    "table" | "instance" | "pabulib" => projects(bytes),
    "shaping" => shaping(&String::from_utf8_lossy(bytes)),
    "stored" => stored(bytes),
    other => panic!("there is no parser {other}"),
});

fn notation(text: &str) {
    for reading in [Decimal::Point, Decimal::Comma]
        .into_iter()
        .flat_map(|decimal| read(text, decimal))
        .chain(read_setting(text))
    {
        let written = format!("{}..{}", reading.value.lo(), reading.value.hi());
        assert_eq!(
            read(&written, Decimal::Point)
                .expect("what is written reads back")
                .value,
            reading.value
        );
    }
}

/// Once as a bare table, which may stop to ask, and once as a problem file's, which reads on.
fn projects(bytes: &[u8]) {
    load(bytes, &Spec::default(), true);
    let skipping = Spec {
        skip_incomplete: true,
        ..Spec::default()
    };
    load(bytes, &skipping, false);
}

/// The text as the value of each setting that takes it, applied to a small table.
fn shaping(text: &str) {
    const TABLE: &[u8] = b"id,area,cost,y 1,y2\nA,north,1..3,-4,0\nB,east,2,1e17,0.000001\n";
    for own in SETTINGS {
        if let Ok(spec) = Spec::from_edits([&own.setting.to(text)]) {
            load(TABLE, &spec, false);
        }
    }
}

fn load(bytes: &[u8], spec: &Spec, may_ask: bool) {
    let origin = Origin::Memory {
        name: "table".to_owned(),
        bytes: bytes.into(),
    };
    let loaded = origin.open(spec, |mut loader: Loader| {
        loader.may_ask = may_ask;
        loader.fallback_budget = "50%".parse().ok();
        loader.load()
    });
    loaded.iter().for_each(|loaded| fold(&loaded.problem));
}

/// As they are, and with a true checksum so that the JSON behind it is reached.
fn stored(bytes: &[u8]) {
    for sealed in [
        bytes.to_vec(),
        [
            format!("harness 1 {}\n", seed::digest(bytes)).as_bytes(),
            bytes,
        ]
        .concat(),
    ] {
        if let sealed::Unsealed::Whole((problem, portfolio)) =
            sealed::unseal::<(Problem, problem::Portfolio)>(&sealed)
        {
            fold(&problem);
            if portfolio.fits(problem.size()) {
                problem.evaluate(portfolio);
            }
        }
    }
}

fn fold(problem: &Problem) {
    let model = Model::new(problem, "0.666667".parse().expect("it is an α"));
    model.violation(&model.free.0, &model.sums(&model.free.0));
}
