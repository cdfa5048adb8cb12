//! Joining two groups into an intercommunicator, and merging them again.

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Comm;
use super::construct::subject;
use super::meeting::Gate;
use crate::{Buffer, Datatype, Error, ErrorClass, Group, Rank, Result};

/// The groups that leaders have offered each other, by the id that each proposed.
#[derive(Default)]
struct Offers(RefCell<FxHashMap<u32, Group>>);

/// The id and the remote group, as a leader leaves them for its own group.
#[derive(Default)]
struct Deal(OnceCell<Result<(u32, Group)>>);

#[derive(Default)]
struct Merger {
    high: [Cell<bool>; 2],
    merged: OnceCell<(u32, Group)>,
    gate: Gate,
}

impl Comm {
    /// `bridge` is the peer communicator, the remote leader in it and the tag; only `leader` has
    /// one.
    pub async fn create_inter(
        &self,
        leader: usize,
        bridge: Option<(&Comm, i32, i32)>,
    ) -> Result<Comm> {
        let deal = self.meet(Deal::default);
        if let Some((peer, remote_leader, tag)) = bridge {
            let outcome = self.negotiate(peer, remote_leader, tag).await;
            deal.0.get_or_init(|| outcome);
        }
        self.broadcast_word(leader).await;
        let no_leader =
            || Err(Error::new(ErrorClass::Rank, "the ranks name different local leaders"));
        let (id, remote) = deal.0.get().cloned().unwrap_or_else(no_leader)?;
        Ok(Comm::new(self.owner(), id, self.rank(), self.group().clone(), Some(remote)))
    }

    async fn negotiate(&self, peer: &Comm, remote_leader: i32, tag: i32) -> Result<(u32, Group)> {
        let (owner, world) = (self.owner(), self.owner().world());
        let offers = world.attachments().get_or_insert_with(Offers::default);
        let own_id = world.new_communicator_id();
        offers.0.borrow_mut().insert(own_id, self.group().clone());
        let word = owner.scratch(size_of::<u32>());
        owner.write(word.span(), |bytes| bytes.copy_from_slice(&own_id.to_le_bytes()));
        let buffer = Buffer::in_span(word.span(), word.span().len(), Datatype::BYTE);
        peer.sendrecv_replace(&buffer, (remote_leader, tag), (remote_leader, tag))
            .await?
            .into_result()?;
        let their_id = owner
            .read(word.span(), |bytes| bytes.try_into().map(u32::from_le_bytes).ok())
            .flatten();
        let offer = their_id.and_then(|id| Some((id, offers.0.borrow_mut().remove(&id)?)));
        let (their_id, remote) = offer.ok_or_else(|| {
            Error::new(
                ErrorClass::Tag,
                format!("another message with tag {tag} came between the two leaders"),
            )
        })?;
        if (0..remote.len()).any(|rank| self.group().rank_of(remote.world_rank(rank)).is_some()) {
            return Err(Error::new(
                ErrorClass::Comm,
                "the two groups of an intercommunicator overlap",
            ));
        }
        Ok((own_id.min(their_id), remote))
    }

    /// A call that the members of both groups make, all with the same `name`.
    pub async fn create_inter_from_groups(
        owner: &Rank,
        own: &Group,
        remote: &Group,
        name: impl Hash,
    ) -> Option<Comm> {
        let position = own.rank_of(owner.id()).filter(|_| !remote.is_empty())?;
        let (world, meetings) = (owner.world(), &owner.world().meetings);
        let occasion =
            meetings.next_occasion(owner.id(), subject(&name, own) ^ subject(&name, remote));
        let id = *meetings.join(occasion, own.len() + remote.len(), || world.new_communicator_id());
        Some(Comm::new(owner, id, position, own.clone(), Some(remote.clone())).announce().await)
    }

    /// One communicator of both groups, the `high` one last.
    pub async fn merge(&self, high: bool) -> Comm {
        let (merger, side) = (self.meet(Merger::default), usize::from(self.side()));
        merger.high[side].set(high);
        merger.gate.pass(self.owner(), self.members()).await;
        let comes_last = (merger.high[side].get(), side) > (merger.high[1 - side].get(), 1 - side);
        let (id, group) = merger.merged.get_or_init(|| {
            let groups = if comes_last {
                [self.peers(), self.group()]
            } else {
                [self.group(), self.peers()]
            };
            let members = groups
                .iter()
                .flat_map(|group| (0..group.len()).map(|rank| group.world_rank(rank) as u32));
            (self.owner().world().new_communicator_id(), Group::from_ranks(members.collect()))
        });
        let position = self.rank() + if comes_last { self.peers().len() } else { 0 };
        Comm::new(self.owner(), *id, position, group.clone(), None).announce().await
    }
}
