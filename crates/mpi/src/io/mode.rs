//! The access mode of `MPI_File_open`.

use crate::{Result, ensure};

/// A valid combination of the `MPI_MODE_` bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode(i32);

impl Mode {
    pub const CREATE: i32 = 1;
    pub const RDONLY: i32 = 2;
    pub const WRONLY: i32 = 4;
    pub const RDWR: i32 = 8;
    pub const DELETE_ON_CLOSE: i32 = 16;
    pub const EXCL: i32 = 64;
    pub const APPEND: i32 = 128;
    pub const SEQUENTIAL: i32 = 256;

    pub fn new(bits: i32) -> Result<Self> {
        let mode = Self(bits);
        ensure!(
            (bits & (Self::RDONLY | Self::WRONLY | Self::RDWR)).count_ones() == 1,
            Amode,
            "the mode needs exactly one of MPI_MODE_RDONLY, MPI_MODE_WRONLY and MPI_MODE_RDWR"
        );
        ensure!(
            mode.writes() || !mode.has(Self::CREATE | Self::EXCL),
            Amode,
            "MPI_MODE_RDONLY goes with neither MPI_MODE_CREATE nor MPI_MODE_EXCL"
        );
        ensure!(
            !(mode.has(Self::RDWR) && mode.has(Self::SEQUENTIAL)),
            Amode,
            "MPI_MODE_RDWR does not go with MPI_MODE_SEQUENTIAL"
        );
        Ok(mode)
    }

    pub fn bits(self) -> i32 {
        self.0
    }

    pub(super) fn has(self, any_of: i32) -> bool {
        self.0 & any_of != 0
    }

    pub(super) fn reads(self) -> bool {
        !self.has(Self::WRONLY)
    }

    pub(super) fn writes(self) -> bool {
        !self.has(Self::RDONLY)
    }

    pub(super) fn check_reading(self) -> Result<()> {
        ensure!(self.reads(), Access, "the file was opened with MPI_MODE_WRONLY");
        Ok(())
    }

    pub(super) fn check_writing(self) -> Result<()> {
        ensure!(self.writes(), ReadOnly, "the file was opened with MPI_MODE_RDONLY");
        Ok(())
    }

    pub(super) fn check_seeking(self) -> Result<()> {
        ensure!(
            !self.has(Self::SEQUENTIAL),
            UnsupportedOperation,
            "a file opened with MPI_MODE_SEQUENTIAL has only the shared pointer, which cannot seek"
        );
        Ok(())
    }
}
