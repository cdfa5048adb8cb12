//! What only a simulation does with files. `mpi-testsuite/io` holds their meaning.

use smpi_tests::{Outcome, Sandbox, assert_close};

const ARCHIVE: &str = "/simulated-archive";

/// Runs `timed.c` with a rank on each of these hosts, and a network without overheads.
fn timed(hosts: &[&str], arguments: &str) -> (Sandbox, Outcome) {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/files/timed.c").write("hosts", hosts.join("\n"));
    let line = format!(
        "smpirun -platform \"$REPO\"/tests/programs/files/disks.xml -hostfile hosts -np {} \
         --cfg=network/model:raw --cfg=smpi/simulate-computation:no ./timed {arguments}",
        hosts.len()
    );
    let outcome = sandbox.run(&line).succeeds();
    (sandbox, outcome)
}

#[track_caller]
fn assert_times(outcome: &Outcome, expected: &[(&str, f64)]) {
    for (step, seconds) in expected {
        assert_close(outcome.number_after(&format!("{step}:")), *seconds, 1e-3);
    }
}

#[test]
fn ranks_share_the_first_disk_of_their_host() {
    let (_, outcome) = timed(&["server"; 2], "data write read tiles overlap shared");
    let outcome = outcome.never_says("no disk");
    assert_times(&outcome, &[("write", 0.02), ("read", 0.01), ("tiles", 0.02), ("overlap", 0.02)]);
    assert_times(&outcome, &[("write, first done", 0.02)]);
    assert_times(&outcome, &[("shared, first done", 0.01), ("shared", 0.02)]);
}

#[test]
fn ranges_that_do_not_tile_are_accessed_once_and_exchanged() {
    let (_, outcome) = timed(&["server"; 2], "data write same stripes");
    let half_a_megabyte_on_the_loopback = 5e5 / 1e10;
    assert_times(&outcome, &[("same", 0.005 + half_a_megabyte_on_the_loopback)]);
    assert_times(&outcome, &[("stripes", 0.02 + half_a_megabyte_on_the_loopback)]);
}

#[test]
fn a_remote_disk_adds_a_flow_and_an_absent_mount_point_has_a_stand_in() {
    let (sandbox, outcome) = timed(&["client"], &format!("{ARCHIVE}/new.dat write read"));
    assert_times(&outcome.says("smpi-disks/"), &[("write", 0.02 + 0.1), ("read", 0.05 + 0.02)]);
    sandbox.run(&format!("wc -c smpi-disks{ARCHIVE}/new.dat")).prints("1000000 ");
}

#[test]
fn a_read_of_a_listed_file_stops_at_its_end() {
    let (_, outcome) = timed(&["server"], &format!("{ARCHIVE}/old/survey.dat read"));
    assert_times(&outcome, &[("read", 0.02)]);
}

#[test]
fn without_a_disk_an_access_is_free_and_one_notice_says_so() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/files/timed.c");
    let outcome =
        sandbox.run("smpirun -np 4 --cfg=smpi/simulate-computation:no ./timed data write");
    assert!(outcome.number_after("write:") < 1e-7);
    assert_eq!(outcome.stderr.matches("no disk for data").count(), 1, "{outcome}");
    sandbox.run("wc -c data").prints("4000000 ");
}

#[test]
fn more_files_are_open_than_a_process_has_descriptors() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/files/one_each.c");
    sandbox.run("ulimit -n 300 && smpirun -np 500 ./one_each").succeeds();
    assert_eq!(sandbox.read("whole"), "x".repeat(500));
}

#[test]
fn hdf5_built_for_mpich_writes_one_file_from_eight_ranks() {
    let sandbox = Sandbox::new();
    sandbox
        .run("h5pcc.mpich -shlib \"$REPO\"/tests/programs/files/hdf5_columns.c -o columns")
        .succeeds();
    sandbox.run("smpirun -np 8 ./columns").succeeds().prints("800 cells are right");
}
