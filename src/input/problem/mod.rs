//! How a problem file and its table become a [`Problem`].

mod budget;
mod describe;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::formats::Format;
use super::origin::Contents;
use super::roles::Roles;
use super::table::{Options, Table, is_workbook};
use super::text::{decode, file_name, read_bytes};
use super::yaml::{Document, typed};
use super::{Notes, Origin, ProblemFile, Proposal, Source, Survey, is_yaml, projects};
use crate::capacity;
use crate::error::{Error, Result, Under};
use crate::generate::Generator;
use crate::grey::{Grey, Quantity};
use crate::problem::{Label, Limit, Portfolio, Problem, Projects, Rules, Sense};
use crate::seed::Seed;
use crate::words::{fold, list, suggest};

pub struct Loaded {
    pub problem: Problem,
    pub notes: Notes,
    pub is_generated: bool,
    pub roles: Roles,
}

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

/// What the projects' file holds.
enum Found {
    Table(Box<Table>),
    Instance(Box<Draft>),
}

impl ProblemFile {
    /// Loads a problem file, or a table or instance file, after `adjust` has had its say.
    pub fn load(path: &Path, seed: Seed, adjust: impl FnOnce(&mut Self)) -> Result<Loaded> {
        Self::open(&Origin::Path(path.to_owned()), seed, adjust)
    }

    /// [`load`](Self::load), from a file or from memory.
    pub fn open(origin: &Origin, seed: Seed, adjust: impl FnOnce(&mut Self)) -> Result<Loaded> {
        Self::with(origin, adjust, |file, folder| file.build(folder, seed))
    }

    /// Reads the table as far as it can be read. `None` where the projects come from no table.
    pub fn survey(origin: &Origin, adjust: impl FnOnce(&mut Self)) -> Result<Option<Survey>> {
        Self::with(origin, adjust, |file, folder| {
            let Some(source) = &file.projects else {
                return Ok(None);
            };
            let mut notes = Notes::default();
            match file.find(source, &folder.join(&source.file), &mut notes)? {
                Found::Table(table) => Survey::take(file, *table, notes).map(Some),
                Found::Instance(_) => Ok(None),
            }
        })
    }

    /// Gives `read` the adjusted keys and the folder of their paths, and places its error.
    fn with<T>(
        origin: &Origin,
        adjust: impl FnOnce(&mut Self),
        read: impl FnOnce(&Self, &Path) -> Result<T>,
    ) -> Result<T> {
        let path = origin.path();
        let contents = match origin {
            Origin::Path(_) if origin.is_problem_file() => {
                let document = Document::read(path)?;
                let file = Self::from_document(&document, adjust);
                let outcome = file.and_then(|file| read(&file, document.folder()));
                return outcome.map_err(|error| document.locate(error));
            }
            Origin::Memory { .. } if origin.is_problem_file() => {
                let error = Error::input("a problem file names other files, so it needs its path");
                return Err(error.at(path.display()).help("give its table instead"));
            }
            Origin::Path(_) => None,
            Origin::Memory { bytes, .. } => Some(Contents::Bytes(bytes.clone())),
            Origin::Frame { frame, .. } => Some(Contents::Frame(frame.clone())),
        };
        let is_in_memory = contents.is_some();
        let source = Source {
            file: path.to_owned(),
            contents,
            ..Source::default()
        };
        let mut file = Self {
            projects: Some(source),
            may_ask: true,
            ..Self::default()
        };
        adjust(&mut file);
        read(&file, Path::new("")).map_err(|error| {
            if error.keys().first().is_some_and(|key| key == "limits") {
                // A bare table's limits were typed as flags, which have no keys.
                error.without_keys().under("--limit").at(path.display())
            } else if is_in_memory || path.exists() {
                error.at(path.display())
            } else {
                error.without_keys()
            }
        })
    }

    /// The file that [`load`](Self::load) would read the projects from.
    pub fn table_of(path: &Path) -> Option<PathBuf> {
        if !is_yaml(path) {
            return Some(path.to_owned());
        }
        let document = Document::read(path).ok()?;
        let file: Self = typed(document.value.clone()).ok()?;
        Some(document.folder().join(file.projects?.file))
    }

    fn from_document(document: &Document, adjust: impl FnOnce(&mut Self)) -> Result<Self> {
        if document.value.get("algorithms").is_some() {
            return Err(
                Error::input("this is a scenario, where a problem is expected")
                    .help("start a scenario with `harness run`"),
            );
        }
        let mut file: Self = typed(document.value.clone())?;
        adjust(&mut file);
        Ok(file)
    }

    /// `seed` matters only to a generator.
    pub fn build(&self, folder: &Path, seed: Seed) -> Result<Loaded> {
        let mut notes = Notes::default();
        let mut draft = match (&self.projects, &self.generate) {
            (Some(source), None) => self.read(source, &folder.join(&source.file), &mut notes)?,
            (None, Some(generator)) => self.generated(generator, seed, &mut notes)?,
            _ => {
                return Err(
                    Error::input("a problem needs either `projects` or `generate`")
                        .help("name a table: `projects: projects.csv`"),
                );
            }
        };
        self.widen(&mut draft.projects, &mut notes).under("widen")?;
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
            .map_err(|error| error.also("--id names the column of ids"))
            .under("proposal")?;
        problem.notes = notes.clone();
        problem.defaults = self.defaults()?;
        Ok(Loaded {
            problem,
            notes,
            is_generated: self.generate.is_some(),
            roles: draft.roles,
        })
    }

