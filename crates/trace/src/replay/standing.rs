//! Where replayed ranks stand, for the report of a deadlock or of Ctrl-C.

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
    fn place_of(&self, rank: usize) -> Option<Place> {
        let (job, rank) =
            self.jobs.iter().find_map(|job| Some((job, job.members.rank_of(rank)?)))?;
        let line = job.line_of(rank)?.try_into().ok()?;
        Some(Place { line: Some((job.trace.path(rank).to_owned(), line)), function: None })
    }
}

impl Program for Replayed<'_> {
    fn call_of(&self, rank: usize) -> Option<Call> {
        let at_end = Call { name: "the waitall that ends its trace", site: 0 };
        Some(self.place_of(rank).map_or(at_end, |_| self.world.rank(rank).call()))
    }

    fn trail_of(&mut self, rank: usize) -> Trail {
        self.place_of(rank).into_iter().collect()
    }

    fn origin(&mut self, _: Call) -> Trail {
        Trail::new()
    }
}
