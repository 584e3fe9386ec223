//! A setting by its names, and a change to it. An error offers these as its answers.

/// One setting of a question. `spec::setting` has them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Setting {
    /// Its field of `Spec`.
    pub field: &'static str,
    /// Without the dashes.
    pub flag: &'static str,
    /// What the app calls it.
    pub control: &'static str,
}

impl Setting {
    // These are no part of a question, but both the command and Python take them.
    pub const OUT: Self = Self::of_command("out");
    pub const SET: Self = Self::of_command("set");
    pub const ALLOW_COMMANDS: Self = Self::of_command("allow-commands");

    const fn of_command(flag: &'static str) -> Self {
        Self {
            field: flag,
            flag,
            control: flag,
        }
    }

    /// In a problem file.
    pub fn key(self) -> &'static str {
        self.field.trim_start_matches("r#")
    }

    /// In Python.
    pub fn keyword(self) -> String {
        self.flag.replace('-', "_")
    }

    pub fn to(self, value: impl ToString) -> Edit {
        Edit {
            setting: self,
            value: Some(value.to_string()),
        }
    }

    /// For a switch.
    pub fn on(self) -> Edit {
        Edit {
            setting: self,
            value: None,
        }
    }
}

/// Gives a setting a value, or one more where it takes several.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub setting: Setting,
    /// In the setting's one-line notation, such as `staff<=40`. A switch has none.
    pub value: Option<String>,
}

impl Edit {
    /// As a command takes it. A value that starts with `-` must be joined to its flag.
    pub fn arguments(&self) -> Vec<String> {
        let flag = self.setting.flag;
        match &self.value {
            None => vec![format!("--{flag}")],
            Some(value) if value.starts_with('-') => vec![format!("--{flag}={value}")],
            Some(value) => vec![format!("--{flag}"), value.clone()],
        }
    }
}

/// Arguments as a line that a POSIX shell splits into the same arguments.
pub fn shell_line(arguments: impl IntoIterator<Item = String>) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || "_-+./:,%@=".contains(c);
    let quoted = |word: String| {
        if !word.is_empty() && !word.starts_with('=') && word.chars().all(is_safe) {
            word
        } else {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
    };
    Vec::from_iter(arguments.into_iter().map(quoted)).join(" ")
}
