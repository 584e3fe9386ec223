//! `rank`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{Flags, Takes};
use super::terminal::{say, tell};
use crate::error::Result;
use crate::input::table::Options;
use crate::input::{Alternatives, Notes};
use crate::rank::{dominator_counts, resolve_weights, standings};
use crate::spec::{Entry, Objectives, Section, Weights, setting};
use crate::study::store::table::{Table, row};

const OBJECTIVES_HELP: &str =
    "The objective columns; add :min to minimise one [default: the _lo/_hi pairs other than cost]";

/// Rank a table of portfolios by TOPSIS-Grey, and print CSV in input order
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness rank scenarios/balderas/table2.csv --weights o1=0.6,o2=0.4
  harness rank scenarios/balderas/table5.csv --against scenarios/balderas/table2.csv")]
#[command(mut_arg("objectives", |arg| arg.help(OBJECTIVES_HELP)))]
pub struct Rank {
    /// One row for each portfolio, with objectives such as o1_lo and o1_hi
    table: PathBuf,
    /// The objectives' weights [default: equal]
    #[arg(long, value_name = "o1=0.6,o2=0.4", value_parser = weights)]
    weights: Option<Weights>,
    /// Also count how many rows of this table dominate each row
    #[arg(long, value_name = "TABLE")]
    against: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<Self>,
}

fn weights(text: &str) -> Result<Weights, String> {
    Weights::read(text).map_err(|error| error.brief())
}

impl Takes for Rank {
    fn takes(section: Section) -> bool {
        section == Section::Table
    }
}

impl Rank {
    pub fn execute(self) -> Result<()> {
        let own = self.read(&self.table, self.flags.0.objectives.as_ref())?;
        let gains = own.gains();
        let mut columns = vec!["id", "closeness", "paretian_degree"];
        let mut dominators = Vec::new();
        if let Some(path) = &self.against {
            let rivals = self.read(path, Some(&Objectives(own.objectives.clone())))?;
            dominators = dominator_counts(&gains, &rivals.gains());
            columns.push("dominated_by");
        }
        let weights = resolve_weights(
            &self.weights.unwrap_or_default().midpoints(),
            &own.objective_names(),
        )
        .map_err(|error| error.blaming(setting::weights))?;
        let mut rows = Vec::new();
        for (index, standing) in standings(&gains, &weights).into_iter().enumerate() {
            let mut row = row![
                &own.ids[index],
                standing.closeness,
                standing.paretian_degree
            ];
            row.extend(dominators.get(index).map(|&count| count.into()));
            rows.push(row);
        }
        let rows = rows.into_iter();
        say(String::from_utf8_lossy(&Table::new(columns, rows).into_csv()).trim_end())
    }

    fn read(&self, path: &Path, objectives: Option<&Objectives>) -> Result<Alternatives> {
        let spec = &self.flags.0;
        let options = Options::new(spec, spec.id.as_deref().unwrap_or("id"));
        let mut notes = Notes::default();
        let alternatives = Alternatives::read(path, &options, objectives, &[], &mut notes)?;
        tell(&notes);
        Ok(alternatives)
    }
}
