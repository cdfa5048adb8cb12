//! Which bytes of a module belong to a rank.

use std::ffi::CStr;
use std::ops::Range;

use super::elf::{Module, kind};
use crate::exchange::Segment;
use crate::memory;

/// The module's variables as they are now, which must be before its constructors have run.
///
/// `is_common` tells the variables of shared libraries that the linker has moved into this module.
pub(super) fn variables(module: &Module, is_common: impl Fn(&CStr) -> bool) -> Vec<Segment> {
    let mut holes: Vec<_> = moved_variables(module)
        .filter_map(|(name, range)| is_common(name).then_some(range))
        // Were the table of calls private, each rank would look up each function anew.
        .chain([module.call_table()])
        .collect();
    holes.sort_by_key(|hole| hole.start);
    let last_moved = moved_variables(module).map(|(_, range)| range.end).max().unwrap_or(0);
    let segments = module.writable_segments().filter_map(|header| {
        let loaded = module.range_of(header);
        let range = trim(loaded.start.max(module.relro().end)..loaded.end, &holes)?;
        let zeroes = (loaded.start + header.p_filesz as usize).max(last_moved);
        // SAFETY: this is a part of a loaded segment, and the module's code has yet to run.
        let initial =
            unsafe { memory::bytes_at(range.start..zeroes.clamp(range.start, range.end)) };
        let holes = holes.iter().filter(|hole| range.contains(&hole.start)).cloned().collect();
        Some(Segment { range, initial: initial.to_vec(), holes, owns_pages: true })
    });
    segments.collect()
}

/// The variables of libraries that an executable holds, having been compiled to reach them directly.
pub(super) fn moved_variables(
    module: &Module,
) -> impl Iterator<Item = (&'static CStr, Range<usize>)> {
    let copies = module.references().filter(|(relocation, _)| relocation.kind == kind::COPY);
    copies.map(|(relocation, symbol)| {
        let start = module.base + relocation.offset;
        (symbol.name(), start..start + symbol.size())
    })
}

/// Takes leading holes off a range, unless that leaves nothing.
fn trim(mut range: Range<usize>, holes: &[Range<usize>]) -> Option<Range<usize>> {
    for hole in holes {
        if hole.contains(&range.start) {
            range.start = hole.end;
        }
    }
    (!range.is_empty()).then_some(range)
}

/// The rank thread's block of the module's thread-local variables.
pub(super) fn thread_locals(module: &Module) -> Option<Segment> {
    let header = module.headers_of(libc::PT_TLS).find(|header| header.p_memsz > 0)?;
    let template = module.range_of(header).start;
    // SAFETY: the loader copies these bytes for each new thread.
    let initial = unsafe { memory::bytes_at(template..template + header.p_filesz as usize) };
    let start = module.thread_locals();
    let range = start..start + header.p_memsz as usize;
    Some(Segment { range, initial: initial.to_vec(), holes: Vec::new(), owns_pages: false })
}
