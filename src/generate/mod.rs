//! Seeded random project tables with their rules, from a declaration.
//!
//! Scenarios are stored and published by their seeds, so what a seed draws must never change.
//! Each column and each kind of rule has its own random stream, so a new key changes no other draw.

mod columns;
mod copula;
mod numbers;
mod rows;
mod rules;
mod settings;
#[cfg(test)]
mod tests;
mod ways;

use indexmap::{IndexMap, IndexSet};

use self::columns::{ALL_OBJECTIVES, Column, HalfWidth, Multiples};
use self::copula::Correlations;
use self::numbers::{Count, Step};
pub use self::settings::Generator;
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::grey::{Amount, Grey};
use crate::problem::{Label, Limit, Projects, Rules};
use crate::seed::Seed;
use crate::words::{fold, suggest};

const DEFAULT_LEAST_MIDPOINT: i64 = 5_000;
const DEFAULT_MOST_MIDPOINT: i64 = 10_000;
const DEFAULT_HALF_WIDTH: &str = "2%";

/// A table, and the rules that were drawn with it. They have no objectives or budget yet.
#[derive(Default)]
pub struct Generated {
    pub projects: Projects,
    pub rules: Rules,
}

impl Generated {
    fn size(&self) -> usize {
        self.projects.ids.len()
    }

    fn label(&self, project: usize) -> Label {
        Label(self.projects.ids[project].clone())
    }

    fn labels(&self, projects: &[usize]) -> Vec<Label> {
        projects
            .iter()
            .map(|&project| self.label(project))
            .collect()
    }

    /// Before a rule adds a column of its own.
    fn check_free(&self, name: &str) -> Result<()> {
        let mut taken = self
            .projects
            .amounts
            .keys()
            .chain(self.projects.groups.keys());
        if taken.any(|taken| fold(taken) == name) {
            let message = format!("this makes a column `{name}`, and there is one already");
            return Err(Error::input(message).help("give the other one another name"));
        }
        Ok(())
    }
}

impl Generator {
    /// Draws the columns of these names, the groups and the rules.
    pub fn generate(
        &self,
        cost: &str,
        objectives: &[&str],
        resources: &[&str],
        seed: Seed,
    ) -> Result<Generated> {
        self.check_size().under("projects")?;
        capacity::OBJECTIVES.check(objectives.len())?;
        let step = self.step().under("step")?;
        let columns = self.columns(cost, objectives, resources)?;
        self.check_names(&columns)?;
        let width = columns.len() + self.groups.len() + self.year_count();
        capacity::CELLS.check(self.most_rows().saturating_mul(width))?;

        let mut table = Generated::default();
        table.rules.cost = cost.to_owned();
        for number in 1..=self.projects {
            table.projects.ids.push(format!("P{number}"));
        }
        table.projects.amounts = self.amounts(&columns, step, seed)?;
        for (name, values) in &self.groups {
            let mut rng = seed.child(name).child("group").rng();
            let column = values.draw(self.projects, &mut rng);
            let column = column.under(name).under("groups")?;
            table.projects.groups.insert(name.clone(), column);
        }
        let benefits = columns.iter().filter(|column| column.is_objective);
        let benefits: Vec<&str> = benefits.map(|column| column.name).collect();
        self.shape_rows(&mut table, &benefits, seed.child("rules"))?;
        self.add_rules(&mut table, &benefits, step, seed.child("rules"))?;
        if let Some(options) = &self.options {
            let mut rng = seed.child("rules").child("options").rng();
            (options.add(&mut table, &benefits, step, &mut rng)).under("options")?;
        }
        if let Some(shares) = &self.shares {
            let mut rng = seed.child("rules").child("shares").rng();
            shares.add(&mut table, &mut rng).under("shares")?;
        }
        Ok(table)
    }

