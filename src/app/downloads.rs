//! The files that a meeting takes home.

use std::io::{Cursor, Write};

use indexmap::IndexMap;
use serde::Serialize;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::assets::HTML;
use super::case::Answer;
use super::http::Response;
use crate::error::{Error, Result};
use crate::grey::{Alpha, Grey, Quantity};
use crate::problem::Defaults;
use crate::report::Live;
use crate::study::store::{File, instance_files};

const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/// `None` if there is no such file.
pub fn find(file: &str, answer: &Answer) -> Result<Option<Response>> {
    let name = answer.case.name();
    let decision = &answer.decision;
    Ok(Some(match file {
        "report.html" => Response::new(HTML, Live::new(decision).report(&name)?),
        "decision.xlsx" => Response::new(WORKBOOK, Live::new(decision).workbook(&name)?),
        "decision.json" => Response::new("application/json", line(decision.to_json())),
        "problem.zip" => Response::new("application/zip", zipped(&problem_files(answer)?)?),
        "command.sh" => {
            let command = answer.case.request()?.command();
            Response::new("text/plain; charset=utf-8", line(command))
        }
        _ => return Ok(None),
    }))
}

fn line(text: String) -> Vec<u8> {
    (text + "\n").into_bytes()
}

/// The keys of a problem file that say what is asked.
#[derive(Serialize)]
struct Keys {
    proposal: Option<Vec<String>>,
    alpha: Vec<Alpha>,
    weights: IndexMap<String, Grey>,
    prefer: Vec<String>,
    gamma: Option<String>,
    chance: Option<f64>,
    rank: Option<String>,
    scale: Option<String>,
    budgets: Vec<Quantity>,
    why: Option<String>,
    examine: Option<String>,
    effort: Option<u64>,
    time_limit: Option<f64>,
}

impl Keys {
    fn new(asked: Defaults, proposal: Option<Vec<String>>) -> Self {
        Self {
            proposal,
            alpha: asked.alphas,
            weights: asked.weights,
            prefer: asked.prefer,
            gamma: asked.gamma,
            chance: asked.chance,
            rank: asked.rank,
            scale: asked.scale,
            budgets: asked.budgets,
            why: asked.why,
            examine: asked.examine,
            effort: asked.effort,
            time_limit: asked.time_limit,
        }
    }

    /// Only the keys that say something.
    fn to_yaml(&self) -> Result<String, serde_yaml::Error> {
        use serde_yaml::{Mapping, Value};
        let mut keys: Mapping = serde_yaml::from_value(serde_yaml::to_value(self)?)?;
        keys.retain(|_, value| match value {
            Value::Sequence(items) => !items.is_empty(),
            Value::Mapping(entries) => !entries.is_empty(),
            _ => !value.is_null(),
        });
        if keys.is_empty() {
            return Ok(String::new());
        }
        serde_yaml::to_string(&keys)
    }
}

/// A problem file that needs no flag, and the table as it was understood.
fn problem_files(answer: &Answer) -> Result<[File; 2]> {
    let basis = &answer.decision.basis;
    let asked = answer.case.request()?.asked(&basis.problem);
    let proposal = basis.question.proposal.as_ref();
    let keys = Keys::new(
        asked,
        proposal.map(|own| basis.problem.tags_of(own.funded())),
    );

    let [(name, mut yaml), table] = instance_files(&basis.problem);
    yaml.extend(keys.to_yaml().map_err(Error::failure)?.bytes());
    Ok([(name, yaml), table])
}

fn zipped(files: &[File]) -> Result<Vec<u8>> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, options).map_err(Error::failure)?;
        archive.write_all(bytes).map_err(Error::failure)?;
    }
    Ok(archive.finish().map_err(Error::failure)?.into_inner())
}
