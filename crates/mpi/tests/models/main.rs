//! Datatypes, operations, groups and topologies, held against naive models.

mod datatypes;
mod groups;
mod operations;
mod topologies;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
