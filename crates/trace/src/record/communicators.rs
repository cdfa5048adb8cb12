//! Communicators, which only extended traces know.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smpi_mpi::group::Similarity;
use smpi_mpi::{Comm, Group};

use super::{Extra, Recorder};

pub(super) struct Communicators {
    everyone: Group,
    /// By id and first member, as all ranks' `MPI_COMM_SELF` have one id.
    members: FxHashMap<(u32, usize), Rc<str>>,
    /// The ranks that have defined each id.
    defined: FxHashSet<(u32, usize)>,
}

impl Communicators {
    pub(super) fn new(ranks: usize) -> Self {
        let (members, defined) = Default::default();
        Communicators { everyone: Group::range(0, ranks), members, defined }
    }

    /// Whether it has the ranks of the world, in their order.
    pub(super) fn is_like_world(&self, comm: &Comm) -> bool {
        comm.size() == self.everyone.len()
            && comm.group().compare(&self.everyone) == Similarity::Identical
    }
}

impl Recorder {
    /// The option that names a communicator, which is defined at its first use. Without one, a
    /// line is about the world.
    pub(super) fn name_of(&mut self, comm: &Comm) -> Extra<u32> {
        let (id, known) = (comm.id(), &mut self.communicators);
        if !self.options.extended || comm.is_world() || comm.is_inter() {
            return Extra("comm", None);
        }
        if known.defined.insert((id, self.rank)) {
            let members = known.members.entry((id, comm.group().world_rank(0)));
            let members = members.or_insert_with(|| as_ranges(comm.group()).into()).clone();
            self.write(format_args!("comm_define {id}{members}"));
        }
        Extra("comm", Some(id))
    }

    pub(super) fn split(&mut self, comm: &Comm, colour: Option<i64>, key: i32, silent: bool) {
        if self.options.extended && !comm.is_inter() {
            let action = if silent { "comm_split_type" } else { "comm_split" };
            let on = self.name_of(comm);
            self.write(format_args!("{action} {} {key}{on}", colour.unwrap_or(-1)));
        }
    }

    pub(super) fn announce(&mut self, comm: &Comm) {
        if self.options.extended && !comm.is_inter() {
            let on = self.name_of(comm);
            self.write(format_args!("comm_announce{on}"));
        }
    }
}

/// The members as words `RANK` and `FIRST:LAST:STEP`, each after a blank.
fn as_ranges(group: &Group) -> String {
    let (mut text, mut ranks) = (String::new(), group.iter().map(|rank| rank as i64).peekable());
    while let Some(first) = ranks.next() {
        let (step, mut last) = (ranks.peek().map_or(0, |second| second - first), first);
        while let Some(next) = ranks.next_if_eq(&(last + step)) {
            last = next;
        }
        text +=
            &if last == first { format!(" {first}") } else { format!(" {first}:{last}:{step}") };
    }
    text
}
