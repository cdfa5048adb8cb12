//! Why no rank can go on.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smpi_mpi::{Pending, Side, World};

use crate::report::Report;
use crate::standing::{Program, Situation};
use crate::words::{Ranks, counted};

const LINKS_SHOWN: usize = 4;
/// Of the collective calls in which ranks may wait for each other without a message.
const COLLECTIVE_PREFIXES: [&str; 9] = [
    "MPI_Init",
    "MPI_Comm_",
    "MPI_Intercomm_",
    "MPI_File_",
    "MPI_Bcast",
    "MPI_Gather",
    "MPI_Scatter",
    "MPI_Reduce",
    "MPI_Scan",
];

pub fn deadlock(world: &Rc<World>, program: &mut dyn Program) -> Report {
    let mut report = Report::error("deadlock: no rank can go on");
    let mut situation = Situation::of(world, program);
    situation.show(&mut report, ["waits", "wait"]);
    let cycle = situation.cycle();
    if !cycle.is_empty() {
        report.note(describe(&cycle));
    }
    let is_explained = situation.show_near_misses(&mut report, |_| false);
    let missed = situation.missed_ranks();
    if !missed.all().is_empty() {
        situation.program.explain_end(&missed, &mut report);
    }
    if !is_explained {
        situation.advise(&cycle, &missed, &mut report);
    }
    report
}

fn describe(cycle: &[Pending]) -> String {
    let first = cycle[0].rank;
    let link = |pending: &Pending| format!("waits for rank {}", pending.peer.unwrap_or(first));
    let links = |part: &[Pending]| Vec::from_iter(part.iter().map(link)).join(", which ");
    match cycle.len() {
        1 => format!("rank {first} waits for itself"),
        ..=LINKS_SHOWN => format!("rank {first} {}", links(cycle)),
        length => {
            format!("rank {first} {}, and so on round a ring of {length} ranks", links(&cycle[..2]))
        }
    }
}

impl Situation<'_> {
    fn stuck_ranks(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flat_map(|group| group.ranks.all()).copied()
    }

    /// Operations each of which waits for the rank of the next, and the last for that of the first.
    fn cycle(&self) -> Vec<Pending> {
        let next = |rank| self.awaited_by(rank).find(|pending| pending.peer.is_some());
        let mut visited = FxHashSet::default();
        for mut rank in self.stuck_ranks() {
            let mut path = Vec::new();
            while let Some(pending) = next(rank).filter(|_| visited.insert(rank)) {
                path.push(pending);
                rank = pending.peer.unwrap_or(rank);
            }
            if let Some(start) = path.iter().position(|pending| pending.rank == rank) {
                return path[start..].iter().copied().cloned().collect();
            }
        }
        Vec::new()
    }

    /// The ranks that have ended, and that others may be waiting for.
    fn missed_ranks(&self) -> Ranks {
        let names_its_peers = |rank| {
            self.awaited_by(rank).next().is_some()
                && self.awaited_by(rank).all(|pending| pending.peer.is_some())
        };
        let is_in_call = |&rank: &usize| self.program.call_of(rank).is_some();
        if !self.stuck_ranks().filter(is_in_call).all(names_its_peers) {
            return self.ended.clone();
        }
        let peers = self
            .stuck_ranks()
            .flat_map(|rank| self.awaited_by(rank))
            .filter_map(|pending| pending.peer);
        peers.filter(|peer| self.ended.all().binary_search(peer).is_ok()).collect()
    }

    fn advise(&self, cycle: &[Pending], missed: &Ranks, report: &mut Report) {
        let all_are = |side| !cycle.is_empty() && cycle.iter().all(|pending| pending.side == side);
        let names = || self.groups.iter().filter_map(|group| group.call).map(|call| call.name);
        let is_in_collective =
            self.pending.iter().any(|pending| pending.internal && pending.awaited)
                || names()
                    .any(|name| COLLECTIVE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)));
        if all_are(Side::Send) {
            let Pending { bytes, call, .. } = cycle[0];
            report.note(if call.name.to_lowercase().contains("ssend") {
                "a synchronous send ends only once its receive has begun".to_owned()
            } else {
                let size = counted(bytes, "byte");
                format!(
                    "MPI need not buffer a message, so this send of {size} waits for its receive"
                )
            });
            report.help("use MPI_Sendrecv, or post the receives first with MPI_Irecv");
        } else if all_are(Side::Receive) {
            report.help(
                "each rank receives before it sends: let one of them send first, \
                 or use MPI_Sendrecv",
            );
        } else if names().any(|name| name.starts_with("MPI_Win_lock")) {
            report.help(
                "a lock is held until MPI_Win_unlock: take locks in one order on all ranks, \
                 and do not wait for others while holding one",
            );
        } else if names().any(|name| matches!(name, "MPI_Win_start" | "MPI_Win_wait")) {
            report.help(
                "MPI_Win_start needs an MPI_Win_post on each target, \
                 and MPI_Win_wait an MPI_Win_complete on each origin",
            );
        } else if is_in_collective {
            report.help(
                "a collective call needs every rank of its communicator, and all in the same order",
            );
        } else if !missed.all().is_empty() {
            report.help(
                "each receive needs a send of its own, and each send a receive: \
                 count them on both sides",
            );
        }
    }
}
