//! What the caller of [`decide`](crate::decide) may choose, and those choices once checked.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::preferences::{Imprecision, Stated};
use crate::error::{Error, Result, Under};
use crate::grey::alphas;
use crate::grey::{Alpha, Grey, Quantity};
use crate::problem::{Caution, Choice, Label, Portfolio, Problem, Resource, Scale, Wanted};
use crate::rank::{self, Method, Topsis, Value};
use crate::spec::{Chance, Correlation, Examine, Proposal, Spec};

const DEFAULT_CHANCE: Chance = Chance(0.95);
const MOST_BUDGETS: usize = 1000;

/// How to decide. Each method does what the flag of `harness solve` with its name does.
///
/// ```
/// let options = harness::Options::default().weight("people", 0.7).weight("jobs", 0.3).chance(0.99);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options(pub(crate) Spec);

impl Options {
    /// Adds a support at which the budget must hold. Without any: 0.5, 0.75, 0.9 and 1.
    pub fn alpha(mut self, alpha: Alpha) -> Self {
        self.0.alpha.push(alpha);
        self
    }

    /// Weighs an objective. Weigh all or none; without weights they count equally.
    pub fn weight(self, objective: impl Into<String>, weight: f64) -> Self {
        self.weight_range(objective, weight..=weight)
    }

    /// Bounds an objective's share of the weight, within 0 to 1. This asks for the robust set.
    pub fn weight_range(
        mut self,
        objective: impl Into<String>,
        range: RangeInclusive<f64>,
    ) -> Self {
        let weights = self.0.weights.get_or_insert_default();
        weights.0.insert(objective.into(), range.into_inner());
        self
    }

    /// Adds a statement about the weights, such as `"people>=2*jobs"`. This asks for the robust set.
    pub fn prefer(mut self, statement: impl Into<String>) -> Self {
        self.0.prefer.push(statement.into());
        self
    }

    /// How many scores may go against a portfolio at once: a number, or `"all"`. This asks for the
    /// robust set.
    pub fn gamma(mut self, scores: impl ToString) -> Self {
        self.0.gamma = Some(scores.to_string());
        self
    }

    /// The chance with which the budget, and each limit without a support of its own, must hold.
    /// If supports are given too, it only picks among those, in place of 0.95.
    pub fn chance(mut self, chance: f64) -> Self {
        self.0.chance = Some(Chance(chance));
        self
    }

    /// How far estimates of one kind err together, from 0 to 1. Without it, they are independent.
    pub fn correlation(mut self, correlation: f64) -> Self {
        self.0.correlation = Some(Correlation(correlation));
        self
    }

    /// A portfolio of your own, by its ids, to be judged beside the recommendation.
    pub fn proposal(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let ids = ids.into_iter().map(|id| Label(id.into()));
        self.0.proposal = Some(Proposal::Ids(ids.collect()));
        self
    }

    /// How the recommendation is chosen: `"topsis"`, `"value"`, `"maximin"` or `"regret"`. By
    /// default it is the first where the front is proven, and else the second.
    pub fn rank(mut self, method: impl Into<String>) -> Self {
        self.0.rank = Some(method.into());
        self
    }

    /// How objectives are brought to one scale for value.
    pub fn scale(mut self, scale: Scale) -> Self {
        self.0.scale = Some(scale);
        self
    }

    /// The budgets of the curve, in place of some around the problem's own.
    pub fn budgets(mut self, budgets: impl IntoIterator<Item = Grey>) -> Self {
        self.0.budgets = budgets.into_iter().map(Quantity::Absolute).collect();
        self
    }

    /// A project whose yes or no is to be reversed, with the full effort.
    pub fn why(mut self, id: impl Into<String>) -> Self {
        self.0.why = Some(id.into());
        self
    }

    /// How many of the closest calls to reverse, in place of as many as a short effort covers.
    pub fn examine(mut self, projects: usize) -> Self {
        self.0.examine = Some(Examine(projects));
        self
    }

    pub(crate) fn resolve(&self, problem: &Problem) -> Result<Question> {
        self.0.question(problem)
    }
}

impl Spec {
    /// What this asks about `problem`. An error lies under the key at fault.
    pub fn question(&self, problem: &Problem) -> Result<Question> {
        let chance = self.chance.unwrap_or(DEFAULT_CHANCE);
        let Chance(chance) = chance.checked().under("chance")?;
        let stated = Stated {
            weights: self.weights.clone().unwrap_or_default().0,
            prefer: self.prefer.clone(),
            gamma: self.gamma.clone(),
        };
        let method = self
            .rank
            .as_deref()
            .map(rank::method)
            .transpose()
            .under("rank")?;
        let needs_robust_set = method.is_some_and(Method::needs_robust_set);
        let (weights, imprecision) = stated.resolve(problem, needs_robust_set)?;
        let correlation = self.correlation.map(Correlation::checked).transpose();
        let needs_chance = self.chance.is_some() && self.alpha.is_empty() && problem.has_margin();
        Ok(Question {
            alphas: match needs_chance {
                true => vec![Alpha::ONE],
                false => self.resolve_alphas(problem).under("alpha")?,
            },
            weights,
            imprecision,
            chance,
            needs_chance,
            correlation: correlation.under("correlation")?.map(|own| own.0),
            proposal: self.resolve_proposal(problem).under("proposal")?,
            rank: self.rank.clone(),
            scale: self.scale.unwrap_or_default(),
            budgets: self.resolve_budgets(problem).under("budgets")?,
            why: self.resolve_why(problem).under("why")?,
            examine: self.examine.map(|Examine(most)| most),
            prefers_cheapest: true,
            minds_limits: true,
        })
    }

