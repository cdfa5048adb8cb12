//! `smpirun -analyze`: where the real memory and time go, and what would save them.

pub(crate) mod allocations;
pub(crate) mod bursts;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use smpi_process::Sources;

/// The lines in each list.
const SHOWN: usize = 5;

const UNKNOWN: &str = "a library";

static IS_ON: AtomicBool = AtomicBool::new(false);

pub(crate) fn enable() {
    IS_ON.store(true, Relaxed);
}

#[inline]
pub(crate) fn is_on() -> bool {
    IS_ON.load(Relaxed)
}

/// Names places in the program, and notes whether any lacks its source line.
#[derive(Default)]
struct Places {
    sources: Sources,
    lack_lines: bool,
}

impl Places {
    fn name(&mut self, backtrace: &[usize]) -> String {
        let Some(call) = self.sources.own_call(backtrace) else { return UNKNOWN.into() };
        self.lack_lines |= call.line.is_none();
        call.to_string()
    }
}

pub(crate) fn print_report(ranks: usize) {
    if !is_on() {
        return;
    }
    let mut places = Places::default();
    eprint!("\n{}\n{}", allocations::report(&mut places), bursts::report(&mut places, ranks));
    if places.lack_lines {
        eprintln!("\nCompile with -g to see source lines.");
    }
}
