//! Computation that is charged but not done.

use std::ffi::c_char;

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

#[unsafe(export_name = "TRACE_smpi_set_category")]
extern "C" fn ignore_category(_: *const c_char) {}
