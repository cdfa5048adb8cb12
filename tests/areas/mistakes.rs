//! The report on each mistake, word for word. After a change of wording, `INSTA_UPDATE=always`
//! writes the snapshots again; `docs/mistakes.md` must then follow.

use std::fs;
use std::path::Path;

use smpi_tests::{Sandbox, repository};

/// Which of two ranks meets a mistake first must not depend on the host.
const SMPIRUN: &str = "smpirun -quiet --cfg=smpi/simulate-computation:no";
const FAILURE: i32 = 1;
const ABORT: i32 = 134;
const FPE: i32 = 136;
const SEGV: i32 = 139;

/// A sandbox with the programs' sources, whose names are then short in reports.
pub(crate) fn sources() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("cp \"$REPO\"/tests/programs/mistakes/* .").succeeds();
    sandbox
}

/// Each case is `RANKS SOURCE [SCENE]` and the status that it must end with.
fn reports(smpirun: &str, cases: &[(&str, i32)]) -> String {
    let (sandbox, mut text) = (sources(), String::new());
    for &(case, status) in cases {
        let [ranks, source, scene @ ..] = &Vec::from_iter(case.split(' '))[..] else {
            panic!("{case}")
        };
        let program = Path::new(source).file_stem().unwrap().to_str().unwrap();
        if !sandbox.path(program).exists() {
            sandbox.compile(source);
        }
        let words = [&["-np", ranks, &format!("./{program}")], scene].concat().join(" ");
        let stderr = sandbox
            .run(&format!("ulimit -c 0; ulimit -s 8192; exec {smpirun} {words}"))
            .exits_with(status)
            .stderr;
        // The C and C++ libraries have their own last words, which vary.
        let is_ours =
            |line: &&str| ["error", "warning", "note"].iter().any(|word| line.starts_with(word));
        let lines = stderr
            .lines()
            .skip_while(|line| !is_ours(line))
            .filter(|line| !line.starts_with("timeout:"));
        text += &format!("$ {case}\n{}\n\n", Vec::from_iter(lines).join("\n").trim_end());
    }
    text
}

#[test]
fn deadlocks() {
    let cases = [
        ("2 both_receive.c", FAILURE),
        ("2 both_send_much.c", FAILURE),
        ("2 swapped_digits.c", FAILURE),
        ("4 idle_rank.c", FAILURE),
        ("4 leaves_early.c", FAILURE),
        ("5000 stuck.c ring", FAILURE),
        ("2 stuck.c other-communicator", FAILURE),
        ("3 stuck.c other-destination", FAILURE),
        ("3 stuck.c exit", 3),
        ("2 halo.f90", FAILURE),
    ];
    insta::assert_snapshot!(reports(SMPIRUN, &cases));
}

#[test]
fn failed_calls() {
    let cases = [
        ("4 past_the_last.c", FAILURE),
        ("4 last_block.c", FAILURE),
        ("2 raw_column.c", FAILURE),
        ("4 kept_copy.c", FAILURE),
        ("2 too_early.c", FAILURE),
        ("2 too_late.c", FAILURE),
        ("2 short_room.c", FAILURE),
        ("4 crossed_calls.c", FAILURE),
        ("4 who_announces.c", FAILURE),
        ("4 sum_or_largest.c", FAILURE),
        ("2 stuck.c split-or-barrier", FAILURE),
        ("4 stuck.c skipped-broadcast", FAILURE),
        ("2 put_at_once.c", FAILURE),
        ("2 bytes_for_cells.c", FAILURE),
        ("4 gives_up.c", 42),
    ];
    insta::assert_snapshot!(reports(SMPIRUN, &cases));
}

#[test]
fn crashes() {
    let cases = [
        ("4 no_table.c", SEGV),
        ("2 no_base_case.c", SEGV),
        ("4 huge_local.c", SEGV),
        ("4 empty_share.c", FPE),
        ("2 only_at_root.c", ABORT),
        ("2 crashes.c library", SEGV),
        ("2 crashes.c send", SEGV),
        ("2 crashes.c receive", SEGV),
        ("2 crashes.c heap", ABORT),
        ("2 crashes.c function", SEGV),
        ("3 thrown.cpp", ABORT),
        ("2 halo.f90 crash", SEGV),
    ];
    insta::assert_snapshot!(reports(SMPIRUN, &cases));
}

#[test]
fn warnings() {
    let cases = [
        "2 other_kind.c",
        "2 fire_and_forget.c",
        "4 one_short.c",
        "2 sloppy.c gather",
        "2 sloppy.c gatherv",
        "2 sloppy.c freed-receive",
        "2 sloppy.c open-epoch",
        "2 sloppy.c no-finalize",
        "2 sloppy.c null-status",
        "2 stuck.c polling",
    ];
    insta::assert_snapshot!(reports(SMPIRUN, &cases.map(|case| (case, 0))));
}

