//! The executable and its libraries, read where the loader has put them.

use std::ffi::{CStr, OsStr, c_char, c_int, c_void};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::slice;

use libc::{Elf64_Phdr, Elf64_Sym};

use crate::memory::page_floor;

/// Tags of the dynamic section.
mod tag {
    pub(super) const NEEDED: u64 = 1;
    pub(super) const PLTRELSZ: u64 = 2;
    pub(super) const PLTGOT: u64 = 3;
    pub(super) const STRTAB: u64 = 5;
    pub(super) const SYMTAB: u64 = 6;
    pub(super) const RELA: u64 = 7;
    pub(super) const RELASZ: u64 = 8;
    pub(super) const INIT: u64 = 12;
    pub(super) const FINI: u64 = 13;
    pub(super) const SONAME: u64 = 14;
    pub(super) const RPATH: u64 = 15;
    pub(super) const JMPREL: u64 = 23;
    pub(super) const INIT_ARRAY: u64 = 25;
    pub(super) const FINI_ARRAY: u64 = 26;
    pub(super) const INIT_ARRAYSZ: u64 = 27;
    pub(super) const FINI_ARRAYSZ: u64 = 28;
    pub(super) const RUNPATH: u64 = 29;
    pub(super) const RELRSZ: u64 = 35;
    pub(super) const RELR: u64 = 36;
}

/// Kinds of relocation on x86-64.
pub(super) mod kind {
    pub(crate) const NONE: u32 = 0;
    pub(crate) const ABSOLUTE: u32 = 1;
    pub(crate) const COPY: u32 = 5;
    pub(crate) const GLOBAL_DATA: u32 = 6;
    pub(crate) const JUMP_SLOT: u32 = 7;
    pub(crate) const RELATIVE: u32 = 8;
    pub(crate) const TLS_DESCRIPTOR: u32 = 36;
}

#[repr(C)]
struct Dynamic {
    tag: u64,
    value: usize,
}

#[repr(C)]
pub(super) struct Relocation {
    pub(super) offset: usize,
    pub(super) kind: u32,
    symbol: u32,
    pub(super) addend: isize,
}

/// A symbol that a relocation names.
pub(super) struct Symbol {
    entry: &'static Elf64_Sym,
    strings: usize,
}

impl Symbol {
    pub(super) fn name(&self) -> &'static CStr {
        // SAFETY: the loader has read the same name.
        unsafe { CStr::from_ptr((self.strings + self.entry.st_name as usize) as *const c_char) }
    }

    pub(super) fn size(&self) -> usize {
        self.entry.st_size as usize
    }

    pub(super) fn is_imported(&self) -> bool {
        self.entry.st_shndx == 0
    }

    /// Whether an executable at a fixed address gave this import an address among its own stubs.
    pub(super) fn has_stub_address(&self) -> bool {
        self.is_imported() && self.entry.st_value != 0
    }
}

/// An executable or a shared library in memory. None is ever unloaded.
#[derive(Clone, Copy)]
pub(crate) struct Module {
    /// What the loader added to the addresses in the file.
    pub(super) base: usize,
    pub(super) path: &'static CStr,
    pub(super) headers: &'static [Elf64_Phdr],
    tls_id: usize,
}

// SAFETY: a module is a view of memory that nothing changes once it is loaded.
unsafe impl Send for Module {}

