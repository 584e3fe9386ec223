//! Participatory budgets in Pabulib's format: the sections `META`, `PROJECTS` and `VOTES`, each a
//! table parted by semicolons.

use std::collections::HashMap;

use super::delimited;
use super::sheet::{Cell, Row, Sheet};
use crate::error::{Error, Result, message};
use crate::grey::Grey;
use crate::grey::notation::{self, Decimal};
use crate::problem::Notes;
use crate::spec::setting;

/// What a Pabulib file says beside its projects.
#[derive(Clone, Copy, Debug)]
pub struct Election {
    pub budget: Option<Grey>,
    /// The column that the voters' support is counted in.
    pub support: &'static str,
}

pub fn is_pabulib(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty());
    first.is_some_and(|line| is_heading(line, "META"))
}

fn is_heading(line: &str, name: &str) -> bool {
    line.trim_matches([' ', '\t', '\n', ';', '"'])
        .eq_ignore_ascii_case(name)
}

/// The text before the heading `name`, and the text after it.
fn split_at_heading<'a>(text: &'a str, name: &str) -> Option<(&'a str, &'a str)> {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if is_heading(line, name) {
            return Some((&text[..start], &text[start + line.len()..]));
        }
        start += line.len();
    }
    None
}

pub fn read(text: &str, notes: &mut Notes) -> Result<(Sheet, Election)> {
    let (meta, rest) = split_at_heading(text, "PROJECTS").ok_or_else(|| {
        Error::input("this Pabulib file has no section PROJECTS").help("check that it is whole")
    })?;
    let (projects, ballots) = split_at_heading(rest, "VOTES").unwrap_or((rest, ""));
    let mut rows = delimited::rows(projects, b';', meta.lines().count() + 2)?;

    let has_column = |title: &str| column_of(&rows, title).is_some();
    // Ballots that rank the projects or give them points have a score beside the count of voters.
    let is_scored = has_column("score") && setting(meta, "vote_type") != Some("approval");
    let support = if is_scored { "score" } else { "votes" };
    if !has_column(support) {
        add_tally(&mut rows, ballots)?;
        let note = "`votes` is counted from the ballots";
        notes.reading.push(note.to_owned());
    }
    let stated = setting(meta, "num_projects").and_then(|count| count.parse::<usize>().ok());
    let found = rows.len().saturating_sub(1);
    if let Some(stated) = stated.filter(|&stated| stated != found) {
        let warning = format!("the file announces {stated} projects, but lists {found}");
        notes.warn(warning);
    }
    for key in ["budget_per_category", "budget_per_neighborhood"] {
        if setting(meta, key).is_some() {
            let sentence = format!("The file's `{key}` is not applied; ");
            notes.assume(message![sentence, setting::limits, " can state it."]);
        }
    }
    let sheet = Sheet {
        rows,
        description: "a Pabulib file".to_owned(),
        delimiter: Some(b';'),
        ..Sheet::default()
    };
    let budget = setting(meta, "budget").map(read_budget).transpose()?;
    Ok((sheet, Election { budget, support }))
}

fn setting<'a>(meta: &'a str, key: &str) -> Option<&'a str> {
    let bare = |text: &'a str| text.trim_matches([' ', '"', ';']);
    let mut entries = meta.lines().filter_map(|line| line.split_once(';'));
    let (_, value) = entries.find(|&(own, _)| bare(own).eq_ignore_ascii_case(key))?;
    Some(bare(value))
}

/// Some files have a decimal comma here.
fn read_budget(text: &str) -> Result<Grey> {
    let reading = notation::read(text, Decimal::Point);
    let reading = reading.or_else(|_| notation::read(text, Decimal::Comma));
    Ok(reading.map_err(|error| error.under("budget"))?.value)
}

fn column_of(rows: &[Row], title: &str) -> Option<usize> {
    let mut titles = rows.first()?.cells.iter();
    titles.position(|cell| cell.text().eq_ignore_ascii_case(title))
}

/// Adds the column `votes`: how many ballots name each project.
fn add_tally(rows: &mut [Row], ballots: &str) -> Result<()> {
    let mut records = delimited::reader(ballots, b';').into_records();
    let titles = records.next().and_then(Result::ok).unwrap_or_default();
    let vote_column = titles.iter().position(|title| title.trim() == "vote");
    let (Some(id_column), Some(vote_column)) = (column_of(rows, "project_id"), vote_column) else {
        return Err(Error::input("this Pabulib file has no votes to count")
            .help("PROJECTS needs `project_id` and `votes`, or VOTES needs `vote`"));
    };
    let mut tally: HashMap<String, f64> = HashMap::new();
    for record in records {
        let record = record.map_err(Error::input)?;
        for id in record.get(vote_column).unwrap_or_default().split(',') {
            *tally.entry(id.trim().to_owned()).or_default() += 1.0;
        }
    }
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    rows[0].set(width, Cell::from_text("votes"));
    for row in &mut rows[1..] {
        let votes = tally.get(&*row.cell(id_column).text()).copied();
        row.set(width, Cell::Number(votes.unwrap_or(0.0)));
    }
    Ok(())
}
