//! The description of a collective call, which serves its blocking, non-blocking and persistent forms.

use crate::{Buffer, Op};

macro_rules! kinds {
    ($($kind:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($kind,)*
        }

        impl Kind {
            pub(crate) const COUNT: usize = [$($name),*].len();

            /// In lower case and without `MPI_`, as in `reduce_scatter`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }
        }
    };
}

kinds! {
    Barrier "barrier",
    Bcast "bcast",
    Gather "gather",
    Gatherv "gatherv",
    Scatter "scatter",
    Scatterv "scatterv",
    Allgather "allgather",
    Allgatherv "allgatherv",
    Alltoall "alltoall",
    Alltoallv "alltoallv",
    Alltoallw "alltoallw",
    Reduce "reduce",
    Allreduce "allreduce",
    ReduceScatter "reduce_scatter",
    ReduceScatterBlock "reduce_scatter_block",
    Scan "scan",
    Exscan "exscan",
    NeighborAllgather "neighbor_allgather",
    NeighborAllgatherv "neighbor_allgatherv",
    NeighborAlltoall "neighbor_alltoall",
    NeighborAlltoallv "neighbor_alltoallv",
    NeighborAlltoallw "neighbor_alltoallw",
}

/// One rank's arguments. The sides of each kind are, with `send` first:
///
/// | Kind | Sides |
/// |---|---|
/// | bcast | the root has `One` to send, the others `One` to receive |
/// | gather, allgather | `One`, and `Each` or for the v forms `Varied`; scatter is the reverse |
/// | alltoall | `Each` twice, or for the v and w forms `Varied` |
/// | reduce, allreduce, scans | `One` twice, which may be the same buffer |
/// | reduce_scatter | `Varied` without gaps (`Each` for the block form), and `One`, which may overlap it |
#[derive(Clone)]
pub struct Collective {
    pub kind: Kind,
    pub send: Payload,
    pub recv: Payload,
    pub root: Option<Root>,
    pub op: Option<Op>,
}

/// What a rank sends or receives.
#[derive(Clone)]
pub enum Payload {
    /// Not significant on this rank, or `MPI_IN_PLACE`.
    Absent,
    One(Buffer),
    /// This block for the first peer, with the others' after it.
    Each(Buffer),
    /// A block for each peer.
    Varied(Vec<Buffer>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    /// On an intercommunicator, a rank of the other group.
    Rank(usize),
    /// `MPI_ROOT`.
    Here,
    /// `MPI_PROC_NULL`: another rank of this side of an intercommunicator.
    Beside,
}

impl Kind {
    pub fn is_among_neighbors(self) -> bool {
        self as u8 >= Self::NeighborAllgather as u8
    }
}

impl Collective {
    pub fn new(kind: Kind, send: Payload, recv: Payload) -> Self {
        Self { kind, send, recv, root: None, op: None }
    }

    pub fn barrier() -> Self {
        Self::new(Kind::Barrier, Payload::Absent, Payload::Absent)
    }

    pub fn bcast(buffer: Buffer, root: Root, is_root: bool) -> Self {
        let (send, recv) = match is_root {
            true => (Payload::One(buffer), Payload::Absent),
            false => (Payload::Absent, Payload::One(buffer)),
        };
        Self::new(Kind::Bcast, send, recv).rooted(root)
    }

    pub fn rooted(self, root: Root) -> Self {
        Self { root: Some(root), ..self }
    }

    pub fn reducing(self, op: Op) -> Self {
        Self { op: Some(op), ..self }
    }
}

impl Payload {
    pub fn buffers(&self) -> &[Buffer] {
        match self {
            Self::Absent => &[],
            Self::One(buffer) | Self::Each(buffer) => std::slice::from_ref(buffer),
            Self::Varied(buffers) => buffers,
        }
    }

    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }
}