    /// About how many values an instance holds, for the limit on all instances together.
    pub fn values(&self, objectives: usize) -> usize {
        let count = |count: Count| count.of(self.projects).unwrap_or(0);
        let columns = (1 + objectives + self.caps.len()).saturating_add(self.year_count());
        let synergies = self.synergies.as_ref().map_or(0, |own| count(own.count));
        let conflicts = self.conflicts.map_or(0, count);
        (self.most_rows().saturating_mul(columns))
            .saturating_add(synergies.saturating_mul(2 + objectives))
            .saturating_add(conflicts.saturating_mul(2))
    }

    fn most_rows(&self) -> usize {
        let sizes = self.options.as_ref().map_or(1, |own| own.most_sizes());
        self.projects.saturating_mul(sizes)
    }

    fn year_count(&self) -> usize {
        self.years.as_ref().map_or(0, |years| years.count)
    }

    fn check_size(&self) -> Result<()> {
        if self.projects == 0 {
            return Err(Error::input("a table needs projects, not 0").help("ask for at least 1"));
        }
        capacity::PROJECTS.check(self.projects)
    }

    fn step(&self) -> Result<Step> {
        let step = self.step.map_or(Amount::ONE, Grey::lo);
        if step <= Amount::ZERO {
            let message = format!("the step must be above 0, not {step}");
            return Err(Error::input(message).help("try 1"));
        }
        Ok(Step(step))
    }

    /// The cost, then the objectives, then the other resources. The years follow from the cost.
    fn columns<'a>(
        &'a self,
        cost: &'a str,
        objectives: &[&'a str],
        resources: &[&'a str],
    ) -> Result<Vec<Column<'a>>> {
        let years = self.years.as_ref().map(|years| years.columns());
        let years = years.transpose().under("count").under("years")?;
        let is_year = |name: &str| years.iter().flatten().any(|year| year == name);

        let mut names = IndexSet::from([cost]);
        names.extend(objectives);
        names.extend(resources.iter().filter(|name| !is_year(name)));
        names.extend(self.caps.keys().map(String::as_str));
        let column = |name| Column {
            name,
            is_objective: name != cost && objectives.contains(&name),
        };
        Ok(names.into_iter().map(column).collect())
    }

    fn check_names(&self, columns: &[Column]) -> Result<()> {
        check_used(self.ranges.keys(), columns).under("ranges")?;
        check_used(self.half_widths.keys(), columns).under("half_widths")?;
        check_used(self.per_cost.keys(), columns).under("per_cost")?;
        check_used(self.logarithmic.0.iter(), columns).under("logarithmic")?;
        for name in self.per_cost.keys() {
            if name == columns[0].name || self.ranges.contains_key(name) {
                let message = format!("`{name}` is drawn from its range, not from the cost");
                return Err(Error::input(message)
                    .help("name a column other than the cost, in `ranges` or here but not both")
                    .under(name)
                    .under("per_cost"));
            }
        }
        if let Some(name) = self.caps.keys().find(|name| fold(name) == Limit::COUNT) {
            return Err(Error::input("the number of projects is no drawn column")
                .help("limit it beside the budget: `limits: [count<=10]`")
                .under(name)
                .under("caps"));
        }
        Ok(())
    }

    fn amounts(
        &self,
        columns: &[Column],
        step: Step,
        seed: Seed,
    ) -> Result<IndexMap<String, Vec<Grey>>> {
        let correlations = Correlations {
            objectives: columns.iter().filter(|column| column.is_objective).count(),
            between_objectives: self.correlation,
            with_cost: self.cost_correlation,
        };
        let seeds: Vec<Seed> = columns.iter().map(|own| seed.child(own.name)).collect();
        let uniforms = correlations
            .uniforms(&seeds, self.projects)
            .under("correlation")?;
        let costs = self.midpoints(columns[0], &uniforms[0], &[], step)?;
        let default_half_width = HalfWidth::Fixed(DEFAULT_HALF_WIDTH.parse()?);

        let mut amounts = IndexMap::new();
        for (&column, uniforms) in columns.iter().zip(&uniforms) {
            let seed = seed.child(column.name);
            let mut midpoints = self.midpoints(column, uniforms, &costs, step)?;
            if let Some(alternatives) = &self.alternatives {
                let mut rng = seed.child("returns").rng();
                let scaled = alternatives.scale(column, &mut midpoints, step, &mut rng);
                scaled.under("alternatives")?;
            }
            let half_width = column
                .setting(&self.half_widths)
                .or(self.half_width.as_ref());
            let intervals = half_width
                .unwrap_or(&default_half_width)
                .intervals(
                    column.name,
                    &midpoints,
                    step,
                    &mut seed.child("width").rng(),
                )
                .under("half_width")?;
            amounts.insert(column.name.to_owned(), intervals);
        }
        Ok(amounts)
    }

