//! The complete front, with proof. `docs/exact.md` walks through an example, and says why the
//! pruning is safe.

mod boxes;
mod enumeration;
mod nadirs;
mod rounds;
#[cfg(test)]
mod tests;
mod tree;
mod worker;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::boxes::Boxes;
use self::nadirs::MOST_OBJECTIVES;
use self::rounds::Verdict;
use self::tree::Tree;
use super::front::Front;
use super::{Limits, Outcome, Solver, memetic};
use crate::error::Result;
use crate::lp::Program;
use crate::model::Model;
use crate::problem::Portfolio;
use crate::seed::Seed;
use crate::work::{Device, Stop};

/// The tree prunes only by the front, so one part in this many of a memetic search comes first.
const HEAD_START_SHARE: u64 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Exact(pub Limits);

impl Solver for Exact {
    fn version(&self) -> u32 {
        3
    }

    fn describe(&self) -> String {
        format!("exact search{}", self.0)
    }

    fn validate(&self) -> Result<()> {
        self.0.validate()
    }

    fn search(&self, model: &Model, _: Seed, stop: Stop) -> Outcome {
        self.search_from(model, &[], stop)
    }

    fn is_deterministic(&self) -> bool {
        true
    }
}

impl Exact {
    /// The same search, which need only look for what beats the feasible ones of `known`.
    pub fn search_from(&self, model: &Model, known: &[Portfolio], stop: Stop) -> Outcome {
        search(model, known, self.0.tighten(stop))
    }
}

/// The work that `auto` spends on a proof: some seconds, and less where none is in sight.
pub fn default_effort(model: &Model) -> u64 {
    if model.objectives > MOST_OBJECTIVES && model.variables > 64 {
        40_000_000
    } else {
        400_000_000
    }
}

pub fn search(model: &Model, known: &[Portfolio], stop: Stop) -> Outcome {
    search_with(model, known, stop, |program, front, stop| {
        if boxes_pay(&program) {
            // Whoever knows a portfolio has often put floors just beneath it.
            let may_centre = model.objectives == 1 && !known.is_empty();
            let boxes = Boxes::new(program, 1.0).with_centring(may_centre);
            return rounds::run(boxes, model, front, stop);
        }
        if stop.left() < Tree::least_effort(&program) {
            let all = stop.renewed(Some(stop.left()));
            stop.spend(fill(front, model, all));
            // This records the reason.
            stop.is_reached();
            return Verdict::Unfinished { gap: None };
        }
        let head_start = stop.part(memetic::default_effort(model) / HEAD_START_SHARE);
        if Device::HeadStart.is_on() {
            stop.spend(fill(front, model, head_start));
        }
        let tree = Tree::new(program, tree::PATIENCE, stop);
        rounds::run(tree, model, front, stop)
    })
}

/// Presolves the model, and hands the program to `prove`.
///
/// A rule with more digits than a row holds is rounded in the program, which only relaxes it. The
/// first proof trusts the rows all the same. If that ever matters, a second one does not.
fn search_with<'a>(
    model: &'a Model,
    known: &[Portfolio],
    mut stop: Stop,
    prove: impl Fn(Program, &mut Front<'a>, &mut Stop) -> Verdict,
) -> Outcome {
    let mut front = Front::new(model);
    for portfolio in known {
        let mut changed = portfolio.differences(&model.forced);
        if changed.all(|variable| model.free.has(variable)) {
            front.evaluate_and_offer(portfolio);
        }
    }
    let mut attempt = |is_trusted: bool| match Program::new(model, is_trusted) {
        Some(program) => prove(program, &mut front, &mut stop),
        None => Verdict::Proven,
    };
    let verdict = match attempt(true) {
        Verdict::Misled => attempt(false),
        verdict => verdict,
    };

    let mut outcome = Outcome::new(front.into_portfolios(), &stop);
    match verdict {
        Verdict::Proven => outcome.proven = true,
        Verdict::Unfinished { gap } => outcome.gap = gap,
        Verdict::Misled => unreachable!("only a trusted program can mislead"),
    }
    outcome
}

/// Nadirs multiply with the objectives. From four on they pay only when portfolios are countless.
fn boxes_pay(program: &Program) -> bool {
    const COUNTLESS: f64 = 4e9;
    program.objectives <= 3
        || (program.objectives <= MOST_OBJECTIVES
            && (portfolios(program) > COUNTLESS || !Device::Tree.is_on()))
}

/// How many portfolios there are of a size that the budget, or a like limit, allows.
fn portfolios(program: &Program) -> f64 {
    let variables = program.variables();
    let limits_all = |&row: &usize| {
        let entries = &program.rows[row];
        entries.len() == variables && entries.iter().all(|entry| entry.value < 0)
    };
    let limits = program.constraints().filter(limits_all);
    let most_funded = limits.map(|row| program.most_fitting(row)).min();
    let mut of_this_size = 1.0;
    let mut portfolios = 0.0;
    for size in 0..most_funded.unwrap_or(variables) {
        of_this_size *= (variables - size) as f64 / (size + 1) as f64;
        portfolios += of_this_size;
    }
    portfolios
}

/// Fills the front by a memetic search, and returns the work that this took.
fn fill(front: &mut Front, model: &Model, stop: Stop) -> u64 {
    let outcome = memetic::search(model, stop, Seed(0));
    for portfolio in &outcome.front {
        front.evaluate_and_offer(portfolio);
    }
    outcome.evaluations
}
