//! A decision in each form that the Python half offers.

use indexmap::IndexMap;
use pyo3::prelude::*;
use serde::Serialize;

use super::failure::failure;
use super::workers::Workers;
use crate::cli;
use crate::decision::Decision;
use crate::decision::answer::Ranked;
use crate::error::Result;
use crate::grey::Alpha;
use crate::report::{self, Renderer};
use crate::spec::Terms;

const LAYOUT: &str = "report.html.j2";

#[pyclass(frozen, module = "harness._native")]
pub struct Answer {
    name: String,
    decision: Decision,
}

#[derive(Serialize)]
struct Member {
    alpha: Alpha,
    #[serde(flatten)]
    portfolio: Ranked,
}

#[pymethods]
impl Answer {
    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| self.decision.to_json())
    }

    /// Every portfolio of every front, as JSON. `decision.json` has only the first few.
    fn fronts(&self, py: Python<'_>) -> PyResult<String> {
        render(py, || {
            let members = self.members();
            Ok(serde_json::to_string(&members).expect("a portfolio has text keys only"))
        })
    }

    /// What the command prints.
    fn text(&self, py: Python<'_>) -> PyResult<String> {
        render(py, || cli::decision_text(&self.decision, Terms::Flags))
    }

    fn text_in_keywords(&self, py: Python<'_>) -> PyResult<String> {
        render(py, || cli::decision_text(&self.decision, Terms::Keywords))
    }

    /// The report, in its own layout or in the one given.
    fn html(&self, py: Python<'_>, layout: Option<String>) -> PyResult<String> {
        let templates = IndexMap::from_iter(layout.map(|source| (LAYOUT.to_owned(), source)));
        render(py, || {
            report::decision_page(&self.name, &self.decision, &Renderer::new(&templates)?)
        })
    }
}

impl Answer {
    pub fn new(name: String, decision: Decision) -> Self {
        Self { name, decision }
    }

    fn members(&self) -> Vec<Member> {
        let basis = &self.decision.basis;
        let mut members = Vec::new();
        for front in &basis.fronts {
            members.extend((0..front.members.len()).map(|position| Member {
                alpha: front.alpha(),
                portfolio: Ranked::new(basis, front, position),
            }));
        }
        members
    }
}

/// On a thread of its own, so that nothing reaches for rayon's global pool.
fn render(py: Python<'_>, work: impl FnOnce() -> Result<String> + Send) -> PyResult<String> {
    py.detach(|| Workers::new(Some(1))?.finish(work))
        .map_err(failure)
}
