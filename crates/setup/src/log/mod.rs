//! The log: a `tracing` subscriber that follows SimGrid's `--log=` rules.
//!
//! An event's target is its category. SimGrid's level `verbose` is `DEBUG` here, and its `debug` is
//! `TRACE`. Causes of failure are printed directly, so that no rule can hide them.

mod format;
mod rules;

use std::fmt::{self, Write as _};
use std::fs::File;
use std::io::{self, Write as _};
use std::sync::RwLock;

use smpi_input::InputError;
use tracing::field::Field;
use tracing::level_filters::LevelFilter;
use tracing::{Event, Metadata, Subscriber, span};

use crate::Launch;
use format::Record;
use rules::{Appender, Rules};

/// Where the simulation stands when a line is logged.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub date: f64,
    /// The running rank and the name of its host.
    pub rank: Option<(usize, String)>,
}

static CONTEXT: RwLock<fn() -> Context> = RwLock::new(Context::default);

/// Gives the function that the log asks for the context of each line.
pub fn set_context(context: fn() -> Context) {
    *CONTEXT.write().unwrap_or_else(|poisoned| poisoned.into_inner()) = context;
}

/// Starts the log of this process. Later calls change nothing.
pub fn install(launch: &Launch) -> Result<(), InputError> {
    let rules = Rules::parse(&launch.log)?.open_files()?;
    tracing::subscriber::set_global_default(Log(rules)).ok();
    Ok(())
}

/// Checks what follows each `--log=`, without opening any file.
pub fn check(words: &[String]) -> Result<(), InputError> {
    Rules::parse(words).map(drop)
}

struct Log(Rules<File>);

impl Subscriber for Log {
    fn enabled(&self, metadata: &Metadata) -> bool {
        !metadata.is_span() && self.0.threshold(metadata.target()) >= *metadata.level()
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        Some(self.0.most_verbose())
    }

    fn event(&self, event: &Event) {
        let mut message = String::new();
        event.record(&mut |field: &Field, value: &dyn fmt::Debug| {
            match field.name() {
                "message" => write!(message, "{value:?}"),
                name => write!(message, " {name}={value:?}"),
            }
            .ok();
        });
        let (category, level) = (event.metadata().target(), *event.metadata().level());
        let context = CONTEXT.read().map(|context| context()).unwrap_or_default();
        let record = Record { message: &message, category, level, context };
        let line = match self.0.format(category) {
            Some(format) => format.render(&record),
            None => record.to_string(),
        };
        // A log that cannot be written has nowhere to say so, and must not stop the run.
        match self.0.appender(category) {
            Appender::Stderr => io::stderr().write_all(line.as_bytes()),
            Appender::Stdout => io::stdout().write_all(line.as_bytes()).and(io::stdout().flush()),
            Appender::File(file) => (&*file).write_all(line.as_bytes()),
        }
        .ok();
    }

    // Spans are never enabled.
    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}
