//! From the description of a call to the algorithm that carries it out.

use super::algorithm::scan;
use super::call::{Collective, Payload, Root};
use super::prelude::*;
use super::session::{Form, Session};
use super::staging::{Demand, Staged};
use super::{agreement, inter};
use crate::topology::{Neighbors, Topology};
use crate::{Comm, Error, ErrorClass, Result};

pub(crate) async fn perform(session: &Session, call: &Collective) -> Result<()> {
    let work = Work::new(session, call)?;
    if session.team().comm().is_inter() {
        Box::pin(inter::perform(&work)).await;
    } else {
        work.run().await;
    }
    work.recv.store(work.crew.owner(), &call.recv);
    agreement::check_lengths(session.team())
}

/// A call whose buffers are ready.
pub(crate) struct Work<'a> {
    session: &'a Session,
    pub crew: Crew<'a>,
    pub call: &'a Collective,
    pub send: Staged,
    pub recv: Staged,
}

impl<'a> Work<'a> {
    fn new(session: &'a Session, call: &'a Collective) -> Result<Self> {
        let (comm, crew) = (session.team().comm(), Crew::new(session));
        let [sources, destinations] = comm.peer_counts(call.kind)?;
        let stage = |payload, peers, demand| Staged::new(comm.owner(), payload, peers, demand);
        let send = match call.kind {
            Kind::Alltoall | Kind::Alltoallv | Kind::Alltoallw if call.send.is_absent() => {
                stage(&call.recv, destinations, Demand::Copy)
            }
            Kind::ReduceScatter => stage(&call.send, destinations, Demand::Dense),
            _ => stage(&call.send, destinations, Demand::Anywhere),
        };
        let forwards =
            call.kind == Kind::Allgatherv && !session.choices().is_default(Kind::Allgatherv);
        let recv =
            stage(&call.recv, sources, if forwards { Demand::Dense } else { Demand::Anywhere });
        Ok(Self { session, crew, call, send, recv })
    }

    pub(crate) fn reduction(&self) -> Reduction {
        let (op, buffer) = (self.call.op.clone(), self.call.send.buffers().first());
        let (op, buffer) = op.zip(buffer).expect("a reduction has an operation and an input");
        Reduction { op, datatype: buffer.datatype.clone() }
    }

    /// A blocking call runs the algorithm chosen for it, any other one burst of messages.
    fn choose<'b, C: Selectable, F: Future<Output = ()> + 'b>(
        &'b self,
        operands: &'b C,
        burst: impl FnOnce(&'b Crew<'b>, &'b C) -> F,
    ) -> Task<'b> {
        match self.session.form {
            Form::Blocking | Form::Other => self.crew.configured(operands),
            Form::NonBlocking | Form::Persistent => Box::pin(burst(&self.crew, operands)),
        }
    }

    async fn run(&self) {
        let (crew, unit) = (&self.crew, self.session.terms.unit);
        let root = if let Some(Root::Rank(root)) = self.call.root { root } else { 0 };
        match self.call.kind {
            Kind::Barrier => self.choose(&Barrier, |crew, _| barrier::posted(crew)).await,
            Kind::Bcast => {
                let data = if crew.rank() == root { self.send.data() } else { self.recv.data() };
                self.choose(&Bcast { data, root, unit }, bcast::flat).await;
            }
            Kind::Reduce => {
                let input = self.send.data();
                let output =
                    if crew.rank() == root { self.recv.data() } else { Span::void(input.len()) };
                let operands = Reduce { input, output, root, reduction: self.reduction() };
                self.choose(&operands, reduce::at_once).await;
            }
            Kind::Allreduce => {
                crew.copy(self.send.data(), self.recv.data());
                let operands = Allreduce { data: self.recv.data(), reduction: self.reduction() };
                self.choose(&operands, allreduce::at_once).await;
            }
            Kind::ReduceScatter | Kind::ReduceScatterBlock => {
                let (input, output) = (self.send.blocks.clone(), self.recv.data());
                let operands = ReduceScatter { input, output, reduction: self.reduction() };
                self.choose(&operands, reduce_scatter::at_once).await;
            }
            Kind::Gather | Kind::Gatherv => Box::pin(self.gather(root)).await,
            Kind::Scatter | Kind::Scatterv => Box::pin(self.scatter(root)).await,
            Kind::Allgather | Kind::Allgatherv => Box::pin(self.allgather()).await,
            Kind::Alltoall | Kind::Alltoallv | Kind::Alltoallw => Box::pin(self.alltoall()).await,
            Kind::Scan | Kind::Exscan => {
                let (spans, inclusive) =
                    ((self.send.data(), self.recv.data()), self.call.kind == Kind::Scan);
                Box::pin(scan::scan(crew, spans, self.reduction(), inclusive)).await;
            }
            Kind::NeighborAllgather
            | Kind::NeighborAllgatherv
            | Kind::NeighborAlltoall
            | Kind::NeighborAlltoallv
            | Kind::NeighborAlltoallw => Box::pin(self.with_neighbors()).await,
        }
    }

