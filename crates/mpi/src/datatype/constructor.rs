//! The ways to derive a datatype from others (MPI 4.0, section 5.1.2).

use std::rc::Rc;

use super::{Darray, Datatype, Derived, Kind, Piece, Predefined, Shape, Subarray};
use crate::{Error, ErrorClass, Result, ensure};

/// Walks recurse on the program's stack, so the nesting of datatypes is bounded.
const DEEPEST_NESTING: usize = 2048;

/// What strides and displacements count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Elements,
    Bytes,
}

/// The call that makes a datatype, with its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constructor {
    Dup(Datatype),
    Contiguous {
        count: usize,
        element: Datatype,
    },
    Vector {
        count: usize,
        length: usize,
        stride: isize,
        unit: Unit,
        element: Datatype,
    },
    /// Each block is a length and a displacement.
    Indexed {
        blocks: Vec<(usize, isize)>,
        unit: Unit,
        element: Datatype,
    },
    IndexedBlock {
        length: usize,
        displacements: Vec<isize>,
        unit: Unit,
        element: Datatype,
    },
    /// Each field is a length, a displacement in bytes and a datatype.
    Struct(Vec<(usize, isize, Datatype)>),
    Subarray(Subarray),
    Darray(Darray),
    Resized {
        lb: isize,
        extent: isize,
        element: Datatype,
    },
    /// Fortran's `selected_int_kind`.
    F90Integer {
        range: i32,
    },
    /// Fortran's `selected_real_kind`. A negative argument asks for nothing.
    F90Real {
        precision: i32,
        range: i32,
    },
    F90Complex {
        precision: i32,
        range: i32,
    },
}

impl Datatype {
    pub fn new(constructor: Constructor) -> Result<Self> {
        let pieces = constructor.pieces()?;
        let shape = Shape::of_pieces(&pieces).and_then(|shape| constructor.set_bounds(shape));
        Self::derive(shape, pieces, Some(constructor))
    }

    /// Like [`Self::new`], for the `_c` calls, whose datatypes are decoded differently.
    pub fn with_large_counts(constructor: Constructor) -> Result<Self> {
        let datatype = Self::new(constructor)?;
        if let Kind::Derived(derived) = &datatype.0 {
            derived.large_counts.set(true);
        }
        Ok(datatype)
    }

    pub fn has_large_counts(&self) -> bool {
        matches!(&self.0, Kind::Derived(derived) if derived.large_counts.get())
    }

    pub(super) fn derive(
        shape: Option<Shape>,
        mut pieces: Vec<Piece>,
        constructor: Option<Constructor>,
    ) -> Result<Self> {
        let shape = shape.ok_or_else(too_large)?;
        let depth = 1 + pieces.iter().map(|piece| piece.datatype.depth()).max().unwrap_or(0);
        ensure!(depth <= DEEPEST_NESTING, Type, "datatypes nest at most {DEEPEST_NESTING} deep");
        pieces.retain(|piece| piece.size() > 0);
        let starts = pieces
            .iter()
            .scan(0, |end, piece| Some(std::mem::replace(end, *end + piece.size())))
            .collect();
        let derived =
            Derived { shape, pieces, starts, depth, constructor, large_counts: false.into() };
        Ok(Self(Kind::Derived(Rc::new(derived))))
    }

    fn depth(&self) -> usize {
        match &self.0 {
            Kind::Predefined(_) => 0,
            Kind::Derived(derived) => derived.depth,
        }
    }
}

impl Constructor {
    /// The datatypes among the arguments.
    pub fn inputs(&self) -> Vec<&Datatype> {
        match self {
            Self::Dup(element)
            | Self::Contiguous { element, .. }
            | Self::Vector { element, .. }
            | Self::Indexed { element, .. }
            | Self::IndexedBlock { element, .. }
            | Self::Subarray(Subarray { element, .. })
            | Self::Darray(Darray { element, .. })
            | Self::Resized { element, .. } => vec![element],
            Self::Struct(fields) => fields.iter().map(|(_, _, datatype)| datatype).collect(),
            Self::F90Integer { .. } | Self::F90Real { .. } | Self::F90Complex { .. } => Vec::new(),
        }
    }

    fn pieces(&self) -> Result<Vec<Piece>> {
        let single = |element: &Datatype| Ok(vec![Piece::block(0, 1, element)]);
        match self {
            Self::Dup(element) | Self::Resized { element, .. } => single(element),
            Self::Contiguous { count, element } => Ok(vec![Piece::block(0, *count, element)]),
            Self::Vector { count, length, stride, unit, element } => {
                let stride = unit.bytes(*stride, element)?;
                Ok(vec![Piece { blocks: *count, stride, ..Piece::block(0, *length, element) }])
            }
            Self::Indexed { blocks, unit, element } => blocks
                .iter()
                .map(|&(length, at)| Ok(Piece::block(unit.bytes(at, element)?, length, element)))
                .collect(),
            Self::IndexedBlock { length, displacements, unit, element } => displacements
                .iter()
                .map(|&at| Ok(Piece::block(unit.bytes(at, element)?, *length, element)))
                .collect(),
            Self::Struct(fields) => {
                Ok(fields.iter().map(|(length, at, of)| Piece::block(*at, *length, of)).collect())
            }
            Self::Subarray(subarray) => single(&subarray.layout()?),
            Self::Darray(darray) => single(&darray.layout()?),
            Self::F90Integer { range } => single(&integer_kind(*range)?.into()),
            Self::F90Real { precision, range } => single(&real_kind(*precision, *range)?.0.into()),
            Self::F90Complex { precision, range } => {
                single(&real_kind(*precision, *range)?.1.into())
            }
        }
    }

    fn set_bounds(&self, shape: Shape) -> Option<Shape> {
        match *self {
            Self::Struct(_) => shape.padded(),
            Self::Resized { lb, extent, .. } => shape.resized(lb, extent),
            _ => Some(shape),
        }
    }
}

impl Unit {
    pub(super) fn bytes(self, amount: isize, element: &Datatype) -> Result<isize> {
        match self {
            Self::Elements => amount.checked_mul(element.extent()).ok_or_else(too_large),
            Self::Bytes => Ok(amount),
        }
    }
}

fn too_large() -> Error {
    Error::new(ErrorClass::Count, "the datatype would be larger than the address space")
}

fn integer_kind(range: i32) -> Result<Predefined> {
    ensure!(range <= 18, Arg, "no integer type holds {range} decimal digits; the most is 18");
    Ok(match range {
        ..=2 => Predefined::Integer1,
        3..=4 => Predefined::Integer2,
        5..=9 => Predefined::Integer4,
        _ => Predefined::Integer8,
    })
}

/// The real and the complex type that gfortran selects.
fn real_kind(precision: i32, range: i32) -> Result<(Predefined, Predefined)> {
    ensure!(
        precision <= 33 && range <= 4931,
        Arg,
        "no real type has precision {precision} and range {range}; the most is 33 and 4931"
    );
    Ok(match (precision, range) {
        (..=6, ..=37) => (Predefined::Real, Predefined::Complex),
        (..=15, ..=307) => (Predefined::DoublePrecision, Predefined::DoubleComplex),
        (..=18, _) => (Predefined::LongDouble, Predefined::CLongDoubleComplex),
        _ => (Predefined::Real16, Predefined::Complex32),
    })
}
