//! From a problem to a decision, in memory. The command and the library both call this.
//!
//! It follows the four steps of the paper's Section 4: choose supports α ([`options`]), find the
//! front at each ([`search`]), rank it ([`front`], [`basis`]), and see how robust the winner is
//! ([`what_if`]). [`answer`] puts all of that into a [`Decision`].

pub mod answer;
mod basis;
mod conflict;
mod front;
mod memo;
mod options;
mod preferences;
mod program;
mod search;
#[cfg(test)]
mod tests;
mod twins;
mod weighted;
mod what_if;

pub use self::answer::{Decision, PlanEntry, Status};
pub use self::basis::Basis;
pub use self::front::Front;
pub use self::memo::{Memo, Shelf};
pub use self::options::{Options, Question};
use self::preferences::Preferences;
pub use self::program::best_value_program;
pub use self::search::Finding;
pub use self::what_if::WhatIfs;
use crate::error::Result;
use crate::problem::Problem;
use crate::rank::pool;
use crate::work::{Progress, Stop};

/// Under a time limit, the share for finding the fronts. The rest is for the questions about them.
const SEARCH_TIME: f64 = 0.9;

/// [`decide_with`], for a caller who keeps nothing and shows nothing.
pub fn decide(problem: &Problem, options: &Options, stop: &Stop) -> Result<Decision> {
    let question = options.resolve(problem)?;
    decide_with(
        problem,
        &question,
        stop,
        &Memo::forgetful(),
        &Progress::silent(),
    )
}

/// Decides, for a caller who keeps finished searches and shows progress.
pub(crate) fn decide_with(
    problem: &Problem,
    question: &Question,
    stop: &Stop,
    memo: &Memo,
    progress: &Progress,
) -> Result<Decision> {
    let problem = &*question.posed(problem);
    let search_stop = stop.clone().with_time_share(SEARCH_TIME);
    let findings = search::search(problem, question, &search_stop, memo, progress)?;
    let mut basis = Basis::new(problem, question, findings)?;
    let mut what_ifs = WhatIfs::ask(&basis, stop, memo, progress)?;
    if let Some(findings) = improved_findings(&basis, &what_ifs) {
        basis = Basis::new(problem, question, findings)?;
        what_ifs = WhatIfs::ask(&basis, stop, memo, progress)?;
    }
    let focus = basis.focus();
    basis.fronts[focus].finding.what_ifs = what_ifs;
    Ok(Decision::new(basis, stop))
}

/// Where the best value is unproven, a question may have met a better one. It then joins the front.
fn improved_findings(basis: &Basis, what_ifs: &WhatIfs) -> Option<Vec<Finding>> {
    let front = basis
        .chosen()
        .filter(|front| !basis.is_best_value_proven(front))?;
    let met = pool::evaluate(&basis.problem, what_ifs.feasible_portfolios());
    let best = met
        .into_iter()
        .max_by(|a, b| basis.value(a).total_cmp(&basis.value(b)))?;
    if basis.difference(front.of_best_value()?, &best) <= 0.0 {
        return None;
    }
    let mut findings: Vec<Finding> = basis
        .fronts
        .iter()
        .map(|front| front.finding.clone())
        .collect();
    findings[basis.focus()].outcome.front = search::front_with(basis, front, best);
    Some(findings)
}
