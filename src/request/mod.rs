//! A table or a problem file, with the settings that a front end lays on it. The command, the app
//! and the Python package all put their question this way, which is why they give the same answer.

mod guess;

use std::time::{Duration, Instant};

pub use self::guess::Guess;
use self::guess::MOST_QUESTIONS;
use crate::decision::Question;
use crate::error::{Edit, Error, Pick, Result, shell_line};
use crate::grey::{Grey, Quantity};
use crate::input::{Loaded, Loader, Origin, Survey};
use crate::problem::Problem;
use crate::spec::{SETTINGS, Spec};
use crate::work::Stop;

#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub spec: Spec,
}

/// All that a decision needs.
pub struct Prepared {
    pub loaded: Loaded,
    pub question: Question,
    pub stop: Stop,
}

impl Request {
    /// Reads the problem with `answers` applied. A doubt is an error with a
    /// [question](Error::question).
    pub fn load(&self, answers: &[Edit]) -> Result<Loaded> {
        self.open(answers, Loader::load)
    }

    /// As [`load`](Self::load), but a bare table needs no budget yet.
    pub fn look(&self, answers: &[Edit]) -> Result<Loaded> {
        self.open(answers, |mut loader| {
            let everything = Quantity::Share(Grey::plain(1.into()));
            loader.fallback_budget = loader.may_ask.then_some(everything);
            loader.load()
        })
    }

    /// A time limit counts from `started`.
    pub fn prepare(&self, loaded: Loaded, started: Instant) -> Result<Prepared> {
        let question = loaded.asked.question(&loaded.problem);
        Ok(Prepared {
            question: question.map_err(|error| self.blame(error))?,
            stop: stop(&loaded.asked, &loaded.problem, started),
            loaded,
        })
    }

    /// Loads and prepares, without an answer to any question.
    pub fn read(&self) -> Result<Prepared> {
        let started = Instant::now();
        self.prepare(self.load(&[])?, started)
    }

    /// The table as the best guesses read it. A remedy that is only suggested, such as leaving out
    /// the rows with bad cells, is not taken.
    pub fn survey(&self) -> Result<Option<Survey>> {
        let mut answers = Vec::new();
        let mut questions_left = MOST_QUESTIONS;
        loop {
            let outcome = self.open(&answers, Loader::survey);
            let doubt = match &outcome {
                Ok(survey) => survey.as_ref().and_then(|survey| survey.doubt.as_ref()),
                Err(error) => Some(error),
            };
            match doubt.and_then(Error::question) {
                Some(question) if question.pick != Pick::Nothing && questions_left > 0 => {
                    answers.extend(question.guess());
                    questions_left -= 1;
                }
                _ => return outcome,
            }
        }
    }

    /// The shell's line that asks the same.
    pub fn command(&self) -> String {
        let mut words = vec!["solve".to_owned(), self.origin.as_argument()];
        words.extend(self.spec.edits().iter().flat_map(Edit::arguments));
        format!("harness {}", shell_line(words))
    }

    fn open<T>(&self, answers: &[Edit], read: impl FnOnce(Loader) -> Result<T>) -> Result<T> {
        self.origin.open(&self.spec.clone().with(answers)?, read)
    }

    /// Puts a fault of the question at its setting, or else in the problem file.
    fn blame(&self, error: Error) -> Error {
        let mut settings = SETTINGS.iter().map(|own| own.setting);
        match settings.find(|own| error.keys() == [own.key()]) {
            Some(own) if self.spec.has(own) => error.blaming(own),
            _ => error.at(self.origin.path().display()),
        }
    }
}

fn stop(asked: &Spec, problem: &Problem, started: Instant) -> Stop {
    let mut stop = Stop::default();
    if let Some(effort) = asked.effort {
        stop = stop.with_effort(effort.0);
    }
    if let Some(limit) = asked.time_limit {
        let left = limit.duration().saturating_sub(started.elapsed());
        stop = stop.with_time_limit(left - time_to_report(problem).min(left / 2));
    }
    stop
}

/// About what ranking the fronts and writing the folder take, once the searches have ended.
fn time_to_report(problem: &Problem) -> Duration {
    const PER_TRADE_OFF: Duration = Duration::from_millis(80);
    const PER_PROJECT: Duration = Duration::from_micros(100);
    PER_TRADE_OFF * problem.objectives.len() as u32 + PER_PROJECT * problem.size() as u32
}
