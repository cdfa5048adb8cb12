//! The real memory behind folded addresses.

use std::fs::File;
use std::ops::Range;
use std::os::fd::{AsRawFd, FromRawFd};

use super::PURPOSE;
use crate::Error;
use crate::memory::{self, READ_WRITE};

/// No block is smaller, as each takes a mapping.
pub(super) const SMALLEST_BLOCK: usize = 1 << 20;

/// A file in memory, which takes room only where it is touched.
pub(super) struct Backing {
    file: File,
    len: usize,
}

impl Backing {
    pub(super) fn new() -> Result<Self, Error> {
        // SAFETY: makes a descriptor that nothing else owns.
        match unsafe { libc::memfd_create(c"smpi-shared-malloc".as_ptr(), libc::MFD_CLOEXEC) } {
            -1 => Err(Error::last("make the memory behind shared allocations")),
            // SAFETY: as above.
            descriptor => Ok(Self { file: unsafe { File::from_raw_fd(descriptor) }, len: 0 }),
        }
    }

    /// Maps the first `block` bytes over and over, until they cover `pages`.
    ///
    /// # Safety
    /// The pages must be the caller's, and what they held is lost.
    pub(super) unsafe fn cover(&mut self, pages: Range<usize>, block: usize) -> Result<(), Error> {
        if self.len < block {
            let action = "grow the memory behind shared allocations";
            self.file.set_len(block as u64).map_err(|cause| Error::System { action, cause })?;
            self.len = block;
        }
        for start in pages.clone().step_by(block) {
            let (len, flags) = (block.min(pages.end - start), libc::MAP_SHARED | libc::MAP_FIXED);
            // SAFETY: the caller's promise.
            let mapped =
                unsafe { libc::mmap(start as _, len, READ_WRITE, flags, self.file.as_raw_fd(), 0) };
            if mapped == libc::MAP_FAILED {
                return Err(memory::shortage(len, PURPOSE));
            }
        }
        Ok(())
    }
}
