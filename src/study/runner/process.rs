//! Runs a program under limits, and leaves none of its processes behind.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::capacity::COMMAND_OUTPUT;
use crate::words::shorten;

/// A variable that all of a program's descendants inherit, even those that leave its process group.
const MARK: &str = "HARNESS_RUN";

/// Short, since a sweep may start thousands of programs that each end at once.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// How many characters of a failed program's last line go into the results.
const LONGEST_COMPLAINT: usize = 300;

const MIB: usize = 1 << 20;

struct Program {
    /// Of its first process, and so of its process group.
    id: u32,
    /// Its value of [`MARK`], which no other program has.
    mark: String,
}

static RUNNING: Mutex<Vec<Program>> = Mutex::new(Vec::new());

fn running() -> MutexGuard<'static, Vec<Program>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every program and keeps new ones from starting. Only for a process that is about to exit.
pub fn stop_all_programs() {
    let programs = running();
    programs.iter().for_each(system::kill_with_descendants);
    // The list stays locked for good, and starting a program needs the lock.
    std::mem::forget(programs);
}

/// The program's standard output. An error completes the sentence "the program …".
///
/// `folder` takes the output while the program runs, and must be this program's alone.
pub fn output_of(command: Command, folder: &Path, time_limit: Duration) -> Result<String, String> {
    let output = Output {
        stdout: folder.join("stdout"),
        stderr: folder.join("stderr"),
    };
    let mark = folder.display().to_string();
    let mut child =
        start(command, &output, mark).map_err(|cause| format!("could not be started: {cause}"))?;
    let ending = watch(&mut child, &output, time_limit);
    stop(child);

    let status = ending?;
    if status.success() {
        return Ok(read_text(&output.stdout));
    }
    match output.last_complaint() {
        Some(complaint) => Err(format!("ended with {status}: {complaint}")),
        None => Err(format!("ended with {status}")),
    }
}

/// Files, unlike pipes, cannot block the program or be held open by its children.
struct Output {
    stdout: PathBuf,
    stderr: PathBuf,
}

impl Output {
    fn is_past_limit(&self) -> bool {
        let size = |path: &Path| path.metadata().map_or(0, |file| file.len());
        size(&self.stdout).max(size(&self.stderr)) > COMMAND_OUTPUT.most as u64
    }

    /// The last line of standard error, which is where most programs say why they failed.
    fn last_complaint(&self) -> Option<String> {
        let text = read_text(&self.stderr);
        let line = text.lines().map(str::trim).rfind(|line| !line.is_empty())?;
        Some(shorten(line, LONGEST_COMPLAINT).replace(char::is_control, " "))
    }
}

fn read_text(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

fn start(mut command: Command, output: &Output, mark: String) -> std::io::Result<Child> {
    command
        .stdin(Stdio::null())
        .stdout(File::create(&output.stdout)?)
        .stderr(File::create(&output.stderr)?)
        .env(MARK, &mark);
    system::isolate(&mut command);
    // Locked before the start, so that `stop_all_programs` cannot miss this one.
    let mut programs = running();
    let child = command.spawn()?;
    programs.push(Program {
        id: child.id(),
        mark,
    });
    Ok(child)
}

/// Waits until the program ends or passes a limit.
fn watch(child: &mut Child, output: &Output, time_limit: Duration) -> Result<ExitStatus, String> {
    let started = Instant::now();
    loop {
        let state = child.try_wait();
        // Looked at after the state, so that the last output of an ended program counts too.
        if output.is_past_limit() {
            let most = COMMAND_OUTPUT.most / MIB;
            return Err(format!("wrote more than {most} MiB of output"));
        }
        if let Some(status) = state.map_err(|cause| format!("could not be watched: {cause}"))? {
            return Ok(status);
        }
        if started.elapsed() >= time_limit {
            return Err(format!("timed out after {} s", time_limit.as_secs_f64()));
        }
        std::thread::sleep(POLL_INTERVAL);
    }
}

/// Even a program that ended well may have left processes running.
fn stop(mut child: Child) {
    for program in running().extract_if(.., |program| program.id == child.id()) {
        system::kill_with_descendants(&program);
    }
    if child.kill().is_ok() {
        let _ = child.wait();
    }
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use super::{MARK, Program};

    /// A program that forks faster than it is killed must not hold up the sweep for ever.
    const MOST_ROUNDS: usize = 100;

    /// Gives the program a process group of its own. On Linux it also dies if the harness does.
    pub fn isolate(command: &mut Command) {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is async-signal-safe and touches no memory.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
    }

    pub fn kill_with_descendants(program: &Program) {
        let whole_group = -(program.id as i32);
        kill(whole_group);
        // A process may fork while the list is read, so look again until none is found.
        let variable = format!("{MARK}={}", program.mark);
        for _ in 0..MOST_ROUNDS {
            let survivors = processes_with(&variable);
            if survivors.is_empty() {
                return;
            }
            survivors.into_iter().for_each(kill);
        }
    }

    fn kill(id: i32) {
        // SAFETY: `kill` takes two integers and touches no memory.
        unsafe { libc::kill(id, libc::SIGKILL) };
    }

    /// The processes with `variable` in their environment. Without `/proc`, none can be found.
    fn processes_with(variable: &str) -> Vec<i32> {
        let Ok(entries) = std::fs::read_dir("/proc") else {
            return Vec::new();
        };
        let mut ids = Vec::new();
        for entry in entries.flatten() {
            let Ok(id) = entry.file_name().to_string_lossy().parse() else {
                continue;
            };
            let environment = std::fs::read(entry.path().join("environ")).unwrap_or_default();
            let mut variables = environment.split(|&byte| byte == 0);
            if variables.any(|other| other == variable.as_bytes()) {
                ids.push(id);
            }
        }
        ids
    }
}

#[cfg(not(unix))]
mod system {
    use std::process::Command;

    use super::Program;

    pub fn isolate(_: &mut Command) {}

    pub fn kill_with_descendants(program: &Program) {
        let _ = Command::new("taskkill")
            .args(["/F", "/T", "/PID", &program.id.to_string()])
            .output();
    }
}
