//! Ways to fund the projects of a finished table: options, and least shares.

use rand::RngExt;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Generated;
use super::numbers::{Count, Sizes, Step, uniform};
use super::rows::{DEFAULT_RETURNS, distinct};
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::{Amount, Grey, Quantity};
use crate::problem::{Partial, Projects, Share};
use crate::seed::Rng;

/// The columns that these add.
const PROJECT: &str = "project";
const LEAST_SHARE: &str = "least share";
/// Least shares are drawn in whole percent.
const PERCENT: Step = Step(Amount::from_units(Amount::ONE.units() / 100));

/// Each project comes in sizes, of which one may be funded. The drawn amounts are the largest's.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "GeneratedOptions")]
pub struct Options {
    /// How many a project has. Size k of n costs k/n as much as the largest.
    sizes: Sizes,
    /// Size k gives k/n to this power times the largest's benefit. Default: [0.5, 0.9].
    #[schemars(with = "Option<Quantity>")]
    returns: Option<Grey>,
}

impl Options {
    pub fn most_sizes(&self) -> usize {
        self.sizes().map_or(1, |sizes| *sizes.end())
    }

    fn sizes(&self) -> Result<std::ops::RangeInclusive<usize>> {
        self.sizes
            .within(1..=capacity::PROJECTS.most)
            .under("sizes")
    }

    /// Makes each row a project with a row for each size. Rules go on naming the project.
    pub fn add(
        &self,
        table: &mut Generated,
        objectives: &[&str],
        step: Step,
        rng: &mut Rng,
    ) -> Result<()> {
        table.check_free(PROJECT)?;
        let sizes = self.sizes()?;
        capacity::PROJECTS
            .check(table.size() * sizes.end())
            .under("sizes")?;
        let returns = self.returns.map_or_else(|| DEFAULT_RETURNS.parse(), Ok)?;
        let whole = std::mem::take(&mut table.projects);
        let Projects {
            ids,
            amounts,
            groups,
            ..
        } = &mut table.projects;
        for (project, id) in whole.ids.iter().enumerate() {
            let count = rng.random_range(sizes.clone());
            let parts = || (1..=count).map(|size| size as f64 / count as f64);
            ids.extend((1..=count).map(|size| format!("{id}.{size}")));
            let own_groups = whole
                .groups
                .iter()
                .map(|(name, all)| (name.as_str(), &all[project]));
            for (name, value) in own_groups.chain([(PROJECT, id)]) {
                let column = groups.entry(name.to_owned()).or_default();
                column.extend(std::iter::repeat_n(value.clone(), count));
            }
            for (name, all) in &whole.amounts {
                let is_objective = objectives.contains(&name.as_str());
                let exponent = if is_objective {
                    uniform(returns, rng)
                } else {
                    1.0
                };
                let column = amounts.entry(name.clone()).or_default();
                for part in parts() {
                    column.push(scaled(all[project], libm::pow(part, exponent), step)?);
                }
            }
        }
        table.rules.options = Some(PROJECT.to_owned());
        Ok(())
    }
}

fn scaled(amount: Grey, factor: f64, step: Step) -> Result<Grey> {
    let bound = |bound: Amount| step.nearest(bound.to_f64() * factor);
    Ok(Grey::between(bound(amount.lo())?, bound(amount.hi())?))
}

/// Some rows may be funded in part, each down to a least share of its own.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Shares {
    /// How many rows may be.
    rows: Count,
    /// Their least share, or [least, most] to draw it from, such as [30%, 80%].
    least: Quantity,
}

impl Shares {
    pub fn add(&self, table: &mut Generated, rng: &mut Rng) -> Result<()> {
        table.check_free(LEAST_SHARE)?;
        let count = self.rows.within(table.size(), table.size()).under("rows")?;
        let range = self.range().under("least")?;
        let mut column = vec![Grey::plain(Amount::ONE); table.size()];
        for row in distinct(count, table.size(), rng) {
            let least = PERCENT.nearest(uniform(range, rng))?;
            column[row] = Grey::plain(least.clamp(range.lo(), range.hi()));
        }
        (table.projects.amounts).insert(LEAST_SHARE.to_owned(), column);
        table.rules.partial = Some(Partial::Column(LEAST_SHARE.to_owned()));
        Ok(())
    }

    fn range(&self) -> Result<Grey> {
        let Quantity::Share(range) = self.least else {
            return Err(Error::input("the least share is no percentage")
                .help("write it like 50% or [30%, 80%]"));
        };
        for bound in [range.lo(), range.hi()] {
            Share::new(Grey::plain(bound))?;
        }
        Ok(range)
    }
}
