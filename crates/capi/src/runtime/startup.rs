//! From what `smpirun` left in the environment to a world whose ranks are ready to run.

use std::env;
use std::error::Error;
use std::rc::Rc;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use smpi_mpi::World;
use smpi_mpi::observer::Place;
use smpi_process::{Options, Program, Sources};
use smpi_setup::{Launch, Settings, log};

use super::{address_space, burst, world};
use crate::{analysis, diagnostics, simulation};

const PRELOAD: &str = "LD_PRELOAD";
const LIBRARY: &str = "libsmpi.so";

static LAUNCH: OnceLock<(Launch, Instant)> = OnceLock::new();

/// What `smpirun` was told, and when the run began.
pub(super) fn launch() -> Option<&'static (Launch, Instant)> {
    LAUNCH.get()
}

pub(super) fn set_up(program: Program) -> Result<Rc<World>, Box<dyn Error>> {
    let began = Instant::now();
    burst::stopwatch();
    let mut launch = Launch::from_env()?;
    launch.quiet |= env::var_os(Launch::VARIABLE).is_none();
    let (launch, _) = LAUNCH.get_or_init(|| (launch, began));
    log::install(launch)?;
    log::set_context(|| world().map(|world| world.log_context()).unwrap_or_default());
    let world = World::new(launch.scenario()?)?;
    world.set_address_space(&address_space::Ranks);
    smpi_trace::observe(&world, launch, locate)?;
    prepare_environment(world.size());
    if launch.analyze {
        analysis::enable();
    }
    simulation::folding::prepare(world.settings());
    let Settings { stack_size, memory_limit, .. } = *world.settings();
    smpi_process::start(program, &Options { ranks: world.size(), stack_size, memory_limit })?;
    diagnostics::prepare(&world, launch);
    Ok(world)
}

/// Where the program's own code makes the call that returns to `site`.
pub(super) fn locate(site: usize) -> Place {
    static SOURCES: Mutex<Option<Sources>> = Mutex::new(None);
    let mut sources = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
    let call = sources.get_or_insert_default().calls_at(site).into_iter().find(|call| call.is_own);
    call.map_or_else(Place::default, |call| Place { line: call.line, function: call.function })
}

/// Programs that a rank starts must not become simulations of their own.
fn prepare_environment(ranks: usize) {
    let preload = env::var(PRELOAD).unwrap_or_default();
    // SAFETY: no rank has run, so nothing else reads the environment.
    unsafe {
        env::remove_var(Launch::VARIABLE);
        env::set_var("SMPI_GLOBAL_SIZE", ranks.to_string());
        match preload.strip_prefix(LIBRARY).map(|others| others.trim_start_matches(':')) {
            Some("") => env::remove_var(PRELOAD),
            Some(others) => env::set_var(PRELOAD, others),
            None => {}
        }
    }
}
