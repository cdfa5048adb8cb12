//! Choosing and comparing the algorithms of collectives.

use smpi_tests::{Sandbox, assert_close};

const PROGRAM: &str = "tests/predictions/collectives/collective.c";

#[test]
fn names_are_listed_and_checked_before_the_run() {
    let sandbox = Sandbox::new();
    sandbox
        .run("smpirun -help-coll")
        .succeeds()
        .prints("rab1")
        .prints("needs a power of two of ranks");
    let unknown = sandbox.run("smpirun --cfg=smpi/bcast:binomial_tre true").exits_with(1);
    unknown.says("bcast has no algorithm").says("scatter_rdb_allgather").says("did you mean");
}

#[test]
fn a_failed_precondition_gives_one_warning_unless_a_selector_chose() {
    let sandbox = Sandbox::new();
    sandbox.compile(PROGRAM);
    let run = |setting| {
        sandbox.run(&format!(
            "smpirun -np 6 --cfg=smpi/alltoall:{setting} ./collective alltoall 0 1 140000"
        ))
    };
    let named = run("pair").succeeds().prints("count 140000 right");
    assert_eq!(
        named.stderr.matches("pair needs a power of two of ranks, so it falls back").count(),
        1
    );
    run("ompi").succeeds().prints("count 140000 right").never_says("falls back");
}

#[test]
fn a_comparison_predicts_what_a_program_sees() {
    let sandbox = Sandbox::new();
    sandbox
        .run("smpi collectives allreduce -np 6 --sizes 16,64KiB --csv times.csv --svg times.svg")
        .succeeds()
        .prints("allreduce on 6 ranks")
        .prints("needs a power of two of ranks")
        .prints("as fast as the default");
    assert!(sandbox.read("times.svg").contains(">rab_rdb<"));
    let figures = sandbox.read("times.csv");
    let figure =
        figures.lines().find_map(|line| line.strip_prefix("allreduce,6,rdb,65536,")).unwrap();

    let settings = "--cfg=smpi/allreduce:rdb --cfg=smpi/simulate-computation:no";
    let run = sandbox
        .compile(PROGRAM)
        .run(&format!("smpirun -np 6 {settings} ./collective allreduce 0 16384"));
    assert_close(figure.parse().unwrap(), run.succeeds().number_after("right"), 1e-4);
}

#[test]
fn every_collective_can_be_compared() {
    let sandbox = Sandbox::new();
    let listing = sandbox.run("smpi collectives").succeeds().stdout;
    let names: Vec<_> =
        listing.lines().filter(|line| !line.is_empty() && !line.contains(' ')).collect();
    assert_eq!(names.len(), 11);
    for name in names {
        sandbox
            .run(&format!("smpi collectives {name} -np 4 -ppn 2 --sizes 1KiB"))
            .succeeds()
            .prints(" *");
    }
    sandbox.run("smpi collectives alreduce").exits_with(1).says("did you mean");
    sandbox.run("smpi collectives bcast --only rdb").exits_with(1).says("binomial_tree");
    sandbox.run("smpi collectives bcast --sizes 0").fails().says("from 1 B to 4 GiB");
}
