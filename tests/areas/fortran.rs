//! `mpif.h`, `use mpi` and `use mpi_f08`, with our wrappers and with MPICH's.

use std::collections::BTreeSet;

use smpi_tests::{Sandbox, assert_close, commands_folder};

const PROGRAMS: &str = "\"$REPO\"/tests/programs/fortran";

/// Builds a program that checks itself, with each toolchain, and runs it on ours.
fn passes_with_both_toolchains(source: &str) {
    let sandbox = Sandbox::new();
    for (fortran, c) in [("smpif90", "smpicc"), ("mpif90.mpich", "mpicc.mpich")] {
        sandbox.run(&format!("{c} -c {PROGRAMS}/from_c.c")).succeeds();
        sandbox.run(&format!("{fortran} -O2 {PROGRAMS}/{source} from_c.o")).succeeds();
        sandbox.run("smpirun -np 3 ./a.out").succeeds().prints_lines(&["all is well"]);
    }
}

#[test]
fn the_header_serves_an_old_program() {
    passes_with_both_toolchains("header.f");
}

#[test]
fn the_module_mpi_serves_callbacks_and_mixes_with_c() {
    passes_with_both_toolchains("module.f90");
}

#[test]
fn the_module_mpi_f08_takes_array_sections() {
    passes_with_both_toolchains("modern.f90");
}

#[test]
fn the_library_exports_the_procedures_of_mpich() {
    let exports = |library: &str| -> BTreeSet<String> {
        let symbols = Sandbox::new().run(&format!("nm -D --defined-only -j {library}")).succeeds();
        symbols.stdout.lines().map(str::to_owned).collect()
    };
    let ours = exports(&format!("{}/libsmpi.so", commands_folder().display()));
    let mut missing = exports("$(cc -print-file-name=libmpichfort.so.12)");
    missing.retain(|name| {
        let is_standard = ["mpi_", "pmpi_", "pmpir_"].iter().any(|start| name.starts_with(start));
        // The standard gives the predefined callbacks no profiling names.
        let is_made_up = name.starts_with('p') && name.contains("_fn_");
        is_standard && name.ends_with('_') && !is_made_up && !ours.contains(name)
    });
    assert_eq!(missing, BTreeSet::new());
}

#[test]
fn the_header_has_the_constants_of_mpich() {
    let sandbox = Sandbox::new();
    let theirs = sandbox.run("cat \"$(pkg-config --variable=includedir mpich)\"/mpif.h").succeeds();
    let definitions = theirs.stdout.lines().filter_map(|line| line.split_once("PARAMETER (MPI_"));
    let names = definitions.filter_map(|(_, definition)| Some(definition.split_once('=')?.0));
    // A key has one value in all our languages. MPICH adds 1 in Fortran.
    let keys = "TAG_UB HOST IO WTIME_IS_GLOBAL UNIVERSE_SIZE LASTUSEDCODE APPNUM WIN_BASE WIN_SIZE \
                WIN_DISP_UNIT WIN_CREATE_FLAVOR WIN_MODEL";
    let names = names.filter(|name| !keys.split(' ').any(|key| key == *name));
    let lines: String = names.map(|name| format!("print *, '{name}', MPI_{name}\n")).collect();
    sandbox.write("a.f90", format!("implicit none\ninclude 'mpif.h'\n{lines}end\n"));
    let [ours, theirs] = ["smpif90", "mpif90.mpich"]
        .map(|wrapper| sandbox.run(&format!("{wrapper} a.f90 && ./a.out")).succeeds().stdout);
    assert!(ours.lines().count() > 200);
    assert_eq!(Vec::from_iter(ours.lines()), Vec::from_iter(theirs.lines()));
}

#[test]
fn the_bindings_suit_strict_and_odd_flags() {
    let sandbox = Sandbox::new();
    let body = "integer :: e\ncall MPI_Init(e)\ncall MPI_Barrier(MPI_COMM_WORLD, e)\n\
                print '(l1)', MPI_Wtime() < 1\ncall MPI_Finalize(e)\nend\n";
    sandbox.write("header.F90", format!("implicit none\n#include \"mpif.h\"\n{body}"));
    sandbox.write("old.f90", format!("use mpi\nimplicit none\n{body}"));
    sandbox.write("new.f90", format!("use mpi_f08\nimplicit none\n{body}"));
    for words in [
        "header.F90 -std=f95",
        "header.F90 -fdefault-real-8 -fsecond-underscore",
        "old.f90 -std=f2003 -fdefault-real-8 -ff2c",
        "new.f90 -std=f2008 -Wextra",
    ] {
        let line = format!("smpif90 -Wall -Werror -pedantic {words} && smpirun -np 1 ./a.out");
        sandbox.run(&line).succeeds().prints_lines(&["T"]);
    }
}

