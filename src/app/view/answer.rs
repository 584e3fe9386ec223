//! An answer in the report's words and charts, alone and beside another.

use serde::Serialize;

use crate::app::case::Answer;
use crate::app::settings::{beyond, dropped, subject};
use crate::decision::Status;
use crate::decision::answer::Interruption;
use crate::error::{Edit, Result};
use crate::report::format::span;
use crate::report::{Baseline, Block, Live, Setting};
use crate::spec::setting;

#[derive(Serialize)]
pub struct AnswerView<'a> {
    status: Status,
    /// Whether the user ended its search.
    is_stopped: bool,
    fund: &'a [String],
    /// The share of each of those.
    shares: Vec<f64>,
    /// What the answer before this one funded.
    funded_before: Option<&'a [String]>,
    /// The first screen: the verdict, what changed, the cost and what it buys.
    summary: Vec<Block>,
    charts: Vec<Block>,
    /// A budget that resolves a conflict, as its setting takes it.
    resolving_budget: Option<String>,
    command: String,
}

impl<'a> AnswerView<'a> {
    pub fn new(answer: &'a Answer, before: Option<&'a Answer>) -> Result<Self> {
        let decision = &answer.decision;
        let before = before.filter(|_| answer.recommends());
        let live = Live::new(decision);
        let resolving_budget = live.resolving_budget().filter(|_| !answer.recommends());
        let page = live.page(before.map(|before| baseline(before, answer)))?;
        Ok(Self {
            status: decision.status,
            is_stopped: decision.cut_short == Some(Interruption::Cancelled),
            fund: &decision.fund,
            shares: decision.plan.iter().map(|entry| entry.share).collect(),
            funded_before: before.map(|before| &before.decision.fund[..]),
            summary: page.summary,
            charts: page.charts,
            resolving_budget,
            command: answer.case.request.command(),
        })
    }
}

/// `names` are those of the two versions. The present answer has none.
pub fn comparison(from: &Answer, to: &Answer, names: [Option<&str>; 2]) -> Result<Vec<Block>> {
    Live::new(&to.decision).comparison(baseline(from, to), names)
}

fn baseline<'a>(from: &'a Answer, to: &Answer) -> Baseline<'a> {
    let told = |edit: Edit| Setting {
        name: edit.setting.flag,
        value: match edit.setting {
            setting::include | setting::exclude => subject(&edit),
            _ => edit.value.unwrap_or_default(),
        },
    };
    let earlier = &from.case.request.spec;
    let later = &to.case.request.spec;
    Baseline {
        decision: &from.decision,
        added: beyond(later, earlier).into_iter().map(told).collect(),
        removed: dropped(earlier, later).into_iter().map(told).collect(),
    }
}

#[derive(Serialize)]
pub struct Version<'a> {
    name: &'a str,
    file: String,
    budget: String,
    funded: usize,
    cost: Option<String>,
}

impl<'a> Version<'a> {
    pub fn new(name: &'a str, answer: &Answer) -> Self {
        let decision = &answer.decision;
        Self {
            name,
            file: answer.case.file_name(),
            budget: span(decision.budget.0),
            funded: decision.fund.len(),
            cost: decision.cost().map(span),
        }
    }
}
