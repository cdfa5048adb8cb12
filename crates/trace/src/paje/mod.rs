//! Writes a Paje trace as the run goes, with the types and names of SimGrid's.

mod file;
mod ranks;
mod resources;
mod states;

use std::io;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smpi_input::InputError;
use smpi_mpi::collective::{Collective, Kind};
use smpi_mpi::observer::{Locate, Step};
use smpi_mpi::{Call, Event, Observer, World};
use smpi_setup::Tracing;

use crate::arrows::Arrows;
use crate::lines::SourceLines;
use file::{Alias, Container, File, ROOT, Size};
use ranks::Ranks;
use resources::Resources;
use states::State;

pub(crate) struct Paje {
    options: Tracing,
    is_replay: bool,
    file: File,
    resources: Option<Resources>,
    ranks: Ranks,
    arrows: Arrows,
    lines: SourceLines,
    /// By name of call.
    states: FxHashMap<&'static str, Option<Rc<State>>>,
    /// A call that waits for the next event, in case that gives a better size.
    entered: Option<(usize, Option<Rc<State>>, Size)>,
}

impl Paje {
    pub(crate) fn create(
        world: &World,
        is_replay: bool,
        locate: Locate,
    ) -> Result<Paje, InputError> {
        let options = world.settings().tracing.clone();
        let mut file = File::create(&options)?;
        let resources = (options.platform || options.loads || options.grouped).then(|| {
            let after_ranks = ROOT + 1 + world.size() as Alias;
            Resources::open(&mut file, world.platform().clone(), after_ranks, options.loads)
        });
        let hosts = if options.ranks { world.placement() } else { &[] };
        let holders = hosts.iter().map(|&host| match &resources {
            Some(resources) if options.grouped => resources.host(host),
            _ => Container { kind: ROOT, alias: ROOT },
        });
        Ok(Paje {
            ranks: Ranks::define(&mut file, holders, options.categories),
            arrows: Arrows::new(hosts.len(), options.internals),
            lines: SourceLines::new(locate),
            states: FxHashMap::default(),
            entered: None,
            options,
            is_replay,
            file,
            resources,
        })
    }

    fn move_to(&mut self, date: f64) {
        if let Some((rank, state, size)) = self.entered.take() {
            self.ranks.enter(&mut self.file, rank, state.as_deref(), size);
        }
        if let Some(resources) = &mut self.resources {
            resources.catch_up(&mut self.file, date);
        }
        self.file.move_to(date);
    }

    fn enter(&mut self, rank: usize, call: Call, count: &dyn Fn() -> Option<usize>) {
        if self.options.locations {
            self.ranks.locate(rank, self.lines.of(call.site));
        }
        self.begin_replay(rank);
        if matches!(call.name, "MPI_Init" | "MPI_Init_thread") {
            self.ranks.mark(&mut self.file, rank, &states::INIT);
        }
        let state =
            self.states.entry(call.name).or_insert_with(|| State::of(call.name).map(Rc::new));
        let size = match (call.name, self.options.sizes.then(count).flatten()) {
            ("MPI_Waitall" | "waitall", Some(requests)) => Size::Amount(requests as f64),
            ("MPI_Waitany" | "MPI_Testany" | "MPI_Testall" | "MPI_Startall", _) => Size::Unknown,
            (_, count) => count.map_or(Size::Unknown, Size::Elements),
        };
        self.entered = Some((rank, state.clone(), size));
    }

    fn begin_replay(&mut self, rank: usize) {
        if self.is_replay && self.ranks.is_unborn(rank) {
            self.ranks.mark(&mut self.file, rank, &states::REPLAY_INIT);
        }
    }

    fn follow_ranks(&mut self, event: &Event) {
        let (file, ranks) = (&mut self.file, &mut self.ranks);
        self.arrows.follow(event).into_iter().for_each(|(tip, arrow)| ranks.draw(file, tip, arrow));
        match *event {
            Event::CallEntered { rank, call, count } => self.enter(rank, call, count),
            Event::ComputeStarted { rank, flops } => {
                let is_shown = self.options.computing && flops > 0.0;
                ranks.enter(
                    file,
                    rank,
                    is_shown.then_some(&states::COMPUTING),
                    Size::Amount(flops),
                );
            }
            Event::SleepStarted { rank, seconds } => {
                let state = self.options.sleeping.then_some(&states::SLEEPING);
                ranks.enter(file, rank, state, Size::Amount(seconds));
            }
            Event::CallLeft { rank }
            | Event::ComputeEnded { rank }
            | Event::SleepEnded { rank } => {
                ranks.leave(file, rank);
            }
            Event::CategorySet { rank, name } => ranks.set_category(file, rank, name),
            Event::RankEnded { rank } => {
                if self.is_replay {
                    self.begin_replay(rank);
                    self.ranks.mark(&mut self.file, rank, &states::REPLAY_FINALIZE);
                }
                self.ranks.end(&mut self.file, rank);
            }
            _ => {}
        }
    }
}

/// The elements that a rank sends to one peer, or to all in a `v` form; else those it receives.
fn size_of(call: &Collective) -> Size {
    let is_received = call.send.is_absent() || call.kind == Kind::Scatter && !call.recv.is_absent();
    let side = if is_received { &call.recv } else { &call.send };
    match side.buffers() {
        [] => Size::Unknown,
        buffers => Size::Elements(buffers.iter().map(|buffer| buffer.count).sum()),
    }
}

impl Observer for Paje {
    fn observe(&mut self, date: f64, event: &Event) {
        if let Event::Step { rank, step: Step::Collective { call, .. } } = *event
            && let Some((_, _, size)) = self.entered.as_mut().filter(|entered| entered.0 == rank)
        {
            *size = size_of(call);
        }
        self.move_to(date);
        match (event, &mut self.resources) {
            (&Event::Load(load), Some(resources)) => resources.load(&mut self.file, load),
            _ if self.options.ranks => self.follow_ranks(event),
            _ => {}
        }
    }

    fn wants_loads(&self) -> bool {
        // Even without loads, they tell of a change of pstate.
        self.resources.is_some()
    }

    fn finish(&mut self, date: f64) -> io::Result<()> {
        self.move_to(date);
        let (file, ranks) = (&mut self.file, &mut self.ranks);
        self.arrows.finish().into_iter().for_each(|(tip, arrow)| ranks.draw(file, tip, arrow));
        (0..ranks.len()).for_each(|rank| ranks.end(file, rank));
        self.resources.iter().for_each(|resources| resources.close(file));
        file.commit()
    }
}
