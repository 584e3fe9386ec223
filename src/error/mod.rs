//! The one error type: what went wrong, where, and what to do about it.

mod edit;
mod message;
mod question;

use std::fmt;
use std::path::Path;

pub(crate) use self::edit::{Edit, Setting, shell_line};
pub(crate) use self::message::{Mention, Message, message};
pub(crate) use self::question::{Choice, Pick, Question};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad usage or bad input. The command line exits with 2.
    Input,
    /// No portfolio satisfies the rules. The command line exits with 3.
    Infeasible,
    /// Anything else, such as a full disk or a failed run. The command line exits with 1.
    Failure,
}

/// A failure with its place and its remedy. `Display` prints all of it.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: Message,
    /// The setting at fault, where it was given outside a file.
    subject: Option<Message>,
    /// The keys that lead to the fault, until a YAML document turns them into a `place`.
    keys: Vec<String>,
    place: Option<Message>,
    help: Option<Message>,
    /// The best guess of the question.
    guess: Option<Message>,
    question: Option<Question>,
    cells: Vec<BadCell>,
}

/// A cell of a table that cannot be read.
#[derive(Clone, Debug)]
pub(crate) struct BadCell {
    /// As a spreadsheet numbers it.
    pub row: usize,
    /// Its column's title.
    pub column: String,
    /// Only the first cells of a column have one.
    pub explanation: Option<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            subject: None,
            keys: Vec::new(),
            place: None,
            help: None,
            guess: None,
            question: None,
            cells: Vec::new(),
        }))
    }

    pub(crate) fn input(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn failure(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Failure, message)
    }

    pub(crate) fn cannot_write(path: &Path, cause: impl fmt::Display) -> Self {
        Self::failure(format!("cannot write {}: {cause}", path.display())).help(
            "check the free space, the folder's permissions and `ulimit -f`, then run the same \
             command again; finished runs are kept",
        )
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub(crate) fn help(mut self, remedy: impl Into<Message>) -> Self {
        self.0.help = Some(remedy.into());
        self
    }

    /// Adds a second remedy.
    pub(crate) fn also(mut self, remedy: impl Into<Message>) -> Self {
        match self.0.help.take() {
            Some(first) => self.help(message![first, "\n        ", remedy]),
            None => self.help(remedy),
        }
    }

    /// Adds the choices that would let the reading go on.
    pub(crate) fn asking(mut self, question: Question) -> Self {
        self.0.guess = Some(Message::of_edits(&question.guess()));
        self.0.question = Some(question);
        self
    }

    pub(crate) fn question(&self) -> Option<&Question> {
        self.0.question.as_ref()
    }

    pub(crate) fn without_question(mut self) -> Self {
        self.0.guess = None;
        self.0.question = None;
        self
    }

    /// Adds the cells at fault, for a reader that can show them where they are.
    pub(crate) fn in_cells(mut self, cells: Vec<BadCell>) -> Self {
        self.0.cells = cells;
        self
    }

    pub(crate) fn cells(&self) -> &[BadCell] {
        &self.0.cells
    }

    /// Puts a whole command in place of the guess. It has a line to itself, to be copied.
    pub(crate) fn with_command(self, command: &str) -> Self {
        self.without_question().also(format!(
            "this is the best guess; change it as needed:\n{command}"
        ))
    }

    /// Adds what would go wrong next, once this is mended. A question speaks for itself.
    pub(crate) fn followed_by(mut self, next: &Self) -> Self {
        self.0.message = message![self.0.message, "\n  then: ", next.0.message.clone()];
        match &next.0.help {
            Some(help) if next.question().is_none() => self.also(help.clone()),
            _ => self,
        }
    }

    /// Settles how it speaks of settings. Until then, it speaks of flags.
    pub(crate) fn worded(mut self, word: impl Fn(&Message) -> String) -> Self {
        let own = &mut *self.0;
        let others = [
            &mut own.subject,
            &mut own.place,
            &mut own.help,
            &mut own.guess,
        ];
        for message in others.into_iter().flatten().chain([&mut own.message]) {
            *message = word(message).into();
        }
        self
    }

    pub(crate) fn message(&self) -> String {
        self.0.message.in_flags()
    }

    pub(crate) fn place(&self) -> Option<String> {
        self.0.place.as_ref().map(Message::in_flags)
    }

    pub(crate) fn remedy(&self) -> Option<String> {
        self.0.help.as_ref().map(Message::in_flags)
    }

    /// For a value that came from the command line, where keys mean nothing.
    pub(crate) fn without_keys(mut self) -> Self {
        self.0.keys.clear();
        self
    }

    /// Puts the fault at a setting that was given outside a file.
    pub(crate) fn blaming(mut self, setting: Setting) -> Self {
        self.0.subject = Some(Mention::Subject(setting).into());
        self.without_keys()
    }

    /// Records that the fault lies below `key`. Callers add keys from the inside out.
    pub(crate) fn under(mut self, key: impl ToString) -> Self {
        if self.0.place.is_none() {
            self.0.keys.insert(0, key.to_string());
        }
        self
    }

    /// Names the place, unless a more precise one is known already.
    pub(crate) fn at(mut self, place: impl Into<Message>) -> Self {
        self.0.place.get_or_insert_with(|| place.into());
        self
    }

    pub(crate) fn keys(&self) -> &[String] {
        &self.0.keys
    }

    /// The message and remedy on one line, for serde's errors and for lists of faults.
    pub(crate) fn brief(&self) -> String {
        match self.remedy() {
            Some(help) => format!("{}; {help}", self.message()),
            None => self.message(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(subject) = &self.0.subject {
            write!(out, "{}: ", subject.in_flags())?;
        }
        for (depth, key) in self.0.keys.iter().enumerate() {
            match (depth, key.parse::<usize>()) {
                (0, _) => write!(out, "{key}")?,
                (_, Ok(index)) => write!(out, "[{index}]")?,
                _ => write!(out, ".{key}")?,
            }
        }
        let separator = if self.0.keys.is_empty() { "" } else { ": " };
        write!(out, "{separator}{}", self.message())?;
        let lines = [
            ("-->", &self.0.place),
            ("help:", &self.0.help),
            ("guess:", &self.0.guess),
        ];
        for (lead, line) in lines {
            if let Some(line) = line {
                write!(out, "\n  {lead} {}", line.in_flags())?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// [`Error::under`] for results.
pub(crate) trait Under {
    fn under(self, key: impl ToString) -> Self;
}

impl<T> Under for Result<T> {
    fn under(self, key: impl ToString) -> Self {
        self.map_err(|error| error.under(key))
    }
}
