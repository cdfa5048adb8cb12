//! The source lines of a program's calls, each looked up once.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smpi_mpi::observer::Locate;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct SourceLine {
    pub(crate) file: String,
    pub(crate) number: u32,
}

pub(crate) struct SourceLines {
    locate: Locate,
    known: FxHashMap<usize, Option<Rc<SourceLine>>>,
}

impl SourceLines {
    pub(crate) fn new(locate: Locate) -> SourceLines {
        SourceLines { locate, known: FxHashMap::default() }
    }

    /// Nothing in a replay, or for code that has no debugging information.
    pub(crate) fn of(&mut self, site: usize) -> Option<Rc<SourceLine>> {
        let look_up = || {
            let (file, number) = (self.locate)(site).line?;
            Some(Rc::new(SourceLine { file: file.display().to_string(), number }))
        };
        self.known.entry(site).or_insert_with(look_up).clone()
    }
}
