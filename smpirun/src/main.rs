//! `smpirun`: checks the command line, describes the run in the environment and becomes the program.
//!
//! The platform is read by whoever simulates, and so only once. A replay needs no program,
//! and runs here. `--check` starts the program many times, and so stays too.

mod check;
mod flags;
mod interruption;
mod linkage;
mod loader;
mod mpiexec;
mod options;
mod program;
mod wrapper;

use std::env;
use std::error::Error;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode};

use smpi_diagnosis::Report;
use smpi_input::InputError;
use smpi_mpi::collective::Choices;
use smpi_setup::Launch;
use smpicc::Toolchain;

use options::{Options, Request};
use program::Program;
use wrapper::Wrapper;

fn main() -> ExitCode {
    let outcome =
        options::parse(env::args_os().skip(1)).map_err(Box::from).and_then(
            |request| match request {
                Request::Print(answer) => Ok(smpicc::print(&answer)),
                Request::Run(options) => run(*options),
            },
        );
    outcome.unwrap_or_else(|error| {
        match error.downcast_ref::<Report>() {
            Some(report) => eprintln!("{}", report.render(smpi_diagnosis::wants_colour())),
            None => eprintln!("smpirun: {error}"),
        }
        interruption::die_if_interrupted();
        ExitCode::FAILURE
    })
}

fn run(mut options: Options) -> Result<ExitCode, Box<dyn Error>> {
    if options.is_launched {
        return replay(&Launch::from_env()?);
    }
    validate(&options.launch)?;
    if options.wrapper.is_some() || options.working_folder.is_some() {
        anchor_paths(&mut options.launch);
    }
    if let Some(folder) = &options.working_folder {
        // A program that is not found from here is looked for from there.
        if let Some(program) = options.command.first_mut().filter(|name| Path::new(name).is_file())
        {
            *program = path::absolute(&*program)?.into();
        }
        env::set_current_dir(folder).map_err(|error| InputError::io("enter", folder, &error))?;
    }
    options.check.is_on |= options.launch.given_settings()?.model_check;
    if options.launch.replay.is_empty() {
        return run_program(&options);
    }
    if options.check.wants_search() || options.check.replay.is_some() {
        let error = InputError::new("--check needs a program, not a trace");
        return Err(error
            .with_hint("a trace holds only one of the ways in which a program can run")
            .into());
    }
    // SimGrid needed a program even to replay, so old scripts still name one.
    let Some(wrapper) = &options.wrapper else { return replay(&options.launch) };
    Err(start(wrapper.around(&env::current_exe()?, None).arg("-launched"), &options.launch).into())
}

fn run_program(options: &Options) -> Result<ExitCode, Box<dyn Error>> {
    let (mut command, launch) = (program_command(options)?, &options.launch);
    match (&options.check.replay, &options.wrapper) {
        (Some(run), _) => Err(start(&mut command, &check::launch_of(launch, run)).into()),
        _ if !options.check.wants_search() => Err(start(&mut command, launch).into()),
        (_, Some(Wrapper::Gdb)) => {
            Err(InputError::new("--check makes many runs, and -gdb is for one")
                .with_hint(
                    "run --check alone, and add -gdb to the command that it gives for a failure",
                )
                .into())
        }
        _ => check::explore(command, launch, &options.check),
    }
}

fn replay(launch: &Launch) -> Result<ExitCode, Box<dyn Error>> {
    smpi_setup::log::install(launch)?;
    smpi_trace::replay::run(launch, interruption::catch).map(|_| ExitCode::SUCCESS)
}

fn program_command(options: &Options) -> Result<Command, InputError> {
    let Some((name, arguments)) = options.command.split_first() else {
        return Err(InputError::new(format!("no program to run\n\n{}", flags::USAGE)));
    };
    let toolchain = Toolchain::locate()?;
    let program = Program::prepare(name.as_ref(), arguments, &toolchain)?;
    let mut command = loader::command(&program, options, &toolchain)?;
    command.args(arguments);
    Ok(command)
}

/// Finds the mistakes that need no file to be read.
fn validate(launch: &Launch) -> Result<(), InputError> {
    let settings = launch.given_settings().map_err(InputError::new)?;
    Choices::new(&settings).map_err(|unknown| {
        InputError::new(&unknown)
            .with_hint("smpirun --help-coll describes them")
            .suggesting(&unknown.name, &unknown.valid)
    })?;
    smpi_setup::log::check(&launch.log)?;
    if launch.platform_file().is_some() && (launch.bandwidth.or(launch.latency)).is_some() {
        return Err(InputError::new("-bandwidth and -latency apply to built-in clusters only")
            .with_hint("set them in the platform file"));
    }
    for path in launch.platform_file().into_iter().chain(launch.hostfile.as_deref()) {
        fs::metadata(path).map_err(|error| InputError::io("read", path, &error))?;
    }
    Ok(())
}

/// Makes the paths of the input absolute, since a wrapper may change the working directory.
fn anchor_paths(launch: &mut Launch) {
    let anchor = |path: &mut PathBuf| *path = path::absolute(&*path).unwrap_or(path.clone());
    if launch.platform_file().is_some() {
        launch.platform.iter_mut().for_each(anchor);
    }
    launch.hostfile.iter_mut().for_each(anchor);
    launch.report.iter_mut().chain(&mut launch.summary).for_each(anchor);
    for job in &mut launch.replay {
        anchor(&mut job.trace);
        job.hostfile.iter_mut().for_each(anchor);
    }
}

/// Puts a launch in the environment of a command.
fn describe<'a>(command: &'a mut Command, launch: &Launch) -> Result<&'a mut Command, InputError> {
    command.envs(launch.ranks.map(|ranks| ("SMPI_GLOBAL_SIZE", ranks.to_string())));
    Ok(command.env(Launch::VARIABLE, launch.to_env()?))
}

/// Returns only if the command cannot start.
fn start(command: &mut Command, launch: &Launch) -> InputError {
    match describe(command, launch).map(Command::exec) {
        Ok(error) => InputError::io("run", command.get_program(), &error),
        Err(error) => error,
    }
}
