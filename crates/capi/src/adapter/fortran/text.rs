//! Fortran's strings, which have a fixed length and are padded with blanks.

use std::slice;

/// A `CHARACTER` argument. The word of such an argument points to this.
#[derive(Clone, Copy, Default)]
pub(in crate::adapter) struct Text {
    address: usize,
    length: usize,
}

impl Text {
    pub(super) fn new(address: usize, length: usize) -> Self {
        // Callers older than gfortran 8, and those written in C, pass the length as an `int`.
        Self { address, length: length as u32 as usize }
    }

    /// The characters before the padding, or before a null byte that the program has added.
    ///
    /// # Safety
    /// The call that passed the string must be in progress.
    pub(in crate::adapter) unsafe fn read<'call>(self) -> &'call [u8] {
        if self.length == 0 {
            return &[];
        }
        // SAFETY: the caller's promise.
        let all = unsafe { slice::from_raw_parts(self.address as *const u8, self.length) };
        let text = all.split(|&byte| byte == 0).next().unwrap_or(all);
        &text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
    }

    /// Assigns as Fortran does: what is too long is cut, and what is too short is padded.
    ///
    /// # Safety
    /// As for [`Text::read`], and the string must be a variable.
    pub(in crate::adapter) unsafe fn write(self, text: &[u8]) {
        let (start, kept) = (self.address as *mut u8, text.len().min(self.length));
        // SAFETY: the caller's promise.
        unsafe {
            start.copy_from_nonoverlapping(text.as_ptr(), kept);
            start.add(kept).write_bytes(b' ', self.length - kept);
        }
    }
}
