use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// A status on standard error: one line kept up to date on a terminal, a line now and then in a log.
pub(crate) struct Progress {
    terminal: bool,
    logged: Instant,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self { terminal: stderr().is_terminal(), logged: Instant::now() }
    }

    pub(crate) fn show(&mut self, status: &str) {
        if self.terminal {
            eprint!("\r{status}\x1b[K");
        } else if self.logged.elapsed() >= LOG_INTERVAL {
            eprintln!("{status}");
            self.logged = Instant::now();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.terminal {
            self.show("");
        }
    }
}
