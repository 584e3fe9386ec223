//! The [`Decision`]: what to fund, how safe that is, and why.
//!
//! These types serialise as `decision.json`, and their comments describe it in its JSON Schema.
//! The page, the workbook and the terminal all take their figures from here.

mod curve;
mod fronts;
mod funding;
mod number;
mod objections;
mod portfolio;
mod project;
mod recommendation;
mod reversal;
mod risk;
mod robust;
mod rule;
mod safety;
mod ties;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use self::curve::CurvePoint;
pub(crate) use self::fronts::FrontSummary;
pub use self::funding::PlanEntry;
pub(crate) use self::funding::{Difference, Funding, Switch};
use self::number::Interval;
use self::objections::{ConflictSummary, Proposal};
#[cfg(feature = "python")]
pub(crate) use self::portfolio::Ranked;
pub(crate) use self::portfolio::{Swap, Totals};
pub(crate) use self::project::Project;
pub(crate) use self::recommendation::LimitUse;
pub(crate) use self::recommendation::Recommendation;
use self::reversal::Why;
pub(crate) use self::risk::{LimitChance, RiskSummary};
pub(crate) use self::robust::Robust;
pub(crate) use self::safety::SafetyPoint;
use self::ties::Ties;
pub(crate) use super::Basis;
use super::Front;
use crate::grey::{Alpha, Grey};
use crate::problem::{Scale, Sense};
use crate::spec::Terms;
use crate::work::{Ending, Stop};

/// What to fund, how safe that is, and why. It serialises as `decision.json`.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Decision {
    /// Whether there is a recommendation, and if not, whether none can exist.
    pub status: Status,
    /// The ids of the rows to fund, in the table's order: of a project, or of its chosen option.
    pub fund: Vec<String>,
    /// How each of those is funded.
    pub plan: Vec<PlanEntry>,
    /// The support at which the recommendation keeps the budget. It is not a probability.
    pub alpha: Option<Alpha>,
    /// The method that chose it, such as `topsis` or `value`.
    pub rank: String,
    /// Its weighted sum of objectives, on the scale that was asked for.
    pub value: Option<f64>,
    /// How far the best possible value at this α may lie above it, as a share of that bound.
    pub gap: Option<f64>,
    /// Whether it is shown to be the best under `rank`.
    pub proven: bool,
    /// Likely slips in the input, and values that were changed.
    pub warnings: Vec<String>,
    /// What the answer rests on although nobody stated it, such as guessed objectives.
    pub assumptions: Vec<String>,
    /// What ended the search early, so that the answer may not repeat.
    pub(crate) cut_short: Option<Interruption>,
    /// Whether more or less of each objective is better.
    pub(crate) objectives: IndexMap<String, Sense>,
    /// They sum to 1.
    pub(crate) weights: IndexMap<String, f64>,
    pub(crate) scale: Scale,
    pub(crate) budget: Interval,
    /// The chance of keeping the budget, and each limit, that the recommendation should reach.
    pub(crate) wanted_chance: f64,
    /// Whether that chance is a rule of every search. `alpha` is then just the recommendation's support.
    pub(crate) chance_is_rule: bool,
    /// How safe the recommendation is.
    pub(crate) risk: Option<RiskSummary>,
    /// The best value at other chances, rising.
    pub(crate) safety: Vec<SafetyPoint>,
    /// How the input was understood.
    pub(crate) reading: Vec<String>,
    pub(crate) recommendation: Option<Recommendation>,
    /// One for each α, rising.
    #[serde(rename = "fronts")]
    pub(crate) summaries: Vec<FrontSummary>,
    /// The best value that was found at the recommended α. TOPSIS-Grey may choose a little less.
    pub(crate) best_value: Option<f64>,
    /// The best value at other budgets, at the recommended α.
    pub(crate) curve: Vec<CurvePoint>,
    /// Whether the user named those budgets. They then keep their order; else they rise.
    pub(crate) curve_is_named: bool,
    /// The answer to `--why`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) why: Option<Why>,
    /// Where weights or scores are imprecise. The robust sets then stand in `fronts` too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) robust: Option<Robust>,
    /// How many projects have their `reversal`. The closest calls are examined first.
    pub(crate) examined: usize,
    /// Why nothing is feasible at some α.
    pub(crate) conflict: Option<ConflictSummary>,
    /// The user's own portfolio, judged at the recommended α.
    pub(crate) proposal: Option<Proposal>,
    pub(crate) projects: Vec<Project>,
    #[serde(skip)]
    pub(crate) basis: Basis,
}

/// How a decision ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// There is a portfolio to fund. It may be the empty one.
    Recommended,
    /// It is proven that no portfolio meets the rules.
    Infeasible,
    /// The search ended before it met a feasible portfolio, but one may exist.
    NotFound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Interruption {
    TimeLimit,
    Cancelled,
}

