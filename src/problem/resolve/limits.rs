//! Limits: bounds on a sum over some projects, such as the shares of the paper's Eqs. 23–30.

use indexmap::{IndexMap, IndexSet};

use super::Resolver;
use crate::error::{Error, Result, Under};
use crate::grey::{Grey, Quantity};
use crate::problem::{Caution, Kind, Label, Limit, Measure, Resource, Side};
use crate::words::{fold, list, some_of, suggest};

struct Bound {
    key: &'static str,
    side: Side,
    amount: Grey,
    share_of_budget: Option<Grey>,
}

/// Rows that a limit applies to.
struct Scope {
    members: Vec<usize>,
    /// Such as "class is health".
    conditions: Vec<String>,
}

impl Resolver<'_> {
    pub(super) fn limit(&mut self, index: usize, limit: &Limit) -> Result<()> {
        let column = limit.sum.as_ref().unwrap_or(&self.rules.cost);
        let position = if limit.counts_projects() || self.projects.is_count(column) {
            None
        } else {
            Some(self.projects.position(column).under("sum")?)
        };
        let bounds = self.bounds(limit, column)?;
        for scope in self.scopes(limit)? {
            let mut subject = column.clone();
            if let Some(ids) = &limit.projects {
                subject += &format!(" of {}", some_of(ids.iter().map(|id| &id.0), 4));
            }
            if !scope.conditions.is_empty() {
                subject += &format!(" where {}", list(&scope.conditions));
            }
            for bound in &bounds {
                let rows = scope.members.clone();
                let ways = rows.iter().map(|&row| self.ways.of_row(row).len());
                self.coefficients += ways.sum::<usize>();
                let resource = Resource {
                    measure: match position {
                        Some(column) => Measure::Column { column, rows },
                        None => Measure::Count { rows },
                    },
                    side: bound.side,
                    bound: bound.amount,
                    share_of_budget: bound.share_of_budget,
                    caution: limit.alpha.map_or(Caution::Shared, Caution::Own),
                };
                let key = format!("limits[{index}].{}", bound.key);
                self.add(key, subject.clone(), Kind::Resource(resource))?;
            }
        }
        Ok(())
    }

    fn bounds(&self, limit: &Limit, column: &str) -> Result<Vec<Bound>> {
        let sides = [
            ("min", Side::AtLeast, limit.min),
            ("max", Side::AtMost, limit.max),
        ];
        let mut bounds = Vec::new();
        for (key, side, quantity) in sides {
            let Some(quantity) = quantity else { continue };
            let share_of_budget = match quantity {
                Quantity::Share(share) => Some(share),
                Quantity::Absolute(_) => None,
            };
            if share_of_budget.is_some() && fold(column) != fold(&self.rules.cost) {
                let message = format!(
                    "a percentage is a share of the budget, but this limit adds up `{column}`"
                );
                return Err(Error::input(message)
                    .help("give the bound as a number")
                    .under(key));
            }
            let amount = quantity.of(self.rules.budget).under(key)?;
            bounds.push(Bound {
                key,
                side,
                amount,
                share_of_budget,
            });
        }
        if bounds.is_empty() {
            return Err(Error::input("this limit has no bound").help("add `min`, `max` or both"));
        }
        Ok(bounds)
    }

    /// One scope, or with `per` one for each value of that column.
    fn scopes(&self, limit: &Limit) -> Result<Vec<Scope>> {
        let members = match &limit.projects {
            Some(ids) => self.rows_named(ids).under("projects")?,
            None => (0..self.projects.ids.len()).collect(),
        };
        let mut whole = Scope {
            members,
            conditions: Vec::new(),
        };
        for (name, wanted) in &limit.filter {
            self.narrow(&mut whole, name, &wanted.0).under("where")?;
        }
        let Some(name) = &limit.per else {
            return Ok(vec![whole]);
        };
        let values = self.projects.group(name).under("per")?;
        let mut scopes = Vec::new();
        for members in partition(whole.members, values) {
            let mut conditions = whole.conditions.clone();
            conditions.push(format!("{name} is {}", values[members[0]]));
            scopes.push(Scope {
                members,
                conditions,
            });
        }
        Ok(scopes)
    }

    fn rows_named(&self, labels: &[Label]) -> Result<Vec<usize>> {
        let choices = self.labels.find_all(labels)?.into_iter();
        Ok(choices
            .flat_map(|choice| self.roster.rows_of(choice))
            .collect())
    }

    /// Keeps the members that have a `wanted` value in the column `name`.
    fn narrow(&self, scope: &mut Scope, name: &str, wanted: &[Label]) -> Result<()> {
        let values = self.projects.group(name)?;
        let folded: Vec<String> = values.iter().map(|value| fold(value)).collect();
        let wanted: Vec<&str> = wanted.iter().map(|label| label.0.as_str()).collect();
        if let Some(absent) = wanted.iter().find(|value| !folded.contains(&fold(value))) {
            return Err(
                Error::input(format!("no project has `{absent}` as its {name}"))
                    .help(suggest(absent, IndexSet::<&String>::from_iter(values)))
                    .under(name),
            );
        }
        let keys: Vec<String> = wanted.iter().map(|value| fold(value)).collect();
        scope
            .members
            .retain(|&project| keys.contains(&folded[project]));
        scope
            .conditions
            .push(format!("{name} is {}", wanted.join(" or ")));
        Ok(())
    }
}

/// The members, parted by their value, in the order in which the values first appear.
pub fn partition(members: impl IntoIterator<Item = usize>, values: &[String]) -> Vec<Vec<usize>> {
    let mut parts: IndexMap<String, Vec<usize>> = IndexMap::new();
    for project in members {
        parts
            .entry(fold(&values[project]))
            .or_default()
            .push(project);
    }
    parts.into_values().collect()
}
