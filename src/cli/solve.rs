//! `solve`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::answer::{self, Form};
use super::earlier::Earlier;
use super::flags::{Flags, Takes};
use super::progress::{Meter, Work};
use super::terminal::{note, tell};
use super::{asking, signals};
use crate::error::{Error, Result};
use crate::input::Origin;
use crate::pipeline;
use crate::request::{Prepared, Request};
use crate::spec::Section;
use crate::study::scenario;

/// Decide what to fund, how safe that is and why
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness solve projects.xlsx --budget 240000..260000
  harness solve projects.csv --budget 250000 --widen 10% --objectives benefit,risk:min
  harness solve problem.yaml --weights people=0.6,jobs=0.4 --chance 99% --proposal P1,P4,P7
  harness solve problem.yaml --rank value --time-limit 60 --json")]
pub struct Solve {
    /// A table of projects (CSV, TSV, xlsx, xls, ods, pb), or a problem file
    problem: PathBuf,
    /// Print decision.json in place of the text
    #[arg(long)]
    json: bool,
    /// The results folder [default: results/<name>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Takes for Solve {
    fn takes(_: Section) -> bool {
        true
    }
}

impl Solve {
    pub fn execute(self) -> Result<()> {
        let started = Instant::now();
        let request = Request {
            origin: Origin::Path(self.problem.clone()),
            spec: self.flags.0,
        };
        let loaded = asking::settle(|answers| request.load(answers))?;
        tell(&loaded.problem.notes);
        let Prepared {
            loaded,
            question,
            stop,
        } = request.prepare(loaded, started)?;
        let problem = loaded.problem;

        let meter = Meter::new(Work::Decision);
        signals::cancel_first(stop.clone(), meter.bar());
        let name = scenario::name_of(&self.problem);
        let root = self.out.unwrap_or_else(|| pipeline::default_folder(&name));
        let progress = meter.into_progress();
        let earlier = Earlier::in_folder(&root);
        let decision = pipeline::solve(&name, &problem, &question, &stop, &root, &progress)?;
        if let Some(notice) = earlier.and_then(|earlier| earlier.notice(&decision, &root)) {
            note(notice);
        }

        let form = if self.json { Form::Json } else { Form::Text };
        answer::give(&decision, &Default::default(), &root, form)?;
        if stop.is_cancelled() {
            return Err(Error::failure(
                "stopped early; the best answer so far is printed and stored",
            )
            .help("run the same command again to go on; finished searches are kept"));
        }
        Ok(())
    }
}
