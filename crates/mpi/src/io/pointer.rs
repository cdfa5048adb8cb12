//! A rank's own file pointer and the shared one. Both count etypes.

use super::File;
use crate::{Error, ErrorClass, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whence {
    Start,
    Current,
    End,
}

impl File {
    pub fn position(&self) -> Result<usize> {
        self.mode().check_seeking()?;
        Ok(self.0.pointer.get())
    }

    pub fn shared_position(&self) -> usize {
        self.0.shared.pointer.get()
    }

    pub fn seek(&self, distance: i64, whence: Whence) -> Result<()> {
        self.0.pointer.set(self.destination(self.position()?, distance, whence)?);
        Ok(())
    }

    pub async fn seek_shared(&self, distance: i64, whence: Whence) -> Result<()> {
        self.mode().check_seeking()?;
        let pointer = &self.0.shared.pointer;
        let seek = || self.destination(pointer.get(), distance, whence).map(|to| pointer.set(to));
        self.together(seek).await
    }

    /// Where in the file the etype of this number begins.
    pub fn byte_offset(&self, etypes: usize) -> Result<usize> {
        let view = self.view();
        Ok(view.offset_of(view.positions(etypes, 0)?.start))
    }

    fn destination(&self, current: usize, distance: i64, whence: Whence) -> Result<usize> {
        let origin = match whence {
            Whence::Start => 0,
            Whence::Current => current,
            Whence::End => self.view().etypes_within(self.size()?),
        };
        origin.checked_add_signed(distance as isize).ok_or_else(|| {
            let message = format!("a move of {distance} from position {origin} leaves the file");
            Error::new(ErrorClass::Arg, message)
        })
    }
}
