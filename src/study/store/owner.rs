//! Which process a lock or a scratch file belongs to, and whether it still lives.

use std::path::Path;
use std::sync::LazyLock;

/// Empty where the system does not tell.
static THIS_HOST: LazyLock<String> = LazyLock::new(|| {
    let name = std::fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
    name.trim().to_owned()
});

pub struct Owner<'a> {
    pub process: u32,
    pub host: &'a str,
}

impl<'a> Owner<'a> {
    pub fn this_process() -> Self {
        Self {
            process: std::process::id(),
            host: &THIS_HOST,
        }
    }

    /// Reads the process id and the host, with `separator` between them.
    pub fn parse(text: &'a str, separator: char) -> Option<Self> {
        let (process, host) = text.split_once(separator)?;
        let process = process.parse().ok()?;
        Some(Self { process, host })
    }

    /// This can be known only of a process on the same host.
    pub fn has_died(&self) -> bool {
        let is_local = !self.host.is_empty() && self.host == *THIS_HOST;
        is_local && !Path::new("/proc").join(self.process.to_string()).exists()
    }
}
