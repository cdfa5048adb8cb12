//! `-replay`, on traces written by hand or by SimGrid.

use smpi_tests::{Outcome, Sandbox, assert_close};

/// A message takes a microsecond a byte, its envelope of 16 included; a host does 1e9 flop/s.
const SMPIRUN: &str = "smpirun -bandwidth 1MBps -latency 0 --cfg=network/model:raw";

/// Rank 0 computes for 1 s, then sends for 1 s; then rank 1 computes for 0.5 s.
const SENDER: &str = "0 init\n0 compute 1e9\n0 isend 1 7 999984\n0 wait 0 1 7\n0 finalize\n";
const RECEIVER: &str = "1 init\n1 irecv 0 7 1e6\n1 wait 0 1 7\n1 compute 5e8\n1 finalize\n";
const SECONDS: f64 = 2.5;

fn replay(trace: impl AsRef<[u8]>) -> Outcome {
    Sandbox::new().write("t.txt", trace).run(&format!("{SMPIRUN} -replay t.txt"))
}

#[track_caller]
fn assert_lasts(outcome: Outcome, seconds: f64) {
    assert_close(outcome.succeeds().number_after("Simulation time"), seconds, 1e-6);
}

#[test]
fn a_trace_reads_the_same_however_it_was_saved() {
    let plain = format!("{SENDER}{RECEIVER}");
    let utf16: Vec<u8> =
        format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_lasts(replay(utf16), SECONDS);
    for text in [
        format!("\u{FEFF}# a comment\n\n{}", plain.replace('\n', " # why\r\n")),
        format!("{RECEIVER}{SENDER}").to_uppercase().replace(' ', " \t"),
        plain.replace("0 init\n", "").replace("\n1 finalize\n", ""),
    ] {
        assert_lasts(replay(text), SECONDS);
    }
}

#[test]
fn listed_files_are_found_after_they_were_moved_or_gzipped() {
    let sandbox = Sandbox::new();
    sandbox.write("run/t_files/a.txt", SENDER).write("run/b.txt", RECEIVER);
    sandbox.write("run/list", "/gone/t_files/a.txt\nt_files/b.txt\n");
    assert_lasts(sandbox.run(&format!("{SMPIRUN} -wrapper 'env -C /' -replay run/list")), SECONDS);
    assert_lasts(sandbox.run(&format!("gzip run/b.txt && {SMPIRUN} -replay run/list")), SECONDS);
    sandbox.run("truncate -s -9 run/b.txt.gz; smpirun -replay run/list").fails().says("b.txt.gz");
    sandbox.run("smpirun -np 3 -replay run/list").fails().says("traces of 2 ranks");
    sandbox
        .run("rm run/b*; smpirun -replay run/list")
        .fails()
        .says("list:2: t_files/b.txt: no such file");
}

#[test]
fn a_long_file_with_one_rank_after_the_other_keeps_its_line_numbers() {
    let lines = 5000;
    let trace = "0 send 1 0 84\n0 recv 1 0 84\n".repeat(lines)
        + &"1 recv 0 0 84\n1 send 0 0 84\n".repeat(lines);
    assert_lasts(replay(&trace), lines as f64 * 200e-6);
    replay(trace + "0 compute\n").fails().says("t.txt:20001: compute: missing flops");
}

#[test]
fn waits_that_count_ranks_from_one_are_recognized() {
    let old = format!("{SENDER}{RECEIVER}").replace("wait 0 1", "wait 1 2");
    assert_lasts(replay(old).says("count ranks from 1"), SECONDS);
    replay(format!("{SENDER}{RECEIVER}")).never_says("count ranks from 1");
}

#[test]
fn a_wait_for_what_a_test_has_closed_is_free() {
    let receiver =
        "1 irecv -333 3 9\n1 sleep 1\n1 test -333 1 3\n1 test -333 1 3\n1 wait -333 1 3\n";
    assert_lasts(replay(format!("0 Ssend 1 3 9\n0 send -333 0 1e9\n{receiver}")), 1.0001);
}

