//! The decisions that make up a portfolio: a *stage* for each project, and for each interaction.
//!
//! A stage takes exactly one of its branches. So the rows within one project, such as "one way at
//! most" and "at least one", are kept by the stage itself and need no price.

use std::ops::Range;

use indexmap::IndexMap;

use super::twins::Twins;
use crate::lp::{Entry, Program, switches};
use crate::model::Model;
use crate::problem::Problem;

/// What setting up takes for each entry of the program.
const STEPS_PER_ENTRY: usize = 150;

pub struct Stages {
    /// It admits every feasible portfolio, not only the best ones.
    pub program: Program,
    /// The projects, and then the interactions.
    pub all: Vec<Stage>,
    /// By row: the highest value that a constraint can take.
    pub slacks: Vec<i64>,
    /// By row: whether it is a constraint on several stages.
    pub is_shared: Vec<bool>,
}

pub struct Stage {
    /// The ways of a project, or an interaction.
    pub terms: Range<usize>,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    /// The term that it makes active.
    pub term: Option<usize>,
    /// The variables of the program that it sets to 1.
    pub variables: Vec<usize>,
    pub condition: Condition,
    /// What it takes off the slacks of the rows.
    pub usage: Vec<Entry<i64>>,
}

/// What earlier stages must have decided for a branch to be taken.
pub enum Condition {
    Always,
    /// This twin is funded.
    Elder(usize),
    /// So many members of the stage's interaction are funded.
    Count(Range<usize>),
}

impl Stages {
    /// `None` when it turns out that nothing is feasible.
    pub fn new(problem: &Problem, model: &Model, twins: &Twins) -> Option<Self> {
        let program = Program::new(model, false)?;
        let mut all = of_projects(&program, problem, twins);
        all.extend(of_interactions(&program, model));
        let mut stages = Self {
            program,
            all,
            slacks: Vec::new(),
            is_shared: Vec::new(),
        };
        stages.measure_usage();
        for stage in &mut stages.all {
            stage.branches.retain(|branch| branch.fits(&stages.slacks));
        }
        stages.measure_usage();
        let has_branches = stages.all.iter().all(|stage| !stage.branches.is_empty());
        has_branches.then_some(stages)
    }

    pub fn set_up_steps(&self) -> usize {
        STEPS_PER_ENTRY * self.program.size()
    }

    /// A slack starts with each stage at its best for that row.
    fn measure_usage(&mut self) {
        let program = &self.program;
        self.slacks = program.constants.clone();
        let mut stages_in_row = vec![0; program.rows.len()];
        for stage in &mut self.all {
            let values_by_row = stage.values_by_row(program);
            stage.branches.iter_mut().for_each(|own| own.usage.clear());
            for (row, values) in values_by_row {
                let best = values.iter().copied().max().unwrap_or(0);
                self.slacks[row] += best;
                stages_in_row[row] += 1;
                for (branch, value) in stage.branches.iter_mut().zip(values) {
                    if value < best {
                        let (index, value) = (row, best - value);
                        branch.usage.push(Entry { index, value });
                    }
                }
            }
        }
        self.is_shared = stages_in_row.iter().map(|&stages| stages > 1).collect();
    }
}

impl Stage {
    /// For each constraint that it stands in: what each branch adds to it.
    fn values_by_row(&self, program: &Program) -> IndexMap<usize, Vec<i64>> {
        let mut rows = IndexMap::new();
        for (place, branch) in self.branches.iter().enumerate() {
            let entries = branch
                .variables
                .iter()
                .flat_map(|&own| &program.columns[own]);
            for entry in entries.filter(|entry| entry.index >= program.objectives) {
                let zeros = || vec![0; self.branches.len()];
                rows.entry(entry.index).or_insert_with(zeros)[place] += entry.value;
            }
        }
        rows
    }
}

impl Branch {
    fn new(term: Option<usize>, variables: &[Option<usize>], condition: Condition) -> Self {
        Self {
            term,
            variables: variables.iter().flatten().copied().collect(),
            condition,
            usage: Vec::new(),
        }
    }

    /// Whether each row can still be kept after it.
    #[inline]
    pub fn fits(&self, slacks: &[i64]) -> bool {
        self.usage.iter().all(|own| own.value <= slacks[own.index])
    }
}

/// The variable with this id, unless presolving has fixed it.
fn variable(program: &Program, id: usize) -> Option<usize> {
    program.ids.binary_search(&id).ok()
}

fn of_projects(program: &Program, problem: &Problem, twins: &Twins) -> Vec<Stage> {
    let settled = program.portfolio(|_| false);
    let elders = twins.elders();
    let of_project = |ways: Range<usize>| {
        let mut branches = Vec::new();
        if !ways.clone().any(|way| settled.has(way)) {
            branches.push(Branch::new(None, &[], Condition::Always));
        }
        for way in ways.clone() {
            let own = variable(program, way);
            let elder = elders.get(&way).copied();
            let is_canonical = !twins.is_idle(way) && elder.is_none_or(|own| own < ways.start);
            if settled.has(way) || (own.is_some() && is_canonical) {
                let condition = elder.map_or(Condition::Always, Condition::Elder);
                branches.push(Branch::new(Some(way), &[own], condition));
            }
        }
        Stage {
            terms: ways,
            branches,
        }
    };
    let projects = problem.all_projects().map(|own| problem.ways.of(own));
    projects.map(of_project).collect()
}

/// The count lies below an interaction's range, within it or beyond it. A threshold that several
/// interactions share belongs to the first.
fn of_interactions(program: &Program, model: &Model) -> Vec<Stage> {
    let mut is_claimed = vec![false; program.variables()];
    let mut claim = |id: Option<usize>| {
        variable(program, id?).filter(|&own| !std::mem::replace(&mut is_claimed[own], true))
    };
    let mut stages = Vec::new();
    for (term, (trigger, switches)) in
        (model.variables..).zip(model.triggers.iter().zip(switches(model)))
    {
        let (on, off) = (claim(switches.on), claim(switches.off));
        let (from, until) = (*trigger.funded.start(), trigger.funded.end() + 1);
        let cases = [
            (0..from, None, [None, None]),
            (from..until, Some(term), [on, None]),
            (until..trigger.members.len() + 1, None, [on, off]),
        ];
        let possible = cases.into_iter().filter(|(counts, ..)| !counts.is_empty());
        stages.push(Stage {
            terms: term..term + 1,
            branches: possible
                .map(|(counts, term, set)| Branch::new(term, &set, Condition::Count(counts)))
                .collect(),
        });
    }
    stages
}
