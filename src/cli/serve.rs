//! `serve`.

use std::path::PathBuf;

use clap::Args;

use super::flags::Flags;
use super::solve::Solve;
use super::terminal::{note, say};
use crate::app::App;
use crate::error::Result;
use crate::input::Origin;

/// Open a page on this computer, to try changes while people watch
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness serve                                        drop a spreadsheet into the page
  harness serve projects.xlsx --budget 240000..260000  start from a table
  harness serve problem.yaml --port 8000 --no-open     only print the address")]
pub struct Serve {
    /// A table of projects or a problem file to start from
    problem: Option<PathBuf>,
    /// The port to listen on, at 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    flags: Flags<Solve>,
}

impl Serve {
    pub fn execute(self) -> Result<()> {
        let app = App::new(self.problem.map(Origin::Path), self.flags.0, self.port)?;
        // Ctrl-C is how the app is meant to end, so it is no failure.
        let _ = ctrlc::set_handler(|| std::process::exit(0));
        let address = app.address();
        say(&address)?;
        note("The app is at this address. Ctrl-C ends it; download what you want to keep first.");
        if !self.no_open && open::that_detached(&address).is_err() {
            note("warning: no browser could be started, so open the address yourself");
        }
        app.run()
    }
}
