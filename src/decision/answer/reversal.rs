//! What reversing one project's yes or no would do.

use schemars::JsonSchema;
use serde::Serialize;

use super::rule::in_words;
use super::{Difference, Funding};
use crate::decision::what_if::ReversalAnswer;
use crate::decision::{Basis, Front};
use crate::problem::Choice;

/// The best portfolio with one project's yes or no reversed, against the recommendation.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Reversal {
    /// It is null where that is impossible, or where nothing was found and `proven` is false.
    pub value: Option<f64>,
    /// How much less value that is. It is negative where the ranking prefers less value.
    pub loss: Option<f64>,
    #[serde(flatten)]
    pub difference: Difference,
    pub proven: bool,
    /// Where it is impossible: rules that together forbid it, in words.
    pub forbidden_by: Vec<String>,
    /// For a project that lost although the budget has room for it: the rules that it would break.
    pub kept_out_by: Vec<String>,
}

impl Reversal {
    pub fn new(basis: &Basis, front: &Front, answer: &ReversalAnswer) -> Self {
        let rules = &basis.problem.constraints;
        let mut reversal = Self {
            value: None,
            loss: None,
            difference: Difference::default(),
            proven: answer.best.proven,
            forbidden_by: answer
                .forbidden_by
                .iter()
                .map(|&rule| in_words(&rules[rule]))
                .collect(),
            kept_out_by: kept_out_by(basis, front, answer.choice),
        };
        if let Some(portfolio) = &answer.best.portfolio {
            let recommended = front.at(0);
            let reversed = basis.problem.evaluate(portfolio.clone());
            reversal.value = Some(basis.value(&reversed));
            reversal.loss = Some(basis.difference(&reversed, recommended));
            reversal.difference =
                Difference::between(&basis.problem, &recommended.portfolio, portfolio);
        }
        reversal
    }
}

/// What the first way that the budget has room for breaks, if each such way breaks something.
fn kept_out_by(basis: &Basis, front: &Front, choice: Choice) -> Vec<String> {
    let problem = &basis.problem;
    let recommended = problem.plan(&front.at(0).portfolio);
    if recommended.funds(choice) {
        return Vec::new();
    }
    let mut obstacles = Vec::new();
    for with_it in recommended.reversals(choice) {
        let mut broken = problem.plan(&with_it).broken_rules(front.alpha());
        match broken.next() {
            None => return Vec::new(),
            Some(rule) if rule.is_budget() || !obstacles.is_empty() => {}
            Some(rule) => obstacles.extend([rule].into_iter().chain(broken).map(in_words)),
        }
    }
    obstacles
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Why {
    /// Of a project, or of one option.
    pub id: String,
    /// For an option: the project that it belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub option_of: Option<String>,
    /// The whole portfolio with its yes or no reversed.
    #[serde(flatten)]
    pub funding: Funding,
    #[serde(flatten)]
    pub reversal: Reversal,
}

impl Why {
    pub fn new(basis: &Basis, front: &Front) -> Option<Self> {
        let problem = &basis.problem;
        let choice = basis.question.why?;
        let project = Choice::Project(problem.roster.project_of(choice));
        let mut answers = front.finding.what_ifs.reversals.iter();
        let answer = answers.find(|answer| answer.choice == choice)?;
        let reversed = answer.best.portfolio.as_ref();
        Some(Self {
            id: problem.id(choice).to_owned(),
            option_of: (choice != project).then(|| problem.id(project).to_owned()),
            funding: reversed.map_or_else(Funding::default, |own| Funding::of(problem, own)),
            reversal: Reversal::new(basis, front, answer),
        })
    }
}
