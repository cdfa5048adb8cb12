//! Info objects (MPI 4.0, chapter 10).

use std::cell::RefCell;
use std::rc::Rc;

use smpi_mpi::{Error, ErrorClass, Result, ensure};

use super::text_and_length;
use crate::adapter::{Arg, Language};
use crate::handles::{Handle, HandleKind, Object};
use crate::{abi, runtime};

/// Keys and their values, in the order in which the keys were first set. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Info(Rc<RefCell<Vec<(String, String)>>>);

impl Info {
    pub(crate) fn get(&self, key: &str) -> Option<String> {
        self.0.borrow().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone())
    }

    pub(crate) fn set(&self, key: &str, value: &str) {
        let mut entries = self.0.borrow_mut();
        match entries.iter_mut().find(|entry| entry.0 == key) {
            Some(entry) => value.clone_into(&mut entry.1),
            None => entries.push((key.to_owned(), value.to_owned())),
        }
    }

    pub(crate) fn entries(&self) -> Vec<(String, String)> {
        self.0.borrow().clone()
    }

    /// What `MPI_INFO_ENV` says about the run.
    fn environment() -> Self {
        let mut words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
        let (command, arguments) = (words.next().unwrap_or_default(), words.collect::<Vec<_>>());
        let entries = [
            ("command", command),
            ("argv", arguments.join(" ")),
            ("maxprocs", runtime::rank().world().size().to_string()),
            ("host", super::environment::host_name()),
        ];
        let fitted = entries.map(|(key, value)| (key, text_and_length(value, abi::MAX_INFO_VAL).0));
        fitted.into_iter().filter(|(_, value)| !value.is_empty()).collect()
    }
}

impl<Key: AsRef<str>, Text: AsRef<str>> FromIterator<(Key, Text)> for Info {
    fn from_iter<Entries: IntoIterator<Item = (Key, Text)>>(entries: Entries) -> Self {
        let info = Self::default();
        entries.into_iter().for_each(|(key, value)| info.set(key.as_ref(), value.as_ref()));
        info
    }
}

impl Object for Info {
    const KIND: HandleKind = HandleKind::Info;

    fn predefined(handle: Handle) -> Option<Self> {
        (handle.0 == abi::INFO_ENV).then(Self::environment)
    }
}

/// Reads a key or a value of at most `limit` bytes. In Fortran, leading blanks do not count.
fn bounded(argument: Arg, class: ErrorClass, limit: i32) -> Result<String> {
    let mut text = argument.string().map_err(|error| Error::new(class, error.to_string()))?;
    if argument.language() == Language::Fortran {
        text = text.trim_start_matches(' ').into();
    }
    if text.len() > limit as usize {
        let message =
            format!("{} bytes are too many for an info object: the limit is {limit}", text.len());
        return Err(Error::new(class, message));
    }
    Ok(text)
}

fn read_key(key: Arg) -> Result<String> {
    let key = bounded(key, ErrorClass::InfoKey, abi::MAX_INFO_KEY)?;
    ensure!(!key.is_empty(), InfoKey, "the key is empty");
    Ok(key)
}

pub(crate) fn info_create() -> Result<Info> {
    Ok(Info::default())
}

pub(crate) fn info_create_env(_argc: Arg, _argv: Arg) -> Result<Info> {
    Ok(Info::environment())
}

pub(crate) fn info_dup(info: &Info) -> Result<Info> {
    Ok(info.entries().into_iter().collect())
}

pub(crate) fn info_free(_: &Info) -> Result<()> {
    Ok(())
}

pub(crate) fn info_set(info: &Info, key: Arg, value: Arg) -> Result<()> {
    info.set(&read_key(key)?, &bounded(value, ErrorClass::InfoValue, abi::MAX_INFO_VAL)?);
    Ok(())
}

pub(crate) fn info_delete(info: &Info, key: Arg) -> Result<()> {
    let key = read_key(key)?;
    ensure!(info.get(&key).is_some(), InfoNokey, "the info object has no key {key:?}");
    info.0.borrow_mut().retain(|entry| entry.0 != key);
    Ok(())
}

pub(crate) fn info_get(info: &Info, key: Arg, length: usize) -> Result<(Option<String>, bool)> {
    let room = (length as i32).saturating_add(1);
    let value = info.get(&read_key(key)?).map(|value| text_and_length(value, room).0);
    let is_set = value.is_some();
    Ok((value, is_set))
}

pub(crate) fn info_get_string(
    info: &Info,
    key: Arg,
    room: usize,
    value: Arg,
) -> Result<(usize, bool)> {
    match info.get(&read_key(key)?) {
        Some(text) => Ok((super::store_sized_text(text, room, value)?, true)),
        None => Ok((room, false)),
    }
}

pub(crate) fn info_get_valuelen(info: &Info, key: Arg, length: Arg) -> Result<bool> {
    let value = info.get(&read_key(key)?);
    length.store_all(value.as_ref().map(String::len))?;
    Ok(value.is_some())
}

pub(crate) fn info_get_nkeys(info: &Info) -> Result<usize> {
    Ok(info.0.borrow().len())
}

pub(crate) fn info_get_nthkey(info: &Info, n: usize) -> Result<String> {
    let entries = info.0.borrow();
    ensure!(n < entries.len(), Arg, "n is {n}, but the info object has {} keys", entries.len());
    Ok(entries[n].0.clone())
}
