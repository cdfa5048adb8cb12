//! `smpi/comp-adjustment-file`, in live runs and in replays.

use smpi_tests::{Sandbox, assert_close};

const SMPIRUN: &str = "smpirun -np 1 --cfg=smpi/comp-adjustment-file:a.csv";

/// Slows one stretch so much that it stands out, however fast the host is.
fn slowing(stretch: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", format!("\"start:stop\",\"ratio\"\r\n\"{stretch}\",1e-7\r\n"));
    sandbox.compile("tests/programs/two_bursts.c");
    sandbox
}

#[test]
fn only_the_burst_between_the_named_calls_changes() {
    for (stretch, slow, other) in [
        ("two_bursts.c:8:two_bursts.c:10", "first", "second"),
        ("two_bursts.c:11:two_bursts.c:13", "second", "first"),
    ] {
        let run = slowing(stretch).run(&format!("{SMPIRUN} ./two_bursts")).succeeds();
        assert!(run.number_after(slow) > 10.0 && run.number_after(other) < 10.0, "{run}");
    }
}

#[test]
fn a_trace_with_locations_can_be_adjusted_afterwards() {
    let sandbox = slowing("two_bursts.c:11:two_bursts.c:13");
    let record = "smpirun -np 1 -trace-ti -trace-file t --cfg=smpi/trace-call-location:yes";
    sandbox.run(&format!("{record} ./two_bursts")).succeeds();
    let replay = sandbox.run(&format!("{SMPIRUN} -replay t")).succeeds();
    assert!(replay.number_after("Simulation time") > 10.0, "{replay}");
}

#[test]
fn a_replay_divides_work_and_sleeps_between_the_last_two_locations() {
    let trace = "0 location src/a.c 3\n0 compute 1e9\n0 location a.c 7\n0 compute 8e9\n\
                 0 location a.c 7\n0 sleep 30\n0 location a.c 3\n0 sleep 100\n";
    let sandbox = Sandbox::new();
    sandbox.write("t", trace).write("a.csv", "a.c:3:a.c:7,4\na.c:7:a.c:7,3\n");
    let replay = sandbox.run(&format!("{SMPIRUN} -replay t")).succeeds();
    assert_close(replay.number_after("Simulation time"), 1.0 + 2.0 + 10.0 + 100.0, 1e-6);
}

#[test]
fn a_bad_file_or_a_program_without_lines_is_told() {
    let sandbox = slowing("two_bursts.c:8");
    sandbox.run(&format!("{SMPIRUN} ./two_bursts")).fails().says("a.csv:2").says("two calls");
    sandbox.write("a.csv", "a.c:3:a.c:7,4");
    sandbox.run(&format!("strip two_bursts && {SMPIRUN} ./two_bursts")).succeeds().says("with -g");
}
