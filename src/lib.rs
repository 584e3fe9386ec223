//! Choose which projects to fund when costs, benefits and the budget are known only as intervals.
//!
//! Build a [`Problem`], or [load](Problem::load) one, and [`decide`]:
//!
//! ```
//! use harness::{Limit, Options, Problem, Project, Sense, Stop, decide};
//!
//! let problem = Problem::builder()
//!     .objective("people", Sense::Max)
//!     .objective("risk", Sense::Min)
//!     .project(Project::new("clinic", 40..=50).amount("people", 900).amount("risk", 2))
//!     .project(Project::new("road", 30..=45).amount("people", 500..=700).amount("risk", 1))
//!     .project(Project::new("dam", 35..=40).amount("people", 700).amount("risk", 9))
//!     .budget(95..=105)
//!     .limit(Limit::on_count().at_least(2))
//!     .requires("clinic", "road")
//!     .build()?;
//!
//! let options = Options::default().weight("people", 0.8).weight("risk", 0.2);
//! let decision = decide(&problem, &options, &Stop::default())?;
//!
//! assert_eq!(decision.fund, ["clinic", "road"]);
//! assert!(decision.proven);
//! for warning in &decision.warnings {
//!     eprintln!("{warning}");
//! }
//! # Ok::<(), harness::Error>(())
//! ```
//!
//! A [`Decision`] is what `harness solve` prints. For its parts, [`solve`] finds the front at one
//! α and [`rank()`] ranks it. [`run_scenario`] runs a whole experiment.

#![warn(missing_docs)]

// A module imports only from the groups above its own; `tests/cli/architecture` holds it to that.
mod invocation;
mod words;

mod error;

mod capacity;
mod seed;
mod work;

mod grey;

mod pareto;
mod risk;

mod indicator;
mod problem;

mod generate;
mod model;

mod formulate;
mod lp;

mod solver;
mod spec;

mod chance;
mod input;
mod robust;

mod rank;

mod decision;

mod request;
mod study;

mod report;

mod pipeline;

mod app;

mod api;
mod cli;

#[cfg(feature = "python")]
mod python;

pub use api::{
    Estimate, Front, Interaction, Limit, Method, Problem, ProblemBuilder, Project, Solution,
    decide, run_scenario, solve,
};
#[doc(hidden)]
pub use cli::main;
pub use decision::{Decision, Options, PlanEntry, Status};
pub use error::{Error, ErrorKind, Result};
pub use grey::{Alpha, Amount, Grey};
pub use indicator::hypervolume;
pub use problem::{Scale, Sense};
pub use rank::{Standing, rank};
pub use work::Stop;

/// The manual's example is a test too.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
