//! An image of the executable for each rank.
//!
//! Exchanging large statics is dear. A position-independent executable can instead be mapped again
//! at another address and relocated, and then a switch costs nothing. Rank 0 keeps the original.

use std::ffi::{CStr, c_int};
use std::fs::{self, File};
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;

use libc::Elf64_Phdr;

use super::elf::{Module, kind};
use super::{imports, lookup, segments};
use crate::memory::{self, MAPPING_LIMIT, PAGE, page_ceil, page_floor};
use crate::{Error, tools};

/// Below this many bytes of variables, copying costs less than spreading the code out.
const THRESHOLD: usize = 16 << 10;
const PURPOSE: &str = "the ranks' images of the program";

/// Variables of the C library that never change here, so that each image can have a copy.
const CONSTANTS: &[&CStr] = &[c"stdin", c"stdout", c"stderr"];
/// With these a program asks the loader about itself, and the loader knows only the original.
const INTROSPECTION: &[&CStr] =
    &[c"dlopen", c"dlsym", c"dladdr", c"dl_iterate_phdr", c"_dl_find_object"];
/// Names in C++'s standard library, and of type information. Any image's copy of these will do.
const STATELESS: &[&str] =
    &["_ZNS", "_ZNKS", "_ZSt", "_ZN9__gnu_cxx", "_ZNK9__gnu_cxx", "_ZTI", "_ZTS", "_ZTV"];

static IMAGES: OnceLock<Images> = OnceLock::new();

struct Images {
    original: Module,
    file: File,
    /// All the images, side by side.
    addresses: Range<usize>,
    stride: usize,
    words: Vec<Word>,
}

/// A word that the loader wrote in the original.
struct Word {
    address: usize,
    value: usize,
    points_inside: bool,
}

/// Decides whether `ranks` ranks get images of `executable`, whose code must not have run yet.
pub(super) fn plan(executable: Module, libraries: &[Module], bytes: usize, ranks: usize) -> bool {
    let mappings = executable.headers_of(libc::PT_LOAD).count() + 1;
    let is_wanted = bytes >= THRESHOLD
        && ranks > 1
        && std::env::var_os("SMPI_IMAGES").is_none_or(|value| value != "no")
        && ranks * mappings <= *MAPPING_LIMIT / 2;
    let images =
        (is_wanted && is_safe(&executable, libraries)).then(|| Images::new(executable, ranks));
    images.flatten().is_some_and(|images| IMAGES.set(images).is_ok())
}

fn is_safe(executable: &Module, libraries: &[Module]) -> bool {
    let is_stateless =
        |name: &CStr| STATELESS.iter().any(|s| name.to_bytes().starts_with(s.as_bytes()));
    let uses_executable = |library: &Module| {
        let mut names = library.references().map(|(_, symbol)| symbol.name());
        names.any(|name| {
            !is_stateless(name) && executable.span().contains(&lookup(libc::RTLD_DEFAULT, name))
        })
    };
    // SAFETY: has no preconditions. It gives 0 when the loader itself was run as the program.
    let is_own_file = unsafe { libc::getauxval(libc::AT_BASE) } != 0;
    executable.base != 0
        && is_own_file
        && !tools::is_watched()
        && !is_traced()
        && !imports(executable, INTROSPECTION)
        && segments::moved_variables(executable).all(|(name, _)| CONSTANTS.contains(&name))
        && !libraries.iter().any(uses_executable)
}

/// A debugger would know neither the symbols nor the breakpoints of an image.
fn is_traced() -> bool {
    fs::read_to_string("/proc/self/status").is_ok_and(|status| !status.contains("TracerPid:\t0\n"))
}

/// What the loader wrote, unless some of it cannot be carried over to an image.
fn relocated_words(module: &Module) -> Option<Vec<Word>> {
    let span = module.span();
    let writable: Vec<_> =
        module.writable_segments().map(|header| module.range_of(header)).collect();
    let template = module.headers_of(libc::PT_TLS).next().map_or(0..0, |header| {
        module.range_of(header).start..module.range_of(header).start + header.p_filesz as usize
    });
    let listed = module.relocations().filter(|relocation| relocation.kind != kind::NONE);
    let listed = listed.map(|relocation| (relocation.offset, relocation.kind));
    let packed = module.packed_relocations().into_iter().map(|offset| (offset, kind::RELATIVE));
    let read = |(offset, kind)| {
        let address = module.base + offset;
        let is_plain = writable.iter().any(|range| range.contains(&address))
            && !template.contains(&address)
            && kind != kind::TLS_DESCRIPTOR;
        // SAFETY: the loader wrote a word there.
        let value = unsafe { (address as *const usize).read_unaligned() };
        let points_inside = kind == kind::RELATIVE || span.contains(&value);
        // A call that is bound on first use would be bound in the original only.
        let is_unbound = kind == kind::JUMP_SLOT && points_inside;
        (is_plain && !is_unbound).then_some(Word { address, value, points_inside })
    };
    listed.chain(packed).map(read).collect()
}

