//! Making communicators out of another, at the cost of the messages that SimGrid sends for it.

use std::cell::{OnceCell, RefCell};
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Comm;
use super::meeting::Gate;
use crate::observer::Step;
use crate::{Error, ErrorClass, Group, Rank, Result, Span, Team};

const CHOICE_BYTES: usize = 8;

struct NewId(u32);

/// What a member of a split asks for. `side` tells an intercommunicator's groups apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    colour: i64,
    side: bool,
    key: i32,
    position: u32,
    world_rank: u32,
}

/// One colour of a split.
struct Part {
    id: u32,
    sides: [Group; 2],
    /// The members' old ranks, ascending.
    positions: Vec<u32>,
}

#[derive(Default)]
struct Split {
    choices: RefCell<Vec<Choice>>,
    parts: OnceCell<FxHashMap<i64, Part>>,
    gate: Gate,
}

impl Split {
    /// All members must have made their choice.
    fn parts(&self, rank: &Rank) -> &FxHashMap<i64, Part> {
        self.parts.get_or_init(|| {
            let mut choices = self.choices.take();
            choices.sort_unstable();
            let part = |members: &[Choice]| {
                let sides = [false, true].map(|side| {
                    let on_side = members.iter().filter(|choice| choice.side == side);
                    Group::from_ranks(on_side.map(|choice| choice.world_rank).collect())
                });
                let mut positions: Vec<u32> =
                    members.iter().map(|choice| choice.position).collect();
                positions.sort_unstable();
                (
                    members[0].colour,
                    Part { id: rank.world().new_communicator_id(), sides, positions },
                )
            };
            choices.chunk_by(|a, b| a.colour == b.colour).map(part).collect()
        })
    }
}

/// Tells apart the groups that may be forming at one time, in O(1).
pub(super) fn subject(name: impl Hash, group: &Group) -> u64 {
    let samples = [0, group.len() / 2, group.len() - 1].map(|rank| group.world_rank(rank));
    FxBuildHasher.hash_one((name, group.len(), samples))
}

impl Comm {
    /// The broadcast of its context with which a new communicator begins.
    pub(super) async fn announce(self) -> Self {
        self.owner().tell(|| Step::Announce(&self));
        self.begin().await
    }

    async fn begin(self) -> Self {
        if self.is_inter() {
            self.rendezvous().await;
        } else {
            self.broadcast_word(0).await;
        }
        self
    }

    /// A duplicate that nobody has heard of yet. `MPI_Comm_idup` starts [`Self::confirm`] on it.
    pub fn duplicate_silently(&self) -> Comm {
        let id = self.meet(|| NewId(self.owner().world().new_communicator_id())).0;
        let copy = Comm::new(
            self.owner(),
            id,
            self.rank(),
            self.group().clone(),
            self.remote_group().cloned(),
        );
        self.topology().into_iter().fold(copy, Comm::with_topology)
    }

    /// The messages that make a silent duplicate a real one.
    pub async fn confirm(self) {
        self.announce().await;
    }

    pub async fn dup(&self) -> Comm {
        self.duplicate_silently().announce().await
    }

    /// Ranks outside `group` get nothing and pay nothing. Disjoint groups may be given at once.
    pub async fn create(&self, group: &Group) -> Result<Option<Comm>> {
        let position = group.rank_of(self.owner().id());
        if self.is_inter() {
            return Ok(self.split_freely(position.map(|_| 0), position.unwrap_or(0) as i32).await);
        }
        let ids = self.meet(RefCell::<FxHashMap<usize, u32>>::default);
        let Some(position) = position else { return Ok(None) };
        let (first, world) = (group.world_rank(0), self.owner().world());
        if !ids.borrow().contains_key(&first) {
            self.check_includes(group)?;
        }
        let id = *ids.borrow_mut().entry(first).or_insert_with(|| world.new_communicator_id());
        Ok(Some(Comm::new(self.owner(), id, position, group.clone(), None).announce().await))
    }

    fn check_includes(&self, group: &Group) -> Result<()> {
        let mut members = (0..group.len()).map(|rank| group.world_rank(rank));
        match members.find(|&member| self.group().rank_of(member).is_none()) {
            None => Ok(()),
            Some(rank) => Err(Error::new(
                ErrorClass::Group,
                format!("the group holds rank {rank}, which is not in the communicator"),
            )),
        }
    }

    /// A call that only the members of `group` make, all with the same `name`.
    pub async fn create_from_group(owner: &Rank, group: &Group, name: impl Hash) -> Option<Comm> {
        let position = group.rank_of(owner.id())?;
        let (world, meetings) = (owner.world(), &owner.world().meetings);
        let occasion = meetings.next_occasion(owner.id(), subject(name, group));
        let id = meetings.join(occasion, group.len(), || NewId(world.new_communicator_id())).0;
        Some(Comm::new(owner, id, position, group.clone(), None).announce().await)
    }

    /// Whether this is the second group of an intercommunicator, by a rule that both share.
    pub(super) fn side(&self) -> bool {
        self.remote_group().is_some_and(|remote| remote.world_rank(0) < self.group().world_rank(0))
    }

    fn choose(&self, split: &Split, colour: Option<i64>, key: i32) {
        let (position, world_rank) = (self.rank() as u32, self.owner().id() as u32);
        let choice =
            colour.map(|colour| Choice { colour, side: self.side(), key, position, world_rank });
        split.choices.borrow_mut().extend(choice);
    }

    fn take_part(&self, split: &Split, colour: i64) -> Option<Comm> {
        let part = split.parts(self.owner()).get(&colour)?;
        let [own, other] = [self.side(), !self.side()].map(|side| &part.sides[usize::from(side)]);
        if self.is_inter() && other.is_empty() {
            return None;
        }
        let remote = self.is_inter().then(|| other.clone());
        Some(Comm::new(self.owner(), part.id, own.rank_of(self.owner().id())?, own.clone(), remote))
    }

    /// A split that sends nothing, as `MPI_Comm_split_type` is.
    pub async fn split_freely(&self, colour: Option<i64>, key: i32) -> Option<Comm> {
        self.owner().tell(|| Step::Split { comm: self, colour, key, silent: true });
        let split = self.meet(Split::default);
        self.choose(&split, colour, key);
        split.gate.pass(self.owner(), self.members()).await;
        self.take_part(&split, colour?)
    }

    /// Rank 0 gathers the choices, then answers colour by colour.
    pub async fn split(&self, colour: Option<i64>, key: i32) -> Option<Comm> {
        if self.is_inter() {
            return self.split_freely(colour, key).await;
        }
        self.owner().tell(|| Step::Split { comm: self, colour, key, silent: false });
        let (split, team, word) =
            (self.meet(Split::default), Team::new(self), Span::void(CHOICE_BYTES));
        self.choose(&split, colour, key);
        if self.rank() > 0 {
            team.wait(team.isend(0, word).await).await;
            colour?;
            team.recv(0, word).await;
        } else {
            let mut requests: Vec<_> =
                (1..self.size()).map(|member| team.irecv(member, word)).collect();
            team.wait_all(&requests).await;
            let mut parts: Vec<_> = split.parts(self.owner()).values().collect();
            parts.sort_unstable_by_key(|part| part.positions[0]);
            for part in parts {
                requests.clear();
                for &member in part.positions.iter().filter(|&&member| member > 0) {
                    requests.push(team.isend(member as usize, word).await);
                }
                team.wait_all(&requests).await;
            }
        }
        Some(self.take_part(&split, colour?)?.begin().await)
    }
}