    async fn gather(&self, root: usize) {
        let own =
            if self.call.send.is_absent() { self.recv.blocks.get(root) } else { self.send.data() };
        match self.call.kind {
            Kind::Gather => {
                self.choose(&Gather { own, all: self.recv.data(), root }, gather::at_once).await
            }
            _ => burst::collect(&self.crew, root, own, &self.recv.blocks).await,
        }
    }

    async fn scatter(&self, root: usize) {
        let (crew, all) = (&self.crew, self.send.data());
        // In place, the root's block stays where it is, in memory that must not be written.
        let unwanted =
            self.call.recv.is_absent().then(|| crew.scratch(self.send.blocks.get(root).len(), all));
        let own = unwanted.as_ref().map_or(self.recv.data(), Scratch::span);
        match self.call.kind {
            Kind::Scatter => self.choose(&Scatter { all, own, root }, scatter::at_once).await,
            _ => burst::spread(crew, root, |to| self.send.blocks.get(to), own).await,
        }
    }

    async fn allgather(&self) {
        let (blocks, unit) = (self.recv.blocks.clone(), self.session.terms.unit);
        self.crew.copy(self.send.data(), blocks.get(self.crew.rank()));
        if self.call.kind == Kind::Allgather {
            let operands = Allgather { blocks, unit };
            return self
                .choose(&operands, |crew, call| allgather::at_once(crew, &call.blocks))
                .await;
        }
        let operands = Allgatherv { blocks, unit, reach: self.session.terms.reach };
        self.choose(&operands, |crew, call| allgather::at_once(crew, &call.blocks)).await;
    }

    async fn alltoall(&self) {
        let (crew, send, recv) = (&self.crew, self.send.blocks.clone(), self.recv.blocks.clone());
        crew.copy(send.get(crew.rank()), recv.get(crew.rank()));
        let operands = Alltoall { send, recv };
        match self.call.kind {
            Kind::Alltoall => self.choose(&operands, alltoall::linear).await,
            Kind::Alltoallv => {
                self.choose(&Alltoallv(operands), |crew, call| {
                    alltoall::in_rank_order(crew, &call.0)
                })
                .await;
            }
            _ => alltoall::in_rank_order(crew, &operands).await,
        }
    }

    /// What goes to the peer with this index.
    pub(crate) fn outgoing(&self, index: usize) -> Span {
        self.send.blocks.get(if matches!(self.call.send, Payload::One(_)) { 0 } else { index })
    }

    async fn with_neighbors(&self) {
        let Ok(topology) = self.session.team().comm().neighborhood() else { return };
        let Neighbors { sources, destinations } = topology.neighbors(self.crew.rank());
        // On a grid one rank can be both neighbours. What it sends backwards comes from ahead.
        let flip = usize::from(matches!(*topology, Topology::Cartesian(_)));
        let mut burst = Burst::new(&self.crew);
        for index in (0..sources.len()).map(|index| index ^ flip) {
            if let Some(source) = sources[index] {
                burst.recv(source, self.recv.blocks.get(index));
            }
        }
        for (index, destination) in destinations.into_iter().enumerate() {
            if let Some(destination) = destination {
                burst.send(destination, self.outgoing(index)).await;
            }
        }
        burst.wait().await;
    }
}

impl Comm {
    fn neighborhood(&self) -> Result<std::rc::Rc<Topology>> {
        let none = || {
            Error::new(ErrorClass::Topology, "the communicator has no topology, so no neighbours")
        };
        self.attachments().get().ok_or_else(none)
    }

    /// How many blocks a call of this kind receives and sends, where it has one for each peer.
    pub fn peer_counts(&self, kind: Kind) -> Result<[usize; 2]> {
        match kind {
            _ if kind.is_among_neighbors() => {
                let neighbors = self.neighborhood()?.neighbors(self.rank());
                Ok([neighbors.sources.len(), neighbors.destinations.len()])
            }
            Kind::Scan | Kind::Exscan if self.is_inter() => {
                Err(Error::new(ErrorClass::Comm, "a scan is not defined on an intercommunicator"))
            }
            Kind::ReduceScatter | Kind::ReduceScatterBlock => Ok([self.size(); 2]),
            _ => Ok([self.peers().len(); 2]),
        }
    }
}
