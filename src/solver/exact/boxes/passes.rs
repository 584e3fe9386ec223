//! Enumerates a node's choices by iterative deepening.
//!
//! A pass as deep as the slack closes the node. A shallower one finds good portfolios, which shrink
//! the slack. The [`Planner`] says how deep a pass can afford to go.

use super::node::Relaxed;
use super::pace::Planner;
use crate::solver::exact::enumeration::{Completion, EarlyEnd, Pass, Scope};
use crate::solver::exact::worker::Worker;

/// Enumerates as deep as pays. `true` if that closed the node.
pub fn enumerate(relaxed: &mut Relaxed, may_look: bool, worker: &mut Worker) -> bool {
    let scope = Scope {
        program: &relaxed.program,
        relaxation: &relaxed.relaxation,
        targets: &relaxed.targets,
    };
    let mut planner = Planner::new(relaxed, may_look);
    while let Some(depth) = planner.next_depth() {
        match search_to(depth, &scope, &mut planner, worker) {
            Completion::Unbeatable => return true,
            Completion::Complete if depth >= relaxed.slack => return true,
            // New points raise the nadirs, which may spare the deeper passes.
            Completion::Complete if !worker.has_news() && !worker.meter.is_used_up() => {}
            _ => break,
        }
    }
    relaxed.state.pace = planner.pace;
    relaxed.state.bound.limit -= planner.covered;
    false
}

/// Offers the best of the choices that lose at most `depth`, or of as many as the planner allows.
fn search_to(depth: f64, scope: &Scope, planner: &mut Planner, worker: &mut Worker) -> Completion {
    let start = worker.meter.ticks();
    let prepared = Pass::prepare(scope, depth, planner.preparing_limit(), &worker.meter);
    let preparing = (worker.meter.ticks() - start) as f64;
    let mut pass = match prepared {
        Ok(pass) => pass,
        Err(EarlyEnd::NothingFits) => return planner.advance(depth, preparing),
        Err(EarlyEnd::TooLong) => return planner.retreat(depth),
    };
    let Some(plan) = planner.plan(&mut pass, preparing) else {
        return Completion::Incomplete;
    };
    let completion = pass.run(plan.method, plan.allowed, worker);
    let running = (worker.meter.ticks() - start) as f64 - preparing;
    planner.review(&plan, &pass, completion, running)
}
