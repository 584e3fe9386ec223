//! Stores and renders a decision. In a folder it is a study of one instance, with one run at each α.

use std::path::Path;

use super::{load, missing, prepare, publish};
use crate::decision::{self, Basis, Decision, Finding, Memo, Question};
use crate::error::Result;
use crate::problem::Problem;
use crate::solver::{Algorithm, Auto, Limits};
use crate::study::analysis::{Analysis, InstanceResult};
use crate::study::runs::{self, Record, Run};
use crate::study::store::Folder;
use crate::study::{Instance, Study, Variant, json};
use crate::work::{Progress, Stop};

/// Decides, reusing the searches that `root` holds, and writes the results there.
pub fn solve(
    name: &str,
    problem: &Problem,
    question: &Question,
    stop: &Stop,
    root: &Path,
    progress: &Progress,
) -> Result<Decision> {
    let mut study = as_study(name, problem, question, stop.effort());
    let folder = prepare(&study, root, false)?;
    let memo = Memo::on(&folder, problem);
    let decision = decision::decide_with(problem, question, stop, &memo, progress)?;

    // The search may have added an α.
    let fronts = &decision.basis.fronts;
    study.variants[0].alphas = fronts.iter().map(|front| front.alpha()).collect();
    let runs = runs::all(&study);
    let mut records = Vec::new();
    for (run, front) in runs.iter().zip(fronts) {
        let record = Record {
            fingerprint: run.fingerprint.clone(),
            failure: None,
            outcome: front.finding.outcome.clone(),
            value_bound: front.finding.value_bound,
            what_ifs: Some(front.finding.what_ifs.clone()),
            seconds: front.finding.seconds,
        };
        folder.save(&record)?;
        records.push(record);
    }
    let instance = InstanceResult::new(&study, &runs, &records, false)?;
    publish(
        &Analysis::new(&study, vec![instance])?,
        Some(&decision),
        &study,
        &folder,
    )?;
    Ok(decision)
}

/// What `solve` would do with a problem.
pub fn planned_decision(name: &str, problem: &Problem, question: &Question) -> Study {
    as_study(name, problem, question, None)
}

/// Finishes the decision that a folder's `study` asks for. `None` if it asks for none, or if
/// nothing is left to do.
pub fn resume_decision(
    study: &Study,
    root: &Path,
    progress: &Progress,
) -> Result<Option<Decision>> {
    let Some((problem, question)) = question_of(study) else {
        return Ok(None);
    };
    let folder = Folder::create(root)?;
    let is_whole = |record: Record| {
        let questions = record.what_ifs.unwrap_or_default().ending;
        record.failure.is_none() && !record.outcome.ending.max(questions).is_interruption()
    };
    if runs::all(study)
        .iter()
        .all(|run| folder.load(run).is_some_and(is_whole))
    {
        return Ok(None);
    }
    let stop = match &study.variants[0].algorithm {
        Algorithm::Auto(Auto(limits)) => limits.tighten(Stop::default()),
        _ => Stop::default(),
    };
    solve(&study.name, &problem, &question, &stop, root, progress).map(Some)
}

/// The decision that a study's stored runs amount to, if it asks for one.
pub(super) fn rebuild(study: &Study, runs: &[Run], folder: &Folder) -> Result<Option<Decision>> {
    let Some((problem, question)) = question_of(study) else {
        return Ok(None);
    };
    let records = load(runs, folder).ok_or_else(|| missing(runs, folder))?;
    let finding = |(run, record): (&Run, Record)| Finding {
        alpha: run.cell.alpha,
        outcome: record.outcome,
        value_bound: record.value_bound,
        what_ifs: record.what_ifs.unwrap_or_default(),
        seconds: record.seconds,
    };
    let findings = runs.iter().zip(records).map(finding).collect();
    let basis = Basis::new(&problem, &question, findings)?;
    Ok(Some(Decision::new(basis, &Stop::default())))
}

fn as_study(name: &str, problem: &Problem, question: &Question, effort: Option<u64>) -> Study {
    let instance = Instance::new(name, problem.clone(), question.weights.clone());
    let algorithm = Algorithm::Auto(Auto(Limits {
        evaluations: effort,
        time_limit: None,
    }));
    // An unproven front depends on what was asked, so the question is part of a run's identity.
    let asked = json(question);
    let variant = Variant::new(
        "auto".to_owned(),
        algorithm,
        question.alphas.clone(),
        asked.as_bytes(),
    );
    Study {
        instances: vec![instance],
        variants: vec![variant],
        decision: Some(question.clone()),
        ..Study::named(name.to_owned())
    }
}

fn question_of(study: &Study) -> Option<(Problem, Question)> {
    let stored = study.decision.clone()?;
    let instance = &study.instances[0];
    let problem = Problem {
        notes: instance.notes.clone(),
        ..instance.problem.clone()
    };
    let question = Question {
        alphas: study.variants[0].alphas.clone(),
        weights: instance.weights.clone(),
        ..stored
    };
    Some((problem, question))
}
