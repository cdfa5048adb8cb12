//! The attributes that every communicator and every window has.

use std::cell::Cell;

use smpi_mpi::{Result, ensure};

use crate::adapter::Language;
use crate::calls::error::codes;
use crate::handles::{self, Handle, HandleKind};
use crate::{abi, local, runtime};

/// What a window's attributes point to.
pub(crate) struct WindowFacts {
    pub base: usize,
    pub size: usize,
    pub disp_unit: i32,
    pub flavor: i32,
}

pub(crate) fn describe_window(window: Handle, facts: WindowFacts) {
    handles::annotate(window, |notes| notes.window = Some(Box::new(facts)));
}

#[derive(Default)]
struct UniverseSize(Cell<i32>);

/// C's keys are odd. MPICH's Fortran bindings have the number after each.
pub(super) fn is_key(key: Handle) -> bool {
    matches!(in_c(key), abi::TAG_UB..=abi::APPNUM | abi::WIN_BASE..=abi::WIN_MODEL)
}

fn in_c(key: Handle) -> i32 {
    key.0.wrapping_sub(1) | 1
}

/// C gets all but a window's base as the address of an integer.
pub(super) fn value_of(owner: Handle, key: Handle, language: Language) -> Result<Option<usize>> {
    let key = in_c(key);
    let intended = if key >= abi::WIN_BASE { HandleKind::Win } else { HandleKind::Comm };
    ensure!(owner.kind() == Some(intended), Keyval, "the key is for {}", intended.noun());
    let variable = |cell: &Cell<i32>| Ok(Some(word(cell, cell.get() as usize, language)));
    let constant: &'static i32 = match key {
        abi::TAG_UB => &i32::MAX,
        abi::HOST => &abi::PROC_NULL,
        abi::IO => &abi::ANY_SOURCE,
        abi::WTIME_IS_GLOBAL => &1,
        abi::APPNUM => &0,
        abi::WIN_MODEL => &abi::WIN_UNIFIED,
        abi::LASTUSEDCODE => return variable(codes::last_used()),
        abi::UNIVERSE_SIZE => {
            let UniverseSize(size) = local::state();
            size.set(runtime::rank().world().size() as i32);
            return variable(size);
        }
        _ => {
            return Ok(handles::notes(owner, |notes| {
                Some(window_value(notes.window.as_ref()?, key, language))
            }));
        }
    };
    Ok(Some(word(constant, *constant as usize, language)))
}

fn window_value(facts: &WindowFacts, key: i32, language: Language) -> usize {
    match key {
        abi::WIN_BASE => facts.base,
        abi::WIN_SIZE => word(&facts.size, facts.size, language),
        abi::WIN_DISP_UNIT => word(&facts.disp_unit, facts.disp_unit as usize, language),
        _ => word(&facts.flavor, facts.flavor as usize, language),
    }
}

fn word<T>(variable: &T, value: usize, language: Language) -> usize {
    match language {
        Language::C => std::ptr::from_ref(variable).expose_provenance(),
        Language::Fortran => value,
    }
}
