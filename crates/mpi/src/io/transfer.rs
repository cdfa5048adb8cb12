//! Reads and writes, in all their forms.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::plan::{Claim, Slices};
use super::{File, Representation, View, cost};
use crate::{Access, Buffer, Comm, Condition, Rank, Request, Result, ensure};

/// Where an access begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// After this many etypes.
    At(usize),
    OwnPointer,
    /// For ranks that come together, in the order of their ranks.
    SharedPointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Company {
    Alone,
    Together,
}

/// An access that has been checked and has moved its pointer. Run it or start it.
pub struct Transfer {
    file: File,
    access: Access,
    buffer: Buffer,
    claim: Claim,
    start: Start,
    company: Company,
}

impl File {
    pub fn transfer(
        &self,
        access: Access,
        start: Start,
        company: Company,
        buffer: Buffer,
    ) -> Result<Transfer> {
        let (mode, view) = (self.mode(), self.view());
        if access == Access::Read {
            mode.check_reading()?
        } else {
            mode.check_writing()?
        }
        if start != Start::SharedPointer {
            mode.check_seeking()?;
        }
        ensure!(
            buffer.bytes().is_multiple_of(view.etype.size()),
            Io,
            "{} × {} is not a whole number of the view's etype, {}",
            buffer.count,
            buffer.datatype,
            view.etype
        );
        let bytes = buffer.count * view.representation.size(&buffer.datatype);
        let positions = match (start, company) {
            (Start::At(etypes), _) => view.positions(etypes, bytes)?,
            (Start::OwnPointer, _) => self.advance(&self.0.pointer, access, bytes)?,
            (Start::SharedPointer, Company::Alone) => {
                self.advance(&self.0.shared.pointer, access, bytes)?
            }
            (Start::SharedPointer, Company::Together) => view.positions(0, bytes)?,
        };
        let claim = Claim { view, positions };
        Ok(Transfer { file: self.clone(), access, buffer, claim, start, company })
    }

    /// The positions that follow a pointer, which moves past those that exist or are written.
    fn advance(&self, pointer: &Cell<usize>, access: Access, bytes: usize) -> Result<Range<usize>> {
        let view = self.view();
        let positions = view.positions(pointer.get(), bytes)?;
        let reached = self.reachable(&view, access, &positions)?;
        pointer.set(reached.end.div_ceil(view.unit()));
        Ok(positions)
    }

    /// Reads stop at the end of the file.
    fn reachable(
        &self,
        view: &View,
        access: Access,
        positions: &Range<usize>,
    ) -> Result<Range<usize>> {
        Ok(match access {
            Access::Read => positions.start..view.first_from(self.size()?, positions),
            Access::Write => positions.clone(),
        })
    }
}

impl Transfer {
    /// Returns the bytes moved, as memory counts them.
    pub async fn run(self) -> Result<usize> {
        let comm = self.file.comm().clone();
        self.run_on(comm).await
    }

    pub fn start(self) -> Request {
        // Its collectives come later, so they need a communicator where no others come between.
        let comm = match self.company {
            Company::Alone => self.file.comm().clone(),
            Company::Together => self.file.comm().duplicate_silently(),
        };
        self.rank().clone().start(self.run_on(comm))
    }

    async fn run_on(self, comm: Comm) -> Result<usize> {
        match (self.company, self.start) {
            (Company::Alone, Start::SharedPointer) => {
                self.file.0.shared.queue.in_turn(self.rank(), self.alone()).await
            }
            (Company::Alone, _) => self.alone().await,
            (Company::Together, Start::SharedPointer) => {
                cost::begin_ordered(&comm).await?;
                let moved = self.together(&comm).await;
                cost::end_ordered(&comm).await.and(moved)
            }
            (Company::Together, _) => self.together(&comm).await,
        }
    }

    async fn alone(&self) -> Result<usize> {
        let positions =
            self.file.reachable(&self.claim.view, self.access, &self.claim.positions)?;
        let moved = self.move_data(&positions)?;
        self.use_disk(positions.len()).await;
        Ok(moved)
    }

