//! Giving back the arguments that made a datatype (MPI 4.0, section 5.1.13).

use smpi_mpi::datatype::{Constructor, Darray, Distribution, Order, Subarray, Unit};
use smpi_mpi::{Datatype, Result, ensure};

use super::constructors::kind_handle;
use crate::abi;
use crate::adapter::{Arg, Committed};

/// A constructor's arguments, in the arrays where the standard puts them.
#[derive(Default)]
struct Contents {
    /// A `_c` constructor's counts and displacements all go to `large_counts`.
    is_large: bool,
    combiner: i32,
    integers: Vec<i64>,
    addresses: Vec<i64>,
    large_counts: Vec<i64>,
    datatypes: Vec<Datatype>,
}

impl Contents {
    fn of(datatype: &Datatype) -> Self {
        let mut contents = Self { is_large: datatype.has_large_counts(), ..Self::default() };
        contents.combiner =
            datatype.constructor().map_or(abi::COMBINER_NAMED, |made| contents.add(made));
        contents
            .datatypes
            .extend(datatype.constructor().into_iter().flat_map(Constructor::inputs).cloned());
        contents
    }

    /// Like [`Self::of`], for the calls that have no array of large counts.
    fn small(datatype: &Datatype) -> Result<Self> {
        let is_small = !datatype.has_large_counts();
        ensure!(is_small, Other, "a datatype made by a _c call must be decoded by the _c calls");
        Ok(Self::of(datatype))
    }

    fn counts(&mut self, counts: impl IntoIterator<Item = usize>) {
        self.distances(Unit::Elements, counts.into_iter().map(|count| count as isize));
    }

    fn distances(&mut self, unit: Unit, distances: impl IntoIterator<Item = isize>) {
        let array = match unit {
            _ if self.is_large => &mut self.large_counts,
            Unit::Elements => &mut self.integers,
            Unit::Bytes => &mut self.addresses,
        };
        array.extend(distances.into_iter().map(|distance| distance as i64));
    }

    fn integers(&mut self, integers: impl IntoIterator<Item = i32>) {
        self.integers.extend(integers.into_iter().map(i64::from));
    }

    /// Adds the numbers among a constructor's arguments, and gives its combiner.
    fn add(&mut self, constructor: &Constructor) -> i32 {
        let by_unit =
            |unit, in_elements, in_bytes| if unit == Unit::Bytes { in_bytes } else { in_elements };
        match *constructor {
            Constructor::Dup(_) => abi::COMBINER_DUP,
            Constructor::Contiguous { count, .. } => {
                self.counts([count]);
                abi::COMBINER_CONTIGUOUS
            }
            Constructor::Vector { count, length, stride, unit, .. } => {
                self.counts([count, length]);
                self.distances(unit, [stride]);
                by_unit(unit, abi::COMBINER_VECTOR, abi::COMBINER_HVECTOR)
            }
            Constructor::Indexed { ref blocks, unit, .. } => {
                self.add_blocks(unit, blocks.iter().copied());
                by_unit(unit, abi::COMBINER_INDEXED, abi::COMBINER_HINDEXED)
            }
            Constructor::IndexedBlock { length, ref displacements, unit, .. } => {
                self.counts([displacements.len(), length]);
                self.distances(unit, displacements.iter().copied());
                by_unit(unit, abi::COMBINER_INDEXED_BLOCK, abi::COMBINER_HINDEXED_BLOCK)
            }
            Constructor::Struct(ref fields) => {
                self.add_blocks(Unit::Bytes, fields.iter().map(|&(length, at, _)| (length, at)));
                abi::COMBINER_STRUCT
            }
            Constructor::Subarray(ref subarray) => self.add_subarray(subarray),
            Constructor::Darray(ref darray) => self.add_darray(darray),
            Constructor::Resized { lb, extent, .. } => {
                self.distances(Unit::Bytes, [lb, extent]);
                abi::COMBINER_RESIZED
            }
            Constructor::F90Integer { range } => {
                self.integers([range]);
                abi::COMBINER_F90_INTEGER
            }
            Constructor::F90Real { precision, range } => {
                self.integers([precision, range]);
                abi::COMBINER_F90_REAL
            }
            Constructor::F90Complex { precision, range } => {
                self.integers([precision, range]);
                abi::COMBINER_F90_COMPLEX
            }
        }
    }

