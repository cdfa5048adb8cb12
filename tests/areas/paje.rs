//! `-trace`: Paje traces as `pj_dump` reads them. It refuses a link that lacks a start or an end.

use smpi_tests::Sandbox;

const PLATFORM: &str = "-platform \"$REPO\"/tests/programs/traced.xml";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.compile("tests/programs/traced.c");
    sandbox
}

/// The fields of each line that `pj_dump` prints.
struct Dump(Vec<Vec<String>>);

impl Dump {
    #[track_caller]
    fn of_run(sandbox: &Sandbox, flags: &str) -> Dump {
        sandbox
            .run(&format!("smpirun {PLATFORM} --cfg=network/model:CM02 -trace {flags}"))
            .succeeds();
        Dump::of_file(sandbox, "smpi_simgrid.trace")
    }

    #[track_caller]
    fn of_file(sandbox: &Sandbox, file: &str) -> Dump {
        let text = sandbox.read(file);
        let events = text.lines().filter_map(|line| {
            let mut numbers = line.split(' ').map(|word| word.parse::<f64>().ok());
            numbers.next()?.filter(|&event| event > 5.0).and(numbers.next()?)
        });
        assert!(events.is_sorted(), "expected events in order of time\n{text}");
        let dump = sandbox.run(&format!("pj_dump --user-defined {file}")).succeeds().stdout;
        Dump(dump.lines().map(|line| line.split(", ").map(String::from).collect()).collect())
    }

    /// These fields of the lines that start so, as far as they have them. Numbers lose their last
    /// zeros.
    fn select(&self, start: &[&str], fields: &[usize]) -> Vec<String> {
        let shorten =
            |field: &String| field.parse().map_or(field.clone(), |it: f64| it.to_string());
        let lines = self.0.iter().filter(|line| line.iter().zip(start).all(|(a, b)| a == b));
        let pick = |line: &Vec<String>| {
            let picked = fields.iter().filter_map(|&field| line.get(field));
            picked.map(shorten).collect::<Vec<_>>().join(" ")
        };
        lines.map(pick).collect()
    }

    /// Name, start, end, and the fields that options add.
    fn states(&self, rank: &str) -> Vec<String> {
        self.select(&["State", rank, "MPI_STATE"], &[7, 3, 4, 8, 9, 10])
    }

    /// Key, sender, receiver, start, end and size, in the order of the keys.
    fn links(&self) -> Vec<String> {
        sorted(self.select(&["Link", "0", "MPI_LINK"], &[9, 7, 8, 3, 4, 10]))
    }

    /// `HOLDER TYPE NAME`, without the root.
    fn containers(&self) -> Vec<String> {
        sorted(self.select(&["Container"], &[1, 2, 6]).split_off(1))
    }

    /// The date of each change, and the value from then on.
    fn variable(&self, container: &str, name: &str) -> Vec<String> {
        let mut changes = self.select(&["Variable", container, name], &[3, 6]);
        changes.dedup_by(|a, b| a.split(' ').nth(1) == b.split(' ').nth(1));
        changes
    }
}

fn sorted(mut lines: Vec<String>) -> Vec<String> {
    lines.sort();
    lines
}

const SIMPLE_LINKS: [&str; 3] = [
    "1_2_7_1 rank-0 rank-1 0.001 0.002",
    "1_2_8_2 rank-0 rank-1 0.002 0.004",
    "2_1_8_3 rank-1 rank-0 0.002 0.004",
];

