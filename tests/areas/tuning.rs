//! `smpi tune`.

use smpi_tests::{Sandbox, assert_close};

const TEMPLATE: &str = r#"<platform version="4.1">
  <cluster id="c" prefix="n" suffix="" radical="0-3" speed="{{speed}}" bw="{{link}}"
           lat="{{delay}}" bb_bw="{{backbone}}"/>
</platform>"#;

const STUDY: &str = r#"version = 1

[[model]]
name = "full"
platform = "cluster.xml"
settings = { "smpi/simulate-computation" = "no", "network/model" = "raw" }
parameters.speed = { log = ["100Mf", "100Gf"], truth = "1.7Gf" }
parameters.link = { log = ["100MBps", "3GBps"], truth = "700MBps" }
parameters.delay = { linear = ["1us", "50us"], truth = "12us" }
parameters.backbone = { log = ["200MBps", "3GBps"], truth = "1GBps" }

[[run]]
command = "smpirun -np 4 ./phases"
measured = { file = "measured.txt", key = 1, value = 2 }
"#;

const TRUTH: [(&str, f64); 4] =
    [("speed", 1.7e9), ("link", 7e8), ("delay", 12e-6), ("backbone", 1e9)];

/// A study whose measurements come from a run with the true parameters.
fn study(more: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let fill = |text: String, (name, value): (&str, f64)| {
        text.replace(&format!("{{{{{name}}}}}"), &value.to_string())
    };
    sandbox.write("truth.xml", TRUTH.into_iter().fold(TEMPLATE.to_owned(), fill));
    sandbox.write("cluster.xml", TEMPLATE).write("study.toml", format!("{STUDY}{more}"));
    let flags = "-np 4 -platform truth.xml --cfg=smpi/simulate-computation:no,network/model:raw";
    sandbox.compile("tests/programs/phases.c");
    sandbox.run(&format!("smpirun {flags} ./phases > measured.txt")).succeeds();
    sandbox
}

#[test]
fn four_known_parameters_are_recovered_within_two_percent() {
    let sandbox = study("");
    let outcome = sandbox.run("smpi tune study.toml --trials 100").succeeds();
    for (name, value) in TRUTH {
        assert_close(outcome.number_after(&format!("\n{name} ")), value, 0.02);
    }
    assert!(!sandbox.read("study-tuned/full.xml").contains("{{"));
}

#[test]
fn a_synthetic_study_ignores_the_measurements_and_gives_the_distance() {
    let sandbox = study("");
    sandbox.write("measured.txt", "small 1\nlarge 1\ncrowded 1\ncomputing 1\n");
    let line = "smpi tune study.toml --synthetic --trials 100 --error logarithmic | tr % ' '";
    let outcome = sandbox.run(line).prints("Distance to the truth");
    assert!(outcome.number_after(", worst") < 2.0, "{outcome}");
}

#[test]
fn a_resumed_search_ends_where_an_unbroken_one_does() {
    let sandbox = study("");
    let tune = |options| sandbox.run(&format!("smpi tune study.toml --method cma-es {options}"));
    tune("--trials 11 -j 1 -o broken").succeeds().prints("Started 11 new runs");
    sandbox.run("printf '{\"version\":1,\"ru' >> broken/runs.jsonl").succeeds();
    tune("--trials 20 -j 3 -o broken").succeeds().prints("Started 9 new runs");
    tune("--trials 20 -j 2 -o whole").succeeds().prints("Started 20 new runs");
    assert_eq!(sandbox.read("broken/full.xml"), sandbox.read("whole/full.xml"));
    tune("--trials 20 -o broken --seed 7").succeeds();
    assert_ne!(sandbox.read("broken/full.xml"), sandbox.read("whole/full.xml"));
    tune("--time 1ns -o timed -j 1").succeeds().prints("full: 1 trial ");
}