#[test]
fn a_message_of_a_collective_has_its_senders_size() {
    assert_lasts(replay("0 gather 999984 4000000\n1 gather 999984 0\n"), 1.0);
    assert_lasts(replay("0 gatherv 0 0 5000000\n1 gatherv 999984 0 0\n"), 1.0);
}

#[test]
fn a_broken_trace_gives_file_line_and_cause() {
    for (line, cause) in [
        ("0 allreduc 1 0", "unknown action 'allreduc'; the nearest is 'allreduce'"),
        ("0", "missing action"),
        ("zero init", "'zero' is not a rank"),
        ("4000000000 init", "rank 4000000000 is out of range"),
        ("0 reduce 100", "reduce: missing flops"),
        ("0 compute 2,5e6", "compute: '2,5e6' is not a number"),
        ("0 compute nan", "compute: 'nan' is not a number"),
        ("0 sleep -1", "sleep: -1 is negative"),
        ("0 send 17 0 1", "send: rank 17 is out of range"),
        ("0 send 1 -5 1", "send: invalid tag -5"),
        ("0 send 1 0 1e30", "send: 1e30 is too large"),
        ("0 bcast 1 2", "bcast: rank 2 is out of range"),
        ("0 send 1 0 1 93", "send: unknown datatype 93"),
        ("0 wait 0 1 41", "wait matches no request"),
        ("0 recv 1 0 9 1", "message truncated"),
        ("0 format 2", "the trace has format 2"),
    ] {
        replay(format!("0 init\n1 send 0 0 10 1\n{line}\n"))
            .exits_with(1)
            .says(&format!("t.txt:3: {cause}"));
    }
    replay("0 recv 1 0 10 5\n1 send 0 0 10 1\n").succeeds().says("datatype mismatch");
    replay("# nothing\n").fails().says("t.txt: the trace is empty");
    replay("0 format 1\n0 barrier comm=4\n").fails().says("t.txt:2: unknown communicator 4");
}

#[test]
fn a_deadlock_shows_where_each_rank_stands() {
    replay("0 init\n1 recv 2 0 1\n2 irecv 1 0 1\n")
        .fails()
        .says("--> t.txt:2:")
        .says("rank 1 waits in recv for a message from rank 2")
        .says("rank 2 waits in the waitall that ends its trace")
        .never_says("rank 0");
}

#[test]
fn an_empty_file_in_a_list_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", SENDER).write("b.txt", "").write("list", "a.txt\nb.txt\n");
    sandbox.run("smpirun -replay list").fails().says("b.txt: the file has no line of rank 1");
}

#[test]
fn the_verbose_log_has_each_action_and_its_duration() {
    let sandbox = Sandbox::new();
    sandbox.write("t.txt", format!("{SENDER}{RECEIVER}"));
    sandbox
        .run(&format!("{SMPIRUN} -replay t.txt --log=smpi_replay.thres:verbose"))
        .says("[host1:1:(2) 2.500000] [smpi_replay/VERBOSE] 1 compute 5e8 0.500000\n")
        .never_says("init");
}

#[test]
fn jobs_slow_each_other_only_where_and_when_they_meet() {
    let sandbox = Sandbox::new();
    sandbox.write("a", format!("{SENDER}{RECEIVER}")).write("b", format!("{SENDER}{RECEIVER}"));
    sandbox.write("first", "host0\nhost1\n");
    for (job, line) in [
        ("b", "Job b took 2.500000 s, from 0.000000 to 2.500000"),
        ("b,hostfile=first", "Job b took 5.000000 s, from 0.000000 to 5.000000"),
        ("b,hostfile=first,start=1m", "Job b took 2.500000 s, from 60.000000 to 62.500000"),
    ] {
        sandbox.run(&format!("{SMPIRUN} -job a -job {job}")).succeeds().says(line);
    }
}
