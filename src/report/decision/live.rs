//! A decision in the parts that the app shows. Their wording is in `templates/app`.

use std::sync::LazyLock;

use indexmap::IndexMap;
use serde::Serialize;

use super::change::{Baseline, Change};
use super::charts::Charts;
use super::facts::Facts;
use super::{document, workbook};
use crate::decision::Decision;
use crate::error::Result;
use crate::report::Renderer;
use crate::report::document::Block;
use crate::spec::Terms;

/// It lasts, so that each template is compiled once and not for every change.
static RENDERER: LazyLock<Renderer> = LazyLock::new(|| {
    static NONE: LazyLock<IndexMap<String, String>> = LazyLock::new(IndexMap::new);
    Renderer::new(&NONE).expect("only a user's templates can be faulty")
});

pub struct Live<'a>(Facts<'a>);

pub struct Page {
    pub summary: Vec<Block>,
    pub charts: Vec<Block>,
}

#[derive(Serialize)]
pub struct Reason {
    blocks: Vec<Block>,
    is_examined: bool,
}

/// What a template gets.
#[derive(Serialize)]
struct Data<'a, Extra> {
    #[serde(flatten)]
    facts: &'a Facts<'a>,
    #[serde(flatten)]
    extra: &'a Extra,
}

impl<'a> Live<'a> {
    pub fn new(decision: &'a Decision) -> Self {
        Self(Facts::in_terms(decision, Terms::Controls))
    }

    pub fn resolving_budget(&self) -> Option<String> {
        self.0.exact_budget.clone()
    }

    pub fn page(mut self, baseline: Option<Baseline<'a>>) -> Result<Page> {
        #[derive(Serialize)]
        struct Extra<'a> {
            charts: Charts,
            change: Option<Change<'a>>,
        }
        let extra = Extra {
            charts: Charts::draw(&self.0),
            change: baseline.map(|baseline| Change::new(baseline, &mut self.0)),
        };
        Ok(Page {
            summary: self.blocks("app/summary.words.j2", &extra)?,
            charts: self.blocks("app/charts.words.j2", &extra)?,
        })
    }

    /// `names` are those of the baseline and of this decision.
    pub fn comparison(
        mut self,
        baseline: Baseline<'a>,
        names: [Option<&str>; 2],
    ) -> Result<Vec<Block>> {
        #[derive(Serialize)]
        struct Extra<'a> {
            change: Change<'a>,
            names: [Option<&'a str>; 2],
        }
        let change = Change::new(baseline, &mut self.0);
        self.blocks("app/comparison.words.j2", &Extra { change, names })
    }

    /// Why a project won or lost.
    pub fn reason(&self, id: &str) -> Result<Reason> {
        #[derive(Serialize)]
        struct Extra {
            position: usize,
        }
        let decision = self.0.decision;
        let problem = &decision.basis.problem;
        let choice = problem.labels().find(id)?;
        let position = problem.roster.project_of(choice);
        let is_asked = decision.basis.question.why == Some(choice);
        Ok(Reason {
            blocks: self.blocks("app/reason.words.j2", &Extra { position })?,
            is_examined: is_asked || decision.projects[position].reversal.is_some(),
        })
    }

    /// The page that `solve` writes, without the list of its folder's files.
    pub fn report(&self, name: &str) -> Result<Vec<u8>> {
        #[derive(Serialize)]
        struct Extra {
            is_decision: bool,
        }
        let document = document(name, self.0.decision, &RENDERER)?;
        RENDERER.html(&document, &Extra { is_decision: true })
    }

    pub fn workbook(&self, name: &str) -> Result<Vec<u8>> {
        workbook(name, &Facts::new(self.0.decision), &RENDERER)
    }

    fn blocks(&self, template: &str, extra: &impl Serialize) -> Result<Vec<Block>> {
        let facts = &self.0;
        Ok(RENDERER.document(template, &Data { facts, extra })?.blocks)
    }
}
