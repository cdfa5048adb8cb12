//! smpirun starting programs: what they are, where their ranks go, and what they are told.

use smpi_tests::Sandbox;

const CLUSTER: &str = "-platform \"$REPO/examples/cluster.xml\"";
const SOURCE: &str = "\"$REPO/tests/programs/launched.c\"";
const TWO_RANKS: [&str; 2] = ["0/2 on host0", "1/2 on host1"];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/launched.c");
    sandbox
}

#[test]
fn the_examples_run_from_their_sources() {
    let sandbox = Sandbox::new();
    sandbox.run("cp \"$REPO\"/examples/*.* .").succeeds();
    let pi = sandbox.run("smpirun -np 8 pi.c 100000").succeeds().prints("pi = 3.14159265");
    assert_eq!(pi.says("8 ranks").stderr.lines().count(), 1);
    let on_cluster = "smpirun -platform cluster.xml -hostfile hosts.txt";
    sandbox.run(&format!("{on_cluster} ring.c")).succeeds().prints("back from 8 ranks");
    sandbox.run(&format!("{on_cluster} pingpong.c")).succeeds().prints("16777216");
}

#[test]
fn arguments_reach_the_program_intact_except_settings() {
    sandbox()
        .run("smpirun -quiet launched 'two words' '' -np 7 --cfg=smpi/test:1 -- --help")
        .succeeds()
        .prints_lines(&["0/1 on host0 [two words] [] [-np] [7] [--] [--help]"])
        .never_says("simulated");
}

#[test]
fn ranks_take_slots_in_turn() {
    let sandbox = sandbox();
    sandbox.write("hosts", "node-5:2\nnode-1\n");
    for (flags, hosts) in [
        (format!("{CLUSTER} -hostfile hosts"), "node-5 node-5 node-1"),
        (format!("{CLUSTER} -hostfile hosts -np 4"), "node-5 node-5 node-1 node-5"),
        (format!("{CLUSTER} -ppn 2 -np 3"), "node-0 node-0 node-1"),
        ("-hostfile hosts -ppn 1".to_owned(), "node-5 node-1"),
        ("-platform torus -np 3 -ppn 2".to_owned(), "host0 host0 host1"),
    ] {
        let mut run = sandbox.run(&format!("smpirun -map {flags} ./launched")).succeeds();
        let size = hosts.split(' ').count();
        for (rank, host) in hosts.split(' ').enumerate() {
            run = run
                .prints(&format!("{rank}/{size} on {host}\n"))
                .says(&format!("[rank {rank}] -> {host}\n"));
        }
    }
}

#[test]
fn a_platform_without_this_machines_speed_gets_a_notice() {
    let (sandbox, notice) = (sandbox(), "smpi/host-speed");
    sandbox.run(&format!("smpirun {CLUSTER} ./launched")).says(notice);
    for flag in
        ["--cfg=smpi/host-speed:auto", "--cfg=smpi/simulate-computation:no", "--log=root.t:error"]
    {
        sandbox.run(&format!("smpirun {CLUSTER} {flag} ./launched")).succeeds().never_says(notice);
    }
}

#[test]
fn a_platform_sets_what_the_command_line_has_not() {
    let sandbox = sandbox();
    let platform = |key: &str| {
        format!(
            "<platform version='4.1'>\n<config><prop id='{key}' value='3'/></config>\n\
             <zone id='z' routing='Full'><host id='h' speed='1f'/></zone></platform>"
        )
    };
    sandbox
        .write("init.xml", platform("smpi/init"))
        .write("old.xml", platform("network/TCP_gamma"));
    sandbox.write("bad.xml", platform("smpi/innit"));
    let run = |flags| {
        sandbox.run(&format!("smpirun {flags} --cfg=smpi/simulate-computation:no ./launched"))
    };
    run("-platform init.xml").says(" 3 s of simulated time");
    run("-platform init.xml --cfg=smpi/init:2").says(" 2 s of simulated time");
    run("-platform old.xml").succeeds().says("is read as network/TCP-gamma:3");
    run("-platform bad.xml").fails().says("bad.xml:2: unknown setting 'smpi/innit'");
}

#[test]
fn programs_built_with_mpich_run_as_they_are() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "main.c",
        "int inner(int, char **); int main(int n, char **v) { return inner(n, v); }",
    );
    let build = format!(
        "mpicc.mpich {SOURCE} -o direct && mpicc.mpich -shared -fPIC -Dmain=inner {SOURCE} -o inner.so && \
         cc main.c \"$PWD/inner.so\" -o indirect"
    );
    sandbox.run(&build).succeeds();
    for words in ["./direct", "./indirect", "-wrapper 'env -C /' ./indirect"] {
        sandbox.run(&format!("smpirun -np 2 {words}")).succeeds().prints_lines(&TWO_RANKS);
    }
}

#[test]
fn a_script_or_a_command_runs_once_around_the_program() {
    let sandbox = sandbox();
    sandbox.write("script", "#!/bin/sh\necho once >&2\n./launched\n");
    let script = sandbox.run("chmod +x script && smpirun -np 2 ./script").prints_lines(&TWO_RANKS);
    assert_eq!(script.stderr.matches("once").count(), 1);
    for words in ["env A=1 ./launched", "bash script", "sh -c './launched; true'"] {
        sandbox.run(&format!("smpirun -np 2 {words}")).succeeds().prints_lines(&TWO_RANKS);
    }
}

#[test]
fn a_program_without_mpi_runs_once_for_each_rank() {
    Sandbox::new().run("smpirun -np 2 hostname").succeeds().prints_lines(&["host0", "host1"]);
}

#[test]
fn a_program_started_alone_is_one_rank() {
    sandbox().run("./launched").succeeds().prints_lines(&["0/1 on host0"]);
}