impl Images {
    fn new(original: Module, ranks: usize) -> Option<Self> {
        let words = relocated_words(&original)?;
        let file = File::open("/proc/self/exe").ok()?;
        let alignment =
            original.headers_of(libc::PT_LOAD).map(|header| header.p_align as usize).max()?;
        let stride = (original.span().end - original.base).next_multiple_of(alignment.max(PAGE));
        let region = memory::reserve(stride * ranks + alignment, PURPOSE).ok()?;
        let start = region.next_multiple_of(alignment.max(PAGE));
        Some(Self { original, file, addresses: start..start + stride * ranks, stride, words })
    }

    fn shift(&self, rank: usize) -> usize {
        (self.addresses.start + rank * self.stride).wrapping_sub(self.original.base)
    }

    fn load(&self, shift: usize) -> Result<(), Error> {
        unsafe extern "C" {
            fn __register_frame(unwind_tables: usize);
        }
        for header in self.original.headers_of(libc::PT_LOAD).filter(|header| header.p_filesz > 0) {
            self.map(header, shift)?;
        }
        for word in &self.words {
            let value = word.value.wrapping_add(if word.points_inside { shift } else { 0 });
            // SAFETY: the word is in a writable segment of the new image.
            unsafe { (word.address.wrapping_add(shift) as *mut usize).write_unaligned(value) };
        }
        if let Some(tables) = self.original.unwind_tables() {
            // SAFETY: the image has the same tables, and is never unmapped.
            unsafe { __register_frame(tables.wrapping_add(shift)) };
        }
        Ok(())
    }

    /// Maps the part of a segment that is in the file. The zeroes after it are there already.
    fn map(&self, header: &Elf64_Phdr, shift: usize) -> Result<(), Error> {
        const RIGHTS: [(u32, c_int); 3] = [
            (libc::PF_R, libc::PROT_READ),
            (libc::PF_W, libc::PROT_WRITE),
            (libc::PF_X, libc::PROT_EXEC),
        ];
        let protection =
            RIGHTS.iter().filter(|(flag, _)| header.p_flags & flag != 0).map(|r| r.1).sum();
        let start = self.original.range_of(header).start.wrapping_add(shift);
        let end = start + header.p_filesz as usize;
        let (len, offset) = (end - page_floor(start), page_floor(header.p_offset as usize) as i64);
        let flags = libc::MAP_PRIVATE | libc::MAP_FIXED;
        // SAFETY: the addresses are within the slot of a rank that has not started.
        unsafe {
            if libc::mmap(
                page_floor(start) as _,
                len,
                protection,
                flags,
                self.file.as_raw_fd(),
                offset,
            ) == libc::MAP_FAILED
            {
                return Err(memory::shortage(len, PURPOSE));
            }
            if header.p_memsz > header.p_filesz {
                (end as *mut u8).write_bytes(0, page_ceil(end) - end);
            }
        }
        Ok(())
    }
}

/// Loads the image of `rank`, if it is to have one.
pub(crate) fn load(rank: usize) -> Result<(), Error> {
    IMAGES.get().filter(|_| rank != 0).map_or(Ok(()), |images| images.load(images.shift(rank)))
}

/// Where `rank` has what the original executable has at `address`.
pub fn address_for(rank: usize, address: usize) -> usize {
    match IMAGES.get() {
        Some(images) if rank != 0 && images.original.span().contains(&address) => {
            address.wrapping_add(images.shift(rank))
        }
        _ => address,
    }
}

/// The address that the loader, and so the symbols and source lines, know `address` by.
///
/// Ranks may each have an image of the executable. Translate an address of code or of a global
/// before looking it up, or comparing it with another rank's or with one of the simulator's.
#[inline]
pub fn original_address(address: usize) -> usize {
    match IMAGES.get() {
        Some(images) if images.addresses.contains(&address) => {
            images.original.base + (address - images.addresses.start) % images.stride
        }
        _ => address,
    }
}
