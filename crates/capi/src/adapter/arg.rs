//! One argument of a call, and the program's memory that it points to.

use std::cell::Cell;
use std::ffi::{CStr, OsStr};
use std::fmt;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use smpi_mpi::{Error, ErrorClass, Result};

use super::fortran::Text;
use super::signature::{Kind, Parameter, Passing};
use super::{Call, Language, Value};
use crate::abi;
use crate::handles::Handle;

/// An argument as C passed it, or a value that it points to. Its methods check and convert it.
///
/// Those that follow a pointer trust the program as any MPI must: one that is not null points to
/// as many values as the standard says.
#[derive(Clone, Copy)]
pub(crate) struct Arg<'call> {
    pub(super) call: &'call Call,
    word: u64,
    index: u8,
    /// Whether the value, or those pointed to, have 64 bits rather than 32.
    wide: bool,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Argument,
    Pointee,
    Item(u32),
}

impl<'call> Arg<'call> {
    #[inline]
    pub(super) fn new(call: &'call Call, index: u8, word: u64, wide: bool) -> Self {
        Self { call, word, index, wide, place: Place::Argument }
    }

    #[inline]
    pub(super) fn parameter(self) -> &'static Parameter {
        &self.call.function.parameters[usize::from(self.index)]
    }

    #[inline]
    pub(crate) fn language(self) -> Language {
        self.call.language
    }

    /// The index of an array's first item in the program's language.
    #[inline]
    pub(crate) fn first_index(self) -> usize {
        (self.language() == Language::Fortran).into()
    }

    pub(crate) fn is_wide(self) -> bool {
        self.wide
    }

    #[inline]
    pub(super) fn integer(self) -> i64 {
        if self.wide { self.word as i64 } else { i64::from(self.word as i32) }
    }

    #[inline]
    pub(crate) fn raw_handle(self) -> Handle {
        Handle(self.word as i32)
    }

    #[inline]
    pub(crate) fn raw_address(self) -> usize {
        self.word as usize
    }

    /// An error that reads "`name` is `value`, but `expected`".
    #[cold]
    pub(crate) fn error(self, class: ErrorClass, expected: impl fmt::Display) -> Error {
        let name = self.parameter().name;
        let name = match (self.place, self.language()) {
            (Place::Argument, _) | (Place::Pointee, Language::Fortran) => name.to_owned(),
            (Place::Pointee, Language::C) => format!("*{name}"),
            (Place::Item(item), Language::C) => format!("{name}[{item}]"),
            (Place::Item(item), Language::Fortran) => format!("{name}({})", item + 1),
        };
        Error::new(class, format!("{name} is {self}, but {expected}"))
    }

    #[inline]
    pub(crate) fn check_pointer(self) -> Result<()> {
        if self.word == 0 { Err(self.null_pointer()) } else { Ok(()) }
    }

    #[cold]
    fn null_pointer(self) -> Error {
        let expected = match (self.parameter().passing, self.parameter().kind) {
            (Passing::Array, _) => "it must point to an array",
            (Passing::Value, Kind::String | Kind::Path) => "it must point to text",
            (Passing::Output, _) => "it must say where to leave the result",
            _ => "it must point to a variable",
        };
        self.error(ErrorClass::Arg, expected)
    }

    /// Checks a pointer to `length` values.
    #[inline]
    pub(crate) fn check_array(self, length: usize) -> Result<()> {
        if length == 0 { Ok(()) } else { self.check_pointer() }
    }

    /// The value that this argument points to.
    #[inline]
    pub(crate) fn pointee(self) -> Result<Self> {
        Ok(Self { place: Place::Pointee, ..self.item(0)? })
    }

    /// One value of the array that this argument points to.
    #[inline]
    pub(crate) fn item(self, item: usize) -> Result<Self> {
        self.check_pointer()?;
        // SAFETY: see the type's comment.
        let word = unsafe {
            if self.wide {
                (self.word as *const u64).add(item).read_unaligned()
            } else {
                (self.word as *const u32).add(item).read_unaligned().into()
            }
        };
        Ok(Self { word, place: Place::Item(item as u32), ..self })
    }

    /// Reads an array, checking each value: `counts.array(size, Arg::count)`.
    pub(crate) fn array<T>(
        self,
        length: usize,
        check: impl Fn(Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.check_array(length)?;
        (0..length).map(|item| check(self.item(item)?)).collect()
    }

    /// Reads an array of `[first, last, stride]`.
    pub(super) fn ranges(self, length: usize) -> Result<Vec<[i32; 3]>> {
        Ok(self.array(3 * length, Self::int)?.as_chunks().0.to_vec())
    }

    /// The program's own array of handles, to read and to overwrite.
    #[inline]
    pub(crate) fn handles(self, length: usize) -> Result<&'call [Cell<Handle>]> {
        if length == 0 {
            return Ok(&[]);
        }
        self.check_pointer()?;
        // SAFETY: see the type's comment. A `Cell<Handle>` is laid out as an `int`.
        Ok(unsafe { std::slice::from_raw_parts(self.word as *const Cell<Handle>, length) })
    }

    fn bytes(self) -> Result<&'call [u8]> {
        self.check_pointer()?;
        // SAFETY: see the type's comment.
        Ok(unsafe {
            match self.language() {
                Language::C => CStr::from_ptr(self.word as *const _).to_bytes(),
                Language::Fortran => (*(self.word as *const Text)).read(),
            }
        })
    }

    pub(crate) fn string(self) -> Result<String> {
        Ok(String::from_utf8_lossy(self.bytes()?).into_owned())
    }

    pub(crate) fn path(self) -> Result<PathBuf> {
        Ok(OsStr::from_bytes(self.bytes()?).into())
    }

    /// Leaves a result where this argument points.
    #[inline]
    pub(crate) fn store(self, value: impl Value) -> Result<()> {
        self.store_item(0, value)
    }

    #[inline]
    pub(crate) fn store_item(self, item: usize, value: impl Value) -> Result<()> {
        self.store_word(item, value.into_word(self.call)?)
    }

    pub(crate) fn store_all(self, values: impl IntoIterator<Item = impl Value>) -> Result<()> {
        values.into_iter().enumerate().try_for_each(|(item, value)| self.store_item(item, value))
    }

    /// A number too large for an `int` becomes `MPI_UNDEFINED`, as the standard asks.
    #[inline]
    fn store_word(self, item: usize, word: i64) -> Result<()> {
        self.check_pointer()?;
        // SAFETY: see the type's comment.
        unsafe {
            if self.wide {
                (self.word as *mut i64).add(item).write_unaligned(word);
            } else {
                let narrow = word.try_into().unwrap_or(abi::UNDEFINED);
                (self.word as *mut i32).add(item).write_unaligned(narrow);
            }
        }
        Ok(())
    }

    /// Leaves text, which the caller has made short enough for C. `None` leaves nothing.
    pub(crate) fn store_text(self, text: impl Into<Option<String>>) -> Result<()> {
        let Some(text) = text.into() else { return Ok(()) };
        self.check_pointer()?;
        // SAFETY: see the type's comment.
        unsafe {
            if self.language() == Language::Fortran {
                (*(self.word as *const Text)).write(text.as_bytes());
            } else {
                let text = text + "\0";
                (self.word as *mut u8).copy_from_nonoverlapping(text.as_ptr(), text.len());
            }
        }
        Ok(())
    }
}

