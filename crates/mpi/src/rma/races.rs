//! Under `--check`: one-sided calls that race with each other, or with the program's own stores.
//!
//! Two accesses race if they come from one origin with no completion between them, or from any two
//! between the same fences.

use rustc_hash::FxHashMap;

use super::Window;
use crate::check::ranges::{Key, Ranges};
use crate::warning::Warning;
use crate::{Buffer, Call, Error, ErrorClass};

#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub(super) writes: bool,
    pub(super) is_atomic: bool,
}

struct Access {
    /// A world rank.
    origin: usize,
    call: Call,
    manner: Manner,
    /// How many fences came before it, and what it left in the window, if a fence will end it.
    fenced: Option<(u64, u64)>,
}

/// What an origin has not completed at one target.
#[derive(Default)]
struct Open {
    accesses: Vec<Key>,
    buffers: Vec<(Call, Buffer, u64)>,
}

#[derive(Default)]
struct Origin {
    fences: u64,
    by_target: FxHashMap<usize, Open>,
}

/// Both are by rank in the window.
#[derive(Default)]
pub(super) struct Races {
    targets: FxHashMap<usize, Ranges<Access>>,
    origins: FxHashMap<usize, Origin>,
}

impl Window {
    /// Notes an access whose data has just moved, between `remote` and the origin's `buffers`.
    #[inline]
    pub(super) fn watch(
        &self,
        target: usize,
        remote: &Buffer,
        buffers: &[Option<&Buffer>],
        manner: Manner,
    ) {
        if self.owner().world().is_checked() && remote.bytes() > 0 {
            self.record(target, remote, buffers, manner);
        }
    }

    #[cold]
    fn record(&self, target: usize, remote: &Buffer, buffers: &[Option<&Buffer>], manner: Manner) {
        let Races { targets, origins } = &mut *self.0.common.races.borrow_mut();
        let (accesses, origin) =
            (targets.entry(target).or_default(), origins.entry(self.comm().rank()).or_default());
        let (rank, call) = (self.owner().id(), self.owner().call());
        let fences = self.epochs().is_fenced().then_some(origin.fences);
        let races = |other: &Access| {
            let is_concurrent = other.origin == rank
                || fences.is_some() && other.fenced.map(|(fences, _)| fences) == fences;
            is_concurrent
                && (manner.writes || other.manner.writes)
                && !(manner.is_atomic && other.manner.is_atomic)
        };
        if let Some(other) = accesses.overlapping(remote, races) {
            let owner = self.comm().group().world_rank(target);
            let cause = format!(
                "conflicting accesses: {} of rank {rank} and {} of rank {} overlap in the \
                 window of rank {owner}, in one epoch",
                call.name, other.call.name, other.origin
            );
            let error = Error::new(ErrorClass::RmaConflict, cause)
                .with_counterpart(other.origin, other.call);
            self.complain(
                rank,
                call,
                error.with_hint(
                    "they may happen in either order: put a fence or a flush between them, \
                 or use MPI_Accumulate for both",
                ),
            );
        }
        // A wait completes a call with a request, out of our sight: all of it, if it only reads.
        let has_request = call.name.starts_with("MPI_R");
        if has_request && !manner.writes {
            return;
        }
        let open = origin.by_target.entry(target).or_default();
        let fenced = fences.map(|fences| (fences, self.digest(remote)));
        open.accesses.push(accesses.insert(remote, Access { origin: rank, call, manner, fenced }));
        if !has_request {
            open.buffers.extend(
                buffers.iter().flatten().map(|&buffer| (call, buffer.clone(), self.digest(buffer))),
            );
        }
    }

    /// This rank's calls to a target, or to all, are complete: here only, or `at_target` too.
    #[inline]
    pub(super) fn settle(&self, target: Option<usize>, at_target: bool) {
        if self.owner().world().is_checked() {
            self.close(target, at_target);
        }
    }

    #[cold]
    fn close(&self, target: Option<usize>, at_target: bool) {
        let Races { targets, origins } = &mut *self.0.common.races.borrow_mut();
        let (origin, rank) = (origins.entry(self.comm().rank()).or_default(), self.owner().id());
        for (member, open) in origin
            .by_target
            .iter_mut()
            .filter(|(member, _)| target.is_none_or(|target| target == **member))
        {
            for (call, ..) in
                open.buffers.drain(..).filter(|(_, buffer, digest)| self.digest(buffer) != *digest)
            {
                let cause = format!(
                    "rank {rank} modified the buffer of {} before the call was complete",
                    call.name
                );
                let error = Error::new(ErrorClass::Buffer, cause)
                    .with_counterpart(rank, self.owner().call());
                self.complain(
                    rank,
                    call,
                    error.with_hint(
                        "the buffer changed between these two calls; \
                     it belongs to MPI until the epoch ends or is flushed",
                    ),
                );
            }
            let accesses = targets.entry(*member).or_default();
            open.accesses.retain(|&key| {
                // Once its data is here, a read is over at the target too.
                let is_read = |(_, access): &mut (_, Access)| {
                    !access.manner.writes && access.fenced.is_none()
                };
                let is_over = at_target || accesses.get_mut(key).is_some_and(is_read);
                !is_over || accesses.remove(key).is_none()
            });
        }
    }

    /// On entering a fence, while the others' accesses to this rank are still on record.
    pub(super) fn settle_at_fence(&self) {
        if !self.owner().world().is_checked() {
            return;
        }
        self.close(None, false);
        let Races { targets, origins } = &mut *self.0.common.races.borrow_mut();
        let (own, rank) = (origins.entry(self.comm().rank()).or_default(), self.owner().id());
        for (buffer, access) in targets.get(&self.comm().rank()).into_iter().flat_map(Ranges::iter)
        {
            let has_changed =
                |(fences, digest)| fences == own.fences && digest != self.digest(buffer);
            if !access.manner.is_atomic && access.fenced.is_some_and(has_changed) {
                let cause = format!(
                    "conflicting accesses: rank {rank} modified the part of its window that {} \
                     reaches, in the same epoch",
                    access.call.name
                );
                let error = Error::new(ErrorClass::RmaConflict, cause)
                    .with_counterpart(rank, self.owner().call());
                self.complain(
                    access.origin,
                    access.call,
                    error.with_hint("put a fence between the store and the one-sided call"),
                );
            }
        }
        own.fences += 1;
    }

    fn digest(&self, buffer: &Buffer) -> u64 {
        let memory = &mut self.owner().state().memory;
        if memory.is_private(buffer) { memory.digest(buffer) } else { 0 }
    }

    fn complain(&self, rank: usize, call: Call, error: Error) {
        self.owner().state().warn(call, None, || Warning {
            rank,
            call,
            error,
            breaks_the_standard: true,
        });
    }
}