#[test]
fn findings_of_the_checker() {
    let cases = [
        ("2 both_send_little.c", FAILURE),
        ("2 next_step_early.c", FAILURE),
        ("3 shared_cell.c", FAILURE),
        ("3 assumes_order.c", ABORT),
        ("3 taken_first.c", FAILURE),
        ("4 split_each_step.c", FAILURE),
        ("2 forgotten_type.c", FAILURE),
        ("2 other_kind.c", FAILURE),
        ("2 careless.c written-receive", FAILURE),
        ("2 careless.c read-early", ABORT),
        ("2 careless.c one-buffer", FAILURE),
        ("2 careless.c written-reduction", FAILURE),
        ("2 careless.c not-ready", FAILURE),
        ("2 careless.c fields", FAILURE),
        ("2 careless.c broadcast-first", FAILURE),
        ("2 careless.c tested-once", FAILURE),
        ("2 careless.c first-request", FAILURE),
        ("2 careless.c two-puts", FAILURE),
        ("2 careless.c written-origin", FAILURE),
        ("2 careless.c written-target", FAILURE),
    ];
    insta::assert_snapshot!(reports("smpirun --check", &cases));
}

#[test]
fn the_manual_shows_real_reports() {
    let files = repository().join("tests/areas/snapshots").read_dir().unwrap();
    let snapshots: String =
        files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let manual = fs::read_to_string(repository().join("docs/mistakes.md")).unwrap();
    let blocks: Vec<_> =
        manual.split("```text\n").skip(1).filter_map(|rest| rest.split("\n```").next()).collect();
    assert!(blocks.len() > 10);
    for block in blocks {
        assert!(snapshots.contains(block), "no program gives this report:\n{block}");
    }
}

#[test]
fn without_its_source_or_its_lines_a_report_says_what_it_can() {
    let sandbox = sources();
    let run = |line: &str| sandbox.run(&format!("{line} && smpirun -np 2 ./a.out")).fails();
    run("smpicc both_receive.c").says("in function main: rank 1 waits").says("compile with -g");
    run("smpicc -s both_receive.c").says("rank 1 waits in MPI_Recv").says("compile with -g");
    run("mpicc.mpich -g huge_local.c").says("stack overflow: rank 0").says("huge_local.c:");
    run("smpicc -g both_receive.c && rm both_receive.c")
        .says("both_receive.c:14")
        .says("rank 1 waits");
}

#[test]
fn a_rank_that_polls_for_a_sleeper_is_left_in_peace() {
    let sandbox = sources();
    sandbox.compile("stuck.c");
    sandbox.run("smpirun -np 2 ./stuck polling-for-a-sleeper").succeeds().never_says("warning");
}

#[test]
fn ctrl_c_shows_each_rank_and_closes_the_trace() {
    let sandbox = sources();
    sandbox.compile("stuck.c");
    // A shell ignores SIGINT for what it starts in the background, and so may our own parent.
    let smpirun = "exec env --default-signal=INT smpirun -np 3 -trace -trace-file t.paje";
    let outcome = sandbox.run(&format!("{smpirun} ./stuck interrupted")).exits_with(130);
    outcome.says("rank 0 is outside MPI").says("ranks 1 and 2 are in MPI_Barrier").says("stuck.c:");
    sandbox.run("pj_dump t.paje").succeeds().prints("Barrier");
}

#[test]
fn a_kill_stops_ranks_that_keep_calling() {
    let sandbox = sources();
    sandbox.compile("stuck.c");
    let line = "smpirun -np 2 ./stuck polling-for-ever 2>log & until grep -q 'help:' log; \
         do sleep 0.1; done; kill $!; wait $!";
    sandbox.run(line).exits_with(143);
    let log = sandbox.read("log");
    assert!(log.contains("keep polling") && log.contains("note: interrupted after"), "{log}");
}

#[test]
fn a_kill_stops_a_replay_where_it_stands() {
    let sandbox = Sandbox::new();
    sandbox.write("t.txt", "0 compute 1\n".repeat(20_000) + "1 recv 0 0 1\n");
    // The log fills its pipe, which holds the replay back until the signal has come.
    let line = "mkfifo log; smpirun -replay t.txt --log=smpi_replay.thres:verbose 2>log & \
        { read -r first; kill $!; tail -n 20; } <log; wait $!";
    sandbox.run(line).exits_with(143).prints("rank 0 is in compute").prints("rank 1 is in recv");
}
