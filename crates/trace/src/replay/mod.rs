//! Replays time-independent traces, reading them as it goes.
//!
//! `trace` finds a rank's lines, `action` reads one, and `player` performs it. Several traces may
//! share the platform as jobs, each with a slice of the world's ranks.

mod action;
mod collective;
mod dialect;
mod extension;
mod fields;
mod job;
mod player;
mod requests;
mod spool;
mod standing;
mod text;
mod trace;

use std::cell::RefCell;
use std::error::Error;
use std::io;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::Instant;

use smpi_input::InputError;
use smpi_mpi::observer::Place;
use smpi_mpi::{Comm, Failure, World};
use smpi_platform::Hostfile;
use smpi_setup::{Launch, Scenario, Times, log};

use job::Job;
use player::Player;
use standing::Replayed;
use trace::Trace;

thread_local! {
    /// The world that the log speaks of.
    static WORLD: RefCell<Weak<World>> = const { RefCell::new(Weak::new()) };
}

/// Set it to the number of a signal, and the replay stops with a report of where its ranks stand.
pub static INTERRUPTION: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

#[inline]
fn is_interrupted() -> bool {
    INTERRUPTION.load(Relaxed) != 0
}

/// Replays the traces of a launch, and returns the date at which the last one ends. The error of
/// a deadlock is a [`smpi_diagnosis::Report`]. `on_start` is called once all files are open.
pub fn run(
    launch: &Launch,
    on_start: impl FnOnce() -> io::Result<()>,
) -> Result<f64, Box<dyn Error>> {
    let began = Instant::now();
    let jobs = open_jobs(launch)?;
    let world = World::new(scenario(launch, &jobs)?)?;

    WORLD.set(Rc::downgrade(&world));
    log::set_context(|| {
        WORLD.with_borrow(Weak::upgrade).map(|w| w.log_context()).unwrap_or_default()
    });
    crate::observe(&world, launch, |_| Place::default())?;

    for job in &jobs {
        let context = world.new_communicator_id();
        for id in job.members.iter() {
            let everyone = match jobs.len() {
                1 => world.rank(id).world_comm(),
                _ => Comm::agreed(&world.rank(id), context, job.members.clone()).expect("a member"),
            };
            world.spawn(id, Player::new(job.clone(), everyone).play());
        }
    }
    on_start()?;
    let outcome = world.next_rank();
    let program = &mut Replayed { world: &world, jobs: &jobs };
    let report = match outcome {
        Err(Failure::Deadlock) => Some(smpi_diagnosis::deadlock(&world, program)),
        Err(_) if is_interrupted() => Some(smpi_diagnosis::interruption(&world, program)),
        _ => None,
    };
    let finished = world.finish();
    report.map_or(Ok(()), Err)?;
    outcome?;
    finished?;
    let times =
        Times { simulated: world.now(), real: began.elapsed().as_secs_f64(), computed: 0.0 };
    times.report(launch, world.settings(), world.size());
    Ok(world.now())
}

fn open_jobs(launch: &Launch) -> Result<Vec<Rc<Job>>, InputError> {
    let (mut jobs, mut ranks) = (Vec::new(), 0);
    for wanted in &launch.replay {
        let name = (launch.replay.len() > 1).then_some(wanted.trace.as_path());
        let job = Job::new(Trace::open(&wanted.trace)?, ranks, wanted.start, name);
        ranks += job.members.len();
        jobs.push(Rc::new(job));
    }
    match launch.ranks {
        Some(given) if given != ranks => {
            Err(InputError::new(format!("-np is {given}, but there are traces of {ranks} ranks"))
                .with_hint("leave -np out: a trace knows its ranks"))
        }
        _ => Ok(jobs),
    }
}

/// Jobs take the launch's slots one after the other, except those that have a hostfile.
fn scenario(launch: &Launch, jobs: &[Rc<Job>]) -> Result<Scenario, InputError> {
    let ranks = jobs.iter().map(|job| job.members.len()).sum();
    let mut scenario = Launch { ranks: Some(ranks), map: false, ..launch.clone() }.scenario()?;
    let mut shared_slots = std::mem::take(&mut scenario.placement).into_iter();
    for (job, wanted) in jobs.iter().zip(&launch.replay) {
        let ranks = job.members.len();
        match &wanted.hostfile {
            Some(path) => {
                let slots = Hostfile::read(path)?.slots(&scenario.platform)?;
                scenario.placement.extend(slots.into_iter().cycle().take(ranks));
            }
            None => scenario.placement.extend(shared_slots.by_ref().take(ranks)),
        }
    }
    if launch.map {
        scenario.log_placement();
    }
    Ok(scenario)
}