#[test]
fn models_are_compared_and_held_out_runs_steer_nothing() {
    let sandbox = study(
        r#"
[[model]]
name = "coarse"
platform = "cluster.xml"
settings = { "smpi/simulate-computation" = "no", "network/model" = "{{model}}" }
variables = { speed = "1.7Gf", link = "700MBps", delay = "12us", backbone = "1GBps" }
parameters.model = { choices = ["SMPI", "raw", "no-such-model", "LV08"] }

[[run]]
name = "far off"
command = "-np 4 ./phases"
measured = [1000, 1100]
held_out = true
"#,
    );
    let outcome = sandbox.run("smpi tune study.toml --trials 8").succeeds();
    let outcome =
        outcome.prints("coarse: 4 trials").prints("of which 1 failed").prints("model:raw");
    let row = |title| outcome.stdout.lines().find(|line| line.starts_with(title)).unwrap();
    assert!(row("Relative error").split_whitespace().rev().take(2).eq(["coarse", "full"]));
    assert!(row("All training runs").ends_with("0.0% /   0.0%"), "{outcome}");
    assert!(row("All held-out runs").ends_with("100.0% / 100.0%"), "{outcome}");
    assert!(sandbox.read("study-tuned/coarse-predictions.csv").contains("far off,held out,,1050,"));
    let unseen = sandbox.run("smpi tune study.toml --trials 8 --training-only").succeeds();
    assert!(!unseen.stdout.contains("far off"));
}

#[test]
fn mistakes_in_a_study_are_shown_where_they_are() {
    let sandbox = study("");
    for (right, wrong, cause) in [
        ("version = 1", "version = 2", "bad.toml:1: only version 1"),
        ("platform =", "platfrom =", "bad.toml:5: unknown field `platfrom`"),
        ("\"100Mf\"", "0", "bad.toml:7: a logarithmic range must start above 0"),
        ("parameters.link", "parameters.links", "cluster.xml:2: \"link\" is neither a parameter"),
        ("[[run]]", "parameters.spare.log = [1, 2]\n[[run]]", "command has {{spare}}"),
        ("measured.txt", "{{data}}", "pass --set data=VALUE"),
        ("./phases", "./absent", "of the model full failed"),
        ("key = 1", "key = 2", "the program printed no line"),
        ("version = 1", "version = 1\nloss.error = \"explained-variance\"", "needs repeated"),
    ] {
        sandbox.write("bad.toml", STUDY.replace(right, wrong));
        sandbox.run("smpi tune bad.toml").fails().says(cause);
    }
    sandbox.run("smpi tune study.toml --set dely=3us").fails().says("nothing has {{dely}}");
}

#[test]
fn the_summit_study_runs_each_pattern_on_each_model() {
    let sandbox = Sandbox::new();
    sandbox.run("cp \"$REPO\"/examples/summit/*.* .").succeeds();
    let study = ["768", "1536", "3072"].iter().fold(sandbox.read("study.toml"), |text, ranks| {
        text.replace(&format!("-np {ranks}"), "-np 12")
    });
    let mut table = String::from("benchmark_parent,benchmark,node_count,bytes,Mbytes/sec\n");
    let runs = ["PingPong,128", "PingPing,128", "Birandom,128", "Birandom,256", "Birandom,512"];
    for run in runs.into_iter().chain(["Stencil2D (24 x 32),128"]) {
        table += &format!("P2P,{run},1024,1000\nP2P,{run},4194304,1000\n");
    }
    sandbox.write("study.toml", study).write("made-up.csv", table).compile("p2p.c");
    let fixed = "--set data=made-up.csv --set bandwidth=10GBps --trials 1";
    let outcome = sandbox.run(&format!("smpi tune study.toml {fixed}")).succeeds();
    assert_eq!(outcome.stdout.matches("Stencil2D, 128 nodes").count(), 1, "{outcome}");
    // Two nodes fill their links of 10 GB/s both ways.
    let predictions = sandbox.read("study-tuned/links-predictions.csv");
    let (_, rest) = predictions.split_once("PingPing, 128 nodes\",training,4194304,1000,").unwrap();
    assert_close(rest.lines().next().unwrap().parse().unwrap(), 20000.0, 0.05);
}
