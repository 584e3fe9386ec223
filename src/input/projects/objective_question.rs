//! The question of what to maximise, and its best guess.

use super::Reader;
use super::columns::{Candidate, Column, having};
use super::extract::Selection;
use crate::capacity;
use crate::error::{Choice, Error, Message, Pick, Question, message};
use crate::input::roles::vocabulary::CASH_FLOW;
use crate::input::roles::{Kind, Role, Series};
use crate::problem::Limit;
use crate::spec::quoted_name;
use crate::spec::setting;
use crate::words::{quoted_if_needed, shorten, some_of};

/// How many columns of unknown meaning a guess takes.
const MOST_GUESSED: usize = 3;

impl Reader<'_> {
    /// The guess is what has a weight; else the benefits; else a series; else the unknown.
    pub(super) fn which_objectives(&self, amounts: &[Candidate], selection: &Selection) -> Error {
        let mut doubts = doubts_about(amounts);
        let mut choices = Vec::new();
        let of_kinds = |kinds: &[Kind]| having(amounts, |own| kinds.contains(&own.kind));
        let mut guess = having(amounts, |own| self.is_among(own, self.spec.weighted()));
        if guess.is_empty() {
            guess = of_kinds(&[Kind::Benefit]);
        }
        let flows = of_kinds(&[Kind::Flow]);
        for series in Series::among(flows.iter().filter_map(Candidate::field)) {
            let is_guess = guess.is_empty() && choices.is_empty();
            let (choice, doubt) = self.total_of(&series, &selection.cost, choices.len());
            choices.push(choice.guessed(is_guess));
            doubts.push(doubt.into());
        }
        for kinds in [&[Kind::Unknown][..], &[Kind::Measure, Kind::Ratio]] {
            if guess.is_empty() && choices.is_empty() {
                guess = of_kinds(kinds);
                if guess.len() > MOST_GUESSED {
                    guess.truncate(MOST_GUESSED);
                    doubts.push("no title names a benefit; the guess takes the first".into());
                }
            }
        }
        guess.truncate(capacity::OBJECTIVES.most);
        for own in amounts.iter().filter(|own| own.kind != Kind::Flow) {
            let is_guess = guess.iter().any(|other| other.column == own.column);
            choices.push(objective_choice(own).guessed(is_guess));
        }
        let count = setting::objectives.to(Limit::COUNT);
        let has_guess = choices.iter().any(|choice| choice.is_guess);
        choices.push(Choice::new("count: as many projects as fit", [count]).guessed(!has_guess));
        if !has_guess {
            doubts.push("no column is clearly a benefit; `count` funds as many as fit".into());
        }
        let question = Question {
            prompt: "What should the portfolio achieve?",
            pick: Pick::AtLeastOne,
            choices,
        };
        self.ask("it is not clear what to maximise", &doubts, question)
    }

    /// The choice that makes one objective of a series, and the line that explains it.
    fn total_of(&self, series: &Series, cost: &Column, earlier: usize) -> (Choice, String) {
        let name_of = |field| quoted_name(&self.table.header.plain_name(field));
        let mut flows: Vec<String> = series.fields.iter().map(name_of).collect();
        let span = format!("`{}` to `{}`", flows[0], flows[flows.len() - 1]);
        let mut name = "total".to_owned();
        let mut formula = flows.join("+");
        let mut doubt = format!("{span} are one series: add them up, or discount them with npv");
        if series.words.has(CASH_FLOW) && !series.has_gaps() {
            let outlay = format!("-{}", quoted_name(&self.name_of(cost)));
            if series.periods[0] > 0 {
                flows.insert(0, outlay);
            } else if !self.is_negative(series.fields[0].lo) {
                flows[0] += &outlay;
            }
            name = "npv".to_owned();
            formula = format!("npv(8%, {})", flows.join(", "));
            doubt = format!("{span} are cash flows; put your discount rate in place of 8%");
        }
        if earlier > 0 || self.has(&name) {
            name += &format!("_{}", earlier + 1);
        }
        let definition = format!("{name}={formula}");
        let edits = [
            setting::columns.to(&definition),
            setting::objectives.to(name),
        ];
        (Choice::new(shorten(&definition, 70), edits), doubt)
    }
}

fn objective_choice(candidate: &Candidate) -> Choice {
    let name = quoted_if_needed(&candidate.name);
    let title = shorten(&candidate.title, 44);
    let reason = candidate.kind.reason();
    let (label, value) = match candidate.kind.role() {
        Role::Benefit => (format!("maximise {title}"), name),
        Role::Burden => (format!("minimise {title} ({reason})"), name + ":min"),
        _ => (format!("maximise {title} ({reason})"), name),
    };
    Choice::new(label, [setting::objectives.to(value)])
}

/// A line for each kind of doubt.
fn doubts_about(amounts: &[Candidate]) -> Vec<Message> {
    let kinds: [(&[Kind], Message); 6] = [
        (
            &[Kind::Cost, Kind::Burden],
            message![
                "perhaps a burden, to cap (",
                setting::limits,
                ") or minimise (:min)"
            ],
        ),
        (&[Kind::Rank], "perhaps a rank, where less is better".into()),
        (&[Kind::Money], Kind::Money.reason().into()),
        (&[Kind::Condition], Kind::Condition.reason().into()),
        (
            &[Kind::Ratio],
            "a ratio or a chance, which does not add up".into(),
        ),
        (
            &[Kind::Unknown, Kind::Measure, Kind::Untitled],
            "not clearly a benefit".into(),
        ),
    ];
    let mut doubts = Vec::new();
    for (kinds, doubt) in kinds {
        let alike = having(amounts, |own| kinds.contains(&own.kind));
        if !alike.is_empty() {
            let titles = alike
                .iter()
                .map(|own| format!("`{}`", shorten(&own.title, 30)));
            doubts.push(message![doubt, ": ", some_of(titles, 5)]);
        }
    }
    doubts
}
