//! Attributes and names of communicators, datatypes and windows (MPI 4.0, sections 7.7 and 7.8).

pub(crate) mod name;
pub(crate) mod predefined;
mod value;

use std::cell::Cell;
use std::rc::Rc;

use smpi_mpi::{Result, ensure};
pub(crate) use value::Attribute;
use value::ExtraState;

use crate::abi;
use crate::adapter::{self, Arg, Callback};
use crate::handles::{self, Handle, HandleKind, Object};

#[derive(Clone)]
pub(crate) struct Keyval {
    /// What it can be attached to.
    owner: HandleKind,
    copy: Hook,
    delete: Hook,
    extra_state: ExtraState,
    is_freed: Rc<Cell<bool>>,
}

impl Keyval {
    fn new(owner: HandleKind, copy: Hook, delete: Hook, extra_state: Arg) -> Self {
        Self {
            owner,
            copy,
            delete,
            extra_state: ExtraState::new(extra_state),
            is_freed: Rc::default(),
        }
    }
}

impl Object for Keyval {
    const KIND: HandleKind = HandleKind::Keyval;
}

type Hook = Option<Callback>;

pub(crate) fn comm_create_keyval(copy: Hook, delete: Hook, extra_state: Arg) -> Result<Keyval> {
    Ok(Keyval::new(HandleKind::Comm, copy, delete, extra_state))
}

pub(crate) fn type_create_keyval(copy: Hook, delete: Hook, extra_state: Arg) -> Result<Keyval> {
    Ok(Keyval::new(HandleKind::Datatype, copy, delete, extra_state))
}

pub(crate) fn win_create_keyval(copy: Hook, delete: Hook, extra_state: Arg) -> Result<Keyval> {
    Ok(Keyval::new(HandleKind::Win, copy, delete, extra_state))
}

pub(crate) fn comm_free_keyval(key: i32) -> Result<i32> {
    free_keyval(Some(HandleKind::Comm), Handle(key))
}

pub(crate) fn type_free_keyval(key: i32) -> Result<i32> {
    free_keyval(Some(HandleKind::Datatype), Handle(key))
}

pub(crate) fn win_free_keyval(key: i32) -> Result<i32> {
    free_keyval(Some(HandleKind::Win), Handle(key))
}

/// The key lives on for as long as an attribute uses it. Until then, freeing it again is harmless:
/// libraries do so from their delete callbacks.
fn free_keyval(owner: Option<HandleKind>, key: Handle) -> Result<i32> {
    if !keyval(owner, key)?.is_freed.replace(true) {
        handles::release(key);
    }
    Ok(abi::KEYVAL_INVALID)
}

/// Looks up a key of the program's own, for use on a kind of object.
fn keyval(owner: Option<HandleKind>, key: Handle) -> Result<Keyval> {
    ensure!(!predefined::is_key(key), Keyval, "a predefined attribute cannot be changed");
    let keyval: Keyval =
        handles::get(key).ok_or_else(|| HandleKind::Keyval.invalid("keyval", key))?;
    ensure!(owner == Some(keyval.owner), Keyval, "the key was made for {}", keyval.owner.noun());
    Ok(keyval)
}

fn attributes(owner: Handle) -> Vec<(Handle, Attribute)> {
    handles::notes(owner, |notes| Some(notes.attributes.clone())).unwrap_or_default()
}

fn value(owner: Handle, key: Handle) -> Option<Attribute> {
    let attribute =
        handles::notes(owner, |notes| notes.attributes.iter().find(|each| each.0 == key).cloned());
    attribute.map(|(_, value)| value)
}

fn attach(owner: Handle, key: Handle, value: Attribute) {
    handles::retain(key);
    handles::annotate(owner, |notes| notes.attributes.push((key, value)));
}

pub(crate) fn set_attr(owner: Handle, key: i32, value: Arg) -> Result<()> {
    // The old value may hold the last reference to the key.
    let key = handles::retain(Handle(key));
    let outcome = delete_attr(owner, key.0).map(|()| attach(owner, key, Attribute::given(value)));
    handles::release(key);
    outcome
}

pub(crate) fn get_attr(owner: Handle, key: i32, destination: Arg) -> Result<bool> {
    destination.check_pointer()?;
    let key = Handle(key);
    let value = if predefined::is_key(key) {
        predefined::value_of(owner, key, destination.language())?
    } else {
        keyval(owner.kind(), key)?;
        value(owner, key).map(|value| value.seen_from(destination.language()))
    };
    destination.store_all(value.map(|word| value::fit(word, destination.is_wide())))?;
    Ok(value.is_some())
}

pub(crate) fn delete_attr(owner: Handle, key: i32) -> Result<()> {
    let key = Handle(key);
    let Keyval { delete, extra_state, .. } = keyval(owner.kind(), key)?;
    let Some(value) = value(owner, key) else { return Ok(()) };
    if let Some(delete) = delete {
        let code = value.delete(delete, owner, key, extra_state);
        adapter::check_callback(code, "an attribute's delete")?;
    }
    // The callback may have deleted the attribute itself.
    if self::value(owner, key).is_some() {
        handles::annotate(owner, |notes| notes.attributes.retain(|each| each.0 != key));
        handles::release(key);
    }
    Ok(())
}

/// Deletes an object's attributes, the newest first, as it is about to be freed.
pub(crate) fn delete_all(owner: Handle) -> Result<()> {
    while let Some(key) = handles::notes(owner, |notes| Some(notes.attributes.last()?.0)) {
        delete_attr(owner, key.0)?;
    }
    Ok(())
}

/// Gives a new duplicate the attributes that their callbacks copy. If one fails, it is released.
pub(crate) fn copy_all(original: Handle, duplicate: Handle) -> Result<Handle> {
    for (key, value) in attributes(original) {
        let Some(Keyval { copy: Some(copy), extra_state, .. }) = handles::get(key) else {
            continue;
        };
        let (code, copied) = value.copy(copy, original, key, extra_state);
        if code != abi::SUCCESS {
            // The failure to copy is the one to report.
            let _ = delete_all(duplicate);
            handles::release(duplicate);
        }
        adapter::check_callback(code, "an attribute's copy")?;
        if let Some(copied) = copied {
            attach(duplicate, key, copied);
        }
    }
    Ok(duplicate)
}

/// `MPI_COMM_DUP_FN` and its like.
#[unsafe(export_name = "MPIR_Dup_fn")]
extern "C" fn copy_as_it_is(
    _owner: i32,
    _key: i32,
    _extra_state: usize,
    value: usize,
    copied: &mut usize,
    wanted: &mut i32,
) -> i32 {
    (*copied, *wanted) = (value, 1);
    abi::SUCCESS
}
