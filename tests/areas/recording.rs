//! `-trace-ti`: a trace replays to the time of the run that it records.

use smpi_tests::{Outcome, Sandbox, assert_close};

/// Nothing is timed on the host, and what the program says it computes still counts.
const SMPIRUN: &str = "smpirun -np 5 --cfg=smpi/cpu-threshold:-1";
const OVERHEADS: &str = "--cfg=smpi/os:0:1e-4:1e-8,smpi/ois:0:2e-4:1e-8,smpi/or:0:3e-4:2e-8";
const EXTENDED: &str = "--cfg=tracing/smpi/format/ti-extended:yes";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/recorded.c");
    sandbox
}

/// The date of the closing line, with more digits than its text has.
fn end_date(sandbox: &Sandbox, flags: &str) -> (f64, Outcome) {
    let log = "--cfg=smpi/display-timing:yes --log=smpi_utils.fmt:ends%eat%e%.12r%n";
    let outcome = sandbox.run(&format!("{SMPIRUN} {log} {flags}")).succeeds();
    (outcome.number_after("ends at"), outcome)
}

#[track_caller]
fn assert_replays(sandbox: &Sandbox, kind: &str, model: &str, tracing: &str) {
    let (recorded, run) =
        end_date(sandbox, &format!("{model} -trace-ti {tracing} ./recorded {kind}"));
    run.never_says("cannot hold");
    let (replayed, _) = end_date(sandbox, &format!("{model} -replay smpi_simgrid.txt"));
    println!("{kind} {model} {tracing}");
    assert_close(replayed, recorded, 1e-6);
}

const PLAIN_KINDS: [&str; 8] =
    ["blocking", "exchanges", "waits", "tests", "wildcards", "probes", "derived", "collectives"];

#[test]
fn each_kind_of_call_replays_to_the_recorded_time() {
    let sandbox = sandbox();
    for kind in PLAIN_KINDS {
        assert_replays(&sandbox, kind, "", "");
        assert_replays(&sandbox, kind, OVERHEADS, "--cfg=tracing/smpi/format/ti-one-file:yes");
    }
    let model = "--cfg=smpi/coll-selector:ompi,smpi/barrier-finalization:yes,smpi/init:0.01";
    assert_replays(&sandbox, "collectives", model, "");
}

#[test]
fn an_extended_trace_replays_the_other_calls_too() {
    let sandbox = sandbox();
    for kind in ["communicators", "overlap", "modes"].iter().chain(&PLAIN_KINDS) {
        assert_replays(&sandbox, kind, OVERHEADS, EXTENDED);
    }
}

#[test]
fn what_simgrids_format_cannot_say_draws_one_warning() {
    let run = sandbox().run(&format!("{SMPIRUN} -trace-ti ./recorded overlap")).succeeds();
    assert_eq!(run.stderr.matches("cannot hold this MPI_Ibcast").count(), 1, "{run}");
    run.says("ti-extended:yes records it");
}

#[test]
fn lines_are_those_that_simgrid_reads() {
    let sandbox = sandbox();
    sandbox.run(&format!("{SMPIRUN} -np 2 -trace-ti -trace-file t ./recorded blocking")).succeeds();
    assert_eq!(sandbox.read("t"), "t_files/0.000000_rank-1.txt\nt_files/0.000000_rank-2.txt\n");
    let round = "1 compute 2.46913578e+06\n1 recv 0 1 30000 0\n1 send 0 2 30000 1\n";
    let expected = format!("1 init\n{round}{round}1 compute 2.46913578e+06\n1 finalize\n");
    assert_eq!(sandbox.read("t_files/0.000000_rank-2.txt"), expected);
}

#[test]
fn more_ranks_than_file_descriptors_are_recorded_and_replayed() {
    let sandbox = Sandbox::new();
    sandbox.compile("examples/ring.c");
    let both =
        "smpirun -np 300 -trace-ti ./ring && gzip *_files/* && smpirun -replay smpi_simgrid.txt";
    sandbox.run(&format!("ulimit -n 32 && {both}")).succeeds().says("Simulation time");
}

#[test]
fn a_trace_that_cannot_be_written_stops_the_run_before_it_starts() {
    let run = sandbox().run("smpirun -trace-ti -trace-file absent/t ./recorded blocking");
    run.fails().says("absent/t: cannot write");
}
