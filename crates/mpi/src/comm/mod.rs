//! Communicators: one rank's view of a group, and a context that keeps its messages apart.

mod construct;
mod exchange;
mod inter;
mod meeting;
mod point_to_point;

use std::cell::Cell;
use std::rc::Rc;

pub(crate) use meeting::Meetings;
pub use point_to_point::Probed;

use crate::attachments::Attachments;
use crate::{Group, Rank};

pub const PROC_NULL: i32 = -1;
pub const ANY_SOURCE: i32 = -2;
pub const ANY_TAG: i32 = -1;

const WORLD_ID: u32 = 0;
/// One serves every rank, as its messages never leave home.
const SELF_ID: u32 = 1;

struct Membership {
    owner: Rank,
    id: u32,
    position: u32,
    group: Group,
    remote: Option<Group>,
    /// Members make their collective calls in one order, so these counts agree.
    collectives: Cell<u32>,
    meetings: Cell<u32>,
    attachments: Attachments,
}

#[derive(Clone)]
pub struct Comm(Rc<Membership>);

impl Comm {
    fn new(owner: &Rank, id: u32, position: usize, group: Group, remote: Option<Group>) -> Self {
        let (collectives, meetings, attachments) = Default::default();
        let (owner, position) = (owner.clone(), position as u32);
        Self(Rc::new(Membership {
            owner,
            id,
            position,
            group,
            remote,
            collectives,
            meetings,
            attachments,
        }))
    }

    pub(crate) fn of_world(owner: &Rank) -> Self {
        Self::new(owner, WORLD_ID, owner.id(), Group::range(0, owner.world().size()), None)
    }

    /// `MPI_COMM_SELF`. Make it once for a rank, and keep it.
    pub fn of_self(owner: &Rank) -> Self {
        Self::new(owner, SELF_ID, 0, Group::range(owner.id(), 1), None)
    }

    /// A communicator agreed on without a word. Every member of `group`, `owner` among them,
    /// passes the same `id` from [`crate::World::new_communicator_id`].
    pub fn agreed(owner: &Rank, id: u32, group: Group) -> Option<Self> {
        Some(Self::new(owner, id, group.rank_of(owner.id())?, group, None))
    }

    /// The rank whose view this is.
    #[inline]
    pub fn owner(&self) -> &Rank {
        &self.0.owner
    }

    /// Equal for all its members, and for no other communicator of theirs.
    #[inline]
    pub fn id(&self) -> u32 {
        self.0.id
    }

    #[inline]
    pub fn rank(&self) -> usize {
        self.0.position as usize
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.0.group.len()
    }

    #[inline]
    pub fn group(&self) -> &Group {
        &self.0.group
    }

    #[inline]
    pub fn remote_group(&self) -> Option<&Group> {
        self.0.remote.as_ref()
    }

    pub fn is_world(&self) -> bool {
        self.id() == WORLD_ID
    }

    #[inline]
    pub fn is_inter(&self) -> bool {
        self.0.remote.is_some()
    }

    /// The group that sends and receives address.
    #[inline]
    pub fn peers(&self) -> &Group {
        self.0.remote.as_ref().unwrap_or(&self.0.group)
    }

    pub fn attachments(&self) -> &Attachments {
        &self.0.attachments
    }

    /// Numbers the collective call that is beginning.
    #[inline]
    pub(crate) fn next_collective(&self) -> u32 {
        self.0.collectives.replace(self.0.collectives.get().wrapping_add(1))
    }
}
