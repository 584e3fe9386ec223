//! A [`Spec`] as the page sees it: a list of edits, each of which can be taken back.

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use crate::error::{Edit, Error, Result};
use crate::spec::{Declaration, Form, SETTINGS, Spec, declaration};
use crate::words::{shorten, suggest, unquoted};

/// A setting that the page may set.
#[derive(Serialize)]
pub struct Offered {
    name: &'static str,
    control: &'static str,
    help: &'static str,
    /// What its value looks like. A switch has none.
    example: Option<&'static str>,
}

pub fn offered() -> Vec<Offered> {
    let offer = |own: &Declaration| Offered {
        name: own.setting.flag,
        control: own.setting.control,
        help: own.help,
        example: (own.form != Form::Switch).then_some(own.example),
    };
    SETTINGS.iter().map(offer).collect()
}

/// An [`Edit`] on its way to the page or from it.
#[derive(Serialize, Deserialize)]
pub struct Named {
    name: String,
    value: Option<String>,
}

impl From<Edit> for Named {
    fn from(Edit { setting, value }: Edit) -> Self {
        let name = setting.flag.to_owned();
        Self { name, value }
    }
}

impl Named {
    pub fn edit(&self) -> Result<Edit> {
        let Self { name, value } = self;
        let settings = SETTINGS.iter().map(|own| own.setting);
        let Some(setting) = settings.clone().find(|own| own.flag == name) else {
            let message = format!("there is no setting `{}`", shorten(name, 40));
            return Err(Error::input(message).help(suggest(name, settings.map(|own| own.flag))));
        };
        if value.as_ref().is_some_and(|text| text.trim().is_empty()) {
            return Err(Error::input(format!("the {name} is empty")).help("type a value"));
        }
        let value = value.clone();
        Ok(Edit { setting, value })
    }
}

/// Takes back the edits that are unwanted, and those that repeat another.
pub fn remove(spec: &mut Spec, is_unwanted: impl Fn(&Edit) -> bool) -> Result<()> {
    let wanted = spec.edits().into_iter().filter(|edit| !is_unwanted(edit));
    *spec = Spec::from_edits(&wanted.collect::<IndexSet<_>>())?;
    Ok(())
}

/// The edits of `own` that `other` lacks.
pub fn beyond(own: &Spec, other: &Spec) -> Vec<Edit> {
    let others = other.edits();
    Vec::from_iter(own.edits().into_iter().filter(|own| !others.contains(own)))
}

/// The edits that `later` lacks, and has not merely given another value.
pub fn dropped(earlier: &Spec, later: &Spec) -> Vec<Edit> {
    let mut dropped = beyond(earlier, later);
    dropped.retain(|edit| declaration(edit.setting).form.adds() || !later.has(edit.setting));
    dropped
}

/// The id or the column that an edit names.
pub fn subject(edit: &Edit) -> String {
    unquoted(edit.value.as_deref().unwrap_or_default())
}
