//! The flags that say what is asked about a problem, and how long the answer may take.

use std::time::{Duration, Instant};

use clap::Args;
use clap::builder::PossibleValuesParser;

use super::values::{Weights, parsed};
use crate::decision::{Options, Question, read_examine};
use crate::error::{Error, Result};
use crate::grey::{Alpha, Grey, Quantity};
use crate::input::Origin;
use crate::problem::{Defaults, Problem, Scale};
use crate::rank::METHODS;
use crate::work::{Stop, check_time_limit};

#[derive(Args, Clone)]
#[group(skip)]
pub struct QuestionFlags {
    /// The supports at which the budget must hold [default: 0.5,0.75,0.9,1]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = parsed::<Alpha>)]
    alpha: Vec<Alpha>,
    /// The objectives' weights. A range such as o1=0.2..0.5 asks for the robust set [default: equal]
    #[arg(long, value_name = "o1=0.6,o2=0.4", value_parser = parsed::<Weights>)]
    weights: Option<Weights>,
    /// What is agreed about the weights, such as 'a>=b', 'a>=2*b', 'a+b>=c' or 'a>=10%'; repeatable
    #[arg(long, value_name = "A>=B")]
    prefer: Vec<String>,
    /// How many scores may go against a portfolio at once, for the robust set [default: 0]
    #[arg(long, value_name = "N|all", allow_negative_numbers = true)]
    gamma: Option<String>,
    /// The chance of keeping the budget to reach. Naming it, without --alpha, searches for the
    /// lowest α that does [default: 95%, among the α of the grid]
    #[arg(long, value_name = "95%", value_parser = chance)]
    chance: Option<f64>,
    /// How the recommendation is chosen [default: topsis where the front is proven, else value]
    #[arg(long, value_name = "METHOD", value_parser = method_names())]
    rank: Option<String>,
    /// How objectives are brought to one scale for value: as shares of what all projects offer,
    /// or not at all [default: share]
    #[arg(long, value_name = "share|none", value_parser = parsed::<Scale>)]
    scale: Option<Scale>,
    /// The budgets at which to find the best value; each may be LO..HI, or a percentage of what all
    /// projects cost [default: some around yours]
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', value_parser = parsed::<Quantity>)]
    budgets: Vec<Quantity>,
    /// Show the best portfolio with this project's yes or no reversed: its id, or its name
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    why: Option<String>,
    /// How many projects to reverse for the report, the closest calls first [default: as many as
    /// take a moment]
    #[arg(long, value_name = "N|all", value_parser = projects)]
    examine: Option<usize>,
    /// The work allowed for each proof, such as 4e9; answers repeat [default: a few seconds' worth]
    #[arg(long, value_name = "N", value_parser = effort)]
    effort: Option<u64>,
    /// Seconds for the whole command. Without --effort, the proofs may use them all
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

fn method_names() -> PossibleValuesParser {
    PossibleValuesParser::new(METHODS.iter().map(|method| method.name()))
}

fn chance(text: &str) -> Result<f64, String> {
    let chance = parsed::<Grey>(text)?.midpoint();
    if chance > 0.0 && chance <= 1.0 {
        return Ok(chance);
    }
    Err("give a chance above 0 and up to 1, such as 0.95 or 95%".to_owned())
}

fn projects(text: &str) -> Result<usize, String> {
    read_examine(text).map_err(|error| error.brief())
}

fn effort(text: &str) -> Result<u64, &'static str> {
    match text.parse::<f64>() {
        Ok(effort) if effort >= 1.0 => Ok(effort as u64),
        _ => Err("give a number from 1 up, such as 4e9"),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse()
        .map_err(|_| "give a number of seconds, such as 30")?;
    check_time_limit(Some(seconds)).map_err(|error| error.brief())?;
    Ok(Duration::from_secs_f64(seconds))
}

impl QuestionFlags {
    pub fn question(&self, problem: &Problem, origin: &Origin) -> Result<Question> {
        let mut options = Options::default().budgets_or_shares(self.budgets.clone());
        for &alpha in &self.alpha {
            options = options.alpha(alpha);
        }
        for (objective, weight) in self.weights.iter().flat_map(|weights| &weights.0) {
            options = options.weight_range(objective, weight.lo().to_f64()..=weight.hi().to_f64());
        }
        for statement in &self.prefer {
            options = options.prefer(statement);
        }
        if let Some(gamma) = &self.gamma {
            options = options.gamma(gamma);
        }
        if let Some(chance) = self.chance {
            options = options.chance(chance);
        }
        if let Some(method) = &self.rank {
            options = options.rank(method);
        }
        if let Some(id) = &self.why {
            options = options.why(id);
        }
        if let Some(projects) = self.examine {
            options = options.examine(projects);
        }
        if let Some(scale) = self.scale {
            options = options.scale(scale);
        }
        options
            .resolve(problem)
            .map_err(|error| self.blame(error, origin))
    }

