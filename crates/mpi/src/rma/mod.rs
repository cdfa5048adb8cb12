//! One-sided communication (MPI 4.0, chapter 12).
//!
//! Data moves in the call that asks for it, so every access is atomic and in order. The transfers
//! that a real network would carry only decide how long the synchronising calls wait.

mod access;
mod checks;
mod epoch;
mod locks;
mod polling;
mod races;
mod region;
mod sync;
mod transfers;

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

use epoch::Epochs;
pub use locks::LockKind;
use locks::Locks;
use polling::Polling;
use races::Races;
use region::{Attachments, Storage};
pub use region::{Region, Target};
use transfers::{Ledger, Scope};

use crate::{Buffer, Comm, Datatype, Rank, Request, Result, Team, ensure};

/// What each member tells the others when a window is made.
const DESCRIPTION_BYTES: usize = 8;

/// Where a window's memory comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    Created,
    Allocated,
    /// One block for all members, with their regions end to end.
    Shared,
    Dynamic,
}

/// One rank's view of a window. Clones are the same window.
#[derive(Clone)]
pub struct Window(Rc<View>);

struct View {
    /// A private duplicate.
    comm: Comm,
    flavor: Flavor,
    common: Rc<Common>,
    epochs: RefCell<Epochs>,
    polling: RefCell<Polling>,
    /// Carry the messages of `MPI_Win_post` and of `MPI_Win_complete`.
    posts: Team,
    completions: Team,
    /// The receives of the latter, from the first `MPI_Win_test` until the epoch ends.
    awaited: Cell<Vec<Request>>,
}

/// What all members share.
struct Common {
    members: Box<[Member]>,
    /// The tickets are promises.
    locks: RefCell<Locks<Request>>,
    /// Lets each target serve one atomic call at a time.
    atomics: RefCell<Locks<Request>>,
    storage: RefCell<Vec<Storage>>,
    races: RefCell<Races>,
}

#[derive(Default)]
struct Member {
    region: Cell<Region>,
    attachments: RefCell<Attachments>,
    ledger: Ledger,
}

impl Window {
    /// Collective. The base of `region` matters only for [`Flavor::Created`].
    pub async fn new(comm: &Comm, flavor: Flavor, mut region: Region) -> Result<Self> {
        ensure!(!comm.is_inter(), Comm, "a window cannot be made on an intercommunicator");
        comm.agree_on_call()?;
        let comm = comm.duplicate_silently();
        let common = comm.meet(|| Common::new(comm.size()));
        if flavor == Flavor::Allocated {
            region.base = common.allocate(region.size)?;
        }
        common.members[comm.rank()].region.set(region);
        comm.allgather(Buffer::void(DESCRIPTION_BYTES, Datatype::BYTE)).await?;
        if flavor == Flavor::Shared && common.storage.borrow().is_empty() {
            common.allocate_shared()?;
            checks::warn_if_apart(&comm);
        }
        let posts = Team::new(&comm);
        let (completions, (epochs, polling, awaited)) = (posts.lane(1), Default::default());
        Ok(Self(Rc::new(View {
            comm,
            flavor,
            common,
            epochs,
            polling,
            posts,
            completions,
            awaited,
        })))
    }

    /// Collective.
    pub async fn free(&self) -> Result<()> {
        self.check_closed()?;
        self.comm().agree_on_call()?;
        self.drain_between_barriers().await
    }

    /// Fails if this rank has an epoch open.
    pub fn check_closed(&self) -> Result<()> {
        self.epochs().check_closed()
    }

    pub fn comm(&self) -> &Comm {
        &self.0.comm
    }

    pub fn flavor(&self) -> Flavor {
        self.0.flavor
    }

    pub fn region(&self, rank: usize) -> Region {
        self.member(rank).region.get()
    }

    /// A member's part of a shared window, or for `None` the first part that is not empty.
    pub fn shared_region(&self, rank: Option<usize>) -> Result<Region> {
        let is_shared = self.flavor() == Flavor::Shared;
        ensure!(is_shared, RmaFlavor, "the window was not made by MPI_Win_allocate_shared");
        let first = || (0..self.comm().size()).find(|&rank| self.region(rank).size > 0);
        Ok(self.region(rank.or_else(first).unwrap_or(0)))
    }

    pub fn attach(&self, base: usize, size: usize) -> Result<()> {
        self.own_attachments()?.attach(base, size)
    }

    pub fn detach(&self, base: usize) -> Result<()> {
        self.own_attachments()?.detach(base)
    }

    fn own_attachments(&self) -> Result<RefMut<'_, Attachments>> {
        let is_dynamic = self.flavor() == Flavor::Dynamic;
        ensure!(is_dynamic, RmaFlavor, "the window was not made by MPI_Win_create_dynamic");
        Ok(self.member(self.comm().rank()).attachments.borrow_mut())
    }

    fn owner(&self) -> &Rank {
        self.comm().owner()
    }

    fn member(&self, rank: usize) -> &Member {
        &self.0.common.members[rank]
    }

    fn epochs(&self) -> RefMut<'_, Epochs> {
        self.0.epochs.borrow_mut()
    }

    async fn drain_between_barriers(&self) -> Result<()> {
        self.comm().barrier().await?;
        self.drain(Scope::Incoming).await;
        self.comm().barrier().await
    }
}

impl Common {
    fn new(size: usize) -> Self {
        let (locks, atomics, storage, races) = Default::default();
        Self {
            members: (0..size).map(|_| Member::default()).collect(),
            locks,
            atomics,
            storage,
            races,
        }
    }

    fn allocate(&self, size: usize) -> Result<usize> {
        let mut storage = Storage::new(size)?;
        let base = storage.base();
        self.storage.borrow_mut().push(storage);
        Ok(base)
    }

    fn allocate_shared(&self) -> Result<()> {
        let regions = self.members.iter().map(|member| &member.region);
        let total =
            regions.clone().fold(0, |total, region| region.get().size.saturating_add(total));
        let mut base = self.allocate(total)?;
        for region in regions {
            region.set(Region { base, ..region.get() });
            base += region.get().size;
        }
        Ok(())
    }
}
