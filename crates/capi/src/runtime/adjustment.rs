//! Applies `smpi/comp-adjustment-file` to the bursts of a running program.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Once;

use smpi_setup::CallSite;

use super::{RankThread, rank, startup};
use crate::adapter::{self, Call};
use crate::local;

/// The return address of the call that ended the rank's last burst, if an MPI call did.
#[derive(Default)]
struct LastCall(Cell<Option<usize>>);

static SPEED_UPS: RankThread<RefCell<BTreeMap<[usize; 2], f64>>> =
    RankThread(RefCell::new(BTreeMap::new()));

#[inline]
pub(super) fn is_on() -> bool {
    !rank().world().settings().adjustments.is_empty()
}

fn current_call() -> Option<usize> {
    adapter::with_call_of(local::get(), Call::return_address).map(smpi_process::original_address)
}

/// Makes the call in progress the start of the next burst, and gives that of the one before.
pub(super) fn mark() -> Option<usize> {
    local::state::<LastCall>().0.replace(current_call())
}

/// The speed-up of the burst that has just ended.
pub(super) fn conclude() -> f64 {
    let (Some(start), Some(end)) = (mark(), current_call()) else { return 1.0 };
    let look_up = || {
        let stretch = [start, end].map(|address| call_site(address).unwrap_or_default());
        rank().world().settings().adjustments.speed_up(&stretch)
    };
    *SPEED_UPS.0.borrow_mut().entry([start, end]).or_insert_with(look_up)
}

fn call_site(address: usize) -> Option<CallSite> {
    static WARNING: Once = Once::new();
    let line = smpi_process::on_spare_stack(|| startup::locate(address)).line;
    if line.is_none() {
        WARNING.call_once(|| tracing::warn!(target: "smpi_config", "smpi/comp-adjustment-file needs the lines of calls, and some have none: compile with -g."));
    }
    line.map(|(file, number)| CallSite::new(&file.to_string_lossy(), number))
}
