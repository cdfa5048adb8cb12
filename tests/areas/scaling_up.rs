//! Sampling, shared allocations, and the advice on where to use them.

use smpi_tests::Sandbox;

const UNTIMED: &str = "smpirun --cfg=smpi/simulate-computation:no";

#[test]
fn sampled_bodies_run_as_often_as_asked_and_all_trips_are_charged() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/process/sampling.c -std=gnu99 -Wall -Wextra -Wshadow -Werror");
    let platform = "-platform \"$REPO\"/examples/cluster.xml";
    let settings = "--cfg=smpi/host-speed:80Gf --cfg=smpi/wtime:0";
    let run =
        |mode| sandbox.run(&format!("{UNTIMED} -np 2 {platform} {settings} ./sampling {mode}"));
    run("").succeeds().prints("2 ranks passed");
    run("communicate").fails().says("sampling.c:").says("inside the body of an SMPI_SAMPLE");
    run("nothing").fails().says("needs a positive number of samples");
    run("change").fails().says("now asks for 5 samples");
}

#[test]
fn folding_saves_memory_and_keeps_times_and_private_bytes() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/process/folding.cpp");
    let run = |words: &str| sandbox.run(&format!("{UNTIMED} {words}"));

    let plain = run("-np 8 --cfg=smpi/shared-malloc:no ./folding macro 16").succeeds();
    assert!(plain.number_after("memory") > 128.0);
    let threshold = "--cfg=smpi/auto-shared-malloc-thresh:1000000";
    for (setting, how) in
        [("", "macro"), ("", "partial"), (threshold, "malloc"), (threshold, "new")]
    {
        let folded = run(&format!("-np 8 {setting} ./folding {how} 16")).succeeds();
        assert!(folded.number_after("memory") < 32.0, "{folded}");
        assert_eq!(folded.number_after("date"), plain.number_after("date"));
    }

    run("-np 4096 ./folding macro 1024").succeeds().prints("4096 ranks passed");
    run("-np 2 ./folding bytes").succeeds();
    run("-np 2 --cfg=smpi/shared-malloc:local ./folding sites").succeeds();
    run("-np 4 ./folding call").succeeds();
    run("-np 1 ./folding overlap").fails().says("folding.cpp:").says("range 1, from 10 to 20");
}

#[test]
fn the_threshold_serves_fortran_and_binaries_built_with_mpich() {
    let sandbox = Sandbox::new();
    // A byte shows again 1 MiB further only if the memory is folded.
    let c = "#include <stdlib.h>\n#include <mpi.h>\nint main() { MPI_Init(0, 0); MPI_Finalize(); \
             volatile char *a = calloc(2, 1 << 20); a[0] = 7; return a[1 << 20]; }";
    let fortran = "integer(1), allocatable, volatile :: a(:)\nallocate(a(0:2**21))\n\
                   a = 0\na(0) = 7\ncall exit(int(a(2**20)))\nend";
    sandbox.write("a.c", c).write("b.f90", fortran).compile("b.f90");
    sandbox.run("mpicc.mpich a.c -o a").succeeds();
    for program in ["./a", "./b"] {
        sandbox.run(&format!("smpirun -np 2 {program}")).succeeds();
        let threshold = "--cfg=smpi/auto-shared-malloc-thresh:1000000";
        sandbox.run(&format!("smpirun -np 2 {threshold} {program}")).exits_with(7);
    }
}

#[test]
fn a_file_can_opt_out_of_the_threshold() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "keep.c",
        "#include <stdlib.h>\n#include <mpi.h>\n\
         int main() { volatile char *a = calloc(2, 1 << 20); a[0] = 7; return a[1 << 20]; }",
    );
    let smpirun = "smpirun -np 1 --cfg=smpi/auto-shared-malloc-thresh:1000 ./keep";
    sandbox.compile("keep.c").run(smpirun).exits_with(7);
    sandbox.compile("keep.c -DSMPI_NO_OVERRIDE_MALLOC").run(smpirun).succeeds();
}

#[test]
fn analyze_names_the_lines_and_the_remedies() {
    let sandbox = Sandbox::new();
    sandbox.compile("examples/traffic.c").compile("examples/darts.c");
    let memory = sandbox.run("smpirun -np 4 -analyze ./traffic plain 2").succeeds();
    memory.says("8.0 MiB  traffic.c:19 (main): 4 of up to 2.0 MiB").says("thresh:2097152");
    sandbox.run("smpirun -np 4 -analyze ./traffic shared 2").says("no plain allocation");
    let time = sandbox.run(&format!("{UNTIMED} -np 2 -analyze ./darts 100 2000")).succeeds();
    time.says("from darts.c:30 (main) to darts.c:41 (main)").says("SMPI_SAMPLE_LOCAL");
}
