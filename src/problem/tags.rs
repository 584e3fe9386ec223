//! Ways as text: a row's id, with `@` and the share where that is not the whole, as in `P7@60%`.

use super::labels::listed_twice;
use super::{Labels, Portfolio, Problem, Share};
use crate::error::{Error, Result};
use crate::words::some_of;

/// How many of a project's options or shares an error lists.
const MOST_LISTED: usize = 12;

pub struct Tags<'a> {
    problem: &'a Problem,
    labels: Labels<'a>,
}

pub fn tag(id: &str, share: Share) -> String {
    if share.is_whole() {
        id.to_owned()
    } else {
        format!("{id}@{share}")
    }
}

impl Problem {
    pub(crate) fn tag(&self, way: usize) -> String {
        let way = self.ways[way];
        tag(&self.projects.ids[way.row], way.share)
    }

    /// In the order of the table.
    pub(crate) fn tags_of(&self, ways: impl IntoIterator<Item = usize>) -> Vec<String> {
        let mut ways = Vec::from_iter(ways);
        ways.sort_by_key(|&way| self.ways[way].row);
        ways.into_iter().map(|way| self.tag(way)).collect()
    }

    pub(crate) fn tags(&self) -> Tags<'_> {
        Tags {
            problem: self,
            labels: self.labels(),
        }
    }
}

impl Tags<'_> {
    pub fn portfolio(&self, tags: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Portfolio> {
        let ways = tags.into_iter().map(|tag| self.find(tag.as_ref()));
        let ways: Vec<usize> = ways.collect::<Result<_>>()?;
        Ok(Portfolio::of(self.problem.size(), ways))
    }

    /// One tag, or several parted by commas, or by semicolons as the results part them.
    pub fn listed(&self, text: &str) -> Result<Portfolio> {
        match self.portfolio([text]).or_else(|_| self.joined(text, b',')) {
            Err(_) if text.contains(';') => self.joined(text, b';'),
            outcome => outcome,
        }
    }

    /// Reads back what [`join_ids`](super::join_ids) writes, with any separator.
    pub fn joined(&self, joined: &str, separator: u8) -> Result<Portfolio> {
        let mut portfolio = Portfolio::empty(self.problem.size());
        for tag in super::ids::split_ids(joined, separator)? {
            let way = self.find(&tag)?;
            if portfolio.has(way) {
                return Err(listed_twice(&self.problem.tag(way)));
            }
            portfolio.flip(way);
        }
        Ok(portfolio)
    }

    pub fn find(&self, tag: &str) -> Result<usize> {
        let in_part = tag.rsplit_once('@');
        match in_part.filter(|(_, share)| share.trim_end().ends_with('%')) {
            Some((id, share)) if self.labels.position(tag).is_none() => {
                self.at_share(self.row(id)?, share.parse()?)
            }
            _ => Ok(self.problem.ways.whole(self.row(tag)?)),
        }
    }

    /// A project with one row may go by its own id too.
    fn row(&self, id: &str) -> Result<usize> {
        if let Some(row) = self.labels.position(id) {
            return Ok(row);
        }
        let choice = self.labels.find(id)?;
        match &self.problem.roster.rows_of(choice)[..] {
            &[row] => Ok(row),
            rows => {
                let options = rows.iter().map(|&row| &self.problem.projects.ids[row]);
                Err(Error::input(format!("`{}` has several options", id.trim()))
                    .help(format!("name one of {}", some_of(options, MOST_LISTED))))
            }
        }
    }

    fn at_share(&self, row: usize, share: Share) -> Result<usize> {
        let ways = &self.problem.ways;
        let found = ways.of_row(row).find(|&way| ways[way].share == share);
        found.ok_or_else(|| {
            let id = &self.problem.projects.ids[row];
            let shares = some_of(ways.of_row(row).map(|way| ways[way].share), MOST_LISTED);
            Error::input(format!("{id} cannot be funded at {share}"))
                .help(format!("its shares are {shares}"))
        })
    }
}