#[test]
fn calls_are_states_and_messages_are_links() {
    let sandbox = sandbox();
    let dump = Dump::of_run(&sandbox, "./traced simple");
    assert_eq!(dump.containers(), ["0 MPI rank-0", "0 MPI rank-1"]);
    assert_eq!(dump.links(), SIMPLE_LINKS);
    let states = [
        "PMPI_Init 0 0",
        "PMPI_Recv 0 0.002",
        "PMPI_Irecv 0.002 0.002",
        "PMPI_Isend 0.002 0.002",
        "PMPI_Waitall 0.004 0.004",
        "PMPI_Bcast 0.004 0.0041",
        "PMPI_Finalize 0.0041 0.0041",
    ];
    assert_eq!(dump.states("rank-1"), states);
    assert_eq!(dump.select(&["State"], &[]).len(), 2 * states.len());

    let ignored = "basic disable-destroy disable_link disable_power platform/topology actor vm";
    let ignored: String = ignored.split(' ').map(|key| format!(",tracing/{key}:yes")).collect();
    let settings = format!("--cfg=network/model:CM02,tracing:yes,tracing/smpi:yes{ignored}");
    sandbox.run(&format!("smpirun {PLATFORM} {settings} ./traced simple")).succeeds();
    assert_eq!(sandbox.read("simgrid.trace"), sandbox.read("smpi_simgrid.trace"));
}

#[test]
fn options_add_computation_sleeps_sizes_and_internal_messages() {
    let options = ["computing", "sleeping", "display-sizes", "internals"];
    let options = options.map(|key| format!("--cfg=tracing/smpi/{key}:yes")).join(" ");
    let dump = Dump::of_run(&sandbox(), &format!("{options} ./traced simple"));
    let states = [
        "PMPI_Init 0 0 NA",
        "sleeping 0 0.001 0.001",
        "PMPI_Send 0.001 0.002 249996",
        "PMPI_Irecv 0.002 0.002 246",
        "PMPI_Isend 0.002 0.002 246",
        "computing 0.002 0.004 2000000",
        "PMPI_Waitall 0.004 0.004 2",
        "PMPI_Bcast 0.004 0.0041 24996",
        "PMPI_Finalize 0.0041 0.0041 NA",
    ];
    assert_eq!(dump.states("rank-0"), states);
    let links = dump.links();
    assert_eq!(links.len(), 4);
    assert_eq!(links[0], "1_2_-1_4 rank-0 rank-1 0.004 0.0041 99984");
    assert_eq!(links[1], "1_2_7_1 rank-0 rank-1 0.001 0.002 999984");
}

#[test]
fn a_link_spans_the_overheads_of_both_sides() {
    let overheads = "--cfg=smpi/ois:0:1e-4:0,smpi/or:0:2e-4:0";
    let dump = Dump::of_run(&sandbox(), &format!("{overheads} ./traced simple"));
    let states = dump.states("rank-1");
    assert_eq!(states[3..5], ["PMPI_Isend 0.002 0.0021", "PMPI_Waitall 0.0041 0.0043"]);
    assert_eq!(dump.links()[1], "1_2_8_2 rank-0 rank-1 0.002 0.0043");
}

#[test]
fn every_message_is_paired_however_it_is_sent_and_received() {
    let sandbox = sandbox();
    let mut expected: Vec<_> = (1..=10).map(|tag| format!("1_2_{tag} rank-0 rank-1")).collect();
    expected.push("2_1_9 rank-1 rank-0".to_owned());
    let eager = "--cfg=smpi/async-small-thresh:1000,smpi/os:0:1e-4:0,smpi/ois:0:1e-5:0";
    for options in ["", eager, "--cfg=tracing/smpi/internals:yes"] {
        let dump = Dump::of_run(&sandbox, &format!("{options} ./traced awkward"));
        let without_number = |link: String| {
            let (key, ends) = link.split_once(' ').unwrap();
            format!("{} {ends}", key.rsplit_once('_').unwrap().0)
        };
        let links = dump.select(&["Link"], &[9, 7, 8]).into_iter().map(without_number);
        let (internal, own): (Vec<_>, _) = links.partition(|link| link.contains("_-"));
        assert_eq!(sorted(own), sorted(expected.clone()), "{options}");
        assert_eq!(internal.is_empty(), !options.contains("internals"));
        let states = dump.states("rank-1").join("\n");
        assert!(["Start", "Mrecv", "Put", "Iallreduce"].iter().all(|it| states.contains(it)));
        assert!(!["probe", "Waitsome", "Comm"].iter().any(|it| states.contains(it)));
    }
}

