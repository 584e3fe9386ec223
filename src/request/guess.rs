//! The reader's best guess, followed through every question that it leads to.

use crate::error::{Edit, Error, Question, Result};

/// Each question settles one step of the reading, and there are fewer steps than this.
pub const MOST_QUESTIONS: usize = 12;

pub struct Guess {
    /// All that was asked on the way, and the fault that ended it, if one did.
    pub doubts: Error,
    /// With these the reading asks no more. `None` if no guess gets there.
    pub answers: Option<Vec<Edit>>,
}

impl Guess {
    /// `first` is what `read` gave for `answers`.
    pub fn follow<T>(
        first: Error,
        mut answers: Vec<Edit>,
        read: impl Fn(&[Edit]) -> Result<T>,
    ) -> Self {
        let mut guess = first.question().map(Question::guess);
        let mut doubts = first.without_question();
        for _ in 0..MOST_QUESTIONS {
            let Some(edits) = guess.take() else { break };
            answers.extend(edits);
            let Err(next) = read(&answers) else {
                let answers = Some(answers);
                return Self { doubts, answers };
            };
            guess = next.question().map(Question::guess);
            doubts = doubts.followed_by(&next);
        }
        Self {
            doubts,
            answers: None,
        }
    }
}
