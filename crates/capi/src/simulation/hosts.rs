//! `simgrid/host.h` and `simgrid/plugins/energy.h`.

use std::collections::BTreeMap;
use std::ffi::{CString, c_char, c_int};
use std::sync::Mutex;

use smpi_platform::{Host, HostId, Platform};

use super::bytes;
use crate::runtime::{rank, refuse};

/// `sg_host_t`: the host's number plus one, so that null is no host.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Handle(usize);

fn platform() -> &'static Platform {
    rank().world().platform()
}

impl Handle {
    fn of(host: HostId) -> Self {
        Self(host.0 as usize + 1)
    }

    fn id(self) -> HostId {
        if !(1..=platform().host_count()).contains(&self.0) {
            refuse(&format!("rank {} passed an sg_host_t that is not a host", rank().id()));
        }
        HostId(self.0 as u32 - 1)
    }

    fn host(self) -> &'static Host {
        platform().host(self.id())
    }

    fn refuse_pstate(self, pstate: usize) -> ! {
        let (name, last) = (platform().host_name(self.id()), self.host().speeds.len() - 1);
        refuse(&format!(
            "rank {} asked for pstate {pstate} of {name}, whose last is {last}",
            rank().id()
        ))
    }
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_self() -> Handle {
    Handle::of(rank().host())
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_self_get_name() -> *const c_char {
    sg_host_get_name(sg_host_self())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn sg_host_by_name(name: *const c_char) -> Handle {
    // SAFETY: the program vouches for its string.
    let name = String::from_utf8_lossy(unsafe { bytes(name) });
    platform().find_host(&name).map_or(Handle(0), Handle::of)
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_count() -> usize {
    platform().host_count()
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_get_name(host: Handle) -> *const c_char {
    static NAMES: Mutex<BTreeMap<HostId, CString>> = Mutex::new(BTreeMap::new());
    let name = || CString::new(&*platform().host_name(host.id())).unwrap_or_default();
    NAMES.lock().expect("panics abort").entry(host.id()).or_insert_with(name).as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_core_count(host: Handle) -> c_int {
    host.host().cores as c_int
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_get_speed(host: Handle) -> f64 {
    rank().world().kernel().speed(host.id())
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_get_nb_pstates(host: Handle) -> usize {
    host.host().speeds.len()
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_get_pstate(host: Handle) -> usize {
    rank().world().kernel().pstate(host.id())
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_get_pstate_speed(host: Handle, pstate: usize) -> f64 {
    host.host().speeds.get(pstate).copied().unwrap_or_else(|| host.refuse_pstate(pstate))
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_set_pstate(host: Handle, pstate: usize) {
    if !rank().set_pstate(host.id(), pstate) {
        host.refuse_pstate(pstate);
    }
}

#[unsafe(no_mangle)]
extern "C" fn sg_host_get_consumed_energy(host: Handle) -> f64 {
    let (index, now) = (host.id().0 as usize, rank().now());
    let joules =
        rank().world().kernel().energy().hosts.get(index).map(|meter| meter.joules_at(now));
    joules.unwrap_or_else(|| refuse("sg_host_get_consumed_energy needs --cfg=plugin:host_energy"))
}
