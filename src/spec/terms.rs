//! How each front end speaks of a setting in a message.

use serde::{Deserialize, Serialize};
use serde_json::{Number, json};

use super::settings::Spec;
use crate::error::{Edit, Error, Mention, Message};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub enum Terms {
    /// For the terminal, and for all that is stored.
    #[default]
    Flags,
    /// Where only a problem file can state a setting: in a scenario, and in the library.
    Keys,
    /// For Python.
    Keywords,
    /// For the app.
    Controls,
}

impl Terms {
    pub fn message(self, message: &Message) -> String {
        match self {
            Self::Flags => message.in_flags(),
            Self::Keys => message.worded(&as_key),
            Self::Keywords => message.worded(&as_keyword),
            Self::Controls => message.worded(&as_control),
        }
    }

    pub fn messages(self, messages: &[Message]) -> Vec<String> {
        messages.iter().map(|own| self.message(own)).collect()
    }

    pub fn error(self, error: Error) -> Error {
        error.worded(|message| self.message(message))
    }
}

fn as_key(mention: &Mention) -> String {
    match mention {
        Mention::Subject(setting) => setting.key().to_owned(),
        Mention::Remedy(setting) => format!("`{}`", setting.key()),
        Mention::Edit(edit) => {
            let spec = Spec::from_edits([edit]).unwrap_or_default();
            let value = spec.key(edit.setting).unwrap_or(json!(edit.value));
            format!("`{}: {value}`", edit.setting.key())
        }
    }
}

fn as_keyword(mention: &Mention) -> String {
    match mention {
        Mention::Subject(setting) => setting.keyword(),
        Mention::Remedy(setting) => format!("{}=…", setting.keyword()),
        Mention::Edit(Edit { setting, value }) => {
            let value = value.as_deref().map_or("True".to_owned(), python_literal);
            format!("{}={value}", setting.keyword())
        }
    }
}

/// A number, a pair, or else a text, which Python passes on as it stands.
fn python_literal(text: &str) -> String {
    let is_number = |text: &str| {
        text.parse()
            .is_ok_and(|own: Number| own.to_string() == text)
    };
    match text.split_once("..") {
        Some((lo, hi)) if is_number(lo) && is_number(hi) => format!("({lo}, {hi})"),
        _ if is_number(text) => text.to_owned(),
        _ if text.contains(['\'', '\\', '\n', '\r']) => json!(text).to_string(),
        _ => format!("'{text}'"),
    }
}

fn as_control(mention: &Mention) -> String {
    match mention {
        Mention::Subject(setting) => setting.control.to_owned(),
        Mention::Remedy(setting) => format!("“{}”", setting.control),
        Mention::Edit(Edit { setting, value }) => match value {
            Some(value) => format!("“{}: {value}”", setting.control),
            None => format!("“{}”", setting.control),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::message;
    use crate::spec::setting;

    #[test]
    fn each_front_end_has_its_own_words_and_a_users_text_stays() {
        let message = message![
            "`--cost`: ",
            setting::header_row,
            ", ",
            setting::budget.to("9..12"),
            ", ",
            setting::columns.to(r#"a="it's"*2"#),
            ", ",
            setting::skip_hidden.on(),
        ];
        let expected = [
            r#"--header-row, --budget 9..12, --column 'a="it'\''s"*2', --skip-hidden"#,
            r#"`header_row`, `budget: "9..12"`, `columns: ["a=\"it's\"*2"]`, `skip_hidden: true`"#,
            r#"header_row=…, budget=(9, 12), column="a=\"it's\"*2", skip_hidden=True"#,
            r#"“Header row”, “Budget: 9..12”, “Derived column: a="it's"*2”, “Skip hidden rows”"#,
        ];
        let all = [Terms::Flags, Terms::Keys, Terms::Keywords, Terms::Controls];
        for (terms, words) in all.into_iter().zip(expected) {
            assert_eq!(terms.message(&message), format!("`--cost`: {words}"));
        }
    }
}
