//! How waits find their requests.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smpi_mpi::Request;

use super::fields::{Fields, Parsed};
use crate::format::{ANY_SOURCE, Key, UNDEFINED_RANK};

/// A rank remembers this many of the keys that it has used, so that memory stays bounded.
const KEYS_REMEMBERED: usize = 1024;

/// The fields of a wait or a test, in which ranks count from `first_rank`.
#[inline]
pub(super) fn parse_key(fields: &mut Fields, first_rank: i32) -> Parsed<Key> {
    let mut rank = |what| {
        fields.integer(what).map(|rank| match rank {
            ANY_SOURCE | UNDEFINED_RANK => rank,
            _ if rank < first_rank => i32::MAX,
            _ => rank - first_rank,
        })
    };
    Ok(Key::message(rank("source")?, rank("destination")?, fields.tag()?))
}

/// The keys that a rank has used. Past a limit, every key is taken to have been.
#[derive(Default)]
pub(super) struct UsedKeys(FxHashSet<Key>);

impl UsedKeys {
    #[inline]
    pub(super) fn insert(&mut self, key: Key) {
        if self.0.len() < KEYS_REMEMBERED {
            self.0.insert(key);
        }
    }

    pub(super) fn contains(&self, key: Key) -> bool {
        self.0.len() == KEYS_REMEMBERED || self.0.contains(&key)
    }
}

/// A rank's open requests, oldest first for each key.
#[derive(Default)]
pub(super) struct Requests {
    open: FxHashMap<Key, SmallVec<[Request; 1]>>,
    used: UsedKeys,
}

impl Requests {
    #[inline]
    pub(super) fn file(&mut self, key: Key, request: Request) {
        self.open.entry(key).or_default().push(request);
        self.used.insert(key);
    }

    /// A replay may be quicker than the recorded run, so a test may have closed the request already.
    #[inline]
    pub(super) fn take(&mut self, key: Key, action: &str) -> Parsed<Option<Request>> {
        match self.open.entry(key) {
            Entry::Occupied(queue) if queue.get().len() == 1 => Ok(queue.remove().pop()),
            Entry::Occupied(mut queue) => Ok(Some(queue.get_mut().remove(0))),
            Entry::Vacant(_) if self.used.contains(key) => Ok(None),
            Entry::Vacant(_) => Err(format!("{action} matches no request")),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.open.values().map(SmallVec::len).sum()
    }

    #[inline]
    pub(super) fn take_all(&mut self, into: &mut Vec<Request>) {
        into.clear();
        into.extend(self.open.drain().flat_map(|(_, queue)| queue));
    }
}
