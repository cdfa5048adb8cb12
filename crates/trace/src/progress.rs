//! Shows on a terminal how a long run is getting on.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use smpi_input::units::format_time;
use smpi_mpi::{Event, Observer};

/// Reading the clock at every event would slow the run down.
const EVENTS_PER_LOOK: u32 = 256;
const ERASE_LINE: &str = "\r\x1b[K";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// One line, drawn again and again.
    InPlace,
    /// Whole lines, ever rarer, which a program's own output cannot garble.
    Lines,
}

impl Style {
    /// How long to wait for the next report.
    fn pause(self, elapsed: Duration) -> Duration {
        match self {
            Style::InPlace if elapsed.is_zero() => Duration::from_secs(1),
            Style::InPlace => Duration::from_millis(250),
            Style::Lines => elapsed.clamp(Duration::from_secs(5), Duration::from_secs(60)),
        }
    }
}

pub(crate) struct Progress {
    style: Style,
    began: Instant,
    due: Duration,
    is_drawn: bool,
    events: u32,
    messages: u64,
    ranks_left: usize,
}

impl Progress {
    pub(crate) fn on_terminal(style: Style, ranks: usize) -> Option<Progress> {
        let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
        let style = if is_dumb { Style::Lines } else { style };
        io::stderr().is_terminal().then(|| Progress {
            style,
            began: Instant::now(),
            due: style.pause(Duration::ZERO),
            is_drawn: false,
            events: 0,
            messages: 0,
            ranks_left: ranks,
        })
    }

    #[cold]
    fn report_if_due(&mut self, date: f64) {
        let elapsed = self.began.elapsed();
        if elapsed < self.due {
            return;
        }
        self.due = elapsed + self.style.pause(elapsed);
        let report = format!(
            "smpirun: at {}, {} a second, {} messages, {} ranks left",
            format_time(date),
            format_time(date / elapsed.as_secs_f64()),
            self.messages,
            self.ranks_left,
        );
        self.is_drawn = self.style == Style::InPlace;
        show(&if self.is_drawn { format!("{ERASE_LINE}{report}\r") } else { report + "\n" });
    }
}

fn show(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

impl Observer for Progress {
    fn observe(&mut self, date: f64, event: &Event) {
        self.events = self.events.wrapping_add(1);
        match event {
            Event::MessageSent { .. } => self.messages += 1,
            Event::RankEnded { .. } => self.ranks_left -= 1,
            _ => {}
        }
        // A program's computation may have taken any amount of real time.
        let has_computed =
            self.style == Style::Lines && matches!(event, Event::ComputeStarted { .. });
        if has_computed || self.events.is_multiple_of(EVENTS_PER_LOOK) {
            self.report_if_due(date);
        }
    }

    fn finish(&mut self, _: f64) -> io::Result<()> {
        if self.is_drawn {
            show(ERASE_LINE);
        }
        Ok(())
    }
}
