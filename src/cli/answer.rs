//! Prints a decision, and turns the lack of a recommendation into an exit status.

use std::path::Path;

use dialoguer::console::{measure_text_width, truncate_str};
use indexmap::IndexMap;

use super::terminal::{aligned, note, say, width, wrapped};
use crate::decision::{Decision, Status};
use crate::error::{Error, ErrorKind, Result};
use crate::report::{self, Block, Item, Renderer, Table};
use crate::spec::Terms;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Text,
    Json,
}

/// `templates` are the user's own, and `root` is the folder that holds the report.
pub fn give(
    decision: &Decision,
    templates: &IndexMap<String, String>,
    root: &Path,
    form: Form,
) -> Result<()> {
    // The input's own warnings were told when it was read.
    let told = Terms::Flags.messages(&decision.basis.problem.notes.warnings);
    for warning in decision
        .warnings
        .iter()
        .filter(|warning| !told.contains(warning))
    {
        note(format!("warning: {warning}"));
    }
    let width = match decision.status {
        Status::Recommended => width(),
        _ => width() - "error: ".len(),
    };
    let text = text_of(decision, templates, width, Terms::Flags)?;
    let report = format!("report: {}", root.join(report::HTML).display());

    let fault = match decision.status {
        Status::Recommended => None,
        Status::Infeasible => Some(ErrorKind::Infeasible),
        Status::NotFound => Some(ErrorKind::Failure),
    };
    if form == Form::Text && fault.is_none() {
        return say(format!("{text}\n\n{report}"));
    }
    if form == Form::Json {
        say(decision.to_json())?;
    }
    note(report);
    fault.map_or(Ok(()), |kind| Err(Error::new(kind, text)))
}

/// What the command prints into a pipe.
#[cfg(feature = "python")]
pub fn decision_text(decision: &Decision, terms: Terms) -> Result<String> {
    text_of(decision, &IndexMap::new(), super::terminal::WIDEST, terms)
}

fn text_of(
    decision: &Decision,
    templates: &IndexMap<String, String>,
    width: usize,
    terms: Terms,
) -> Result<String> {
    let blocks = report::for_terminal(decision, terms, &Renderer::new(templates)?)?;
    let parts: Vec<String> = blocks
        .iter()
        .filter_map(|block| as_text(block, width))
        .collect();
    Ok(parts.join("\n"))
}

/// A terminal shows sentences and tables, without captions.
fn as_text(block: &Block, width: usize) -> Option<String> {
    match block {
        Block::Paragraph { text, .. } => Some(wrapped(&printable(text), width)),
        Block::List { items, .. } => {
            let lines = items.iter().map(|item| wrapped(&sentence(item), width));
            Some(lines.collect::<Vec<_>>().join("\n"))
        }
        Block::Table(table) => Some(table_text(table, width)),
        _ => None,
    }
}

/// An item without a lead belongs to the one above it.
fn sentence(item: &Item) -> String {
    let lead = if item.lead.is_empty() {
        " "
    } else {
        &item.lead
    };
    printable(&format!("{lead} {}", item.text))
}

/// The last column of text is shortened until the table fits.
fn table_text(table: &Table, width: usize) -> String {
    /// In columns. Less than this would say nothing.
    const LEAST_KEPT: usize = 12;
    let titles = table.columns.iter().map(|column| printable(&column.title));
    let mut rows = vec![titles.collect::<Vec<_>>()];
    rows.retain(|titles| titles.iter().any(|title| !title.is_empty()));
    for row in &table.rows {
        rows.push(row.iter().map(|cell| printable(cell)).collect());
    }
    let text_columns = table
        .columns
        .iter()
        .filter(|column| !column.is_number)
        .count();

    let whole = aligned(&rows, text_columns);
    let needed = whole.lines().map(measure_text_width).max().unwrap_or(0);
    if needed <= width || text_columns == 0 {
        return whole;
    }
    let last = text_columns - 1;
    let widest = rows.iter().map(|row| measure_text_width(&row[last])).max();
    let kept = widest
        .unwrap_or(0)
        .saturating_sub(needed - width)
        .max(LEAST_KEPT);
    for row in &mut rows {
        row[last] = truncate_str(&row[last], kept, "…").into_owned();
    }
    aligned(&rows, text_columns)
}

/// A name must not move the cursor, or change the colours.
fn printable(text: &str) -> String {
    report::with_marks(text).replace(char::is_control, " ")
}
