//! What follows from the declaration of a setting.

use schemars::{Schema, SchemaGenerator};

use super::entry::Form;
use crate::error::{Result, Setting};

/// Settings that a command takes together, in the order of its help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// What is asked about a problem. It is no part of the problem's identity.
    Question,
    Money,
    /// Where any table's cells are, and how they are written.
    Table,
    /// How a table becomes projects.
    Projects,
    Rules,
}

/// One setting, for code that treats them all alike.
pub struct Declaration<Spec> {
    pub setting: Setting,
    pub section: Section,
    pub form: Form,
    pub is_text: bool,
    pub help: &'static str,
    /// What its value looks like.
    pub example: &'static str,
    pub(super) read: fn(&mut Spec, Option<&str>) -> Result<()>,
    pub(super) write: fn(&Spec) -> Vec<Option<String>>,
    pub(super) lay: fn(&mut Spec, &Spec, bool),
    pub(super) to_key: fn(&Spec) -> Option<serde_json::Value>,
    pub(super) schema: fn(&mut SchemaGenerator) -> Schema,
}

impl<Spec> Declaration<Spec> {
    /// Whether it adds to a problem file's key. What states the problem and can be repeated does,
    /// such as a limit. Anything else replaces.
    pub fn adds(&self) -> bool {
        self.form.adds() && self.section != Section::Question
    }
}

macro_rules! settings {
    ($($section:ident {$(
        $(#[doc = $help:literal])+
        $field:ident: $type:ty = ($flag:literal, $example:literal, $control:literal);
    )+})+) => {
        use super::declare::{Declaration, Section};
        use super::entry::Slot;

        /// The whole question: where the projects come from, and every setting.
        #[derive(Clone, Debug, Default, serde::Deserialize)]
        #[serde(default, deny_unknown_fields, expecting = "the keys of a problem")]
        pub struct Spec {
            // Only a problem file has these two. No edit sets them, so none can name a path.
            #[serde(deserialize_with = "super::source::path_or_keys")]
            pub projects: Option<super::source::Source>,
            pub generate: Option<crate::generate::Generator>,
            $($(
                #[serde(alias = $flag, deserialize_with = "Slot::from_key")]
                pub $field: $type,
            )+)+
        }

        /// Each setting, under the name of its field.
        #[allow(non_upper_case_globals)]
        pub mod setting {
            use crate::error::Setting;
            $($(
                pub const $field: Setting = Setting {
                    field: stringify!($field),
                    flag: $flag,
                    control: $control,
                };
            )+)+
        }

        pub static SETTINGS: &[Declaration<Spec>] = &[$($(
            Declaration {
                setting: setting::$field,
                section: Section::$section,
                form: <$type>::FORM,
                is_text: <$type>::IS_TEXT,
                help: concat!($($help),+).trim_ascii_start(),
                example: $example,
                read: |spec, text| Slot::read(&mut spec.$field, text),
                write: |spec| Slot::write(&spec.$field),
                lay: |spec, over, adds| spec.$field.lay(&over.$field, adds),
                to_key: |spec| spec.$field.to_key(),
                schema: <$type>::schema,
            },
        )+)+];
    };
}

pub(super) use settings;
