//! Forecasts what a pass will cost, from what the last one cost up the tree, and so chooses its
//! depth and its method.

use super::moves::Moves;
use super::node::Relaxed;
use crate::solver::exact::enumeration::{Completion, Method, Pass};
use crate::work::Device;

// Costs are in ticks. These constants decide how long a proof takes, never what it finds.

/// What a pass that closes a node, and one that only looks, may cost: so many relaxations.
const CLOSING_BUDGET: f64 = 20.0;
const LOOKING_BUDGET: f64 = 2.5;
/// A pass is given up at this multiple of the closing budget.
const RUNNING_LIMIT: f64 = 4.0;
/// A merge is given up at this multiple of the cost of the pass before it.
const MERGING_GROWTH: f64 = 8.0;
/// The cost of the longest pass. It keeps every step short.
const LONGEST_PASS: f64 = 1e8;
/// How much deeper each pass goes than the one before, at least.
const DEEPENING: f64 = 1.3;
/// The freedom that is taken to be affordable at first. It closes a small problem in one pass.
const FIRST_FREEDOM: f64 = 12.0;
/// How much narrower the next pass is after one was given up.
const RETREAT: f64 = 3.0;
/// How many more nodes go without a look, each time that one was in vain.
const LONGER_REST: u32 = 2;

/// What the passes on the way to a node have shown.
#[derive(Clone, Copy)]
pub struct Pace {
    /// How readily to enumerate rather than branch: 1, except in tests.
    eagerness: f64,
    /// The freedom of a pass that costs the closing budget.
    affordable: f64,
    /// What the last walk cost, over its forecast.
    correction: f64,
    /// How many more nodes on the way down go without a look, and how many will after the next.
    resting: u32,
    next_rest: u32,
}

impl Pace {
    pub fn new(eagerness: f64) -> Self {
        Self {
            eagerness,
            affordable: eagerness * FIRST_FREEDOM,
            correction: 1.0,
            resting: 0,
            next_rest: 0,
        }
    }

    pub fn can_afford(&self, freedom: f64) -> bool {
        freedom <= self.affordable
    }

    /// Whether this node should look for portfolios. Each look in vain makes the next one later.
    pub fn is_time_to_look(&mut self) -> bool {
        if self.resting > 0 && Device::Rests.is_on() {
            self.resting -= 1;
            return false;
        }
        self.next_rest += LONGER_REST;
        self.resting = self.next_rest;
        true
    }

    pub fn found_something(&mut self) {
        self.resting = 0;
        self.next_rest = 0;
    }
}

/// Plans the passes over one node.
pub struct Planner {
    pub pace: Pace,
    moves: Moves,
    slack: f64,
    full_freedom: f64,
    may_look: bool,
    closing_budget: f64,
    looking_budget: f64,
    /// The depth and the cost of the last pass that was completed.
    pub covered: f64,
    last_cost: f64,
    is_worth_deepening: bool,
}

/// How to run a pass.
pub struct Plan {
    pub method: Method,
    pub allowed: u64,
    /// The depth that was asked for, what preparing it cost, and what a walk that deep would.
    depth: f64,
    preparing: f64,
    full_walk: f64,
}

impl Planner {
    pub fn new(relaxed: &Relaxed, may_look: bool) -> Self {
        let pace = relaxed.state.pace;
        let moves = Moves::of(relaxed);
        let unit = pace.eagerness * relaxed.typical_cost().min(LONGEST_PASS / 100.0);
        Self {
            pace,
            slack: relaxed.slack,
            full_freedom: moves.freedom(relaxed.slack),
            moves,
            may_look,
            closing_budget: CLOSING_BUDGET * unit,
            looking_budget: LOOKING_BUDGET * unit,
            covered: 0.0,
            last_cost: 0.0,
            is_worth_deepening: may_look && Device::Looks.is_on(),
        }
    }

    /// The whole slack if that is affordable, and otherwise the depth of a look, if one is due.
    pub fn next_depth(&self) -> Option<f64> {
        if !Device::Enumeration.is_on() {
            return None;
        }
        if self.pace.can_afford(self.full_freedom) {
            return Some(self.slack);
        }
        self.is_worth_deepening.then(|| {
            let freedom = self.pace.affordable - libm::log2(CLOSING_BUDGET / LOOKING_BUDGET);
            let depth = self.moves.depth_for(freedom, self.slack);
            depth.max(self.covered * DEEPENING).min(self.slack)
        })
    }

