//! The arguments that together describe a program's data.

use smpi_mpi::datatype::Predefined;
use smpi_mpi::{Buffer, Datatype, Error, ErrorClass, Result};

use super::Arg;
use crate::{abi, runtime};

/// A buffer, a count and a datatype, not yet checked: they may not matter on this rank.
#[derive(Clone, Copy)]
pub(crate) struct Data<'call> {
    pub buffer: Arg<'call>,
    pub count: Arg<'call>,
    pub datatype: Arg<'call>,
}

impl Data<'_> {
    /// Inlined, the usual case stays in registers; a call would cost more than its checks.
    #[inline(always)]
    pub(crate) fn get(self) -> Result<Buffer> {
        let (address, count) = (self.buffer.raw_address(), self.count.integer() as usize);
        let is_plain = count <= u32::MAX as usize && !matches!(address, 0 | abi::IN_PLACE);
        let datatype = match Predefined::from_handle(self.datatype.raw_handle().0) {
            Some(predefined) if is_plain => predefined.into(),
            _ => self.check()?,
        };
        Ok(runtime::rank().buffer(address, count, datatype))
    }

    #[inline(never)]
    fn check(&self) -> Result<Datatype> {
        let count = self.count.count()?;
        // MPICH lets an empty message go without a datatype, and programs rely on it.
        let is_typeless = count == 0 && self.datatype.raw_handle().0 == abi::DATATYPE_NULL;
        let datatype = if is_typeless { Datatype::BYTE } else { self.datatype.committed()? };
        self.buffer.check_buffer(count, &datatype).map(|()| datatype)
    }
}

/// The buffer of a `v` or `w` collective and its arrays, not yet checked.
#[derive(Clone, Copy)]
pub(crate) struct Blocks<'call> {
    pub buffer: Arg<'call>,
    pub counts: Arg<'call>,
    pub displacements: Arg<'call>,
    /// One datatype, or in a `w` collective an array of them.
    pub datatypes: Arg<'call>,
}

/// The data that a one-sided call reaches in a window, not yet checked.
#[derive(Clone, Copy)]
pub(crate) struct Remote<'call> {
    pub rank: Arg<'call>,
    pub displacement: Arg<'call>,
    pub count: Arg<'call>,
    pub datatype: Arg<'call>,
}

impl<'call> Arg<'call> {
    pub(super) fn remote(self, displacement: Self, count: Self, datatype: Self) -> Remote<'call> {
        Remote { rank: self, displacement, count, datatype }
    }

    #[inline]
    pub(super) fn data(self, count: Self, datatype: Self) -> Data<'call> {
        Data { buffer: self, count, datatype }
    }

    pub(super) fn blocks(
        self,
        counts: Self,
        displacements: Self,
        datatypes: Self,
    ) -> Blocks<'call> {
        Blocks { buffer: self, counts, displacements, datatypes }
    }

    #[inline]
    pub(crate) fn is_in_place(self) -> bool {
        self.raw_address() == abi::IN_PLACE
    }

    #[inline]
    pub(crate) fn buffer(self, count: usize, datatype: Datatype) -> Result<Buffer> {
        self.check_buffer(count, &datatype)?;
        Ok(runtime::rank().buffer(self.raw_address(), count, datatype))
    }

    /// Checks that this address can hold `count` elements. Null is `MPI_BOTTOM`, which is right
    /// for a datatype made of absolute addresses.
    #[inline]
    fn check_buffer(self, count: usize, datatype: &Datatype) -> Result<()> {
        let address = self.raw_address();
        let bytes =
            count.checked_mul(datatype.size()).filter(|&bytes| bytes <= isize::MAX as usize);
        let is_missing = self.is_in_place() || address == 0 && datatype.true_lb() == 0;
        if bytes.is_none() || is_missing && bytes != Some(0) {
            return Err(self.bad_buffer(count, datatype));
        }
        Ok(())
    }

    #[cold]
    fn bad_buffer(self, count: usize, datatype: &Datatype) -> Error {
        match self.raw_address() {
            abi::IN_PLACE => self.error(ErrorClass::Buffer, "this buffer cannot be in place"),
            0 => self
                .error(ErrorClass::Buffer, format_args!("it must hold {count} × {datatype}"))
                .with_hint("was it allocated on this rank?"),
            _ => Error::new(ErrorClass::Count, format!("no memory can hold {count} × {datatype}")),
        }
    }
}
