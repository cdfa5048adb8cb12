//! How a communicator's ranks lie on hosts, for the algorithms that work on two levels.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;

use super::pattern::burst::Pairing;
use super::prelude::*;
use crate::{Datatype, Op, PredefinedOp};

/// What the members of a communicator, or of one of its levels, share about their hosts.
#[derive(Default)]
pub(crate) struct Layout {
    hosts: OnceCell<Box<Hosts>>,
    is_level: bool,
}

/// Hosts are numbered in the order of their lowest ranks, the leaders.
pub(crate) struct Hosts {
    hosts: Vec<Host>,
    members: Vec<Member>,
    leaders: Level,
    uniform: bool,
    contiguous: bool,
}

struct Host {
    ranks: Vec<usize>,
    level: Level,
}

struct Level {
    seats: Vec<u32>,
    layout: Layout,
}

struct Member {
    host: usize,
    place: usize,
    has_discovered: Cell<bool>,
}

/// The ranks of this rank's host, and for a leader the leaders.
pub(crate) struct Levels<'a> {
    pub host: Crew<'a>,
    pub leaders: Option<Crew<'a>>,
}

impl Hosts {
    fn new(crew: &Crew<'_>) -> Self {
        let (mut numbers, mut groups) = (FxHashMap::default(), Vec::<Vec<usize>>::new());
        let member = |rank| {
            let host = *numbers.entry(crew.host_id(rank)).or_insert(groups.len());
            groups.resize_with(numbers.len(), Vec::new);
            groups[host].push(rank);
            Member { host, place: groups[host].len() - 1, has_discovered: Cell::new(false) }
        };
        let members: Vec<_> = (0..crew.size()).map(member).collect();
        let level = |seats| Level { seats, layout: Layout { is_level: true, ..Layout::default() } };
        let host =
            |ranks: Vec<usize>| Host { level: level(crew.seats(ranks.iter().copied())), ranks };
        Self {
            uniform: groups.iter().all(|ranks| ranks.len() == groups[0].len()),
            contiguous: members.is_sorted_by_key(|member| member.host),
            leaders: level(crew.seats(groups.iter().map(|ranks| ranks[0]))),
            hosts: groups.into_iter().map(host).collect(),
            members,
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.hosts.len()
    }

    /// Whether all hosts have as many ranks.
    pub(crate) fn are_uniform(&self) -> bool {
        self.uniform
    }

    pub(crate) fn are_contiguous(&self) -> bool {
        self.contiguous
    }

    /// The ranks on each host; 1 unless they are uniform.
    pub(crate) fn width(&self) -> usize {
        if self.uniform { self.members.len() / self.count() } else { 1 }
    }

    pub(crate) fn host_of(&self, rank: usize) -> usize {
        self.members[rank].host
    }

    pub(crate) fn leader_of(&self, rank: usize) -> usize {
        self.hosts[self.host_of(rank)].ranks[0]
    }

    /// All the ranks, host by host.
    pub(crate) fn ranks(&self) -> impl Iterator<Item = usize> {
        self.hosts.iter().flat_map(|host| host.ranks.iter().copied())
    }

    /// Cuts data of `block` bytes for each of [`Self::ranks`] into one block for each host.
    pub(crate) fn blocks(&self, data: Span, block: usize) -> Blocks {
        Blocks::of_lengths(data, self.hosts.iter().map(|host| host.ranks.len() * block))
    }
}

impl<'a> Crew<'a> {
    /// Whether this is a level of another communicator.
    pub(crate) fn is_inner(&self) -> bool {
        self.layout().is_level
    }

    /// The hosts, if this rank has paid for discovering them.
    pub(crate) fn known_hosts(&self) -> Option<&'a Hosts> {
        self.layout()
            .hosts
            .get()
            .map(Box::as_ref)
            .filter(|hosts| hosts.members[self.rank()].has_discovered.get())
    }

    /// The first call on a communicator costs the messages by which a library finds its hosts.
    pub(crate) async fn hosts(&self) -> &'a Hosts {
        let hosts = self.layout().hosts.get_or_init(|| Box::new(Hosts::new(self)));
        if !hosts.members[self.rank()].has_discovered.replace(true) {
            let discovery: Task<'_> = Box::pin(self.discover(hosts));
            discovery.await;
        }
        hosts
    }

    pub(crate) async fn levels(&self) -> Levels<'a> {
        self.levels_of(self.hosts().await)
    }

    /// Takes each run of [`Hosts::width`] ranks for a host, wherever they really are.
    pub(crate) fn presumed_levels(&self, hosts: &Hosts) -> Levels<'a> {
        let (width, place) = (hosts.width(), self.rank() % hosts.width());
        let leaders = (place == 0).then(|| self.part(0, width, self.size() / width));
        Levels { host: self.part(self.rank() - place, 1, width), leaders }
    }

    fn levels_of(&self, hosts: &'a Hosts) -> Levels<'a> {
        let Member { host, place, .. } = hosts.members[self.rank()];
        let on = |level: &'a Level, rank| self.among(&level.seats, rank).with_layout(&level.layout);
        let leaders = (place == 0).then(|| on(&hosts.leaders, host));
        Levels { host: on(&hosts.hosts[host].level, place), leaders }
    }

    async fn discover(&self, hosts: &'a Hosts) {
        const WORD: Span = Span::void(4);
        let Levels { host, leaders } = self.levels_of(hosts);
        for level in [self].into_iter().chain(&leaders) {
            let words = Blocks::even(Span::void(WORD.len() * level.size()), level.size());
            allgather::steps(level, &words, Pairing::Shift).await;
        }
        bcast::scatter_ring(&host, &Bcast::from_first(WORD, WORD.len())).await;
        let reduction =
            Reduction { op: Op::Predefined(PredefinedOp::Min), datatype: Datatype::INT };
        self.run(&allreduce::DEFAULT, &Allreduce { data: WORD, reduction }).await;
    }
}
