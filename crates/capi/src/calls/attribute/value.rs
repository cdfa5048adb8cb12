//! An attribute's value as each language sees it (MPI 4.0, section 19.3.7), and its callbacks.

use std::rc::Rc;

use crate::adapter::{Arg, Callback, Language};
use crate::handles::Handle;

#[derive(Clone)]
pub(crate) enum Attribute {
    /// Set in C. Fortran gets the address as an integer.
    Pointer(usize),
    /// Set in Fortran. C gets a pointer to the integer.
    Integer(Rc<usize>),
}

/// What a key's callbacks are given.
#[derive(Clone, Copy)]
pub(super) struct ExtraState {
    word: usize,
    /// False if the callbacks are those of Fortran's MPI-1, whose values are default integers.
    is_wide: bool,
}

impl ExtraState {
    pub(super) fn new(argument: Arg) -> Self {
        Self { word: argument.raw_address(), is_wide: argument.is_wide() }
    }
}

/// A default integer holds the low half of a word.
pub(super) fn fit(word: usize, is_wide: bool) -> usize {
    if is_wide { word } else { word as i32 as usize }
}

impl Attribute {
    pub(super) fn given(argument: Arg) -> Self {
        Self::new(argument.raw_address(), argument.language())
    }

    fn new(word: usize, language: Language) -> Self {
        match language {
            Language::C => Self::Pointer(word),
            Language::Fortran => Self::Integer(word.into()),
        }
    }

    pub(super) fn seen_from(&self, language: Language) -> usize {
        match (self, language) {
            (Self::Pointer(word), _) => *word,
            (Self::Integer(integer), Language::C) => Rc::as_ptr(integer).expose_provenance(),
            (Self::Integer(integer), Language::Fortran) => **integer,
        }
    }

    /// Runs a delete callback, and returns its code.
    pub(super) fn delete(
        &self,
        hook: Callback,
        owner: Handle,
        key: Handle,
        state: ExtraState,
    ) -> i32 {
        let mut words =
            [owner.0 as usize, key.0 as usize, self.seen_from(hook.language), state.word];
        match hook.language {
            Language::C => hook.call(words),
            Language::Fortran => hook.call_subroutine(&words.each_mut().map(address)),
        }
    }

    /// Runs a copy callback, and returns its code and the copy, if it makes one.
    pub(super) fn copy(
        &self,
        hook: Callback,
        owner: Handle,
        key: Handle,
        state: ExtraState,
    ) -> (i32, Option<Self>) {
        let (seen, mut copied, mut wanted) = (self.seen_from(hook.language), 0, 0);
        let mut inputs = [owner.0 as usize, key.0 as usize, state.word, seen];
        let [owner, key, extra_state, value] = match hook.language {
            Language::C => inputs,
            Language::Fortran => inputs.each_mut().map(address),
        };
        let words = [owner, key, extra_state, value, address(&mut copied), address(&mut wanted)];
        let code = match hook.language {
            Language::C => hook.call(words),
            Language::Fortran => hook.call_subroutine(&words),
        };
        // A value that is handed on unchanged stays what its own language made it.
        let copy = || match fit(copied, state.is_wide) {
            same if same == seen => self.clone(),
            other => Self::new(other, hook.language),
        };
        (code, (wanted != 0).then(copy))
    }
}

/// On a little-endian machine, the word serves as a default integer too.
fn address(word: &mut usize) -> usize {
    std::ptr::from_mut(word).expose_provenance()
}
