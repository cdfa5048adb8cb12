//! Generates the entry points from the description of the API, and sets how `libsmpi.so` is linked.

use std::collections::HashMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use smpi_api::{Api, entry_points, fortran};

/// The paths of Rust functions, by chapter and name.
type Services = HashMap<(String, String), String>;

fn main() -> Result<(), Box<dyn Error>> {
    // Our constructor must see the other modules before theirs have run.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,initfirst");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libsmpi.so");
    println!("cargo::rerun-if-changed=src/calls");

    let api = Api::load().map_err(|error| error.to_string())?;
    let mut services = Services::new();
    find_services(Path::new("src/calls"), &[], &mut services)?;
    let locate = |chapter: &str, name: &str| services.get(&(chapter.into(), name.into())).cloned();

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("constants.rs"), entry_points::constants(&api))?;
    fs::write(out.join("kinds.rs"), entry_points::kinds(&api))?;
    fs::write(out.join("functions.rs"), entry_points::functions(&api, locate))?;
    fs::write(out.join("fortran_modules.rs"), fortran::module_procedures())?;
    Ok(())
}

/// Collects the `pub(crate)` functions of the modules in a folder, and of their submodules.
fn find_services(folder: &Path, parents: &[&str], services: &mut Services) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let modules = if stem == "mod" { parents.to_vec() } else { [parents, &[&stem]].concat() };
        if path.is_dir() {
            find_services(&path, &modules, services)?;
        } else if let Some(chapter) = modules.first() {
            let text = fs::read_to_string(&path)?;
            let signatures = text.lines().filter_map(|line| line.strip_prefix("pub(crate) fn "));
            for name in signatures.filter_map(|signature| signature.split(['(', '<']).next()) {
                let function = format!("calls::{}::{name}", modules.join("::"));
                services.insert(((*chapter).into(), name.into()), function);
            }
        }
    }
    Ok(())
}
