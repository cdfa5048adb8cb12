//! `--report` and `--summary`, mostly on runs that can be worked out on paper.

use serde_json::{Value, json};
use smpi_tests::{Sandbox, assert_close};

/// Three hosts of 1 Gflop/s on a star. A message has the bandwidth of its narrowest link, or an
/// equal share of it, and no latency.
const STAR: &str = r#"<platform version="4.1">
  <config>
    <prop id="network/model" value="CM02"/>
    <prop id="network/crosstraffic" value="no"/>
  </config>
  <zone id="star" routing="Full">
    <host id="a" speed="1Gf"><prop id="wattage_per_state" value="10:100"/></host>
    <host id="b" speed="1Gf"><prop id="wattage_per_state" value="10:100"/></host>
    <host id="c" speed="1Gf"><prop id="wattage_per_state" value="10:100"/></host>
    <link id="to_a" bandwidth="2MBps" latency="0s"/>
    <link id="to_b" bandwidth="2MBps" latency="0s"/>
    <link id="to_c" bandwidth="1MBps" latency="0s"/>
    <route src="a" dst="b"><link_ctn id="to_a"/><link_ctn id="to_b"/></route>
    <route src="a" dst="c"><link_ctn id="to_a"/><link_ctn id="to_c"/></route>
    <route src="b" dst="c"><link_ctn id="to_b"/><link_ctn id="to_c"/></route>
  </zone>
</platform>"#;
const ON_STAR: &str = "-platform star.xml --cfg=network/model:CM02";
const UNTIMED: &str = "--cfg=smpi/cpu-threshold:-1";

/// `MB` is a megabyte on the wire. The first goes from 2 to 2.5 s, the second from 3.5 to 4.5 s.
const RELAY: &str = "0 compute 2e9; 0 send 1 0 MB
    1 compute 1e9; 1 recv 0 0 MB; 1 compute 1e9; 1 send 2 0 MB
    2 recv 1 0 MB; 2 compute 5e8";

fn with_trace(lines: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("star.xml", STAR)
        .write("trace", lines.replace("; ", "\n").replace("MB", "999984"));
    sandbox
}

fn read_summary(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("run.json")).unwrap()
}

#[track_caller]
fn summarize(sandbox: &Sandbox, flags: &str) -> Value {
    sandbox.run(&format!("smpirun --summary run.json {flags}")).succeeds();
    read_summary(sandbox)
}

#[track_caller]
fn replay(lines: &str, flags: &str) -> Value {
    summarize(&with_trace(lines), &format!("{ON_STAR} {flags} -replay trace"))
}

