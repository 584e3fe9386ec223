//! The ways in which each project can be funded. A project is funded in one way, or not at all.

use std::ops::Range;

use super::roster::{Choice, Roster};
use super::{Partial, Projects, Rules, Share};
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::{Estimate, Grey};

/// An option of a project, at a share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Way {
    pub project: usize,
    pub row: usize,
    pub share: Share,
}

impl Way {
    /// Its amount in a column of the table.
    pub fn amount(&self, column: &[Grey]) -> Grey {
        self.share.of(column[self.row])
    }

    /// The same with its shape, from [`Projects::estimates`].
    pub fn estimate(&self, column: impl Fn(usize) -> Estimate) -> Estimate {
        let part = column(self.row).times(self.share.fraction().lo());
        part.expect("a part is no larger")
    }
}

/// By project, then by row, then by rising share. So the ways of any [`Choice`] lie together.
#[derive(Clone, Debug)]
pub struct Ways {
    all: Vec<Way>,
    of_project: Vec<Range<usize>>,
    of_row: Vec<Range<usize>>,
    step: Share,
}

impl Ways {
    pub fn new(table: &Projects, rules: &Rules, roster: &Roster) -> Result<Self> {
        let least = least_shares(table, rules).under("partial")?;
        let step = step(rules).under("step")?;
        let counts = least.iter().map(|least| least.count_above(step));
        capacity::WAYS.check(counts.fold(0, usize::saturating_add))?;

        let mut ways = Self {
            all: Vec::new(),
            of_project: Vec::new(),
            of_row: vec![0..0; table.ids.len()],
            step,
        };
        for (project, own) in roster.projects().iter().enumerate() {
            let first_of_project = ways.all.len();
            for &row in &own.rows {
                let first_of_row = ways.all.len();
                let way = |share| Way {
                    project,
                    row,
                    share,
                };
                ways.all.extend(least[row].and_above(step).map(way));
                ways.of_row[row] = first_of_row..ways.all.len();
            }
            ways.of_project.push(first_of_project..ways.all.len());
        }
        Ok(ways)
    }

    pub fn of(&self, choice: Choice) -> Range<usize> {
        match choice {
            Choice::Project(project) => self.of_project[project].clone(),
            Choice::Option(row) => self.of_row(row),
        }
    }

    pub fn of_row(&self, row: usize) -> Range<usize> {
        self.of_row[row].clone()
    }

    /// The way that funds a row in full.
    pub fn whole(&self, row: usize) -> usize {
        self.of_row[row].end - 1
    }

    /// Whether some project has more than one.
    pub fn are_several(&self) -> bool {
        self.all.len() > self.of_project.len()
    }

    /// Where some row may be funded in part: what its shares are multiples of.
    pub fn step(&self) -> Option<Share> {
        (self.all.len() > self.of_row.len()).then_some(self.step)
    }
}

impl std::ops::Deref for Ways {
    type Target = [Way];

    fn deref(&self) -> &[Way] {
        &self.all
    }
}

fn least_shares(table: &Projects, rules: &Rules) -> Result<Vec<Share>> {
    let rows = table.ids.len();
    match &rules.partial {
        None => Ok(vec![Share::WHOLE; rows]),
        Some(Partial::All(least)) => Ok(vec![*least; rows]),
        Some(Partial::Column(name)) => {
            let share = |(&fraction, id): (&Grey, &String)| Share::new(fraction).under(id);
            table
                .amount(name)?
                .iter()
                .zip(&table.ids)
                .map(share)
                .collect()
        }
    }
}

fn step(rules: &Rules) -> Result<Share> {
    match (rules.step, &rules.partial) {
        (Some(step), None) => {
            let message = format!("shares move in steps of {step}, but all projects are whole");
            Err(Error::input(message).help("give a least share too, or drop the step"))
        }
        (step, _) => Ok(step.unwrap_or(Share::DEFAULT_STEP)),
    }
}