    fn add_blocks(
        &mut self,
        unit: Unit,
        blocks: impl ExactSizeIterator<Item = (usize, isize)> + Clone,
    ) {
        self.counts([blocks.len()]);
        self.counts(blocks.clone().map(|(length, _)| length));
        self.distances(unit, blocks.map(|(_, displacement)| displacement));
    }

    fn add_subarray(&mut self, Subarray { axes, order, .. }: &Subarray) -> i32 {
        self.integers([axes.len() as i32]);
        self.counts(axes.iter().map(|axis| axis.size));
        self.counts(axes.iter().map(|axis| axis.subsize));
        self.counts(axes.iter().map(|axis| axis.start));
        self.add_order(*order);
        abi::COMBINER_SUBARRAY
    }

    fn add_darray(&mut self, Darray { processes, rank, axes, order, .. }: &Darray) -> i32 {
        self.integers([*processes, *rank, axes.len()].map(|number| number as i32));
        self.counts(axes.iter().map(|axis| axis.size));
        self.integers(axes.iter().map(|axis| match axis.distribution {
            Distribution::Block => abi::DISTRIBUTE_BLOCK,
            Distribution::Cyclic => abi::DISTRIBUTE_CYCLIC,
            Distribution::None => abi::DISTRIBUTE_NONE,
        }));
        let blocks = axes.iter().map(|axis| axis.block);
        self.integers(
            blocks.map(|block| block.map_or(abi::DISTRIBUTE_DFLT_DARG, |len| len as i32)),
        );
        self.integers(axes.iter().map(|axis| axis.processes as i32));
        self.add_order(*order);
        abi::COMBINER_DARRAY
    }

    fn add_order(&mut self, order: Order) {
        self.integers([if order == Order::C { abi::ORDER_C } else { abi::ORDER_FORTRAN }]);
    }

    /// Each destination is an array and its room.
    fn store(self, numbers: &[(Arg, usize)], (datatypes, room): (Arg, usize)) -> Result<()> {
        ensure!(
            self.combiner != abi::COMBINER_NAMED,
            Type,
            "a predefined datatype has no contents"
        );
        let arrays = [self.integers, self.addresses, self.large_counts];
        let fits = arrays.iter().zip(numbers).all(|(array, &(_, room))| array.len() <= room);
        ensure!(
            fits && self.datatypes.len() <= room,
            Arg,
            "the arrays are shorter than MPI_Type_get_envelope says that they must be"
        );
        for (array, (destination, _)) in arrays.into_iter().zip(numbers) {
            destination.store_all(array)?;
        }
        self.datatypes.into_iter().enumerate().try_for_each(|(item, datatype)| {
            match kind_handle(|kind| *kind == datatype) {
                Some(handle) => datatypes.store_item(item, handle),
                None => datatypes.store_item(item, Committed(datatype)),
            }
        })
    }
}

pub(crate) fn type_get_envelope(datatype: &Datatype) -> Result<(usize, usize, usize, i32)> {
    let Contents { integers, addresses, datatypes, combiner, .. } = Contents::small(datatype)?;
    Ok((integers.len(), addresses.len(), datatypes.len(), combiner))
}

pub(crate) fn type_get_envelope_c(
    datatype: &Datatype,
) -> Result<(usize, usize, usize, usize, i32)> {
    let Contents { integers, addresses, large_counts, datatypes, combiner, .. } =
        Contents::of(datatype);
    Ok((integers.len(), addresses.len(), large_counts.len(), datatypes.len(), combiner))
}

pub(crate) fn type_get_contents(
    datatype: &Datatype,
    max_integers: usize,
    max_addresses: usize,
    max_datatypes: usize,
    integers: Arg,
    addresses: Arg,
    datatypes: Arg,
) -> Result<()> {
    let numbers = [(integers, max_integers), (addresses, max_addresses)];
    Contents::small(datatype)?.store(&numbers, (datatypes, max_datatypes))
}

#[expect(clippy::too_many_arguments, reason = "the standard's")]
pub(crate) fn type_get_contents_c(
    datatype: &Datatype,
    max_integers: usize,
    max_addresses: usize,
    max_large_counts: usize,
    max_datatypes: usize,
    integers: Arg,
    addresses: Arg,
    large_counts: Arg,
    datatypes: Arg,
) -> Result<()> {
    let numbers =
        [(integers, max_integers), (addresses, max_addresses), (large_counts, max_large_counts)];
    Contents::of(datatype).store(&numbers, (datatypes, max_datatypes))
}
