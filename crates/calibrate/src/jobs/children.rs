//! Runs that end with the command that started them. Left alone, `srun` would sit out a first
//! Ctrl-C, and the jobs of a killed sweep would stay in the cluster's queue.

use std::io;
use std::process::{Command, Output};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;

use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

fn running() -> MutexGuard<'static, Vec<Pid>> {
    static RUNNING: Mutex<Vec<Pid>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a command to its end, or to ours.
pub(super) fn output(command: &mut Command) -> io::Result<Output> {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(pass_signals_on);
    let mut list = running();
    let child = command.spawn()?;
    let id = Pid::from_child(&child);
    list.push(id);
    drop(list);
    let output = child.wait_with_output();
    running().retain(|&other| other != id);
    output
}

fn pass_signals_on() {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        // Held to the end: no run starts, and none that is cut short counts as finished.
        let list = running();
        for &id in list.iter() {
            kill_process(id, Signal::TERM).ok();
        }
        emulate_default_handler(signal).ok();
    });
}