/// Shows the value as a program would write it. It follows no pointer.
impl fmt::Display for Arg<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let parameter = self.parameter();
        let is_value =
            parameter.passing == Passing::Value || !matches!(self.place, Place::Argument);
        if !is_value || parameter.kind.is_address() {
            return match (self.raw_address(), parameter.kind) {
                (0, _) => formatter.write_str("NULL"),
                (abi::IN_PLACE, _) => formatter.write_str("MPI_IN_PLACE"),
                (abi::STATUS_IGNORE, Kind::Status) => formatter.write_str("MPI_STATUS_IGNORE"),
                (address, _) => write!(formatter, "{address:#x}"),
            };
        }
        if parameter.kind.handle_kind().is_some() {
            return self.raw_handle().fmt(formatter);
        }
        let is_rank = matches!(
            parameter.kind,
            Kind::Source | Kind::Destination | Kind::Root | Kind::Target | Kind::Remote
        );
        match (self.word as i32, parameter.kind) {
            (abi::PROC_NULL, _) if is_rank => formatter.write_str("MPI_PROC_NULL"),
            (abi::ANY_SOURCE, _) if is_rank => formatter.write_str("MPI_ANY_SOURCE (-2)"),
            (abi::ROOT, Kind::Root) => formatter.write_str("MPI_ROOT"),
            (abi::ANY_TAG, Kind::Tag | Kind::TagOrAny) => formatter.write_str("MPI_ANY_TAG (-1)"),
            _ => self.integer().fmt(formatter),
        }
    }
}
