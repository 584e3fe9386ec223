//! The settings of `kind: command`. The runner starts the program, since solvers do no I/O.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::problem::{Label, OneOrMore};
use crate::work::check_time_limit;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Command {
    /// The program and its arguments. No shell is involved. `{problem}`, `{projects}`, `{model}`,
    /// `{alpha}` and `{seed}` are replaced.
    pub command: Vec<Label>,
    /// Seconds after which the run fails. Default: 3600.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<OneOrMore<f64>>")]
    pub time_limit: Option<f64>,
}

impl Command {
    /// Of the way that a program is started and its output read.
    pub const VERSION: u32 = 1;

    pub fn validate(&self) -> Result<()> {
        if self.command.is_empty() {
            return Err(Error::input("there is no program to run")
                .help("write it like [python3, search.py]")
                .under("command"));
        }
        check_time_limit(self.time_limit)
    }

    pub fn describe(&self) -> String {
        let words: Vec<&str> = self.command.iter().map(|word| word.0.as_str()).collect();
        format!("the program {}", words.join(" "))
    }
}
