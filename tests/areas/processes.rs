//! A rank behaves as a process does.

use smpi_tests::Sandbox;

const PROGRAMS: &str = "tests/programs/process";
const STATE: &str = "smpirun -np 4 ./state -vn 7 operand --label=x -v";

fn compiled(source_and_flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.compile(&format!("{PROGRAMS}/{source_and_flags}"));
    sandbox
}

#[test]
fn globals_and_the_c_library_are_private() {
    for flags in ["-O2", "-fno-pic -no-pie", "-fPIE -Wl,-z,lazy,-z,norelro"] {
        compiled(&format!("state.c {flags}"))
            .run(STATE)
            .succeeds()
            .prints_lines(&["4 ranks passed"]);
    }
}

#[test]
fn a_binary_built_with_mpich_has_private_state_too() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("mpicc.mpich \"$REPO\"/{PROGRAMS}/state.c -o state -lm")).succeeds();
    sandbox.run(STATE).succeeds().prints_lines(&["4 ranks passed"]);
}

#[test]
fn large_statics_are_private_with_images_and_with_moved_pages() {
    let sandbox = compiled("state.c -DSTATICS=1000003");
    for images in ["yes", "no"] {
        sandbox.run(&format!("SMPI_IMAGES={images} {STATE}")).succeeds().prints("4 ranks passed");
    }
}

#[test]
fn only_a_program_with_large_statics_gets_an_image_for_each_rank() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "place.c",
        "#include <stdio.h>\nchar data[SIZE];\nint main() { printf(\"%p\\n\", data); }",
    );
    for (flags, places) in [
        ("-DSIZE=100", "1"),
        ("-DSIZE=100000", "3"),
        ("-DSIZE=100000 -Wl,-z,pack-relative-relocs", "3"),
        ("-DSIZE=100000 -no-pie", "1"),
    ] {
        sandbox.compile(&format!("place.c {flags}"));
        sandbox.run("smpirun -np 3 ./place | sort -u | wc -l").prints_lines(&[places]);
    }
}

#[test]
fn objects_and_exceptions_are_private() {
    for flags in ["", "-DSTATICS=1000000", "-fPIE"] {
        let run = compiled(&format!("objects.cpp {flags}")).run("smpirun -np 3 ./objects");
        run.succeeds().prints_lines(&["rank 0 wrote 16", "rank 1 wrote 20", "rank 2 wrote 48"]);
    }
}

#[test]
fn libraries_are_private_whether_linked_or_opened() {
    let sandbox = Sandbox::new();
    for name in ["linked", "opened"] {
        let source = format!("\"$REPO\"/{PROGRAMS}/counter.c -DNAME='\"{name}\"'");
        sandbox
            .run(&format!("mkdir -p lib; cc -shared -fPIC {source} -o lib/lib{name}.so"))
            .succeeds();
    }
    sandbox.compile(&format!("{PROGRAMS}/libraries.c -Llib -llinked -Wl,-rpath,'$ORIGIN/lib'"));
    sandbox.run("smpirun -np 3 ./libraries").succeeds().prints_lines(&[
        "linked ends at 110",
        "linked ends at 113",
        "linked ends at 116",
        "opened ends at 140",
        "opened ends at 170",
    ]);
    // Shared, the library sees the additions of all ranks.
    sandbox.run("SMPI_SHARED_LIBRARIES=liblinked smpirun -np 3 ./libraries").fails().says("add(0)");
}

#[test]
fn streams_are_private_and_lines_stay_whole() {
    let sandbox = compiled("streams.c");
    let run = |mode| sandbox.run(&format!("echo 5 6 | smpirun -np 3 ./streams {mode}")).succeeds();
    run("pieces").prints_lines(&["000", "111", "222"]).says("000\n").says("111\n").says("222\n");

    run("redirect").prints_lines(&["rank 0 line 0", "rank 0 line 1", "still open"]);
    assert_eq!(sandbox.read("one.txt"), "rank 1 line 0\nrank 1 line 1\n");
    assert_eq!(sandbox.read("two.txt"), "rank 2 line 0\nrank 2 line 1\n");

    run("assign").prints_lines(&["rank 0", "rank 2"]);
    assert_eq!(sandbox.read("one.txt"), "rank 1\n");

    sandbox.write("own.txt", "7 8");
    run("input").prints_lines(&[
        "rank 0 read 5",
        "rank 0 read 6",
        "rank 2 read 7",
        "rank 2 read 8",
    ]);
}

