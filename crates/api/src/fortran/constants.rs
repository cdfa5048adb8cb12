//! The constants, in lines that are valid in fixed form too.

use super::Binding;
use crate::{Api, Constant};

const KINDS: &str = "! Kinds of integer
      INTEGER, PARAMETER :: MPI_INTEGER_KIND = 4, MPI_ADDRESS_KIND = 8
      INTEGER, PARAMETER :: MPI_OFFSET_KIND = 8, MPI_COUNT_KIND = 8
";

pub(super) fn all(api: &Api, binding: Binding) -> String {
    let groups = api.constants.iter().filter_map(|group| {
        let lines = group.members.iter().filter_map(|each| line(each, group.c_type, binding));
        let title = group.title.trim_end_matches(", with indices from 0");
        Some(format!("\n! {title}\n{}", lines.reduce(|text, line| text + &line)?))
    });
    KINDS.to_owned() + &groups.collect::<String>()
}

fn line(constant: &Constant, c_type: &str, binding: Binding) -> Option<String> {
    let (name, value) = match (constant.name, constant.value) {
        (name, _) if name.starts_with("T_") => return None,
        ("F_STATUS_SIZE", size) => ("STATUS_SIZE", size),
        (name, index) if name.starts_with("F_") => (&name[2..], index + 1),
        // C counts a null byte.
        (name, length) if name.starts_with("MAX_") => (name, length - 1),
        other => other,
    };
    Some(match c_type {
        _ if name == "DISPLACEMENT_CURRENT" => {
            format!("      INTEGER(8), PARAMETER :: MPI_{name} = {value}\n")
        }
        handle if handle != "int" && binding == Binding::F08 => {
            format!("      TYPE({handle}), PARAMETER :: MPI_{name} = {handle}({value})\n")
        }
        _ => format!("      INTEGER, PARAMETER :: MPI_{name} = {value}\n"),
    })
}
