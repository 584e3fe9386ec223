//! Cells that list projects: `A, B`, `A B`, `['A', 'B']`, and with alternatives `A or B; C`.

use super::directory::Directory;
use crate::input::table::title::Vocabulary;
use crate::problem::{Label, split_either};

const DRESSING: [char; 7] = [' ', '[', ']', '{', '}', '\'', '"'];
/// Words that stand in a list, and name no project.
const FILLERS: Vocabulary = Vocabulary("and 0 0.0 no");

/// The entries of a list. Each is one project, or several of which any one will do.
pub type Listed = Vec<Vec<Label>>;

impl Directory {
    /// The error is the part of the cell that names no project.
    pub fn find_listed(&self, cell: &str) -> Result<Listed, String> {
        if let Some(only) = self.find_filled(cell) {
            return Ok(vec![vec![only]]);
        }
        if let Some(entries) = self.find_in_json(cell) {
            return Ok(entries);
        }
        // An id or a name may hold an unusual space itself.
        let of_part = |part: &str| Some(vec![self.find_filled(part)?]);
        if let Some(entries) = cell.split([',', ';']).map(of_part).collect() {
            return Ok(entries);
        }
        let mut entries = Vec::new();
        // Such as the no-break space of a pasted text.
        let cell = cell.replace(char::is_whitespace, " ");
        for part in cell.split([',', ';']) {
            // Quotes may guard an alternative, as in `"Rail or road" or Bus`.
            let bare = if has_alternatives(part) {
                part
            } else {
                part.trim_matches(DRESSING)
            };
            entries.extend(self.find_in_part(bare.trim())?);
        }
        Ok(entries)
    }

    fn find_filled(&self, text: &str) -> Option<Label> {
        self.find(text).filter(|_| !text.trim().is_empty())
    }

    /// In `["A, north", "B"]`, an id may hold any sign.
    fn find_in_json(&self, cell: &str) -> Option<Listed> {
        let texts: Vec<String> = serde_json::from_str(cell).ok()?;
        let entry = |text: String| {
            let alternatives = self.alternatives(&Label(text));
            let found = alternatives.iter().map(|label| self.find(&label.0));
            found
                .collect::<Option<Vec<Label>>>()
                .filter(|found| !found.is_empty())
        };
        texts.into_iter().map(entry).collect()
    }

    fn find_in_part(&self, part: &str) -> Result<Listed, String> {
        if let Some(only) = self.find_filled(part) {
            return Ok(vec![vec![only]]);
        }
        if let Some(parts) = around_brackets(part) {
            let parts = parts.map(|own| self.find_in_part(own.trim()));
            return Ok(parts.into_iter().collect::<Result<Vec<_>, _>>()?.concat());
        }
        if has_alternatives(part) {
            return Ok(vec![self.find_alternatives(part)?]);
        }
        let mut entries = Vec::new();
        for word in part
            .split([' ', '+', '&', '|'])
            .filter(|word| !word.is_empty())
        {
            match self.find(word) {
                Some(label) => entries.push(vec![label]),
                None if FILLERS.has(&word.to_lowercase()) => {}
                None => return Err(part.to_owned()),
            }
        }
        Ok(entries)
    }

    fn find_alternatives(&self, part: &str) -> Result<Vec<Label>, String> {
        let mut labels = Vec::new();
        for Label(text) in split_either(part) {
            let bare = text.trim_matches(DRESSING);
            let without_either = || {
                let (first, rest) = bare.split_once(' ')?;
                self.find(rest)
                    .filter(|_| first.eq_ignore_ascii_case("either"))
            };
            let label = self
                .find(&text)
                .or_else(|| self.find(bare))
                .or_else(without_either);
            let label = label.ok_or_else(|| bare.to_owned())?;
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        Ok(labels)
    }
}

/// What stands before, within and after the brackets of `A and (B or C) and D`. Not so for
/// `A or (B or C)`, whose brackets are no entry of their own.
fn around_brackets(part: &str) -> Option<[&str; 3]> {
    let (before, rest) = part.split_once('(')?;
    let (inside, after) = rest.split_once(')')?;
    let up_to_the_next = after.split('(').next().unwrap_or(after);
    let outside = format!("{before}(){up_to_the_next}()");
    (has_alternatives(inside) && !has_alternatives(&outside)).then_some([before, inside, after])
}

fn has_alternatives(text: &str) -> bool {
    split_either(text).len() > 1
}

/// Whether a cell goes like `A, B or C`, by which people often mean any one of the three.
pub fn may_all_be_alternatives(cell: &str) -> bool {
    let Some((first, last)) = cell.rsplit_once(',') else {
        return false;
    };
    has_alternatives(last) && !last.contains(['|', '(']) && !has_alternatives(first)
}
