//! What every reader gives: projects, and the rules that are known so far.

use indexmap::IndexMap;

use super::roles::Roles;
use crate::grey::Grey;
use crate::problem::{Label, Projects, Rules};
use crate::spec::{Prerequisite, Proposal, Spec};
use crate::words::split_list;

/// A problem whose budget is still to be settled.
#[derive(Default)]
pub struct Draft {
    pub projects: Projects,
    pub rules: Rules,
    /// The budget that the projects' own file states.
    pub budget: Option<Grey>,
    /// The projects that a column marks as the proposal.
    pub proposal: Option<Vec<Label>>,
    pub roles: Roles,
}

impl Spec {
    pub fn cost_column(&self) -> &str {
        self.cost.as_deref().unwrap_or("cost")
    }

    /// The columns that have a weight, and so are meant as objectives.
    pub fn weighted(&self) -> impl Iterator<Item = &String> {
        self.weights.iter().flat_map(|weights| weights.0.keys())
    }

    pub fn minimised(&self) -> impl Iterator<Item = &String> {
        self.minimize.iter().map(|name| &name.0)
    }

    pub fn prerequisite_columns(&self) -> impl Iterator<Item = &String> {
        self.requires.iter().filter_map(|own| match own {
            Prerequisite::Column(name) => Some(name),
            Prerequisite::Listed(_) => None,
        })
    }

    /// The rules as they are written, without a budget.
    pub fn stated_rules(&self) -> Rules {
        let mut requires: IndexMap<Label, Vec<Label>> = IndexMap::new();
        for own in &self.requires {
            let Prerequisite::Listed(listed) = own else {
                continue;
            };
            for (id, needs) in listed.clone() {
                requires.entry(id).or_default().extend(needs.0);
            }
        }
        let objectives = self.objectives.clone().map(|objectives| objectives.0);
        let units = self.units.iter().cloned();
        Rules {
            cost: self.cost_column().to_owned(),
            objectives: objectives.unwrap_or_default(),
            budget: Grey::default(),
            limits: self.limits.clone(),
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            requires,
            options: self.options.clone(),
            partial: self.partial.clone(),
            step: self.step,
            one_per: self.one_per.clone(),
            interactions: self.interactions.clone(),
            units: units.map(|unit| (unit.column, unit.name)).collect(),
        }
    }

    /// Whatever stands where an id may.
    pub fn mentioned_ids(&self) -> Vec<String> {
        let rules = self.stated_rules();
        let mut ids = Vec::from_iter(rules.labels().map(|label| label.0.clone()));
        match &self.proposal {
            Some(Proposal::Ids(labels)) => ids.extend(labels.iter().map(|label| label.0.clone())),
            Some(Proposal::Column(text)) => {
                let parts = split_list(text)
                    .into_iter()
                    .flat_map(|part| part.split(';'));
                ids.extend(parts.map(str::to_owned));
            }
            None => {}
        }
        ids
    }
}
