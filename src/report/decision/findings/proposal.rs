//! How the user's own portfolio stands.

use serde::Serialize;

use crate::decision::Decision;

#[derive(Debug, PartialEq, Serialize)]
pub struct Judgement {
    pub rules: Rules,
    /// `None` without a recommendation.
    pub beaten_by: Option<BeatenBy>,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rules {
    Kept,
    KeptAtAnotherAlpha,
    Broken,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum BeatenBy {
    NoPortfolio,
    /// A robust set is no front, so a portfolio outside it may still do so.
    NoContender,
    /// It is the front's only portfolio.
    Recommendation,
    WholeFront,
    PartOfFront,
}

impl Judgement {
    pub fn of(decision: &Decision) -> Option<Self> {
        let own = decision.proposal.as_ref()?;
        let rules = match (&own.breaks[..], &own.feasible_at[..]) {
            ([], _) => Rules::Kept,
            (_, []) => Rules::Broken,
            _ => Rules::KeptAtAnotherAlpha,
        };
        let beaten_by = |front: usize| match (own.beaten_by, decision.summaries[front].size) {
            (0, _) if decision.robust.is_some() => BeatenBy::NoContender,
            (0, _) => BeatenBy::NoPortfolio,
            (_, 1) => BeatenBy::Recommendation,
            (better, all) if better == all => BeatenBy::WholeFront,
            _ => BeatenBy::PartOfFront,
        };
        Some(Self {
            rules,
            beaten_by: decision.basis.recommended.map(beaten_by),
        })
    }
}
