//! The attributes that every communicator and every window has.

use std::cell::Cell;

use smpi_mpi::{Result, ensure};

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

pub(super) fn is_key(key: Handle) -> bool {
    key.0 % 2 == 1 && matches!(key.0, abi::TAG_UB..=abi::APPNUM | abi::WIN_BASE..=abi::WIN_MODEL)
}

/// All but a window's base are given as the address of an integer.
pub(super) fn value_of(owner: Handle, key: Handle) -> Result<Option<usize>> {
    let intended = if key.0 >= abi::WIN_BASE { HandleKind::Win } else { HandleKind::Comm };
    ensure!(owner.kind() == Some(intended), Keyval, "the key is for {}", intended.noun());
    let constant: &'static i32 = match key.0 {
        abi::TAG_UB => &i32::MAX,
        abi::HOST => &abi::PROC_NULL,
        abi::IO => &abi::ANY_SOURCE,
        abi::WTIME_IS_GLOBAL => &1,
        abi::APPNUM => &0,
        abi::WIN_MODEL => &abi::WIN_UNIFIED,
        abi::LASTUSEDCODE => return Ok(Some(address(codes::last_used()))),
        abi::UNIVERSE_SIZE => {
            let UniverseSize(size) = local::state();
            size.set(runtime::rank().world().size() as i32);
            return Ok(Some(address(size)));
        }
        _ => {
            return Ok(handles::notes(owner, |notes| {
                Some(window_value(notes.window.as_ref()?, key))
            }));
        }
    };
    Ok(Some(address(constant)))
}

fn window_value(facts: &WindowFacts, key: Handle) -> usize {
    match key.0 {
        abi::WIN_BASE => facts.base,
        abi::WIN_SIZE => address(&facts.size),
        abi::WIN_DISP_UNIT => address(&facts.disp_unit),
        _ => address(&facts.flavor),
    }
}

fn address<T>(value: &T) -> usize {
    std::ptr::from_ref(value).expose_provenance()
}
