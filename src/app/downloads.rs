//! The files that a meeting takes home.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::assets::HTML;
use super::case::Answer;
use super::http::Response;
use crate::error::{Error, Result};
use crate::problem::Label;
use crate::report::Live;
use crate::spec::Proposal;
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
            let command = answer.case.request.command();
            Response::new("text/plain; charset=utf-8", line(command))
        }
        _ => return Ok(None),
    }))
}

fn line(text: String) -> Vec<u8> {
    (text + "\n").into_bytes()
}

/// A problem file that needs no flag, and the table as it was understood.
fn problem_files(answer: &Answer) -> Result<[File; 2]> {
    let basis = &answer.decision.basis;
    let mut asked = answer.asked.clone();
    asked.proposal = basis.question.proposal.as_ref().map(|own| {
        let ids = basis.problem.tags_of(own.funded()).into_iter();
        Proposal::Ids(ids.map(Label).collect())
    });
    let [(name, mut yaml), table] = instance_files(&basis.problem);
    if !asked.edits().is_empty() {
        yaml.extend(
            serde_yaml::to_string(&asked)
                .map_err(Error::failure)?
                .bytes(),
        );
    }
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
