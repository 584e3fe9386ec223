//! The command line: arguments, progress and exit status.

mod answer;
mod asking;
mod check;
mod command_line;
mod earlier;
mod experiment;
mod export;
mod flags;
mod init;
mod progress;
mod rank;
mod run;
mod serve;
mod signals;
mod solve;
mod submit;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, ValueEnum};
use schemars::generate::SchemaSettings;
use schemars::schema_for;

use self::terminal::{note, say};
#[cfg(feature = "python")]
pub use self::{
    answer::decision_text,
    experiment::{Experiment, Overrides},
    run::Run,
};
use crate::decision::Decision;
use crate::error::{Error, ErrorKind, Result};
use crate::spec::{Spec, Terms};
use crate::study::scenario::ScenarioFile;
use crate::{capacity, invocation};

/// Choose which projects to fund when costs, benefits and the budget are known only as intervals.
#[derive(Parser)]
#[command(name = "harness", version, max_term_width = 100, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How many cores to use; results do not depend on it [default: all]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    threads: Option<std::num::NonZeroUsize>,
}

const EXAMPLES: &str = "\
Examples:
  harness init                                        write a starter scenario, problem and table
  harness solve projects.csv --budget 240000..260000  decide what to fund
  harness serve projects.csv                          try changes on a page
  harness run scenario.yaml                           run an experiment

Exit status: 0 done, 2 bad usage or input, 3 proven infeasible, 1 anything else.";

#[derive(Subcommand)]
enum Command {
    Solve(Box<solve::Solve>),
    Serve(serve::Serve),
    Run(run::Run),
    Check(Box<check::Check>),
    Export(Box<export::Export>),
    Rank(rank::Rank),
    Report(run::Report),
    Merge(run::Merge),
    Submit(submit::Submit),
    Init(init::Init),
    /// Print a JSON Schema, for completion and checking in editors
    #[command(after_help = "Example:\n  harness schema > scenario.schema.json")]
    Schema {
        /// The kind of file to describe
        #[arg(default_value = "scenario")]
        kind: SchemaKind,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  harness completions bash > ~/.local/share/bash-completion/completions/harness"
    )]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum SchemaKind {
    Scenario,
    Problem,
    /// decision.json, which `solve` writes
    Decision,
}

/// The whole program. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    run_to_end().into()
}

/// Returns the exit status.
pub fn run_to_end() -> u8 {
    let words = std::iter::once("harness".into()).chain(invocation::arguments());
    status(execute(Arguments::parse_from(words)), Terms::Flags)
}

/// `harness run`, for Python. Returns the exit status.
#[cfg(feature = "python")]
pub fn run_experiment(run: Run, threads: Option<std::num::NonZeroUsize>) -> u8 {
    let command = Command::Run(run);
    status(execute(Arguments { command, threads }), Terms::Keywords)
}

fn status(outcome: Result<()>, terms: Terms) -> u8 {
    let Err(error) = outcome.map_err(|error| terms.error(error)) else {
        return 0;
    };
    note(format!("error: {error}"));
    match error.kind() {
        ErrorKind::Input => 2,
        ErrorKind::Infeasible => 3,
        ErrorKind::Failure => 1,
    }
}

fn execute(Arguments { command, threads }: Arguments) -> Result<()> {
    signals::survive_file_size_limit();
    if let Some(threads) = threads.map(usize::from) {
        capacity::THREADS.check(threads)?;
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build_global()
            .map_err(Error::failure)?;
    }
    match command {
        Command::Solve(solve) => solve.execute(),
        Command::Serve(serve) => serve.execute(),
        Command::Run(run) => run.execute(),
        Command::Check(check) => check.execute(),
        Command::Export(export) => export.execute(),
        Command::Rank(rank) => rank.execute(),
        Command::Report(report) => report.execute(),
        Command::Merge(merge) => merge.execute(),
        Command::Submit(submit) => submit.execute(),
        Command::Init(init) => init.execute(),
        Command::Schema { kind } => print_schema(kind),
        Command::Completions { shell } => print_completions(shell),
    }
}

fn print_schema(kind: SchemaKind) -> Result<()> {
    let schema = match kind {
        SchemaKind::Scenario => schema_for!(ScenarioFile),
        SchemaKind::Problem => schema_for!(Spec),
        SchemaKind::Decision => {
            let as_written = SchemaSettings::default().for_serialize();
            as_written
                .into_generator()
                .into_root_schema_for::<Decision>()
        }
    };
    say(format!("{:#}", schema.as_value()))
}

fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "harness", &mut script);
    say(String::from_utf8_lossy(&script))
}
