//! Puts the reader's questions to the user: with a picker in a terminal, and otherwise as one
//! message that ends in the command for the best guess.

use std::io::{IsTerminal, stderr, stdin};

use dialoguer::console::Term;
use dialoguer::{MultiSelect, Select};

use super::command_line::typed_with;
use super::terminal::note;
use crate::error::{Edit, Pick, Question, Result};
use crate::request::Guess;

const MOST_CHOICES_SHOWN: usize = 14;

/// Calls `read` with ever more answers, until it asks no more.
pub fn settle<T>(read: impl Fn(&[Edit]) -> Result<T>) -> Result<T> {
    let mut answers = Vec::new();
    loop {
        let error = match read(&answers) {
            Ok(value) if answers.is_empty() => return Ok(value),
            Ok(value) => {
                note(format!("To repeat this:\n{}\n", typed_with(&answers)));
                return Ok(value);
            }
            Err(error) => error,
        };
        let Some(question) = error.question() else {
            return Err(error);
        };
        let picked = if question.pick != Pick::Nothing && has_terminal() {
            note(error.message());
            pick(question)
        } else {
            None
        };
        let Some(edits) = picked else {
            let Guess { doubts, answers } = Guess::follow(error, answers, read);
            return Err(match answers {
                Some(answers) => doubts.with_command(&typed_with(&answers)),
                None => doubts,
            });
        };
        answers.extend(edits);
    }
}

fn has_terminal() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    stdin().is_terminal() && stderr().is_terminal() && !is_dumb
}

/// `None` when the user leaves without an answer.
fn pick(question: &Question) -> Option<Vec<Edit>> {
    let taken = surviving_interrupts(|| match question.pick {
        Pick::One => pick_one(question).map(|index| vec![index]),
        _ => pick_many(question),
    });
    // An interrupted picker leaves the cursor hidden.
    let _ = Term::stderr().show_cursor();
    taken.map(|taken| question.answer(|index| taken.contains(&index)))
}

/// The picker raises SIGINT for Ctrl-C. Ignored, that ends only the picker, as Esc does.
#[cfg(unix)]
fn surviving_interrupts<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: ignoring a signal installs no code of ours.
    let before = unsafe { libc::signal(libc::SIGINT, libc::SIG_IGN) };
    let outcome = work();
    // SAFETY: this puts back what was there.
    unsafe { libc::signal(libc::SIGINT, before) };
    outcome
}

#[cfg(not(unix))]
fn surviving_interrupts<T>(work: impl FnOnce() -> T) -> T {
    work()
}

fn pick_one(question: &Question) -> Option<usize> {
    let guess = question.choices.iter().position(|choice| choice.is_guess);
    let picker = Select::new()
        .with_prompt(format!("{} (Enter accepts, Esc stops)", question.prompt))
        .items(question.choices.iter().map(|choice| &choice.label))
        .default(guess.unwrap_or(0))
        .max_length(MOST_CHOICES_SHOWN);
    picker.interact_opt().ok()?
}

fn pick_many(question: &Question) -> Option<Vec<usize>> {
    loop {
        let items = question
            .choices
            .iter()
            .map(|own| (&own.label, own.is_guess));
        let picker = MultiSelect::new()
            .with_prompt(format!("{} (Space marks, Enter accepts)", question.prompt))
            .items_checked(items)
            .report(false)
            .max_length(MOST_CHOICES_SHOWN);
        let taken = picker.interact_opt().ok()??;
        if question.pick == Pick::Any || !taken.is_empty() {
            return Some(taken);
        }
    }
}
