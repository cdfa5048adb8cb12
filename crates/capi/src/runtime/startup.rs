//! From what `smpirun` left in the environment to a world whose ranks are ready to run.

use std::env;
use std::error::Error;
use std::rc::Rc;
use std::sync::OnceLock;
use std::time::Instant;

use smpi_mpi::World;
use smpi_process::{Options, Program};
use smpi_setup::{Launch, log};

use super::{address_space, burst, world};
use crate::{analysis, simulation};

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
    smpi_trace::observe(&world, launch)?;
    prepare_environment(world.size());
    if launch.analyze {
        analysis::enable();
    }
    simulation::folding::prepare(world.settings());
    smpi_process::start(
        program,
        &Options { ranks: world.size(), stack_size: world.settings().stack_size },
    )?;
    Ok(world)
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
