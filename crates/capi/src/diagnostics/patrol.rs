//! What is looked into between two turns, once in a long while: Ctrl-C, and polling without end.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use smpi_mpi::World;

use super::program::{Live, call_of};
use super::{FAILURE, checked, fail, interrupt, print, stricter};
use crate::runtime::{self, RankThread};

const TURNS_BETWEEN_PATROLS: u32 = 1 << 16;
/// The patrols in a row that must find nothing new before every turn is watched.
const QUIET_PATROLS: usize = 2;
/// More ranks get more patrols, so that each has polled a thousand times.
const RANKS_PER_QUIET_PATROL: usize = 64;
/// The checker must end such a run. It leaves time for a loop that has another way out to take it.
const CHECKERS_PATIENCE: Duration = Duration::from_secs(3);

static COUNTDOWN: AtomicU32 = AtomicU32::new(TURNS_BETWEEN_PATROLS);

/// Call it before each turn.
#[inline]
pub(crate) fn count_turn(world: &Rc<World>, rank: usize) {
    match COUNTDOWN.load(Relaxed) {
        0 => patrol(world, rank),
        turns => COUNTDOWN.store(turns - 1, Relaxed),
    }
}

/// Asks for a patrol at the next turn. Fit for a signal handler, which may have to ask again.
pub(super) fn summon() {
    COUNTDOWN.store(0, Relaxed);
}

#[derive(Default)]
struct Watch {
    operations: u64,
    quiet_patrols: usize,
    watched_turns: usize,
    pollers: BTreeSet<usize>,
    most_activities: usize,
}

#[derive(Default)]
struct Patrol {
    watch: Watch,
    has_warned: bool,
    hopeless_since: Option<Instant>,
}

#[cold]
fn patrol(world: &Rc<World>, rank: usize) {
    static PATROL: RankThread<RefCell<Option<Patrol>>> = RankThread(RefCell::new(None));
    interrupt::stop_if_asked();
    if checked::has_failed() {
        runtime::abort(FAILURE);
    }
    COUNTDOWN.store(TURNS_BETWEEN_PATROLS, Relaxed);
    let mut patrol = PATROL.0.borrow_mut();
    let patrol = patrol.get_or_insert_default();
    let operations = world.operations_started();
    if patrol.watch.operations != operations || patrol.has_warned {
        (patrol.watch, patrol.hopeless_since) = (Watch { operations, ..Watch::default() }, None);
    } else if patrol.watch.quiet_patrols < QUIET_PATROLS + world.size() / RANKS_PER_QUIET_PATROL {
        patrol.watch.quiet_patrols += 1;
    } else if patrol.watch.follow(world, rank) {
        summon();
    } else {
        let watch = std::mem::replace(&mut patrol.watch, Watch { operations, ..Watch::default() });
        if watch.finds_no_hope(world) {
            let pollers = watch.pollers.into_iter().collect();
            let report = || smpi_diagnosis::endless_polling(world, &mut Live::default(), &pollers);
            if !checked::is_checked() {
                print(&report());
                patrol.has_warned = true;
            } else if patrol.hopeless_since.get_or_insert_with(Instant::now).elapsed()
                > CHECKERS_PATIENCE
            {
                fail(&stricter(report()), FAILURE);
            }
        }
    }
}

impl Watch {
    /// Notes a turn, and tells whether to watch the next.
    fn follow(&mut self, world: &World, rank: usize) -> bool {
        if call_of(rank).is_some_and(|call| is_poll(call.name)) {
            self.pollers.insert(rank);
        }
        self.most_activities = self.most_activities.max(world.kernel().in_progress());
        self.watched_turns += 1;
        self.watched_turns < 1000 + 16 * world.running_ranks()
    }

    /// Whether nothing has been going on but the polls themselves.
    fn finds_no_hope(&self, world: &World) -> bool {
        self.most_activities < self.pollers.len() && !world.has_transfers()
    }
}

/// `MPI_Probe` is among them for the time that it takes, as it polls too.
fn is_poll(name: &str) -> bool {
    name.starts_with("MPI_Test")
        || name.to_ascii_lowercase().ends_with("probe")
        || matches!(name, "MPI_Request_get_status" | "MPI_Win_test" | "MPI_Parrived")
}
