//! The question, as data. Flags, a problem file, the app, Python and `Options` each build a [`Spec`].
//!
//! [`settings`] declares each setting once. Its key, flag, help and schema follow from that, and so
//! do the ways to change a `Spec`: [`Spec::lay`] and [`Spec::apply`].

mod condition;
mod declare;
mod entry;
mod formula;
mod limit;
mod numbers;
mod rules;
mod settings;
mod source;
mod terms;
#[cfg(test)]
mod tests;
mod values;

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Serialize, Serializer};

pub use self::condition::Condition;
pub use self::declare::Section;
pub use self::entry::{Entry, Form};
pub use self::formula::{Formula, quoted_name};
pub use self::numbers::{Chance, Correlation, Examine};
pub use self::rules::Prerequisite;
pub use self::settings::{SETTINGS, Spec, setting};
pub use self::source::{Format, PathOr, Source};
pub use self::terms::Terms;
pub use self::values::{Objectives, Proposal, Weights};
use crate::error::{Edit, Result, Setting};
use crate::generate::Generator;

pub type Declaration = declare::Declaration<Spec>;

pub fn declaration(setting: Setting) -> &'static Declaration {
    let found = SETTINGS.iter().find(|own| own.setting == setting);
    found.expect("every setting is declared")
}

/// Whether all that stands below a key of a problem file is text, however much it looks like a number.
pub fn holds_text(key: &str) -> bool {
    let has_key = |own: &Declaration| [own.setting.key(), own.setting.flag].contains(&key);
    SETTINGS.iter().any(|own| own.is_text && has_key(own))
}

impl Spec {
    pub fn from_edits<'a>(edits: impl IntoIterator<Item = &'a Edit>) -> Result<Self> {
        Self::default().with(edits)
    }

    /// The edits that give these settings. Their arguments are the command line.
    pub fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for &Declaration { setting, write, .. } in SETTINGS {
            edits.extend(write(self).into_iter().map(|value| Edit { setting, value }));
        }
        edits
    }

    pub fn apply(&mut self, edit: &Edit) -> Result<()> {
        (declaration(edit.setting).read)(self, edit.value.as_deref())
    }

    pub fn with<'a>(mut self, edits: impl IntoIterator<Item = &'a Edit>) -> Result<Self> {
        edits.into_iter().try_for_each(|edit| self.apply(edit))?;
        Ok(self)
    }

    /// Lays the settings of `over` on these, as flags lie on a problem file.
    pub fn lay(&mut self, over: &Self) {
        for own in SETTINGS {
            (own.lay)(self, over, own.adds());
        }
    }

    pub fn only(&self, section: Section) -> Self {
        let mut part = Self::default();
        for own in SETTINGS.iter().filter(|own| own.section == section) {
            (own.lay)(&mut part, self, false);
        }
        part
    }

    /// The value of a setting's key, if it is set.
    pub fn key(&self, setting: Setting) -> Option<serde_json::Value> {
        (declaration(setting).to_key)(self)
    }

    pub fn has(&self, setting: Setting) -> bool {
        self.key(setting).is_some()
    }
}

/// The settings that are set, as the keys of a problem file.
impl Serialize for Spec {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let entry = |own: &Declaration| Some((own.setting.key(), (own.to_key)(self)?));
        out.collect_map(Vec::from_iter(SETTINGS.iter().filter_map(entry)))
    }
}

impl JsonSchema for Spec {
    fn schema_name() -> Cow<'static, str> {
        "ProblemFile".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut keys = serde_json::Map::new();
        let mut describe = |key: &str, mut schema: Schema, help: &str| {
            schema.insert("description".to_owned(), help.into());
            keys.insert(key.to_owned(), schema.into());
        };
        let source = generator.subschema_for::<Option<PathOr<Source>>>();
        let help = "The table of projects, or an instance in a published format";
        describe("projects", source, help);
        let drawn = generator.subschema_for::<Option<Generator>>();
        describe("generate", drawn, "Draws the projects instead");
        for own in SETTINGS {
            describe(own.setting.key(), (own.schema)(generator), own.help);
        }
        json_schema!({
            "description": "A portfolio problem.",
            "type": "object",
            "properties": keys,
            "additionalProperties": false,
        })
    }
}