impl Decision {
    /// The recommendation's total cost.
    pub fn cost(&self) -> Option<Grey> {
        Some(self.basis.chosen()?.at(0).cost)
    }

    /// The recommendation's total of one objective, in the objective's own direction.
    pub fn total(&self, objective: &str) -> Option<Grey> {
        let position = self.objectives.get_index_of(objective)?;
        let totals = self
            .basis
            .problem
            .objective_values(self.basis.chosen()?.at(0));
        Some(totals[position])
    }

    /// The chance that the recommendation keeps the budget, at the correlation that was asked for.
    /// By default, costs vary independently.
    pub fn chance(&self) -> Option<f64> {
        Some(self.risk.as_ref()?.chance)
    }

    /// The rules that cannot all hold, in words, if nothing is feasible at some α.
    pub fn conflicting_rules(&self) -> Vec<&str> {
        let rules = self.conflict.iter().flat_map(|conflict| &conflict.rules);
        rules.map(|rule| rule.words.as_str()).collect()
    }

    /// The text of `decision.json`.
    pub fn to_json(&self) -> String {
        /// Indenting would triple the size of a long table.
        const MOST_PROJECTS_INDENTED: usize = 2000;
        let json = if self.projects.len() <= MOST_PROJECTS_INDENTED {
            serde_json::to_string_pretty(self)
        } else {
            serde_json::to_string(self)
        };
        json.expect("a decision has text keys only")
    }

    pub(crate) fn funded_tags(&self) -> Vec<String> {
        let chosen = self.recommendation.iter();
        Vec::from_iter(chosen.flat_map(|chosen| chosen.portfolio.funding.tags()))
    }

    /// Searches only to explain a conflict, for as long as `stop` allows.
    pub(crate) fn new(basis: Basis, stop: &Stop) -> Self {
        let problem = &basis.problem;
        let question = &basis.question;
        let chosen = basis.chosen();
        let focus = &basis.fronts[basis.focus()];
        let names = || problem.objective_names().into_iter().map(str::to_owned);
        let senses = problem.objectives.iter().map(|objective| objective.sense);
        let plan = chosen.map(|front| PlanEntry::all(problem, &front.at(0).portfolio));
        let plan = plan.unwrap_or_default();
        let ties = Ties::at(&basis, focus);
        let projects = Project::all(&basis, focus, &ties);
        Self {
            status: status(&basis),
            fund: plan.iter().map(|entry| entry.id.clone()).collect(),
            plan,
            alpha: chosen.map(Front::alpha),
            rank: focus.method.name().to_owned(),
            value: chosen.map(|front| front.values[0]),
            gap: chosen.and_then(|front| basis.gap(front)),
            proven: chosen.is_some_and(|front| basis.is_winner_proven(front)),
            warnings: [
                &Terms::Flags.messages(&problem.notes.warnings),
                basis.preferences.weight_set.warnings(),
            ]
            .concat(),
            assumptions: Terms::Flags.messages(&problem.notes.assumptions),
            cut_short: interruption(&basis),
            objectives: names().zip(senses).collect(),
            weights: names().zip(question.weights.iter().copied()).collect(),
            scale: question.scale,
            budget: Interval(problem.budget()),
            wanted_chance: question.chance,
            chance_is_rule: question.needs_chance,
            risk: chosen.map(|front| RiskSummary::new(&basis, &front.at(0).portfolio)),
            safety: SafetyPoint::all(&basis, focus),
            reading: problem.notes.reading.clone(),
            recommendation: chosen.map(|front| Recommendation::new(&basis, front, &ties)),
            summaries: FrontSummary::all(&basis),
            best_value: focus.best_value(),
            curve: CurvePoint::all(&basis, focus),
            curve_is_named: !question.budgets.is_empty(),
            why: Why::new(&basis, focus),
            robust: Robust::new(&basis, focus),
            examined: projects.iter().filter(|own| own.reversal.is_some()).count(),
            conflict: ConflictSummary::find(&basis, stop),
            proposal: Proposal::judge(&basis),
            projects,
            basis,
        }
    }
}

fn status(basis: &Basis) -> Status {
    if basis.recommended.is_some() {
        Status::Recommended
    } else if basis.fronts.iter().all(Front::is_proven) {
        Status::Infeasible
    } else {
        Status::NotFound
    }
}

fn interruption(basis: &Basis) -> Option<Interruption> {
    match basis
        .fronts
        .iter()
        .map(|front| front.finding.ending())
        .max()?
    {
        Ending::Finished | Ending::Effort => None,
        Ending::Deadline => Some(Interruption::TimeLimit),
        Ending::Cancelled => Some(Interruption::Cancelled),
    }
}