impl Module {
    /// All modules in the order of loading, so the executable first.
    pub(super) fn all() -> Vec<Self> {
        unsafe extern "C" fn collect(
            info: *mut libc::dl_phdr_info,
            _size: usize,
            modules: *mut c_void,
        ) -> c_int {
            // SAFETY: the loader describes a module, and hands back the vector below.
            unsafe {
                let info = &*info;
                (*modules.cast::<Vec<Module>>()).push(Module {
                    base: info.dlpi_addr as usize,
                    path: CStr::from_ptr(info.dlpi_name),
                    headers: slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()),
                    tls_id: info.dlpi_tls_modid,
                });
            }
            0
        }
        let mut modules = Vec::new();
        // SAFETY: `collect` takes its last argument for this vector.
        unsafe { libc::dl_iterate_phdr(Some(collect), (&raw mut modules).cast()) };
        modules
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        self.headers.as_ptr() == other.headers.as_ptr()
    }

    pub(super) fn file(&self) -> PathBuf {
        match self.path.to_bytes() {
            [] => std::env::current_exe().unwrap_or_default(),
            path => OsStr::from_bytes(path).into(),
        }
    }

    /// Whether it is a library that came with the operating system.
    pub(super) fn is_system(&self) -> bool {
        ["/lib", "/usr/lib"]
            .iter()
            .any(|folder| self.path.to_bytes().starts_with(folder.as_bytes()))
    }

    pub(super) fn headers_of(
        &self,
        kind: u32,
    ) -> impl Iterator<Item = &'static Elf64_Phdr> + use<> {
        self.headers.iter().filter(move |header| header.p_type == kind)
    }

    pub(super) fn writable_segments(&self) -> impl Iterator<Item = &'static Elf64_Phdr> + use<> {
        self.headers_of(libc::PT_LOAD).filter(|header| header.p_flags & libc::PF_W != 0)
    }

    pub(super) fn range_of(&self, header: &Elf64_Phdr) -> Range<usize> {
        let start = self.base + header.p_vaddr as usize;
        start..start + header.p_memsz as usize
    }

    /// From the first to the last of the module's addresses.
    pub(crate) fn span(&self) -> Range<usize> {
        let segments = self.headers_of(libc::PT_LOAD).map(|header| self.range_of(header));
        segments.reduce(|first, last| first.start..last.end).unwrap_or(0..0)
    }

    /// What the loader made read-only once it had relocated it.
    pub(super) fn relro(&self) -> Range<usize> {
        self.headers_of(libc::PT_GNU_RELRO).next().map_or(0..0, |header| self.range_of(header))
    }

    pub(super) fn relro_pages(&self) -> Range<usize> {
        page_floor(self.relro().start)..page_floor(self.relro().end)
    }

    fn values(&self, tag: u64) -> impl Iterator<Item = usize> + use<> {
        let section = self.headers_of(libc::PT_DYNAMIC).next().map(|header| self.range_of(header));
        // SAFETY: the program header says that the dynamic section is there.
        let entries = section.map_or(&[][..], |range| unsafe { array::<Dynamic>(range) });
        let entries = entries.iter().take_while(|entry| entry.tag != 0);
        entries.filter(move |entry| entry.tag == tag).map(|entry| entry.value)
    }

    fn address(&self, tag: u64) -> Option<usize> {
        // The loader has added the base to some entries, and left the others as in the file.
        let value = self.values(tag).next()?;
        Some(if self.span().contains(&value) { value } else { self.base + value })
    }

    fn table<T>(&self, start: u64, size: u64) -> &'static [T] {
        let Some((start, size)) = self.address(start).zip(self.values(size).next()) else {
            return &[];
        };
        // SAFETY: the callers name tables of `T` that the loader has used itself.
        unsafe { array(start..start + size) }
    }

    fn strings(&self, tag: u64) -> impl Iterator<Item = &'static [u8]> + use<> {
        let table = self.address(tag::STRTAB).unwrap_or_default();
        // SAFETY: the callers name entries that are offsets in the string table.
        self.values(tag).map(move |at| unsafe { CStr::from_ptr((table + at) as _) }.to_bytes())
    }

    /// The name that other modules know this one by.
    pub(super) fn name(&self) -> &'static [u8] {
        self.strings(tag::SONAME).next().unwrap_or_else(|| file_name(self.path.to_bytes()))
    }

    pub(super) fn needs(&self, other: &Self) -> bool {
        let names = [other.name(), file_name(other.path.to_bytes())];
        self.strings(tag::NEEDED).any(|needed| names.contains(&file_name(needed)))
    }

    pub(super) fn run_paths(&self) -> impl Iterator<Item = &'static [u8]> + use<> {
        self.strings(tag::RUNPATH).chain(self.strings(tag::RPATH))
    }

    fn call_relocations(&self) -> &'static [Relocation] {
        self.table(tag::JMPREL, tag::PLTRELSZ)
    }

    pub(super) fn relocations(&self) -> impl Iterator<Item = &'static Relocation> + use<> {
        self.table(tag::RELA, tag::RELASZ).iter().chain(self.call_relocations())
    }

    /// The offsets of the relative relocations that the linker packed into bitmaps.
    pub(super) fn packed_relocations(&self) -> Vec<usize> {
        const WORD: usize = size_of::<usize>();
        let (mut offsets, mut next) = (Vec::new(), 0);
        for &entry in self.table::<usize>(tag::RELR, tag::RELRSZ) {
            if entry & 1 == 0 {
                offsets.push(entry);
                next = entry + WORD;
            } else {
                let words = (0..63).filter(|bit| entry >> (bit + 1) & 1 != 0);
                offsets.extend(words.map(|word| next + word * WORD));
                next += 63 * WORD;
            }
        }
        offsets
    }

    /// Where `.eh_frame` is, if its header says so in the usual encoding.
    pub(super) fn unwind_tables(&self) -> Option<usize> {
        const SIGNED_4_BYTES_FROM_HERE: u8 = 0x1b;
        let header = self.range_of(self.headers_of(libc::PT_GNU_EH_FRAME).next()?).start;
        // SAFETY: the header starts with four single bytes and then that pointer.
        let (encoding, offset) =
            unsafe { (*((header + 1) as *const u8), *((header + 4) as *const i32)) };
        (encoding == SIGNED_4_BYTES_FROM_HERE)
            .then(|| (header + 4).wrapping_add_signed(offset as isize))
    }

    /// The relocations that name a symbol.
    pub(super) fn references(&self) -> impl Iterator<Item = (&'static Relocation, Symbol)> + use<> {
        let symbols = self.address(tag::SYMTAB).unwrap_or_default() as *const Elf64_Sym;
        let strings = self.address(tag::STRTAB).unwrap_or_default();
        self.relocations().filter(|relocation| relocation.symbol != 0).map(move |relocation| {
            // SAFETY: the loader has read the same entry.
            let entry = unsafe { &*symbols.add(relocation.symbol as usize) };
            (relocation, Symbol { entry, strings })
        })
    }

    /// The table of addresses through which the module calls other modules.
    pub(super) fn call_table(&self) -> Range<usize> {
        const RESERVED_ENTRIES: usize = 3;
        let bytes = (RESERVED_ENTRIES + self.call_relocations().len()) * size_of::<usize>();
        self.address(tag::PLTGOT).map_or(0..0, |start| start..start + bytes)
    }

    /// The functions to call at the start, in order.
    pub(super) fn constructors(&self) -> Vec<usize> {
        let listed = self.table::<usize>(tag::INIT_ARRAY, tag::INIT_ARRAYSZ);
        self.address(tag::INIT).into_iter().chain(listed.iter().copied()).collect()
    }

    /// The functions to call at the end, in order.
    pub(super) fn destructors(&self) -> Vec<usize> {
        let listed = self.table::<usize>(tag::FINI_ARRAY, tag::FINI_ARRAYSZ);
        listed.iter().rev().copied().chain(self.address(tag::FINI)).collect()
    }

    /// Where the calling thread has the module's thread-local variables.
    pub(super) fn thread_locals(&self) -> usize {
        unsafe extern "C" {
            fn __tls_get_addr(module_and_offset: &[usize; 2]) -> usize;
        }
        // SAFETY: the loader gave the module this number.
        unsafe { __tls_get_addr(&[self.tls_id, 0]) }
    }
}

fn file_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| byte == b'/').next().unwrap_or(path)
}

/// # Safety
/// The range must hold values of `T` for the rest of the run.
unsafe fn array<T>(range: Range<usize>) -> &'static [T] {
    // SAFETY: the caller's promise.
    unsafe { slice::from_raw_parts(range.start as *const T, range.len() / size_of::<T>()) }
}
