//! `export`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::asking;
use super::flags::{Flags, Takes};
use super::terminal::{note, say, tell};
use crate::decision::{Memo, Question, best_value_program, decide_with};
use crate::error::{Error, Result};
use crate::grey::Alpha;
use crate::input::Origin;
use crate::problem::Problem;
use crate::request::{Prepared, Request};
use crate::spec::Section;
use crate::work::{Progress, Stop};

const EXTENSION: &str = "lp";

/// Write the search for the best value as a CPLEX LP file, for another solver to check
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness export projects.xlsx --budget 240000..260000 --alpha 0.75 --out model.lp
  harness export problem.yaml > model.lp

The program holds at one α. Unless --alpha names one, it is the α that `solve` recommends.")]
pub struct Export {
    /// A table of projects (CSV, TSV, xlsx, xls, ods, pb), or a problem file
    problem: PathBuf,
    /// The file to write [default: print it]
    #[arg(long, value_name = "FILE.lp")]
    out: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Takes for Export {
    fn takes(_: Section) -> bool {
        true
    }
}

impl Export {
    pub fn execute(self) -> Result<()> {
        let started = Instant::now();
        self.out.as_deref().map_or(Ok(()), check_replaceable)?;
        let request = Request {
            origin: Origin::Path(self.problem),
            spec: self.flags.0,
        };
        let loaded = asking::settle(|answers| request.load(answers))?;
        tell(&loaded.problem.notes);
        let Prepared {
            loaded,
            question,
            stop,
        } = request.prepare(loaded, started)?;
        if question.needs_chance {
            return Err(Error::input(
                "a wanted chance is no linear rule, so it has no such program",
            )
            .help("name a support with --alpha in place of --chance"));
        }
        let alpha = match question.alphas[..] {
            [only] => only,
            _ => recommended_alpha(&loaded.problem, question.clone(), &stop)?,
        };
        let program = best_value_program(&loaded.problem, &question, alpha)?;
        let Some(path) = self.out else {
            return say(program.trim_end());
        };
        std::fs::write(&path, program).map_err(|cause| {
            Error::failure(format!("cannot write {}: {cause}", path.display()))
                .help("check that its folder exists, the permissions and the free space")
        })?;
        say(format!("the program at α = {alpha}: {}", path.display()))
    }
}

/// A slip such as `--out projects.csv` must not cost the user a file.
fn check_replaceable(path: &Path) -> Result<()> {
    let is_program = (path.extension()).is_some_and(|own| own.eq_ignore_ascii_case(EXTENSION));
    let holds_something = path.metadata().is_ok_and(|own| own.len() > 0);
    if holds_something && !is_program {
        let message = format!("{} exists, and is no LP file", path.display());
        return Err(Error::input(message).help("give --out a name that ends in .lp"));
    }
    Ok(())
}

/// Where nothing is feasible, the lowest.
fn recommended_alpha(problem: &Problem, mut question: Question, stop: &Stop) -> Result<Alpha> {
    question.examine = Some(0);
    let decision = decide_with(
        problem,
        &question,
        stop,
        &Memo::forgetful(),
        &Progress::silent(),
    )?;
    let alpha = decision.alpha.unwrap_or(question.alphas[0]);
    note(format!(
        "`solve` asks its questions at α = {alpha}; --alpha names another"
    ));
    Ok(alpha)
}
