//! Each command becomes its namesake in an ordinary installation, which is unpacked on first use.
//! Only `smpi` carries the archive, and the others start it when they find nothing unpacked.

mod place;

use std::convert::Infallible;
use std::env;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use place::Place;

/// The whole of the command called `name`.
pub fn main(name: &str, archive: Option<&[u8]>) -> ExitCode {
    let Err(cause) = become_real(name, archive);
    eprintln!("{name}: {cause}");
    ExitCode::FAILURE
}

fn become_real(name: &str, archive: Option<&[u8]>) -> Result<Infallible, String> {
    let ours = env::current_exe().map_err(|error| format!("cannot find this command: {error}"))?;
    let places = Place::candidates(&ours);
    let ready = || places.iter().find(|place| place.is_ready());
    if ready().is_none() {
        match archive {
            Some(archive) => unpack(archive, &places)?,
            None => start_carrier(&ours.with_file_name("smpi"))?,
        }
    }
    let place = ready().ok_or("smpi is of another build than this command: install them again")?;
    let real = place.command(name);
    let error = Command::new(&real).args(env::args_os().skip(1)).exec();
    Err(format!("cannot run {}: {error}", real.display()))
}

/// Fills the first place that can be written.
fn unpack(archive: &[u8], places: &[Place]) -> Result<(), String> {
    let mut causes = String::new();
    for place in places {
        let Err(error) = place.fill(archive) else { return Ok(()) };
        causes += &format!("\n  {place}: {error}");
    }
    Err(format!(
        "cannot unpack the toolchain{causes}\n  hint: set XDG_DATA_HOME to a folder that you can write"
    ))
}

fn start_carrier(smpi: &Path) -> Result<(), String> {
    match Command::new(smpi).arg("--version").stdin(Stdio::null()).stdout(Stdio::null()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(_) => Err("the toolchain is not unpacked".into()),
        Err(error) => Err(format!("cannot run {}, which holds the rest: {error}", smpi.display())),
    }
}
