//! The reads and writes of files: where each begins, with whom, and how it completes.

use smpi_mpi::Access::{self, Read, Write};
use smpi_mpi::io::Company::{self, Alone, Together};
use smpi_mpi::io::Start::{self, OwnPointer, SharedPointer};
use smpi_mpi::{Buffer, Error, ErrorClass, Request, Result, ensure};

use super::{File, non_negative};
use crate::adapter::StatusSlot;
use crate::runtime::block_on;

type Form = (Access, Start, Company);

fn at(offset: i64) -> Result<Start> {
    non_negative("offset", offset).map(Start::At)
}

impl File {
    fn complete(&self, (access, start, company): Form, data: Buffer) -> Result<usize> {
        block_on(self.transfer(access, start, company, data)?.run())
    }

    fn run(&self, form: Form, data: Buffer, status: StatusSlot) -> Result<()> {
        self.complete(form, data).map(|bytes| status.set_anonymous(bytes))
    }

    fn start(&self, (access, start, company): Form, data: Buffer) -> Result<Request> {
        Ok(self.transfer(access, start, company, data)?.start())
    }

    /// As in MPICH, the first half of a split collective does all the work.
    fn begin(&self, access: Access, start: Start, data: Buffer) -> Result<()> {
        ensure!(
            self.split.get().is_none(),
            Io,
            "the last split collective on this file has not been ended"
        );
        self.split.set(Some(self.complete((access, start, Together), data)?));
        Ok(())
    }
}

pub(crate) fn end_split(file: &File, _data: usize, status: StatusSlot) -> Result<()> {
    let unopened = || Error::new(ErrorClass::Io, "no split collective has been begun on this file");
    status.set_anonymous(file.split.take().ok_or_else(unopened)?);
    Ok(())
}

pub(crate) fn file_read(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Read, OwnPointer, Alone), data, status)
}

pub(crate) fn file_iread(file: &File, data: Buffer) -> Result<Request> {
    file.start((Read, OwnPointer, Alone), data)
}

pub(crate) fn file_read_all(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Read, OwnPointer, Together), data, status)
}

pub(crate) fn file_iread_all(file: &File, data: Buffer) -> Result<Request> {
    file.start((Read, OwnPointer, Together), data)
}

pub(crate) fn file_read_all_begin(file: &File, data: Buffer) -> Result<()> {
    file.begin(Read, OwnPointer, data)
}

pub(crate) fn file_read_at(
    file: &File,
    offset: i64,
    data: Buffer,
    status: StatusSlot,
) -> Result<()> {
    file.run((Read, at(offset)?, Alone), data, status)
}

pub(crate) fn file_iread_at(file: &File, offset: i64, data: Buffer) -> Result<Request> {
    file.start((Read, at(offset)?, Alone), data)
}

pub(crate) fn file_read_at_all(
    file: &File,
    offset: i64,
    data: Buffer,
    status: StatusSlot,
) -> Result<()> {
    file.run((Read, at(offset)?, Together), data, status)
}

pub(crate) fn file_iread_at_all(file: &File, offset: i64, data: Buffer) -> Result<Request> {
    file.start((Read, at(offset)?, Together), data)
}

pub(crate) fn file_read_at_all_begin(file: &File, offset: i64, data: Buffer) -> Result<()> {
    file.begin(Read, at(offset)?, data)
}

pub(crate) fn file_read_shared(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Read, SharedPointer, Alone), data, status)
}

pub(crate) fn file_iread_shared(file: &File, data: Buffer) -> Result<Request> {
    file.start((Read, SharedPointer, Alone), data)
}

pub(crate) fn file_read_ordered(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Read, SharedPointer, Together), data, status)
}

pub(crate) fn file_read_ordered_begin(file: &File, data: Buffer) -> Result<()> {
    file.begin(Read, SharedPointer, data)
}

pub(crate) fn file_write(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Write, OwnPointer, Alone), data, status)
}

pub(crate) fn file_iwrite(file: &File, data: Buffer) -> Result<Request> {
    file.start((Write, OwnPointer, Alone), data)
}

pub(crate) fn file_write_all(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Write, OwnPointer, Together), data, status)
}

pub(crate) fn file_iwrite_all(file: &File, data: Buffer) -> Result<Request> {
    file.start((Write, OwnPointer, Together), data)
}

pub(crate) fn file_write_all_begin(file: &File, data: Buffer) -> Result<()> {
    file.begin(Write, OwnPointer, data)
}

pub(crate) fn file_write_at(
    file: &File,
    offset: i64,
    data: Buffer,
    status: StatusSlot,
) -> Result<()> {
    file.run((Write, at(offset)?, Alone), data, status)
}

pub(crate) fn file_iwrite_at(file: &File, offset: i64, data: Buffer) -> Result<Request> {
    file.start((Write, at(offset)?, Alone), data)
}

pub(crate) fn file_write_at_all(
    file: &File,
    offset: i64,
    data: Buffer,
    status: StatusSlot,
) -> Result<()> {
    file.run((Write, at(offset)?, Together), data, status)
}

pub(crate) fn file_iwrite_at_all(file: &File, offset: i64, data: Buffer) -> Result<Request> {
    file.start((Write, at(offset)?, Together), data)
}

pub(crate) fn file_write_at_all_begin(file: &File, offset: i64, data: Buffer) -> Result<()> {
    file.begin(Write, at(offset)?, data)
}

pub(crate) fn file_write_shared(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Write, SharedPointer, Alone), data, status)
}

pub(crate) fn file_iwrite_shared(file: &File, data: Buffer) -> Result<Request> {
    file.start((Write, SharedPointer, Alone), data)
}

pub(crate) fn file_write_ordered(file: &File, data: Buffer, status: StatusSlot) -> Result<()> {
    file.run((Write, SharedPointer, Together), data, status)
}

pub(crate) fn file_write_ordered_begin(file: &File, data: Buffer) -> Result<()> {
    file.begin(Write, SharedPointer, data)
}
