//! A problem as the library offers it, and the decision about one.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::decision::{self, Decision, Options};
use crate::error::Result;
use crate::grey::Grey;
use crate::input::{Loader, Origin};
use crate::problem::{self, Sense};
use crate::spec::{Spec, Terms};
use crate::work::Stop;

/// Projects, objectives, a budget and rules, checked and ready to solve.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Problem {
    pub(crate) checked: problem::Problem,
    /// What its file asks about it.
    #[serde(skip)]
    asked: Spec,
}

impl Problem {
    pub(crate) fn new(checked: problem::Problem) -> Self {
        let asked = Spec::default();
        Self { checked, asked }
    }

    /// Reads a problem file, or an instance in one of the published formats. What the file says
    /// about deciding, such as its weights, applies wherever the options say nothing.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let origin = Origin::Path(path.as_ref().to_owned());
        let loaded = origin.open(&Spec::default(), Loader::load);
        let loaded = loaded.map_err(|error| Terms::Keys.error(error))?;
        Ok(Self {
            checked: loaded.problem,
            asked: loaded.asked,
        })
    }

    /// The ids of the projects, in table order.
    pub fn project_ids(&self) -> &[String] {
        self.checked.project_ids()
    }

    /// The names of the objectives, in order.
    pub fn objective_names(&self) -> Vec<&str> {
        self.checked.objective_names()
    }

    /// Whether more or less is better, in the order of [`Problem::objective_names`].
    pub fn senses(&self) -> Vec<Sense> {
        let objectives = self.checked.objectives.iter();
        objectives.map(|objective| objective.sense).collect()
    }

    /// The money available.
    pub fn budget(&self) -> Grey {
        self.checked.budget()
    }
}

/// Decides what to fund. It touches no file, and gives the same answer every time unless a time
/// limit or a cancellation cuts it short.
///
/// Rules that cannot all hold are no error: see [`Decision::status`].
///
/// # Errors
///
/// When the options do not fit the problem, such as a weight for an unknown objective.
pub fn decide(problem: &Problem, options: &Options, stop: &Stop) -> Result<Decision> {
    let mut asked = problem.asked.clone();
    asked.lay(&options.0);
    let mut stop = stop.clone();
    if let (None, Some(effort)) = (stop.effort(), asked.effort) {
        stop = stop.with_effort(effort.0);
    }
    if let (None, Some(limit)) = (stop.time_left(), asked.time_limit) {
        stop = stop.with_time_limit(limit.duration());
    }
    decision::decide(&problem.checked, &Options(asked), &stop)
}
