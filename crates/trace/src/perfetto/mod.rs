//! Writes a Perfetto trace as the run goes: a track for each rank, a flow for each message, and a
//! counter for each link that is used.

mod file;
mod wire;

use std::io;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smpi_input::InputError;
use smpi_mpi::observer::Locate;
use smpi_mpi::{Call, Device, Event, Load, Observer, World};
use smpi_platform::{LinkId, Platform};

use crate::arrows::{Arrow, Arrows, Tip};
use crate::lines::SourceLines;
use file::{Detail, File, Flow, Holds, Track};

const RANKS: Track = 1;
const LINKS: Track = 2;
/// The tracks of the ranks come next, and then those of the links.
const FIRST_RANK: Track = 3;

/// The actions of a replay that are shown otherwise, or that do nothing.
const UNSHOWN: [&str; 4] = ["compute", "sleep", "location", "format"];

#[derive(Default)]
struct Rank {
    /// Whether each call, computation or sleep in progress has a slice.
    stack: SmallVec<[bool; 8]>,
    has_category: bool,
}

pub(crate) struct Perfetto {
    file: File,
    platform: Rc<Platform>,
    ranks: Vec<Rank>,
    arrows: Arrows,
    lines: SourceLines,
    /// The last percentage of each link that has a track.
    loads: FxHashMap<LinkId, f64>,
}

fn track_of(rank: usize) -> Track {
    FIRST_RANK + rank as Track
}

impl Perfetto {
    pub(crate) fn create(world: &World, path: &Path, locate: Locate) -> Result<Self, InputError> {
        let (mut file, platform) = (File::create(path)?, world.platform().clone());
        file.declare(RANKS, None, "MPI ranks", Holds::Tracks);
        for (rank, &host) in world.placement().iter().enumerate() {
            let name = format!("rank {rank} on {}", platform.host_name(host));
            file.declare(track_of(rank), Some((RANKS, rank as u64)), &name, Holds::Slices);
        }
        file.declare(LINKS, None, "Network links", Holds::Tracks);
        Ok(Perfetto {
            file,
            platform,
            ranks: (0..world.size()).map(|_| Rank::default()).collect(),
            arrows: Arrows::new(world.size(), world.settings().tracing.internals),
            lines: SourceLines::new(locate),
            loads: FxHashMap::default(),
        })
    }

    fn enter(&mut self, rank: usize, Call { name, site }: Call, count: Option<usize>) {
        let is_shown = !UNSHOWN.contains(&name);
        self.ranks[rank].stack.push(is_shown);
        if is_shown {
            let detail = count.map(|count| Detail::Integer("count", count as i64));
            let line = self.lines.of(site);
            self.file.begin(track_of(rank), name, detail, line.as_deref().map(|it| (site, it)));
        }
    }

    fn spend(&mut self, rank: usize, name: &str, unit: &'static str, amount: f64) {
        self.ranks[rank].stack.push(amount > 0.0);
        if amount > 0.0 {
            self.file.begin(track_of(rank), name, Some(Detail::Real(unit, amount)), None);
        }
    }

    fn leave(&mut self, rank: usize) {
        if self.ranks[rank].stack.pop() == Some(true) {
            self.file.end(track_of(rank));
        }
    }

    /// A category is a slice around the calls that follow.
    fn set_category(&mut self, rank: usize, name: Option<&str>) {
        if std::mem::replace(&mut self.ranks[rank].has_category, name.is_some()) {
            self.file.end(track_of(rank));
        }
        name.inspect(|name| self.file.begin(track_of(rank), name, None, None));
    }

    fn end_rank(&mut self, rank: usize) {
        (0..self.ranks[rank].stack.len()).for_each(|_| self.leave(rank));
        self.set_category(rank, None);
    }

    /// A flow joins two instants: between the slices of the calls, it would start when the send
    /// returns and end when the receive begins.
    fn draw(&mut self, (tip, Arrow { number, from, to, bytes, tag }): (Tip, Arrow)) {
        let (name, rank, peer, flow) = match tip {
            Tip::Sent => ("sent", from, ("to", to), Flow::Starts(number)),
            Tip::Received => ("received", to, ("from", from), Flow::Ends(number)),
            Tip::Cancelled => ("cancelled", from, ("to", to), Flow::Ends(number)),
            Tip::NeverReceived => ("never received", to, ("from", from), Flow::Ends(number)),
        };
        let details = [(peer.0, peer.1 as i64), ("tag", tag.into()), ("bytes", bytes as i64)];
        let details = details.map(|(name, value)| Detail::Integer(name, value));
        self.file.instant(track_of(rank), name, &details, flow);
    }

    fn load(&mut self, link: LinkId, Load { rate, capacity, .. }: Load) {
        let track = track_of(self.ranks.len()) + Track::from(link.0);
        let percentage = if capacity > 0.0 { 100.0 * rate / capacity } else { 0.0 };
        if self.loads.get(&link).copied().unwrap_or_default() == percentage {
            return;
        }
        if self.loads.insert(link, percentage).is_none() {
            let name = self.platform.link_name(link);
            self.file.declare(track, Some((LINKS, link.0.into())), &name, Holds::Percentages);
        }
        self.file.count(track, percentage);
    }
}

impl Observer for Perfetto {
    fn observe(&mut self, date: f64, event: &Event) {
        self.file.move_to(date);
        self.arrows.follow(event).into_iter().for_each(|tip| self.draw(tip));
        match *event {
            Event::CallEntered { rank, call, count } => self.enter(rank, call, count()),
            Event::ComputeStarted { rank, flops } => self.spend(rank, "computing", "flops", flops),
            Event::SleepStarted { rank, seconds } => {
                self.spend(rank, "sleeping", "seconds", seconds)
            }
            Event::CallLeft { rank }
            | Event::ComputeEnded { rank }
            | Event::SleepEnded { rank } => {
                self.leave(rank);
            }
            Event::CategorySet { rank, name } => self.set_category(rank, name),
            Event::Load(load @ Load { device: Device::Link(link), .. }) => self.load(link, load),
            Event::RankEnded { rank } => self.end_rank(rank),
            _ => {}
        }
    }

    fn wants_loads(&self) -> bool {
        true
    }

    fn finish(&mut self, date: f64) -> io::Result<()> {
        self.file.move_to(date);
        self.arrows.finish().into_iter().for_each(|tip| self.draw(tip));
        (0..self.ranks.len()).for_each(|rank| self.end_rank(rank));
        self.file.commit()
    }
}
