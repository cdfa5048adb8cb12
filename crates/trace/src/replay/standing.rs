//! Where replayed ranks stand, for the report of a deadlock or of Ctrl-C.

use std::path::Path;
use std::rc::Rc;

use smpi_diagnosis::{Program, Trail};
use smpi_mpi::observer::Place;
use smpi_mpi::{Call, World};

use super::job::Job;

pub(super) struct Replayed<'a> {
    pub(super) world: &'a Rc<World>,
    pub(super) jobs: &'a [Rc<Job>],
}

impl Replayed<'_> {
    /// The file and line of a rank that is not past its last.
    fn line_of(&self, rank: usize) -> Option<(&Path, usize)> {
        let (job, rank) =
            self.jobs.iter().find_map(|job| Some((job, job.members.rank_of(rank)?)))?;
        Some((job.trace.path(rank), job.line_of(rank)?))
    }
}

impl Program for Replayed<'_> {
    fn call_of(&self, rank: usize) -> Option<Call> {
        match self.line_of(rank) {
            Some((_, 0)) => None,
            Some(_) => Some(self.world.rank(rank).call()),
            None => Some(Call { name: "the waitall that ends its trace", site: 0 }),
        }
    }

    fn trail_of(&mut self, rank: usize) -> Trail {
        let place = |(file, line): (&Path, usize)| {
            let line = u32::try_from(line).ok().filter(|&line| line > 0)?;
            Some(Place { line: Some((file.to_owned(), line)), function: None })
        };
        self.line_of(rank).and_then(place).into_iter().collect()
    }

    fn origin(&mut self, _: Call) -> Trail {
        Trail::new()
    }
}
