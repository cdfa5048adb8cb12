//! The calls that derive datatypes (MPI 4.0, sections 5.1.2 to 5.1.7 and 19.1.9).

use std::cell::RefCell;

use smpi_mpi::datatype::{
    Constructor, Darray, DarrayAxis, Distribution, Order, Subarray, SubarrayAxis, Unit,
};
use smpi_mpi::{Datatype, Error, ErrorClass, Result};

use crate::adapter::{self, Arg};
use crate::handles::{self, Handle};
use crate::{abi, local};

fn derive(constructor: Constructor) -> Result<Datatype> {
    match adapter::with_call_of(local::get(), adapter::Call::is_large) {
        Some(true) => Datatype::with_large_counts(constructor),
        _ => Datatype::new(constructor),
    }
}

pub(crate) fn type_contiguous(count: usize, old: &Datatype) -> Result<Datatype> {
    derive(Constructor::Contiguous { count, element: old.clone() })
}

pub(crate) fn type_vector(
    count: usize,
    length: usize,
    stride: isize,
    old: &Datatype,
) -> Result<Datatype> {
    derive(Constructor::Vector {
        count,
        length,
        stride,
        unit: Unit::Elements,
        element: old.clone(),
    })
}

pub(crate) fn type_create_hvector(
    count: usize,
    length: usize,
    stride: isize,
    old: &Datatype,
) -> Result<Datatype> {
    derive(Constructor::Vector { count, length, stride, unit: Unit::Bytes, element: old.clone() })
}

pub(crate) fn type_indexed(
    lengths: Vec<usize>,
    starts: Vec<isize>,
    old: &Datatype,
) -> Result<Datatype> {
    let blocks = lengths.into_iter().zip(starts).collect();
    derive(Constructor::Indexed { blocks, unit: Unit::Elements, element: old.clone() })
}

pub(crate) fn type_create_hindexed(
    lengths: Vec<usize>,
    starts: Vec<isize>,
    old: &Datatype,
) -> Result<Datatype> {
    let blocks = lengths.into_iter().zip(starts).collect();
    derive(Constructor::Indexed { blocks, unit: Unit::Bytes, element: old.clone() })
}

pub(crate) fn type_create_indexed_block(
    length: usize,
    displacements: Vec<isize>,
    old: &Datatype,
) -> Result<Datatype> {
    let (unit, element) = (Unit::Elements, old.clone());
    derive(Constructor::IndexedBlock { length, displacements, unit, element })
}

pub(crate) fn type_create_hindexed_block(
    length: usize,
    displacements: Vec<isize>,
    old: &Datatype,
) -> Result<Datatype> {
    let (unit, element) = (Unit::Bytes, old.clone());
    derive(Constructor::IndexedBlock { length, displacements, unit, element })
}

pub(crate) fn type_create_struct(
    lengths: Vec<usize>,
    starts: Vec<isize>,
    types: Vec<Datatype>,
) -> Result<Datatype> {
    let fields = lengths.into_iter().zip(starts).zip(types);
    derive(Constructor::Struct(fields.map(|((length, start), of)| (length, start, of)).collect()))
}

pub(crate) fn type_create_resized(old: &Datatype, lb: isize, extent: isize) -> Result<Datatype> {
    derive(Constructor::Resized { lb, extent, element: old.clone() })
}

pub(crate) fn type_create_subarray(
    sizes: Vec<usize>,
    subsizes: Vec<usize>,
    starts: Vec<usize>,
    order: Arg,
    old: &Datatype,
) -> Result<Datatype> {
    let axes = sizes.into_iter().zip(subsizes).zip(starts);
    let axes = axes.map(|((size, subsize), start)| SubarrayAxis { size, subsize, start }).collect();
    derive(Constructor::Subarray(Subarray { axes, order: order_of(order)?, element: old.clone() }))
}