    /// `uniforms`, from 0 to 1, say where in its range each midpoint lies.
    fn midpoints(
        &self,
        column: Column,
        uniforms: &[f64],
        costs: &[Amount],
        step: Step,
    ) -> Result<Vec<Amount>> {
        let name = column.name;
        let is_logarithmic = column.is_among(&self.logarithmic.0);
        if let Some(&factors) = column.setting(&self.per_cost)
            && !self.ranges.contains_key(name)
        {
            if is_logarithmic {
                let message = format!("`{name}` follows the cost, so it has no range to spread");
                return Err(Error::input(message)
                    .help("make the cost logarithmic instead")
                    .under("logarithmic"));
            }
            let midpoints = columns::in_proportion(costs, factors, uniforms, step);
            return midpoints.under(name).under("per_cost");
        }
        let default = Grey::between(DEFAULT_LEAST_MIDPOINT.into(), DEFAULT_MOST_MIDPOINT.into());
        let range = column.setting(&self.ranges).copied().unwrap_or(default);
        let multiples = Multiples::new(range, step).under(name).under("ranges")?;
        if is_logarithmic {
            multiples
                .logarithmically(uniforms)
                .under(name)
                .under("ranges")
        } else {
            Ok(multiples.evenly(uniforms))
        }
    }

    fn shape_rows(&self, table: &mut Generated, benefits: &[&str], seed: Seed) -> Result<()> {
        if let Some(alternatives) = &self.alternatives {
            alternatives.add_rule(table).under("alternatives")?;
        }
        if let Some(prerequisites) = &self.prerequisites {
            let mut rng = seed.child("prerequisites").rng();
            prerequisites
                .add(table, benefits, &mut rng)
                .under("prerequisites")?;
        }
        let size = table.size();
        let count = |count: Option<Count>, room| count.map_or(Ok(0), |own| own.within(size, room));
        let zeros = count(self.zero_rows, size - 1).under("zero_rows")?;
        let repeats = count(self.repeated_rows, size - 1 - zeros).under("repeated_rows")?;
        rows::pad(table, zeros, repeats, &mut seed.child("padding").rng());
        Ok(())
    }

    fn add_rules(
        &self,
        table: &mut Generated,
        benefits: &[&str],
        step: Step,
        seed: Seed,
    ) -> Result<()> {
        if let Some(years) = &self.years {
            let mut rng = seed.child("years").rng();
            years.add(table, step, &mut rng).under("years")?;
        }
        for (name, &share) in &self.caps {
            rules::add_cap(table, name, share, step)
                .under(name)
                .under("caps")?;
        }
        if let Some(synergies) = &self.synergies {
            let mut rng = seed.child("synergies").rng();
            synergies
                .add(table, benefits, step, &mut rng)
                .under("synergies")?;
        }
        if let Some(count) = self.conflicts {
            let mut rng = seed.child("conflicts").rng();
            rules::add_conflicts(table, count, &mut rng).under("conflicts")?;
        }
        Ok(())
    }
}

/// A setting for a column that is not drawn is most likely a typo.
fn check_used<'a>(names: impl Iterator<Item = &'a String>, columns: &[Column]) -> Result<()> {
    let drawn = || columns.iter().map(|column| column.name);
    for name in names {
        if name != ALL_OBJECTIVES && !drawn().any(|drawn| drawn == name) {
            return Err(Error::input(format!("no rule uses a column `{name}`"))
                .help(suggest(name, drawn()))
                .under(name));
        }
    }
    Ok(())
}
