//! `check`.

use std::path::PathBuf;

use clap::Args;
use indexmap::IndexMap;

use super::asking;
use super::experiment::Overrides;
use super::flags::{Flags, Takes};
use super::terminal::{say, warn};
use crate::error::{Error, Result};
use crate::input::yaml::Document;
use crate::input::{Loaded, Origin, is_yaml};
use crate::pipeline;
use crate::report::Renderer;
use crate::request::Request;
use crate::spec::{Section, Terms};
use crate::study::Study;
use crate::study::scenario;
use crate::words::{count, list};

const MOST_LISTED: usize = 100;

/// Validate a scenario, problem or table, and say how it was read and what would run
#[derive(Args)]
#[command(after_help = "\
Examples:
  harness check scenarios/paper.yaml --set runs=5
  harness check projects.xlsx --sheet 2027 --json")]
pub struct Check {
    /// A scenario, a problem file or a table of projects
    file: PathBuf,
    /// Print how a table or a problem was read, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Takes for Check {
    fn takes(section: Section) -> bool {
        section != Section::Question
    }
}

impl Check {
    pub fn execute(self) -> Result<()> {
        if self.is_scenario()? {
            self.check_scenario()
        } else {
            self.check_problem()
        }
    }

    fn is_scenario(&self) -> Result<bool> {
        if !is_yaml(&self.file) {
            return Ok(false);
        }
        let keys = Document::read(&self.file)?.value;
        Ok(keys.get("algorithms").is_some() || keys.get("instances").is_some())
    }

    fn check_scenario(&self) -> Result<()> {
        if self.json {
            return Err(
                Error::input("--json describes one problem, and this is a scenario")
                    .help("check it without --json"),
            );
        }
        let study = scenario::load(&self.file, &self.overrides.assignments)?;
        Renderer::new(&study.style.templates)?;
        for instance in &study.instances {
            warn(Some(&instance.name), &instance.notes);
        }
        say(describe(&study).join("\n"))
    }

    fn check_problem(&self) -> Result<()> {
        if !self.overrides.assignments.is_empty() {
            return Err(
                Error::input("--set changes scenarios, and this is a problem")
                    .help("use flags such as --budget"),
            );
        }
        let request = Request {
            origin: Origin::Path(self.file.clone()),
            spec: self.flags.0.clone(),
        };
        let loaded = asking::settle(|answers| request.look(answers))?;
        let question = loaded.asked.question(&loaded.problem)?;
        let name = scenario::name_of(&self.file);
        let study = pipeline::planned_decision(&name, &loaded.problem, &question);
        warn(None, &loaded.problem.notes);
        if self.json {
            say(format!("{:#}", as_json(&loaded)))
        } else {
            let folder = pipeline::default_folder(&study.name);
            let mut lines = describe_instances(&study, Terms::Flags);
            lines.push(format!("ok: `solve` would write to {}", folder.display()));
            say(lines.join("\n"))
        }
    }
}

fn as_json(loaded: &Loaded) -> serde_json::Value {
    let Loaded { problem, roles, .. } = loaded;
    let notes = &problem.notes;
    let mut unused = IndexMap::new();
    for column in &roles.columns {
        unused.extend(column.unused.as_ref().map(|reason| (&column.title, reason)));
    }
    let budget = problem.budget();
    serde_json::json!({
        "id": roles.id(),
        "cost": roles.cost.as_ref().unwrap_or(&problem.rules.cost),
        "projects": problem.project_count(),
        "objectives": problem.rules.objectives,
        "budget": [budget.lo().to_f64(), budget.hi().to_f64()],
        "unused": unused,
        "columns": roles.columns,
        "warnings": notes.warnings,
        "assumptions": notes.assumptions,
    })
}

fn describe_instances(study: &Study, terms: Terms) -> Vec<String> {
    let mut lines = Vec::new();
    for instance in study.instances.iter().take(MOST_LISTED) {
        lines.push(format!("instance {}", instance.name));
        let notes = &instance.notes;
        for note in notes
            .reading
            .iter()
            .chain(&terms.messages(&notes.assumptions))
        {
            lines.push(format!("  {note}"));
        }
    }
    lines
}

fn describe(study: &Study) -> Vec<String> {
    let mut lines = describe_instances(study, Terms::Keys);
    for variant in study.variants.iter().take(MOST_LISTED) {
        lines.push(format!("algorithm {}", variant.name));
        lines.push(format!("  {}", variant.algorithm.describe()));
        lines.push(format!(
            "  {} at α = {}",
            count(study.runs_of(variant), "run"),
            list(&variant.alphas)
        ));
    }
    lines.extend(study.command_variant().map(|variant| {
        format!(
            "{} starts a program, so running needs --allow-commands",
            variant.name
        )
    }));
    let instances = count(study.instances.len(), "instance");
    let variants = count(study.variants.len(), "variant");
    let runs = count(study.run_count(), "run").replace(',', "");
    lines.push(format!(
        "ok: {runs} of {variants} on {instances} would go to {}",
        pipeline::default_folder(&study.name).display()
    ));
    lines
}
