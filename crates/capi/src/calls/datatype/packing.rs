//! Packing data by hand, natively or as external32 (MPI 4.0, sections 5.2 and 5.3).

use smpi_mpi::{Buffer, Comm, Datatype, Error, ErrorClass, Result, ensure};

use crate::adapter::Arg;
use crate::runtime;

/// The `len` bytes at `position` in a packed buffer of `size` bytes.
fn packed_part(packed: Arg, size: usize, position: usize, len: usize) -> Result<Buffer> {
    if position.saturating_add(len) > size {
        let message = format!(
            "data truncated: {len} bytes from position {position} pass the end of a packed buffer \
             of {size} bytes"
        );
        return Err(Error::new(ErrorClass::Truncate, message)
            .with_hint("position starts at 0, and MPI_Pack_size gives the room that data needs"));
    }
    Ok(packed.buffer(len, Datatype::PACKED)?.at(position as isize, len, Datatype::PACKED))
}

pub(crate) fn pack(
    data: Buffer,
    packed: Arg,
    size: usize,
    position: usize,
    _: &Comm,
) -> Result<usize> {
    runtime::rank().copy_buffer(&data, &packed_part(packed, size, position, data.bytes())?);
    Ok(position + data.bytes())
}

pub(crate) fn unpack(
    packed: Arg,
    size: usize,
    position: usize,
    data: Buffer,
    _: &Comm,
) -> Result<usize> {
    runtime::rank().copy_buffer(&packed_part(packed, size, position, data.bytes())?, &data);
    Ok(position + data.bytes())
}

pub(crate) fn pack_size(count: usize, datatype: &Datatype, _: &Comm) -> Result<Option<usize>> {
    Ok(count.checked_mul(datatype.size()))
}

pub(crate) fn pack_external(
    representation: &str,
    data: Buffer,
    packed: Arg,
    size: usize,
    position: usize,
) -> Result<usize> {
    let len = pack_external_size(representation, data.count, &data.datatype)?;
    let external = packed_part(packed, size, position, len)?;
    convert(&data, &external, |native| data.datatype.to_external(native));
    Ok(position + len)
}

pub(crate) fn unpack_external(
    representation: &str,
    packed: Arg,
    size: usize,
    position: usize,
    data: Buffer,
) -> Result<usize> {
    let len = pack_external_size(representation, data.count, &data.datatype)?;
    let external = packed_part(packed, size, position, len)?;
    convert(&external, &data, |portable| data.datatype.from_external(portable));
    Ok(position + len)
}

pub(crate) fn pack_external_size(
    representation: &str,
    count: usize,
    datatype: &Datatype,
) -> Result<usize> {
    ensure!(
        representation == "external32",
        UnsupportedDatarep,
        "datarep is {representation:?}, but it must be \"external32\""
    );
    Ok(count.saturating_mul(datatype.external_size()))
}

/// Copies through a function of the packed bytes.
fn convert(from: &Buffer, to: &Buffer, conversion: impl FnOnce(&[u8]) -> Vec<u8>) {
    let rank = runtime::rank();
    if let Some(converted) = rank.read(rank.packed_copy(from).span(), conversion) {
        let scratch = rank.scratch(converted.len());
        rank.write(scratch.span(), |bytes| bytes.copy_from_slice(&converted));
        rank.unpack(scratch.span(), to);
    }
}
