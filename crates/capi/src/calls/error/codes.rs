//! Error classes and codes. The code of one of our own errors is its class.

use std::cell::{Cell, RefCell};

use smpi_mpi::{Error, ErrorClass, Result, ensure};

use crate::calls::text_and_length;
use crate::{abi, local};

const FIRST_ADDED: i32 = abi::ERR_LASTCODE + 1;

struct Codes {
    /// The classes and codes that the program added, from `FIRST_ADDED`; `None` once deleted.
    added: RefCell<Vec<Option<Added>>>,
    /// What `MPI_LASTUSEDCODE` points to.
    last_used: Cell<i32>,
    latest_failure: RefCell<Option<(ErrorClass, String)>>,
}

struct Added {
    class: i32,
    text: String,
}

impl Default for Codes {
    fn default() -> Self {
        let last_used = Cell::new(abi::ERR_LASTCODE);
        Self { added: RefCell::default(), last_used, latest_failure: RefCell::default() }
    }
}

fn codes() -> &'static Codes {
    local::state()
}

fn index_of(code: i32) -> Option<usize> {
    code.checked_sub(FIRST_ADDED)?.try_into().ok()
}

fn with_added<T>(code: i32, look: impl FnOnce(&mut Added) -> T) -> Option<T> {
    codes().added.borrow_mut().get_mut(index_of(code)?)?.as_mut().map(look)
}

pub(crate) fn last_used() -> &'static Cell<i32> {
    &codes().last_used
}

/// Keeps the details of a failure for `MPI_Error_string`.
pub(crate) fn remember(call: &str, error: &Error) {
    codes().latest_failure.replace(Some((error.class(), format!("{call}: {error}"))));
}

pub(crate) fn class_of(code: i32) -> Option<i32> {
    let is_predefined =
        (abi::SUCCESS..=abi::T_ERR_NOT_SUPPORTED).contains(&code) || code == abi::ERR_LASTCODE;
    if is_predefined { Some(code) } else { with_added(code, |added| added.class) }
}

pub(crate) fn text(code: i32) -> String {
    let Some(class) = ErrorClass::from_code(code) else {
        return with_added(code, |added| added.text.clone()).unwrap_or_else(|| match code {
            abi::SUCCESS => "no error".to_owned(),
            abi::T_ERR_MEMORY..=abi::T_ERR_NOT_SUPPORTED => {
                format!("error {code} of the tool interface")
            }
            _ => format!("error code {code}"),
        });
    };
    let summary = format!("{}: {}", class.name(), class.meaning());
    match &*codes().latest_failure.borrow() {
        Some((latest, details)) if *latest == class => format!("{summary} ({details})"),
        _ => summary,
    }
}

pub(crate) fn error_class(code: i32) -> Result<i32> {
    class_of(code)
        .ok_or_else(|| Error::new(ErrorClass::Arg, format!("{code} is not an error code")))
}

pub(crate) fn error_string(code: i32) -> Result<(String, usize)> {
    error_class(code)?;
    Ok(text_and_length(text(code), abi::MAX_ERROR_STRING))
}

pub(crate) fn add_error_class() -> Result<i32> {
    Ok(add(last_used().get() + 1))
}

pub(crate) fn add_error_code(class: i32) -> Result<i32> {
    ensure!(
        class_of(class) == Some(class),
        Arg,
        "errorclass is {class}, but that is not an error class"
    );
    Ok(add(class))
}

fn add(class: i32) -> i32 {
    codes().added.borrow_mut().push(Some(Added { class, text: String::new() }));
    last_used().update(|code| code + 1);
    last_used().get()
}

pub(crate) fn add_error_string(code: i32, text: &str) -> Result<()> {
    let is_added = with_added(code, |added| text.clone_into(&mut added.text)).is_some();
    ensure!(
        is_added,
        Arg,
        "errorcode is {code}, but only a code that the program added takes a string"
    );
    Ok(())
}

pub(crate) fn delete_error_string(code: i32) -> Result<()> {
    add_error_string(code, "")
}

pub(crate) fn delete_error_code(code: i32) -> Result<()> {
    let mut added = codes().added.borrow_mut();
    let deleted = index_of(code).and_then(|index| added.get_mut(index)?.take());
    ensure!(deleted.is_some(), Arg, "{code} is not a class or a code that the program added");
    while added.pop_if(|entry| entry.is_none()).is_some() {
        last_used().update(|code| code - 1);
    }
    Ok(())
}
