//! A sentence whose mentions of settings stay data, so that each front end can word them.

use std::fmt::Display;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::edit::{Edit, Setting, shell_line};

/// It has no `Display`, so whoever shows one has to choose its terms.
#[derive(Clone, Debug, Default)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    Mention(Mention),
    /// What a terminal gets, and what any other front end does.
    Either(String, Message),
}

#[derive(Clone, Debug)]
pub enum Mention {
    /// A setting to be given some value.
    Remedy(Setting),
    /// A setting with its value.
    Edit(Edit),
    /// The setting at fault.
    Subject(Setting),
}

impl Mention {
    pub fn as_flag(&self) -> String {
        match self {
            Self::Remedy(setting) | Self::Subject(setting) => format!("--{}", setting.flag),
            Self::Edit(edit) => shell_line(edit.arguments()),
        }
    }
}

/// Joins texts, settings and edits: `message!["name it with ", setting::cost]`.
macro_rules! message {
    ($($part:expr),+ $(,)?) => {
        $crate::error::Message::default()$(.and($part))+
    };
}

pub(crate) use message;

impl Message {
    pub fn and(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    /// As a heading, with each of `lines` indented below it.
    pub fn above(self, lines: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let lines = lines.into_iter();
        lines.fold(self, |all, line| message![all, "\n    ", line])
    }

    /// For words that only suit a terminal.
    pub fn either(in_flags: impl Into<String>, elsewhere: impl Into<Self>) -> Self {
        Self(vec![Part::Either(in_flags.into(), elsewhere.into())])
    }

    pub fn of_edits(edits: &[Edit]) -> Self {
        let mut all = Self::default();
        for (position, edit) in edits.iter().enumerate() {
            all = message![all, if position == 0 { "" } else { " " }, edit.clone()];
        }
        all
    }

    pub fn without_full_stop(mut self) -> Self {
        if let Some(Part::Text(last)) = self.0.last_mut() {
            last.truncate(last.trim_end_matches('.').len());
        }
        self
    }

    /// As the terminal and stored files have it.
    pub fn in_flags(&self) -> String {
        let text = |part: &Part| match part {
            Part::Text(text) | Part::Either(text, _) => text.clone(),
            Part::Mention(mention) => mention.as_flag(),
        };
        self.0.iter().map(text).collect()
    }

    /// For any other front end.
    pub fn worded(&self, word: &dyn Fn(&Mention) -> String) -> String {
        let text = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Mention(mention) => word(mention),
            Part::Either(_, elsewhere) => elsewhere.worded(word),
        };
        self.0.iter().map(text).collect()
    }
}

impl<T: Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self(vec![Part::Text(text.to_string())])
    }
}

impl From<Mention> for Message {
    fn from(mention: Mention) -> Self {
        Self(vec![Part::Mention(mention)])
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Mention::Remedy(setting).into()
    }
}

impl From<Edit> for Message {
    fn from(edit: Edit) -> Self {
        Mention::Edit(edit).into()
    }
}

/// A message equals its stored copy.
impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.in_flags() == other.in_flags()
    }
}

impl Serialize for Message {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.in_flags().serialize(out)
    }
}

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        String::deserialize(input).map(Self::from)
    }
}
