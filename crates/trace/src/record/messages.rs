//! Sends, receives, and the requests that they leave open.

use std::fmt;

use rustc_hash::FxHashMap;
use smpi_mpi::observer::Endpoint;
use smpi_mpi::{ANY_SOURCE, ANY_TAG, Request, SendMode};

use super::{Extra, Recorder};
use crate::format::{self, Key, Unit};

/// The requests that the trace has told of, and not closed.
#[derive(Default)]
pub(super) struct OpenRequests {
    keys: FxHashMap<Request, Key>,
    /// How many have each key. Abandoned ones stay open in a replay, so they still count.
    shares: FxHashMap<Key, u32>,
    has_abandoned: bool,
    names_given: u32,
}

impl OpenRequests {
    pub(super) fn new_name(&mut self) -> u32 {
        self.names_given = self.names_given.wrapping_add(1);
        self.names_given
    }

    pub(super) fn open(&mut self, request: Request, key: Key) {
        self.keys.insert(request, key);
        *self.shares.entry(key).or_default() += 1;
    }

    fn close(&mut self, request: Request) -> Option<Key> {
        let key = self.keys.remove(&request)?;
        let others = self.shares.remove(&key).filter(|&count| count > 1);
        self.shares.extend(others.map(|count| (key, count - 1)));
        Some(key)
    }
}

/// An endpoint as a line gives it.
struct Message {
    /// The rank itself, and its peer, in the communicator that the line names.
    own: i32,
    peer: i32,
    tag: i32,
    count: usize,
    unit: Unit,
    on: Extra<u32>,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} {} {}{}", self.peer, self.tag, self.count, self.unit.id, self.on)
    }
}

impl Recorder {
    fn requests(&mut self) -> &mut OpenRequests {
        &mut self.ranks[self.rank].requests
    }

    fn message(&mut self, Endpoint { comm, buffer, peer, tag }: Endpoint) -> Message {
        let (on, unit) = (self.name_of(comm), Unit::of(&buffer.datatype));
        let (own, peer) = match (on.1, peer) {
            (Some(_), ANY_SOURCE) => (comm.rank(), format::ANY_SOURCE),
            (Some(_), _) => (comm.rank(), peer),
            (None, ANY_SOURCE) => (self.rank, format::ANY_SOURCE),
            (None, _) => (self.rank, comm.peers().world_rank(peer as usize) as i32),
        };
        let tag = if tag == ANY_TAG { format::ANY_TAG } else { tag };
        Message { own: own as i32, peer, tag, count: unit.count(buffer), unit, on }
    }

    /// Writes the line that starts a request, and returns the key by which a wait finds it.
    fn start(&mut self, line: fmt::Arguments, key: Key) -> Key {
        let name = self.options.extended.then(|| self.requests().new_name());
        self.write(format_args!("{line}{}", Extra("request", name)));
        name.map_or(key, Key::Named)
    }

    fn start_send(&mut self, message: &Message, options: fmt::Arguments) -> Key {
        let key = Key::message(message.own, message.peer, message.tag);
        self.start(format_args!("isend {message}{options}"), key)
    }

    fn start_receive(&mut self, message: &Message) -> Key {
        let key = Key::message(message.peer, message.own, message.tag);
        self.start(format_args!("irecv {message}"), key)
    }

    pub(super) fn send(
        &mut self,
        to: Endpoint,
        mode: SendMode,
        request: Option<Request>,
        persistent: bool,
    ) {
        let (message, is_extended) = (self.message(to), self.options.extended);
        let mode = match mode {
            SendMode::Standard => None,
            SendMode::Buffered => Some("buffered"),
            SendMode::Synchronous => Some("synchronous"),
        };
        let mode = Extra("mode", mode.filter(|_| is_extended));
        let Some(request) = request else {
            return self.write(format_args!("send {message}{mode}"));
        };
        let persistent = Extra("persistent", (persistent && is_extended).then_some("yes"));
        let key = self.start_send(&message, format_args!("{mode}{persistent}"));
        self.requests().open(request, key);
    }

    pub(super) fn receive(&mut self, from: Endpoint, request: Option<Request>) {
        let message = self.message(from);
        let Some(request) = request else { return self.write(format_args!("recv {message}")) };
        let key = self.start_receive(&message);
        self.requests().open(request, key);
    }

    /// `sendRecv` has no tags, and the peer may well use another call. So any other tag than 0
    /// is written as what the call does.
    pub(super) fn exchange(&mut self, to: Endpoint, from: Endpoint) {
        let (out, back) = (self.message(to), self.message(from));
        if out.tag == 0 && back.tag == 0 && out.peer != out.own && back.peer >= 0 {
            return self.write(format_args!(
                "sendRecv {} {} {} {} {} {}{}",
                out.count, out.peer, back.count, back.peer, out.unit.id, back.unit.id, out.on
            ));
        }
        let (sent, received) = (self.start_send(&out, format_args!("")), self.start_receive(&back));
        if self.requests().shares.is_empty() {
            return self.write(format_args!("waitall 2"));
        }
        self.write(format_args!("wait {received}"));
        self.write(format_args!("wait {sent}"));
    }

    pub(super) fn wait(&mut self, request: Request) {
        if let Some(key) = self.requests().close(request) {
            self.write(format_args!("wait {key}"));
        }
    }

    /// The action `waitall` takes every open request, so it serves only when the call does too.
    pub(super) fn wait_all(&mut self, requests: &[Request]) {
        let open = self.requests();
        let known = requests.iter().filter(|request| open.keys.contains_key(request)).count();
        if known == 0 || known < open.keys.len() || open.has_abandoned {
            return requests.iter().for_each(|&request| self.wait(request));
        }
        open.keys.clear();
        open.shares.clear();
        self.write(format_args!("waitall {}", requests.len()));
    }

    pub(super) fn test(&mut self, request: Request, passed: bool) {
        let Some(&key) = self.requests().keys.get(&request) else { return };
        self.write(format_args!("test {key}"));
        // On a slower platform the test fails, and then this wait is what holds the rank. It is
        // left out if it could take another request.
        if passed
            && self.requests().close(request).is_some()
            && !self.requests().shares.contains_key(&key)
        {
            self.write(format_args!("wait {key}"));
        }
    }

    pub(super) fn cancel(&mut self, request: Request, cancelled: Request) {
        let Some(key) = self.requests().close(request) else { return };
        self.requests().open(cancelled, key);
        match key {
            Key::Named(_) => self.write(format_args!("cancel {key}")),
            Key::Message { .. } => self.leave_out(true),
        }
    }

    pub(super) fn abandon(&mut self, request: Request) {
        if !self.options.extended {
            let open = self.requests();
            open.has_abandoned |= open.keys.remove(&request).is_some();
        } else if let Some(key) = self.requests().close(request) {
            self.write(format_args!("request_free {key}"));
        }
    }
}
