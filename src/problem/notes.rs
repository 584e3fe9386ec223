//! What the reader of a problem tells its user, beside the problem itself.

use serde::{Deserialize, Serialize};

use crate::error::Message;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notes {
    /// How the input was understood.
    pub reading: Vec<String>,
    /// Likely slips, and values that were changed.
    pub warnings: Vec<Message>,
    /// What the answer rests on although the user did not say it, in whole sentences. The answer
    /// itself repeats these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumptions: Vec<Message>,
}

impl Notes {
    pub fn warn(&mut self, warning: impl Into<Message>) {
        self.warnings.push(warning.into());
    }

    pub fn assume(&mut self, sentence: impl Into<Message>) {
        self.assumptions.push(sentence.into());
    }
}
