//! The stretches of the program's own code that take the most real time.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Places, SHOWN};
use crate::adapter::{self, Call};
use crate::local;
use crate::runtime::RankThread;

/// Where a burst ended: a return address, or a whole backtrace where no MPI call gives one.
type Mark = Rc<[usize]>;

/// From this many bursts a rank on, a few of them say enough about the others.
const MANY: usize = 20;
/// Smaller shares of the time are not worth the advice.
const SMALLEST_SHARE: f64 = 0.01;

#[derive(Clone, Copy, Default)]
struct Cost {
    count: usize,
    seconds: f64,
}

#[derive(Default)]
struct Ledger {
    last_by_rank: FxHashMap<usize, Mark>,
    /// By where they began, which is nowhere for a rank's first, and where they ended.
    costs: FxHashMap<(Option<Mark>, Mark), Cost>,
}

static LEDGER: RankThread<RefCell<Option<Ledger>>> = RankThread(RefCell::new(None));

pub(crate) fn ended(rank: usize, seconds: f64) {
    let end: Mark = match adapter::with_call_of(local::get(), Call::return_address) {
        Some(address) => [smpi_process::original_address(address)].into(),
        None => smpi_process::callers().into(),
    };
    let mut ledger = LEDGER.0.borrow_mut();
    let ledger = ledger.get_or_insert_default();
    let start = ledger.last_by_rank.insert(rank, end.clone());
    let cost = ledger.costs.entry((start, end)).or_default();
    cost.count += 1;
    cost.seconds += seconds;
}

pub(super) fn report(places: &mut Places, ranks: usize) -> String {
    let mut by_stretch = BTreeMap::<String, Cost>::new();
    for ((start, end), cost) in LEDGER.0.take().unwrap_or_default().costs {
        let start = start.map_or("MPI_Init".into(), |start| places.name(&start));
        let sum = by_stretch.entry(format!("from {start} to {}", places.name(&end))).or_default();
        sum.count += cost.count;
        sum.seconds += cost.seconds;
    }
    let total: f64 = by_stretch.values().map(|cost| cost.seconds).sum();
    let mut lines = Vec::from_iter(by_stretch);
    lines.retain(|(_, cost)| cost.seconds > SMALLEST_SHARE * total);
    lines.sort_by(|(_, a), (_, b)| b.seconds.total_cmp(&a.seconds));
    if lines.is_empty() {
        return "Time: no stretch of computation stands out.\n".into();
    }
    let mut text =
        "Time: the computation that takes the most real time, over all ranks\n".to_owned();
    for (stretch, Cost { count, seconds }) in lines.iter().take(SHOWN) {
        let sampling = if *count >= MANY * ranks {
            "SMPI_SAMPLE_GLOBAL(10) around it"
        } else {
            "SMPI_SAMPLE_LOCAL on its main loop"
        };
        text += &format!(
            "{seconds:>10.3} s  {stretch}: {:.0}%, in {count} bursts\n\
             {:14}If its results steer nothing: {sampling}, or SMPI_SAMPLE_DELAY({:.3e})\n",
            100.0 * seconds / total,
            "",
            seconds / *count as f64
        );
    }
    text
}