#[test]
fn the_module_mpi_refuses_the_slips_that_would_damage_memory() {
    let sandbox = Sandbox::new();
    for (call, argument) in [
        ("MPI_Send(x, 1, MPI_REAL, 0, 0, MPI_COMM_WORLD)", "ierror"),
        ("MPI_Recv(x, 1, MPI_REAL, 0, 0, MPI_COMM_WORLD, i, j)", "status"),
    ] {
        sandbox.write("a.f90", format!("use mpi\ncall {call}\nend\n"));
        sandbox.run("smpif90 -c a.f90").fails().says(&format!("argument '{argument}'"));
    }
}

#[test]
fn commands_side_by_side_compile_the_modules_once() {
    let sandbox = Sandbox::new();
    // A compiler of its own has modules of its own, and this copy has a folder of its own for them.
    sandbox.write("fc", "#!/bin/sh\necho \"$*\" >>log\nexec gfortran \"$@\"\n");
    sandbox.write("a.f90", "use mpi\nend\n");
    let prepare = format!(
        "chmod +x fc && mkdir -p bin lib/smpi-rs include && cp '{0}/smpif90' bin && \
         ln -s '{0}/libsmpi.so' lib/smpi-rs && ln -s \"$REPO/include\" include/smpi-rs",
        commands_folder().display()
    );
    sandbox.run(&prepare).succeeds();
    let four = "seq 4 | SMPI_FC=./fc xargs -P 4 -I N bin/smpif90 -c a.f90 -o N.o";
    sandbox.run(four).succeeds();
    assert_eq!(sandbox.read("log").matches("modules.f90").count(), 1);

    // Where nothing can be written beside the library, the user's cache has them.
    sandbox
        .run("rm -r lib/smpi-rs/fortran-modules && touch lib/smpi-rs/fortran-modules")
        .succeeds();
    sandbox.run("bin/smpif90 -c a.f90 && ls .cache/smpi-rs/*/*/mpi.mod").succeeds();
    sandbox.run("SMPI_FC=false bin/smpif90 -c a.f90").fails().says("gfortran 10 or later");
}

#[test]
fn the_simulator_serves_fortran_as_it_does_c() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/fortran/simulated.f90");
    let run = |words: &str| sandbox.run(&format!("smpirun -np 2 ./simulated {words}"));

    let quiet = "--cfg=smpi/simulate-computation:no -platform \"$REPO\"/examples/cluster.xml";
    let date = sandbox.run(&format!("smpirun -np 1 {quiet} ./simulated execute")).succeeds();
    assert_close(date.number_after("date:"), 2e9 / 10e9 + 0.5, 1e-6);

    run("allocate").succeeds().prints_lines(&["holds 0", "holds 1"]);
    let folded = run("allocate --cfg=smpi/auto-shared-malloc-thresh:1000000").succeeds().stdout;
    assert_eq!(BTreeSet::from_iter(folded.lines()).len(), 1, "{folded}");

    run("synonyms").succeeds().never_says("mismatch");
    run("request").fails().says("array_of_requests(2) is 0x5").says("simulated.f90:10");
    run("overrun").fails().says("array section of 16 bytes, too few for 12 × MPI_REAL");
    run("deadlock").fails().says("deadlock").says("simulated.f90:44");
}

#[test]
fn a_source_runs_and_leaves_no_module_file_behind() {
    let sandbox = Sandbox::new();
    let source = format!("{PROGRAMS}/simulated.f90");
    sandbox.run(&format!("smpirun -np 1 {source} allocate && ls")).prints_lines(&["holds 0"]);
}

#[test]
fn the_example_is_clean_and_its_bands_join_up() {
    let sandbox = Sandbox::new();
    sandbox.compile("examples/heat.f90 -std=f2018 -Wall -Wextra -Werror");
    // The heat hardly gets past two bands, so twice as many halve the mean.
    let [one, three, six] = [1, 3, 6].map(|ranks| {
        sandbox.run(&format!("smpirun -np {ranks} ./heat")).succeeds().number_after("temperature:")
    });
    assert_close(three, 2.0 * six, 1e-2);
    assert!(3.0 * three > 1.2 * one, "no heat has crossed from the first band");
}
