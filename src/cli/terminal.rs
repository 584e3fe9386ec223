//! Results go to standard output; progress and warnings to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use dialoguer::console::{Alignment, Term, measure_text_width, pad_str};

use crate::error::{Error, Result};
use crate::input::Notes;
use crate::spec::Terms;

/// In columns. Longer lines are hard to read, and a pipe gets lines of this length.
pub const WIDEST: usize = 100;
const NARROWEST: usize = 40;
const INDENT: &str = "  ";

/// A reader that has seen enough, such as `head`, is no failure.
pub fn say(text: impl Display) -> Result<()> {
    match writeln!(std::io::stdout().lock(), "{text}") {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::failure(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr().lock(), "{text}");
}

pub fn tell(notes: &Notes) {
    for line in &notes.reading {
        note(format!("read: {line}"));
    }
    warn(None, notes);
}

/// An instance of a scenario takes no flags.
pub fn warn(instance: Option<&str>, notes: &Notes) {
    let prefix = instance.map_or(String::new(), |name| format!("{name}: "));
    let terms = instance.map_or(Terms::Flags, |_| Terms::Keys);
    for warning in terms.messages(&notes.warnings) {
        note(format!("warning: {prefix}{warning}"));
    }
}

/// Rows in columns, the first `text_columns` to the left and the rest to the right.
pub fn aligned(rows: &[Vec<String>], text_columns: usize) -> String {
    let mut widths = vec![0; rows[0].len()];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = measure_text_width(cell).max(*width);
        }
    }
    let mut lines = Vec::new();
    for row in rows {
        let mut line = String::new();
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            let side = if column < text_columns {
                Alignment::Left
            } else {
                Alignment::Right
            };
            line += INDENT;
            line += &pad_str(cell, width, side, None);
        }
        lines.push(line.trim_end().to_owned());
    }
    lines.join("\n")
}

/// How many columns a line of the answer may fill.
pub fn width() -> usize {
    let columns = Term::stdout().size_checked().map(|(_, columns)| columns);
    columns.map_or(WIDEST, |columns| {
        usize::from(columns).clamp(NARROWEST, WIDEST)
    })
}

/// Breaks at spaces, and indents the lines after the first. A longer word stays whole.
pub fn wrapped(text: &str, width: usize) -> String {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split_inclusive(' ') {
        let needed = measure_text_width(&line) + measure_text_width(word.trim_end());
        if needed > width && !line.trim().is_empty() {
            lines.push(line.trim_end().to_owned());
            line = INDENT.to_owned();
        }
        line += word;
    }
    lines.push(line);
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_filled_by_the_columns_that_their_characters_take() {
        assert_eq!(wrapped("one two three four", 7), "one two\n  three\n  four");
        assert_eq!(wrapped("表表 表表 a", 8), "表表\n  表表 a");
        assert_eq!(wrapped("unbreakable", 4), "unbreakable");
    }
}
