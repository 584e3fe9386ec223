//! The questions that a committee asks: what another budget would buy, why a project lost, what a
//! limit costs, and what else is nearly as good.
//!
//! Each is the best value of a slightly changed problem, at the recommended α.

mod alternatives;
mod budgets;
mod limits;
mod margin;
mod reversals;
mod safety;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::alternatives::MOST_ALTERNATIVES;
pub use self::budgets::BudgetAnswer;
pub use self::limits::LimitAnswer;
pub use self::reversals::ReversalAnswer;
pub use self::safety::SafetyAnswer;
use super::search::effort::{self, Allowance};
use super::weighted::WeightedSum;
use super::{Basis, Front, Memo};
use crate::chance;
use crate::error::Result;
use crate::formulate::Formulation;
use crate::problem::{Evaluation, Portfolio, Problem};
use crate::solver::Outcome;
use crate::work::{Ending, Progress, Stop};

/// Questions are asked this many at a time, so that the number of cores cannot change how far the
/// effort reaches.
const BATCH: usize = 8;

/// All the answers. They are stored as they are, so they are part of the stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WhatIfs {
    pub curve: Vec<BudgetAnswer>,
    /// The least budget that matches the proposal's value.
    pub matching_budget: Option<BudgetAnswer>,
    /// The closest calls first.
    pub reversals: Vec<ReversalAnswer>,
    pub limits: Vec<LimitAnswer>,
    pub alternatives: Vec<Portfolio>,
    /// By rising chance.
    pub safety: Vec<SafetyAnswer>,
    pub ending: Ending,
}

/// The best that was found for one question.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Best {
    pub portfolio: Option<Portfolio>,
    /// Without a portfolio, this means that none is feasible.
    pub proven: bool,
}

impl WhatIfs {
    pub fn ask(basis: &Basis, stop: &Stop, memo: &Memo, progress: &Progress) -> Result<Self> {
        let front = &basis.fronts[basis.focus()];
        let ranking: Vec<&Portfolio> = front.evaluations().map(|own| &own.portfolio).collect();
        let proofs = [front.is_proven(), basis.is_best_value_proven(front)];
        let task = (
            &basis.question,
            stop.effort(),
            front.alpha(),
            proofs,
            ranking,
        );
        let kept = memo.recall::<Self>(&task);
        if let Some(answers) = kept.filter(|answers| answers.fits(&basis.problem)) {
            return Ok(answers);
        }
        progress.start(1, 0);
        progress.describe("trying other budgets and choices");
        let answers = progress.follow(stop.clone(), |stop| Inquiry::new(basis, stop).ask_all());
        progress.finish();
        if !answers.ending.is_interruption() {
            memo.keep(&task, &answers)?;
        }
        Ok(answers)
    }

    /// Those that meet the problem's own rules.
    pub fn feasible_portfolios(&self) -> impl Iterator<Item = &Portfolio> {
        let reversed = self
            .reversals
            .iter()
            .flat_map(|answer| &answer.best.portfolio);
        reversed.chain(&self.alternatives)
    }

    /// Whether they have the shape of answers about `problem`.
    pub fn fits(&self, problem: &Problem) -> bool {
        let is_rule = |&rule: &usize| rule < problem.constraints.len();
        let budgets = self
            .curve
            .iter()
            .chain(&self.matching_budget)
            .map(|answer| &answer.best);
        let others = budgets.chain(self.limits.iter().map(|answer| &answer.best));
        let others = others.chain(self.safety.iter().map(|answer| &answer.best));
        let mut portfolios = others
            .flat_map(|best| &best.portfolio)
            .chain(self.feasible_portfolios());
        portfolios.all(|portfolio| portfolio.fits(problem.size()))
            && self.limits.iter().all(|answer| is_rule(&answer.rule))
            && self.reversals.iter().all(|answer| {
                problem.roster.has(answer.choice) && answer.forbidden_by.iter().all(is_rule)
            })
    }
}

struct Inquiry<'a> {
    basis: &'a Basis,
    /// At the α of the questions.
    front: &'a Front,
    sum: WeightedSum,
    /// The problem with value as its only objective.
    valued: Formulation<'a>,
    /// The front's portfolios, the best value first.
    known: Vec<&'a Evaluation>,
    stop: Stop,
}

/// An answer with the work that it took.
struct Worked<T> {
    answer: T,
    work: u64,
}

