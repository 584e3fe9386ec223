//! What can be said of a problem without its table.

use crate::error::Message;
use crate::problem::{Kind, Objective, Partial, Problem, Sense};
use crate::words::{count, list};

pub fn summary(problem: &Problem) -> Vec<String> {
    let directed = |objective: &Objective| match objective.sense {
        Sense::Max => format!("{} (max)", objective.name),
        Sense::Min => format!("{} (min)", objective.name),
    };
    let objectives = list(problem.objectives.iter().map(directed));
    let stated = problem.constraints.iter().filter(|rule| rule.is_stated());
    let sizes = format!(
        "{}, budget {}, {}, {}",
        count(problem.project_count(), "project"),
        problem.budget(),
        count(
            stated.filter(|rule| !rule.is_budget()).count(),
            "further rule"
        ),
        count(problem.combinations.len(), "interaction")
    );
    let mut lines = vec![format!("objectives: {objectives}"), sizes];
    lines.extend(ways(problem));
    lines
}

fn ways(problem: &Problem) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(column) = &problem.rules.options {
        let projects = problem.roster.projects().iter();
        let several = Vec::from_iter(projects.map(|own| own.rows.len()).filter(|&rows| rows > 1));
        lines.push(format!(
            "projects with several options by `{column}`: {}, in {}",
            several.len(),
            count(several.iter().sum(), "row")
        ));
    }
    if let (Some(least), Some(step)) = (&problem.rules.partial, problem.ways.step()) {
        let least = match least {
            Partial::All(share) => share.to_string(),
            Partial::Column(name) => format!("`{name}`"),
        };
        lines.push(format!(
            "shares from {least} in steps of {step}, with amounts in proportion"
        ));
    }
    let mut rules = problem.constraints.iter();
    if let Some(rule) = rules.find(|rule| matches!(rule.kind, Kind::NeedsAny { .. })) {
        lines.push(format!(
            "any one alternative meets a prerequisite, as in: {}",
            rule.subject
        ));
    }
    lines
}

impl Problem {
    /// The warnings that need no table: a value that was rounded, and a negative cost.
    pub(crate) fn warnings(&self) -> Vec<Message> {
        let objectives = self.objectives.iter();
        let mut warnings: Vec<String> = objectives.filter_map(|own| self.rounding(own)).collect();
        let mut costs = self.projects.amounts[&self.rules.cost]
            .iter()
            .zip(self.project_ids());
        if let Some((cost, id)) = costs.find(|(cost, _)| cost.midpoint() < 0.0) {
            warnings.push(format!(
                "{id} has a negative cost, {cost}; funding it adds to the budget"
            ));
        }
        warnings.into_iter().map(Message::from).collect()
    }

    fn rounding(&self, objective: &Objective) -> Option<String> {
        /// A smaller share of a value is a spreadsheet's noise.
        const NOTICEABLE: f64 = 1e-6;
        let name = &objective.name;
        let stated = self.projects.of_ways(name, &self.ways).ok()?;
        for (given, &gain) in stated.into_iter().zip(objective.stated_gains()) {
            let held = objective.sense.gain(gain);
            let change = (held.lo() - given.lo())
                .abs()
                .max((held.hi() - given.hi()).abs());
            if change.to_f64() > NOTICEABLE * given.magnitude().to_f64() {
                return Some(format!(
                    "`{name}` is rounded so that its sums have at most 17 digits: {given} is read \
                     as {held}"
                ));
            }
        }
        None
    }
}
