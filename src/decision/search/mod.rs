//! Which searches a decision needs, and how its effort is shared among them.
//!
//! Most problems are proven at first glance. For the others, the effort goes to the α that will be
//! recommended, and each front that stays unproven is completed to a useful spread.
//!
//! A *level* is what is known at one α while the searches run, and a *finding* what is left of it
//! at the end. A *glance* is a search with a short effort; to *deepen* is to spend the full one.

pub mod effort;
mod level;
mod spread;
mod task;
mod thrift;

use std::time::Instant;

use self::effort::{Efforts, time_share};
pub use self::level::Finding;
use self::level::Level;
use self::task::{Goal, Task};
use super::{Basis, Front, Memo, Preferences, Question};
use crate::error::Result;
use crate::formulate::Formulation;
use crate::problem::{Evaluation, Portfolio, Problem};
use crate::rank::pool;
use crate::robust;
use crate::work::parallel;
use crate::work::{Progress, Stop};

/// A closer look can change which α is recommended. At the default effort, it follows this often.
const MOST_CLOSE_LOOKS: usize = 2;

/// What was found at each α, by rising α.
pub fn search(
    problem: &Problem,
    question: &Question,
    stop: &Stop,
    memo: &Memo,
    progress: &Progress,
) -> Result<Vec<Finding>> {
    let search = Search::new(problem, question, stop, memo, progress)?;
    let mut levels: Vec<Level> = question.alphas.iter().copied().map(Level::new).collect();
    search.glance(&mut levels)?;
    search.look_closely(&mut levels)?;
    search.complete(&mut levels)?;
    search.economise(&mut levels)?;
    Ok(search.findings(levels))
}

/// What an unproven `front` becomes with `newcomer`, at the size that the search allows.
pub fn front_with(basis: &Basis, front: &Front, newcomer: Evaluation) -> Vec<Portfolio> {
    let problem = &basis.problem;
    let all = front.evaluations().cloned().chain([newcomer]);
    if basis.question.imprecision.is_some() {
        let Preferences {
            weight_set,
            gamma,
            valuation,
            ..
        } = &basis.preferences;
        let all = all.map(|evaluation| evaluation.portfolio).collect();
        let rules = Formulation::new(problem, front.alpha());
        return robust::undominated(&rules, weight_set, *gamma, valuation, all);
    }
    let most = spread::most_portfolios(problem, basis.fronts.len());
    let merged = pool::front(problem, all.collect(), None);
    let kept = spread::thinned(problem, merged, most, |portfolio| basis.value(portfolio));
    kept.into_iter().map(|kept| kept.portfolio).collect()
}

struct Search<'a> {
    problem: &'a Problem,
    question: &'a Question,
    preferences: Preferences,
    /// The value of one unit of each objective.
    rates: Vec<f64>,
    efforts: Efforts,
    stop: &'a Stop,
    memo: &'a Memo<'a>,
    progress: &'a Progress,
}

impl<'a> Search<'a> {
    fn new(
        problem: &'a Problem,
        question: &'a Question,
        stop: &'a Stop,
        memo: &'a Memo<'a>,
        progress: &'a Progress,
    ) -> Result<Self> {
        let preferences = Preferences::new(problem, question)?;
        let rates = preferences.valuation.rates(&question.weights);
        Ok(Self {
            problem,
            question,
            preferences,
            rates,
            efforts: Efforts::new(problem, question, stop),
            stop,
            memo,
            progress,
        })
    }

    fn is_robust(&self) -> bool {
        self.question.imprecision.is_some()
    }

    /// Otherwise the best value is the whole front.
    fn has_trade_offs(&self) -> bool {
        self.problem.objectives.len() > 1 || self.is_robust()
    }

    fn whole_front(&self) -> Goal {
        if self.is_robust() {
            let Preferences {
                weight_set, gamma, ..
            } = &self.preferences;
            Goal::RobustSet(weight_set.clone(), *gamma, self.question.scale)
        } else {
            Goal::Front
        }
    }

    fn best_value(&self) -> Goal {
        Goal::BestValue(self.rates.clone())
    }

    /// A short try at each α. A proven front holds the best value, but a robust set starts from it.
    fn glance(&self, levels: &mut [Level]) -> Result<()> {
        let mut steps = vec![(self.best_value(), self.efforts.glance_at_value)];
        if self.has_trade_offs() {
            let position = if self.is_robust() { 1 } else { 0 };
            steps.insert(position, (self.whole_front(), self.efforts.glance_at_front));
        }
        for (goal, effort) in steps {
            self.run(&mut *levels, &[goal], Some(effort), time_share::GLANCE)?;
        }
        self.economise(levels)
    }

    /// Spends the main effort on the α that will be recommended.
    fn look_closely(&self, levels: &mut [Level]) -> Result<()> {
        let mut target = self.likely_recommendation(levels)?;
        for _ in 0..MOST_CLOSE_LOOKS {
            self.deepen(&mut levels[target..=target])?;
            target = self.likely_recommendation(levels)?;
        }
        // A named effort is for each α. Time that is left over goes to the other α too.
        let has_time_over = self.stop.time_left().is_some() && levels[target].is_front_proven;
        if self.stop.effort().is_some() || has_time_over {
            self.deepen(levels)?;
        }
        Ok(())
    }

