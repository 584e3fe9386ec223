//! What an error asks its user. Each answer is some edits.

use super::edit::Edit;

#[derive(Clone, Debug)]
pub struct Question {
    pub prompt: &'static str,
    pub pick: Pick,
    pub choices: Vec<Choice>,
}

/// How many of a question's choices a user takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    One,
    AtLeastOne,
    Any,
    /// The guess is one remedy among others, such as mending the file, so it is only shown.
    Nothing,
}

#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub label: String,
    pub edits: Vec<Edit>,
    /// What says no to this choice, so that the question does not return.
    pub refusal: Vec<Edit>,
    pub is_guess: bool,
}

impl Choice {
    pub fn new(label: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self {
            label: label.into(),
            edits: edits.into(),
            ..Self::default()
        }
    }

    pub fn guessed(self, is_guess: bool) -> Self {
        Self { is_guess, ..self }
    }
}

impl Question {
    /// A guess with nothing to pick.
    pub fn suggestion(edits: impl Into<Vec<Edit>>) -> Self {
        Self {
            prompt: "",
            pick: Pick::Nothing,
            choices: vec![Choice::new("", edits).guessed(true)],
        }
    }

    pub fn guess(&self) -> Vec<Edit> {
        self.answer(|index| self.choices[index].is_guess)
    }

    /// The edits that take some choices and refuse the rest. All objectives go into one edit, since
    /// a second would replace the first.
    pub fn answer(&self, is_taken: impl Fn(usize) -> bool) -> Vec<Edit> {
        let mut edits = Vec::new();
        for (index, choice) in self.choices.iter().enumerate() {
            edits.extend_from_slice(if is_taken(index) {
                &choice.edits
            } else {
                &choice.refusal
            });
        }
        let is_objective = |edit: &mut Edit| edit.setting.key() == "objectives";
        let objectives = Vec::from_iter(edits.extract_if(.., is_objective));
        if let Some(first) = objectives.first() {
            let names = Vec::from_iter(objectives.iter().filter_map(|own| own.value.as_deref()));
            edits.push(first.setting.to(names.join(",")));
        }
        edits
    }
}
