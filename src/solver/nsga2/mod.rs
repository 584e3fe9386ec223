//! Grey NSGA-II (the paper's Algorithm 1). The worst-case baseline of Section 5.4 is the same loop,
//! with Algorithm 4 as its sort in place of Algorithm 2.

mod crowding;
mod survival;
mod tournament;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::survival::Survival;
use self::tournament::DominanceTournaments;
use super::evolution::{self, Duplicates, Evolution, Settings, Tournaments};
use super::{Outcome, Solver};
use crate::error::{Error, Result};
use crate::model::Model;
use crate::pareto::Dominance;
use crate::problem::OneOrMore;
use crate::seed::Seed;
use crate::work::Stop;

const VERSION: u32 = 2;

evolution::settings! {
    pub struct Nsga2 {
        duplicates = Duplicates::Keep,
        /// What decides between two feasible parents. Only for `grey-nsga2`.
        #[schemars(with = "OneOrMore<Tournament>")]
        tournament: Tournament = Tournament::Rank,
        /// The reading of worst-case dominance. Only for `worst-case-nsga2`.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schemars(with = "Option<OneOrMore<Dominance>>")]
        dominance: Option<Dominance> = None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Tournament {
    /// The earlier front, then the greater crowding distance, as in the paper.
    Rank,
    /// Dominance between the two, then the greater crowding distance, as in pymoo.
    Dominance,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct GreyNsga2(Nsga2);

impl Solver for GreyNsga2 {
    fn version(&self) -> u32 {
        VERSION
    }

    fn describe(&self) -> String {
        let tournaments = match self.0.tournament {
            Tournament::Rank => "",
            Tournament::Dominance => " (tournaments by dominance)",
        };
        format!("Grey NSGA-II{tournaments}, {}", self.0.shared())
    }

    fn validate(&self) -> Result<()> {
        if self.0.dominance.is_some() {
            return Err(Error::input("`grey-nsga2` always uses grey dominance")
                .help("remove the key, or use `worst-case-nsga2`")
                .under("dominance"));
        }
        self.0.shared().validate()
    }

    fn population(&self) -> usize {
        self.0.population
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        search(model, &self.0, seed, stop)
    }
}

/// The baseline of Section 5.4. Its settings always name a reading of dominance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Nsga2")]
pub struct WorstCaseNsga2(Nsga2);

impl From<Nsga2> for WorstCaseNsga2 {
    fn from(mut settings: Nsga2) -> Self {
        settings.dominance.get_or_insert_default();
        Self(settings)
    }
}

impl Solver for WorstCaseNsga2 {
    fn version(&self) -> u32 {
        VERSION
    }

    fn describe(&self) -> String {
        let reading = format!("{:?}", self.0.dominance.unwrap_or_default()).to_lowercase();
        format!(
            "worst-case NSGA-II ({reading} dominance), {}",
            self.0.shared()
        )
    }

    fn validate(&self) -> Result<()> {
        if self.0.tournament == Tournament::Dominance {
            return Err(
                Error::input("the worst case always holds its tournaments by rank")
                    .help("remove the key, or use `grey-nsga2`")
                    .under("tournament"),
            );
        }
        self.0.shared().validate()
    }

    fn population(&self) -> usize {
        self.0.population
    }

    fn search(&self, model: &Model, seed: Seed, stop: Stop) -> Outcome {
        search(model, &self.0, seed, stop)
    }

    fn worst_case(&self) -> Option<Dominance> {
        self.0.dominance
    }
}

/// Algorithm 1.
fn search(model: &Model, keys: &Nsga2, seed: Seed, stop: Stop) -> Outcome {
    let settings = Settings {
        worst_case: keys.dominance,
        ..keys.shared()
    };
    let mut evolution = Evolution::start(model, &settings, seed, stop);
    let mut survival = Survival::new(model, &settings);
    let mut by_dominance = DominanceTournaments::new(model.objectives, settings.population);
    survival.select(&mut evolution.population);
    while evolution.next_generation() {
        // Line 11: Q = make-new-pop(P).
        match keys.tournament {
            Tournament::Rank => evolution.breed(&mut Tournaments),
            Tournament::Dominance => evolution.breed(&mut by_dominance),
        }
        // Lines 1 to 10: P = the best of P ∪ Q.
        survival.select(&mut evolution.population);
    }
    evolution.finish()
}
