//! From a table to a problem's projects and rules.
//!
//! What the user did not name is guessed. Where a guess could change the answer, reading stops
//! with a question, whose choices are the edits that settle it.

mod bounds;
mod budget_unit;
mod columns;
mod cost;
mod describe;
mod directory;
mod dropped;
mod extract;
mod filter;
mod formatting;
mod identity;
mod listed;
mod objective_question;
mod objectives;
mod option_labels;
mod rule_cells;
mod rule_columns;
mod survey;
mod suspected_labels;
mod suspected_rules;
mod unit_suffixes;
mod unlike_rows;
mod unreadable;
mod values;

use std::collections::HashMap;

use self::columns::Derived;
use self::extract::Selection;
pub use self::survey::{Purpose, Survey};
use super::draft::Draft;
use super::roles::{Kind, Role, judge};
use super::table::{Row, Table};
use crate::capacity;
use crate::error::{Error, Message, Question, Result, Under};
use crate::problem::Notes;
use crate::spec::Spec;

struct Reader<'a> {
    spec: &'a Spec,
    /// Whether a doubt stops the reading with a question.
    may_ask: bool,
    notes: &'a mut Notes,
    table: Table,
    /// The rows that are left out. Rules may still name them.
    dropped: Vec<Row>,
    derived: Vec<Derived>,
    /// What each of the header's fields seems to be.
    kinds: Vec<Kind>,
    /// What the file's columns are used for so far.
    uses: HashMap<usize, Role>,
    /// The columns that `ignore` names.
    ignored: Vec<usize>,
}

pub fn read(spec: &Spec, may_ask: bool, table: Table, notes: &mut Notes) -> Result<Draft> {
    let mut reader = Reader::new(spec, may_ask, table, notes)?;
    let mut selection = reader.select_cost()?;
    reader.read_rest(&mut selection)
}

impl<'a> Reader<'a> {
    fn new(spec: &'a Spec, may_ask: bool, table: Table, notes: &'a mut Notes) -> Result<Self> {
        capacity::PROJECTS.check(table.rows.len())?;
        Ok(Self {
            spec,
            may_ask,
            notes,
            table,
            dropped: Vec::new(),
            derived: Vec::new(),
            kinds: Vec::new(),
            uses: HashMap::new(),
            ignored: Vec::new(),
        })
    }

    /// Shapes the table, and finds its ids and its cost.
    fn select_cost(&mut self) -> Result<Selection> {
        let with_units = self.strip_unit_suffixes();
        self.define_columns().under("columns")?;
        self.ignore_columns().under("ignore")?;
        let compared = self.filter_rows().under("where")?;
        let fields = self.table.header.fields.iter();
        self.kinds = fields.map(|field| judge(&self.table, field)).collect();
        self.distrust_unknown(&with_units);

        self.choose_id();
        let cost = self.choose_cost()?;
        Ok(Selection::new(self.spec, cost, compared))
    }

    /// Selects the other columns, and reads the cells.
    fn read_rest(&mut self, selection: &mut Selection) -> Result<Draft> {
        self.select_rule_columns(selection)?;
        selection.name = self.choose_name(selection.options)?;
        self.look_for_bounds(&selection.cost)?;
        self.look_for_mixed_units(selection)?;
        self.look_for_rules(selection)?;
        self.look_for_repeated_projects(selection);
        self.select_objectives(selection)?;

        let mut draft = self.extract(selection)?;
        self.check_budget_unit(&selection.cost, &draft)?;
        self.warn_of_formatting(selection);
        draft.roles = self.describe(selection);
        Ok(draft)
    }

    /// Moves the rows that `keeps` refuses out of the table, and returns how many they are.
    fn keep_rows(&mut self, keeps: impl Fn(usize, &Row) -> bool) -> usize {
        let before = self.dropped.len();
        for (index, row) in std::mem::take(&mut self.table.rows).into_iter().enumerate() {
            if keeps(index, &row) {
                self.table.rows.push(row);
            } else {
                self.dropped.push(row);
            }
        }
        self.dropped.len() - before
    }

    /// Stops to ask. Each doubt is a line below the heading.
    fn ask(&self, heading: &str, doubts: &[Message], question: Question) -> Error {
        let message = Message::from(heading).above(doubts.to_vec());
        self.table.blame(Error::input(message).asking(question))
    }

    /// Says what the answer rests on although it is in doubt: at once, and again in the answer.
    fn caution(&mut self, sentence: impl Into<Message>) {
        let sentence = sentence.into();
        self.notes.warn(sentence.clone().without_full_stop());
        self.notes.assume(sentence);
    }
}
