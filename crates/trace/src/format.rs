//! What the writer and the reader of time-independent traces agree on. See `docs/traces.md`.

use std::fmt;

use smpi_mpi::collective::Kind;
use smpi_mpi::{Buffer, Datatype};

/// Of our extensions to SimGrid's format, as the action `format` gives it.
pub(crate) const VERSION: usize = 1;

pub(crate) const ANY_SOURCE: i32 = -555;
pub(crate) const ANY_TAG: i32 = -444;
/// SimGrid writes this for any source, and for `MPI_PROC_NULL`.
pub(crate) const UNDEFINED_RANK: i32 = -333;

/// SimGrid writes this for every derived datatype, and no size.
pub(crate) const DERIVED_ID: i32 = -1;

/// How a wait names its request.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Message {
        sender: i32,
        receiver: i32,
        tag: i32,
    },
    /// In extended traces.
    Named(u32),
}

impl Key {
    /// The several spellings of a wildcard, and that of no peer, all give one key.
    #[inline]
    pub(crate) fn message(sender: i32, receiver: i32, tag: i32) -> Key {
        let or = |value: i32, wildcard| if value < 0 { wildcard } else { value };
        let (sender, receiver) = (or(sender, ANY_SOURCE), or(receiver, UNDEFINED_RANK));
        Key::Message { sender, receiver, tag: or(tag, ANY_TAG) }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Key::Message { sender, receiver, tag } => write!(f, "{sender} {receiver} {tag}"),
            Key::Named(name) => write!(f, "request={name}"),
        }
    }
}

/// The collectives that have an action. Their non-blocking forms start with `i`.
pub(crate) const COLLECTIVES: [(&str, Kind); 15] = [
    ("barrier", Kind::Barrier),
    ("bcast", Kind::Bcast),
    ("reduce", Kind::Reduce),
    ("allreduce", Kind::Allreduce),
    ("scan", Kind::Scan),
    ("exscan", Kind::Exscan),
    ("reducescatter", Kind::ReduceScatter),
    ("gather", Kind::Gather),
    ("scatter", Kind::Scatter),
    ("allgather", Kind::Allgather),
    ("alltoall", Kind::Alltoall),
    ("gatherv", Kind::Gatherv),
    ("scatterv", Kind::Scatterv),
    ("allgatherv", Kind::Allgatherv),
    ("alltoallv", Kind::Alltoallv),
];

/// The datatype of each id. Where SimGrid gives one another size than MPICH, or has one that MPICH
/// lacks, another of SimGrid's size stands in.
#[rustfmt::skip]
const DATATYPES: &[Datatype] = {
    use Datatype as D;
    &[
        /*  0 */ D::DOUBLE, D::INT, D::CHAR, D::SHORT, D::LONG,
        /*  5 */ D::FLOAT, D::BYTE, D::LONG_LONG, D::SIGNED_CHAR, D::UNSIGNED_CHAR,
        /* 10 */ D::UNSIGNED_SHORT, D::UNSIGNED, D::UNSIGNED_LONG, D::UNSIGNED_LONG_LONG, D::LONG_DOUBLE,
        /* 15 */ D::WCHAR, D::C_BOOL, D::INT8_T, D::INT16_T, D::INT32_T,
        /* 20 */ D::INT64_T, D::UINT8_T, D::UINT16_T, D::UINT32_T, D::UINT64_T,
        /* 25 */ D::C_FLOAT_COMPLEX, D::C_DOUBLE_COMPLEX, D::C_LONG_DOUBLE_COMPLEX, D::AINT, D::OFFSET,
        /* 30 */ D::FLOAT_INT, D::C_DOUBLE_COMPLEX, D::C_DOUBLE_COMPLEX, D::TWO_INT, D::TWO_INT,
        /* 35 */ D::TWO_REAL, D::TWO_DOUBLE_PRECISION, D::C_DOUBLE_COMPLEX, D::REAL, D::REAL4,
        /* 40 */ D::REAL8, D::REAL16, D::COMPLEX8, D::COMPLEX16, D::COMPLEX16,
        /* 45 */ D::INTEGER, D::INTEGER2, D::INTEGER4, D::INTEGER8, D::REAL16,
        /* 50 */ D::C_LONG_DOUBLE_COMPLEX, D::CXX_BOOL, D::CXX_FLOAT_COMPLEX, D::CXX_DOUBLE_COMPLEX,
                 D::CXX_LONG_DOUBLE_COMPLEX,
        /* 55 */ D::UB, D::LB, D::PACKED, D::AINT, D::COUNT,
    ]
};

/// The ids that only stand in for another datatype, and so are never written.
const STAND_INS: [usize; 9] = [31, 32, 33, 37, 44, 45, 49, 50, 58];

pub(crate) fn datatype(id: usize) -> Option<Datatype> {
    DATATYPES.get(id).cloned()
}

/// A datatype as a trace says it.
#[derive(Clone, Copy)]
pub(crate) struct Unit {
    pub(crate) id: usize,
    size: usize,
}

impl Unit {
    pub(crate) const BYTE: Unit = Unit { id: 6, size: 1 };

    /// Its own id, or else that of its equivalent in C, or else bytes.
    pub(crate) fn of(datatype: &Datatype) -> Unit {
        use smpi_mpi::datatype::Predefined as P;
        let wanted = datatype.as_predefined().map(|predefined| match predefined {
            P::Integer | P::Logical => P::Int,
            P::DoublePrecision => P::Double,
            P::Complex => P::CFloatComplex,
            P::DoubleComplex => P::CDoubleComplex,
            P::TwoInteger => P::TwoInt,
            other => other,
        });
        let is_wanted =
            |&id: &usize| DATATYPES[id].as_predefined() == wanted && !STAND_INS.contains(&id);
        match (0..DATATYPES.len()).find(is_wanted) {
            Some(id) if datatype.size() > 0 => Unit { id, size: datatype.size() },
            _ => Unit::BYTE,
        }
    }

    pub(crate) fn count(self, buffer: &Buffer) -> usize {
        buffer.bytes() / self.size
    }
}

#[cfg(test)]
mod tests {
    use smpi_mpi::datatype::Predefined;

    use super::*;

    #[test]
    fn ids_have_the_sizes_that_simgrid_gives_them() {
        let ids_by_size: [(usize, &[usize]); 7] = [
            (0, &[55, 56]),
            (1, &[2, 6, 8, 9, 16, 17, 21, 51, 57]),
            (2, &[3, 10, 18, 22, 46]),
            (4, &[1, 5, 11, 15, 19, 23, 38, 39, 45, 47]),
            (8, &[0, 4, 7, 12, 13, 20, 24, 25, 28, 29, 30, 33, 34, 35, 40, 42, 48, 52, 58, 59]),
            (16, &[14, 26, 31, 32, 36, 37, 41, 43, 44, 49, 53]),
            (32, &[27, 50, 54]),
        ];
        for (size, ids) in ids_by_size {
            ids.iter().for_each(|&id| assert_eq!(datatype(id).unwrap().size(), size, "{id}"));
        }
    }

    #[test]
    fn every_datatype_is_written_with_its_own_size() {
        for &predefined in Predefined::ALL {
            let buffer = Buffer::void(3, Datatype::predefined(predefined));
            let unit = Unit::of(&buffer.datatype);
            assert_eq!(unit.count(&buffer) * datatype(unit.id).unwrap().size(), buffer.bytes());
        }
    }
}
