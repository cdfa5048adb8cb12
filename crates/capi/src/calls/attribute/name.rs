//! The names of objects.

use smpi_mpi::Result;
use smpi_mpi::datatype::Predefined;

use crate::abi;
use crate::calls::text_and_length;
use crate::handles::{self, Handle};

pub(crate) fn set_name(owner: Handle, name: &str) -> Result<()> {
    handles::annotate(owner, |notes| notes.name = Some(name.trim_end_matches(' ').to_owned()));
    Ok(())
}

pub(crate) fn get_name(owner: Handle) -> Result<(String, usize)> {
    let constant = Predefined::from_handle(owner.0).map(Predefined::name).or(owner.constant_name());
    let given = handles::notes(owner, |notes| notes.name.clone());
    let name = given.unwrap_or_else(|| constant.unwrap_or_default().to_owned());
    Ok(text_and_length(name, abi::MAX_OBJECT_NAME))
}