impl<'a> Inquiry<'a> {
    fn new(basis: &'a Basis, stop: Stop) -> Self {
        let front = &basis.fronts[basis.focus()];
        let rates = basis.valuation.rates(&basis.question.weights);
        let sum = WeightedSum::new(&basis.problem, &rates);
        let mut positions: Vec<usize> = (0..front.members.len()).collect();
        positions.sort_by(|&a, &b| front.values[b].total_cmp(&front.values[a]));
        Self {
            basis,
            front,
            valued: sum.as_objective_of(&Formulation::new(&basis.problem, front.alpha())),
            sum,
            known: positions
                .into_iter()
                .map(|position| front.at(position))
                .collect(),
            stop,
        }
    }

    /// What was asked for by name comes first, in case time runs out.
    fn ask_all(&self) -> WhatIfs {
        let mut answers = WhatIfs::default();
        if !self.front.is_empty() {
            answers.reversals.extend(self.reverse_named_project());
        }
        answers.curve = self.curve();
        answers.safety = self.price_safety();
        answers.matching_budget = self.match_proposal(&answers.curve);
        if !self.front.is_empty() {
            answers.limits = self.price_limits();
            answers.alternatives = self.alternatives();
            answers.reversals.extend(self.reverse_closest_calls());
        }
        answers.ending = self.stop.interruption().unwrap_or_default();
        answers
    }

    fn recommended(&self) -> &Evaluation {
        self.front.at(0)
    }

    /// A portfolio's value, in the whole numbers that the searches maximise.
    fn total(&self, portfolio: &Portfolio) -> i128 {
        self.sum.total(&self.basis.problem, portfolio)
    }

    /// The best value with nothing changed.
    fn own_best(&self) -> Worked<Best> {
        let answer = Best {
            portfolio: self.known.first().map(|best| best.portfolio.clone()),
            proven: self.basis.is_best_value_proven(self.front),
        };
        Worked { answer, work: 0 }
    }

    fn allowance(&self, base: Allowance) -> Allowance {
        base.for_problem(&self.basis.problem, &self.stop)
    }

    /// The effort for one of `count` questions that the user asked by name.
    fn effort_when_named(&self, count: usize) -> u64 {
        effort::named_question(&self.basis.problem, &self.stop, count)
    }

    /// Answers the first questions, for as long as `total` work and the time last.
    fn in_batches<Q: Sync, A: Send>(
        &self,
        questions: &[Q],
        total: u64,
        ask: impl Fn(&Q) -> Worked<A> + Sync,
    ) -> Vec<A> {
        let mut stop = self.stop.renewed(Some(total));
        let mut answers = Vec::new();
        for batch in questions.chunks(BATCH) {
            if stop.is_reached() {
                break;
            }
            for worked in batch
                .par_iter()
                .with_max_len(1)
                .map(&ask)
                .collect::<Vec<_>>()
            {
                stop.spend(worked.work);
                answers.push(worked.answer);
            }
            stop.report(answers.len() as f64 / questions.len() as f64);
        }
        answers
    }

    /// The best value in `changed`, a form of [`Self::valued`]. Where that stays unproven, the
    /// front may hold a better portfolio that meets the changed rules.
    fn best_value(&self, changed: &Formulation, effort: u64) -> Worked<Best> {
        let mut worked = self.optimise(changed, effort);
        let best = &mut worked.answer;
        if !best.proven {
            const MOST_TRIED: usize = 20;
            let known = self
                .known
                .iter()
                .take(MOST_TRIED)
                .map(|known| &known.portfolio);
            self.improve(best, changed, known);
        }
        worked
    }

    /// Takes any of `candidates` that is feasible in `changed` and has a higher value.
    fn improve<'p>(
        &self,
        best: &mut Best,
        changed: &Formulation,
        candidates: impl IntoIterator<Item = &'p Portfolio>,
    ) {
        let total = |portfolio: &Portfolio| self.total(portfolio);
        let mut reached = best.portfolio.as_ref().map(total);
        for candidate in candidates {
            let own = Some(total(candidate));
            if own > reached && changed.admits(candidate) {
                reached = own;
                best.portfolio = Some(candidate.clone());
            }
        }
    }

    /// Solves a problem with one objective.
    fn optimise(&self, changed: &Formulation, effort: u64) -> Worked<Best> {
        let mut outcome = Outcome::default();
        if self.stop.interruption().is_none() {
            let stop = self.stop.renewed(Some(effort)).watched_by(|_| ());
            outcome = chance::best(changed, &[], stop);
        }
        // No solver is trusted: an answer that breaks a rule is no answer, and proves nothing.
        let is_sound = outcome
            .front
            .iter()
            .all(|portfolio| changed.admits(portfolio));
        Worked {
            answer: Best {
                portfolio: outcome.front.pop().filter(|_| is_sound),
                proven: outcome.proven && is_sound,
            },
            work: outcome.evaluations + changed.set_up_work(),
        }
    }
}
