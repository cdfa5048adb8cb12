//! Sends a module's calls of chosen C library functions to ours.
//!
//! We rewrite the addresses that the loader stored for those imports. Exporting the names would
//! also catch the simulator's own calls, and those of the libraries that all ranks share.

use std::ffi::CStr;

use super::elf::{Module, Relocation, kind};
use super::{lookup, own_module};
use crate::memory::{self, READ_WRITE};

/// A function of ours that stands in for one of the C library's. See [`replacements!`].
///
/// [`replacements!`]: crate::replacements!
#[derive(Clone, Copy)]
pub struct Replacement {
    pub name: &'static str,
    pub function: *const (),
}

// SAFETY: the pointer is to code.
unsafe impl Send for Replacement {}

/// A table of [`Replacement`]s: `name` alone, or `name => function` where the two differ.
#[macro_export]
macro_rules! replacements {
    (@function $name:ident) => { $name };
    (@function $name:ident $function:expr) => { $function };
    ($($name:ident $(=> $function:expr)?),* $(,)?) => {
        &[$($crate::Replacement {
            name: stringify!($name),
            function: $crate::replacements!(@function $name $($function)?) as *const (),
        }),*]
    };
}

/// Replacements, sorted by name.
pub(super) struct Table(Vec<Replacement>);

impl Table {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn extend(&mut self, replacements: &[Replacement]) {
        self.0.extend(replacements);
        self.0.sort_unstable_by_key(|replacement| replacement.name);
    }

    fn find(&self, name: &CStr) -> Option<usize> {
        let index = self.0.binary_search_by_key(&name.to_bytes(), |entry| entry.name.as_bytes());
        index.ok().map(|index| self.0[index].function as usize)
    }

    /// Redirects the imports of `module`, but for functions that one of `private` defines.
    pub(super) fn apply(&self, module: &Module, private: &[Module]) {
        if self.0.is_empty() {
            return;
        }
        let mut patches = Vec::new();
        for (relocation, symbol) in module.references() {
            if !holds_address(relocation) || !symbol.is_imported() {
                continue;
            }
            let Some(function) = self.find(symbol.name()) else { continue };
            if symbol.has_stub_address() {
                bypass_stub(symbol.name());
            } else if is_defined_in(private, symbol.name()) {
                continue;
            }
            patches.push((relocation, function));
        }
        patch(module, &patches);
    }
}

fn holds_address(relocation: &Relocation) -> bool {
    matches!(relocation.kind, kind::ABSOLUTE | kind::GLOBAL_DATA | kind::JUMP_SLOT)
        && relocation.addend == 0
}

fn is_defined_in(modules: &[Module], name: &CStr) -> bool {
    let address = lookup(libc::RTLD_DEFAULT, name);
    let owner = modules.iter().find(|module| module.span().contains(&address));
    let imports = |module: &Module| {
        module.references().any(|(_, symbol)| symbol.is_imported() && symbol.name() == name)
    };
    owner.is_some_and(|module| !imports(module))
}

/// Our own calls of `name` lead to the executable's stub, which would now lead back to us.
fn bypass_stub(name: &CStr) {
    let (own, real) = (own_module(), lookup(libc::RTLD_NEXT, name));
    let uses = own.references().filter(|(at, symbol)| holds_address(at) && symbol.name() == name);
    patch(&own, &uses.map(|(relocation, _)| (relocation, real)).collect::<Vec<_>>());
}

fn patch(module: &Module, patches: &[(&Relocation, usize)]) {
    let relro = module.relro_pages();
    let needs_unlocking = patches.iter().any(|(at, _)| relro.contains(&(module.base + at.offset)));
    // SAFETY: the loader wrote addresses of functions of the same types to these places, and
    // the protection ends up as it left it.
    unsafe {
        if needs_unlocking {
            memory::protect(relro.clone(), READ_WRITE);
        }
        for (relocation, function) in patches {
            ((module.base + relocation.offset) as *mut usize).write_unaligned(*function);
        }
        if needs_unlocking {
            memory::protect(relro, libc::PROT_READ);
        }
    }
}
