//! What stops the reading, with the choices that would let it go on.

use serde::Serialize;

use crate::error::{Edit, Error, Pick, Question, shell_line};

#[derive(Serialize)]
pub struct Trouble<'a> {
    message: &'a str,
    place: Option<&'a str>,
    remedy: Option<&'a str>,
    question: Option<Asked<'a>>,
}

#[derive(Serialize)]
struct Asked<'a> {
    prompt: &'a str,
    takes_several: bool,
    choices: Vec<Choice<'a>>,
    /// The flags of a remedy that is only suggested. It is then the one choice.
    suggestion: Option<String>,
}

#[derive(Serialize)]
struct Choice<'a> {
    label: &'a str,
    is_guess: bool,
}

impl<'a> Trouble<'a> {
    pub fn new(error: &'a Error) -> Self {
        Self {
            message: error.message(),
            place: error.place(),
            remedy: error.remedy(),
            question: error.question().map(Asked::new),
        }
    }
}

impl<'a> Asked<'a> {
    fn new(question: &'a Question) -> Self {
        let choices = question.choices.iter().map(|choice| Choice {
            label: &choice.label,
            is_guess: choice.is_guess,
        });
        let guess = shell_line(question.guess().iter().flat_map(Edit::arguments));
        Self {
            prompt: question.prompt,
            takes_several: matches!(question.pick, Pick::Any | Pick::AtLeastOne),
            choices: choices.collect(),
            suggestion: (question.pick == Pick::Nothing).then_some(guess),
        }
    }
}