    /// A problem file's keys, with each flag that is given in place of its key.
    pub fn over(&self, file: Defaults) -> Defaults {
        fn either<T>(flag: Vec<T>, key: Vec<T>) -> Vec<T> {
            if flag.is_empty() { key } else { flag }
        }
        let own = self.clone();
        let scale = own.scale.map(|scale| match scale {
            Scale::Share => "share".to_owned(),
            Scale::None => "none".to_owned(),
        });
        let seconds = own.time_limit.map(|limit| limit.as_secs_f64());
        Defaults {
            alphas: either(own.alpha, file.alphas),
            weights: own.weights.map_or(file.weights, |weights| weights.0),
            prefer: either(own.prefer, file.prefer),
            gamma: own.gamma.or(file.gamma),
            chance: own.chance.or(file.chance),
            rank: own.rank.or(file.rank),
            scale: scale.or(file.scale),
            budgets: either(own.budgets, file.budgets),
            why: own.why.or(file.why),
            examine: own.examine.map(|most| most.to_string()).or(file.examine),
            effort: own.effort.or(file.effort),
            time_limit: seconds.or(file.time_limit),
        }
    }

    /// Puts an option's fault at its flag, or else in the problem file.
    fn blame(&self, error: Error, origin: &Origin) -> Error {
        let key = error.keys().join(".");
        let is_flag = match key.as_str() {
            "alpha" => !self.alpha.is_empty(),
            "weights" => self.weights.is_some(),
            "prefer" => !self.prefer.is_empty(),
            "gamma" => self.gamma.is_some(),
            "budgets" => !self.budgets.is_empty(),
            "why" => self.why.is_some(),
            // The other flags were checked as they were read.
            _ => false,
        };
        if is_flag {
            error.without_keys().under(format!("--{key}"))
        } else {
            error.at(origin.path().display())
        }
    }

    /// A time limit counts from `started`.
    pub fn stop(&self, problem: &Problem, started: Instant) -> Stop {
        let mut stop = Stop::default();
        if let Some(effort) = self.effort.or(problem.defaults.effort) {
            stop = stop.with_effort(effort);
        }
        let in_file = problem.defaults.time_limit.map(Duration::from_secs_f64);
        if let Some(limit) = self.time_limit.or(in_file) {
            let left = limit.saturating_sub(started.elapsed());
            stop = stop.with_time_limit(left - time_to_report(problem).min(left / 2));
        }
        stop
    }
}

/// About what ranking the fronts and writing the folder take, once the searches have ended.
fn time_to_report(problem: &Problem) -> Duration {
    const PER_TRADE_OFF: Duration = Duration::from_millis(80);
    const PER_PROJECT: Duration = Duration::from_micros(100);
    PER_TRADE_OFF * problem.objectives.len() as u32 + PER_PROJECT * problem.size() as u32
}
