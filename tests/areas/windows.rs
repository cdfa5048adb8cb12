//! What only a simulation does with windows. `mpi-testsuite/one_sided` holds their meaning.

use smpi_tests::{Sandbox, assert_close};

#[test]
fn polling_ones_own_window_lets_time_pass() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/windows/spin.c");
    for way in ["sync", "lock", "fetch", "swap", "test", "work"] {
        let line = format!("smpirun -np 2 --cfg=smpi/simulate-computation:no ./spin {way}");
        let outcome = sandbox.run(&line).succeeds();
        assert!(outcome.number_after("ready at") < 1e-3, "{outcome}");
        assert_close(outcome.number_after("seen at"), 1.0, if way == "test" { 2e-2 } else { 1e-3 });
    }
}

#[test]
fn misuse_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/windows/misuse.c");
    let run = |mistake| sandbox.run(&format!("smpirun -np 2 ./misuse {mistake}"));
    for (mistake, explanation) in [
        ("no-epoch", "no access epoch is open"),
        ("bytes", "counts units of 4 bytes, not bytes"),
        ("too-much", "2 × MPI_INT (8 bytes) does not fit in 1 × MPI_INT"),
        ("no-last-fence", "the epoch that MPI_Win_fence opened on this window is still open"),
        ("wrong-lock", "no epoch of MPI_Win_lock is open on rank 1"),
        ("unattached", "rank 1 has not attached the address 0x40"),
    ] {
        run(mistake).fails().says(explanation);
    }
    run("other-type").succeeds().says("MPI_INT is received as MPI_FLOAT");
    run("two-hosts").succeeds().says("MPI_Comm_split_type");
    run("none").succeeds().never_says("warning");
}
