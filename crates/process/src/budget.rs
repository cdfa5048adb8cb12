//! Tells of a lack of memory before the kernel ends the run without a word.

use std::fs;
use std::sync::LazyLock;

use crate::memory::PAGE;
use crate::{Error, cpu, flush_output, ranks};

const MIB: usize = 1 << 20;
/// Less than this is not worth asking about, and a run with no more left is lost.
const RESERVE: usize = 64 * MIB;
/// In ticks; some tens of milliseconds, in which a program can touch about [`RESERVE`].
const PERIOD: u64 = 1 << 26;
/// While memory does not grow, the clock is read at only one turn in so many.
const STEADY_STRIDE: u32 = 8;

/// Refuses ranks whose least needs cannot be met.
pub(crate) fn admit(ranks: usize, each: usize, limit: Option<usize>) -> Result<(), Error> {
    let needed = ranks.saturating_mul(each);
    match (needed > RESERVE).then(|| available(0, limit)) {
        Some(available) if needed > available => Err(Error::Memory { ranks, each, available }),
        _ => Ok(()),
    }
}

/// Follows the memory that a run holds, between the turns of its ranks.
pub struct MemoryWatch {
    limit: Option<usize>,
    turns: u32,
    next_look: u64,
    held: usize,
    growth: usize,
    has_warned: bool,
}

impl MemoryWatch {
    pub fn new(limit: Option<usize>) -> Self {
        let next_look = cpu::ticks() + PERIOD;
        Self { limit, turns: 0, next_look, held: 0, growth: 1, has_warned: false }
    }

    #[inline]
    pub fn check(&mut self) -> Result<(), Error> {
        self.turns = self.turns.wrapping_add(1);
        let is_wary = self.growth > 0 || self.turns.is_multiple_of(STEADY_STRIDE);
        if is_wary && cpu::ticks() >= self.next_look { self.look() } else { Ok(()) }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Error> {
        let held = private_bytes().unwrap_or(0);
        let growth = held.saturating_sub(std::mem::replace(&mut self.held, held));
        let steady_growth = growth.min(std::mem::replace(&mut self.growth, growth));
        self.next_look = cpu::ticks() + PERIOD;
        let ranks = ranks::count();
        if self.limit.is_some_and(|limit| held > limit) {
            return Err(Error::Exhausted { ranks, held, cause: "more than smpi/memory-limit" });
        }
        // A small or steady run is not the one to give way.
        if growth == 0 || held < 4 * RESERVE {
            return Ok(());
        }
        let left = available(held, None);
        if left < RESERVE {
            return Err(Error::Exhausted { ranks, held, cause: "and the machine has no more" });
        }
        // One turn may take all that is left, but it may also be the last to take any.
        if left < steady_growth && !std::mem::replace(&mut self.has_warned, true) {
            flush_output();
            let cause = "and the next to allocate may get the run killed";
            eprintln!("warning: {}", Error::Exhausted { ranks, held, cause });
        }
        Ok(())
    }
}

/// What the process has in memory, apart from files and folded pages.
fn private_bytes() -> Option<usize> {
    let figures = fs::read_to_string("/proc/self/statm").ok()?;
    let mut pages = figures.split(' ').skip(1).map(|figure| figure.parse::<usize>().ok());
    Some(pages.next()??.saturating_sub(pages.next()??) * PAGE)
}

/// What the machine, swap included, and the limits can still give to a run that holds `held`.
fn available(held: usize, limit: Option<usize>) -> usize {
    let limits = [limit, *CONTROL_GROUP_LIMIT].into_iter().flatten();
    let allowed = limits.map(|limit| limit.saturating_sub(held));
    allowed.chain(free_on_machine()).min().unwrap_or(usize::MAX)
}

fn free_on_machine() -> Option<usize> {
    let meminfo = fs::read_to_string("/proc/meminfo").ok()?;
    let kib = |key| {
        let figure = meminfo.lines().find_map(|line| line.strip_prefix(key))?;
        figure.trim_end_matches("kB").trim().parse::<usize>().ok()
    };
    Some((kib("MemAvailable:")? + kib("SwapFree:")?) << 10)
}

/// The lowest limit of the process's control group and of those around it, as Slurm sets them.
static CONTROL_GROUP_LIMIT: LazyLock<Option<usize>> = LazyLock::new(|| {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let group = groups.lines().find_map(|line| line.strip_prefix("0::"))?;
    let limit = |group: &std::path::Path| {
        let file = format!("/sys/fs/cgroup{}/memory.max", group.display());
        fs::read_to_string(file).ok()?.trim().parse().ok()
    };
    std::path::Path::new(group).ancestors().filter_map(limit).min()
});
