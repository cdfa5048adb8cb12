//! Links that draw power, and hosts and links that fail, on runs that can be worked out on paper.

use smpi_tests::{Outcome, Sandbox, assert_close};

/// Sends a megabyte from alice to bob, which takes 1 s of latency and then 1 s of the whole wire.
/// `OFF` holds the profile of a resource that goes off at `off_at`.
fn send(bob: &str, wire: &str, off_at: f64, flags: &str) -> Outcome {
    let sandbox = Sandbox::new();
    let platform = format!(
        r#"<platform version="4.1">
             <zone id="lab" routing="Full">
               <host id="alice" speed="1Gf"/>
               <host id="bob" speed="1Gf" {bob}/>
               <link id="wire" bandwidth="1MBps" latency="1s" {wire}>
                 <prop id="wattage_range" value="10:30"/>
               </link>
               <route src="alice" dst="bob"><link_ctn id="wire"/></route>
             </zone>
           </platform>"#
    );
    sandbox.write("pair.xml", platform).write("OFF", format!("{off_at} 0\n"));
    sandbox.compile("tests/programs/one_message.c").run(&format!(
        "smpirun -platform pair.xml --cfg=smpi/simulate-computation:no \
         --cfg=network/model:CM02 --cfg=network/crosstraffic:no {flags} ./one_message 999984"
    ))
}

const FAILS: &str = r#"state_file="OFF""#;

#[test]
fn a_link_draws_its_full_power_only_while_data_flows() {
    let run = send("", "", 0.0, "--cfg=plugin:link_energy").succeeds();
    assert_close(run.number_after("Energy consumption of link 'wire':"), 10.0 + 30.0, 1e-6);
}

#[test]
fn a_link_that_fails_under_a_message_ends_the_run() {
    for date in [0.0, 0.5, 1.5] {
        send("", FAILS, date, "").fails().says(&format!("link wire, which is off, at {date} s"));
    }
    assert_close(send("", FAILS, 2.5, "").succeeds().number_after("received at"), 2.0, 1e-9);
}

#[test]
fn a_host_that_fails_under_a_rank_ends_the_run() {
    send(FAILS, "", 1.5, "").fails().says("host bob, which runs rank 1, goes off at 1.5 s");
    send(FAILS, "", 2.5, "").succeeds();
}
