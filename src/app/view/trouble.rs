//! What stops the reading, with the choices that would let it go on.

use serde::Serialize;

use crate::error::{Error, Message, Pick, Question};
use crate::spec::{Terms, setting};

#[derive(Serialize)]
pub struct Trouble<'a> {
    message: String,
    place: Option<String>,
    remedy: Option<String>,
    question: Option<Asked<'a>>,
}

#[derive(Serialize)]
struct Asked<'a> {
    prompt: &'a str,
    takes_several: bool,
    choices: Vec<Choice<'a>>,
    /// What its button says, for a remedy that is only suggested. It is then the one choice.
    suggestion: Option<String>,
}

#[derive(Serialize)]
struct Choice<'a> {
    label: &'a str,
    is_guess: bool,
}

impl<'a> Trouble<'a> {
    pub fn new(error: &'a Error) -> Self {
        let worded = Terms::Controls.error(error.clone());
        Self {
            message: worded.message(),
            place: worded.place(),
            remedy: worded.remedy(),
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
        Self {
            prompt: question.prompt,
            takes_several: matches!(question.pick, Pick::Any | Pick::AtLeastOne),
            choices: choices.collect(),
            suggestion: (question.pick == Pick::Nothing).then(|| suggestion(question)),
        }
    }
}

fn suggestion(question: &Question) -> String {
    let edits = question.guess();
    match edits.first().map(|edit| edit.setting) {
        Some(setting::skip_incomplete | setting::exclude) => "Leave those rows out".to_owned(),
        Some(setting::transpose) => "Read each column as a project".to_owned(),
        _ => "Go on with ".to_owned() + &Terms::Controls.message(&Message::of_edits(&edits)),
    }
}
