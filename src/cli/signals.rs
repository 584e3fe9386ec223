//! What signals do. Every write is atomic, so the process can always simply end.

use indicatif::ProgressBar;

use super::terminal::note;
use crate::study::runner;
use crate::work::Stop;

/// For an experiment, whose finished runs are stored already.
pub fn exit_at_once(bar: ProgressBar) {
    on_termination(move || exit(&bar));
}

/// For a decision, which then gives the best that it has. A second signal ends the process.
pub fn cancel_first(stop: Stop, bar: ProgressBar) {
    on_termination(move || {
        if stop.is_cancelled() {
            exit(&bar);
        }
        stop.cancel();
    });
}

/// Makes a write past `ulimit -f` an error that can be told, in place of a silent death.
pub fn survive_file_size_limit() {
    // SAFETY: ignoring a signal installs no code of ours.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN)
    };
}

/// Handles Ctrl-C, SIGTERM and SIGHUP. The last stays ignored where `nohup` has made it so.
#[cfg(unix)]
fn on_termination(handler: impl FnMut() + Send + 'static) {
    // SAFETY: ignoring a signal installs no code of ours.
    let ignore_hangups = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore_hangups() == libc::SIG_IGN;
    let _ = ctrlc::set_handler(handler);
    if was_ignored {
        ignore_hangups();
    }
}

#[cfg(not(unix))]
fn on_termination(handler: impl FnMut() + Send + 'static) {
    let _ = ctrlc::set_handler(handler);
}

fn exit(bar: &ProgressBar) -> ! {
    runner::stop_all_programs();
    bar.finish_and_clear();
    note("stopped. Finished runs are stored: run the same command again to resume.");
    std::process::exit(1)
}
