//! The stated limits on input. Each is far above real use, and is checked before the work it guards.

use crate::error::{Error, Result};
use crate::words::thousands;

/// An upper limit on some count, with the remedy for passing it.
pub struct Capacity {
    pub most: usize,
    what: &'static str,
    remedy: &'static str,
}

impl Capacity {
    const fn new(most: usize, what: &'static str, remedy: &'static str) -> Self {
        Self { most, what, remedy }
    }

    pub fn check(&self, found: usize) -> Result<()> {
        if found <= self.most {
            return Ok(());
        }
        let message = format!(
            "too many {}: {} is past the limit of {}",
            self.what,
            thousands(found),
            thousands(self.most)
        );
        Err(Error::input(message).help(self.remedy))
    }
}

const MIB: usize = 1 << 20;
const TRIM: &str = "save only the projects and the columns that the decision needs";
const SPLIT_FORMULA: &str = "derive its parts as columns of their own";

pub const FILE_BYTES: Capacity = Capacity::new(64 * MIB, "bytes in the file", TRIM);
pub const UNPACKED_BYTES: Capacity =
    Capacity::new(128 * MIB, "bytes in the unpacked workbook", TRIM);
pub const CELLS: Capacity = Capacity::new(5_000_000, "cells", TRIM);
pub const COLUMNS: Capacity = Capacity::new(2_000, "columns", TRIM);
pub const DERIVED_COLUMNS: Capacity = Capacity::new(200, "derived columns", "combine formulas");
pub const FORMULA_BYTES: Capacity = Capacity::new(10_000, "bytes in a formula", SPLIT_FORMULA);
pub const FORMULA_DEPTH: Capacity = Capacity::new(32, "levels of brackets", SPLIT_FORMULA);
pub const PROJECTS: Capacity = Capacity::new(
    100_000,
    "projects",
    "screen the projects first, or split the decision",
);
pub const WAYS: Capacity = Capacity::new(
    250_000,
    "ways to fund the projects (each option at each of its shares)",
    "use a larger step, a higher least share, or fewer options",
);
pub const OBJECTIVES: Capacity = Capacity::new(
    32,
    "objectives",
    "name fewer objectives, or combine related ones",
);
pub const RULES: Capacity = Capacity::new(
    200_000,
    "rules and interactions",
    "merge or drop some of them",
);
pub const COEFFICIENTS: Capacity = Capacity::new(
    20_000_000,
    "coefficients in all rules",
    "use fewer projects or rules",
);
pub const RUNS: Capacity = Capacity::new(
    1_000_000,
    "planned runs",
    "lower `runs`, or split the scenario",
);
pub const GRID: Capacity = Capacity::new(
    10_000,
    "variants or instances in a grid",
    "shorten the lists, or lower `replicates`",
);
pub const INSTANCE_BYTES: Capacity = Capacity::new(
    128 * MIB,
    "bytes in the files of all instances",
    "use fewer or smaller instances",
);
pub const GENERATED_VALUES: Capacity = Capacity::new(
    20_000_000,
    "values in all instances",
    "use fewer or smaller instances",
);
pub const POPULATION: Capacity = Capacity::new(20_000, "individuals", "lower `population`");
/// Each parent and each child holds eight bytes for every rule: 1.3 GB at this limit.
pub const POPULATION_TIMES_RULES: Capacity = Capacity::new(
    80_000_000,
    "individuals × rules",
    "lower `population`, or use `memetic`",
);
pub const NEIGHBOURS: Capacity = Capacity::new(1_000, "neighbours", "lower `neighbours`");
pub const GENERATIONS: Capacity = Capacity::new(100_000_000, "generations", "lower `generations`");
pub const SHARDS: Capacity = Capacity::new(100_000, "shards", "ask for fewer shards");
pub const THREADS: Capacity = Capacity::new(
    1_024,
    "threads",
    "ask for no more threads than there are cores",
);
pub const YAML_BYTES: Capacity = Capacity::new(
    MIB,
    "bytes of YAML",
    "keep the projects in a table and name its file",
);
pub const YAML_DEPTH: Capacity = Capacity::new(
    32,
    "levels of YAML nesting",
    "check the brackets and the indentation",
);
pub const YAML_EXPANDED: Capacity = Capacity::new(
    16 * MIB,
    "bytes of YAML once aliases are expanded",
    "use fewer aliases",
);
pub const COMMAND_OUTPUT: Capacity = Capacity::new(
    32 * MIB,
    "bytes of output",
    "print only the final portfolios",
);
pub const ANSWERS: Capacity = Capacity::new(
    200_000,
    "portfolios in the output",
    "print only the final portfolios",
);
pub const ACTION_BYTES: Capacity = Capacity::new(MIB, "bytes in the request", "send less at once");
pub const VERSIONS: Capacity = Capacity::new(100, "versions", "delete one first");
pub const VERSION_NAME: Capacity = Capacity::new(80, "characters in the name", "shorten it");
