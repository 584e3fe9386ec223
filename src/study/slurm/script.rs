//! The text of job scripts.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::Path;

use super::Request;
use crate::error::{Error, Result};

/// Each job uses the cores that Slurm gave it.
const THREADS: &str = r#"--threads "${SLURM_CPUS_PER_TASK:-1}""#;

pub struct Script {
    pub text: String,
    /// Those of the text's `#SBATCH` lines. `sbatch` gets them as arguments too, since `SBATCH_*`
    /// variables override the lines but not the arguments.
    pub options: Vec<String>,
}

pub struct Scripts<'a> {
    request: &'a Request,
    /// This program, quoted for the shell.
    program: String,
    /// The results folder, quoted for the shell.
    root: String,
}

impl<'a> Scripts<'a> {
    /// Both paths must be absolute.
    pub fn new(request: &'a Request, program: &[OsString], root: &Path) -> Result<Self> {
        let words = program.iter().map(|word| quoted(word.as_ref()));
        Ok(Self {
            request,
            program: words.collect::<Result<Vec<_>>>()?.join(" "),
            root: quoted(root)?,
        })
    }

    /// The job arrays that run `shards`, which count from 1.
    ///
    /// A cluster limits a task's index, and not only the number of tasks. So with 1,000 tasks an
    /// array, shard 1,002 is task 2 of an array that adds the offset 1,000.
    pub fn arrays(&self, shards: &BTreeSet<usize>, tasks_per_array: usize) -> Vec<Script> {
        let mut tasks_by_offset: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for shard in shards {
            let offset = (shard - 1) / tasks_per_array * tasks_per_array;
            let tasks = tasks_by_offset.entry(offset).or_default();
            tasks.push(shard - offset);
        }
        tasks_by_offset
            .into_iter()
            .map(|(offset, tasks)| self.array(offset, &tasks))
            .collect()
    }

    fn array(&self, offset: usize, tasks: &[usize]) -> Script {
        let Request { name, shards, .. } = self.request;
        let shard = format!("$((SLURM_ARRAY_TASK_ID + {offset}))/{shards}");
        let mut arguments = format!("run {} --shard \"{shard}\"", self.root);
        if self.request.allow_commands {
            arguments += " --allow-commands";
        }
        let options = [("job-name", name.clone()), ("array", ranges(tasks))];
        self.script(&options, &arguments)
    }

    pub fn merge(&self) -> Script {
        let options = [("job-name", format!("{}-merge", self.request.name))];
        self.script(&options, &format!("merge {0} --out {0}", self.root))
    }

    fn script(&self, own_options: &[(&str, String)], arguments: &str) -> Script {
        let mut options = Vec::new();
        let mut text = "#!/bin/sh\n".to_owned();
        for (name, value) in own_options.iter().chain(&self.request.resources) {
            let option = format!("--{name}={value}");
            text += &format!("#SBATCH {option}\n");
            options.push(option);
        }
        text += &format!("exec {} {arguments} {THREADS}\n", self.program);
        Script { text, options }
    }
}

/// Rising numbers in Slurm's notation, such as `1-3,7`.
fn ranges(tasks: &[usize]) -> String {
    let mut ranges = Vec::new();
    for consecutive in tasks.chunk_by(|task, next| task + 1 == *next) {
        ranges.push(match consecutive {
            [first, .., last] => format!("{first}-{last}"),
            _ => consecutive[0].to_string(),
        });
    }
    ranges.join(",")
}

/// A path as one word of a POSIX shell.
fn quoted(path: &Path) -> Result<String> {
    match path.to_str() {
        Some(text) if !text.contains(char::is_control) => {
            Ok(format!("'{}'", text.replace('\'', r"'\''")))
        }
        _ => Err(
            Error::input(format!("{path:?} cannot go into a job script"))
                .help("use a path of printable UTF-8 characters"),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_past_the_highest_index_get_an_array_of_their_own() {
        let request = Request {
            name: "town".to_owned(),
            shards: 12,
            resources: vec![("time", "30".to_owned())],
            allow_commands: false,
        };
        let scripts = Scripts::new(&request, &["/bin/harness".into()], "/it's".as_ref()).unwrap();
        let arrays = scripts.arrays(&BTreeSet::from([1, 2, 3, 10, 12]), 10);
        assert_eq!(arrays.len(), 2);
        assert!(arrays[0].text.contains("--array=1-3,10\n"));
        assert_eq!(
            arrays[1].text,
            "#!/bin/sh\n\
             #SBATCH --job-name=town\n\
             #SBATCH --array=2\n\
             #SBATCH --time=30\n\
             exec '/bin/harness' run '/it'\\''s' --shard \"$((SLURM_ARRAY_TASK_ID + 10))/12\" \
             --threads \"${SLURM_CPUS_PER_TASK:-1}\"\n"
        );
    }
}
