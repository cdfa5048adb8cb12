//! The `SMPI_SAMPLE_*` macros: time a few trips of a loop, and charge their mean for all.

use std::cell::RefCell;
use std::ffi::{c_char, c_int};

use rustc_hash::FxHashMap;

use super::bytes;
use crate::runtime::{self, RankThread, clock, rank, refuse, stopwatch};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    file: Vec<u8>,
    line: c_int,
    tag: Vec<u8>,
    /// None if all ranks pool their samples.
    rank: Option<usize>,
}

/// When to stop timing.
#[derive(Clone, Copy, PartialEq)]
struct Limits {
    samples: c_int,
    threshold: f64,
}

/// The trips timed so far, summed up by Welford's method.
#[derive(Clone, Copy)]
struct Record {
    limits: Limits,
    count: c_int,
    mean: f64,
    squared_deviations: f64,
}

impl Record {
    fn add(&mut self, seconds: f64) {
        self.count += 1;
        let deviation = seconds - self.mean;
        self.mean += deviation / f64::from(self.count);
        self.squared_deviations += deviation * (seconds - self.mean);
    }

    fn needs_more(&self) -> bool {
        let Limits { samples, threshold } = self.limits;
        let deviation = || (self.squared_deviations / f64::from(self.count)).sqrt();
        self.count == 0
            || self.count < samples && (self.count < 2 || deviation() >= threshold * self.mean)
    }
}

/// One execution of a macro. No other rank runs until it ends.
struct Visit {
    key: Key,
    record: Record,
    trips: usize,
    /// When the trip in progress began.
    trip: Option<u64>,
}

impl Visit {
    fn end_trip(&mut self) {
        if let Some(start) = self.trip.take() {
            self.record.add(stopwatch().seconds_since(start));
        }
    }
}

struct Sampler {
    records: FxHashMap<Key, Record>,
    visit: Option<Visit>,
}

static SAMPLER: RankThread<RefCell<Sampler>> = RankThread(RefCell::new(Sampler {
    records: FxHashMap::with_hasher(rustc_hash::FxBuildHasher),
    visit: None,
}));

/// Returns whether a visit has begun, which it does unless there are no trips.
#[unsafe(no_mangle)]
unsafe extern "C" fn smpi_sample_begin(
    file: *const c_char,
    line: c_int,
    tag: *const c_char,
    is_global: c_int,
    samples: c_int,
    threshold: f64,
    trips: usize,
) -> c_int {
    if trips == 0 {
        return 0;
    }
    // SAFETY: the macro passes `__FILE__`, and the program vouches for its tag.
    let (file, tag) = unsafe { (bytes(file), bytes(tag)) };
    let place = || format!("{}:{line}: SMPI_SAMPLE", String::from_utf8_lossy(file));
    if !smpi_process::is_in_rank() {
        refuse(&format!("{} can be used only by a rank's main thread", place()));
    }
    if samples <= 0 && threshold <= 0.0 {
        refuse(&format!("{} needs a positive number of samples or a positive threshold", place()));
    }
    runtime::end_burst();
    let key = Key {
        file: file.into(),
        line,
        tag: tag.into(),
        rank: (is_global == 0).then(|| rank().id()),
    };
    let limits = Limits { samples, threshold };
    let mut sampler = SAMPLER.0.borrow_mut();
    let new = Record { limits, count: 0, mean: 0.0, squared_deviations: 0.0 };
    let record = sampler.records.get(&key).copied().unwrap_or(new);
    if record.limits != limits {
        refuse(&format!(
            "{} now asks for {samples} samples and a threshold of {threshold}, but first asked for {} and {}\n\
             Use a _TAG form to keep different settings apart.",
            place(),
            record.limits.samples,
            record.limits.threshold
        ));
    }
    sampler.visit = Some(Visit { key, record, trips, trip: None });
    runtime::set_sampling(Some(describe_visit));
    1
}

fn describe_visit() -> String {
    let sampler = SAMPLER.0.borrow();
    let key = &sampler.visit.as_ref().expect("a visit is in progress").key;
    format!("{}:{}", String::from_utf8_lossy(&key.file), key.line)
}

/// Returns whether the body is to run once more.
#[unsafe(no_mangle)]
extern "C" fn smpi_sample_next() -> c_int {
    let mut sampler = SAMPLER.0.borrow_mut();
    let Some(visit) = &mut sampler.visit else { return 0 };
    visit.end_trip();
    visit.trip = visit.record.needs_more().then(|| stopwatch().start());
    visit.trip.is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn smpi_sample_end(began: &c_int) {
    let Some(mut visit) = SAMPLER.0.borrow_mut().visit.take_if(|_| *began != 0) else { return };
    visit.end_trip();
    SAMPLER.0.borrow_mut().records.insert(visit.key, visit.record);
    runtime::set_sampling(None);
    clock::within_burst(rank().execute(visit.record.mean * visit.trips as f64));
    runtime::begin_burst();
}
