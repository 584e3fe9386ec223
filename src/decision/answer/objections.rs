//! What stands against the user's wishes: rules that conflict, and portfolios that beat theirs.

use schemars::JsonSchema;
use serde::Serialize;

use super::portfolio::{Safety, Swap, Totals};
use super::rule::Rule;
use super::{Funding, Interval, RiskSummary};
use crate::decision::conflict::Conflict;
use crate::decision::front::Risks;
use crate::decision::{Basis, Front};
use crate::grey::Alpha;
use crate::pareto::dominates;
use crate::rank::pool::midpoints;
use crate::work::Stop;

const MOST_BETTER_LISTED: usize = 20;

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct ConflictSummary {
    /// The lowest α at which nothing is feasible.
    pub alpha: Alpha,
    /// Rules that cannot all hold there.
    pub rules: Vec<Rule>,
    /// Whether it was shown that without any one of them the rest can.
    pub minimal: bool,
    /// A nearby budget at which all rules can be met, if one was found.
    pub resolving_budget: Option<Interval>,
    /// The highest α, in hundredths, at which all rules can be met, if one was found.
    pub resolving_alpha: Option<Alpha>,
    /// Likewise the highest chance, in whole percent, where the wanted one is a rule.
    pub resolving_chance: Option<f64>,
}

impl ConflictSummary {
    pub fn find(basis: &Basis, stop: &Stop) -> Option<Self> {
        let is_infeasible = |front: &&Front| front.is_proven() && front.is_empty();
        let alpha = basis.fronts.iter().find(is_infeasible)?.alpha();
        let conflict = Conflict::find(&basis.problem, alpha, stop);
        let rule = |&position: &usize| Rule::from(&basis.problem.constraints[position]);
        Some(Self {
            alpha,
            rules: conflict.rules.iter().map(rule).collect(),
            minimal: conflict.is_minimal,
            resolving_budget: conflict.budget.map(Interval),
            resolving_alpha: conflict.alpha,
            resolving_chance: conflict.chance,
        })
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Proposal {
    #[serde(flatten)]
    pub funding: Funding,
    #[serde(flatten)]
    pub totals: Totals,
    pub value: f64,
    pub independent: Safety,
    pub together: Safety,
    pub risk: RiskSummary,
    /// What turns it into the recommendation.
    pub to_recommendation: Option<Swap>,
    /// The α at which it is judged: the recommended one, or else the lowest.
    pub alpha: Alpha,
    /// The rules that it breaks there.
    pub breaks: Vec<Rule>,
    /// The α of `fronts` at which it breaks none.
    pub feasible_at: Vec<Alpha>,
    /// How many portfolios of the front dominate it.
    pub beaten_by: usize,
    /// The best-ranked of those.
    pub better: Vec<Swap>,
    /// The least budget, in the proportions of the given one, that buys at least its value.
    pub matching_budget: Option<MatchingBudget>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct MatchingBudget {
    pub budget: Interval,
    /// What it buys.
    #[serde(flatten)]
    pub funding: Funding,
    /// Whether it is shown that no smaller budget does.
    pub proven: bool,
}

impl MatchingBudget {
    fn new(basis: &Basis, front: &Front) -> Option<Self> {
        let answer = front.finding.what_ifs.matching_budget.as_ref()?;
        Some(Self {
            budget: Interval(answer.budget),
            funding: Funding::of(&basis.problem, answer.best.portfolio.as_ref()?),
            proven: answer.best.proven,
        })
    }
}

impl Proposal {
    pub fn judge(basis: &Basis) -> Option<Self> {
        let problem = &basis.problem;
        let portfolio = basis.question.proposal.as_ref()?;
        let own = problem.evaluate(portfolio.clone());
        let risks = Risks::of(problem, &own);
        let front = &basis.fronts[basis.focus()];

        let own_midpoints = midpoints(problem, [&own]);
        let rivals = midpoints(problem, front.evaluations());
        let beats_it = |&position: &usize| dominates(&rivals[position], &own_midpoints[0]);
        let dominators: Vec<usize> = (0..rivals.len()).filter(beats_it).collect();
        let listed = dominators.iter().take(MOST_BETTER_LISTED);

        let broken = problem.plan(portfolio).broken_rules(front.alpha());
        let alphas = basis.fronts.iter().map(Front::alpha);
        Some(Self {
            funding: Funding::of(problem, portfolio),
            totals: Totals::of(problem, &own),
            value: basis.value(&own),
            independent: risks.independent.into(),
            together: risks.together.into(),
            risk: RiskSummary::new(basis, portfolio),
            to_recommendation: basis
                .chosen()
                .map(|front| Swap::on_front(basis, &own, front, 0)),
            alpha: front.alpha(),
            breaks: broken.map(Rule::from).collect(),
            feasible_at: alphas
                .filter(|&alpha| problem.is_feasible(portfolio, alpha))
                .collect(),
            matching_budget: MatchingBudget::new(basis, front),
            beaten_by: dominators.len(),
            better: listed
                .map(|&position| Swap::on_front(basis, &own, front, position))
                .collect(),
        })
    }
}
