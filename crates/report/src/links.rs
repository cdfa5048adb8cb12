//! How busy each link has been. A load is the fraction of the bandwidth that is in use.

use rustc_hash::FxHashMap;
use smpi_platform::LinkId;

use crate::history::History;

/// Loads this close to 0 or 1 differ from it by the solver's rounding.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) id: LinkId,
    /// The integral of its load.
    pub(crate) busy_seconds: f64,
    pub(crate) saturated_seconds: f64,
    pub(crate) peak: f64,
    load: f64,
    since: f64,
}

#[derive(Default)]
pub(crate) struct Links {
    /// Those that have been used, in the order in which they first were.
    pub(crate) used: Vec<Link>,
    rows: FxHashMap<LinkId, usize>,
}

impl Links {
    pub(crate) fn change(
        &mut self,
        id: LinkId,
        now: f64,
        load: f64,
        history: &mut Option<History>,
    ) {
        // It stands for the memory of all hosts at once.
        if id == LinkId::LOOPBACK {
            return;
        }
        let load = if load > 1.0 - ROUNDING {
            1.0
        } else if load > ROUNDING {
            load
        } else {
            0.0
        };
        if load == 0.0 && !self.rows.contains_key(&id) {
            return;
        }
        let row = *self.rows.entry(id).or_insert_with(|| {
            let (busy_seconds, saturated_seconds, peak) = (0.0, 0.0, 0.0);
            self.used.push(Link {
                id,
                busy_seconds,
                saturated_seconds,
                peak,
                load: 0.0,
                since: now,
            });
            self.used.len() - 1
        });
        if self.used[row].load != load {
            self.settle(row, now, history);
            self.used[row].load = load;
        }
    }

    fn settle(&mut self, row: usize, now: f64, history: &mut Option<History>) {
        let link = &mut self.used[row];
        let (start, load) = (std::mem::replace(&mut link.since, now), link.load);
        if load > 0.0 && now > start {
            link.busy_seconds += load * (now - start);
            link.saturated_seconds += load.floor() * (now - start);
            link.peak = link.peak.max(load);
            history.iter_mut().for_each(|history| history.note_load(row, start, now, load));
        }
    }

    pub(crate) fn close(&mut self, now: f64, history: &mut Option<History>) {
        (0..self.used.len()).for_each(|row| self.settle(row, now, history));
    }

    /// The rows of at most so many links, from the busiest down.
    pub(crate) fn busiest(&self, most: usize) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.used.len()).collect();
        rows.sort_by(|&a, &b| {
            let (a, b) = (&self.used[a], &self.used[b]);
            b.busy_seconds.total_cmp(&a.busy_seconds).then(a.id.cmp(&b.id))
        });
        rows.truncate(most);
        rows
    }
}
