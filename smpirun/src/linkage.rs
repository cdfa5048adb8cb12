//! Tells which MPI an executable was built with.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use object::elf::{DT_NEEDED, DT_STRTAB, FileHeader64, PT_LOAD};
use object::read::elf::{Dyn, FileHeader, ProgramHeader};
use object::{NativeEndian, ReadCache, ReadRef};
use smpi_input::InputError;

use crate::loader;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linkage {
    /// The executable itself needs our library or MPICH's.
    Direct,
    /// One of its libraries does.
    Indirect,
    NoMpi,
    OpenMpi,
    SimGrid,
    Static,
    /// It has shared libraries, but its MPI came from a static archive.
    StaticMpi,
    /// A script, or no program at all.
    NotBinary,
}

/// What an executable asks of the loader.
struct Needs {
    interpreter: Option<String>,
    libraries: Vec<String>,
}

impl Linkage {
    pub(crate) fn of(path: &Path) -> Result<Linkage, InputError> {
        let file = File::open(path).map_err(|error| InputError::io("read", path, &error))?;
        let data = &ReadCache::new(file);
        if data.read_bytes_at(0, 4) != Ok(b"\x7fELF") {
            return Ok(Linkage::NotBinary);
        }
        let unreadable = || InputError::new("this is no executable for this machine").in_file(path);
        let Needs { interpreter, libraries } = Needs::read(data).ok_or_else(unreadable)?;
        match (Linkage::among(libraries.iter().map(String::as_str)), interpreter) {
            (Linkage::SimGrid, _) => Ok(Linkage::SimGrid),
            (_, None) if libraries.is_empty() => Ok(Linkage::Static),
            (_, None) => Err(InputError::new("this is a library, not a program").in_file(path)),
            (Linkage::NoMpi, _) if contains_mpi(path) => Ok(Linkage::StaticMpi),
            (Linkage::NoMpi, Some(interpreter)) => Ok(through_libraries(&interpreter, path)),
            (direct, _) => Ok(direct),
        }
    }

    fn among<'a>(libraries: impl Iterator<Item = &'a str>) -> Linkage {
        let mut found = Linkage::NoMpi;
        for name in libraries {
            if loader::NAMES.contains(&name) {
                found = Linkage::Direct;
            } else if name.starts_with("libmpi.so.") || name.starts_with("libmpi_mpifh.so") {
                return Linkage::OpenMpi;
            } else if name.starts_with("libsimgrid.so") {
                return Linkage::SimGrid;
            }
        }
        found
    }
}

/// Looks for a function of MPICH or of Open MPI. Their messages name it, so stripping leaves it.
fn contains_mpi(program: &Path) -> bool {
    let bytes = fs::read(program).unwrap_or_default();
    let has = |name: &str| memchr::memmem::find(&bytes, name.as_bytes()).is_some();
    has("MPIR_Comm_commit") || has("ompi_mpi_init")
}

/// Asks the loader for everything that it would load. This costs a process, but only for programs
/// that name no MPI themselves.
fn through_libraries(interpreter: &str, program: &Path) -> Linkage {
    let mut command = Command::new(interpreter);
    command.env("LD_TRACE_LOADED_OBJECTS", "1").arg(program).stdin(Stdio::null());
    let listing = command.output().map(|output| output.stdout).unwrap_or_default();
    match Linkage::among(String::from_utf8_lossy(&listing).split_whitespace()) {
        Linkage::Direct => Linkage::Indirect,
        other => other,
    }
}

impl Needs {
    /// Reads the program headers only, as the loader does: sections may have been stripped.
    fn read<'a>(data: impl ReadRef<'a>) -> Option<Needs> {
        let endian = NativeEndian::default();
        let header = FileHeader64::<NativeEndian>::parse(data).ok()?;
        let segments = header.program_headers(endian, data).ok().filter(|all| !all.is_empty())?;
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let interpreter = segments.iter().find_map(|s| s.interpreter(endian, data).ok()?).map(text);
        let dynamic = segments.iter().find_map(|s| s.dynamic(endian, data).transpose());
        let dynamic = dynamic.transpose().ok()?.unwrap_or_default();
        let values = |tag| {
            let entries = dynamic.iter().filter(move |entry| entry.tag32(endian) == Some(tag));
            entries.map(|entry| entry.d_val(endian))
        };

        let string_at = |offset: u64| {
            let address = values(DT_STRTAB).next()?.checked_add(offset)?;
            let mut loaded = segments.iter().filter(|segment| segment.p_type(endian) == PT_LOAD);
            loaded.find_map(|segment| {
                let (start, size) = segment.file_range(endian);
                let within =
                    address.checked_sub(segment.p_vaddr(endian)).filter(|&at| at < size)?;
                let range = start.checked_add(within)?..start.checked_add(size)?;
                data.read_bytes_at_until(range, 0).ok().map(text)
            })
        };
        Some(Needs {
            interpreter,
            libraries: values(DT_NEEDED).map(string_at).collect::<Option<_>>()?,
        })
    }
}
