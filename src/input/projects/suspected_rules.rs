//! Columns that look like rules, although the user named none of them.

use std::collections::HashSet;

use super::Reader;
use super::columns::Candidate;
use super::directory::Directory;
use super::extract::Selection;
use crate::error::{Choice, Edit, Message, Pick, Question, Result, Setting, message};
use crate::input::roles::Kind;
use crate::input::roles::vocabulary::{
    EXCLUSIVE, ID, MAY, MUST, MUST_NOT, NAME, REQUIRED_BY, REQUIRES, VARIANT,
};
use crate::input::table::Cell;
use crate::input::table::title::{Vocabulary, Words};
use crate::problem::Label;
use crate::spec::setting;
use crate::words::quoted_if_needed;

/// A rule that a column seems to state.
pub struct Suspicion {
    /// What the column seems to do.
    pub meaning: &'static str,
    pub edits: Vec<Edit>,
    /// Whether the title and the values both say so. Less than that earns only a caution.
    pub is_clear: bool,
}

impl Suspicion {
    fn clear(meaning: &'static str, setting: Setting, value: &str) -> Option<Self> {
        Some(Self {
            meaning,
            edits: vec![setting.to(value)],
            is_clear: true,
        })
    }
}

impl Reader<'_> {
    /// Asks about the columns that look like rules, unless the user has named some.
    pub(super) fn look_for_rules(&mut self, selection: &Selection) -> Result<()> {
        let directory = Directory::new(self, selection);
        let may_ask = self.may_ask && !selection.has_rule_columns();
        let mut doubts = Vec::new();
        let mut choices = Vec::new();
        for candidate in self.candidates() {
            let Some(suspicion) = self.suspect(&candidate, &directory) else {
                continue;
            };
            let doubt = format!("`{}` seems to {}", candidate.title, suspicion.meaning);
            if may_ask && suspicion.is_clear {
                choices.push(Choice {
                    refusal: vec![setting::ignore.to(quoted_if_needed(&candidate.name))],
                    ..Choice::new(&doubt, suspicion.edits).guessed(true)
                });
                doubts.push(doubt.into());
            } else {
                let edits = Message::of_edits(&suspicion.edits);
                self.caution(message![
                    doubt,
                    ", but is not applied; ",
                    edits,
                    " applies it."
                ]);
                self.mark_as_rule(&candidate);
            }
        }
        if doubts.is_empty() {
            return Ok(());
        }
        doubts.push(message![setting::ignore, " leaves a column out"]);
        let question = Question {
            prompt: "Which rules apply?",
            pick: Pick::Any,
            choices,
        };
        Err(self.ask("the table seems to state rules", &doubts, question))
    }

    fn mark_as_rule(&mut self, candidate: &Candidate) {
        let mut fields = self.table.header.fields.iter();
        if let Some(index) = fields.position(|field| Some(field) == candidate.field()) {
            self.kinds[index] = Kind::RULE;
        }
    }

    fn suspect(&self, candidate: &Candidate, directory: &Directory) -> Option<Suspicion> {
        let column = candidate.field()?.lo;
        let is_amount = matches!(candidate.kind, Kind::Benefit | Kind::Cost);
        if is_amount || candidate.kind == Kind::EMPTY || self.is_named_objective(candidate) {
            return None;
        }
        let words = Words::of(&candidate.title);
        let name = &candidate.name;
        let is_marked = self.is_marked(name);
        let lists_ids = || self.lists_ids(column, directory);
        let is_exclusive = words.has(EXCLUSIVE);
        let names_groups = words.has(Vocabulary("group grp set gruppe groupe grupo"));
        // The 1 under `requires` is an id, and the 1 under `requires permit` a mark.
        let may_hold_ids = !is_marked || words.0.len() == 1;
        if words.has(REQUIRED_BY) && !is_marked && !self.holds_amounts(column) && lists_ids() {
            Suspicion::clear(
                "list the projects that need each",
                setting::required_by,
                name,
            )
        } else if words.has(REQUIRES) && may_hold_ids && lists_ids() {
            Some(Suspicion {
                meaning: "list what each project needs",
                edits: vec![setting::requires.to(name)],
                is_clear: !self.may_count_prerequisites(column, &words),
            })
        } else if self.holds_least_shares(column, &words) {
            Suspicion::clear("give the least share of each", setting::partial, name)
        } else if is_marked {
            self.suspect_marks(column, &words, &quoted_if_needed(name))
        } else if is_exclusive && !names_groups && lists_ids() {
            Suspicion::clear("list what each project rules out", setting::conflicts, name)
        } else if (is_exclusive || self.has_variants(&words) || self.precedes_variants(column))
            && self.repeats(column)
        {
            if is_exclusive || self.spec.options.is_some() || self.has_variants_before(column) {
                Suspicion::clear("group alternatives", setting::one_per, name)
            } else {
                Suspicion::clear("group the options of each project", setting::options, name)
            }
        } else if candidate.kind != Kind::Text {
            None
        } else if words.has(REQUIRES) || lists_ids() {
            Some(Suspicion {
                meaning: "name other projects",
                edits: vec![setting::requires.to(name)],
                is_clear: false,
            })
        } else {
            self.suspect_labels(column, name)
        }
    }

    fn suspect_marks(&self, column: usize, words: &Words, name: &str) -> Option<Suspicion> {
        // `mandatory` and `is required` are musts; `permit required` is not.
        const FILLERS: Vocabulary = Vocabulary("is flag project do have fund be include in y n");
        let telling = words.0.iter().filter(|word| !FILLERS.has(word));
        let phrase = String::from_iter(telling.cloned());
        let has_no = self
            .table
            .cells(column)
            .any(|cell| cell.mark() == Some(false));
        if MUST.has(&phrase) {
            Suspicion::clear("mark projects that must be funded", setting::include, name)
        } else if MUST_NOT.has(&phrase) {
            Suspicion::clear(
                "mark projects that may not be funded",
                setting::exclude,
                name,
            )
        } else if MAY.has(&phrase) && has_no {
            let condition = format!("{name}=yes");
            Suspicion::clear(
                "mark the projects that may be funded",
                setting::r#where,
                &condition,
            )
        } else {
            None
        }
    }

    /// Whether most of a column's first entries are ids of other rows.
    fn lists_ids(&self, column: usize, directory: &Directory) -> bool {
        const SAMPLE: usize = 200;
        let rows = self.table.rows.iter();
        let mut others = 0;
        let mut strangers = 0;
        for row in rows.filter(|row| !row.cell(column).is_gap()).take(SAMPLE) {
            match directory.find_listed(&row.cell(column).text()) {
                Ok(ids) if ids.is_empty() => {}
                Ok(ids) if ids != [[Label(self.table.id_of(row))]] => others += 1,
                _ => strangers += 1,
            }
        }
        others > 0 && others >= strangers
    }

    /// Such as `min share`, with fractions of which some are below 1.
    fn holds_least_shares(&self, column: usize, words: &Words) -> bool {
        let mut figures = self.table.figures(column);
        words.has(Vocabulary("least min minimum lowest"))
            && words.has(Vocabulary("share fraction funding"))
            && self.spec.partial.is_none()
            && figures.clone().all(|figure| figure > 0.0 && figure <= 1.0)
            && figures.any(|figure| figure < 1.0)
    }

    /// A column of numbers without a gap holds amounts: `blocks` may count city blocks.
    fn holds_amounts(&self, column: usize) -> bool {
        self.table.is_numeric(column) && !self.table.cells(column).any(Cell::is_gap)
    }

    /// With no ids in the table, a number in every row may say how many there are.
    fn may_count_prerequisites(&self, column: usize, words: &Words) -> bool {
        words.ends_in(Vocabulary("dependencies deps"))
            && self.table.id_column.is_none()
            && self.table.cells(column).all(Cell::is_numeric)
    }

    /// Only one column can group options.
    fn has_variants_before(&self, column: usize) -> bool {
        let titles = self.table.header.titles[..column].iter().enumerate();
        let mut earlier = titles.filter(|&(earlier, _)| self.repeats(earlier));
        earlier
            .any(|(at, title)| self.has_variants(&Words::of(title)) || self.precedes_variants(at))
    }

    /// As `Site` does before `Option`, where each site has its "refurbish" and its "rebuild".
    fn precedes_variants(&self, column: usize) -> bool {
        let next = column + 1;
        let title = self.table.header.titles.get(next);
        let mut pairs = HashSet::new();
        let mut rows = self.table.rows.iter();
        title.is_some_and(|title| Words::of(title).ends_in(VARIANT))
            && !self.table.is_numeric(column)
            && self.repeats(next)
            && rows.all(|row| pairs.insert((row.cell(column).text(), row.cell(next).text())))
    }

    /// Whether a column with these words names the project, and another names its variant.
    pub(super) fn has_variants(&self, words: &Words) -> bool {
        let names_project =
            words.has(NAME) && words.0.iter().all(|own| NAME.has(own) || ID.has(own));
        let mut titles = self.table.header.titles.iter();
        names_project && titles.any(|title| Words::of(title).has(VARIANT))
    }
}
