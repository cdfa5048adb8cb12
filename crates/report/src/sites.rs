//! Numbers for the calls that a program makes.

use rustc_hash::FxHashMap;
use smpi_mpi::Call;

use crate::activity::Activity;

/// Within a call, or between it and the next. The default is before the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site(u32);

impl Default for Site {
    fn default() -> Self {
        Site(0).after()
    }
}

impl Site {
    /// Its index in [`Sites::calls`].
    pub(crate) fn call(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_after(self) -> bool {
        self.0 % 2 == 1
    }

    pub(crate) fn after(self) -> Site {
        Site(self.0 | 1)
    }
}

/// What a call does while it holds the rank by itself, with no message to wait for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Overhead,
    /// Looks for the arrival of a message.
    Test,
    /// Looks for the sending of one.
    Probe,
    File,
    None,
}

impl Purpose {
    /// Programs and traces spell the names in different ways.
    fn of(name: &str) -> Purpose {
        let name = name.to_ascii_lowercase();
        let has = |word| name.contains(word);
        if has("file_") {
            Purpose::File
        } else if has("probe") {
            Purpose::Probe
        } else if has("test") || has("request_get_status") || has("parrived") {
            Purpose::Test
        } else {
            Purpose::Overhead
        }
    }

    pub(crate) fn activity(self) -> Activity {
        match self {
            Purpose::Overhead => Activity::Communication,
            Purpose::Test | Purpose::Probe => Activity::Waiting,
            Purpose::File => Activity::Io,
            Purpose::None => Activity::Idle,
        }
    }
}

pub(crate) struct Sites {
    pub(crate) calls: Vec<Call>,
    purposes: Vec<Purpose>,
    known: FxHashMap<Call, Site>,
}

impl Default for Sites {
    fn default() -> Self {
        let start = Call { name: "start", site: 0 };
        Sites { calls: vec![start], purposes: vec![Purpose::None], known: FxHashMap::default() }
    }
}

impl Sites {
    pub(crate) fn within(&mut self, call: Call) -> Site {
        *self.known.entry(call).or_insert_with(|| {
            self.calls.push(call);
            self.purposes.push(Purpose::of(call.name));
            Site(2 * (self.calls.len() as u32 - 1))
        })
    }

    pub(crate) fn purpose(&self, site: Site) -> Purpose {
        if site.is_after() { Purpose::None } else { self.purposes[site.call()] }
    }
}
