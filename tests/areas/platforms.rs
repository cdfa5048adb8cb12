//! `smpi platform`, and runs on the platforms that it describes.

use smpi_tests::{Sandbox, assert_close};

const PAIR: &str = r#"<platform version="4.1">
  <zone id="lab" routing="Full">
    <host id="alice" speed="1Gf" core="2"/>
    <host id="bob" speed="1Gf"><prop id="smpi/or" value="2e-5"/></host>
    <host id="carol" speed="1Gf"/>
    <link id="wire" bandwidth="105MBps" latency="50us"/>
    <route src="alice" dst="bob"><link_ctn id="wire"/></route>
  </zone>
</platform>
"#;

#[test]
fn show_sums_up_the_file_that_new_writes() {
    Sandbox::new()
        .run("smpi platform new torus --shape 4,6 --cores 2 --speed 5Gf -o t.xml && smpi platform show t.xml")
        .succeeds()
        .prints("24 hosts, 48 cores, 240 Gf in all")
        .prints("diameter         5 links");
}

#[test]
fn new_writes_no_file_that_would_not_load() {
    let sandbox = Sandbox::new();
    sandbox
        .run("smpi platform new dragonfly --shape '4,1;1,1;2,1;1' -o d.xml")
        .fails()
        .says("groups");
    assert!(!sandbox.path("d.xml").exists());
}

#[test]
fn show_fails_on_a_bad_platform_or_hostfile() {
    let sandbox = Sandbox::new();
    sandbox.write("pair.xml", PAIR).write("bad.xml", PAIR.replace("50us", "50 usec"));
    sandbox.write("hosts", "alice\nbbo\n");
    sandbox
        .run("smpi platform show pair.xml")
        .succeeds()
        .prints("no route")
        .prints("alice to carol");
    sandbox.run("smpi platform show bad.xml").exits_with(1).says("bad.xml:6:").says("50 usec");
    sandbox
        .run("smpi platform show pair.xml --hostfile hosts")
        .fails()
        .says("hosts:2:")
        .says("\"bob\"");
    sandbox.run("smpi platform show fatree").fails().says("did you mean \"fattree\"");
}

#[test]
fn route_splits_the_time_of_a_message_into_its_terms() {
    let sandbox = Sandbox::new();
    sandbox.write("pair.xml", PAIR);
    sandbox
        .run("smpi platform route pair.xml alice bob --size 999984 --cfg=network/model:CM02")
        .succeeds()
        .prints("Bandwidth: 100 MBps, 105 MBps / 1.05, as wire carries acknowledgements too")
        .prints("takes 10.05 ms");
    sandbox
        .run("smpi platform route pair.xml bob carol")
        .fails()
        .says("no route from host \"bob\"");
}

#[test]
fn route_predicts_what_a_run_takes() {
    let sandbox = Sandbox::new();
    sandbox.write("pair.xml", PAIR).compile("tests/programs/one_message.c");
    let options = "--cfg=smpi/simulate-computation:no --cfg=smpi/wtime:0 --cfg=smpi/os:1e-5";
    for (platform, from, to) in [
        ("pair.xml", "alice", "bob"),
        ("pair.xml", "alice", "alice"),
        ("gigabit", "host0", "host1"),
        ("torus", "host0", "host1"),
    ] {
        sandbox.write("hosts", format!("{from}\n{to}\n"));
        for bytes in [8, 1_000_000] {
            let told = sandbox
                .run(&format!("smpi platform route {platform} {from} {to} -s {bytes} {options}"));
            let run = sandbox.run(&format!(
                "smpirun -platform {platform} -hostfile hosts {options} ./one_message {bytes}"
            ));
            let seconds =
                told.stdout.split_once(" s):").and_then(|(text, _)| text.rsplit('(').next());
            assert_close(seconds.unwrap().parse().unwrap(), run.number_after("received at"), 1e-5);
        }
    }
}

#[test]
fn draw_picks_its_format_and_colours_a_route() {
    let sandbox = Sandbox::new();
    sandbox.run("smpi platform draw fattree --route host0 host15 -o tree.svg").succeeds();
    assert_eq!(sandbox.read("tree.svg").matches("on the route from host0 to host15").count(), 4);
    sandbox.run("smpi platform draw torus -n 8 -o torus.dot").succeeds();
    assert_eq!(sandbox.read("torus.dot").matches(" -- ").count(), 12);
    sandbox.run("smpi platform draw torus -o torus.png").fails().says(".svg or .dot");
}
