//! The changes that the page can ask for, and the edits that each comes to.

use serde::{Deserialize, Serialize};

use super::case::Case;
use super::roles;
use super::settings::{Named, remove, subject};
use crate::error::{Edit, Error, Pick, Result, Setting};
use crate::input::Purpose;
use crate::input::yaml::typed;
use crate::problem::Label;
use crate::spec::{Entry, Spec, setting};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Change {
    Set(Named),
    Remove(Named),
    /// Settings as the keys of a problem file, which are laid on the present ones.
    Keys {
        keys: serde_yaml::Mapping,
    },
    Mark {
        id: String,
        mark: Option<Mark>,
    },
    Role {
        column: String,
        purpose: Purpose,
    },
    /// Takes these choices of the reader's question, and refuses the others.
    Answer {
        taken: Vec<usize>,
    },
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Must,
    MustNot,
}

impl Mark {
    pub fn setting(self) -> Setting {
        match self {
            Self::Must => setting::include,
            Self::MustNot => setting::exclude,
        }
    }
}

impl Change {
    /// `doubt` is what stops the reading of `case`, if anything does.
    pub fn apply(&self, case: &Case, doubt: Option<&Error>) -> Result<Case> {
        let mut case = case.clone();
        let spec = &mut case.request.spec;
        match self {
            Self::Set(named) => spec.apply(&named.edit()?)?,
            Self::Remove(named) => {
                let unwanted = named.edit()?;
                remove(spec, |edit| *edit == unwanted)?;
            }
            // Only settings are laid, so `projects` cannot bring in a path.
            Self::Keys { keys } => {
                spec.lay(&typed(keys.clone().into()).map_err(Error::without_keys)?);
            }
            Self::Mark { id, mark } => set_mark(spec, id, *mark)?,
            Self::Role { column, purpose } => roles::assign(&mut case.request, column, *purpose)?,
            Self::Answer { taken } => *spec = spec.clone().with(&answer(doubt, taken)?)?,
        }
        // A rule that is added twice counts once.
        remove(&mut case.request.spec, |_| false)?;
        Ok(case)
    }
}

fn set_mark(spec: &mut Spec, id: &str, mark: Option<Mark>) -> Result<()> {
    let marks = [Mark::Must, Mark::MustNot].map(Mark::setting);
    remove(spec, |edit| {
        marks.contains(&edit.setting) && subject(edit) == id
    })?;
    let id = Label(id.to_owned()).write();
    mark.map_or(Ok(()), |mark| spec.apply(&mark.setting().to(id)))
}

fn answer(doubt: Option<&Error>, taken: &[usize]) -> Result<Vec<Edit>> {
    let Some(question) = doubt.and_then(Error::question) else {
        return Err(Error::input("no question is open").help("reload the page"));
    };
    let is_taken = |choice: usize| taken.contains(&choice);
    let count = (0..question.choices.len())
        .filter(|&at| is_taken(at))
        .count();
    match question.pick {
        Pick::Any => {}
        _ if count == 0 => return Err(Error::input("nothing is chosen").help("choose an answer")),
        Pick::One if count > 1 => return Err(Error::input("choose only one answer")),
        _ => {}
    }
    Ok(question.answer(is_taken))
}
