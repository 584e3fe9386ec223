//! Lets a wording template speak of a setting in its reader's terms.

use std::collections::HashMap;

use minijinja::{Environment, Error, State, Value};
use serde::{Deserialize, Serialize};

use super::{misuse, prose};
use crate::error::Message;
use crate::problem::Notes;
use crate::spec::{SETTINGS, Terms};

/// The variable `reader`. Without it, a template speaks of flags.
#[derive(Default, Serialize, Deserialize)]
pub struct Reader {
    terms: Terms,
    /// For each of the input's notes as it is stored, the same in these terms.
    notes: HashMap<String, String>,
}

impl Reader {
    pub fn new(terms: Terms, notes: &Notes) -> Self {
        let all = notes.warnings.iter().chain(&notes.assumptions);
        let notes = all
            .map(|own| (own.in_flags(), terms.message(own)))
            .collect();
        Self { terms, notes }
    }

    fn of(state: &State) -> Self {
        let reader = state
            .lookup("reader")
            .and_then(|own| serde_json::to_value(own).ok());
        reader
            .and_then(|own| serde_json::from_value(own).ok())
            .unwrap_or_default()
    }
}

pub fn register(environment: &mut Environment) {
    environment.add_function("mention", mention);
    environment.add_filter("worded", |state: &State, note: String| {
        Reader::of(state).notes.remove(&note).unwrap_or(note)
    });
}

/// `mention("effort")`, or with a value, `mention("examine", "all")`.
fn mention(state: &State, flag: &str, value: Option<Value>) -> Result<String, Error> {
    let mut settings = SETTINGS.iter().map(|own| own.setting);
    let setting = settings.find(|own| own.flag == flag);
    let setting = setting.ok_or_else(|| misuse(format!("there is no setting `{flag}`")))?;
    let message = match value {
        Some(value) => Message::from(setting.to(prose::defined_text(&value)?)),
        None => Message::from(setting),
    };
    Ok(Reader::of(state).terms.message(&message))
}
