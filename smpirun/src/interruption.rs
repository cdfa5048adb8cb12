//! Ctrl-C and `kill`, for when `smpirun` does the work itself and has something to say first.

use std::io;
use std::sync::atomic::Ordering::Relaxed;

use signal_hook::consts::{SIGINT, SIGTERM};
use smpi_trace::replay::INTERRUPTION;

pub(crate) fn catch() -> io::Result<()> {
    [SIGINT, SIGTERM].into_iter().try_for_each(|signal| {
        signal_hook::flag::register_usize(signal, INTERRUPTION.clone(), signal as usize).map(drop)
    })
}

pub(crate) fn signal() -> Option<i32> {
    Some(INTERRUPTION.load(Relaxed) as i32).filter(|&signal| signal != 0)
}

/// A shell ends its own loop only if the command has died of the signal.
pub(crate) fn die_if_interrupted() {
    if let Some(signal) = signal() {
        // If it fails, the failure status is the next best thing.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}