    pub fn preparing_limit(&self) -> u64 {
        self.closing_budget as u64
    }

    /// Takes the cheaper method. A walk that is too dear is made shallower, or not at all.
    pub fn plan(&mut self, pass: &mut Pass, preparing: f64) -> Option<Plan> {
        let (depth, full_walk) = (pass.depth(), pass.walking_cost());
        let plan = |method, allowed: f64| Plan {
            method,
            allowed: allowed.min(LONGEST_PASS) as u64,
            depth,
            preparing,
            full_walk,
        };
        let allowed = RUNNING_LIMIT * self.closing_budget;
        let walking = self.pace.correction * full_walk;
        if let Some(merging) = pass.merging_cost()
            && merging < walking.min(LONGEST_PASS)
        {
            let allowed = allowed.max(MERGING_GROWTH * self.last_cost).max(merging);
            return Some(plan(Method::Merge, allowed));
        }
        let budget = if depth < self.slack {
            2.0 * self.looking_budget
        } else {
            self.closing_budget
        };
        if walking > budget {
            if !self.may_look {
                self.learn(depth, preparing + walking);
                return None;
            }
            pass.limit_walking_cost(self.looking_budget / self.pace.correction);
        }
        Some(plan(Method::Walk, allowed))
    }

    /// Learns from a pass that ran. Returns its completion at the depth that was asked for.
    pub fn review(&mut self, plan: &Plan, pass: &Pass, end: Completion, cost: f64) -> Completion {
        /// A merge that costs less than this share of a walk owes it to dominance.
        const THANKS_TO_DOMINANCE: f64 = 0.1;
        if plan.method == Method::Walk {
            self.correct(pass.walking_cost(), cost, end);
        }
        match end {
            Completion::Unbeatable => end,
            Completion::Incomplete => self.retreat(plan.depth),
            Completion::Complete if pass.depth() < plan.depth => {
                self.covered = self.covered.max(pass.depth());
                let walking = self.pace.correction * plan.full_walk;
                self.learn(plan.depth, plan.preparing + walking);
                Completion::Incomplete
            }
            Completion::Complete => {
                self.advance(plan.depth, plan.preparing + cost);
                // Then a deeper one costs little more, and branching would only double the work.
                self.is_worth_deepening |= plan.method == Method::Merge
                    && Device::DeeperMerges.is_on()
                    && cost < (THANKS_TO_DOMINANCE * plan.full_walk).min(LONGEST_PASS / 2.0);
                end
            }
        }
    }

    /// Notes that a pass was completed.
    pub fn advance(&mut self, depth: f64, cost: f64) -> Completion {
        self.covered = depth;
        self.last_cost = cost;
        self.learn(depth, cost);
        self.is_worth_deepening = cost < self.looking_budget / 2.0;
        Completion::Complete
    }

    /// Notes that a pass was given up.
    pub fn retreat(&mut self, depth: f64) -> Completion {
        self.pace.affordable = self.pace.affordable.min(self.moves.freedom(depth)) - RETREAT;
        Completion::Incomplete
    }

    fn correct(&mut self, forecast: f64, cost: f64, completion: Completion) {
        /// A cheaper walk is mostly set-up, and says nothing about a dear one.
        const TELLING: f64 = 1000.0;
        /// A walk that was given up is taken to have been this share of the way.
        const SHARE_DONE: f64 = 1.0 / 3.0;
        const LARGEST_CORRECTION: f64 = 30.0;
        if forecast > TELLING && Device::Correction.is_on() {
            let mut correction = cost / forecast;
            if completion == Completion::Incomplete {
                correction = correction.max(self.pace.correction) / SHARE_DONE;
            }
            self.pace.correction = correction.min(LARGEST_CORRECTION);
        }
    }

    /// Notes what a pass of this depth costs.
    fn learn(&mut self, depth: f64, cost: f64) {
        let freedom = self.moves.freedom(depth);
        let doublings = libm::log2(self.closing_budget / cost);
        self.pace.affordable = freedom + doublings.max(-freedom / 2.0);
    }
}
