//! A folder of links that looks like any MPI's installation, for scripts and build systems that
//! ask for `mpicc`, `mpirun` or `-lmpi`. The links are relative, so it moves with the toolchain.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{fs, io};

const COMMANDS: [(&str, &str); 8] = [
    ("mpicc", "smpicc"),
    ("mpicxx", "smpicxx"),
    ("mpic++", "smpicxx"),
    ("mpif77", "smpiff"),
    ("mpif90", "smpif90"),
    ("mpifort", "smpif90"),
    ("mpiexec", "smpirun"),
    ("mpirun", "smpirun"),
];

const PACKAGE: &str = concat!(
    "prefix=${pcfiledir}/../..
includedir=${prefix}/include
libdir=${prefix}/lib

Name: smpi-rs
Description: MPI on a simulated cluster
Cflags: -I${includedir} -fPIC -fno-semantic-interposition -fstack-clash-protection
Libs: -L${libdir} -Wl,-rpath,${libdir} -lsmpi -Wl,-z,now
Version: ",
    env!("CARGO_PKG_VERSION"),
    "\n"
);

/// Makes the folder beside the library, or mends it. One that is right is not written to.
pub(crate) fn make(library_folder: &Path, commands: &Path, headers: &Path) -> io::Result<PathBuf> {
    let home = library_folder.join("mpi");
    for (alias, command) in COMMANDS {
        link(&home.join("bin").join(alias), &commands.join(command))?;
    }
    link(&home.join("include"), headers)?;
    for name in ["libsmpi.so", "libmpi.so"] {
        link(&home.join("lib").join(name), &library_folder.join("libsmpi.so"))?;
    }
    let package = home.join("lib/pkgconfig/smpi-rs.pc");
    for name in ["mpi.pc", "mpi-c.pc", "mpi-cxx.pc"] {
        link(&package.with_file_name(name), &package)?;
    }
    if !fs::read_to_string(&package).is_ok_and(|found| found == PACKAGE) {
        fs::write(package, PACKAGE)?;
    }
    Ok(home)
}

fn link(name: &Path, target: &Path) -> io::Result<()> {
    let folder = name.parent().unwrap_or(name);
    let shared = folder.iter().zip(target).take_while(|(ours, theirs)| ours == theirs).count();
    let up = folder.iter().skip(shared).map(|_| "..".as_ref());
    let relative: PathBuf = up.chain(target.iter().skip(shared)).collect();
    let is_right = || fs::read_link(name).is_ok_and(|found| found == relative);
    if is_right() {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    fs::remove_file(name).ok();
    // Another process may have made it meanwhile.
    symlink(&relative, name).or_else(|error| if is_right() { Ok(()) } else { Err(error) })
}
