//! Turns a Fortran call into the C one, led by the kinds of its parameters.
//!
//! Fortran passes every argument by reference, then `ierror`, then the length of each string.
//! `mpi_f08` differs only in passing a descriptor for each buffer. Handles, statuses and logicals
//! are laid out as in C. What else depends on the language asks [`Arg::language`](super::Arg).

mod procedures;
mod sections;
pub(crate) mod specials;
mod text;

use sections::{Descriptor, Section};
pub(super) use text::Text;

use super::entry::Frame;
use super::signature::{Function, Kind, Parameter, Passing, Width};
use super::{Call, Language, serve};

/// The words of the longest call, and its return address.
const FRAME_WORDS: usize = 16;
const MOST_STRINGS: usize = 2;

pub(super) extern "C" fn enter(function: &'static Function, words: *const u64) -> i64 {
    // SAFETY: the trampoline has laid out a call of this function.
    unsafe { translate(function, Frame::new(words), false) }
}

pub(super) extern "C" fn enter_f08(function: &'static Function, words: *const u64) -> i64 {
    // SAFETY: as above.
    unsafe { translate(function, Frame::new(words), true) }
}

/// # Safety
/// `fortran` must hold the arguments that the standard gives `function` in that binding.
unsafe fn translate(function: &'static Function, fortran: Frame, is_f08: bool) -> i64 {
    let parameters = function.parameters;
    let omitted = if parameters.first().is_some_and(|p| p.kind == Kind::Argc) { 2 } else { 0 };
    let is_variadic = parameters.last().is_some_and(|p| p.kind == Kind::Varargs);
    let passed = &parameters[omitted..parameters.len() - usize::from(is_variadic)];
    // SAFETY: the caller's promise; the indices below are those that the module's comment lists.
    let argument = |index| unsafe { fortran.argument(index) as usize };

    let mut words = [0; FRAME_WORDS];
    let mut texts = [Text::default(); MOST_STRINGS];
    let mut unused_texts = texts.iter_mut().zip(passed.len() + 1..);
    let mut sections = Vec::new();
    let mut discarded = 0_usize;
    for (position, parameter) in passed.iter().enumerate() {
        let (index, address) = (omitted + position, argument(position));
        words[Frame::place_of(index)] = match parameter.kind {
            kind if is_choice(kind) && !is_f08 => specials::buffer(address),
            kind if is_choice(kind) => {
                // SAFETY: that is how `mpi_f08` declares every buffer.
                let descriptor = unsafe { Descriptor::at(address) };
                let moves_data = !matches!(kind, Kind::Memory | Kind::Location);
                match moves_data.then(|| Section::of(descriptor, index)).flatten() {
                    Some(section) => sections.push_mut(section).address(),
                    None => specials::buffer(descriptor.base()),
                }
            }
            Kind::String | Kind::Path => unused_texts.next().map_or(0, |(text, length)| {
                *text = Text::new(address, argument(length));
                std::ptr::from_mut(text).expose_provenance()
            }),
            Kind::Status | Kind::FStatus | Kind::F08Status => specials::status(address),
            Kind::Int | Kind::Natural if parameter.passing == Passing::Array => {
                specials::weights(address)
            }
            Kind::LentMemory if !is_f08 => (&raw mut discarded).expose_provenance(),
            // SAFETY: the program passes a variable of the parameter's type.
            _ if is_value(parameter) => unsafe { read(address, parameter.width, function.large) },
            _ => address,
        } as u64;
    }
    // SAFETY: the call is in progress.
    words[Frame::RETURN_ADDRESS] = unsafe { fortran.return_address() } as u64;

    let call = Call::new(function, Frame::new(words.as_ptr()), Language::Fortran);
    let answer = if sections.is_empty() && !sections::any_in_use() {
        serve(&call)
    } else {
        sections::serve_with(&call, sections)
    };
    let has_ierror = !function.returns_value && (is_f08 || !is_variadic);
    // SAFETY: it follows the other arguments, and is null if `mpi_f08` lets it be absent.
    if has_ierror && let Some(ierror) = unsafe { (argument(passed.len()) as *mut i32).as_mut() } {
        *ierror = answer as i32;
    }
    answer
}

/// Whether the program may pass a variable of any type and rank.
fn is_choice(kind: Kind) -> bool {
    use Kind::{Blocks, Buffer, Data, FarBlocks, Location, Memory, TypedBlocks};
    matches!(kind, Data | Blocks | TypedBlocks | FarBlocks | Buffer | Location | Memory)
}

/// Whether C wants the value of the variable rather than its address.
fn is_value(parameter: &Parameter) -> bool {
    parameter.passing == Passing::Value
        && (!parameter.kind.is_address()
            || matches!(parameter.kind, Kind::Attribute | Kind::OldAttribute))
}

/// # Safety
/// `address` must point to an integer of that width.
unsafe fn read(address: usize, width: Width, is_large: bool) -> usize {
    // SAFETY: the caller's promise.
    unsafe {
        if width == Width::Wide || width == Width::Either && is_large {
            (address as *const usize).read_unaligned()
        } else {
            (address as *const i32).read_unaligned() as usize
        }
    }
}
