//! Build systems and job scripts that were written for a real MPI.

use smpi_tests::{Sandbox, commands_folder};

const SUM: &str = "ranks sum to 10";

fn projects() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("cp -r \"$REPO\"/tests/programs/projects/* .").succeeds();
    sandbox
}

/// What a plain build has left there.
fn mpi_home() -> String {
    format!("'{}/mpi'", commands_folder().display())
}

#[test]
fn cmake_finds_us_for_c_cxx_and_fortran_and_ctest_passes() {
    let sandbox = projects();
    let (commands, version) = (commands_folder().display(), "(found suitable version");
    let named = format!(
        "-DMPI_C_COMPILER=smpicc -DMPI_CXX_COMPILER=smpicxx -DMPI_Fortran_COMPILER=smpif90 \
         -DMPIEXEC_EXECUTABLE='{commands}/smpirun'"
    );
    // The second time CMake still knows the compilers, and has forgotten MPI.
    for flags in [named, format!("'-U*MPI*' -DMPI_HOME={}", mpi_home())] {
        let mut configured = sandbox.run(&format!("cmake -S cmake -B build {flags}")).succeeds();
        for language in ["C", "CXX", "Fortran"] {
            let found = format!("Found MPI_{language}: {commands}/libsmpi.so {version}");
            configured = configured.prints(&found);
        }
        let tested = sandbox.run("cmake --build build && cd build && ctest --output-on-failure");
        tested.succeeds().prints("0 tests failed out of 3");
    }
}

#[test]
fn configure_links_and_runs_its_probes() {
    projects()
        .run("cd autoconf && autoconf && CC=smpicc ./configure && make check")
        .succeeds()
        .prints("checking for MPI_Ibarrier... yes")
        .prints("checking for MPI_Teleport... no")
        .prints("checking size of MPI_Offset... 8")
        .prints(SUM);
}

#[test]
fn the_system_compiler_can_do_without_the_wrapper() {
    let (sandbox, home) = (projects(), mpi_home());
    let ask = format!("PKG_CONFIG_PATH={home}/lib/pkgconfig pkg-config --cflags --libs");
    for package in ["smpi-rs", "mpi"] {
        let build = format!("eval \"cc sum.c -o sum $({ask} {package})\"");
        sandbox.run(&format!("{build} && ./sum && smpirun -np 5 ./sum")).succeeds().prints(SUM);
    }
    let by_hand = format!("cc sum.c -I{home}/include -L{home}/lib -lmpi && smpirun -np 5 ./a.out");
    sandbox.run(&by_hand).succeeds().prints(SUM);
}

#[test]
fn a_course_script_runs_as_it_is() {
    let script = format!(
        "PATH={}/bin:$PATH; mpicc sum.c && mpirun -np 5 --oversubscribe ./a.out && \
         mpicxx cmake/sum.cpp && mpiexec -n 5 ./a.out",
        mpi_home()
    );
    projects().run(&script).succeeds().prints_lines(&[SUM, SUM]).says("simulated");
}

#[test]
fn the_flags_of_other_launchers_have_their_meaning() {
    let sandbox = Sandbox::new();
    for (words, lines) in [
        ("-host a:2,b hostname", &["a", "a", "b"][..]),
        ("-H a:2,b --map-by node -np 2 hostname", &["a", "b"]),
        ("-hosts a,b --map-by ppr:2:node --bind-to core -np 2 hostname", &["a", "a"]),
        ("--allow-run-as-root --mca btl self -N 2 -n 2 hostname", &["host0", "host0"]),
        ("-n 1 -x A=1=2 -x LC_ALL -genv B 'b c' printenv A B LC_ALL", &["1=2", "b c", "C"]),
        ("-n 1 -wdir /usr pwd", &["/usr"]),
    ] {
        sandbox.run(&format!("smpirun {words}")).succeeds().prints_lines(lines);
    }
    sandbox.run("smpirun -n 1 -x LD_LIBRARY_PATH=/mine printenv").succeeds().prints(":/mine\n");
    for (words, cause) in [
        ("-n 1 true : -n 2 false", "a run has one program"),
        ("-wdir absent true", "no such folder"),
        ("-host a,,b true", "expected HOST"),
        ("--map-by l2cache true", "expected slot"),
        ("-env A", "needs a name and a value"),
    ] {
        sandbox.run(&format!("smpirun {words}")).exits_with(1).says(cause);
    }
}
