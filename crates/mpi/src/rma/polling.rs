//! Keeps a rank that spins on a window from stopping the clock.
//!
//! Synchronising with oneself is free, so a loop that waits for a flag to change would never let
//! the writer's time come. Once such calls pile up, each costs a little more than the last.

/// The calls in a row that stay free.
const FREE_CALLS: u32 = 100_000;
/// A call that follows the last in no time at all counts as this many.
const STALLED_WEIGHT: u32 = 1000;
/// Calls that are further apart than this, in seconds, are not in a row.
const LONGEST_GAP: f64 = 1e-6;
const PAUSE_STEP: f64 = 1e-8;
const LONGEST_PAUSE: f64 = 1e-4;

#[derive(Default)]
pub(super) struct Polling {
    calls: u32,
    pause: f64,
    resumed_at: f64,
    last_access: (usize, usize),
    did_work: bool,
}

impl Polling {
    /// Notes an access. A write, or a read of something new, is work rather than waiting.
    pub(super) fn note_access(&mut self, address: usize, len: usize, writes: bool) {
        self.did_work |= writes || self.last_access != (address, len);
        self.last_access = (address, len);
    }

    /// How long a synchronising call must pause at the date `now`.
    pub(super) fn pause(&mut self, now: f64) -> f64 {
        let gap = now - self.resumed_at;
        let did_work = std::mem::take(&mut self.did_work);
        self.calls = match gap {
            ..=0.0 => self.calls.saturating_add(STALLED_WEIGHT),
            _ if gap > LONGEST_GAP || did_work => 0,
            _ => self.calls.saturating_add(1),
        };
        self.pause = match self.calls {
            ..=FREE_CALLS => 0.0,
            _ if did_work => PAUSE_STEP,
            _ => (self.pause + PAUSE_STEP).min(LONGEST_PAUSE),
        };
        self.resumed_at = now + self.pause;
        self.pause
    }
}
