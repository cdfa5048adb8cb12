//! Turns messages into the arrows of a timeline, each with one start and one end.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smpi_mpi::Event;
use smpi_mpi::observer::MessageId;

#[derive(Clone, Copy)]
pub(crate) struct Arrow {
    /// Counts from 1 over the run.
    pub(crate) number: u64,
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) bytes: usize,
    /// Negative for the messages of collectives and one-sided calls.
    pub(crate) tag: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tip {
    /// On entry to the send.
    Sent,
    /// On return from the call that completes the receive; for an internal message, on arrival.
    Received,
    Cancelled,
    /// At the end of the run.
    NeverReceived,
}

pub(crate) type Tips = SmallVec<[(Tip, Arrow); 2]>;

pub(crate) struct Arrows {
    has_internals: bool,
    count: u64,
    /// By sender, those whose send still pays its overhead.
    delayed: FxHashMap<usize, SmallVec<[Arrow; 1]>>,
    travelling: FxHashMap<MessageId, Arrow>,
    /// By receiver, those whose receive has yet to return.
    received: FxHashMap<usize, Tips>,
    /// How many calls each rank is in.
    calls: Vec<u32>,
}

impl Arrows {
    pub(crate) fn new(ranks: usize, has_internals: bool) -> Arrows {
        Arrows {
            has_internals,
            count: 0,
            delayed: FxHashMap::default(),
            travelling: FxHashMap::default(),
            received: FxHashMap::default(),
            calls: vec![0; ranks],
        }
    }

    /// What to draw at the date of this event, and before it.
    pub(crate) fn follow(&mut self, event: &Event) -> Tips {
        let tip = match *event {
            Event::CallEntered { rank, .. } => {
                self.calls[rank] += 1;
                None
            }
            Event::CallLeft { rank } => {
                self.calls[rank] -= 1;
                return self.received.remove(&rank).unwrap_or_default();
            }
            Event::RankEnded { rank } => {
                self.calls[rank] = 0;
                return self.received.remove(&rank).unwrap_or_default();
            }
            Event::SendDelayed { from, to, bytes, tag } => {
                let arrow = self.start(from, to, bytes, tag);
                self.delayed.entry(from).or_default().push(arrow);
                Some((Tip::Sent, arrow))
            }
            Event::MessageSent { internal: true, .. } if !self.has_internals => None,
            Event::MessageSent { id, from, to, bytes, tag, internal } => {
                return self.send(id, from, to, bytes, if internal { !tag } else { tag });
            }
            Event::MessageArrived { id } if self.is_internal(id) => self.end(id, Tip::Received),
            Event::MessageReceived { id } => self.receive(id),
            Event::MessageWithdrawn { id } => self.end(id, Tip::Cancelled),
            _ => None,
        };
        tip.into_iter().collect()
    }

    /// Ends the arrows that are left.
    pub(crate) fn finish(&mut self) -> Tips {
        let delayed = self.delayed.drain().flat_map(|(_, arrows)| arrows);
        let lost = self.travelling.drain().map(|(_, arrow)| arrow).chain(delayed);
        let received = self.received.drain().flat_map(|(_, tips)| tips);
        let mut tips: Tips =
            lost.map(|arrow| (Tip::NeverReceived, arrow)).chain(received).collect();
        tips.sort_unstable_by_key(|(_, arrow)| arrow.number);
        tips
    }

    fn start(&mut self, from: usize, to: usize, bytes: usize, tag: i32) -> Arrow {
        self.count += 1;
        Arrow { number: self.count, from, to, bytes, tag }
    }

    fn send(&mut self, id: MessageId, from: usize, to: usize, bytes: usize, tag: i32) -> Tips {
        let delayed = self.delayed.get_mut(&from).and_then(|arrows| {
            let is_it = |arrow: &Arrow| (arrow.to, arrow.bytes, arrow.tag) == (to, bytes, tag);
            Some(arrows.remove(arrows.iter().position(is_it)?))
        });
        let arrow = delayed.unwrap_or_else(|| self.start(from, to, bytes, tag));
        // An id is used again only once its earlier message is gone.
        let earlier = self.travelling.insert(id, arrow).map(|arrow| (Tip::Received, arrow));
        earlier.into_iter().chain(delayed.is_none().then_some((Tip::Sent, arrow))).collect()
    }

    fn is_internal(&self, id: MessageId) -> bool {
        self.travelling.get(&id).is_some_and(|arrow| arrow.tag < 0)
    }

    fn end(&mut self, id: MessageId, tip: Tip) -> Option<(Tip, Arrow)> {
        Some((tip, self.travelling.remove(&id)?))
    }

    fn receive(&mut self, id: MessageId) -> Option<(Tip, Arrow)> {
        let (tip, arrow) = self.end(id, Tip::Received)?;
        if self.calls[arrow.to] == 0 {
            return Some((tip, arrow));
        }
        self.received.entry(arrow.to).or_default().push((tip, arrow));
        None
    }
}
