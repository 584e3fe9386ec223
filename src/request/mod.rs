//! A question in the words of `harness solve`. The command, the app and the Python package all
//! put theirs this way, which is why they give the same answer.

mod command_line;
mod guess;
mod problem;
mod question;
mod table;
mod values;

use std::time::Instant;

use clap::{Args, Parser};

pub use self::command_line::CommandLine;
pub use self::guess::Guess;
use self::guess::MOST_QUESTIONS;
pub use self::problem::ProblemFlags;
use self::question::QuestionFlags;
pub use self::table::TableFlags;
pub use self::values::{Weights, parsed};
use crate::decision::Question;
use crate::error::{Error, Flag, Pick, Result};
use crate::grey::{Grey, Quantity};
use crate::input::{Loaded, Origin, ProblemFile, Survey};
use crate::problem::{Defaults, Problem};
use crate::work::Stop;

/// The flags of `solve` that bear on its answer. None of them names a file.
#[derive(Args, Clone)]
#[group(skip)]
pub struct SolveFlags {
    #[command(flatten)]
    pub question: QuestionFlags,
    #[command(flatten)]
    pub problem: ProblemFlags,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Arguments {
    #[command(flatten)]
    flags: SolveFlags,
}

/// A problem's file or table, with flags.
pub struct Request {
    origin: Origin,
    flags: SolveFlags,
    command: CommandLine,
}

/// All that a decision needs.
pub struct Prepared {
    pub loaded: Loaded,
    pub question: Question,
    pub stop: Stop,
}

impl Request {
    pub fn new(origin: Origin, arguments: Vec<String>) -> Result<Self> {
        let Arguments { flags } = Arguments::try_parse_from(&arguments).map_err(bad_usage)?;
        let mut words = vec!["solve".to_owned(), origin.as_argument()];
        words.extend(arguments);
        Ok(Self {
            origin,
            flags,
            command: CommandLine(words),
        })
    }

    /// Reads the problem as `check` does. A doubt is an error with a [question](Error::question).
    pub fn read(&self) -> Result<Loaded> {
        let budget = budget_for_looking(&self.origin);
        let flags = &self.flags.problem;
        flags.load(&self.origin, &self.command, &[], budget)
    }

    /// A time limit counts from this call.
    pub fn prepare(&self) -> Result<Prepared> {
        let started = Instant::now();
        let loaded = self.load(&[])?;
        let flags = &self.flags.question;
        Ok(Prepared {
            question: flags.question(&loaded.problem, &self.origin)?,
            stop: flags.stop(&loaded.problem, started),
            loaded,
        })
    }

    /// Where the guesses lead from an error of [`prepare`](Self::prepare).
    #[cfg(feature = "python")]
    pub fn best_guess(&self, error: Error) -> Guess {
        Guess::follow(error, Vec::new(), |answers| self.load(answers))
    }

    /// The table as the best guesses read it. A remedy that is only suggested, such as leaving out
    /// the rows with bad cells, is not taken.
    pub fn survey(&self) -> Result<Option<Survey>> {
        let mut answers = Vec::new();
        let mut questions_left = MOST_QUESTIONS;
        loop {
            let adjust = self.flags.problem.adjustment(&self.command, &answers)?;
            let outcome = ProblemFile::survey(&self.origin, adjust);
            let doubt = match &outcome {
                Ok(survey) => survey.as_ref().and_then(|survey| survey.doubt.as_ref()),
                Err(error) => Some(error),
            };
            match doubt.and_then(Error::question) {
                Some(question) if question.pick != Pick::Nothing && questions_left > 0 => {
                    answers.extend(question.guess());
                    questions_left -= 1;
                }
                _ => return outcome,
            }
        }
    }

    /// The keys by which a problem file would ask the same of `problem`.
    pub fn asked(&self, problem: &Problem) -> Defaults {
        self.flags.question.over(problem.defaults.clone())
    }

    /// The shell's line that asks the same.
    pub fn command(&self) -> String {
        self.command.with(&[])
    }

    fn load(&self, answers: &[Flag]) -> Result<Loaded> {
        let flags = &self.flags.problem;
        flags.load(&self.origin, &self.command, answers, None)
    }
}

/// A bare table can be looked at before its budget is known.
pub fn budget_for_looking(origin: &Origin) -> Option<Quantity> {
    let everything = Quantity::Share(Grey::plain(1.into()));
    (!origin.is_problem_file()).then_some(everything)
}

/// The first paragraph of clap's message. The rest is about a command that nobody typed.
pub fn bad_usage(error: clap::Error) -> Error {
    let text = error.render().to_string();
    let fault = text.split("\n\n").next().unwrap_or_default();
    Error::input(fault.trim().trim_start_matches("error: "))
}
