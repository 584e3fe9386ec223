//! Rules on which projects are funded, whatever their amounts: `include`, `exclude`, `one_per` and
//! `requires`.

use indexmap::IndexSet;

use super::Resolver;
use super::limits::partition;
use crate::error::{Error, Result, Under};
use crate::problem::{Choice, Constraint, Kind, Label};

impl Resolver<'_> {
    pub(super) fn choices(&mut self) -> Result<()> {
        self.fixings()?;
        self.one_per().under("one_per")?;
        self.prerequisites().under("requires")
    }

    fn fixings(&mut self) -> Result<()> {
        let rules = self.rules;
        for (at, Label(label)) in rules.include.iter().enumerate() {
            let choice = self.labels.find(label).under(at).under("include")?;
            let subject = format!("{} is funded", self.called(choice));
            self.count_coefficients([&choice]);
            self.add(format!("include[{at}]"), subject, Kind::Funded(choice))?;
        }
        for (at, Label(label)) in rules.exclude.iter().enumerate() {
            let choice = self.labels.find(label).under(at).under("exclude")?;
            let subject = format!("{} is not funded", self.called(choice));
            self.count_coefficients([&choice]);
            self.add(format!("exclude[{at}]"), subject, Kind::NotFunded(choice))?;
        }
        Ok(())
    }

    /// A rule for each value that two or more projects share.
    fn one_per(&mut self) -> Result<()> {
        let roster = self.roster;
        for name in &self.rules.one_per {
            let values = self.projects.group(name)?;
            let marked = (0..values.len()).filter(|&row| !values[row].is_empty());
            for rows in partition(marked, values) {
                let rivals = Vec::from_iter(rows.iter().map(|&row| roster.choice_of_row(row)));
                let first = roster.project_of(rivals[0]);
                if rivals
                    .iter()
                    .any(|&rival| roster.project_of(rival) != first)
                {
                    let subject = format!("at most one where {name} is {}", values[rows[0]]);
                    self.count_coefficients(&rivals);
                    self.add("one_per".to_owned(), subject, Kind::AtMostOne(rivals))?;
                }
            }
        }
        Ok(())
    }

    /// A rule for each pair, which gives the tightest relaxation. Where that would pass the stated
    /// limits, one rule holds all that a project needs outright.
    fn prerequisites(&mut self) -> Result<()> {
        let rules = self.rules;
        let pairs = rules.requires.values().map(Vec::len).sum();
        let has_room = self.check_room_for(pairs).is_ok();
        let needs_per_rule = if has_room { 1 } else { usize::MAX };
        for (Label(label), stated) in &rules.requires {
            let dependant = self.labels.find(label).under(label)?;
            let (outright, eithers) = self.needs_of(dependant, stated).under(label)?;
            let key = format!("requires.{label}");
            let only_with = format!("{} only with", self.called(dependant));
            for needs in outright.chunks(needs_per_rule).map(<[Choice]>::to_vec) {
                let subject = format!("{only_with} {}", self.some_called(&needs));
                self.count_coefficients(needs.iter().chain([&dependant]));
                self.add(key.clone(), subject, Kind::NeedsAll { dependant, needs })?;
            }
            for needs in eithers {
                let called = Vec::from_iter(needs.iter().map(|&need| self.called(need)));
                let subject = format!("{only_with} {}", called.join(" or "));
                self.count_coefficients(needs.iter().chain([&dependant]));
                self.add(key.clone(), subject, Kind::NeedsAny { dependant, needs })?;
            }
        }
        Ok(())
    }

    /// What is needed outright, and the sets of which any one will do. What the dependant meets by
    /// itself is left out.
    fn needs_of(
        &self,
        dependant: Choice,
        stated: &[Label],
    ) -> Result<(Vec<Choice>, Vec<Vec<Choice>>)> {
        let mut outright = Vec::new();
        let mut eithers = Vec::new();
        for (at, Label(text)) in stated.iter().enumerate() {
            let needs = self.any_of(text).under(at)?;
            if needs
                .iter()
                .any(|&need| self.roster.contains(need, dependant))
            {
                continue;
            }
            self.check_other_projects(dependant, &needs).under(at)?;
            match needs[..] {
                [only] => outright.push(only),
                _ => eithers.push(needs),
            }
        }
        outright.sort_unstable();
        outright.dedup();
        Ok((outright, eithers))
    }

    /// An option beside its own project adds nothing, and is left out.
    fn any_of(&self, text: &str) -> Result<Vec<Choice>> {
        let alternatives = self.labels.alternatives(text);
        if alternatives.is_empty() {
            return Ok(vec![self.labels.find(text)?]);
        }
        let found = alternatives.iter().map(|Label(own)| self.labels.find(own));
        let found: IndexSet<Choice> = found.collect::<Result<_>>()?;
        let project = |own: Choice| Choice::Project(self.roster.project_of(own));
        let adds = |&&own: &&Choice| own == project(own) || !found.contains(&project(own));
        Ok(found.iter().filter(adds).copied().collect())
    }

    fn check_other_projects(&self, dependant: Choice, needs: &[Choice]) -> Result<()> {
        let project = self.roster.project_of(dependant);
        let is_own = |&&need: &&Choice| self.roster.project_of(need) == project;
        let Some(&own) = needs.iter().find(is_own) else {
            return Ok(());
        };
        let message = format!(
            "{} requires {}, but only one option of {} can be funded",
            self.called(dependant),
            self.called(own),
            self.called(Choice::Project(project))
        );
        Err(Error::input(message)
            .help("give each option its full cost and benefit, or make them separate projects"))
    }

    pub(super) fn one_way_each(&mut self) {
        for (project, own) in self.roster.projects().iter().enumerate() {
            let choice = Choice::Project(project);
            if self.ways.of(choice).len() > 1 {
                let (key, way) = match own.rows.len() {
                    1 => ("partial", "share"),
                    _ => ("options", "option"),
                };
                self.constraints.push(Constraint {
                    key: key.to_owned(),
                    subject: format!("at most one {way} of {}", self.called(choice)),
                    kind: Kind::OneWay(project),
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::capacity;
    use crate::grey::{Alpha, Grey};
    use crate::problem::{Label, Portfolio, Problem, Projects, Rules, Sense};

    /// Projects 0, 1, 2 … that cost nothing.
    fn free(size: usize) -> (Projects, Rules) {
        let projects = Projects {
            ids: (0..size).map(|number| number.to_string()).collect(),
            amounts: [("cost".to_owned(), vec![Grey::default(); size])].into(),
            ..Projects::default()
        };
        let rules = Rules {
            cost: "cost".to_owned(),
            objectives: [("cost".to_owned(), Sense::Min)].into(),
            ..Rules::default()
        };
        (projects, rules)
    }

    fn allows(problem: &Problem, funded: impl IntoIterator<Item = usize>) -> bool {
        problem.is_feasible(&Portfolio::of(problem.size(), funded), Alpha::ONE)
    }

    #[test]
    fn only_shared_values_of_a_one_per_column_get_a_row() {
        let (mut projects, mut rules) = free(5);
        let sites = ["a", "", "A", "b", ""].map(str::to_owned);
        projects.groups.insert("site".to_owned(), sites.to_vec());
        rules.one_per.push("site".to_owned());
        let problem = Problem::new(projects, rules).unwrap();
        assert_eq!(problem.constraints.len(), 2);
        assert!(allows(&problem, [0, 1, 3, 4]) && !allows(&problem, [0, 2]));
    }

    #[test]
    fn too_many_prerequisites_share_one_row_for_each_project() {
        let size = (2 * capacity::RULES.most).isqrt() + 2;
        let (projects, mut rules) = free(size);
        let label = |project: usize| Label(project.to_string());
        for project in 1..size {
            let earlier = (0..project).map(label).collect();
            rules.requires.insert(label(project), earlier);
        }
        let problem = Problem::new(projects, rules).unwrap();
        assert_eq!(problem.constraints.len(), size);
        assert!(allows(&problem, 0..9) && !allows(&problem, [0, 1, 3]));
    }
}