#[test]
fn a_deadlock_leaves_a_whole_trace() {
    let sandbox = sandbox();
    sandbox.run(&format!("smpirun {PLATFORM} -trace ./traced deadlock")).fails();
    let dump = Dump::of_file(&sandbox, "smpi_simgrid.trace");
    assert_eq!(dump.states("rank-0"), ["PMPI_Init 0 0", "PMPI_Ssend 0 0.001"]);
    assert_eq!(
        dump.links(),
        ["1_2_0_1 rank-0 rank-1 0 0.001", "2_1_0_2 rank-1 rank-0 0.001 0.001"]
    );
}

#[test]
fn resources_have_capacities_and_loads() {
    let sandbox = sandbox();
    let dump = Dump::of_run(&sandbox, "-trace-resource ./traced simple");
    let platform = ["lab HOST ant", "lab HOST bee", "lab LINK wire_DOWN", "lab LINK wire_UP"];
    assert_eq!(dump.containers()[..3], ["0 L1 lab", "0 MPI rank-0", "0 MPI rank-1"]);
    assert_eq!(dump.containers()[3..], platform);
    assert_eq!(dump.variable("ant", "core_count"), ["0 2"]);
    assert_eq!(dump.variable("ant", "speed_used"), ["0 0", "0.002 1000000000", "0.004 0"]);
    assert_eq!(dump.variable("wire_DOWN", "bandwidth"), ["0 1000000000"]);
    let used = ["0 0", "0.002 1000000000", "0.002001 0"];
    assert_eq!(dump.variable("wire_DOWN", "bandwidth_used"), used);

    let dump = Dump::of_run(&sandbox, "--cfg=tracing/platform:yes,tracing/smpi:no ./traced pstate");
    assert_eq!(dump.containers()[1..], platform);
    assert_eq!(dump.variable("bee", "speed"), ["0 1000000000", "0.001 500000000"]);
    assert!(dump.variable("bee", "speed_used").is_empty());
}

#[test]
fn grouped_ranks_lie_in_hosts_of_any_depth_and_any_name() {
    let sandbox = sandbox();
    let platform = r#"<platform version="4.1"><zone id="site" routing="Full">
        <cluster id="rack" prefix="n" suffix="" radical="0" speed="1Gf" bw="1GBps" lat="1ms"/>
        <zone id="hall" routing="Full"><zone id="desk" routing="Full">
          <host id="my &quot;pc&quot; #1" speed="1Gf" speed_file="speed.txt"/>
        </zone></zone>
        <link id="wan" bandwidth="1GBps" latency="1ms" latency_file="latency.txt"/>
        <zoneRoute src="rack" dst="hall" gw_src="nrack_router" gw_dst="my &quot;pc&quot; #1">
          <link_ctn id="wan"/></zoneRoute>
        </zone></platform>"#;
    sandbox
        .write("p.xml", platform)
        .write("speed.txt", "0.003 0.5")
        .write("latency.txt", "0.002 0.004");
    let dump = Dump::of_run(&sandbox, "-platform p.xml -trace-grouped ./traced simple");
    let containers = [
        "0 L1 site",
        "desk HOST my 'pc' #1",
        "hall L3 desk",
        "my 'pc' #1 MPI rank-0",
        "n0 MPI rank-1",
        "rack HOST n0",
        "rack LINK rack_link_0_DOWN",
        "rack LINK rack_link_0_UP",
        "site L2 hall",
        "site L2 rack",
        "site LINK wan",
    ];
    assert_eq!(dump.containers(), containers);
    assert_eq!(dump.links().len(), 3);
    assert_eq!(dump.variable("wan", "latency"), ["0 0.001", "0.002 0.004"]);
    assert_eq!(dump.variable("my 'pc' #1", "speed"), ["0 1000000000", "0.003 500000000"]);
}