    fn read(&self, source: &Source, path: &Path, notes: &mut Notes) -> Result<Draft> {
        match self.find(source, path, notes)? {
            Found::Table(table) => projects::read(self, *table, notes),
            Found::Instance(instance) => self.with_stated_rules(*instance),
        }
    }

    fn find(&self, source: &Source, path: &Path, notes: &mut Notes) -> Result<Found> {
        let bytes = match &source.contents {
            Some(Contents::Frame(frame)) => {
                let table = Table::of_frame(path, frame, &self.table_options(source), notes)?;
                return Ok(Found::Table(Box::new(table)));
            }
            Some(Contents::Bytes(bytes)) => {
                capacity::FILE_BYTES.check(bytes.len())?;
                Cow::Borrowed(&bytes[..])
            }
            None => Cow::Owned(read_bytes(path, &capacity::FILE_BYTES).under("projects")?),
        };
        let Some(format) = instance_format(&bytes, source) else {
            let table = Table::parse(path, &bytes, &self.table_options(source), notes)?;
            return Ok(Found::Table(Box::new(table)));
        };
        let note = format!("{}: an instance in the {format:?} format", file_name(path));
        notes.reading.push(note);
        let instance = decode(&bytes, source.encoding.as_deref())
            .and_then(|decoded| format.parse(&decoded.text))
            .map_err(|error| error.at(path.display()))?;
        Ok(Found::Instance(Box::new(instance)))
    }

    fn table_options(&self, source: &Source) -> Options {
        Options {
            id: self.id.clone(),
            header_row: self.header_row,
            transpose: self.transpose,
            ..source.options(self.cost_column())
        }
    }

    fn generated(&self, generator: &Generator, seed: Seed, notes: &mut Notes) -> Result<Draft> {
        let Some(objectives) = &self.objectives else {
            return Err(Error::input("a generated problem needs `objectives`")
                .help("add `objectives: [o1, o2]`"));
        };
        if generator.replicates.is_some() {
            return Err(Error::input("a problem file is one instance")
                .help("put the generator into the scenario")
                .under("replicates")
                .under("generate"));
        }
        let seed = generator.seed.map_or(seed, Seed);
        notes
            .reading
            .push(format!("generated from seed {}", seed.0));
        let objectives: Vec<&str> = objectives.0.keys().map(String::as_str).collect();
        let sums = self.limits.iter().filter(|limit| !limit.counts_projects());
        let resources: IndexSet<&str> = sums.filter_map(|limit| limit.sum.as_deref()).collect();
        let table = generator
            .generate(
                self.cost_column(),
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
        if let Some(key) = self.key_for_tables() {
            return Err(
                Error::input("this applies to a table, and the projects come from none")
                    .help("remove it")
                    .under(key),
            );
        }
        let own = std::mem::replace(&mut draft.rules, self.stated_rules());
        let rules = &mut draft.rules;
        rules.cost = own.cost;
        rules.limits.extend(own.limits);
        rules.interactions.extend(own.interactions);
        rules.one_per.extend(own.one_per);
        for (project, needed) in own.requires {
            let all = rules.requires.entry(project).or_default();
            all.extend(needed);
        }
        if self.objectives.is_none() {
            rules.objectives = own.objectives;
        }
        for name in &self.minimised {
            let mut names = rules.objectives.keys();
            let Some(index) = names.position(|own| fold(own) == fold(name)) else {
                return Err(
                    Error::input(format!("--minimize: `{name}` is not an objective"))
                        .help(suggest(name, rules.objectives.keys())),
                );
            };
            rules.objectives[index] = Sense::Min;
        }
        Ok(draft)
    }

    fn widen(&self, projects: &mut Projects, notes: &mut Notes) -> Result<()> {
        let is_percentage =
            |share: Grey| share.is_plain() && (0.0..=1.0).contains(&share.midpoint());
        let share = match self.widen {
            None => return Ok(()),
            Some(Quantity::Share(share)) if is_percentage(share) => share.lo(),
            Some(_) => {
                return Err(Error::input("this is no percentage from 0% to 100%")
                    .help("write it with its sign, such as 10%"));
            }
        };
        let one = Grey::plain(1.into());
        let mut widened = Vec::new();
        for (name, column) in &mut projects.amounts {
            let is_count = fold(name) == Limit::COUNT && column.iter().all(|&value| value == one);
            if is_count || !column.iter().all(|value| value.is_plain()) {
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
        match (&marked, &self.proposal) {
            (Some(ids), _) | (None, Some(Proposal::Ids(ids))) => {
                tags.portfolio(ids.iter().map(|id| &id.0)).map(Some)
            }
            (None, Some(Proposal::Column(text))) => tags.listed(text).map(Some),
            (None, None) => Ok(None),
        }
    }
}

/// `None` when the file is a table.
fn instance_format(bytes: &[u8], source: &Source) -> Option<Format> {
    /// The formats differ in their first two lines.
    const OPENING_BYTES: usize = 256;
    let format = match source.format {
        Some(format) => format,
        None if is_workbook(bytes) => Format::Table,
        None => {
            let opening = &bytes[..bytes.len().min(OPENING_BYTES)];
            Format::detect(&decode(opening, source.encoding.as_deref()).ok()?.text)
        }
    };
    (format != Format::Table).then_some(format)
}
