//! A problem built in code.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{Estimate, Interaction, Limit, Problem};
use crate::error::{Error, Result, Under};
use crate::grey::{self, Amount, Quantity, Shape};
use crate::problem::{self, Label, Partial, Projects, Rules, Sense, Share, either};

const COST: &str = "cost";
/// The columns that hold what `option_of` and `least_share` say.
const OPTION_OF: &str = "option of";
const LEAST_SHARE: &str = "least share";

/// One row of the table: a project, or one option of a project.
#[derive(Clone, Debug)]
#[must_use]
pub struct Project {
    id: String,
    name: Option<String>,
    likely_cost: Option<Estimate>,
    option_of: Option<String>,
    least_share: Option<Estimate>,
    amounts: IndexMap<String, Estimate>,
    groups: IndexMap<String, String>,
}

impl Project {
    /// The id is how rules and the decision name it.
    pub fn new(id: impl Into<String>, cost: impl Into<Estimate>) -> Self {
        Self {
            id: id.into(),
            name: None,
            likely_cost: None,
            option_of: None,
            least_share: None,
            amounts: IndexMap::from([(COST.to_owned(), cost.into())]),
            groups: IndexMap::new(),
        }
    }

    /// What people call it.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// The most likely value between the cost's bounds, as in [`Estimate::triangular`].
    pub fn likely_cost(mut self, cost: impl Into<Estimate>) -> Self {
        self.likely_cost = Some(cost.into());
        self
    }

    /// Makes it one of the options of `project`, of which at most one is funded. A rule may name
    /// the project or the option.
    pub fn option_of(mut self, project: impl Into<String>) -> Self {
        self.option_of = Some(project.into());
        self
    }

    /// Lets it be funded in part, down to a share such as `"50%"` or `0.5`. Its amounts are then in
    /// proportion.
    pub fn least_share(mut self, share: impl Into<Estimate>) -> Self {
        self.least_share = Some(share.into());
        self
    }

    /// What it gives of an objective, or uses of something that a limit bounds. Every project needs
    /// the same amounts: a missing one is an error, never a zero.
    pub fn amount(mut self, column: impl Into<String>, amount: impl Into<Estimate>) -> Self {
        self.amounts.insert(column.into(), amount.into());
        self
    }

    /// Its value in a group that limits can name, such as `("area", "north")`.
    pub fn group(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        self.groups.insert(column.into(), value.into());
        self
    }
}

/// Collects projects and rules. Nothing is checked until [`build`](Self::build).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ProblemBuilder {
    projects: Vec<Project>,
    budget: Option<Estimate>,
    step: Option<Estimate>,
    limits: Vec<Limit>,
    interactions: Vec<Interaction>,
    /// The rules that need no conversion.
    rules: Rules,
}

impl ProblemBuilder {
    /// Makes one of the projects' amounts, or `"cost"`, an objective.
    pub fn objective(mut self, amount: impl Into<String>, sense: Sense) -> Self {
        self.rules.objectives.insert(amount.into(), sense);
        self
    }

    /// Adds a project.
    pub fn project(self, project: Project) -> Self {
        self.projects([project])
    }

    /// Adds projects.
    pub fn projects(mut self, projects: impl IntoIterator<Item = Project>) -> Self {
        self.projects.extend(projects);
        self
    }

    /// The money available. A percentage is a share of what all projects cost.
    pub fn budget(mut self, budget: impl Into<Estimate>) -> Self {
        self.budget = Some(budget.into());
        self
    }

    /// Adds a limit.
    pub fn limit(mut self, limit: Limit) -> Self {
        self.limits.push(limit);
        self
    }

    /// Adds an interaction.
    pub fn interaction(mut self, interaction: Interaction) -> Self {
        self.interactions.push(interaction);
        self
    }

    /// This project must be funded.
    pub fn include(mut self, id: impl Into<String>) -> Self {
        self.rules.include.push(Label(id.into()));
        self
    }

    /// This project must not be funded.
    pub fn exclude(mut self, id: impl Into<String>) -> Self {
        self.rules.exclude.push(Label(id.into()));
        self
    }

    /// The project `id` can be funded only together with `prerequisite`.
    pub fn requires(mut self, id: impl Into<String>, prerequisite: impl Into<String>) -> Self {
        let needs = self.rules.requires.entry(Label(id.into())).or_default();
        needs.push(Label(prerequisite.into()));
        self
    }

    /// The project `id` can be funded only together with at least one of `alternatives`.
    pub fn requires_any(
        self,
        id: impl Into<String>,
        alternatives: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let labels = Vec::from_iter(alternatives.into_iter().map(|own| Label(own.into())));
        self.requires(id, either(&labels).0)
    }

    /// Above a project's [least share](Project::least_share), shares are multiples of this, in
    /// place of 10%.
    pub fn step(mut self, step: impl Into<Estimate>) -> Self {
        self.step = Some(step.into());
        self
    }

