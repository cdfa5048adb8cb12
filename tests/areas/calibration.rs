//! `smpi calibrate` and its measuring program.

use smpi_tests::{Outcome, Sandbox, assert_close};

/// One-way microseconds on a machine with three protocols.
fn truth(size: f64) -> f64 {
    match size {
        ..1000.0 => 2.0 + size / 2e3,
        ..65536.0 => 4.0 + size / 5e3,
        _ => 20.0 + size / 1e4,
    }
}

fn table(row: impl Fn(f64) -> String) -> String {
    (0..=46).map(|step| row(2_f64.powf(f64::from(step) / 2.0).round())).collect()
}

fn mean_error(outcome: &Outcome, series: &str) -> f64 {
    let (_, rest) = outcome.stdout.split_once(series).unwrap_or_else(|| panic!("{outcome}"));
    rest.split('%').next().unwrap().trim().parse().unwrap()
}

/// The time of each row of the measuring program's output, by kind and size.
fn times(output: &str) -> Vec<(String, f64)> {
    let rows = output.lines().filter_map(|line| line.rsplit_once(','));
    rows.filter_map(|(key, time)| Some((key.to_owned(), time.parse().ok()?))).collect()
}

#[test]
fn a_program_takes_the_measured_times_on_the_fitted_platform() {
    let sandbox = Sandbox::new();
    let spiked = |size| truth(size) * if size == 8192.0 { 30.0 } else { 1.0 };
    sandbox.write("trips.csv", table(|size| format!("{size},{}\n", 2.0 * spiked(size))));
    let options = "--unit us --round-trip --segments 3 --hosts 5 --cores 3 -o fitted.xml --plot";
    sandbox.run(&format!("smpi calibrate trips.csv {options}")).succeeds().prints("3 segments");
    assert!(sandbox.read("fitted.xml").contains(r#"radical="0-4" core="3""#));
    assert!(sandbox.read("calibration.svg").contains("simulated, between nodes"));

    sandbox.run("smpi calibrate --print-program > measure.c").succeeds();
    let run = "smpirun -np 2 -platform fitted.xml --cfg=smpi/simulate-computation:no";
    let output = sandbox.compile("measure.c").run(&format!("{run} ./measure 200000 1")).succeeds();
    let trips = times(&output.stdout)
        .into_iter()
        .filter_map(|(key, time)| Some((key.strip_prefix("remote,")?.parse::<f64>().ok()?, time)));
    let clear_of_steps =
        |size: &f64| !(724.0..1024.0).contains(size) && !(46e3..66e3).contains(size);
    let trips: Vec<_> = trips.filter(|(size, _)| clear_of_steps(size)).collect();
    assert!(trips.len() > 50);
    trips.iter().for_each(|&(size, time)| assert_close(time, 1e-6 * truth(size), 0.005));
}

#[test]
fn errors_are_given_for_fitted_and_held_out_sizes() {
    let sandbox = Sandbox::new();
    let osu = |scale: f64| {
        let rows = table(|size| format!("{size} {:.2}\n", scale * truth(size)));
        format!("# OSU MPI Latency Test v5.6.3\n# Size Latency (us)\n{rows}")
    };
    sandbox.write("osu.txt", osu(1.0)).write("slower.txt", osu(1.25)).write("inner.txt", osu(0.5));
    let outcome = sandbox.run("smpi calibrate osu.txt --held-out slower.txt --local inner.txt");
    let outcome = outcome.succeeds().prints("Best affine");
    assert!(mean_error(&outcome, "between nodes") < 0.2, "{outcome}");
    assert!(mean_error(&outcome, "inside a node") < 0.5, "{outcome}");
    assert_close(mean_error(&outcome, "held out"), 25.0, 0.01);
}

#[test]
fn measuring_a_simulated_cluster_gives_that_cluster_back() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "truth.xml",
        r#"<platform version="4.1">
          <config>
            <prop id="smpi/lat-factor" value="1"/> <prop id="smpi/bw-factor" value="1"/>
            <prop id="smpi/async-small-thresh" value="3000"/>
            <prop id="smpi/send-is-detached-thresh" value="3000"/>
            <prop id="smpi/os" value="0:1e-6:1e-10"/> <prop id="smpi/or" value="0:2e-6:2e-10"/>
            <prop id="smpi/ois" value="0:5e-7:0"/>
          </config>
          <cluster id="c" prefix="n" suffix="" radical="0-1" core="2" speed="1Gf" bw="1GBps"
                   lat="5us" loopback_bw="8GBps" loopback_lat="1us"/>
        </platform>"#,
    );
    sandbox.compile("crates/calibrate/measure.c");
    let measure = |platform: &str| {
        let flags = "-np 4 -ppn 2 --cfg=smpi/simulate-computation:no --cfg=smpi/wtime:3e-8";
        let line = format!("smpirun -platform {platform}.xml {flags} ./measure 20000 1");
        sandbox.run(&line).succeeds().prints("threshold,3000,").stdout
    };
    let measured = measure("truth");
    sandbox.write("measured.csv", &measured);
    let fit =
        sandbox.run("smpi calibrate measured.csv --hosts 2 --cores 2 --speed 1Gf -o fitted.xml");
    fit.succeeds().prints("eager below 3000 bytes, and wait for the receiver from 3000");
    let (measured, simulated) = (times(&measured), times(&measure("fitted")));
    assert_eq!(measured.len(), simulated.len());
    // Empty messages pay no overheads in a simulation, and one size alone makes no segment.
    let pairs = measured.into_iter().zip(simulated).filter(|((key, _), _)| !key.ends_with(",0"));
    for ((key, measured), (_, simulated)) in pairs {
        assert!(
            (simulated - measured).abs() <= 0.03 * measured + 1e-7,
            "{key}: {simulated}, {measured}"
        );
    }
}

#[test]
fn the_measuring_program_runs_on_a_real_mpi() {
    let sandbox = Sandbox::new();
    let flags = "-O2 -std=c99 -Wall -Wextra -Wpedantic -Werror";
    sandbox.run(&format!("mpicc.mpich {flags} \"$REPO\"/crates/calibrate/measure.c")).succeeds();
    sandbox.run("mpiexec.mpich -n 2 ./a.out 1024 1 > here.csv").succeeds();
    sandbox.run("smpi calibrate here.csv").succeeds().says("one node").prints("inside a node");
}

#[test]
fn bad_measurements_are_explained_and_leave_no_platform() {
    let sandbox = Sandbox::new();
    for (text, options, cause) in [
        ("1 2\n8 3\n", "", "pass --unit s, ms, us or ns, and --one-way or --round-trip"),
        ("1 2\n8 -3\n", "--unit s --one-way", "in.txt:2: no message takes"),
        ("1 2\n8.5 3\n", "--unit s --one-way", "in.txt:2: \"8.5\" is not a whole number"),
        ("1 2\n8 3\n", "--unit s --one-way --segments 2", "cannot fit 2 segments to 2 sizes"),
        ("size,time\n1,2\n", "--columns size,tim", "did you mean \"time\"?"),
        ("", "", "in.txt: there are no rows of numbers"),
    ] {
        sandbox.write("in.txt", text);
        sandbox.run(&format!("smpi calibrate in.txt -o out.xml {options}")).fails().says(cause);
        assert!(!sandbox.path("out.xml").exists());
    }
}
