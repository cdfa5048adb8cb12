//! Where the latest handles were freed, for when one of them is used again.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::Handle;
use crate::adapter::Origin;
use crate::runtime::{self, RankThread};

const REMEMBERED: usize = 1024;

static FREED: RankThread<RefCell<VecDeque<(usize, Handle, Origin)>>> =
    RankThread(RefCell::new(VecDeque::new()));

pub(super) fn remember(handle: Handle, call: Origin) {
    let mut freed = FREED.0.borrow_mut();
    freed.truncate(REMEMBERED - 1);
    freed.push_front((runtime::rank().id(), handle, call));
}

pub(crate) fn freed_by(handle: Handle) -> Option<smpi_mpi::Call> {
    let freed = FREED.0.borrow();
    let found = freed.iter().find(|each| (each.0, each.1) == (runtime::rank().id(), handle));
    found.map(|&(.., call)| call.into())
}
