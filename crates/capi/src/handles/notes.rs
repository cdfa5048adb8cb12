//! What a program attaches to a handle, predefined or not. A handle without any costs nothing.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Handle;
use crate::calls::attribute::Attribute;
use crate::calls::attribute::predefined::WindowFacts;
use crate::calls::info::Info;
use crate::local;

/// The handles in here hold a reference each.
#[derive(Default)]
pub(crate) struct Notes {
    pub name: Option<String>,
    pub errhandler: Option<Handle>,
    pub hints: Option<Info>,
    pub window: Option<Box<WindowFacts>>,
    /// Keys and values, the oldest first.
    pub attributes: Vec<(Handle, Attribute)>,
}

#[derive(Default)]
struct Notebook(RefCell<FxHashMap<Handle, Notes>>);

/// Reads something from a handle's notes, if it has any.
pub(crate) fn notes<T>(handle: Handle, read: impl FnOnce(&Notes) -> Option<T>) -> Option<T> {
    read(local::existing_state::<Notebook>()?.0.borrow().get(&handle)?)
}

pub(crate) fn annotate<T>(handle: Handle, write: impl FnOnce(&mut Notes) -> T) -> T {
    write(local::state::<Notebook>().0.borrow_mut().entry(handle).or_default())
}

pub(super) fn discard(handle: Handle) {
    let notebook = local::existing_state::<Notebook>();
    if let Some(notes) = notebook.and_then(|notebook| notebook.0.borrow_mut().remove(&handle)) {
        let keys = notes.attributes.iter().map(|&(key, _)| key);
        keys.chain(notes.errhandler).for_each(super::release);
    }
}
