//! The one step from a [`Spec`] and its table to a [`Problem`].

mod budget;
mod describe;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::draft::Draft;
use super::origin::Contents;
use super::projects::{self, Survey};
use super::roles::Roles;
use super::table::{Options, Table, is_workbook};
use super::text::{decode, file_name, read_bytes};
use crate::capacity;
use crate::error::{Error, Result, Under, message};
use crate::generate::Generator;
use crate::grey::{Grey, Quantity};
use crate::problem::{Label, Notes, Partial, Portfolio, Problem, Sense};
use crate::seed::Seed;
use crate::spec::{Format, Proposal, Section, Source, Spec, setting};
use crate::words::{fold, list, suggest};

pub struct Loaded {
    pub problem: Problem,
    /// What is asked about it: the settings of [`Section::Question`].
    pub asked: Spec,
    pub is_generated: bool,
    pub roles: Roles,
}

/// What the projects' file holds.
enum Found {
    Table(Box<Table>),
    Instance(Box<Draft>),
}

/// A [`Spec`], and how to read it.
pub struct Loader {
    pub spec: Spec,
    /// What its paths are relative to.
    folder: PathBuf,
    /// Stands in for the file of projects.
    pub(super) contents: Option<Contents>,
    /// Whether a doubt stops the reading with a question. It does for a bare table. A problem file
    /// has to keep opening, so there the likeliest reading is taken, with a caution.
    pub may_ask: bool,
    /// Lets a bare table be looked at before a budget is chosen.
    pub fallback_budget: Option<Quantity>,
    /// It matters only to a generator.
    pub seed: Seed,
}

impl Loader {
    pub fn new(mut spec: Spec, folder: &Path) -> Self {
        if let Some(source) = spec.projects.clone() {
            spec.sheet = spec.sheet.or(source.sheet.map(|sheet| sheet.0));
            spec.decimal = spec.decimal.or(source.decimal);
            spec.encoding = spec.encoding.or(source.encoding);
            spec.input_format = spec.input_format.or(source.format);
        }
        Self {
            spec,
            folder: folder.to_owned(),
            contents: None,
            may_ask: false,
            fallback_budget: None,
            seed: Seed(1),
        }
    }

    /// Reads the table as far as it can be read. `None` where the projects come from no table.
    pub fn survey(self) -> Result<Option<Survey>> {
        let Some(source) = &self.spec.projects else {
            return Ok(None);
        };
        let mut notes = Notes::default();
        match self.find(source, &mut notes)? {
            Found::Table(table) => Survey::take(&self.spec, self.may_ask, *table, notes).map(Some),
            Found::Instance(_) => Ok(None),
        }
    }

    pub fn load(self) -> Result<Loaded> {
        let mut notes = Notes::default();
        let mut draft = match (&self.spec.projects, &self.spec.generate) {
            (Some(source), None) => self.read(source, &mut notes)?,
            (None, Some(generator)) => self.generated(generator, &mut notes)?,
            _ => {
                return Err(
                    Error::input("a problem needs either `projects` or `generate`")
                        .help("name a table: `projects: projects.csv`"),
                );
            }
        };
        self.widen(&mut draft, &mut notes).under("widen")?;
        draft.rules.budget = self.settle_budget(&draft, &mut notes)?;
        // A unit may be given for a column that turns out to be no objective.
        let is_unused = |name: &str| {
            let mut columns = draft.roles.columns.iter();
            columns.any(|own| own.unused.is_some() && fold(&own.title) == fold(name))
        };
        draft.rules.units.retain(|name, _| !is_unused(name));

        let mut problem = Problem::new(draft.projects, draft.rules)?;
        notes.reading.extend(describe::summary(&problem));
        notes.warnings.extend(problem.warnings());
        problem.proposal = self
            .proposed(&problem, draft.proposal)
            .map_err(|error| error.also(message![setting::id, " names the column of ids"]))
            .under("proposal")?;
        problem.notes = notes;
        Ok(Loaded {
            problem,
            asked: self.spec.only(Section::Question),
            is_generated: self.spec.generate.is_some(),
            roles: draft.roles,
        })
    }

    fn read(&self, source: &Source, notes: &mut Notes) -> Result<Draft> {
        match self.find(source, notes)? {
            Found::Table(table) => projects::read(&self.spec, self.may_ask, *table, notes),
            Found::Instance(instance) => self.with_stated_rules(*instance),
        }
    }

    fn find(&self, source: &Source, notes: &mut Notes) -> Result<Found> {
        let path = &self.folder.join(&source.file);
        let options = Options::new(&self.spec, self.spec.cost_column());
        let bytes = match &self.contents {
            Some(Contents::Frame(frame)) => {
                let table = Table::of_frame(path, frame, &options, notes)?;
                return Ok(Found::Table(Box::new(table)));
            }
            Some(Contents::Bytes(bytes)) => {
                capacity::FILE_BYTES.check(bytes.len())?;
                Cow::Borrowed(&bytes[..])
            }
            None => Cow::Owned(read_bytes(path, &capacity::FILE_BYTES).under("projects")?),
        };
        let Some(format) = instance_format(&bytes, &self.spec) else {
            let table = Table::parse(path, &bytes, &options, notes)?;
            return Ok(Found::Table(Box::new(table)));
        };
        let note = format!("{}: an instance in the {format:?} format", file_name(path));
        notes.reading.push(note);
        let instance = decode(&bytes, self.spec.encoding.as_deref())
            .and_then(|decoded| format.parse(&decoded.text))
            .map_err(|error| error.at(path.display()))?;
        Ok(Found::Instance(Box::new(instance)))
    }

