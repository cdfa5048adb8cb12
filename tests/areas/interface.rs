//! The C interface: what the library exports, and how it refuses a bad call.

use std::collections::BTreeSet;

use smpi_tests::{Sandbox, commands_folder};

fn exports(library: &str) -> BTreeSet<String> {
    let symbols = Sandbox::new().run(&format!("nm -D --defined-only -j {library}")).succeeds();
    symbols.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn the_library_exports_all_the_mpi_symbols_of_mpich() {
    let ours = exports(&format!("{}/libsmpi.so", commands_folder().display()));
    let mut missing = exports("$(cc -print-file-name=libmpich.so.12)");
    missing.retain(|name| name.trim_start_matches('P').starts_with("MPI_") && !ours.contains(name));
    assert_eq!(missing, BTreeSet::new());
}

#[test]
fn the_library_exports_nothing_that_could_clash_with_a_program() {
    let reserved = ["MPI", "PMPI", "__", "smpi_", "simgrid_", "sg_", "TRACE_"];
    let mut strays = exports(&format!("{}/libsmpi.so", commands_folder().display()));
    strays.retain(|name| !reserved.iter().any(|prefix| name.starts_with(prefix)));
    // Fortran's names, whose underscore keeps them apart from those of C.
    strays.retain(|name| !(name.trim_start_matches('p').starts_with("mpi") && name.ends_with('_')));
    assert_eq!(strays, BTreeSet::new());
}

#[test]
fn a_bad_argument_is_named_with_its_value_and_what_was_expected() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/misuse.c");
    for (mistake, explanation) in [
        ("rank", "dest is 2, but the communicator has only ranks 0 to 1"),
        ("rank", "count=1, datatype=MPI_INT, dest=2, tag=7, comm=MPI_COMM_WORLD)"),
        ("count", "count is -5000000000, but a count cannot be negative"),
        ("buffer", "buf is NULL, but it must hold 3 × MPI_DOUBLE"),
        ("swapped", "datatype is 0x1, but that is not a datatype"),
        ("kind", "datatype is MPI_SUM, but that is a reduction operation"),
        ("foreign", "a communicator that has been freed, or belongs to another rank"),
        ("null", "comm is MPI_COMM_NULL, but the call needs a communicator"),
        ("output", "size is NULL, but it must say where to leave the result"),
        ("item", "array_of_partitions[1] is -5, but it cannot be negative"),
        ("stale", "a request that has been freed"),
        ("port", "does not support MPI_Close_port"),
        ("late", "after MPI_Finalize"),
    ] {
        sandbox
            .run(&format!("smpirun -np 2 ./misuse {mistake}"))
            .fails()
            .says("rank 1")
            .says(explanation);
    }
    sandbox
        .run("smpirun -np 2 ./misuse early")
        .fails()
        .says("MPI_Comm_size")
        .says("before MPI_Init");
    sandbox.run("smpirun -np 2 --cfg=smpi/errors-are-fatal:no ./misuse rank").succeeds();
}

#[test]
fn a_send_whose_request_was_freed_outlives_its_rank() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/orphans.c");
    sandbox.run("smpirun -np 2 ./orphans").succeeds().prints_lines(&["0 wrong"]);
}