    /// The position of the lowest α that reaches the chance, or that may yet.
    fn likely_recommendation(&self, levels: &[Level]) -> Result<usize> {
        let mut safest = 0;
        for (position, level) in levels.iter().enumerate() {
            match self.reaches_chance(level)? {
                Some(true) => return Ok(position),
                Some(false) => safest = position,
                None if level.is_front_proven || level.is_deepened => {}
                None => return Ok(position),
            }
        }
        Ok(safest)
    }

    /// Whether the winner at this α keeps the budget and the limits surely enough; `None` without a portfolio.
    fn reaches_chance(&self, level: &Level) -> Result<Option<bool>> {
        let method = self.question.method(level.is_front_proven)?;
        let front = self
            .preferences
            .ranked(self.problem, level.front.clone(), method);
        Ok(front.first().map(|winner| {
            self.question
                .is_safe_enough(self.problem, &winner.portfolio)
        }))
    }

    /// The full effort: first for the best value, which is the easier, and then for the front.
    fn deepen(&self, levels: &mut [Level]) -> Result<()> {
        let mut open: Vec<&mut Level> = levels
            .iter_mut()
            .filter(|level| !level.is_deepened)
            .collect();
        open.iter_mut().for_each(|level| level.is_deepened = true);
        let needs_only_value = self.question.method(true)?.picks_best_value() && !self.is_robust();
        let needs_front = self.has_trade_offs() && !needs_only_value;

        let share = if needs_front {
            time_share::ONE_OF_TWO_PROOFS
        } else {
            time_share::LAST_PROOF
        };
        let effort = self.efforts.best_value(needs_front);
        let each = open.iter_mut().map(|level| &mut **level);
        self.run(each, &[self.best_value()], effort, share)?;

        if needs_front {
            // Where one optimum resists the default effort, a whole front of them is out of reach.
            if self.stop.effort().is_none() && !self.is_robust() {
                open.retain(|level| level.is_value_proven);
            }
            self.run(
                open,
                &[self.whole_front()],
                self.efforts.front,
                time_share::LAST_PROOF,
            )?;
        }
        self.economise(levels)
    }

    /// Gives each unproven front its extremes, and portfolios in between.
    fn complete(&self, levels: &mut [Level]) -> Result<()> {
        if self.is_robust() {
            return Ok(());
        }
        if self.has_trade_offs() {
            let objectives = 0..self.problem.objectives.len();
            let extremes: Vec<Goal> = objectives.map(Goal::BestObjective).collect();
            let effort = Some(self.efforts.extreme);
            self.run(&mut *levels, &extremes, effort, time_share::EXTREMES)?;
        }
        let spread = Goal::Spread(self.rates.clone());
        self.run(levels, &[spread], Some(self.efforts.spread), 1.0)
    }

    /// Pursues each goal at each of the levels that it can still help, in `share` of the time left.
    fn run<'l>(
        &self,
        levels: impl IntoIterator<Item = &'l mut Level>,
        goals: &[Goal],
        effort: Option<u64>,
        share: f64,
    ) -> Result<()> {
        let mut levels: Vec<&mut Level> = levels.into_iter().collect();
        levels.retain(|level| level.needs(&goals[0]));
        let mut tasks = Vec::new();
        for level in &levels {
            tasks.extend(goals.iter().map(|goal| Task::new(level, goal, effort)));
        }
        if tasks.is_empty() {
            return Ok(());
        }
        self.run_tasks(levels, &tasks, share)
    }

    /// The tasks are of one kind and one effort, and as many of them in a row belong to each level.
    fn run_tasks(&self, mut levels: Vec<&mut Level>, tasks: &[Task], share: f64) -> Result<()> {
        let Task { goal, effort, .. } = tasks[0];
        let tasks_per_level = tasks.len() / levels.len();

        let alphas = crate::words::list(levels.iter().map(|level| level.alpha));
        let caution = match self.question.needs_chance {
            true => "for the wanted chance".to_owned(),
            false => format!("at α = {alphas}"),
        };
        self.progress.start(tasks.len(), 0);
        self.progress
            .describe(&format!("{} {caution}", goal.activity()));
        let stop = self.stop.renewed(effort).with_time_share(share);
        let results = parallel::in_turn(tasks.len(), |position| {
            // The tasks that wait for a core need their part of the time too.
            let turns = (tasks.len() - position).div_ceil(rayon::current_num_threads());
            let stop = stop.clone().with_time_share(1.0 / turns as f64);
            let started = Instant::now();
            let outcome = self
                .progress
                .follow(stop, |stop| self.perform(&tasks[position], stop))?;
            Ok((outcome, started.elapsed()))
        });
        self.progress.finish();

        for (position, (outcome, time)) in results?.into_iter().enumerate() {
            let level = &mut *levels[position / tasks_per_level];
            level.seconds += time.as_secs_f64();
            self.absorb(level, tasks[position].goal, outcome)?;
        }
        Ok(())
    }
}