    /// Checks everything, as reading a problem file does.
    ///
    /// # Errors
    ///
    /// On a missing or impossible amount, a repeated id, or a rule that names something unknown.
    /// The message says which project or rule.
    pub fn build(self) -> Result<Problem> {
        let has_options = self.projects.iter().any(|row| row.option_of.is_some());
        let has_shares = self.projects.iter().any(|row| row.least_share.is_some());
        let mut rows = self.projects;
        add_ways(&mut rows, has_options, has_shares)?;
        let projects = table(rows)?;
        let mut rules = Rules {
            cost: COST.to_owned(),
            options: has_options.then(|| OPTION_OF.to_owned()),
            partial: has_shares.then(|| Partial::Column(LEAST_SHARE.to_owned())),
            step: self.step.map(share).transpose().under("step")?,
            ..self.rules
        };
        let Some(budget) = self.budget else {
            return Err(Error::input("there is no budget").help("give one with `budget`"));
        };
        let budget = budget.quantity().under("budget")?;
        rules.budget = budget
            .as_budget(&projects.full_costs(&rules)?)
            .under("budget")?;
        for (position, limit) in self.limits.into_iter().enumerate() {
            rules
                .limits
                .push(limit.definition().under(position).under("limits")?);
        }
        for (position, interaction) in self.interactions.into_iter().enumerate() {
            let definition = interaction
                .definition()
                .under(position)
                .under("interactions")?;
            rules.interactions.push(definition);
        }
        let mut problem = problem::Problem::new(projects, rules)?;
        problem.notes.warnings = problem.warnings();
        Ok(Problem::new(problem))
    }
}

/// Turns rows into columns.
fn table(rows: Vec<Project>) -> Result<Projects> {
    let mut table = Projects::default();
    table.amounts.insert(COST.to_owned(), Vec::new());
    for row in &rows {
        for column in row.amounts.keys() {
            table.amounts.entry(column.clone()).or_default();
        }
        for column in row.groups.keys() {
            table.groups.entry(column.clone()).or_default();
        }
    }
    if rows.iter().any(|row| row.name.is_some()) {
        table.names = Some(Vec::new());
    }

    let mut ids = HashSet::new();
    for row in rows {
        let place = format!("project `{}`", row.id);
        if row.id.is_empty() || row.id.trim() != row.id || !ids.insert(row.id.clone()) {
            return Err(
                Error::input("its id is empty, padded with spaces, or used twice")
                    .help("give each project its own")
                    .at(place),
            );
        }
        append(&mut table, row).map_err(|error| error.at(place))?;
    }
    (table.shapes).retain(|_, shapes| shapes.iter().any(|&shape| shape != Shape::Uniform));
    Ok(table)
}

/// Where any row has a project or a least share, every row gets a cell for it.
fn add_ways(rows: &mut [Project], has_options: bool, has_shares: bool) -> Result<()> {
    for row in rows {
        if has_options {
            let project = row.option_of.take().unwrap_or_default();
            row.groups.insert(OPTION_OF.to_owned(), project);
        }
        if has_shares {
            let least = row.least_share.take().map_or(Ok(Share::WHOLE), share);
            let least = least.map_err(|error| error.at(format!("project `{}`", row.id)))?;
            row.amounts
                .insert(LEAST_SHARE.to_owned(), least.fraction().into());
        }
    }
    Ok(())
}

fn share(estimate: Estimate) -> Result<Share> {
    let (Quantity::Share(fraction) | Quantity::Absolute(fraction)) = estimate.quantity()?;
    Share::new(fraction)
}

fn append(table: &mut Projects, mut row: Project) -> Result<()> {
    let missing = |column: &str| {
        Error::input(format!("it has no `{column}`, which other projects have"))
            .help("give it one; write 0 if that is what is meant")
    };
    for (column, values) in &mut table.amounts {
        let amount = row
            .amounts
            .swap_remove(column)
            .ok_or_else(|| missing(column))?;
        let mut amount = amount.shaped().under(column)?;
        if let Some(likely) = row.likely_cost.take_if(|_| column == COST) {
            amount.shape = Shape::Triangular(likely_within(likely, amount)?);
        }
        values.push(amount.bounds);
        (table.shapes.entry(column.clone()).or_default()).push(amount.shape);
    }
    for (column, values) in &mut table.groups {
        values.push(
            row.groups
                .swap_remove(column)
                .ok_or_else(|| missing(column))?,
        );
    }
    if let Some(names) = &mut table.names {
        names.push(row.name.unwrap_or_default());
    }
    table.ids.push(row.id);
    Ok(())
}

fn likely_within(likely: Estimate, cost: grey::Estimate) -> Result<Amount> {
    if cost.shape != Shape::Uniform {
        return Err(
            Error::input("its cost has a distribution, and a likely value too")
                .help("drop `likely_cost`"),
        );
    }
    let cost = cost.bounds;
    let likely = likely.grey()?;
    if likely.is_plain() && (cost.lo()..=cost.hi()).contains(&likely.lo()) {
        return Ok(likely.lo());
    }
    Err(Error::input(format!(
        "the likely cost {likely} is not one value within {cost}"
    ))
    .help("give a number between the cost's bounds"))
}
