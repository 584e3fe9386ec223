//! Rows that depend on other rows: alternatives, enablers with their dependants, and padding.

use indexmap::IndexSet;
use rand::RngExt;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Generated;
use super::columns::Column;
use super::numbers::{Count, Sizes, Step, uniform};
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::{Amount, Grey, Quantity};
use crate::problem::either;
use crate::seed::Rng;

/// The group column that says which projects are alternatives to each other.
const ASSET: &str = "asset";

/// Twice the cost then gives 1.4 to 1.9 times the benefit.
pub const DEFAULT_RETURNS: &str = "0.5..0.9";

/// Projects in a row are sizes of one treatment for an `asset`, and at most one is funded.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Alternatives {
    /// How many sizes each asset has. Size k costs k times as much as the first.
    sizes: usize,
    /// Size k gives k to this power times the first's benefit. Default: [0.5, 0.9].
    #[schemars(with = "Option<Quantity>")]
    returns: Option<Grey>,
}

impl Alternatives {
    fn check(&self, projects: usize) -> Result<()> {
        if (2..=projects).contains(&self.sizes) {
            return Ok(());
        }
        let message = format!("an asset cannot come in {} sizes", self.sizes);
        Err(Error::input(message)
            .help("give at least 2, and no more than there are projects")
            .under("sizes"))
    }

    /// Makes the larger sizes of each asset from its first.
    pub fn scale(
        &self,
        column: Column,
        midpoints: &mut [Amount],
        step: Step,
        rng: &mut Rng,
    ) -> Result<()> {
        self.check(midpoints.len())?;
        let returns = self.returns.map_or_else(|| DEFAULT_RETURNS.parse(), Ok)?;
        for asset in midpoints.chunks_mut(self.sizes) {
            let first = asset[0].to_f64();
            let exponent = if column.is_objective {
                uniform(returns, rng)
            } else {
                1.0
            };
            for (midpoint, size) in asset.iter_mut().zip(1..).skip(1) {
                *midpoint = step.nearest(first * libm::pow(f64::from(size), exponent))?;
            }
        }
        Ok(())
    }

    pub fn add_rule(&self, table: &mut Generated) -> Result<()> {
        table.check_free(ASSET)?;
        let assets = (0..table.size()).map(|project| format!("A{}", project / self.sizes + 1));
        let assets = assets.collect();
        table.projects.groups.insert(ASSET.to_owned(), assets);
        table.rules.one_per.push(ASSET.to_owned());
        Ok(())
    }
}

/// The first projects give nothing themselves, but others cannot be funded without them.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "GeneratedPrerequisites")]
pub struct Prerequisites {
    /// How many projects only enable others.
    enablers: Count,
    /// How many of the other projects need enablers.
    dependants: Count,
    /// How many enablers each of them needs. Default: 1.
    needs: Option<Sizes>,
    /// Whether any one of those will do. Default: all are needed.
    #[serde(default)]
    either: bool,
}

impl Prerequisites {
    pub fn add(&self, table: &mut Generated, objectives: &[&str], rng: &mut Rng) -> Result<()> {
        let size = table.size();
        let enablers = self.enablers.within(size, size).under("enablers")?;
        if enablers == 0 {
            return Err(Error::input("this comes to no enabler")
                .help("ask for at least 1")
                .under("enablers"));
        }
        let others = size - enablers;
        let dependants = self.dependants.within(size, others).under("dependants")?;
        let needs = self.needs.clone().unwrap_or(Sizes::between(1, 1));
        let needs = needs.within(1..=enablers).under("needs")?;
        capacity::COEFFICIENTS.check(dependants * needs.end())?;

        for &objective in objectives {
            table.projects.amounts[objective][..enablers].fill(Grey::default());
        }
        for other in distinct(dependants, others, rng) {
            let count = rng.random_range(needs.clone());
            let mut needed = table.labels(&distinct(count, enablers, rng));
            if self.either {
                needed = vec![either(&needed)];
            }
            let dependant = table.label(enablers + other);
            table.rules.requires.insert(dependant, needed);
        }
        Ok(())
    }
}

/// Sets the amounts of `zeros` rows to 0, and those of `repeats` rows to another row's.
/// At least one row must be left as it is.
pub fn pad(table: &mut Generated, zeros: usize, repeats: usize, rng: &mut Rng) {
    let mut rows: Vec<usize> = (0..table.size()).collect();
    for position in 0..zeros + repeats {
        rows.swap(position, rng.random_range(position..table.size()));
    }
    let (changed, kept) = rows.split_at(zeros + repeats);
    for (position, &row) in changed.iter().enumerate() {
        let original = (position >= zeros).then(|| kept[rng.random_range(0..kept.len())]);
        for column in table.projects.amounts.values_mut() {
            column[row] = original.map_or_else(Grey::default, |original| column[original]);
        }
    }
}

/// `count` different numbers below `end`, in rising order, by Floyd's algorithm. `rand` has the
/// like, but may change what it draws between versions.
pub fn distinct(count: usize, end: usize, rng: &mut Rng) -> Vec<usize> {
    let mut numbers = IndexSet::new();
    for highest in end - count..end {
        if !numbers.insert(rng.random_range(0..=highest)) {
            numbers.insert(highest);
        }
    }
    numbers.sort_unstable();
    numbers.into_iter().collect()
}
