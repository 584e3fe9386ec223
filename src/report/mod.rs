//! From an analysis, or a decision, to the files of a results folder.

mod bidi;
mod decision;
mod document;
mod escape;
mod figures;
pub mod format;
mod render;
mod study;

use serde::Serialize;

pub use self::bidi::with_marks;
pub use self::decision::{Baseline, Live, Setting, for_terminal};
pub use self::document::{Block, Item, Table};
pub use self::format::slug;
pub use self::render::{Renderer, TEMPLATES};
use crate::decision::Decision;
use crate::error::Result;
use crate::study::analysis::Analysis;
use crate::study::analysis::tables::{Declaration, TABLES};
use crate::study::store::{File, instance_files};
use crate::study::{Instance, Study};

pub const HTML: &str = "report.html";
const MARKDOWN: &str = "report.md";

/// A CSV file as a report lists it.
#[derive(Clone, Copy, Serialize)]
struct ListedTable {
    file: &'static str,
    /// What one row stands for.
    row: &'static str,
}

fn study_tables(study: &Study) -> impl Iterator<Item = &'static Declaration> {
    TABLES.iter().filter(|table| (table.applies)(study))
}

fn listed_tables(study: &Study) -> Vec<ListedTable> {
    let mut tables = Vec::new();
    if study.decision.is_some() {
        tables.extend(decision::TABLES);
    }
    for &Declaration { file, row, .. } in study_tables(study) {
        tables.push(ListedTable { file, row });
    }
    tables
}

fn instance_path(instance: &Instance, file: &str) -> String {
    format!("instances/{}/{file}", slug(&instance.name))
}

/// The files that are known before any search: all but the figures and the LaTeX tables.
pub fn foreseen_paths(study: &Study) -> Vec<String> {
    let mut names: Vec<&str> = listed_tables(study)
        .iter()
        .map(|table| table.file)
        .collect();
    names.extend([HTML, MARKDOWN]);
    if study.decision.is_some() {
        names.extend([decision::WORKBOOK, decision::JSON]);
    }
    let mut paths: Vec<String> = names.into_iter().map(str::to_owned).collect();
    for instance in &study.instances {
        paths.extend(["problem.yaml", "projects.csv"].map(|file| instance_path(instance, file)));
    }
    paths
}

pub fn files(analysis: &Analysis, decision: Option<&Decision>) -> Result<Vec<File>> {
    let renderer = Renderer::new(&analysis.study.style.templates)?;
    let (data, pages) = rayon::join(
        || data_files(analysis, decision, &renderer),
        || pages(analysis, decision, &renderer),
    );
    let mut files = data?;
    files.extend(pages?);
    Ok(files)
}

/// A decision's HTML page by itself, without a folder.
#[cfg(feature = "python")]
pub fn decision_page(name: &str, decision: &Decision, renderer: &Renderer) -> Result<String> {
    let document = decision::document(name, decision, renderer)?;
    let files = renderer.pages(&document, &serde_json::json!({"is_decision": true}))?;
    let page = files.into_iter().find(|(file, _)| file == HTML);
    let (_, html) = page.expect("the pages include the HTML one");
    Ok(String::from_utf8_lossy(&html).into_owned())
}

fn data_files(
    analysis: &Analysis,
    decision: Option<&Decision>,
    renderer: &Renderer,
) -> Result<Vec<File>> {
    let study = analysis.study;
    let mut files = Vec::new();
    for table in study_tables(study) {
        files.push((table.file.to_owned(), (table.make)(analysis).into_csv()));
    }
    for instance in &study.instances {
        for (file, bytes) in instance_files(&instance.problem) {
            files.push((instance_path(instance, &file), bytes));
        }
    }
    if let Some(decision) = decision {
        files.extend(decision::data_files(&study.name, decision, renderer)?);
    }
    Ok(files)
}

fn pages(
    analysis: &Analysis,
    decision: Option<&Decision>,
    renderer: &Renderer,
) -> Result<Vec<File>> {
    /// The data of `files.words.j2`. The layouts get it too.
    #[derive(Serialize)]
    struct FileList {
        is_decision: bool,
        tables: Vec<ListedTable>,
    }
    let mut document = match decision {
        Some(decision) => decision::document(&analysis.study.name, decision, renderer)?,
        None => study::document(analysis, renderer)?,
    };
    let files = FileList {
        is_decision: decision.is_some(),
        tables: listed_tables(analysis.study),
    };
    document
        .blocks
        .extend(renderer.document("files.words.j2", &files)?.blocks);
    renderer.pages(&document, &files)
}
