//! Keywords as a [`Spec`], and back. They cross over as JSON.

use indexmap::IndexMap;
use serde_yaml::{Mapping, Value};

use crate::error::{Edit, Error, Result};
use crate::input::yaml::typed;
use crate::spec::{SETTINGS, Spec};

/// A text is in its setting's own notation. Any other value has the shape of the setting's key.
pub fn spec_of(keywords: &str) -> Result<Spec> {
    let keywords: IndexMap<String, Value> = serde_json::from_str(keywords).map_err(Error::input)?;
    let mut spec = Spec::default();
    for (keyword, value) in keywords {
        let mut settings = SETTINGS.iter().map(|own| own.setting);
        let Some(setting) = settings.find(|own| own.keyword() == keyword) else {
            return Err(Error::input(format!("there is no setting `{keyword}`")));
        };
        match value {
            Value::String(text) => {
                let outcome = spec.apply(&setting.to(text));
                outcome.map_err(|error| error.blaming(setting))?;
            }
            _ => spec.lay(&typed(
                Mapping::from_iter([(keyword.into(), value)]).into(),
            )?),
        }
    }
    Ok(spec)
}

/// The keywords that `answers` change, with their new values.
pub fn answered(spec: Spec, answers: &[Edit]) -> Result<String> {
    let spec = spec.with(answers)?;
    let keyword = |edit: &Edit| (edit.setting.keyword(), spec.key(edit.setting));
    Ok(serde_json::Value::from_iter(answers.iter().map(keyword)).to_string())
}
