//! Every collective algorithm's data, held against a plain reference.
//!
//! `PROPTEST_CASES=500` gives each algorithm that many cases instead of a few.

mod mismatches;
mod reference;
mod trial;

use proptest::test_runner::{Config, RngSeed, TestRunner};
use smpi_mpi::collective::{Kind, menus};
use trial::{Form, Trial};

const KINDS: [Kind; 17] = {
    use Kind::*;
    [
        Barrier,
        Bcast,
        Gather,
        Gatherv,
        Scatter,
        Scatterv,
        Allgather,
        Allgatherv,
        Alltoall,
        Alltoallv,
        Alltoallw,
        Reduce,
        Allreduce,
        ReduceScatter,
        ReduceScatterBlock,
        Scan,
        Exscan,
    ]
};

fn try_out(seed: usize, kind: Kind, form: Form, setting: &str) {
    let cases = std::env::var("PROPTEST_CASES").map_or(6, |cases| cases.parse().unwrap());
    let rng_seed = RngSeed::Fixed(seed as u64 * 100 + kind as u64);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&Trial::any(kind, form), |trial| trial.run(setting));
    outcome.unwrap_or_else(|failure| panic!("with '{setting}': {failure}"));
}

fn try_algorithms(kind: Kind) {
    let menu = menus().into_iter().find(|menu| menu.kind == kind).unwrap();
    for (seed, entry) in menu.entries.iter().enumerate() {
        try_out(seed, kind, Form::Blocking, &format!("smpi/{}:{}", kind.name(), entry.name));
    }
}

macro_rules! algorithms_of {
    ($($test:ident: $kind:ident,)*) => {$(
        #[test]
        fn $test() {
            try_algorithms(Kind::$kind);
        }
    )*};
}

algorithms_of! {
    barrier: Barrier,
    bcast: Bcast,
    gather: Gather,
    scatter: Scatter,
    allgather: Allgather,
    allgatherv: Allgatherv,
    alltoall: Alltoall,
    alltoallv: Alltoallv,
    reduce: Reduce,
    allreduce: Allreduce,
    reduce_scatter: ReduceScatter,
}

#[test]
fn every_form_of_every_call() {
    for (seed, form) in
        [Form::Blocking, Form::NonBlocking, Form::Persistent].into_iter().enumerate()
    {
        KINDS.into_iter().for_each(|kind| try_out(seed, kind, form, ""));
    }
}

/// These algorithms call other collectives, which then choose for themselves.
#[test]
fn selectors_inside_algorithms() {
    for (seed, selector) in ["mpich", "ompi", "mvapich2", "impi"].into_iter().enumerate() {
        for kind in [Kind::Allgather, Kind::Allreduce, Kind::ReduceScatterBlock] {
            try_out(seed, kind, Form::Blocking, &format!("smpi/coll-selector:{selector}"));
        }
    }
}

#[test]
fn every_table_has_its_setting() {
    let mut collectives = menus().map(|menu| menu.kind.name());
    let mut settings = smpi_setup::COLLECTIVES;
    collectives.sort_unstable();
    settings.sort_unstable();
    assert_eq!(collectives, settings);
}
