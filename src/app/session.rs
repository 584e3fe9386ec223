//! All that a meeting has done. It is kept here and not in the page, so a reload loses nothing.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Deserialize;

use super::case::{Answer, Case};
use super::change::Change;
use super::search::Worker;
use super::step::Step;
use crate::capacity;
use crate::error::{Error, Result};
use crate::input::Origin;
use crate::spec::Spec;
use crate::words::shorten;

const MOST_UNDOS: usize = 200;
/// Older steps are solved again if they are returned to, since an answer holds whole fronts.
const MOST_ANSWERS_KEPT: usize = 10;

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum Action {
    Edit {
        edit: Change,
        /// The edits of one pull on a slider share a number, and count as one change.
        gesture: Option<u64>,
    },
    Undo,
    OpenExample,
    ReadAgain,
    /// Ends the search with the best that it has.
    Stop,
    Keep {
        name: String,
    },
    Restore {
        name: String,
    },
    Forget {
        name: String,
    },
}

/// What the page shows. A copy is cheap, so it is drawn without holding up the next change.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub step: Option<Step>,
    /// The last recommendation before the present step.
    pub before: Option<Arc<Answer>>,
    pub versions: IndexMap<String, Arc<Answer>>,
    pub can_undo: bool,
}

impl Snapshot {
    pub fn step(&self) -> Result<&Step> {
        let step = self.step.as_ref();
        step.ok_or_else(|| Error::input("no table is open").help("open one first"))
    }

    pub fn answer(&self) -> Result<&Arc<Answer>> {
        let answer = self.step()?.answer();
        answer.ok_or_else(|| Error::input("there is no answer yet"))
    }

    pub fn recommendation(&self) -> Result<&Arc<Answer>> {
        let answer = Some(self.answer()?).filter(|answer| answer.recommends());
        answer.ok_or_else(|| Error::input("the present answer recommends nothing"))
    }

    pub fn version(&self, name: &str) -> Result<&Arc<Answer>> {
        let missing = || Error::input(format!("there is no version `{}`", shorten(name, 40)));
        self.versions.get(name).ok_or_else(missing)
    }
}

/// A step that can be returned to.
struct Earlier {
    case: Case,
    answer: Option<Arc<Answer>>,
}

pub struct Session {
    now: Snapshot,
    history: Vec<Earlier>,
    /// The gesture that made the present step.
    gesture: Option<u64>,
    /// The settings that a new table starts with.
    presets: Spec,
    worker: Worker,
}

impl Session {
    /// The settings are for `origin`, or without one for any table that is dropped in.
    pub fn new(origin: Option<Origin>, settings: Spec) -> Result<Self> {
        let mut session = Self {
            now: Snapshot::default(),
            history: Vec::new(),
            gesture: None,
            presets: Spec::default(),
            worker: Worker::start(),
        };
        let Some(origin) = origin else {
            session.presets = settings;
            return Ok(session);
        };
        let step = Step::read(Case::new(origin, settings));
        if let Some(error) = step.dead_end() {
            return Err(error.clone());
        }
        session.advance(step);
        Ok(session)
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.catch_up();
        self.now.can_undo = !self.history.is_empty();
        self.now.clone()
    }

    pub fn act(&mut self, action: Action) -> Result<()> {
        self.catch_up();
        match action {
            Action::Edit { edit, gesture } => self.edit(&edit, gesture)?,
            Action::Undo => self.undo()?,
            Action::OpenExample => self.advance(Step::read(Case::example()?)),
            Action::ReadAgain => self.advance(Step::read(self.now.step()?.case.clone())),
            Action::Stop => self.cancel_search(),
            Action::Keep { name } => self.keep(name.trim())?,
            Action::Restore { name } => {
                self.advance(Step::answered(self.now.version(&name)?.clone()));
            }
            Action::Forget { name } => _ = self.now.versions.shift_remove(&name),
        }
        Ok(())
    }

    /// A file with the name of the open one is taken for a mended copy, and keeps the settings.
    pub fn open(&mut self, origin: Origin) {
        self.catch_up();
        let mut case = Case::new(origin, self.presets.clone());
        if let Some(open) = &self.now.step
            && open.case.has_file_of(&case)
        {
            case.request.spec = open.case.request.spec.clone();
        }
        self.advance(Step::read(case));
    }

    /// An edit that only breaks what worked is refused, so that the answer stays on the screen.
    fn edit(&mut self, edit: &Change, gesture: Option<u64>) -> Result<()> {
        let present = self.now.step()?;
        let case = edit.apply(&present.case, present.doubt())?;
        if case.request.spec.edits() == present.case.request.spec.edits() {
            return Ok(());
        }
        let step = Step::read(case);
        if let (None, Some(error)) = (present.doubt(), step.dead_end()) {
            return Err(error.clone());
        }
        if gesture.is_some() && gesture == self.gesture {
            self.replace(step);
        } else {
            self.advance(step);
        }
        self.gesture = gesture;
        Ok(())
    }

    fn undo(&mut self) -> Result<()> {
        let Some(earlier) = self.history.pop() else {
            return Err(Error::input("there is nothing to undo"));
        };
        let step = match earlier.answer {
            Some(answer) => Step::answered(answer),
            None => Step::read(earlier.case),
        };
        self.remember_recommendation(&step);
        self.replace(step);
        Ok(())
    }

    fn keep(&mut self, name: &str) -> Result<()> {
        let answer = self.now.recommendation()?.clone();
        if name.is_empty() {
            return Err(Error::input("the version has no name").help("type one"));
        }
        if self.now.versions.contains_key(name) {
            let error = Error::input(format!("there is a version `{name}` already"));
            return Err(error.help("choose another name, or delete that one"));
        }
        capacity::VERSION_NAME.check(name.chars().count())?;
        capacity::VERSIONS.check(self.now.versions.len() + 1)?;
        self.now.versions.insert(name.to_owned(), answer);
        Ok(())
    }

    /// Goes on to a step in a way that can be undone.
    fn advance(&mut self, step: Step) {
        if let Some(present) = &self.now.step {
            self.history.push(Earlier {
                case: present.case.clone(),
                answer: present.answer().cloned(),
            });
        }
        if self.history.len() > MOST_UNDOS {
            self.history.remove(0);
        }
        if let Some(old) = self.history.iter_mut().nth_back(MOST_ANSWERS_KEPT) {
            old.answer = None;
        }
        self.remember_recommendation(&step);
        self.replace(step);
    }

    /// For telling what `next` changes. Another file starts afresh.
    fn remember_recommendation(&mut self, next: &Step) {
        if let Ok(answer) = self.now.recommendation() {
            self.now.before = Some(answer.clone());
        }
        self.now
            .before
            .take_if(|before| !before.case.has_file_of(&next.case));
    }

    fn replace(&mut self, step: Step) {
        self.cancel_search();
        if let Some(search) = step.search() {
            self.worker.take_on(search);
        }
        self.now.step = Some(step);
        self.gesture = None;
    }

    fn cancel_search(&self) {
        if let Some(search) = self.now.step.as_ref().and_then(Step::search) {
            search.cancel();
        }
    }

    fn catch_up(&mut self) {
        if let Some(step) = &mut self.now.step {
            step.catch_up();
        }
    }
}
