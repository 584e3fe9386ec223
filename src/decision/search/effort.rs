//! The work that each kind of search gets. Counts of work, unlike seconds, give the same answer on
//! every machine.

use crate::decision::Question;
use crate::problem::Problem;
use crate::robust;
use crate::work::Stop;

// Up to `PROJECTS_AT_BASE_EFFORT`, these add up to under three seconds on two cores.
const GLANCE_AT_FRONT: u64 = 12_000_000;
const GLANCE_AT_VALUE: u64 = 10_000_000;
const FRONT: u64 = 140_000_000;
const FRONT_OUT_OF_SIGHT: u64 = 30_000_000;
const BEST_VALUE: u64 = 60_000_000;
/// For all objectives of one α together.
const EXTREMES: u64 = 16_000_000;
const SPREAD: u64 = 8_000_000;
const CHEAPEST: u64 = 10_000_000;

/// For the questions about a recommendation that nobody asked by name.
pub const CURVE: Allowance = Allowance {
    each: 2_000_000,
    total: 12_000_000,
};
pub const REVERSALS: Allowance = Allowance {
    each: 1_000_000,
    total: 20_000_000,
};
pub const LIMITS: Allowance = Allowance {
    each: 1_000_000,
    total: 6_000_000,
};
pub const SAFETY: Allowance = Allowance {
    each: 2_000_000,
    total: 12_000_000,
};
pub const ALTERNATIVES: Allowance = Allowance {
    each: 1_500_000,
    total: 4_500_000,
};
/// For the questions of one kind that the user asked by name, together.
const NAMED: u64 = 60_000_000;

/// Past this, people expect to wait longer: the efforts grow with the root of the size.
const PROJECTS_AT_BASE_EFFORT: f64 = 1000.0;

/// Under a time limit, the share of the time left that a step may take.
pub mod time_share {
    pub const GLANCE: f64 = 0.2;
    pub const ONE_OF_TWO_PROOFS: f64 = 0.6;
    /// Leaves a little for completing a front that stays unproven.
    pub const LAST_PROOF: f64 = 0.8;
    pub const EXTREMES: f64 = 0.5;
}

/// Where an effort is `None`, only the time limit ends the search.
pub struct Efforts {
    pub glance_at_front: u64,
    pub glance_at_value: u64,
    pub front: Option<u64>,
    value_before_front: Option<u64>,
    value_alone: Option<u64>,
    /// For one objective's best.
    pub extreme: u64,
    pub spread: u64,
    pub cheapest: u64,
}

impl Efforts {
    pub fn new(problem: &Problem, question: &Question, stop: &Stop) -> Self {
        let grown = |base: u64| grown(problem, base);
        let short = |base: u64| grown_within_effort(problem, stop, base);
        let full = |base: u64| stop.clone().or_effort(grown(base)).effort();
        Self {
            glance_at_front: short(GLANCE_AT_FRONT),
            glance_at_value: short(GLANCE_AT_VALUE),
            front: stop
                .clone()
                .or_effort(front_effort(problem, question))
                .effort(),
            value_before_front: full(BEST_VALUE),
            value_alone: full(BEST_VALUE + FRONT),
            extreme: short(EXTREMES / problem.objectives.len() as u64),
            spread: grown(SPREAD),
            cheapest: stop.effort().unwrap_or(grown(CHEAPEST)),
        }
    }

    /// Where no front is to be proven, the best value gets that effort too.
    pub fn best_value(&self, front_follows: bool) -> Option<u64> {
        if front_follows {
            self.value_before_front
        } else {
            self.value_alone
        }
    }
}

/// For a plain front it does not grow with the size, which takes a proof out of reach far faster.
fn front_effort(problem: &Problem, question: &Question) -> u64 {
    // A front grows about as projects to the power of the objectives less one.
    const MOST_POINTS_IN_SIGHT: f64 = 250_000.0;
    /// So few projects have few enough portfolios to be tried, whatever the objectives.
    const FEW_PROJECTS: usize = 64;
    let points = libm::pow(problem.size() as f64, problem.objectives.len() as f64 - 1.0);
    if question.imprecision.is_some() {
        grown(problem, robust::DEFAULT_EFFORT)
    } else if problem.size() > FEW_PROJECTS && points > MOST_POINTS_IN_SIGHT {
        FRONT_OUT_OF_SIGHT
    } else {
        FRONT
    }
}

/// The work for each of some questions, and for all of them.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub each: u64,
    pub total: u64,
}

impl Allowance {
    /// A named effort can only lower these: it is meant for the proofs.
    pub fn for_problem(self, problem: &Problem, stop: &Stop) -> Self {
        Self {
            each: grown_within_effort(problem, stop, self.each),
            total: grown(problem, self.total),
        }
    }
}

/// The work for one of `count` questions that the user asked by name.
pub fn named_question(problem: &Problem, stop: &Stop, count: usize) -> u64 {
    let share = (NAMED / count as u64).max(CURVE.each);
    stop.effort().unwrap_or(grown(problem, share))
}

fn grown_within_effort(problem: &Problem, stop: &Stop, base: u64) -> u64 {
    grown(problem, base).min(stop.effort().unwrap_or(u64::MAX))
}

fn grown(problem: &Problem, base: u64) -> u64 {
    let growth = (problem.size() as f64 / PROJECTS_AT_BASE_EFFORT)
        .sqrt()
        .max(1.0);
    (base as f64 * growth) as u64
}