#[expect(clippy::too_many_arguments, reason = "the standard's")]
pub(crate) fn type_create_darray(
    processes: usize,
    rank: usize,
    sizes: Vec<usize>,
    distributions: Arg,
    blocks: Arg,
    grid: Vec<usize>,
    order: Arg,
    old: &Datatype,
) -> Result<Datatype> {
    let axis = |(index, (size, processes))| {
        let distribution = distribution_of(distributions.item(index)?)?;
        let block = match blocks.item(index)? {
            block if block.int()? == abi::DISTRIBUTE_DFLT_DARG => None,
            block if distribution == Distribution::None => block.natural().ok(),
            block => Some(block.natural()?),
        };
        Ok(DarrayAxis { size, distribution, block, processes })
    };
    let axes = sizes.into_iter().zip(grid).enumerate().map(axis).collect::<Result<_>>()?;
    let (order, element) = (order_of(order)?, old.clone());
    derive(Constructor::Darray(Darray { processes, rank, axes, order, element }))
}

fn order_of(order: Arg) -> Result<Order> {
    match order.int()? {
        abi::ORDER_C => Ok(Order::C),
        abi::ORDER_FORTRAN => Ok(Order::Fortran),
        _ => Err(order.error(ErrorClass::Arg, "it must be MPI_ORDER_C or MPI_ORDER_FORTRAN")),
    }
}

fn distribution_of(distribution: Arg) -> Result<Distribution> {
    match distribution.int()? {
        abi::DISTRIBUTE_BLOCK => Ok(Distribution::Block),
        abi::DISTRIBUTE_CYCLIC => Ok(Distribution::Cyclic),
        abi::DISTRIBUTE_NONE => Ok(Distribution::None),
        _ => Err(distribution.error(ErrorClass::Arg, "it must be an MPI_DISTRIBUTE_ constant")),
    }
}

/// The types that Fortran kinds select. They count as predefined, so each has one lasting handle.
#[derive(Default)]
struct SelectedKinds(RefCell<Vec<(Datatype, Handle)>>);

/// The handle of a type that a Fortran kind has selected.
pub(super) fn kind_handle(is_wanted: impl Fn(&Datatype) -> bool) -> Option<Handle> {
    let kinds = local::existing_state::<SelectedKinds>()?.0.borrow();
    kinds.iter().find(|(datatype, _)| is_wanted(datatype)).map(|&(_, handle)| handle)
}

fn select_kind(constructor: Constructor) -> Result<Handle> {
    if let Some(handle) = kind_handle(|known| known.constructor() == Some(&constructor)) {
        return Ok(handle);
    }
    let datatype = Datatype::new(constructor)?;
    let handle = handles::register(datatype.clone())?;
    handles::commit(handle);
    local::state::<SelectedKinds>().0.borrow_mut().push((datatype, handle));
    Ok(handle)
}

pub(crate) fn type_create_f90_integer(range: i32) -> Result<Handle> {
    select_kind(Constructor::F90Integer { range })
}

pub(crate) fn type_create_f90_real(precision: i32, range: i32) -> Result<Handle> {
    select_kind(Constructor::F90Real { precision, range })
}

pub(crate) fn type_create_f90_complex(precision: i32, range: i32) -> Result<Handle> {
    select_kind(Constructor::F90Complex { precision, range })
}

pub(crate) fn type_match_size(class: Arg, size: i32) -> Result<Datatype> {
    let candidates: &[Datatype] = match class.int()? {
        abi::TYPECLASS_REAL => &[Datatype::REAL4, Datatype::REAL8, Datatype::REAL16],
        abi::TYPECLASS_COMPLEX => &[Datatype::COMPLEX8, Datatype::COMPLEX16, Datatype::COMPLEX32],
        abi::TYPECLASS_INTEGER => {
            &[Datatype::INTEGER1, Datatype::INTEGER2, Datatype::INTEGER4, Datatype::INTEGER8]
        }
        _ => return Err(class.error(ErrorClass::Arg, "it must be an MPI_TYPECLASS_ constant")),
    };
    let found = candidates.iter().find(|datatype| datatype.size() as i32 == size).cloned();
    found.ok_or_else(|| {
        Error::new(ErrorClass::Arg, format!("no type of that class has {size} bytes"))
    })
}
