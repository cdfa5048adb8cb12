//! `smpi sweep`.

use smpi_tests::Sandbox;

const SWEEP: &str = "smpi sweep --cfg smpi/simulate-computation:no";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, speed) in [("slow.xml", "1Gf"), ("fast.xml", "2Gf")] {
        let hosts = format!(r#"prefix="n" suffix="" radical="0-7" speed="{speed}""#);
        let cluster = format!(r#"<cluster id="c" {hosts} bw="1GBps" lat="1us"/>"#);
        sandbox.write(name, format!(r#"<platform version="4.1">{cluster}</platform>"#));
    }
    sandbox.compile("tests/programs/amdahl.c");
    sandbox
}

#[test]
fn a_sweep_shows_amdahls_law() {
    let sandbox = sandbox();
    let line = format!("{SWEEP} --np 1..4 --platform slow.xml,fast.xml ./amdahl 4");
    sandbox.run(&line).succeeds().prints("62.5%");
    assert_eq!(
        sandbox.read("sweep/results.csv").replace(",no,", ","),
        "platform,smpi/simulate-computation,ranks,seconds,speed_up,efficiency\n\
         slow.xml,1,5,1,1\nslow.xml,2,3,1.66667,0.833333\nslow.xml,4,2,2.5,0.625\n\
         fast.xml,1,2.5,1,1\nfast.xml,2,1.5,1.66667,0.833333\nfast.xml,4,1,2.5,0.625\n"
    );
    assert!(sandbox.read("sweep/scaling.svg").contains(">fast.xml<"));
}

#[test]
fn weak_scaling_hands_the_program_its_size_and_varies_settings() {
    let sandbox = sandbox();
    let options = "--weak --np 2,8 --cfg smpi/init:0,1 -- -platform slow.xml";
    sandbox.run(&format!("{SWEEP} {options} ./amdahl {{np}}")).succeeds();
    let rows = "no,0,2,2,1,1\nno,0,8,2,4,1\nno,1,2,3,1,1\nno,1,8,3,4,1\n";
    assert!(sandbox.read("sweep/results.csv").ends_with(rows));
}

#[test]
fn an_interrupted_sweep_resumes_and_a_changed_file_runs_again() {
    let sandbox = sandbox();
    // The third launch ends the sweep that started it.
    let launcher = r#"echo >> launches; [ "$(wc -l < launches)" = 3 ] || exec "$@"
        until [ "$(wc -l < sweep/runs.jsonl)" = 2 ]; do sleep 0.05; done; kill $PPID; exec sleep 60"#;
    sandbox.write("my launcher", launcher);
    let line =
        format!("{SWEEP} -n 1..8 -p slow.xml -j 1 --launcher \"sh 'my launcher'\" ./amdahl 4");
    sandbox.run(&line).fails();
    sandbox.run(&line).succeeds().prints("4 runs, 2 of them remembered");
    sandbox.run(&line).succeeds().prints("4 runs, 4 of them remembered");
    sandbox.write("slow.xml", sandbox.read("fast.xml") + "\n");
    sandbox.run(&line).succeeds().prints("4 runs, 0 of them remembered");
    assert_eq!(sandbox.read("launches").lines().count(), 9);
}

#[test]
fn a_sweep_that_is_killed_ends_its_launchers() {
    let sandbox = sandbox();
    let launcher = "trap 'echo cancelled > log; exit' TERM; kill $PPID
        for turn in $(seq 600); do sleep 0.1; done; echo forgotten > log";
    sandbox.write("launcher", launcher);
    sandbox.run(&format!("{SWEEP} --np 1 --launcher 'sh launcher' ./amdahl 4")).exits_with(143);
    sandbox.run("until [ -s log ]; do sleep 0.05; done; cat log").prints("cancelled");
}

#[test]
fn a_failed_run_is_explained_and_spares_the_others() {
    let sandbox = sandbox();
    let outcome = sandbox.run(&format!("{SWEEP} --np 2,3,4 -p slow.xml ./amdahl 4"));
    outcome
        .fails()
        .prints("failed")
        .prints("75.0%")
        .says("-np 3")
        .says("not on three ranks")
        .never_says("Simulated time");
    let results = sandbox.read("sweep/results.csv");
    sandbox.run("smpi sweep --np 1,2 --launcher false ./amdahl 4").fails().says("2 runs failed");
    assert_eq!(sandbox.read("sweep/results.csv"), results);
    sandbox.run("smpi sweep --np 2 --cfg smpi/tset:1 ./amdahl 4").fails().says("smpi/test");
    sandbox.run("smpi sweep --np 8..2 ./amdahl 4").fails().says("a rising range");
    let absent = sandbox.run("smpi sweep --np 2 --launcher no-such-launcher ./amdahl 4");
    absent.fails().says("no-such-launcher: cannot run");
}
