//! A case, and how far it has come on the way to its answer.

use std::sync::Arc;

use super::case::{Answer, Case};
use super::search::Search;
use crate::error::Error;
use crate::problem::Problem;
use crate::spec::setting;

#[derive(Clone)]
pub struct Step {
    pub case: Case,
    pub stage: Stage,
}

#[derive(Clone)]
pub enum Stage {
    /// The reading stopped at a fault or a question.
    Stuck(Error),
    /// The table is read. What all projects cost stands in for the budget.
    NeedsBudget(Arc<Problem>),
    Searching(Arc<Search>),
    Answered(Arc<Answer>),
}

impl Step {
    /// Reads the case. Its search is left for a worker to start.
    pub fn read(case: Case) -> Self {
        let stage = match case.request.read() {
            Ok(prepared) => Stage::Searching(Arc::new(Search::new(case.clone(), prepared))),
            Err(error) if !asks_for_budget(&error) => Stage::Stuck(error),
            Err(error) => match case.request.look(&[]) {
                Ok(loaded) => Stage::NeedsBudget(Arc::new(loaded.problem)),
                Err(_) => Stage::Stuck(error),
            },
        };
        Self { case, stage }
    }

    pub fn answered(answer: Arc<Answer>) -> Self {
        Self {
            case: answer.case.clone(),
            stage: Stage::Answered(answer),
        }
    }

    /// Takes the outcome of its search, if that has ended.
    pub fn catch_up(&mut self) {
        match self.search().and_then(|search| search.outcome()) {
            Some(Ok(answer)) => self.stage = Stage::Answered(answer),
            Some(Err(error)) => self.stage = Stage::Stuck(error),
            None => {}
        }
    }

    pub fn doubt(&self) -> Option<&Error> {
        match &self.stage {
            Stage::Stuck(error) => Some(error),
            _ => None,
        }
    }

    /// A fault that leaves nothing to pick, and no cell to mend.
    pub fn dead_end(&self) -> Option<&Error> {
        let offers_nothing =
            |error: &&Error| error.question().is_none() && error.cells().is_empty();
        self.doubt().filter(offers_nothing)
    }

    pub fn search(&self) -> Option<&Arc<Search>> {
        match &self.stage {
            Stage::Searching(search) => Some(search),
            _ => None,
        }
    }

    pub fn answer(&self) -> Option<&Arc<Answer>> {
        match &self.stage {
            Stage::Answered(answer) => Some(answer),
            _ => None,
        }
    }

    pub fn problem(&self) -> Option<&Problem> {
        match &self.stage {
            Stage::Stuck(_) => None,
            Stage::NeedsBudget(problem) => Some(problem),
            Stage::Searching(search) => Some(&search.prepared.loaded.problem),
            Stage::Answered(answer) => Some(&answer.decision.basis.problem),
        }
    }
}

fn asks_for_budget(error: &Error) -> bool {
    let mut guess = error.question().into_iter().flat_map(|own| own.guess());
    guess.any(|edit| edit.setting == setting::budget)
}
