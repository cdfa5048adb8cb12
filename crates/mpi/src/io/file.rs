//! Opening and closing a file, and the calls that concern it as a whole.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use smpi_platform::DiskId;

use super::storage::{self, Storage};
use super::transfer::Queue;
use super::{Mode, Name, Representation, View, cost};
use crate::{Comm, Datatype, Rank, Result, ensure};

/// One rank's handle on an open file. A clone is the same handle.
#[derive(Clone)]
pub struct File(pub(super) Rc<Opening>);

pub(super) struct Opening {
    /// A duplicate, so that the program's collectives never meet the file's.
    pub comm: Comm,
    pub mode: Mode,
    pub disk: Option<DiskId>,
    pub view: RefCell<Rc<View>>,
    /// In etypes.
    pub pointer: Cell<usize>,
    pub shared: Rc<Shared>,
    /// Accesses take place in an instant, so they are atomic whatever this says.
    atomic: Cell<bool>,
}

/// What the ranks that opened a file together have in common.
pub(super) struct Shared {
    pub storage: Storage,
    /// In etypes.
    pub pointer: Cell<usize>,
    pub queue: Queue,
    first_position: usize,
    /// Kept here so that a million ranks with the default view share one.
    default_view: Rc<View>,
}

impl Shared {
    fn open(rank: &Rank, name: &Name, mode: Mode) -> Result<Rc<Self>> {
        let storage = Storage::open(&name.real_path(rank)?, mode)?;
        let first_position = if mode.has(Mode::APPEND) { storage.size()? } else { 0 };
        let (queue, default_view) = Default::default();
        Ok(Rc::new(Self {
            storage,
            pointer: first_position.into(),
            queue,
            first_position,
            default_view,
        }))
    }
}

impl File {
    pub async fn open(comm: &Comm, name: &Name, mode: Mode) -> Result<Self> {
        ensure!(!comm.is_inter(), Comm, "a file cannot be opened on an intercommunicator");
        comm.agree_on_call()?;
        let comm = comm.duplicate_silently();
        let opened = comm.meet(OnceCell::new);
        cost::open(&comm).await?;
        let shared = opened.get_or_init(|| Shared::open(comm.owner(), name, mode)).clone()?;
        Ok(Self(Rc::new(Opening {
            disk: name.disk(comm.owner()),
            comm,
            mode,
            view: shared.default_view.clone().into(),
            pointer: shared.first_position.into(),
            shared,
            atomic: false.into(),
        })))
    }

    pub async fn close(&self) -> Result<()> {
        let is_doomed = self.mode().has(Mode::DELETE_ON_CLOSE);
        let delete = || if is_doomed { self.storage().discard() } else { Ok(()) };
        let deleted = self.together(delete).await;
        cost::close(self.comm()).await?;
        deleted
    }

    pub fn delete(rank: &Rank, name: &Name) -> Result<()> {
        storage::delete(&name.real_path(rank)?)
    }

    pub fn comm(&self) -> &Comm {
        &self.0.comm
    }

    pub fn mode(&self) -> Mode {
        self.0.mode
    }

    pub fn view(&self) -> Rc<View> {
        self.0.view.borrow().clone()
    }

    pub fn is_atomic(&self) -> bool {
        self.0.atomic.get()
    }

    pub async fn set_atomic(&self, atomic: bool) -> Result<()> {
        self.0.atomic.set(atomic);
        self.sync().await
    }

    /// Every rank sees every write at once, so there is nothing to flush.
    pub async fn sync(&self) -> Result<()> {
        self.comm().barrier().await
    }

    pub fn size(&self) -> Result<usize> {
        self.storage().size()
    }

    pub async fn set_size(&self, size: usize) -> Result<()> {
        self.mode().check_writing()?;
        self.together(|| self.storage().set_size(size)).await
    }

    pub async fn preallocate(&self, size: usize) -> Result<()> {
        self.mode().check_writing()?;
        self.together(|| self.storage().grow_to(size)).await
    }

    /// Without a displacement, the view begins where the shared pointer stands.
    pub async fn set_view(
        &self,
        displacement: Option<usize>,
        etype: Datatype,
        filetype: Datatype,
        representation: Representation,
    ) -> Result<()> {
        ensure!(
            displacement.is_some() || self.mode().has(Mode::SEQUENTIAL),
            Arg,
            "MPI_DISPLACEMENT_CURRENT needs a file opened with MPI_MODE_SEQUENTIAL"
        );
        let mut view = View::new(etype, filetype, representation, self.mode().writes())?;
        let shared_pointer = self.together(|| Ok(self.0.shared.pointer.take())).await?;
        view.displacement = displacement.map_or_else(|| self.byte_offset(shared_pointer), Ok)?;
        self.0.view.replace(Rc::new(view));
        self.0.pointer.set(0);
        Ok(())
    }

    pub(super) fn storage(&self) -> &Storage {
        &self.0.shared.storage
    }

    /// Waits at a barrier, has the first rank through it act, and gives all the outcome.
    pub(super) async fn together<T>(&self, act: impl FnOnce() -> Result<T>) -> Result<T>
    where
        T: Clone + 'static,
    {
        let outcome = self.comm().meet(OnceCell::new);
        self.comm().barrier().await?;
        outcome.get_or_init(act).clone()
    }
}