#[test]
fn categories_and_source_lines_name_what_a_rank_does() {
    let sandbox = Sandbox::new();
    sandbox.run("cp \"$REPO\"/tests/programs/traced.c .").succeeds();
    sandbox.run("smpicc -trace-call-location traced.c -o traced").succeeds();
    let line = 1 + sandbox.read("traced.c").lines().position(|it| it.contains("249996")).unwrap();
    let locate = "--cfg=smpi/trace-call-location:yes";
    let dump = Dump::of_run(&sandbox, &format!("{locate},tracing/categorized:yes ./traced simple"));
    assert!(dump.states("rank-0")[1].ends_with(&format!("/traced.c {line}")));
    let categories = dump.select(&["State", "rank-1", "MPI_CATEGORY"], &[7, 3, 4]);
    assert_eq!(categories, ["first 'phase' 0 0.002", "second 0.002 0.004"]);

    sandbox.run(&format!("smpirun {PLATFORM} -trace-ti {locate} ./traced simple")).succeeds();
    let actions = sandbox.read("smpi_simgrid.txt_files/0.000000_rank-1.txt");
    assert!(actions.contains(&format!("/traced.c {line}\n0 send 1 7 249996 1\n0 location ")));
    sandbox.run("smpirun -replay smpi_simgrid.txt").succeeds();
}

#[test]
fn the_file_takes_a_name_comments_and_a_precision() {
    let sandbox = sandbox();
    sandbox.write("notes", b"\xef\xbb\xbf%EventDef\r\n\r\n12 three");
    let flags = "-trace-file t -trace-comment 'one, \"1\"\ntwo' -trace-comment-file notes";
    let settings = "--cfg=network/model:CM02,tracing/precision:2";
    sandbox
        .run(&format!("smpirun {PLATFORM} -trace {flags} {settings} ./traced simple"))
        .succeeds();
    assert!(sandbox.read("t").contains("\n# one, \"1\"\n# two\n# %EventDef\n# \n# 12 three\n%E"));
    assert_eq!(Dump::of_file(&sandbox, "t").links()[0], "1_2_7_1 rank-0 rank-1 0 0");
}

#[test]
fn a_replay_has_the_states_of_its_actions() {
    let sandbox = Sandbox::new();
    let trace = "0 compute 1e6\n0 send 1 7 249996 1\n1 irecv 0 7 250000 1\n1 waitall\n\
                 0 bcast 99984\n1 bcast 99984\n0 exscan 0 0\n1 exscan 0 0\n0 sleep 1\n1 finalize";
    sandbox.write("t", trace);
    let options =
        "smpi/simulate-computation:yes,tracing/smpi/computing:yes,tracing/smpi/display-sizes:yes";
    let dump = Dump::of_run(&sandbox, &format!("--cfg={options} -replay t"));
    let states = [
        "smpi_replay_run_init 0 0 NA",
        "irecv 0 0 250000",
        "waitall 0 0.002 1",
        "action_bcast 0.002 0.0021 99984",
        "action_scan 0.0021 0.0021 0",
        "smpi_replay_run_finalize 0.0021 0.0021 NA",
    ];
    assert_eq!(dump.states("rank-1"), states);
    assert_eq!(
        dump.states("rank-0")[1..3],
        ["computing 0 0.001 1000000", "send 0.001 0.002 249996"]
    );
    assert_eq!(dump.links(), [format!("{} 999984", SIMPLE_LINKS[0])]);
}

#[test]
fn mistakes_are_refused_and_leave_no_file() {
    let sandbox = sandbox();
    for (flags, cause) in [
        ("-trace-grouped", "-trace-grouped needs -trace"),
        ("-trace -trace-comment-file absent", "absent: "),
        ("-trace --cfg=tracing/precision:-1", "from 0 to 20"),
        ("-trace -trace-file absent/t", "absent/t: cannot write"),
        ("-trace -trace-file /dev/full", "/dev/full: cannot write"),
        ("-trace --perfetto absent/t", "absent/t: cannot write"),
    ] {
        sandbox.run(&format!("smpirun -np 2 {flags} ./traced simple")).fails().says(cause);
        sandbox.run("ls -A | grep -v cache").prints_lines(&["traced"]);
    }
}
