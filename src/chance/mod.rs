//! Searching under a wanted chance.
//!
//! A chance is no linear row, but it has a [floor](crate::risk::Floor) that is linear but for the
//! root of a variance. On a span of that variance the root's chord lies below it, so a linear row
//! allows all portfolios of the span that have the chance (Goyal and Ravi, 2010, take the same
//! view). A solver's answer to that row gets the true test. Where it fails, either the span is
//! split, or the answer is cut off. `docs/chance.md` has more.
//!
//! Each function here also takes a formulation that wants no chance, and then just solves it.

mod best;
mod guard;
mod listing;
mod relaxation;
#[cfg(test)]
mod tests;

use indexmap::IndexSet;

use self::relaxation::Relaxation;
use crate::formulate::Formulation;
use crate::problem::Portfolio;
use crate::solver::{Exact, Outcome};
use crate::work::Stop;

/// The best portfolio on the formulation's one objective. The `known` ones are a start.
pub fn best(question: &Formulation, known: &[Portfolio], stop: Stop) -> Outcome {
    match question.wanted() {
        Some(_) => best::search(question, known, stop),
        None => Exact::default().search_from(&question.model(), known, stop),
    }
}

/// Feasible portfolios. If proven, they hold all that no feasible one dominates, by whichever
/// dominance `undominated` goes by. Where a chance is wanted, they may hold others too.
pub fn all_best(
    question: &Formulation,
    stop: Stop,
    undominated: impl Fn(&Formulation, Stop) -> Outcome,
) -> Outcome {
    if question.wanted().is_none() {
        return undominated(question, stop);
    }
    let mut relaxation = Relaxation::new(question, stop);
    let mut rounds_left = relaxation.most_rounds_of_cuts();
    let mut open = vec![relaxation.everywhere()];
    let mut found = IndexSet::new();
    let mut is_proven = true;
    while is_proven && let Some(region) = open.pop() {
        let linear = relaxation.within(&region);
        let outcome = undominated(&linear, relaxation.stop.share(1).watched_by(|_| ()));
        relaxation.stop.spend(outcome.evaluations);
        is_proven = outcome.proven;

        let mut halves = None;
        let mut near_misses = Vec::new();
        for portfolio in outcome.front {
            if relaxation.stop.is_reached() {
                is_proven = false;
                break;
            }
            match relaxation.miss(&portfolio) {
                None => _ = found.insert(portfolio),
                Some(miss) => match relaxation.split(&region, &miss) {
                    Some(split) => halves = halves.or(Some(split)),
                    None => near_misses.push(miss),
                },
            }
        }
        near_misses.iter().for_each(|miss| relaxation.cut(miss));
        if let Some(halves) = halves {
            open.extend(halves);
        } else if !near_misses.is_empty() {
            is_proven &= rounds_left > 0;
            rounds_left = rounds_left.saturating_sub(1);
            open.push(region);
        }
    }
    Outcome {
        proven: is_proven,
        ..Outcome::new(found.into_iter().collect(), &relaxation.stop)
    }
}

/// What `search` finds under linear rows that follow the chance `near` one feasible portfolio.
/// Where a chance is wanted, at most `most` are tested, and nothing is proven.
pub fn sample(
    question: &Formulation,
    near: Option<&Portfolio>,
    most: usize,
    stop: Stop,
    search: impl Fn(&Formulation, Stop) -> Outcome,
) -> Outcome {
    /// In allowances: other portfolios depart from those rows by about so much.
    const MARGIN: f64 = 0.2;
    if question.wanted().is_none() {
        return search(question, stop);
    }
    let mut relaxation = Relaxation::new(question, stop.clone());
    let linear = match near {
        Some(portfolio) => relaxation.around(portfolio, MARGIN),
        None => relaxation.within(&relaxation.everywhere()),
    };
    let Outcome {
        front,
        ending,
        evaluations,
        ..
    } = search(&linear, stop);
    let step = front.len().div_ceil(most).max(1);
    let mut front = Vec::from_iter(front.into_iter().step_by(step));
    front.retain(|portfolio| relaxation.miss(portfolio).is_none());
    Outcome {
        front,
        ending,
        evaluations: evaluations + relaxation.stop.spent(),
        ..Outcome::default()
    }
}
