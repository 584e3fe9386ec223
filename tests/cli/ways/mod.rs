//! Options, shares and either-or prerequisites, from the table to the answer.

mod answers;
mod export;
mod reading;
mod studies;

use serde_json::Value;

use crate::support::Sandbox;

const SIZES: &str = "\
id,project,mandatory,cost,benefit
A1,A,yes,5,3
A2,A,yes,10,8
B1,B,no,10,9
B2,B,no,15,11
";

const EXAMPLE: &str = "@examples/options.csv --budget 220k --options project --partial least_share \
                       --include mandatory --requires requires";

fn table(text: &str) -> Sandbox {
    Sandbox::with(&[("t.csv", text)])
}

/// Such as "A2,B@0.6".
#[track_caller]
fn plan(sandbox: &Sandbox, flags: &str) -> String {
    let decision = sandbox.decision(&format!("t.csv --objectives benefit {flags}"));
    let entry = |entry: &Value| match (entry["id"].as_str().unwrap(), &entry["share"]) {
        (id, share) if share == 1.0 => id.to_owned(),
        (id, share) => format!("{id}@{share}"),
    };
    Vec::from_iter(decision["plan"].as_array().unwrap().iter().map(entry)).join(",")
}