#[test]
fn every_way_of_leaving_ends_one_rank() {
    compiled("endings.c").run("smpirun -np 4 ./endings").exits_with(3).prints_lines(&[
        "rank 0 ends quickly",
        "rank 1 had a thread",
        "rank 1 ends",
        "rank 3 ends",
    ]);
}

#[test]
fn threads_stay_with_their_rank() {
    let sandbox = compiled("threads.c -fopenmp");
    let smpirun = "OMP_WAIT_POLICY=passive smpirun -np 3 --cfg=smpi/simulate-computation:no";
    sandbox.run(&format!("{smpirun} ./threads")).succeeds().prints("3 ranks passed");
    sandbox.run(&format!("{smpirun} ./threads misuse")).fails().says("MPI_THREAD_FUNNELED");
}

#[test]
fn clocks_and_host_names_are_simulated() {
    let run = compiled("clocks.c").run("smpirun -np 2 --cfg=smpi/simulate-computation:no ./clocks");
    run.succeeds().prints("2 ranks passed");
}

#[test]
fn each_kind_of_guard_stops_a_stack_overflow() {
    let sandbox = compiled("faults.c");
    for guards in ["default", "mprotect", "canary"] {
        let run = |kib| {
            let smpirun =
                format!("SMPI_STACK_GUARDS={guards} smpirun --cfg=contexts/stack-size:256");
            sandbox.run(&format!("{smpirun} -np 4 ./faults stack {kib}"))
        };
        run(200).succeeds().prints("4 ranks passed");
        let overflow = run(320).fails().prints_lines(&[]);
        if guards == "canary" {
            overflow.says("rank 2 overflowed its stack of 256 KiB");
        }
    }
}

#[test]
fn old_kernels_run_more_ranks_than_they_have_mappings() {
    let sandbox = Sandbox::new();
    sandbox.write("idle.c", "int main() { return 0; }").compile("idle.c");
    sandbox.run("SMPI_STACK_GUARDS=mprotect smpirun -np 40000 ./idle").succeeds();
}

#[test]
fn a_run_that_cannot_fit_says_what_to_change() {
    let sandbox = Sandbox::new();
    sandbox.write("large.c", "_Thread_local char data[SIZE];\nint main() { return data[0]; }");
    sandbox.compile("large.c -DSIZE=1");
    sandbox
        .run("ulimit -v 2000000; smpirun -np 1000 ./large")
        .fails()
        .says("stacks")
        .says("ulimit -v");
    sandbox.compile("large.c -DSIZE=100000000");
    sandbox.run("smpirun -np 100000 ./large").fails().says("100000 ranks need at least");
}

#[test]
fn a_run_that_outgrows_its_memory_says_what_to_change() {
    let sandbox = Sandbox::new();
    let hoarder = "#include <stdlib.h>\n#include <string.h>\n\
                   int main() { return !memset(malloc(1 << 20), 1, 1 << 20); }";
    sandbox.write("hoard.c", hoarder).compile("hoard.c -fno-builtin");
    let run = |ranks| format!("smpirun -np {ranks} --cfg=smpi/memory-limit:100MB ./hoard");
    sandbox.run(&run(8)).succeeds();
    sandbox.run(&run(4000)).fails().says("out of memory: 4000 ranks hold").says("SHARED_MALLOC");
}

#[test]
fn gdb_stops_in_a_chosen_rank_and_names_it() {
    let sandbox = compiled("faults.c");
    sandbox.write("commands", "break work if $rank() == 3\nrun\nprint rank\nbacktrace\n");
    let session = sandbox.run("smpirun -gdb -np 4 ./faults none < commands");
    session.prints("[in rank 3]").prints("$1 = 3").prints(" in main ");
}

#[test]
fn valgrind_reports_the_programs_faults_only() {
    let sandbox = compiled("faults.c");
    let smpirun = "smpirun -wrapper 'valgrind -q --error-exitcode=9 --leak-check=full' -np 4";
    sandbox.run(&format!("{smpirun} ./faults none")).succeeds().never_says("==");
    sandbox.run(&format!("{smpirun} ./faults heap")).exits_with(9).says("misbehave (faults.c:");
}

#[test]
fn address_sanitizer_reports_the_programs_faults_only() {
    let sandbox = compiled("faults.c -fsanitize=address");
    let run = |fault| sandbox.run(&format!("smpirun -np 4 ./faults {fault}"));
    run("none").succeeds().never_says("==");
    run("heap").fails().says("heap-buffer-overflow").says("in misbehave");
    run("global").fails().says("global-buffer-overflow");
    run("message").fails().says("heap-buffer-overflow").says("WRITE of size 20");
    run("leak").fails().says("16 byte(s) leaked in 1 allocation(s)");
}
