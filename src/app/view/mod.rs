//! The data that the page draws. `templates/app/types.d.ts` declares the same shapes.

mod answer;
mod controls;
mod table;
mod trouble;

use std::sync::Arc;

use serde::Serialize;

pub use self::answer::comparison;
use self::answer::{AnswerView, Version};
use self::controls::Controls;
pub use self::table::table;
use self::trouble::Trouble;
use super::search::Headway;
use super::session::Snapshot;
use super::settings::Named;
use super::step::{Stage, Step};
use crate::error::Result;
use crate::input::Origin;
use crate::report::format::span;

#[derive(Default, Serialize)]
pub struct State<'a> {
    file: Option<File>,
    settings: Vec<Named>,
    trouble: Option<Trouble<'a>>,
    /// What all projects cost, once they are read.
    total_cost: Option<String>,
    controls: Option<Controls<'a>>,
    search: Option<Headway>,
    answer: Option<AnswerView<'a>>,
    versions: Vec<Version<'a>>,
    can_undo: bool,
}

#[derive(Serialize)]
struct File {
    name: String,
    /// Whether the command line named it, so that it can be read again.
    is_on_disk: bool,
    is_problem_file: bool,
}

pub fn state(now: &Snapshot) -> Result<State<'_>> {
    let Some(step) = &now.step else {
        return Ok(State::default());
    };
    let settings = &step.case.request.spec;
    let versions = now.versions.iter();
    let mut state = State {
        file: Some(File::of(step)),
        settings: settings.edits().into_iter().map(Named::from).collect(),
        total_cost: step.problem().map(controls::total_cost).map(span),
        versions: Vec::from_iter(versions.map(|(name, answer)| Version::new(name, answer))),
        can_undo: now.can_undo,
        ..State::default()
    };
    match &step.stage {
        Stage::Stuck(error) => state.trouble = Some(Trouble::new(error)),
        Stage::NeedsBudget(_) => {}
        Stage::Searching(search) => {
            let prepared = &search.prepared;
            let problem = &prepared.loaded.problem;
            state.controls = Some(Controls::new(problem, &prepared.question, settings));
            state.search = Some(search.headway());
        }
        Stage::Answered(answer) => {
            let basis = &answer.decision.basis;
            let before = now.before.as_ref().filter(|own| !Arc::ptr_eq(own, answer));
            state.controls = Some(Controls::new(&basis.problem, &basis.question, settings));
            state.answer = Some(AnswerView::new(answer, before.map(Arc::as_ref))?);
        }
    }
    Ok(state)
}

impl File {
    fn of(step: &Step) -> Self {
        let origin = &step.case.request.origin;
        Self {
            name: step.case.file_name(),
            is_on_disk: matches!(origin, Origin::Path(_)),
            is_problem_file: origin.is_problem_file(),
        }
    }
}
