//! The flags of MPICH's and Open MPI's launchers that job scripts commonly hold.

use std::fs;
use std::path::Path;

use smpi_input::OutputFile;

use crate::options::Options;
use smpicc::cache;

/// `-host a,b:4` stands for a hostfile of those lines.
pub(crate) fn hosts(options: &mut Options, list: &str) -> Result<(), String> {
    if list.split(',').any(|host| host.trim().is_empty()) {
        return Err("expected HOST or HOST:COUNT between commas".into());
    }
    let folder = cache::folder_for(Path::new(list)).map_err(|error| error.to_string())?;
    let (file, lines) = (folder.join("host"), list.replace(',', "\n"));
    OutputFile::save(&file, lines).map_err(|error| error.to_string())?;
    options.launch.hostfile = Some(file);
    Ok(())
}

/// A simulated host has no sockets or caches, so only the spreading over hosts means anything.
pub(crate) fn map_by(options: &mut Options, policy: &str) -> Result<(), String> {
    match policy.to_lowercase().split(':').collect::<Vec<_>>()[..] {
        ["slot" | "core" | "hwthread" | "socket" | "package" | "numa", ..] => {}
        ["node", ..] => options.launch.ranks_per_host = Some(1),
        ["ppr", count, "node", ..] => {
            options.launch.ranks_per_host = Some(crate::flags::ranks_per_host(count)?);
        }
        _ => return Err("expected slot, core, socket, node or ppr:N:node".into()),
    }
    Ok(())
}

/// `-x NAME=VALUE`. Ranks inherit the environment, so `-x NAME` has nothing to do.
pub(crate) fn export(options: &mut Options, word: &str) -> Result<(), String> {
    word.split_once('=').map_or(Ok(()), |(name, value)| set_variable(options, name, value))
}

pub(crate) fn set_variable(options: &mut Options, name: &str, value: &str) -> Result<(), String> {
    if name.is_empty() || name.contains('=') {
        return Err("expected the name of a variable".into());
    }
    options.variables.push((name.to_owned(), value.to_owned()));
    Ok(())
}

pub(crate) fn working_folder(options: &mut Options, folder: &str) -> Result<(), String> {
    if !fs::metadata(folder).is_ok_and(|found| found.is_dir()) {
        return Err("there is no such folder".into());
    }
    options.working_folder = Some(folder.into());
    Ok(())
}
