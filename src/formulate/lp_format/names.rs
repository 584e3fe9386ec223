//! The names of an LP file's variables.

use std::collections::HashSet;

use crate::problem::Problem;

const LONGEST_NAME: usize = 90;
/// Beside letters and digits. The format allows a few more, which not every reader takes.
const SIGNS: &str = "_.!#$%&(),?@{}~";
/// A reader may take one of these for the start of a section, or for a bound.
const KEYWORDS: &str = "max maximize maximise maximum min minimize minimise minimum st st. s.t. \
    subject such to that bound bounds free bin binary binaries gen general generals int integer \
    integers semi semis sos end";
/// A reader may take a name that starts so for a number.
const NUMBERS: [&str; 2] = ["inf", "nan"];

pub struct Names {
    of_terms: Vec<String>,
    taken: HashSet<String>,
}

impl Names {
    /// A way is named by its tag where the format allows that.
    pub fn new(problem: &Problem) -> Self {
        let tags = Vec::from_iter((0..problem.size()).map(|way| problem.tag(way)));
        let mut names = Self {
            of_terms: Vec::new(),
            taken: tags.iter().filter(|tag| is_allowed(tag)).cloned().collect(),
        };
        for tag in tags {
            let name = if is_allowed(&tag) {
                tag
            } else {
                names.claim(mended(&tag))
            };
            names.of_terms.push(name);
        }
        for interaction in 0..problem.combinations.len() {
            let name = names.claim(format!("applies_{interaction}"));
            names.of_terms.push(name);
        }
        names
    }

    pub fn of(&self, term: usize) -> &str {
        &self.of_terms[term]
    }

    /// `wanted`, with a number after it if another variable has that name.
    pub fn claim(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        // Counting from here keeps many ids that mend to one name from trying the same numbers.
        let mut number = self.taken.len();
        while self.taken.contains(&name) {
            name = format!("{wanted}_{number}");
            number += 1;
        }
        self.taken.insert(name.clone());
        name
    }

    /// What each variable stands for that could not be named by its tag.
    pub fn explanations(&self, problem: &Problem) -> Vec<String> {
        let pairs = (0..problem.size()).map(|way| (self.of(way), problem.tag(way)));
        let renamed = pairs.filter(|(name, tag)| name != tag);
        Vec::from_iter(renamed.map(|(name, tag)| format!("{name} is {tag}")))
    }
}

fn may_stand_in_a_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || SIGNS.contains(c)
}

fn is_allowed(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    // `e9` reads as an exponent.
    let start = lower
        .strip_prefix('e')
        .filter(|rest| !rest.starts_with('.'));
    let is_like_a_number = start
        .unwrap_or(&lower)
        .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        || NUMBERS.iter().any(|word| lower.starts_with(word));
    (1..=LONGEST_NAME).contains(&name.len())
        && name.chars().all(may_stand_in_a_name)
        && !is_like_a_number
        && !KEYWORDS.split_whitespace().any(|word| word == lower)
}

fn mended(tag: &str) -> String {
    const KEPT_CHARACTERS: usize = 40;
    let mend = |c: char| if may_stand_in_a_name(c) { c } else { '_' };
    let kept: String = tag.chars().take(KEPT_CHARACTERS).map(mend).collect();
    format!("x_{kept}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_a_name_unless_a_reader_could_take_it_for_something_else() {
        for id in ["A", "E", "east", "P1.2", "P7@60%", "end_1", "budget"] {
            assert!(is_allowed(id), "{id}");
        }
        for id in [
            "7", ".5", "E9", "a b", "P-1", "Infra", "End", "s.t.", "é", "a\\b", "a:b",
        ] {
            assert!(!is_allowed(id) && is_allowed(&mended(id)), "{id}");
        }
    }
}
