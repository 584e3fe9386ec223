//! What is true of a decision, and worth saying: the data of `decision-findings.words.j2`.

mod budgets;
mod merit;
mod proposal;
mod safety;
#[cfg(test)]
mod tests;

use serde::Serialize;

use self::budgets::OtherBudget;
pub use self::budgets::{Budget, has_budget, rising_budgets};
use self::merit::Merit;
use self::proposal::Judgement;
use self::safety::Safety;
use super::calls::Calls;
use crate::decision::Decision;
use crate::decision::answer::{LimitUse, Project};
use crate::grey::Alpha;
use crate::work::LARGEST_TELLING_GAP;

/// A finding that does not apply is `None`, or empty.
#[derive(Serialize)]
pub struct Findings<'a> {
    verdict: Verdict,
    why_nothing: Option<WhyNothing<'a>>,
    caveats: Vec<Caveat>,
    /// Those that no assumption repeats.
    warnings: Vec<&'a str>,
    sure_fit: Option<SureFit>,
    safety: Safety<'a>,
    merit: Option<Merit>,
    /// The value that the recommendation gives up for balance.
    price_of_balance: Option<f64>,
    asked: Option<Asked<'a>>,
    first_in_line: Option<&'a Project>,
    /// A somewhat smaller and a somewhat larger one.
    other_budgets: Vec<OtherBudget<'a>>,
    /// Whether those are compared with a better value than the recommendation's.
    is_short_of_best: bool,
    dearest_limit: Option<DearestLimit<'a>>,
    proposal: Option<Judgement>,
    /// The α without a portfolio: where it is proven that there is none, and where it is not.
    infeasible_at: Vec<Alpha>,
    unsettled_at: Vec<Alpha>,
}

/// The project or the option of `--why`.
#[derive(Serialize)]
struct Asked<'a> {
    id: &'a str,
    is_option: bool,
    funded: bool,
}

/// How much of the table is funded.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Nothing,
    Part,
    All,
    OnlyProject,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum WhyNothing<'a> {
    /// The front at this position is the most cautious one that funds anything.
    TooRisky {
        front: usize,
    },
    NoneFits {
        obstacles: &'a [String],
    },
    NoneRanksHigher,
}

/// What a reader must know before trusting the answer.
#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Caveat {
    CutShort,
    /// The gap is left out where it tells nothing.
    NotProven {
        gap: Option<f64>,
    },
    LessSafe,
    Assumed,
}

/// The recommendation keeps the budget in every case. This tells which of the two have a range.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum SureFit {
    AsGiven,
    HighestCost,
    LowestBudget,
}

#[derive(Serialize)]
struct DearestLimit<'a> {
    limit: &'a LimitUse,
    /// If not, a dearer one may be among the rest.
    all_examined: bool,
}

impl<'a> Findings<'a> {
    /// `limits` has the dearest first.
    pub fn new(decision: &'a Decision, calls: &Calls, limits: &[&'a LimitUse]) -> Self {
        let empty_fronts = |proven: bool| {
            let fronts = decision.summaries.iter();
            let empty = fronts.filter(|front| front.size == 0 && front.proven == proven);
            empty.map(|front| front.alpha).collect()
        };
        Self {
            verdict: verdict(decision),
            why_nothing: why_nothing(decision),
            caveats: caveats(decision),
            warnings: warnings(decision),
            sure_fit: sure_fit(decision),
            safety: Safety::of(decision),
            merit: Merit::of(decision, calls),
            price_of_balance: merit::price_of_balance(decision),
            asked: why(decision),
            first_in_line: first_in_line(decision, calls),
            other_budgets: budgets::nearby(decision),
            is_short_of_best: decision.value.is_some() && decision.value != decision.best_value,
            dearest_limit: dearest_limit(limits),
            proposal: Judgement::of(decision),
            infeasible_at: empty_fronts(true),
            unsettled_at: empty_fronts(false),
        }
    }
}

fn verdict(decision: &Decision) -> Verdict {
    match (decision.fund.len(), decision.projects.len()) {
        (0, _) => Verdict::Nothing,
        (_, 1) => Verdict::OnlyProject,
        (funded, all) if funded == all => Verdict::All,
        _ => Verdict::Part,
    }
}

fn why_nothing(decision: &Decision) -> Option<WhyNothing<'_>> {
    let chosen = decision.recommendation.as_ref()?;
    if !decision.fund.is_empty() {
        return None;
    }
    let mut bolder = decision.summaries[..decision.basis.recommended?].iter();
    let funding = bolder.rposition(|front| {
        front
            .best
            .first()
            .is_some_and(|best| !best.funding.fund.is_empty())
    });
    Some(match (funding, &chosen.obstacles[..]) {
        (Some(front), _) => WhyNothing::TooRisky { front },
        (None, []) => WhyNothing::NoneRanksHigher,
        (None, obstacles) => WhyNothing::NoneFits { obstacles },
    })
}

fn caveats(decision: &Decision) -> Vec<Caveat> {
    let chosen = decision.recommendation.as_ref();
    let is_unproven = chosen.is_some() && !decision.proven;
    let is_less_safe = chosen.is_some_and(|chosen| !chosen.reaches_chance);
    let is_telling = |gap: &f64| *gap > 0.0 && *gap <= LARGEST_TELLING_GAP;
    let gap = decision.gap.filter(is_telling);
    let caveats = [
        decision.cut_short.map(|_| Caveat::CutShort),
        is_unproven.then_some(Caveat::NotProven { gap }),
        is_less_safe.then_some(Caveat::LessSafe),
        decision.assumptions.first().map(|_| Caveat::Assumed),
    ];
    caveats.into_iter().flatten().collect()
}

fn warnings(decision: &Decision) -> Vec<&str> {
    let is_assumed = |warning: &str| decision.assumptions.contains(&format!("{warning}."));
    let warnings = decision.warnings.iter().map(String::as_str);
    warnings.filter(|warning| !is_assumed(warning)).collect()
}

fn sure_fit(decision: &Decision) -> Option<SureFit> {
    let chosen = &decision.recommendation.as_ref()?.portfolio;
    let fit = match (
        chosen.totals.cost.0.is_plain(),
        decision.budget.0.is_plain(),
    ) {
        (true, true) => SureFit::AsGiven,
        (false, true) => SureFit::HighestCost,
        (_, false) => SureFit::LowestBudget,
    };
    // A cost with percentiles has no highest value, whatever its support.
    (decision.risk.as_ref()?.chance == 1.0).then_some(fit)
}

fn why(decision: &Decision) -> Option<Asked<'_>> {
    let why = decision.why.as_ref()?;
    let basis = &decision.basis;
    let recommended = basis.problem.plan(&basis.chosen()?.at(0).portfolio);
    Some(Asked {
        id: &why.id,
        is_option: why.option_of.is_some(),
        funded: recommended.funds(basis.question.why?),
    })
}

/// The closest call among the projects that lost, if some portfolio can fund it.
fn first_in_line<'a>(decision: &'a Decision, calls: &Calls) -> Option<&'a Project> {
    let project = &decision.projects[*calls.lost.first()?];
    project.reversal.as_ref()?.value.map(|_| project)
}

fn dearest_limit<'a>(limits: &[&'a LimitUse]) -> Option<DearestLimit<'a>> {
    let limit = limits.first()?;
    (limit.price.as_ref()?.gain > 0.0).then(|| DearestLimit {
        limit,
        all_examined: limits.iter().all(|limit| limit.price.is_some()),
    })
}
