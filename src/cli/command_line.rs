//! The command that the user typed, to be shown again with more flags.

use std::ops::Range;

use crate::error::{Edit, shell_line};
use crate::invocation;
use crate::spec::declaration;

/// A line that a shell runs as this command with `edits`.
pub fn typed_with(edits: &[Edit]) -> String {
    let typed = invocation::arguments().into_iter();
    let mut arguments = Vec::from_iter(typed.map(|own| own.to_string_lossy().into_owned()));
    for edit in edits {
        let replaces = edit.value.is_some() && !declaration(edit.setting).form.adds();
        if let Some(earlier) = find(&arguments, edit.setting.flag).filter(|_| replaces) {
            arguments.drain(earlier);
        }
        let end_of_flags = arguments.iter().position(|argument| argument == "--");
        let at = end_of_flags.unwrap_or(arguments.len());
        arguments.splice(at..at, edit.arguments());
    }
    format!("harness {}", shell_line(arguments))
}

/// Where `--flag value` or `--flag=value` stands.
fn find(arguments: &[String], flag: &str) -> Option<Range<usize>> {
    let flag = format!("--{flag}");
    for (at, argument) in arguments.iter().enumerate() {
        match argument.strip_prefix(&flag) {
            Some("") if at + 1 < arguments.len() => return Some(at..at + 2),
            Some(rest) if rest.starts_with('=') => return Some(at..at + 1),
            _ => {}
        }
    }
    None
}