    fn resolve_alphas(&self, problem: &Problem) -> Result<Vec<Alpha>> {
        if self.alpha.is_empty() {
            let matters = problem.has_margin();
            return Ok(if matters {
                alphas::default_grid()
            } else {
                vec![Alpha::ONE]
            });
        }
        let mut alphas = alphas::checked(self.alpha.clone())?;
        alphas.sort();
        Ok(alphas)
    }

    fn resolve_budgets(&self, problem: &Problem) -> Result<Vec<Grey>> {
        if self.budgets.len() > MOST_BUDGETS {
            let message = format!(
                "{} budgets are past the limit of {MOST_BUDGETS}",
                self.budgets.len()
            );
            return Err(Error::input(message).help("name fewer"));
        }
        let costs = &problem.full_costs();
        self.budgets
            .iter()
            .map(|budget| budget.as_budget(costs))
            .collect()
    }

    fn resolve_why(&self, problem: &Problem) -> Result<Option<Choice>> {
        let Some(wanted) = &self.why else {
            return Ok(None);
        };
        let by_id = problem.labels().find(wanted);
        let found = by_id.or_else(|unknown| only_one_named(problem, wanted).ok_or(unknown));
        found.map(Some)
    }

    fn resolve_proposal(&self, problem: &Problem) -> Result<Option<Portfolio>> {
        let Some(Proposal::Ids(ids)) = &self.proposal else {
            return Ok(problem.proposal.clone());
        };
        problem
            .tags()
            .portfolio(ids.iter().map(|id| &id.0))
            .map(Some)
    }
}

/// The project with this name, unless several have it.
fn only_one_named(problem: &Problem, name: &str) -> Option<Choice> {
    let names = problem.projects.names.as_ref()?;
    let mut named = (0..names.len()).filter(|&project| names[project] == name.trim());
    let only = named.next().filter(|_| named.next().is_none());
    only.map(|row| problem.roster.choice_of_row(row))
}

/// [`Options`] checked against a problem, with the defaults filled in.
///
/// It is stored as it is, so it is part of the stored format. Format 1 had only the chance and the
/// proposal; a study holds the weights and the α in its instance and its variant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Question {
    /// Rising.
    #[serde(default)]
    pub alphas: Vec<Alpha>,
    /// One for each objective. They sum to 1.
    #[serde(default)]
    pub weights: Vec<f64>,
    /// Set where a robust set is asked for.
    pub imprecision: Option<Imprecision>,
    /// The chance that the recommendation should reach.
    pub chance: f64,
    /// Whether that chance is a rule in place of α, and not just a way to pick one.
    #[serde(default)]
    pub needs_chance: bool,
    pub correlation: Option<f64>,
    pub proposal: Option<Portfolio>,
    #[serde(default = "rank_of_format_1")]
    pub rank: Option<String>,
    #[serde(default)]
    pub scale: Scale,
    #[serde(default)]
    pub budgets: Vec<Grey>,
    pub why: Option<Choice>,
    pub examine: Option<usize>,
    /// Whether cost settles a tie for first place. Before format 3 it did not, and the stored
    /// answers are about the portfolio that came first then.
    #[serde(default)]
    pub prefers_cheapest: bool,
    /// Whether the limits must reach the chance too. Likewise, only the budget had to before.
    #[serde(default)]
    pub minds_limits: bool,
}

/// Format 1 knew one method, whether or not the front was proven.
fn rank_of_format_1() -> Option<String> {
    Some(Topsis.name().to_owned())
}

impl Question {
    pub fn wanted(&self) -> Wanted {
        Wanted {
            chance: self.chance,
            correlation: self.correlation.unwrap_or(0.0),
        }
    }

    /// The problem with the chance among its rules, if it is one.
    pub fn posed<'a>(&self, problem: &'a Problem) -> Cow<'a, Problem> {
        if self.needs_chance {
            Cow::Owned(problem.at_chance(self.wanted()))
        } else {
            Cow::Borrowed(problem)
        }
    }

    /// Whether the budget, and each limit without an α of its own, has the wanted chance.
    pub fn is_safe_enough(&self, problem: &Problem, portfolio: &Portfolio) -> bool {
        let counts = |own: &Resource| own.is_budget() || self.minds_limits;
        let mut resources = problem.resources().map(|(_, resource)| resource);
        let caution = Caution::Chance(self.wanted());
        let plan = problem.plan(portfolio);
        resources.all(|own| {
            !(counts(own) && problem.shares_caution(own))
                || plan.holds(own, own.bound, caution, Alpha::ONE)
        })
    }

    /// TOPSIS-Grey measures from the front's extremes, so it is the default only on a whole front.
    pub fn method(&self, is_front_proven: bool) -> Result<&'static dyn Method> {
        match &self.rank {
            Some(name) => rank::method(name),
            None if is_front_proven => Ok(&Topsis),
            None => Ok(&Value),
        }
    }
}