/// To the millisecond.
fn round(value: &Value) -> f64 {
    (value.as_f64().unwrap() * 1e3).round() / 1e3
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The rank, activity and end of each step that takes a millisecond or more.
fn path(summary: &Value) -> Vec<(u64, &str, f64)> {
    let steps = list(&summary["critical_path"]["steps"]).iter();
    let long = steps.filter(|step| round(&step["end"]) > round(&step["start"]));
    long.map(|it| {
        (it["rank"].as_u64().unwrap(), it["activity"].as_str().unwrap(), round(&it["end"]))
    })
    .collect()
}

/// Computation, communication, waiting and idleness.
fn times(of: &Value) -> [f64; 4] {
    ["computation", "communication", "waiting", "idle"].map(|key| round(&of["time"][key]))
}

/// The name, mean load, peak and saturated seconds of each link, by name.
fn loads(summary: &Value) -> Vec<(&str, [f64; 3])> {
    let figures =
        |link: &Value| ["mean_load", "peak_load", "saturated_seconds"].map(|key| round(&link[key]));
    let mut links: Vec<_> = list(&summary["links"])
        .iter()
        .map(|it| (it["name"].as_str().unwrap(), figures(it)))
        .collect();
    links.sort_by_key(|(name, _)| *name);
    links
}

#[test]
fn a_relay_is_accounted_for_as_on_paper() {
    let summary = replay(RELAY, "--cfg=plugin:host_energy");
    assert_eq!((&summary["format"], &summary["version"]), (&json!("smpi-summary"), &json!(1)));
    assert_eq!((round(&summary["simulated_seconds"]), &summary["failure"]), (5.0, &Value::Null));
    assert_eq!(
        path(&summary),
        [
            (0, "computation", 2.0),
            (1, "communication", 2.5),
            (1, "computation", 3.5),
            (2, "communication", 4.5),
            (2, "computation", 5.0)
        ]
    );
    assert_eq!(times(&summary["critical_path"]), [3.5, 1.5, 0.0, 0.0]);
    let by_rank: Vec<_> = list(&summary["by_rank"]).iter().map(times).collect();
    assert_eq!(by_rank, [[2.0, 0.5, 0.0, 2.5], [2.0, 1.5, 1.0, 0.5], [0.5, 1.0, 3.5, 0.0]]);
    assert_eq!(times(&summary), [4.5, 3.0, 4.5, 3.0]);
    assert_eq!(
        ["imbalance", "efficiency"].map(|key| round(&summary["balance"][key])),
        [0.333, 0.3]
    );
    assert_eq!(round(&summary["energy"]["hosts_joules"]), 4.5 * 100.0 + 10.5 * 10.0);
    // The second message fills half of `to_b`.
    assert_eq!(
        loads(&summary),
        [("to_a", [0.1, 1.0, 0.5]), ("to_b", [0.2, 1.0, 0.5]), ("to_c", [0.2, 1.0, 1.0])]
    );

    let worst = &summary["calls"][0];
    assert_eq!((&worst["name"], &worst["count"]), (&json!("recv"), &json!(2)));
    assert_eq!((times(worst), round(&worst["longest_seconds"])), ([0.0, 1.5, 4.5, 0.0], 4.5));
    let (two, none) = (json!({"count": 2, "bytes": 1_999_968}), json!({"count": 0, "bytes": 0}));
    let sizes = json!([{"least_bytes": 524_288, "point_to_point": two, "internal": none}]);
    assert_eq!(summary["messages"]["sizes"], sizes);
}

#[test]
fn link_loads_can_be_left_out() {
    let summary = replay(RELAY, "--cfg=report/link-loads:no --report run.html");
    assert_eq!((&summary["links"], times(&summary)), (&Value::Null, [4.5, 3.0, 4.5, 3.0]));
}

#[test]
fn a_late_receiver_is_on_the_path_of_its_sender() {
    let summary = replay("0 send 1 0 MB; 0 compute 1e9; 1 compute 3e9; 1 recv 0 0 MB", "");
    let expected = [(1, "computation", 3.0), (0, "communication", 3.5), (0, "computation", 4.5)];
    assert_eq!(path(&summary), expected);
    assert_eq!(times(&summary["by_rank"][0]), [1.0, 0.5, 3.0, 0.0]);
}

#[test]
fn a_message_hidden_by_computation_is_not_on_the_path() {
    let trace = "0 compute 1e9; 0 send 1 0 MB; 1 irecv 0 0 MB; 1 compute 2e9; 1 waitall; 1 sleep 1";
    let summary = replay(trace, "");
    assert_eq!(path(&summary), [(1, "computation", 2.0), (1, "idle", 3.0)]);
    assert_eq!(times(&summary["by_rank"][1]), [2.0, 0.0, 0.0, 1.0]);
}

/// The first message has `to_c` alone until 0.5 s, and the second from 1.5 to 2 s.
#[test]
fn two_messages_share_a_link() {
    let trace = "0 send 2 0 MB; 1 compute 5e8; 1 send 2 0 MB
        2 irecv 0 0 MB; 2 irecv 1 0 MB; 2 waitall; 2 compute 2e9";
    let summary = replay(trace, "");
    assert_eq!(summary["links"][0]["name"], "to_c");
    assert_eq!(
        loads(&summary),
        [("to_a", [0.125, 0.5, 0.0]), ("to_b", [0.125, 0.5, 0.0]), ("to_c", [0.5, 1.0, 2.0])]
    );
    let expected = [(1, "computation", 0.5), (2, "communication", 2.0), (2, "computation", 4.0)];
    assert_eq!(path(&summary), expected);
    assert_eq!(times(&summary["by_rank"][2]), [2.0, 2.0, 0.0, 0.0]);
}

/// The send costs 0.25 s, its 10,000 bytes 5 ms, and the receive 0.5 s.
#[test]
fn overheads_are_communication() {
    let overheads = "--cfg=smpi/os:0:0.25:0,smpi/or:0:0.5:0";
    let summary = replay("0 compute 1e9; 0 send 1 0 9984; 1 recv 0 0 9984", overheads);
    let expected =
        [(0, "computation", 1.0), (0, "communication", 1.25), (1, "communication", 1.755)];
    assert_eq!(path(&summary), expected);
    assert_eq!(times(&summary["by_rank"][1]), [0.0, 0.505, 1.25, 0.0]);
}

fn with_program() -> Sandbox {
    let sandbox = with_trace("");
    sandbox.compile("tests/programs/held_up.c");
    sandbox
}

#[test]
fn the_path_passes_through_polls_meetings_and_background_collectives() {
    let sandbox = with_program();
    let polls = "--cfg=smpi/test:0.3,smpi/iprobe:0.3,smpi/grow-injected-times:no";
    let run =
        |way| summarize(&sandbox, &format!("-np 2 {ON_STAR} {UNTIMED} {polls} ./held_up {way}"));
    let [first, computation] = [(1, "computation", 2.0), (0, "computation", 3.5)];
    assert_eq!(path(&run("broadcast")), [first, (0, "communication", 2.5), computation]);
    assert_eq!(
        path(&run("probe")),
        [first, (0, "waiting", 2.1), (0, "communication", 2.6), (0, "computation", 3.6)]
    );
    assert_eq!(
        path(&run("test")),
        [first, (0, "communication", 2.5), (0, "waiting", 2.7), (0, "computation", 3.7)]
    );
    assert_eq!(path(&run("init")), [(1, "idle", 2.0), (0, "computation", 3.0)]);
}

#[test]
fn a_run_that_ends_badly_says_how_and_where() {
    let sandbox = with_program();
    let run = |way| {
        let flags = "--summary run.json --report run.html";
        sandbox.run(&format!("smpirun {flags} {ON_STAR} {UNTIMED} ./held_up {way}")).fails();
        read_summary(&sandbox)
    };
    let summary = run("deadlock");
    assert!(summary["failure"]["cause"].as_str().unwrap().contains("deadlock"));
    let stuck = &summary["failure"]["unfinished"][0];
    assert_eq!(stuck["first_ranks"], json!([0, 1, 2]));
    let call = &summary["calls"][stuck["call"].as_u64().unwrap() as usize];
    assert!(call["file"].as_str().unwrap().ends_with("held_up.c"), "{call}");
    assert!(call["source"].as_str().unwrap().starts_with("MPI_Recv(data, 1,"), "{call}");
    assert_eq!(times(&summary), [6.0, 0.0, 3.0, 0.0]);

    let summary = run("abort");
    assert!(summary["failure"]["cause"].as_str().unwrap().contains("rank 1"), "{summary}");
    assert_eq!(times(&summary), [5.0, 0.0, 1.0, 0.0]);
    assert_eq!(path(&summary), [(1, "computation", 2.0)]);
}

/// On this cluster's backbone, many messages share a bottleneck.
#[test]
fn watching_changes_no_prediction_and_repeats_to_the_byte() {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/halo.c -lm");
    let log = "--cfg=smpi/display-timing:yes --log=smpi_utils.fmt:ends%eat%e%.15r%n";
    let run = format!("-np 96 -platform $REPO/examples/cluster.xml {UNTIMED} {log} ./halo 3");
    let unwatched = sandbox.run(&format!("smpirun {run}")).succeeds().number_after("ends at");
    let summary = summarize(&sandbox, &format!("--report run.html {run}"));
    assert_close(summary["simulated_seconds"].as_f64().unwrap(), unwatched, 1e-9);

    let total = |of: &Value| of["time"].as_object().unwrap().values().flat_map(Value::as_f64).sum();
    assert_close(total(&summary["critical_path"]), unwatched, 1e-9);
    list(&summary["by_rank"]).iter().for_each(|rank| assert_close(total(rank), unwatched, 1e-9));

    sandbox
        .run(&format!("smpirun --report again.html {run} && cmp run.html again.html"))
        .succeeds();
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_run() {
    let sandbox = with_trace(RELAY);
    let run = |flags| sandbox.run(&format!("smpirun {flags} -replay trace")).fails();
    run("--report missing/run.html").says("missing/run.html").never_says("Simulation time");
    run("--summary .").says("cannot write").never_says("Simulation time");
    run("--report run --summary ./run").says("the same file");
    sandbox.run("ls -A").prints_lines(&["star.xml", "trace"]);
}

#[test]
fn the_page_works_in_a_browser() {
    let sandbox = with_program();
    sandbox.write("odd.xml", STAR.replace("\"a\"", "\"&lt;/script&gt;&lt;b&gt;\""));
    sandbox.write("relay", RELAY.replace("; ", "\n").replace("MB", "999984"));
    // More messages than a report holds one by one: 1,000 a second, the last 19,000 through `to_c`.
    let round = |to| format!("0 send {to} 0 {0}\n{to} recv 0 0 {0}\n", 2000 / to - 16);
    sandbox.write(
        "long",
        round(1).repeat(101_000) + "1 send 2 1 0\n2 recv 1 1 0\n" + &round(2).repeat(19_000),
    );
    let files = |name| format!("--report {name}.html --summary {name}.json");
    let odd = "-platform odd.xml --cfg=network/model:CM02,plugin:host_energy";
    sandbox.run(&format!("smpirun {} {odd} -replay relay", files("relay"))).succeeds();
    sandbox.run(&format!("smpirun {} {ON_STAR} -replay long", files("long"))).succeeds();
    sandbox
        .run(&format!("smpirun {} {ON_STAR} {UNTIMED} ./held_up deadlock", files("stuck")))
        .fails();
    sandbox.run("node \"$REPO\"/crates/report/tests/browser.js").succeeds();
}
