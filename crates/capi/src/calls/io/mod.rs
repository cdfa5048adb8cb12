//! Files (MPI 4.0, chapter 14).

pub(crate) mod access;

use std::cell::Cell;
use std::ops::Deref;
use std::path::Path;
use std::rc::Rc;

use smpi_mpi::io::{self, Mode, Name, Representation, Whence};
use smpi_mpi::{Comm, Datatype, Error, ErrorClass, Group, Result};

use super::info::Info;
use crate::abi;
use crate::adapter::Committed;
use crate::handles::{HandleKind, Object};
use crate::runtime::{self, block_on};

#[derive(Clone)]
pub(crate) struct File {
    file: io::File,
    /// They are kept for the program to read back, and change nothing.
    hints: Info,
    /// The bytes moved by a split collective that has begun and not ended.
    split: Rc<Cell<Option<usize>>>,
}

impl Object for File {
    const KIND: HandleKind = HandleKind::File;
}

impl Deref for File {
    type Target = io::File;

    fn deref(&self) -> &io::File {
        &self.file
    }
}

fn non_negative(name: &str, value: i64) -> Result<usize> {
    let negative =
        |_| Error::new(ErrorClass::Arg, format!("{name} is {value}, but it cannot be negative"));
    usize::try_from(value).map_err(negative)
}

fn whence(value: i32) -> Result<Whence> {
    match value {
        abi::SEEK_SET => Ok(Whence::Start),
        abi::SEEK_CUR => Ok(Whence::Current),
        abi::SEEK_END => Ok(Whence::End),
        _ => Err(Error::new(
            ErrorClass::Arg,
            format!("whence is {value}, but it must be MPI_SEEK_SET, MPI_SEEK_CUR or MPI_SEEK_END"),
        )),
    }
}

pub(crate) fn file_open(comm: &Comm, name: &Path, mode: i32, hints: &Info) -> Result<File> {
    let file = block_on(io::File::open(comm, &Name::new(name)?, Mode::new(mode)?))?;
    Ok(File { file, hints: hints.entries().into_iter().collect(), split: Rc::default() })
}

pub(crate) fn file_close(file: &File) -> Result<()> {
    block_on(file.close())
}

pub(crate) fn file_delete(name: &Path, _hints: &Info) -> Result<()> {
    io::File::delete(runtime::rank(), &Name::new(name)?)
}

pub(crate) fn file_set_size(file: &File, size: i64) -> Result<()> {
    block_on(file.set_size(non_negative("size", size)?))
}

pub(crate) fn file_preallocate(file: &File, size: i64) -> Result<()> {
    block_on(file.preallocate(non_negative("size", size)?))
}

pub(crate) fn file_get_size(file: &File) -> Result<usize> {
    file.size()
}

pub(crate) fn file_get_group(file: &File) -> Result<Group> {
    Ok(file.comm().group().clone())
}

pub(crate) fn file_get_amode(file: &File) -> Result<i32> {
    Ok(file.mode().bits())
}

pub(crate) fn file_set_info(file: &File, hints: &Info) -> Result<()> {
    hints.entries().iter().for_each(|(key, value)| file.hints.set(key, value));
    Ok(())
}

pub(crate) fn file_get_info(file: &File) -> Result<Info> {
    Ok(file.hints.entries().into_iter().collect())
}

pub(crate) fn file_set_view(
    file: &File,
    displacement: i64,
    etype: &Datatype,
    filetype: &Datatype,
    representation: &str,
    hints: &Info,
) -> Result<()> {
    let is_given = displacement != i64::from(abi::DISPLACEMENT_CURRENT);
    let displacement = is_given.then(|| non_negative("disp", displacement)).transpose()?;
    let representation = Representation::named(representation)?;
    block_on(file.set_view(displacement, etype.clone(), filetype.clone(), representation))?;
    file_set_info(file, hints)
}

pub(crate) fn file_get_view(file: &File) -> Result<(usize, Committed, Committed, String)> {
    let view = file.view();
    let (etype, filetype) = (Committed(view.etype.clone()), Committed(view.filetype.clone()));
    Ok((view.displacement, etype, filetype, view.representation.name().to_owned()))
}

pub(crate) fn file_get_type_extent(file: &File, datatype: &Datatype) -> Result<isize> {
    Ok(file.view().representation.layout(datatype)?.extent())
}

pub(crate) fn file_set_atomicity(file: &File, atomic: bool) -> Result<()> {
    block_on(file.set_atomic(atomic))
}

pub(crate) fn file_get_atomicity(file: &File) -> Result<bool> {
    Ok(file.is_atomic())
}

pub(crate) fn file_sync(file: &File) -> Result<()> {
    block_on(file.sync())
}

pub(crate) fn file_seek(file: &File, distance: i64, origin: i32) -> Result<()> {
    file.seek(distance, whence(origin)?)
}

pub(crate) fn file_seek_shared(file: &File, distance: i64, origin: i32) -> Result<()> {
    block_on(file.seek_shared(distance, whence(origin)?))
}

pub(crate) fn file_get_position(file: &File) -> Result<usize> {
    file.position()
}

pub(crate) fn file_get_position_shared(file: &File) -> Result<usize> {
    Ok(file.shared_position())
}

pub(crate) fn file_get_byte_offset(file: &File, offset: i64) -> Result<usize> {
    file.byte_offset(non_negative("offset", offset)?)
}
