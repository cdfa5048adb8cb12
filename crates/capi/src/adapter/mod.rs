//! The one adapter around every MPI call: arguments, the current call, CPU bursts and errors.

mod arg;
mod checks;
mod entry;
mod failure;
pub(crate) mod fortran;
mod memory;
mod signature;
mod status;
mod value;

use std::cell::Cell;
use std::fmt;

pub(crate) use arg::Arg;
pub(crate) use checks::Callback;
use entry::Frame;
pub(crate) use failure::{blame, check_callback, take_code, with_code};
pub(crate) use memory::{Blocks, Data, Remote};
use signature::{Function, Kind, Passing, Width};
use smpi_mpi::Result;
pub(crate) use status::StatusSlot;
pub(crate) use value::{Committed, Value};

use crate::handles::Handle;
use crate::local::{self, Local};
use crate::runtime;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    C,
    Fortran,
}

/// An MPI call in progress. It lives on the stack of the rank that made it.
pub(crate) struct Call {
    function: &'static Function,
    frame: Frame,
    language: Language,
    /// What C gets back, unless the call fails with only an error class.
    answer: Cell<i64>,
    /// The object whose error handler applies, if it is not among the arguments.
    blamed: Cell<Option<Handle>>,
}

/// A call that has made something, in two words.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    name: &'static &'static str,
    site: usize,
}

impl Origin {
    pub(crate) const UNKNOWN: Self = Self { name: &"", site: 0 };
}

impl From<Origin> for smpi_mpi::Call {
    #[inline]
    fn from(Origin { name, site }: Origin) -> Self {
        Self { name, site: smpi_process::original_address(site) }
    }
}

#[inline]
fn serve(call: &Call) -> i64 {
    let _turn = smpi_process::take_turn();
    let local = local::get();
    let outer = local.call.replace(call);
    // A call from within a callback is part of the one that is calling back.
    if call.function.class.is_timed() && outer.is_null() {
        call.run_between_bursts(local);
    } else {
        call.run(local);
    }
    local.call.set(outer);
    call.answer.get()
}

/// Looks at the MPI call that a rank is in, if it is in one.
pub(crate) fn with_call_of<T>(local: &Local, look: impl FnOnce(&Call) -> T) -> Option<T> {
    // SAFETY: `serve` keeps the pointer only while the call is alive, and stacks do not move.
    unsafe { local.call.get().as_ref() }.map(look)
}

/// The [`Call::subject`] of the running rank's call.
pub(crate) fn subject() -> Option<Handle> {
    with_call_of(local::get(), Call::subject)?
}

impl Call {
    fn new(function: &'static Function, frame: Frame, language: Language) -> Self {
        Self { function, frame, language, answer: Cell::new(0), blamed: Cell::new(None) }
    }

    #[inline]
    fn run_between_bursts(&self, local: &Local) {
        runtime::end_burst();
        let rank = runtime::rank();
        rank.enter(self.origin().into(), || self.count());
        self.run(local);
        rank.leave();
        runtime::begin_burst();
    }

    #[inline]
    fn run(&self, local: &Local) {
        if !local.is_open() && self.function.class.needs_open_mpi() {
            crate::diagnostics::call_failed(self, &failure::not_open(local));
        }
        if let Err(error) = (self.function.body)(self) {
            failure::raise(self, error);
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        self.function.name
    }

    /// Whether this is a `_c` form.
    pub(crate) fn is_large(&self) -> bool {
        self.function.large
    }

    /// The instruction of the program that follows the call.
    pub(crate) fn return_address(&self) -> usize {
        // SAFETY: a `Call` exists only while it is in progress.
        unsafe { self.frame.return_address() }
    }

    #[inline]
    pub(crate) fn origin(&self) -> Origin {
        Origin { name: &self.function.name, site: self.return_address() }
    }

    /// The addresses of its buffers.
    pub(crate) fn buffers(&self) -> impl Iterator<Item = usize> {
        use Kind::{Blocks, Buffer, Data, FarBlocks, TypedBlocks};
        let is_buffer = |arg: &Arg| {
            matches!(arg.parameter().kind, Data | Blocks | TypedBlocks | FarBlocks | Buffer)
        };
        self.arguments().filter(is_buffer).map(Arg::raw_address).filter(|&address| address != 0)
    }

    /// The communicator, window, file or session that the call is about. It may be invalid.
    #[inline]
    pub(crate) fn subject(&self) -> Option<Handle> {
        let Some(index) = self.function.subject else { return self.blamed.get() };
        let arg = self.narrow(index);
        match arg.parameter().passing {
            Passing::Value => Some(arg.raw_handle()),
            _ => arg.pointee().ok().map(Arg::raw_handle),
        }
    }

    /// How many elements or requests the call is given first.
    #[cold]
    fn count(&self) -> Option<usize> {
        let counts =
            |arg: &Arg| matches!(arg.parameter().name, "count" | "sendcount" | "origin_count");
        self.arguments().find(counts)?.integer().try_into().ok()
    }

    /// The arguments, in the order of C.
    fn arguments(&self) -> impl Iterator<Item = Arg<'_>> {
        let parameters = self.function.parameters.iter().zip(0..);
        let named = parameters.filter(|(parameter, _)| parameter.kind != Kind::Varargs);
        named.map(|(parameter, index)| match parameter.width {
            Width::Narrow => self.narrow(index),
            Width::Wide => self.wide(index),
            Width::Either => self.either(index),
            Width::WideInC => self.wide_in_c(index),
        })
    }

    #[inline]
    fn narrow(&self, index: u8) -> Arg<'_> {
        self.arg(index, false)
    }

    #[inline]
    fn wide(&self, index: u8) -> Arg<'_> {
        self.arg(index, true)
    }

    #[inline]
    fn either(&self, index: u8) -> Arg<'_> {
        self.arg(index, self.function.large)
    }

    fn wide_in_c(&self, index: u8) -> Arg<'_> {
        self.arg(index, self.language == Language::C)
    }

    #[inline]
    fn arg(&self, index: u8, wide: bool) -> Arg<'_> {
        // SAFETY: indices come from the same description as the prototype that the program used.
        let word = unsafe { self.frame.argument(index.into()) };
        Arg::new(self, index, word, wide)
    }

    fn answer(&self, value: impl Value) -> Result<()> {
        self.answer.set(value.into_word(self)?);
        Ok(())
    }
}

/// Shows the call with its arguments: `MPI_Send(buf, count=1, datatype=MPI_INT, ..)`. Addresses and
/// the numbers of handles mean nothing to the reader, and are left out.
impl fmt::Display for Call {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let shown = self.arguments().map(|arg| match (arg.parameter().name, arg.to_string()) {
            (name, value) if value.starts_with("0x") => name.to_owned(),
            (name, value) => format!("{name}={value}"),
        });
        write!(formatter, "{}({})", self.name(), shown.collect::<Vec<_>>().join(", "))
    }
}
