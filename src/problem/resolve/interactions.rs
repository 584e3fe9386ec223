//! Interactions (the paper's Eqs. 12 and 15). Each becomes one more term of every sum.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Resolver;
use crate::error::{Error, Result, Under};
use crate::grey::Grey;
use crate::problem::{Combination, Interaction, Kind};
use crate::words::{fold, suggest};

impl Resolver<'_> {
    pub(super) fn interaction(&mut self, index: usize, interaction: &Interaction) -> Result<()> {
        let projects = self
            .labels
            .find_all(&interaction.projects)
            .under("projects")?;
        let funded = interaction.funded_range().under("funded")?;
        if projects.is_empty() || (interaction.add.is_empty() && !interaction.forbid) {
            return Err(Error::input("this interaction does nothing")
                .help("give it `projects`, and `add` or `forbid: true`"));
        }

        let of_members = projects.iter().map(|&own| self.roster.project_of(own));
        if HashSet::<usize>::from_iter(of_members).len() < *funded.start() && !interaction.forbid {
            return Err(
                Error::input("this interaction needs two options of one project")
                    .help("only one can be funded, so name the project, or lower `funded`"),
            );
        }

        let term = self.cost.len();
        self.cost.push(Grey::default());
        for objective in &mut self.objectives {
            objective.gains.push(Grey::default());
        }
        for (name, &extra) in &interaction.add {
            self.add_to(term, name, extra).under(name).under("add")?;
        }
        if interaction.forbid {
            let members = self.some_called(&projects);
            let subject = format!("not {} to {} of {members}", funded.start(), funded.end());
            let key = format!("interactions[{index}]");
            self.add(key, subject, Kind::Forbidden(index))?;
        }
        self.count_coefficients(&projects);
        self.combinations.push(Combination {
            members: projects,
            funded,
        });
        self.check_room_for(0)
    }

    /// `name` may be the cost, an objective, or both.
    fn add_to(&mut self, term: usize, name: &str, extra: Grey) -> Result<()> {
        let cost_column = fold(&self.rules.cost);
        let is_cost = fold(name) == "cost" || fold(name) == cost_column;
        let column = if is_cost { cost_column } else { fold(name) };
        if is_cost {
            self.cost[term] = self.cost[term] + extra;
        }
        let mut objectives = self.objectives.iter_mut();
        if let Some(objective) = objectives.find(|objective| fold(&objective.name) == column) {
            objective.gains[term] = objective.gains[term] + objective.sense.gain(extra);
        } else if !is_cost {
            let known = self.rules.objectives.keys().chain([&self.rules.cost]);
            let message = format!("`{name}` is neither the cost nor an objective");
            return Err(Error::input(message).help(suggest(name, known)));
        }
        Ok(())
    }
}

impl Interaction {
    /// The counts of funded members at which it applies.
    pub fn funded_range(&self) -> Result<RangeInclusive<usize>> {
        let size = self.projects.len();
        match self.funded.as_ref().map(|range| &range.0[..]) {
            None => Ok(size..=size),
            Some(&[exactly]) if exactly <= size => Ok(exactly..=exactly),
            Some(&[least, most]) if least <= most.min(size) => Ok(least..=most.min(size)),
            Some(range) => {
                let message = format!("{range:?} is no range of counts among {size} projects");
                Err(Error::input(message)
                    .help(format!("give a number or [least, most], from 0 to {size}")))
            }
        }
    }
}
