//! Checks a problem's rules against its table, and finds the columns and ids that they name.

mod choices;
mod interactions;
mod limits;
mod shape;

use super::{
    Caution, Choice, Combination, Constraint, Kind, Labels, Measure, Notes, Objective, Problem,
    Projects, Resource, Roster, Rules, Side, Ways, fit_objective,
};
use crate::capacity;
use crate::error::{Result, Under};
use crate::grey::Grey;
use crate::words::{shorten, some_of, starts_with_name};

impl Problem {
    pub(crate) fn new(projects: Projects, rules: Rules) -> Result<Self> {
        shape::check(&projects, &rules)?;
        let roster = Roster::new(&projects, rules.options.as_deref()).under("options")?;
        let ways = Ways::new(&projects, &rules, &roster)?;
        shape::check_totals(&projects, &ways)?;
        shape::check_tags(&projects, &ways)?;
        let mut resolver = Resolver::new(&projects, &rules, &roster, &ways)?;
        resolver.resolve()?;
        Ok(Self {
            cost: resolver.cost,
            objectives: resolver.objectives,
            constraints: resolver.constraints,
            combinations: resolver.combinations,
            projects,
            rules,
            roster,
            ways,
            notes: Notes::default(),
            proposal: None,
        })
    }
}

struct Resolver<'a> {
    projects: &'a Projects,
    rules: &'a Rules,
    roster: &'a Roster,
    ways: &'a Ways,
    labels: Labels<'a>,
    cost: Vec<Grey>,
    objectives: Vec<Objective>,
    constraints: Vec<Constraint>,
    combinations: Vec<Combination>,
    /// The ways that all rules and interactions so far are about, counted once for each.
    coefficients: usize,
}

impl<'a> Resolver<'a> {
    fn new(
        projects: &'a Projects,
        rules: &'a Rules,
        roster: &'a Roster,
        ways: &'a Ways,
    ) -> Result<Self> {
        let cost = projects.of_ways(&rules.cost, ways).under("cost")?;
        let mut objectives = Vec::new();
        for (name, &sense) in &rules.objectives {
            let values = projects
                .of_ways(name, ways)
                .under("objectives")?
                .into_iter();
            objectives.push(Objective {
                name: name.clone(),
                sense,
                gains: values.map(|value| sense.gain(value)).collect(),
                unmoved: None,
            });
        }
        Ok(Self {
            projects,
            rules,
            roster,
            ways,
            labels: Labels::new(projects, roster),
            cost,
            objectives,
            constraints: Vec::new(),
            combinations: Vec::new(),
            coefficients: 0,
        })
    }

    fn resolve(&mut self) -> Result<()> {
        let rules = self.rules;
        for (index, limit) in rules.limits.iter().enumerate() {
            self.limit(index, limit).under(index).under("limits")?;
        }
        self.choices()?;
        for (index, interaction) in rules.interactions.iter().enumerate() {
            self.interaction(index, interaction)
                .under(index)
                .under("interactions")?;
        }
        self.move_to_means()?;
        for objective in &mut self.objectives {
            for gains in [&mut objective.gains]
                .into_iter()
                .chain(&mut objective.unmoved)
            {
                fit_objective(gains);
            }
        }
        // These two count against no stated limit.
        self.constraints.insert(0, self.budget());
        self.one_way_each();
        self.check_units().under("units")
    }

    /// Solvers and rankings go by midpoints, so moving the gains makes them all go by means.
    fn move_to_means(&mut self) -> Result<()> {
        for objective in &mut self.objectives {
            let name = &objective.name;
            let is_exempt = self.projects.values_cost_at_midpoint && *name == self.rules.cost;
            if is_exempt || !self.projects.shapes.contains_key(name) {
                continue;
            }
            let column = self.projects.estimates(self.projects.position(name)?);
            let stated = objective.gains.clone();
            for (gain, way) in objective.gains.iter_mut().zip(self.ways.iter()) {
                *gain = objective.sense.gain(way.estimate(&column).around_mean());
            }
            objective.unmoved = (stated != objective.gains).then_some(stated);
        }
        Ok(())
    }

    fn budget(&self) -> Constraint {
        Constraint {
            key: "budget".to_owned(),
            subject: "total cost".to_owned(),
            kind: Kind::Resource(Resource {
                measure: Measure::Cost,
                side: Side::AtMost,
                bound: self.rules.budget,
                share_of_budget: None,
                caution: Caution::Shared,
            }),
        }
    }

    fn check_units(&self) -> Result<()> {
        for name in self.rules.units.keys().filter(|name| *name != "cost") {
            self.projects.amount(name).under(name)?;
        }
        Ok(())
    }

    /// In the words of a rule: "Cycle bridge (P8)", or for an option "Bridge: wide (B2)".
    fn called(&self, choice: Choice) -> String {
        const LONGEST_NAME: usize = 60;
        let id = self.roster.id(self.projects, choice);
        let name = self.roster.name(self.projects, choice);
        let own = match name.filter(|&name| !name.is_empty() && name != id) {
            Some(name) => format!("{} ({id})", shorten(name, LONGEST_NAME)),
            None => id.to_owned(),
        };
        let project = Choice::Project(self.roster.project_of(choice));
        let label = self.roster.id(self.projects, project);
        if choice == project || starts_with_name(&own, label) {
            return own;
        }
        format!("{}: {own}", shorten(label, LONGEST_NAME))
    }

    fn some_called(&self, choices: &[Choice]) -> String {
        some_of(choices.iter().map(|&choice| self.called(choice)), 4)
    }

    fn count_coefficients<'c>(&mut self, choices: impl IntoIterator<Item = &'c Choice>) {
        let ways = choices
            .into_iter()
            .map(|&choice| self.ways.of(choice).len());
        self.coefficients += ways.sum::<usize>();
    }

    fn add(&mut self, key: String, subject: String, kind: Kind) -> Result<()> {
        self.constraints.push(Constraint { key, subject, kind });
        self.check_room_for(0)
    }

    /// Whether the rules so far, and `more` of them, stay within the stated limits.
    fn check_room_for(&self, more: usize) -> Result<()> {
        // `include` and `exclude` fix a project and need no row.
        let fixings = self.rules.include.len() + self.rules.exclude.len();
        let rules = self.constraints.len().saturating_sub(fixings) + self.combinations.len();
        capacity::RULES.check(rules + more)?;
        capacity::COEFFICIENTS.check(self.coefficients)
    }
}