    fn generated(&self, generator: &Generator, notes: &mut Notes) -> Result<Draft> {
        let Some(objectives) = &self.spec.objectives else {
            return Err(Error::input("a generated problem needs `objectives`")
                .help("add `objectives: [o1, o2]`"));
        };
        if generator.replicates.is_some() {
            return Err(Error::input("a problem file is one instance")
                .help("put the generator into the scenario")
                .under("replicates")
                .under("generate"));
        }
        let seed = generator.seed.map_or(self.seed, Seed);
        notes
            .reading
            .push(format!("generated from seed {}", seed.0));
        let objectives: Vec<&str> = objectives.0.keys().map(String::as_str).collect();
        let sums = self
            .spec
            .limits
            .iter()
            .filter(|limit| !limit.counts_projects());
        let resources: IndexSet<&str> = sums.filter_map(|limit| limit.sum.as_deref()).collect();
        let table = generator
            .generate(
                self.spec.cost_column(),
                &objectives,
                &Vec::from_iter(resources),
                seed,
            )
            .under("generate")?;
        self.with_stated_rules(Draft {
            projects: table.projects,
            rules: table.rules,
            ..Draft::default()
        })
    }

    /// Adds this file's rules to those that an instance came with.
    fn with_stated_rules(&self, mut draft: Draft) -> Result<Draft> {
        if let Some(key) = key_for_tables(&self.spec) {
            return Err(
                Error::input("this applies to a table, and the projects come from none")
                    .help("remove it")
                    .under(key),
            );
        }
        let own = std::mem::replace(&mut draft.rules, self.spec.stated_rules());
        let rules = &mut draft.rules;
        rules.cost = own.cost;
        rules.options = rules.options.take().or(own.options);
        rules.partial = rules.partial.take().or(own.partial);
        rules.limits.extend(own.limits);
        rules.interactions.extend(own.interactions);
        rules.one_per.extend(own.one_per);
        for (project, needed) in own.requires {
            let all = rules.requires.entry(project).or_default();
            all.extend(needed);
        }
        if self.spec.objectives.is_none() {
            rules.objectives = own.objectives;
        }
        for name in self.spec.minimised() {
            let mut names = rules.objectives.keys();
            let Some(index) = names.position(|own| fold(own) == fold(name)) else {
                return Err(Error::input(format!("`{name}` is not an objective"))
                    .help(suggest(name, rules.objectives.keys()))
                    .under("minimize"));
            };
            rules.objectives[index] = Sense::Min;
        }
        Ok(draft)
    }

    fn widen(&self, draft: &mut Draft, notes: &mut Notes) -> Result<()> {
        let is_percentage =
            |share: Grey| share.is_plain() && (0.0..=1.0).contains(&share.midpoint());
        let share = match self.spec.widen {
            None => return Ok(()),
            Some(Quantity::Share(share)) if is_percentage(share) => share.lo(),
            Some(_) => {
                return Err(Error::input("this is no percentage from 0% to 100%")
                    .help("write it with its sign, such as 10%"));
            }
        };
        let names = draft.projects.amounts.keys();
        let count = names
            .filter(|name| draft.projects.is_count(name))
            .cloned()
            .collect::<Vec<_>>();
        let mut widened = Vec::new();
        for (name, column) in &mut draft.projects.amounts {
            let holds_shares = draft.rules.partial == Some(Partial::Column(name.clone()));
            if count.contains(name) || holds_shares || !column.iter().all(|value| value.is_plain())
            {
                continue;
            }
            for value in column {
                let radius = value.lo().times(share);
                let wider = radius.and_then(|radius| Grey::around(value.lo(), radius));
                *value = wider.ok_or_else(|| {
                    Error::input(format!("`{name}` would pass the limit of 1e18"))
                        .help("use a larger unit")
                })?;
            }
            widened.push(name);
        }
        let percent = (share.to_f64() * 1e8).round() / 1e6;
        let note = format!("widened by {percent}% either way: {}", list(widened));
        notes.reading.push(note);
        Ok(())
    }

    fn proposed(&self, problem: &Problem, marked: Option<Vec<Label>>) -> Result<Option<Portfolio>> {
        let tags = problem.tags();
        match (&marked, &self.spec.proposal) {
            (Some(ids), _) | (None, Some(Proposal::Ids(ids))) => {
                tags.portfolio(ids.iter().map(|id| &id.0)).map(Some)
            }
            (None, Some(Proposal::Column(text))) => tags.listed(text).map(Some),
            (None, None) => Ok(None),
        }
    }
}

/// A key that is set, and that only a table can follow.
fn key_for_tables(spec: &Spec) -> Option<&'static str> {
    let settings = [
        setting::r#where,
        setting::columns,
        setting::header_row,
        setting::transpose,
        setting::required_by,
        setting::conflicts,
    ];
    let found = settings.into_iter().find(|&own| spec.has(own));
    let requires = spec.prerequisite_columns().next();
    Some(found.or(requires.map(|_| setting::requires))?.key())
}

/// `None` when the file is a table.
fn instance_format(bytes: &[u8], spec: &Spec) -> Option<Format> {
    /// The formats differ in their first two lines.
    const OPENING_BYTES: usize = 256;
    let format = match spec.input_format {
        Some(format) => format,
        None if is_workbook(bytes) => Format::Table,
        None => {
            let opening = &bytes[..bytes.len().min(OPENING_BYTES)];
            Format::detect(&decode(opening, spec.encoding.as_deref()).ok()?.text)
        }
    };
    (format != Format::Table).then_some(format)
}
