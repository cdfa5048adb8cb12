//! Computation that is charged but not done.

use std::ffi::{CStr, c_char};

use smpi_mpi::Event;

use crate::runtime::{self, clock, rank};

/// Ends the run unless `amount` can be charged.
fn check(function: &str, amount: f64) {
    if !amount.is_finite() {
        runtime::refuse(&format!("rank {} called {function} with {amount}", rank().id()));
    }
}

#[unsafe(no_mangle)]
extern "C" fn smpi_execute(seconds: f64) {
    check("smpi_execute", seconds);
    clock::within_burst(rank().execute(seconds));
}

#[unsafe(no_mangle)]
extern "C" fn smpi_execute_flops(flops: f64) {
    check("smpi_execute_flops", flops);
    clock::within_burst(rank().compute(flops));
}

#[unsafe(no_mangle)]
extern "C" fn smpi_execute_benched(seconds: f64) {
    check("smpi_execute_benched", seconds);
    clock::between_bursts(rank().compute(seconds * rank().speed()));
}

#[unsafe(no_mangle)]
extern "C" fn smpi_execute_flops_benched(flops: f64) {
    check("smpi_execute_flops_benched", flops);
    clock::between_bursts(rank().compute(flops));
}

#[unsafe(no_mangle)]
extern "C" fn smpi_bench_end() {
    runtime::end_burst();
}

#[unsafe(no_mangle)]
extern "C" fn smpi_bench_begin() {
    runtime::begin_burst();
}

#[unsafe(no_mangle)]
extern "C" fn simgrid_get_clock() -> f64 {
    clock::now()
}

/// Fortran's names for these functions, which take their amount by reference.
macro_rules! in_fortran {
    ($($function:ident($($amount:ident)?)),*) => {$(
        in_fortran!($function($($amount)?), "_");
        in_fortran!($function($($amount)?), "__");
    )*};
    ($function:ident($($amount:ident)?), $ending:literal) => {
        const _: () = {
            #[unsafe(export_name = concat!(stringify!($function), $ending))]
            extern "C" fn subroutine($($amount: &f64)?) {
                $function($(*$amount)?);
            }
        };
    };
}

in_fortran!(
    smpi_execute(seconds),
    smpi_execute_flops(flops),
    smpi_execute_benched(seconds),
    smpi_execute_flops_benched(flops),
    smpi_bench_end(),
    smpi_bench_begin()
);

#[unsafe(export_name = "TRACE_smpi_set_category")]
extern "C" fn set_category(name: *const c_char) {
    // SAFETY: the header asks for a string or NULL.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) }.to_string_lossy());
    let tell = || {
        rank().world().emit(|| Event::CategorySet { rank: rank().id(), name: name.as_deref() });
    };
    // The burst so far belongs to the category that ends.
    if clock::can_sleep() && clock::is_simulated() {
        clock::between_bursts(async { tell() });
    } else if clock::can_sleep() {
        tell();
    }
}