    /// A rank whose own data fails still takes part, so that the others are not left waiting.
    async fn together(&self, comm: &Comm) -> Result<usize> {
        let gathering = comm.meet(|| Gathering::new(comm.size(), &self.claim));
        gathering.claims.borrow_mut()[comm.rank()] = self.claim.clone();
        cost::share_ranges(comm).await?;
        let plan = gathering.plan.get_or_init(|| self.plan(&mut gathering.claims.borrow_mut()));
        let slices = plan.as_ref().map_err(Clone::clone)?;
        let positions = gathering.claims.borrow()[comm.rank()].positions.clone();
        let moved = self.move_data(&positions);
        if let Some(slices) = slices {
            self.use_disk(slices.wanted(comm.rank())).await;
            cost::exchange(comm, slices, self.access).await?;
        } else {
            self.use_disk(positions.len()).await;
        }
        moved
    }

    /// Settles the claims of all ranks, once they are all in.
    fn plan(&self, claims: &mut [Claim]) -> Result<Option<Slices>> {
        let size = self.file.size()?;
        for Claim { view, positions } in claims.iter_mut() {
            if self.start == Start::SharedPointer {
                let pointer = &self.file.0.shared.pointer;
                *positions = view.positions(pointer.get(), positions.len())?;
                pointer.set(positions.end / view.unit());
            }
            if self.access == Access::Read {
                positions.end = view.first_from(size, positions);
            }
        }
        Ok(Slices::new(claims))
    }

    fn rank(&self) -> &Rank {
        self.file.comm().owner()
    }

    async fn use_disk(&self, bytes: usize) {
        if let Some(disk) = self.file.0.disk.filter(|_| bytes > 0) {
            self.rank().access_disk(disk, self.access, bytes).await;
        }
    }

    fn move_data(&self, positions: &Range<usize>) -> Result<usize> {
        match self.access {
            _ if positions.is_empty() => Ok(0),
            Access::Read => self.read(positions),
            Access::Write => self.write(positions).map(|()| self.buffer.bytes()),
        }
    }

    fn read(&self, positions: &Range<usize>) -> Result<usize> {
        let (rank, view, buffer) = (self.rank(), &self.claim.view, &self.buffer);
        let fill = |bytes: &mut [u8]| self.file.storage().read(view, positions.start, bytes);
        if view.representation == Representation::External32 {
            let mut external = vec![0; positions.len()];
            fill(&mut external)?;
            let native = buffer.datatype.from_external(&external);
            let packed = rank.scratch(native.len());
            rank.write(packed.span(), |bytes| bytes.copy_from_slice(&native));
            rank.unpack(packed.span(), buffer);
            return Ok(native.len());
        }
        if let Some(span) = rank.span(buffer) {
            rank.write(span.slice(0, positions.len()), fill).transpose()?;
        } else {
            let packed = rank.scratch(positions.len());
            rank.write(packed.span(), fill).transpose()?;
            rank.unpack(packed.span(), buffer);
        }
        Ok(positions.len())
    }

    /// A buffer that holds no data only makes the file longer.
    fn write(&self, positions: &Range<usize>) -> Result<()> {
        let (rank, view, storage) = (self.rank(), &self.claim.view, self.file.storage());
        let packed;
        let span = if let Some(span) = rank.span(&self.buffer) {
            span
        } else {
            packed = rank.scratch(self.buffer.bytes());
            rank.pack(&self.buffer, packed.span());
            packed.span()
        };
        let store = |bytes: &[u8]| match view.representation {
            Representation::External32 => {
                storage.write(view, positions.start, &self.buffer.datatype.to_external(bytes))
            }
            _ => storage.write(view, positions.start, bytes),
        };
        rank.read(span, store).unwrap_or_else(|| storage.grow_to(view.hull(positions).end))
    }
}

/// The ranks of one collective access.
struct Gathering {
    claims: RefCell<Vec<Claim>>,
    plan: OnceCell<Result<Option<Slices>>>,
}

impl Gathering {
    fn new(ranks: usize, placeholder: &Claim) -> Self {
        Self { claims: vec![placeholder.clone(); ranks].into(), plan: OnceCell::new() }
    }
}

/// Lets the users of the shared pointer go one at a time, each waiting for the one before.
#[derive(Default)]
pub(super) struct Queue {
    last: RefCell<Option<Rc<Turn>>>,
}

#[derive(Default)]
struct Turn {
    is_over: Cell<bool>,
    ended: Condition,
}

impl Queue {
    async fn in_turn<T>(&self, rank: &Rank, work: impl Future<Output = T>) -> T {
        let turn = Rc::new(Turn::default());
        if let Some(before) =
            self.last.replace(Some(turn.clone())).filter(|turn| !turn.is_over.get())
        {
            rank.wait_on(&before.ended).await;
        }
        let outcome = work.await;
        turn.is_over.set(true);
        rank.notify_all(&turn.ended);
        outcome
    }
}
