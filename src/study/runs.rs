//! The list of runs that a study asks for, each with its seed and its fingerprint.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::capacity;
use crate::decision::WhatIfs;
use crate::error::{Error, Result};
use crate::grey::Alpha;
use crate::seed::{Seed, digest};
use crate::solver::Outcome;
use crate::study::{Instance, Study, Variant};

/// One instance, variant and α.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub instance: &'a Instance,
    pub variant: &'a Variant,
    pub alpha: Alpha,
}

pub struct Run<'a> {
    pub cell: Cell<'a>,
    /// From 1.
    pub number: usize,
    pub seed: Seed,
    /// A digest of all that decides the result. A stored run is found by this and nothing else.
    pub fingerprint: String,
}

/// What became of one run. It is stored as it is, so it is part of the stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub fingerprint: String,
    /// Why the run failed, if it did.
    pub failure: Option<String>,
    pub outcome: Outcome,
    /// For a decision's unproven front: no feasible portfolio has a higher value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value_bound: Option<f64>,
    /// For the recommended α of a decision.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub what_ifs: Option<WhatIfs>,
    pub seconds: f64,
}

/// All runs, by instance, then variant, then α.
pub fn all(study: &Study) -> Vec<Run<'_>> {
    let mut runs = Vec::with_capacity(study.run_count());
    for instance in &study.instances {
        for variant in &study.variants {
            for &alpha in &variant.alphas {
                let cell = Cell {
                    instance,
                    variant,
                    alpha,
                };
                let seed = study
                    .seed
                    .child(&instance.name)
                    .child(&variant.name)
                    .child(alpha);
                for number in 1..=study.runs_of(variant) {
                    runs.push(Run::new(cell, number, seed.child(number)));
                }
            }
        }
    }
    runs
}

impl Cell<'_> {
    pub fn is_worst_case(&self) -> bool {
        self.variant.algorithm.worst_case().is_some()
    }
}

impl<'a> Run<'a> {
    fn new(cell: Cell<'a>, number: usize, seed: Seed) -> Self {
        // A deterministic run is found again under any seed or name.
        let used_seed = if cell.variant.algorithm.is_deterministic() {
            0
        } else {
            seed.0
        };
        let identity = format!(
            "{} {} {} {used_seed}",
            cell.instance.identity, cell.variant.identity, cell.alpha
        );
        Self {
            cell,
            number,
            seed,
            fingerprint: digest(identity.as_bytes()),
        }
    }
}

impl fmt::Display for Run<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cell {
            instance,
            variant,
            alpha,
        } = self.cell;
        write!(
            out,
            "{}, {}, α = {alpha}, run {}",
            instance.name, variant.name, self.number
        )
    }
}

/// Part `index` of `count`, from 1. Runs are dealt in turn, so each shard gets some of every cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub fn of_run(position: usize, count: usize) -> Self {
        Self {
            index: position % count + 1,
            count,
        }
    }

    pub fn holds(self, position: usize) -> bool {
        Self::of_run(position, self.count) == self
    }

    fn read(text: &str) -> Option<Self> {
        let (index, count) = text.split_once('/')?;
        let shard = Self {
            index: index.parse().ok()?,
            count: count.parse().ok()?,
        };
        (1..=shard.count).contains(&shard.index).then_some(shard)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some(shard) = Self::read(text) else {
            return Err(Error::input(format!("`{text}` is no shard"))
                .help("write I/N with I from 1 to N, such as 2/8"));
        };
        capacity::SHARDS.check(shard.count)?;
        Ok(shard)
    }
}
