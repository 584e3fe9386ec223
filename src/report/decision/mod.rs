//! A decision as a page, a workbook, tables and text. Its wording is in `templates/decision*.j2`.

mod calls;
mod change;
mod charts;
mod explorer;
mod facts;
mod findings;
mod live;
mod measure;
mod sheets;
mod tables;
mod titles;
mod workbook;

use serde::Serialize;

pub use self::change::{Baseline, Setting};
use self::charts::Charts;
use self::facts::Facts;
pub use self::live::Live;
use super::document::{Block, Document};
use super::figures::{self, Figure, Fronts, FrontsFigure, Point};
use super::{ListedTable, Renderer};
use crate::decision::{Decision, Front};
use crate::error::Result;
use crate::spec::Terms;
use crate::study::store::File;

pub const WORKBOOK: &str = "decision.xlsx";
pub const JSON: &str = "decision.json";
const FRONTS: &str = "fronts.csv";
const RECOMMENDATIONS: &str = "recommendations.csv";
const PROJECTS: &str = "projects.csv";

pub const TABLES: [ListedTable; 3] = [
    ListedTable {
        file: FRONTS,
        row: "portfolio of a pooled front",
    },
    ListedTable {
        file: RECOMMENDATIONS,
        row: "α, with its best compromise and its risk",
    },
    ListedTable {
        file: PROJECTS,
        row: "project, with its core index",
    },
];

/// What the tables and figures call a decision's search.
const ALGORITHM: &str = "auto";

/// The data of `decision.words.j2`.
#[derive(Serialize)]
struct Page<'a> {
    #[serde(flatten)]
    facts: Facts<'a>,
    name: &'a str,
    charts: Charts,
    drawn_costs: Option<Figure>,
    drawn_fronts: Option<FrontsFigure>,
    explorer_data: Option<String>,
}

pub fn document(name: &str, decision: &Decision, renderer: &Renderer) -> Result<Document> {
    let facts = Facts::new(decision);
    let fronts = fronts(name, decision);
    let page = Page {
        name,
        charts: Charts::draw(&facts),
        drawn_costs: fronts.draw_costs(&fronts.fronts),
        drawn_fronts: fronts.draw(),
        explorer_data: explorer::data(&decision.basis),
        facts,
    };
    renderer.document("decision.words.j2", &page)
}

/// For the figures that a decision shares with a study.
fn fronts(name: &str, decision: &Decision) -> Fronts {
    let problem = &decision.basis.problem;
    let plotted = |front: &Front| {
        let points = front
            .evaluations()
            .map(|portfolio| Point::new(problem, portfolio));
        figures::Front::new(ALGORITHM, front.alpha(), points.collect())
    };
    let fronts = decision.basis.fronts.iter().map(plotted);
    Fronts::new(name, problem, fronts.collect())
}

pub fn for_terminal(decision: &Decision, terms: Terms, renderer: &Renderer) -> Result<Vec<Block>> {
    let facts = Facts::in_terms(decision, terms);
    let document = renderer.document("decision-terminal.words.j2", &facts)?;
    Ok(document.blocks)
}

pub fn data_files(name: &str, decision: &Decision, renderer: &Renderer) -> Result<Vec<File>> {
    let basis = &decision.basis;
    let facts = Facts::new(decision);
    let files = [
        (FRONTS, tables::fronts(name, basis, usize::MAX).into_csv()),
        (
            RECOMMENDATIONS,
            tables::recommendations(name, basis).into_csv(),
        ),
        (PROJECTS, tables::projects(name, basis).into_csv()),
        (WORKBOOK, workbook(name, &facts, renderer)?),
        (JSON, (decision.to_json() + "\n").into_bytes()),
    ];
    Ok(files.map(|(file, bytes)| (file.to_owned(), bytes)).into())
}

fn workbook(name: &str, facts: &Facts, renderer: &Renderer) -> Result<Vec<u8>> {
    let words = renderer.document("decision-workbook.words.j2", facts)?;
    workbook::write(sheets::all(name, facts, &words))
}
